"""Logs in any form, as a welly Well."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import pandas as pd
from welly import Well

from welly_petro.curves.mnemonics import Aliases
from welly_petro.io.dlis import binary_format, load_frames
from welly_petro.io.files import PathLike, TableFile, as_path, naming
from welly_petro.io.las.file import LasFile, load_las, repaired
from welly_petro.io.las.read import as_well, each
from welly_petro.io.tables.cells import is_table
from welly_petro.io.tables.log_table import from_frame, load_log_table, table_kind


def read_well(
    source: Any,
    *,
    encoding: str | None = None,
    aliases: Aliases | None = None,
    units: Mapping[str, str] | None = None,
    frame: str | int | Sequence[str | int] | None = None,
    sheet: str | int | None = None,
    depth: str | None = None,
    well: str | None = None,
) -> Well:
    """Read logs from LAS, DLIS, LIS, CSV, a workbook or a DataFrame.

    Curves keep their names, values and units. Each repair and guess is a `PetroWarning`, and
    stays on the well for the interpretation's report.

    Args:
        source: A local path or a DataFrame; or several of one well, to merge. A table has a row
            for each depth.
        encoding: The text encoding; detected if not given.
        aliases: Role to further mnemonics, or a welly alias dict.
        units: Curve name to its true unit, where the file's label is missing or wrong.
        frame: The frames of a DLIS or LIS file, by name or by number from 1. By default the one
            with the most logs, and any of the same pass that add others.
        sheet: A workbook's sheet, by name or by number from 1; by default the likeliest.
        depth: The header of a table's depths, if it is no usual one.
        well: The well to take from a table of several, or the name for a table with none.

    Returns:
        A welly Well with its curves on one ascending index.

    Raises:
        InputError: The file cannot be read, or holds no logs.

    Example:
        well = wp.read_well("logs.xlsx", sheet="GIS", units={"AK": "us/m"})
    """
    files: list[LasFile] = []
    for given in each(source):
        if isinstance(given, pd.DataFrame):
            loaded = [from_frame(given, depth, well)]
        elif binary_format(as_path(given)):
            loaded = load_frames(as_path(given), frame)
        elif is_table(given):
            table = on_sheet(given, sheet)
            loaded = [load_log_table(table, encoding, depth or table.columns.get("depth"), well)]
        else:
            files.append(load_las(as_path(given), encoding, aliases, units or {}))
            continue
        for las in loaded:
            with naming(las.path):
                files.append(repaired(las, aliases, units or {}))
    return as_well(files, aliases, units or {})


def on_sheet(path: PathLike, sheet: str | int | None) -> TableFile:
    """Return a table's file with this sheet, if one is given."""
    table = path if isinstance(path, TableFile) else TableFile(path)
    return table if sheet is None else replace(table, sheet=sheet)


def holds_beds(path: PathLike, encoding: str | None, reading: Mapping[str, Any]) -> bool:
    """Return whether a file is a table of bed readings, and not logs by depth."""
    if not is_table(path) or "depth" in reading:
        return False
    return table_kind(on_sheet(path, reading.get("sheet")), encoding) in ("beds", "other")
