"""`welly-petro uncertainty`: the low, middle and high cases of porosity, saturation and pay."""

import argparse
from pathlib import Path
from typing import Any

from welly_petro.cli import options
from welly_petro.cli.each_well import add_core_options, for_each_well
from welly_petro.results.result import Result
from welly_petro.uncertainty.cases import CONVENTION
from welly_petro.uncertainty.entries import check_entries
from welly_petro.uncertainty.simulation import check_options


def add_parser(commands: Any) -> None:
    """Add the `uncertainty` command."""
    parser = commands.add_parser(
        "uncertainty",
        help="P90, P50 and P10 of porosity, saturation and pay, by Monte Carlo",
        description="For NAME.las, write NAME_uncertainty.las with the curves' three cases, "
        f"their pay table, log plot and recipe, and a tornado chart and table. {CONVENTION}.",
    )
    parser.add_argument("files", nargs="+", metavar="FILE", help=options.FILES_HELP)
    group = parser.add_argument_group("draws")
    group.add_argument(
        "--vary",
        action=options.pairs(options.one_or_several),
        default={},
        metavar="KEY=SPREAD",
        help="a parameter, log or result and its error: rw=20%%, rhob=0.015, "
        "'m=uniform(1.8, 2.2)', 'dt=noise(3)'; in one zone: ZONE:n=0.2",
    )
    group.add_argument("--draws", type=int, default=1000, metavar="N", help="default: 1000")
    group.add_argument("--seed", type=int, default=0, metavar="S", help="default: 0")
    options.add_output_options(parser)
    add_core_options(parser)
    options.add_recipe_options(parser)
    options.add_reading_options(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    """Simulate each well."""
    recipe = options.recipe_from(args)
    with options.checking_the_call():
        check_options(args.draws, args.seed)
        check_entries(recipe, args.vary)

    def job(result: Result, stem: str, core: Any) -> list[Path]:
        outcome = result.uncertainty(args.vary, draws=args.draws, seed=args.seed)
        outcome.notes += [note for note in result.notes if note.kind in ("guessed", "warning")]
        written: list[Path] = outcome.save(
            args.out,
            stem,
            plot=args.plot,
            table_format=args.table_format,
            encoding=args.out_encoding,
            core=core,
        )
        print(outcome.report())
        return written

    return for_each_well(args, recipe, job)
