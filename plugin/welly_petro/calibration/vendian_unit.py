"""A unit for Brylkin's porosity from Vp, from the user's own plugs."""

from typing import Any

import numpy as np

from welly_petro.arrays import Array, Mask
from welly_petro.calibration import columns, editing, estimation
from welly_petro.calibration.compressibility_trends import state_of, velocity
from welly_petro.calibration.estimation import Parameters, Target, Unknown, numbered
from welly_petro.calibration.inputs import column, has, need
from welly_petro.calibration.job import Baseline, Job, withhold_if_blind
from welly_petro.calibration.plugs import plug_numbers
from welly_petro.calibration.pore_laws import FEWEST_PLUGS
from welly_petro.models.porosity import brylkin
from welly_petro.plots import fits as plots
from welly_petro.recipes.recipe import Step
from welly_petro.registry import get_model

_MODEL = "porosity.vendian"
_LINE = {"line_slope": Unknown(0.5, 0, 5), "line_intercept": Unknown(0, -0.2, 0.2)}
_PROPERTIES = ("poisson", "beta_solid", "rho_solid", "stress")
_FOR_A_UNIT = ("vs", "rhob", "stress")


def calibrate(job: Job) -> Any:
    """Fit the line, and the rock's properties too if the plugs give them; return the plugs."""
    job.refuse_wells("vendian")
    frame = job.tables.joined(columns.ACOUSTIC)
    for names in (("phi",), ("vp", "dt")):
        need(frame, columns.ACOUSTIC, *names)
    frame["vp"], plugs = velocity(frame), plug_numbers(job, frame) if has(frame, "plug") else None
    if "stress" in job.known and not has(frame, "stress"):
        frame["stress"] = job.known["stress"]
    rows = frame[["vp", "phi"]].notna().all(axis=1).to_numpy()
    if has(frame, "state"):
        rows = rows & (frame["state"].ffill().map(state_of) == "liquid").to_numpy()
    groups = numbered(np.flatnonzero(rows) if plugs is None else plugs[rows])
    frame = frame[rows].filter(["well", "plug", "depth", "phi", "vp", *_FOR_A_UNIT])
    estimation.require(np.unique(groups).size, FEWEST_PLUGS + 1, "brine-filled plugs with Vp")
    estimation.require_spread("Vp", column(frame, "vp"), 100)
    measured = {name: column(frame, name) for name in ("vp", "phi", *_FOR_A_UNIT)}
    beta_solid = brylkin.solid_compressibility(**measured)
    is_whole = np.unique(groups[np.isfinite(beta_solid)]).size > FEWEST_PLUGS
    if is_whole:
        frame["beta_solid"] = beta_solid
    else:
        text = "too few plugs have vs, rhob and stress, so only the line is fitted"
        job.note("skipped", f"the unit's own properties: {text}", "fit_skipped")
    frame["phi_left_out"] = _fit(
        job, measured, Target(measured["phi"], groups, "plugs", "measurements"), is_whole
    )
    return frame


def _fit(job: Job, measured: dict[str, Array], target: Target, is_whole: bool) -> Array:
    vp, arguments = measured["vp"], get_model(_MODEL).arguments
    given: dict[str, Any] = {k: v for k, v in job.recipe.parameters.items() if k in arguments}

    def predict(p: dict[str, Any], at: Array = vp) -> Array:
        return brylkin.vendian(at, **(given | p))

    def solve(rows: Mask) -> Parameters:
        unit = {"vp_min": vp[rows].min(), "vp_max": vp[rows].max()}
        if is_whole:
            found = brylkin.unit_from_core(**{name: v[rows] for name, v in measured.items()})
            unit = {k: v for k, v in found.parameters().items() if k in arguments}
        unit |= {name: job.known[name] for name in unit if name in job.known}
        root = predict(unit | {"line_slope": 1.0, "line_intercept": 0.0})

        def misfit(p: Parameters) -> Array:
            return np.nan_to_num(p["line_slope"] * root + p["line_intercept"] - target.truth)

        return unit | estimation.least_squares(misfit, _LINE, job.known)(rows)

    unknowns = _LINE | dict.fromkeys(_PROPERTIES if is_whole else (), Unknown(0))
    free = estimation.free_of(unknowns, job.known)
    trial = estimation.leave_out("vendian", solve, predict, target.folds(), free)
    in_recipe = editing.uses(job.recipe, _MODEL)
    name = (
        f"the recipe {job.recipe.name}"
        if in_recipe
        else f"Brylkin's {given.get('unit', 'vendian')} unit"
    )
    equation, data = "φ = line_slope × mean root + line_intercept", {"vp": vp, "phi": target.truth}
    fit = job.judge(
        "vendian", equation, trial, target, Baseline(name, predict({}), in_recipe), data
    )
    withhold_if_blind(job, fit, trial, target)
    fit.panels = [
        plots.relation(
            "Brylkin's total porosity",
            ("Vp, m/s", "porosity, v/v"),
            *(vp, target.truth, lambda at: predict(trial.parameters, at)),
        )
    ]
    if fit.applied:
        _install(
            job,
            trial.parameters,
            float(np.hypot(*target.spreads(trial.predicted)) / target.truth.mean()),
        )
    return trial.predicted


def _install(job: Job, unit: Parameters, relative_error: float) -> None:
    recipe = job.recipe
    if not editing.uses(recipe, _MODEL):
        choice = Step("porosity.combine", parameters={"estimates": ["KP_VEND"]})
        recipe = editing.put_first(recipe, [Step(_MODEL), choice])
    # The recipe `vendian` calls this curve KP.
    is_own_curve = any(step.result.name == "KP_VEND" for step in recipe.steps)
    curve = "KP_VEND" if is_own_curve else "KP"
    recipe = editing.add_steps(recipe, [Step("porosity.vendian_error", parameters={"phi": curve})])
    error = job.known.get("relative_error", min(relative_error, 5.0))
    recipe = editing.with_values(recipe, unit | {"relative_error": error})
    job.recipe = editing.with_error(recipe, curve, f"normal({100 * error:.3g}%)")
