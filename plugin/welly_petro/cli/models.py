"""`welly-petro models`: what the registry holds."""

import argparse
import textwrap
from typing import Any

from welly_petro.api_page import api_page
from welly_petro.catalogue import describe, reference_page, write_manifest
from welly_petro.cli.options import WrongCall
from welly_petro.errors import unknown
from welly_petro.recipes.files import load_recipe
from welly_petro.registry import Method, all_classifiers, all_models, all_recipes


def add_parser(commands: Any) -> None:
    """Add the `models` command."""
    parser = commands.add_parser(
        "models",
        help="list the models, classifiers and recipes, or describe one",
        description="List the models, classifiers and recipes, or describe one.",
    )
    parser.add_argument(
        "name",
        nargs="?",
        metavar="NAME",
        help="a model, a family such as porosity, a classifier or a recipe",
    )
    parser.add_argument("--manifest", metavar="FILE", help="write the plugin's manifest as TOML")
    parser.add_argument("--markdown", action="store_true", help="print the whole reference page")
    parser.add_argument("--api", action="store_true", help="print the page of public functions")
    parser.set_defaults(run=run)


def _listing(title: str, summaries: dict[str, str]) -> str:
    lines = [f"  {name:30}{textwrap.shorten(text, 68)}" for name, text in summaries.items()]
    return "\n".join([title, *lines])


def run(args: argparse.Namespace) -> int:
    """Print the list, or what was asked for."""
    models, classifiers, recipes = all_models(), all_classifiers(), all_recipes()
    if args.manifest:
        write_manifest(args.manifest)
    elif args.markdown:
        print(reference_page(), end="")
    elif args.api:
        print(api_page(), end="")
    elif args.name is None:
        print(_listing("Models", {name: m.summary for name, m in models.items()}))
        print(_listing("Classifiers", {name: c.summary for name, c in classifiers.items()}))
        print(_listing("Recipes", {name: load_recipe(name).description for name in recipes}))
    else:
        methods: dict[str, Method] = {**models, **classifiers}
        family = {n: m.summary for n, m in models.items() if n.startswith(f"{args.name}.")}
        found = [
            describe(methods[args.name]) if args.name in methods else "",
            _listing("Models", family) if family else "",
            recipes[args.name].read_text("utf-8") if args.name in recipes else "",
        ]
        if not any(found):
            raise WrongCall(str(unknown("model", args.name, [*methods, *recipes])))
        print("\n\n".join(filter(None, found)))
    return 0
