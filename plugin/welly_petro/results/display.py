"""Values and tables as a person reads them: in the file's units, rounded, and as HTML."""

from collections.abc import Iterable, Mapping
from html import escape
from typing import Any

import numpy as np
import pandas as pd

from welly_petro.arrays import Array
from welly_petro.curves.labels import unit_of
from welly_petro.curves.logs import Logs
from welly_petro.errors import Note
from welly_petro.quantities import QUANTITIES

# The units that a log is shown in if its file has them, with their size in the standard unit.
_FILE_UNITS = {"us/ft": 1 / 0.3048, "in": 0.0254, "mm": 1e-3, "cm": 1e-2, "kg/m3": 1e-3, "%": 1e-2}


def shown_unit(logs: Logs, role: str) -> tuple[str, float]:
    """Return the unit that a log is shown in, and what a standard value is multiplied by."""
    source, standard = logs.sources.get(role, (role,))[0], QUANTITIES[role].unit
    if not standard:
        return logs.units.get(source, ""), 1.0
    unit = logs.read_as.get(source) or unit_of(logs.units.get(source, ""), standard) or ""
    if unit in _FILE_UNITS and unit != standard and unit_of(unit, standard):
        return unit, 1 / _FILE_UNITS[unit]
    if role in ("caliper", "bit_size"):
        return ("in", 1 / 0.0254) if logs.depth_unit == "ft" else ("mm", 1e3)
    return standard, 1.0


def as_logged(logs: Logs, role: str, values: Array) -> tuple[str, Array, str]:
    """Return a log's name, its values in its file's unit, and that unit."""
    unit, factor = shown_unit(logs, role)
    return "+".join(logs.sources.get(role, (role,))), values * factor, unit


def three_digits(value: float) -> str:
    """Return a reading to three significant digits.

    >>> three_digits(1183.0), three_digits(2.1), three_digits(0.03456)
    ('1180', '2.10', '0.0346')
    """
    text = f"{value:#.3g}"
    return f"{float(text):g}" if "e" in text else text.rstrip(".")


def as_text(table: Any, decimals: Mapping[str, int] | None = None) -> Any:
    """Return a DataFrame of text, with numbers rounded and a dash for what is missing."""

    def texts(name: Any, values: Any) -> list[str]:
        if not pd.api.types.is_float_dtype(values):
            return ["-" if pd.isna(value) is True else str(value) for value in values]
        if name in table.attrs.get("significant", ()):
            return ["-" if np.isnan(value) else three_digits(value) for value in values]
        places = (decimals or {}).get(name)
        if places is None:
            known = values[np.isfinite(values)].to_numpy()
            places = next((n for n in range(3) if np.allclose(known, known.round(n), rtol=0)), 3)
        return ["-" if np.isnan(value) else f"{value:.{places}f}" for value in values]

    return pd.DataFrame({name: texts(name, values) for name, values in table.items()}, dtype=object)


def headings(table: Any) -> list[str]:
    """Return each column's name with its unit from `table.attrs`."""
    units = table.attrs.get("units", {})
    return [f"{name}, {units[name]}" if units.get(name) else str(name) for name in table.columns]


def html_table(table: Any) -> str:
    """Return a DataFrame as an HTML table. Every cell is escaped, and TeX is left alone."""
    head = "".join(f"<th>{escape(title)}</th>" for title in headings(table))
    texts = as_text(table, table.attrs.get("decimals"))
    sides = ["right" if pd.api.types.is_numeric_dtype(kind) else "left" for kind in table.dtypes]
    rows = (
        "".join(
            f'<td style="text-align:{side}">{_cell(text)}</td>'
            for side, text in zip(sides, row, strict=True)
        )
        for row in texts.itertuples(index=False)
    )
    body = "".join(f"<tr>{row}</tr>" for row in rows)
    return f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"


def _cell(text: str) -> str:
    # A notebook reads text between dollar signs as mathematics, unless each stands alone.
    return escape(text).replace("$", "<span>$</span>")


def notebook_html(title: str, tables: Iterable[Any], notes: Iterable[Note] = ()) -> str:
    """Return a title, tables and warnings for a notebook. The other notes are folded away."""
    listed: dict[bool, str] = {True: "", False: ""}
    for note in dict.fromkeys(notes):
        listed[note.kind == "warning"] += f"<li><b>{note.kind}:</b> {_cell(note.text)}</li>"
    folded = (
        f"<details><summary>What was used and guessed</summary><ul>{listed[False]}</ul></details>"
    )
    parts = [f"<p><b>{_cell(title)}</b></p>", *map(html_table, tables), f"<ul>{listed[True]}</ul>"]
    return f"<div>{''.join(parts)}{folded if listed[False] else ''}</div>"
