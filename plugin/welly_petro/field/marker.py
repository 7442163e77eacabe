"""What each well's gamma and neutron logs read over a marker zone."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from welly_petro.arrays import Array
from welly_petro.curves import find_logs
from welly_petro.curves.reading import text_of
from welly_petro.engine.segments import in_zone
from welly_petro.field.plan import Plan

# The logs that have no absolute scale, and the levels between which each is read.
LEVELS = {"gr": ("gr_clean", "gr_shale"), "ngr": ("ngr_shale", "ngr_tight")}
FEWEST_SAMPLES = 20
_BINS = 30
_FAR_IN_SCATTERS = 3.0
_FAR_SPREAD = 1.5


@dataclass(frozen=True)
class Counts:
    """One log of one well over the marker, with its histogram from `low` to `high`."""

    unit: str
    samples: int
    mean: float
    std: float
    low: float
    high: float
    shares: Array


@dataclass(frozen=True)
class Marked:
    """One well over the marker. A log that it has, but not usably there, is None."""

    name: str
    stem: str
    logs: dict[str, Counts | None]


def _counts(values: Array, unit: str) -> Counts | None:
    if values.size < FEWEST_SAMPLES or np.ptp(values) == 0:
        return None
    found, edges = np.histogram(values, _BINS)
    mean, std = (float(f"{figure:.7g}") for figure in (values.mean(), values.std()))
    return Counts(unit, values.size, mean, std, edges[0], edges[-1], found / values.size)


def measure(plan: Plan, marker: str, source: Any) -> Marked:
    well = plan.load(source)
    name, depth_unit = plan.identify(well)
    recipe = plan.recipe_for(name, depth_unit)
    logs = find_logs(well, curves=recipe.curves, units=recipe.units, aliases=recipe.aliases)
    inside = in_zone(logs.depth, recipe.tops, marker)
    counts = {
        role: _counts(values[inside & np.isfinite(values)], logs.units[logs.sources[role][0]])
        for role, values in logs.values.items()
        if role in LEVELS
    }
    return Marked(name, Path(text_of(getattr(well, "fname", ""))).stem, counts)


def remoteness(counts: Sequence[Counts]) -> Array:
    """How far each well lies from the field's median in level or in spread; above 1 is far off."""
    level, spread = np.array([(each.mean, np.log(each.std)) for each in counts]).T

    def distance(values: Array, least: float) -> Array:
        off = np.abs(values - np.median(values))
        return np.asarray(off / max(least, _FAR_IN_SCATTERS * 1.4826 * float(np.median(off))))

    typical_std = float(np.exp(np.median(spread)))
    return np.maximum(distance(level, typical_std), distance(spread, np.log(_FAR_SPREAD)))
