"""The geometry of the pore space."""

import numpy as np

from welly_petro.arrays import Array, Values, above_zero
from welly_petro.errors import InputError
from welly_petro.models.checks import fraction, numbers, positive
from welly_petro.models.sources import KOVAL
from welly_petro.quantities import Quantity
from welly_petro.registry import Default, Output, transform

_SQUARE_METRES_PER_MD = 9.869233e-16
_CAPILLARY_PRESSURE = {"capillary_pressure": Quantity("capillary pressure", "MPa", 0)}


@transform(
    "pore.radius",
    output=Output("R_PORE", role="pore_radius"),
    source=KOVAL,
    checked="real data",
    default=True,
)
def radius(perm: Values, phi: Values) -> Array:
    """Mean pore radius.

        r [µm] = √(k [mD] / φ [%])

    **Erratum**: the thesis states no units, and only these reproduce its fit.

    >>> print(radius(80, 0.2))
    2.0
    """
    return np.sqrt(above_zero(perm) / (100 * above_zero(fraction("phi", phi))))


@transform(
    "pore.residual_water",
    output=Output("KW_RES", role="swr"),
    source=f"{KOVAL}, eq. 2.10",
    quantities={
        "swr_factor": Quantity("residual water at a radius of 1 µm", "v/v", 0, 1, positive=True),
        "swr_exponent": Quantity("its power of the radius", "", -5, 5),
    },
    default=Default(if_set="swr_factor"),
)
def residual_water(
    pore_radius: Values, *, swr_factor: Values = 0.2154, swr_exponent: Values = -0.615
) -> Array:
    """Residual water saturation from the pore radius, at most 1.

        Swr% = 21.54 r^−0.615

    The law is that of the clean sands of Tymofiivske and Kulychykhynske. The polymictic model
    uses it for the water that is not adsorbed on clay or feldspar.

    >>> print(residual_water(1.0))
    0.2154
    """
    factor = fraction("swr_factor", swr_factor)
    return np.minimum(factor * above_zero(pore_radius) ** numbers(swr_exponent), 1.0)


@transform(
    "pore.gradient",
    output=Output("G_PORE", role="pore_gradient"),
    source=KOVAL,
    checked="real data",
    quantities={
        "gradient_slope": Quantity("slope of ln G on ln r", "", -5, 5),
        "gradient_intercept": Quantity("ln G at a radius of 1 µm", "", -20, 20),
    },
    default=True,
)
def gradient(
    pore_radius: Values, *, gradient_slope: Values = 0.906, gradient_intercept: Values = -1.733
) -> Array:
    """The pore-structure gradient G on logs, from the pore radius.

        ln G = 0.906 ln r − 1.733

    The line is **inferred** from the thesis's plugs.

    >>> print(f"{gradient(1.0):.3f}")
    0.177
    """
    log_radius = np.log(above_zero(pore_radius))
    return np.exp(numbers(gradient_slope) * log_radius + numbers(gradient_intercept))


def gradient_of_plug(sw: Values, resistivity_index: Values, *, up_to: float = 1.0) -> float:
    """G of one plug: the fall of its resistivity index per percent of Sw (Koval 2012).

    It is the secant from the driest point to the one nearest to `up_to`. The thesis's values go
    up to full saturation, or to about 0.6 at Kulychykhynske; its stated window of 20 to 70 % does
    not give them.

    >>> gradient_of_plug([1.0, 0.5, 0.2], [1.0, 4.0, 25.0])
    0.3
    """
    saturation, index = np.broadcast_arrays(fraction("sw", sw), numbers(resistivity_index))
    known = np.isfinite(saturation + index)
    saturation, index = saturation[known], index[known]
    if np.unique(saturation).size < 2:
        raise InputError(
            "G needs a plug's resistivity index at two or more saturations. Add points."
        )
    driest = np.argmin(saturation)
    wettest = np.argmin(np.where(saturation > saturation[driest], abs(saturation - up_to), np.inf))
    fall = index[driest] - index[wettest]
    return float(fall / (100 * (saturation[wettest] - saturation[driest])))


@transform(
    "pore.capillary_pressure",
    output=Output("PC", role="capillary_pressure", unit="MPa"),
    source="Leverett (1941)",
    quantities={
        "free_water_level_m": Quantity("depth at which capillary pressure is zero", "m"),
        "buoyancy": Quantity("density of the water less the hydrocarbon's", "g/cm3", 0, 1.5, True),
    },
    default=True,
)
def capillary_pressure(
    depth: Values, tvd: Values | None = None, *, free_water_level_m: Values, buoyancy: Values = 0.85
) -> Array:
    """Capillary pressure from the height above free water, on vertical depth where that is known.

        Pc = Δρ g h

    >>> print(f"{capillary_pressure(900, free_water_level_m=1000, buoyancy=1):.3f}")
    0.981
    """
    height = numbers(free_water_level_m) - numbers(depth if tvd is None else tvd)
    return 9.80665e-3 * numbers(buoyancy) * np.maximum(height, 0)


@transform(
    "pore.leverett",
    output=Output("J", role="leverett_j", unit=""),
    source=f"Leverett (1941), in {KOVAL}, eq. 2.5",
    quantities=_CAPILLARY_PRESSURE
    | {
        "tension": Quantity("interfacial tension", "N/m", 0, 1, positive=True),
        "contact_angle": Quantity("contact angle", "degrees", 0, 89),
    },
)
def leverett(
    capillary_pressure: Values,
    perm: Values,
    phi: Values,
    *,
    tension: Values = 0.05,
    contact_angle: Values = 0.0,
) -> Array:
    """Leverett's J: capillary pressure on a scale that rocks of one pore structure share.

        J = Pc √(k/φ) / (σ cos θ)

    >>> print(f"{leverett(0.1, 100, 0.2):.3f}")
    1.405
    """
    length = np.sqrt(above_zero(perm) * _SQUARE_METRES_PER_MD / above_zero(fraction("phi", phi)))
    wetting = positive("tension", tension) * np.cos(np.radians(numbers(contact_angle)))
    return 1e6 * numbers(capillary_pressure) * length / wetting


@transform(
    "pore.thomeer",
    output=Output("KW_PC", role="sw_capillary", unit="v/v", bounds=(0.0, 1.0)),
    source=f"Thomeer (1960), in {KOVAL}, eq. 2.6",
    quantities=_CAPILLARY_PRESSURE
    | {
        "entry_pressure": Quantity(
            "pressure at which water starts to leave", "MPa", 0, positive=True
        ),
        "pore_shape": Quantity("χ, the hyperbola's exponent", "", 0, positive=True),
    },
)
def thomeer(
    capillary_pressure: Values, swr: Values = 0.0, *, entry_pressure: Values, pore_shape: Values
) -> Array:
    """Water saturation that a capillary pressure leaves, by Thomeer's hyperbola.

        ln((1 − Sw) / (1 − Swr)) = −χ / ln(Pc / P0),   and Sw = 1 up to P0

    >>> print(f"{thomeer(np.e * 0.01, 0.2, entry_pressure=0.01, pore_shape=np.log(2)):.2f}")
    0.60
    """
    ratio = numbers(capillary_pressure) / positive("entry_pressure", entry_pressure)
    drained = np.exp(-positive("pore_shape", pore_shape) / above_zero(np.log(above_zero(ratio))))
    return 1 - (1 - fraction("swr", swr)) * np.where(ratio <= 1, 0.0, drained)
