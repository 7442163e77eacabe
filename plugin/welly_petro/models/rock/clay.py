"""Clay from all the evidence, between levels that follow the well."""

import numpy as np

from welly_petro.arrays import Array, Values
from welly_petro.language import later
from welly_petro.models import index
from welly_petro.models.checks import numbers
from welly_petro.models.guesses import shared
from welly_petro.models.rock.windows import at_knots, knots, known_or, ramp, rank, through
from welly_petro.models.sources import KOVAL, OWN
from welly_petro.quantities import Quantity
from welly_petro.registry import Guess, Lookup, Output, transform

# Long enough to hold both shale and clean rock; short enough to follow formations and hole size.
_WINDOW_M = 800.0
# Most hot rock is silty; pure shale reads at this percentile of it.
_SHALE_RANK = 80
# How far a low gamma lowers the neutron-density clay in soft rock. In hard rock it decides.
_GAMMA_SHARE = 0.65
_WET = (0.34, 0.44)
_TOO_WET_FOR_SAND = (0.45, 0.6)
# Shale reads at least this much above clean rock.
_LEAST_CONTRAST_API, _LEAST_RATIO = 35.0, 1.5
# Neutron less density porosity in limestone units: in clean rock, and the range in shale.
CLEAN_SEPARATION, _SHALE_SEPARATION = -0.02, (0.18, 0.3)


def separation(nphi: Values, rhob: Values) -> Array:
    """Return neutron less density porosity, both in limestone units."""
    return numbers(nphi) - (2.71 - numbers(rhob)) / 1.71


def _usual_shale(ordered: Array) -> float:
    """Return the usual gamma of the hotter rock, which a thin hot shale hardly moves."""
    middle = (rank(ordered, 5) + rank(ordered, 90)) / 2
    return rank(ordered[ordered >= middle], _SHALE_RANK)


@shared
def _gamma_levels(lookup: Lookup) -> tuple[Array, Array, Array, bool] | None:
    """Return depths, the clean and the shale level there, and whether the well shows both."""
    gr, depth = lookup("gr"), lookup("depth")
    depth, gr = depth[np.isfinite(gr)], gr[np.isfinite(gr)]
    whole = np.sort(gr[:: 1 + gr.size // 20_000])
    if whole.size < 2 or np.isclose(rank(whole, 2), rank(whole, 98), rtol=1e-3):
        return None
    at = knots(depth, _WINDOW_M)
    clean, shale = (
        through(at, at, at_knots(depth, gr, at, _WINDOW_M, statistic, fewest=1))
        for statistic in (lambda ordered: rank(ordered, 3), _usual_shale)
    )
    # A window may be all shale or all clean rock, so the whole well limits its levels.
    clean, shale = np.minimum(clean, rank(whole, 10)), np.maximum(shale, 0.8 * _usual_shale(whole))
    least = np.fmax(_LEAST_RATIO * clean, clean + _LEAST_CONTRAST_API / lookup("gr_api")[0])
    return (
        at,
        clean,
        np.maximum(shale, np.maximum(least, clean + 1e-3)),
        bool((shale > least).any()),
    )


def _clean_level(lookup: Lookup) -> Guess | None:
    if (found := _gamma_levels(lookup)) is None:
        return None
    at, clean = found[:2]
    # A guess must not pass a level that the user set.
    limit = np.fmin.reduce(lookup("gr_shale"))
    return Guess(np.fmin(clean, limit / _LEAST_RATIO), later("the cleanest rock nearby"), depth=at)


def _shale_level(lookup: Lookup) -> Guess | None:
    if (found := _gamma_levels(lookup)) is None:
        return None
    at, _, shale, has_both = found
    doubt = (
        ""
        if has_both
        else later("the well may lack shale or clean rock: check gr_clean and gr_shale")
    )
    # A clean level above the whole log is a mistake, and must not be hidden.
    least = np.minimum(np.fmax.reduce(lookup("gr_clean")) * 1.1, np.nanmax(lookup("gr")))
    return Guess(np.fmax(shale, least), later("the usual shale nearby"), doubt, at)


@transform(
    "index.gamma_by_depth",
    output=Output("GR_INDEX", role="gr_index", bounds=(0.0, 1.0)),
    source=KOVAL,
    checked="real data",
    quantities=index.GR_LEVELS,
    guesses={"gr_clean": _clean_level, "gr_shale": _shale_level},
)
def gamma_by_depth(gr: Values, *, gr_clean: Values, gr_shale: Values) -> Array:
    """Compute `index.gamma` with guessed levels that follow the well and ignore hot shale.

    >>> print(gamma_by_depth(60, gr_clean=20, gr_shale=120))
    0.4
    """
    return index.gamma(gr, gr_clean=gr_clean, gr_shale=gr_shale)


def _shale_separation(lookup: Lookup) -> Guess | None:
    gap, depth = separation(lookup("nphi"), lookup("rhob")), lookup("depth")
    if not np.isfinite(gap).any():
        return None
    is_shale = ~(lookup("gr_index") < 0.6) & ~(lookup("rhob_weight") < 0.5) & (gap > 0.05)
    at = knots(depth[np.isfinite(gap)], _WINDOW_M / 2)
    found = at_knots(
        depth, np.where(is_shale, gap, np.nan), at, _WINDOW_M / 2, lambda w: rank(w, 70)
    )
    if np.isnan(found).all():
        return None
    return Guess(
        np.clip(through(at, at, found), *_SHALE_SEPARATION), later("in the shale nearby"), depth=at
    )


@transform(
    "clay.evidence",
    output=Output("KCL", role="vcl"),
    source=OWN,
    checked="real data",
    quantities={
        "shale_separation": Quantity("neutron less density porosity in shale", "v/v", 0, 1, True),
    },
    guesses={"shale_separation": _shale_separation},
)
def evidence(
    gr_index: Values = np.nan,
    sp_index: Values = np.nan,
    nphi: Values = np.nan,
    rhob: Values = np.nan,
    dt: Values = np.nan,
    rhob_weight: Values = 1.0,
    hydrogen_index: Values = np.nan,
    *,
    shale_separation: Values = 0.2,
) -> Array:
    """Estimate clay from gamma (or else SP) and the neutron-density separation together.

    Each has its own false alarms. Feldspar and mica raise gamma, so a high gamma counts only if
    the rock is also too slow for its density or holds more hydrogen than a sand can. Dolomite
    parts the neutron and density, so in hard rock a low gamma overrules them. Rock that is
    half water is shale. Rock that is faster or drier than any shale has little clay, whatever
    its gamma.

    >>> print(evidence(0.9, nphi=[0.2, 0.4], rhob=[2.33, 2.45]).round(2))
    [0.   0.94]
    """
    by_gamma = np.clip(known_or(numbers(gr_index), 1 - numbers(sp_index)), 0.0, 1.0)
    neutron, slowness = numbers(nphi), numbers(dt)
    by_gap = ramp(separation(neutron, rhob), CLEAN_SEPARATION, shale_separation)
    # Clay slows sound more than it lightens the rock. Gas slows it too, but lightens it as much.
    too_slow = ramp(0.65 * (1 - 182 / slowness) - (2.65 - numbers(rhob)) / 1.65, 0.03, 0.15)
    # Sand grains cannot be packed with over 40 % of pores.
    too_wet = ramp(neutron, *_WET)
    if_hotter = np.fmax(by_gap, np.minimum(by_gamma, np.fmax(too_slow, too_wet)))
    gamma_share = 1 - (1 - _GAMMA_SHARE) * ramp(neutron, 0.25, 0.35)
    if_cooler = by_gap + gamma_share * (by_gamma - by_gap)
    both = np.where(by_gamma > by_gap, if_hotter, if_cooler)
    both = by_gamma + known_or(numbers(rhob_weight), 1.0) * (both - by_gamma)
    both = known_or(both, known_or(by_gamma, by_gap))
    both = np.maximum(both, known_or(ramp(neutron, *_TOO_WET_FOR_SAND), 0.0))
    # No shale is as fast as tight limestone, or as dry.
    most = np.fmin(ramp(slowness, 165, 205), ramp(known_or(neutron, hydrogen_index), -0.03, 0.17))
    return np.minimum(both, known_or(most, 1.0))[()]
