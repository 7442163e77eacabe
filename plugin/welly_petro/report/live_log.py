"""A sheet of tracks as linked bokeh figures, which zoom and pan together."""

import textwrap
from collections.abc import Iterator, Mapping, Sequence
from html import escape
from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd
from bokeh import layouts, models, plotting
from matplotlib.colors import to_hex

from welly_petro.arrays import Array, Indices
from welly_petro.plots.log_plot import ZONE_COLOURS
from welly_petro.plots.sheet import LogSheet
from welly_petro.plots.style import GRID, INK
from welly_petro.plots.tracks import Strip, Track

# In pixels.
_PER_INCH, _STRIP, _DEPTH, _ZONES, _HEADER_ROW, _NAME_ROW = 84, 20, 52, 84, 30, 11
# A name stands at the top of what is in view of its zone, if there is room for it there.
_NAME_IN_VIEW = """return xs.map((top, n) => {
    const place = Math.max(top, depths.end)
    return bases[n] - place > shares[n] * (depths.start - depths.end) ? place : NaN
})"""
_DASHES = {"-": "solid", "--": "dashed", ":": "dotted"}


def text_box(html: str, **look: Any) -> Any:
    """Return a block of HTML whose text is escaped already, and is never read as mathematics."""
    return models.Div(text=html, disable_math=True, **{"margin": 0, **look})


def _rows(values: Array, edges: Indices | None) -> Indices | slice:
    """Return the lowest and the highest sample between each two edges, which keep the spikes."""
    if edges is None:
        return slice(None)
    piece = np.repeat(np.arange(edges.size), np.diff(edges, append=values.size))
    is_end = np.zeros(values.size, dtype=bool)
    for extreme in (np.fmin, np.fmax):
        is_end |= values == extreme.reduceat(values, edges)[piece]
    # A flat piece needs one sample, and a gap must stay a gap.
    is_end &= np.diff(values, prepend=np.nan) != 0
    is_end[edges] = True
    return np.flatnonzero(is_end)


def _sides(track: Track, number: int) -> tuple[str, str]:
    """Return the columns of an area's edges. A volume begins where the one before it ends."""
    left = f"right{number - 1}" if 0 < number < len(track.layers) else f"left{number}"
    return left, f"right{number}"


def track_columns(track: Track, depth: Array, edges: Indices | None) -> list[dict[str, Any]]:
    """Return the arrays of a track's curves, and those of its areas.

    No user's text is part of their names. With `edges`, the samples between them are thinned.
    """
    rows = _rows(track.traces[0].values, edges) if track.traces else slice(0)
    curves = {f"v{n}": t.values[rows] for n, t in enumerate(track.traces)} | {"depth": depth[rows]}
    rows, areas = slice(None) if edges is None else edges, dict[str, Array]()
    for number, area in enumerate(track.areas()):
        left, right = (np.broadcast_to(each, depth.shape)[rows] for each in area[:2])
        # An area cannot have gaps, so there it has no width.
        sides = np.where(np.isfinite(left + right), np.clip([left, right], 0, 1), 0).round(3)
        areas |= dict(zip(_sides(track, number), sides, strict=True))
    # Where every side runs straight down, their ends are enough.
    moves = np.diff(np.reshape([*areas.values()], (-1, depth[rows].size))).any(axis=0)
    kept = np.r_[True, moves] | np.r_[moves, True]
    areas = {name: each[kept] for name, each in (areas | {"depth": depth[rows]}).items()}
    return [{name: v.astype(np.float32) for name, v in each.items()} for each in (curves, areas)]


def refill(source: Any, data: Mapping[str, Any]) -> None:
    """Give a source the columns that differ from its own: each change is sent and drawn again."""
    changed = {
        name: values
        for name, values in data.items()
        if np.asarray(source.data[name]).tobytes() != np.asarray(values).tobytes()
    }
    if changed:
        source.data.update(changed)


def strip_columns(strip: Strip) -> dict[str, Any]:
    """Return a strip's boxes. Neighbours of one class are one box."""
    labels, top, base = strip.labels, strip.top, strip.base
    begins = np.append(True, (labels[1:] != labels[:-1]) | (top[1:] > base[:-1] + 1e-6))
    codes, present = pd.factorize(labels[begins])
    shown = [strip.classes[label] for label in present]
    # A browser is far quicker with colours as numbers than as text.
    colours = np.array([int(to_hex(each.colour, True)[1:], 16) for each in shown], np.uint32)
    titles = np.array([each.title for each in shown], dtype=object)
    looks = {"colour": colours[codes], "title": titles[codes].tolist()}
    return {"top": top[begins], "base": base[np.append(begins[1:], True)], **looks}


def shape(sheet: LogSheet) -> list[Any]:
    """Return what must be alike in two sheets for one's figures to show the other's data."""
    tracks = [(_header(track), [area[2:] for area in track.areas()]) for track in sheet.tracks]
    return [tracks, [strip.title for strip in sheet.strips]]


def _key(name: str, colour: str) -> str:
    square = f'<span style="color:{colour};text-shadow:0 0 1px #000">■</span>'
    return f'<span style="white-space:nowrap">{square} {escape(name)}</span>'


def _header(track: Track) -> str:
    rows = [f"{_key(name, colour)} " for name, colour, _ in track.layers]
    for trace in reversed(track.traces):
        ends = (f"{trace.scale[0]:g}", escape(trace.unit), f"{trace.scale[1]:g}")
        line = f"border-top:1px {_DASHES[trace.style]};display:flex;justify-content:space-between"
        rows.append(
            f'<div style="color:{trace.colour}"><div style="text-align:center;overflow:hidden;'
            f'white-space:nowrap">{escape(trace.label)}</div><div style="{line}">'
            f"{''.join(f'<span>{end}</span>' for end in ends)}</div></div>"
        )
    centred = "position:absolute;transform:translateX(-50%)"
    marks = (
        f'<span style="{centred};left:{100 * x:.1f}%">{label}</span>'
        for x, label in track.decades()
    )
    rows += [f'<div style="position:relative;height:13px">{"".join(marks)}</div>'] * bool(
        track.decades()
    )
    return "".join(rows)


def legend(sheet: LogSheet) -> str:
    """Return the strips' classes as HTML."""
    parts = []
    for strip in sheet.strips:
        present = set(strip.labels)
        keys = (
            _key(shown.title, shown.colour)
            for label, shown in strip.classes.items()
            if label in present
        )
        parts.append(f"<b>{escape(strip.title)}:</b> {' '.join(keys)}")
    return " &nbsp; ".join(parts)


class LiveLog:
    """The figures of a sheet. With `thin`, they hold only what the depths in view can show.

    Attributes:
        layout: What to put on a page.
        depths: The range that every track shares.
        axis: The figure of the depth scale.
        figures: The tracks' figures, then the strips'.
    """

    def __init__(
        self, sheet: LogSheet, depths: Any = None, height: int = 680, thin: bool = False
    ) -> None:
        top, base = sheet.window()
        self.sheet, self.height, self._thin = sheet, height, thin
        self.depths = depths or models.Range1d(base, top, name="depths")
        self.sources = [
            [
                models.ColumnDataSource(data)
                for data in track_columns(track, sheet.depth, self._edges())
            ]
            for track in sheet.tracks
        ]
        self.strips = [models.ColumnDataSource(strip_columns(strip)) for strip in sheet.strips]
        self.legend = text_box(legend(sheet), styles={"font-size": "11px", "max-width": "1100px"})
        self.figures: list[Any] = []
        self._pointer = models.Span(dimension="width", line_color=INK, line_alpha=0.5)
        rows = max([3.0, *(len(t.traces) + 0.5 + len(t.layers) / 3 for t in sheet.tracks)])
        self._header = int(rows * _HEADER_ROW)
        tracks = layouts.row(*self._columns())
        self.layout = layouts.column(tracks, self.legend)

    def update(self, sheet: LogSheet) -> None:
        """Show another sheet of the same `shape`. Only what differs is sent to the browser."""
        edges = self._edges()
        for sources, track in zip(self.sources, sheet.tracks, strict=True):
            for source, data in zip(sources, track_columns(track, sheet.depth, edges), strict=True):
                refill(source, data)
        for source, strip in zip(self.strips, sheet.strips, strict=True):
            refill(source, strip_columns(strip))
        self.sheet, self.legend.text = sheet, legend(sheet)

    def _edges(self) -> Indices | None:
        """Return about a sample for each pixel in view, and fewer beyond; None for all of them."""
        if not self._thin:
            return None
        size = self.sheet.depth.size
        start, stop = np.searchsorted(
            self.sheet.depth, sorted([self.depths.start, self.depths.end])
        )
        span = stop - start
        seen = np.arange(
            max(start - span // 4 - 1, 0), min(stop + span // 4 + 1, size), 1 + span // self.height
        )
        return np.union1d(seen, np.linspace(0, size - 1, 200).astype(np.intp))

    def _figure(self, width: int, lines: Sequence[float] | Array = ()) -> Any:
        wheel = models.WheelZoomTool(dimensions="height")
        tools = [
            models.PanTool(dimensions="height"),
            wheel,
            models.CrosshairTool(overlay=self._pointer),
        ]
        figure = plotting.figure(
            width=width,
            height=self.height,
            x_range=(0, 1),
            y_range=self.depths,
            tools=tools,
            toolbar_location=None,
            min_border=0,
            outline_line_color=INK,
        )
        figure.toolbar.active_scroll = wheel
        figure.axis.visible = False
        figure.xgrid.ticker = models.FixedTicker(ticks=list(lines))
        figure.grid.grid_line_color = GRID
        return figure

    def _column(self, header: str, figure: Any, upright: bool = False) -> Any:
        style = "writing-mode:vertical-rl;transform:rotate(180deg)" if upright else ""
        place = f"position:absolute;bottom:2px;left:3px;width:{figure.width - 6}px"
        html = f'<div style="{place};{style}">{header}</div>'
        look = {"font-size": "10px", "line-height": "13px", "position": "relative"}
        return layouts.column(
            text_box(html, width=figure.width, height=self._header, styles=look), figure
        )

    def _columns(self) -> Iterator[Any]:
        sheet, words = self.sheet, self.sheet.words
        self.axis = axis = self._figure(_DEPTH)
        # bokeh warns of a figure with nothing in it.
        axis.scatter([], [])
        axis.yaxis.visible, axis.outline_line_color = True, None
        axis.yaxis.formatter = models.BasicTickFormatter(use_scientific=False)
        yield self._column(
            escape(f"{words('Depth')}, {words.unit(sheet.result.logs.depth_unit)}"), axis
        )
        if sheet.result.zones:
            yield self._column(escape(words("zone")), self._zones())
        for place, track in enumerate(sheet.tracks):
            self.figures.append(self._track(place, track))
            yield self._column(_header(track), self.figures[-1])
        for strip, source in zip(sheet.strips, self.strips, strict=True):
            figure = self._figure(_STRIP)
            boxes = models.Quad(left=0, right=1, top="top", bottom="base", line_color=None)
            boxes.fill_color = "colour"
            # With no other looks to work out, a change is drawn sooner.
            figure.add_glyph(
                source, boxes, selection_glyph=None, nonselection_glyph=None, muted_glyph=None
            )
            figure.add_tools(models.HoverTool(tooltips="@title: @top{0.0}–@base{0.0}"))
            figure.margin = (0, 0, 0, 3)
            self.figures.append(figure)
            yield self._column(escape(strip.title), figure, upright=True)

    def _zones(self) -> Any:
        zones, figure = self.sheet.result.zones, self._figure(_ZONES)
        data = {
            "top": [zone.top for zone in zones],
            "base": [min(zone.base, self.sheet.depth[-1]) for zone in zones],
            "name": [zone.name for zone in zones],
            "lines": [textwrap.fill(zone.name, 14) for zone in zones],
            "colour": [colour for _, colour in zip(zones, cycle(ZONE_COLOURS))],
        }
        source = models.ColumnDataSource(data)
        boxes = figure.quad(0, 1, "top", "base", color="colour", line_color=GRID, source=source)
        shares = [_NAME_ROW * (1 + name.count("\n")) / self.height for name in data["lines"]]
        in_view = models.CustomJSTransform(
            args={"depths": self.depths, "bases": data["base"], "shares": shares},
            v_func=_NAME_IN_VIEW,
        )
        redraw = models.CustomJS(args={"source": source}, code="source.change.emit()")
        self.depths.js_on_change("end", redraw)
        figure.text(
            0.04,
            {"field": "top", "transform": in_view},
            "lines",
            source=source,
            text_font_size="10px",
            text_baseline="top",
            y_offset=2,
        )
        figure.add_tools(models.HoverTool(tooltips="@name", renderers=[boxes]))
        return figure

    def _track(self, place: int, track: Track) -> Any:
        figure = self._figure(int(track.width * _PER_INCH), track.grid())
        source, areas = self.sources[place]
        for number, area in enumerate(track.areas()):
            fill = {"color": area.colour, "alpha": area.alpha}
            figure.harea(*_sides(track, number), "depth", source=areas, **fill)
        tips = [f"{escape(self.sheet.words('Depth'))} @depth{{0.00}}"]
        # The first curve is the main one, so it is drawn last.
        for number, trace in reversed(list(enumerate(track.traces))):
            name = f"v{number}"
            figure.extra_x_ranges[name] = models.Range1d(*trace.scale)
            figure.extra_x_scales[name] = (
                models.LogScale() if trace.logarithmic else models.LinearScale()
            )
            look = {"x_range_name": name, "color": trace.colour, "line_dash": _DASHES[trace.style]}
            figure.line(name, "depth", source=source, **look)
            if trace.points:
                dots = {"x_range_name": name, "size": 4, "fill_color": "#ffd21f", "line_color": INK}
                figure.scatter(trace.points[1], trace.points[0], **dots)
            tips.insert(
                1, f"{_in_tooltip(trace.label)} <b>@{name}{{0.[000]}}</b> {_in_tooltip(trace.unit)}"
            )
        # One unseen line down the track catches the pointer at every depth.
        catcher = figure.line(0.5, "depth", source=source, line_alpha=0)
        hover = {
            "mode": "hline",
            "renderers": [catcher],
            "line_policy": "nearest",
            "show_arrow": False,
        }
        figure.add_tools(models.HoverTool(tooltips="<br>".join(tips), **hover))
        if tops := [zone.top for zone in self.sheet.result.zones]:
            figure.hspan(y=tops, line_color=INK, line_width=0.7)
        return figure


def _in_tooltip(text: str) -> str:
    """Escape a user's text for a tooltip, where bokeh reads `@` and `$` as fields."""
    return escape(text).replace("@", "&#64;").replace("$", "&#36;")
