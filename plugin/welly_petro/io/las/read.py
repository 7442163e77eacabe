"""LAS files in, a welly Well out."""

import os
import re
from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd
from welly import Curve, Location, Well
from welly.fields import las_fields, las_objects

from welly_petro.curves.attach import curve_frame
from welly_petro.curves.find import given_units
from welly_petro.curves.mnemonics import Aliases, alias_lists
from welly_petro.curves.reading import HeaderRow, Reading, text_of
from welly_petro.errors import InputError
from welly_petro.io.files import PathLike, as_path, warn
from welly_petro.io.las.file import LasFile, load_las, unique_names
from welly_petro.io.las.header import RANGE_ITEMS, Item
from welly_petro.io.las.merge import merge

_ALWAYS_TEXT = ("WELL", "UWI", "API", "LIC", "DATE", "FLD", "COMP", "LOC", "SRVC")
_NUMBER = re.compile(r"-?(0|[1-9]\d{0,14})(\.\d{1,17})?(e[-+]\d\d)?")


def _value(item: Item, section: str, commas_part_values: bool) -> str | int | float:
    """A number where the value is one, as in welly; but a well called 007 stays text."""
    text, name = item.value, item.name.upper()
    if commas_part_values and re.fullmatch(r"\d+,\d+", text):
        return text.replace(",", ", ")
    if item.unit or name in RANGE_ITEMS:
        text = text.replace(",", ".")
    if section == "Curves" or name in _ALWAYS_TEXT or not _NUMBER.fullmatch(text):
        return item.value
    return int(text) if text.lstrip("-").isdigit() else float(text)


def _header_rows(las: LasFile) -> list[tuple[Any, ...]]:
    """Return the header's rows as welly keeps them."""
    comma_delimited = las.header.get("Version", "DLM").value.upper() == "COMMA"
    rows: list[tuple[Any, ...]] = []
    for section, items in las.header.items.items():
        if section == "Curves":
            keys = unique_names([item.name for item in items[1:]])
            keys.insert(0, items[0].name)
        else:
            keys = [item.name.upper() for item in items]
        for key, item in zip(keys, items, strict=True):
            value = _value(item, section, comma_delimited)
            rows.append((item.name, key, item.unit, value, item.descr, section))
    rows.append(("", "UNKNOWN", "", "", "\n".join(las.header.other), "Other"))
    return rows


def _location(rows: list[tuple[Any, ...]]) -> Any:
    """Return what `Location.from_lasio` would, which searches the table anew for each field."""
    stated = {(section, mnemonic): value for _, mnemonic, _, value, _, section in reversed(rows)}
    fields = las_fields["location"].items()
    return Location({name: stated.get((las_objects[part], key)) for name, (part, key) in fields})


def _well(las: LasFile) -> Any:
    rows = _header_rows(las)
    header = pd.DataFrame(rows, columns=HeaderRow._fields, dtype=object)
    depth, *items = las.curves
    index = pd.Index(las.depth, name=depth.name)
    stated = {mnemonic: value for _, mnemonic, _, value, _, _ in reversed(rows)}
    fields = {"api": "API", "null": "NULL", "run": "RUN", "service_company": "SRVC", "date": "DATE"}
    shared = {field: stated.get(mnemonic) for field, mnemonic in fields.items()}
    data = {}
    names = unique_names([item.name for item in items])
    for name, item, column in zip(names, items, las.columns, strict=True):
        data[name] = Curve(
            curve_frame(column, name, index),
            units=item.unit,
            description=item.descr,
            code=item.value or None,
            index_units=depth.unit,
            **shared,
        )
    return Well(
        {
            "header": header,
            "location": _location(rows),
            "data": data,
            "fname": str(las.path) if las.path.name else "",
        }
    )


def read_las(
    path_or_list: PathLike | Iterable[PathLike],
    *,
    encoding: str | None = None,
    aliases: Aliases | None = None,
    units: Mapping[str, str] | None = None,
) -> Well:
    """Read a LAS 1.2, 2.0 or 3.0 file, or several files of one well, as a `welly.Well`.

    Curves keep the file's names, values and units, on one ascending index. Each repair and
    guess is a `PetroWarning`, and stays on the well for the interpretation's report.

    Args:
        path_or_list: A local path, or several to merge onto the finest of their depth grids.
        encoding: The text encoding; detected if not given.
        aliases: Role to further mnemonics, or a welly alias dict.
        units: Curve name to its true unit, where the file's label is missing or wrong.

    Returns:
        The Well.

    Raises:
        InputError: The file cannot be read, is no LAS file, or holds no data.

    Example:
        well = wp.read_las("46.las")
    """
    files = [load_las(as_path(path), encoding, aliases, units or {}) for path in each(path_or_list)]
    return as_well(files, aliases, units or {})


def each(given: Any) -> list[Any]:
    """Return one source, or several, as a list."""
    is_one = isinstance(given, str | os.PathLike | pd.DataFrame) or not isinstance(given, Iterable)
    return [given] if is_one else list(given)


def as_well(files: list[LasFile], aliases: Aliases | None, units: Mapping[str, str]) -> Well:
    """Merge what was read into a Well, and warn of each repair."""
    if not files:
        raise InputError("The list of LAS files is empty. Name at least one.")
    las = merge(files) if files[1:] else files[0]
    well = _well(las)
    stated = given_units(units, list(well.data), las.curves[0].name)
    encodings = [file.encoding for file in files]
    place = {name: text_of(value) for name, value in vars(well.location).items()}
    Reading(las.notes, alias_lists(aliases), stated, encodings, las.header.comments, place).attach(
        well
    )
    warn(las.notes, "" if files[1:] else las.path.name, depth=4)
    return well
