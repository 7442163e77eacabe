"""Which beds are reservoir."""

import numpy as np

from welly_petro.arrays import Values, above_zero
from welly_petro.beds.verdict import UNDETERMINED, Verdict, first_match, names_of
from welly_petro.models.checks import fraction, numbers
from welly_petro.models.cutoff import PHI_CUTOFF, VCL_CUTOFF, is_barren, is_shale, is_tight
from welly_petro.models.sources import BALABANOV
from welly_petro.registry import Class, classifier

# Each margin is about what its tools can resolve.
MUD_CAKE_M = 0.003
_MICRO_SEPARATION = 1.1
_INVASION_RATIO = 1.3
_SP_DEFLECTION = 0.4


@classifier(
    "reservoir",
    classes={
        "reservoir": Class("reservoir", "#f5d547"),
        "shaly_reservoir": Class("shaly reservoir", "#c9b27c"),
        "tight": Class("tight", "#d8bfd8"),
        "seal": Class("seal", "#737a70"),
    },
    source=f"{BALABANOV}, section 2",
)
def reservoir(
    phi: Values = np.nan,
    vcl: Values = np.nan,
    gr_index: Values = np.nan,
    sp_index: Values = np.nan,
    caliper: Values = np.nan,
    bit_size: Values = np.nan,
    micro_normal: Values = np.nan,
    micro_inverse: Values = np.nan,
    r_shallow: Values = np.nan,
    rt: Values = np.nan,
    reservoir_rock: Values = 1.0,
    casing: Values = 0.0,
    r_invaded: Values = np.nan,
    *,
    phi_cutoff: Values = PHI_CUTOFF,
    vcl_cutoff: Values = VCL_CUTOFF,
    vcl_shaly: Values = 0.25,
    gr_index_cutoff: Values | None = None,
    cement_cutoff: Values | None = None,
) -> Verdict:
    """Reservoir, shaly reservoir, tight rock or seal.

    The cut-offs on clay and porosity decide. Each bed also lists the direct signs of invasion
    that it shows: mud cake (caliper 3 mm under the bit size), micro-normal a tenth above
    micro-inverse, shallow and deep resistivity a factor 1.3 apart, an invaded zone in the
    lateral sounding, αSP above 0.4. Where there is no porosity, two signs make a reservoir.

    >>> reservoir([0.2, 0.2, 0.02, 0.2], [0.1, 0.4, 0.1, 0.8]).labels.tolist()
    ['reservoir', 'shaly_reservoir', 'tight', 'seal']
    """
    porosity, clay = fraction("phi", phi), fraction("vcl", vcl)
    contrast = above_zero(r_shallow) / above_zero(rt)
    signs = {
        "mud cake": numbers(caliper) < numbers(bit_size) - MUD_CAKE_M,
        "microlog": numbers(micro_normal) > _MICRO_SEPARATION * numbers(micro_inverse),
        "invasion": np.fmax(contrast, 1 / contrast) > _INVASION_RATIO,
        "sounding": np.isfinite(numbers(r_invaded)),
        "SP": numbers(sp_index) > _SP_DEFLECTION,
    }
    invaded = sum(shown.astype(int) for shown in signs.values()) >= 2
    permeable = np.isfinite(porosity) | invaded
    labels = first_match(
        {
            UNDETERMINED: numbers(casing) > 0.5,
            "seal": is_shale(clay, gr_index, vcl_cutoff, gr_index_cutoff)
            | is_barren(reservoir_rock),
            "tight": is_tight(porosity, clay, phi_cutoff, cement_cutoff),
            "shaly_reservoir": permeable & (clay > fraction("vcl_shaly", vcl_shaly)),
            "reservoir": permeable,
        }
    )
    return Verdict(labels, {"phi": porosity, "vcl": clay, "signs": names_of(signs)})
