"""Ratios of resistivity, and one reading standing in for another."""

import numpy as np

from welly_petro.arrays import Array, Values, above_zero
from welly_petro.models.checks import fraction, numbers, positive
from welly_petro.models.sources import KOVAL, OWN
from welly_petro.quantities import Quantity
from welly_petro.registry import Output, transform


@transform(
    "resistivity.formation_factor",
    output=Output("FF", role="formation_factor", unit=""),
    source=f"Archie (1942); {KOVAL}",
    default=True,
)
def formation_factor(phi: Values, *, a: Values = 1.0, m: Values = 2.0) -> Array:
    """Compute the formation factor (Рп): the wet rock's resistivity over its water's.

        F = a / φ^m

    >>> print(f"{formation_factor(0.2):.0f}")
    25
    """
    return positive("a", a) / above_zero(fraction("phi", phi)) ** positive("m", m)


@transform(
    "resistivity.index",
    output=Output("RI", role="resistivity_index", unit=""),
    source=f"Archie (1942); {KOVAL}",
    quantities={"formation_factor": Quantity("formation factor", "", 0)},
)
def resistivity_index(rt: Values, formation_factor: Values, *, rw: Values) -> Array:
    """Compute the resistivity index (Рн): Rt over what the rock would read if it were wet.

        RI = Rt / (F Rw)

    >>> print(f"{resistivity_index(20, 25, rw=0.05):.0f}")
    16
    """
    return above_zero(rt) / (above_zero(formation_factor) * positive("rw", rw))


@transform(
    "resistivity.invaded_zone",
    output=Output("RXO_INVADED", role="rxo"),
    source=OWN,
    guess=(
        "with no flushed-zone log, the invaded zone stands in for Rxo; it still holds some "
        "formation water, so in fresh mud Sw comes out too low"
    ),
)
def invaded_zone(r_shallow: Values = np.nan, r_invaded: Values = np.nan) -> Array:
    """Give the invaded zone's resistivity: the sounding's where there is one, else a shallow log.

    >>> print(invaded_zone(10, [20, np.nan]))
    [20. 10.]
    """
    return np.where(np.isnan(r_invaded), numbers(r_shallow), r_invaded)[()]


@transform(
    "resistivity.sounded",
    output=Output("RT_TRUE", role="rt", keep=False),
    source=OWN,
    guess="Rt is RT_BKZ where the sounding gave an answer, and the lateral's reading elsewhere",
)
def sounded(rt: Values, rt_sounded: Values) -> Array:
    """Replace a lateral sonde's apparent resistivity with the sounding's Rt, where there is one.

    >>> print(sounded(30, [20, np.nan]))
    [20. 30.]
    """
    return np.where(np.isnan(rt_sounded), numbers(rt), rt_sounded)[()]
