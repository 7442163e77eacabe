"""Sparing a run the work that the run before it did on the very same numbers."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from welly_petro.arrays import same_bits
from welly_petro.curves.logs import Logs

Answer = TypeVar("Answer")
_in_use: ContextVar["Memory | None"] = ContextVar("memory", default=None)


class Memory:
    """The arguments and answers of the calls in the last run."""

    def __init__(self) -> None:
        self.last: list[tuple[Any, Any, Any]] = []
        self.now: list[tuple[Any, Any, Any]] = []

    @contextmanager
    def run(self) -> Iterator[None]:
        """Let the calls of `recall` within it use the last run's answers."""
        self.now, token = [], _in_use.set(self)
        try:
            yield
            self.last = self.now
        finally:
            _in_use.reset(token)


def _same(new: Any, old: Any) -> bool:
    if type(new) is not type(old):
        return False
    if isinstance(new, np.ndarray):
        return new.shape == old.shape and same_bits(new, old)
    if isinstance(new, dict):
        return _same([*new.items()], [*old.items()])
    if isinstance(new, tuple | list):
        return len(new) == len(old) and all(map(_same, new, old))
    return repr(new) == repr(old)


def _frozen(value: Any, copy: bool) -> Any:
    """Return a value whose arrays cannot change. With `copy`, the given ones stay writable."""
    if isinstance(value, np.ndarray) and value.flags.writeable:
        value = value.copy() if copy else value.view()
        value.flags.writeable = False
    elif isinstance(value, dict):
        return {key: _frozen(each, copy) for key, each in value.items()}
    elif isinstance(value, tuple | list):
        return type(value)(_frozen(each, copy) for each in value)
    elif isinstance(value, Logs):
        return replace(value, values=_frozen(value.values, copy))
    return value


def recall(subject: Any, arguments: Any, compute: Callable[[], Answer]) -> Answer:
    """Return `compute()`, or the last run's answer if the arguments are the same, bit for bit.

    The `subject`, such as a model, must be the very same object, and must not have changed. An
    answer that is remembered has read-only arrays.
    """
    if (memory := _in_use.get()) is None:
        return compute()
    known = (each for each in memory.last if each[0] is subject and _same(arguments, each[1]))
    entry = next(known, None) or (subject, _frozen(arguments, True), _frozen(compute(), False))
    memory.now.append(entry)
    answer: Answer = entry[2]
    return answer
