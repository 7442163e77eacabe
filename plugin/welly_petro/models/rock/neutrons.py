"""Neutron logs on one scale: the hydrogen index of limestone."""

import numpy as np

from welly_petro.arrays import Array, Values
from welly_petro.errors import unknown
from welly_petro.language import later
from welly_petro.models import index, porosity
from welly_petro.models.checks import numbers
from welly_petro.models.guesses import percentile, shared
from welly_petro.models.rock.windows import ramp
from welly_petro.models.sources import BALABANOV, KOVAL, STANDARD
from welly_petro.quantities import Quantity
from welly_petro.registry import Guess, Lookup, Output, transform

# What a thermal neutron log in limestone units reads above the true porosity, from the charts.
NEUTRON_EXCESS = {"limestone": 0.0, "sandstone": -0.035, "dolomite": 0.03}


@transform(
    "neutron.to_limestone",
    output=Output("NPHI_LIME", role="nphi", keep=False),
    source=STANDARD,
    quantities={"nphi_matrix": Quantity("the matrix that the neutron log is scaled for")},
)
def to_limestone(nphi: Values, *, nphi_matrix: str = "limestone") -> Array:
    """Put a neutron porosity in limestone units, if it is in sandstone or dolomite units.

    >>> print(f"{to_limestone(0.2, nphi_matrix='sandstone'):.3f}")
    0.165
    """
    if nphi_matrix not in NEUTRON_EXCESS:
        raise unknown("nphi_matrix", nphi_matrix, NEUTRON_EXCESS)
    return numbers(nphi) + NEUTRON_EXCESS[nphi_matrix] * (0.5 + ramp(nphi, 0.0, 0.1) / 2)


def _open_hole_counts(lookup: Lookup) -> Array:
    """Return the counts where an electric log shows that the hole is open; steel lowers them."""
    counts = lookup("ngr")
    is_open = np.isfinite(lookup("rt") + counts)
    return (
        np.where(is_open, counts, np.nan)
        if is_open.sum() > np.isfinite(counts).sum() / 5
        else counts
    )


@shared
def _tight_level(lookup: Lookup) -> Guess | None:
    counts = _open_hole_counts(lookup)
    level, lowest = (percentile(counts, rank, fewest=2) for rank in (99.5, 1))
    if level is None or lowest is None or np.isclose(level, lowest, rtol=1e-3):
        return None
    return Guess(level, later("P99.5 in open hole"))


def _shale_level(lookup: Lookup) -> Guess | None:
    if (tight := _tight_level(lookup)) is None:
        return None
    counts = _open_hole_counts(lookup)
    lowest = percentile(counts, 1, fewest=2) or 0.0
    shale = percentile(counts, 50, lookup("gr_index") > 0.75)
    # Shale holds more hydrogen than any reservoir. Hot rock that does not is no reference.
    if shale is not None and shale - lowest < 0.05 * (tight.value - lowest):
        return Guess(shale, later("median in shale"))
    return Guess(lowest, later("P1 in open hole"))


@transform(
    "index.neutron_counts",
    output=Output("NGR_INDEX", role="ngr_index"),
    source=KOVAL,
    checked="real data",
    quantities=index.NGR_LEVELS,
    guesses={"ngr_shale": _shale_level, "ngr_tight": _tight_level},
)
def counts_index(ngr: Values, *, ngr_shale: Values, ngr_tight: Values) -> Array:
    """Compute `index.neutron_gamma` with levels that are guessed in open hole, for any rock.

    >>> print(counts_index(2.0, ngr_shale=1.0, ngr_tight=5.0))
    0.25
    """
    return index.neutron_gamma(ngr, ngr_shale=ngr_shale, ngr_tight=ngr_tight)


@transform(
    "neutron.hydrogen_index",
    output=Output("W_NGK", role="hydrogen_index", bounds=(0.0, 0.6), keep=False),
    source=f"{BALABANOV}, section 3.1.5",
    checked="real data",
)
def hydrogen_index(ngr_index: Values, *, w_tight: Values = 0.015, w_shale: Values = 0.35) -> Array:
    """Compute the hydrogen index from neutron counts, by two reference beds.

    >>> print(f"{hydrogen_index(0.5, w_tight=0.025, w_shale=0.4):.2f}")
    0.10
    """
    return porosity.neutron_gamma(ngr_index, w_tight=w_tight, w_shale=w_shale)
