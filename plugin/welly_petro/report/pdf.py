"""The report as PDF, on A4 pages."""

import textwrap
from collections.abc import Iterator, Sequence
from itertools import chain, zip_longest
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle

from welly_petro.language import Words
from welly_petro.plots import log_plot
from welly_petro.plots.panels import Panel, draw_panel
from welly_petro.plots.sheet import LogSheet
from welly_petro.plots.style import INK, LITERAL, new_figure
from welly_petro.report.content import Section, reservoir_pages
from welly_petro.results.display import as_text

# In inches.
_LONG, _SHORT, _MARGIN = 297 / 25.4, 210 / 25.4, 0.5
_METRES_PER_INCH = 0.0254
# The width of a letter, as a share of its size. It is generous, for Cyrillic is wide.
_LETTER = 0.62 / 72
_WIDEST_CELL = 80
_LOG_LETTERS, _MOST_LOG_PAGES = 5.5, 12


class _Flow:
    """Sets headings, lines and tables down landscape pages."""

    def __init__(self) -> None:
        self.pages: list[Figure] = []
        self.y = 0.0

    def need(self, height: float) -> bool:
        """Begin a page unless this much fits; return whether one was begun."""
        if self.y - height >= _MARGIN + 0.1:
            return False
        self.pages.append(new_figure(_LONG, _SHORT))
        self.y = _SHORT - _MARGIN
        return True

    def put(self, x: float, text: str, size: float, **look: Any) -> None:
        self.pages[-1].text(
            x / _LONG, self.y / _SHORT, text, size=size, va="top", **look, **LITERAL
        )

    def text(self, text: str, size: float = 8.5, weight: str = "normal") -> None:
        letters = int((_LONG - 2 * _MARGIN) / (0.94 * _LETTER * size))
        for line in textwrap.wrap(text, letters, subsequent_indent="   "):
            self.need(size / 50)
            self.put(_MARGIN, line, size, weight=weight)
            self.y -= size / 50

    def table(self, table: Any) -> None:
        texts, units = as_text(table, table.attrs.get("decimals")), table.attrs.get("units", {})
        heads = [
            [*textwrap.wrap(str(name), 12, break_long_words=False), units.get(name, "")]
            for name in table
        ]
        cells = [[textwrap.wrap(text, _WIDEST_CELL) for text in texts[name]] for name in table]
        letters = np.array(
            [max(map(len, chain(h, *c))) + 2.8 for h, c in zip(heads, cells, strict=True)]
        )
        size = min(8.0, (_LONG - 2 * _MARGIN) / (letters.sum() * _LETTER))
        edges, line = _MARGIN + np.r_[0, np.cumsum(letters)] * _LETTER * size, size / 46
        is_number = [kind.kind in "fi" for kind in table.dtypes]

        def row(values: Sequence[str], **look: Any) -> None:
            for place, text in enumerate(values):
                x = edges[place + 1] - 0.08 if is_number[place] else edges[place] + 0.04
                self.put(x, text, size, ha="right" if is_number[place] else "left", **look)
            self.y -= line

        depth = max(map(len, heads)) - (not units)
        for number, values in enumerate(zip(*cells, strict=True)):
            lines = list(zip_longest(*values, fillvalue=""))
            if self.need(line * (len(lines) + (0 if number else depth + 1))) or not number:
                for level in range(depth):
                    row(
                        [
                            [*h[:-1], *[""] * depth][level]
                            if level < depth - bool(units)
                            else h[-1]
                            for h in heads
                        ],
                        weight="bold",
                    )
                rule = edges[[0, -1]] / _LONG, [(self.y + 0.2 * line) / _SHORT] * 2
                self.pages[-1].add_artist(Line2D(*rule, color=INK, linewidth=0.6))
            if number % 2:
                corner = _MARGIN / _LONG, (self.y - (len(lines) - 0.18) * line) / _SHORT
                band = Rectangle(
                    corner,
                    (edges[-1] - _MARGIN) / _LONG,
                    len(lines) * line / _SHORT,
                    color="#f1f1f1",
                    lw=0,
                    zorder=0,
                )
                self.pages[-1].add_artist(band)
            for each in lines:
                row(each)

    def panels(self, panels: Sequence[Panel], words: Words, height: float) -> None:
        across = 3 if len(panels) == 3 and not panels[0].title else 2
        wide = (_LONG - 2 * _MARGIN) / across
        for place, panel in enumerate(panels):
            if not place % across:
                self.need(height)
                self.y -= height
            above = 0.6 if panel.title else 0.1
            box = (
                _MARGIN + wide * (place % across) + 0.65,
                self.y + 0.95,
                wide - 0.85,
                height - 0.95 - above,
            )
            axes = self.pages[-1].add_axes(tuple(np.array(box) / np.tile([_LONG, _SHORT], 2)))
            draw_panel(axes, panel, words)
            # Their colour bars too.
            for each in self.pages[-1].axes:
                each.tick_params(labelsize=8)
                for axis in (each.xaxis, each.yaxis):
                    axis.label.set_fontsize(8.5)


def _text_pages(name: str, sections: Sequence[Section], words: Words) -> list[Figure]:
    flow = _Flow()
    flow.text(words("{well}: log interpretation", well=name), 16, "bold")
    for section in sections:
        height = 0.0 if not section.panels else 3.6 if section.panels[0].title else 2.65
        flow.y -= 0.15
        flow.need(0.4 + max(height, 0.6))
        flow.text(section.title, 11.5, "bold")
        for line in section.lines:
            flow.text(line)
        if section.table is not None:
            flow.table(section.table)
        flow.panels(section.panels, words, height)
    return flow.pages


def _log_pages(sheet: LogSheet, scale: int | None) -> Iterator[Figure]:
    """Yield the overview, and then the reservoirs at a true scale."""
    words, logs = sheet.words, sheet.result.logs
    header, footer = log_plot.margins(sheet, _LOG_LETTERS)
    height = _LONG - 2 * _MARGIN - 0.45 - header - footer

    def page(title: str, top: float, base: float) -> Figure:
        figure = new_figure(_SHORT, _LONG)
        box = 0.6 * _MARGIN, _MARGIN + footer, _SHORT - 1.4 * _MARGIN, height
        log_plot.draw_sheet(figure, sheet, top, base, box, _LOG_LETTERS)
        x, y = _MARGIN / _SHORT, 1 - _MARGIN / _LONG
        figure.text(x, y - 0.12 / _LONG, title, size=11.5, weight="bold", **LITERAL)
        figure.text(x, y - 0.32 / _LONG, sheet.caption(top, base), size=8, **LITERAL)
        return figure

    def length(ratio: int) -> float:
        return height * _METRES_PER_INCH * ratio / logs.metres_per_unit

    yield page(words("Overview"), *sheet.window())
    scale = scale or (200 if len(reservoir_pages(sheet.result, length(200), 5)) < 5 else 500)
    needed = reservoir_pages(sheet.result, length(scale), logs.depth.size)
    tops = reservoir_pages(sheet.result, length(scale), _MOST_LOG_PAGES)
    title = words("Reservoirs at 1:{scale}", scale=scale)
    if len(tops) < len(needed):
        title += " · " + words(
            "the richest {shown} of {total} pages", shown=len(tops), total=len(needed)
        )
    for top in tops:
        yield page(title, top, top + length(scale))


def pages(
    name: str, sections: Sequence[Section], sheet: LogSheet | None, words: Words, scale: int | None
) -> Iterator[Figure]:
    """Yield the report's pages, numbered. A table of beds has no `sheet`."""
    made = chain(_text_pages(name, sections, words), _log_pages(sheet, scale) if sheet else ())
    for number, figure in enumerate(made, 1):
        foot = f"{name} · {words('page {number}', number=number)}"
        wide, high = figure.get_size_inches()
        figure.text(
            1 - _MARGIN / wide, 0.3 / high, foot, size=7, ha="right", color="#666666", **LITERAL
        )
        yield figure


def write_pdf(figures: Iterator[Figure], title: str, path: Path) -> None:
    """Write the pages. With no date in it, the same report is the same file."""
    with PdfPages(path, metadata={"Title": title, "CreationDate": None}) as document:
        for figure in figures:
            document.savefig(figure, dpi=200)
