"""True vertical depth along a well, from its TVD curve or its deviation survey."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from welly import Location

from welly_petro.arrays import Array, Values
from welly_petro.curves.labels import metres_per_unit
from welly_petro.curves.logs import Logs
from welly_petro.errors import InputError, Note

# Rounding lets a TVD curve gain a little on the hole; a wrong unit makes it gain far more.
_STEEPEST = 1.05


@dataclass(frozen=True)
class Trajectory:
    """Measured and true vertical depths, in the well's unit.

    Attributes:
        datum: The height of depth zero above sea level; NaN if it is not known.
        is_subsea: True if `tvd` is from sea level, because only that is known.
    """

    md: Array
    tvd: Array
    datum: float = np.nan
    is_subsea: bool = False

    def depths(self, depth: Values) -> dict[str, Array]:
        """Return `tvd` and `tvdss`, or the one that is known, at these measured depths."""
        vertical = self.at(depth)
        if self.is_subsea:
            return {"tvdss": vertical}
        return {"tvd": vertical} | (
            {} if np.isnan(self.datum) else {"tvdss": vertical - self.datum}
        )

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


def _from_curve(logs: Logs, role: str, notes: list[Note]) -> Trajectory | None:
    known = np.flatnonzero(np.isfinite(logs.values.get(role, np.nan)))
    if known.size < 2:
        return None
    md, tvd = logs.depth[known], logs.values[role][known] / logs.metres_per_unit
    # Some programs give an elevation, which is negative below sea level.
    if role == "tvdss" and (np.median(np.diff(tvd)) < 0 or tvd[-1] < min(tvd[0], 0)):
        tvd = -tvd
    if not 0 < np.ptp(tvd) <= _STEEPEST * np.ptp(md):
        text = f"The {role.upper()} curve does not fit the depths, and was not used: check its unit"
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


def _from_stations(logs: Logs, md: Array, tvd: Array) -> Trajectory | None:
    if md.size < 2:
        return None
    top, base = logs.cells
    half_step = float(np.median(base - top)) / 2 + 1e-6
    return _reaching(md, tvd, md[0] - half_step, md[-1] + half_step)


def _from_location(logs: Logs, location: Any, notes: list[Note]) -> Trajectory | None:
    deviation, position = (getattr(location, name, None) for name in ("deviation", "position"))
    if deviation is None or position is None:
        return None
    # welly adds a station at the surface, and one at `td`, but not always to the survey too.
    md, position = np.asarray(deviation, dtype=float)[:, 0], np.asarray(position)
    md = np.r_[0.0, md] if len(position) > md.size and md[0] > 0 else md
    if len(position) == md.size + 1:
        md = np.r_[md, md[-1] + np.linalg.norm(position[-1] - position[-2])]
    if md.size != len(position):
        text = "well.location has positions that do not fit its survey: call add_deviation again"
        notes.append(Note("warning", text, "tvd_unfit"))
        return None
    own = np.r_[True, np.diff(md) > 0]
    return _from_stations(logs, md[own], position[own, 2])


def from_survey(logs: Logs, survey: Any, notes: list[Note]) -> Trajectory | None:
    """Return the path by one well's DataFrame of `md` and `inc` and `azi`, or `tvd`."""
    scale = (metres_per_unit(survey.attrs.get("depth_unit") or "") or logs.metres_per_unit) / (
        logs.metres_per_unit
    )
    rows = survey.reindex(columns=["md", "inc", "azi", "tvd"]).astype(float).sort_values("md")
    rows[["md", "tvd"]] *= scale
    # Near the vertical a survey gives no azimuth, and it hardly bears on vertical depth.
    rows["azi"] = rows["azi"].ffill().bfill().fillna(0.0) % 360
    angles, stated = (
        rows[names].dropna().drop_duplicates("md").to_numpy()
        for names in (["md", "inc", "azi"], ["md", "tvd"])
    )
    path = _from_location(logs, located(angles.tolist()), notes) if angles.size else None
    if (own := _from_stations(logs, *stated.T)) is not None:
        # The file's own TVD knows the hole above its first station; the angles check it.
        md, tvd = stated.T
        miss = np.abs(np.diff(tvd) - np.diff(path.at(md))) / np.diff(md) if path else np.zeros(1)
        is_from_datum = md[0] > 1 or abs(tvd[0] - md[0]) < 1
        if is_from_datum and (tvd <= md + 1).all() and tvd[-1] > 0 and not (miss > 0.1).any():
            path = own
        else:
            text = "The survey's TVD does not fit its depths and angles, and was not used"
            notes.append(Note("warning", text, "tvd_unfit"))
    datum = survey.attrs.get("datum")
    return path if path is None or datum is None else replace(path, datum=datum * scale)


def own_trajectory(logs: Logs, location: Any, notes: list[Note]) -> Trajectory | None:
    """Return the path by the well's TVD curve, its TVDSS curve or its welly Location."""
    path, subsea = (_from_curve(logs, role, notes) for role in ("tvd", "tvdss"))
    path = path or _from_location(logs, location, notes)
    if path is None or subsea is None:
        return path or (subsea and replace(subsea, is_subsea=True))
    height = path.at(logs.depth) - subsea.at(logs.depth)
    known = height[np.isfinite(height)]
    return replace(path, datum=float(np.median(known))) if known.size else path
