"""Latitudes and longitudes that a table gives in degrees, minutes and seconds."""

import re

import numpy as np

from welly_petro.io.tables import synonyms as known
from welly_petro.io.tables.cells import Cell
from welly_petro.io.tables.numbers import is_missing, is_number
from welly_petro.io.tables.table import Table

_AXES = {"lat": "lat|latitude|ns|широта", "lon": "lon|long|longitude|ew|долгота|довгота"}
_PARTS = (
    r"d|deg\w*|град\w*",
    r"m|min\w*|мин\w*|хв\w*",
    r"s|sec\w*|сек\w*",
    r"dir\w*|hem\w*|code|ns|ew",
)
_NUMBER = r"(\d+(?:[.,]\d+)?)"
_WRITTEN = re.compile(
    rf"([-NSEW]?) *{_NUMBER}(?:[°º: ]+(?:{_NUMBER}['′’: ]*(?:{_NUMBER}[\"″”' ]*)?)?)?([NSEW]?)"
)


def _from_text(cell: Cell) -> Cell:
    """Return `52°30'00"N` as 52.5. Any other cell stays."""
    found = None if is_number(cell) or len(str(cell)) > 40 else _WRITTEN.fullmatch(str(cell))
    if not found:
        return cell
    parts = [float((part or "0").replace(",", ".")) for part in found.group(2, 3, 4)]
    sign = -1 if {found[1], found[5]} & {"-", "S", "W"} else 1
    return sign * (parts[0] + parts[1] / 60 + parts[2] / 3600) if max(parts[1:]) < 60 else cell


def _part(table: Table, axis: str, part: str) -> str | None:
    pattern = rf"(?:\w*?[\W_]*)(?:{_AXES[axis]})[\W_]*(?:{part})\W*"
    return next(
        (header for header in table.cells if re.fullmatch(pattern, header[:60], re.I)), None
    )


def to_decimal_degrees(table: Table) -> None:
    """Give the table columns of decimal degrees, where it has them in another form."""
    for axis, spec in (("lat", known.LAT), ("lon", known.LON)):
        degrees, minutes, seconds, side = (_part(table, axis, part) for part in _PARTS)
        if degrees and minutes:
            parts = [table.numbers(header) for header in (degrees, minutes, seconds) if header]
            if (wrong := np.flatnonzero(np.max(np.abs(parts[1:]), axis=0) >= 60)).size:
                raise table.fault(wrong[0], minutes, "minutes and seconds must be under 60.")
            angle = np.abs(parts[0]) + np.abs(parts[1]) / 60
            angle += np.abs(np.nan_to_num(parts[2])) / 3600 if seconds else 0
            sides = table.cells[side] if side else [""] * len(table.rows)
            is_negative = np.signbit(parts[0]) | np.isin(
                np.char.upper(np.array(sides, str)), ["S", "W"]
            )
            for header in filter(None, (degrees, minutes, seconds, side)):
                del table.cells[header]
            if not any(spec.match(header) for header in table.cells):
                values = np.where(is_negative, -angle, angle).tolist()
                table.cells[axis], table.units[axis] = [v if v == v else "" for v in values], ""
        for header in filter(spec.match, list(table.cells)):
            table.cells[header] = [
                c if is_missing(c) else _from_text(c) for c in table.cells[header]
            ]
