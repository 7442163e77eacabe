"""The loop of the commands that report on one well after another, and core on their log plots."""

import argparse
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from welly_petro.cli.options import WrongCall
from welly_petro.errors import InputError
from welly_petro.io import read_core
from welly_petro.io.batch_files import find_files
from welly_petro.plots.core import core_points, own_plugs
from welly_petro.recipes.recipe import Recipe
from welly_petro.results.from_files import interpret_files
from welly_petro.results.result import Result

# Takes a result, the stem of its files and its core, and returns the paths that it wrote.
Job = Callable[[Result, str, Any], list[Path]]


def add_core_options(parser: argparse.ArgumentParser) -> None:
    """Core to mark on the log plot."""
    group = parser.add_argument_group("core")
    group.add_argument("--core", metavar="FILE", help="core analyses to mark on the log plot")
    group.add_argument(
        "--core-shift",
        type=float,
        default=0.0,
        metavar="DZ",
        help="add this to core depth to get log depth, in the well's unit",
    )


def for_each_well(args: argparse.Namespace, recipe: Recipe, job: Job) -> int:
    """Interpret each well and do the job; one that fails does not stop the others."""
    files = find_files(args.files)
    wells = [files] if args.merge else [[path] for path in files]
    core = read_core(args.core) if args.core else None
    if core is not None and "well" not in core and wells[1:]:
        raise WrongCall(f"{args.core} does not say whose core it is. Add a column of wells.")
    protected = [Path(path) for path in (args.recipe, args.core, *files) if path]
    status = 0
    for paths in wells:
        source = paths[0]
        try:
            result = interpret_files(
                paths,
                recipe,
                tops=args.tops,
                deviation=getattr(args, "deviation", None),
                encoding=args.encoding,
            )
            result.sources += tuple(protected)
            plugs = None
            if core is not None and wells[1:]:
                plugs = own_plugs(core, result, args.core_shift)
            elif core is not None:
                plugs = core_points(core, result.logs, args.core_shift)
            written = job(result, source.stem, plugs)
        except InputError as error:
            place = "" if source.name in str(error) else f"{source.name}: "
            print(f"error: {place}{error}", file=sys.stderr)
            status = 1
        else:
            # A later file of the same name, from another folder, must not replace these.
            protected += written
            print(f"Wrote {', '.join(path.name for path in written)} in {args.out}")
    return status
