"""Carbonate in the cement, from the neutron-gamma log or the mineral volumes."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from welly_petro.arrays import Array, Mask, Values, divide, quantile
from welly_petro.errors import Note
from welly_petro.language import later
from welly_petro.models.checks import fraction, numbers, relative
from welly_petro.models.cutoff import PHI_CUTOFF, VCL_CUTOFF
from welly_petro.models.guesses import shared
from welly_petro.models.rock.lithology import CODES
from welly_petro.models.sources import KOVAL, OWN
from welly_petro.quantities import Quantity
from welly_petro.registry import Default, Guess, Lookup, Output, transform

_LINE = {
    "c0": Quantity("ΔInγ of clay-cemented rock at no porosity"),
    "c1": Quantity("its slope with porosity"),
}
# Clay-cemented beds make the lower edge of the cloud. At Bohorodchany it lies at this quantile,
# and 7 % of the beds are far below it.
_EDGE, _FAR_BELOW, _MOST_FAR_BELOW = 0.2, -0.1, 0.15
_FEWEST_POINTS = 20


def _foreign_line(lookup: Lookup) -> Iterator[Note]:
    b = lookup("cement_b")[lookup("net") == 1]
    b = b[np.isfinite(b)]
    if b.size >= _FEWEST_POINTS and (share := float(np.mean(b < _FAR_BELOW))) > 2 * _MOST_FAR_BELOW:
        text = (
            f"{100 * share:.0f} % of the reservoir lies far below the cement line, which is not "
            "this rock's: fit c0 and c1 with `calibrate cement`"
        )
        yield Note("warning", text, "foreign_cement_line", {"share": share})


@transform(
    "cement.criterion",
    output=Output("CEM_B", role="cement_b"),
    source=f"{KOVAL}, eq. 3.2 to 3.4",
    checked="real data",
    quantities=_LINE,
    default=Default(needs=("c0", "c1")),
    notes=_foreign_line,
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


def lower_edge(phi: Array, ngr_index: Array) -> tuple[float, float]:
    """Return c0 and c1 of the falling line with a fifth of the points below it.

    It is a quantile regression (Koenker and Bassett 1978), with the slope searched on a grid.
    """
    every = 1 + phi.size // 3000
    slopes = np.linspace(-4, -0.1, 79)[:, None]
    rest = ngr_index[::every] - slopes * phi[::every]
    levels = quantile(rest, _EDGE)[:, None]
    rest -= levels
    best = np.argmin(_EDGE * rest.sum(axis=1) - np.minimum(rest, 0).sum(axis=1))
    return float(levels[best, 0]), float(slopes[best, 0])


def _guess_line(lookup: Lookup, which: int) -> Guess:
    if isinstance(line := _line_in_cloud(lookup), str):
        return Guess(None, "", f"no cement line was guessed: {line}. Set c0 and c1")
    return Guess(line[which], later("the lower edge of the sandstones' cloud"))


@shared
def _line_in_cloud(lookup: Lookup) -> tuple[float, float] | str:
    """Return c0 and c1, or else why the logs do not show them."""
    phi, counts = lookup("phi"), lookup("ngr_index")
    # With no other porosity, B would only compare the neutron log with itself.
    own = np.isclose(phi, np.maximum(lookup("phi_counts"), 0))
    rows = np.isfinite(phi + counts) & (phi >= PHI_CUTOFF) & ~(lookup("vcl") > VCL_CUTOFF)
    rows &= is_sandstone(lookup("rock_type"))
    if np.count_nonzero(rows) < _FEWEST_POINTS:
        return "there is too little porous sandstone"
    if np.count_nonzero(rows := rows & ~own) < _FEWEST_POINTS:
        return "the porosity comes from the neutron counts themselves"
    phi, counts = phi[rows], counts[rows]
    if phi.std() < 0.01 or counts.std() < 0.01:
        return "the porosity or the neutron counts hardly vary"
    line = lower_edge(phi, counts)
    if np.corrcoef(phi, counts)[0, 1] > 0.3:
        return "the neutron counts rise with porosity, as in gas"
    if np.mean(counts - line[0] - line[1] * phi < _FAR_BELOW) > _MOST_FAR_BELOW:
        return "the cloud of neutron counts and porosity has no clear lower edge"
    return line


def is_sandstone(rock_type: Values) -> Mask:
    """Return where the rock is sandstone, or is not known."""
    return np.asarray(~(np.abs(numbers(rock_type) - CODES["sandstone"]) > 0.5))


@transform(
    "cement.guessed_line",
    output=Output("CEM_B", role="cement_b"),
    source=f"{KOVAL}, eq. 3.2 to 3.4",
    checked="real data",
    quantities=_LINE | {"phi_counts": Quantity("total porosity by neutron counts alone", "v/v")},
    guesses={name: partial(_guess_line, which=place) for place, name in enumerate(_LINE)},
)
def guessed_line(
    ngr_index: Values,
    phi: Values,
    rock_type: Values = np.nan,
    phi_counts: Values = np.nan,
    *,
    c0: Values,
    c1: Values,
) -> Array:
    """Compute criterion B in sandstone, from a line along the lower edge of the well's own cloud.

    It assumes that some beds are clay-cemented. The line is withheld if the porosity is the
    neutron's own, or if the cloud does not fall with porosity or has no clear edge.

    >>> print(guessed_line(0.6, 0.2, [1, 3], c0=0.5, c1=-1).round(2))
    [0.3 nan]
    """
    holds = is_sandstone(rock_type) & ~np.isclose(phi, np.maximum(phi_counts, 0))
    return np.where(holds, criterion(ngr_index, phi, c0=c0, c1=c1), np.nan)[()]


@transform(
    "cement.from_minerals",
    output=Output("CEM_B", role="cement_b"),
    source=OWN,
    quantities={
        f"v_{name}": Quantity(f"volume of {name}", "v/v")
        for name in ("clay", "calcite", "dolomite")
    },
)
def from_minerals(
    v_clay: Values, v_calcite: Values = 0.0, v_dolomite: Values = 0.0, rock_type: Values = np.nan
) -> Array:
    """Compute B in sandstone as the solver's carbonate less its clay, both as volumes of the rock.

    >>> print(f"{from_minerals(0.05, 0.1, 0.05):.2f}")
    0.10
    """
    excess = numbers(v_calcite) + numbers(v_dolomite) - numbers(v_clay)
    return np.where(is_sandstone(rock_type), excess, np.nan)[()]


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
