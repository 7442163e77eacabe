"""From a table of wells to one value at each position."""

from dataclasses import dataclass, replace
from os import PathLike
from typing import Any

import numpy as np
import pandas as pd

from welly_petro.curves import metres_per_unit
from welly_petro.curves.spelling import listed
from welly_petro.errors import InputError, unknown
from welly_petro.field.positions import COLUMNS, NOTE, PAIRS, with_positions
from welly_petro.field.summary import FIGURES, LENGTH
from welly_petro.io.tables.table import split_header
from welly_petro.io.tables.well_values import read_well_values
from welly_petro.quantities import QUANTITIES, Quantity
from welly_petro.results.pay import WHOLE

# No field is this few metres across, so such coordinates are degrees.
_DEGREES_ACROSS = 10.0


@dataclass
class Postings:
    """The wells of a map.

    Attributes:
        wells: A DataFrame of `well`, `x`, `y` and `value`; the value may be missing.
        notes: What was left out, joined or guessed, and what the positions say of themselves.
    """

    wells: Any
    quantity: Quantity
    zone: str
    in_degrees: bool
    notes: list[str]


def _names(rows: Any) -> str:
    return listed(list(dict.fromkeys(map(str, rows["well"]))))


def load_table(table: Any, encoding: str | None = None) -> Any:
    """A DataFrame with a column of wells, as given or from a file."""
    if isinstance(table, str | PathLike):
        table = read_well_values(table, encoding)
    if not isinstance(table, pd.DataFrame) or "well" not in table:
        raise InputError("A map needs a table with a column `well`, such as the field table.")
    return table


def _in_zone(table: Any, zone: str | None) -> tuple[Any, str]:
    zones = list(dict.fromkeys(map(str, table["zone"].dropna()))) if "zone" in table else []
    if zone is None and not zones:
        return table, ""
    if zone is None and WHOLE not in zones and zones[1:]:
        raise InputError(f"The table has several zones ({listed(zones)}). Say which to map.")
    chosen = str(zone) if zone is not None else WHOLE if WHOLE in zones else zones[0]
    if chosen not in zones:
        raise unknown("zone", chosen, zones)
    return table[table["zone"].astype(str) == chosen], chosen


def _quantity(table: Any, column: str) -> Quantity:
    """What is known of a column. One with a unit of its own keeps it, and takes no bounds."""
    name, in_header = split_header(column)
    stated = table.attrs.get("units", {}).get(column) or in_header
    usual = FIGURES.get(column) or FIGURES.get(name) or QUANTITIES.get(name)
    if usual and (stated in ("", usual.unit) or (usual.unit == LENGTH and "depth_unit" in table)):
        return usual
    low, high = (0.0, 100.0) if stated in ("%", "pct") else (-np.inf, np.inf)
    if usual and usual.unit == LENGTH:
        low = usual.low
    return Quantity(name, "%" if stated == "pct" else stated, low, high)


def _values(rows: Any, column: str, quantity: Quantity, notes: list[str]) -> tuple[Any, Quantity]:
    values = rows[column].astype(float).replace([np.inf, -np.inf], np.nan)
    if (outside := (values < quantity.low) | (values > quantity.high)).any():
        raise InputError(
            f"{column} is outside {quantity.low:g} to {quantity.high:g} in "
            f"{_names(rows[outside])}. Correct it, or head it with its unit: '{column} (%)'."
        )
    if quantity.unit != LENGTH:
        return values, quantity
    units = rows["depth_unit"].fillna("") if "depth_unit" in rows else pd.Series([""])
    if units.nunique() == 1:
        return values, replace(quantity, unit=units.iloc[0])
    notes.append("The wells' depth units differ, so lengths are in metres.")
    return values * units.map(metres_per_unit).astype(float), replace(quantity, unit="m")


def _places(rows: Any, notes: list[str]) -> tuple[Any, bool]:
    """The pair of coordinates that more wells have, and whether it is in degrees."""
    pairs = [rows.reindex(columns=pair).astype(float) for pair in PAIRS]
    places = max(pairs, key=lambda pair: len(pair.dropna()))
    placed, in_degrees = places.dropna().to_numpy(), "lon" in places
    if not placed.size:
        raise InputError(
            "No well has a position. Give a table of well, x, y or well, lon, lat as --positions "
            "or positions=, or put X and Y, or LATI and LONG, in the LAS headers."
        )
    could_be_degrees = (np.abs(placed) <= (360, 90)).all()
    if not in_degrees and could_be_degrees and (np.ptp(placed, axis=0) < _DEGREES_ACROSS).all():
        notes.append("x and y span too little to be metres: taken as longitude and latitude.")
        in_degrees = True
    elif in_degrees and not could_be_degrees:
        raise InputError("lon and lat are not in decimal degrees. Head metres x and y.")
    places = places.set_axis(["x", "y"], axis=1)
    if in_degrees and np.ptp(placed[:, 0]) > 180:
        # A field may lie across the meridian at which longitudes start again.
        places["x"] -= 360 * np.round((places["x"] - placed[0, 0]) / 360)
    return places, in_degrees


def _one_at_each_place(wells: Any, notes: list[str]) -> Any:
    valued = wells.dropna(subset="value")
    if (shared := valued.duplicated(["x", "y"], keep=False)).any():
        notes.append(f"Values at one position were averaged: {_names(valued[shared])}.")
    places = wells.groupby(["x", "y"], sort=False)
    joined = places.agg(well=("well", lambda w: ", ".join(w.unique())), value=("value", "mean"))
    return joined.reset_index()[["well", "x", "y", "value"]]


def postings(table: Any, column: str, zone: str | None, positions: Any) -> Postings:
    """One column of one zone, at the table's own positions or at those of `position_table`."""
    numeric = [str(c) for c in table.select_dtypes("number") if c not in (*COLUMNS, "well")]
    if column not in numeric:
        raise unknown("column of numbers", column, numeric)
    notes: list[str] = []
    rows, zone = _in_zone(table.reset_index(drop=True), zone)
    values, quantity = _values(rows, column, _quantity(table, column), notes)
    rows = rows if positions is None else with_positions(rows, positions)
    places, in_degrees = _places(rows, notes)
    wells = places.assign(well=rows["well"].astype(str), value=values)
    if (unplaced := places.isna().any(axis=1)).any():
        notes.append(f"Left out, with no position: {_names(rows[unplaced])}.")
    remarks = rows[NOTE].dropna().unique() if NOTE in rows else ()
    notes[:0] = [f"Well positions: {listed(list(map(str, remarks)), 3)}."] * bool(len(remarks))
    return Postings(_one_at_each_place(wells[~unplaced], notes), quantity, zone, in_degrees, notes)
