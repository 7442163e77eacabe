"""What a bed would produce, from its water saturation."""

import numpy as np

from welly_petro.arrays import Mask, Values, divide
from welly_petro.beds.verdict import Verdict, first_match
from welly_petro.errors import unknown
from welly_petro.language import later
from welly_petro.models.checks import fraction, relative
from welly_petro.models.cutoff import (
    PHI_CUTOFF,
    SW_CUTOFF,
    VCL_CUTOFF,
    is_barren,
    is_shale,
    is_tight,
)
from welly_petro.models.guesses import percentile
from welly_petro.models.sources import BALABANOV
from welly_petro.registry import Class, Guess, Lookup, classifier

SW_WATER = 0.7
GAS = Class("gas", "#e4402e")
OIL = Class("oil", "#2e8b3d")
WATER = Class("water", "#3b8fd4")
NON_RESERVOIR = Class("not reservoir", "#e3e3e3")


def checked_hydrocarbon(hydrocarbon: str) -> str:
    """`gas` or `oil`."""
    if hydrocarbon not in ("gas", "oil"):
        raise unknown("hydrocarbon", hydrocarbon, ["gas", "oil"])
    return hydrocarbon


def is_not_reservoir(
    phi: Values,
    vcl: Values,
    gr_index: Values,
    phi_cutoff: Values,
    vcl_cutoff: Values,
    gr_index_cutoff: Values | None,
    cement_cutoff: Values | None,
) -> Mask:
    """Shale and tight rock, in which no classifier reports a fluid."""
    tight = is_tight(phi, vcl, phi_cutoff, cement_cutoff)
    return tight | is_shale(vcl, gr_index, vcl_cutoff, gr_index_cutoff)


def _hydrocarbon(lookup: Lookup) -> Guess | None:
    """Tell gas from oil in the pay: gas lowers the neutron porosity and raises the density's."""
    density, neutron = lookup("phi_density"), lookup("phi_neutron")
    usable = (lookup("pay") == 1) & (density > 0.12) & ~(lookup("rhob_weight") < 0.75)
    effect = percentile(divide(density - neutron, density), 50, usable & ~(lookup("vcl") > 0.3), 10)
    if effect is None or 0.15 < effect < 0.3:
        return None
    if effect >= 0.3:
        return Guess("gas", later("the neutron reads far under the density porosity in the pay"))
    return Guess(
        "oil", later("the neutron and density show no gas in the pay; deep invasion can hide it")
    )


@classifier(
    "fluid",
    classes={
        "gas": GAS,
        "oil": OIL,
        "transition": Class("transition", "#f4b183"),
        "water": WATER,
        "non_reservoir": NON_RESERVOIR,
    },
    source=BALABANOV,
    guesses={"hydrocarbon": _hydrocarbon},
)
def fluid(
    sw: Values,
    phi: Values = np.nan,
    vcl: Values = np.nan,
    gr_index: Values = np.nan,
    reservoir_rock: Values = 1.0,
    *,
    sw_cutoff: Values = SW_CUTOFF,
    sw_water: Values = SW_WATER,
    hydrocarbon: str = "gas",
    phi_cutoff: Values = PHI_CUTOFF,
    vcl_cutoff: Values = VCL_CUTOFF,
    gr_index_cutoff: Values | None = None,
    cement_cutoff: Values | None = None,
) -> Verdict:
    """Gas (or oil) under the critical Sw, water from `sw_water` up, and transition between.

    Resistivity cannot tell gas from oil: `hydrocarbon` says which the field holds. If it is
    not set, a good neutron and density in the pay decide; else gas is assumed.

    >>> fluid([0.2, 0.6, 0.9, 0.2], phi=[0.2, 0.2, 0.2, 0.01]).labels.tolist()
    ['gas', 'transition', 'water', 'non_reservoir']
    """
    saturation = relative("sw", sw)
    labels = first_match(
        {
            "non_reservoir": is_not_reservoir(
                phi, vcl, gr_index, phi_cutoff, vcl_cutoff, gr_index_cutoff, cement_cutoff
            )
            | is_barren(reservoir_rock),
            checked_hydrocarbon(hydrocarbon): saturation < fraction("sw_cutoff", sw_cutoff),
            "transition": saturation < fraction("sw_water", sw_water),
            "water": np.isfinite(saturation),
        }
    )
    return Verdict(labels, {"sw": saturation})
