"""The distributions asked for: by the models, by the recipe and by the caller."""

import inspect
from collections.abc import Mapping
from typing import Any

from welly_petro.engine.calls import Call
from welly_petro.engine.run import Run
from welly_petro.errors import unknown
from welly_petro.io.toml import flattened
from welly_petro.quantities import HEADLINES
from welly_petro.recipes.recipe import Recipe
from welly_petro.recipes.validation import known_settings
from welly_petro.registry import all_models
from welly_petro.uncertainty.distributions import parse

_ROLES = {name: role for role, name in HEADLINES.items()}
_WESTERN_ROLES = {"PHI": "phi", "VCL": "vcl", "SW": "sw"}


def check_entries(recipe: Recipe, vary: Mapping[str, Any]) -> None:
    """Refuse distributions that cannot be read, and a recipe's keys that mean nothing."""
    for key, written in (flattened(recipe.uncertainty) | flattened(vary)).items():
        parse(key, written)
    results = {step.result.name for step in recipe.steps}
    results |= {output.name for model in all_models().values() for output in model.outputs}
    known = [*known_settings(), *sorted(results)]
    for key in flattened(recipe.uncertainty):
        name = key.rpartition(":")[2].rpartition(".")[2]
        if name not in known:
            raise unknown("parameter, log or result in [uncertainty]:", name, known)


def canonical(run: Run, key: str) -> str:
    """The key with a role for a curve's name: `RHOB` and `rhob`, or `KP` and `phi`, are one."""
    roles = _ROLES | (_WESTERN_ROLES if run.recipe.names == "western" else {})
    roles |= {curve: role for role, curves in run.logs.sources.items() for curve in curves}
    for call in run.calls:
        for name, binding in call.bindings.items():
            if binding.setting == name and binding.label in run.logs.curves:
                roles[binding.label] = name
    known = known_settings()
    # Not split at the colon, since a curve's name may hold one: `PS:1`.
    for curve, role in roles.items():
        if curve not in known and (key == curve or key.endswith(f":{curve}")):
            return key.removesuffix(curve) + role
    return key


def all_entries(run: Run, vary: Mapping[str, Any]) -> dict[str, tuple[str, Any]]:
    """By canonical key, the key as written and its distribution. The caller's win."""
    check_entries(run.recipe, vary)
    given = [*flattened(run.recipe.uncertainty).items(), *flattened(vary).items()]
    entries = {canonical(run, key): (key, written) for key, written in given}
    own = {
        canonical(run, key): (key, written)
        for key, written in _model_errors(run).items()
        if canonical(run, key.rpartition(":")[2]) not in entries
    }
    return own | entries


def _model_errors(run: Run) -> dict[str, str]:
    """Return each model's standard error, and a zone's own where it differs."""
    numbers: dict[str, dict[str, Any]] = {}
    for call in run.calls:
        numbers.setdefault(call.segment, {}).update(_numbers(call, ("given", "guessed")))
    errors: dict[str, tuple[float, str]] = {}
    for call in run.calls:
        error = call.model.standard_error
        if error is None or call.part != call.model.output.name:
            continue
        if callable(error):
            # A parameter of a later model may bear on it too.
            takes_any = inspect.getfullargspec(error).varkw
            known = numbers[call.segment] | _numbers(call, ("given", "guessed", "default"))
            wanted = known if takes_any else inspect.signature(error).parameters
            error = error(**{name: known[name] for name in wanted if name in known})
        size = float(str(error).strip("% ")), "%" * str(error).endswith("%")
        key = (f"{call.segment}:" if call.segment in run.recipe.zones else "") + call.output.name
        errors[key] = max(size, errors.get(key, size))
    return {
        key: f"{size:g}{sign}"
        for key, (size, sign) in errors.items()
        if ":" not in key or errors.get(key.rpartition(":")[2]) != (size, sign)
    }


def _numbers(call: Call, origins: tuple[str, ...]) -> dict[str, Any]:
    bindings = call.bindings.items()
    return {name: b.value for name, b in bindings if b.origin in origins and not b.keys}
