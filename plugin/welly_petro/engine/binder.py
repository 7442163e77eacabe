"""Finding a value for each argument of a model: given, computed, logged, guessed or default."""

from dataclasses import replace
from functools import partial
from statistics import median
from typing import Any

import numpy as np

from welly_petro.arrays import Array
from welly_petro.curves import to_standard
from welly_petro.curves.logs import Logs
from welly_petro.curves.units import by_label
from welly_petro.engine.calls import Binding, is_variadic
from welly_petro.engine.segments import Segment, zone_numbers
from welly_petro.errors import InputError, Note, unknown
from welly_petro.flags import Flags
from welly_petro.quantities import ARGUMENT_ROLES, QUANTITIES
from welly_petro.recipes.recipe import Recipe, Step
from welly_petro.recipes.validation import is_by_depth, is_text
from welly_petro.registry import Guess, Lookup, Method

NO_STEP = Step("")


class Binder:
    """The arrays of a run, and the rules by which an argument finds its value among them.

    Attributes:
        arrays: Logs under `log:ROLE`, the well's other curves under `curve:NAME:ROLE`,
            settings that vary with depth under `depth:NUMBER`, and results under their own names.
        flags: The flags of each result.
        labels: For a corrected log that the user does not get, the name of the log itself.
        guesses: The guesses so far, by `NAME`, or by `METHOD.NAME` for a method's own.
        planned: The names of the results that the run makes if the logs allow.
    """

    def __init__(self, logs: Logs, recipe: Recipe, segments: list[Segment]) -> None:
        self.logs, self.recipe, self.segments = logs, recipe, segments
        self.size = logs.depth.size
        numbers = logs.header | logs.facts
        constants = {name: np.broadcast_to(value, self.size) for name, value in numbers.items()}
        logged = {"depth": logs.depth_m, **constants, **logs.values}
        self.arrays: dict[str, Array] = {f"log:{role}": values for role, values in logged.items()}
        self.flags: dict[str, Flags] = {}
        self.labels: dict[str, str] = {}
        self.guesses: dict[str, Guess] = {}
        self._failed: set[str] = set()
        self._guessed: set[tuple[str, str]] = set()
        self._by_depth: dict[Any, str] = {}
        self.notes: list[Note] = []
        self.planned = {output.name for step in recipe.steps for output in step.results}

    def bind(
        self, method: Method, segment: Segment, step: Step = NO_STEP
    ) -> tuple[dict[str, Binding], list[str]]:
        """A binding for each argument, and the names of what is lacking."""
        bindings: dict[str, Binding] = {}
        lacking = [n.split("|")[0] for n in step.needs if not self.meets(n, method, segment, step)]
        saved = self.recipe.defaults.get(method.name, {})
        lookup = partial(self.lookup, method=method, step=step)
        for name, argument in method.arguments.items():
            found = self.find(name, segment, method, step)
            # Guessing costs time, and a model that lacks a log will not run anyway.
            if found is None and not lacking and name not in saved:
                found = self._guess(name, method, lookup)
            if found := found or self._default(name, method):
                bindings[name] = found
                if found.origin == "guessed":
                    self._guessed.add((segment.name, name))
            elif not (lacking and method.guesser(name)):
                named = step.parameters.get(name) if is_variadic(method, name) else None
                lacking += named or [argument.name]
        # A model whose every log is optional still needs one of them.
        inputs = [name for name, a in method.arguments.items() if a.kind is not a.KEYWORD_ONLY]
        if not lacking and all(bindings[name].origin == "default" for name in inputs):
            lacking = inputs[:1]
        return bindings, list(dict.fromkeys(lacking))

    def meets(self, need: str, method: Method, segment: Segment, step: Step) -> bool:
        """Whether something was given, computed or logged for one of the names in `a|b`."""
        return any(self.find(name, segment, method, step) for name in need.split("|"))

    def find(
        self, name: str, segment: Segment, method: Method | None = None, step: Step = NO_STEP
    ) -> Binding | None:
        """What stands for `name` without guesses or defaults; the most specific setting wins.

        `ROLE_samples` is the same as `ROLE`. `NAME_guessed` is 1 if a step so far took a guess
        for NAME, else 0. `NAME_set` is 1 if the user gave it, and `ROLE_logged` also if the well
        has that log.
        """
        keys = [f"{output.name}.{name}" for output in step.results] if step.model else []
        keys += [f"{method.name}.{name}"] if method else []
        for key in keys:
            if key in segment.settings:
                return self._given(name, segment.settings[key], key, method)
        if name in step.parameters:
            return self._given(name, step.parameters[name], "", method)
        if name in segment.settings and name not in segment.superseded:
            return self._given(name, segment.settings[name], name, method)
        role = name.removesuffix("_samples")
        if role != name:
            return self.find(role, segment, method, step)
        if name.endswith("_guessed"):
            was_guessed = (segment.name, name.removesuffix("_guessed")) in self._guessed
            return Binding("log", float(was_guessed))
        if name.endswith("_set"):
            return Binding("log", float(name.removesuffix("_set") in segment.settings))
        if (log := name.removesuffix("_logged")) != name:
            return Binding("log", float(log in self.logs.values or log in segment.settings))
        if key := segment.roles.get(name, ""):
            return Binding("result", keys=(key,), label=self.labels.get(key, key))
        if name in self.logs.groups and method:
            found = self._given(name, self.logs.groups[name], "", method)
            return found and replace(found, origin="log")
        if logged := self._log(name):
            return logged
        if name in self.logs.words:
            return Binding("log", self.logs.words[name], label="the file's")
        for key in (*keys, name):
            if key in self.recipe.guessed:
                return self._value(
                    Binding("guessed", self.recipe.guessed[key], label="the recipe's")
                )
        return None

    def _value(self, binding: Binding) -> Binding:
        """Give a binding of [depth, value] pairs its array."""
        if not is_by_depth(binding.value):
            return binding
        if binding.value not in self._by_depth:
            key = self._by_depth[binding.value] = f"depth:{len(self._by_depth)}"
            self.arrays[key] = np.interp(self.logs.depth, *np.transpose(binding.value))
        return replace(binding, keys=(self._by_depth[binding.value],))

    def _log(self, role: str) -> Binding | None:
        if f"log:{role}" not in self.arrays:
            return None
        label = "+".join(self.logs.sources.get(role, ())) or role
        return Binding("log", keys=(f"log:{role}",), label=label)

    def _given(self, name: str, value: Any, setting: str, method: Method | None) -> Binding | None:
        argument = method.arguments.get(name) if method else None
        takes_text = argument is not None and is_text(argument)
        if takes_text or is_by_depth(value) or not isinstance(value, str | list | tuple):
            return self._value(Binding("given", value, setting=setting))
        if value == name and (logged := self._log(name)):
            return replace(logged, setting=setting)
        names = [value] if isinstance(value, str) else list(value)
        if len(names) > 1 and not (method and argument and is_variadic(method, name)):
            raise InputError(f"{name} takes one curve, but {len(names)} were given. Choose one.")
        role = ARGUMENT_ROLES.get(name, name)
        found = {each: key for each in names if (key := self._curve(each, role, method))}
        if not found:
            return None
        return Binding("given", keys=tuple(found.values()), label="+".join(found), setting=setting)

    def _curve(self, name: str, role: str, method: Method | None) -> str | None:
        """The key of a curve by its name; None if it is a result that the logs did not allow."""
        if name in self.flags:
            return name
        # A user's curve that shares a result's name must not stand in for that result.
        if name in self.planned:
            return None
        key = f"curve:{name}:{role}"
        if name in self.logs.curves and key not in self.arrays:
            unit = self.recipe.units.get(name) or self.logs.units.get(name, "")
            values = self.logs.curves[name]
            if method and role not in QUANTITIES:
                values = by_label(values, unit, method.quantity(role).unit, name)
            self.arrays[key], notes = to_standard(values, unit, role, name=name)
            self.notes += notes
        if key in self.arrays:
            return key
        if f"log:{name}" in self.arrays:
            return f"log:{name}"
        error = unknown(f"curve for {role}:", name, [*self.logs.curves, *self.flags])
        raise InputError(f"{error} Or give a number, with a point for its decimals.")

    def _guess(self, name: str, method: Method, lookup: Lookup) -> Binding | None:
        key = f"{method.name}.{name}" if name in method.guesses else name
        if key not in self.guesses and key not in self._failed and (guess := method.guesser(name)):
            made = guess(lookup)
            if made and made.value is not None:
                self.guesses[key] = self._rounded(made)
            else:
                self._failed.add(key)
                self.notes += [Note("skipped", made.doubt, "guess_withheld")] if made else []
        if (found := self.guesses.get(key)) is None:
            return None
        # A method may mean something else by a common name.
        if isinstance(found.value, float) and not _fits(method, name, found.value):
            return None
        return self._value(Binding("guessed", found.value, label=found.how, guess=found))

    def _rounded(self, guess: Guess) -> Guess:
        """Return a guess as a recipe holds it, so that the recipe repeats the run."""
        if isinstance(guess.value, str):
            return guess
        values = [float(f"{value:.5g}") for value in np.ravel(guess.value)]
        if guess.depth is None and values[1:]:
            raise InputError("A Guess of several values needs their depths. Give depth= too.")
        # The rows of a table may be of many wells.
        if guess.depth is None or len(set(values)) == 1 or self.logs.bounds is not None:
            return replace(guess, value=float(median(values)), depth=None)
        depths = (np.ravel(guess.depth) / self.logs.metres_per_unit).round(3).tolist()
        return replace(
            guess, value=tuple(dict(zip(depths, values, strict=True)).items()), depth=None
        )

    def retry_guesses(self) -> None:
        """Let the guesses that failed be tried again, now that there are more results."""
        self._failed.clear()

    def lookup(self, name: str, method: Method | None = None, step: Step = NO_STEP) -> Array:
        """Return what `name` is at each sample, by that sample's own settings; else NaN.

        `zone` is the number of each sample's zone, or -1.
        """
        if name == "zone":
            return zone_numbers(self.logs.depth, self.recipe.tops).astype(float)
        values = np.full(self.size, np.nan)
        for segment in self.segments:
            found = self.find(name, segment, method, step)
            if found is None and method and name in method.arguments:
                found = self._default(name, method)
            if found is not None and (found.keys or found.value is not None):
                rows = segment.rows
                values[rows] = self.arrays[found.keys[0]][rows] if found.keys else found.value
        return values

    def _default(self, name: str, method: Method) -> Binding | None:
        argument = method.arguments[name]
        value = self.recipe.defaults.get(method.name, {}).get(name, argument.default)
        return None if value is argument.empty else Binding("default", value)


def _fits(method: Method, name: str, value: float) -> bool:
    return name not in method.quantities or method.quantities[name].allows(value)
