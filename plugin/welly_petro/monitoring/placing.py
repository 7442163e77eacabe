"""Putting a survey's readings, cleaned, at the open hole's depths."""

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np
from scipy import ndimage

from welly_petro.arrays import Array, Mask, divide, runs, samples_in
from welly_petro.beds.noise import noise_level
from welly_petro.curves import Logs
from welly_petro.curves.grid import resample, usual_step
from welly_petro.curves.spelling import fold
from welly_petro.errors import InputError, Note
from welly_petro.monitoring.surveys import Survey
from welly_petro.quantities import MIN_THICKNESS

# Under that of any rock with empty pores, and over that of any but rock salt.
_POSSIBLE = (2.0, 150.0)
# A tool that averages over this much rock cannot show a bed one sample thick.
_RESOLUTION_M = 0.3
_SPIKE_FACTOR = 1.6
_STUCK_M, _STUCK_SAMPLES = 2.0, 10


def _spikes(sigma: Array, depth_m: Array) -> Mask:
    spikes = np.zeros(sigma.size, dtype=bool)
    if usual_step(depth_m) <= _RESOLUTION_M:
        above, here, below = sigma[:-2], sigma[1:-1], sigma[2:]
        high, low = np.maximum(above, below), np.minimum(above, below)
        spikes[1:-1] = (here > _SPIKE_FACTOR * high) | (_SPIKE_FACTOR * here < low)
    return spikes


def _stuck(sigma: Array, depth_m: Array) -> Mask:
    """Long runs of one value, in a log that otherwise varies from sample to sample."""
    repeats: Mask = np.diff(sigma, prepend=np.nan) == 0
    starts, stops = runs(repeats)
    long = stops - starts >= max(samples_in(_STUCK_M, depth_m), _STUCK_SAMPLES)
    repeats[repeats] = np.repeat(long, stops - starts)
    repeats &= repeats.sum() < 0.3 * np.isfinite(sigma).sum()
    return repeats


def drop_junk(sigma: Array, depth_m: Array) -> tuple[Array, str]:
    """The log with its junk missing, and what that was, such as `2 spikes`."""
    found = []
    for kind, test in (
        ("impossible", lambda values, _: (values < _POSSIBLE[0]) | (values > _POSSIBLE[1])),
        ("in spikes", _spikes),
        ("from a stuck tool", _stuck),
    ):
        if (junk := test(sigma, depth_m)).any():
            sigma = np.where(junk, np.nan, sigma)
            found.append(f"{junk.sum()} {kind}")
    return sigma, ", ".join(found)


_FINEST_STEP_M = 0.05
# Beds carry the match; a trend over more than this is left out of it.
_TREND_M = 15.0
_TAMED_TO = (5, 95)  # percentiles
_SHORTEST_M = 8.0
_LEAST_CORRELATION = 0.5
# Another peak this close to the best one is as good an answer.
_RIVAL = 0.05


class DepthMatch(NamedTuple):
    """The metres to add to a survey's depths, how well the logs then agree, and any rival."""

    shift: float
    correlation: float
    rival: float | None = None


def _varies(gamma: Array) -> bool:
    return bool(np.isfinite(gamma).any() and np.ptp(np.nanpercentile(gamma, _TAMED_TO)) > 1e-6)


def _beds_only(gamma: Array, step: float) -> Array:
    """The log without its trend and its extremes, such as radioactive scale at perforations."""
    known = np.isfinite(gamma)
    tamed = np.where(known, np.clip(gamma, *np.percentile(gamma[known], _TAMED_TO)), 0.0)
    width = 2 * round(_TREND_M / step / 2) + 1
    total, count = (ndimage.uniform_filter1d(each, width) for each in (tamed, known * 1.0))
    return np.where(known, tamed - divide(total, count), np.nan)


def _correlations(fixed: Array, moving: Array, reach: int, fewest: float) -> Array:
    """Pearson's r over the samples that both logs have, for each lag from −reach to reach."""
    size = 1 << (fixed.size + 2 * reach).bit_length()

    def sums(first: Array, second: Array) -> Array:
        circular = np.fft.irfft(np.fft.rfft(first, size) * np.fft.rfft(second, size).conj(), size)
        return np.roll(circular, reach)[: 2 * reach + 1]

    has_x, has_y = np.isfinite(fixed) * 1.0, np.isfinite(moving) * 1.0
    x, y = np.nan_to_num(fixed), np.nan_to_num(moving)
    n, sx, sy = sums(has_x, has_y), sums(x, has_y), sums(has_x, y)
    spread = (n * sums(x * x, has_y) - sx**2) * (n * sums(has_x, y * y) - sy**2)
    r = divide(n * sums(x, y) - sx * sy, np.sqrt(np.maximum(spread, 0)))
    # A few samples agree well by chance.
    return np.where(n >= max(fewest, n.max() / 2), r, np.nan)


def match_depths(
    depth: Array, gamma: Array, survey_depth: Array, survey_gamma: Array, most: float
) -> DepthMatch | None:
    """The best shift of up to `most`; None if there is no convincing one. All in metres."""
    own = survey_depth[np.isfinite(survey_gamma)]
    step = max(min(usual_step(depth), usual_step(survey_depth)), _FINEST_STEP_M)
    if own.size < 2 or np.ptp(own) < _SHORTEST_M:
        return None
    grid = np.arange(max(own[0], depth[0]) - most, min(own[-1], depth[-1]) + most, step)
    logs = resample(depth, gamma, grid), resample(survey_depth, survey_gamma, grid)
    if not all(_varies(log) for log in logs):
        return None
    reach = int(np.ceil(most / step)) + 1
    fixed, moving = (_beds_only(log, step) for log in logs)
    r = _correlations(fixed, moving, reach, _SHORTEST_M / step)
    peaks = np.flatnonzero((r[1:-1] > r[:-2]) & (r[1:-1] >= r[2:])) + 1
    peaks = peaks[np.argsort(-r[peaks])]
    # A best value at the end of the search is no peak: the true one lies beyond it.
    if not peaks.size or r[peaks[0]] < max(_LEAST_CORRELATION, np.nanmax(r)):
        return None
    best = peaks[0]
    before, top, after = r[best - 1 : best + 2]
    between = (before - after) / (before - 2 * top + after) / 2
    rivals = peaks[(r[peaks] > top - _RIVAL) & (np.abs(peaks - best) * step > 1.0)]
    rival = float((rivals[0] - reach) * step) if rivals.size else None
    return DepthMatch(float((best + between - reach) * step), float(top), rival)


def stretch(
    depth: Array, gamma: Array, survey_depth: Array, survey_gamma: Array, most: float
) -> float:
    """How much more shift the lower half of a matched survey needs than the upper; 0 if unknown."""
    shared = np.isfinite(survey_gamma + resample(depth, gamma, survey_depth))
    lower = survey_depth > np.median(survey_depth[shared])
    above, below = (
        match_depths(depth, gamma, survey_depth, np.where(half, survey_gamma, np.nan), most)
        for half in (shared & ~lower, shared & lower)
    )
    return below.shift - above.shift if above and below else 0.0


# A pulsed-neutron log is smoothed over no more than this.
_SMOOTHING_M = 0.6
_MOST_STRETCH_M = 0.5


def _span(logs: Logs, values: Array) -> str:
    depth = logs.depth[np.isfinite(values)]
    return f"{depth[0]:.1f} to {depth[-1]:.1f} {logs.depth_unit}"


def _match(survey: Survey, hole: Logs, most: float, notes: list[Note]) -> None:
    """Set the survey's depth shift by gamma ray, or to nothing with a warning."""
    survey.depth_shift, own, unit = 0.0, survey.logs, hole.depth_unit
    fix = f"--shift {survey.name}=Z sets it"
    if "gr" not in hole.values or "gr" not in own.values:
        lacking = "the open hole" if "gr" in own.values else "it"
        text = f"{survey.name} is not depth-matched: {lacking} has no gamma log ({fix})"
        notes.append(Note("warning", text, "not_depth_matched"))
        return
    fixed = hole.depth_m, hole.values["gr"]
    match = match_depths(*fixed, own.depth_m, own.values["gr"], most)
    if match is None:
        text = (
            f"{survey.name} is not depth-matched: its gamma log is unlike the open hole's at any "
            f"shift up to {most / hole.metres_per_unit:.3g} {unit}. Check that it is of this well "
            f"(--max-shift widens the search; {fix})"
        )
        notes.append(Note("warning", text, "not_depth_matched"))
        return
    survey.depth_shift = round(match.shift / hole.metres_per_unit, 2) + 0.0
    survey.correlation = match.correlation
    if match.rival is not None:
        rival = f"{match.rival / hole.metres_per_unit:+.1f} {unit}"
        notes.append(
            Note(
                "warning",
                f"{survey.name} matches as well at {rival} ({fix})",
                "depth_match_ambiguous",
            )
        )
    uneven = stretch(*fixed, own.depth_m + match.shift, own.values["gr"], most)
    if abs(uneven) > _MOST_STRETCH_M:
        text = (
            f"{survey.name} is stretched: its halves need shifts "
            f"{abs(uneven) / hole.metres_per_unit:.1f} {unit} apart, so thin beds may be misread"
        )
        notes.append(Note("warning", text, "survey_stretched"))


def place(survey: Survey, hole: Logs, most_shift_m: float, notes: list[Note]) -> None:
    """Set the survey's depth shift, unless it was given, its `sigma` and its noise."""
    own = survey.logs
    if not survey.is_open_hole:
        notes += [note.about(survey.name) for note in own.notes]
    if own.name and hole.name and fold(own.name) != fold(hole.name):
        notes.append(
            Note(
                "warning",
                f"{survey.name} is of well {own.name}, not {hole.name}",
                "different_wells",
            )
        )
    sigma, junk = drop_junk(own.values["sigma"], own.depth_m)
    if not np.isfinite(sigma).any():
        how = " (--curve sigma=none)" if survey.is_open_hole else ""
        raise InputError(
            f"{survey.name} holds only junk readings ({junk}). Check the unit of "
            f"{own.sources['sigma'][0]}, or leave it out{how}."
        )
    if junk:
        notes.append(
            Note("warning", f"{survey.name}: junk readings dropped: {junk}", "impossible_values")
        )
    if np.isnan(survey.depth_shift):
        _match(survey, hole, most_shift_m, notes)
    depth = own.depth_m / hole.metres_per_unit + survey.depth_shift
    survey.sigma = resample(depth, sigma, hole.depth) + survey.offset
    if not np.isfinite(survey.sigma).any() and not survey.is_open_hole:
        raise InputError(
            f"{survey.name} does not overlap the well: it reads from {_span(own, sigma)}, and the "
            f"open hole from {_span(hole, hole.depth)}. Check that it is of this well, and its "
            "depth unit (--survey-unit DEPT=ft)."
        )
    reach = max(samples_in(_SMOOTHING_M, own.depth_m), 2)
    shortest = samples_in(MIN_THICKNESS, own.depth_m)
    survey.noise = noise_level(sigma[np.isfinite(sigma)], reach, shortest)


def refuse_repeats(surveys: Sequence[Survey]) -> None:
    """The same readings twice would pass for a season in which nothing moved."""
    for first, second in combinations(surveys, 2):
        one, other = (survey.logs.values["sigma"] for survey in (first, second))
        if first.well is second.well or (
            np.array_equal(one, other, equal_nan=True) and first.keys[:-1] == second.keys[:-1]
        ):
            raise InputError(f"{second.name} repeats {first.name}. Give each survey once.")
