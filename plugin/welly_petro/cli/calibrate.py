"""`welly-petro calibrate`: core or test data in, a recipe out."""

import argparse
import inspect
from pathlib import Path
from typing import Any

from welly_petro import calibration
from welly_petro.calibration.fits import output_paths
from welly_petro.cli import options
from welly_petro.io.batch_files import find_files

_OWN_OPTIONS: dict[str, dict[str, dict[str, Any]]] = {
    "porosity": {
        "shift": {
            "type": float,
            "metavar": "Z",
            "help": "add this to core depths (default: found)",
        },
        "max_shift": {"type": float, "metavar": "Z", "help": "search this far (default: 3 m)"},
        "compare": {"metavar": "CURVE", "help": "score this porosity curve on the same plugs"},
    },
    "resistivity": {
        "brine": {"type": float, "metavar": "OHM_M", "help": "the plugs' water (default: rw)"},
    },
    "cement": {
        "clay_cemented": {"action": "store_true", "help": "fit to clay-cemented beds alone"},
    },
    "compressibility": {},
    "vendian": {},
}
_PASSED_ON = (
    "columns",
    "where",
    "tops",
    "zone",
    "encoding",
    "merge",
    "force",
    "top",
    "base",
    "curves",
)


def add_parser(commands: Any) -> None:
    """Add the `calibrate` command."""
    parser = commands.add_parser(
        "calibrate",
        help="make a recipe from your own core or test data",
        description="Fit, test on data left out, and write RECIPE.toml for `interpret --recipe`, "
        "with RECIPE_fit.png and RECIPE_fit.csv beside it.",
    )
    kinds = parser.add_subparsers(title="kinds", metavar="KIND", dest="kind", required=True)
    for kind, own in _OWN_OPTIONS.items():
        summary = (inspect.getdoc(getattr(calibration, kind)) or kind).splitlines()[0]
        each = kinds.add_parser(kind, help=summary.rstrip("."), description=summary)
        _add_common_options(each)
        for name, how in own.items():
            each.add_argument(f"--{name.replace('_', '-')}", **how)
        options.add_recipe_options(each)
        options.add_reading_options(each)
    parser.set_defaults(run=run)


def _add_common_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="tables, and LAS files if needed")
    parser.add_argument("--out", required=True, metavar="RECIPE.toml", help="the recipe to write")
    parser.add_argument("--no-plot", dest="plot", action="store_false", help="draw no figure")
    parser.add_argument("--force", action="store_true", help="apply a fit even if it is no better")
    parser.add_argument("--zone", metavar="NAME", help="use only this zone of the tops")
    for flag, dest, metavar, text in (
        ("--column", "columns", "ROLE=HEADER", "a table's column for a role: phi=CPOR"),
        ("--where", "where", "COLUMN=VALUE", "use only these rows: field=Tymofiivske"),
    ):
        parser.add_argument(
            flag, dest=dest, action=options.pairs(), default={}, metavar=metavar, help=text
        )


def run(args: argparse.Namespace) -> int:
    """Calibrate, print the report, and write the recipe."""
    recipe = options.recipe_from(args)
    files = find_files(args.files)
    inputs = tuple(Path(name) for name in (*files, args.recipe, args.tops) if name)
    with options.checking_the_call():
        output_paths(args.out, inputs, args.plot)
    known = {key: value for key, value in args.settings.items() if key in recipe.parameters}
    chosen = {name: getattr(args, name) for name in (*_PASSED_ON, *_OWN_OPTIONS[args.kind])}
    result = getattr(calibration, args.kind)(files, recipe=recipe, **(known | chosen))
    print(result.report())
    written = result.save(args.out, plot=args.plot)
    print(f"\nWrote {', '.join(map(str, written))}")
    return 0
