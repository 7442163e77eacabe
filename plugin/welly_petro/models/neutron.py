"""Neutron capture: what a pulsed-neutron tool reads in rock, and what the borehole adds.

Everything is reckoned in the cross-section Σ, which adds by volume as decay rates do:
Σ [c.u.] = 4545 / τ [µs] = 4.545 λ [ms⁻¹].
"""

import numpy as np

from welly_petro.arrays import Array, Mask, Values, above_zero, divide
from welly_petro.models.checks import fraction, numbers
from welly_petro.models.neutron_materials import (
    CAPTURE,
    CEMENT_SHARE,
    SIGMA_CALCITE,
    SIGMA_CLAY,
    SIGMA_MATRIX,
    cement_parts,
    cross_section,
    flood_capture,
    from_decay,
    from_lifetime,
    gas_capture,
    lifetime,
    lifetime_from_elements,
    solid_capture,
    solid_lifetime,
    water_capture,
)
from welly_petro.models.sources import KOVAL, STANDARD
from welly_petro.registry import Output, transform

__all__ = [
    "borehole_correction",
    "borehole_shift",
    "flood_capture",
    "formation_capture",
    "from_decay",
    "from_lifetime",
    "gas_capture",
    "gas_change",
    "is_faint",
    "lifetime",
    "lifetime_from_elements",
    "lifetime_shift",
    "rock_capture",
    "saturation_error",
    "solid_lifetime",
    "water_capture",
]

# Condensate is 17 c.u. and oil 22; no gas reaches this.
_LIQUID = 15.5
# Brine of 50 g/l.
_SALTY_ENOUGH = 39.0
# Where full and empty pores differ by less, an error of 0.2 c.u. is over 0.1 of saturation.
LEAST_SIGNAL = 2.0


def rock_capture(
    phi: Values,
    vcl: Values = 0.0,
    cement_b: Values | None = None,
    sigma_matrix: Values = SIGMA_MATRIX,
    sigma_clay: Values = SIGMA_CLAY,
    sigma_calcite: Values = SIGMA_CALCITE,
    cement_share: Values = CEMENT_SHARE,
) -> Array:
    """The solid's part of the rock's Σ. The cement's clay is part of Vcl, and is counted once."""
    solid = 1 - fraction("phi", phi)
    clay, carbonate = np.minimum(divide(fraction("vcl", vcl), solid), 1), np.zeros(())
    if cement_b is not None:
        in_cement, carbonate = cement_parts(cement_b, cement_share)
        clay = np.maximum(clay, in_cement)
    return solid * solid_capture(clay, carbonate, sigma_matrix, sigma_clay, sigma_calcite)


def contrast(phi: Values, sigma_water: Values, sigma_hydrocarbon: Values) -> Array:
    """How much more the rock captures when its pores hold water in place of hydrocarbon."""
    water = cross_section("sigma_water", sigma_water)
    return fraction("phi", phi) * (water - cross_section("sigma_hydrocarbon", sigma_hydrocarbon))


def is_faint(phi: Values, sigma_water: Values, sigma_hydrocarbon: Values) -> Mask:
    """Where water cannot be told from hydrocarbon: oil under 50 g/l of salt, or too few pores."""
    fresh_with_oil = (numbers(sigma_hydrocarbon) > _LIQUID) & (numbers(sigma_water) < _SALTY_ENOUGH)
    return fresh_with_oil | (contrast(phi, sigma_water, sigma_hydrocarbon) < LEAST_SIGNAL)


@transform(
    "neutron.formation_capture",
    output=Output("SIG_MODEL", role="sigma_model", unit="c.u."),
    source=f"{KOVAL}, eq. 1.16",
    quantities=CAPTURE,
    default=True,
)
def formation_capture(
    phi: Values,
    sw: Values,
    vcl: Values = 0.0,
    *,
    sigma_water: Values,
    sigma_hydrocarbon: Values,
    cement_b: Values | None = None,
    sigma_matrix: Values = SIGMA_MATRIX,
    sigma_clay: Values = SIGMA_CLAY,
    sigma_calcite: Values = SIGMA_CALCITE,
    cement_share: Values = CEMENT_SHARE,
) -> Array:
    """The Σ that rock of known saturation should show: `saturation.pulsed_neutron` run forward.

        Σ = Σ_ma (1 − φ − Vcl) + Σ_cl Vcl + φ (Sw Σ_w + (1 − Sw) Σ_h)

    >>> print(f"{formation_capture(0.2, 0.25, sigma_water=60, sigma_hydrocarbon=4):.2f}")
    8.18
    """
    rock = rock_capture(phi, vcl, cement_b, sigma_matrix, sigma_clay, sigma_calcite, cement_share)
    water = fraction("sw", sw) * contrast(phi, sigma_water, sigma_hydrocarbon)
    return rock + numbers(phi) * numbers(sigma_hydrocarbon) + water


@transform(
    "neutron.borehole_shift",
    output=Output("SIG_MISFIT", role="sigma_misfit", unit="c.u."),
    source=f"{KOVAL}, eq. 4.6",
    checked="published example",
    quantities=CAPTURE,
)
def borehole_shift(sigma: Values, sigma_model: Values) -> Array:
    """Modelled less measured Σ in a survey of known saturation; its mean is `sigma_shift`.

        δ = Σ_model − Σ

    Casing, cement and the fluid in the hole capture neutrons too, so it is usually negative.

    >>> print(f"{borehole_shift(from_lifetime(365), from_lifetime(395)):.2f}")
    -0.95
    """
    return cross_section("sigma_model", sigma_model) - cross_section("sigma", sigma)


def lifetime_shift(sigma: Values, sigma_shift: Values) -> Array:
    """A borehole shift in the thesis's terms: the µs that it adds to the lifetime at this Σ.

    >>> print(f"{lifetime_shift(from_lifetime(365), -0.946):.0f}")
    30
    """
    return lifetime(borehole_correction(sigma, sigma_shift=sigma_shift)) - lifetime(sigma)


@transform(
    "neutron.borehole_correction",
    output=Output("SIG_CORR", role="sigma_corrected", unit="c.u."),
    source=f"{KOVAL}, eq. 4.8",
    checked="published example",
    quantities=CAPTURE,
)
def borehole_correction(
    sigma: Values, *, sigma_shift: Values = 0.0, tau_shift: Values = 0.0
) -> Array:
    """Σ without the borehole's part, by a shift in c.u. or by the thesis's shift in µs.

        Σ + δ,   or   4545 / (τ + δτ)

    Rates add, so δ holds at any saturation and δτ only near the one at which it was found.

    **Erratum**: the print subtracts δτ, which its own table defines as modelled − measured.

    >>> print(f"{lifetime(borehole_correction(from_lifetime(365), tau_shift=30)):.0f}")
    395
    """
    tau = lifetime(cross_section("sigma", sigma)) + numbers(tau_shift)
    return from_lifetime(tau) + numbers(sigma_shift)


@transform(
    "neutron.gas_change",
    output=Output("DKG", role="sg_change", unit="v/v", bounds=(-1.0, 1.0)),
    source=STANDARD,
    checked="real data",
    quantities=CAPTURE,
)
def gas_change(
    sigma: Values,
    sigma_base: Values,
    phi: Values,
    *,
    sigma_water: Values,
    sigma_hydrocarbon: Values,
) -> Array:
    """The change in gas saturation since a base survey. Rock and borehole cancel.

        ΔSg = −(Σ − Σ_base) / (φ (Σ_w − Σ_h)),   Σ_w of the water that moved

    >>> print(gas_change(15, 10, 0.2, sigma_water=54, sigma_hydrocarbon=4))
    -0.5
    """
    fall = cross_section("sigma_base", sigma_base) - cross_section("sigma", sigma)
    return divide(fall, contrast(phi, sigma_water, sigma_hydrocarbon))


@transform(
    "neutron.saturation_error",
    output=Output("KG_ERR", role="sg_error", unit="v/v", bounds=(0.0, 1.0)),
    source=STANDARD,
    quantities=CAPTURE,
)
def saturation_error(
    phi: Values, *, sigma_noise: Values, sigma_water: Values, sigma_hydrocarbon: Values
) -> Array:
    """The standard error that the tool's noise gives a saturation; 1 says that nothing is known.

        ε = noise / (φ |Σ_w − Σ_h|)

    >>> print(saturation_error(0.2, sigma_noise=0.5, sigma_water=54, sigma_hydrocarbon=4))
    0.05
    """
    signal = np.abs(contrast(phi, sigma_water, sigma_hydrocarbon))
    return np.where(signal == 0, 1.0, np.minimum(numbers(sigma_noise) / above_zero(signal), 1))[()]
