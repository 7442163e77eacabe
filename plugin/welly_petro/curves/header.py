"""The few header numbers that an interpretation can use, taken only where they make sense."""

import re
from typing import Any

import numpy as np

from welly_petro.curves.labels import is_blank, metres_per_unit
from welly_petro.curves.nulls import NULLS
from welly_petro.curves.reading import HeaderRow, header_rows
from welly_petro.curves.spelling import fold
from welly_petro.curves.units import convert
from welly_petro.errors import InputError, Note

# For each parameter: its mnemonics, and the values that it can have in the standard unit.
_WANTED = {
    "bit_size": ("BS BIT BITSIZE DN DNOM ДН", 0.04, 1.0),
    "rmf": ("RMF RMFS", 0.005, 50.0),
    "rm": ("RM RMS", 0.005, 50.0),
}
_NUMBER_AND_UNIT = re.compile(r"(\d+(?:[.,]\d*)?|\.\d+)\s*([^\d\s]*)")
_SIGNED_NUMBER = re.compile(r"([-+]?\d+(?:[.,]\d*)?)\s*([^\d\s]*)")
# The mnemonics of each, its possible values, and the factors from the units that it comes in.
_SCALINGS = {
    "rhob_matrix": ("MDEN RHOMA DMAT", 2.5, 3.0, (1, 0.001)),
    "rhob_fluid": ("FD RHOF DFLD", 0.8, 1.25, (1, 0.001)),
    "dt_matrix": ("DTM DTMA MDT", 135, 195, (1, 1 / 0.3048)),
    "dt_fluid": ("DTF DTFL", 550, 700, (1, 1 / 0.3048)),
}


def _number(row: HeaderRow, parameter: str, notes: list[Note]) -> float | None:
    found = _NUMBER_AND_UNIT.fullmatch(row.value)
    value = float(found[1].replace(",", ".")) if found else 0.0
    if not found or value == 0:
        return None
    label = found[2] or row.unit
    _, low, high = _WANTED[parameter]
    try:
        # A resistivity looks like any other number, so only its label can vouch for it.
        certain = parameter != "bit_size" and not is_blank(label)
        converted = convert(np.array([value]), label, parameter, row.mnemonic, certain=certain)
    except InputError:
        converted = None
    if converted is None or not low <= converted.values[0] <= high:
        return None
    if converted.guessed or converted.warning:
        notes.append(
            Note(
                "guessed",
                f"Header {row.mnemonic} {value:g} read as {converted.unit}",
                "header_unit_guessed",
                {"curves": [parameter]},
            )
        )
    return float(converted.values[0])


def _stated(rows: list[HeaderRow], mnemonics: str) -> tuple[float, str] | None:
    """Return the number and unit of the first of these items that has a number."""
    for name in fold(mnemonics).split():
        for row in rows:
            found = _SIGNED_NUMBER.fullmatch(row.value) if fold(row.mnemonic) == name else None
            if found and (value := float(found[1].replace(",", "."))) not in NULLS:
                return value, found[2] or row.unit
    return None


def header_matrices(well: Any) -> dict[str, float | str]:
    """Return what the header says of the matrix and fluid that porosity logs were scaled for."""
    rows = [row for row in header_rows(well) if row.section != "Curves"]
    named = [row.value for row in rows if fold(row.mnemonic) in ("MATR", "NMAT", "NMATR", "MATRIX")]
    found: dict[str, float | str] = {"matrix": " ".join(named)}
    for key, (mnemonics, low, high, factors) in _SCALINGS.items():
        value = (_stated(rows, mnemonics) or (0.0, ""))[0]
        if fitting := [value * factor for factor in factors if low <= value * factor <= high]:
            found[key] = fitting[0]
    return found


def header_datum(well: Any, depth_unit: str) -> tuple[float, str] | None:
    """Return the height of depth zero above sea level, in the depth unit, and its header item."""
    rows = [row for row in header_rows(well) if row.section != "Curves"]
    measured_from = " ".join(r.value for r in rows if fold(r.mnemonic) in ("LMF", "DREF")).upper()
    names = "EREF EKB KB EDF DF RTE ALT АЛЬТ АЛЬТИТУДА"
    if re.search(r"\b(GL|GROUND)", measured_from):
        names = "EREF EGL GL"
    elif re.search(r"\b(DF|DRILL|RT)", measured_from):
        names = f"EREF EDF DF RTE {names}"
    for name in names.split():
        # A zero is what programs write when they do not know.
        if (stated := _stated(rows, name)) and stated[0]:
            own, wanted = (metres_per_unit(unit) for unit in (stated[1], depth_unit))
            return stated[0] * (own or wanted or 1) / (wanted or 1), name
    return None


def header_numbers(well: Any, notes: list[Note]) -> dict[str, float]:
    """`bit_size`, `rmf` and `rm` in standard units. Adds to `notes` what it passes over."""
    rows = [row for row in header_rows(well) if row.section != "Curves"]
    numbers, junk = {}, []
    for parameter, (mnemonics, _, _) in _WANTED.items():
        names = fold(mnemonics).split()
        values = set()
        for row in rows:
            if fold(row.mnemonic.partition(":")[0]) not in names:
                continue
            if (value := _number(row, parameter, notes)) is not None:
                values.add(value)
            elif re.match(r"0*\.?0*[1-9]", row.value):
                junk.append(f"{row.mnemonic} {row.value} {row.unit}".strip())
        if len(values) == 1:
            numbers[parameter] = values.pop()
        elif values:
            junk.append(f"{parameter} differs between runs")
    if junk:
        notes.append(
            Note("warning", f"Header values not used: {', '.join(junk)}", "header_values_unused")
        )
    return numbers
