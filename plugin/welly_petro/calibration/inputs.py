"""The wells and tables that a calibration is given."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from os import PathLike
from typing import Any

import numpy as np
import pandas as pd
from welly import Project, Well

from welly_petro.arrays import Array
from welly_petro.curves.gather import find_name
from welly_petro.curves.labels import metres_per_unit
from welly_petro.curves.spelling import fold, listed
from welly_petro.errors import InputError, unknown
from welly_petro.io import Column, is_table, read_columns
from welly_petro.io.tables.log_table import table_kind
from welly_petro.io.tables.table import load_table
from welly_petro.quantities import QUANTITIES

# The length of a row's depth unit; missing where its table states none.
METRES_PER_UNIT = "metres_per_unit"


def sorted_sources(sources: Iterable[Any]) -> tuple[list[Any], list[Any]]:
    """The wells and the tables among files, Wells, Projects, DataFrames and lists of them."""
    wells, tables = [], []
    for source in _flattened(sources):
        is_path = isinstance(source, str | PathLike)
        if not (is_path or isinstance(source, Well | pd.DataFrame)):
            raise InputError(f"Expected a file, a Well or a DataFrame, not {source!r:.60}.")
        if isinstance(source, pd.DataFrame) or (is_path and is_table(source)):
            tables.append(source)
        else:
            wells.append(source)
    # Logs may be in a table too, if there is another table to calibrate them to.
    logs = [each for each in tables if not isinstance(each, pd.DataFrame) and _holds_logs(each)]
    if wells or len(logs) == len(tables):
        return wells, tables
    return logs, [each for each in tables if not any(each is other for other in logs)]


def _holds_logs(path: Any) -> bool:
    try:
        return table_kind(path) == "logs"
    except InputError:
        return False


def _flattened(sources: Iterable[Any]) -> Iterator[Any]:
    for source in sources:
        yield from _flattened(source) if isinstance(source, list | tuple | Project) else [source]


def column(frame: Any, name: str) -> Array:
    """A column of numbers; all missing if the table lacks it."""
    return np.array(frame[name], dtype=float) if name in frame else np.full(len(frame), np.nan)


def has(frame: Any, name: str) -> bool:
    """Whether the table has a value in this column."""
    return name in frame and bool(frame[name].notna().any())


def need(frame: Any, specs: Sequence[Column], *names: str) -> None:
    """Refuse a table that has none of these columns."""
    if not any(has(frame, name) for name in names):
        headers = [
            word
            for spec in specs
            if spec.name in names
            for word in [spec.name, *spec.synonyms.split("|")][:3]
        ]
        found = [str(name) for name in frame.columns if name != METRES_PER_UNIT]
        raise InputError(
            f"No values of {' or '.join(names)} among the columns {listed(found, 12)}. Head a "
            f"column with one of {', '.join(filter(None, headers))}, or name it, as in "
            f"--column {names[0]}=HEADER or columns={{'{names[0]}': 'HEADER'}}."
        )


@dataclass
class Tables:
    """The tables of a calibration, and how to read them.

    Attributes:
        columns: Canonical name to header.
        units: Header, or the name of a well's curve, to its true unit.
        where: Column to the one value whose rows are wanted.
        headers: The headers that `columns` and `units` were found to name.
    """

    sources: list[Any]
    columns: Mapping[str, str]
    units: Mapping[str, str]
    where: Mapping[str, Any]
    encoding: str | None
    headers: set[str] = field(default_factory=set)

    def read(self, specs: Sequence[Column]) -> list[Any]:
        """Each table, with its columns under their canonical names and in standard units."""
        if not self.sources:
            raise InputError("There is no table among the inputs. Give a CSV or xlsx file too.")
        for name in set(self.columns) - {spec.name for spec in specs}:
            raise unknown("column role", name, [spec.name for spec in specs])
        frames = [self._read(source, specs) for source in self.sources]
        for header in self.columns.values():
            if header not in self.headers and header.lower() != "none":
                raise unknown("column", header, [str(c) for frame in frames for c in frame])
        for name in self.where:
            find_name(name, {str(c) for frame in frames for c in _headers_of(frame)}, "column")
        return [self._chosen_rows(frame) for frame in frames]

    def joined(self, specs: Sequence[Column]) -> Any:
        """The rows of all the tables in one."""
        frames = self.read(specs)
        units = {name: unit for each in frames for name, unit in each.attrs["units"].items()}
        for frame in frames:
            frame.attrs = {}
        whole = pd.concat(frames, ignore_index=True)
        whole.attrs = {"units": units}
        return whole

    def _read(self, source: Any, specs: Sequence[Column]) -> Any:
        if isinstance(source, pd.DataFrame):
            self.headers |= set(source.columns) & set(self.columns.values())
            frame = _checked(source, specs, self.columns)
        else:
            present = set()
            if named := {*self.columns.values(), *self.units}:
                table = load_table(source, self.encoding, lambda header: header in named)
                present = {name for name in named if fold(name) in map(fold, table.cells)}
            self.headers |= present
            columns = {k: v for k, v in self.columns.items() if v in present or v.lower() == "none"}
            units = {header: unit for header, unit in self.units.items() if header in present}
            frame = read_columns(
                source, specs, encoding=self.encoding, columns=columns, units=units
            )
        frame[METRES_PER_UNIT] = metres_per_unit(frame.attrs.get("depth_unit") or "") or np.nan
        frame.attrs = {key: dict(frame.attrs.get(key, {})) for key in ("units", "headers")}
        # A name is often written once, or in a merged cell, above its rows.
        for name in (name for name in ("field", "well", "plug") if has(frame, name)):
            frame[name] = frame[name].map(_as_name).ffill()
        return frame

    def _chosen_rows(self, frame: Any) -> Any:
        headers = _headers_of(frame)
        for name, value in self.where.items():
            for key in {key for header, key in headers.items() if fold(header) == fold(name)}:
                names = frame[key].map(_as_name).fillna("")
                rows = names.map(fold) == fold(_as_name(value) or "")
                if not rows.any():
                    raise unknown(name, value, names.unique())
                frame = frame[rows].reset_index(drop=True)
        if has(frame, "field") and frame["field"].nunique() > 1:
            fields = list(frame["field"].dropna().unique())
            raise InputError(
                f"The table holds several fields ({listed(fields)}), and constants belong to one. "
                f"Choose it, as in --where field={fields[0]} or where={{'field': '{fields[0]}'}}."
            )
        return frame


def _headers_of(frame: Any) -> dict[str, str]:
    """Each column's name, under that name and under the file's own header."""
    written = {header: name for name, header in frame.attrs["headers"].items()}
    return {str(name): name for name in frame.columns} | written


def _as_name(value: Any) -> str | None:
    if pd.isna(value):
        return None
    return f"{value:.15g}" if isinstance(value, float) else str(value)


def _checked(source: Any, specs: Sequence[Column], columns: Mapping[str, str]) -> Any:
    """A copy of a DataFrame, which must be in standard units already."""
    chosen = {name: header for name, header in columns.items() if header in source}
    frame = source.drop(columns=[name for name in columns if name in source])
    frame = frame.assign(**{name: source[header] for name, header in chosen.items()})
    frame = frame.reset_index(drop=True)
    for spec in (spec for spec in specs if spec.name in frame and not spec.text):
        try:
            frame[spec.name] = values = frame[spec.name].astype(float)
        except (TypeError, ValueError):
            raise InputError(f"The column {spec.name} must hold only numbers.") from None
        quantity = QUANTITIES[spec.quantity or "depth"]
        wrong = values[(values < quantity.low) | (values > quantity.high) | np.isinf(values)]
        if len(wrong):
            raise InputError(
                f"{spec.name} = {wrong.iloc[0]:g} is impossible. A DataFrame must be in standard "
                f"units ({quantity.unit or 'none'}): convert it, or give the file's path."
            )
    return frame
