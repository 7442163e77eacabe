"""The draws summed up block by block: percentiles along the well, and pay by zone."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from welly_petro.arrays import Array
from welly_petro.errors import InputError, Note
from welly_petro.results import pay
from welly_petro.results.result import Result
from welly_petro.uncertainty.sources import Source

# Each case's share of the draws that lie below it.
CASES = {"P90": 0.1, "P50": 0.5, "P10": 0.9}
CURVES = ("KP", "KG")
FIGURES = ("net", "pay", "gas_column")
PLACE = ["well", "zone", "top", "base"]
# Fewer unsolved draws than this hardly move a percentile.
_MOST_UNSOLVED = 0.02


def percentiles(values: Array) -> Array:
    """P90, P50 and P10 over the first axis, of the values that are known.

    numpy's own `nanpercentile` loops over the samples in Python, which is too slow here.
    """
    ordered = np.sort(values, axis=0)
    last = np.maximum(np.isfinite(ordered).sum(axis=0) - 1, 0)
    place = np.multiply.outer(list(CASES.values()), last)
    below = np.take_along_axis(ordered, np.floor(place).astype(int), axis=0)
    above = np.take_along_axis(ordered, np.ceil(place).astype(int), axis=0)
    return np.asarray(below + (above - below) * (place % 1))


class Tally:
    """What is kept of the cases, whose order `simulation` gives."""

    def __init__(self, result: Result, sources: Sequence[Source], draws: int) -> None:
        self.result, self.sources, self.draws = result, sources, draws
        size = result.run.size
        spans = pay.intervals(result.logs, result.zones, result.row_wells)
        self.thicknesses = [each for _, _, each in spans]
        cases = draws + 2 * len(sources) + 2
        self.totals = np.full((len(self.thicknesses), len(FIGURES), cases), np.nan)
        self.bands = {name: np.empty((len(CASES), size)) for name in CURVES if result.has(name)}
        self.unsolved = np.zeros(size, dtype=bool)

    def add(self, samples: slice, values: Mapping[str, Array]) -> None:
        """Take in one block's results."""
        for name, band in self.bands.items():
            base, drawn = self.result.curves[name].values[samples], values[name][: self.draws]
            _check_repeated(name, values[name][-1], base)
            band[:, samples] = np.where(np.isnan(base), np.nan, percentiles(drawn))
            lost = np.isnan(drawn).mean(axis=0)
            self.unsolved[samples] |= np.isfinite(base) & (lost > _MOST_UNSOLVED)
        for total, thickness in zip(self.totals, self.thicknesses, strict=True):
            if thickness[samples].any():
                figures = pay.pay_figures(thickness[samples], values)
                for row, part in zip(total, map(figures.__getitem__, FIGURES), strict=True):
                    row[:] = np.where(np.isnan(row), part, row + np.nan_to_num(part))

    def curves(self) -> dict[str, Array]:
        """Each curve's three cases, by name."""
        return {
            f"{name}_{case}": values
            for name, band in self.bands.items()
            for case, values in zip(CASES, band, strict=True)
        }

    def summary(self) -> Any:
        """A DataFrame of each zone's figures, as interpreted and in their three cases."""
        base = self.result.summary
        table = base[PLACE].copy()
        spread = percentiles(np.moveaxis(self.totals[..., : self.draws], -1, 0))
        for column, name in enumerate(FIGURES):
            table[name] = base[name]
            for case, values in zip(CASES, spread, strict=True):
                table[f"{name}_{case}"] = values[:, column]
        return table.assign(undetermined=base["undetermined"]).round(6)

    def tornado(self) -> Any:
        """A DataFrame with a row per zone, figure and source; the widest swing first."""
        rows = []
        places = self.result.summary[PLACE].to_dict("records")
        for place, figures in zip(places, self.totals[..., self.draws : -1], strict=True):
            for figure, (middle, *ends) in zip(FIGURES, figures, strict=True):
                bars = [
                    place
                    | {"figure": figure, "source": source.label, "distribution": source.spread}
                    | {"middle": middle, "at_low": low, "at_high": high}
                    | {"swing": np.ptp([low, middle, high])}
                    for source, low, high in zip(self.sources, ends[::2], ends[1::2], strict=True)
                ]
                rows += sorted(bars, key=lambda bar: -np.nan_to_num(bar["swing"]))
        return pd.DataFrame(rows).round(6)

    def notes(self) -> list[Note]:
        """Warnings of draws that had no solution, and of bands that have no width."""
        notes = []
        if count := np.count_nonzero(self.unsolved):
            text = (
                f"at {count} samples some draws have no solution: the curves leave those draws "
                "out, and they count as no pay"
            )
            notes.append(Note("warning", text, "draws_unsolved", {"samples": count}))
        for name, (low, middle, high) in self.bands.items():
            # In shale and tight rock a 0 is a rule, not an estimate.
            flat = (low == high)[middle > 0]
            if flat.size and flat.mean() > 0.5:
                text = (
                    f"no error reaches {name} at {100 * flat.mean():.0f} % of its samples, so "
                    f"its band says nothing there: give one to its inputs"
                )
                notes.append(Note("warning", text, "flat_band", {"curves": [name]}))
        return notes


def _check_repeated(name: str, replayed: Array, interpreted: Array) -> None:
    """A model that mixes samples or draws would give a wrong band with no other sign."""
    if not np.allclose(replayed, interpreted, atol=1e-6, equal_nan=True):
        raise InputError(
            f"{name} comes out differently when computed in blocks, so it can have no band. "
            "If a model of your own looks at more than one sample, mark it along_depth."
        )
