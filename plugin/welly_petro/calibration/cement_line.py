"""The line of clay-cemented rock in ΔInγ and porosity."""

from dataclasses import replace
from typing import Any

import numpy as np

from welly_petro.arrays import Array, Mask
from welly_petro.beds.rules.cement_type import EPSILON
from welly_petro.calibration import columns, editing, estimation
from welly_petro.calibration.cement_porosity import rests_on_ngr, with_criterion
from welly_petro.calibration.estimation import Parameters, Target, Trial, Unfit, Unknown, require
from welly_petro.calibration.fits import Fit
from welly_petro.calibration.inputs import has
from welly_petro.calibration.job import Baseline, Job
from welly_petro.calibration.matching import Matched, note_guesses
from welly_petro.calibration.pore_laws import recipes_values
from welly_petro.errors import InputError, unknown
from welly_petro.language import Words
from welly_petro.models.cement import criterion
from welly_petro.models.cutoff import VCL_CUTOFF, is_shale
from welly_petro.plots.crossplots import cement_panel
from welly_petro.plots.panels import Series
from welly_petro.registry import get_classifier

# More pores hold more hydrogen, so the line cannot rise.
_LINE = {"c0": Unknown(0.5, -1, 3), "c1": Unknown(-1, -10, 0)}
_FEWEST_OF_A_TYPE, _FEWEST_CLAY_BEDS = 5, 10
# Keeps the logistic curve finite where a line parts the labels perfectly.
_RIDGE = 1e-4
_TYPES = ("clay_carbonate", "carbonate_clay")
_STEMS = {"clay": 0.0, "глин": 0.0, "carb": 1.0, "карб": 1.0, "calc": 1.0}
_NO_LABEL = ("", "none", "undetermined", "shale")


def _carbonate_dominates(label: Any) -> float:
    """1 or 0 by a label's first word, as in the thesis; missing if it is no label."""
    text = label.strip().lower() if isinstance(label, str) else ""
    if text not in _NO_LABEL and text[:4] not in _STEMS:
        raise unknown("cement label", label, (*_TYPES, "clay", "carbonate", "none"))
    return _STEMS.get(text[:4], np.nan)


def calibrate(job: Job, clay_cemented: bool) -> Any:
    """Fit the line, and return the table of beds."""
    beds = Matched(job, columns.CEMENT, *(() if clay_cemented else ("cement",)))
    labels = np.zeros(len(beds.frame))
    if has(beds.frame, "cement"):
        labels = np.array([_carbonate_dominates(label) for label in beds.frame["cement"]])
    published = recipes_values(job.recipe, "cement.criterion")
    has_line = {"c0", "c1"} <= {*job.recipe.parameters, *job.recipe.guessed} - set(job.known)
    recipe = with_criterion(beds)
    phi, ngr = _readings(beds, recipe)
    rows = np.isfinite(phi + ngr + labels)
    if lost := int((np.isfinite(labels) & beds.wanted).sum() - rows.sum()):
        job.note(
            "warning",
            f"beds left out for want of a porosity or an NGK reading: {lost}",
            "beds_left_out",
        )
    by_labels = not clay_cemented and bool((labels[rows] == 1).any())
    if rests_on_ngr(beds) and rows.any():
        cause = "The porosity comes from the NGK itself, and B needs an independent one"
        fix = "Give a phi column, another porosity log, or a recipe that has one"
        if not by_labels:
            raise Unfit(f"{cause}. {fix}.")
        job.note("warning", f"{cause}. {fix}", "cement_line_doubtful")
    _warn_of_shale(beds, rows)
    line = _Line(job, phi[rows], ngr[rows], beds.target(labels, rows, "beds"))
    name = f"the recipe {job.recipe.name}" if has_line else "Bohorodchany's line"
    fit, trial = line.fit(by_labels, published, name, has_line)
    if fit.applied:
        classifiers = tuple(dict.fromkeys([*recipe.classifiers, "cement"]))
        job.recipe = editing.with_values(replace(recipe, classifiers=classifiers), trial.parameters)
        job.recipe = editing.with_error(job.recipe, "CEM_B", float(f"{line.wobble(trial):.3g}"))
    table = beds.frame.filter(["well", "depth", "top", "base", "cement"])[rows]
    b = criterion(line.ngr, line.phi, **trial.parameters)
    return table.assign(phi=line.phi, ngr_index=line.ngr, cement_b=b)


def _readings(beds: Matched, recipe: Any) -> tuple[Array, Array]:
    beds.rerun(recipe)
    note_guesses(beds.job, beds.runs, ("gr_clean", "gr_shale", "ngr_shale", "ngr_tight"))
    phi, ngr = beds.argument("phi", "CEM_B"), beds.role("ngr_index")
    if not np.isfinite(phi + ngr).any():
        lacking = "porosity" if np.isfinite(ngr).any() else "NGK reading"
        raise Unfit(
            f"No bed has a {lacking}. Give the table phi and ngr_index columns, or give the "
            "wells' LAS files with it."
        )
    return phi, ngr


def _warn_of_shale(beds: Matched, rows: Mask) -> None:
    vcl_cutoff = editing.setting(beds.job.recipe, "vcl_cutoff", VCL_CUTOFF)
    gr_cutoff = editing.setting(beds.job.recipe, "gr_index_cutoff", np.inf)
    shale = is_shale(beds.role("vcl"), beds.role("gr_index"), vcl_cutoff, gr_cutoff) & rows
    if shale.any():
        beds.job.note(
            "warning",
            f"the recipe takes {shale.sum()} of these beds for shale, and will give them no cement "
            "type: check its clay model and vcl_cutoff",
            "beds_taken_for_shale",
        )


class _Line:
    """Beds with a porosity, an NGK index and a label."""

    def __init__(self, job: Job, phi: Array, ngr: Array, labels: Target) -> None:
        self.job, self.phi, self.ngr = job, phi, ngr
        self.labels = replace(labels, unit="% of labels wrong")
        self.epsilon = editing.setting(job.recipe, "epsilon", EPSILON)
        self.free = estimation.free_of(_LINE, job.known)

    def _b(self, line: Parameters) -> Array:
        return criterion(self.ngr, self.phi, **line)

    def _classes(self, line: Parameters) -> Array:
        return (self._b(line) > self.epsilon).astype(float)

    def _logistic(self, rows: Mask) -> Parameters:
        """Logistic regression of the label on B − ε, with c0 and c1 inside B."""
        from scipy.optimize import minimize
        from scipy.special import expit

        held = {name: self.job.known.get(name, 0.0) for name in _LINE}
        terms = {"c0": -np.ones(self.phi.size), "c1": -self.phi}
        design = np.column_stack([self._b(held) - self.epsilon, *(terms[k] for k in self.free)])
        design = design[rows]
        labels = self.labels.truth[rows]

        def loss(weights: Array) -> tuple[float, Array]:
            odds = design @ weights
            cost = np.sum(np.logaddexp(0, odds) - labels * odds) + _RIDGE * weights[0] ** 2
            slope = design.T @ (expit(odds) - labels)
            slope[0] += 2 * _RIDGE * weights[0]
            return float(cost), slope

        limits = [(1e-3, None), *((None, 0 if name == "c1" else None) for name in self.free)]
        start = np.eye(design.shape[1])[0]
        found = minimize(loss, start, jac=True, bounds=limits, options={"ftol": 1e-12}).x
        ratios = zip(self.free.items(), found[1:] / found[0], strict=True)
        return held | {name: float(np.clip(v, u.low, u.high)) for (name, u), v in ratios}

    def _solver(self, by_labels: bool) -> estimation.Solver:
        clay = self.labels.truth == 0
        if by_labels:
            require(min(clay.sum(), (~clay).sum()), _FEWEST_OF_A_TYPE, "beds of each cement type")
        else:
            require(int(clay.sum()), _FEWEST_CLAY_BEDS, "clay-cemented beds")
        if "c1" in self.free:
            estimation.require_spread("Porosity", self.phi if by_labels else self.phi[clay], 0.02)
        if by_labels:
            return self._logistic
        return estimation.least_squares(lambda p: self._b(p) * clay, _LINE, self.job.known)

    def fit(
        self, by_labels: bool, before: Parameters, name: str, stands: bool
    ) -> tuple[Fit, Trial]:
        """Score by the labels if there are both kinds, and else by how far B is from nothing."""
        target, predict = self.labels, self._classes
        if not target.truth.any():
            target, predict = replace(target, unit="hundredths of B"), self._b
        trial = estimation.leave_out(
            "line", self._solver(by_labels), predict, target.folds(), self.free
        )
        share = float(target.truth.mean())
        if by_labels and target.error(trial.predicted) >= 100 * min(share, 1 - share) - 1e-9:
            raise InputError(
                "No line in porosity and NGK tells these labels apart better than the commoner "
                "label alone. Check that they are not swapped: carbonate_clay, or any label that "
                "starts with carbonate, means that carbonate dominates."
            )
        how = "logistic regression" if by_labels else "least squares on clay-cemented beds"
        data, baseline = (
            {"phi": self.phi, "ngr_index": self.ngr},
            Baseline(name, predict(before), stands),
        )
        fit = self.job.judge(
            "cement", f"B = ΔInγ − (c0 + c1 φ), by {how}", trial, target, baseline, data
        )
        if share:
            right = int(np.sum(trial.predicted == target.truth))
            fit.remarks.append(
                f"Agrees with {right} of {fit.count} labels ({100 - fit.error:.1f} %)."
            )
        fit.panels = [
            cement_panel(
                self._series(),
                trial.parameters["c0"],
                trial.parameters["c1"],
                self.epsilon,
                Words(self.job.recipe.lang),
            )
        ]
        return fit, trial

    def _series(self) -> list[Series]:
        looks = [get_classifier("cement").classes[name] for name in _TYPES]
        chosen = [self.labels.truth == code for code in (0, 1)]
        return [
            Series(look.title, self.phi[rows], self.ngr[rows], look.colour)
            for look, rows in zip(looks, chosen, strict=True)
            if rows.any()
        ]

    def wobble(self, trial: Trial) -> float:
        """The line's standard error across these beds. Those of c0 and c1 largely cancel."""
        spread = np.var([self._b(line) for line in trial.replicates], axis=0).mean()
        return float(np.sqrt((len(trial.replicates) - 1) * spread))
