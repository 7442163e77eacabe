"""Pickett's fit of Rw and m in a well's water-bearing rock."""

from typing import Any

import numpy as np
import pandas as pd

from welly_petro.arrays import Array
from welly_petro.calibration import editing
from welly_petro.calibration.estimation import (
    FEWEST_GROUPS,
    Parameters,
    Target,
    Trial,
    Unknown,
    fit_curve,
    numbered,
    require,
    require_spread,
    simplest_of_best,
)
from welly_petro.calibration.exponents import ARCHIE
from welly_petro.calibration.inputs import column
from welly_petro.calibration.job import Baseline, Job
from welly_petro.calibration.matching import blocks, note_guesses
from welly_petro.engine.view import RunView
from welly_petro.errors import InputError
from welly_petro.models.cutoff import PHI_CUTOFF
from welly_petro.plots.crossplots import pickett_panel
from welly_petro.plots.panels import BLUE, Series

_UNKNOWNS = {"rw": Unknown(0.1, 0.002, 50), "m": ARCHIE["m"]}
_FEWEST_SAMPLES = 20
_MOST_CLAY = 0.25
# Water-bearing rock that reads this far from full is not all water-bearing, or not clean.
_DOUBTFUL_ERROR = 15.0


def _samples(job: Job, run: RunView) -> Any:
    """The clean, porous samples of the interval, with Archie's parameters as the run had them."""

    def taken(name: str, otherwise: Any) -> Array:
        values = run.argument(name, "KW")
        return np.where(np.isnan(values), otherwise, values)

    m0, m1, gradient = (run.argument(name, "KW") for name in ("m0", "m1", "pore_gradient"))
    by_structure = m0 + m1 * gradient
    m = np.where(
        np.isnan(by_structure), taken("m", editing.setting(job.recipe, "m", 2.0)), by_structure
    )
    phi, rt = run.lookup("phi"), run.lookup("rt")
    values = {"well": run.logs.name, "depth": run.logs.depth, "phi": phi, "rt": rt, "m": m}
    values |= {
        "a": taken("a", 1.0) * taken("b", 1.0),
        "n": taken("n", m),
        "rw": taken("rw", np.nan),
    }
    clean = ~(run.lookup("vcl") > _MOST_CLAY) & (run.lookup("bad_hole") != 1)
    porous = phi >= max(editing.setting(job.recipe, "phi_cutoff", PHI_CUTOFF), 0.01)
    return pd.DataFrame(values)[job.in_interval(run.logs.depth, run) & clean & porous & (rt > 0)]


def calibrate(job: Job) -> Any:
    """Fit Rw, and m too if that is clearly better; return the samples."""
    if not job.has_interval:
        raise InputError(
            "A Pickett fit needs the water-bearing interval. Give --top and --base, or --tops "
            "and --zone."
        )
    if steered := {"salinity", "rw_temperature"} & set(job.recipe.parameters):
        raise InputError(
            f"Rw follows {steered.pop()} in this recipe, and a Pickett fit gives one Rw. Unset it."
        )
    runs = [job.run(logs, job.recipe) for logs in job.wells]
    note_guesses(job, runs, ("gr_clean", "gr_shale"))
    samples = pd.concat([_samples(job, run) for run in runs], ignore_index=True)
    what = f"samples with Rt, porosity and under {100 * _MOST_CLAY:.0f} % clay in the water leg"
    require(len(samples), _FEWEST_SAMPLES, what)
    _fit(job, samples)
    return samples[["well", "depth", "phi", "rt"]]


def _fit(job: Job, samples: Any) -> None:
    phi, rt, a, m, n, rw = (column(samples, k) for k in ("phi", "rt", "a", "m", "n", "rw"))
    wells = numbered(samples["well"])
    groups = (
        (wells, "wells")
        if wells.max() + 1 >= FEWEST_GROUPS
        else (blocks(np.arange(rt.size, dtype=float)), "depth blocks")
    )
    target = Target(np.ones(rt.size), *groups, "samples", "p.u. of Sw")

    def saturation(p: Any) -> Array:
        return np.asarray((a * p["rw"] / (rt * phi ** p.get("m", m))) ** (1 / n))

    def trial_of(*names: str) -> Trial:
        unknowns = {name: _UNKNOWNS[name] for name in names}
        return fit_curve(", ".join(names), saturation, target, unknowns, job.known, misfit)

    def misfit(p: Parameters) -> Array:
        # The reduced major axis. Plain least squares would read the porosity's noise as a low m.
        return np.asarray(n * np.log(saturation(p)) / np.sqrt(p.get("m", 1.0)))

    trials = [trial_of("rw")]
    takes_m = all("m" in step.method.arguments for step in editing.makers(job.recipe, "KW"))
    # Plugs measure m better than logs, whose porosity has errors of its own.
    from_plugs = any(
        job.fits[k].applied for k in ("saturation", "formation_factor") if k in job.fits
    )
    if takes_m and "m" not in job.known and not from_plugs:
        with job.optional("m from the water leg"):
            require_spread("Porosity", np.log(phi), 0.1)
            trials.append(trial_of("rw", "m"))
    trial = trials[simplest_of_best(target, [t.predicted for t in trials], range(len(trials)))]
    # A guessed Rw was read from these very logs, so it is no rival that a left-out error can meet.
    is_set = "rw" in job.recipe.parameters
    name = f"rw {pd.Series(rw).median():.4g}, {'as set' if is_set else 'as guessed'}"
    baseline = Baseline(name, saturation({"rw": rw}), is_set)
    fit = job.judge("pickett", "Rt = a Rw / φ^m", trial, target, baseline, {"phi": phi, "rt": rt})
    fit.rank(trials, target)
    line = {"m": float(np.median(m))} | trial.parameters
    if "m" not in trial.parameters:
        why = ": a fitted m is no better, beyond the scatter" if trials[1:] else ""
        fit.remarks.append(f"m is held at {line['m']:.4g}{why}.")
    if fit.error > _DOUBTFUL_ERROR:
        job.note(
            "warning",
            "the water leg scatters widely: it may hold hydrocarbon or mixed rock",
            "water_leg_scatters",
        )
    points = [Series("water leg", rt, phi, BLUE)]
    fit.panels = [
        pickett_panel(points, line["rw"], float(np.median(a)), line["m"], float(np.median(n)))
    ]
    if fit.applied:
        job.recipe = editing.with_values(job.recipe, trial.parameters)
        # Rw and m trade off along the line, so Rw carries the error of both.
        shared, _ = Target(np.zeros(rt.size), *groups).spreads(n * np.log(trial.predicted))
        if "rw" in trial.unknowns:
            job.recipe = editing.with_error(job.recipe, "rw", editing.as_factor(shared))
