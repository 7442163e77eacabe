"""Porosity from the SP and from gamma, by lines that are fitted to the well's better porosity."""

from functools import partial

import numpy as np

from welly_petro.arrays import Array, Values
from welly_petro.language import later
from welly_petro.models import porosity
from welly_petro.models.checks import fraction, numbers, relative
from welly_petro.models.cutoff import PHI_CUTOFF, VCL_CUTOFF
from welly_petro.models.guesses import shared
from welly_petro.models.porosity.nuclear import GAMMA_LINE
from welly_petro.models.sources import KOVAL
from welly_petro.quantities import Quantity
from welly_petro.registry import Guess, Lookup, Output, transform

_FEWEST_SAMPLES = 20
_LEAST_SPREAD = 0.05


def _fitted(lookup: Lookup, index: str, is_slope: bool) -> Guess | None:
    line = _line(lookup, index)
    return None if line is None else line[is_slope]


@shared
def _line(lookup: Lookup, index: str) -> tuple[Guess, Guess] | None:
    """Fit porosity to an index in reservoir rock, and return the intercept and the slope."""
    phi, values = lookup("phi"), lookup(index)
    rows = np.isfinite(phi + values) & ~(lookup("reservoir_rock") == 0)
    # Gamma cannot see that a clean bed is cemented, and shale's pores are no reservoir's.
    rows &= (phi >= PHI_CUTOFF) & ~(lookup("vcl") > VCL_CUTOFF)
    if np.count_nonzero(rows) < _FEWEST_SAMPLES:
        return None
    x, y = values[rows], phi[rows]
    # Clay fills pores, so porosity can only rise with the SP and fall with gamma.
    sign = 1 if index == "sp_index" else -1
    (of_x, joint), (_, of_y) = np.cov(x, y, bias=True).tolist()
    slope = min(max(sign * joint / of_x, 0.0), 1.0) if of_x > _LEAST_SPREAD**2 else 0.0
    intercept = float(np.mean(y - sign * slope * x))
    of_misses = max(of_y - 2 * sign * slope * joint + slope**2 * of_x, 0.0)
    r2 = max(0.0, 1 - of_misses / of_y) if of_y > 1e-18 else 0.0
    how = later("fitted to KP") + f": R² {r2:.2f}, ±{100 * of_misses**0.5:.1f} p.u."
    return Guess(intercept, how), Guess(slope, how)


def _guesses(index: str, intercept: str, slope: str) -> dict[str, partial[Guess | None]]:
    return {
        name: partial(_fitted, index=index, is_slope=name == slope) for name in (intercept, slope)
    }


@transform(
    "porosity.sp_fitted",
    output=Output("KP_SP", "phi_sp", "v/v", (0.0, 1.0)),
    source=f"{KOVAL}, eq. 3.5",
    quantities={
        "sp_intercept": Quantity("porosity at no SP deflection", "v/v", -1, 1),
        "sp_slope": Quantity("porosity gained at the full deflection", "v/v", 0, 1),
    },
    guesses=_guesses("sp_index", "sp_intercept", "sp_slope"),
)
def sp_fitted(
    sp_index: Values, *, sp_intercept: Values = 0.0474, sp_slope: Values = 0.197
) -> Array:
    """Compute porosity from the relative SP, by a line fitted to the well's own `KP`.

        φ = sp_intercept + sp_slope αSP

    In a well with no better porosity the line is Bohorodchany's.

    >>> print(f"{sp_fitted(1.0):.4f}")
    0.2444
    """
    return numbers(sp_intercept) + fraction("sp_slope", sp_slope) * relative("sp_index", sp_index)


@transform(
    "porosity.gamma_fitted",
    output=Output("KP_GR", "phi_gamma", "v/v", (0.0, 1.0)),
    source=f"{KOVAL}, eq. 3.6",
    quantities=GAMMA_LINE,
    guesses=_guesses("gr_index", "phi_clean", "gr_slope"),
)
def gamma_fitted(gr_index: Values, *, phi_clean: Values = 0.26, gr_slope: Values = 0.339) -> Array:
    """Compute `porosity.gamma` by a line fitted to the well's own `KP`.

    In a well with no better porosity the line is Bohorodchany's.

    >>> print(f"{gamma_fitted(0.2):.4f}")
    0.1922
    """
    return porosity.gamma(gr_index, phi_clean=phi_clean, gr_slope=gr_slope)


@transform(
    "porosity.rough",
    output=Output("KP_ROUGH", "phi_rough", "v/v", (0.0, 1.0), keep=False),
    source=KOVAL,
    quantities={
        "phi_sp": Quantity("porosity from the SP", "v/v"),
        "phi_gamma": Quantity("porosity from gamma", "v/v"),
    },
    guess="KP is rough: it comes from the SP or gamma, by another field's lines",
)
def rough(phi_sp: Values = np.nan, phi_gamma: Values = np.nan) -> Array:
    """Average the porosities from the SP and from gamma, for a well with no porosity log.

    >>> print(rough(0.1, [0.3, np.nan]))
    [0.2 0.1]
    """
    return porosity.combine(phi_sp, phi_gamma)
