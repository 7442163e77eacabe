"""Statistics of a log in a window that moves down the well. Lengths are in metres."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

import numpy as np
from scipy import ndimage

from welly_petro.arrays import Array, Mask, Values, replaced, rows_of, samples_in
from welly_petro.models.checks import numbers

_FEWEST = 5
# More samples than this hardly move a percentile.
_ENOUGH = 1500


def ramp(values: Values, start: Values, end: Values) -> Array:
    """Return 0 at `start`, 1 at `end`, and a straight line between. Missing stays missing."""
    share = np.asarray((numbers(values) - numbers(start)) / (numbers(end) - numbers(start)))
    return share.clip(0.0, 1.0, out=share)[()]


def known_or(values: Values, otherwise: Values) -> Array:
    """Return the values, with `otherwise` where they are missing."""
    return replaced(values, np.isnan(values), otherwise)


def on_depths(given: Mapping[str, Any]) -> dict[str, Array]:
    """Return each argument with a value at every one of `given["depth"]`."""
    shape, arrays = np.shape(given["depth"]), {name: numbers(each) for name, each in given.items()}
    return {
        name: v if v.shape == shape else np.broadcast_to(v, shape) for name, v in arrays.items()
    }


def odd_count(length: float, depth: Array) -> int:
    """Return the odd number of samples that makes up a length."""
    return samples_in(length, depth) // 2 * 2 + 1


def moving_mean(values: Values, depth: Array, length: float) -> Array:
    """Return the mean of the known values around each sample; NaN where there are none."""
    known, size = np.isfinite(values), odd_count(length, depth)
    if not known.any():
        return np.full(known.shape, np.nan)
    total, share = replaced(values, ~known, 0.0), known.astype(float)
    for each in (total, share):
        ndimage.uniform_filter1d(each, size, mode="constant", output=each)
    share[share <= 0.5 / size] = np.nan
    total /= share
    return total


def lasting(mask: Mask, depth: Array, length: float) -> Mask:
    """Return the mask without its stretches shorter than `length`."""
    if not mask.any():
        return mask.copy()
    size = odd_count(length, depth)
    inner = ndimage.minimum_filter1d(mask, size, mode="constant")
    return np.asarray(ndimage.maximum_filter1d(inner, size))


def near(mask: Mask, depth: Array, distance: float) -> Mask:
    """Return the samples within `distance` of the mask."""
    if not mask.any():
        return mask.copy()
    return np.asarray(ndimage.maximum_filter1d(mask, odd_count(2 * distance, depth)))


def knots(depth: Array, length: float) -> Array:
    """Return the middles of overlapping windows that lie within the well; one if it is short."""
    top, base = float(depth.min()), float(depth.max())
    if base - top <= length:
        return np.array([(top + base) / 2])
    count = int(min(4 * (base - top - length) / length, depth.size / 10, 400)) + 2
    return np.linspace(top + length / 2, base - length / 2, count)


def _spans(depth: Array, values: Array, at: Array, length: float) -> tuple[Array, Any, Any, Any]:
    """Return the known values by depth, and each window's start, stop and step among them."""
    known = rows_of(np.isfinite(values))
    depth, values = depth[known], values[known]
    if not (depth[1:] >= depth[:-1]).all():
        order = np.argsort(depth, kind="stable")
        depth, values = depth[order], values[order]
    starts = depth.searchsorted(at - length / 2 - 1e-6)
    stops = depth.searchsorted(at + length / 2 + 1e-6)
    return values, starts, stops, 1 + (stops - starts) // _ENOUGH


def windows(depth: Array, values: Array, at: Array, length: float) -> Iterator[Array]:
    """Yield the known values in the window around each of `at`, sorted."""
    kept, *spans = _spans(depth, values, at, length)
    for start, stop, step in zip(*spans, strict=True):
        yield np.sort(kept[start:stop:step])


def rank(ordered: Array, percent: float) -> float:
    """Return a percentile of sorted values."""
    return float(ordered[round(percent / 100 * (ordered.size - 1))])


def at_knots(
    depth: Array,
    values: Array,
    at: Array,
    length: float,
    of: Callable[[Array], float],
    fewest: int = _FEWEST,
) -> Array:
    """Return a statistic of the sorted values in each window; NaN where they are too few."""
    return np.array(
        [of(w) if w.size >= fewest else np.nan for w in windows(depth, values, at, length)]
    )


def through(depth: Values, at: Array, values: Array) -> Array:
    """Return straight lines through the known values at the knots; NaN if none is known."""
    known = np.isfinite(values)
    if not known.any():
        return np.full(np.shape(depth), np.nan)
    return np.asarray(np.interp(numbers(depth), at[known], values[known]))


def moving_median(values: Array, depth: Array, length: float) -> Array:
    """Return the median of a long window at each sample, read at a few depths and joined."""
    if not np.isfinite(values).any():
        return np.full(depth.shape, np.nan)
    at = knots(depth, length)
    kept, starts, stops, steps = _spans(depth, values, at, length)
    counts = -((starts - stops) // steps)
    places, middles = np.arange(max(counts.max(), 1)), np.rint((counts - 1) / 2).astype(int)
    table, middle = kept.take(starts[:, None] + steps[:, None] * places, mode="clip"), middles.max()
    # Short windows are filled up with both infinities, so that all have their median in one place.
    table[places >= counts[:, None]] = np.inf
    table[places >= (places.size - middle + middles)[:, None]] = -np.inf
    table.partition(middle)
    return through(depth, at, np.where(counts >= _FEWEST, table[:, middle], np.nan))
