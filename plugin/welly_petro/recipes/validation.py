"""Checks on a recipe and its settings, made before anything is computed."""

import re
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property
from inspect import Parameter
from math import isfinite
from numbers import Real
from typing import Any

import numpy as np

from welly_petro.curves.labels import SCALES, unit_of
from welly_petro.errors import InputError, unknown
from welly_petro.language import LANGUAGES
from welly_petro.quantities import QUANTITIES, Quantity
from welly_petro.recipes.recipe import CLOSING_STEPS, Recipe, Settings, Step
from welly_petro.registry import Method, all_classifiers, all_models, get_classifier

NAMINGS = ("native", "western")
READING_KEYS = ("frame", "sheet", "depth", "well")
_NUMBER_AND_UNIT = re.compile(r"([-+]?\d*[.,]?\d+(?:e[-+]?\d+)?)(\s*)([^\d\s.,].*)", re.I)
_UNIT_HINTS = {
    "v/v": "If it is in percent, divide it by 100.",
    "us/m": "If it is in us/ft, multiply it by 3.281.",
    "g/cm3": "If it is in kg/m3, divide it by 1000.",
}


def checked_recipe(recipe: Recipe) -> Recipe:
    """Return the recipe with its settings in standard units. Refuse what is unknown or wrong."""
    if recipe.names not in NAMINGS:
        raise unknown("naming", recipe.names, NAMINGS)
    if recipe.lang not in LANGUAGES:
        raise unknown("language", recipe.lang, LANGUAGES)
    for key in recipe.reading:
        if key not in READING_KEYS:
            raise unknown("key of [reading]", key, READING_KEYS)
    steps = tuple(map(_checked_step, recipe.steps))
    rules = SettingRules(recipe)
    roles = set(rules.known).union(*(model.roles for model in all_models().values()))
    roles |= {step.result.role for step in steps}
    needed = [name for step in steps for need in step.needs for name in need.split("|")]
    for role in (*recipe.bed_logs, *needed, *(step.unless for step in steps if step.unless)):
        if role not in roles:
            raise unknown("role", role, sorted(roles))
    return replace(
        recipe,
        steps=steps,
        survey=_checked_pairs("survey", recipe.survey, Quantity("TVD")),
        parameters=rules.checked(recipe.parameters),
        guessed=rules.checked(recipe.guessed),
        zones={name: rules.checked(own) for name, own in recipe.zones.items()},
        wells={name: rules.checked(own) for name, own in recipe.wells.items()},
        defaults={
            name: {key: rules.value(f"{name}.{key}", value) for key, value in own.items()}
            for name, own in recipe.defaults.items()
        },
    )


def _checked_step(step: Step) -> Step:
    for name, classes in step.when.items():
        known = get_classifier(name).classes
        for label in classes:
            if label not in known:
                raise unknown(f"class of {name}", label, known)
    method = step.method
    values = {key: _argument(method, key, value) for key, value in step.parameters.items()}
    return step if values == step.parameters else replace(step, parameters=values)


def _every_method() -> list[Method]:
    return [*all_models().values(), *all_classifiers().values()]


def known_settings() -> dict[str, Quantity]:
    """Return every name that some method takes, with its meaning; the package's own comes first."""
    known: dict[str, Quantity] = {}
    for method in sorted(_every_method(), key=lambda method: method.is_built_in):
        known |= method.meanings
    return known | QUANTITIES


class SettingRules:
    """Checks settings against the methods that a recipe runs. Other methods have no say."""

    def __init__(self, recipe: Recipe, more: Iterable[Method] = ()) -> None:
        self.known = known_settings()
        steps = [*recipe.steps, *CLOSING_STEPS]
        self._named = {step.name: step for step in steps if step.name}
        swaps = {(key, str(t[key])) for t in recipe.tables for key in self._named if key in t}
        steps += [_swap(self._named[name], model) for name, model in sorted(swaps)]
        classifiers = [*recipe.classifiers, *(name for step in steps for name in step.when)]
        self._used = [*(step.method for step in steps), *map(get_classifier, classifiers), *more]
        self._steps = steps

    @cached_property
    def _owners(self) -> dict[str, list[Method]]:
        """The methods that a prefix such as `KP_AK.` or `porosity.wyllie.` stands for."""
        owners = {method.name: [method] for method in _every_method()}
        for step in self._steps:
            for output in step.results:
                owners.setdefault(output.name, []).append(step.method)
        return owners

    def checked(self, settings: Settings) -> Settings:
        """Return the settings in standard units."""
        return {key: self.value(key, value) for key, value in settings.items()}

    def value(self, key: str, value: Any) -> Any:
        """Return one setting in its standard unit. Refuse an unknown key or an impossible value."""
        owner, _, name = key.rpartition(".")
        if key in self._named:
            return value
        if owner and owner not in self._owners:
            raise unknown(f"model or curve in {key!r}:", owner, self._owners)
        if not owner and key not in self.known:
            raise unknown("setting", key, [*self._named, *sorted(self.known)])
        methods = self._owners[owner] if owner else self._used
        takers = [method for method in methods if name in method.arguments]
        if owner and not takers:
            raise unknown(f"argument of {methods[0].name}", name, methods[0].arguments)
        if not takers:
            others = [method for method in _every_method() if name in method.arguments]
            is_switch = any(_is_switch(method.arguments[name]) for method in others)
            return checked_value(key, value, self.known[key], is_switch)
        for method in takers:
            value = _argument(method, name, value)
        return value


def _swap(step: Step, model: str) -> Step:
    new = step.with_model(model)
    if step.own_result.role not in [output.role for output in new.method.outputs]:
        raise InputError(
            f"{model} gives {new.method.output.role}, so it cannot be the {step.name} model. "
            f"`welly-petro models {step.name}` lists those that can."
        )
    return new


def _is_switch(argument: Parameter) -> bool:
    return isinstance(argument.default, bool) or argument.annotation in (bool, "bool", bool | None)


def _argument(method: Method, name: str, value: Any) -> Any:
    if name not in method.arguments:
        raise unknown(f"argument of {method.name}", name, method.arguments)
    argument = method.arguments[name]
    if isinstance(value, str) and is_text(argument):
        return value
    return checked_value(name, value, method.quantity(name), _is_switch(argument))


def is_text(argument: Parameter) -> bool:
    """Return whether an argument takes a text, which is then no curve's name."""
    return isinstance(argument.default, str) or argument.annotation in (str, "str")


def is_by_depth(value: Any) -> bool:
    """Return whether a setting is a list of [depth, value] pairs."""
    is_list = isinstance(value, list | tuple) and len(value) > 0
    return is_list and all(isinstance(pair, list | tuple) for pair in value)


def checked_value(key: str, value: Any, quantity: Quantity, is_switch: bool = False) -> Any:
    """Return a value in the quantity's unit. Curve names are checked later, against the well."""
    if is_switch != isinstance(value, bool | np.bool_):
        needed = "true or false" if is_switch else "a number or a curve's name"
        raise InputError(f"{key} must be {needed}, but it is {value!r}.")
    if is_by_depth(value):
        return _checked_pairs(key, value, quantity)
    if isinstance(value, str):
        value = _in_standard_unit(key, value, quantity)
    names = value if isinstance(value, list | tuple) else [value]
    if not (is_switch or all(isinstance(name, str) for name in names)):
        _check_number(key, value, quantity)
    return value


def _checked_pairs(key: str, pairs: Any, quantity: Quantity) -> tuple[tuple[float, float], ...]:
    are_pairs = not pairs or (
        is_by_depth(pairs) and all(len(p) == 2 and isinstance(p[0], Real) for p in pairs)
    )
    if not are_pairs or not (np.diff([pair[0] for pair in pairs]) > 0).all():
        raise InputError(f"{key} by depth must be [depth, value] pairs, from the top down.")
    for _, value in pairs:
        _check_number(key, value, quantity)
    return tuple((float(depth), float(value)) for depth, value in pairs)


def _in_standard_unit(key: str, text: str, quantity: Quantity) -> float | str:
    """Convert a text such as `2.0` or `55.5 us/ft`. Any other text is a curve's name, and stays."""
    if re.fullmatch(r"[-+]?\d*\.?\d+(e[-+]?\d+)?", text.strip(), re.I):
        return float(text)
    found = _NUMBER_AND_UNIT.fullmatch(text.strip())
    if not found:
        return text
    number, label = float(found[1].replace(",", ".")), found[3]
    scales = SCALES.get(quantity.unit, {})
    if unit := unit_of(label, quantity.unit):
        return float(f"{scales[unit](np.array([number]))[0]:.10g}")
    if label == quantity.unit:
        return number
    # A curve's name may begin with digits, as 6FF40 does.
    if not found[2] and unit_of(label) is None:
        return text
    units = ", ".join(scales) or quantity.unit
    fix = f"Give it in one of: {units}." if units else "Give the number alone."
    raise InputError(f"{key} cannot be in {label}. {fix}")


def _check_number(key: str, value: Any, quantity: Quantity) -> None:
    if not isinstance(value, Real) or not isfinite(value):
        shown = " ".join(str(value).split())[:40]
        raise InputError(f"{key} must be a number or a curve's name, but it is {shown}.")
    number = float(value)
    if quantity.allows(number):
        return
    limits = [f"{'above' if quantity.positive else 'at least'} {quantity.low:g}"]
    if isfinite(quantity.high):
        limits.append(f"at most {quantity.high:g}")
    needed = f"{' and '.join(limits)} {quantity.unit}".strip()
    hint = _UNIT_HINTS.get(quantity.unit, "") if number > 0 else ""
    raise InputError(
        f"{key} = {number:g} is impossible: {quantity.description or key} must be {needed}. "
        f"{hint or 'Correct the value.'}"
    )
