"""Fedak's regressions of core porosity on several logs."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

import numpy as np

from welly_petro.arrays import Array, Mask, Values, above_zero
from welly_petro.errors import InputError, unknown
from welly_petro.flags import Flag
from welly_petro.models.checks import numbers, positive, relative
from welly_petro.models.sources import FEDAK
from welly_petro.quantities import Quantity
from welly_petro.registry import Guess, Lookup, Output, transform


@dataclass(frozen=True)
class Equation:
    """Porosity in percent: a slope per term, a constant, and the standard error in p.u."""

    slopes: dict[str, float]
    constant: float
    standard_error: float


# The range of each term in the 84 cored beds. `depth` stands for ln H and `rt` for ln(Rt/Rw).
_TERMS = {
    "dt": (210, 330),
    "gr_index": (0, 0.68),
    "sp_index": (0, 1),
    "ngr_index": (0.04, 0.70),
    "depth": (7.09, 7.51),
    "rt": (4.06, 7.23),
}
_PRINTED = {
    6: (0.121, 0, 4.960, 0, 0, 0, -16.120, 1.31),
    7: (0.132, -4.032, 0, 0, 0, 0, -15.865, 1.33),
    8: (0.125, -3.473, 3.542, 0, 0, 0, -15.749, 1.26),
    9: (0.134, 0, 0, 0, 0, 0, -17.899, 1.397),
    10: (0.138, 0, 0, 0, 0, 0.417, -21.004, 1.39),
    11: (0.135, 0, 0, 0, 0.540, 0, -21.992, 1.393),
    12: (0.135, -3.986, 0, 0, 0, 0.293, -18.067, 1.324),
    13: (0.138, 0, 0, 0, 0.056, 0.412, -21.389, 1.381),
    14: (0.135, -5.128, 0, 0, 4.103, 0, -46.415, 1.331),
    15: (0.120, 0, 5.062, 0, -0.975, 0, -8.734, 1.285),
    16: (0.123, 0, 5.071, 0, -1.394, 0.312, -7.941, 1.247),
    17: (0.127, -3.496, 3.509, 0, 0, 0.205, -17.313, 1.245),
    18: (0.134, -5.206, 0, 0, 4.317, -0.135, -46.985, 1.345),
    19: (0.132, 0, 0, 5.848, 0, 0, -18.408, 1.362),
    20: (0.121, 0, 4.614, 3.033, 0, 0, -16.756, 1.234),
    21: (0.132, -3.559, 0, 1.181, 0, 0, -16.206, 1.278),
    22: (0.125, -3.431, 3.549, 0.084, 0, 0, -15.771, 1.239),
}
EQUATIONS = {
    number: Equation(
        {term: slope for term, slope in zip(_TERMS, row[:6], strict=True) if slope}, *row[6:]
    )
    for number, row in _PRINTED.items()
}
_PREFERENCE = (22, 20, 8, 18, 7, 9)


def preferred_equation(available: Collection[str]) -> int:
    """The first of the authors' picks that these terms allow."""
    return next(n for n in _PREFERENCE if set(EQUATIONS[n].slopes) <= {"dt", *available})


def _equation_and_terms(
    equation: float | None = None, **given: Any
) -> tuple[Equation, dict[str, Array]]:
    logs = {name: values for name, values in given.items() if values is not None}
    terms = {"dt": numbers(logs["dt"])}
    terms |= {name: relative(name, logs[name]) for name in logs if name.endswith("_index")}
    if "depth" in logs:
        terms["depth"] = np.log(above_zero(logs["depth"]))
    if "rt" in logs and "rw" in logs:
        terms["rt"] = np.log(above_zero(logs["rt"]) / positive("rw", logs["rw"]))
    if equation is None:
        return EQUATIONS[preferred_equation(terms)], terms
    if equation not in EQUATIONS:
        raise unknown("equation", equation, map(str, EQUATIONS))
    chosen = EQUATIONS[int(equation)]
    if lacking := [term.replace("rt", "rt and rw") for term in chosen.slopes if term not in terms]:
        raise InputError(
            f"Equation {equation:g} needs {', '.join(lacking)}. Give that, or choose another."
        )
    return chosen, terms


def _outside_the_data(**arguments: Any) -> Mask:
    equation, terms = _equation_and_terms(**arguments)
    outside = np.array(False)
    for term in equation.slopes:
        low, high = _TERMS[term]
        outside = outside | (terms[term] < low) | (terms[term] > high)
    return outside


def _best_equation(lookup: Lookup) -> Guess:
    terms = {name: lookup(name) for name in ("gr_index", "sp_index", "ngr_index", "depth")}
    terms["rt"] = lookup("rt") / lookup("rw")
    sonic = np.isfinite(lookup("dt"))
    # A log that covers little of the sonic would leave most of the well without a porosity.
    covering = [n for n, log in terms.items() if np.isfinite(log[sonic]).sum() > sonic.sum() / 2]
    return Guess(preferred_equation(covering), "the authors' best for these logs")


def _standard_error(equation: float, **_: Any) -> float:
    return EQUATIONS[int(equation)].standard_error / 100


@transform(
    "porosity.regression",
    output=Output("KP_REG", role="phi"),
    valid={"phi": (0.088, 0.245)},
    source=f"{FEDAK}, eq. 6 to 22",
    checked="published example",
    flags={Flag.OUT_OF_RANGE: _outside_the_data},
    quantities={"equation": Quantity("the equation's number in the paper", "", 6, 22)},
    guesses={"equation": _best_equation},
    standard_error=_standard_error,
)
def regression(
    dt: Values,
    gr_index: Values | None = None,
    sp_index: Values | None = None,
    ngr_index: Values | None = None,
    depth: Values | None = None,
    rt: Values | None = None,
    *,
    rw: Values | None = None,
    equation: int | None = None,
) -> Array:
    """Porosity of Precarpathian Oligocene sands from the sonic and whatever else there is.

        φ% = c + c1 Δt + c2 ΔIγ + c3 αSP + c4 ΔInγ + c5 ln H + c6 ln(Rt/Rw)

    By default the equation is the first of 22, 20, 8, 18, 7 and 9 that the given logs allow.
    They were fitted to 84 cored beds at 1200 to 1830 m, with Δt 210 to 330, ΔIγ up to 0.68,
    ΔInγ 0.04 to 0.70 and ln(Rt/Rw) 4.06 to 7.23; their standard error is 1.2 to 1.4 p.u.

    >>> print(f"{regression(270, gr_index=0.2, sp_index=0.8):.4f}")
    0.2014
    """
    chosen, terms = _equation_and_terms(
        equation,
        dt=dt,
        gr_index=gr_index,
        sp_index=sp_index,
        ngr_index=ngr_index,
        depth=depth,
        rt=rt,
        rw=rw,
    )
    return numbers(sum((c * terms[t] for t, c in chosen.slopes.items()), chosen.constant)) / 100
