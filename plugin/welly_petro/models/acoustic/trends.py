"""Compressibility as a line in porosity: from core, or from a well's own water leg.

The paper's coefficients cannot be read in the copy that we have, so there are no defaults.
"""

from typing import NamedTuple

import numpy as np

from welly_petro.arrays import Array, Values, above_zero
from welly_petro.errors import InputError
from welly_petro.models.checks import fraction, numbers, span
from welly_petro.models.sources import SKAKALSKA, STANDARD
from welly_petro.quantities import Quantity
from welly_petro.registry import Default, Output, transform

_FEWEST_SAMPLES = 10
_EFFECTIVE = {"effective_pressure": Quantity("overburden less pore pressure", "MPa", 0)}
_BETA_LIQUID = Output("BETA_LIQ", role="beta_liquid", unit="1/GPa")


class Trend(NamedTuple):
    """β = (A + C P) + D P^S φ, in 1/GPa, with the effective pressure P in MPa."""

    a: Values
    c: Values
    d: Values
    s: Values

    def at(self, phi: Values, pressure: Values) -> Array:
        """The compressibility at this porosity and effective pressure."""
        a, c, d, s = map(numbers, self)
        stress = above_zero(pressure)
        return a + c * stress + d * stress**s * fraction("phi", phi)


def fit_compressibility(phi: Values, effective_pressure: Values, beta: Values) -> Trend:
    """A, C, D and S from plugs, by least squares on the relative error.

    Plugs at a single pressure say nothing of how β changes with it: C and S are then 0.

    >>> trend = fit_compressibility([0.1, 0.2, 0.3], 20, [0.05, 0.07, 0.09])
    >>> print(f"{trend.a:.2f} {trend.d:.2f}")
    0.03 0.20
    """
    from scipy.optimize import minimize_scalar

    given = np.broadcast_arrays(
        fraction("phi", phi), above_zero(effective_pressure), above_zero(beta)
    )
    porosity, stress, measured = (each[np.isfinite(given).all(axis=0)] for each in given)
    varies = stress.size > 0 and np.ptp(stress) > 0.05 * stress.mean()
    if porosity.size < (5 if varies else 3) or np.ptp(porosity) < 0.01:
        raise InputError(
            f"A compressibility trend needs {5 if varies else 3} or more measurements whose "
            f"porosities differ by a point or more; there are {porosity.size}. Add plugs."
        )

    def linear_part(s: float) -> tuple[Array, float]:
        terms = np.column_stack([np.ones(stress.size), stress * varies, stress**s * porosity])
        weighted = terms / measured[:, None]
        solution = np.linalg.lstsq(weighted, np.ones(stress.size), rcond=None)[0]
        return solution.astype(float), float(np.sum((weighted @ solution - 1) ** 2))

    s = 0.0
    if varies:
        search = {"bounds": (-2, 1), "method": "bounded", "options": {"xatol": 1e-10}}
        s = float(minimize_scalar(lambda power: linear_part(power)[1], **search).x)
    a, c, d = map(float, linear_part(s)[0])
    return Trend(a, c, d, s)


def _coefficients(state: str) -> dict[str, Quantity]:
    names = {
        f"{state}_{letter}": Quantity(f"{letter.upper()} of the {state} trend") for letter in "acds"
    }
    return names | _EFFECTIVE


@transform(
    "acoustic.effective_pressure",
    output=Output("P_EFF", role="effective_pressure", unit="MPa"),
    source=STANDARD,
    quantities={"overburden_gradient": Quantity("weight of the rock above", "MPa/m", 0.005, 0.04)},
    default=True,
)
def effective_pressure(
    depth: Values,
    pressure: Values,
    tvd: Values | None = None,
    *,
    overburden_gradient: Values = 0.0226,
) -> Array:
    """The weight of the overburden less the pore pressure.

    >>> print(f"{effective_pressure(1000, 10.0):.1f}")
    12.6
    """
    overburden = numbers(overburden_gradient) * numbers(depth if tvd is None else tvd)
    return above_zero(overburden - numbers(pressure))[()]


@transform(
    "acoustic.liquid_trend",
    output=_BETA_LIQUID,
    source=SKAKALSKA,
    quantities=_coefficients("liquid"),
    default=Default(rank=1),
)
def liquid_trend(
    phi: Values,
    effective_pressure: Values,
    *,
    liquid_a: Values,
    liquid_c: Values,
    liquid_d: Values,
    liquid_s: Values,
) -> Array:
    """Compressibility of liquid-filled rock, from a trend fitted to core.

        β = (A + C P) + D P^S φ

    >>> print(f"{liquid_trend(0.2, 25, liquid_a=0.03, liquid_c=0, liquid_d=1, liquid_s=-0.5):.2f}")
    0.07
    """
    return Trend(liquid_a, liquid_c, liquid_d, liquid_s).at(phi, effective_pressure)


@transform(
    "acoustic.dry_trend",
    output=Output("BETA_DRY", unit="1/GPa"),
    source=SKAKALSKA,
    quantities=_coefficients("dry"),
    default=True,
)
def dry_trend(
    phi: Values,
    effective_pressure: Values,
    *,
    dry_a: Values,
    dry_c: Values,
    dry_d: Values,
    dry_s: Values,
) -> Array:
    """Compressibility of dry rock, from a trend fitted to core.

        β = (A + C P) + D P^S φ

    >>> print(f"{dry_trend(0.2, 25, dry_a=0.03, dry_c=0, dry_d=2, dry_s=-0.5):.2f}")
    0.11
    """
    return Trend(dry_a, dry_c, dry_d, dry_s).at(phi, effective_pressure)


@transform(
    "acoustic.water_leg_trend",
    output=_BETA_LIQUID,
    source=SKAKALSKA,
    along_depth=True,
    quantities={
        "compressibility": Quantity("compressibility from the logs", "1/GPa", 0),
        "water_top_m": Quantity("top of a water-bearing interval", "m"),
        "water_base_m": Quantity("its base", "m"),
    },
    default=True,
)
def water_leg_trend(
    phi: Values,
    compressibility: Values,
    depth: Values,
    vcl: Values = 0.0,
    *,
    water_top_m: float,
    water_base_m: float,
    vcl_cutoff: Values = 0.5,
) -> Array:
    """Compressibility of liquid-filled rock, from a line through a water-bearing interval.

        β = a + b φ

    It holds only near that interval's effective pressure, and in the same kind of rock.

    >>> phi = np.linspace(0.1, 0.3, 20)
    >>> beta = 0.03 + 0.2 * phi
    >>> trend = water_leg_trend(phi, beta, range(20), water_top_m=0, water_base_m=12)
    >>> print(f"{trend[-1]:.2f}")
    0.09
    """
    span("water_top_m", water_top_m, "water_base_m", water_base_m)
    porosity, beta, at = fraction("phi", phi), numbers(compressibility), numbers(depth)
    wet = (at >= water_top_m) & (at <= water_base_m) & ~(numbers(vcl) > numbers(vcl_cutoff))
    wet &= np.isfinite(porosity + beta)
    if np.count_nonzero(wet) < _FEWEST_SAMPLES or np.ptp(porosity[wet]) < 0.01:
        raise InputError(
            f"From water_top_m {water_top_m:g} to water_base_m {water_base_m:g} there are "
            f"{np.count_nonzero(wet)} samples of sand with sonic, density and porosity. Name an "
            f"interval, in metres, with {_FEWEST_SAMPLES} or more, of varying porosity."
        )
    return fit_compressibility(porosity[wet], 1.0, beta[wet]).at(porosity, 1.0)


@transform(
    "porosity.skakalska",
    output=Output("KP_SKAK", role="phi"),
    source=SKAKALSKA,
    quantities=_coefficients("liquid")
    | {"assumed_vs_vp": Quantity("Vs/Vp where there is no shear log", "", 0.1, 0.8)},
)
def skakalska(
    dt: Values,
    effective_pressure: Values,
    dts: Values = np.nan,
    *,
    liquid_a: Values,
    liquid_c: Values,
    liquid_d: Values,
    liquid_s: Values,
    assumed_vs_vp: Values = 0.58,
    rho_matrix: Values = 2.65,
    rho_fluid: Values = 1.0,
) -> Array:
    """Find the porosity at which the core's liquid trend gives the logged velocity.

        β(φ) ρ(φ) = 1 / (Vp² − 4 Vs²/3),   ρ(φ) = ρ_ma − φ (ρ_ma − ρ_fl)

    Both factors are lines in φ, so it is the smaller root of a quadratic. In gas it reads high.

    >>> trend = dict(liquid_a=0.03, liquid_c=0, liquid_d=0.2, liquid_s=0)
    >>> print(f"{skakalska(299.3, 20, **trend):.3f}")
    0.200
    """
    vp = 1e3 / above_zero(dt)
    vs = np.where(np.isnan(dts), numbers(assumed_vs_vp) * vp, 1e3 / above_zero(dts))
    trend = Trend(liquid_a, liquid_c, liquid_d, liquid_s)
    solid = trend.at(0.0, effective_pressure)
    slope, grain = trend.at(1.0, effective_pressure) - solid, numbers(rho_matrix)
    lighter = grain - numbers(rho_fluid)
    excess = 1 / above_zero(vp**2 - 4 * vs**2 / 3) - solid * grain
    rise = slope * grain - solid * lighter
    return np.asarray(
        2 * excess / above_zero(rise + np.sqrt(above_zero(rise**2 - 4 * slope * lighter * excess)))
    )[()]
