"""Options of the commands that work on many wells."""

import argparse
from typing import Any

from welly_petro.cli import options
from welly_petro.errors import InputError
from welly_petro.field.lookups import read_well_parameters
from welly_petro.recipes.recipe import Recipe
from welly_petro.results.interpretation import prepare

POSITIONS_HELP = "a table of well, x, y or well, lon, lat (default: the LAS headers)"


def add_field_options(parser: argparse.ArgumentParser) -> Any:
    """Parameters by well, and one scale. Returns the group, for a command to add to."""
    group = parser.add_argument_group("many wells")
    for flag, metavar, text in (
        ("--by-well", "FILE", "a table of parameters, with a row for each well that differs"),
        ("--standardize", "ZONE", "put gamma and neutron counts on one scale by this marker zone"),
        ("--reference", "WELL", "the well whose scale that is (default: the most typical)"),
    ):
        group.add_argument(flag, metavar=metavar, help=text)
    group.add_argument(
        "--no-progress", dest="progress", action="store_false", help="show no progress bar"
    )
    return group


def recipe_from(args: argparse.Namespace) -> Recipe:
    """The recipe that the options ask for, with the parameters of `--by-well`."""
    if args.reference and not args.standardize:
        raise options.WrongCall("--reference needs --standardize ZONE, the marker to compare over.")
    if args.standardize and not args.tops:
        raise options.WrongCall("--standardize needs --tops FILE, which says where the marker is.")
    recipe = options.recipe_from(args)
    if not args.by_well:
        return recipe
    wells = read_well_parameters(args.by_well)
    try:
        return prepare(recipe, wells=wells)
    except InputError as error:
        raise InputError(f"{args.by_well}: {error}") from None
