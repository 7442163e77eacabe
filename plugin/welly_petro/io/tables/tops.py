"""Tables of formation tops."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from welly_petro.arrays import Indices
from welly_petro.curves.labels import SCALES, metres_per_unit
from welly_petro.curves.logs import Zone
from welly_petro.curves.spelling import listed
from welly_petro.curves.well_names import same_well, well_key
from welly_petro.errors import InputError, Note, unknown
from welly_petro.io.files import PathLike, as_path, naming, table_file, warn
from welly_petro.io.tables import synonyms as known
from welly_petro.io.tables.checks import check_depths, fill_wells, required
from welly_petro.io.tables.columns import map_columns
from welly_petro.io.tables.numbers import is_number

# What programs write for a gap between zones.
_NO_ZONE = re.compile(r"-9{3,}(\.\d*)?|undef(ined)?|null|nan|none", re.IGNORECASE)


def _doubts(zones: list[Zone], has_wells: bool) -> list[Note]:
    notes = []
    repeated = [name for name, count in Counter(zone.name for zone in zones).items() if count > 1]
    if repeated and not has_wells:
        text = f"Zones that repeat: {listed(repeated)}. For several wells, add a column of wells"
        notes.append(Note("warning", text, "zones_repeat"))
    if overlaps := [f"{a.name} and {b.name}" for a, b in pairwise(zones) if b.top < a.base]:
        notes.append(Note("warning", f"Zones that overlap: {listed(overlaps)}", "zones_overlap"))
    return notes


class TopsTable:
    """A table of tops, read once, from which each well takes its zones.

    Attributes:
        names: Every zone's name.
        wells: The wells' names; empty if the table has no column of wells.
        notes: What reading had to guess or leave out.
    """

    def __init__(self, path: PathLike, encoding: str | None = None) -> None:
        specs = (
            known.WELL,
            known.WELL_NUMBER,
            required(known.ZONE),
            required(known.ZONE_TOP),
            known.BASE,
        )
        mapped = self._mapped = map_columns(
            path, specs, encoding=encoding, may_be_empty=("top",), by_content=("zone", "top")
        )
        fill_wells(mapped)
        check_depths(mapped)
        self._zone = mapped.values["zone"].to_numpy()
        self.names = [name for name in dict.fromkeys(self._zone) if not _NO_ZONE.fullmatch(name)]
        self.wells, self.notes = (
            list(dict.fromkeys(mapped.values.get("well", ()))),
            mapped.table.notes,
        )
        self._rows: dict[str, set[int]] = {}
        for column in ("well", "uwi"):
            for row, name in enumerate(mapped.values.get(column, ())):
                self._rows.setdefault(well_key(name or ""), set()).add(row)
        self._rows.pop("", None)

    def _rows_of(self, known_as: Sequence[str]) -> Indices:
        rows = {row for name in known_as for row in self._rows.get(well_key(name), ())}
        if rows:
            return np.array(sorted(rows))
        if not self._rows:
            return self._rows_by_content(known_as)
        name = known_as[0] if known_as else ""
        if not name and len({well_key(each) for each in self.wells}) == 1:
            return np.arange(self._zone.size)
        if not name:
            raise InputError(
                f"The tops are of several wells ({listed(self.wells)}). Say which is meant."
            )
        raise InputError(
            f"No tops for the well {name!r}, only for {listed(self.wells, 10)}. "
            "Make the name in the table match the well's."
        )

    def _rows_by_content(self, known_as: Sequence[str]) -> Indices:
        """Return every row; or, if a column with no known header names the well, its rows."""
        table = self._mapped.table
        for header in (h for h in table.cells if h not in self._mapped.headers.values()):
            names = table.texts(header).fillna("")
            # A number in a column of numbers is more likely chance than a name.
            if own := [
                n for n in same_well(known_as, names.unique()) if len(n) > 8 or not is_number(n)
            ]:
                return np.flatnonzero(names.isin(own))
        return np.arange(self._zone.size)

    def zones(
        self, well: str | Sequence[str] | None, depth_unit: str | None
    ) -> tuple[list[Zone], list[Note]]:
        """Return the zones of the well with any of these names, and the doubts. See `read_tops`."""
        values, tops = self._mapped.values, self._mapped.values["top"]
        with naming(self._mapped.table.path):
            rows = self._rows_of([str(well)] if isinstance(well, str | int) else well or ())
            places, absent = rows[~np.isnan(tops[rows])], rows[np.isnan(tops[rows])]
            if not places.size:
                raise InputError("No zone has a top. Fill in the depths.")
        if tops[places[0]] > tops[places[-1]]:
            places = places[::-1]
        places = places[np.argsort(tops[places], kind="stable")]
        following = np.append(tops[places[1:]], np.inf)
        bases = values["base"][places] if "base" in values else following
        bounds = np.array([tops[places], np.where(np.isnan(bases), following, bases)])
        wanted, stated = (metres_per_unit(u or "") for u in (depth_unit, self._mapped.depth_unit))
        if depth_unit and wanted is None:
            raise unknown("depth unit", depth_unit, SCALES["m"])
        if wanted and stated and stated != wanted:
            bounds = np.round(bounds * stated / wanted, 6)
        spans = zip(self._zone[places], bounds.T.tolist(), strict=True)
        zones = [Zone(name, *span) for name, span in spans if not _NO_ZONE.fullmatch(name)]
        text = f"Zones with no top left out: {listed([*self._zone[absent]])}"
        notes = [Note("warning", text, "zones_without_top")] if absent.size else []
        return zones, notes + _doubts(zones, bool(self.wells))


def read_tops(
    path: PathLike,
    *,
    well: str | Sequence[str] | None = None,
    depth_unit: str | None = None,
    encoding: str | None = None,
    columns: Mapping[str, str] | None = None,
) -> list[Zone]:
    """Read formation tops as zones, from the top down, in measured depth.

    A zone with no base ends at the next top, and the last one never. Of equal tops, all but
    the last have no thickness, so no rock is counted twice.

    Args:
        path: A CSV, TSV or xlsx file with a name and a top, and perhaps a base and a well.
        well: The name, UWI or API number of the well whose rows to take, or several of those.
        depth_unit: The unit wanted, if the file states another.
        encoding: The text encoding; detected if not given.
        columns: The header of `well`, `zone`, `top` or `base`, where it is not recognised.

    Returns:
        A list of `Zone`.

    Raises:
        InputError: A column is missing, a depth is wrong, or the well has no tops.

    Example:
        wp.read_tops("tops.csv", well="46")
    """
    table = TopsTable(replace(table_file(path), columns=columns) if columns else path, encoding)
    zones, doubts = table.zones(well, depth_unit)
    warn([*table.notes, *doubts], as_path(path).name)
    return zones
