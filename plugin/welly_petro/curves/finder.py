"""Choosing among the curves that can give a log, and putting the choice in standard units."""

from dataclasses import dataclass, field

import numpy as np

from welly_petro.arrays import Mask, median
from welly_petro.curves.grid import between_own_samples
from welly_petro.curves.labels import is_blank, unit_in_text
from welly_petro.curves.logs import Logs
from welly_petro.curves.mnemonics import Match
from welly_petro.curves.spelling import listed
from welly_petro.curves.splice import LogRun, pick_runs, splice
from welly_petro.curves.units import convert, drop_impossible
from welly_petro.errors import InputError, Note, NoteKind
from welly_petro.language import later
from welly_petro.quantities import LOGS, QUANTITIES

# Logs that give another through its reciprocal, when that one was not recorded.
_STAND_INS = {"rt": "conductivity", "dt": "vp"}
# A better tool gives way only when it covers less than this share of another's depths.
_LEAST_COVER = 0.1
_NARROWEST_HOLE_M = 0.09
# The tiers of curves for a role, best first.
_TRUE, _STAND_IN, _MEDIUM, _APPARENT = range(4)
# Another tool is worth a word if it would add this share of the depths.
_WORTH_MIXING = 0.25

# The remarks that share a line, by their notes' code.
_HEADINGS: dict[str, tuple[NoteKind, str]] = {
    "unit_guessed": ("guessed", "Units from the values"),
    "unit_described": ("guessed", "Units from the descriptions"),
    "curve_chosen": ("guessed", "Chosen among several (--curve ROLE=NAME to change)"),
    "role_described": ("guessed", "Known by their descriptions"),
    "spliced": ("guessed", "Runs spliced"),
    "levelled": ("guessed", "Runs levelled and spliced"),
    "impossible_values": ("warning", later("Impossible values left out")),
    "interpolated": ("warning", later("Interpolated between its own, coarser samples")),
    "undeclared_nulls": ("warning", later("Undeclared nulls taken as missing")),
    "aliases_ignored": ("warning", "Aliases that name no log were ignored"),
}


@dataclass
class Finder:
    """Fills in the roles of `logs`, and gathers like remarks into one line each."""

    logs: Logs
    given_units: dict[str, str]
    descriptions: dict[str, str]
    matches: dict[str, Match] = field(default_factory=dict)
    remarks: dict[str, dict[str, tuple[str, ...]]] = field(default_factory=dict)
    units_taken: dict[str, str] = field(default_factory=dict)
    impossible: dict[str, int] = field(default_factory=dict)

    def remark(self, code: str, text: str, *curves: str) -> None:
        """Add to the note of this code, or make a warning if the code shares no line."""
        if code in _HEADINGS:
            self.remarks.setdefault(code, {})[text] = curves
        else:
            self.note("warning", text, code, *curves)

    def note(self, kind: NoteKind, text: str, code: str, *curves: str) -> None:
        """Add a note about some curves."""
        self.logs.notes.append(Note(kind, text, code, {"curves": list(curves)}))

    def load(self, name: str, role: str) -> tuple[LogRun, list[tuple[str, str]]]:
        """A curve in the role's unit, and the remarks to make if it is used."""
        label = self.given_units.get(name, self.logs.units[name])
        remarks = []
        if is_blank(label):
            label = unit_in_text((name, self.descriptions[name]), QUANTITIES[role].unit)
            remarks += [("unit_described", f"{name} {label}")] if label else []
        if role in ("tvd", "tvdss") and not label:
            label = self.logs.depth_unit
        certain, near = name in self.given_units, self.expected(name, role)
        converted = convert(self.logs.curves[name], label, role, name, certain=certain, near=near)
        tool = self.matches[name].tool.name if name in self.matches else ""
        if tool == "density caliper" and (converted.values < _NARROWEST_HOLE_M).mean() > 0.2:
            raise InputError(f"{name} is the hole's excess over the bit. Add the bit size to it.")
        if name in self.matches and self.matches[name].by_description:
            remarks.append(("role_described", f"{name} as {role}"))
        values, outside = drop_impossible(converted.values, role)
        # A lifetime or a velocity of zero has no reciprocal, and is lost in the conversion itself.
        outside = outside | (np.isnan(values) & np.isfinite(self.logs.curves[name]))
        if outside.sum() > (~np.isnan(values)).sum():
            raise InputError(
                f"Most of {name} is impossible for {QUANTITIES[role].description}"
                f"{' in ' + converted.unit if converted.unit else ''}. Check the curve, or give "
                f'its unit: units={{"{name}": "UNIT"}} or --unit {name}=UNIT.'
            )
        self.units_taken[name], self.impossible[name] = converted.unit, int(outside.sum())
        if converted.warning:
            remarks.append(("unit_doubtful", converted.warning))
        elif converted.guessed:
            remarks.append(("unit_guessed", f"{name} {converted.unit}"))
        if outside.any():
            remarks.append(("impossible_values", f"{name} ×{outside.sum()}"))
        if role in LOGS and (filled := between_own_samples(self.logs.depth, values)) is not None:
            remarks.append(("interpolated", name))
            values = filled
        return LogRun(name, values, converted.unit), remarks

    def expected(self, name: str, role: str) -> float:
        """Return the median that the other logs suggest for a sonic log; NaN if they do not."""
        other = self.logs.values.get({"dt": "rhob", "dts": "dt"}.get(role, ""))
        if other is None or not (both := other[np.isfinite(other + self.logs.curves[name])]).size:
            return np.nan
        # Gardner, Gardner and Gregory's (1974) relation; and a usual Vp/Vs.
        return float(1e6 * (0.31 / median(both)) ** 4 if role == "dt" else 2 * median(both))

    def use(
        self, role: str, chosen: list[LogRun], remarks: dict[str, list[tuple[str, str]]]
    ) -> None:
        logs = self.logs
        values, names, levelled = splice(chosen, role, logs.depth_m, logs.values.get("gr"))
        # A copy, so that no model can write into the user's curve.
        logs.values[role], logs.sources[role] = values.copy(), names
        for name in names:
            for code, text in remarks[name]:
                self.remark(code, text, name)
        if len(names) > 1:
            self.remark("levelled" if levelled else "spliced", "+".join(names), *names)

    def take_named(self, role: str, names: list[str]) -> None:
        loaded = [self.load(name, role) for name in names]
        for run, _ in loaded:
            if not run.present.any():
                raise InputError(f"{run.name} holds no readings. Name another curve for {role}.")
        self.use(role, [run for run, _ in loaded], {run.name: said for run, said in loaded})

    def candidates(self, role: str) -> list[tuple[int, str]]:
        """The curves that can give the role, each with its tier."""
        found = []
        for name, match in self.matches.items():
            if match.tool.role == role:
                lesser = (
                    _APPARENT if match.tool.apparent else _MEDIUM if match.tool.reach else _TRUE
                )
                found.append((lesser if match.rank[0] >= 0 else _TRUE, name))
            elif match.tool.role == _STAND_INS.get(role):
                found.append((_MEDIUM if match.tool.reach else _STAND_IN, name))
        return sorted(found, key=lambda item: (item[0], self.matches[item[1]].rank))

    def take_best(self, role: str) -> None:
        tools: dict[tuple[int, str], list[LogRun]] = {}
        remarks = {}
        for tier, name in self.candidates(role):
            try:
                run, remarks[name] = self.load(name, role)
            except InputError as doubt:
                if self.matches[name].tool.role == role:
                    self.note("warning", f"Left out: {doubt}", "curve_left_out", name)
                continue
            if run.present.any():
                tools.setdefault((tier, self.matches[name].tool.name), []).append(run)
        if not tools:
            return
        options = {key: pick_runs(_fullest_first(curves)) for key, curves in tools.items()}
        cover = {key: np.any([run.present for run in own], axis=0) for key, own in options.items()}
        widest = max(cover, key=lambda key: int(cover[key].sum()))
        best = next(
            key for key in options if cover[key].sum() >= _LEAST_COVER * cover[widest].sum()
        )
        self.use(role, options[best], remarks)

        names = self.logs.sources[role]
        taken = "+".join(names)
        if best[0] == _APPARENT:
            self.note(
                "guessed",
                f"rt is {taken}, the {best[1]}'s apparent resistivity, not true Rt",
                "apparent_resistivity",
                *names,
            )
        elif self.matches[names[0]].tool.role != role:
            self.note(
                "guessed",
                f"{role} is computed from the {_STAND_INS[role]} {taken}",
                "reciprocal_log",
                *names,
            )
        elif len(remarks) > len(names):
            self.remark("curve_chosen", f"{role}={taken}", *names)
        if best[1].startswith("medium"):
            self.note(
                "warning",
                f"{role} is {taken}, a {best[1]}: there is no better curve",
                "poor_tool",
                *names,
            )
        wide = int(cover[widest].sum())
        for key, curves in tools.items():
            share = _LEAST_COVER if key == best else _WORTH_MIXING
            if self.point_out(role, curves, cover[best], share * wide):
                break

    def point_out(self, role: str, curves: list[LogRun], covered: Mask, least: float) -> bool:
        """Warn if one of the curves has more than `least` readings where the log has none."""
        extra = {curve.name: int((curve.present & ~covered).sum()) for curve in curves}
        other, taken = max(extra, key=lambda name: extra[name]), self.logs.sources[role]
        if extra[other] <= least:
            return False
        fix = f"--curve {role}={','.join((*taken, other))}"
        text = later("{other} covers depths that {taken} lacks ({fix})")
        self.note(
            "warning",
            text.format(other=other, taken="+".join(taken), fix=fix),
            "curve_unused",
            *taken,
        )
        return True

    def finish(self) -> None:
        """Turn the gathered remarks into notes."""
        for code, texts in self.remarks.items():
            kind, heading = _HEADINGS[code]
            curves = (name for names in texts.values() for name in names)
            self.note(kind, f"{heading}: {listed(list(texts), 10)}", code, *curves)
        self.logs.notes[:] = dict.fromkeys(self.logs.notes)


def _fullest_first(curves: list[LogRun]) -> list[LogRun]:
    """Curves of one tool by rank, but those with far fewer readings than the fullest last."""
    most = max(int(curve.present.sum()) for curve in curves)
    return sorted(curves, key=lambda curve: min(int(curve.present.sum()) / most, 0.8), reverse=True)
