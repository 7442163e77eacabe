"""The matrix, and the neutron counts' reference beds, from the logs against core porosity."""

import numpy as np

from welly_petro.arrays import Array
from welly_petro.calibration import editing
from welly_petro.calibration.estimation import (
    Parameters,
    Unknown,
    fit_curve,
    require,
    simplest_of_best,
)
from welly_petro.calibration.job import Baseline, withhold_if_blind
from welly_petro.calibration.matching import Matched
from welly_petro.plots import fits as plots
from welly_petro.registry import get_model

_FEWEST_PLUGS = 5
_MODELS = {
    "dt_matrix": "porosity.wyllie",
    "rho_matrix": "porosity.density",
    "w_shale": "porosity.neutron_gamma",
}
# From dolomite and anhydrite to the slowest and lightest of sands.
_UNKNOWNS = {
    "dt_matrix": Unknown(182, 130, 250),
    "rho_matrix": Unknown(2.65, 2.4, 3.1),
    "dt_clay": Unknown(330, 100, 700),
    "w_shale": Unknown(0.35, 0.1, 0.8),
    "w_tight": Unknown(0.015, 0.002, 0.09),
}
_LEAST_CLAY_RANGE = 0.1
# Plugs of one porosity fix a matrix well, though the log then has nothing to follow.
_WIDE_POROSITY = 0.08


def fit_matrix(core: Matched) -> None:
    """Fit each value that the user did not give, and that a log in the recipe needs."""
    for name, model in _MODELS.items():
        if name not in core.job.known and editing.uses(core.job.recipe, model):
            with core.job.optional(name):
                _fit(core, name)


def _fit(core: Matched, name: str) -> None:
    job, model = core.job, get_model(_MODELS[name])
    curve, log = model.output.name, next(iter(model.arguments))
    given = {argument: core.argument(argument, curve) for argument in model.arguments}
    rows = np.isfinite(sum(given.values(), core.measured("phi")))
    if not rows.any():
        return
    if log == "rhob":
        rows &= ~(core.role("bad_hole") > 0)
    require(int(rows.sum()), _FEWEST_PLUGS, f"plugs with porosity and a sound {log}")
    given = {argument: values[rows] for argument, values in given.items()}
    target = core.target(core.measured("phi"), rows)

    def misfit(parameters: Parameters) -> Array:
        return np.asarray(model.function(**(given | parameters)) - target.truth)

    def predict(parameters: Parameters) -> Array:
        return np.clip(misfit(parameters) + target.truth, 0, 1)

    choices = [[name]]
    # Clay in a sand need not be as slow as the shale, and the matrix would soak up the difference.
    is_shaly = np.ptp(given.get("vcl", 0)) > _LEAST_CLAY_RANGE
    choices += [
        [name, other]
        for other, helps in {"dt_clay": is_shaly, "w_tight": True}.items()
        if helps and other in given and other not in job.known
    ]
    trials = [
        fit_curve(
            ", ".join(names), predict, target, {key: _UNKNOWNS[key] for key in names}, {}, misfit
        )
        for names in choices
    ]
    trial = trials[simplest_of_best(target, [t.predicted for t in trials], range(len(trials)))]
    baseline = Baseline(f"{curve} with {np.median(given[name]):.4g}", predict({}))
    data = {"phi": target.truth, log: given[log]}
    fit = job.judge(name, f"{curve} by {model.name}", trial, target, baseline, data)
    fit.rank(trials, target)
    if np.ptp(target.truth) > _WIDE_POROSITY:
        withhold_if_blind(job, fit, trial, target)
    title = f"{curve} with {name} {trial.parameters[name]:.4g}"
    fit.panels = [
        plots.agreement(title, "porosity, v/v", target.truth, trial.predicted, baseline.predicted)
    ]
    if fit.applied:
        values = dict(trial.parameters)
        # KP follows the fit only if it takes the same clay point.
        if "dt_clay" in given and editing.uses(job.recipe, "porosity.by_each_log"):
            values.setdefault("dt_clay", float(np.median(given["dt_clay"])))
        recipe = editing.with_values(job.recipe, values)
        job.recipe = editing.with_standard_error(recipe, fit.parameters, name)
