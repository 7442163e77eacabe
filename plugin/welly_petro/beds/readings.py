"""Beds as ranges of samples, and what a log reads in each."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from welly_petro.arrays import Array, Indices, divide
from welly_petro.flags import Flags

# Near a boundary a tool still feels the next bed: this much is left out at each end.
_SHOULDER_M = 0.3
_SHOULDER_SHARE = 0.25


@dataclass(frozen=True)
class Samples:
    """A log inside the beds, for classifiers that need more than one reading per bed.

    Attributes:
        values: The samples clear of the shoulders, bed after bed.
        bed: The number of each sample's bed.
        bed_count: How many beds there are.
    """

    values: Array
    bed: Indices
    bed_count: int

    def mean(self, per_sample: Array) -> Array:
        """Each bed's mean of something known at these samples; missing where none of it is."""
        known = np.isfinite(per_sample)
        bed = self.bed[known]
        total = np.bincount(bed, per_sample[known], self.bed_count)
        return divide(total, np.bincount(bed, minlength=self.bed_count))


@dataclass(frozen=True)
class Beds:
    """Intervals of a well. Bed i holds the samples from `start[i]` up to `stop[i]`.

    `top` and `base` are in the well's own unit; `depth_m` is the depth of every sample.
    """

    top: Array
    base: Array
    start: Indices
    stop: Indices
    depth_m: Array

    def __len__(self) -> int:
        return int(self.top.size)

    def select(self, which: Indices) -> "Beds":
        """Some of the beds."""
        return Beds(
            self.top[which], self.base[which], self.start[which], self.stop[which], self.depth_m
        )

    @property
    def middle(self) -> Indices:
        """The middle sample of each bed."""
        return np.minimum((self.start + self.stop) // 2, self.depth_m.size - 1)

    @cached_property
    def _core(self) -> tuple[Indices, Indices]:
        counts = self.stop - self.start
        last = self.depth_m.size - 1
        extent = (
            self.depth_m[np.clip(self.stop - 1, 0, last)] - self.depth_m[self.start.clip(0, last)]
        )
        in_shoulder = np.rint(divide(_SHOULDER_M * (counts - 1), np.abs(extent)))
        trim = np.fmin(in_shoulder, counts * _SHOULDER_SHARE).astype(np.intp)
        return self.start + trim, self.stop - trim

    def read(self, values: Array, weights: Array | None = None) -> Array:
        """Each bed's mean, clear of its shoulders; missing where the log has nothing there."""
        weight = np.where(np.isfinite(values), 1.0 if weights is None else weights, 0.0)
        weight[np.isnan(weight)] = 0.0
        weighted = np.where(weight > 0, values, 0.0) * weight
        start, stop = self._core
        return divide(_reduce(np.add, weighted, start, stop), _reduce(np.add, weight, start, stop))

    def flags(self, flags: Flags) -> Array:
        """Every flag that a sample in each bed's reading carries."""
        return _reduce(np.bitwise_or, flags, *self._core)

    def samples(self, values: Array) -> Samples:
        """The log's samples in each bed, clear of the shoulders."""
        rows, bed = _spread(*self._core)
        return Samples(values[rows], bed, len(self))

    def paint(self, per_bed: Array) -> Array:
        """A value per bed as a value per sample; missing outside the beds."""
        rows, bed = _spread(self.start, self.stop)
        painted = np.full(self.depth_m.size, np.nan)
        painted[rows] = per_bed[bed]
        return painted


def _spread(start: Indices, stop: Indices) -> tuple[Indices, Indices]:
    counts = stop - start
    bed = np.repeat(np.arange(counts.size), counts)
    return np.arange(bed.size) + (start - (np.cumsum(counts) - counts))[bed], bed


def _reduce(
    operation: np.ufunc, values: NDArray[np.generic], start: Indices, stop: Indices
) -> Array:
    if not start.size:
        return np.array([])
    padded = np.append(values, np.zeros(1, values.dtype))
    reduced = operation.reduceat(padded, np.column_stack([start, stop]).ravel())[::2]
    return np.where(stop > start, reduced, 0).astype(float)
