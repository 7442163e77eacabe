"""Sparing a run the work that the run before it did on the very same numbers."""

import pickle
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from copy import deepcopy
from typing import Any, TypeVar

Answer = TypeVar("Answer")
_in_use: ContextVar["Memory | None"] = ContextVar("memory", default=None)


class Memory:
    """The arguments and answers of the calls in the last run."""

    def __init__(self) -> None:
        self.last: list[tuple[Any, bytes, Any]] = []
        self.now: list[tuple[Any, bytes, Any]] = []

    @contextmanager
    def run(self) -> Iterator[None]:
        """Let the calls of `recall` within it use the last run's answers."""
        self.now, token = [], _in_use.set(self)
        try:
            yield
            self.last = self.now
        finally:
            _in_use.reset(token)


def recall(function: Any, arguments: Any, compute: Callable[[], Answer]) -> Answer:
    """Return `compute()`, or the last run's answer if the arguments are the same, byte for byte."""
    if (memory := _in_use.get()) is None:
        return compute()
    given = pickle.dumps(arguments, protocol=5)
    known = (each for each in memory.last if each[0] is function and each[1] == given)
    memory.now.append(next(known, None) or (function, given, compute()))
    answer: Answer = deepcopy(memory.now[-1][2])
    return answer
