"""Describes what is public in the installed package, and runs each built-in recipe.

Run at a release, it writes the files that `test_released.py` holds later versions to:

    python tests/package/released.py tests/data/released
"""

import dataclasses
import inspect
import json
import pkgutil
import sys
import warnings
from importlib import import_module
from pathlib import Path

import welly_petro as wp
from welly_petro import accessors, registry
from welly_petro.cli.main import build_parser

MODULES = ["", ".io", ".curves", ".plots", ".field", ".calibration", ".plots.crossplots"]
RECIPES = ["standard", "bohorodchany", "precarpathian", "rozpashnivske", "vendian"]


def arguments(function):
    """Each argument, with `=` if it has a default and `*` in front if it is keyword-only."""
    marks = {inspect.Parameter.KEYWORD_ONLY: "*", inspect.Parameter.VAR_KEYWORD: "**"}
    marks[inspect.Parameter.VAR_POSITIONAL] = "..."
    return " ".join(
        marks.get(each.kind, "") + name + "=" * (each.default is not each.empty)
        for name, each in inspect.signature(function).parameters.items()
    )


def describe(name, thing, found):
    is_ours = getattr(thing, "__module__", "").startswith("welly_petro")
    found[name] = arguments(thing) if inspect.isfunction(thing) and is_ours else None
    if inspect.ismodule(thing) and thing.__name__.startswith("welly_petro") and name.count(".") < 4:
        own = [k for k, v in vars(thing).items() if getattr(v, "__module__", "") == thing.__name__]
        for key in getattr(thing, "__all__", own):
            if not key.startswith("_"):
                describe(f"{name}.{key}", getattr(thing, key), found)
    elif inspect.isclass(thing) and is_ours:
        members = {
            key for each in thing.__mro__ if "petro" in each.__module__ for key in vars(each)
        }
        if dataclasses.is_dataclass(thing):
            found[name] = arguments(thing)
        for key in sorted(key for key in members if not key.startswith("_")):
            method = getattr(thing, key, None)
            member = method if inspect.isfunction(method) else inspect.getattr_static(thing, key)
            describe(f"{name}.{key}", member, found)


def flags(parser, name="welly-petro"):
    found = {name: sorted(parser._option_string_actions)}
    for action in parser._actions:
        if isinstance(action.choices, dict):
            for word, command in action.choices.items():
                found |= flags(command, f"{name} {word}")
    return found


def surface():
    names = {}
    for module in MODULES:
        describe(f"welly_petro{module}", import_module(f"welly_petro{module}"), names)
    describe("welly_petro.cli.main.main", import_module("welly_petro.cli.main").main, names)
    for owner, accessor in accessors.ACCESSORS.items():
        describe(f"{owner.__name__}.petro", accessor, names)
    for name, method in (registry.all_models() | registry.all_classifiers()).items():
        names[f"registry {name}"] = arguments(method.function)
    modules = [each.name for each in pkgutil.walk_packages(wp.__path__, "welly_petro.")]
    return {
        "names": names,
        "flags": flags(build_parser()),
        "curves": {name: model.output.name for name, model in registry.all_models().items()},
        "modules": [name for name in modules if "sample_wells" not in name and "__" not in name],
    }


def sample_well():
    """A synthetic sample well, with made-up spectral gamma so that every recipe has its logs."""
    well = wp.read_las(wp.sample_path("synthetic_46.las"))
    gamma = well.petro.logs().sources["gr"][0]
    for name, unit, factor, power in (("POTA", "%", 0.6, 0.6), ("THOR", "ppm", 0.3, 1.5)):
        curve = well.data[name] = well.data[gamma] ** power * factor
        curve.units, curve.description, curve.df.columns = unit, "synthetic", [name]
    return well


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    folder = Path(sys.argv[1])
    folder.mkdir(exist_ok=True)
    (folder / "surface.json").write_text(json.dumps(surface(), indent=0) + "\n")
    for recipe in RECIPES:
        well = sample_well()
        result = wp.interpret(well, recipe, tops=wp.sample_path("synthetic_tops.csv"))
        wp.save_recipe(result.recipe, folder / f"{recipe}.toml")
        well.data = {name: well.data[name] for name in result.names.values()}
        for curve in well.data.values():
            curve.df = curve.df.iloc[::7]
        wp.write_las(well, folder / f"{recipe}.las")
