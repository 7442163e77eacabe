"""Tables that hold something for each well of a field: tops, deviation surveys, parameters."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from os import PathLike
from pathlib import Path
from typing import Any, TypeVar

import pandas as pd
from striplog import Striplog

from welly_petro.curves import Zone, metres_per_unit
from welly_petro.curves.spelling import listed
from welly_petro.curves.well_names import well_key
from welly_petro.errors import InputError, Note
from welly_petro.io import Column, read_columns
from welly_petro.io.files import warn
from welly_petro.io.tables import synonyms as known
from welly_petro.io.tables.tops import TopsTable
from welly_petro.results.tops import as_zones

Table = TypeVar("Table")

NAMED_WELL = replace(known.WELL, required=True)
_DEVIATION = (
    known.WELL,
    Column("md", "measured depth|depth|dept|глибина|глубина", "depth", required=True),
    Column("inc", "inclination|incl|devi|dev|angle|zenith|кут|зенітний кут|угол|зенитный угол"),
    Column("azi", "azimuth|azim|az|hazi|азимут"),
)


@dataclass(frozen=True)
class WellTable:
    """A table's rows by well.

    Attributes:
        places: The rows of each `well_key`; empty if the table has no column of wells.
    """

    frame: Any
    places: dict[str, Any]

    def rows(self, well: str) -> Any:
        """The well's rows; none if it is not there."""
        return self.frame.iloc[self.places.get(well_key(well), [])] if self.places else self.frame

    def factor(self, depth_unit: str) -> float:
        """What turns the table's depths into this unit; 1 if it states none."""
        stated = metres_per_unit(self.frame.attrs["depth_unit"] or depth_unit)
        return (stated or 1.0) / (metres_per_unit(depth_unit) or 1.0)


@lru_cache(maxsize=4)
def _remembered(read: Callable[[Path], Any], path: Path, _version: object) -> Any:
    return read(path)


def read_once(read: Callable[[Path], Table], path: Path) -> Table:
    """A table is read once in a process, however many wells look in it."""
    status = path.stat() if path.is_file() else None
    table: Table = _remembered(read, path, status and (status.st_mtime_ns, status.st_size))
    return table


def _is_by_well(tops: Any) -> bool:
    def is_tops(value: Any) -> bool:
        is_zones = isinstance(value, list | tuple) and all(isinstance(z, Zone) for z in value)
        return is_zones or isinstance(value, Mapping | Striplog | str | PathLike)

    return isinstance(tops, Mapping) and bool(tops) and all(map(is_tops, tops.values()))


class FieldTops:
    """The tops of a field: a table, `{well: tops}`, or the same tops for every well."""

    def __init__(self, tops: Any) -> None:
        self.path = Path(tops).absolute() if isinstance(tops, str | PathLike) else None
        self._given = {well_key(str(k)): v for k, v in tops.items()} if _is_by_well(tops) else {}
        self._common = () if self.path or self._given or tops is None else as_zones(tops, None, "m")
        self.names = list(dict.fromkeys(self._names()))

    def _names(self) -> Iterator[str]:
        if self.path:
            table = read_once(TopsTable, self.path)
            warn(table.notes, self.path.name)
            yield from table.names
        for well, tops in self._given.items():
            yield from (zone.name for zone in as_zones(tops, well, "m"))
        yield from (zone.name for zone in self._common)

    @property
    def are_shared(self) -> bool:
        """Whether there are tops, and they name no wells."""
        return not read_once(TopsTable, self.path).wells if self.path else bool(self._common)

    def of(self, well: str, depth_unit: str) -> tuple[Zone, ...]:
        """One well's zones."""
        if self.path:
            return tuple(read_once(TopsTable, self.path).zones(well, depth_unit)[0])
        if not self._given:
            return self._common
        if well_key(well) not in self._given:
            raise InputError(
                f"No tops for the well {well!r}, only for {listed(list(self._given))}. "
                "Add them, or make the names match."
            )
        return as_zones(self._given[well_key(well)], well, depth_unit)

    def doubts(self, well: str) -> list[Note]:
        """What is doubtful about one well's part of the table."""
        return read_once(TopsTable, self.path).zones(well, None)[1] if self.path else []


def _read_deviation(path: Path) -> WellTable:
    frame = read_columns(path, _DEVIATION)
    if "inc" not in frame:
        raise InputError(f"{path.name}: No column of inclinations. Head it inc, in degrees.")
    if "well" not in frame or frame["well"].isna().all():
        return WellTable(frame, {})
    keys = frame["well"].ffill().fillna("").map(well_key)
    return WellTable(frame, frame.groupby(keys).indices)


def deviation_table(path: Path) -> WellTable:
    """Deviation surveys: `well`, `md`, and `inc` and `azi` in degrees."""
    return read_once(_read_deviation, path)


def stations(path: Path, well: str, depth_unit: str) -> list[list[float]]:
    """One well's deviation survey, as rows of depth, inclination and azimuth."""
    table = deviation_table(path)
    rows = table.rows(well).reindex(columns=["md", "inc", "azi"]).astype(float).sort_values("md")
    rows["md"] *= table.factor(depth_unit)
    # Near the vertical a survey gives no azimuth, and it hardly bears on vertical depth.
    rows["azi"] = rows["azi"].ffill().bfill().fillna(0.0) % 360
    return list(rows.dropna().drop_duplicates("md").to_numpy().tolist())


def read_well_parameters(path: str | PathLike[str]) -> dict[str, dict[str, Any]]:
    """Parameters by well from a table with a column for each; a blank leaves the recipe's."""
    frame = read_columns(path, (NAMED_WELL,))
    if (twice := frame["well"][frame["well"].map(well_key).duplicated()]).size:
        raise InputError(f"{Path(path).name}: {listed(list(twice))} has two rows. Keep one.")
    return {
        row.pop("well"): {key: value for key, value in row.items() if not pd.isna(value)}
        for row in frame.to_dict("records")
    }
