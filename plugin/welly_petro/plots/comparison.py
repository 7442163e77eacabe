"""Saturation models side by side."""

from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from welly_petro.arrays import Array
from welly_petro.curves.logs import Logs
from welly_petro.plots import tracks as draw
from welly_petro.plots.style import GRID, INK, LITERAL, new_figure
from welly_petro.results.result import Result

_COLOURS = (
    *(INK, "#e4402e", "#1f6fb5", "#2a8c4a", "#d9730d", "#8e4fb3"),
    *("#148f94", "#b59a00", "#d868b0", "#7a5230", "#8a8a8a", "#7db8e8"),
)


def _draw_curves(axes: Axes, logs: Logs, curves: Any, scale: Any, label: str) -> None:
    traces = [
        draw.Trace(name, values, scale, colour, width=0.8)
        for (name, values), colour in zip(curves.items(), cycle(_COLOURS))
    ]
    draw.frame(axes, logs.cells[0][0], logs.cells[1][-1])
    draw.draw_track(axes, logs.depth, draw.Track(traces))
    places = np.linspace(0, 1, 3 if scale[0] else 6)
    labels = [f"{x:g}" for x in np.interp(places, (0, 1), scale).round(6)]
    axes.set_xticks(places, labels, fontsize=8)
    axes.set_title(label, fontsize=9, **LITERAL)


def _draw_bars(axes: Axes, table: Any, column: str, title: str, decimals: int) -> None:
    places = np.arange(len(table))
    bars = axes.barh(places, table[column].fillna(0), color=_COLOURS, height=0.7)
    labels = [
        f"{value:.{decimals}f}" + (f" ({change:+.{decimals}f})" if place else "")
        for place, value, change in zip(
            places, table[column], table[f"{column}_change"], strict=True
        )
    ]
    axes.bar_label(bars, [label.replace("nan", "–") for label in labels], padding=3, fontsize=8)
    axes.set_yticks(places, table["model"], fontsize=9, **LITERAL)
    axes.set(ylim=(len(table) - 0.4, -0.6), xlim=(0, 1.55 * (table[column].fillna(0).max() or 1)))
    axes.tick_params(axis="x", labelsize=8)
    axes.grid(axis="x", color=GRID, linewidth=0.5)
    axes.set_axisbelow(True)
    axes.set_title(title, fontsize=9, **LITERAL)


def plot_comparison(base: Result, table: Any, kg: dict[str, Array]) -> Figure:
    """Kg and its change against depth, and bars of mean Kg and gas column that key the colours."""
    logs, first = base.logs, table["model"].iloc[0]
    has_depths = base.readings is None
    figure = new_figure(*((11, 9) if has_depths else (7, 7)), layout="constrained")
    figure.suptitle(f"{logs.name or 'Unnamed well'}: saturation models", weight="bold", **LITERAL)
    grid = figure.add_gridspec(2, 3 if has_depths else 1)
    if has_depths:
        changes = {name: values - kg[first] for name, values in kg.items()}
        moved = np.abs(np.concatenate(list(changes.values())))
        widest = draw.nice_scale(moved[moved > 0], zero=True)[1]
        left, right = figure.add_subplot(grid[:, 0]), figure.add_subplot(grid[:, 1])
        _draw_curves(left, logs, kg, (0, 1), "Kg, v/v")
        _draw_curves(right, logs, changes, (-widest, widest), f"Kg less that of {first}")
        draw.label_depths(left, *left.get_ylim()[::-1])
        left.set_ylabel(f"Depth, {logs.depth_unit}", fontsize=9)
    column = f"{base.hydrocarbon.capitalize()} column, {logs.depth_unit}"
    _draw_bars(figure.add_subplot(grid[0, -1]), table, "kg", "Mean Kg in the same rock", 3)
    _draw_bars(figure.add_subplot(grid[1, -1]), table, "gas_column", column, 2)
    return figure
