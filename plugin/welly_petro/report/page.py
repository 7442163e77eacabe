"""The report as one HTML file, and the index of a batch."""

import base64
import io
from collections.abc import Mapping, Sequence
from html import escape
from typing import Any
from urllib.parse import quote

from welly_petro.language import Words
from welly_petro.plots.panels import plot_panels
from welly_petro.plots.sheet import LogSheet
from welly_petro.report.content import Section
from welly_petro.results.display import html_table

TABLE_STYLE = """
table { border-collapse: collapse; font-size: 12.5px; }
th, td { padding: 2px 8px; }
th { border-bottom: 1px solid #222; vertical-align: bottom; }
tbody tr:nth-child(even) { background: #f1f1f1; }
"""
_STYLE = """
body { font: 14px/1.4 system-ui, sans-serif; color: #222; margin: 24px; }
h2 { margin: 28px 0 8px; font-size: 18px; }
p { margin: 2px 0; max-width: 1100px; }
img { max-width: 100%; }
.scroll { overflow: auto; max-height: 560px; }
@media print { .scroll { max-height: none; } }
thead { position: sticky; top: 0; background: white; }
"""
# The browser then refuses every request, so the file can neither need the network nor leak to it.
_POLICY = (
    "default-src 'none'; img-src data:; style-src 'unsafe-inline'; "
    "script-src 'unsafe-inline' 'unsafe-eval'"
)
INDEX_MARK = '<meta name="generator" content="welly-petro">'


def _document(title: str, body: str, lang: str, head: str = "") -> str:
    return (
        f'<!DOCTYPE html>\n<html lang="{lang}"><head><meta charset="utf-8">{INDEX_MARK}\n'
        f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">\n'
        f'<title>{escape(title)}</title><link rel="icon" href="data:,">\n'
        f"<style>{_STYLE}{TABLE_STYLE}</style>\n{head}</head>\n"
        f"<body><h1>{escape(title)}</h1>\n{body}\n</body></html>\n"
    )


def _section(section: Section, words: Words) -> str:
    parts = [f"<h2>{escape(section.title)}</h2>"] * bool(section.title)
    parts += [f"<p>{escape(line)}</p>" for line in section.lines]
    if section.table is not None:
        parts.append(f'<div class="scroll">{html_table(section.table)}</div>')
    if section.panels:
        picture = io.BytesIO()
        plot_panels(section.panels, "", words).savefig(picture, format="png", dpi=96)
        data = base64.b64encode(picture.getvalue()).decode()
        parts.append(f'<img alt="{escape(section.title)}" src="data:image/png;base64,{data}">')
    return "\n".join(parts)


def _log(sheet: LogSheet) -> tuple[str, str]:
    """Return the scripts for the page's head, and the log for its body."""
    from bokeh.embed import components
    from bokeh.resources import Resources

    from welly_petro.report.live_log import LiveLog

    script, place = components(LiveLog(sheet).layout)
    library = Resources("inline", components=["bokeh", "bokeh-widgets"], log_level="warn")
    words = sheet.words
    hint = words("Turn the wheel to zoom, and drag to pan.")
    about = (
        f"<h2>{escape(words('Logs'))}</h2><p>{escape(sheet.caption(*sheet.window()))}. {hint}</p>"
    )
    return library.render_js(), about + place + script


def report_page(
    name: str, sections: Sequence[Section], sheet: LogSheet | None, words: Words
) -> str:
    """Return the report. The log follows the pay and the warnings."""
    head, log = _log(sheet) if sheet else ("", "")
    parts = [_section(section, words) for section in sections]
    parts.insert(3, log)
    return _document(
        words("{well}: log interpretation", well=name), "\n".join(parts), words.lang, head
    )


def index_page(
    links: Mapping[str, tuple[str, Sequence[str]]], tables: Sequence[Any], words: Words
) -> str:
    """Return a page that links each well's files, with the field's tables under them.

    Args:
        links: For each stem, the well's name and the names of its files.
    """
    rows = []
    for name, files in links.values():
        anchors = (
            f'<a href="./{quote(file, errors="surrogateescape")}">{escape(file)}</a>'
            for file in files
        )
        rows.append(f"<tr><td>{escape(name)}</td><td>{' · '.join(anchors)}</td></tr>")
    body = f"<table><tbody>{''.join(rows)}</tbody></table><h2>{escape(words('Pay by zone'))}</h2>"
    return _document(words("Wells"), body + "".join(map(html_table, tables)), words.lang)
