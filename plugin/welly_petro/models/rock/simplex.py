"""Least squares for volumes that are not negative and sum to one, for all samples at once."""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np

from welly_petro.arrays import Array, Mask

_Rows: TypeAlias = Array | Sequence[Array]

# Small enough for every temporary array to stay in the processor's cache.
_BLOCK = 10_000
_MOST_ROUNDS = 200
# After this many rounds of exchanging every wrong volume, one at a time is sure to end.
_BOLD_ROUNDS = 5


def weighted_rows(weights: Array, rows: Array) -> Array:
    """Return `weights @ rows` on one thread.

    The threads of `@` spin long after so small a product, and slow the viewer's browser.
    """
    product: Array = np.einsum("...j,jn->...n", weights, rows)
    return product


def _solve_free(normal: Array, right: Array, free: Mask) -> tuple[Array, Array]:
    """Return the best volumes with the others held at 0, and the multiplier of their sum."""
    size, weight = len(right), free.astype(float)
    # Cholesky's method without roots, with a row of samples in place of each number.
    rows = [normal[row, row:] * (weight[row] * weight[row:]) for row in range(size)]
    sides = np.stack([right * weight, weight], axis=1)
    factors = []
    for pivot, own in enumerate(rows):
        own[0] += 1 - weight[pivot]
        factors.append(own[1:] / own[0])
        for step, factor in enumerate(factors[-1], 1):
            rows[pivot + step] -= factor * own[step:]
            sides[pivot + step] -= factor * sides[pivot]
        sides[pivot] /= own[0]
    for pivot in reversed(range(size)):
        for step, factor in enumerate(factors[pivot], 1):
            sides[pivot] -= factor * sides[pivot + step]
    multiplier = (sides[:, 0].sum(axis=0) - 1) / sides[:, 1].sum(axis=0)
    return sides[:, 0] - multiplier * sides[:, 1], multiplier


def _solve_block(normal: Array, right: Array, allowed: Mask) -> Array:
    """Solve by block principal pivoting (Júdice and Pires 1994). The last axis is the samples."""
    volumes, rows = np.full(right.shape, np.nan), np.arange(right.shape[1])
    free = allowed.copy()
    for number in range(_MOST_ROUNDS):
        found, multiplier = _solve_free(normal, right, free)
        wrong = free & (found < -1e-10)
        if (held := allowed & ~free).any():
            wrong |= held & (np.einsum("ijn,jn->in", normal, found) - right + multiplier < -1e-7)
        volumes[:, rows if number else slice(None)] = np.maximum(found, 0.0)
        if not (left := np.flatnonzero(wrong.any(axis=0))).size:
            return volumes
        if number >= _BOLD_ROUNDS:
            wrong &= np.cumsum(wrong, axis=0) == 1
        # Indexing, unlike `take`, would put each sample's numbers side by side, which is slow.
        normal, right, rows = normal.take(left, -1), right.take(left, -1), rows[left]
        allowed, free = allowed.take(left, -1), (free ^ wrong).take(left, -1)
    volumes[:, rows] = np.nan
    return volumes


def solve_volumes(responses: Array, readings: _Rows, weights: _Rows, allowed: Mask) -> Array:
    """Find the volumes that best explain the readings.

    Args:
        responses: A row per equation and a column per component: its end point.
        readings: A row per equation and a column per sample. NaN is no reading.
        weights: Like `readings`: one over the reading's uncertainty.
        allowed: A row per component and a column per sample: whether it may be there.

    Returns:
        A row per component and a column per sample.

    >>> density, weight = np.array([[2.32]]), np.array([[50]])
    >>> solve_volumes(np.array([[2.65, 1]]), density, weight, True).round(3)
    array([[0.8],
           [0.2]])
    """
    size, count = responses.shape[1], len(readings[0])
    allowed = np.broadcast_to(allowed, (size, count))
    volumes = np.zeros((size, count))
    for start in range(0, count, _BLOCK):
        block = slice(start, start + _BLOCK)
        logs, squares = (np.array([r[block] for r in rows], float) for rows in (readings, weights))
        missing = ~np.isfinite(logs + squares)
        logs[missing] = squares[missing] = 0.0
        squares *= squares
        # The work grows with the cube of the components, and most blocks have no salt or coal.
        present = np.flatnonzero(allowed[:, block].any(axis=1))
        own, size = responses[:, present], present.size
        pairs = (own[:, :, None] * own[:, None, :]).reshape(len(own), -1).T
        normal = weighted_rows(pairs, squares).reshape(size, size, -1)
        # Among equally good answers, this takes the most even.
        normal[range(size), range(size)] += 1e-4
        right = weighted_rows(own.T, squares * logs)
        volumes[present, block] = _solve_block(normal, right, allowed[present, block])
    return volumes
