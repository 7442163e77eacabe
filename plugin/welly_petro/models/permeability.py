"""Permeability, in mD."""

from typing import Any

import numpy as np

from welly_petro.arrays import Array, Mask, Values, above_zero
from welly_petro.flags import Flag
from welly_petro.models.checks import fraction, numbers
from welly_petro.models.sources import KOVAL
from welly_petro.quantities import Quantity
from welly_petro.registry import Default, Output, transform

_PERM = Output("PERM", role="perm")


def _beyond_the_fit(phi: Values, perm_phi_min: Values, perm_phi_max: Values, **_: Any) -> Mask:
    return (numbers(phi) < numbers(perm_phi_min)) | (numbers(phi) > numbers(perm_phi_max))


@transform(
    "permeability.from_porosity",
    output=_PERM,
    source=KOVAL,
    checked="real data",
    flags={Flag.OUT_OF_RANGE: _beyond_the_fit},
    quantities={
        "perm_slope": Quantity("rise of lg k per percent of porosity", "", -2, 2),
        "perm_intercept": Quantity("lg k at no porosity", "", -30, 10),
        "perm_phi_min": Quantity("lowest porosity of the fit", "v/v", 0, 1),
        "perm_phi_max": Quantity("highest porosity of the fit", "v/v", 0, 1),
    },
    default=True,
)
def from_porosity(
    phi: Values,
    *,
    perm_slope: Values,
    perm_intercept: Values,
    perm_phi_min: Values = 0.0,
    perm_phi_max: Values = 1.0,
) -> Array:
    """Permeability from a line fitted to core, held at its end values beyond the fit.

        lg k = slope × φ% + intercept

    Rozpashnivske's line, **inferred**, is 0.2364 φ% − 2.443 from 11.7 to 23.2 %.

    >>> print(f"{from_porosity(0.2, perm_slope=0.2364, perm_intercept=-2.443):.0f}")
    193
    """
    held = np.clip(fraction("phi", phi), numbers(perm_phi_min), numbers(perm_phi_max))
    return 10 ** (numbers(perm_slope) * 100 * held + numbers(perm_intercept))


@transform("permeability.timur", output=_PERM, source="Timur (1968)", default=Default(rank=1))
def timur(phi: Values, swr: Values) -> Array:
    """Permeability of sandstone. Well above the water, `swr="KW"` will do.

        k = 0.136 φ%^4.4 / Swr%²

    >>> print(f"{timur(0.2, 0.2):.0f}")
    180
    """
    percent = 100 * np.maximum(fraction("phi", phi), 0)
    return numbers(0.136 * percent**4.4 / (100 * above_zero(fraction("swr", swr))) ** 2)


@transform("permeability.coates", output=_PERM, source="Coates and Denoo (1981)")
def coates(phi: Values, swr: Values) -> Array:
    """Permeability from porosity and the share of the pores whose water can move.

        k = (100 φ² (1 − Swr) / Swr)²

    >>> print(f"{coates(0.2, 0.2):.0f}")
    256
    """
    residual = above_zero(fraction("swr", swr))
    porosity = np.maximum(fraction("phi", phi), 0)
    return numbers(100 * porosity**2 * (1 - residual) / residual) ** 2
