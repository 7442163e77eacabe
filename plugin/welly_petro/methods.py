"""Functions as methods of an accessor, with their own signatures and help."""

import inspect
import re
from collections.abc import Callable
from typing import Any, TypeVar

Made = TypeVar("Made")


def like(function: Callable[..., Any]) -> Callable[[Callable[..., Made]], Callable[..., Made]]:
    """Give a method a function's signature and docstring, without its first argument."""

    def describe(method: Callable[..., Made]) -> Callable[..., Made]:
        signature = inspect.signature(function)
        first, *rest = signature.parameters.values()
        this = inspect.Parameter("self", inspect.Parameter.POSITIONAL_OR_KEYWORD)
        entry = rf"^    {first.name}: .*\n(?:        .*\n)*"
        vars(method)["__signature__"] = signature.replace(parameters=[this, *rest])
        method.__doc__ = re.sub(entry, "", inspect.getdoc(function) or "", count=1, flags=re.M)
        return method

    return describe


def on_held(function: Callable[..., Made]) -> Callable[..., Made]:
    """Return a method that calls the function on the object that its accessor holds."""

    def method(self: Any, /, *given: Any, **named: Any) -> Made:
        return function(self._held, *given, **named)

    method.__name__ = method.__qualname__ = function.__name__
    return like(function)(method)
