"""Recipes to and from their stored form."""

from collections.abc import Mapping
from dataclasses import MISSING, asdict, fields, replace
from functools import cache, reduce
from numbers import Real
from pathlib import Path
from typing import Any

import welly_petro.recipes  # noqa: F401  (importing it registers the built-in recipes)
from welly_petro.curves.logs import Zone
from welly_petro.errors import InputError, unknown
from welly_petro.io import read_toml, write_toml
from welly_petro.io.toml import flattened
from welly_petro.recipes.recipe import Recipe, Step, with_step
from welly_petro.recipes.validation import checked_recipe
from welly_petro.registry import all_classifiers, all_models, all_recipes

FORMAT = 1

RecipeSource = str | Path | Recipe | Mapping[str, Any]

_KIND_NAMES = {
    str: "a text in quotes",
    bool: "true or false",
    tuple: "a list in square brackets",
    dict: "a table",
    float: "a number",
}


def load_recipe(source: RecipeSource = "standard") -> Recipe:
    """Load a recipe and check it.

    Args:
        source: A recipe's name, a TOML file, or a dict laid out like that file.

    Returns:
        A `Recipe`.

    Example:
        wp.load_recipe({"extends": "standard", "parameters": {"rw": 0.04}})
    """
    return checked_recipe(_load(source, Path(), ()))


def _load(source: RecipeSource, folder: Path, extended_by: tuple[Path, ...]) -> Recipe:
    if isinstance(source, Recipe):
        return source
    if isinstance(source, Mapping):
        return _from_document(source, folder, extended_by)
    named = all_recipes()
    path = named.get(str(source)) or folder / source
    if not path.suffix and not path.exists():
        raise InputError(f"{unknown('recipe', str(source), named)} Or give a .toml file's path.")
    if path.resolve() in extended_by:
        raise InputError(f"The recipe {path} extends itself. Point `extends` at another recipe.")
    document = {"name": path.stem, **read_toml(path)}
    try:
        return _from_document(document, path.parent, (*extended_by, path.resolve()))
    except InputError as error:
        raise InputError(f"In the recipe {path}: {error}") from None


def _from_document(
    document: Mapping[str, Any], folder: Path, extended_by: tuple[Path, ...]
) -> Recipe:
    entries = {"name": "custom", **document}
    version = entries.pop("format", FORMAT)
    if str(version).strip() not in (str(FORMAT), f"{FORMAT}.0"):
        raise InputError(
            f"The recipe is in format {version!r}, and this version reads format {FORMAT}. "
            "Upgrade welly-petro, or correct the `format` line."
        )
    parent = entries.pop("extends", None if "steps" in entries else "standard")
    added = _typed("add", entries.pop("add", ()), tuple)
    changes = _fields_of(Recipe, entries, "recipe key")
    if "steps" in changes:
        changes["steps"] = tuple(_step(entry) for entry in changes["steps"])
    if "tops" in changes:
        changes["tops"] = tuple(_zone(entry) for entry in changes["tops"])
    for key in ("parameters", "guessed"):
        if key in changes:
            changes[key] = flattened(_typed(key, changes[key], dict))
    for key in {"zones", "wells", "defaults"} & set(changes):
        changes[key] = {
            name: flattened(_typed(f"{key}.{name}", table, dict))
            for name, table in changes[key].items()
        }
    if not isinstance(parent, Recipe | None):
        parent = _typed("extends", parent, str)
    start = (
        Recipe(classifiers=("reservoir", "cement", "fluid"), bed_logs=("gr", "phi"))
        if parent is None
        else replace(_load(parent, folder, extended_by), description="")
    )
    return reduce(_extended, added, start.updated(**changes))


def _extended(recipe: Recipe, entry: Any) -> Recipe:
    """The recipe and one more classifier, model, or whole step."""
    if isinstance(entry, str):
        if entry in all_classifiers():
            return replace(recipe, classifiers=tuple(dict.fromkeys([*recipe.classifiers, entry])))
        if entry not in all_models():
            raise unknown("model or classifier", entry, [*all_classifiers(), *all_models()])
        entry = {"model": entry}
    return replace(recipe, steps=with_step(recipe.steps, _step(entry)))


def _typed(key: str, value: Any, kind: type) -> Any:
    accepted = {tuple: (list, tuple), dict: Mapping, float: Real}.get(kind, kind)
    if not isinstance(value, accepted):  # type: ignore[arg-type]
        raise InputError(f"`{key}` must be {_KIND_NAMES[kind]}, but it is {value!r:.60}.")
    return kind(value)


@cache
def _kinds(record: type) -> dict[str, type]:
    kinds: dict[str, type] = {}
    for item in fields(record):
        if item.default is not MISSING:
            kinds[item.name] = float if item.default is None else type(item.default)
        else:
            kinds[item.name] = item.type if item.default_factory is MISSING else dict  # type: ignore[assignment]
    return kinds


def _fields_of(record: type, entries: Any, what: str) -> dict[str, Any]:
    """The entries, each checked against the kind of the dataclass field of its name."""
    kinds = _kinds(record)
    for key in _typed(what, entries, dict):
        if key not in kinds:
            hint = " A parameter belongs under [parameters]." if record is Recipe else ""
            raise InputError(f"{unknown(what, key, kinds)}{hint}")
    return {key: _typed(key, value, kinds[key]) for key, value in entries.items()}


def _step(entry: Any) -> Step:
    given = _fields_of(Step, entry, "step key")
    if "model" not in given:
        raise InputError('A step has no model. Add a line such as model = "porosity.wyllie".')
    given["when"] = {
        name: (classes,) if isinstance(classes, str) else _typed(f"when.{name}", classes, tuple)
        for name, classes in given.get("when", {}).items()
    }
    return Step(**given)


def _zone(entry: Any) -> Zone:
    given = _fields_of(Zone, entry, "tops key")
    if len(given) < len(fields(Zone)):
        raise InputError(f"Each of [[tops]] needs a name, a top and a base, but one is {given}.")
    return Zone(**given)


def save_recipe(recipe: Recipe, path: str | Path, *, comment: str = "") -> None:
    """Write a recipe whole, so that it does not depend on the one it extends.

    Args:
        recipe: A `Recipe`.
        path: The TOML file.
        comment: Lines for its head.

    Example:
        wp.save_recipe(result.recipe, "field.toml")
    """
    document = _changed(recipe, Recipe())
    document |= {
        "name": recipe.name,
        "classifiers": recipe.classifiers,
        "bed_logs": recipe.bed_logs,
        "steps": [
            {"model": step.model, **_changed(step, Step(step.model))} for step in recipe.steps
        ],
    }
    if recipe.tops:
        document["tops"] = [asdict(zone) for zone in recipe.tops]
    write_toml({"format": FORMAT, **document}, path, comment=comment)


def _changed(record: Any, blank: Any) -> dict[str, Any]:
    names = _kinds(record.__class__)
    return {n: getattr(record, n) for n in names if getattr(record, n) != getattr(blank, n)}
