"""Running a recipe's steps on a well's logs."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from welly_petro.arrays import Array, Mask
from welly_petro.curves.logs import Logs
from welly_petro.engine.binder import NO_STEP
from welly_petro.engine.calls import Binding, Call, Rows, Solution, gather, invoke
from welly_petro.engine.derivation import derivable, routes
from welly_petro.engine.segments import Segment, split
from welly_petro.engine.zonation import Zonation
from welly_petro.errors import InputError, Note
from welly_petro.flags import FLAG_TYPE
from welly_petro.quantities import ESTIMATED, HEADLINES
from welly_petro.recipes.recipe import CLOSING_STEPS, Recipe, Step, swapped
from welly_petro.registry import Method, Model, Output, all_models, get_classifier

# The name of the model that only hands on a value or a curve under another name.
GIVEN = "given"


@dataclass(frozen=True)
class Skip:
    """A step that could not run, and the names of what it lacked."""

    step: Step
    lacking: tuple[str, ...]
    segment: str


def _same(value: Array) -> Array:
    return value


class Run(Zonation):
    """One pass of a recipe over a well.

    Args:
        wells: For a table of readings, the well of each row.
        borrowed: For one method outside any recipe, steps by which its inputs may be derived.

    Attributes:
        kept: The names of the results that the user gets.
        derived: The models that were run only because another needed their result.
    """

    def __init__(
        self,
        logs: Logs,
        recipe: Recipe,
        wells: NDArray[Any] | None = None,
        *,
        borrowed: Sequence[Step] = (),
    ) -> None:
        super().__init__(logs, recipe, split(logs, recipe, wells))
        self._borrowed, self._wells = borrowed, wells
        # A main result that the user named or tabulated counts as set, and is not computed.
        named = {role: role for role in HEADLINES if role in logs.values and not borrowed}
        for segment in self.segments:
            segment.settings = {**named, **segment.settings}
        own = {*HEADLINES, *(step.result.role for step in recipe.steps if step.keep)}
        self.never_derived: set[str] = set() if borrowed else own
        models = all_models().values()
        self._stand_ins = {m.output.role for m in models if m.default and m.default.for_settings}
        self._deriving: list[str] = []
        self._whole: tuple[Run, Rows] | None = None
        self._latest: tuple[Step, dict[str, Binding], int, Solution] | None = None
        self._before_closing: dict[str, Array] = {}
        self.derived: list[str] = []
        self.skips: list[Skip] = []
        self.kept: set[str] = set()

    @property
    def zonation(self) -> Zonation:
        """The part of the run that picks and classifies its beds."""
        return self

    def within(self, whole: "Run", rows: Rows) -> "Run":
        """Take the guesses and depth trends of a run over the whole well, of which this is a part.

        A short interval may not hold the rock that a guess is read in.
        """
        self.guesses, self._whole = dict(whole.guesses), (whole, rows)
        return self

    def again(self, recipe: Recipe) -> "Run":
        """Return a complete run of another recipe on the same samples, with this run's guesses."""
        other = Run(self.logs, recipe, self._wells)
        if self._whole:
            other.within(self._whole[0].again(recipe), self._whole[1])
        other.guesses |= self.guesses
        return other.complete()

    def complete(self) -> "Run":
        """Run the recipe's steps, then the closing ones."""
        self.perform(self.recipe.steps)
        for role, name in HEADLINES.items():
            for segment in self.segments:
                self._report_as(Output(name, role), segment)
        remade = {step.result.name for step in CLOSING_STEPS} & set(self.arrays)
        self._before_closing = {name: self.arrays[name].copy() for name in remade}
        self.perform(CLOSING_STEPS)
        for name in self.recipe.classifiers:
            self.prepare_for(name)
        self._latest = None
        self.compact(self.outputs.keys() - self.kept)
        return self

    def closed_with(self, name: str, values: Array) -> dict[str, Array]:
        """Return the results after the closing steps are done again with one parameter moved."""
        closing = {step.model for step in CLOSING_STEPS}
        arrays = self.arrays | self._before_closing
        arrays |= {
            call.output.name: arrays[call.output.name].copy()
            for call in self.calls
            if call.model.name in closing
        }
        for call in (call for call in self.calls if call.model.name in closing):
            rows = slice(None) if call.model.along_depth else call.rows
            arguments = gather(call.model, call.bindings, lambda key, rows=rows: arrays[key][rows])  # type: ignore[misc]
            arguments |= {name: values[rows]} if name in arguments else {}
            found = np.asarray(invoke(call.model, arguments))
            arrays[call.output.name][call.rows] = (
                found[call.rows] if call.model.along_depth else found
            )
        return arrays

    def prepare_for(self, classifier: str) -> None:
        """Derive what a classifier reads."""
        self.retry_guesses()
        for segment in self.segments:
            self._supply(get_classifier(classifier), segment, NO_STEP)

    def perform(self, steps: Sequence[Step], segments: list[Segment] | None = None) -> None:
        """Run steps in order, each in every segment."""
        names = {step.name for step in steps}
        by_swaps: dict[Any, list[Step | None]] = {}
        plans = []
        for segment in segments or self.segments:
            swaps = frozenset(
                (name, segment.settings[name]) for name in names & {*segment.settings}
            )
            if swaps not in by_swaps:
                by_swaps[swaps] = swapped(steps, segment.settings)
            plans.append((segment, by_swaps[swaps]))
        for place, step in enumerate(steps):
            if not self._deriving:
                self.retry_guesses()
            for segment, plan in plans:
                if chosen := plan[place]:
                    self._perform(chosen, segment)
                if chosen is not step:
                    self._warn_of_gaps(step, segment)

    def _perform(self, step: Step, segment: Segment) -> None:
        model = step.method
        overruled = all(_is_overruled(output, model, segment) for output in step.results)
        # The rows of a table are no neighbours of each other.
        if overruled or (model.along_depth and self.logs.bounds is not None):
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
        elif not self._call(step, bindings, where, segment) and not step.fill:
            self.skips.append(Skip(step, (), segment.name))

    def _warn_of_gaps(self, step: Step, segment: Segment) -> None:
        """Warn if a step that a setting replaced would have given values where there are none."""
        name = step.result.name
        gaps = segment.mask & np.isnan(self.arrays.get(name, np.nan))
        if name not in self.outputs or not gaps.any() or step.when:
            return
        with suppress(InputError):
            bindings, lacking = self.bind(step.method, segment, step)
            if lacking:
                return
            values, _ = self.solution(step.method, bindings, gaps)[step.own_result.name]
            if np.isfinite(values[gaps] if step.method.along_depth else values).any():
                chosen = f"{step.name}={segment.settings[step.name]}"
                text = (
                    f"{chosen} leaves gaps in {name}, and in what follows from it, that the "
                    "recipe's own choice would fill"
                )
                self.notes.append(Note("warning", text, "fallback_dropped", {"curves": [name]}))

    def _supply(self, method: Method, segment: Segment, step: Step) -> list[str]:
        """Derive the inputs that a method lacks; if it could not run even so, just name them."""
        wanted = derivable(method, self._stand_ins)
        obtainable = {*wanted, *self.recipe.defaults.get(method.name, ())}
        others = [
            name
            for name, argument in method.arguments.items()
            if argument.default is argument.empty
            if name not in obtainable and not method.guesser(name)
        ]
        if not all(self.meets(need, method, segment, step) for need in (*step.needs, *others)):
            return [role for role in wanted if role not in self.never_derived]
        for role in wanted:
            self._derive(role, method, segment, step)
        return []

    def _derive(self, role: str, asker: Method, segment: Segment, step: Step) -> None:
        role = role.removesuffix("_samples")
        if role in (*self.never_derived, *self._deriving) or self.find(role, segment, asker, step):
            return
        self._deriving.append(role)
        start, keep = len(self.calls), False
        for number, route in enumerate(routes(role, asker, segment.settings, self._borrowed)):
            skipped = len(self.skips)
            self.planned |= {each.result.name for each in route.steps if route.steps[1:]}
            if role not in segment.roles:
                self.perform(route.steps, [segment])
                keep = route.keep
            # The best route says what is lacking; the others' reasons would only confuse.
            if number:
                del self.skips[skipped:]
        self._deriving.pop()
        self.derived += [call.model.name for call in self.calls[start:]]
        if role in segment.roles and keep and not self._deriving:
            self.kept.add(segment.roles[role])

    def _where(self, step: Step, segment: Segment) -> Mask:
        where = segment.mask
        for name, classes in step.when.items():
            if name not in self.early:
                self.prepare_for(name)
            where = where & self.samples_in(name, classes)
        if step.unless and (found := self.find(step.unless, segment)):
            where = where & ((self.arrays[found.keys[0]] if found.keys else found.value) != 1)
        if step.fill and (present := self.so_far(step.result)) is not None:
            where = where & np.isnan(present)
        return where

    def _solve(self, step: Step, bindings: dict[str, Binding], where: Mask) -> Solution:
        """Solve a step's model. One that looks along the well is solved once for like segments."""
        model = step.method
        if not model.along_depth:
            return self.solution(model, bindings, where)
        if self._whole and step.result.name in self._whole[0].outputs:
            whole, rows = self._whole
            own = {output: output.name for output in model.outputs if output.name in whole.outputs}
            return {
                output.name: (whole.arrays[name][rows], np.zeros(self.size, FLAG_TYPE))
                for output, name in (own | {step.own_result: step.result.name}).items()
            }
        if self._latest and self._latest[:3] == (step, bindings, len(self.calls)):
            return self._latest[3]
        return self.solution(model, bindings, where)

    def _call(
        self, step: Step, bindings: dict[str, Binding], where: Mask, segment: Segment
    ) -> bool:
        """Run a step's model and store its curves. Return False if it gave no values."""
        model, start = step.method, len(self.calls)
        try:
            solution = self._solve(step, bindings, where)
        except InputError as error:
            place = f" in {segment.name}" if segment.name else ""
            raise InputError(f"{model.name}{place}: {error}") from None
        main = None
        for part in solution:
            output = step.result if part == step.own_result.name else model.output_named(part)
            if _is_overruled(output, model, segment):
                continue
            call = Call(model, output, bindings, slice(0), segment.name, part, start)
            stored = self.store(call, solution[part], where, segment, step.fill)
            if stored and step.keep and output.keep:
                self.kept.add(output.name)
            main = output if stored and output is step.result else main
        # Several outputs may share a role, which then stands for the main one.
        if main:
            segment.roles[main.role] = main.name
        self._latest = (step, bindings, len(self.calls), solution) if model.along_depth else None
        return len(self.calls) > start

    def _report_as(self, output: Output, segment: Segment) -> None:
        found = self.find(output.role, segment)
        if found and found.keys != (output.name,):
            model, bindings = Model(name=GIVEN, function=_same, output=output), {"value": found}
            call = Call(
                model, output, bindings, slice(0), segment.name, output.name, len(self.calls)
            )
            solved = self.solution(model, bindings, segment.mask)[output.name]
            self.store(call, solved, segment.mask, segment)
            segment.superseded.add(output.role)
        if output.name in self.outputs:
            self.kept.add(output.name)


def _is_overruled(output: Output, model: Model, segment: Segment) -> bool:
    """Return whether the user gave what a model would compute. Estimates are still made."""
    is_estimate = output.role in ESTIMATED and output.name != HEADLINES[output.role]
    return (
        output.role in segment.settings and output.role not in model.arguments and not is_estimate
    )
