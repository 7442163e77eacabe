"""Lateral sounding (BKZ): what a set of sondes reads in a thick bed, and the reverse.

The mud, the invaded zone and the formation are concentric cylinders, and the electrodes are
points on their axis (Fock 1933; Alpin 1938).
"""

import re
from functools import cache
from typing import NamedTuple

import numpy as np

from welly_petro.arrays import Array, Values
from welly_petro.errors import InputError
from welly_petro.models.checks import numbers

STANDARD_SONDES = "A0.4M0.1N A1M0.1N A2M0.5N A4M0.5N A8M1N"
# The wavenumbers, times the hole's radius, at which the response is computed.
_X = np.geomspace(1e-7, 14.0, 90)
# A reading's relative error, and the priors: of ln(D/d), of ln(Ri/Rt), and of an unknown ln Rm.
_ERROR, _USUAL_INVASION, _SPREADS = 0.05, 4.0, (0.9, 2.0, 1.5)
_DEEPEST_INVASION = 25.0


class Sounding(NamedTuple):
    """A solution for each bed. `misfit` is the root-mean-square relative miss of the readings."""

    rt: Array
    r_invaded: Array
    invasion: Array
    rm: Array
    misfit: Array


def electrodes(spacings: str) -> Array:
    """Return AM and AN in metres, a row for each sonde of a text such as `A2M0.5N A4M0.5N`."""
    words = spacings.upper().replace(";", " ").split()
    found = [re.fullmatch(r"A(\d+\.?\d*)M(\d+\.?\d*)N,?", word) for word in words]
    lengths = np.array([(float(m[1]), float(m[2])) for m in found if m])
    if not words or not all(found) or not lengths.all():
        raise InputError(
            f"Cannot read the sondes {spacings!r}. Write each in metres, as in {STANDARD_SONDES!r}."
        )
    return lengths.cumsum(axis=1)


@cache
def _quadrature() -> tuple[Array, Array]:
    """Return fine wavenumbers, and the weights that carry a response at `_X` on to them."""
    from scipy.interpolate import CubicSpline

    # Even in the logarithm near 0, where the response is steep; even beyond, for the cosine.
    t, scale, step = np.arange(-12.0, 700.0, 0.4), 0.02, 0.4
    x = scale * np.logaddexp(0, t)
    spline = CubicSpline(np.log(_X), np.eye(_X.size))(np.log(x))
    return x, spline * (scale * step / (1 + np.exp(-t)))[:, None]


def _kernel(sondes: Array, diameter: Array) -> Array:
    """Return, by bed and sonde, the weights that turn a response into Ra / Rm − 1."""
    x, weights = _quadrature()
    sizes, which = np.unique(diameter, return_inverse=True)
    near, far = (2 * sondes[:, end] / sizes[:, None] for end in (0, 1))
    waves = np.cos(near[..., None] * x) - np.cos(far[..., None] * x)
    return np.asarray((2 / np.pi * near * far / (far - near))[..., None] * (waves @ weights))[which]


def _bessels(x: Array) -> tuple[Array, ...]:
    from scipy import special

    return special.i0e(x), special.i1e(x), special.k0e(x), special.k1e(x)


def _response(rt: Array, r_invaded: Array, invasion: Array) -> Array:
    """Return A(λ), the part of the potential that the walls add. Resistivities are over Rm."""
    i0, i1, k0, k1 = _bessels(_X)
    outer = invasion[:, None] * _X
    j0, j1, l0, l1 = _bessels(outer)
    ratio = (r_invaded / rt)[:, None]
    # The potential and the radial current are continuous, at the outer wall and then the inner.
    echo = (1 - ratio) * l0 * l1 / (j1 * l0 + ratio * j0 * l1) * np.exp(2 * (_X - outer))
    leak = (k1 - echo * i1) / (k0 + echo * i0) / r_invaded[:, None]
    return np.asarray((k1 - leak * k0) / (i1 + leak * i0) * np.exp(-2 * _X))


def _readings(kernel: Array, logs: Array) -> Array:
    """Return Ra for rows of ln Rt, ln Ri, ln(D/d) and ln Rm."""
    rt, r_invaded, invasion, rm = np.exp(logs.T)
    response = _response(rt / rm, r_invaded / rm, invasion)
    return np.asarray(rm[:, None] * (1 + np.einsum("bsx,bx->bs", kernel, response)))


def apparent_resistivity(
    rt: Values,
    *,
    rm: Values,
    hole_diameter: Values,
    r_invaded: Values | None = None,
    invaded_diameter: Values | None = None,
    spacings: str = STANDARD_SONDES,
) -> Array:
    """Compute what lateral sondes read in a thick bed. The last axis is the sondes'.

    Resistivities are in ohm.m and diameters in metres. With no `r_invaded` there is no invasion.

    >>> print(apparent_resistivity(20, rm=1, hole_diameter=0.2).round(0))
    [14. 28. 29. 24. 21.]
    """
    outer = hole_diameter if invaded_diameter is None else invaded_diameter
    given = (rt, rt if r_invaded is None else r_invaded, outer, rm, hole_diameter)
    *model, hole = np.broadcast_arrays(*map(numbers, given))
    if not (np.all(np.array([*model, hole]) > 0) and np.all(model[2] >= hole)):
        raise InputError(
            "Give resistivities above 0, and an invaded zone as wide as the hole or more."
        )
    model[2] = model[2] / hole
    kernel = _kernel(electrodes(spacings), hole.ravel())
    return _readings(kernel, np.log(model).reshape(4, -1).T).reshape(*hole.shape, -1)


def _descend(kernel: Array, measured: Array, weights: Array, start: Array, spread: float) -> Array:
    """Fit every bed at once by Levenberg and Marquardt's method; return the logs and the cost."""

    def misses(logs: Array) -> Array:
        modelled = np.log(np.maximum(_readings(kernel, logs), 1e-9))
        priors = (
            logs[:, 2] - np.log(_USUAL_INVASION),
            logs[:, 1] - logs[:, 0],
            logs[:, 3] - start[:, 3],
        )
        scaled = np.transpose(priors) / (*_SPREADS[:2], spread or 1.0)
        return np.column_stack([weights * (modelled - measured) / _ERROR, scaled])

    free = 4 if spread else 3
    logs, damping = start.copy(), np.full(len(start), 1.0)
    now = misses(logs)
    for _ in range(10):
        slopes = np.stack(
            [(misses(logs + 1e-5 * e) - now) / 1e-5 for e in np.eye(4)[:free]], axis=1
        )
        normal = slopes @ slopes.transpose(0, 2, 1) + damping[:, None, None] * np.eye(free)
        trial = logs.copy()
        trial[:, :free] -= np.linalg.solve(normal, slopes @ now[..., None])[..., 0].clip(-1, 1)
        trial[:, 2] = trial[:, 2].clip(0.2, np.log(_DEEPEST_INVASION))
        then = misses(trial)
        better = (then**2).sum(axis=1) < (now**2).sum(axis=1)
        logs[better], now[better] = trial[better], then[better]
        damping *= np.where(better, 0.3, 10.0)
    return np.column_stack([logs, (now**2).sum(axis=1)])


def invert(
    readings: Values,
    *,
    hole_diameter: Values,
    rm: Values | None = None,
    spacings: str = STANDARD_SONDES,
) -> Sounding:
    """Find Rt and the invaded zone of thick beds, from a row of readings for each.

    A missing reading has no weight, and every bed needs one. The fit is on ln Ra, with weak
    priors towards D = 4 d and no contrast. With no `rm`, each bed's mud is solved for too.
    `invasion` is D/d.

    >>> print(invert([13.96, 27.66, 29.15, 24.05, 21.15], rm=1, hole_diameter=0.2).rt.round(0))
    [20.]
    """
    values, sondes = np.atleast_2d(numbers(readings)), electrodes(spacings)
    known = values > 0
    if values.shape[1] != len(sondes) or not known.any(axis=1).all():
        raise InputError(f"Give each bed a reading, in a row of {len(sondes)}: one for each sonde.")
    measured, beds = np.log(np.where(known, values, 1.0)), np.arange(len(values))
    shortest, longest = (
        measured[beds, np.argmax(np.where(known, sign * sondes[:, 0], -np.inf), axis=1)]
        for sign in (-1, 1)
    )
    mud = shortest - np.log(8) if rm is None else np.log(np.broadcast_to(numbers(rm), beds.shape))
    # Whole millimetres let beds share their kernels.
    kernel = _kernel(sondes, np.broadcast_to(numbers(hole_diameter), beds.shape).round(3))
    # An invaded zone may raise or lower the resistivity, and each case has its own minimum.
    starts = [
        np.column_stack([longest, longest + contrast, np.full(beds.size, np.log(4)), mud])
        for contrast in (1.0, -1.0)
    ]
    fits = [
        _descend(kernel, measured, known.astype(float), s, _SPREADS[2] * (rm is None))
        for s in starts
    ]
    logs = np.where(fits[0][:, 4:] <= fits[1][:, 4:], *fits)[:, :4]
    misses = known * (np.log(np.maximum(_readings(kernel, logs), 1e-9)) - measured)
    misfit = np.sqrt((misses**2).sum(axis=1) / known.sum(axis=1))
    rt, r_invaded, invasion, mud = np.exp(logs.T)
    return Sounding(rt, r_invaded, invasion, mud, misfit)
