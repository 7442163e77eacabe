"""Porosity, clay and the matrix, against core."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from welly_petro.arrays import Array, Mask
from welly_petro.calibration import columns, editing
from welly_petro.calibration.depth_shift import shift_core
from welly_petro.calibration.estimation import Target, Trial, Unfit, require, require_spread
from welly_petro.calibration.fits import Fit
from welly_petro.calibration.inputs import column, has
from welly_petro.calibration.job import Baseline, Job, withhold_if_blind
from welly_petro.calibration.matching import Matched, note_guesses
from welly_petro.calibration.matrix import fit_matrix
from welly_petro.calibration.pore_laws import fit_permeability
from welly_petro.calibration.regression import Regression
from welly_petro.curves import to_standard
from welly_petro.curves.gather import find_name
from welly_petro.engine.view import RunView
from welly_petro.errors import InputError
from welly_petro.models import fitted
from welly_petro.models.cutoff import VCL_CUTOFF
from welly_petro.plots import fits as plots
from welly_petro.recipes.recipe import Step

_FEWEST_PLUGS = 10
# A log that misses more of the plugs than this would cost the other logs too many.
_LEAST_COVER = 0.8
# Over a shorter span of ln H, depth only numbers the beds, and runs wild outside them.
_LEAST_DEPTH_SPAN = 0.1
_SHALE_INDEX = 0.75
_PICKS = ("gr_clean", "gr_shale", "sp_amplitude", "ngr_shale", "ngr_tight", "dt_clay")


def calibrate(job: Job, shift: float | None, max_shift: float | None, compare: str | None) -> Any:
    """Make every fit that the core and the logs allow, and return the table of plugs."""
    if max_shift is not None and not 0 < max_shift < np.inf:
        raise InputError(f"max_shift must be above zero, not {max_shift}. A shift of 0 moves none.")
    core = Matched(job, columns.CORE, "phi", "vcl")
    table = core.frame.filter([spec.name for spec in columns.CORE if spec.name != "depth"])
    moved = shift_core(core, shift, max_shift) if job.well_sources else 0.0
    table = table.drop(columns=["top", "base"], errors="ignore")
    table = table.assign(depth=np.round(core.depth, 4), shift=moved)
    note_guesses(job, core.runs, _PICKS)
    before = core.curve("KP")
    if has(core.frame, "phi"):
        with job.optional("porosity"):
            table["phi_left_out"] = _fit_porosity(core, before, compare)
            table["phi_uncalibrated"] = before
    if has(core.frame, "vcl"):
        with job.optional("clay"):
            _fit_clay(core)
    fit_matrix(core)
    _check_side_effects(core, before)
    if has(core.frame, "perm"):
        with job.optional("permeability"):
            # These are measured on one plug, so the wells without logs count too.
            read = core.measured if job.has_interval else lambda name: column(core.frame, name)
            phi, perm = read("phi"), read("perm")
            rows = (phi > 0) & (perm > 0)
            require(int(rows.sum()), 1, "plugs with porosity and permeability")
            fit_permeability(job, phi[rows], core.target(perm, rows))
    return table


def _usable_logs(
    core: Matched, roles: Sequence[str], truth: Array
) -> tuple[dict[str, Array], Mask]:
    """The logs that cover the plugs, and the plugs that have all of them."""
    logs = {role: core.role(role) for role in roles}
    known = {role: np.isfinite(fitted.term(role, v) + truth) for role, v in logs.items()}
    most = max(known[role].sum() for role in roles if role not in fitted.LOGARITHMIC_TERMS)
    if not most:
        raise Unfit(f"No plug has a reading of {', '.join(roles[:6])}. Give the well's LAS file.")
    if sparse := [role for role in roles if 0 < known[role].sum() < _LEAST_COVER * most]:
        core.job.note(
            "skipped", f"{', '.join(sparse)}: missing at too many plugs to be tried", "sparse_logs"
        )
    logs = {role: v for role, v in logs.items() if known[role].sum() >= _LEAST_COVER * most}
    if "depth" in logs and np.ptp(np.log(logs["depth"][known["depth"]])) < _LEAST_DEPTH_SPAN:
        del logs["depth"]
    rows = np.all([known[role] for role in logs], axis=0)
    if "rhob" in logs:
        rows &= ~(core.role("bad_hole") > 0)
    if lost := int(np.isfinite(truth).sum() - rows.sum()):
        core.job.note(
            "warning",
            f"{lost} plugs left out: no reading there, or a washed-out hole",
            "plugs_left_out",
        )
    return {role: values[rows] for role, values in logs.items()}, rows


def _regress(
    core: Matched, name: str, result: str, roles: Sequence[str], before: Array
) -> tuple[Fit, Trial, Target, Mask, Step]:
    """Choose and judge a regression, and make the step that would apply it."""
    job, truth = core.job, core.measured(result)
    logs, rows = _usable_logs(core, roles, truth)
    require(int(rows.sum()), _FEWEST_PLUGS, f"plugs with {name} and log readings")
    require_spread(f"The core's {name}", truth[rows], 0.01)
    target = core.target(truth, rows)
    regression = Regression(result, logs, target, job.known)
    chosen, trial, tried = regression.choose()
    data = {result: target.truth} | {role: logs[role] for role in chosen}
    baseline = Baseline(f"the recipe {job.recipe.name}", before[rows])
    equation = regression.equation(chosen, trial.parameters)
    fit = job.judge(name, equation, trial, target, baseline, data)
    fit.rank(tried, target)
    withhold_if_blind(job, fit, trial, target)
    if tried[1:]:
        fit.left_out += " and the logs chosen anew each time"
    if (best := next(iter(fit.ranking))) != trial.name:
        fit.remarks.append(f"{best} is not clearly better than the simpler {trial.name}.")
    fit.panels = [
        plots.agreement(
            f"{name.capitalize()} from {trial.name}",
            f"{name}, v/v",
            *(target.truth, trial.predicted, before[rows]),
        )
    ]
    limits = {
        f"{role}_{end}": limit
        for role in chosen
        for end, limit in zip(("min", "max"), fit.holds[role], strict=True)
    }
    values = editing.rounded(trial.parameters | limits)
    unless = "bad_hole" if "rhob" in chosen else ""
    return (
        fit,
        trial,
        target,
        rows,
        Step(f"{name}.fitted", parameters=values, needs=chosen, unless=unless),
    )


def _fit_porosity(core: Matched, before: Array, compare: str | None) -> Array:
    job = core.job
    fit, trial, target, rows, step = _regress(
        core, "porosity", "phi", fitted.POROSITY_TERMS, before
    )
    if compare:
        _compare(core, fit, compare, target, (trial.predicted, before[rows]), rows)
    if len(core.sites) == 1 and job.well_sources:
        logs, depth = core.sites[0].logs, core.depth[rows]
        along = plots.along_depth(logs.name, logs.depth_unit, depth, target.truth, trial.predicted)
        fit.panels.append(along)
    if fit.applied:
        choice = Step("porosity.combine", parameters={"estimates": ["KP_FIT"]})
        error = editing.shared_and_scatter(target.spreads(trial.predicted))
        recipe = editing.put_first(job.recipe, [step, choice])
        job.recipe = editing.with_error(editing.without_error(recipe, "KP"), "KP_FIT", error)
    elif np.isfinite(before[rows]).all() and "KP_FIT" not in job.recipe.uncertainty:
        # The porosity that stays has been measured against the core all the same.
        error = editing.shared_and_scatter(target.spreads(before[rows]))
        job.recipe = editing.with_error(job.recipe, "KP", error)
    left_out = np.full(rows.size, np.nan)
    left_out[rows] = trial.predicted
    return left_out


def _compare(
    core: Matched, fit: Fit, curve: str, target: Target, ours: tuple[Array, Array], rows: Mask
) -> None:
    """Score someone else's porosity curve beside ours, on the plugs that all three reach."""

    def read(run: RunView) -> Array:
        name = find_name(curve, run.logs.curves)
        return to_standard(run.logs.curves[name], run.logs.units.get(name, ""), "phi", name=name)[0]

    theirs = core.read(read)[rows]
    shared = np.isfinite(theirs + sum(ours))
    errors = [target.error(np.where(shared, each, np.nan)) for each in (*ours, theirs)]
    fit.compared = dict(zip(("calibrated", "uncalibrated", curve), errors, strict=True))
    shown = ", ".join(f"{name} {error:.2f}" for name, error in fit.compared.items())
    text = f"On the {shared.sum()} plugs that {curve} reaches: {shown} p.u."
    fit.remarks.append(text if shared.any() else f"{curve} has no value at these plugs.")


def _fit_clay(core: Matched) -> None:
    job = core.job
    fit, trial, target, _, step = _regress(
        core, "clay", "vcl", fitted.CLAY_TERMS, core.curve("KCL")
    )
    if not fit.applied:
        return
    error = editing.shared_and_scatter(target.spreads(trial.predicted))
    job.recipe = editing.with_error(editing.put_first(job.recipe, [step]), "KCL", error)
    _keep_shale_out(job, trial.parameters)
    core.rerun(job.recipe)


def _keep_shale_out(job: Job, line: dict[str, float]) -> None:
    """A line fitted in reservoirs may never reach a shale's clay, and would let shale into pay."""
    in_shale = float(fitted.clay(_SHALE_INDEX, 1 - _SHALE_INDEX, **line))
    name, value = "vcl_cutoff", max(in_shale, 0.0)
    if "vcl_per_gr_index" in line:
        name, value = (
            "gr_index_cutoff",
            editing.setting(job.recipe, "gr_index_cutoff", _SHALE_INDEX),
        )
    if in_shale < editing.setting(job.recipe, "vcl_cutoff", VCL_CUTOFF) and name not in job.known:
        job.recipe = editing.with_values(job.recipe, {name: value})
        job.note(
            "guessed",
            f"{name}={value:.3g}, since the clay line stays below a shale's volume",
            "shale_cutoff_guessed",
        )


def _check_side_effects(core: Matched, before: Array) -> None:
    """Where no regression gives KP, new clay and matrix values do, and may do so worse."""
    job = core.job
    if "porosity" in job.fits and job.fits["porosity"].applied:
        return
    core.rerun(job.recipe)
    after, phi = core.curve("KP"), core.measured("phi")
    rows = np.isfinite(before + after + phi)
    old, new = (
        100 * np.abs(each - phi)[rows].sum() / max(rows.sum(), 1) for each in (before, after)
    )
    if new > old + 0.01:
        job.note(
            "warning",
            f"the fitted clay or matrix takes KP's error from {old:.2f} to {new:.2f} p.u.",
            "porosity_worse",
        )
