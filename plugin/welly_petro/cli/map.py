"""`welly-petro map`: contour maps from the field table."""

import argparse
import sys
from typing import Any

from welly_petro.cli import field_options, options
from welly_petro.errors import InputError
from welly_petro.field import make_map
from welly_petro.field.gridding import check_length


def add_parser(commands: Any) -> None:
    """Add the `map` command."""
    parser = commands.add_parser(
        "map",
        help="contour a column of the field table",
        description="For each column, write map_COLUMN_ZONE.png and the ESRI ASCII grid "
        "map_COLUMN_ZONE.asc.",
    )
    add = parser.add_argument
    add("table", metavar="TABLE", help="summary.csv, or any table with a column of wells")
    add("columns", nargs="+", metavar="COLUMN", help="such as gas_column, replacement, tau_shift")
    add("--out", required=True, metavar="DIR", help="the folder for the maps")
    add("--zone", help="the zone to map (default: all, the whole logged interval)")
    add("--positions", metavar="FILE", help=field_options.POSITIONS_HELP)
    add("--reach", type=float, metavar="METRES", help="blank the map beyond this from any well")
    add("--cell", type=float, metavar="METRES", help="the size of the grid's cells")
    add("--bounds", type=float, nargs=2, metavar=("LOW", "HIGH"), help="what the values can be")
    add("--unit", help="the unit of a column of your own")
    add("--encoding", help="the table's text encoding (default: detected)")
    options.add_table_option(parser)
    options.add_language_option(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    """Map each column; one that cannot be mapped does not stop the others."""
    with options.checking_the_call():
        check_length("--reach", args.reach)
        check_length("--cell", args.cell)
    names = ("zone", "positions", "reach", "cell", "bounds", "unit", "encoding")
    errors: dict[str, None] = {}
    for column in args.columns:
        try:
            made = make_map(args.table, column, **{name: getattr(args, name) for name in names})
            written = made.save(args.out, lang=args.lang or "en")
        except InputError as error:
            errors[str(error)] = None
        else:
            print(f"{made!r}\nWrote {', '.join(path.name for path in written)} in {args.out}")
    for text in errors:
        print(f"error: {text}", file=sys.stderr)
    return 1 if errors else 0
