"""The `welly-petro` command."""

import argparse
import io
import os
import sys
import warnings
from collections.abc import Sequence
from typing import Any

from welly_petro.cli import (
    calibrate,
    compare,
    crossplot,
    demo,
    inspect,
    interpret,
    models,
    monitor,
    panel,
    uncertainty,
    view,
)
from welly_petro.cli import map as map_command
from welly_petro.cli.options import WrongCall, name_tables
from welly_petro.errors import OUT_OF_MEMORY, InputError, PetroWarning
from welly_petro.version import __version__

COMMANDS = (
    *(demo, inspect, interpret, view, compare, crossplot, calibrate, uncertainty, monitor),
    *(map_command, panel, models),
)


def build_parser() -> argparse.ArgumentParser:
    """The parser of every command."""
    parser = argparse.ArgumentParser(
        prog="welly-petro",
        description="Porosity, cement type, gas saturation and beds from well logs.",
        epilog="Exit status: 0 done, 1 a file failed, 2 a wrong call.",
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for command in COMMANDS:
        command.add_parser(commands)
    return parser


def _show_warning(message: Warning | str, *_: Any, **__: Any) -> None:
    print(f"warning: {message}", file=sys.stderr)


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command and return its exit status."""
    for stream in (sys.stdout, sys.stderr):
        # A console that cannot show a Cyrillic name must not stop the run.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    args = build_parser().parse_args(argv)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("default", PetroWarning)
            warnings.showwarning = _show_warning
            name_tables(args)
            return int(args.run(args))
    except InputError as error:
        print(f"error: {error}", file=sys.stderr)
        return 2 if isinstance(error, WrongCall) else 1
    except MemoryError:
        print(f"error: {OUT_OF_MEMORY}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("Interrupted. Files that were finished are whole.", file=sys.stderr)
        return 130
    except BrokenPipeError:
        # The reader, such as `head`, has all it wants; this keeps Python quiet at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
