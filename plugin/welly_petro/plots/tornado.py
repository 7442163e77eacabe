"""The tornado chart: which error moves a zone's pay the most."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from welly_petro.errors import InputError, unknown
from welly_petro.plots.panels import BLUE, ORANGE
from welly_petro.plots.style import GRID, INK, LITERAL, new_figure

_MOST_BARS = 15
_ENDS = {
    "at_low": ("input low (10th percentile)", BLUE),
    "at_high": ("input high (90th percentile)", ORANGE),
}


def _chosen(rows: Any, bars: Any, figure: str, zone: str, well: str | None) -> tuple[Any, Any]:
    """The richest row of the summary that fits, and its bars."""
    if figure not in set(bars["figure"]):
        raise unknown("figure", figure, bars["figure"].unique())
    for column, wanted in (("well", well), ("zone", zone)):
        if wanted is not None:
            if wanted not in set(rows[column]):
                raise unknown(column, wanted, rows[column].unique())
            rows = rows[rows[column] == wanted]
    row = rows.sort_values(figure, ascending=False, kind="stable").iloc[0]
    if np.isnan(row[figure]):
        raise InputError(f"The logs give no {figure} in {zone}. Choose another zone or figure.")
    place = ["well", "zone", "top", "base"]
    return row, bars[(bars[place] == row[place]).all(axis=1) & (bars["figure"] == figure)]


def plot_tornado(
    summary: Any,
    swings: Any,
    figure: str,
    zone: str,
    well: str | None,
    *,
    name: str,
    unit: str,
    caption: str,
) -> Figure:
    """A bar per source of error, the widest on top, over the range of all of them together."""
    row, every_bar = _chosen(summary, swings, figure, zone, well)
    bars = every_bar.head(_MOST_BARS)
    middle, low, high = bars["middle"].iloc[0], row[f"{figure}_P90"], row[f"{figure}_P10"]
    chart = new_figure(8, 2.3 + 0.42 * len(bars), layout="constrained")
    axes, places = chart.subplots(), np.arange(len(bars))
    axes.use_sticky_edges = False
    together = f"all together, P90 {low:.2f} to P10 {high:.2f}"
    axes.axvspan(low, high, color=GRID, alpha=0.5, linewidth=0, label=together)
    axes.axvline(middle, color=INK, linewidth=1, label=f"all at their medians, {middle:.2f}")
    # Half-height bars, since both ends of an input can move the figure the same way.
    for offset, (end, (label, colour)) in zip((-0.17, 0.17), _ENDS.items(), strict=True):
        axes.barh(places + offset, bars[end] - middle, 0.34, left=middle, color=colour, label=label)
    labels = [f"{s[:40]}\n{d}" for s, d in zip(bars["source"], bars["distribution"], strict=True)]
    axes.set_yticks(places, labels, fontsize=8, **LITERAL)
    axes.set_ylim(len(bars) - 0.4, -0.6)
    axes.ticklabel_format(axis="x", useOffset=False)
    axes.set_xlabel(f"{name}, {unit}", **LITERAL)
    place = f"{row['well'] or 'Unnamed well'}, {'whole interval' if zone == 'all' else zone}"
    chart.suptitle(f"{place}: what moves the {name}", weight="bold", **LITERAL)
    cut = f" The widest {len(bars)} of {len(every_bar)}." * (len(bars) < len(every_bar))
    about = f"{row['top']:.1f} to {row['base']:.1f} {unit}. {caption}{cut}"
    axes.set_title(about, fontsize=8, **LITERAL)
    chart.legend(loc="outside lower center", ncols=2, frameon=False, fontsize=8)
    return chart
