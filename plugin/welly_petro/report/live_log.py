"""A sheet of tracks as linked bokeh figures, which zoom and pan together."""

import textwrap
from collections.abc import Iterator, Sequence
from html import escape
from itertools import cycle
from typing import Any

import numpy as np
from bokeh import layouts, models, plotting

from welly_petro.arrays import Array
from welly_petro.plots.log_plot import ZONE_COLOURS
from welly_petro.plots.sheet import LogSheet
from welly_petro.plots.style import GRID, INK
from welly_petro.plots.tracks import Strip, Track

# In pixels.
_PER_INCH, _STRIP, _DEPTH, _ZONES, _HEADER_ROW = 84, 20, 52, 84, 30
_DASHES = {"-": "solid", "--": "dashed", ":": "dotted"}


def text_box(html: str, **look: Any) -> Any:
    """Return a block of HTML whose text is escaped already, and is never read as mathematics."""
    return models.Div(text=html, disable_math=True, **{"margin": 0, **look})


def columns(sheet: LogSheet) -> dict[str, Array]:
    """Return every array that the tracks draw, by a name that no user's text is part of."""
    data: dict[str, Any] = {}
    for place, track in enumerate(sheet.tracks):
        for number, trace in enumerate(track.traces):
            data[f"v{place}_{number}"] = trace.values
        for number, area in enumerate(track.areas()):
            left, right = np.broadcast_arrays(area.left, area.right, sheet.depth)[:2]
            # An area cannot have gaps, so there it has no width.
            known = np.isfinite(left + right)
            data[f"l{place}_{number}"] = np.where(known, np.clip(left, 0, 1), 0)
            data[f"r{place}_{number}"] = np.where(known, np.clip(right, 0, 1), 0)
    return {"depth": sheet.depth} | {name: v.astype(np.float32) for name, v in data.items()}


def strip_columns(strip: Strip) -> dict[str, Any]:
    """Return a strip's boxes. Neighbours of one class are one box."""
    labels, top, base = strip.labels, strip.top, strip.base
    begins = np.append(True, (labels[1:] != labels[:-1]) | (top[1:] > base[:-1] + 1e-6))
    shown = [strip.classes[label] for label in labels[begins]]
    looks = {"colour": [each.colour for each in shown], "title": [each.title for each in shown]}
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
    """The figures of a sheet.

    Attributes:
        layout: What to put on a page.
        depths: The range that every track shares.
        figures: The tracks' figures, then the strips'.
    """

    def __init__(self, sheet: LogSheet, depths: Any = None, height: int = 680) -> None:
        top, base = sheet.window()
        self.sheet, self.height = sheet, height
        self.depths = depths or models.Range1d(base, top, name="depths")
        self.source = models.ColumnDataSource(columns(sheet), name="logs")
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
        new, old = columns(sheet), self.source.data
        same = [name for name in new if np.array_equal(new[name], old[name], equal_nan=True)]
        if changed := {name: values for name, values in new.items() if name not in same}:
            old.update(changed)
        for source, strip in zip(self.strips, sheet.strips, strict=True):
            source.data = strip_columns(strip)
        self.sheet, self.legend.text = sheet, legend(sheet)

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
        axis = self._figure(_DEPTH)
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
            figure.quad(0, 1, "top", "base", color="colour", line_color=None, source=source)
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
        figure.text(
            0.04,
            "top",
            "lines",
            source=source,
            text_font_size="10px",
            text_baseline="top",
            y_offset=2,
        )
        figure.add_tools(models.HoverTool(tooltips="@name", renderers=[boxes]))
        return figure

    def _track(self, place: int, track: Track) -> Any:
        figure, source = self._figure(int(track.width * _PER_INCH), track.grid()), self.source
        for number, area in enumerate(track.areas()):
            edges = f"l{place}_{number}", f"r{place}_{number}"
            figure.harea(*edges, "depth", color=area.colour, alpha=area.alpha, source=source)
        tips = [f"{escape(self.sheet.words('Depth'))} @depth{{0.00}}"]
        for number, trace in enumerate(track.traces):
            name = f"v{place}_{number}"
            figure.extra_x_ranges[name] = models.Range1d(*trace.scale)
            figure.extra_x_scales[name] = (
                models.LogScale() if trace.logarithmic else models.LinearScale()
            )
            look = {"x_range_name": name, "color": trace.colour, "line_dash": _DASHES[trace.style]}
            figure.line(name, "depth", source=source, **look)
            if trace.points:
                dots = {"x_range_name": name, "size": 4, "fill_color": "#ffd21f", "line_color": INK}
                figure.scatter(trace.points[1], trace.points[0], **dots)
            tips.append(
                f"{_in_tooltip(trace.label)} <b>@{name}{{0.[000]}}</b> {_in_tooltip(trace.unit)}"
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
