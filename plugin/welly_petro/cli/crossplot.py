"""`welly-petro crossplot`: the figures that parameters are picked on."""

import argparse
from functools import partial
from pathlib import Path
from typing import Any

from welly_petro.cli import options
from welly_petro.cli.each_well import add_core_options, for_each_well
from welly_petro.errors import InputError
from welly_petro.io.files import save_figure
from welly_petro.plots.crossplots import KINDS, crossplot
from welly_petro.results.result import Result
from welly_petro.results.saving import free_paths
from welly_petro.results.terminal import note_lines


def add_parser(commands: Any) -> None:
    """Add the `crossplot` command."""
    parser = commands.add_parser(
        "crossplot",
        help="draw crossplots and histograms with the parameters in use",
        description="For NAME.las, write NAME_KIND.png for each plot that its logs allow, "
        "and with --core the log plot NAME_core.png.",
    )
    parser.add_argument("files", nargs="+", metavar="FILE", help=options.FILES_HELP)
    parser.add_argument("--out", required=True, metavar="DIR", help="the folder for the figures")
    parser.add_argument("--kind", action="append", choices=KINDS, help="only this plot")
    parser.add_argument("--zone", metavar="NAME", help="only this zone of --tops")
    add_core_options(parser)
    options.add_recipe_options(parser)
    options.add_reading_options(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    """Plot each well."""
    return for_each_well(args, options.recipe_from(args), partial(_draw, args))


def _draw(args: argparse.Namespace, result: Result, stem: str, core: Any) -> list[Path]:
    figures, lacking = {}, {}
    for kind in args.kind or KINDS:
        try:
            figures[kind] = crossplot(result, kind, zone=args.zone)
        except InputError as error:
            lacking[kind] = error
    if not figures or (args.kind and lacking):
        raise next(iter(lacking.values()))
    if core is not None:
        figures["core"] = result.plot(core=core)
    endings = {kind: f"_{kind}.png" for kind in figures}
    paths = free_paths(Path(args.out), stem, endings, result.sources)
    for kind, path in paths.items():
        save_figure(figures[kind], path)
    print(stem, *note_lines(note for note in result.notes if note.kind != "skipped"), sep="\n")
    if lacking:
        print(f"The logs do not allow: {', '.join(lacking)}")
    return list(paths.values())
