"""The parts of a well that have settings of their own."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from welly_petro.arrays import Indices, Mask, rows_of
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
        superseded: Settings that a step has turned into a curve.
    """

    name: str
    mask: Mask
    settings: Settings
    roles: dict[str, str] = field(default_factory=dict)
    superseded: set[str] = field(default_factory=set)

    @cached_property
    def rows(self) -> Rows:
        """The samples, as an index."""
        return rows_of(self.mask)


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
    names = dict.fromkeys(zone.name for zone in recipe.tops)
    for name in recipe.zones:
        if not names:
            raise InputError(
                f"Zone {name!r} has settings, but there are no tops. Give a tops file."
            )
        if name not in names:
            raise unknown("zone", name, names)
    if wells is None:
        own = recipe.settings_of(*(logs.known_as or [logs.name]))
        by_well, well_numbers = [("", own)], np.zeros(logs.depth.size, dtype=np.intp)
    else:
        present, rows = np.unique(wells.astype(str), return_inverse=True)
        found = [(f"well {name}", recipe.settings_of(name)) for name in present]
        by_well = [("", {}), *(each for each in found if each[1])]
        has_own = np.array([bool(settings) for _, settings in found])
        well_numbers = (np.cumsum(has_own) * has_own)[rows]
    by_zone = [("", {}), *recipe.zones.items()]
    places = {name: place for place, name in enumerate(recipe.zones, 1)}
    spans = [zone for zone in recipe.tops if zone.name in places]
    place_of = np.array([*(places[zone.name] for zone in spans), 0])
    labels = place_of[zone_numbers(logs.depth, spans)] * len(by_well) + well_numbers
    segments = []
    for label in np.flatnonzero(np.bincount(labels)):
        zone, zone_settings = by_zone[label // len(by_well)]
        well, well_settings = by_well[label % len(by_well)]
        settings = {**recipe.parameters, **well_settings, **zone_settings}
        segments.append(Segment(f"{well} {zone}".strip(), labels == label, settings))
    return segments
