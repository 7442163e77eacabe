"""A monitored well as text for a terminal."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from welly_petro.errors import Note
from welly_petro.flags import Flag
from welly_petro.monitoring.series import SurveySeries
from welly_petro.results.pay import WHOLE
from welly_petro.results.terminal import note_lines

_SURVEYS = {"depth_shift": "+.2f", "correlation": ".2f", "pressure": ".1f", "noise": ".2f"}
_HISTORY = {"net": ".1f", "flagged": ".1f", "kg": ".3f", "gas_column": ".2f", "error": ".2f"}
_HISTORY |= {"change": "+.2f", "gas_down_to": ".1f", "contact": ".1f"}
_DOUBTS = {
    Flag.OUT_OF_RANGE: "has too little contrast between water and {0} to rely on (fresh water "
    "with oil, low porosity, or a noisy log)",
    Flag.AMBIGUOUS: "may hold fresher water, and not more {0}",
    Flag.NO_SOLUTION: "has no saturation: an input is missing, or water and {0} read alike",
}
# Under this share of the reservoir, a loss of coverage is no news.
_SLIGHT = 0.02


def _left_out(monitoring: SurveySeries, thickness: Any) -> list[Note]:
    read = np.isfinite([each.beds.kg for each in monitoring.solved]).all(axis=0)
    if thickness[~read].sum() <= _SLIGHT * thickness.sum():
        return []
    text = (
        f"only {thickness[read].sum():.1f} of {thickness.sum():.1f} "
        f"{monitoring.result.logs.depth_unit} of reservoir has a saturation in every survey, "
        f"and the {monitoring.hydrocarbon} column of `{WHOLE}` is that part's"
    )
    return [Note("warning", text, "partly_surveyed")]


def doubts(monitoring: SurveySeries) -> list[Note]:
    """How much of the reservoir is flagged, or was not surveyed every time."""
    beds, unit = monitoring.solver.beds, monitoring.result.logs.depth_unit
    thickness = (beds.base - beds.top) * (monitoring.solver.rock.net == 1)
    notes = _left_out(monitoring, thickness)
    for flag, meaning in _DOUBTS.items():
        flagged = {
            each.survey.label: thickness @ (np.nan_to_num(each.beds.flags).astype(int) & flag > 0)
            for each in monitoring.solved
        }
        if where := ", ".join(f"{h:.1f} {unit} in {label}" for label, h in flagged.items() if h):
            text = f"QC {flag.value}: reservoir that {meaning.format(monitoring.hydrocarbon)}"
            notes.append(Note("warning", f"{text}: {where}", "flagged"))
    return notes


def _lines(table: Any, names: list[str], formats: Mapping[str, str], fluid: str) -> list[str]:
    shown = table[names].copy()
    for column, form in formats.items():
        title = "Kg" if column == "kg" else column.replace("gas", fluid).replace("_", " ")
        shown[title] = ["-" if np.isnan(value) else f"{value:{form}}" for value in table[column]]
    return list(shown.to_string(index=False).splitlines())


def report(monitoring: SurveySeries, surveys: Any, history: Any) -> str:
    """What the open hole and the surveys used and guessed, then the surveys and their sums."""
    result, fluid, count = monitoring.result, monitoring.hydrocarbon, len(monitoring.solved)
    unit = result.logs.depth_unit
    return "\n".join(
        [
            f"{result.logs.name or 'Unnamed well'}: open hole, recipe {result.view.recipe.name}",
            *note_lines(note for note in result.notes if note.kind != "skipped"),
            f"{count} survey{'s' * (count > 1)}: shift in {unit}, pressure in MPa, Σ in c.u.",
            *_lines(surveys, ["date", "file", "log"], _SURVEYS, fluid),
            *note_lines(_gathered(monitoring.notes)),
            f"{fluid.capitalize()} in the reservoir, in {unit} along the hole; the change is from "
            f"{monitoring.base_label}",
            *_lines(history, ["zone", "date"], _HISTORY, fluid),
        ]
    )


def _gathered(notes: list[Note]) -> list[Note]:
    """The notes, with those that only give a setting's value on one line of their kind."""
    values = [note for note in notes if note.code == "setting"]
    lines = [
        Note(kind, ", ".join(note.text for note in values if note.kind == kind), "settings")
        for kind in dict.fromkeys(note.kind for note in values)
    ]
    return lines + [note for note in notes if note not in values]
