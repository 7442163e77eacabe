"""A bed's lithology."""

import numpy as np

from welly_petro.beds.readings import Samples
from welly_petro.beds.verdict import UNDETERMINED, Verdict
from welly_petro.errors import InputError
from welly_petro.models.rock.lithology import ROCKS
from welly_petro.models.sources import OWN
from welly_petro.registry import Class, classifier

_COLOURS = ("#f5d547", "#8a9182", "#6fb7e0", "#9b7fd1", "#e08fc8", "#bfe6d8", "#222222", "#a0662f")


@classifier(
    "lithology",
    classes={name: Class(name, colour) for name, colour in zip(ROCKS, _COLOURS, strict=True)},
    source=OWN,
    checked="real data",
)
def lithology(rock_type_samples: Samples) -> Verdict:
    """Name each bed after the rock that most of its samples are, by `rock.type`.

    The evidence is the share of the bed that is that rock.
    """
    if not isinstance(rock_type_samples, Samples):
        raise InputError("lithology needs a curve of rock types. Give a curve, not a number.")
    samples, size = rock_type_samples, len(ROCKS) + 1
    codes = np.clip(np.nan_to_num(samples.values), 0, size - 1).astype(np.intp)
    counts = np.bincount(samples.bed * size + codes, minlength=samples.bed_count * size)
    counts = counts.reshape(-1, size)
    share = counts.max(axis=1) / np.maximum(counts.sum(axis=1), 1)
    return Verdict(np.array([UNDETERMINED, *ROCKS])[counts.argmax(axis=1)], {"share": share})
