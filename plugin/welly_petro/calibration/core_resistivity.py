"""Saturation exponents from plugs: choosing among the models, and writing the recipe."""

from dataclasses import replace
from typing import Any

import numpy as np

from welly_petro.calibration import editing, pore_laws
from welly_petro.calibration.estimation import (
    Parameters,
    Target,
    Trial,
    Unfit,
    require,
    require_spread,
    simplest_of_best,
)
from welly_petro.calibration.exponents import ARCHIE, SCORED_BELOW, Candidate, Points
from welly_petro.calibration.fits import Fit
from welly_petro.calibration.inputs import column, has
from welly_petro.calibration.job import Baseline, Job
from welly_petro.calibration.plugs import read_points
from welly_petro.calibration.pore_laws import FEWEST_PLUGS
from welly_petro.errors import InputError
from welly_petro.plots import fits as plots
from welly_petro.recipes.recipe import Step

_ARCHIE, _PORE = "saturation.archie", "saturation.pore_structure"
_USUAL_A = (0.4, 2.5)


def calibrate(job: Job, brine: float | None) -> Any:
    """Make every fit that the tables allow, and return the table of plugs."""
    points, plugs = read_points(job, brine)
    asked = _asked_model(job)
    whole = points[np.isfinite(points["ratio"] + points["phi"])]
    indexed = points[points["ri"].notna()]
    counts = [each["number"][each["sw"] < SCORED_BELOW].nunique() for each in (whole, indexed)]
    _fit_plug_laws(job, plugs)
    laws = dict(job.fits)
    if counts[0] >= max(FEWEST_PLUGS, counts[1] / 2):
        if lost := len(plugs) - whole["number"].nunique():
            job.note(
                "warning",
                f"plugs left out for want of a porosity or resistivity: {lost}",
                "plugs_left_out",
            )
        _fit_together(job, Points(job, whole, plugs), asked)
    elif asked == _PORE:
        raise InputError("pore_structure needs plugs with both Rt and Sw. Add them, or use archie.")
    else:
        with job.optional("formation_factor"):
            _fit_formation_factor(job, whole[whole["sw"] >= 0.95], plugs, asked)
        with job.optional("resistivity_index"):
            require(counts[1], FEWEST_PLUGS, "plugs with a resistivity index at Sw under 70 %")
            _fit_index(job, Points(job, indexed, plugs, "ri"), asked)
    job.fits = {name: fit for name, fit in job.fits.items() if name not in laws} | laws
    return plugs


def _asked_model(job: Job) -> str:
    """The saturation model that the user set, if any."""
    if job.known.get("b", 1) != 1:
        raise InputError("The fit holds b at 1, since only a × b can be found. Leave b unset.")
    if "saturation" not in job.settings:
        return ""
    model = editing.makers(job.recipe, "KW")[0].method
    if model.name != _PORE and not {"m", "n"} <= set(model.arguments):
        raise InputError(f"The plugs cannot calibrate {model.name}. Use archie or pore_structure.")
    if model.name not in (_ARCHIE, _PORE):
        job.note(
            "warning",
            f"the exponents are Archie's, and were not tested in {model.name}",
            "exponents_untested",
        )
    return model.name


def _fit_plug_laws(job: Job, plugs: Any) -> None:
    def each_plug(values: Any) -> Target:
        return Target(values, np.arange(values.size), "plugs")

    if not has(plugs, "pore_radius"):
        return
    phi, perm, radius = (column(plugs, name) for name in ("phi", "perm", "pore_radius"))
    # A line that the recipe has may rest on many more plugs than these.
    if not editing.uses(job.recipe, "permeability.from_porosity"):
        with job.optional("permeability"):
            pore_laws.fit_permeability(job, phi[radius > 0], each_plug(perm[radius > 0]))
    for name, key, fit in (
        ("gradient", "g", pore_laws.fit_gradient),
        ("residual_water", "swr", pore_laws.fit_residual_water),
    ):
        if has(plugs, key):
            with job.optional(name):
                rows = (radius > 0) & (column(plugs, key) > 0)
                fit(job, radius[rows], each_plug(column(plugs, key)[rows]))


def _uncalibrated(job: Job) -> Parameters:
    return {name: editing.setting(job.recipe, name, each.start) for name, each in ARCHIE.items()}


def _archies(points: Points, held: Parameters) -> list[Candidate]:
    """The fit with a at 1, and with a free if the porosities can tell it from m."""
    found = [Candidate(points.archie(held | {"a": 1.0}), 1)]
    if "a" not in points.job.known:
        with points.job.optional("a free"):
            require_spread("Porosity", points.phi, 0.02)
            found.append(Candidate(points.archie(held), 2))
    return found


def _choose(job: Job, name: str, points: Points, tried: list[Candidate]) -> tuple[Fit, Trial]:
    target, usable = points.target, [each for each in tried if each.richness is not None]
    sizes = [each.richness or 0 for each in usable]
    chosen = usable[simplest_of_best(target, [each.trial.predicted for each in usable], sizes)]
    trial, before = chosen.trial, _uncalibrated(job)
    shown = {"resistivity_index": "n", "formation_factor": "am"}.get(name, "amn")
    label = "Archie's, with " + ", ".join(f"{key} {before[key]:g}" for key in shown)
    baseline = Baseline(label, points.saturation(before))
    data = {"sw": points.sw} if points.is_index else {"phi": points.phi, "sw": points.sw}
    fit = job.judge(name, _equation(name, trial), trial, target, baseline, data)
    fit.rank([each.trial for each in tried], target)
    richer = {each.trial.name for each in usable if (each.richness or 0) > (chosen.richness or 0)}
    if rival := next((each for each in fit.ranking if each in richer), None):
        fit.remarks.append(f"The richer model ({rival}) is no better, beyond the scatter.")
    if "a" in trial.unknowns and not _USUAL_A[0] <= (a := trial.parameters["a"]) <= _USUAL_A[1]:
        job.note(
            "warning",
            f"a = {a:.3g} is unusual: check the brine's resistivity, or set a=1",
            "unusual_a",
        )
    if any("G" in tried_name for tried_name in fit.ranking):
        fit.remarks.append(
            "Logs measure neither G nor k: only a fit with k from porosity holds there."
        )
    return fit, trial


def _equation(name: str, trial: Trial) -> str:
    held = [] if "a" in trial.unknowns else [f"a = {trial.parameters['a']:g}"]
    if name == "resistivity_index":
        return "RI = 1 / Sw^n"
    if name == "formation_factor":
        return ", ".join(["F = a / φ^m", *held])
    exponent = "(m0 + m1 G)" if "m0" in trial.parameters else "m"
    return ", ".join([f"Rt = a Rw / (φ^{exponent} Sw^n)", *held])


def _fit_together(job: Job, points: Points, asked: str) -> None:
    tried = _archies(points, {})
    if asked == _PORE or not (asked or "m" in job.known):
        with job.optional("pore structure"):
            tried += points.pore_structure()
    if asked == _PORE:
        tried = [
            each if (each.richness or 0) > 2 else replace(each, richness=None) for each in tried
        ]
        if not any(each.richness for each in tried):
            raise Unfit("pore_structure needs each plug's permeability. Add it, or use archie.")
        job.force = True
    fit, trial = _choose(job, "saturation", points, tried)
    truth, before = points.target.truth, points.saturation(_uncalibrated(job))
    fit.panels = [
        plots.agreement(f"Saturation: {trial.name}", "Sw, v/v", truth, trial.predicted, before)
    ]
    if fit.applied:
        _install(job, trial.parameters, asked)
        error = editing.shared_and_scatter(points.target.spreads(trial.predicted))
        job.recipe = editing.with_error(job.recipe, "KW", error)
    if "gradient" in job.fits:
        job.fits["gradient"].applied = fit.applied and "own line" in trial.name


def _fit_formation_factor(job: Job, full: Any, plugs: Any, asked: str) -> None:
    require(full["number"].nunique(), FEWEST_PLUGS, "plugs with porosity and a formation factor")
    points = Points(job, full, plugs)
    fit, trial = _choose(
        job, "formation_factor", points, _archies(points, {"n": _uncalibrated(job)["n"]})
    )
    a, m = trial.parameters["a"], trial.parameters["m"]
    labels = "porosity, v/v", "formation factor"
    fit.panels = [
        plots.relation(
            f"a {a:.3g}, m {m:.3g}", labels, points.phi, points.ratio, lambda phi: a / phi**m, "xy"
        )
    ]
    if fit.applied:
        _install(job, {"a": a, "m": m}, asked)
        # With a free, the two errors largely cancel, and separate draws would overstate them.
        if list(fit.parameters) == ["m"]:
            job.recipe = editing.with_standard_error(job.recipe, fit.parameters, "m")


def _fit_index(job: Job, points: Points, asked: str) -> None:
    if "n" in job.known:
        raise Unfit("n is set. Leave it unset to fit it.")
    trial = points.archie({"a": 1.0, "m": 2.0})
    fit, _ = _choose(job, "resistivity_index", points, [Candidate(trial, 1)])
    n, labels = trial.parameters["n"], ("Sw, v/v", "resistivity index")
    fit.panels = [
        plots.relation(f"n {n:.3g}", labels, points.sw, points.ratio, lambda sw: sw**-n, "xy")
    ]
    if fit.applied:
        _install(job, {"n": n}, asked)
        job.recipe = editing.with_standard_error(job.recipe, fit.parameters, "n")


def _install(job: Job, values: Parameters, asked: str) -> None:
    """Exponents belong to the model that they were fitted in, so that model goes in with them."""
    model = asked or (_PORE if "m0" in values else _ARCHIE)
    if others := {step.model for step in editing.makers(job.recipe, "KW")} - {model}:
        job.note("used", f"{model} in place of {', '.join(sorted(others))}", "model_replaced")
    recipe = editing.put_first(job.recipe, [Step(model)], keep_others=False)
    if model == _PORE:
        recipe = editing.add_steps(recipe, [Step("pore.radius"), Step("pore.gradient")])
    if editing.setting(recipe, "b", 1) != 1:
        values = values | {"b": 1.0}
    job.recipe = editing.with_values(recipe, values)
