"""The short table of reservoirs that an analyst signs, and the fluid contacts."""

from typing import Any

import numpy as np
import pandas as pd

from welly_petro.arrays import Array, Indices, above_zero, divide
from welly_petro.beds.rules.fluid_type import SW_WATER
from welly_petro.engine.segments import zone_names
from welly_petro.flags import DOUBTS, FLAG_TYPE
from welly_petro.language import Words, later
from welly_petro.results.display import as_logged, three_digits
from welly_petro.results.findings import Findings

# Reservoirs that a break thinner than this parts are one, if both are productive or neither is.
_BREAK_M = 1.0
_THINNEST_LEG_M = 2.0
_MOST_READINGS = 4
_READINGS = ("rt", "gr", "dt", "ngr", "rhob", "nphi", "sp")
_CLASSES = {"lithology": later("Lithology"), "cement": later("Cement"), "fluid": later("Fluid")}
_PRODUCTIVE = ("gas", "oil")


def _fluids(result: Findings) -> Any:
    answer = result.classes.get("fluid")
    return np.full(len(result.intervals), "", dtype=object) if answer is None else answer.labels


def _reservoirs(result: Findings) -> tuple[Indices, Indices]:
    """Return the beds that are reservoir, and for each the number of its row."""
    beds, logs = result.intervals, result.logs
    which = np.flatnonzero(beds.read(result.view.curve("NET")) > 0.5)
    fluid = _fluids(result)[which]
    which, fluid = which[fluid != "non_reservoir"], fluid[fluid != "non_reservoir"]
    gap = (beds.top[which[1:]] - beds.base[which[:-1]]) * logs.metres_per_unit
    begins = (gap > _BREAK_M) | (gap < -1e-6) | np.diff(np.isin(fluid, _PRODUCTIVE))
    zones = zone_names(logs.depth[beds.middle[which]], result.zones)
    for labels in (zones, *([] if result.row_wells is None else [result.row_wells[which]])):
        begins |= np.asarray(labels)[1:] != np.asarray(labels)[:-1]
    return which, np.r_[0, np.cumsum(begins)][: which.size].astype(np.intp)


def conclusion(result: Findings, words: Words) -> Any:
    """Return a DataFrame with a row per reservoir. `attrs["units"]` has its columns' units."""
    beds, logs, view = result.intervals, result.logs, result.view
    which, row = _reservoirs(result)
    count, length = row.max(initial=-1) + 1, words.unit(logs.depth_unit)
    first, last = (np.searchsorted(row, range(count), side) for side in ("left", "right"))
    top, base = beds.top[which[first]], beds.base[which[last - 1]]
    per_bed = np.full(len(beds), np.nan)
    per_bed[which] = row
    owner = beds.paint(per_bed)
    inside = np.flatnonzero(np.isfinite(owner) & (view.curve("NET") == 1))
    at, thickness = owner[inside].astype(np.intp), np.subtract(*logs.cells[::-1])[inside]

    def mean(values: Array, weights: Any = 1.0) -> Array:
        weight = np.nan_to_num(thickness * weights * np.isfinite(values[inside]))
        total = np.bincount(at, weight * np.nan_to_num(values[inside]), count)
        return divide(total, np.bincount(at, weight, count))

    columns: dict[str, tuple[Any, str]] = {}
    if result.row_wells is not None:
        columns[words("Well")] = result.row_wells[which[first]], ""
    if result.zones:
        columns[words("Zone")] = zone_names(logs.depth[beds.middle[which[first]]], result.zones), ""
    columns |= {words("Top"): (top.round(1), length), words("Base"): (base.round(1), length)}
    if result.path:
        kind, depths = list(result.path.depths(top).items())[-1]
        columns[f"{words('Top')}, {kind.upper()}"] = depths.round(1), length
    columns[words("Gross")] = (base - top).round(1), length
    columns[words("Net")] = np.bincount(at, thickness, count).round(1), length
    readings = []
    for role in [role for role in _READINGS if role in logs.values][:_MOST_READINGS]:
        name, values, unit = as_logged(logs, role, view.lookup(role))
        reading = np.exp(mean(np.log(above_zero(values)))) if role == "rt" else mean(values)
        readings.append(name if name not in columns else f"{name} ({role})")
        columns[readings[-1]] = (
            np.array([float(three_digits(v)) for v in reading]),
            words.unit(unit),
        )
    pores = np.nan_to_num(view.curve("KP")[inside], nan=1.0)
    shares = {words("Kcl"): mean(view.curve("KCL")), words("Kp"): mean(view.curve("KP"))}
    shares[words.saturation] = mean(view.curve("KG"), pores)
    named = {}
    for name, title in _CLASSES.items():
        if (answer := result.classes.get(name)) and np.isfinite(answer.codes).any():
            kinds, codes = np.unique(answer.labels[which].astype(str), return_inverse=True)
            metres = np.zeros((count, max(kinds.size, 1)))
            np.add.at(metres, (row, codes), (beds.base - beds.top)[which])
            titles = (
                answer.classifier.classes[kinds[code]].title for code in metres.argmax(axis=1)
            )
            named[words(title)] = (
                [words(each) if each[:4] != "none" else "-" for each in titles],
                "",
            )
    columns |= dict(list(named.items())[:1] if "lithology" in result.classes else ())
    columns |= {title: ((100 * values).round(1), "%") for title, values in shares.items()}
    columns |= named
    flags = np.nan_to_num(result.values.get("QC", view.curve("QC"))).astype(FLAG_TYPE)
    is_doubtful = mean((flags & DOUBTS > 0).astype(float)) > 0.5
    columns[words("Remark")] = np.where(is_doubtful, words("doubtful"), ""), ""
    table = pd.DataFrame({title: values for title, (values, _) in columns.items()})
    table.attrs["units"] = {title: unit for title, (_, unit) in columns.items() if unit}
    table.attrs["significant"] = readings
    return table


def contacts(result: Findings) -> Any:
    """Return a DataFrame of the places where hydrocarbon gives way to water below it.

    `kind` is `gas-water` or `oil-water`. The contact lies between `top`, the base of the lowest
    productive bed, and `base`, the top of the water. `depth` is their middle, if the rock between
    is reservoir. If over a metre of it is not, `depth` is missing: the hydrocarbon is known only
    down to `top`, and the water up to `base`. Legs under 2 m and doubtful pay give no contact.
    """
    beds, fluid = result.intervals, _fluids(result)
    thickness = (beds.base - beds.top) * result.logs.metres_per_unit
    clear = np.flatnonzero(np.isin(fluid, (*_PRODUCTIVE, "water")))
    upper, lower = clear[:-1], clear[1:]
    # A streak of either fluid is no column.
    stretch = np.r_[0, np.cumsum(fluid[upper] != fluid[lower])][: clear.size]
    clear = (
        clear[np.bincount(stretch, thickness[clear])[stretch] >= _THINNEST_LEG_M]
        if clear.size
        else clear
    )
    upper, lower = clear[:-1], clear[1:]
    found = np.isin(fluid[upper], _PRODUCTIVE) & (fluid[lower] == "water")
    flags = np.nan_to_num(result.values.get("QC", result.view.curve("QC"))).astype(FLAG_TYPE)
    found &= ~(beds.read((flags & DOUBTS > 0).astype(float))[upper] > 0.5)
    if result.row_wells is not None:
        found &= result.row_wells[upper] == result.row_wells[lower]
    upper, lower = upper[found], lower[found]
    # A bed of water may begin with the transition zone, so the water is sought in its samples.
    limit = np.nan_to_num(result.view.lookup("sw_water"), nan=SW_WATER)
    is_net, (upper_edge, lower_edge) = result.view.curve("NET") == 1, result.logs.cells
    wet = np.r_[np.flatnonzero(is_net & (result.view.curve("KW") >= limit)), is_net.size]
    first = np.minimum(wet[np.searchsorted(wet, beds.start[lower])], beds.stop[lower] - 1)
    passable = np.r_[0, np.cumsum((lower_edge - upper_edge) * is_net)]
    top, base = beds.base[upper], upper_edge[first]
    sealed = base - top - (passable[first] - passable[beds.stop[upper]])
    sealed *= result.logs.metres_per_unit
    depth = np.where(sealed <= _BREAK_M, (top + base) / 2, np.nan)
    well = result.logs.name if result.row_wells is None else result.row_wells[upper]
    table = {"well": well, "kind": [f"{each}-water" for each in fluid[upper]]}
    table |= {"depth": depth, "top": top, "base": base}
    return pd.DataFrame(table | (result.path.depths(depth) if result.path else {})).round(2)
