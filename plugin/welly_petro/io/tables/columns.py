"""Matching a table's headers to canonical columns, and converting them to standard units."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain, product
from typing import Any

import numpy as np

from welly_petro.arrays import Array
from welly_petro.curves.gather import find_name
from welly_petro.curves.labels import SCALES, is_blank, unit_of
from welly_petro.curves.nulls import NULLS
from welly_petro.curves.spelling import listed
from welly_petro.curves.units import convert, drop_impossible
from welly_petro.errors import InputError, Note, unknown
from welly_petro.io.files import PathLike, naming, warn
from welly_petro.io.tables.intervals import add_top_and_base, check_thousands, is_interval
from welly_petro.io.tables.numbers import is_missing, is_number
from welly_petro.io.tables.synonyms import BY_WORDS, Column, header_key
from welly_petro.io.tables.table import Table, load_table, split_header
from welly_petro.quantities import QUANTITIES

_UNIT_HEADERS = [
    header_key(word) for word in ("unit", "units", "uom", "depth unit", "од", "ед изм")
]


class MissingColumn(InputError):
    """A table lacks a column that its kind needs."""


@dataclass
class Mapped:
    """A table's canonical columns, and the header that each came from."""

    table: Table
    values: dict[str, Any] = field(default_factory=dict)
    headers: dict[str, str] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    depth_unit: str | None = None

    def frame(self, names: Sequence[str] | None = None) -> Any:
        """The canonical columns (or only `names`), then the others under their own headers."""
        columns = {n: v for n, v in self.values.items() if names is None or n in names}
        taken = {self.headers.get(name) for name in columns}
        units = dict(self.units) if names is None else {n: self.units.get(n, "") for n in names}
        with naming(self.table.path):
            for header in self.table.cells:
                if header not in taken:
                    name = f"{header} (input)" if header in columns else header
                    columns[name] = self.table.column(header)
                    units[name] = self.table.units[header]
        frame = self.table.frame(columns, units)
        frame.attrs |= {"depth_unit": self.depth_unit, "headers": dict(self.headers)}
        return frame


def _is_numeric_column(table: Table, header: str, specs: Sequence[Column]) -> bool:
    claimed = any(spec.match(header) for spec in specs if not spec.text)
    return claimed and any(map(is_number, table.cells[header]))


def _unit_column(table: Table) -> str:
    """The header of a column that gives the depth unit row by row; empty if there is none."""
    for header, cells in table.cells.items():
        units = {unit_of(str(cell), "m") for cell in set(cells) if cell != ""}
        if header_key(header) in _UNIT_HEADERS and units and None not in units:
            if len(units) > 1:
                raise InputError(f"Column {header!r} gives several depth units. Convert to one.")
            return header
    return ""


def _holds_numbers(table: Table, header: str) -> bool:
    cells = [cell for cell in table.cells[header][:500] if not is_missing(cell)]
    return sum(map(is_number, cells)) > len(cells) / 2


def _can_hold(table: Table, header: str, spec: Column, by_words: bool) -> bool:
    """Return whether nothing in the table speaks against a header that fits."""
    # Kv is a water saturation in Russian, and beside Kh the vertical permeability.
    if spec.name == "sw" and re.match(r"kv(?![a-z])", header, re.IGNORECASE):
        return not any(re.search(r"(?i)^k ?_?(h|max|90|air)|perm", other) for other in table.cells)
    return not by_words or spec.text or _holds_numbers(table, header)


def _looks_like(table: Table, header: str, spec: Column) -> bool:
    """Return whether a column that has no known header holds names, or else depths."""
    if spec.text:
        return not _holds_numbers(table, header) and any(table.cells[header])
    is_length = not unit_of(table.units[header]) or unit_of(table.units[header], "m")
    is_other = re.search(rf"(?i)(?<![^\W\d_])({spec.unless})(?![^\W\d_])", header)
    return bool(_holds_numbers(table, header) and is_length and not is_other)


def _choose_headers(
    table: Table, specs: Sequence[Column], chosen: Mapping[str, str], by_content: Sequence[str]
) -> dict[str, str]:
    names = [spec.name for spec in specs]
    headers = {}
    unit_column = _unit_column(table)
    usable = [header for header in table.cells if header != unit_column]
    for name, header in chosen.items():
        if name not in names:
            raise unknown("role", name, names)
        if header in table.cells or str(header).lower() != "none":
            headers[name] = find_name(str(header), table.cells, "column")
    # Synonyms are settled for every column before any is known by a mere word.
    for by_words, spec in product((False, True), specs):
        if spec.name in chosen or spec.name in headers:
            continue
        free = [header for header in usable if header not in headers.values()]
        # "Top" heads the names in one table and the depths in another.
        if spec.text:
            free = [header for header in free if not _is_numeric_column(table, header, specs)]
        ranks = {header: found[0] for header in free if (found := spec.match(header))}
        fitting = [
            h for h in sorted(ranks, key=ranks.__getitem__) if (ranks[h] >= BY_WORDS) == by_words
        ]
        fitting = [h for h in fitting if _can_hold(table, h, spec, by_words)]
        if fitting:
            headers[spec.name] = fitting[0]
        if fitting[1:] or (fitting and by_words):
            others = f", not {listed(fitting[1:])}" if fitting[1:] else ""
            text = f"{spec.name} is the column {fitting[0]!r}{others}"
            table.notes.append(Note("guessed", text, "column_chosen"))
    for spec in (spec for spec in specs if spec.name in by_content and spec.name not in headers):
        free = [h for h in usable if h not in headers.values() and _looks_like(table, h, spec)]
        if len(free) == 1:
            headers[spec.name] = free[0]
            text = f"{spec.name} is the column {free[0]!r}, the only one that can be"
            table.notes.append(Note("guessed", text, "column_chosen"))
    for spec in specs:
        if spec.required and spec.name not in headers:
            examples = listed([spec.name, *filter(None, spec.synonyms.split("|"))][:5])
            raise MissingColumn(
                f"No column for {spec.name} among {listed(list(table.cells), 12)}. "
                f"Head it with one of: {examples}. Or name it, with --table or a TableFile."
            )
    return headers


def _numbers(table: Table, header: str, has_codes: bool) -> Array:
    # A laboratory's "<0.01" is a limit, not a value, and its "NMP" says that there is none.
    cells, pattern = table.cells[header], r"[<>≤≥]\s*[\d.,]+"
    if has_codes and any(map(is_number, cells)):
        pattern += r"|[^\W\d_]\D{1,19}"
    limits = {n for n, cell in enumerate(cells) if re.fullmatch(pattern, str(cell))}
    table.cells[header] = (
        ["" if n in limits else c for n, c in enumerate(cells)] if limits else cells
    )
    values = table.numbers(header)
    table.cells[header] = cells
    null = np.isin(values, [null for null in NULLS if null < 0]) | np.isinf(values)
    null[list(limits)] = True
    _note_rows(table, header, np.flatnonzero(null), "nulls, limits or codes")
    return np.where(null, np.nan, values)


def _note_rows(table: Table, header: str, places: Any, what: str) -> None:
    if len(places):
        rows = listed([str(table.rows[place]) for place in places])
        table.notes.append(
            Note("warning", f"{header}: {what} taken as missing in rows {rows}", "cells_as_missing")
        )


def _in_standard_unit(table: Table, header: str, values: Array, quantity: str, given: str) -> Array:
    label = given or table.units[header]
    name = split_header(header)[0] if quantity == "sigma" else header
    converted = convert(values, label, quantity, name, certain=bool(given))
    if converted.warning:
        table.notes.append(Note("warning", converted.warning, "unit_doubtful"))
    elif converted.guessed and converted.unit != QUANTITIES[quantity].unit:
        table.notes.append(
            Note("guessed", f"Unit from the values: {header} {converted.unit}", "unit_guessed")
        )
    if converted.unit == "%" and (converted.guessed or converted.warning):
        small = np.flatnonzero((values > 0) & (values < 1))
        if small.size > 0.1 * np.isfinite(values).sum():
            cause = f"{values[small[0]]:g} may be a fraction among percentages"
            raise table.fault(small[0], header, f"{cause}. Use one unit, and put it in the header.")
    standard, outside = drop_impossible(converted.values, quantity)
    _note_rows(table, header, np.flatnonzero(outside), "impossible values")
    return standard


def _in_one_depth_unit(mapped: Mapped, names: list[str], labels: list[str]) -> None:
    for label in labels:
        if not is_blank(label) and unit_of(label, "m") is None:
            raise unknown("depth unit", label, SCALES["m"])
    units = [unit_of(label, "m") for label in labels]
    by_row = mapped.table.cells.get(_unit_column(mapped.table), [])
    stated = chain(units, (unit_of(str(cell), "m") for cell in by_row))
    mapped.depth_unit = common = next(filter(None, stated), None)
    for name, unit in zip(names, units, strict=True):
        mapped.units[name] = common or ""
        if unit and common and unit != common:
            mapped.values[name] *= SCALES["m"][unit].factor / SCALES["m"][common].factor


def _take(
    mapped: Mapped, spec: Column, given: Mapping[str, str], may_be_empty: bool, has_codes: bool
) -> str:
    """Put a column among the canonical ones, and return its unit there."""
    table, header = mapped.table, mapped.headers[spec.name]
    found = spec.match(header)
    if found and (found[1] or table.units[header] == split_header(header)[1]):
        table.units[header] = found[1]
    values: Any = table.texts(header) if spec.text else _numbers(table, header, has_codes)
    empty = np.flatnonzero(values.isna() if spec.text else np.isnan(values))
    if spec.required and empty.size and not may_be_empty:
        raise table.fault(empty[0], header, "no value. Fill it in, or delete the row.")
    label = given.get(header, table.units[header])
    if spec.quantity == "depth":
        check_thousands(table, header, values, label)
    elif spec.quantity:
        values = _in_standard_unit(table, header, values, spec.quantity, given.get(header, ""))
        label = QUANTITIES[spec.quantity].unit or label
    mapped.values[spec.name], mapped.units[spec.name] = values, "" if spec.text else label
    return label


def map_columns(
    path: PathLike,
    specs: Sequence[Column],
    *,
    encoding: str | None = None,
    columns: Mapping[str, str] | None = None,
    units: Mapping[str, str] | None = None,
    may_be_empty: Sequence[str] = (),
    by_content: Sequence[str] = (),
    lab: bool = False,
    prepare: Callable[[Table], None] = lambda _: None,
) -> Mapped:
    """Read a table and find `specs` in it. The notes are left on `.table` and not raised.

    Required columns named in `may_be_empty` need no value in every row. Those in `by_content`
    may be told by what they hold. In a `lab` table, words among the numbers are missing values.
    `prepare` may change the table first.
    """
    chosen = {**getattr(path, "columns", {}), **(columns or {})}

    def recognise(header: str) -> bool:
        # A word such as `Fm` or `Top` is as likely in a row of data.
        ranks = [found[0] for spec in specs if (found := spec.match(header))]
        claimed = header in chosen.values() or min(ranks, default=BY_WORDS) < BY_WORDS
        return claimed or is_interval(header)

    mapped = Mapped(table := load_table(path, encoding, recognise))
    with naming(table.path):
        prepare(table)
        for header in table.cells:
            if any(s.match(header) or chosen.get(s.name) == header for s in specs if not s.text):
                table.take_unit_from_cells(header)
        add_top_and_base(table, {s.name: s for s in specs if s.name not in chosen})
        mapped.headers = _choose_headers(table, specs, chosen, by_content)
        given = {find_name(key, table.cells, "column"): unit for key, unit in (units or {}).items()}
        depths = {}
        for spec in (spec for spec in specs if spec.name in mapped.headers):
            label = _take(
                mapped, spec, given, spec.name in may_be_empty, lab and spec.quantity != "depth"
            )
            if spec.quantity == "depth":
                depths[spec.name] = label
        _in_one_depth_unit(mapped, list(depths), list(depths.values()))
    return mapped


def read_columns(
    path: PathLike,
    specs: Sequence[Column],
    *,
    encoding: str | None = None,
    columns: Mapping[str, str] | None = None,
    units: Mapping[str, str] | None = None,
) -> Any:
    """Read any kind of table: a DataFrame of the `specs` found, then the other columns.

    Args:
        path: A CSV, TSV or xlsx file.
        specs: The columns to look for. Each comes under its canonical name, in its standard unit.
        encoding: The text encoding; detected if not given.
        columns: Canonical name to header (or "none"), where the synonyms do not serve.
        units: Header to its true unit.

    The frame's `attrs` are those of `read_table`, with `depth_unit` (None if the file states
    none) and `headers`, the file's header for each canonical name.

    Raises:
        InputError: A required column or value is missing, or a cell is no number.
    """
    mapped = map_columns(path, specs, encoding=encoding, columns=columns, units=units)
    frame = mapped.frame()
    warn(mapped.table.notes, mapped.table.path.name)
    return frame
