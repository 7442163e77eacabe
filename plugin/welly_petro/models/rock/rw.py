"""Formation water resistivity along the well."""

import numpy as np

from welly_petro.arrays import Array, Mask, Values, above_zero
from welly_petro.language import later
from welly_petro.models import water
from welly_petro.models.checks import positive
from welly_petro.models.guesses import rw_from_sp, temperature_along
from welly_petro.models.rock.windows import at_knots, knots, known_or, rank, through
from welly_petro.models.sources import OWN
from welly_petro.registry import Guess, Lookup, Output, transform

WINDOW_M = 400.0
# Water-bearing rock scatters about Rw by this factor; hydrocarbon only lifts Rwa, and by more.
WET_SCATTER = 2.0
# Values spread evenly over three such factors would give a third.
LEAST_WET_SHARE = 0.4
# The water in shale is seldom this many times more conductive than that of the sands beside it.
_OVER_SHALE = 2.0
# Clay keeps its conducting water when its pores close, so dense shale counts as this porous.
_LEAST_SHALE_WATER = 0.15
# Within a zone, Rw is one number if it varies by less than this factor.
_STEADY = 1.35


def apparent_rw(lookup: Lookup) -> Array:
    """Return Rwa, with the exponents that are set, where the porosity can bear it."""
    phi = lookup("phi")
    a, m = known_or(lookup("a"), 1.0), known_or(lookup("m"), 2.0)
    return np.where(
        lookup("reservoir_rock") == 0, np.nan, water.apparent(lookup("rt"), phi, a=a, m=m)
    )


def porous_and_clean(phi: Array, vcl: Array) -> Mask:
    """Return the rock in which Archie's equation holds best, or else the best that there is."""
    for least, most_clay in ((0.10, 0.35), (0.05, 0.35), (0.05, 0.5)):
        found: Mask = (phi > least) & ~(vcl > most_clay)
        if np.count_nonzero(found) >= max(5, 0.02 * np.isfinite(phi).sum()):
            break
    return found


def wet_share(ordered: Array) -> float:
    """Return how tightly the lower of sorted Rwa values gather, as those of a water leg do."""
    low = rank(ordered, 5)
    return float(np.mean(ordered[ordered <= WET_SCATTER**3 * low] <= WET_SCATTER * low))


def wettest(ordered: Array) -> float:
    """Return the middle of the lowest group among sorted Rwa values."""
    # With no such group the lowest values are mere errors, and would make all the rest pay.
    if wet_share(ordered) < LEAST_WET_SHARE:
        return rank(ordered, 25)
    return rank(ordered[ordered <= WET_SCATTER * rank(ordered, 5)], 50)


def _by_zone(depth: Array, zone: Array, at: Array, rw: Array) -> tuple[Array, Array]:
    """Return knots and values again, with one value for each zone in which that fits."""
    order = np.argsort(depth, kind="stable")
    depth, zone = depth[order], zone[order]
    edges = np.r_[0, np.flatnonzero(np.diff(zone)) + 1, depth.size]
    depths, values = [], []
    for top, base in zip(depth[edges[:-1]], depth[edges[1:] - 1], strict=True):
        own = np.unique(np.r_[top, at[(at > top) & (at < base)], base])
        found = np.interp(own, at, rw)
        if found.max() < _STEADY * found.min():
            own, found = np.unique([top, base]), np.median(found)
        depths.append(own)
        values.append(np.broadcast_to(found, own.shape))
    return np.concatenate(depths), np.concatenate(values)


def _rw_by_depth(lookup: Lookup) -> Guess | None:
    rwa, depth, phi, vcl = apparent_rw(lookup), lookup("depth"), lookup("phi"), lookup("vcl")
    logged = np.isfinite(rwa)
    clean = logged & porous_and_clean(np.where(logged, phi, np.nan), vcl)
    if np.count_nonzero(clean) < 2:
        return rw_from_sp(lookup)
    # Brine conducts better as it warms, so windows are compared at one temperature.
    heat = temperature_along(lookup)
    warming = water.arps(25.0, rw=1.0, rw_temperature=heat)
    at = knots(depth[logged], WINDOW_M)
    cold, fewest = rwa * warming, int(np.clip(clean.sum() // 10, 2, 20))
    sand = at_knots(depth, np.where(clean, cold, np.nan), at, WINDOW_M, wettest, fewest)
    as_if_porous = (np.maximum(phi, _LEAST_SHALE_WATER) / above_zero(phi)) ** 2
    in_shale = np.where(vcl > 0.6, cold * as_if_porous, np.nan)
    shale = at_knots(depth, in_shale, at, WINDOW_M, lambda ordered: rank(ordered, 50), 20)
    # Hydrocarbon floats on water, so a window full of it has a wetter one below.
    below = np.array([np.fmin.reduce(sand[(at >= z) & (at <= z + WINDOW_M)]) for z in at])
    # A well may end in hydrocarbon. Water seldom freshens much with depth.
    above = np.array([np.fmin.reduce(sand[(at <= z) & (at >= z - WINDOW_M)]) for z in at])
    found = np.where(np.isnan(sand), np.nan, np.fmin(sand, 2.5 * above))
    found = np.fmin(found, 1.5 * below)
    is_capped = found > 2 * _OVER_SHALE * shale
    found = np.where(is_capped | np.isnan(found), shale, found)
    how = later("lowest Rwa in clean porous rock nearby")
    if is_capped.any():
        how += "; " + later("the shale's where none is water-bearing")
    if is_capped[np.isfinite(sand)].all() and (by_sp := rw_from_sp(lookup)):
        return by_sp
    order = np.argsort(depth, kind="stable")
    rw = through(at, at, found) / np.interp(at, depth[order], warming[order])
    if not np.isfinite(above_zero(rw)).all():
        return rw_from_sp(lookup)
    depths, values = _by_zone(depth[logged], lookup("zone")[logged], at, rw)
    return Guess(values, how, depth=depths)


@transform(
    "water.used",
    output=Output("RW", role="rw"),
    source=OWN,
    checked="real data",
    guesses={"rw": _rw_by_depth},
)
def rw_used(*, rw: Values) -> Array:
    """Give Rw as a curve: as it was set, or else as it is guessed along the well.

    The guess is the lowest group of apparent Rw in clean porous rock within 200 m, allowing for
    temperature. It is held down by wetter rock up to 400 m away, so that a thick hydrocarbon
    column does not raise it. With no water leg it comes from the SP and Rmf, or else from the
    shale. Within a zone it is one number where that fits.

    >>> print(rw_used(rw=0.05))
    0.05
    """
    return positive("rw", rw)[()]
