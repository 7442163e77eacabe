"""Beds as ranges of samples, and what a log reads in each."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from welly_petro.arrays import Array, Indices, divide, replaced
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
        start, stop = self._core
        weighted = values if weights is None else values * weights
        missing = ~np.isfinite(weighted)
        if weights is None and not missing.any():
            return divide(self._reduce(np.add, values), stop - start)
        weight = ~missing if weights is None else replaced(weights, missing, 0.0)
        total = self._reduce(np.add, replaced(weighted, missing, 0.0))
        return divide(total, self._reduce(np.add, weight.astype(float, copy=False)))

    def _reduce(self, operation: np.ufunc, values: NDArray[Any]) -> Array:
        """Return the operation over each bed's samples, clear of the shoulders; 0 if none."""
        start, stop = self._core
        if not start.size:
            return np.array([])
        if stop.max() == values.size:
            values = np.append(values, np.zeros(1, values.dtype))
        return np.where(stop > start, operation.reduceat(values, self._ends)[::2], 0.0)

    @cached_property
    def _ends(self) -> Indices:
        return np.column_stack(self._core).ravel()

    def flags(self, flags: Flags) -> Array:
        """Every flag that a sample in each bed's reading carries."""
        return self._reduce(np.bitwise_or, flags)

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
