"""How a run gets an input that a method takes and that no step of the recipe gives."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from welly_petro.quantities import LOGS
from welly_petro.recipes.recipe import Settings, Step
from welly_petro.registry import Default, Method, Model, get_model, givers


class Route(NamedTuple):
    """Steps that give a role, and whether the user gets the curve."""

    steps: tuple[Step, ...]
    keep: bool = True


def derivable(method: Method, stand_ins: set[str]) -> list[str]:
    """Return the arguments of a method that other models may be able to give."""
    return [
        name
        for name, argument in method.arguments.items()
        if name in stand_ins
        or isinstance(method.guesses.get(name), str)
        or (
            argument.kind is argument.POSITIONAL_OR_KEYWORD
            and name.removesuffix("_samples") not in LOGS
        )
    ]


def routes(role: str, asker: Method, settings: Settings, borrowed: Sequence[Step]) -> list[Route]:
    """Return the ways to a role, best first.

    They are: the model that the asker names, the `borrowed` steps that give the role, and the
    models that are its default. A plugin may also use a model that is no default.
    """
    own = asker.guesses.get(role)
    if isinstance(own, str):
        return [_route(get_model(own), role, Default())]
    models = givers(role)
    defaults = [(model, model.default) for model in models if model.default]
    steps = [step for step in borrowed if any(each.role == role for each in step.results)]
    if steps:
        keep = all(default.keep for _, default in defaults)
        return [Route(tuple(replace(step, needs=(), keep=False) for step in steps), keep)]
    if not defaults and not asker.is_built_in:
        # The first, so that one registered later changes nothing.
        built_in = [model for model in models if model.is_built_in]
        defaults = [(model, Default()) for model in models[:1] if len(built_in) < 2]
    return [
        _route(model, role, replace(rule, needs=()) if rule.unless_set in settings else rule)
        for model, rule in sorted(defaults, key=lambda each: each[1].rank)
        if not rule.if_set or rule.if_set in settings
    ]


def _route(model: Model, role: str, rule: Default) -> Route:
    return Route((Step(model.name, role=role, needs=rule.needs, keep=False),), rule.keep)
