"""`welly-petro view`: change the parameters in a browser, and see the result follow."""

import argparse
import time
import webbrowser
from pathlib import Path
from typing import Any

from welly_petro.cli import options
from welly_petro.cli.each_well import add_core_options
from welly_petro.errors import InputError
from welly_petro.io import read_core
from welly_petro.plots.core import core_points
from welly_petro.report import Viewer
from welly_petro.results.from_files import interpret_files
from welly_petro.results.saving import need_bokeh


def add_parser(commands: Any) -> None:
    """Add the `view` command."""
    parser = commands.add_parser(
        "view",
        help="change parameters in a browser, and see the tracks and the pay follow",
        description="Serve a viewer on this computer alone, until Ctrl-C. Its button writes "
        "NAME_view_recipe.toml.",
    )
    add = parser.add_argument
    add("files", nargs="+", metavar="FILE", help="the file of one well, or its parts")
    add("--out", default=".", metavar="DIR", help="the folder for the recipe (default: this one)")
    add("--port", type=int, default=0, metavar="N", help="the port (default: any free one)")
    add("--no-browser", dest="browser", action="store_false", help="only print the address")
    options.add_recipe_options(parser)
    options.add_reading_options(parser, merge=False)
    add_core_options(parser)
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    """Serve one well until Ctrl-C."""
    need_bokeh()
    paths, recipe = [Path(name) for name in args.files], options.recipe_from(args)
    result = interpret_files(paths, recipe, tops=args.tops, encoding=args.encoding)
    if result.well is None:
        raise InputError("A table of bed readings has no logs to view. Give a file of logs.")
    result.sources += (Path(args.recipe),)
    core = core_points(read_core(args.core), result.logs, args.core_shift) if args.core else None
    viewer = Viewer(result.well, result, args.out, core).start(args.port)
    try:
        print(f"The viewer is at {viewer.url}\nPress Ctrl-C to stop.", flush=True)
        if args.browser:
            webbrowser.open(viewer.url)
        while True:
            time.sleep(1)
    except KeyboardInterrupt:
        return 0
    finally:
        viewer.stop()
