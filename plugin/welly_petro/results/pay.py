"""Net pay and its averages, by zone."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from welly_petro.arrays import Array, divide
from welly_petro.curves.logs import Logs, Zone

WHOLE = "all"
LENGTHS = ("top", "base", "gross", "net", "pay", "gas_column", "undetermined")
FRACTIONS = ("net_to_gross", "phi_net", "phi", "sw", "kg")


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
        return np.where(anything, np.nansum(values * thickness, axis=-1), np.nan)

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
    }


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


def pay_summary(
    logs: Logs,
    results: Mapping[str, Array],
    zones: Sequence[Zone],
    wells: NDArray[Any] | None = None,
) -> Any:
    """A DataFrame with a row for each zone, then one for all. Lengths are in the well's unit."""
    rows = []
    for well, zone, thickness in intervals(logs, zones, wells):
        first, last = np.flatnonzero(thickness)[[0, -1]]
        part = slice(first, last + 1)
        figures = pay_figures(thickness[part], {name: v[part] for name, v in results.items()})
        place = {"well": well, "zone": zone.name, "top": zone.top, "base": zone.base}
        rows.append(place | {name: float(value) for name, value in figures.items()})
    figures = pay_figures(np.zeros(0), {})
    return pd.DataFrame(rows, columns=["well", "zone", "top", "base", *figures]).round(6)
