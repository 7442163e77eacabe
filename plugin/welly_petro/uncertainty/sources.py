"""The sources of error of a run: where each one applies, and its draws."""

import zlib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from welly_petro.arrays import Array, Mask, Values
from welly_petro.engine.calls import Rows
from welly_petro.engine.run import Run
from welly_petro.engine.segments import zone_numbers
from welly_petro.errors import InputError, unknown
from welly_petro.uncertainty.distributions import Distribution, parse
from welly_petro.uncertainty.reach import Reach, reach_of, variable_names

# Impossible draws beyond this share would reach into the P90 to P10 band's tails.
_MOST_IMPOSSIBLE = 0.05


@dataclass(frozen=True)
class Source:
    """One error: its distribution, what it reaches, and the samples that it applies to.

    Attributes:
        key: Its canonical name.
        label: The name as it was written.
    """

    key: str
    label: str
    distribution: Distribution
    reach: Reach
    zone: Mask

    @property
    def spread(self) -> str:
        """The distribution with its unit, which need not be the file's."""
        unit = self.reach.quantity.unit if self.distribution.has_unit else ""
        return f"{self.distribution} {unit}".strip()

    def generator(self, seed: int, *more: int) -> np.random.Generator:
        """Its own stream, so that adding a source leaves the others' draws as they were."""
        name = f"{self.key} {self.distribution.shape}"
        return np.random.default_rng([seed, zlib.crc32(name.encode()), *more])

    def vary(self, value: Values, deviates: Array, samples: Rows) -> Array:
        """A row per case, kept physically possible. The last row is the value as it was."""
        quantity, base = self.reach.quantity, np.atleast_2d(np.asarray(value, dtype=float))
        floor = 1e-3 * base if quantity.positive else np.fmin(base, quantity.low)
        drawn = np.clip(
            self.distribution.apply(base, deviates), floor, np.fmax(base, quantity.high)
        )
        drawn[-1] = base[-1]
        inside = self.zone[samples]
        return drawn if inside.all() else np.where(inside, drawn, base)

    def numbers(self, run: Run) -> list[float]:
        """The distinct numbers in use that it varies; a curve is none."""
        return sorted(
            {
                float(binding.value)
                for place, name in self.reach.arguments
                if not (binding := run.calls[place].bindings[name]).keys
                and self.zone[run.calls[place].rows].any()
            }
        )

    def curves(self, run: Run) -> Iterator[Array]:
        """The known values of each log or result that it varies."""
        reach, calls = self.reach, run.calls
        keys = reach.inputs | {calls[place].output.name for place in reach.outputs}
        keys |= {key for place, name in reach.arguments for key in calls[place].bindings[name].keys}
        for key in sorted(keys):
            values = run.arrays[key][self.zone]
            if np.isfinite(values).any():
                yield values[np.isfinite(values)]


def find_sources(run: Run, entries: Mapping[str, tuple[str, Any]]) -> list[Source]:
    """A source for each distribution of `all_entries` that reaches something in this run.

    As with settings, the specific wins: a zone's over the well's, one model's over the common.
    """
    reaches = {key: reach_of(run, key.rpartition(":")[2]) for key in entries}
    zones = {key: _samples(run, key.rpartition(":")[0]) for key in entries}
    for key in entries:
        zone, colon, name = key.rpartition(":")
        if zone and name in entries:
            zones[name] &= ~zones[key]
        if "." in name and (common := zone + colon + name.rpartition(".")[2]) in entries:
            reaches[common].arguments -= reaches[key].arguments
    sources = [
        Source(key, label, distribution, reaches[key], zones[key])
        for key, (label, written) in entries.items()
        for distribution in parse(label, written)
        if reaches[key] and zones[key].any()
    ]
    for source in sources:
        _check_replacing(run, source)
        _check_possible(run, source)
    return sources


def check_reaches(run: Run, key: str, label: str) -> None:
    """Refuse a key that stands for nothing in this run."""
    name = key.rpartition(":")[2]
    if not reach_of(run, name):
        error = unknown("parameter, log or result of this run:", name, variable_names(run))
        raise InputError(
            f"Cannot vary {label}. {error} A parameter that has no value must be set first."
        )


def _samples(run: Run, zone: str) -> Mask:
    if not zone:
        return np.ones(run.size, dtype=bool)
    if not run.recipe.tops:
        raise InputError(f"Zone {zone!r} has an uncertainty, but there are no tops. Give tops.")
    spans = [each for each in run.recipe.tops if each.name == zone]
    if not spans:
        raise unknown("zone", zone, [each.name for each in run.recipe.tops])
    return zone_numbers(run.logs.depth, spans) >= 0


def _check_replacing(run: Run, source: Source) -> None:
    """Refuse to put one number in place of a curve, or of values that differ by zone."""
    distribution = source.distribution
    if distribution.is_absolute and (list(source.curves(run)) or source.numbers(run)[1:]):
        raise InputError(
            f"{source.label} has more than one value in this run, and {distribution} would "
            f"replace them all. Give only its spread, as in {distribution.shape}(5%)."
        )


def _check_possible(run: Run, source: Source) -> None:
    """Refuse a distribution that is often out of bounds."""
    distribution, quantity = source.distribution, source.reach.quantity
    deviates = distribution.deviates((np.arange(200) + 0.5) / 200)
    numbers = [(value, True) for value in source.numbers(run)]
    # A curve may lie at a bound, as a porosity of 0 does; a spread in a wrong unit passes both.
    is_bounded = quantity.high < np.inf
    medians = [(float(np.median(curve)), not is_bounded) for curve in source.curves(run)]
    for value, is_strict in numbers + medians:
        drawn = distribution.apply(value, deviates)
        below, above = np.mean(drawn < quantity.low), np.mean(drawn > quantity.high)
        if (below + above if is_strict else min(below, above)) > _MOST_IMPOSSIBLE:
            raise InputError(
                f"{source.label} = {distribution} about {value:.4g} is impossible in "
                f"{100 * (below + above):.0f} % of the draws. Check its unit "
                f"({quantity.unit or 'none'}), narrow it, or use lognormal or uniform."
            )
