"""A run's calls again, for many draws at once, on a block of samples."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from welly_petro.arrays import Array, Indices, Values, rows_of, samples_in
from welly_petro.engine.calls import Call, Rows, gather, invoke, solve
from welly_petro.engine.run import Run
from welly_petro.errors import InputError
from welly_petro.quantities import QUANTITIES
from welly_petro.uncertainty.reach import THICKNESS, is_held, keys_of
from welly_petro.uncertainty.sources import Source

RESULTS = ("KP", "KW", "KG", "NET", "PAY")


def needed_calls(run: Run) -> list[int]:
    """The places of the calls that the headline results depend on."""
    wanted, places = set(RESULTS), []
    for place, call in reversed(list(enumerate(run.calls))):
        if call.output.name in wanted:
            places.append(place)
            wanted |= {call.corrected} if is_held(call) else keys_of(call)
    return places[::-1]


class Replay:
    """What every block shares.

    Attributes:
        masks: For the place of each needed call, the samples that it gave values to.
        step: The usual distance between samples, in metres.
    """

    def __init__(self, run: Run, sources: Sequence[Source]) -> None:
        self.run, self.sources = run, sources
        self.masks = {place: np.zeros(run.size, dtype=bool) for place in needed_calls(run)}
        for place, mask in self.masks.items():
            mask[run.calls[place].rows] = True
        self.depth = run.logs.depth_m
        self.step = float(np.median(np.diff(self.depth))) if run.size > 1 else 1.0

    def halo(self, deviates: Sequence[Array]) -> int:
        """How many samples beyond a block decide whether its streaks are thick enough."""
        most = 0
        for place, call in enumerate(self.run.calls):
            if call.model.name == THICKNESS:
                thinnest = call.bindings["min_thickness"].value
                for source, own in zip(self.sources, deviates, strict=True):
                    if (place, "min_thickness") in source.reach.arguments:
                        thinnest = max(thinnest, source.distribution.apply(thinnest, own).max())
                most = max(most, samples_in(thinnest, self.depth))
        return most

    def block(self, samples: slice, deviates: Sequence[Array]) -> dict[str, Array]:
        """The headline results, a row per case; one row where no source reaches them.

        `deviates` has an array per source: a row per case, and one column or one per sample.
        """
        state = _Block(self, np.arange(samples.start, samples.stop), deviates)
        for place, mask in self.masks.items():
            if mask[samples].any():
                state.perform(place, rows_of(mask[samples]))
        return {name: state.array(name) for name in RESULTS if name in self.run.outputs}


class _Block:
    def __init__(self, replay: Replay, samples: Indices, deviates: Sequence[Array]) -> None:
        self.replay, self.run, self.samples = replay, replay.run, samples
        self.drawn = list(zip(replay.sources, deviates, strict=True))
        self.arrays: dict[str, Array] = {}
        self._solved: tuple[tuple[int, bytes], dict[str, Any]] = (-1, b""), {}

    def array(self, key: str) -> Array:
        """A log with its errors, or a result as far as the replay has come."""
        if key not in self.arrays:
            self.arrays[key] = self._start(key) if key in self.run.outputs else self._log(key)
        return self.arrays[key]

    def _log(self, key: str) -> Array:
        values = self.run.arrays[key][np.newaxis, self.samples]
        for source, deviates in self.drawn:
            if key in source.reach.inputs:
                values = self._vary(source, values, deviates, slice(None))
        return values

    def _start(self, name: str) -> Array:
        """A result before any call: missing, or the log whose gaps a step fills."""
        log = f"log:{self.run.outputs[name].role}"
        if log not in self.run.arrays:
            return np.full((1, self.samples.size), np.nan)
        is_log = self.run.arrays[name][self.samples] == self.run.arrays[log][self.samples]
        return np.where(is_log, self.array(log), np.nan)

    def _vary(self, source: Source, value: Values, deviates: Array, rows: Rows) -> Array:
        own = deviates if deviates.shape[1] == 1 else deviates[:, rows]
        return source.vary(value, own, self.samples[rows])

    def perform(self, place: int, rows: Rows) -> None:
        call = self.run.calls[place]
        values = _bounded(call, self._values(place, call, rows))
        for source, deviates in self.drawn:
            if place in source.reach.outputs:
                values = _bounded(call, self._vary(source, values, deviates, rows))
        whole = self.array(call.output.name)
        if len(values) > len(whole):
            whole = self.arrays[call.output.name] = np.repeat(whole, len(values), axis=0)
        whole[:, rows] = values

    def _arguments(self, place: int, call: Call, rows: Rows) -> dict[str, Any]:
        arguments = gather(call.model, call.bindings, lambda key: self.array(key)[:, rows])
        for source, deviates in self.drawn:
            for name in arguments:
                if (place, name) in source.reach.arguments:
                    arguments[name] = self._vary(source, arguments[name], deviates, rows)
        return arguments

    def _values(self, place: int, call: Call, rows: Rows) -> Array:
        if is_held(call):
            return self._held(call, rows)
        if call.model.name == THICKNESS:
            return self._thick_enough(call, self._arguments(place, call, slice(None)))[:, rows]
        # A model with several outputs is solved once for them all.
        key = call.solve, self.samples[rows].tobytes()
        try:
            if self._solved[0] != key:
                self._solved = key, solve(call.model, self._arguments(place, call, rows))
            return np.asarray(self._solved[1][call.part], dtype=float)
        except InputError as error:
            raise InputError(
                f"Some draws are impossible for {call.model.name}: {error} Or narrow their "
                "distributions."
            ) from None
        except (TypeError, ValueError, IndexError) as error:
            raise InputError(
                f"{call.model.name} cannot take many draws at once ({error}). Write it with "
                "numpy operations that broadcast, or mark it along_depth."
            ) from None

    def _held(self, call: Call, rows: Rows) -> Array:
        """Return a trend as it was interpreted; a corrected log with its raw log's error."""
        held = self.run.arrays[call.output.name][self.samples[rows]]
        if not call.corrected:
            return held
        raw, drawn = self.run.arrays[call.corrected][self.samples[rows]], self.array(call.corrected)
        if QUANTITIES[call.output.role].positive:
            return held * np.nan_to_num(drawn[:, rows] / raw, nan=1.0)
        return held + np.nan_to_num(drawn[:, rows] - raw)

    def _thick_enough(self, call: Call, arguments: dict[str, Any]) -> Array:
        # The whole well's depths, so that every block counts a streak's samples alike.
        arguments["depth"], thinnest = self.replay.depth, arguments["min_thickness"]
        if np.ndim(thinnest) == 0:
            return np.asarray(invoke(call.model, arguments))
        counts = np.ceil(thinnest / self.replay.step - 1e-6)
        net = arguments["net"]
        for count in np.unique(counts):
            thick = invoke(call.model, arguments | {"min_thickness": count * self.replay.step})
            net = np.where(counts == count, thick, net)
        return np.asarray(net)


def _bounded(call: Call, values: Array) -> Array:
    solved = np.atleast_2d(np.where(np.isfinite(values), values, np.nan))
    return (
        solved if call.output.bounds is None else np.clip(solved, *call.output.bounds, out=solved)
    )
