"""Cutting a noisy series into stretches of steady level.

Stretches are merged from the bottom up while they differ by less than a threshold, then each cut
is moved to where it fits best. Every round works on all the cuts at once.
"""

import numpy as np

from welly_petro.arrays import Array, Indices, Mask

_ROUNDS = 3
_RANKS_PER_E = 4


def segment(values: Array, threshold: float, shortest: int) -> Indices:
    """The edges of the stretches, from 0 to `len(values)`.

    Args:
        values: A series with nothing missing.
        threshold: The least |difference of means| × √(n1 n2 / (n1 + n2)) between neighbours.
        shortest: The fewest samples in a stretch.
    """
    sums = np.append(0.0, np.cumsum(values - values.mean()))
    edges = np.append(np.arange(0, values.size, max(shortest // 2, 1)), values.size)
    # Rising in stages lets clear merges and moves happen before doubtful ones.
    for stage in range(1, _ROUNDS + 1):
        limit = (threshold * stage / _ROUNDS) ** 2
        edges = _merge(sums, edges, limit, 1)
        if stage > 1:
            edges = _settle(sums, edges, 1)
    edges = _settle(sums, _merge(sums, edges, threshold**2, shortest), shortest)
    return _merge(sums, edges, threshold**2, shortest)


def _contrast(sums: Array, edges: Indices) -> Array:
    """The fall in squared error that each cut brings to the stretch between its neighbours."""
    places, totals = edges.astype(float), sums[edges]
    above, whole = places[1:-1] - places[:-2], places[2:] - places[:-2]
    excess = totals[1:-1] - totals[:-2] - (totals[2:] - totals[:-2]) * above / whole
    contrast: Array = excess * excess * whole / (above * (whole - above))
    return contrast


def _merge(sums: Array, edges: Indices, limit: float, shortest: int) -> Indices:
    while edges.size > 2:
        contrast = _contrast(sums, edges)
        weak = contrast < limit
        if shortest > 1:
            thin = edges[1:] - edges[:-1] < shortest
            weak |= thin[:-1] | thin[1:]
        if not np.count_nonzero(weak):
            break
        edges = edges[~_weakest(contrast, weak)]
    return edges


def _weakest(contrast: Array, weak: Mask) -> Mask:
    """The weak cuts that can go together, among all the edges: no two of them are neighbours."""
    # Nearly equal cuts tie, and every other one goes. Otherwise a smooth trend, in which each
    # cut is a little stronger than the last, would lose only one cut a round.
    rank = np.where(weak, np.floor(_RANKS_PER_E * np.log(contrast + 1e-300)), np.inf)
    lowest = np.zeros(weak.size + 2, dtype=bool)
    lowest[1:-1] = weak
    lowest[2:-1] &= rank[1:] <= rank[:-1]
    lowest[1:-2] &= rank[:-1] <= rank[1:]
    lowest[2:-1:2] &= ~(lowest[1:-2:2] | lowest[3::2])
    return lowest


def _settle(sums: Array, edges: Indices, shortest: int) -> Indices:
    """Move each cut to the best place between its neighbours; odd and even cuts in turn."""
    edges = edges.copy()
    for first in range(1, min(3, edges.size - 1)):
        left, moving, right = edges[first - 1 : -2 : 2], edges[first:-1:2], edges[first + 1 :: 2]
        whole, before = right - left, sums[left]
        places = whole - (2 * shortest - 1)
        starts = places.cumsum() - places
        # `_contrast` at every place, less a factor that each stretch's places share.
        count = np.arange(starts[-1] + places[-1])
        cuts = (left + shortest - starts).repeat(places)
        cuts += count
        above = count.astype(float)
        above -= (starts - float(shortest)).repeat(places)
        gain = ((sums[right] - before) / whole).repeat(places)
        gain *= above
        gain += before.repeat(places)
        gain -= sums.take(cuts)
        gain *= gain
        above *= whole.astype(float).repeat(places) - above
        gain /= above
        best = (gain == np.maximum.reduceat(gain, starts).repeat(places)).nonzero()[0]
        moving[starts.searchsorted(best, side="right") - 1] = cuts[best]
    return edges
