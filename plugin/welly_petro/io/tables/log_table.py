"""Logs kept as a table, with a row for each depth."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from welly_petro.curves.gather import find_name
from welly_petro.curves.labels import unit_of
from welly_petro.curves.mnemonics import role_of
from welly_petro.curves.spelling import listed
from welly_petro.curves.well_names import same_well
from welly_petro.errors import InputError
from welly_petro.io.files import PathLike, naming
from welly_petro.io.las.file import LasFile, unique_names
from welly_petro.io.las.header import Header, Item
from welly_petro.io.tables import synonyms as known
from welly_petro.io.tables.intervals import check_thousands, is_interval
from welly_petro.io.tables.numbers import is_number
from welly_petro.io.tables.synonyms import Column
from welly_petro.io.tables.table import Table, load_table, split_header

_DEPTH = replace(known.DEPTH, synonyms=f"{known.DEPTH.synonyms}|глуб|глиб")
# Columns that only a laboratory or an interpreter fills in.
_OF_CORE = (known.CORE_PHI, known.CORE_PERM, known.CORE, Column("cement", "цемент", text=True))


def _name_and_unit(header: str) -> tuple[str, str]:
    """Split `GR (API)`, `RHOB_gcc` or `DT.us/ft`. A name that is known whole stays whole."""
    name, unit = split_header(header)
    if role_of(header) and not (unit_of(unit) and role_of(name, unit)):
        return header, ""
    if not unit_of(unit):
        name, _, unit = header.partition(".")
    return (name, unit) if unit_of(unit) else (header, "")


def _is_known(header: str) -> bool:
    return bool(_DEPTH.match(header) or known.TOP.match(header) or role_of(*_name_and_unit(header)))


def table_kind(path: PathLike, encoding: str | None = None) -> str:
    """Return what a table holds: `beds`, `logs`, `core` (logs beside analyses) or `other`."""
    table = load_table(path, encoding, _is_known, most_rows=200)

    def has(*specs: Column) -> bool:
        return any(spec.match(header) for spec in specs for header in table.cells)

    if has(known.TOP, known.BASE) or any(map(is_interval, table.cells)):
        return "beds"
    if not any(role_of(*_name_and_unit(h)) not in (None, "tvd", "tvdss") for h in table.cells):
        return "other"
    return "core" if has(*_OF_CORE) else "logs" if has(_DEPTH) else "other"


def _best(spec: Column, headers: list[str]) -> str | None:
    ranks = {header: found[0] for header in headers if (found := spec.match(header))}
    return min(ranks, key=lambda header: ranks[header]) if ranks else None


def _depth_header(headers: list[str], chosen: str | None) -> str:
    found = find_name(chosen, headers, "column") if chosen else _best(_DEPTH, headers)
    if found is None:
        raise InputError(
            f"No column of depths among {listed(headers, 12)}. Head it DEPTH, or name it: "
            "--depth-column NAME or depth='NAME'."
        )
    return found


def _as_las(
    path: Path, columns: dict[str, Any], units: dict[str, str], depth: str, well: str | None
) -> LasFile:
    header = Header()
    rows: Any = slice(None)
    if named := _best(known.WELL, list(columns)):
        wells = pd.Series(columns.pop(named), dtype=object).ffill().fillna("").astype(str)
        names = list(dict.fromkeys(wells))
        own = same_well([well], names) if well else names
        if len(own) != 1:
            raise InputError(
                f"The table has logs of the wells {listed(names)}. Name one of them: "
                "--well NAME or well='NAME'."
            )
        rows, well = (wells == own[0]).to_numpy(), own[0]
    header.items["Well"] = [Item("WELL", "", well or "", "Well")]
    order = [depth, *(name for name in columns if name != depth)]
    if len(order) < 2 or columns[depth].dtype != float:
        raise InputError(f"The table needs numbers in {depth!r}, and a log beside them.")
    for key in order:
        name, unit = _name_and_unit(key)
        if key == depth and (found := _DEPTH.match(key)):
            name, unit = "DEPT" if found[1] or " " in name else name, found[1] or unit
        header.items["Curves"].append(Item(name, units.get(key) or unit))
    depths, *logs = (np.array(columns[key][rows]) for key in order)
    return LasFile(path, "", header, depths, logs, [])


def _values(table: Table, header: str) -> Any:
    """Return a column as numbers, unless it holds mostly text."""
    cells = [cell for cell in table.cells[header][:2000] if cell != ""]
    if known.WELL.match(header) or sum(map(is_number, cells)) < len(cells) / 2:
        return table.texts(header).fillna(np.nan).to_numpy(dtype=object)
    return table.numbers(header)


def load_log_table(
    path: PathLike, encoding: str | None, depth: str | None, well: str | None
) -> LasFile:
    """Read a CSV file or a workbook of logs."""
    table = load_table(path, encoding, lambda header: header == depth or _is_known(header))
    with naming(table.path):
        header = _depth_header(list(table.cells), depth)
        table.take_unit_from_cells(header)
        columns = {name: _values(table, name) for name in table.cells}
        check_thousands(table, header, table.numbers(header), table.units[header])
        las = _as_las(table.path, columns, table.units, header, well)
    las.encoding, las.notes = table.encoding, table.notes
    return las


def from_frame(frame: Any, depth: str | None, well: str | None) -> LasFile:
    """Take logs from a DataFrame whose depths are a column or its index."""
    units = dict(frame.attrs.get("units", {}))
    if not isinstance(frame.index, pd.RangeIndex):
        is_unnamed = frame.index.names == [None]
        if not is_unnamed:
            frame = frame.reset_index(allow_duplicates=True)
        elif not depth and not _best(_DEPTH, list(map(str, frame.columns))):
            frame = frame.rename_axis("DEPT").reset_index()
    columns = {}
    for name, (_, values) in zip(
        unique_names(list(map(str, frame.columns))), frame.items(), strict=True
    ):
        is_numeric = pd.api.types.is_numeric_dtype(values) and not known.WELL.match(name)
        columns[name] = values.to_numpy(float if is_numeric else object, na_value=np.nan)
    return _as_las(Path(), columns, units, _depth_header(list(columns), depth), well)
