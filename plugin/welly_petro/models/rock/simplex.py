"""Least squares for volumes that are not negative and sum to one, for all samples at once."""

import numpy as np

from welly_petro.arrays import Array, Mask

# Small enough for every temporary array to stay in the processor's cache.
_BLOCK = 4096
_MOST_ROUNDS = 200
# After this many rounds of exchanging every wrong volume, one at a time is sure to end.
_BOLD_ROUNDS = 5


def _solve_free(normal: Array, right: Array, free: Mask) -> tuple[Array, Array]:
    """Return the best volumes with the others held at 0, and the multiplier of their sum."""
    size = len(right)
    matrix = normal * (free[:, None] & free[None, :])
    matrix[range(size), range(size)] += ~free
    sides = np.stack([right * free, 1.0 * free], axis=1)
    # Gaussian elimination, with a row of samples in place of each number.
    for pivot in range(size - 1):
        factors = (matrix[pivot + 1 :, pivot] / matrix[pivot, pivot])[:, None]
        matrix[pivot + 1 :, pivot + 1 :] -= factors * matrix[pivot, pivot + 1 :]
        sides[pivot + 1 :] -= factors * sides[pivot]
    for pivot in reversed(range(size)):
        sides[pivot] /= matrix[pivot, pivot]
        sides[:pivot] -= matrix[:pivot, pivot, None] * sides[pivot]
    multiplier = (sides[:, 0].sum(axis=0) - 1) / sides[:, 1].sum(axis=0)
    return sides[:, 0] - multiplier * sides[:, 1], multiplier


def _solve_block(normal: Array, right: Array, allowed: Mask) -> Array:
    """Solve by block principal pivoting (Júdice and Pires 1994). The last axis is the samples."""
    volumes, rows = np.full(right.shape, np.nan), np.arange(right.shape[1])
    free = allowed.copy()
    for number in range(_MOST_ROUNDS):
        found, multiplier = _solve_free(normal, right, free)
        slope = np.einsum("ijn,jn->in", normal, found) - right + multiplier
        wrong = np.where(free, found < -1e-10, allowed & (slope < -1e-7))
        volumes[:, rows] = np.maximum(found, 0.0)
        if not (left := np.flatnonzero(wrong.any(axis=0))).size:
            return volumes
        if number >= _BOLD_ROUNDS:
            wrong &= np.cumsum(wrong, axis=0) == 1
        normal, right, allowed = normal[..., left], right[:, left], allowed[:, left]
        free, rows = (free ^ wrong)[:, left], rows[left]
    volumes[:, rows] = np.nan
    return volumes


def solve_volumes(responses: Array, readings: Array, weights: Array, allowed: Mask) -> Array:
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
    size, count = responses.shape[1], readings.shape[1]
    allowed = np.broadcast_to(allowed, (size, count))
    pairs = (responses[:, :, None] * responses[:, None, :]).reshape(len(responses), -1).T
    volumes = np.empty((size, count))
    for start in range(0, count, _BLOCK):
        block = slice(start, start + _BLOCK)
        known = np.isfinite(readings[:, block] + weights[:, block])
        squares = np.where(known, weights[:, block], 0.0) ** 2
        normal = (pairs @ squares).reshape(size, size, -1)
        # Among equally good answers, this takes the most even.
        normal[range(size), range(size)] += 1e-4
        right = responses.T @ (squares * np.where(known, readings[:, block], 0.0))
        volumes[:, block] = _solve_block(normal, right, allowed[:, block])
    return volumes
