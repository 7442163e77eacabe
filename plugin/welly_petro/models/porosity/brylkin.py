"""Brylkin's total porosity of interbedded clastic and fractured carbonate rock, from Vp."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass, replace
from typing import Any

import numpy as np

from welly_petro.arrays import Array, Mask, Values, above_zero, divide
from welly_petro.errors import InputError, unknown
from welly_petro.flags import Flag
from welly_petro.models.checks import fraction, numbers
from welly_petro.models.sources import BRYLKIN
from welly_petro.quantities import Quantity
from welly_petro.registry import Output, transform

# Compressibilities are in 1/Pa here, and densities in kg/m³.
_BETA_WATER, _RHO_WATER = 4e-10, 1150.0
_CLASTIC_SHARE = 52 / 206
# The usual value, the least and the most.
_FRACTURE_SHARE = (0.03, 0.01, 0.10)
_FRACTURE_COEFFICIENT = (325e-10, 200e-10, 450e-10)
_FEWEST_PLUGS = 5


@dataclass(frozen=True)
class Unit:
    """A rock unit: its properties' usual values and ranges, and its line to core.

    The fields are the parameters of `vendian` and `vendian_error`, in their units.
    """

    poisson: Any
    poisson_min: Any
    poisson_max: Any
    beta_solid: Any
    beta_solid_min: Any
    beta_solid_max: Any
    rho_solid: Any
    rho_solid_min: Any
    rho_solid_max: Any
    stress: Any
    stress_min: Any
    stress_max: Any
    line_slope: Any
    line_intercept: Any
    relative_error: Any
    vp_min: Any
    vp_max: Any

    def parameters(self) -> dict[str, float]:
        """The unit as a recipe's parameters."""
        return asdict(self)


# fmt: off
UNITS = {
    "vendian": Unit(0.274, 0.143, 0.377, 0.0160, 0.0064, 0.0399, 2.793, 2.313, 2.984,
                    32.4, 30.2, 35.2, 0.5208, 0.0061, 0.20, 3640, 7360),
    "vanavara": Unit(0.272, 0.143, 0.313, 0.0148, 0.0105, 0.0233, 2.841, 2.665, 2.981,
                     33.8, 31.4, 34.7, 0.3716, 0.0065, 0.45, 4620, 7220),
    "oskoba": Unit(0.269, 0.156, 0.324, 0.0164, 0.0064, 0.0305, 2.779, 2.616, 2.912,
                   32.4, 30.2, 35.2, 0.6381, 0.0077, 0.38, 3870, 7010),
    "katanga": Unit(0.272, 0.162, 0.369, 0.0173, 0.0104, 0.0399, 2.780, 2.313, 2.984,
                    32.3, 30.2, 34.2, 0.4900, 0.0125, 0.50, 3640, 7360),
}
# fmt: on

_PROPERTIES = {
    "poisson": Quantity("Poisson's ratio", "", -0.5, 0.5),
    "beta_solid": Quantity("compressibility of the solid", "1/GPa", 0, 1, positive=True),
    "rho_solid": Quantity("density of the solid", "g/cm3", 1.2, 8),
    "stress": Quantity("effective pressure", "MPa", 0, 500, positive=True),
}
_ENDS = {"": "the unit's usual", "_min": "its least", "_max": "its most"}
_UNIT = {"unit": Quantity("vendian, vanavara, oskoba or katanga")}
_QUANTITIES = _UNIT | {
    **{
        name + end: replace(quantity, description=f"{quantity.description}, {words}")
        for name, quantity in _PROPERTIES.items()
        for end, words in _ENDS.items()
    },
    "line_slope": Quantity("slope of core porosity on the mean root"),
    "line_intercept": Quantity("intercept of that line", "v/v", -1, 1),
    "vp_min": Quantity("lowest Vp of the unit's core", "m/s", 0),
    "vp_max": Quantity("highest Vp of the unit's core", "m/s", 0),
}


def _unit(unit: str | Unit, **changes: Any) -> Unit:
    base = unit if isinstance(unit, Unit) else _published(unit)
    return replace(base, **{key: value for key, value in changes.items() if value is not None})


def _published(unit: str) -> Unit:
    name = str(unit).lower()
    if name == "soba":
        raise InputError('The Soba formation has no usable line of its own. Use unit="vendian".')
    if name not in UNITS:
        raise unknown("unit", unit, UNITS)
    return UNITS[name]


def _velocity(vp: Values | None, dt: Values | None) -> Array:
    if vp is None and dt is None:
        raise InputError("porosity.vendian needs vp in m/s or dt in us/m. Give one of them.")
    velocity = 1e6 / above_zero(np.nan if dt is None else dt) if vp is None else above_zero(vp)
    if (velocity < 500).any() and not (velocity >= 500).any():
        raise InputError("vp must be in m/s, but is below 500. Give a transit time as dt=.")
    return velocity


def _pore_compressibility(stress: Values, share: float, coefficient: float) -> Array:
    in_carbonate = share * coefficient / numbers(stress) + (1 - share) * 1e-10
    return _CLASTIC_SHARE * 87e-10 / numbers(stress) + (1 - _CLASTIC_SHARE) * in_carbonate


def _roots(velocity: Array, unit: Unit) -> Iterator[Array]:
    """The porosity in the usual case, then with each property at its least and at its most."""
    ranges = [[getattr(unit, name + end) for end in _ENDS] for name in _PROPERTIES]
    ranges += [list(_FRACTURE_SHARE), list(_FRACTURE_COEFFICIENT)]
    usual = [values[0] for values in ranges]
    cases = [[*usual[:i], end, *usual[i + 1 :]] for i, row in enumerate(ranges) for end in row[1:]]
    for poisson, beta_solid, rho_solid, stress, share, coefficient in [usual, *cases]:
        beta, rho = 1e-9 * numbers(beta_solid), 1e3 * numbers(rho_solid)
        pores = _pore_compressibility(stress, share, coefficient)
        softer, lighter = _BETA_WATER - beta, _RHO_WATER - rho
        stiffness = 3 * (1 - numbers(poisson)) / (1 + numbers(poisson))
        a = softer * lighter * pores
        b = lighter * beta * (pores + softer) + softer * rho * pores
        c = (pores + softer) * (rho * beta - stiffness / velocity**2)
        yield np.maximum((-b + np.sqrt(above_zero(b * b - 4 * a * c))) / (2 * a), 0)


def _mean_root(velocity: Array, unit: Unit) -> tuple[Array, Mask]:
    """The mean of the real roots, and whether any case had none."""
    total, found, cases = np.zeros(()), np.zeros(()), 0
    for root in _roots(velocity, unit):
        total, found, cases = total + np.nan_to_num(root), found + np.isfinite(root), cases + 1
    return divide(total, found), found < cases


def _is_doubtful(vp: Values | None, dt: Values | None, **parameters: Any) -> Mask:
    velocity, unit = _velocity(vp, dt), _unit(**parameters)
    beyond = (velocity < numbers(unit.vp_min)) | (velocity > numbers(unit.vp_max))
    return _mean_root(velocity, unit)[1] | beyond


def _standard_error(unit: str | Unit, relative_error: float | None = None, **_: Any) -> str:
    return f"{100 * float(vendian_error(1.0, unit=unit, relative_error=relative_error)):g}%"


@transform(
    "porosity.vendian",
    output=Output("KP_VEND", role="phi"),
    source=BRYLKIN,
    checked="real data",
    flags={Flag.OUT_OF_RANGE: _is_doubtful},
    quantities=_QUANTITIES,
    standard_error=_standard_error,
)
def vendian(
    vp: Values | None = None,
    dt: Values | None = None,
    *,
    unit: str | Unit = "vendian",
    poisson: Values | None = None,
    poisson_min: Values | None = None,
    poisson_max: Values | None = None,
    beta_solid: Values | None = None,
    beta_solid_min: Values | None = None,
    beta_solid_max: Values | None = None,
    rho_solid: Values | None = None,
    rho_solid_min: Values | None = None,
    rho_solid_max: Values | None = None,
    stress: Values | None = None,
    stress_min: Values | None = None,
    stress_max: Values | None = None,
    line_slope: Values | None = None,
    line_intercept: Values | None = None,
    vp_min: Values | None = None,
    vp_max: Values | None = None,
) -> Array:
    """Total porosity of the Vendian rocks of East Siberia, from Vp or Δt. In SI units:

        βp = s 87e-10/P + (1 − s)(f cf/P + (1 − f) 1e-10)      P in MPa, s = 52/206
        B = βw − βs,   F = ρw − ρs,   T = 3 (1 − ν)/(1 + ν)
        B F βp φ² + [F βs (βp + B) + B ρs βp] φ + (βp + B)(ρs βs − T/Vp²) = 0

    This is solved 13 times: in the usual case, and with each of ν, βs, ρs, P, f and cf at its
    least and its most. Negative roots count as 0, and the unit's line takes the mean to core.
    A case with no real root (Vp under about 3800 m/s) is left out, and the sample is flagged.
    The usual f = 0.03 is **inferred**: the printed 0.01 misses the paper's own table. Any other
    parameter replaces the unit's; `unit_from_core` builds a whole unit from plugs.

    >>> print(f"{vendian(4620):.4f}")
    0.0769
    """
    given = {key: value for key, value in locals().items() if key not in ("vp", "dt")}
    chosen = _unit(**given)
    mean, _ = _mean_root(_velocity(vp, dt), chosen)
    return numbers(chosen.line_slope) * mean + numbers(chosen.line_intercept)


@transform(
    "porosity.vendian_error",
    output=Output("KP_ERR", role="phi_error", unit="v/v"),
    source=BRYLKIN,
    checked="published example",
    quantities=_UNIT | {"relative_error": Quantity("error as a share of the porosity", "", 0, 5)},
)
def vendian_error(
    phi: Values, *, unit: str | Unit = "vendian", relative_error: Values | None = None
) -> Array:
    """Half the width of the error band around `porosity.vendian`.

    It is 20 % of the porosity for vendian, 45 % for vanavara, 38 % for oskoba, 50 % for katanga.

    >>> print(f"{vendian_error(0.078):.3f}")
    0.016
    """
    return fraction("phi", phi) * numbers(_unit(unit, relative_error=relative_error).relative_error)


def solid_compressibility(
    vp: Values, vs: Values, rhob: Values, phi: Values, stress: Values
) -> Array:
    """βs of brine-filled plugs in 1/GPa: the smaller root of

        βs² + [(φ − 1) βp − βw − β0] βs + (β0 − φ βw) βp + β0 βw = 0,   β0 = 1/(ρ (Vp² − 4 Vs²/3))

    **Erratum**: the printed constant term lacks βs. It is missing where no positive root exists.
    """
    porosity = fraction("phi", phi)
    rock = 1 / above_zero(1e3 * numbers(rhob) * (numbers(vp) ** 2 - 4 * numbers(vs) ** 2 / 3))
    pores = _pore_compressibility(above_zero(stress), _FRACTURE_SHARE[0], _FRACTURE_COEFFICIENT[0])
    b = (porosity - 1) * pores - _BETA_WATER - rock
    c = (rock - porosity * _BETA_WATER) * pores + rock * _BETA_WATER
    return 1e9 * above_zero((-b - np.sqrt(above_zero(b * b - 4 * c))) / 2)


def unit_from_core(vp: Values, vs: Values, rhob: Values, phi: Values, stress: Values) -> Unit:
    """A unit from brine-filled plugs: each one's βs, then the ranges, then the line.

    Velocities are in m/s, `rhob` in g/cm³, and `stress` (effective pressure) in MPa. The error
    is the line's root-mean-square miss over the mean porosity.
    """
    vp, vs, rhob, phi, stress = np.broadcast_arrays(*map(numbers, (vp, vs, rhob, phi, stress)))
    properties = {
        "poisson": divide(vp**2 - 2 * vs**2, 2 * (vp**2 - vs**2)),
        "beta_solid": solid_compressibility(vp, vs, rhob, phi, stress),
        "rho_solid": divide(rhob - phi * _RHO_WATER / 1e3, 1 - phi),
        "stress": stress,
    }
    usable = np.isfinite(list(properties.values())).all(axis=0)
    ranges = {}
    for name, values in properties.items():
        known = values[usable] if usable.any() else np.array(np.nan)
        for end, value in zip(_ENDS, (known.mean(), known.min(), known.max()), strict=True):
            ranges[name + end] = float(value)
    mean, _ = _mean_root(above_zero(vp), replace(UNITS["vendian"], **ranges))
    usable = np.isfinite(mean + phi)
    if usable.sum() < _FEWEST_PLUGS or np.ptp(mean[usable]) < 1e-4:
        raise InputError(
            f"A unit needs {_FEWEST_PLUGS} or more plugs of differing velocity, each with vp "
            f"and vs in m/s, rhob in g/cm3, phi and stress in MPa; {usable.sum()} are usable."
        )
    slope, intercept = np.polyfit(mean[usable], phi[usable], 1)
    miss = np.sqrt(np.mean((slope * mean + intercept - phi)[usable] ** 2))
    fitted = (slope, intercept, miss / phi[usable].mean(), vp[usable].min(), vp[usable].max())
    return Unit(*ranges.values(), *map(float, fitted))
