"""The log plot of one well."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import NDArray

from welly_petro.arrays import Array, runs
from welly_petro.curves.logs import Zone
from welly_petro.errors import InputError
from welly_petro.flags import Flag
from welly_petro.plots import tracks as draw
from welly_petro.plots.core import plugs_to_draw
from welly_petro.plots.layout import choose_tracks
from welly_petro.plots.legends import draw_class_legend
from welly_petro.plots.style import HYDROCARBON, INK, LITERAL, new_figure
from welly_petro.registry import Class
from welly_petro.results.result import Result

# Sizes in inches.
_MARGIN, _DEPTH, _ZONES, _STRIP, _TITLE, _HEADER_ROW, _LEGEND_ROW = (
    0.2,
    0.6,
    0.42,
    0.32,
    0.6,
    0.36,
    0.2,
)
_NARROWEST = 8.0
_ZONE_COLOURS = ("#e9f0f7", "#f7f0e1")


@dataclass(frozen=True)
class Strip:
    """Labelled intervals, and the classes that its legend explains."""

    title: str
    top: Array
    base: Array
    labels: NDArray[Any]
    classes: Mapping[str, Class]


def _flag_strip(result: Result, title: str, flagged: Any, shown: Class) -> list[Strip]:
    starts, stops = runs(flagged)
    top, base = result.logs.cells
    labels = np.full(starts.size, title)
    return (
        [Strip(title, top[starts], base[stops - 1], labels, {title: shown})] if starts.size else []
    )


def _strips(result: Result, top: float, base: float) -> list[Strip]:
    beds, strips = result.intervals, []
    inside = (beds.base > top) & (beds.top < base)
    for name, answer in result.classes.items():
        labels = answer.labels[inside]
        if np.isfinite(answer.codes).any():
            classes = {k: shown for k, shown in answer.classifier.classes.items() if k in labels}
            strips.append(Strip(name, beds.top[inside], beds.base[inside], labels, classes))
    if result.has("PAY"):
        colour = HYDROCARBON[result.hydrocarbon]
        strips += _flag_strip(result, "pay", result.values["PAY"] == 1, Class("pay", colour))
    if result.has("QC"):
        washed_out = np.nan_to_num(result.values["QC"]).astype(int) & Flag.BAD_HOLE > 0
        strips += _flag_strip(result, "bad hole", washed_out, Class("washed out", INK))
    return strips


def _draw_zones(axes: Axes, zones: list[Zone], top: float, base: float, height: float) -> None:
    for zone, colour in zip(zones, cycle(_ZONE_COLOURS)):
        upper, lower = max(zone.top, top), min(zone.base, base)
        axes.axhspan(upper, lower, color=colour, linewidth=0)
        letters = int(height * (lower - upper) / (base - top) / 0.065)
        lines = (
            [zone.name[:letters], zone.name[letters:].strip()] if letters > 2 else [zone.name[:2]]
        )
        if lines[1:] and lines[1]:
            cut = zone.name.rfind(" ", 0, letters + 1)
            lines = [zone.name[:cut], zone.name[cut + 1 :]] if cut > 0 else lines
            lines[1] = lines[1] if len(lines[1]) <= letters else lines[1][: letters - 1] + "…"
        if letters >= 2:
            text = "\n".join(filter(None, lines))
            axes.text(
                0.5,
                (upper + lower) / 2,
                text,
                rotation=90,
                fontsize=7.5,
                ha="center",
                va="center",
                **LITERAL,
            )


def _draw_legends(figure: Figure, strips: list[Strip], y: float) -> None:
    x = _MARGIN + _DEPTH
    for strip in strips:
        if len(strip.classes) == 1 and strip.title in strip.classes:
            continue
        shown = strip.classes.values()
        draw_class_legend(figure, strip.title, shown, (x, y))
        x += 0.7 + 0.062 * max(len(text) for text in (strip.title, *(c.title for c in shown)))


def _interval(result: Result, top: float | None, base: float | None) -> tuple[float, float, slice]:
    if result.readings is not None:
        raise InputError("A table of bed readings has no logs to plot. Use the result's `table`.")
    depth, (upper, lower) = result.logs.depth, result.logs.cells
    top, base = upper[0] if top is None else top, lower[-1] if base is None else base
    start, stop = np.searchsorted(depth, top), np.searchsorted(depth, base, side="right")
    if stop <= start:
        raise InputError(
            f"There is nothing to plot from {top:g} to {base:g}. "
            f"Give depths from {depth[0]:g} to {depth[-1]:g} {result.logs.depth_unit}."
        )
    return float(top), float(base if base > top else top + 1), slice(int(start), int(stop))


def plot_log(
    result: Result,
    *,
    top: float | None = None,
    base: float | None = None,
    height: float | None = None,
    title: str | None = None,
    core: Any = None,
    bands: Mapping[str, tuple[Array, Array]] | None = None,
) -> Figure:
    """The logs, the results and the classes of a well, side by side.

    Args:
        result: What `interpret` returned.
        top: Where to start, in the well's depth unit.
        base: Where to stop.
        height: The tracks' height in inches; by default 8 to 26, growing with the interval.
        title: The heading; by default the well's name.
        core: Core points to mark: a core table's file, or a DataFrame like that of `read_core`.
        bands: For a curve's standard name, the low and high values to shade around it.
    """
    top, base, rows = _interval(result, top, base)
    logs = result.logs
    if core is not None:
        core = plugs_to_draw(core, logs)
    tracks = choose_tracks(result, rows, core, bands or {})
    strips = _strips(result, top, base)
    zones = [zone for zone in result.zones if min(zone.base, base) > max(zone.top, top)]
    height = height or float(np.clip(8 + (base - top) * logs.metres_per_unit / 120, 8, 26))
    header_rows = max([3, *(len(track.traces) for track in tracks)])
    footer = 0.45 + _LEGEND_ROW * max([0, *(len(strip.classes) for strip in strips)])
    widths = [_ZONES] * bool(zones) + [track.width for track in tracks] + [_STRIP] * len(strips)
    edges = _MARGIN + _DEPTH + np.cumsum([0, *widths])
    header = header_rows * _HEADER_ROW
    size = max(edges[-1] + _MARGIN, _NARROWEST), _TITLE + header + height + footer
    figure = new_figure(*size)

    def add_axes(left: float, bottom: float, wide: float, high: float) -> Axes:
        return figure.add_axes((left / size[0], bottom / size[1], wide / size[0], high / size[1]))

    bodies = [add_axes(x, footer, wide, height) for x, wide in zip(edges, widths, strict=False)]
    heads = [add_axes(x, footer + height, w, header) for x, w in zip(edges, widths, strict=False)]
    columns = zip(bodies, heads, strict=True)

    def next_column(upright_title: str = "") -> tuple[Axes, Axes]:
        body, head = next(columns)
        draw.frame(body, top, base, grid=not upright_title)
        head.set(xticks=[], yticks=[])
        if upright_title:
            head.text(0.5, 0.05, upright_title, rotation=90, fontsize=8, ha="center", va="bottom")
        return body, head

    if zones:
        _draw_zones(next_column("zone")[0], zones, top, base, height)
    for track in tracks:
        body, head = next_column()
        draw.draw_track(body, logs.depth[rows], track)
        draw.draw_header(head, track, header_rows)
    for strip in strips:
        colours = {label: shown.colour for label, shown in strip.classes.items()}
        body, _ = next_column(strip.title.replace("_", " "))
        draw.draw_strip(body, strip.top, strip.base, strip.labels, colours)
    for body in bodies:
        body.hlines([z.top for z in zones if z.top > top], 0, 1, color=INK, linewidth=0.8)
    draw.label_depths(bodies[0], top, base)
    _draw_legends(figure, strips, footer - 0.05)

    def write(x: float, y: float, text: str, **look: Any) -> None:
        figure.text(x / size[0], y / size[1], text, **look, **LITERAL)

    write(
        _MARGIN + _DEPTH / 2,
        footer + height + 0.15,
        f"Depth\n{logs.depth_unit}",
        size=8,
        ha="center",
    )
    write(edges[0], size[1] - 0.3, title or logs.name or "Unnamed well", size=13, weight="bold")
    about = f"{top:.1f} to {base:.1f} {logs.depth_unit} · recipe {result.view.recipe.name}"
    write(edges[0], size[1] - 0.5, about + _water_line(result), size=8)
    return figure


def _water_line(result: Result) -> str:
    """Rw is the setting that matters most, so the plot says what it was and who chose it."""
    bound = result.view.origins("rw")
    shown = {
        (b.label if b.keys else f"{b.value:.3g} Ω·m")
        + ("" if b.origin != "guessed" else " (guessed)")
        for b in bound
    }
    return f" · Rw {', '.join(sorted(shown))}" if shown else ""
