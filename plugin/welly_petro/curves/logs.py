"""A well's logs as named arrays in standard units, on one ascending depth grid."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from welly_petro.arrays import Array, Indices, median
from welly_petro.errors import Note

# A spacing this many times the usual one is a gap in the log, not a thick sample.
_GAP = 5.0


@dataclass(frozen=True)
class Zone:
    """A named interval in the well's own depth unit. The base may be infinite."""

    name: str
    top: float
    base: float


@dataclass
class Logs:
    """What the models see of a well.

    Attributes:
        name: The well's name.
        depth: Strictly ascending, in the well's own unit.
        values: An array per role, in the role's standard unit, NaN where missing.
        sources: The curves that each role was made from.
        curves: Every numeric curve of the well under its own name, unconverted, on this grid.
        units: The unit label of each of `curves`.
        header: Numbers from the header by parameter name (`bit_size`, `rmf`), in standard units.
        notes: What was guessed, spliced or doubted on the way here.
        index: The pandas index that a new curve of this well must reuse.
        rows: For each row of `index`, its position in `depth`; None where they are the same.
        bounds: Tops and bases, where each sample is a bed of a table. Such samples may
            overlap and come in any order.
        words: Settings that the file gives as text, such as the neutron log's matrix.
        facts: Numbers about the logs, such as `gr_api`: the API units in one unit of gamma.
        read_as: The unit that each of the curves behind `values` was taken to be in.
        groups: Curves that are read together, such as `sondes`: those of a lateral sounding.
        spare: The curves that were not recognised.
        known_as: What tables may call the well: its name or its file's, its UWI and API number.
    """

    name: str
    depth: Array
    values: dict[str, Array]
    depth_unit: str = "m"
    metres_per_unit: float = 1.0
    sources: dict[str, tuple[str, ...]] = field(default_factory=dict)
    curves: dict[str, Array] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    header: dict[str, float] = field(default_factory=dict)
    notes: list[Note] = field(default_factory=list)
    index: Any = None
    rows: Indices | None = None
    bounds: tuple[Array, Array] | None = None
    known_as: tuple[str, ...] = ()
    words: dict[str, str] = field(default_factory=dict)
    facts: dict[str, float] = field(default_factory=dict)
    read_as: dict[str, str] = field(default_factory=dict)
    groups: dict[str, tuple[str, ...]] = field(default_factory=dict)
    spare: tuple[str, ...] = ()

    @property
    def depth_m(self) -> Array:
        """Depth in metres."""
        return self.depth if self.metres_per_unit == 1 else self.depth * self.metres_per_unit

    @cached_property
    def cells(self) -> tuple[Array, Array]:
        """The top and base of the rock that each sample stands for."""
        if self.bounds is not None:
            return self.bounds
        if self.depth.size < 2:
            return self.depth, self.depth
        spacing = np.diff(self.depth)
        usual = float(median(spacing))
        padded = np.concatenate([[usual], spacing, [usual]])
        # Runs logged at different steps are no gap: a gap is wider than both its neighbours.
        gap = spacing > _GAP * np.maximum(usual, np.maximum(padded[:-2], padded[2:]))
        middle = self.depth[:-1] + spacing / 2
        top = np.append(self.depth[0], np.where(gap, self.depth[1:] - usual / 2, middle))
        base = np.append(np.where(gap, self.depth[:-1] + usual / 2, middle), self.depth[-1])
        top[0] -= min(spacing[0], usual * _GAP) / 2
        base[-1] += min(spacing[-1], usual * _GAP) / 2
        return top, base

    def on_index(self, values: Array) -> Array:
        """Values on this grid, put back in the order of the well's own rows."""
        return values if self.rows is None else values[self.rows]
