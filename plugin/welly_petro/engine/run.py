"""Running a recipe's steps on a well's logs."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from welly_petro.arrays import Array, Mask
from welly_petro.curves.logs import Logs
from welly_petro.engine.binder import NO_STEP, Binder
from welly_petro.engine.calls import Binding, Call, Flags, Rows, evaluate, gather
from welly_petro.engine.derivation import UNREPORTED, derivable, routes
from welly_petro.engine.segments import Segment, rows_of, split
from welly_petro.engine.zonation import Zonation
from welly_petro.errors import InputError
from welly_petro.flags import Flag
from welly_petro.models.guesses import PICKERS
from welly_petro.recipes.recipe import CLOSING_STEPS, Recipe, Step
from welly_petro.registry import Method, Model, Output, get_classifier

# The curve that each of these roles is reported as, whichever step or setting gave it.
HEADLINES = {"vcl": "KCL", "phi": "KP", "sw": "KW"}
_DOUBTS = np.uint8(Flag.OUT_OF_RANGE | Flag.AMBIGUOUS)


@dataclass(frozen=True)
class Skip:
    """A step that could not run, and the names of what it lacked."""

    step: Step
    lacking: tuple[str, ...]
    segment: str


def _same(value: Array) -> Array:
    return value


class Run(Binder):
    """One pass of a recipe over a well.

    Attributes:
        calls: Every use of a model, in order.
        outputs: The results by name.
        kept: The names of the results that the user gets.
        derived: The models that were run only because another needed their result.
        alone: True for one method outside any recipe, for which any input may be derived.
    """

    def __init__(
        self, logs: Logs, recipe: Recipe, wells: NDArray[Any] | None = None, *, alone: bool = False
    ) -> None:
        super().__init__(logs, recipe, split(logs, recipe, wells))
        self.alone, self._wells = alone, wells
        # A porosity that the user named or tabulated counts as set, and outranks a computed one.
        named = {role: role for role in HEADLINES if role in logs.values and not alone}
        for segment in self.segments:
            segment.settings = {**named, **segment.settings}
        self.derived: list[str] = []
        own = {*HEADLINES, *(step.result.role for step in recipe.steps if step.keep)}
        self.never_derived: set[str] = set() if alone else own
        self._deriving: list[str] = []
        self._whole: tuple[Run, Rows] | None = None
        self.calls: list[Call] = []
        self.skips: list[Skip] = []
        self.outputs: dict[str, Output] = {}
        self.kept: set[str] = set()
        self.zonation = Zonation(self)

    def within(self, whole: "Run", rows: Rows) -> "Run":
        """Take the picks and depth trends of a run over the whole well, of which this is a part.

        A short interval may hold no shale, no clean rock or no water to pick a level from.
        """
        self.picks, self._whole = dict(whole.picks), (whole, rows)
        return self

    def again(self, recipe: Recipe) -> "Run":
        """A complete run of another recipe on the same samples, with this run's picks."""
        other = Run(self.logs, recipe, self._wells)
        if self._whole:
            other.within(self._whole[0].again(recipe), self._whole[1])
        other.picks |= self.picks
        return other.complete()

    def complete(self) -> "Run":
        """Run the recipe's steps, then the cut-offs."""
        self.perform(self.recipe.steps)
        for role, name in HEADLINES.items():
            for segment in self.segments:
                self._report_as(Output(name, role), segment)
        self.perform(CLOSING_STEPS)
        for name in self.recipe.classifiers:
            self.prepare_for(name)
        return self

    def bound(self, name: str, output: str = "") -> Array:
        """What the models took for an argument at each sample; only those giving `output`."""
        values = np.full(self.size, np.nan)
        for call in self.calls:
            binding = call.bindings.get(name)
            if binding and output in ("", call.output.name):
                given = self.arrays[binding.keys[0]][call.rows] if binding.keys else binding.value
                values[call.rows] = np.nan if given is None else given
        return values

    def prepare_for(self, classifier: str) -> None:
        """Derive what a classifier reads."""
        for segment in self.segments:
            self._supply(get_classifier(classifier), segment, NO_STEP)

    def perform(self, steps: Iterable[Step], segments: list[Segment] | None = None) -> None:
        """Run steps in order, each in every segment."""
        seen: set[str] = set()
        for step in steps:
            for segment in segments or self.segments:
                if step.name not in segment.settings:
                    self._perform(step, segment)
                elif step.name not in seen:
                    self._perform(step.with_model(segment.settings[step.name]), segment)
            seen.add(step.name)

    def _perform(self, step: Step, segment: Segment) -> None:
        model, output = step.method, step.result
        # The rows of a table are no neighbours of each other.
        if _is_overruled(step, segment) or (model.along_depth and self.logs.bounds is not None):
            return
        if step.unless:
            self._derive(step.unless, model, segment, step)
        where = self._where(step, segment)
        if not where.any():
            return
        untried = [] if step in CLOSING_STEPS else self._supply(model, segment, step)
        bindings, lacking = self.bind(model, segment, step)
        if lacking:
            causes = [name for name in lacking if name not in untried] or lacking
            self.skips.append(Skip(step, tuple(causes), segment.name))
        elif self._call(model, output, bindings, where, segment, step.fill):
            if step.keep:
                self.kept.add(output.name)
        elif not step.fill:
            self.skips.append(Skip(step, (), segment.name))

    def _supply(self, method: Method, segment: Segment, step: Step) -> list[str]:
        """Derive the inputs that a method lacks; if it could not run even so, just name them."""
        wanted = derivable(method)
        required = [name for name, arg in method.arguments.items() if arg.default is arg.empty]
        obtainable = {*wanted, *PICKERS, *self.recipe.defaults.get(method.name, ())}
        others = [name for name in required if name not in obtainable]
        if not all(self.meets(need, method, segment, step) for need in (*step.needs, *others)):
            return [role for role in wanted if role not in self.never_derived]
        for role in wanted:
            self._derive(role, method, segment, step)
        return []

    def _derive(self, role: str, asker: Method, segment: Segment, step: Step) -> None:
        if role in (*self.never_derived, *self._deriving) or self.find(role, segment, asker, step):
            return
        self._deriving.append(role)
        start = len(self.calls)
        for number, route in enumerate(routes(role, asker, segment.settings, self.alone)):
            skipped = len(self.skips)
            self.planned |= {each.result.name for each in route if route[1:]}
            if role not in segment.roles:
                self.perform(route, [segment])
            # The best route says what is lacking; the others' reasons would only confuse.
            if number:
                del self.skips[skipped:]
        self._deriving.pop()
        self.derived += [call.model.name for call in self.calls[start:]]
        if role in segment.roles and not self._deriving and role not in UNREPORTED:
            self.kept.add(segment.roles[role])

    def _where(self, step: Step, segment: Segment) -> Mask:
        where = segment.mask
        for name, classes in step.when.items():
            if name not in self.zonation.early:
                self.prepare_for(name)
            where = where & self.zonation.samples_in(name, classes)
        if step.unless:
            where = where & (self.lookup(step.unless) != 1)
        if step.fill and (present := self._so_far(step.result)) is not None:
            where = where & np.isnan(present)
        return where

    def _so_far(self, output: Output) -> Array | None:
        """What a filling step adds to: its curve so far, else the log of its role."""
        return self.arrays.get(output.name, self.arrays.get(f"log:{output.role}"))

    def _call(
        self,
        model: Model,
        output: Output,
        bindings: dict[str, Binding],
        where: Mask,
        segment: Segment,
        fill: bool = False,
    ) -> bool:
        """Run a model and store its values. False if it gave none."""
        # A model that looks along the well must see all of it, not just its own samples.
        scope = np.ones_like(where) if model.along_depth else where
        rows = rows_of(scope)
        arguments = gather(model, bindings, lambda key: self.arrays[key][rows])
        if model.along_depth and self._whole and output.name in self._whole[0].outputs:
            values = self._whole[0].arrays[output.name][self._whole[1]]
            flags = np.zeros(self.size, np.uint8)
        else:
            try:
                values, flags = evaluate(model, arguments, int(np.count_nonzero(scope)))
            except InputError as error:
                place = f" in {segment.name}" if segment.name else ""
                raise InputError(f"{model.name}{place}: {error}") from None
        known = np.isfinite(values)
        for key in (key for binding in bindings.values() for key in binding.keys):
            flags |= self._inherited(key, output, rows, values)
        if model.along_depth:
            values, flags, known = values[where], flags[where], known[where]
        if not known.any() and not (flags & Flag.NO_SOLUTION).any():
            return False
        if output.name not in self.outputs:
            start = self._so_far(output) if fill else None
            self.arrays[output.name] = np.full(self.size, np.nan) if start is None else start.copy()
            self.flags[output.name] = np.zeros(self.size, np.uint8)
            self.outputs[output.name] = output
        rows = rows_of(where)
        self.arrays[output.name][rows], self.flags[output.name][rows] = values, flags
        if fill and known.any():
            where = where & np.isfinite(self.arrays[output.name])
        self.calls.append(Call(model, output, bindings, rows_of(where), segment.name))
        segment.roles[output.role] = output.name
        if output.role in model.arguments:
            segment.superseded.add(output.role)
        return True

    def _inherited(self, key: str, output: Output, rows: Rows, values: Array) -> Flags:
        """The flags that a result takes over from one of its inputs."""
        if key not in self.flags or not self.flags[key].any():
            return np.zeros(1, np.uint8)
        passed_on = np.where(np.isfinite(values), _DOUBTS, np.uint8(Flag.NO_SOLUTION))
        # A clipped input is a sound value from then on, unless it is handed on as it is.
        if self.outputs[key].role == output.role:
            passed_on[values == self.arrays[key][rows]] |= np.uint8(Flag.CLIPPED)
        return self.flags[key][rows] & passed_on

    def _report_as(self, output: Output, segment: Segment) -> None:
        found = self.find(output.role, segment)
        if found and found.keys != (output.name,):
            model = Model(name="given", function=_same, output=output)
            self._call(model, output, {"value": found}, segment.mask, segment)
            segment.superseded.add(output.role)
        if output.name in self.outputs:
            self.kept.add(output.name)


def _is_overruled(step: Step, segment: Segment) -> bool:
    """Whether the user gave what this step would compute. Porosity estimates are still made."""
    output = step.result
    is_estimate = output.role == "phi" and output.name != HEADLINES["phi"]
    return (
        output.role in segment.settings
        and output.role not in step.method.arguments
        and not is_estimate
    )
