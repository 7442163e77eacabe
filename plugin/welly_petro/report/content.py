"""What a report says, whether as PDF or as HTML."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from welly_petro.curves.reading import header_rows
from welly_petro.errors import InputError
from welly_petro.language import Words, later
from welly_petro.plots.crossplots import PANELS
from welly_petro.plots.panels import BLUE, ORANGE, Panel, Series
from welly_petro.plots.style import INK
from welly_petro.plots.view import Selection
from welly_petro.results import tables
from welly_petro.results.result import Result
from welly_petro.version import __version__

_HEADER = {
    "UWI": later("UWI"),
    "API": later("API number"),
    "FLD": later("Field"),
    "COMP": later("Company"),
    "SRVC": later("Logged by"),
    "DATE": later("Log date"),
    "LOC": later("Location"),
    "CTRY": later("Country"),
}
_KEY_CROSSPLOTS = ("pickett", "neutron_density", "cement", "sounding")
_MOST_ROWS = 60
_CONTACTS = {"gas-water": later("gas-water"), "oil-water": later("oil-water")}


@dataclass(frozen=True)
class Section:
    """A heading, with lines of text, a table or crossplots under it."""

    title: str
    lines: tuple[str, ...] = ()
    table: Any = None
    panels: tuple[Panel, ...] = ()


def _about(result: Result, words: Words) -> tuple[str, ...]:
    logs, unit = result.logs, words.unit(result.logs.depth_unit)
    rows = header_rows(result.well) if result.well is not None else []
    given = {row.mnemonic.upper(): str(row.value).strip() for row in rows if row.section == "Well"}
    facts = {words(title): given.get(key, "") for key, title in _HEADER.items()}
    facts = {key: text for key, text in facts.items() if text.lower() not in ("", "nan", "unknown")}
    facts[words("Interval")] = f"{logs.cells[0].min():.1f}–{logs.cells[1].max():.1f} {unit}"
    facts[words("Logs")] = ", ".join("+".join(names) for names in logs.sources.values())
    made = words("recipe {name}", name=result.view.recipe.name)
    facts[words("Interpretation")] = f"welly-petro {__version__}, {made}"
    return tuple(f"{key}: {text}" for key, text in facts.items())


def _cutoffs(result: Result, words: Words) -> tuple[Panel, ...]:
    panels, unit = [], words.unit(result.logs.depth_unit)
    figure, name = ("pay", words("pay")) if result.has("PAY") else ("net", words("net"))
    for cutoff, rows in result.cutoffs.dropna(subset=figure).groupby("cutoff", sort=False):
        used, symbol = rows[rows["is_used"]], words(tables.CUTOFFS[cutoff][1])
        series = [Series(name, rows["value"], rows[figure], BLUE, "o-")]
        if rows["gas_column"].notna().any():
            series.append(Series(words.column, rows["value"], rows["gas_column"], ORANGE, "o-"))
        series.append(Series(later("in use"), used["value"], used[figure], INK, "s"))
        label = words("cut-off on {quantity}", quantity=symbol)
        limits = 0, 1.1 * (rows[figure].max() or 1)
        panels.append(Panel("", label, f"{words('thickness')}, {unit}", series, y_limits=limits))
    return tuple(panels)


def _crossplots(result: Result, words: Words) -> tuple[Panel, ...]:
    """Return the key crossplots that the logs allow, of the reservoirs and the rock near them."""
    depth, is_net = result.logs.depth_m, result.view.curve("NET") == 1
    is_pay = result.view.curve("PAY") == 1
    core = depth[is_pay if is_pay.any() else is_net if is_net.any() else slice(None)]
    rows = (depth >= core.min() - 100) & (depth <= core.max() + 100)
    panels = []
    for kind in _KEY_CROSSPLOTS:
        with suppress(InputError):
            panels.append(PANELS[kind](Selection(result, rows, words.lang)))
    return tuple(panels)


def _contacts(result: Result, words: Words) -> Any:
    found = result.contacts.dropna(subset="depth")
    titles = [words("Contact"), words("Depth"), words("Top"), words("Base")]
    columns = [[words(_CONTACTS[kind]) for kind in found["kind"]]]
    columns += [found[name].to_numpy().round(1) for name in ("depth", "top", "base")]
    table = pd.DataFrame(dict(zip(titles, columns, strict=True)))
    table.attrs["units"] = dict.fromkeys(titles[1:], words.unit(result.logs.depth_unit))
    return table


def _conclusion(result: Result, words: Words) -> Section:
    """Return the conclusion. A long one is cut to the productive reservoirs, then the thickest."""
    table, title = result.conclusion(words.lang), words("Conclusion")
    if len(table) <= _MOST_ROWS:
        return Section(title, table=table) if len(table) else Section(title, (words("None."),))
    fluids = table.get(words("Fluid"), pd.Series("", table.index))
    order = np.lexsort((-table[words("Net")], ~fluids.isin([words("gas"), words("oil")])))
    remark = words(
        "The main {shown} of {total} reservoirs. The workbook has them all.",
        shown=_MOST_ROWS,
        total=len(table),
    )
    return Section(title, (remark,), table.iloc[np.sort(order[:_MOST_ROWS])])


def sections(result: Result, words: Words) -> list[Section]:
    """Return the report without its logs: the answer first, then what it rests on."""
    warnings = tuple(f"• {note.text}" for note in tables.cautions(result, words))
    listed = ("guessed_values", "assumed_values", "settings_used")
    others = [
        n for n in dict.fromkeys(result.notes) if n.kind != "warning" and n.code not in listed
    ]
    contacts = _contacts(result, words)
    nothing = (words("None."),)
    found = [
        Section("", _about(result, words)),
        Section(words("Pay by zone"), table=tables.pay_table(result, words)),
        Section(words("Warnings"), warnings or nothing),
        Section(words("Fluid contacts"), table=contacts if len(contacts) else None),
        _conclusion(result, words),
        Section(words("How the pay changes with each cut-off"), panels=_cutoffs(result, words)),
        Section(words("Crossplots"), panels=_crossplots(result, words)),
        Section(words("Parameters"), table=tables.parameter_table(result, words)),
        Section(words("Notes of the run"), tuple(f"• {n.kind}: {n.text}" for n in others)),
    ]
    return [each for each in found if each.lines or each.panels or each.table is not None]


def reservoir_pages(result: Result, length: float, most: int) -> list[float]:
    """Return the tops of the pages of this length that hold the pay, or else the net rock.

    If more than `most` are needed, the richest are kept.
    """
    (top, base), curve = result.logs.cells, result.view.curve
    chosen = next((rows for name in ("PAY", "NET") if (rows := curve(name) == 1).any()), None)
    if chosen is None:
        return []
    depths, richness = top[chosen], np.cumsum(np.r_[0, (base - top)[chosen]])
    pages, first = list[tuple[float, float]](), 0
    while first < depths.size:
        start = max(np.floor(depths[first] - length / 20), np.floor(top[0]))
        start = min(start, max(np.ceil(base[-1] - length), np.floor(top[0])))
        start = max(start, pages[-1][1] + length) if pages else start
        last = max(int(np.searchsorted(depths, start + length)), first + 1)
        pages.append((richness[last] - richness[first], float(start)))
        first = last
    return sorted(start for _, start in sorted(pages, reverse=True)[:most])
