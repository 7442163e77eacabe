"""Carbonate in the cement, from the neutron-gamma log."""

import numpy as np

from welly_petro.arrays import Array, Values, divide
from welly_petro.models.checks import fraction, numbers, relative
from welly_petro.models.sources import KOVAL
from welly_petro.quantities import Quantity
from welly_petro.registry import Default, Output, transform


@transform(
    "cement.criterion",
    output=Output("CEM_B", role="cement_b"),
    source=f"{KOVAL}, eq. 3.2 to 3.4",
    checked="real data",
    quantities={
        "c0": Quantity("ΔInγ of clay-cemented rock at no porosity"),
        "c1": Quantity("its slope with porosity"),
    },
    default=Default(needs=("c0", "c1")),
)
def criterion(ngr_index: Values, phi: Values, *, c0: Values = 0.532, c1: Values = -0.804) -> Array:
    """Criterion B: how much higher NGK reads than in clay-cemented rock of the same porosity.

        B = ΔInγ − (c0 + c1 φ)

    Carbonate that replaces clay takes hydrogen out of the rock. The default line is
    Bohorodchany's, **inferred** from the thesis's 414 labelled beds; another field needs its
    own. Gas raises NGK too, so a line fitted in gas does not hold in water-bearing rock.

    >>> print(f"{criterion(0.6, 0.2):.4f}")
    0.2288
    """
    return relative("ngr_index", ngr_index) - (numbers(c0) + numbers(c1) * fraction("phi", phi))


@transform(
    "cement.carbonate",
    output=Output("CEM_CARB", role="carbonate_share", unit="v/v", bounds=(0.0, 1.0)),
    valid={"carbonate_share": (0, 0.65)},
    source=KOVAL,
)
def carbonate(cement_b: Values) -> Array:
    """The carbonate share of the cement, max(B, 0). Bohorodchany's highest is 0.65.

    >>> print(carbonate([-0.1, 0.3]))
    [0.  0.3]
    """
    return np.maximum(numbers(cement_b), 0.0)


def replacement(rt: Values, thickness: Values, carbonate_dominates: Values) -> float:
    """The replacement parameter of a unit (Koval 2012, eq. 3.15), which is mapped across a field.

    It is the area under the laterolog over the clay-carbonate beds (`carbonate_dominates` 0),
    divided by that over the carbonate-clay beds (1); missing if there are none of those.

    >>> replacement([10, 40, 99], [2, 1, 5], [0, 1, np.nan])
    0.5
    """
    area, kind = numbers(rt) * numbers(thickness), numbers(carbonate_dominates)
    return float(divide(np.nansum(area[kind == 0]), np.nansum(area[kind == 1])))
