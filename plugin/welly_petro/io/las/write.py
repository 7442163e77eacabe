"""Any welly Well out, as LAS 2.0, with nothing lost."""

import codecs
import re
import warnings
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from welly import Location
from welly.fields import las_fields

from welly_petro.arrays import Array, Indices
from welly_petro.curves import grid
from welly_petro.curves.gather import depth_factor, depth_label, depth_name, numbers_of
from welly_petro.curves.nulls import NULLS
from welly_petro.curves.reading import HeaderRow, header_rows, reading_of, text_of
from welly_petro.errors import InputError, PetroWarning
from welly_petro.io.encoding import check_encoding, unwritable
from welly_petro.io.files import PathLike, atomic_write
from welly_petro.io.las.digits import data_lines, without_exponent
from welly_petro.io.las.header import (
    RANGE_ITEMS,
    Item,
    format_items,
    number_in,
    standard_depth_unit,
)

_VERSION = [
    Item("VERS", "", "2.0", "CWLS log ASCII standard, version 2.0"),
    Item("WRAP", "", "NO", "One line per depth step"),
]
_RANGE_TEXTS = ("First depth", "Last depth", "Step, 0 if irregular", "No reading")
# What LAS 2.0 requires of ~Well: any one of the names, and its description.
_REQUIRED = (
    ("COMP", "Company"),
    ("WELL", "Well"),
    ("FLD", "Field"),
    ("LOC", "Location"),
    ("PROV", "CNTY", "STAT", "CTRY", "Province"),
    ("SRVC", "Service company"),
    ("DATE", "Date"),
    ("UWI", "API", "Unique well identifier"),
)
# welly files what `well.name = ...` sets under "header" and "location".
_WELL_SECTIONS = ("well", "header", "location", "data")


@dataclass
class _Written:
    item: Item
    depth: Array
    values: NDArray[Any]


def _own_name(key: str, row: HeaderRow | None) -> str:
    """The name as the file had it: without the mark of a duplicate, and in its own case."""
    unmarked = re.sub(r":\d+$", "", key)
    alike = row is not None and row.original_mnemonic.upper() == unmarked.upper()
    return row.original_mnemonic if row and alike else key


def _curves(well: Any, rows: list[HeaderRow], label: str) -> list[_Written]:
    described = {row.mnemonic: row for row in rows if row.section == "Curves"}
    curves: list[_Written] = []
    for key, curve in well.data.items():
        if not hasattr(curve, "df"):
            text = f"{key} is a {type(curve).__name__}, which LAS cannot hold: it was not written"
            warnings.warn(text, PetroWarning, stacklevel=3)
            continue
        depth = numbers_of(curve.df.index)
        if (factor := depth_factor(curve, label)) != 1.0:
            depth = np.round(depth * factor, 6)
        if not np.isfinite(depth).all():
            raise InputError(f"Some samples of {key} have no numeric depth. Drop or mend them.")
        row = described.get(key)
        name = _own_name(str(key), row)
        code = text_of(curve.code) or (row.value if row else "")
        for place in range(width := curve.df.shape[1]):
            title = name if width == 1 else f"{name}[{place + 1}]"
            item = Item(title, text_of(curve.units), code, text_of(curve.description))
            values = (curve.df if width == 1 else curve.df.iloc[:, place]).to_numpy().ravel()
            numeric = values.dtype.kind in "fiub"
            curves.append(_Written(item, depth, numbers_of(values) if numeric else values))
    if not any(curve.depth.size for curve in curves):
        raise InputError("The well has no curves with samples, so there is nothing to write.")
    return curves


def _all_depths(grids: list[Array]) -> tuple[Array, list[Indices]]:
    """Every depth of every grid, and the row of each sample. No sample shares a row."""
    joined = np.concatenate(grids)
    order = np.argsort(joined, kind="stable")
    level = np.empty(joined.size, dtype=np.intp)
    level[order] = np.cumsum(np.diff(joined[order], prepend=-np.inf) > grid.SAME_DEPTH)
    owner = np.repeat(np.arange(len(grids)), [depths.size for depths in grids])
    repeat = pd.Series(level).groupby([owner, level]).cumcount().to_numpy()
    keys = level * (repeat.max() + 1) + repeat
    _, first, rows = np.unique(keys, return_index=True, return_inverse=True)
    return joined[first], [rows[owner == n] for n in range(len(grids))]


def _on_one_grid(curves: list[_Written]) -> tuple[Array, list[NDArray[Any]]]:
    grids: list[Array] = []
    owners = []
    for curve in curves:
        same = (n for n, depths in enumerate(grids) if grid.same_grid(depths, curve.depth))
        owners.append(next(same, len(grids)))
        if owners[-1] == len(grids):
            grids.append(curve.depth)
    if len(grids) == 1:
        return grids[0], [curve.values for curve in curves]
    depth, rows = _all_depths(grids)
    columns = []
    for curve, owner in zip(curves, owners, strict=True):
        column = np.full(depth.size, np.nan, float if curve.values.dtype == float else object)
        column[rows[owner]] = curve.values
        columns.append(column)
    return depth, columns


def _null(stated: str, columns: list[NDArray[Any]]) -> str:
    """The header's null, unless it is a value that some curve really has."""
    number = number_in(stated)
    if number is None or not np.isfinite(number):
        return "-999.25"
    clash = any((column == number).any() for column in columns if column.dtype == float)
    usual = number in NULLS and number < 0
    return "-999.25" if clash and not usual else stated.replace(",", ".").replace("−", "-")


def _word(value: object, null: str, name: str) -> str:
    text = "" if pd.isna(value) else str(value)
    if not text or number_in(text) is not None:
        return text or null
    quote = "'" if '"' in text else '"'
    if quote in text or re.search(r"[\r\n]", text):
        raise InputError(
            f"{name} holds {text!r:.60}, but LAS data cannot hold a line break or both kinds of "
            "quote. Change that text."
        )
    return f"{quote}{text}{quote}"


def _range_items(depth: Array, label: str, null: str, held: dict[str, Item]) -> list[Item]:
    steps = np.diff(depth)
    step = round(float(steps.mean()), 8) if steps.size else 0.0
    if (np.abs(steps - step) > 1e-7).any():
        step = 0.0
    values = (*(without_exponent(float(each)) for each in (depth[0], depth[-1], step)), null)
    items = []
    for name, value, text in zip(RANGE_ITEMS, values, _RANGE_TEXTS, strict=True):
        own = held.get(name, Item(name, "", "", text))
        unit = own.unit if name == "NULL" else standard_depth_unit(label)
        items.append(Item(name, unit, value, own.descr))
    return items


def _sections(rows: list[HeaderRow]) -> dict[str, list[Item]]:
    sections: dict[str, list[Item]] = {"Version": [], "Well": [], "Parameter": []}
    for row in rows:
        if row.section in ("Curves", "Other"):
            continue
        item = Item(_own_name(row.mnemonic, row), row.unit, row.value, row.descr)
        section = "Well" if row.section.lower() in _WELL_SECTIONS else row.section
        items = sections.get(section, sections["Parameter"])
        if row.section == "header":
            items[:] = [own for own in items if own.name.upper() != item.name.upper()]
        items.append(item)
    return sections


def _with_location(well: Any, rows: list[HeaderRow]) -> list[HeaderRow]:
    """Return the header with whatever was changed in `well.location` since it was read."""
    location = getattr(well, "location", None)
    before = reading_of(well).location
    if before is None:
        before = vars(Location.from_lasio(well.header)) if location is not None and rows else {}
    for name, (section, mnemonic) in las_fields["location"].items():
        value = text_of(getattr(location, name, None))
        own = [place for place, row in enumerate(rows) if row.mnemonic == mnemonic]
        own = [place for place in own if rows[place].section != "Curves"]
        if not value or value == text_of(before.get(name)):
            continue
        if own:
            rows[own[0]] = rows[own[0]]._replace(value=value)
        else:
            where = "Well" if section == "well" else "Parameter"
            rows.append(HeaderRow(mnemonic, mnemonic, "", value, name, where))
    return rows


def _header_text(well: Any, rows: list[HeaderRow], curves: list[Item], span: list[Item]) -> str:
    sections = _sections(rows)
    described = {item.name.upper(): item.descr for item in sections["Version"]}
    version = list(_VERSION)
    if "DLM" in described:
        version.append(Item("DLM", "", "SPACE", described["DLM"]))
    version += [i for i in sections["Version"] if i.name.upper() not in ("VERS", "WRAP", "DLM")]
    items = span + [item for item in sections["Well"] if item.name.upper() not in RANGE_ITEMS]
    held = {item.name.upper() for item in items}
    items += [Item(names[0], descr=text) for *names, text in _REQUIRED if not held & set(names)]
    other = "\n".join(row.descr for row in rows if row.section == "Other" and row.descr)
    lines = ["~Version", *format_items(version, "Version"), *reading_of(well).comments]
    lines += [
        "~Well",
        *format_items(items, "Well"),
        "~Curve",
        *format_items(curves, "Curves", True),
    ]
    lines += ["~Parameter", *format_items(sections["Parameter"], "Parameter"), "~Other"]
    # A line that starts with a tilde would open a section.
    lines += [re.sub(r"^\s*(?=#*~)", "#", line) for line in re.split(r"\r\n?|\n", other) if other]
    return "\r\n".join([*lines, "~ASCII", ""])


def write_las(well: Any, path: PathLike, *, encoding: str = "utf-8") -> None:
    """Write a welly Well as LAS 2.0. The file appears whole or not at all.

    Every value reads back exactly. Curves on different grids are written on all their depths,
    without interpolation. UTF-8 that is not plain ASCII gets a byte-order mark, by which lasio
    and Windows programs know it; give `encoding="cp1251"` for older programs.

    Args:
        well: Any welly Well.
        path: The file.
        encoding: Of its text.

    Raises:
        InputError: The well has no data, its text does not fit the encoding, or the file
            cannot be written.

    Example:
        wp.write_las(well, "46_out.las")
    """
    if not isinstance(getattr(well, "data", None), Mapping):
        raise InputError(f"Expected a welly Well first, not {type(well).__name__}.")
    codec = check_encoding(encoding).removesuffix("-sig")
    if "~A\n".encode(codec) != b"~A\n":
        raise InputError(f"LAS readers do not take {encoding}. Write utf-8 or cp1251.")
    rows, label = _with_location(well, header_rows(well)), depth_label(well)
    curves = _curves(well, rows, label)
    depth, columns = _on_one_grid(curves)
    held = {item.name.upper(): item for item in reversed(_sections(rows)["Well"])}
    null = _null(held.get("NULL", Item("NULL")).value, [depth, *columns])
    index = next((row for row in rows if row.section == "Curves"), None)
    name = depth_name(well)
    first = Item(name, label, "", "Depth")
    if index and index.mnemonic == name:
        first = Item(_own_name(name, index), label, index.value, index.descr)
    items = [first, *(curve.item for curve in curves)]
    text = _header_text(well, rows, items, _range_items(depth, label, null, held))
    try:
        head = text.encode(codec)
        for place, (curve, column) in enumerate(zip(curves, columns, strict=True)):
            if column.dtype != float:
                words = [_word(value, null, curve.item.name).encode(codec) for value in column]
                columns[place] = np.array(words)
    except UnicodeEncodeError as error:
        raise unwritable(error, encoding) from None
    plain = head.isascii() and all(c.tobytes().isascii() for c in columns if c.dtype != float)
    with atomic_write(path) as temporary, temporary.open("wb") as file:
        file.write(codecs.BOM_UTF8 + head if codec == "utf-8" and not plain else head)
        file.writelines(data_lines([depth, *columns], null))
