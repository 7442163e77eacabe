"""The state of the borehole."""

import numpy as np
from scipy import ndimage

from welly_petro.arrays import Array, Values
from welly_petro.models.checks import numbers
from welly_petro.models.sources import STANDARD
from welly_petro.registry import Default, Output, transform

_LONGEST_WASHOUT_M = 100.0
_LONGEST_TIGHT_SPOT_M = 10.0


@transform(
    "hole.gauge",
    output=Output("GAUGE", role="bit_size"),
    source=STANDARD,
    along_depth=True,
    guess="where no log gives it, the bit size is the narrowest steady caliper reading",
    default=Default(keep=False, for_settings=True),
)
def gauge(caliper: Values, depth: Values) -> Array:
    """The bit size, estimated from the caliper.

    Tight spots shorter than 10 m and enlargements shorter than 100 m are taken away, so a
    change of bit stays where it is. A longer washout passes for a larger bit.

    >>> print(gauge([0.2] * 30 + [0.35] * 5 + [0.2] * 30, np.arange(65.0)).max())
    0.2
    """
    diameter = numbers(caliper)
    known = np.isfinite(diameter)
    result = np.full(diameter.shape, np.nan)
    if np.count_nonzero(known) < 2:
        return result
    step = max(float(np.median(np.abs(np.diff(numbers(depth)[known])))), 1e-3)

    def samples_in(metres: float) -> int:
        return min(int(metres / step), int(known.sum())) // 2 * 2 + 1

    steady = ndimage.median_filter(diameter[known], samples_in(2 * _LONGEST_TIGHT_SPOT_M))
    result[known] = ndimage.grey_opening(steady, samples_in(_LONGEST_WASHOUT_M))
    return result


@transform(
    "hole.washed_out",
    output=Output("BAD_HOLE", unit=""),
    source=STANDARD,
    default=Default(keep=False),
)
def washed_out(caliper: Values, bit_size: Values, *, washout: Values = 0.05) -> Array:
    """1 where the hole is too wide for pad tools such as the density log, else 0.

        caliper − bit size > washout

    >>> print(washed_out([0.22, 0.30], 0.216))
    [0. 1.]
    """
    return np.heaviside(numbers(caliper) - numbers(bit_size) - numbers(washout), 0.0)
