"""The distributions asked for: by the regressions, by the recipe and by the caller."""

from collections.abc import Mapping
from typing import Any

from welly_petro.engine.calls import Call
from welly_petro.engine.run import HEADLINES, Run
from welly_petro.errors import unknown
from welly_petro.io.toml import flattened
from welly_petro.models.porosity.brylkin import vendian_error
from welly_petro.models.porosity.fedak import EQUATIONS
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
    results |= {model.output.name for model in all_models().values()}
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
        for key, written in _regression_errors(run).items()
        if canonical(run, key.rpartition(":")[2]) not in entries
    }
    return own | entries


def _regression_errors(run: Run) -> dict[str, str]:
    """Each regression's standard error, and a zone's own where it uses another equation."""
    errors: dict[str, tuple[float, str]] = {}
    for call in run.calls:
        if error := _standard_error(run, call):
            zone = f"{call.segment}:" if call.segment in run.recipe.zones else ""
            key = zone + call.output.name
            errors[key] = max(error, errors.get(key, error))
    return {
        key: f"{size:g}{sign}"
        for key, (size, sign) in errors.items()
        if ":" not in key or errors.get(key.rpartition(":")[2]) != (size, sign)
    }


def _standard_error(run: Run, call: Call) -> tuple[float, str] | None:
    """The size of a published regression's error, and `%` if it is relative."""
    if call.model.name == "porosity.regression":
        return EQUATIONS[int(call.bindings["equation"].value)].standard_error / 100, ""
    if call.model.name != "porosity.vendian":
        return None
    stated = (
        other.bindings["relative_error"].value
        for other in run.calls
        if other.model.name == "porosity.vendian_error" and other.segment == call.segment
    )
    share = vendian_error(1.0, unit=call.bindings["unit"].value, relative_error=next(stated, None))
    return 100 * float(share), "%"
