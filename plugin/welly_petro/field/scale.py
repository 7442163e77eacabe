"""Gamma and neutron counts of every well on one reference well's scale (Balabanov 3.1.5.3)."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from welly_petro.curves.spelling import listed
from welly_petro.curves.well_names import well_key
from welly_petro.errors import InputError, Note, PetroWarning, unknown
from welly_petro.field.marker import FEWEST_SAMPLES, LEVELS, Counts, Marked, measure, remoteness
from welly_petro.field.plan import Plan, Rescaling
from welly_petro.field.workers import Fault, Workers
from welly_petro.models.index import standardize
from welly_petro.plots.histograms import Histogram, plot_histograms
from welly_petro.quantities import LOGS
from welly_petro.recipes.recipe import Step
from welly_petro.results.interpretation import interpret

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_TABLE = ["well", "log", "unit", "samples", "mean", "std", "gain", "offset", "status"]


@dataclass(eq=False, repr=False)
class Scale:
    """How the wells of a field were put on one scale.

    Attributes:
        marker: The zone that is taken to be the same rock in every well.
        wells: Each well over the marker, by its place in the field.
        place: The reference well's place.
        levels: The reference well's clean, shale and tight levels, which serve every well.
    """

    marker: str
    wells: dict[int, Marked]
    place: int = -1
    levels: dict[str, Any] = field(default_factory=dict)

    @property
    def reference(self) -> str:
        """The reference well's name."""
        return self.wells[self.place].name

    def counts(self, role: str) -> dict[int, Counts]:
        """The wells that have this log over the marker."""
        return {place: c for place, well in self.wells.items() if (c := well.logs.get(role))}

    @cached_property
    def remoteness(self) -> dict[tuple[int, str], float]:
        """By place and log, the distance from the field's median; above 1 is far off."""
        found: dict[tuple[int, str], float] = {}
        for role in LEVELS:
            if counts := self.counts(role):
                distances = remoteness(list(counts.values()))
                found |= {(p, role): float(d) for p, d in zip(counts, distances, strict=True)}
        return found

    def _figures(self, place: int, role: str) -> dict[str, float]:
        """The arguments of `index.standardize`; none if either well lacks the log."""
        own, wanted = self.wells[place].logs.get(role), self.wells[self.place].logs.get(role)
        if own is None or wanted is None:
            return {}
        names = ("marker_mean", "marker_std", "reference_mean", "reference_std")
        return dict(zip(names, (own.mean, own.std, wanted.mean, wanted.std), strict=True))

    def _status(self, place: int, role: str) -> str:
        if not self._figures(place, role):
            return "not standardised"
        if self.remoteness[place, role] > 1:
            return "far off"
        return "reference" if place == self.place else "standardised"

    def rescaling(self, place: int) -> Rescaling:
        """What the well at this place needs."""
        if place not in self.wells:
            text = f"Not standardised: it could not be measured over the marker {self.marker}"
            return Rescaling(notes=(Note("warning", text, "not_standardised"),))
        steps, notes = [], []
        for role in self.wells[place].logs:
            if figures := self._figures(place, role):
                arguments = {"reading": role, **figures}
                steps.append(Step("index.standardize", "", f"{role.upper()}_STD", role, arguments))
            else:
                text = f"{role} keeps its own scale: too little of it in the marker {self.marker}"
                notes.append(
                    Note("warning", f"{text}, here or in {self.reference}", "not_standardised")
                )
        if roles := [step.role for step in steps]:
            text = (
                f"{', '.join(roles)} on the scale of {self.reference}, by the marker {self.marker}"
            )
            notes.append(
                Note("used", f"{text}; levels that are not set are that well's", "standardised")
            )
        levels = {n: self.levels[n] for role in roles for n in LEVELS[role] if n in self.levels}
        return Rescaling(tuple(steps), levels, tuple(notes))

    @cached_property
    def table(self) -> Any:
        """A DataFrame with a row per well and log: standardised = gain × reading + offset."""
        rows = []
        for place, well in self.wells.items():
            for role, own in well.logs.items():
                row = {"well": well.name, "log": role, "status": self._status(place, role)}
                row |= {name: getattr(own, name) for name in _TABLE[2:6]} if own else {}
                if figures := self._figures(place, role):
                    offset, one = standardize([0.0, 1.0], **figures)
                    row |= {"gain": one - offset, "offset": offset}
                rows.append(row)
        return pd.DataFrame(rows, columns=_TABLE).round(6)

    def doubts(self) -> list[str]:
        """The wells that lie far off, and those that could not be standardised."""
        advice = {
            "far off": "Check the tool's calibration, the unit, and the marker's tops",
            "not standardised": "It, or the reference well's, has too few readings in the marker",
        }
        groups = self.table[self.table["status"].isin(advice)].groupby(["status", "log"])
        return [
            f"{role} is {status} in {listed(list(rows['well']), 12)}. {advice[status]}."
            for (status, role), rows in groups
        ]

    def plot(self) -> "Figure":
        """Each log's histograms over the marker, before and after."""
        logs = {}
        for role in (role for role in LEVELS if self.place in self.counts(role)):
            histograms = []
            for place, own in self.counts(role).items():
                before = np.linspace(own.low, own.high, own.shares.size + 1)
                after = standardize(before, **self._figures(place, role))
                marks = place == self.place, self.remoteness[place, role] > 1
                name = self.wells[place].name
                histograms.append(Histogram(name, own.unit, own.shares, before, after, *marks))
            logs[LOGS[role].description] = histograms
        return plot_histograms(
            logs, f"On the scale of {self.reference}, by the marker {self.marker}"
        )


def _reference_place(scale: Scale, wanted: str | None) -> int:
    usable = {p: well for p, well in scale.wells.items() if any(well.logs.values())}
    if wanted is None and usable:

        def merit(place: int) -> tuple[int, float]:
            distances = [scale.remoteness[place, r] for r, c in usable[place].logs.items() if c]
            return -len(distances), max(distances)

        return min(usable, key=merit)
    for attribute in ("name", "stem"):
        for place, well in usable.items():
            if well_key(getattr(well, attribute)) == well_key(str(wanted)):
                return place
    need = f"{FEWEST_SAMPLES} gamma or neutron readings in the marker {scale.marker!r}"
    if not usable:
        raise InputError(f"No well has {need}. Check the tops, or choose a thicker zone.")
    error = unknown("reference well", wanted, [well.name for well in usable.values()])
    raise InputError(f"{error} It must be readable, and have {need}.")


def fit_scale(
    plan: Plan, sources: Sequence[Any], marker: str | None, reference: str | None, workers: Workers
) -> Scale | None:
    """Measure every well over the marker; None without one. Doubts are `PetroWarning`s."""
    if marker is None:
        if reference is not None:
            raise InputError("A reference well needs a marker zone to standardize by. Give one.")
        return None
    plan.check_zone(marker)
    answers = dict(workers.run(partial(measure, plan, marker), sources, "Measuring"))
    # A well that cannot be read fails again, with its cause, when it is interpreted.
    scale = Scale(marker, {p: a for p, a in sorted(answers.items()) if not isinstance(a, Fault)})
    scale.place = _reference_place(scale, reference)
    with warnings.catch_warnings(action="ignore", category=PetroWarning):
        well = plan.load(sources[scale.place])
        used = interpret(well, plan.recipe_for(*plan.identify(well)), attach=False).parameters
    scale.levels = {name: used[name] for names in LEVELS.values() for name in names if name in used}
    chosen = f"The reference well was not given: took {scale.reference}, the most typical."
    for text in [chosen] * (reference is None) + scale.doubts():
        warnings.warn(text, PetroWarning, stacklevel=4)
    return scale
