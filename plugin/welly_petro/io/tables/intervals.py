"""Depths that a table gives in another form than a column of tops and one of bases."""

import re
from collections.abc import Mapping

import numpy as np

from welly_petro.arrays import Array
from welly_petro.curves.labels import unit_of
from welly_petro.errors import Note
from welly_petro.io.tables.cells import Cell
from welly_petro.io.tables.numbers import is_missing
from welly_petro.io.tables.synonyms import Column
from welly_petro.io.tables.table import Table

_INTERVAL = Column(
    "interval",
    "depth interval|інтервал|інтервал глибин|інтервал залягання|інтервал пласта|інтервал відбору|"
    "интервал|интервал глубин|интервал залегания|интервал пласта|интервал отбора",
    "depth",
)
_THICKNESS = Column("thickness", "h|товщина|потужність|толщина|мощность", "depth")
_RANGE = re.compile(r"(\d[\d., ]*?) ?[-–—−÷…] ?(\d[\d., ]*)")


def is_interval(header: str) -> bool:
    """Whether the header names a column of depth ranges."""
    return _INTERVAL.match(header) is not None


def _header_of(table: Table, spec: Column) -> str | None:
    return next((header for header in table.cells if spec.match(header)), None)


def _split_ranges(table: Table, header: str) -> None:
    tops: list[Cell] = []
    bases: list[Cell] = []
    for place, cell in enumerate(table.cells[header]):
        found = _RANGE.fullmatch(str(cell)) if len(str(cell)) < 60 else None
        if not found and not is_missing(cell):
            raise table.fault(place, header, f"{cell!r:.40} is no interval. Write it as 1090-1093.")
        tops.append(found[1] if found else "")
        bases.append(found[2] if found else "")
    table.cells |= {"top": tops, "base": bases}
    table.units |= dict.fromkeys(("top", "base"), table.units[header])
    table.locale = table.locale.seeing([*tops, *bases])


def _add_base(table: Table, top: str, thickness: str) -> None:
    unit, own = (unit_of(table.units[header], "m") for header in (top, thickness))
    if unit and own and unit != own:
        raise table.fault(0, thickness, f"it is in {own}, and the top in {unit}. Use one unit.")
    bases = np.round(table.numbers(top) + table.numbers(thickness), 6)
    table.cells["base"] = ["" if base != base else base for base in bases.tolist()]
    table.units["base"] = unit or own or ""
    table.notes.append(Note("guessed", f"base is {top} plus {thickness}", "base_from_thickness"))


def add_top_and_base(table: Table, specs: Mapping[str, Column]) -> None:
    """Make the columns that are wanted and absent, from ranges (`1090-1093`) or thicknesses."""
    if "top" not in specs or "base" not in specs or _header_of(table, specs["base"]):
        return
    top = _header_of(table, specs["top"])
    has_depth = "depth" in specs and _header_of(table, specs["depth"])
    if top is None and not has_depth and (ranges := _header_of(table, _INTERVAL)):
        _split_ranges(table, ranges)
    elif top and specs["base"].required and (thickness := _header_of(table, _THICKNESS)):
        _add_base(table, top, thickness)


def check_thousands(table: Table, header: str, depths: Array, unit: str) -> None:
    """Refuse depths such as `1.090` where the point may part the thousands."""
    cells = [str(cell) if isinstance(cell, str) else "" for cell in table.cells[header]]
    pointed = [place for place, cell in enumerate(cells) if "." in cell]
    if not pointed or unit_of(unit, "m") == "km":
        return
    grouped = all(re.fullmatch(r"[1-9]\.\d{3}", cells[place]) for place in pointed)
    if grouped and (table.locale.delimiter == ";" or (depths >= 100).any()):
        cause = f"{cells[pointed[0]]!r} may be a decimal or thousands. Remove thousands separators."
        raise table.fault(pointed[0], header, cause)
