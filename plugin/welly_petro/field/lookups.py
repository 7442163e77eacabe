"""Tables that hold something for each well of a field: tops, deviation surveys, parameters."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from os import PathLike
from pathlib import Path
from typing import Any, TypeVar

import pandas as pd
from striplog import Striplog

from welly_petro.curves import Zone
from welly_petro.curves.spelling import listed
from welly_petro.curves.well_names import well_key
from welly_petro.errors import InputError, Note
from welly_petro.io import TableFile, read_columns, read_deviation
from welly_petro.io.files import table_file, warn
from welly_petro.io.tables import synonyms as known
from welly_petro.io.tables.tops import TopsTable
from welly_petro.results.tops import as_zones

Table = TypeVar("Table")

NAMED_WELL = replace(known.WELL, required=True)


@lru_cache(maxsize=4)
def _remembered(read: Callable[[TableFile], Any], path: TableFile, _version: object) -> Any:
    return read(path)


def read_once(read: Callable[[TableFile], Table], path: TableFile) -> Table:
    """A table is read once in a process, however many wells look in it."""
    status = Path(path).stat() if Path(path).is_file() else None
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
        self.path = table_file(tops) if isinstance(tops, str | PathLike) else None
        self._given = {well_key(str(k)): v for k, v in tops.items()} if _is_by_well(tops) else {}
        self._common = () if self.path or self._given or tops is None else as_zones(tops, None, "m")
        self.names = list(dict.fromkeys(self._names()))

    def _names(self) -> Iterator[str]:
        if self.path:
            table = read_once(TopsTable, self.path)
            warn(table.notes, Path(self.path).name)
            yield from table.names
        for well, tops in self._given.items():
            yield from (zone.name for zone in as_zones(tops, well, "m"))
        yield from (zone.name for zone in self._common)

    @property
    def are_shared(self) -> bool:
        """Whether there are tops, and they name no wells."""
        return not read_once(TopsTable, self.path).wells if self.path else bool(self._common)

    def of(self, known_as: Sequence[str], depth_unit: str) -> tuple[Zone, ...]:
        """Return the zones of the well with any of these names."""
        if self.path:
            return tuple(read_once(TopsTable, self.path).zones(known_as, depth_unit)[0])
        well = next((name for name in known_as if well_key(name) in self._given), known_as[0])
        if not self._given:
            return self._common
        if well_key(well) not in self._given:
            raise InputError(
                f"No tops for the well {well!r}, only for {listed(list(self._given))}. "
                "Add them, or make the names match."
            )
        return as_zones(self._given[well_key(well)], well, depth_unit)

    def doubts(self, well: Sequence[str]) -> list[Note]:
        """What is doubtful about one well's part of the table."""
        return read_once(TopsTable, self.path).zones(well, None)[1] if self.path else []


def _read_deviation(path: TableFile) -> tuple[Any, dict[str, Any]]:
    frame = read_deviation(path)
    if "well" not in frame and frame.attrs["well"]:
        frame["well"] = frame.attrs["well"]
    places: dict[str, Any] = {}
    for column in {"well", "uwi"} & set(frame.columns):
        places |= frame.groupby(frame[column].fillna("").map(well_key)).indices
    return frame, places


def surveyed_wells(path: TableFile) -> list[str]:
    """Return the wells that a deviation table names."""
    return list(dict.fromkeys(read_once(_read_deviation, path)[0].get("well", ())))


def stations(path: TableFile, known_as: Sequence[str]) -> Any:
    """Return one well's part of a deviation table; None if it has none."""
    frame, places = read_once(_read_deviation, path)
    own = [places[key] for key in map(well_key, known_as) if key and key in places]
    if places and not own:
        return None
    return (frame.iloc[own[0]] if own else frame).drop(columns="well", errors="ignore")


def read_well_parameters(path: str | PathLike[str]) -> dict[str, dict[str, Any]]:
    """Parameters by well from a table with a column for each; a blank leaves the recipe's."""
    frame = read_columns(path, (NAMED_WELL,))
    if (twice := frame["well"][frame["well"].map(well_key).duplicated()]).size:
        raise InputError(f"{Path(path).name}: {listed(list(twice))} has two rows. Keep one.")
    return {
        row.pop("well"): {key: value for key, value in row.items() if not pd.isna(value)}
        for row in frame.to_dict("records")
    }
