"""One use of a model: where its arguments come from, and what comes of it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from welly_petro.arrays import Array, Indices
from welly_petro.flags import Flag
from welly_petro.registry import Method, Model, Output

Rows: TypeAlias = slice | Indices
Flags: TypeAlias = NDArray[np.uint8]


@dataclass(frozen=True)
class Binding:
    """Where one argument comes from.

    Attributes:
        origin: `log` and `result` are arrays. `given` was set by the user or the recipe,
            `guessed` was picked or assumed, and `default` is the model's own.
        value: The number or text, if it is no array.
        keys: The arrays that it is, in `Run.arrays`; several only for a `*args` argument.
        label: How reports show it: a curve's name, or how a guess was made.
        setting: The key under which it was given.
    """

    origin: Literal["log", "result", "given", "guessed", "default"]
    value: Any = None
    keys: tuple[str, ...] = ()
    label: str = ""
    setting: str = ""


@dataclass(frozen=True)
class Call:
    """A model as it was run on some samples. Replaying the calls in order repeats a run.

    Attributes:
        rows: The samples that it gave values to.
        segment: The zone or well whose own settings it used; empty for the common ones.
    """

    model: Model
    output: Output
    bindings: Mapping[str, Binding]
    rows: Rows
    segment: str = ""

    def describe(self) -> str:
        """The call as one line, with its inputs and parameters."""
        shown = [
            f"{name}={binding.label if binding.keys else show(binding.value)}"
            for name, binding in self.bindings.items()
            if binding.keys or not is_absent(binding.value)
        ]
        where = f" in {self.segment}" if self.segment else ""
        return f"{self.model.name}({', '.join(shown)}){where}"


def show(value: Any) -> str:
    """A setting's value for a report."""
    return f"{value:.6g}" if isinstance(value, float) else str(value)


def is_absent(value: Any) -> bool:
    """Whether a default stands for "not given"."""
    return value is None or (isinstance(value, float) and np.isnan(value))


def is_variadic(method: Method, name: str) -> bool:
    """Whether the argument is a `*args` one."""
    argument = method.arguments[name]
    return argument.kind is argument.VAR_POSITIONAL


def gather(
    method: Method, bindings: Mapping[str, Binding], fetch: Callable[[str], Any]
) -> dict[str, Any]:
    """The arguments by name, with `fetch` turning each array's key into its values."""
    arguments = {}
    for name, binding in bindings.items():
        arrays = tuple(fetch(key) for key in binding.keys)
        values = arrays or (binding.value,)
        arguments[name] = values if is_variadic(method, name) else values[0]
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


def evaluate(model: Model, arguments: Mapping[str, Any], size: int) -> tuple[Array, Flags]:
    """The model's values, clipped to their bounds, and each sample's flags."""
    raw = np.broadcast_to(np.asarray(invoke(model, arguments), dtype=float), size)
    solved = np.isfinite(raw)
    values = np.where(solved, raw, np.nan)
    flags = np.zeros(size, np.uint8)

    def mark(flag: Flag, where: Any) -> None:
        flags[np.broadcast_to(where, size)] |= np.uint8(flag)

    for name, (low, high) in model.valid.items():
        tested = arguments.get(name, raw if name == model.output.role else None)
        if tested is not None:
            mark(Flag.OUT_OF_RANGE, solved & ((tested < low) | (tested > high)))
    for flag, test in model.flags.items():
        mark(flag, solved & test(**arguments))
    if model.output.bounds is not None:
        low, high = model.output.bounds
        mark(Flag.CLIPPED, (values < low - 1e-9) | (values > high + 1e-9))
        np.clip(values, low, high, out=values)
    unsolved = ~solved
    for value in arguments.values():
        for array in value if isinstance(value, tuple) else (value,):
            if isinstance(array, np.ndarray):
                unsolved &= np.isfinite(array)
    mark(Flag.NO_SOLUTION, unsolved)
    return values, flags
