"""Formation water, mud filtrate and temperature."""

import numpy as np

from welly_petro.arrays import Array, Values, above_zero
from welly_petro.errors import InputError
from welly_petro.models.checks import fraction, numbers, positive
from welly_petro.models.sources import BALABANOV, STANDARD
from welly_petro.quantities import Quantity
from welly_petro.registry import Default, Output, transform

_RW = Output("RW", role="rw")
_ARPS_OFFSET_C = 21.5
# The salinity chart is drawn for 75 °F.
_CHART_TEMPERATURE_C = (75 - 32) / 1.8
_CHART_SOURCE = "Bateman and Konen (1977)"
_SP = {
    "sp_amplitude": Quantity("SP of a clean water sand less shale's; usually negative", "mV"),
    "sp_coefficient": Quantity("SP per decade of Rmf/Rw", "mV", 0, 200, positive=True),
}


@transform(
    "water.filtrate",
    output=Output("RMF", role="rmf"),
    source=BALABANOV,
    quantities={"filtrate_ratio": Quantity("Rmf over Rm", "", 0, 1.5, positive=True)},
    default=Default(keep=False, for_settings=True),
)
def filtrate(rm: Values, *, filtrate_ratio: Values = 0.75) -> Array:
    """Mud filtrate resistivity where only the mud's is known. Koval's wells have 0.5 to 0.9.

        Rmf = 0.75 Rm

    >>> print(filtrate(2.0))
    1.5
    """
    return positive("filtrate_ratio", filtrate_ratio) * above_zero(rm)


def sp_coefficient(temperature: Values) -> Array:
    """Return the SP of a clean sand per decade of Rmf/Rw, in mV, at a temperature in °C.

    >>> print(sp_coefficient(100))
    89.0
    """
    return 65 + 0.24 * numbers(temperature)


@transform(
    "water.from_sp", output=_RW, source=BALABANOV, checked="published example", quantities=_SP
)
def from_sp(*, sp_amplitude: Values, rmf: Values, sp_coefficient: Values = 67.0) -> Array:
    """Rw from the SP of a thick, clean water sand.

        E = −K lg(Rmf / Rw)

    >>> print(f"{from_sp(sp_amplitude=-97.5, rmf=0.7, sp_coefficient=110):.3f}")
    0.091
    """
    decades = numbers(sp_amplitude) / positive("sp_coefficient", sp_coefficient)
    return positive("rmf", rmf) * 10**decades


@transform(
    "water.static_sp",
    output=Output("SSP", role="sp_amplitude", unit="mV"),
    source=BALABANOV,
    quantities=_SP,
)
def static_sp(*, rmf: Values, rw: Values, sp_coefficient: Values = 67.0) -> Array:
    """The SP that a clean water sand would show: the reference where a well has none.

        E = −K lg(Rmf / Rw)

    K = 67 mV is from the manual's Jurassic example. On a well it follows the temperature.

    >>> print(static_sp(rmf=1.0, rw=0.1))
    -67.0
    """
    ratio = positive("rmf", rmf) / positive("rw", rw)
    return -positive("sp_coefficient", sp_coefficient) * np.log10(ratio)


@transform(
    "water.temperature",
    output=Output("TEMP", role="temperature"),
    source=STANDARD,
    quantities={
        "surface_temperature": Quantity("mean temperature at the surface", "degC", -20, 50),
        "gradient": Quantity("geothermal gradient", "degC/m", 0, 0.3),
    },
    default=Default(keep=False),
)
def temperature(
    depth: Values,
    tvd: Values | None = None,
    *,
    surface_temperature: Values = 10.0,
    gradient: Values = 0.03,
) -> Array:
    """Formation temperature from a gradient, on vertical depth where that is known.

        T = T_surface + gradient × depth

    >>> print(temperature(2000))
    70.0
    """
    return numbers(surface_temperature) + numbers(gradient) * numbers(depth if tvd is None else tvd)


@transform(
    "water.pressure",
    output=Output("P_PORE", role="pressure"),
    source=STANDARD,
    quantities={"pressure_gradient": Quantity("pore pressure per depth", "MPa/m", 0.001, 0.03)},
    default=Default(keep=False),
)
def pressure(
    depth: Values, tvd: Values | None = None, *, pressure_gradient: Values = 0.0105
) -> Array:
    """Pore pressure from a gradient, by default a column of brine's.

    >>> print(pressure(2000))
    21.0
    """
    return numbers(pressure_gradient) * numbers(depth if tvd is None else tvd)


@transform(
    "water.arps",
    output=_RW,
    source="Arps (1953)",
    quantities={"rw_temperature": Quantity("temperature at which rw holds", "degC", -20, 400)},
)
def arps(temperature: Values, *, rw: Values, rw_temperature: Values) -> Array:
    """A brine's resistivity at another temperature.

        R2 = R1 (T1 + 21.5) / (T2 + 21.5)

    >>> print(arps(78.5, rw=0.1, rw_temperature=28.5))
    0.05
    """
    measured = positive("rw", rw) * above_zero(numbers(rw_temperature) + _ARPS_OFFSET_C)
    return measured / above_zero(numbers(temperature) + _ARPS_OFFSET_C)


@transform(
    "water.from_salinity", output=_RW, valid={"salinity": (500, 260_000)}, source=_CHART_SOURCE
)
def from_salinity(temperature: Values, *, salinity: Values) -> Array:
    """Rw of an NaCl brine.

        Rw(75 °F) = 0.0123 + 3647.5 / ppm^0.955,  then Arps's correction

    >>> print(f"{from_salinity(23.9, salinity=30_000):.2f}")
    0.21
    """
    on_chart = 0.0123 + 3647.5 / positive("salinity", salinity) ** 0.955
    return arps(temperature, rw=on_chart, rw_temperature=_CHART_TEMPERATURE_C)


@transform(
    "water.salinity",
    output=Output("SALINITY", role="salinity"),
    valid={"salinity": (500, 260_000)},
    source=_CHART_SOURCE,
)
def salinity(temperature: Values, *, rw: Values) -> Array:
    """The NaCl salinity that gives this Rw: the inverse of `water.from_salinity`.

    >>> print(f"{salinity(60, rw=from_salinity(60, salinity=50_000)):.0f}")
    50000
    """
    on_chart = arps(_CHART_TEMPERATURE_C, rw=rw, rw_temperature=temperature)
    return (3647.5 / above_zero(on_chart - 0.0123)) ** (1 / 0.955)


@transform("water.apparent", output=Output("RWA", unit="ohm.m"), source=STANDARD)
def apparent(rt: Values, phi: Values, *, a: Values = 1.0, m: Values = 2.0) -> Array:
    """Apparent water resistivity: Rw in clean water-bearing rock, and more in hydrocarbon.

        Rwa = Rt φ^m / a

    >>> print(f"{apparent(1.0, 0.2):.2f}")
    0.04
    """
    return above_zero(rt) * above_zero(fraction("phi", phi)) ** positive("m", m) / positive("a", a)


def pickett(rt: Values, phi: Values, *, a: float = 1.0) -> tuple[float, float]:
    """Rw and m from water-bearing rock, by least squares on Pickett's (1966) line.

        lg Rt = lg(a Rw) − m lg φ

    >>> print("{:.2f} {:.1f}".format(*pickett([5.0, 1.25, 0.8], [0.1, 0.2, 0.25])))
    0.05 2.0
    """
    x, y = np.broadcast_arrays(np.log(above_zero(fraction("phi", phi))), np.log(above_zero(rt)))
    known = np.isfinite(x + y)
    if np.count_nonzero(known) < 3 or np.ptp(x[known]) < 0.1:
        raise InputError(
            "A Pickett fit needs three or more water-bearing readings whose porosities differ "
            "by a tenth or more. Take a longer interval, or set m."
        )
    slope, intercept = np.polyfit(x[known], y[known], 1)
    return float(np.exp(intercept) / positive("a", a)), float(-slope)
