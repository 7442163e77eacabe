"""Skakalska's trends of compressibility with porosity and pressure, from plugs."""

from dataclasses import replace
from typing import Any

import numpy as np

from welly_petro.arrays import Array, above_zero
from welly_petro.calibration import columns, editing
from welly_petro.calibration.estimation import (
    Parameters,
    Target,
    Unknown,
    fit_curve,
    numbered,
    require,
    require_spread,
)
from welly_petro.calibration.inputs import column, has, need
from welly_petro.calibration.job import Baseline, Job
from welly_petro.calibration.plugs import plug_numbers
from welly_petro.calibration.pore_laws import FEWEST_PLUGS, recipes_values
from welly_petro.errors import InputError, unknown
from welly_petro.models.acoustic.trends import Trend
from welly_petro.plots import fits as plots
from welly_petro.recipes.recipe import Step

_TREND = {
    "a": Unknown(0.03, 0, 1),
    "c": Unknown(0, -0.01, 0.01),
    "d": Unknown(0.3, 0, 100),
    "s": Unknown(-0.2, -2, 1),
}
# In 1/GPa: from stiffer than any mineral to softer than loose sand.
_BELIEVABLE = (0.004, 1.0)
_STATES = {
    "dry": ("dry", "gas", "air", "сух", "газ"),
    "liquid": ("liq", "wet", "sat", "bri", "wat", "нас", "вод", "рід", "жид"),
}


def velocity(frame: Any) -> Array:
    """Vp in m/s, from either of the columns that may give it."""
    return above_zero(column(frame, "vp")) if has(frame, "vp") else 1e6 / column(frame, "dt")


def state_of(label: Any) -> str:
    """`dry` or `liquid`."""
    for state, stems in _STATES.items():
        if str(label).strip().lower().startswith(stems):
            return state
    raise unknown("state", label, _STATES)


def _compressibilities(job: Job, frame: Any) -> dict[str, Array]:
    found = {state: column(frame, f"beta_{state}") for state in ("liquid", "dry")}
    if not any(has(frame, f"beta_{state}") for state in found):
        beta = column(frame, "beta")
        if not has(frame, "beta"):
            for names in (("beta", "vp", "dt"), ("vs",), ("rhob",)):
                need(frame, columns.ACOUSTIC, *names)
            moduli = velocity(frame) ** 2 - 4 * column(frame, "vs") ** 2 / 3
            beta = 1e6 / above_zero(column(frame, "rhob") * moduli)
        if not has(frame, "state"):
            job.note(
                "guessed",
                "the plugs are full of liquid: else add a state column",
                "plugs_taken_as_wet",
            )
            frame["state"] = "liquid"
        states = frame["state"].ffill().map(state_of).to_numpy()
        found = {state: np.where(states == state, beta, np.nan) for state in found}
    return {state: above_zero(beta) for state, beta in found.items() if (beta > 0).any()}


def calibrate(job: Job) -> Any:
    """Fit the liquid and the dry trend, and return the measurements."""
    job.refuse_wells("compressibility")
    frame = job.tables.joined(columns.ACOUSTIC)
    for name in ("phi", "stress"):
        need(frame, columns.ACOUSTIC, name)
    plugs = plug_numbers(job, frame)
    phi = np.array(frame["phi"].groupby(plugs).ffill(), dtype=float)
    stress, betas = above_zero(column(frame, "stress")), _compressibilities(job, frame)
    for state, beta in betas.items():
        if not _BELIEVABLE[0] <= (usual := np.nanmedian(beta)) <= _BELIEVABLE[1]:
            raise InputError(
                f"A compressibility near {usual:.3g} is no rock's in 1/GPa. Convert it: "
                "1e-11/Pa is 0.01/GPa, and 1e-6/psi is 0.145/GPa."
            )
        rows = np.isfinite(phi + stress + beta)
        target = Target(
            np.log(beta[rows]), numbered(plugs[rows]), "plugs", "measurements", "% of β"
        )
        with job.optional(state):
            _fit(job, state, phi[rows], stress[rows], target)
    if job.fits and not editing.uses(job.recipe, "acoustic.liquid_trend"):
        job.note(
            "warning",
            "the fluid needs a liquid trend too: from plugs, or from a water leg",
            "no_liquid_trend",
        )
    table = frame.filter(["well", "plug", "depth"]).assign(phi=phi, stress=stress)
    return table.assign(**{f"beta_{state}": beta for state, beta in betas.items()})


def _fit(job: Job, state: str, phi: Array, stress: Array, target: Target) -> None:
    require(np.unique(target.groups).size, FEWEST_PLUGS, "plugs")
    require_spread("Porosity", phi, 0.01)
    unknowns = {f"{state}_{letter}": unknown for letter, unknown in _TREND.items()}
    held, one_pressure = job.known, np.ptp(stress) <= 0.05 * stress.mean()
    if one_pressure:
        held = {f"{state}_c": 0.0, f"{state}_s": 0.0} | held

    def predict(p: Parameters) -> Array:
        beta = Trend(*(p[name] for name in unknowns)).at(phi, stress)
        return np.asarray(np.log(np.maximum(beta, 1e-6)))

    trial, model = fit_curve(state, predict, target, unknowns, held), f"acoustic.{state}_trend"
    baseline = Baseline(f"the recipe {job.recipe.name}", predict(recipes_values(job.recipe, model)))
    equation, data = "β = (A + C P) + D P^S φ, in 1/GPa", {"phi": phi, "effective_pressure": stress}
    fit = job.judge(state, equation, trial, target, baseline, data)
    if one_pressure:
        fit.remarks.append("The plugs share one pressure, and the trend holds only near it.")
    title = "Dry rock" if state == "dry" else "Liquid-filled rock"
    fit.panels = [
        plots.by_pressure(
            title,
            phi,
            stress,
            np.exp(target.truth),
            Trend(*(trial.parameters[name] for name in unknowns)).at,
        )
    ]
    if fit.applied:
        step = Step(model)
        recipe = editing.with_values(editing.put_first(job.recipe, [step], False), trial.parameters)
        recipe = replace(
            recipe, classifiers=tuple(dict.fromkeys([*recipe.classifiers, "fluid_acoustic"]))
        )
        shared, _ = target.spreads(trial.predicted)
        job.recipe = editing.with_error(recipe, step.result.name, editing.as_factor(shared))
