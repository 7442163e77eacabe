"""Guesses that many models share: parameters read from a well's own logs when nobody set them."""

from collections.abc import Callable
from functools import partial, wraps
from typing import TypeVar
from weakref import WeakKeyDictionary

import numpy as np

from welly_petro.arrays import Array, Mask, quantile
from welly_petro.language import later
from welly_petro.models import porosity, water
from welly_petro.registry import Guess, Lookup, common_guess

Found = TypeVar("Found")

# Where these are absent a model takes them as nothing, which is a guess worth showing.
WHEN_ABSENT = {
    "vcl": "no clay volume: the rock is taken as clean, so shale is not told apart",
    "sp_shale": "no shale line: the SP is taken as read from it",
}
WHEN_FROM_HEADER = {"rmf": " (if that is at the surface, set rmf at formation temperature)"}

_FEWEST_SAMPLES = 5
_SHALE_INDEX = 0.75
_CLEAN_CLAY = 0.25
_POROUS = 0.10
# Over this much depth, temperature alone changes Rw by about a half.
_LONG_INTERVAL_M = 1000.0


def shared(work: Callable[..., Found]) -> Callable[..., Found]:
    """Decorate work that several guesses of one step need, so that it is done once for them."""
    done: WeakKeyDictionary[Lookup, dict[tuple[str, ...], Found]] = WeakKeyDictionary()

    @wraps(work)
    def once(lookup: Lookup, *names: str) -> Found:
        if names not in (own := done.setdefault(lookup, {})):
            own[names] = work(lookup, *names)
        return own[names]

    return once


def percentile(
    values: Array, rank: float, where: Mask | bool = True, fewest: int = _FEWEST_SAMPLES
) -> float | None:
    """A percentile of the known values, or None if they are too few."""
    known = values[np.isfinite(values) & where]
    return float(quantile(known, rank / 100)) if known.size >= fewest else None


def reference_level(values: Array, rank: float, other_rank: float) -> Guess | None:
    """A percentile as one of two reference levels; None if the log cannot tell the two apart."""
    # A table of a few beds has its levels too.
    level, other = (percentile(values, each, fewest=2) for each in (rank, other_rank))
    if level is None or other is None or np.isclose(level, other, rtol=1e-3):
        return None
    return Guess(level, f"P{rank:g}")


def _good_hole(lookup: Lookup) -> Mask:
    return np.asarray(lookup("bad_hole") != 1)


@shared
def _in_shale(lookup: Lookup, log: str) -> Guess | None:
    index = lookup("gr_index")
    shaliness = np.where(np.isnan(index), 1 - lookup("sp_index"), index)
    level = percentile(lookup(log), 50, (shaliness > _SHALE_INDEX) & _good_hole(lookup))
    return None if level is None else Guess(level, "median in shale")


@common_guess("gr_clean")
def _gr_clean(lookup: Lookup) -> Guess | None:
    return reference_level(lookup("gr"), 5, 95)


@common_guess("gr_shale")
def _gr_shale(lookup: Lookup) -> Guess | None:
    shale, clean = reference_level(lookup("gr"), 95, 5), _gr_clean(lookup)
    if shale is None or clean is None:
        return None
    hottest = lookup("gr") >= shale.value
    separation = percentile(lookup("nphi") - porosity.density(lookup("rhob")), 50, hottest)
    if shale.value < 1.5 * clean.value or (separation is not None and separation < 0):
        doubt = "the well may lack shale or clean rock: check gr_clean and gr_shale"
        return Guess(shale.value, shale.how, doubt)
    return shale


@common_guess("ngr_tight")
def _ngr_tight(lookup: Lookup) -> Guess | None:
    return reference_level(lookup("ngr"), 99, 5)


@common_guess("ngr_shale")
def _ngr_shale(lookup: Lookup) -> Guess | None:
    low = reference_level(lookup("ngr"), 5, 99)
    shale, typical = _in_shale(lookup, "ngr"), percentile(lookup("ngr"), 90)
    # Radioactive tight rock can pass for shale on the gamma log, but not on this one.
    return shale if low and shale and typical and shale.value < typical else low


@common_guess("dt_clay")
def _dt_clay(lookup: Lookup) -> Guess | None:
    return _in_shale(lookup, "dt")


def _shale_point(lookup: Lookup, log: str) -> Guess | None:
    neutron, density = _in_shale(lookup, "nphi"), _in_shale(lookup, "rhob")
    if neutron and density:
        matrix = percentile(lookup("rho_matrix"), 100) or 2.65
        # A shale whose neutron does not read above its density porosity is no reference.
        if neutron.value - (matrix - density.value) / (matrix - 1) < 0.05:
            return None
    return neutron if log == "nphi" else density


@common_guess("nphi_clay")
def _nphi_clay(lookup: Lookup) -> Guess | None:
    return _shale_point(lookup, "nphi")


@common_guess("rho_clay")
def _rho_clay(lookup: Lookup) -> Guess | None:
    return _shale_point(lookup, "rhob")


@common_guess("r_shale")
def _r_shale(lookup: Lookup) -> Guess | None:
    return _in_shale(lookup, "rt")


@common_guess("phi_shale")
def _phi_shale(lookup: Lookup) -> Guess | None:
    shale = _in_shale(lookup, "phi")
    return shale if shale and shale.value > 0.01 else None


@common_guess("rwb")
def _rwb(lookup: Lookup) -> Guess | None:
    shale, pores = _r_shale(lookup), _phi_shale(lookup)
    if shale is None or pores is None:
        return None
    a, m = percentile(lookup("a"), 50) or 1.0, percentile(lookup("m"), 50) or 2.0
    phi = percentile(lookup("phi_shale"), 50) or pores.value
    return Guess(float(water.apparent(shale.value, phi, a=a, m=m)), "Rwa in shale")


def _spectral_level(lookup: Lookup, log: str, *, shale: bool) -> Guess | None:
    low, high = reference_level(lookup(log), 5, 95), reference_level(lookup(log), 95, 5)
    if low is None or not shale:
        return low
    # Feldspar lifts potassium alone, and heavy minerals thorium alone. Clay lifts both.
    both_high = np.ones(lookup(log).shape, dtype=bool)
    for values in map(lookup, ("potassium", "thorium")):
        both_high &= values > ((percentile(values, 5) or 0) + (percentile(values, 95) or 0)) / 2
    level = percentile(lookup(log), 50, both_high)
    return high if level is None else Guess(level, "median where K and Th are both high")


for _log in ("potassium", "thorium"):
    common_guess(f"{_log}_clean")(partial(_spectral_level, log=_log, shale=False))
    common_guess(f"{_log}_shale")(partial(_spectral_level, log=_log, shale=True))


@common_guess("sp_amplitude")
def _sp_amplitude(lookup: Lookup) -> Guess | None:
    deflection = lookup("sp") - lookup("sp_shale")
    low, high = percentile(deflection, 2), percentile(deflection, 98)
    if low is None or high is None:
        return None
    in_clean_rock = percentile(deflection, 50, lookup("gr_index") < _CLEAN_CLAY)
    amplitude = high if (in_clean_rock or low + high) > 0 else low
    if abs(amplitude) < 1e-6:
        return None
    return Guess(
        amplitude,
        later("P98 of a reversed SP") if amplitude > 0 else later("P98 of the deflection"),
    )


@common_guess("rw")
def _rw(lookup: Lookup) -> Guess | None:
    return _rw_from_wettest_rock(lookup) or rw_from_sp(lookup)


def _in_casing(lookup: Lookup) -> Mask:
    """Find casing, where the density reads porous and Rt wet, but the sonic reads steel."""
    rings = porosity.wyllie(lookup("dt")) < lookup("phi") / 3
    # Steel holds the resistivity at the tool's limit, also where the sonic sees through it.
    stretch = np.cumsum(np.diff(lookup("rt"), prepend=np.nan) != 0)
    mostly = np.bincount(stretch, rings) > np.bincount(stretch, np.isfinite(lookup("phi"))) / 4
    return np.asarray(rings | mostly[stretch])


def _rw_from_wettest_rock(lookup: Lookup) -> Guess | None:
    phi = lookup("phi")
    a, m = np.nan_to_num(lookup("a"), nan=1.0), np.nan_to_num(lookup("m"), nan=2.0)
    apparent = water.apparent(lookup("rt"), phi, a=a, m=m)
    clean = ~(lookup("vcl") > _CLEAN_CLAY) & _good_hole(lookup)
    confirmed = clean & ~_in_casing(lookup)
    for usable in (
        confirmed & (phi > _POROUS),
        confirmed & (phi > _POROUS / 2),
        clean & (phi > _POROUS),
    ):
        if (low := percentile(apparent, 5, usable)) is not None:
            break
    else:
        return None
    # Water-bearing rock scatters about Rw; hydrocarbon only lifts Rwa, and by more.
    wet = usable & (apparent <= 2 * low)
    span = np.ptp(lookup("depth")[np.isfinite(apparent)])
    doubts = {
        f"one Rw stands for {span:.0f} m of well": span > _LONG_INTERVAL_M,
        "little of the rock supports the guess of Rw": wet.sum() < 0.15 * usable.sum(),
    }
    doubt = " and ".join(text for text, holds in doubts.items() if holds)
    how = "lowest Rwa in clean porous rock; too high if none of it is water-bearing"
    return Guess(
        float(np.median(apparent[wet])), how, doubt and f"{doubt}: set rw, by zone if need be"
    )


def rw_from_sp(lookup: Lookup) -> Guess | None:
    """Guess Rw from the SP's amplitude and the mud filtrate."""
    rmf, amplitude = percentile(lookup("rmf"), 50), _sp_amplitude(lookup)
    if rmf is None or amplitude is None:
        return None
    deflected = np.abs(lookup("sp") - lookup("sp_shale")) > abs(amplitude.value) / 2
    given = lookup("sp_coefficient")
    by_depth = np.where(np.isnan(given), water.sp_coefficient(temperature_along(lookup)), given)
    k = percentile(by_depth, 50, deflected, 1) or 67.0
    rw = water.from_sp(sp_amplitude=amplitude.value, rmf=rmf, sp_coefficient=k)
    return Guess(float(rw), later("from the SP and Rmf"))


def temperature_along(lookup: Lookup) -> Array:
    """Return the temperature as it is known, or else from the gradient."""
    known, depth, tvd = lookup("temperature"), lookup("depth"), lookup("tvd")
    given = {
        name: percentile(lookup(name), 50, fewest=1) for name in ("surface_temperature", "gradient")
    }
    settings = {name: value for name, value in given.items() if value is not None}
    by_gradient = water.temperature(np.where(np.isnan(tvd), depth, tvd), **settings)
    return np.where(np.isnan(known), by_gradient, known)


@common_guess("sp_coefficient")
def _sp_coefficient(lookup: Lookup) -> Guess | None:
    depth = lookup("depth")
    at = np.argsort(depth)[np.linspace(0, depth.size - 1, min(depth.size, 8)).astype(int)]
    return Guess(
        water.sp_coefficient(temperature_along(lookup)[at]), "65 + 0.24 t", depth=depth[at]
    )
