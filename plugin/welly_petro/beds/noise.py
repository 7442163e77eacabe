"""How noisy a log is, judged from the log itself."""

import math

import numpy as np

from welly_petro.arrays import Array, median, quantile
from welly_petro.beds.segmentation import segment

_MAD_TO_SIGMA = 1.4826
_PIECES, _PIECE = 8, 2_000
_FEWEST_PAIRS = 20
# Trial beds err on the side of too many: a missed boundary would pass for noise.
_TRIAL_SIGMAS = 3.0
# A log with no noise at all would otherwise be cut at every rounding error.
_FLOOR_OF_RANGE = 0.005


def _spread(differences: Array) -> float:
    """A standard deviation that a missed bed boundary does not inflate."""
    size = np.abs(differences)
    usual = size[size <= 3.5 * (_MAD_TO_SIGMA * median(size))]
    return math.sqrt((usual * usual).sum() / usual.size)


def noise_level(values: Array, reach: int, shortest: int) -> float:
    """The σ of white noise that would disturb a bed's mean as much as this log's noise does.

    A tool smooths its readings, so neighbouring samples agree better than their errors warrant.
    The noise's covariance is therefore summed over `reach` samples, inside trial beds so that
    boundaries do not count as noise.
    """
    some = values[:: 1 + values.size // (_PIECES * _PIECE)]
    low, high = quantile(some, 0.01), quantile(some, 0.99)
    floor = _FLOOR_OF_RANGE * float(high - low or np.ptp(values))
    if values.size > _PIECES * _PIECE:
        starts = np.linspace(0, values.size - _PIECE, _PIECES).astype(int)
        values = values[(starts[:, None] + np.arange(_PIECE)).ravel()]
    if values.size < 2:
        return floor
    noise = max(1.5 * _spread(np.diff(values)), floor)
    edges = np.zeros(0, np.intp)
    for _ in range(3):
        before, edges = edges, segment(values, _TRIAL_SIGMAS * noise, shortest)
        if np.array_equal(before, edges):
            break
        bed = np.repeat(np.arange(edges.size - 1.0), np.diff(edges))
        bed[edges[1:-1]] = bed[edges[1:-1] - 1] = np.nan
        pairs = [
            (values[lag:] - values[:-lag])[bed[lag:] == bed[:-lag]] for lag in range(1, reach + 1)
        ]
        # A lag that most beds are too thin for would be judged by the wrongly merged ones.
        fewest = max(_FEWEST_PAIRS, 0.45 * pairs[0].size)
        variogram = np.array([_spread(p) ** 2 / 2 for p in pairs if p.size >= fewest])
        if variogram.size < 2:
            break
        sill = float(variogram[-2:].mean())
        variance = sill + 2 * float(np.sum(sill - variogram[:-2]))
        noise = max(float(np.sqrt(max(variance, sill))), floor)
    return noise
