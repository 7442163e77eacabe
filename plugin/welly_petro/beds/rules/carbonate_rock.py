"""The kind of pore space in a carbonate bed."""

import numpy as np

from welly_petro.arrays import Array, Mask, Values, above_zero
from welly_petro.beds.readings import Samples
from welly_petro.beds.rules.reservoir_rock import MUD_CAKE_M
from welly_petro.beds.verdict import Verdict, first_match, names_of
from welly_petro.models.checks import fraction, numbers
from welly_petro.models.cutoff import VCL_CUTOFF, is_shale
from welly_petro.models.sources import BALABANOV
from welly_petro.quantities import Quantity
from welly_petro.registry import Class, classifier

# The manual describes these signs in words; the numbers are ours.
_JAGGED_SPREAD, _JAGGED_SWINGS = 0.25, 3
_LOWERED = 0.5
_ENLARGED_M = 0.01
_MIXED_AT_MOST = 0.10


def _microlaterolog(rxo: Samples | None, rt: Values, dense: Mask) -> tuple[Mask, Mask]:
    """In which beds it is jagged, and in which it is lowered."""
    if not isinstance(rxo, Samples):
        return np.array(False), np.array(False)
    level = np.log(above_zero(rxo.values))
    mean = rxo.mean(level)
    departure = level - mean[rxo.bed]
    crosses = (departure[1:] * departure[:-1] < 0) & (np.diff(rxo.bed) == 0)
    swings = np.bincount(rxo.bed[1:][crosses], minlength=rxo.bed_count)
    jagged = (np.sqrt(rxo.mean(departure**2)) > _JAGGED_SPREAD) & (swings >= _JAGGED_SWINGS)
    in_dense_beds: Array = mean[dense & np.isfinite(mean)]
    unbroken = np.percentile(in_dense_beds, 75) if in_dense_beds.size else np.nan
    reference = np.where(np.isnan(numbers(rt)), np.exp(unbroken), rt)
    return jagged, np.exp(mean) < _LOWERED * reference


@classifier(
    "carbonate_type",
    classes={
        "granular": Class("granular", "#f5d547"),
        "mixed": Class("mixed", "#f0a04b"),
        "fractured": Class("fractured", "#c8372d"),
        "vuggy": Class("vuggy", "#8e6bbf"),
        "tight": Class("tight", "#d8bfd8"),
        "none": Class("none (shale)", "#e3e3e3"),
    },
    source=f"{BALABANOV}, section 2.1.3",
    quantities={
        "phi_granular": Quantity("least porosity of a granular carbonate", "v/v", 0, 1),
        "phi_mixed": Quantity("least porosity of a mixed one", "v/v", 0, 1),
        "phi_vuggy": Quantity("secondary porosity from which a bed is vuggy", "v/v", 0, 1),
    },
)
def carbonate_type(
    phi: Values,
    secondary_porosity: Values = np.nan,
    rt: Values = np.nan,
    rxo_samples: Samples | None = None,
    caliper: Values = np.nan,
    bit_size: Values = np.nan,
    vcl: Values = np.nan,
    gr_index: Values = np.nan,
    *,
    phi_granular: Values = 0.15,
    phi_mixed: Values = 0.08,
    phi_vuggy: Values = 0.04,
    vcl_cutoff: Values = VCL_CUTOFF,
    gr_index_cutoff: Values | None = None,
) -> Verdict:
    """Granular, mixed, fractured, vuggy or tight, for rock that is known to be carbonate.

    A bed is vuggy where neutron or density porosity is well above the sonic's. It is granular
    from 15 % porosity, or from 10 % with mud cake, and mixed from 8 %. Below that it is fractured
    if it shows two of three signs: a jagged microlaterolog, one lowered to half of Rt, a hole
    enlarged by 1 cm. The manual's Rt (1 to 2 Ω·m in granular rock, 3 to 10 in mixed) is that of
    water-bearing chalk, so it is shown and decides nothing. Set `rho_matrix` and `dt_matrix`:
    their defaults are sandstone's.

    >>> carbonate_type([0.2, 0.09, 0.12, 0.02], [0, 0, 0.07, 0]).labels.tolist()
    ['granular', 'mixed', 'vuggy', 'tight']
    """
    porosity, secondary = fraction("phi", phi), numbers(secondary_porosity)
    dense = porosity < fraction("phi_mixed", phi_mixed)
    jagged, lowered = _microlaterolog(rxo_samples, rt, dense)
    over_gauge = numbers(caliper) - numbers(bit_size)
    fracture_signs = {"jagged": jagged, "lowered": lowered, "enlarged": over_gauge > _ENLARGED_M}
    mud_cake = over_gauge < -MUD_CAKE_M
    labels = first_match(
        {
            "none": is_shale(vcl, gr_index, vcl_cutoff, gr_index_cutoff),
            "vuggy": secondary > fraction("phi_vuggy", phi_vuggy),
            "granular": (porosity >= fraction("phi_granular", phi_granular))
            | (mud_cake & (porosity > _MIXED_AT_MOST)),
            "mixed": porosity >= numbers(phi_mixed),
            "fractured": dense & (sum(sign.astype(int) for sign in fracture_signs.values()) >= 2),
            "tight": dense,
        }
    )
    signs = names_of(fracture_signs | {"mud cake": mud_cake})
    evidence = {"phi": porosity, "secondary_porosity": secondary, "rt": numbers(rt), "signs": signs}
    return Verdict(labels, evidence)
