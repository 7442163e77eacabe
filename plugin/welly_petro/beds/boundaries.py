"""Where one bed ends and the next begins (Koval 2012, section 3.5)."""

from collections.abc import Iterable

import numpy as np

from welly_petro.arrays import Array, Indices, Mask, runs, samples_in
from welly_petro.beds.noise import noise_level
from welly_petro.beds.segmentation import segment
from welly_petro.errors import InputError
from welly_petro.quantities import MIN_THICKNESS

_LEAST_SIGMAS = 3.0
# About the longest that a logging tool smooths its noise over.
_SMOOTHING_M = 0.8
# A ramp climbs at least this share of the step between its neighbours.
_RAMP_SHARE = 0.4


def pick_boundaries(
    depth: Array,
    values: Array,
    *,
    min_thickness: float = MIN_THICKNESS,
    noise: float | None = None,
    logging_speed: float | None = None,
) -> Indices:
    """The first sample of every bed but the first. A gap in the log ends a bed.

    Neighbouring beds whose levels differ by less than 3σ are one bed. Since the best of many
    places is taken for each cut, the 3 grows with the log's length, or noise would become beds.

    Args:
        depth: Ascending, in metres.
        values: The log.
        min_thickness: The thinnest bed, in metres.
        noise: σ of one unsmoothed sample; by default it is estimated from the log.
        logging_speed: In m/h, if `values` are counts per minute: then σ = √(n/t).

    >>> pick_boundaries(np.arange(20) / 10, np.repeat([30.0, 90.0], 10))
    array([10])
    """
    given = {"min_thickness": min_thickness, "noise": noise, "logging_speed": logging_speed}
    for name, value in given.items():
        if value is not None and not value > 0:
            raise InputError(f"{name} must be above zero, but {value} was given.")
    known = np.isfinite(values)
    rows = np.flatnonzero(known)
    if rows.size < 2:
        return np.array([], dtype=np.intp)
    readings, shortest = values[rows], samples_in(min_thickness, depth)
    if logging_speed is not None:
        minutes = 60 * float(np.median(np.diff(depth))) / logging_speed
        # Twice the root of a count has σ = 1 at any level.
        readings, noise = 2 * np.sqrt(np.maximum(readings, 0) * minutes), 1.0
    sigmas = max(_LEAST_SIGMAS, float(np.sqrt(2 * np.log(rows.size))) + 0.5)
    reach = samples_in(_SMOOTHING_M, depth)
    if noise is None:
        noise = noise_level(readings, int(np.clip(reach, 3, 25)), shortest)
    edges = segment(readings, sigmas * noise or np.inf, shortest)
    cuts = rows[_without_shoulders(readings, edges, reach)[1:-1]]
    return add_boundaries(lasting_changes(known, shortest), [cuts], shortest)


def _without_shoulders(values: Array, edges: Indices, reach: int) -> Indices:
    """The edges, with one in the middle of each thin bed that is only a ramp between two others."""
    levels = np.add.reduceat(values, edges[:-1]) / np.diff(edges)
    start, stop = edges[1:-2], edges[2:-1]
    step = levels[2:] - levels[:-2]
    between = (levels[1:-1] - levels[:-2]) * (levels[2:] - levels[1:-1]) > 0
    climbed = (values[stop - 1] - values[start]) * step > _RAMP_SHARE * step**2
    ramps = np.flatnonzero((stop - start <= reach) & between & climbed)
    # Of two neighbouring ramps only the first goes, since they share an edge.
    ramps = ramps[np.diff(ramps, prepend=-2) > 1]
    moved = edges.copy()
    moved[ramps + 1] = (start + stop)[ramps] // 2
    return np.delete(moved, ramps + 2)


def lasting_changes(state: Mask, shortest: int) -> Indices:
    """Where a yes-or-no state changes, leaving out spells shorter than `shortest` samples."""
    starts, stops = runs(state)
    edges = np.unique(np.concatenate([[0], starts, stops, [state.size]]))
    spells = edges[:-1][np.diff(edges) >= shortest]
    changes: Indices = spells[1:][state[spells[1:]] != state[spells[:-1]]]
    return changes


def add_boundaries(cuts: Indices, candidates: Iterable[Indices], shortest: int) -> Indices:
    """`cuts`, and from each further set those that leave no bed thinner than `shortest`."""
    for more in candidates:
        fences = np.concatenate([[-np.inf], cuts, [np.inf]])
        below = np.searchsorted(fences, more)
        clear = (more - fences[below - 1] >= shortest) & (fences[below] - more >= shortest)
        cuts = np.union1d(cuts, more[clear])
    return cuts
