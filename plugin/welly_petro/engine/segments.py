"""The parts of a well that have settings of their own."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from welly_petro.arrays import Indices, Mask
from welly_petro.curves.logs import Logs, Zone
from welly_petro.engine.calls import Rows
from welly_petro.errors import InputError, unknown
from welly_petro.recipes.recipe import Recipe, Settings


@dataclass
class Segment:
    """Samples that share their settings.

    Attributes:
        name: The zone or well; empty where the common settings hold.
        roles: The latest result for each role, as far as the run has come.
        superseded: Settings that a step has turned into a curve, as Arps's does to `rw`.
    """

    name: str
    mask: Mask
    settings: Settings
    roles: dict[str, str] = field(default_factory=dict)
    superseded: set[str] = field(default_factory=set)


def rows_of(mask: Mask) -> Rows:
    """The samples as a slice where they are unbroken, which spares a copy."""
    rows = np.flatnonzero(mask)
    if rows.size and rows[-1] - rows[0] + 1 == rows.size:
        return slice(int(rows[0]), int(rows[-1]) + 1)
    return rows


def zone_numbers(depth: NDArray[Any], zones: Sequence[Zone]) -> Indices:
    """Each depth's place in `zones`, or -1. Where zones overlap, the later one counts."""
    numbers = np.full(depth.shape, -1, dtype=np.intp)
    for number, zone in enumerate(zones):
        numbers[(depth >= zone.top) & (depth < zone.base)] = number
    return numbers


def zone_names(depth: NDArray[Any], zones: Sequence[Zone]) -> NDArray[Any]:
    """The name of each depth's zone; empty outside them all."""
    names = np.array([*(zone.name for zone in zones), ""], dtype=object)
    return names[zone_numbers(depth, zones)]


def in_zone(depth: NDArray[Any], zones: Sequence[Zone], name: str) -> Mask:
    """The depths in any zone of this name, even where another overlaps it."""
    return zone_numbers(depth, [zone for zone in zones if zone.name == name]) >= 0


def split(logs: Logs, recipe: Recipe, wells: NDArray[Any] | None = None) -> list[Segment]:
    """The segments of a well, or of a table whose rows belong to `wells`."""
    names = list(dict.fromkeys(zone.name for zone in recipe.tops))
    for name in recipe.zones:
        if not names:
            raise InputError(
                f"Zone {name!r} has settings, but there are no tops. Give a tops file."
            )
        if name not in names:
            raise unknown("zone", name, names)
    everywhere = np.ones(logs.depth.size, dtype=bool)
    if wells is None:
        common = {**recipe.parameters, **recipe.wells.get(logs.name, {})}
        segments = [Segment("", everywhere, common)]
    else:
        segments = [Segment("", everywhere, recipe.parameters)]
        for well, settings in recipe.wells.items():
            segments = _carve(segments, f"well {well}", wells == well, settings)
    own = [zone for zone in recipe.tops if zone.name in recipe.zones]
    numbers = zone_numbers(logs.depth, own)
    for name, settings in recipe.zones.items():
        inside = np.isin(numbers, [i for i, zone in enumerate(own) if zone.name == name])
        segments = _carve(segments, name, inside, settings)
    return segments


def _carve(segments: list[Segment], name: str, inside: Mask, settings: Settings) -> list[Segment]:
    outer = [Segment(old.name, old.mask & ~inside, old.settings) for old in segments]
    inner = [
        Segment(f"{old.name} {name}".strip(), old.mask & inside, {**old.settings, **settings})
        for old in segments
    ]
    return [segment for segment in outer + inner if segment.mask.any()]
