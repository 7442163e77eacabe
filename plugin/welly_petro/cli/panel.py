"""`welly-petro panel`: wells side by side, with their tops joined."""

import argparse
import sys
import warnings
from pathlib import Path
from typing import Any

from welly_petro.cli import field_options, options
from welly_petro.errors import PetroWarning
from welly_petro.field import interpret_wells
from welly_petro.io.batch_files import find_files
from welly_petro.io.files import save_figure
from welly_petro.results.saving import free_paths


def add_parser(commands: Any) -> None:
    """Add the `panel` command."""
    parser = commands.add_parser(
        "panel",
        help="draw a correlation panel",
        description="Interpret the wells, and draw them from left to right in panel.png.",
    )
    add = parser.add_argument
    add("files", nargs="+", metavar="FILE", help="a LAS file, a folder or a pattern")
    add("--out", required=True, metavar="DIR", help="the folder for the figure")
    add("--log", default="gr", help="the curve: a role, a result or a mnemonic (default: gr)")
    add("--strip", action="append", metavar="NAME", help="a classifier (default: cement, fluid)")
    add("--hang", metavar="TOP", help="the top to draw level (default: hang on measured depth)")
    add("--window", type=float, nargs=2, metavar=("FROM", "TO"), help="the depths to show")
    add("--name", default="panel", help="the figure's file name, without .png (default: panel)")
    options.add_recipe_options(parser)
    options.add_reading_options(parser, merge=False)
    field_options.add_field_options(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    """Draw the wells that can be interpreted, and list those that cannot."""
    recipe = field_options.recipe_from(args)
    names = ("tops", "standardize", "reference", "progress", "encoding")
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Not interpreted", PetroWarning)
        field = interpret_wells(
            find_files(args.files), recipe, **{name: getattr(args, name) for name in names}
        )
    for failure in field.failures:
        print(f"error: {failure}", file=sys.stderr)
    if field.results:
        figure = field.panel(log=args.log, strips=args.strip, hang=args.hang, window=args.window)
        path = free_paths(Path(args.out), args.name, {"plot": ".png"}, field.sources)["plot"]
        save_figure(figure, path)
        print(f"Wrote {path.name} in {args.out}")
    return 1 if field.failures else 0
