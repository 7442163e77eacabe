"""Numbers that stand for "no reading" although the file does not say so."""

import re

import numpy as np

from welly_petro.arrays import Array, Mask, runs
from welly_petro.quantities import is_resistivity

NULLS = (
    *(-999.25, -999.0, -999.9, -999.99, -999.999, -9999.0, -9999.25, -9999.9, -9999.99),
    *(-99999.0, -99999.25, -99999.99, -999999.0, -9999999.0, 999.25, 9999.25),
    *(-32768.0, -32767.0, 32767.0, 32768.0),
)
# In a curve that is no known log, 999 or -99 may be a code or a reading.
_TYPED_ANYWHERE = re.compile(r"-(9{3,}\.\d+|\d999\.250*|10{6,}\.0*)")
_TYPED = re.compile(
    rf"{_TYPED_ANYWHERE.pattern}|-?(9{{3,}}\.9*|8{{4,}}\.8*|6553[56]\.|327\.6[78]|3276\.[78])0*|"
    r"-(99\.(9*|9925)|10{4,}\.)0*"
)
_HUGE = 1e29
_INTEGER_LIMIT = 32768.0
_NEVER_ZERO = ("gr", "ngr", "dt", "dts", "vp", "rhob", "caliper", "bit_size", "sigma", "pef")


def _markers(values: Array, role: str | None) -> Mask:
    """The usual null values, except where the curve plainly passes through one."""
    size = np.abs(values)
    marked: Mask = size >= 999
    if not marked.any():
        return marked
    # A resistivity or a count rate can be clipped at 9999; no other log gets there.
    high = role is None or role in ("ngr", "vp", "tvd", "tvdss") or is_resistivity(role)
    marked[marked] = np.isin(values[marked], NULLS if high else (*NULLS, 9999.0, 99999.0))
    starts, stops = runs(marked)
    padded = np.pad(values, 1, constant_values=np.nan)
    level = values[starts]
    near = np.fmin(np.abs(padded[starts] - level), np.abs(padded[stops + 1] - level))
    passing = (stops - starts == 1) & (near < 0.25 * np.abs(level))
    marked[starts[passing]] = False
    marked |= size >= _HUGE
    # A 16-bit null keeps the shift that was applied to the curve later: -32768.148.
    shifted = np.abs(size - _INTEGER_LIMIT) < (1 if role in (None, "ngr") else 1000)
    if shifted.any() and not (size[~shifted & ~marked] > _INTEGER_LIMIT / 2).any():
        marked |= shifted
    return marked


def _stands_apart(values: Array, role: str | None) -> Mask:
    """The least or greatest value, if it looks typed and the curve never comes near it."""
    apart = np.zeros(values.size, dtype=bool)
    for extreme in (np.fmin, np.fmax):
        level = float(extreme.reduce(values, initial=np.nan))
        typed = _TYPED if role else _TYPED_ANYWHERE
        if typed.fullmatch(f"{level:.4f}"):
            own = values == level
            nearest = extreme.reduce(values[~own], initial=np.nan)
            if abs(nearest - level) > abs(level) / 2 or (np.isnan(nearest) and abs(level) > 900):
                apart |= own
    return apart


def _filler_zeros(values: Array, role: str) -> Mask:
    zero: Mask = values == 0
    if is_resistivity(role) or not zero.any():
        return zero
    starts, stops = runs(zero)
    present = np.flatnonzero(~np.isnan(values))
    at_end = (starts == present[0]) | (stops == present[-1] + 1)
    long = stops - starts > 1
    if role in _NEVER_ZERO:
        filler = at_end | long
    elif role in ("sp", "nphi", "conductivity"):
        # Zero is a fair reading here, so it is padding only if it keeps to the curve's ends.
        rare = zero.sum() < 0.2 * present.size and not (long & ~at_end).any()
        filler = at_end & (long & rare).any()
    else:
        return np.zeros_like(zero)
    zero[zero] = np.repeat(filler, stops - starts)
    return zero


def drop_nulls(values: Array, role: str | None) -> tuple[Array, str]:
    """The values with NaN for undeclared nulls, and what those were, such as `-9999 ×12`."""
    with np.errstate(invalid="ignore"):
        null = _markers(values, role)
    cleaned = np.where(null, np.nan, values) if null.any() else values
    while (apart := _stands_apart(cleaned, role)).any():
        null, cleaned = null | apart, np.where(apart, np.nan, cleaned)
    if role is not None:
        null |= _filler_zeros(cleaned, role)
    if not null.any():
        return values, ""
    kinds, counts = np.unique(values[null], return_counts=True)
    common = f"{kinds[counts.argmax()]:g}{' etc.' if kinds.size > 1 else ''}"
    return np.where(null, np.nan, values), f"{common} ×{null.sum()}"
