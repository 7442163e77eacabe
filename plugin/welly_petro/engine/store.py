"""Solving one step's model, and storing its curves with their flags."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

import numpy as np

from welly_petro.arrays import Array, Mask, rows_of, same_bits
from welly_petro.curves.logs import Logs
from welly_petro.engine.binder import Binder
from welly_petro.engine.calls import Binding, Call, Rows, Solution, evaluate, gather
from welly_petro.engine.memory import recall
from welly_petro.engine.segments import Segment
from welly_petro.flags import FLAG_TYPE, PASSED_ON, Flag, Flags, no_flags
from welly_petro.quantities import LOGS
from welly_petro.recipes.recipe import Recipe
from welly_petro.registry import Model, Output


class Store(Binder):
    """The results of a run so far.

    Attributes:
        calls: Every curve of every use of a model, in order.
        outputs: The results by name.
    """

    def __init__(self, logs: Logs, recipe: Recipe, segments: list[Segment]) -> None:
        super().__init__(logs, recipe, segments)
        self.calls: list[Call] = []
        self.outputs: dict[str, Output] = {}
        self._flagged: set[str] = set()
        self._no_flags = no_flags(self.size)

    def solution(self, model: Model, bindings: Mapping[str, Binding], where: Mask) -> Solution:
        """Run a model on some samples, or on all if it looks along the well."""
        rows = slice(None) if model.along_depth else rows_of(where)
        size = self.size if model.along_depth else int(np.count_nonzero(where))
        # Some arrays are shared, and a user's own model may write in its arguments.
        hand = np.asarray if model.is_built_in else np.array
        arguments = gather(model, bindings, lambda key: hand(self.arrays[key][rows]))
        if not model.along_depth and not model.more_outputs:
            # One equation is solved as quickly as it is looked up.
            return evaluate(model, arguments, size)
        return recall(model, (arguments, size), lambda: evaluate(model, arguments, size))

    def so_far(self, output: Output) -> Array | None:
        """Return what a filling step adds to: its curve so far, else the log of its role."""
        return self.arrays.get(output.name, self.arrays.get(f"log:{output.role}"))

    def store(
        self,
        call: Call,
        solved: tuple[Array, Flags],
        where: Mask,
        segment: Segment,
        fill: bool = False,
    ) -> bool:
        """Store one output of a `solution`. Return False if it has no values."""
        output, rows = call.output, rows_of(where)
        values, flags = (solved[0][rows], solved[1][rows]) if call.model.along_depth else solved
        keys = [key for binding in call.bindings.values() for key in binding.keys]
        for key in (key for key in keys if key in self._flagged):
            flags = self._with_inherited(flags, key, output, rows, values)
        has_values = np.isfinite(values).any()
        if not has_values and not (flags & FLAG_TYPE(Flag.NO_SOLUTION)).any():
            return False
        self._put(output, rows, values, fill)
        if output.name not in self._flagged and flags.any():
            self.flags[output.name] = np.zeros(self.size, FLAG_TYPE)
            self._flagged.add(output.name)
        if output.name in self._flagged:
            self.flags[output.name][rows] = flags
        if fill and has_values:
            rows = rows_of(where & np.isfinite(self.arrays[output.name]))
        same = [key for key in keys if output.role in LOGS and self._role(key) == output.role]
        self.calls.append(replace(call, rows=rows, corrected=same[0] if same else ""))
        if same and not output.keep:
            self.labels[output.name] = next(
                each.label for each in call.bindings.values() if same[0] in each.keys
            )
        segment.roles[output.role] = output.name
        if output.role in call.model.arguments:
            segment.superseded.add(output.role)
        return True

    def _put(self, output: Output, rows: Rows, values: Array, fill: bool) -> None:
        name = output.name
        if name not in self.outputs:
            self.flags[name], self.outputs[name] = self._no_flags, output
            if values.size == self.size:
                self.arrays[name] = values
                return
            start = self.so_far(output) if fill else None
            self.arrays[name] = np.full(self.size, np.nan) if start is None else start.copy()
        elif not self.arrays[name].flags.writeable:
            self.arrays[name] = self.arrays[name].copy()
        self.arrays[name][rows] = values

    def compact(self, names: Iterable[str]) -> None:
        """Free those of these results that are constant or repeat a log. They become read-only."""
        for name in names:
            values = self.arrays[name]
            for other in (values[:1].copy(), self.arrays.get(f"log:{self.outputs[name].role}")):
                if other is not None and same_bits(values, other):
                    self.arrays[name] = np.broadcast_to(other, self.size)
                    break

    def _role(self, key: str) -> str:
        return self.outputs[key].role if key in self.outputs else key.rpartition(":")[2]

    def _with_inherited(
        self, flags: Flags, key: str, output: Output, rows: Rows, values: Array
    ) -> Flags:
        """Add the flags that a result takes over from one of its inputs."""
        theirs, known = self.flags[key][rows], np.isfinite(values)
        passed_on = known * FLAG_TYPE(PASSED_ON) | ~known * FLAG_TYPE(Flag.NO_SOLUTION)
        # A clipped input is a sound value from then on, unless it is handed on as it is.
        if self.outputs[key].role == output.role:
            passed_on[values == self.arrays[key][rows]] |= FLAG_TYPE(Flag.CLIPPED)
        return flags | (theirs & passed_on)

    def argument(self, name: str, output: str = "") -> Array:
        """Return what the models took for an argument at each sample, or only those of `output`."""
        values = np.full(self.size, np.nan)
        for call in self.calls:
            binding = call.bindings.get(name)
            if binding and output in ("", call.output.name):
                given = self.arrays[binding.keys[0]][call.rows] if binding.keys else binding.value
                values[call.rows] = np.nan if given is None else given
        return values
