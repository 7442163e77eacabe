"""The tornado chart: which error moves a zone's pay the most."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from welly_petro.arrays import Array
from welly_petro.errors import InputError, unknown
from welly_petro.language import Words, later
from welly_petro.plots.panels import BLUE, GREY, ORANGE
from welly_petro.plots.style import GRID, INK, LITERAL, new_figure

_MOST_BARS = 15
_ENDS = {
    "at_low": (later("input low (10th percentile)"), BLUE),
    "at_high": (later("input high (90th percentile)"), ORANGE),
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
    drawn: Array,
    words: Words,
) -> Figure:
    """Draw a bar per source of error, the widest on top, and the draws of all of them together.

    `drawn` has a row of draws for each row of the summary.
    """
    row, every_bar = _chosen(summary, swings, figure, zone, well)
    bars = every_bar.head(_MOST_BARS)
    middle, low, high = bars["middle"].iloc[0], row[f"{figure}_P90"], row[f"{figure}_P10"]
    chart = new_figure(8, 3.9 + 0.42 * len(bars), layout="constrained")
    axes, spread = chart.subplots(2, sharex=True, height_ratios=[0.6 + 0.42 * len(bars), 1.4])
    places, own = np.arange(len(bars)), drawn[summary.index.get_loc(row.name)]
    spread.hist(own[np.isfinite(own)], 40, color=GREY)
    for case in ("P90", "P50", "P10"):
        spread.axvline(value := row[f"{figure}_{case}"], color=INK, linewidth=0.8, linestyle="--")
        if high > low or case == "P50":
            look: dict[str, Any] = {"fontsize": 8, "rotation": 90, "ha": "right", "va": "top"}
            spread.text(
                value, 0.97, f"{case} {value:.2f}", transform=spread.get_xaxis_transform(), **look
            )
    spread.set_ylabel(words("draws"), fontsize=8)
    axes.margins(x=0.12)
    axes.use_sticky_edges = False
    together = words("all together, P90 to P10")
    axes.axvspan(low, high, color=GRID, alpha=0.5, linewidth=0, label=together)
    axes.axvline(
        middle, color=INK, linewidth=1, label=f"{words('all at their medians')}, {middle:.2f}"
    )
    # Half-height bars, since both ends of an input can move the figure the same way.
    for offset, (end, (label, colour)) in zip((-0.17, 0.17), _ENDS.items(), strict=True):
        swing = bars[end] - middle
        drawn_bars = axes.barh(
            places + offset, swing, 0.34, left=middle, color=colour, label=words(label)
        )
        texts = [f"{each:+.2f}" if abs(each) >= 0.005 else "" for each in swing]
        axes.bar_label(drawn_bars, texts, padding=2, fontsize=7)
    labels = [f"{s[:40]}\n{d}" for s, d in zip(bars["source"], bars["distribution"], strict=True)]
    axes.set_yticks(places, labels, fontsize=8, **LITERAL)
    axes.set_ylim(len(bars) - 0.4, -0.6)
    axes.ticklabel_format(axis="x", useOffset=False)
    spread.set_xlabel(f"{name}, {words.unit(unit)}", **LITERAL)
    where = words("whole interval") if zone == "all" else zone
    place = f"{row['well'] or words('Unnamed well')}, {where}"
    chart.suptitle(
        words("{place}: what moves the {figure}", place=place, figure=name),
        weight="bold",
        **LITERAL,
    )
    cut = (" " + words("The widest {shown} of {total}.", shown=len(bars), total=len(every_bar))) * (
        len(bars) < len(every_bar)
    )
    about = f"{row['top']:.1f}–{row['base']:.1f} {words.unit(unit)}. {caption}{cut}"
    axes.set_title(about, fontsize=8, **LITERAL)
    chart.legend(loc="outside lower center", ncols=2, frameon=False, fontsize=8)
    return chart
