"""A run's beds, and what the classifiers make of them."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from welly_petro.arrays import Array, Indices, Mask, above_zero, samples_in
from welly_petro.beds.boundaries import add_boundaries, lasting_changes, pick_boundaries
from welly_petro.beds.readings import Beds
from welly_petro.beds.verdict import UNDETERMINED, Verdict
from welly_petro.curves.logs import Logs
from welly_petro.engine.calls import Binding, gather, invoke
from welly_petro.engine.memory import recall
from welly_petro.engine.segments import Segment
from welly_petro.engine.store import Store
from welly_petro.errors import InputError
from welly_petro.quantities import (
    BED_CODES,
    BED_FLAGS,
    BED_LOGS,
    MIN_THICKNESS,
    WEIGHTS,
    is_resistivity,
)
from welly_petro.recipes.recipe import Recipe
from welly_petro.registry import Classifier, get_classifier

# The least share of a well for which a further log is picked on.
_WORTH_PICKING = 0.02


@dataclass(frozen=True)
class Classification:
    """A classifier's answer for every bed.

    Attributes:
        lacking: What it needed and did not get; its labels are then `undetermined`.
        bindings: Where its arguments came from, for each segment.
    """

    classifier: Classifier
    labels: NDArray[Any]
    evidence: Mapping[str, NDArray[Any]]
    lacking: tuple[str, ...] = ()
    bindings: tuple[Mapping[str, Binding], ...] = ()

    @property
    def codes(self) -> Array:
        """Each label's place among the classifier's classes; `undetermined` is missing."""
        classes = list(self.classifier.classes)[1:]
        holds = [self.labels == label for label in classes]
        return np.select(holds, np.arange(1.0, len(classes) + 1), np.nan)


def gaps(logs: Logs) -> Indices:
    """The first sample after each gap in the depths."""
    top, base = logs.cells
    return np.flatnonzero(top[1:] > base[:-1]) + 1


def beds_from_cuts(logs: Logs, cuts: Indices) -> Beds:
    """The beds that begin at these samples, and the first."""
    edges = np.unique(np.concatenate([[0], cuts, [logs.depth.size]])).astype(np.intp)
    top, base = logs.cells
    start, stop = edges[:-1], edges[1:]
    return Beds(top[start], base[stop - 1], start, stop, logs.depth_m)


class Zonation(Store):
    """Picks a run's beds when they are first needed, and classifies them.

    It is part of the run: two objects that held each other would not be freed when dropped.
    """

    def __init__(self, logs: Logs, recipe: Recipe, segments: list[Segment]) -> None:
        super().__init__(logs, recipe, segments)
        self.picked_on: list[str] = []
        self.early: dict[str, Classification] = {}
        self._painted: dict[tuple[str, ...], Mask] = {}
        self._readings: dict[tuple[str, str], Array] = {}

    @cached_property
    def _min_thickness(self) -> list[tuple[Mask, float]]:
        """The samples that share each value of `min_thickness`."""
        given = np.nan_to_num(self.lookup("min_thickness"), nan=MIN_THICKNESS)
        return [(given == value, float(value)) for value in np.unique(given)]

    def _series(self) -> dict[str, Array]:
        """The logs to pick beds on: the recipe's, and others where those were not run."""
        series = {role: self.lookup(role) for role in self.recipe.bed_logs}
        series = {role: values for role, values in series.items() if np.isfinite(values).any()}
        covered = np.zeros(self.size, dtype=bool)
        for role in dict.fromkeys([*series, *BED_LOGS]):
            if role not in series and role in self.logs.values and not covered.all():
                elsewhere = np.where(covered, np.nan, self.logs.values[role])
                if not series or np.isfinite(elsewhere).mean() > _WORTH_PICKING:
                    series[role] = elsewhere
            covered |= np.isfinite(series.get(role, np.nan))
        self.picked_on = list(series)
        return {r: np.log(above_zero(v)) if is_resistivity(r) else v for r, v in series.items()}

    @cached_property
    def _log_cuts(self) -> dict[float, list[Indices]]:
        depth, series = self.logs.depth_m, self._series()

        def pick(values: Array, thinnest: float) -> Indices:
            return recall(
                pick_boundaries,
                (depth, values, thinnest),
                lambda: pick_boundaries(depth, values, min_thickness=thinnest),
            )

        return {
            thinnest: [pick(values, thinnest) for values in series.values()]
            for _, thinnest in self._min_thickness
        }

    def _beds(self, states: list[Mask]) -> Beds:
        """Beds cut at the tops, then where a state changes, then where the logs do."""
        logs = self.logs
        if logs.bounds is not None:
            rows = np.arange(self.size)
            return Beds(*logs.bounds, rows, rows + 1, logs.depth_m)
        limits = [-np.inf, np.inf, *(z for zone in self.recipe.tops for z in (zone.top, zone.base))]
        cuts = np.union1d(np.searchsorted(logs.depth, limits), gaps(logs))
        for inside, thinnest in self._min_thickness:
            shortest = samples_in(thinnest, logs.depth_m)
            found = [*(lasting_changes(s, shortest) for s in states), *self._log_cuts[thinnest]]
            cuts = add_boundaries(cuts, [more[inside[more]] for more in found], shortest)
        return beds_from_cuts(logs, cuts)

    @cached_property
    def _from_logs(self) -> Beds:
        return self._beds([])

    def final_beds(self) -> Beds:
        """The beds of the finished run, which also end wherever one of its flags changes."""
        arrays = self.arrays
        states = [arrays[name] == 1 for name in BED_FLAGS if name in arrays]
        for codes in (arrays[name] for name in BED_CODES if name in arrays):
            present = np.flatnonzero(np.bincount(np.nan_to_num(codes).astype(np.intp)))
            states += [codes == code for code in present[present > 0]]
        return self._beds(states)

    def samples_in(self, name: str, classes: Collection[str]) -> Mask:
        """The samples in beds of these classes, for a step that applies only there."""
        if name not in self.early:
            self.early[name] = self.classify(name, self._from_logs)
        if (key := (name, *classes)) not in self._painted:
            chosen = np.isin(self.early[name].labels, list(classes))
            self._painted[key] = self._from_logs.paint(chosen.astype(float)) == 1
        return self._painted[key]

    def classify(self, name: str, beds: Beds) -> Classification:
        """Classify beds, each with the settings of the segment that its middle lies in."""
        if name in self.early:
            # Models were chosen by this answer, so the final beds must keep it.
            early = self.early[name]
            parent = np.searchsorted(self._from_logs.start, beds.middle, side="right") - 1
            evidence = {key: values[parent] for key, values in early.evidence.items()}
            return replace(early, labels=early.labels[parent], evidence=evidence)
        classifier = get_classifier(name)
        labels = np.full(len(beds), UNDETERMINED, dtype=object)
        evidence, lacked, used = {}, [], []
        self._readings = {}
        for segment in self.segments:
            which = np.flatnonzero(segment.mask[beds.middle])
            bindings, lacking = self.bind(classifier, segment)
            if lacking:
                lacked += lacking
                continue
            verdict = self._judge(classifier, bindings, beds, which)
            labels[which] = verdict.labels
            for key, values in verdict.evidence.items():
                is_text = np.asarray(values).dtype.kind in "UO"
                blank = np.full(len(beds), "" if is_text else np.nan, object if is_text else float)
                evidence.setdefault(key, blank)[which] = values
            used.append(bindings)
        if strays := set(labels) - set(classifier.classes):
            raise InputError(f"{name} answered {sorted(strays)}. Add that to its `classes`.")
        return Classification(
            classifier, labels, evidence, tuple(dict.fromkeys(lacked)), tuple(used)
        )

    def _judge(
        self, classifier: Classifier, bindings: Mapping[str, Binding], beds: Beds, which: Indices
    ) -> Verdict:
        arguments = gather(classifier, bindings, lambda key: self.arrays[key])
        for name, values in arguments.items():
            if not bindings[name].keys:
                continue
            if name.endswith("_samples"):
                arguments[name] = beds.select(which).samples(values)
                continue
            # Read once for all the segments.
            if (key := (bindings[name].keys[0], name)) not in self._readings:
                self._readings[key] = self.read(beds, values, name)
            arguments[name] = self._readings[key][which]
        answer = invoke(classifier, arguments)
        return answer if isinstance(answer, Verdict) else Verdict(np.asarray(answer))

    def read(self, beds: Beds, values: Array, role: str) -> Array:
        """Each bed's reading: geometric for resistivity, and weighted as `WEIGHTS` says."""
        if is_resistivity(role) and self.logs.bounds is None:
            return np.exp(beds.read(np.log(above_zero(values))))
        plain = beds.read(values)
        if role not in WEIGHTS:
            return plain
        weighted = beds.read(values, self.lookup(WEIGHTS[role]))
        return np.where(np.isnan(weighted), plain, weighted)
