"""Putting a fit into a recipe."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from math import exp
from typing import Any

from welly_petro.calibration.estimation import Estimate
from welly_petro.recipes.recipe import CLOSING_STEPS, Recipe, Step, swapped
from welly_petro.registry import get_classifier

_STEP_NAMES = {"KCL": "clay", "KP": "porosity", "KW": "saturation"}


def rounded(values: Mapping[str, float]) -> dict[str, float]:
    """The values with no more digits than a recipe's reader can use."""
    return {name: float(f"{value:.6g}") for name, value in values.items()}


def with_values(recipe: Recipe, values: Mapping[str, float]) -> Recipe:
    """The recipe with these parameters set."""
    guessed = {name: value for name, value in recipe.guessed.items() if name not in values}
    return replace(recipe, guessed=guessed).updated(parameters=rounded(values))


def setting(recipe: Recipe, name: str, default: float) -> float:
    """The number that the recipe has for a parameter."""
    value = {**recipe.guessed, **recipe.parameters}.get(name)
    return float(value) if isinstance(value, int | float) else default


def uses(recipe: Recipe, model: str) -> bool:
    """Whether a step of the recipe runs this model."""
    return any(step.model == model for step in _swaps_made(recipe).steps)


def makers(recipe: Recipe, curve: str) -> list[Step]:
    """The steps that give a curve."""
    return [step for step in _swaps_made(recipe).steps if step.result.name == curve]


def _without(table: Mapping[str, Any], keys: Iterable[str]) -> dict[str, Any]:
    unwanted = set(keys)
    return {key: value for key, value in table.items() if key not in unwanted}


def _swaps_made(recipe: Recipe) -> Recipe:
    """The same recipe, with settings such as `clay = "stieber"` written out as steps."""
    steps = [step for step in swapped(recipe.steps, recipe.parameters) if step]
    parameters = _without(recipe.parameters, (step.name for step in steps))
    return replace(recipe, steps=tuple(steps), parameters=parameters)


def put_first(recipe: Recipe, steps: Sequence[Step], keep_others: bool = True) -> Recipe:
    """Let the last of `steps` give its curve. The steps that gave it fill its gaps, or go."""
    recipe, curve = _swaps_made(recipe), steps[-1].result
    new = [*steps[:-1], replace(steps[-1], name=_STEP_NAMES.get(curve.name, ""))]
    stale = {(step.model, step.result.name) for step in new if step.model != "porosity.combine"}
    old = [step for step in recipe.steps if not _is_superseded(step, new, stale)]
    place = _place_for(curve.name, curve.role, old, recipe.steps)
    after = [
        replace(step, fill=True) if step.result.name == curve.name else step
        for step in old[place:]
        if keep_others or step.result.name != curve.name
    ]
    # A value given for the role itself would overrule every step.
    parameters = _without(recipe.parameters, [curve.role])
    return _pruned(
        recipe, replace(recipe, steps=(*old[:place], *new, *after), parameters=parameters)
    )


def _is_superseded(step: Step, new: Sequence[Step], stale: set[tuple[str, str]]) -> bool:
    estimates = [list(each.parameters.get("estimates", ())) for each in (step, new[-1])]
    repeats = step.model == new[-1].model == "porosity.combine" and estimates[0] == estimates[1]
    return repeats or (step.model, step.result.name) in stale


def _place_for(curve: str, role: str, steps: Sequence[Step], before: Sequence[Step]) -> int:
    """Where the curve was made, or else before its first use and before the saturation."""
    made = [place for place, step in enumerate(before) if step.result.name == curve]
    if made:
        return sum(step in steps for step in before[: made[0]])
    used = (place for place, step in enumerate(steps) if role in step.method.arguments)
    saturation = (place for place, step in enumerate(steps) if step.result.name == "KW")
    return min(next(used, len(steps)), next(saturation, len(steps)))


def _arguments(recipe: Recipe) -> set[str]:
    methods = [step.method for step in (*recipe.steps, *CLOSING_STEPS)]
    takers = [*methods, *map(get_classifier, recipe.classifiers)]
    return {name for method in takers for name in method.arguments}


def _pruned(old: Recipe, new: Recipe) -> Recipe:
    """Without the parameters that only the steps now gone took."""
    idle = {key for key in _arguments(old) - _arguments(new) if key in new.parameters}
    idle |= {key for key in new.parameters if _is_of_lost_step(key, old, new)}
    return replace(
        new, parameters=_without(new.parameters, idle), uncertainty=_without(new.uncertainty, idle)
    )


def _is_of_lost_step(key: str, old: Recipe, new: Recipe) -> bool:
    owner, _, name = key.rpartition(".")
    had, has = (
        any(step.result.name == owner and name in step.method.arguments for step in recipe.steps)
        for recipe in (old, new)
    )
    return had and not has


def add_steps(recipe: Recipe, steps: Iterable[Step]) -> Recipe:
    """Add, before the saturation, each step whose curve the recipe does not give yet."""
    made = [step.result.name for step in recipe.steps]
    new = [step for step in steps if step.result.name not in made]
    place = made.index("KW") if "KW" in made else len(made)
    # The pore structure rests on permeability, which a recipe may have left till last.
    needed = [step for step in recipe.steps[place:] if step.result.name in ("PERM", "R_PORE")]
    rest = [step for step in recipe.steps[place:] if step not in needed]
    return replace(recipe, steps=(*recipe.steps[:place], *needed, *new, *rest))


def with_error(recipe: Recipe, key: str, distribution: Any) -> Recipe:
    """The recipe with this entry in its `[uncertainty]` table."""
    return replace(recipe, uncertainty={**recipe.uncertainty, key: distribution})


def without_error(recipe: Recipe, key: str) -> Recipe:
    """The recipe without this entry in its `[uncertainty]` table."""
    return replace(recipe, uncertainty=_without(recipe.uncertainty, [key]))


def shared_and_scatter(spreads: tuple[float, float]) -> list[str]:
    """An error as one draw for a whole zone, and noise that averages out along the well."""
    shapes = zip(("normal", "noise"), spreads, strict=True)
    return [f"{shape}({size:.3g})" for shape, size in shapes if size > 1e-6]


def as_factor(log_error: float) -> str:
    """An error in natural logarithms as a lognormal distribution."""
    return f"lognormal({max(exp(log_error), 1.001):.4g})"


def with_standard_error(recipe: Recipe, estimates: Mapping[str, Estimate], name: str) -> Recipe:
    """The recipe with a parameter's standard error in its `[uncertainty]` table."""
    return with_error(recipe, name, float(f"{estimates[name].standard_error:.3g}"))
