"""Saturation of rock in which only the pore water conducts."""

import numpy as np

from welly_petro.arrays import Array, Values, above_zero
from welly_petro.models.checks import numbers, positive
from welly_petro.models.saturation.solver import KW, archie_term, solve
from welly_petro.models.sources import BALABANOV
from welly_petro.quantities import Quantity
from welly_petro.registry import transform


@transform("saturation.archie", output=KW, source="Archie (1942); Dakhnov", checked="real data")
def archie(
    rt: Values,
    phi: Values,
    *,
    rw: Values,
    a: Values = 1.0,
    b: Values = 1.0,
    m: Values = 2.0,
    n: Values = 2.0,
) -> Array:
    """Water saturation of clean rock.

        Rt = a b Rw / (φ^m Sw^n)

    >>> print(f"{archie(rt=80, phi=0.124, rw=0.04):.4f}")
    0.1803
    """
    return solve(archie_term(rt, phi, rw, a, m) * positive("b", b), 0.0, n)


@transform(
    "saturation.sp_ratio",
    output=KW,
    source=f"{BALABANOV}, section 4.1.2",
    checked="published example",
    quantities={
        "sp_shale": Quantity("SP of shale", "mV"),
        "sp_coefficient": Quantity("SP per decade of Rmf/Rw", "mV", 0, 200, positive=True),
    },
    guesses={"rxo": "resistivity.invaded_zone"},
)
def sp_ratio(
    rt: Values,
    rxo: Values,
    sp: Values,
    sp_shale: Values = 0.0,
    *,
    sp_coefficient: Values = 67.0,
    n: Values = 2.0,
) -> Array:
    """Water saturation without a porosity, from the flushed zone and the bed's own SP.

        Sw^−n = (Rt / Rwa) / (Rxo / Rmf),   with SP − SP_shale = −K lg(Rmf / Rwa)

    Rmf cancels. The flushed zone is taken to hold no hydrocarbon. On a well K follows the
    temperature, and an invaded-zone reading stands in for a missing Rxo.

    >>> print(f"{sp_ratio(rt=14, rxo=20, sp=-97.5, sp_coefficient=110):.2f}")
    0.43
    """
    decades = (numbers(sp) - numbers(sp_shale)) / positive("sp_coefficient", sp_coefficient)
    return solve(above_zero(rxo) / above_zero(rt) * 10 ** np.clip(decades, -30, 30), 0.0, n)
