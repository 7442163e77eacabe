"""The Monte Carlo run: draws, blocks of samples, and their percentiles.

Each array has a row per case: the draws, all sources at their medians, each source low and
high in turn, and last the interpretation itself.
"""

from collections.abc import Iterator, Mapping, Sequence
from numbers import Integral
from typing import Any

import numpy as np

from welly_petro.arrays import Array
from welly_petro.engine.run import Run
from welly_petro.errors import InputError, Note
from welly_petro.io.toml import flattened
from welly_petro.results.result import Result
from welly_petro.uncertainty import caveats
from welly_petro.uncertainty.cases import Uncertainty
from welly_petro.uncertainty.entries import all_entries, canonical
from welly_petro.uncertainty.replay import Replay
from welly_petro.uncertainty.sources import Source, check_reaches, find_sources
from welly_petro.uncertainty.tally import CURVES, FIGURES, Tally

FEWEST_DRAWS, MOST_DRAWS = 20, 100_000
# Draws times samples in one block: 2 MB an array, however long the well is.
_BLOCK_CELLS = 250_000
_FEWEST_SAMPLES = 16
_SWING = (0.1, 0.9)


def check_options(draws: int, seed: int) -> None:
    """Refuse a number of draws or a seed that cannot be used."""
    if not isinstance(draws, Integral) or not FEWEST_DRAWS <= draws <= MOST_DRAWS:
        raise InputError(
            f"draws is {draws!r}. Give a whole number from {FEWEST_DRAWS} to {MOST_DRAWS}."
        )
    if not isinstance(seed, Integral) or seed < 0:
        raise InputError(f"seed is {seed!r}. Give a whole number, 0 or more.")


def simulate(
    result: Result,
    vary: Mapping[str, Any] | None = None,
    *,
    draws: int = 1000,
    seed: int = 0,
    progress: bool | None = None,
) -> Uncertainty:
    """Find P90, P50 and P10 of porosity, saturation and pay, by a seeded Monte Carlo.

    P90 is the low case, which 90 % of the draws exceed, as in reserves reporting. An error is
    one draw for the whole well, or for one zone, so it does not average out; only `noise` is
    drawn for each sample.

    Args:
        result: What `interpret` returned.
        vary: A distribution for each parameter, log or result, on top of the recipe's
            `[uncertainty]`: `{"rw": "20%", "m": "uniform(1.8, 2.2)", "Store:rhob": 0.015}`.
        draws: How many cases to run.
        seed: The same seed gives the same answer.
        progress: Whether to show a bar; by default on a terminal, once a second has passed.

    Returns:
        An `Uncertainty`: curves, a summary by zone, and a tornado.

    Raises:
        InputError: Nothing varies, a name is not in this run, or a distribution is impossible.

    Example:
        result.uncertainty({"rw": "20%", "m": 0.1})
    """
    from tqdm import tqdm

    check_options(draws, seed)
    if not isinstance(vary, Mapping | None):
        raise InputError("vary must map names to distributions, as in {'rw': '20%', 'm': 0.1}.")
    if not any(map(result.has, CURVES)):
        raise InputError("This run has no porosity or saturation to vary. See what it skipped.")
    run, entries = result.run, all_entries(result.run, vary or {})
    for label in flattened(vary or {}):
        check_reaches(run, canonical(run, label), label)
    sources = find_sources(run, entries)
    if not sources:
        raise InputError(
            "Nothing in this run has an uncertainty. Give some, as in --vary rw=20% --vary m=0.1, "
            "vary={'rw': '20%'}, or an [uncertainty] table in the recipe."
        )
    tally = Tally(result, sources, draws)
    shown = {"disable": None, "delay": 1} if progress is None else {"disable": not progress}
    with tqdm(total=run.size, unit=" samples", leave=False, **shown) as bar:
        for samples, values in _blocks(run, sources, draws, seed):
            tally.add(samples, values)
            bar.update(samples.stop - samples.start)
    tornado = tally.tornado()
    notes: list[Note] = [*caveats.notes(run, entries, sources, tornado), *tally.notes()]
    written = {key: distribution for key, (_, distribution) in entries.items()}
    drawn = {name: tally.totals[:, place, :draws] for place, name in enumerate(FIGURES)}
    return Uncertainty(
        result, tally.curves(), tally.summary(), tornado, written, draws, seed, notes, drawn
    )


def _ranks(source: Source, place: int, count: int, draws: int, seed: int) -> Array:
    """A rank for each case; the draws' are a column of a Latin hypercube."""
    generator = source.generator(seed)
    drawn = (generator.permutation(draws) + generator.uniform(1e-9, 1 - 1e-9, draws)) / draws
    swings = np.full((count, 2), 0.5)
    swings[place] = _SWING
    return np.concatenate([drawn, [0.5], swings.ravel(), [0.5]])[:, np.newaxis]


def _blocks(
    run: Run, sources: Sequence[Source], draws: int, seed: int
) -> Iterator[tuple[slice, dict[str, Array]]]:
    ranks = [_ranks(s, place, len(sources), draws, seed) for place, s in enumerate(sources)]
    steady = [s.distribution.deviates(each) for s, each in zip(sources, ranks, strict=True)]
    replay = Replay(run, sources)
    length, margin = max(_BLOCK_CELLS // draws, _FEWEST_SAMPLES), replay.halo(steady)
    for start in range(0, run.size, length):
        stop = min(start + length, run.size)
        wide = slice(max(start - margin, 0), min(stop + margin, run.size))
        deviates = list(steady)
        for place, source in enumerate(sources):
            if source.distribution.shape == "noise":
                shape = len(ranks[place]), wide.stop - wide.start
                deviates[place] = source.generator(seed, start).standard_normal(shape)
                deviates[place][draws:] *= ranks[place][draws:] != 0.5
        inner = slice(start - wide.start, stop - wide.start)
        values = replay.block(wide, deviates)
        yield slice(start, stop), {name: each[:, inner] for name, each in values.items()}
