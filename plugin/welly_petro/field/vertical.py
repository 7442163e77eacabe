"""True vertical depth along a well, from its TVD curve or its deviation survey."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from welly import Location

from welly_petro.arrays import Array, Values
from welly_petro.curves import Logs
from welly_petro.errors import InputError, Note

# Rounding lets a TVD curve gain a little on the hole; a wrong unit makes it gain far more.
_STEEPEST = 1.05


@dataclass(frozen=True)
class Trajectory:
    """Measured and true vertical depths, in the well's unit."""

    md: Array
    tvd: Array

    def at(self, depth: Values) -> Array:
        """The true vertical depth; missing beyond the first and last known."""
        depths = np.asarray(depth, dtype=float)
        return np.asarray(np.interp(depths, self.md, self.tvd, left=np.nan, right=np.nan))

    def steepness(self, logs: Logs) -> Array:
        """The vertical metres in each metre of hole, at each sample."""
        top, base = logs.cells
        return np.abs(self.at(base) - self.at(top)) / np.where(base > top, base - top, np.nan)


def _reaching(md: Array, tvd: Array, top: float, base: float) -> Trajectory:
    """Carried on in a straight line to the edges of the first and last samples."""
    slope = np.diff(tvd) / np.diff(md)
    ends = tvd[0] + (top - md[0]) * slope[0], tvd[-1] + (base - md[-1]) * slope[-1]
    return Trajectory(np.r_[top, md, base], np.r_[ends[0], tvd, ends[1]])


def _from_curve(logs: Logs, notes: list[Note]) -> Trajectory | None:
    known = np.flatnonzero(np.isfinite(logs.values.get("tvd", np.nan)))
    if known.size < 2 or logs.bounds is not None:
        return None
    md, tvd = logs.depth[known], logs.values["tvd"][known] / logs.metres_per_unit
    if not 0 < np.ptp(tvd) <= _STEEPEST * np.ptp(md):
        text = "The TVD curve does not fit the measured depths, so it was not used: check its unit"
        notes.append(Note("warning", text, "tvd_unfit"))
        return None
    top, base = logs.cells
    return _reaching(md, tvd, top[known[0]], base[known[-1]])


def located(stations: Sequence[Sequence[float]]) -> Any:
    """A welly Location with this deviation survey, by minimum curvature."""
    location = Location()
    try:
        location.add_deviation(np.array(stations, dtype=float))
    except ValueError as error:
        raise InputError(
            f"The deviation survey cannot be used: {error}. Give depths from 0, and "
            "inclinations in degrees from the vertical."
        ) from None
    return location


def _from_survey(logs: Logs, location: Any) -> Trajectory | None:
    deviation, position = (getattr(location, name, None) for name in ("deviation", "position"))
    if deviation is None or position is None:
        return None
    # welly adds a station at the surface to the positions, but not always to the survey.
    md = np.asarray(deviation, dtype=float)[:, 0]
    md = np.r_[0.0, md] if len(position) == md.size + 1 and md[0] > 0 else md
    if md.size < 2 or md.size != len(position):
        return None
    top, base = logs.cells
    half_step = float(np.median(base - top)) / 2 + 1e-6
    return _reaching(md, np.asarray(position)[:, 2], md[0] - half_step, md[-1] + half_step)


def trajectory(logs: Logs, location: Any, notes: list[Note]) -> Trajectory | None:
    """The well's path by its TVD curve, else by the survey of a welly Location; else None."""
    path = _from_curve(logs, notes) or _from_survey(logs, location)
    if path and np.isnan(path.at(logs.depth[[0, -1]])).any():
        span = f"{path.md[0]:.1f} to {path.md[-1]:.1f} {logs.depth_unit}"
        notes.append(Note("warning", f"Vertical depth is known only from {span}", "tvd_partial"))
    return path
