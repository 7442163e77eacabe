"""Whether clay or carbonate dominates a bed's cement."""

import numpy as np

from welly_petro.arrays import Values
from welly_petro.beds.verdict import Verdict, first_match
from welly_petro.models.cement import is_sandstone
from welly_petro.models.checks import numbers
from welly_petro.models.cutoff import VCL_CUTOFF, is_shale
from welly_petro.models.sources import KOVAL
from welly_petro.quantities import Quantity
from welly_petro.registry import Class, classifier

EPSILON = 0.03


@classifier(
    "cement",
    classes={
        "clay_carbonate": Class("clay-carbonate (clay dominates)", "#7fb069"),
        "carbonate_clay": Class("carbonate-clay (carbonate dominates)", "#8e6bbf"),
        "none": Class("none (not sandstone)", "#e3e3e3"),
    },
    source=f"{KOVAL}, section 3.2",
    checked="real data",
    quantities={"epsilon": Quantity("B above which carbonate dominates", "v/v", -1, 1)},
)
def cement(
    cement_b: Values,
    vcl: Values = np.nan,
    gr_index: Values = np.nan,
    rock_type: Values = np.nan,
    *,
    epsilon: Values = EPSILON,
    vcl_cutoff: Values = VCL_CUTOFF,
    gr_index_cutoff: Values | None = None,
) -> Verdict:
    """The type of cement, from criterion B.

    B above ε is `carbonate_clay`, in which carbonate dominates; the rest is `clay_carbonate`, in
    which clay does. The names are the thesis's. Only sandstone has a cement type.

    >>> cement([0.2, 0.0, 0.0], [0.1, 0.1, 0.7]).labels.tolist()
    ['carbonate_clay', 'clay_carbonate', 'none']
    """
    criterion = numbers(cement_b)
    labels = first_match(
        {
            "none": is_shale(vcl, gr_index, vcl_cutoff, gr_index_cutoff) | ~is_sandstone(rock_type),
            "carbonate_clay": criterion > numbers(epsilon),
            "clay_carbonate": criterion <= numbers(epsilon),
        }
    )
    return Verdict(labels, {"cement_b": criterion})
