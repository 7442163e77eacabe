"""One use of a model: where its arguments come from, and what comes of it."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

import numpy as np

from welly_petro.arrays import Array, Indices
from welly_petro.errors import InputError
from welly_petro.flags import FLAG_TYPE, Flag, Flags
from welly_petro.recipes.validation import is_by_depth
from welly_petro.registry import Guess, Method, Model, Output

Rows: TypeAlias = slice | Indices
# The values and flags of each of a model's outputs, by name.
Solution: TypeAlias = dict[str, tuple[Array, Flags]]


@dataclass(frozen=True)
class Binding:
    """Where one argument comes from.

    Attributes:
        origin: `log` and `result` are arrays. `given` was set by the user or the recipe,
            `guessed` was picked or assumed, and `default` is the model's own.
        value: The number or text, or the [depth, value] pairs of one that varies with depth.
        keys: The arrays that it is, in `Run.arrays`; several only for a `*args` argument.
        label: How reports show it: a curve's name, or how a guess was made.
        setting: The key under which it was given.
        guess: The guess, if this run made it.
    """

    origin: Literal["log", "result", "given", "guessed", "default"]
    value: Any = None
    keys: tuple[str, ...] = ()
    label: str = ""
    setting: str = ""
    guess: Guess | None = None

    @property
    def shown(self) -> str:
        """The value for a report: a number, a range or a curve's name."""
        if self.keys and self.value is not None:
            values = [value for _, value in self.value]
            return f"{min(values):.3g} to {max(values):.3g}"
        return self.label if self.keys else show(self.value)


@dataclass(frozen=True)
class Call:
    """One curve of a model as it was run on some samples. The calls in order repeat a run.

    Attributes:
        rows: The samples that it gave values to.
        segment: The zone or well whose own settings it used; empty for the common ones.
        part: The model's own name for the curve.
        solve: A number shared by the calls that came of one solution of the model.
        corrected: If the curve is a log with corrections, the key of that log.
    """

    model: Model
    output: Output
    bindings: Mapping[str, Binding]
    rows: Rows
    segment: str = ""
    part: str = ""
    solve: int = 0
    corrected: str = ""

    def describe(self) -> str:
        """The call as one line, with its inputs and parameters."""
        shown = [
            f"{name}={binding.shown}"
            for name, binding in self.bindings.items()
            if binding.keys or not is_absent(binding.value)
        ]
        where = f" in {self.segment}" if self.segment else ""
        return f"{self.model.name}({', '.join(shown)}){where}"


def show(value: Any) -> str:
    """A setting's value for a report."""
    return f"{value:.6g}" if isinstance(value, float) else str(value)


def typical(value: Any) -> Any:
    """Return a setting's value; the median if it is [depth, value] pairs."""
    return float(np.median([each for _, each in value])) if is_by_depth(value) else value


def is_absent(value: Any) -> bool:
    """Whether a default stands for "not given"."""
    return value is None or (isinstance(value, float) and math.isnan(value))


def is_variadic(method: Method, name: str) -> bool:
    """Whether the argument is a `*args` one."""
    argument = method.arguments[name]
    return argument.kind is argument.VAR_POSITIONAL


def gather(
    method: Method, bindings: Mapping[str, Binding], fetch: Callable[[str], Any]
) -> dict[str, Any]:
    """The arguments by name, with `fetch` turning each array's key into its values."""
    arguments: dict[str, Any] = {}
    for name, binding in bindings.items():
        if is_variadic(method, name):
            arguments[name] = tuple(map(fetch, binding.keys)) or (binding.value,)
        else:
            arguments[name] = fetch(binding.keys[0]) if binding.keys else binding.value
    return arguments


def invoke(method: Method, arguments: Mapping[str, Any]) -> Any:
    """Call the function with arguments from `gather`."""
    positional, named = [], dict(arguments)
    if any(is_variadic(method, name) for name in arguments):
        for name, argument in method.arguments.items():
            if argument.kind is argument.VAR_POSITIONAL:
                positional += named.pop(name)
            elif argument.kind is argument.POSITIONAL_OR_KEYWORD:
                positional.append(named.pop(name))
    return method.function(*positional, **named)


def solve(model: Model, arguments: Mapping[str, Any]) -> dict[str, Any]:
    """Call a model once, and return what it gives by the names of its outputs."""
    answer = invoke(model, arguments)
    if isinstance(answer, Mapping):
        return dict(answer)
    if not model.more_outputs and not (isinstance(answer, tuple) and len(answer) == 1):
        return {model.output.name: answer}
    if not isinstance(answer, tuple | list) or len(answer) != len(model.outputs):
        raise InputError(f"it must return a tuple of {len(model.outputs)} arrays, one an output.")
    return {output.name: values for output, values in zip(model.outputs, answer, strict=True)}


def evaluate(model: Model, arguments: Mapping[str, Any], size: int) -> Solution:
    """Return each output's values, clipped to their bounds, and its samples' flags."""
    answers = solve(model, arguments)
    shared = np.zeros(size, FLAG_TYPE)
    for name, (low, high) in model.valid.items():
        if (tested := arguments.get(name)) is not None:
            _mark(shared, Flag.OUT_OF_RANGE, (tested < low) | (tested > high))
    for flag, test in model.flags.items():
        _mark(shared, flag, test(**arguments))
    solution: Solution = {}
    is_known = None
    for name in list(answers):
        output, answer = model.output_named(name), answers.pop(name)
        values = np.asarray(answer, dtype=float)
        # Our own models' new arrays need no copy. A view is of something that must not change.
        is_new = model.is_built_in and values.base is None and values.shape == (size,)
        if not is_new or any(values is other for other, _ in solution.values()):
            values = np.full(size, values)
        solved = np.isfinite(values)
        has_gaps, flags = not solved.all(), shared * solved
        if has_gaps:
            values[~solved] = np.nan
        if output.role in model.valid and output.role not in arguments:
            low, high = model.valid[output.role]
            _mark(flags, Flag.OUT_OF_RANGE, (values < low) | (values > high))
        if output.bounds is not None:
            low, high = output.bounds
            _mark(flags, Flag.CLIPPED, (values < low - 1e-9) | (values > high + 1e-9))
            values.clip(low, high, out=values)
        if has_gaps:
            is_known = _all_known(model, arguments) if is_known is None else is_known
            _mark(flags, Flag.NO_SOLUTION, ~solved & is_known)
        solution[name] = values, flags
    return solution


def _mark(flags: Flags, flag: Flag, where: Any) -> None:
    np.bitwise_or(flags, FLAG_TYPE(flag), out=flags, where=where)


def _all_known(model: Model, arguments: Mapping[str, Any]) -> Any:
    # A model that looks along the well for several things leaves gaps on purpose.
    known: Any = not (model.along_depth and model.more_outputs)
    for value in arguments.values() if known else ():
        for array in value if isinstance(value, tuple) else (value,):
            if isinstance(array, np.ndarray | float):
                known = known & np.isfinite(array)
    return known
