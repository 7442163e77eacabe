"""Why a computed sample deserves a second look."""

from enum import IntFlag
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

FLAG_TYPE = np.uint16
Flags: TypeAlias = NDArray[np.uint16]


class Flag(IntFlag):
    """The bits of the `QC` curve; a sample's value is the sum of those that apply."""

    BAD_HOLE = 1
    CLIPPED = 2
    NO_SOLUTION = 4
    OUT_OF_RANGE = 8
    AMBIGUOUS = 16
    CASING = 32
    BAD_DENSITY = 64
    DEAD_LOG = 128
    SPIKE = 256
    BARITE = 512
    DOUBTFUL = 1024


# The flags that a result takes over from its inputs.
PASSED_ON = Flag.OUT_OF_RANGE | Flag.AMBIGUOUS
# Pay with any of these is reported as doubtful.
DOUBTS = PASSED_ON | Flag.DOUBTFUL
FLAG_MEANINGS = {
    Flag.BAD_HOLE: "washed-out hole",
    Flag.CLIPPED: "clipped to its physical bounds",
    Flag.NO_SOLUTION: "no solution",
    Flag.OUT_OF_RANGE: "outside the model's range",
    Flag.AMBIGUOUS: "more than one answer fits",
    Flag.CASING: "casing",
    Flag.BAD_DENSITY: "unreliable density",
    Flag.DEAD_LOG: "flat or dead log",
    Flag.SPIKE: "spike",
    Flag.BARITE: "barite in the PEF",
    Flag.DOUBTFUL: "doubtful porosity or Rw",
}
QC_LEGEND = "sum of " + ", ".join(f"{flag.value} {text}" for flag, text in FLAG_MEANINGS.items())


def no_flags(size: int) -> Flags:
    """Return read-only zeros that take no memory. Most of a run's curves have no flags."""
    return np.ndarray(size, FLAG_TYPE, bytes(2), strides=(0,))
