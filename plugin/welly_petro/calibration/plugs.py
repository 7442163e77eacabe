"""Formation-factor and resistivity-index tables, as points that belong to plugs."""

from typing import Any

import numpy as np
import pandas as pd

from welly_petro.arrays import Array, above_zero
from welly_petro.calibration import columns, editing
from welly_petro.calibration.estimation import numbered
from welly_petro.calibration.inputs import column, has, need
from welly_petro.calibration.job import Job
from welly_petro.curves.spelling import listed
from welly_petro.errors import InputError
from welly_petro.models import pore

_OF_A_PLUG = ("phi", "perm", "g", "swr", "rw")
_NAMES = ("well", "plug", "depth", "top", "base")
# Laboratories take the first point of a curve for full, though it may be a little under.
_FULL = 0.95


def plug_numbers(job: Job, frame: Any) -> Any:
    """Each row's plug: by name, or else by its place and porosity."""
    if "plug" in frame and frame["plug"].notna().all():
        keys = ["plug", *(["well"] if "well" in frame and frame["well"].notna().all() else [])]
    else:
        keys = [name for name in ("well", "depth", "top", "phi") if has(frame, name)]
        if frame[[key for key in keys if key != "well"]].isna().all(axis=1).any():
            raise InputError("Some rows do not say which plug they are of. Add a plug column.")
        job.note("guessed", f"rows of the same {' and '.join(keys)} are one plug", "plugs_grouped")
    return numbered(*(frame[key] for key in keys))


def read_points(job: Job, brine: float | None) -> tuple[Any, Any]:
    """The points and the plugs.

    A point has `number` (its plug's row), `phi`, `sw`, `ri` and `ratio`, which is Rt/Rw.
    """
    frame = job.tables.joined(columns.RESISTIVITY)
    need(frame, columns.RESISTIVITY, "ri", "rt", "ff", "ro")
    if has(frame, "ri"):
        need(frame, columns.RESISTIVITY, "sw")
    number = plug_numbers(job, frame)
    names = [name for name in (*_NAMES, *_OF_A_PLUG) if name in frame]
    plugs = frame[names].groupby(number).first()
    _check_names(frame, number)
    sw, rt, ri, ff, ro = (above_zero(column(frame, k)) for k in ("sw", "rt", "ri", "ff", "ro"))
    if not has(frame, "sw") and has(frame, "rt"):
        job.note(
            "guessed",
            "with no sw column, rt is taken to be that of brine-filled plugs",
            "plugs_taken_as_wet",
        )
        sw = np.ones(sw.size)

    def per_plug(values: Array) -> Array:
        return np.asarray(pd.Series(values).groupby(number).median(), dtype=float)

    needs_brine = (has(frame, "rt") or has(frame, "ro")) and not has(frame, "ff")
    rw = _brine(job, plugs, brine, needs_brine)
    factor = _first(per_plug(ff), per_plug(ro) / rw)
    full = _first(per_plug(ro), per_plug(np.where(sw >= _FULL, rt, np.nan)))
    points = pd.DataFrame({"number": number, "sw": sw, "ri": _first(ri, rt / full[number])})
    points["ratio"] = _first(rt / rw[number], ri * factor[number])
    points = points[np.isfinite(sw) & points[["ri", "ratio"]].notna().any(axis=1)]
    has_full = plugs.index.isin(points["number"][(points["sw"] == 1) & points["ratio"].notna()])
    brine_filled = pd.DataFrame({"number": plugs.index, "sw": 1.0, "ri": np.nan, "ratio": factor})
    points = pd.concat([points, brine_filled[np.isfinite(factor) & ~has_full]], ignore_index=True)
    points["phi"] = above_zero(column(plugs, "phi"))[points["number"]]
    return points, _with_pore_structure(job, plugs.drop(columns="rw", errors="ignore"), points)


def _first(preferred: Array, other: Array) -> Array:
    return np.where(np.isnan(preferred), other, preferred)


def _check_names(frame: Any, number: Any) -> None:
    spread = pd.Series(column(frame, "phi")).groupby(number).transform(lambda v: v.max() - v.min())
    if "plug" in frame and (spread > 0.01).any():
        names = listed([str(name) for name in frame["plug"][spread > 0.01].unique()])
        raise InputError(
            f"The plugs {names} each have several porosities. Give every plug its own name."
        )


def _brine(job: Job, plugs: Any, brine: float | None, needed: bool) -> Array:
    """The resistivity of the water in each plug."""
    if brine is not None and not 0 < brine < np.inf:
        raise InputError(f"brine must be a resistivity above zero, in ohm.m, not {brine}.")
    otherwise = brine or editing.setting(job.recipe, "rw", np.nan)
    rw = _first(column(plugs, "rw"), np.full(len(plugs), otherwise))
    if needed and np.isnan(rw).all():
        raise InputError(
            "The plugs' resistivities need their brine's. Give --brine OHM_M, an rw column, or "
            "--set rw=OHM_M if it is the formation's too."
        )
    if needed and not (brine or has(plugs, "rw")):
        job.note(
            "guessed",
            f"the plugs' brine has the formation's rw, {otherwise:.4g}: else give brine",
            "brine_assumed",
        )
    return rw


def _with_pore_structure(job: Job, plugs: Any, points: Any) -> Any:
    """The plugs with their pore radius, G and residual water."""
    curves = points[points["ri"].notna()].groupby("number")
    found = {
        number: (pore.gradient_of_plug(each["sw"], each["ri"]), each["sw"].min())
        for number, each in curves
        if each["sw"].nunique() > 1
    }
    measured = pd.DataFrame.from_dict(found, "index", columns=["g", "swr"]).reindex(plugs.index)
    plugs["pore_radius"] = pore.radius(column(plugs, "perm"), column(plugs, "phi"))
    if has(plugs, "g"):
        plugs["g_from_curve"] = column(measured, "g")
    elif found:
        plugs["g"] = column(measured, "g")
    if found and not has(plugs, "swr"):
        plugs["swr"] = column(measured, "swr")
        job.note(
            "guessed",
            "a plug's driest point is its residual water: else add an swr column",
            "residual_water_assumed",
        )
    return plugs
