"""Moduli from logs, and the velocity that a rock would have with gas or with liquid in it."""

import numpy as np

from welly_petro.arrays import Array, Values, above_zero, divide
from welly_petro.models import fluids
from welly_petro.models.checks import fraction, numbers, positive
from welly_petro.models.sources import SKAKALSKA
from welly_petro.quantities import Quantity
from welly_petro.registry import Default, Output, transform

SEA_SALINITY = 35_000.0
_SHEAR = {"shear_modulus": Quantity("shear modulus", "GPa", 0)}
_LIQUID = _SHEAR | {"beta_liquid": Quantity("compressibility when full of liquid", "1/GPa", 0)}


_NO_DENSITY = {"rhob": "acoustic.density"}


@transform(
    "acoustic.density",
    output=Output("RHOB_PHI", role="rhob", keep=False),
    source=SKAKALSKA,
    guess="with no density log, the density follows from the porosity",
)
def density(phi: Values, *, rho_matrix: Values = 2.65, rho_fluid: Values = 1.0) -> Array:
    """Predict the bulk density from the porosity, for a well with no density log.

    >>> print(f"{density(0.2):.2f}")
    2.32
    """
    return numbers(rho_matrix) + fraction("phi", phi) * (numbers(rho_fluid) - numbers(rho_matrix))


@transform("acoustic.vs_vp", output=Output("VS_VP", unit=""), source=SKAKALSKA, default=True)
def vs_vp(dt: Values, dts: Values) -> Array:
    """The ratio of shear to compressional velocity.

    In the Zaluzhany wells gas had 0.52 to 0.55 and 0.60 to 0.65, oil 0.41 to 0.44 and water
    0.58. The ranges interleave, so the ratio is evidence to show and no rule.

    >>> print(vs_vp(240, 400))
    0.6
    """
    return above_zero(dt) / above_zero(dts)


@transform(
    "acoustic.shear_modulus",
    output=Output("MU", role="shear_modulus", unit="GPa"),
    source=SKAKALSKA,
    quantities={"assumed_vs_vp": Quantity("Vs/Vp where there is no shear log", "", 0.1, 0.8)},
    default=True,
    guesses=_NO_DENSITY,
)
def shear_modulus(
    rhob: Values, dt: Values, dts: Values | None = None, *, assumed_vs_vp: Values = 0.58
) -> Array:
    """Shear modulus from the shear log, or, in a well that has none, from a stated Vs/Vp.

        μ = ρ Vs²

    >>> print(shear_modulus(2.4, 250, 400))
    15.0
    """
    slowness = above_zero(dt) / positive("assumed_vs_vp", assumed_vs_vp) if dts is None else dts
    return numbers(rhob) * (1e3 / above_zero(slowness)) ** 2


@transform(
    "acoustic.compressibility",
    output=Output("BETA", role="compressibility", unit="1/GPa"),
    source=SKAKALSKA,
    quantities=_SHEAR,
    default=True,
    guesses=_NO_DENSITY,
)
def compressibility(dt: Values, rhob: Values, shear_modulus: Values) -> Array:
    """The rock's compressibility, as the logs measure it.

        β = 1 / (ρ Vp² − 4μ/3)

    >>> print(f"{compressibility(250, 2.5, 15.0):.2f}")
    0.05
    """
    bulk = numbers(rhob) * (1e3 / above_zero(dt)) ** 2 - 4 * numbers(shear_modulus) / 3
    return 1 / above_zero(bulk)


@transform(
    "acoustic.fluid_density",
    output=Output("RHO_FL", role="fluid_density", unit="g/cm3"),
    valid={"fluid_density": (0, 1.3)},
    source=SKAKALSKA,
    # From a porosity that rests on the density log alone, it would only echo rho_fluid.
    default=Default(needs=("nphi",), unless_set="phi"),
    quantities={"rhob_logged": Quantity("0 if the density is only a prediction")},
)
def fluid_density(
    rhob: Values, phi: Values, rhob_logged: Values = 1.0, *, rho_matrix: Values = 2.65
) -> Array:
    """The density of the pore fluid. It says nothing if φ itself came from the density log.

        ρ_fl = (ρ − (1 − φ) ρ_ma) / φ

    >>> print(f"{fluid_density(2.28, 0.2):.2f}")
    0.80
    """
    pores = above_zero(fraction("phi", phi) * numbers(rhob_logged))
    return (numbers(rhob) - (1 - pores) * positive("rho_matrix", rho_matrix)) / pores


def gassmann(k_dry: Values, phi: Values, k_fluid: Values, k_matrix: Values) -> Array:
    """The bulk modulus of a rock filled with a fluid (Gassmann 1951).

        K = K_dry + (1 − K_dry/K_ma)² / (φ/K_fl + (1 − φ)/K_ma − K_dry/K_ma²)

    >>> print(f"{gassmann(10, 0.2, 2.5, 40):.2f}")
    16.00
    """
    dry, pores, matrix = numbers(k_dry), fraction("phi", phi), positive("k_matrix", k_matrix)
    compliance = pores / positive("k_fluid", k_fluid) + (1 - pores) / matrix - dry / matrix**2
    return dry + divide((1 - dry / matrix) ** 2, compliance)


def dry_modulus(k_filled: Values, phi: Values, k_fluid: Values, k_matrix: Values) -> Array:
    """The inverse of `gassmann`; missing where no frame could give this stiffness.

    >>> print(f"{dry_modulus(16, 0.2, 2.5, 40):.2f}")
    10.00
    """
    filled, pores, matrix = numbers(k_filled), fraction("phi", phi), positive("k_matrix", k_matrix)
    contrast = pores * matrix / positive("k_fluid", k_fluid)
    dry = divide(filled * (contrast + 1 - pores) - matrix, contrast + filled / matrix - 1 - pores)
    return np.where((dry >= 0) & (dry <= filled), dry, np.nan)[()]


def _velocity(bulk_modulus: Array, shear_modulus: Values, rhob: Values) -> Array:
    stiffness = above_zero(bulk_modulus + 4 * numbers(shear_modulus) / 3)
    return 1e3 * np.sqrt(stiffness / above_zero(rhob))


@transform(
    "acoustic.vp_liquid",
    output=Output("VP_LIQ", role="vp_liquid", unit="m/s"),
    source=SKAKALSKA,
    quantities=_LIQUID,
    default=True,
    guesses=_NO_DENSITY,
)
def vp_liquid(beta_liquid: Values, shear_modulus: Values, rhob: Values) -> Array:
    """The velocity that the rock would have if it were full of liquid.

        Vp = √((1/β + 4μ/3) / ρ)

    >>> print(f"{vp_liquid(0.05, 15.0, 2.5):.0f}")
    4000
    """
    return _velocity(1 / above_zero(beta_liquid), shear_modulus, rhob)


@transform(
    "acoustic.vp_gas",
    output=Output("VP_GAS", role="vp_gas", unit="m/s"),
    source=f"{SKAKALSKA}; Gassmann (1951); Batzle and Wang (1992)",
    quantities=_LIQUID
    | {
        "beta_dry": Quantity("compressibility when dry, from core", "1/GPa", 0),
        "k_matrix": Quantity("bulk modulus of the grains", "GPa", 1, 500),
        "gas_gravity": Quantity("density of the gas relative to air", "", 0.5, 2),
    },
    default=True,
    guesses=_NO_DENSITY,
)
def vp_gas(
    beta_liquid: Values,
    shear_modulus: Values,
    rhob: Values,
    phi: Values,
    temperature: Values,
    pressure: Values,
    beta_dry: Values | None = None,
    *,
    k_matrix: Values = 37.0,
    salinity: Values = SEA_SALINITY,
    gas_gravity: Values = 0.6,
) -> Array:
    """The velocity that the rock would have if it were full of gas.

    The dry frame is the core's trend where there is one, and else the liquid trend with its
    brine taken out by Gassmann's equation. The same equation puts the gas in.

    >>> print(f"{vp_gas(0.05, 15.0, 2.5, 0.2, 60, 20) < vp_liquid(0.05, 15.0, 2.5)}")
    True
    """
    if beta_dry is None:
        water = fluids.brine(temperature, pressure, salinity).modulus
        frame = dry_modulus(1 / above_zero(beta_liquid), phi, above_zero(water), k_matrix)
    else:
        frame = 1 / above_zero(beta_dry)
    gas = above_zero(fluids.gas(temperature, pressure, gas_gravity).modulus)
    return _velocity(gassmann(frame, phi, gas, k_matrix), shear_modulus, rhob)
