"""Checks on a recipe and its settings, made before anything is computed."""

from collections.abc import Iterable
from math import isfinite
from numbers import Real
from typing import Any

from welly_petro.errors import InputError, unknown
from welly_petro.quantities import QUANTITIES, Quantity
from welly_petro.recipes.recipe import CLOSING_STEPS, Recipe, Settings, Step
from welly_petro.registry import Method, all_classifiers, all_models, get_classifier

NAMINGS = ("native", "western")


def check_recipe(recipe: Recipe) -> None:
    """Refuse unknown models, classes and keys, and impossible values."""
    if recipe.names not in NAMINGS:
        raise unknown("naming", recipe.names, NAMINGS)
    for name in recipe.classifiers:
        get_classifier(name)
    roles = {*known_settings(), *(model.output.role for model in all_models().values())}
    roles |= {step.result.role for step in recipe.steps}
    for step in recipe.steps:
        _check_step(step)
    needed = [name for step in recipe.steps for need in step.needs for name in need.split("|")]
    for role in (*recipe.bed_logs, *needed, *(step.unless for step in recipe.steps if step.unless)):
        if role not in roles:
            raise unknown("role", role, sorted(roles))
    for name, defaults in recipe.defaults.items():
        check_settings({f"{name}.{key}": value for key, value in defaults.items()})
    for settings in (
        recipe.parameters,
        recipe.guessed,
        *recipe.zones.values(),
        *recipe.wells.values(),
    ):
        check_settings(settings, recipe.steps)


def _check_step(step: Step) -> None:
    check_arguments(step.method, step.parameters)
    for name, classes in step.when.items():
        known = get_classifier(name).classes
        for label in classes:
            if label not in known:
                raise unknown(f"class of {name}", label, known)


def check_arguments(method: Method, settings: Settings) -> None:
    """Refuse settings that this one model or classifier does not take."""
    for key, value in settings.items():
        if key not in method.arguments:
            raise unknown(f"argument of {method.name}", key, method.arguments)
        check_value(key, value, method.quantity(key))


def known_settings() -> dict[str, Quantity]:
    """Every name that some model or classifier takes, with its meaning."""
    methods: list[Method] = [*all_models().values(), *all_classifiers().values()]
    known = {name: method.quantity(name) for method in methods for name in method.arguments}
    return known | QUANTITIES


def check_settings(settings: Settings, steps: Iterable[Step] = ()) -> None:
    """Refuse keys that nothing takes, and impossible values."""
    known = known_settings()
    steps = (*steps, *CLOSING_STEPS)
    named = {step.name: step for step in steps if step.name}
    owners: dict[str, list[Method]] = {
        name: [method] for name, method in (all_models() | all_classifiers()).items()
    }
    for step in steps:
        owners.setdefault(step.result.name, []).append(step.method)
    for key, value in settings.items():
        owner, _, argument = key.rpartition(".")
        if key in named:
            _check_swap(named[key], value)
        elif not owner:
            if key not in known:
                raise unknown("setting", key, [*named, *sorted(known)])
            check_value(key, value, known[key])
        elif owner not in owners:
            raise unknown(f"model or curve in {key!r}:", owner, owners)
        else:
            takers = [method for method in owners[owner] if argument in method.arguments]
            check_arguments((takers or owners[owner])[0], {argument: value})


def _check_swap(step: Step, model: Any) -> None:
    gives = step.with_model(str(model)).method.output.role
    if gives != step.method.output.role:
        raise InputError(
            f"{model} gives {gives}, so it cannot be the {step.name} model. "
            f"`welly-petro models {step.name}` lists those that can."
        )


def check_value(key: str, value: Any, quantity: Quantity) -> None:
    """Refuse a number that the quantity cannot have. Curve names are checked against the well."""
    names = value if isinstance(value, list | tuple) else [value]
    if isinstance(value, bool) or all(isinstance(name, str) for name in names):
        return
    if not isinstance(value, Real) or not isfinite(value):
        shown = " ".join(str(value).split())[:40]
        raise InputError(f"{key} must be a number or a curve's name, but it is {shown}.")
    number = float(value)
    if quantity.low <= number <= quantity.high and (number > 0 or not quantity.positive):
        return
    limits = [f"{'above' if quantity.positive else 'at least'} {quantity.low:g}"]
    if isfinite(quantity.high):
        limits.append(f"at most {quantity.high:g}")
    needed = f"{' and '.join(limits)} {quantity.unit}".strip()
    hints = {
        "v/v": "If it is in percent, divide it by 100.",
        "us/m": "If it is in us/ft, multiply it by 3.281.",
        "g/cm3": "If it is in kg/m3, divide it by 1000.",
    }
    hint = hints.get(quantity.unit, "") if number > 0 else ""
    raise InputError(
        f"{key} = {number:g} is impossible: {quantity.description or key} must be {needed}. "
        f"{hint or 'Correct the value.'}"
    )
