"""Array types, and the few array operations that every layer needs."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

Values: TypeAlias = ArrayLike
Array: TypeAlias = NDArray[np.float64]
Mask: TypeAlias = NDArray[np.bool_]
Indices: TypeAlias = NDArray[np.intp]


def runs(mask: Mask) -> tuple[Indices, Indices]:
    """Where each run of True starts, and where it stops (exclusive)."""
    padded = np.zeros(mask.size + 2, dtype=bool)
    padded[1:-1] = mask
    changes = (padded[1:] != padded[:-1]).nonzero()[0]
    return changes[::2], changes[1::2]


def rows_of(mask: Mask) -> slice | Indices:
    """Return the samples as a slice where they are unbroken, which spares a copy."""
    if count := int(np.count_nonzero(mask)):
        first = int(mask.argmax())
        if count == mask.size or mask[first : first + count].all():
            return slice(first, first + count)
    return np.flatnonzero(mask)


def samples_in(thickness: float, depth: Array) -> int:
    """How many samples it takes to make up a thickness; at least one."""
    if depth.size < 2:
        return 1
    # Some thousands of steps, from all along the well, settle the usual one.
    every = 1 + depth.size // 5_000
    step = median(np.abs(depth[1::every] - depth[:-1:every]))
    return int(max(min(np.ceil(thickness / step - 1e-6), depth.size), 1))


def median(values: Array) -> np.float64:
    """Return the median of values with none missing, several times as fast as numpy does.

    >>> print(median(np.array([4.0, 1.0, 2.0, 9.0])))
    3.0
    """
    half = values.size // 2
    parted = np.partition(values, half)
    return np.float64(parted[half] if values.size % 2 else (parted[:half].max() + parted[half]) / 2)


def quantile(values: Array, share: float) -> Array:
    """Return a quantile along the last axis, as numpy would, of values with none missing.

    >>> print(quantile(np.array([4.0, 0.0, 2.0]), 0.75))
    3.0
    """
    below, part = divmod(share * (values.shape[-1] - 1), 1)
    parted = np.partition(values, place := int(below))
    low: Array = parted[..., place][()]
    return low + part * (parted[..., place + 1 :].min(axis=-1) - low) if part else low


def replaced(values: Values, where: Any, other: Values) -> Array:
    """Return a copy with `other` in some places: quicker than `np.where` if they come in runs."""
    copy = np.array(values, dtype=float)
    if copy.shape != where.shape or not (isinstance(other, float) or np.shape(other) == copy.shape):
        return np.where(where, other, copy)
    np.copyto(copy, other, where=where)
    return copy


def divide(numerator: Values, denominator: Values) -> Array:
    """The quotient, missing where the denominator is zero."""
    below = np.asarray(denominator, dtype=float)
    quotient: Array = np.asarray(numerator, dtype=float) / replaced(below, below == 0, np.nan)
    return quotient


def above_zero(values: Values) -> Array:
    """The values, missing where they are not positive: safe for logarithms and powers.

    Where all are positive it is the caller's own array, so it must not be written to.
    """
    numbers = np.asarray(values, dtype=float)
    impossible = numbers <= 0
    return np.where(impossible, np.nan, numbers) if impossible.any() else numbers


def same_bits(values: Array, other: Array) -> bool:
    """Return whether arrays hold the very same numbers and gaps. `other` may be one number."""
    return bool((values.view(np.int64) == other.view(np.int64)).all())
