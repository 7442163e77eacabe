"""`welly-petro interpret`: logs in; curves, beds, pay and a plot out, for a well or a field."""

import argparse
import sys
from contextlib import nullcontext
from functools import partial
from pathlib import Path
from typing import Any

from welly_petro.cli import field_options, options
from welly_petro.cli.each_well import add_core_options, for_each_well
from welly_petro.field import Batch, interpret_field
from welly_petro.field.naming import REPORT
from welly_petro.field.workers import dask_executor
from welly_petro.io.batch_files import is_many
from welly_petro.results.result import Result
from welly_petro.results.saving import extras

_PASSED_ON = (
    *("tops", "positions", "deviation", "surveys", "standardize", "reference", "jobs", "progress"),
    *("force", "merge", "plot", "core", "table_format", "encoding", "out_encoding"),
    *("conclusion", "report"),
)
_FOR_A_FIELD = (
    "summary",
    "by_well",
    "standardize",
    "positions",
    "surveys",
    "scheduler",
)


def add_parser(commands: Any) -> None:
    """Add the `interpret` command."""
    parser = commands.add_parser(
        "interpret",
        help="compute porosity, clay, saturation, beds and pay, for a well or a field",
        description="For NAME.las, write NAME.las with the results added, NAME_beds.csv, "
        "NAME_pay.csv, NAME.png, and NAME_recipe.toml, which repeats the run. For many wells, "
        f"also write NAME{REPORT} and the field table, summary.csv.",
    )
    parser.add_argument("files", nargs="+", metavar="FILE", help=options.FILES_HELP)
    options.add_output_options(parser)
    group = parser.add_argument_group("to hand over")
    group.add_argument(
        "--report",
        default="",
        metavar="pdf,html",
        help="write NAME.pdf, NAME.html or both, and the conclusion",
    )
    group.add_argument(
        "--conclusion", action="store_true", help="write NAME_conclusion.xlsx: a row per reservoir"
    )
    group.add_argument(
        "--verbose", action="store_true", help="print every guess, and what was skipped"
    )
    options.add_recipe_options(parser)
    options.add_reading_options(parser)
    add_core_options(parser)
    group = field_options.add_field_options(parser)
    for flag, metavar, text in (
        ("--positions", "FILE", field_options.POSITIONS_HELP),
        ("--deviation", "FILE", "a survey (md, inc, azi, and well if there are many), for TVD"),
        ("--scheduler", "ADDRESS", "work on this Dask cluster, which must see the same files"),
    ):
        group.add_argument(flag, metavar=metavar, help=text)
    group.add_argument(
        "--surveys",
        nargs="+",
        action="extend",
        metavar="FILE",
        help="pulsed-neutron surveys, for the lifetimes; each goes to the well in its header",
    )
    group.add_argument("--jobs", type=int, metavar="N", help="work in N processes (default: 1)")
    group.add_argument("--force", action="store_true", help="do the unchanged wells again too")
    group.add_argument("--summary", action="store_true", help="write the field table for one file")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    """Interpret one well and report on it, or many, of which one that fails stops no other."""
    if args.jobs is not None and args.jobs < 1:
        raise options.WrongCall(f"--jobs must be at least 1, but it is {args.jobs}.")
    with options.checking_the_call():
        extras(args.conclusion, args.report)
    is_one_well = args.merge or not (args.files[1:] or is_many(args.files[0]))
    if is_one_well and not any(getattr(args, name) for name in _FOR_A_FIELD):
        return for_each_well(args, field_options.recipe_from(args), partial(_save_and_report, args))
    if args.core_shift:
        raise options.WrongCall("--core-shift is for one well. Correct the core table's depths.")
    batch = run_field(args)
    print(batch.report())
    return conclude(batch, args.out)


def _save_and_report(args: argparse.Namespace, result: Result, stem: str, core: Any) -> list[Path]:
    form = {"table_format": args.table_format, "encoding": args.out_encoding}
    form |= {"conclusion": args.conclusion, "report": args.report}
    written = result.save(args.out, stem, plot=args.plot, core=core, **form)
    print(result.report(full=args.verbose))
    return written


def run_field(args: argparse.Namespace) -> Batch:
    """Run the batch that the options describe."""
    recipe = field_options.recipe_from(args)
    passed = {name: getattr(args, name) for name in _PASSED_ON}
    protect = [each for each in (args.recipe, args.by_well) if each]
    with dask_executor(args.scheduler) if args.scheduler else nullcontext() as executor:
        return interpret_field(
            args.files, args.out, recipe, executor=executor, protect=protect, **passed
        )


def conclude(batch: Batch, out: str) -> int:
    """Say what was written and, last, what failed. Returns the exit status."""
    stems = batch.done | batch.unchanged
    for path, stem in sorted(stems.items()):
        if stem != path.stem:
            print(f"The results of {path} are named {stem}")
    counts = f"{len(batch.done)} interpreted, {len(batch.unchanged)} unchanged and skipped"
    print(f"{counts}, {len(batch.failures)} failed.")
    if stems:
        print(
            f"Wrote {', '.join(path.name for path in batch.written)} and each well's files in {out}"
        )
        print(f"Check what was guessed for each well: it is in NAME{REPORT}.")
    sys.stdout.flush()
    for failure in batch.failures:
        print(f"error: {failure}", file=sys.stderr)
    return 1 if batch.failures else 0
