"""The viewer's page: the controls, the tracks, two crossplots and the pay."""

from contextlib import suppress
from functools import partial
from html import escape
from typing import Any

import numpy as np
from bokeh import events, layouts, models, plotting
from bokeh.palettes import Viridis256
from bokeh.transform import linear_cmap

from welly_petro.engine.segments import in_zone
from welly_petro.errors import InputError
from welly_petro.language import Words
from welly_petro.plots.crossplots import PANELS
from welly_petro.plots.panels import Panel
from welly_petro.plots.sheet import describe, window
from welly_petro.plots.view import Selection
from welly_petro.report import live_log
from welly_petro.report.live_log import text_box
from welly_petro.report.page import TABLE_STYLE
from welly_petro.results import tables
from welly_petro.results.display import html_table

PARAMETERS = {
    **{"rw": "ohm.m", "m": "", "n": "", "gr_clean": "", "gr_shale": ""},
    **{"rho_matrix": "g/cm3", "dt_matrix": "us/m"},
    **{"phi_cutoff": "v/v", "vcl_cutoff": "v/v", "sw_cutoff": "v/v"},
}
_KINDS = ("pickett", "neutron_density")
_MOST_POINTS = 3000
_DASHES = {"--": [6, 4], "-.": [6, 3, 1, 3], ":": [1, 3]}
_MARK = "#ff00aa"
# In a narrow window, such as a notebook's, the crossplots go under the tracks.
_TEMPLATE = """{% block postamble %}<link rel="icon" href="data:,">
<style>html body {display: flex; flex-flow: row wrap; align-content: start; height: auto}</style>
{% endblock %}"""
_WRAPPED = {"flex-wrap": "wrap"}


class Screen:
    """One browser's view of a `Viewer`."""

    def __init__(self, viewer: Any, document: Any) -> None:
        self.viewer, self.document = viewer, document
        self.words: Words = viewer.result.words()
        words, zones = self.words, dict.fromkeys(zone.name for zone in viewer.result.zones)
        options = [("", words("whole well")), *((name, name) for name in zones)]
        self.zone = models.Select(
            title=words("zone"), options=options, value="", width=130, name="zone"
        )
        self.zone.on_change("value", lambda attr, old, new: self._show_zone())
        self.inputs = {name: self._input(name, unit) for name, unit in PARAMETERS.items()}
        save = models.Button(label=words("Save the recipe"), button_type="primary", align="end")
        save.on_click(lambda: self._attempt(self._save))
        self.message = text_box("", name="message", margin=5, min_height=18)
        self.pay = text_box("", name="pay", stylesheets=[TABLE_STYLE], margin=5)
        self.points = models.ColumnDataSource(self._points({}), name="points")
        self.lines = {kind: models.ColumnDataSource() for kind in _KINDS}
        self.log: live_log.LiveLog | None = None
        self._seen = (0.0, 0.0)
        self.tracks = layouts.column(margin=(0, 5))
        self._show()
        self.crossplots = {
            kind: self._crossplot(kind, panel) for kind, panel in self._panels().items()
        }
        self._show_zone()
        name = viewer.result.logs.name or words("Unnamed well")
        document.title = name
        document.template = _TEMPLATE
        controls = layouts.row(self.zone, *self.inputs.values(), save, styles=_WRAPPED)
        heading = text_box(f"<h2 style='margin:0'>{escape(name)}</h2>", margin=5)
        for line in (heading, controls, self.message, self.pay):
            line.styles = {**line.styles, "flex-basis": "100%"}
        # One above the other beside the tracks, and side by side under them.
        plots = layouts.row(*self.crossplots.values(), styles={**_WRAPPED, "flex": "1 1 390px"})
        # The browser lays out a whole root again when a text in it changes.
        for root in (heading, controls, self.message, self.pay, self.tracks, plots):
            document.add_root(root)

    def _input(self, name: str, unit: str) -> Any:
        title = ", ".join(filter(None, (name, self.words.unit(unit))))
        box = models.TextInput(title=title, width=max(70, 7 * len(title)), name=name)
        box.on_change("value", lambda attr, old, new: self._typed(name, new))
        return box

    def _typed(self, name: str, text: str) -> None:
        # Filling a box with what is set is no change.
        if text != self._setting(name):
            self._attempt(partial(self._change, name, text))

    def _setting(self, name: str) -> str:
        own = self.viewer.settings(self.zone.value).get(name, "")
        return f"{own:g}" if isinstance(own, int | float) else own if isinstance(own, str) else ""

    def _attempt(self, action: Any) -> None:
        """Do what the user asked, and show its answer or its error."""
        # All the changes reach the browser together, so it draws once.
        self.document.hold("combine")
        try:
            self.message.text = escape(action())
        except InputError as error:
            self.message.text = f'<b style="color:#c8372d">{escape(str(error))}</b>'
            self._fill_inputs()
        finally:
            self.document.unhold()

    def _change(self, name: str, text: str) -> str:
        try:
            value: Any = float(text.replace(",", "."))
        except ValueError:
            # A number with its unit, or a curve's name.
            value = text.strip() or None
        self.viewer.change(name, value, self.zone.value)
        self._show()
        self._show_zone()
        return ""

    def _save(self) -> str:
        return self.words("Saved {path}", path=self.viewer.save())

    def _selection(self) -> Selection:
        result = self.viewer.result
        top, base = window(result, None, None)
        rows = (result.logs.depth >= top) & (result.logs.depth <= base)
        if self.zone.value:
            rows = in_zone(result.logs.depth, result.zones, self.zone.value)
        return Selection(result, rows)

    def _panels(self) -> dict[str, Panel]:
        view, panels = self._selection(), {}
        for kind in _KINDS:
            with suppress(InputError):
                panels[kind] = PANELS[kind](view)
        return panels

    def _points(self, panels: dict[str, Panel]) -> dict[str, Any]:
        view = self._selection()
        data = {"depth": view.result.logs.depth[view.rows], "clay": view.values("vcl")}
        for kind in _KINDS:
            dots, blank = panels[kind].series[0] if kind in panels else None, data["depth"] * np.nan
            data |= {f"{kind}_x": dots.x if dots else blank, f"{kind}_y": dots.y if dots else blank}
        # The choice rests on the logs alone, so a selection outlasts a change.
        rows = np.flatnonzero(np.isfinite(view.values("rt")) | np.isfinite(view.values("rhob")))
        return {name: each[rows[:: 1 + rows.size // _MOST_POINTS]] for name, each in data.items()}

    def _show(self) -> None:
        result = self.viewer.result
        sheet = describe(result, core=self.viewer.core)
        if self.log and live_log.shape(sheet) == live_log.shape(self.log.sheet):
            self.log.update(sheet)
        else:
            self.log = live_log.LiveLog(sheet, self.log and self.log.depths, 620, thin=True)
            for figure in self.log.figures:
                figure.on_event(events.RangesUpdate, self._zoomed)
            # Beside the depths, since a figure with these marks is drawn again at each change.
            unseen, marked = (
                models.Segment(x0=0, x1=1, y0="depth", y1="depth", line_color=colour)
                for colour in (None, _MARK)
            )
            self.log.axis.add_glyph(
                self.points, unseen, selection_glyph=marked, nonselection_glyph=unseen
            )
            self.tracks.children = [self.log.layout]
        words = result.words()
        warnings = "".join(
            f"<li>{escape(note.text)}</li>" for note in tables.cautions(result, words)
        )
        self.pay.text = f"{html_table(tables.pay_table(result, words))}<ul>{warnings}</ul>"

    def _zoomed(self) -> None:
        # Every linked track reports the same zoom.
        if self.log and (seen := (self.log.depths.start, self.log.depths.end)) != self._seen:
            self._seen = seen
            self.log.update(self.log.sheet)

    def _fill_inputs(self) -> None:
        """Show what is set, and in grey what is guessed or assumed."""
        view = self._selection()
        for name, box in self.inputs.items():
            used = view.setting(name)
            box.update(
                value=self._setting(name), placeholder=f"{used:.3g}" if np.isfinite(used) else ""
            )

    def _show_zone(self) -> None:
        self._fill_inputs()
        panels = self._panels()
        points = self._points(panels)
        if not np.array_equal(points["depth"], self.points.data["depth"]):
            self.points.selected.indices = []
        for kind, figure in self.crossplots.items():
            lines = [s for s in panels[kind].series[1:] if len(s.x) > 1] if kind in panels else []
            data = {
                **{axis: [list(getattr(each, axis)) for each in lines] for axis in "xy"},
                "colour": [each.colour for each in lines],
                "dash": [_DASHES.get(each.style, []) for each in lines],
                "label": [self.words(each.label) for each in lines],
            }
            if data != dict(self.lines[kind].data):
                self.lines[kind].data = data
            figure.title.text = panels[kind].title.partition("\n")[0] if kind in panels else ""
        live_log.refill(self.points, points)

    def _crossplot(self, kind: str, panel: Panel) -> Any:
        scale = "log" if panel.logarithmic else "linear"
        figure = plotting.figure(
            name=kind,
            title=" ",
            width=390,
            height=390,
            x_axis_type=scale,
            y_axis_type=scale,
            x_range=panel.x_limits,
            y_range=panel.y_limits,
            x_axis_label=self.words(panel.x_label),
            y_axis_label=self.words(panel.y_label),
            tools="box_select,lasso_select,pan,wheel_zoom,reset",
            active_drag="box_select",
        )
        figure.toolbar.logo, figure.title.text_font_size = None, "10px"
        if panel.logarithmic:
            figure.yaxis.ticker = [0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1]
        colours = linear_cmap("clay", Viridis256, 0, 1)
        look = {"size": 4, "fill_color": colours, "line_color": None}
        look |= {"selection_fill_color": _MARK, "nonselection_alpha": 0.3}
        dots = figure.scatter(f"{kind}_x", f"{kind}_y", source=self.points, **look)
        self.lines[kind].data = {name: [] for name in ("x", "y", "colour", "dash", "label")}
        look = {"line_color": "colour", "line_dash": "dash", "legend_field": "label"}
        figure.multi_line("x", "y", source=self.lines[kind], **look)
        figure.legend.update(
            label_text_font_size="9px",
            spacing=-6,
            padding=2,
            location="bottom_left" if panel.logarithmic else "bottom_right",
        )
        for tool in figure.tools[:2]:
            tool.renderers = [dots]
        return figure
