"""The log plot of one well."""

import textwrap
from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from welly_petro.arrays import Array
from welly_petro.curves.logs import Zone
from welly_petro.plots import tracks as draw
from welly_petro.plots.legends import draw_class_legend
from welly_petro.plots.sheet import LogSheet, describe
from welly_petro.plots.style import INK, LITERAL, new_figure
from welly_petro.results.result import Result

# Sizes in inches, with letters of 8 points.
_MARGIN, _DEPTH, _ZONES, _STRIP, _GAP, _TITLE = 0.2, 0.6, 1.0, 0.26, 0.05, 0.6
_HEADER_ROW, _LEGEND_ROW, _LINE = 0.36, 0.175, 0.125
_NARROWEST = 8.0
ZONE_COLOURS = ("#e9f0f7", "#f7f0e1")


def natural_width(sheet: LogSheet) -> float:
    """Return the width in inches that the depths, zones, tracks and strips would like."""
    tracks = sum(track.width for track in sheet.tracks)
    return _DEPTH + _ZONES * bool(sheet.result.zones) + tracks + (_STRIP + _GAP) * len(sheet.strips)


def _header_rows(sheet: LogSheet) -> int:
    return max([3, *map(draw.header_rows, sheet.tracks)])


def margins(sheet: LogSheet, size: float = 8) -> tuple[float, float]:
    """Return the heights in inches of the header and of the legends, for letters of this size."""
    rows = max([0, *(len(set(strip.labels)) for strip in sheet.strips)])
    return _header_rows(sheet) * _HEADER_ROW * size / 8, (0.4 + _LEGEND_ROW * rows) * size / 8


def _draw_zones(
    axes: Axes, zones: Sequence[Zone], inches: tuple[float, float], size: float
) -> None:
    """Write each name whole, from its top down, and further down where tops crowd."""
    base, top = axes.get_ylim()
    line = (base - top) * _LINE * size / 8 / inches[1]
    letters = max(int(inches[0] * 125 / size), 4)
    # A word that is a little too long is set smaller, not broken.
    widths = [min(max([letters, *map(len, zone.name.split())]), letters * 4 // 3) for zone in zones]
    names = [textwrap.wrap(z.name, width) or [""] for z, width in zip(zones, widths, strict=True)]
    room = np.cumsum([0, *(line * (len(name) + 0.3) for name in names)])
    wanted = np.maximum([zone.top for zone in zones], top) + 0.2 * line
    places = np.minimum(np.maximum.accumulate(wanted - room[:-1]), base - room[-1]) + room[:-1]
    for zone, name, place, colour in zip(zones, names, places, cycle(ZONE_COLOURS), strict=False):
        upper, lower = max(zone.top, top), min(zone.base, base)
        axes.axhspan(upper, lower, color=colour, linewidth=0)
        # With more names than room, only the zones that can hold their own are named.
        if room[-1] > base - top:
            place = upper if lower - zone.top > line * len(name) else None
        if place is not None:
            points = (size - 1) * letters / max(letters, *map(len, name))
            axes.text(0.04, place, "\n".join(name), fontsize=points, va="top", **LITERAL)
            # A name that was pushed out of its zone points back to it.
            if not zone.top <= place <= zone.base:
                leader = [0.02, 0.8, 1], [place - 0.1 * line] * 2 + [(upper + lower) / 2]
                axes.plot(*leader, color=INK, linewidth=0.3, scalex=False, scaley=False)


def _draw_legends(
    figure: Figure, sheet: LogSheet, shown: tuple[float, float], box: Array, size: float
) -> None:
    x = box[0]
    for strip in sheet.strips:
        present = set(strip.labels[(strip.base > shown[0]) & (strip.top < shown[1])])
        if classes := [each for label, each in strip.classes.items() if label in present]:
            draw_class_legend(figure, strip.title, classes, (x, box[1] - 0.03), size)
            longest = max(len(text) for text in (strip.title, *(each.title for each in classes)))
            x += (0.6 + 0.063 * longest) * size / 8


def draw_sheet(
    figure: Figure, sheet: LogSheet, top: float, base: float, box: Sequence[float], size: float = 8
) -> None:
    """Draw the tracks from `top` to `base`, with their headers above and the legends below.

    Args:
        box: The left, bottom, width and height, in inches, of the depths and the tracks' bodies.
        size: That of the letters, in points.
    """
    left, bottom, wide, height = box
    page, words, shrink = np.tile(figure.get_size_inches(), 2), sheet.words, size / 8
    stretch = (wide - _DEPTH * shrink) / (natural_width(sheet) - _DEPTH or 1)
    x, header, bodies = left + _DEPTH * shrink, margins(sheet, size)[0], list[Axes]()

    def column(width: float, upright: str = "", gap: float = 0.0) -> tuple[Axes, Axes]:
        nonlocal x
        x += gap * stretch
        boxes = (x, bottom, width * stretch, height), (x, bottom + height, width * stretch, header)
        body, head = (figure.add_axes(tuple(np.array(each) / page)) for each in boxes)
        x += width * stretch
        draw.frame(body, top, base, grid=not upright)
        head.set(xticks=[], yticks=[])
        head.text(0.5, 0.04, upright, rotation=90, size=size, ha="center", va="bottom", **LITERAL)
        bodies.append(body)
        return body, head

    zones = [zone for zone in sheet.result.zones if min(zone.base, base) > max(zone.top, top)]
    if sheet.result.zones:
        _draw_zones(column(_ZONES, words("zone"))[0], zones, (_ZONES * stretch, height), size)
    start, stop = np.searchsorted(sheet.depth, [top, base])
    for track in sheet.tracks:
        body, head = column(track.width)
        draw.draw_track(body, sheet.depth, track, slice(max(start - 1, 0), stop + 1))
        draw.draw_header(head, track, _header_rows(sheet), size)
    for strip in sheet.strips:
        seen = (strip.base > top) & (strip.top < base)
        colours = {label: shown.colour for label, shown in strip.classes.items()}
        body, _ = column(_STRIP, strip.title, _GAP)
        draw.draw_strip(body, strip.top[seen], strip.base[seen], strip.labels[seen], colours)
    for body in bodies[bool(sheet.result.zones) :]:
        body.hlines([zone.top for zone in zones if zone.top > top], 0, 1, color=INK, linewidth=0.6)
    draw.label_depths(bodies[0] if bodies else column(0.01)[0], top, base, size)
    _draw_legends(figure, sheet, (top, base), np.array([left + _DEPTH * shrink, bottom]), size)
    label = f"{words('Depth')}\n{words.unit(sheet.result.logs.depth_unit)}"
    place = np.array([left + _DEPTH * shrink / 2 - 0.03, bottom + height + 0.15]) / page[:2]
    figure.text(place[0], place[1], label, size=size, ha="center", **LITERAL)


def plot_log(
    result: Result,
    *,
    top: float | None = None,
    base: float | None = None,
    height: float | None = None,
    title: str | None = None,
    core: Any = None,
    bands: Mapping[str, tuple[Array, Array]] | None = None,
    tracks: Sequence[Any] | None = None,
    lang: str | None = None,
) -> Figure:
    """Draw the logs, the results and the classes of a well side by side.

    Args:
        result: What `interpret` returned.
        top: Where to start, in the well's depth unit; by default where the results do.
        base: Where to stop.
        height: The tracks' height in inches; by default 8 to 26, growing with the interval.
        title: The heading; by default the well's name.
        core: Core points to mark: a core table's file, or a DataFrame like that of `read_core`.
        bands: For a curve's standard name, the low and high values to shade around it.
        tracks: From left to right; by default the recipe's. Each is `default`, a standard track
            (`gamma`, `resistivity`, `nuclear`, `sonic`, `volumes`, `porosity`, `saturation`), a
            curve's name or a list of them, or a dict of `track`, `curves`, `scale`, `log` and
            `width`. A curve may be a dict of `name`, `scale`, `colour` and `log`.
        lang: `en`, `uk` or `ru`; by default the recipe's.

    Returns:
        A matplotlib Figure.

    Example:
        result.plot(tracks=["default", {"track": "porosity", "curves": ["KP_AK"]}])
    """
    sheet = describe(result, tracks, core, bands, lang)
    top, base = sheet.window(top, base)
    height = height or float(np.clip(8 + (base - top) * result.logs.metres_per_unit / 120, 8, 26))
    (header, footer), wide = margins(sheet), natural_width(sheet)
    size = max(wide + 2 * _MARGIN, _NARROWEST), _TITLE + header + height + footer
    figure = new_figure(*size)
    draw_sheet(figure, sheet, top, base, (_MARGIN, footer, wide, height))
    x = (_MARGIN + _DEPTH) / size[0]
    figure.text(x, 1 - 0.3 / size[1], title or sheet.name, size=13, weight="bold", **LITERAL)
    figure.text(x, 1 - 0.5 / size[1], sheet.caption(top, base), size=8, **LITERAL)
    return figure
