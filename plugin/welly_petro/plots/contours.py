"""A contour map with its wells."""

import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.patheffects import withStroke
from matplotlib.ticker import MaxNLocator
from scipy import ndimage

from welly_petro.arrays import Array
from welly_petro.language import Words
from welly_petro.plots.style import DPI, GRID, INK, LITERAL, new_figure

# Sizes in inches.
_MAP, _LEFT, _RIGHT, _TITLE, _AXIS, _LINE = 7.0, 1.1, 1.4, 0.55, 0.65, 0.18
_LETTER, _LABEL = 0.065, 0.34
_CROWD = 150
_LONGEST_NAME = 24


def _levels(values: Array) -> Array:
    low, high = np.nanmin(values), np.nanmax(values)
    if np.isclose(low, high, rtol=1e-6):
        # One band, since rounding errors would otherwise be contoured.
        return np.asarray(low + np.array([-0.5, 0.5]) * (abs(low) / 10 or 0.1))
    return np.asarray(MaxNLocator(12, steps=[1, 2, 2.5, 5, 10]).tick_values(low, high))


def _post(axes: Axes, wells: Any) -> None:
    """Mark every well, and label those that there is room for; those with a value come first."""
    fills = np.where(wells["value"].isna(), "white", INK)
    size = 6 if len(wells) > _CROWD else 22
    axes.scatter(wells["x"], wells["y"], size, fills, edgecolors=INK, linewidths=0.7, zorder=4)
    look: dict[str, Any] = {"textcoords": "offset points", "ha": "center", "zorder": 5, **LITERAL}
    look |= {"fontsize": 7.5, "path_effects": [withStroke(linewidth=2, foreground="white")]}
    taken = np.empty((0, 3))
    for well in wells.sort_values("value", key=np.isnan, kind="stable").itertuples():
        name = well.well if len(well.well) <= _LONGEST_NAME else well.well[:_LONGEST_NAME] + "…"
        place = (well.x, well.y)
        x, y = axes.transData.transform(place) / DPI
        half = _LETTER * max(len(name), 4) / 2
        if ((abs(taken[:, 0] - x) < taken[:, 2] + half) & (abs(taken[:, 1] - y) < _LABEL)).any():
            continue
        taken = np.vstack([taken, (x, y, half)])
        axes.annotate(name, place, (0, 3.5), va="bottom", **look)
        if np.isfinite(well.value):
            text = f"{well.value:.0f}" if abs(well.value) >= 100 else f"{well.value:.3g}"
            axes.annotate(text, place, (0, -4.5), va="top", weight="bold", **look)


def _draw_contours(axes: Axes, x: Array, y: Array, grid: Array, levels: Array) -> Any:
    """Draw labelled contours inside a smooth outline, which the grid's cells would make jagged."""
    blank = np.isnan(grid)
    nearest = ndimage.distance_transform_edt(blank, return_distances=False, return_indices=True)
    whole = grid[tuple(nearest)]
    # Light colours, so that the wells and their values stand out.
    colours = ListedColormap(colormaps["YlOrRd"](np.linspace(0.02, 0.7, 128)))
    filled = axes.contourf(x, y, whole, levels, cmap=colours)
    inside = ndimage.gaussian_filter(np.pad(1.0 * ~blank, 2), 1.5)
    edges = (np.pad(each, 2, "reflect", reflect_type="odd") for each in (x, y))
    outline = axes.contourf(*edges, inside, [0.5, 2], colors="none").get_paths()[0]
    filled.set_clip_path(outline, axes.transData)
    if levels.size > 2:
        look: dict[str, Any] = {"colors": "#6b4a2b", "linewidths": 0.4, "linestyles": "solid"}
        lines = axes.contour(x, y, grid, levels, **look)
        lines.clabel(list(lines.levels)[::2], fmt="%g", fontsize=7)
    return filled


def _scale_bar(axes: Axes, metres_across: float) -> None:
    """Degrees say nothing of distance to the eye."""
    length = MaxNLocator(10, steps=[1, 2, 5, 10]).tick_values(0, metres_across)[1]
    ends, place = [0.03, 0.03 + length / metres_across], axes.transAxes
    axes.plot(ends, [0.025, 0.025], color=INK, linewidth=2.5, transform=place)
    text = f"{length / 1000:g} km" if length >= 1000 else f"{length:g} m"
    axes.text(
        float(np.mean(ends)), 0.035, text, fontsize=8, ha="center", va="bottom", transform=place
    )


def plot_contours(
    x: Array,
    y: Array,
    grid: Array,
    wells: Any,
    metres_per_degree: Array | None,
    title: str,
    label: str,
    remarks: Sequence[str],
    words: Words,
) -> Figure:
    """Filled contours of a grid, true to scale, with a colour bar and remarks below.

    Args:
        wells: A DataFrame of `well`, `x`, `y` and `value`.
        metres_per_degree: East and north, if the coordinates are degrees; else None.
    """
    limits = [
        (min(a[0], wells[n].min()), max(a[-1], wells[n].max())) for n, a in (("x", x), ("y", y))
    ]
    spans = np.ptp(limits, axis=1) * (1.0 if metres_per_degree is None else metres_per_degree)
    # A long narrow field gets blank margins, not a sliver of a frame.
    shown = np.maximum(spans, spans.max() / 2) * 1.06
    wide, high = (_MAP if len(wells) < 30 else 1.5 * _MAP) * shown / shown.max()
    lines = [line for text in remarks for line in textwrap.wrap(text, int((wide + _RIGHT) * 15))]
    footer = _AXIS + _LINE * (len(lines) + 1)
    size = np.array([_LEFT + wide + _RIGHT, footer + high + _TITLE])
    figure = new_figure(*size)
    axes = figure.add_axes(tuple(np.array([_LEFT, footer, wide, high]) / np.tile(size, 2)))
    bar = figure.add_axes(
        tuple(np.array([_LEFT + wide + 0.2, footer, 0.2, high]) / np.tile(size, 2))
    )

    levels = _levels(np.append(grid, wells["value"]))
    filled = _draw_contours(axes, x, y, grid, levels)
    figure.colorbar(filled, cax=bar, format="{x:g}").set_label(label, **LITERAL)
    edges = np.mean(limits, axis=1) + np.outer([-0.5, 0.5], np.ptp(limits, axis=1) * shown / spans)
    names = (words("Easting (m)"), words("Northing (m)"))
    if metres_per_degree is not None:
        names = (words("Longitude (°)"), words("Latitude (°)"))
        _scale_bar(axes, shown[0])
    axes.set(xlim=edges[:, 0], ylim=edges[:, 1], xlabel=names[0], ylabel=names[1], axisbelow=True)
    _post(axes, wells)
    axes.ticklabel_format(style="plain", useOffset=False)
    axes.locator_params(axis="x", nbins=int(wide))
    axes.tick_params(labelsize=8)
    axes.grid(color=GRID, linewidth=0.5)
    axes.set_title(title, weight="bold", loc="left", fontsize=11, **LITERAL)
    place = _LEFT / size[0], (footer - _AXIS) / size[1]
    figure.text(*place, "\n".join(lines), fontsize=8.5, va="top", linespacing=1.4, **LITERAL)
    return figure
