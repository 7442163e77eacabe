"""Panels of points and lines, which every crossplot is made of."""

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import ceil
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter

from welly_petro.arrays import Array
from welly_petro.language import Words
from welly_petro.plots.style import GRID, INK, LITERAL, new_figure

BLUE, ORANGE, GREEN, GREY = "#1f6fb5", "#d9730d", "#2a8c4a", "#b0b0b0"
_MOST_POINTS = 20_000
_SMALL_PRINT: dict[str, Any] = {
    "fontsize": 7,
    "bbox": {"facecolor": "white", "alpha": 0.8, "linewidth": 0, "pad": 1},
}


@dataclass(frozen=True)
class Series:
    """Points or a line.

    Attributes:
        style: A matplotlib line style; empty for points.
        shade: A value from 0 to 1 for each point, which colours it in place of `colour`.
        marks: Places on the line to mark, each with its text.
    """

    label: str
    x: Any
    y: Any
    colour: str = INK
    style: str = ""
    shade: Array | None = None
    marks: Sequence[tuple[float, float, str]] = ()


@dataclass(frozen=True)
class Panel:
    """One crossplot. `logarithmic` names its logarithmic axes: "x", "y" or "xy"."""

    title: str
    x_label: str
    y_label: str
    series: Sequence[Series]
    logarithmic: str = ""
    x_limits: tuple[float, float] | None = None
    y_limits: tuple[float, float] | None = None


def new_panels(count: int, title: str, size: tuple[float, float]) -> tuple[Figure, list[Axes]]:
    """A figure with this many axes, up to three in a row, each of this size in inches."""
    rows = ceil(count / 3)
    columns = ceil(count / rows)
    figure = new_figure(size[0] * columns, size[1] * rows + 0.3, layout="constrained")
    figure.suptitle(title, weight="bold", **LITERAL)
    # A short last row is centred, so that no place looks like an empty panel.
    grid, lacking = figure.add_gridspec(rows, 2 * columns), rows * columns - count
    places = [
        (p // columns, 2 * (p % columns) + lacking * (p // columns == rows - 1))
        for p in range(count)
    ]
    return figure, [figure.add_subplot(grid[row, left : left + 2]) for row, left in places]


def plot_panels(panels: Sequence[Panel], title: str, words: Words | None = None) -> Figure:
    """Draw the panels side by side."""
    figure, axes = new_panels(len(panels), title, (4.8, 4.8) if panels[1:] else (7.2, 6.2))
    for each, panel in zip(axes, panels, strict=True):
        draw_panel(each, panel, words or Words())
    return figure


def draw_panel(axes: Axes, panel: Panel, words: Words) -> None:
    """Draw one crossplot, with those of its texts translated that the catalogue has."""
    panel = replace(panel, series=[replace(s, label=words(s.label)) for s in panel.series])
    for name, axis in (("x", axes.xaxis), ("y", axes.yaxis)):
        if name in panel.logarithmic:
            axes.set(**{f"{name}scale": "log"})
            axis.set_major_formatter(StrMethodFormatter("{x:g}"))
            axis.set_minor_formatter(NullFormatter())
    for series in panel.series:
        if series.style:
            look: dict[str, Any] = {"color": series.colour, "linewidth": 1.2, "label": series.label}
            axes.plot(series.x, series.y, series.style, **look)
        else:
            _scatter(axes, series)
        for x, y, text in series.marks:
            axes.plot(x, y, "o", color=series.colour, markersize=3)
            axes.annotate(text, (x, y), (-11, 4), textcoords="offset points", **_SMALL_PRINT)
    axes.set(xlim=panel.x_limits or axes.get_xlim(), ylim=panel.y_limits or axes.get_ylim())
    for name, axis in (("x", axes.xaxis), ("y", axes.yaxis)):
        if name in panel.logarithmic and np.ptp(np.log10(axis.get_view_interval())) < 3:
            axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    _count_hidden(axes, panel, words)
    axes.set_title(panel.title, fontsize=9, **LITERAL)
    axes.set_xlabel(words(panel.x_label), **LITERAL)
    axes.set_ylabel(textwrap.fill(words(panel.y_label), 32), **LITERAL)
    axes.grid(color=GRID, linewidth=0.5)
    axes.set_axisbelow(True)
    add_legend(axes, below=True)


def _count_hidden(axes: Axes, panel: Panel, words: Words) -> None:
    """Say how many points the limits leave out."""
    (left, right), (bottom, top) = sorted(axes.get_xlim()), sorted(axes.get_ylim())
    hidden = total = 0
    for series in panel.series:
        if not series.style:
            x, y = np.asarray(series.x, dtype=float), np.asarray(series.y, dtype=float)
            known = np.isfinite(x + y)
            total += int(known.sum())
            hidden += int((known & ((x < left) | (x > right) | (y < bottom) | (y > top))).sum())
    if hidden:
        text = words("{hidden} of {total} points are off scale", hidden=hidden, total=total)
        axes.text(
            0.99, 0.01, text, transform=axes.transAxes, ha="right", va="bottom", **_SMALL_PRINT
        )


def add_legend(axes: Axes, below: bool = False) -> None:
    """Add a legend, if anything has a label. Below the axes it covers no point."""
    if labels := axes.get_legend_handles_labels()[1]:
        place: dict[str, Any] = {"loc": "best", "framealpha": 0.85}
        if below:
            letters = 15 * axes.bbox.width / axes.figure.dpi
            columns = int(np.clip(letters // (max(map(len, labels)) + 6), 1, 5))
            place = {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "ncols": columns}
            place |= {"borderaxespad": 4.2, "frameon": False, "columnspacing": 1.0}
        for text in axes.legend(fontsize=8, **place).get_texts():
            text.set_parse_math(False)


def _scatter(axes: Axes, series: Series) -> None:
    x, y = np.asarray(series.x, dtype=float), np.asarray(series.y, dtype=float)
    rows = np.flatnonzero(np.isfinite(x + y))
    rows = rows[:: 1 + rows.size // _MOST_POINTS]
    look: dict[str, Any] = {"s": 7 if rows.size > 300 else 18, "linewidths": 0, "alpha": 0.75}
    # In a PDF, thousands of dots are smaller and quicker as a picture.
    look["rasterized"] = rows.size > 1000
    if series.shade is None:
        axes.scatter(x[rows], y[rows], color=series.colour, label=series.label, **look)
        return
    shaded = np.isfinite(series.shade[rows])
    plain, rows = rows[~shaded], rows[shaded]
    axes.scatter(x[plain], y[plain], color=GREY, **look)
    dots = axes.scatter(x[rows], y[rows], c=series.shade[rows], vmin=0, vmax=1, **look)
    axes.figure.colorbar(dots, ax=axes, shrink=0.7).set_label(series.label, **LITERAL)
