"""The tables that the terminal, a notebook and the report share."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from welly_petro.errors import Note
from welly_petro.flags import FLAG_MEANINGS
from welly_petro.language import Words, later, western
from welly_petro.results import notes, pay
from welly_petro.results.findings import Findings

_DECIMALS = {"phi": 3, "kg": 3, "vcl": 2, "gas_column": 2, "kh": 0}
_TITLES = {
    "well": later("well"),
    "zone": later("zone"),
    "top": later("top"),
    "base": later("base"),
    "gross": later("gross"),
    "net": later("net"),
    "pay": later("pay"),
    "doubtful": later("doubtful"),
    "phi": "Kp",
    "kg": "",
    "vcl": "Kcl",
    "gas_column": "",
    "kh": "kh",
    "undetermined": later("undetermined"),
    "pay_tvd": later("vertical pay"),
}
ORIGINS = {"given": later("set"), "guessed": later("guessed"), "default": later("assumed")}
# The parameters that move the pay, in the order in which they usually do.
KEY_PARAMETERS = (
    *("rw", "m", "n", "gr_clean", "gr_shale", "rho_matrix", "dt_matrix", "ngr_shale", "ngr_tight"),
    *("phi_cutoff", "vcl_cutoff", "sw_cutoff"),
)
CUTOFFS = {"phi_cutoff": (0.02, "Kp"), "vcl_cutoff": (0.1, "Kcl"), "sw_cutoff": (0.1, "Kw")}


def titled(summary: Any, words: Words, unit: str) -> Any:
    """Return the main columns of a pay summary under their titles, with units in `attrs`."""
    titles = {name: words(title) for name, title in _TITLES.items() if name in summary}
    titles |= {"kg": words.saturation, "gas_column": words.column}
    optional = {"doubtful", "undetermined", "vcl"} & set(summary)
    idle = [name for name in optional if not summary[name].notna().any()]
    idle += [name for name in optional - {"vcl"} if not summary[name].any()]
    idle += ["well"] if summary["well"].nunique() < 2 else []
    titles = {name: title for name, title in titles.items() if name not in idle}
    zones = summary["zone"].replace(pay.WHOLE, words(pay.WHOLE))
    table = summary.assign(zone=zones)[list(titles)].rename(columns=titles)
    units = dict.fromkeys(pay.LENGTHS, words.unit(unit)) | dict.fromkeys(
        pay.FRACTIONS, words("v/v")
    )
    units["kh"] = f"{words('mD')}·{words.unit(unit)}"
    table.attrs["units"] = {title: units[name] for name, title in titles.items() if name in units}
    table.attrs["decimals"] = {title: _DECIMALS.get(name, 1) for name, title in titles.items()}
    return table


def pay_rows(result: Findings, words: Words) -> Any:
    """Return the summary, with rows for the net rock outside the zones, so that it adds up."""
    if not result.zones:
        return result.summary
    top, base = result.logs.cells
    is_net = result.view.curve("NET") == 1
    outside = [
        gap
        for gap in pay.between(result.zones, words("no zone"))
        # A sample that only straddles a top is not worth a row.
        if (is_net & (top >= gap.top) & (base <= gap.base)).any()
    ]
    if not outside:
        return result.summary
    zones = sorted([*result.zones, *outside], key=lambda zone: zone.top)
    return pay.pay_summary(result.logs, result.values, zones, result.row_wells, result.path)


def pay_table(result: Findings, words: Words) -> Any:
    """Return the pay of each zone that has results, and of the whole well."""
    summary = pay_rows(result, words)
    has_results = summary["net"].notna() | (summary["zone"] == pay.WHOLE)
    return titled(summary[has_results], words, result.logs.depth_unit)


def parameter_rows(result: Findings) -> list[tuple[str, str, str, str, str]]:
    """Return each parameter's name, value, unit and origin, and how it was guessed."""
    rows = {}
    for method, name, binding in notes.uses(result.run, result.classes.values()):
        is_set = binding.origin == "given" and notes.is_setting((method, name, binding))
        if is_set or binding.origin == "guessed" or notes.is_assumed_default(method, name, binding):
            # A step's own parameter has no key among the settings.
            own = binding.setting or f"{method.name}.{name}" if is_set else name
            unit = "" if binding.keys and binding.value is None else method.quantity(name).unit
            how = binding.label if binding.origin == "guessed" else ""
            how = western(how) if result.run.recipe.names == "western" else how
            shown = f"{binding.value:.4g}" if isinstance(binding.value, float) else binding.shown
            rows[own, shown] = (own, shown, unit, binding.origin, how)
    order = {name: place for place, name in enumerate(KEY_PARAMETERS)}
    found = (row for row in rows.values() if row[1])
    return sorted(found, key=lambda row: (order.get(row[0], len(order)), row[3] == "default"))


def parameter_table(result: Findings, words: Words) -> Any:
    """Return every parameter that the run took, with each guess marked."""
    rows = [
        (
            name,
            re.sub(r"(?<=\d) to (?=-?\d)", " … ", shown),
            words.unit(unit),
            words(ORIGINS[origin]),
            "".join(map(words, re.split("([:;] )", how))),
        )
        for name, shown, unit, origin, how in parameter_rows(result)
    ]
    titles = words("parameter"), words("value"), words("unit"), words("origin"), words("method")
    return pd.DataFrame(rows, columns=titles)


def cutoff_table(result: Findings) -> Any:
    """Return the net, pay and column of the whole well, with each cut-off moved alone.

    Only the cut-offs are applied again: the curves, the lithology and Rw stay as they are.
    """
    top, base = result.logs.cells
    rows, thickness = [], base - top
    for name, (step, _) in CUTOFFS.items():
        used = result.view.argument(name)
        for steps in range(-3, 4) if np.isfinite(used).any() else ():
            moved = used + steps * step
            if np.nanmin(moved) >= 0 and np.nanmax(moved) <= 1:
                figures = pay.pay_figures(thickness, result.run.closed_with(name, moved))
                own = {key: float(figures[key]) for key in ("net", "pay", "gas_column")}
                value = round(float(np.nanmedian(moved)), 4)
                rows.append({"cutoff": name, "value": value, "is_used": not steps, **own})
    return pd.DataFrame(rows, columns=["cutoff", "value", "is_used", "net", "pay", "gas_column"])


def cautions(result: Findings, words: Words) -> Iterator[Note]:
    """Yield the warnings, those about the pay first. Those of the interpretation are translated."""
    warnings = [note for note in dict.fromkeys(result.notes) if note.kind == "warning"]
    for note in sorted(warnings, key=lambda note: "share" not in note.fields):
        yield replace(note, text=_translated(note, words))
    if result.is_hydrocarbon_assumed:
        text = words("gas is assumed, for the logs do not tell it from oil: set hydrocarbon")
        yield Note("warning", text, "hydrocarbon_assumed")


def _translated(note: Note, words: Words) -> str:
    if "template" in note.fields:
        fields = {
            "percent": f"{100 * note.fields['share']:.0f}",
            "rock": words(note.fields["rock"]),
        }
        return words(note.fields["template"], **fields)
    if note.code == "flagged":
        shares = (
            f"{share} {words(FLAG_MEANINGS[flag])}" for flag, share in note.fields["shares"].items()
        )
        return words("flagged in QC: {shares}", shares=", ".join(shares))
    return words.filled(note.text)
