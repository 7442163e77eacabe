"""`welly-petro demo`: a sample well, or a sample field, from end to end."""

import argparse
import glob
import shlex
from pathlib import Path
from typing import Any

from welly_petro.cli import interpret, options, panel
from welly_petro.cli import map as map_command
from welly_petro.samples import sample_path

_PANEL_WELLS = (60, 46, 105, 83, 51)


def add_parser(commands: Any) -> None:
    """Add the `demo` command."""
    parser = commands.add_parser(
        "demo",
        help="interpret a synthetic sample well, or a field of them",
        description="Interpret synthetic wells, modelled on the Bohorodchany gas store.",
    )
    parser.add_argument(
        "--out", default="demo", metavar="DIR", help="the folder for the results (default: demo)"
    )
    parser.add_argument(
        "--field",
        action="store_true",
        help="a whole field: its table, maps and a correlation panel",
    )
    parser.add_argument("--report", metavar="pdf,html", help="write the report too")
    options.add_language_option(parser)
    parser.set_defaults(run=run)


def _shown(command: Any, *words: str) -> argparse.Namespace:
    """Print a command line, and parse it."""
    print(f"welly-petro {shlex.join(words)}\n", flush=True)
    parser = argparse.ArgumentParser()
    command.add_parser(parser.add_subparsers())
    return parser.parse_args(words)


def run(args: argparse.Namespace) -> int:
    """Run commands on the samples, and show them."""
    common = ["--tops", str(sample_path("synthetic_tops.csv")), "--recipe", "bohorodchany"]
    common.append(f"--out={args.out}")
    common += [f"--lang={args.lang}"] * bool(args.lang)
    report = [f"--report={args.report}"] * bool(args.report)
    if args.field:
        return _field(args.out, common, report)
    print("A synthetic well. This is the same as:")
    well = str(sample_path("synthetic_46.las"))
    return interpret.run(_shown(interpret, "interpret", well, *common, *report))


def _field(out: str, common: list[str], report: list[str]) -> int:
    print("A synthetic field. Its well positions are invented: the real ones were never published.")
    positions = sample_path("synthetic_positions.csv")
    samples = Path(glob.escape(str(positions.parent)))
    given = [str(samples / "synthetic_*.las"), "--positions", str(positions)]
    given += ["--surveys", str(samples / "survey_*.las")]
    batch = interpret.run_field(_shown(interpret, "interpret", *given, *common, *report))
    print(batch.report("Store", ("mean_b", "replacement")))
    if status := interpret.conclude(batch, out):
        return status
    print()
    given = [
        str(batch.written[0].absolute()),
        "gas_column",
        "replacement",
        "tau_shift",
        "--zone",
        "Store",
    ]
    given += [word for word in common if word.startswith("--lang")]
    status = map_command.run(_shown(map_command, "map", *given, f"--out={out}"))
    print()
    given = [str(sample_path(f"synthetic_{well}.las")) for well in _PANEL_WELLS]
    given += ["--hang", "Store", "--no-progress"]
    return panel.run(_shown(panel, "panel", *given, *common)) or status
