"""Permeability from porosity, and G and residual water from the pore radius."""

from dataclasses import replace

import numpy as np

from welly_petro.arrays import Array
from welly_petro.calibration import editing
from welly_petro.calibration.estimation import (
    Parameters,
    Target,
    Trial,
    Unknown,
    fit_curve,
    require,
    require_spread,
)
from welly_petro.calibration.job import Baseline, Job
from welly_petro.models import permeability, pore
from welly_petro.plots import fits as plots
from welly_petro.recipes.recipe import Recipe, Step
from welly_petro.registry import get_model

FEWEST_PLUGS = 5
PERMEABILITY = {"perm_slope": Unknown(0.2, 0, 2), "perm_intercept": Unknown(-2, -30, 10)}
GRADIENT = {"gradient_slope": Unknown(1, -5, 5), "gradient_intercept": Unknown(-2, -20, 20)}
_RESIDUAL = {"swr_factor": Unknown(0.2, 1e-3, 1), "swr_exponent": Unknown(-0.5, -5, 0)}
_RADIUS = "pore radius, µm"


def recipes_values(recipe: Recipe, model: str) -> Parameters:
    """A model's parameters as the recipe has them, or else their defaults; NaN if neither."""
    own = next((step.parameters for step in recipe.steps if step.model == model), {})
    with_own = recipe.updated(parameters=own)
    return {
        name: editing.setting(with_own, name, np.nan if a.default is a.empty else a.default)
        for name, a in get_model(model).arguments.items()
        if a.kind is a.KEYWORD_ONLY
    }


def _in_decades(target: Target) -> Target:
    return replace(target, truth=np.log10(target.truth), unit="decades", scale=1.0)


def _published(job: Job, model: str, predicted: Array) -> Baseline:
    in_recipe = editing.uses(job.recipe, model)
    name = f"the recipe {job.recipe.name}" if in_recipe else "Koval's law"
    return Baseline(name, predicted, in_recipe)


def fit_permeability(job: Job, phi: Array, measured: Target) -> Trial:
    """Fit lg k to porosity, and let the recipe give `PERM` by it."""
    require(phi.size, FEWEST_PLUGS, "plugs with porosity and permeability")
    require_spread("Porosity", phi, 0.01)
    target = _in_decades(measured)

    def predict(parameters: Parameters, at: Array = phi) -> Array:
        return np.log10(permeability.from_porosity(at, **parameters))

    trial = fit_curve("permeability", predict, target, PERMEABILITY, job.known)
    earlier = predict(recipes_values(job.recipe, "permeability.from_porosity"))
    baseline = Baseline(f"the recipe {job.recipe.name}", earlier)
    data = {"phi": phi, "perm": measured.truth}
    equation = "lg k = perm_slope × φ% + perm_intercept"
    fit = job.judge("permeability", equation, trial, target, baseline, data)
    fit.panels = [
        plots.relation(
            "Permeability",
            ("porosity, v/v", "permeability, mD"),
            *(phi, measured.truth, lambda at: 10 ** predict(trial.parameters, at), "y"),
        )
    ]
    if fit.applied:
        ends = {"perm_phi_min": float(phi.min()), "perm_phi_max": float(phi.max())}
        step = Step("permeability.from_porosity", fill=True)
        recipe = editing.put_first(job.recipe, [step], keep_others=False)
        recipe = editing.with_values(recipe, ends | trial.parameters | _set(job, ends))
        shared, _ = target.spreads(trial.predicted)
        job.recipe = editing.with_error(recipe, "PERM", editing.as_factor(shared * np.log(10)))
    return trial


def _set(job: Job, values: Parameters) -> Parameters:
    return {name: job.known[name] for name in values if name in job.known}


def fit_gradient(job: Job, radius: Array, measured: Target) -> None:
    """Fit ln G to ln r. The line goes into the recipe only with exponents fitted to it."""
    require(radius.size, FEWEST_PLUGS, "plugs with G, porosity and permeability")
    require_spread("The pore radius", np.log(radius), 0.1)
    target = _in_decades(measured)

    def predict(parameters: Parameters, at: Array = radius) -> Array:
        return np.log10(pore.gradient(at, **parameters))

    trial = fit_curve("gradient", predict, target, GRADIENT, job.known)
    earlier = predict(recipes_values(job.recipe, "pore.gradient"))
    equation = "ln G = gradient_slope × ln r + gradient_intercept"
    data = {"pore_radius": radius, "pore_gradient": measured.truth}
    baseline = _published(job, "pore.gradient", earlier)
    fit = job.judge("gradient", equation, trial, target, baseline, data)
    fit.applied = False
    fit.remarks.append("The line goes into a recipe only with exponents that were fitted to it.")
    fit.panels = [
        plots.relation(
            "G of each plug",
            (_RADIUS, "G"),
            *(radius, measured.truth, lambda at: 10 ** predict(trial.parameters, at), "xy"),
        )
    ]


def fit_residual_water(job: Job, radius: Array, target: Target) -> None:
    """Fit Swr as a power of the pore radius, and let the recipe give `KW_RES` by it."""
    require(radius.size, FEWEST_PLUGS, "plugs with residual water, porosity and permeability")
    require_spread("The pore radius", np.log(radius), 0.1)

    def predict(parameters: Parameters, at: Array = radius) -> Array:
        return pore.residual_water(at, **parameters)

    def residuals(p: Parameters) -> Array:
        return np.log(p["swr_factor"] * radius ** p["swr_exponent"] / target.truth)

    trial = fit_curve("residual_water", predict, target, _RESIDUAL, job.known, residuals)
    earlier = predict(recipes_values(job.recipe, "pore.residual_water"))
    baseline = _published(job, "pore.residual_water", earlier)
    equation, data = (
        "Swr = swr_factor × r^swr_exponent",
        {"pore_radius": radius, "swr": target.truth},
    )
    fit = job.judge("residual_water", equation, trial, target, baseline, data)
    fit.panels = [
        plots.relation(
            "Residual water",
            (_RADIUS, "residual water, v/v"),
            *(radius, target.truth, lambda at: predict(trial.parameters, at), "xy"),
        )
    ]
    if fit.applied:
        steps = [Step("pore.radius"), Step("pore.residual_water")]
        job.recipe = editing.with_values(editing.add_steps(job.recipe, steps), trial.parameters)
