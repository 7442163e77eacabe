"""One total porosity, as core would measure it, from whichever logs there are."""

import numpy as np

from welly_petro.arrays import Array, Values, above_zero, divide
from welly_petro.models import porosity
from welly_petro.models.checks import fraction, numbers, span
from welly_petro.models.rock.lithology import CODES
from welly_petro.models.rock.neutrons import NEUTRON_EXCESS
from welly_petro.models.rock.windows import at_knots, knots, known_or, ramp, rank, through
from welly_petro.models.sources import OWN, STANDARD
from welly_petro.quantities import Quantity
from welly_petro.registry import Guess, Lookup, Output, transform

# Loose sand, and mud a few hundred metres down, hold no more than this.
MOST_POROUS = 0.45
_DRY_CLAY_DENSITY = 2.70
_CLAY_DELAY = 0.4
# The neutron's weight beside the density's 1. In gas it is a half, which cancels the gas.
_NEUTRON_WEIGHT = 0.25
_SONIC_WEIGHT = 0.6
_LEVELLING_M = 200.0
_SOURCES = ("density", "neutron", "sonic", "counts")
_BY_LOG = {f"phi_{log}": Quantity(f"total porosity by the {log} alone", "v/v") for log in _SOURCES}
_SHIFTS = {
    f"{log}_shift": Quantity(f"what levels the {log} porosity", "v/v") for log in _SOURCES[1:]
}


@transform(
    "porosity.by_each_log",
    outputs=[Output(f"PHIT_{log.upper()}", f"phi_{log}", "v/v", keep=False) for log in _SOURCES],
    source=f"{STANDARD}; Wyllie et al. (1956); Raymer et al. (1980); Stieber (1970)",
    checked="real data",
    quantities={"nphi_shift": Quantity("added to the neutron for the matrix", "v/v", -0.2, 0.2)},
    # The clay of `porosity.wyllie` includes its water, which is porosity here.
    guesses={"dt_clay": lambda _: None},
)
def by_each_log(
    rhob: Values = np.nan,
    nphi: Values = np.nan,
    dt: Values = np.nan,
    hydrogen_index: Values = np.nan,
    vcl: Values = np.nan,
    limy: Values = np.nan,
    dolomite_share: Values = 0.0,
    *,
    rho_matrix: Values = 2.65,
    rho_fluid: Values = 1.0,
    dt_matrix: Values = 182.0,
    dt_fluid: Values = 620.0,
    dt_clay: Values | None = None,
    w_clay: Values = 0.2,
    nphi_shift: Values | None = None,
) -> tuple[Array, Array, Array, Array]:
    """Compute total porosity from the density, the neutron, the sonic and neutron counts, each.

    Clay counts as a solid, so its water is porosity. Its share of the grains is the clay volume
    on Stieber's curve. The sonic follows Wyllie's line in hard rock, and in soft rock, where that
    gives far too much, the lower 0.65 (Δt − Δt_ma) / Δt.

    >>> print(np.round(by_each_log(2.32, 0.165, 269.6, 0.2), 3))
    [0.2 0.2 0.2 0.2]
    """
    shale = known_or(fraction("vcl", vcl), 0.0)
    clay, carbonate = shale / (3 - 2 * shale), known_or(numbers(limy), 0.0)
    grain = numbers(rho_matrix) + clay * (_DRY_CLAY_DENSITY - numbers(rho_matrix))
    by_density = porosity.density(rhob, rho_matrix=grain, rho_fluid=rho_fluid)
    if nphi_shift is None:
        dolomite = carbonate * known_or(numbers(dolomite_share), 0.0)
        excess = (1 - carbonate) * NEUTRON_EXCESS["sandstone"] + dolomite * NEUTRON_EXCESS[
            "dolomite"
        ]
        nphi_shift = -excess * (1 - shale) * (0.5 + ramp(nphi, 0.0, 0.1) / 2)
    in_clay = clay * fraction("w_clay", w_clay)
    # Clay is as compacted as the rock that it is in, so its delay is a share of that rock's.
    solid = numbers(dt_matrix) + clay * _CLAY_DELAY * (numbers(dt) - numbers(dt_matrix))
    delay = numbers(dt) - solid
    if dt_clay is not None:
        # As in `porosity.wyllie`, for which it is set or fitted.
        solid = numbers(dt_matrix)
        delay = numbers(dt) - solid - shale * (numbers(dt_clay) - solid)
    span("dt_matrix", dt_matrix, "dt_fluid", dt_fluid)
    by_sonic = delay / np.maximum(numbers(dt_fluid) - solid, above_zero(dt) / 0.65)
    return (
        by_density,
        numbers(nphi) + numbers(nphi_shift) - in_clay,
        by_sonic,
        numbers(hydrogen_index) - in_clay,
    )


def _mean(*pairs: tuple[Values, Values]) -> Array:
    """Return the weighted mean of the values that are known."""
    top: Array = np.zeros(())
    bottom: Array = np.zeros(())
    for values, weight in pairs:
        part = np.asarray(numbers(values) * numbers(weight))
        own = np.empty_like(part)
        own[...], missing = weight, np.isnan(part)
        part[missing] = own[missing] = 0.0
        top, bottom = top + part, bottom + own
    return divide(top, bottom)


def _with_density(
    density: Values, neutron: Values, sonic: Values, counts: Values, vcl: Values, limy: Values
) -> Array:
    """Return the density's porosity, steadied by the other logs where they are sound."""
    by_density, is_clean = numbers(density), 1 - ramp(known_or(numbers(vcl), 0.0), 0.3, 0.8)
    in_gas = known_or(ramp(by_density - numbers(neutron), 0.0, 0.04), 0.0)
    of_neutron = _NEUTRON_WEIGHT * is_clean
    # Sound follows porosity closely only in cemented rock.
    is_hard = ramp(np.fmax(by_density, numbers(sonic)), 0.30, 0.22)
    # Sound passes round vugs.
    is_vuggy = known_or(ramp(by_density - numbers(sonic), 0.04, 0.08), 0.0)
    blend = _mean(
        (by_density, 1.0),
        (neutron, of_neutron + (0.5 - of_neutron) * in_gas),
        (sonic, _SONIC_WEIGHT * is_hard * is_clean * (1 - is_vuggy)),
        # In carbonate, neutron counts make up for dolomite and for vugs that the pad misses.
        (counts, _NEUTRON_WEIGHT * known_or(numbers(limy), 0.0) * np.isnan(numbers(neutron))),
    )
    return np.where(np.isnan(by_density), np.nan, blend)


@transform(
    "porosity.levelling",
    outputs=[
        *(Output(name.upper(), name, "v/v", keep=False) for name in _SHIFTS),
        Output("HAS_POROSITY", unit="", keep=False),
    ],
    source=OWN,
    along_depth=True,
    quantities=_BY_LOG,
)
def levelling(
    depth: Values,
    phi_density: Values = np.nan,
    phi_neutron: Values = np.nan,
    phi_sonic: Values = np.nan,
    phi_counts: Values = np.nan,
    vcl: Values = np.nan,
    rhob_weight: Values = 1.0,
    reservoir_rock: Values = 1.0,
    limy: Values = np.nan,
) -> tuple[Array, ...]:
    """Find what to add to the lesser porosities so that they agree with the density's nearby.

    `KP` then has no step where the density ends or cannot be trusted. The shift is the median
    difference within 100 m, and fades to nothing 500 m from the last good density.

    >>> print(levelling(range(9), phi_density=0.2, phi_counts=0.25)[2][:2].round(2))
    [-0.05 -0.05]
    """
    at = numbers(depth)
    is_good = ~(numbers(rhob_weight) < 0.75) & ~(numbers(reservoir_rock) == 0)
    best = np.where(
        is_good, _with_density(phi_density, phi_neutron, phi_sonic, phi_counts, vcl, limy), np.nan
    )
    places, shifts = knots(at, _LEVELLING_M), []
    others = (phi_neutron, phi_sonic, phi_counts)
    for other in others:
        gap = np.broadcast_to(best - numbers(other), at.shape)
        medians = at_knots(at, gap, places, _LEVELLING_M, lambda ordered: rank(ordered, 50))
        known = places[np.isfinite(medians)]
        distance = np.abs(places[:, None] - known).min(axis=1, initial=np.inf)
        faded = known_or(through(places, places, medians), 0.0) * ramp(distance, 500, 100)
        shifts.append(through(at, places, faded))
    logged = any(np.isfinite(each).any() for each in (phi_density, *others))
    return (*shifts, np.full(at.size, float(logged)))


@transform(
    "porosity.total",
    output=Output("KP", role="phi"),
    source=OWN,
    checked="real data",
    quantities=_BY_LOG | _SHIFTS,
)
def total(
    phi_density: Values = np.nan,
    phi_neutron: Values = np.nan,
    phi_sonic: Values = np.nan,
    phi_counts: Values = np.nan,
    vcl: Values = np.nan,
    rhob_weight: Values = 1.0,
    neutron_shift: Values = 0.0,
    sonic_shift: Values = 0.0,
    counts_shift: Values = 0.0,
    rock_type: Values = np.nan,
    limy: Values = np.nan,
) -> Array:
    """Blend the logs' total porosities into one, by how far each can be trusted.

    A good density leads. As trust in it falls, the other logs take over, levelled to it. Salt,
    anhydrite and coal get 0, and nothing gets over 0.45.

    >>> print(total(0.30, phi_sonic=0.20, rhob_weight=[1, 0.5, 0]).round(2))
    [0.3  0.25 0.2 ]
    """
    others = _mean(
        (numbers(phi_sonic) + numbers(sonic_shift), 1.0),
        (numbers(phi_neutron) + numbers(neutron_shift), 0.5),
        # In carbonate the neutron sees the vugs that sound passes round.
        (numbers(phi_counts) + numbers(counts_shift), 0.25 + known_or(numbers(limy), 0.0)),
    )
    trust = known_or(numbers(rhob_weight), 1.0)
    blend = _mean(
        (_with_density(phi_density, phi_neutron, phi_sonic, phi_counts, vcl, limy), trust + 1e-9),
        (others, 1 - trust + 1e-18),
    )
    has_no_pores = np.isin(
        numbers(rock_type), [CODES[name] for name in ("salt", "anhydrite", "coal")]
    )
    return np.where(has_no_pores, 0.0, np.clip(blend, 0.0, MOST_POROUS))[()]


def _shale_porosity(lookup: Lookup) -> Guess | None:
    depth, phi = lookup("depth"), lookup("phi")
    in_shale = np.where((lookup("vcl") > 0.75) & ~(lookup("reservoir_rock") == 0), phi, np.nan)
    if np.isfinite(in_shale).sum() < 5:
        return None
    at = knots(depth[np.isfinite(phi)], 4 * _LEVELLING_M)
    medians = at_knots(depth, in_shale, at, 4 * _LEVELLING_M, lambda ordered: rank(ordered, 50), 1)
    return Guess(through(at, at, medians), "in the shale nearby", depth=at)


@transform(
    "porosity.effective",
    output=Output("KP_EFF", role="phi_effective"),
    source=STANDARD,
    quantities={"phi_shale": Quantity("total porosity of shale", "v/v", 0, 1)},
    guesses={"phi_shale": _shale_porosity},
)
def effective(phi: Values, vcl: Values = 0.0, *, phi_shale: Values = 0.1) -> Array:
    """Compute the porosity without the water that clay holds.

        φ_eff = φ − Vcl φ_shale

    >>> print(f"{effective(0.2, 0.3, phi_shale=0.1):.2f}")
    0.17
    """
    bound = fraction("vcl", vcl) * fraction("phi_shale", phi_shale)
    return np.maximum(fraction("phi", phi) - bound, 0.0)
