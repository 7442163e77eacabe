"""`welly-petro monitor`: an open hole and its surveys in; saturation by date out."""

import argparse
import warnings
from pathlib import Path
from typing import Any

from welly_petro.cli import options
from welly_petro.errors import InputError, PetroWarning
from welly_petro.io.wells import holds_beds
from welly_petro.monitoring import monitor
from welly_petro.monitoring.options import MAX_ERROR, WrongOption
from welly_petro.results.from_files import read_for

_PAIRS = (
    ("--date", "dates", "SURVEY=DATE", "its date: 2021-10-15, 2021-10 or 2021"),
    ("--shift", "shifts", "SURVEY=Z", "add this to its depths, and do not match by gamma ray"),
    ("--pressure", "pressures", "SURVEY=MPA", "the formation pressure when it was run"),
    ("--offset", "offsets", "SURVEY=CU", "add this to its Σ: its borehole was not the reference's"),
    ("--survey-curve", "survey_curves", "ROLE=NAME", "the surveys' sigma or gr: sigma=SFFA"),
    ("--survey-unit", "survey_units", "NAME=UNIT", "a survey curve's true unit: TAU=ms"),
)


def add_parser(commands: Any) -> None:
    """Add the `monitor` command."""
    parser = commands.add_parser(
        "monitor",
        help="gas saturation behind casing, from pulsed-neutron surveys",
        description="For the open hole NAME.las, write NAME_monitor.las with each survey's Kg, "
        "NAME_monitor.png, and tables of beds, history, surveys and lifetimes. Give the water "
        "with --set salinity=PPM, and any other that moved in with --set flood_salinity=PPM.",
    )
    parser.add_argument("open_hole", metavar="OPEN_HOLE", help="the LAS file of the open hole")
    parser.add_argument("surveys", nargs="+", metavar="SURVEY", help="LAS files, or a pattern")
    group = parser.add_argument_group("surveys (SURVEY is a file's name, a date or a place from 1)")
    group.add_argument(
        "--reference",
        metavar="SURVEY|water",
        help="the survey at the open hole's saturation, or water-bearing beds (default: the open "
        "hole's own Σ, else the fullest of several surveys, else water)",
    )
    for flag, dest, metavar, text in _PAIRS:
        group.add_argument(
            flag, dest=dest, action=options.pairs(), default={}, metavar=metavar, help=text
        )
    group.add_argument("--max-shift", metavar="Z", help="the largest depth shift (default: 10 m)")
    group.add_argument(
        "--max-error",
        default=MAX_ERROR,
        metavar="KG",
        help=f"flag beds with a larger standard error (default: {MAX_ERROR})",
    )
    options.add_output_options(parser)
    options.add_recipe_options(parser)
    options.add_reading_options(parser, merge=False)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    """Monitor one well."""
    recipe = options.recipe_from(args)
    if holds_beds(args.open_hole, args.encoding, recipe.reading):
        raise InputError(f"{args.open_hole} is a table of beds. Give the open hole's logs.")
    passed = (*(pair[1] for pair in _PAIRS), "reference", "max_shift", "max_error", "encoding")
    with warnings.catch_warnings():
        # The report has every one of them.
        warnings.simplefilter("ignore", PetroWarning)
        well = read_for(args.open_hole, recipe, args.encoding)
        try:
            given = {key: getattr(args, key) for key in passed}
            outcome = monitor(well, args.surveys, recipe=recipe, tops=args.tops, **given)
        except WrongOption as error:
            raise options.WrongCall(str(error)) from None
    outcome.sources += (Path(args.recipe),)
    written = outcome.save(
        args.out, plot=args.plot, table_format=args.table_format, encoding=args.out_encoding
    )
    print(outcome.report())
    print(f"Wrote {', '.join(path.name for path in written)} in {args.out}")
    return 0
