"""Net pay and its averages, by zone."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from welly_petro.arrays import Array, Values, divide
from welly_petro.curves.logs import Logs, Zone
from welly_petro.curves.vertical import Trajectory
from welly_petro.flags import DOUBTS, FLAG_TYPE

WHOLE = "all"
LENGTHS: tuple[str, ...] = (
    "top",
    "base",
    "gross",
    "net",
    "pay",
    "gas_column",
    "undetermined",
    "doubtful",
)
VERTICAL = ("gross", "net", "pay", "gas_column")
LENGTHS += tuple(f"{name}_tvd" for name in ("top", "base", *VERTICAL))
LENGTHS += ("top_tvdss", "base_tvdss")
FRACTIONS = ("net_to_gross", "phi_net", "phi", "sw", "kg", "vcl")


def pay_figures(thickness: Array, results: Mapping[str, Array]) -> dict[str, Array]:
    """The sums and means over the last axis of `NET`, `PAY`, `KP` and `KW`.

    `phi`, `sw` and `kg` are the pay's, so that `gas_column` = `pay` × `phi` × `kg`. A figure
    that the logs say nothing about is missing, not zero.
    """
    blank = np.full(thickness.shape, np.nan)
    net, pay, phi, sw = (results.get(name, blank) for name in ("NET", "PAY", "KP", "KW"))
    inside = thickness > 0

    def total(values: Array, known: Array) -> Array:
        anything = (np.isfinite(known) & inside).any(axis=-1)
        shares = values * thickness
        shares[np.isnan(shares)] = 0.0
        return np.where(anything, shares.sum(axis=-1), np.nan)

    def mean_porosity(flag: Array) -> Array:
        return divide(total(flag * phi, phi), total(flag * np.isfinite(phi), phi))

    net_thickness = total(net, np.fmax(phi, sw))
    pores, gas = total(pay * phi, pay * phi), total(pay * phi * (1 - sw), pay * phi)
    return {
        "gross": np.asarray(thickness.sum()),
        "net": net_thickness,
        "pay": total(pay, pay),
        "net_to_gross": divide(net_thickness, thickness.sum()),
        "phi_net": mean_porosity(net),
        "phi": mean_porosity(pay),
        "sw": 1 - divide(gas, pores),
        "kg": divide(gas, pores),
        "gas_column": gas,
        "undetermined": np.sum((np.isnan(pay) & (net != 0)) * thickness, axis=-1),
        **_more_figures(total, pay, results),
    }


def _more_figures(
    total: Callable[[Array, Array], Array], pay: Array, results: Mapping[str, Array]
) -> dict[str, Array]:
    """Return the doubtful pay, the pay's mean clay and, given a permeability, its `kh`."""
    flags = np.nan_to_num(results.get("QC", 0.0)).astype(FLAG_TYPE)
    clay = results.get("KCL", pay * np.nan)
    figures = {
        "doubtful": total(pay * (flags & DOUBTS > 0), pay),
        "vcl": divide(total(pay * clay, clay), total(pay * np.isfinite(clay), clay)),
    }
    return figures | ({"kh": total(pay * results["PERM"], pay)} if "PERM" in results else {})


def intervals(
    logs: Logs, zones: Sequence[Zone], wells: NDArray[Any] | None = None
) -> Iterator[tuple[str, Zone, Array]]:
    """Each well's zones and then its whole length, with the thickness of every sample in it.

    The zones are cut to the logged depths, and those outside them are left out.
    """
    top, base = logs.cells
    for well in [logs.name] if wells is None else dict.fromkeys(wells):
        own = np.ones(top.size, dtype=bool) if wells is None else wells == well
        for zone in (*zones, Zone(WHOLE, -np.inf, np.inf)):
            upper, lower = np.maximum(top, zone.top), np.minimum(base, zone.base)
            inside = own & (lower > upper)
            if inside.any():
                logged = Zone(zone.name, upper[inside].min(), lower[inside].max())
                yield well, logged, np.where(inside, lower - upper, 0.0)


def between(zones: Sequence[Zone], name: str) -> list[Zone]:
    """Return the depths that no zone holds, as zones of this name."""
    ordered = sorted(zones, key=lambda zone: zone.top)
    tops = np.maximum.accumulate([-np.inf, *(zone.base for zone in ordered)])
    bases = [*(zone.top for zone in ordered), np.inf]
    return [Zone(name, top, base) for top, base in zip(tops, bases, strict=True) if base > top]


def pay_summary(
    logs: Logs,
    results: Mapping[str, Array],
    zones: Sequence[Zone],
    wells: NDArray[Any] | None = None,
    path: Trajectory | None = None,
) -> Any:
    """A DataFrame with a row for each zone, then one for all. Lengths are in the well's unit."""
    rows, steepness = [], path.steepness(logs) if path else np.ones(0)
    for well, zone, thickness in intervals(logs, zones, wells):
        first, last = np.flatnonzero(thickness)[[0, -1]]
        part = slice(first, last + 1)
        own = {name: values[part] for name, values in results.items()}
        figures = pay_figures(thickness[part], own)
        if path:
            figures |= vertical_ends(path, zone.top, zone.base)
            vertical = np.where(thickness[part] > 0, thickness[part] * steepness[part], 0.0)
            found = {} if np.isnan(vertical).any() else pay_figures(vertical, own)
            figures |= {f"{name}_tvd": found.get(name, np.array(np.nan)) for name in VERTICAL}
        place = {"well": well, "zone": zone.name}
        figures = {"top": np.array(zone.top), "base": np.array(zone.base), **figures}
        rows.append(place | dict(zip(figures, np.round([*figures.values()], 6), strict=True)))
    if not rows:
        return pd.DataFrame(columns=["well", "zone", "top", "base", *pay_figures(np.zeros(0), {})])
    return pd.DataFrame(rows)


def vertical_ends(path: Trajectory, top: Values, base: Values) -> dict[str, Array]:
    """Return `top_tvd`, `base_tvd`, `top_tvdss` and `base_tvdss`, as far as they are known."""
    ends = {"top": path.depths(top), "base": path.depths(base)}
    return {f"{end}_{kind}": ends[end][kind].round(6) for kind in ends["top"] for end in ends}
