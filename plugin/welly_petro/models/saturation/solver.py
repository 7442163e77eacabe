"""The one equation behind the saturation models: Sw^n + D Sw^(n-1) = C."""

from typing import Any

import numpy as np

from welly_petro.arrays import Array, Values, above_zero
from welly_petro.errors import InputError
from welly_petro.models.checks import fraction, numbers, positive
from welly_petro.registry import Output

KW = Output("KW", role="sw")

# Small enough for every temporary array to stay in the processor's cache.
_BLOCK = 16_000
# Newton's error is about the square of its last step.
_ROUGH_STEP, _HALLEY_STEP, _LAST_STEP = 3e-2, 1e-4, 1e-7
_MOST_STEPS = 60


def archie_term(rt: Values, phi: Values, rw: Values, a: Values, m: Values) -> Array:
    """C = a Rw / (Rt φ^m); missing where Rt or φ is not positive."""
    wet = above_zero(fraction("phi", phi)) ** positive("m", m) * numbers(rt)
    return positive("a", a) * positive("rw", rw) / above_zero(wet)


def above_one(exponent: Values) -> Array:
    """A saturation exponent for which a shaly-sand equation has one root."""
    n = numbers(exponent)
    if (n <= 1).any():
        raise InputError(
            f"A shaly-sand model needs a saturation exponent above 1, but it is {np.nanmin(n):g}. "
            "Check m and n."
        )
    return n


def solve(c: Values, d: Values, n: Values) -> Array:
    """The one root above max(0, −D); missing where C is not positive.

    >>> print(f"{solve(0.5**3 + 0.2 * 0.5**2, 0.2, 3):.6f}")
    0.500000
    """
    c, d, n = above_zero(c), numbers(d), positive("n", n)
    if d.ndim == 0 and d == 0:
        power: Array = c ** (1 / n)
        return power
    n = above_one(n)
    if n.ndim == 0 and n == 2:
        # Two forms of one root, so that neither subtracts nearly equal numbers.
        wide = np.sqrt(d * d + 4 * c) + np.abs(d)
        return numbers(np.where(d > 0, 2 * c / wide, wide / 2))[()]
    shape = np.broadcast_shapes(c.shape, d.shape, n.shape)
    c, d = (np.broadcast_to(each, shape).ravel() for each in (c, d))
    n = n if n.ndim == 0 else np.broadcast_to(n, shape).ravel()
    root = np.empty(c.size)
    for start in range(0, c.size, _BLOCK):
        block = slice(start, start + _BLOCK)
        root[block] = _newton(c[block], d[block], n if n.ndim == 0 else n[block])
    return root.reshape(shape)[()]


def _newton(c: Array, d: Array, n: Array) -> Array:
    """Solve x^p (x + |D|)^q = C for ln x, where x is Sw, or Sw + D if D is negative.

    That is convex and rising in ln x, so from a start above the root no step overshoots. Roots
    that single precision cannot hold are found again in double.
    """
    negative = d < 0
    has_negative = bool(negative.any())
    # Divided through by q, the equation has one power: x^p (x + |D|) = C^(1/q).
    q = np.where(negative, n - 1, 1.0) if has_negative else np.array(1.0)
    p, offset = (n - q) / q, np.abs(d)
    with np.errstate(all="ignore"):
        c = c ** (1 / q) if has_negative else c
        # Single precision is several times as fast, and leaves one step to take in double.
        rough = _descend(_ROUGH_STEP, *(each.astype(np.float32) for each in (c, offset, p)))
        x: Array = np.exp(log_x := rough.astype(float))
        total = x + offset
        miss, share = np.log(total / c) + p * log_x, x / total
        slope = p + share
        # Halley's step, whose error is about its cube.
        step = miss / (slope - miss * share * (0.5 - 0.5 * share) / slope)
        if (far := ~(np.abs(step) < _HALLEY_STEP)).any():
            far &= np.isfinite(c + offset)
            own = (np.broadcast_to(each, far.shape)[far] for each in (c, offset, p))
            x[far], step[far] = np.exp(_descend(_LAST_STEP, *own)), 0.0
    x *= 1 - step * (1 - 0.5 * step)
    return x - np.minimum(d, 0) if has_negative else x


def _descend(last_step: float, c: Any, offset: Any, p: Any) -> Array:
    """Take Newton's steps in ln x from a start above the root, until all are under `last_step`."""
    log_c = np.log(c)
    log_x: Array = np.minimum(log_c / (p + 1), (log_c - np.log(offset)) / p)
    for _ in range(_MOST_STEPS):
        total = (x := np.exp(log_x)) + offset
        log_x -= (step := (np.log(total) + p * log_x - log_c) / (x / total + p))
        if not (step > last_step).any():
            break
    return log_x
