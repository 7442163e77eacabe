"""The crossplots that show how well a fit holds."""

from collections.abc import Callable

import numpy as np

from welly_petro.arrays import Array
from welly_petro.language import later
from welly_petro.plots.panels import BLUE, GREY, ORANGE, Panel, Series
from welly_petro.plots.style import INK


def agreement(title: str, what: str, measured: Array, left_out: Array, before: Array) -> Panel:
    """Predictions against measurements, without calibration and with it."""
    ends = np.array([np.nanmin(measured), np.nanmax(measured)])
    series = [
        Series(later("uncalibrated"), measured, before, GREY),
        Series(later("calibrated, left out"), measured, left_out, BLUE),
        Series("", ends, ends, INK, "-"),
    ]
    return Panel(title, f"measured {what}", f"predicted {what}", series)


def relation(
    title: str,
    labels: tuple[str, str],
    x: Array,
    y: Array,
    line: Callable[[Array], Array],
    logarithmic: str = "",
) -> Panel:
    """Points, and the fitted line across their range."""
    spaced = np.geomspace if "x" in logarithmic else np.linspace
    across = spaced(np.nanmin(x), np.nanmax(x), 50)
    series = [Series("", x, y, BLUE), Series(later("fit"), across, line(across), ORANGE, "-")]
    return Panel(title, *labels, series, logarithmic)


def along_depth(title: str, unit: str, depth: Array, core: Array, fitted: Array) -> Panel:
    """Core porosity at log depth, beside the fit's. The line breaks where there is no core."""
    order = np.argsort(depth)
    steps = np.diff(depth[order])
    gaps = np.flatnonzero(steps > max(10 * np.median(steps), 0.02 * np.ptp(depth))) + 1
    x, y = (np.insert(each[order], gaps, np.nan) for each in (fitted, depth))
    series = [
        Series("calibrated, left out", x, y, BLUE, "-"),
        Series(later("core"), core, depth, INK),
    ]
    margin = 0.02 * np.ptp(depth)
    limits = (depth.max() + margin, depth.min() - margin)
    return Panel(title, "porosity, v/v", f"log depth, {unit}", series, y_limits=limits)


def by_pressure(
    title: str, phi: Array, stress: Array, beta: Array, trend: Callable[[Array, float], Array]
) -> Panel:
    """Compressibility against porosity, with the trend at the lowest and highest pressure."""
    ends = np.array([phi.min(), phi.max()])
    series = [Series("plugs, at every pressure", phi, beta, BLUE)]
    for pressure, style in zip(np.unique([stress.min(), stress.max()]), ("-", "--"), strict=False):
        series.append(
            Series(f"fit at {pressure:.3g} MPa", ends, trend(ends, pressure), ORANGE, style)
        )
    return Panel(title, "porosity, v/v", "compressibility, 1/GPa", series)
