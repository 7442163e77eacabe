"""Joining the runs of one log, and levelling those that share no calibration."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from welly_petro.arrays import Array, Mask

# A run is mostly new depths; a curve that mostly overlaps is a repeat or another version.
_LEAST_NEW = 0.5
# Less will do for a run that plainly shows the same beds as its neighbour in the overlap.
_LEAST_NEW_IF_AGREEING = 0.2
_LEAST_OVERLAP = 30
_LEAST_CORRELATION = 0.8
# The SP shale line drifts, so it is read this near the join, in metres.
_NEAR_JOIN = 60.0
# Unlabelled gamma runs further apart than this are on different scales, not in different rock.
_OTHER_SCALE = 2.0


@dataclass(frozen=True)
class LogRun:
    """One curve in its role's standard unit, and the unit it came in."""

    name: str
    values: Array
    unit: str

    @cached_property
    def present(self) -> Mask:
        """Where it has a reading."""
        return ~np.isnan(self.values)


def pick_runs(curves: list[LogRun]) -> list[LogRun]:
    """The first curve, and each later one that adds enough depths to those already taken."""
    taken: list[LogRun] = []
    spanned = np.zeros(curves[0].values.size, dtype=bool)
    for curve in curves:
        new = (~spanned[curve.present]).mean()
        agreeing = (_agreeing_overlap(other.values, curve.values) for other in taken)
        if not taken or new > _LEAST_NEW or (new > _LEAST_NEW_IF_AGREEING and any(agreeing)):
            taken.append(curve)
            spanned |= curve.present
    return taken


def _agreeing_overlap(upper: Array, lower: Array) -> tuple[Array, Array] | None:
    """Both runs where they overlap, if they show the same beds there."""
    both = ~np.isnan(upper) & ~np.isnan(lower)
    first, second = upper[both], lower[both]
    if first.size < _LEAST_OVERLAP or np.ptp(first) == 0 or np.ptp(second) == 0:
        return None
    return (first, second) if np.corrcoef(first, second)[0, 1] >= _LEAST_CORRELATION else None


def _shale_line(sp: Array, near: Mask, gr: Array | None) -> float:
    """SP where gamma is highest, which holds for a reversed SP too; else its upper line."""
    if gr is not None and (both := near & ~np.isnan(gr)).sum() >= _LEAST_OVERLAP:
        return float(np.median(sp[both][gr[both] >= np.percentile(gr[both], 80)]))
    return float(np.percentile(sp[near], 90))


def _level_sp(upper: Array, lower: Array, depth_m: Array, gr: Array | None) -> Array:
    if overlap := _agreeing_overlap(upper, lower):
        return lower + float(np.median(overlap[0] - overlap[1]))
    above = ~np.isnan(upper)
    below = ~np.isnan(lower) & ~above
    join = depth_m[below][0]
    distance = np.abs(depth_m - join)
    above &= distance <= distance[above].min() + _NEAR_JOIN
    below &= distance <= _NEAR_JOIN
    return lower + _shale_line(upper, above, gr) - _shale_line(lower, below, gr)


def _level_counts(upper: Array, lower: Array) -> Array:
    """Match the reference levels of whole runs: in an overlap, casing damps one's counts."""
    (low, high), (own_low, own_high) = (np.nanpercentile(run, [5, 95]) for run in (upper, lower))
    gain = (high - low) / (own_high - own_low) if own_high > own_low and high > low else 1.0
    levelled: Array = low + (lower - own_low) * gain
    return levelled


def _level_gamma(upper: Array, lower: Array, units: tuple[str, str]) -> Array:
    if units[0] == units[1] and units[0] in ("gAPI", "uR/h"):
        return lower
    pairs = (upper, lower), _agreeing_overlap(upper, lower) or (upper, lower)
    levels = np.array([[np.nanmedian(run) for run in pair] for pair in pairs])
    if (levels <= 0).any():
        return lower
    gains = levels[:, 0] / levels[:, 1]
    differ = "counts" in units or (all(units) and units[0] != units[1])
    far_apart = (np.abs(np.log(gains)) > np.log(_OTHER_SCALE)).all()
    return lower * float(gains[-1]) if differ or far_apart else lower


def splice(
    runs: list[LogRun], role: str, depth_m: Array, gr: Array | None
) -> tuple[Array, tuple[str, ...], bool]:
    """One log from its runs, the names used from the top down, and whether any was levelled.

    The upper run wins an overlap, because the lower one is usually behind casing there.
    """
    first, *rest = sorted(runs, key=lambda run: int(run.present.argmax()))
    joined, names, levelled = first.values, [first.name], False
    for run in rest:
        values = run.values
        if not (np.isnan(joined) & run.present).any():
            continue
        if role == "sp":
            values = _level_sp(joined, values, depth_m, gr)
        elif role == "ngr":
            values = _level_counts(joined, values)
        elif role == "gr":
            values = _level_gamma(joined, values, (first.unit, run.unit))
        levelled |= values is not run.values
        joined = np.where(np.isnan(joined), values, joined)
        names.append(run.name)
    return joined, tuple(names), levelled
