"""The few header numbers that an interpretation can use, taken only where they make sense."""

import re
from typing import Any

import numpy as np

from welly_petro.curves.labels import is_blank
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
