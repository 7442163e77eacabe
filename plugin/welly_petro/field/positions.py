"""Where the wells are: from their headers, or from a table."""

import re
import warnings
from collections.abc import Mapping
from os import PathLike
from typing import Any

import numpy as np
import pandas as pd

from welly_petro.curves import metres_per_unit
from welly_petro.curves.nulls import NULLS
from welly_petro.curves.reading import header_rows, text_of
from welly_petro.curves.spelling import fold, listed
from welly_petro.curves.well_names import well_key
from welly_petro.errors import InputError, PetroWarning
from welly_petro.io import read_positions

PAIRS = (("x", "y"), ("lon", "lat"))
NOTE = "position_note"
COLUMNS = ("x", "y", "lon", "lat", NOTE)

# For each coordinate: its header mnemonics, and its name on a welly Location.
_SOURCES = {
    "x": ("X XCOORD X_COORD XWELL XLOC EAST EASTING UTMX UTME", "x"),
    "y": ("Y YCOORD Y_COORD YWELL YLOC NORTH NORTHING UTMY UTMN", "y"),
    "lon": ("LON LONG LONGI LONGITUDE ДОВГОТА ДОЛГОТА", "longitude"),
    "lat": ("LAT LATI LATITUDE ШИРОТА", "latitude"),
}
_NUMBER = r"\d+(?:[.,]\d+)?"


def degrees(text: str) -> float:
    """An angle in decimal degrees, or in degrees, minutes and seconds; NaN if it is neither.

    >>> degrees("-13/37/12"), degrees("24° 30' W"), degrees("48,75"), degrees("12-34-12-34W5M")
    (-13.62, -24.5, 48.75, nan)
    """
    parts = [float(part.replace(",", ".")) for part in re.findall(_NUMBER, text)]
    letters = "".join(re.findall(r"[^\W\d_º]", re.sub(r"(?i)deg\w*", "", text))).upper()
    if not 1 <= len(parts) <= 3 or letters not in ("", *"NSEW") or max([0, *parts[1:]]) >= 60:
        return np.nan
    angle = round(sum(part / 60**place for place, part in enumerate(parts)), 9)
    return -angle if text.lstrip().startswith(("-", "−")) or letters in ("S", "W") else angle


def _length(text: str, unit: str) -> float:
    found = re.fullmatch(rf"(-?{_NUMBER})\s*([^\W\d]*)", text)
    value = float(found[1].replace(",", ".")) if found else np.nan
    if not found or value in NULLS:
        return np.nan
    return value * (metres_per_unit(found[2] or unit) or 1.0)


def header_position(well: Any) -> dict[str, float]:
    """`x` and `y` in metres and `lon` and `lat` in degrees, as far as the well states them."""
    rows = [row for row in header_rows(well) if row.section != "Curves" and row.value]
    found = {}
    for name, (mnemonics, attribute) in _SOURCES.items():
        names = fold(mnemonics).split()
        stated = [(row.value, row.unit) for row in rows if fold(row.mnemonic) in names]
        # welly's own reading of a header drops decimal commas, so the Location comes second.
        located = text_of(getattr(getattr(well, "location", None), attribute, None))
        text, unit = stated[0] if stated else (located, "")
        found[name] = _length(text, unit) if name in PAIRS[0] else degrees(text)
    if not (abs(found["lon"]) <= 360 and abs(found["lat"]) <= 90):
        found["lon"] = np.nan
    # Exporting programs fill an unknown position with zeros.
    whole = [
        (a, b) for a, b in PAIRS if np.isfinite(found[a] + found[b]) and (found[a] or found[b])
    ]
    return {name: found[name] for pair in whole for name in pair}


def position_table(positions: Any) -> Any:
    """A DataFrame of positions by `well_key`, from a file, a DataFrame or `{well: (x, y)}`."""
    if isinstance(positions, str | PathLike):
        positions = read_positions(positions)
    elif isinstance(positions, Mapping) and all(np.shape(p) == (2,) for p in positions.values()):
        rows = [(well, *place) for well, place in positions.items()]
        positions = pd.DataFrame(rows, columns=["well", "x", "y"])
    has = set(positions.columns) if isinstance(positions, pd.DataFrame) else set()
    if not any({"well", *pair} <= has for pair in PAIRS):
        raise InputError(
            "positions must be a table's path, {well: (x, y)}, or a DataFrame with the columns "
            "well, x and y, or well, lon and lat."
        )
    table = positions.rename(columns={"note": NOTE})
    if "uwi" in table:
        table = pd.concat([table, table.dropna(subset="uwi").assign(well=lambda rows: rows["uwi"])])
    table.index = [well_key(str(well)) for well in table["well"]]
    table = table[["well", *(name for name in COLUMNS if name in table)]]
    clash = table.index.duplicated() & ~table.drop(columns="well").reset_index().duplicated()
    if clash.any():
        twice = listed([str(well) for well in table["well"][clash.to_numpy()]])
        raise InputError(f"{twice} has two positions. Keep one.")
    return table[~table.index.duplicated()].drop(columns="well")


def with_positions(table: Any, positions: Any) -> Any:
    """The table with the positions of `position_table` in place of the headers'.

    A well that they lack gets none: its header may be in another coordinate system.
    """
    names = zip(table["well"], table.get("uwi", table["well"]), strict=True)
    pairs = [(well_key(str(name)), well_key(str(number))) for name, number in names]
    keys = [name if name in positions.index else number for name, number in pairs]
    if absent := list(dict.fromkeys(table["well"][~pd.Index(keys).isin(positions.index)])):
        text = f"The positions lack {listed([str(well) for well in absent])}."
        warnings.warn(text, PetroWarning, stacklevel=3)
    placed = positions.reindex(keys).set_axis(table.index)
    return table.drop(columns=list(COLUMNS), errors="ignore").join(placed)
