"""`welly-petro compare`: several saturation models on one interval."""

import argparse
from pathlib import Path
from typing import Any

from welly_petro.cli import options
from welly_petro.cli.each_well import for_each_well
from welly_petro.comparison import compare_result, full_name
from welly_petro.results.result import Result


def add_parser(commands: Any) -> None:
    """Add the `compare` command."""
    parser = commands.add_parser(
        "compare",
        help="show what each saturation model does to Kg and the gas column",
        description="For NAME.las, write NAME_compare.csv and NAME_compare.png.",
    )
    parser.add_argument("files", nargs="+", metavar="FILE", help=options.FILES_HELP)
    parser.add_argument("--out", required=True, metavar="DIR", help="the folder for the results")
    parser.add_argument("--no-plot", dest="plot", action="store_false", help="draw no figure")
    parser.add_argument(
        "--model",
        dest="models",
        action="append",
        metavar="NAME",
        help="a model to compare, such as archie, or `recipe` for the recipe's own choice; the "
        "first is the reference (default: all that the logs allow)",
    )
    options.add_recipe_options(parser)
    options.add_reading_options(parser)
    parser.set_defaults(run=run, core=None)


def run(args: argparse.Namespace) -> int:
    """Compare the models on each well."""
    recipe = options.recipe_from(args)
    with options.checking_the_call():
        models = args.models and [full_name(name) for name in args.models]

    def job(result: Result, stem: str, _: Any) -> list[Path]:
        comparison = compare_result(result, models)
        written = comparison.save(args.out, stem, plot=args.plot)
        print(comparison.report())
        return written

    return for_each_well(args, recipe, job)
