"""Saturation models side by side."""

from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from welly_petro.arrays import Array
from welly_petro.plots import tracks as draw
from welly_petro.plots.sheet import window
from welly_petro.plots.style import GRID, INK, LITERAL, new_figure
from welly_petro.results.result import Result

_COLOURS = (
    *(INK, "#e4402e", "#1f6fb5", "#2a8c4a", "#d9730d", "#8e4fb3"),
    *("#148f94", "#b59a00", "#d868b0", "#7a5230", "#8a8a8a", "#7db8e8"),
)


def _draw_models(figure: Figure, grid: Any, base: Result, kg: dict[str, Array]) -> None:
    """Give each model a track of its own, with the first model in grey behind it."""
    words, (top, bottom) = base.words(), window(base, None, None)
    rows, first = slice(*np.searchsorted(base.logs.depth, [top, bottom])), next(iter(kg.values()))
    for place, ((name, values), colour) in enumerate(zip(kg.items(), cycle(_COLOURS))):
        axes = figure.add_subplot(grid[:, place])
        behind = draw.Area(0.0, first, "#d4d4d4")
        draw.frame(axes, top, bottom)
        track = draw.Track([draw.Trace(name, values, (0, 1), colour)], shadings=[behind])
        draw.draw_track(axes, base.logs.depth, track, rows)
        axes.set_xticks([0, 0.5, 1], ["0", "0.5", "1"], fontsize=7)
        axes.set_title(
            name.replace("_", "\n").replace(" ", "\n"), fontsize=8, color=colour, **LITERAL
        )
        axes.set_xlabel(words.saturation, fontsize=8)
        if not place:
            draw.label_depths(axes, top, bottom)
            axes.set_ylabel(f"{words('Depth')}, {words.unit(base.logs.depth_unit)}", fontsize=9)


def _draw_bars(axes: Axes, table: Any, column: str, title: str, base: Result) -> None:
    places, words, decimals = np.arange(len(table)), base.words(), 3 if column == "kg" else 2
    bars = axes.barh(places, table[column].fillna(0), color=_COLOURS, height=0.7)
    unsolved = table["undetermined"] - table["undetermined"].min()
    labels = []
    for place, value, change, lost in zip(
        places, table[column], table[f"{column}_change"], unsolved, strict=True
    ):
        text = words("no answer") if np.isnan(value) else f"{value:.{decimals}f}"
        text += f" ({change:+.{decimals}f})" if place and np.isfinite(change) else ""
        if lost >= 0.5:
            bars[place].set(hatch="///", alpha=0.5)
            length = f"{lost:.0f} {words.unit(base.logs.depth_unit)}"
            text += "\n" + words("{length} unsolved", length=length)
        labels.append(text)
    for row, label in enumerate(labels):
        axes.text(1.02, row, label, fontsize=8, va="center", transform=axes.get_yaxis_transform())
    axes.set_yticks(places, table["model"], fontsize=9, **LITERAL)
    widest = 1 if column == "kg" else 1.05 * (table[column].fillna(0).max() or 1)
    axes.set(ylim=(len(table) - 0.4, -0.6), xlim=(0, widest))
    axes.tick_params(axis="x", labelsize=8)
    axes.grid(axis="x", color=GRID, linewidth=0.5)
    axes.set_axisbelow(True)
    axes.set_title(title, fontsize=9, **LITERAL)


def plot_comparison(base: Result, table: Any, kg: dict[str, Array]) -> Figure:
    """Draw each model's saturation against depth, and bars of its mean and its column."""
    logs, words, count = base.logs, base.words(), len(kg) * (base.readings is None)
    figure = new_figure(6.5 + 1.05 * count, 9, layout="constrained")
    title = words("{well}: saturation models", well=logs.name or words("Unnamed well"))
    figure.suptitle(title, weight="bold", **LITERAL)
    grid = figure.add_gridspec(2, count + 1, width_ratios=[1] * count + [3.2])
    if count:
        _draw_models(figure, grid, base, kg)
    mean = words("Mean {saturation} in the same rock", saturation=words.saturation)
    column = f"{words.column.capitalize()}, {words.unit(logs.depth_unit)}"
    _draw_bars(figure.add_subplot(grid[0, -1]), table, "kg", mean, base)
    _draw_bars(figure.add_subplot(grid[1, -1]), table, "gas_column", column, base)
    return figure
