"""`welly-petro inspect`: what a file holds, and what would be made of it."""

import argparse
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from welly_petro.arrays import Array, runs
from welly_petro.cli.options import add_reading_options, reading_from
from welly_petro.curves import Logs, role_of
from welly_petro.curves.find import search
from welly_petro.curves.labels import unit_of
from welly_petro.curves.reading import reading_of, text_of
from welly_petro.curves.stamps import is_own
from welly_petro.errors import InputError, Note, PetroWarning
from welly_petro.io import read_beds, read_table, read_well
from welly_petro.io.dlis import binary_format, read_frames
from welly_petro.io.files import PathLike
from welly_petro.io.tables.columns import MissingColumn
from welly_petro.io.wells import holds_beds, on_sheet

_TITLES = ("curve", "role", "unit", "from", "to", "filled", "min", "median", "max", "oddities")
# A reading that stays the same this many samples in a row is a stuck or parked tool.
_STUCK = 50


def add_parser(commands: Any) -> None:
    """Add the `inspect` command."""
    parser = commands.add_parser(
        "inspect",
        help="show a file's encoding, depths and curves",
        description="Show the encoding, the depth range, and each curve's role, unit, coverage "
        "and oddities. Nothing is written.",
    )
    parser.add_argument(
        "files", nargs="+", metavar="FILE", help="a LAS, DLIS or LIS file, or a table"
    )
    add_reading_options(parser)
    parser.set_defaults(run=run)


def _short(value: float) -> str:
    return f"{value:.0f}" if 1e5 <= abs(value) < 1e9 else f"{value:.5g}"


def _oddities(values: Array, used: bool) -> list[str]:
    present = ~np.isnan(values)
    if present.sum() > 1 and np.nanmin(values) == np.nanmax(values):
        return ["constant"]
    found = []
    if gaps := runs(present)[0].size - 1:
        found.append(f"{gaps} gap{'s' * (gaps > 1)}")
    starts, stops = runs(values[1:] == values[:-1])
    if used and (longest := int((stops - starts).max(initial=0)) + 1) >= _STUCK:
        found.append(f"flat for {longest} samples")
    return found


def _curve_row(
    logs: Logs, name: str, is_result: bool = False, taken: str = "", impossible: int = 0
) -> list[str]:
    values, unit = logs.curves[name], logs.units[name]
    roles = [role for role, names in logs.sources.items() if name in names]
    spare = "result" if is_result else role_of(name, unit)
    differs = taken and taken not in (unit, unit_of(unit), unit_of(unit, taken))
    unit = f"{unit} -> {taken}".strip() if differs else unit
    row = [name, ", ".join(roles) or (f"({spare})" if spare else "-"), unit or "-"]
    present = np.isfinite(values)
    if not present.any():
        return [*row, "-", "-", "0%", "-", "-", "-", "empty"]
    depth = logs.depth[present]
    oddities = [] if logs.bounds else _oddities(values, bool(roles) and roles != ["bit_size"])
    return [
        *row,
        *(f"{end:.7g}" for end in (depth.min(), depth.max())),
        f"{present.mean():.0%}",
        *(_short(mark) for mark in np.percentile(values[present], [0, 50, 100], method="nearest")),
        ", ".join([*oddities, *[f"{impossible} impossible"] * bool(impossible)]),
    ]


def _print_columns(rows: list[list[str]]) -> None:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = [
            cell.rjust(width) if 3 <= place <= 8 else cell.ljust(width)
            for place, (cell, width) in enumerate(zip(row, widths, strict=True))
        ]
        print(f"  {'  '.join(cells)}".rstrip())


def _print_notes(notes: Sequence[Note]) -> None:
    if notes:
        print()
    for note in notes:
        print(f"  {note.kind}: {note.text}")


def _print_logs(logs: Logs, rows: list[list[str]]) -> None:
    print()
    _print_columns([list(_TITLES), *rows])
    if any(row[1].startswith("(") for row in rows):
        print("  A role in brackets is recognised but not used.")
    if any("->" in row[2] for row in rows):
        print("  An arrow shows the unit that the values are taken to be in.")
    if logs.header:
        numbers = ", ".join(f"{name} {value:.4g}" for name, value in logs.header.items())
        print(f"\n  From the header, in m and ohm.m: {numbers}")
    _print_notes(logs.notes)


def _show_well(paths: list[str], args: argparse.Namespace) -> None:
    well = read_well(
        paths, encoding=args.encoding, aliases=args.aliases, units=args.units, **reading_from(args)
    )
    found = search(well, args.curves, {}, None)
    logs = found.logs
    steps = np.diff(logs.depth)
    step = f", step {np.median(steps):.4g}" if steps.size else ""
    if steps.size and np.ptp(steps) > 0.02 * np.median(steps):
        step = f", irregular step {steps.min():.4g} to {steps.max():.4g}"
    print(", ".join(paths))
    print(f"  Well      {logs.name or '(no name)'}")
    print(f"  Encoding  {', '.join(dict.fromkeys(reading_of(well).encodings))}")
    for path in filter(binary_format, map(Path, paths)):
        for number, frame in enumerate(read_frames(path), 1):
            print(f"  Frame {number:<3} {frame.describe()}")
    span = f"{logs.depth[0]:.7g} to {logs.depth[-1]:.7g} {logs.depth_unit}"
    print(f"  Depth     {span}{step}, {logs.depth.size:,} rows")
    rows = [
        _curve_row(
            logs,
            name,
            is_own(curve),
            found.units_taken.get(name, ""),
            found.impossible.get(name, 0),
        )
        if name in logs.curves
        else [name, "-", text_of(curve.units) or "-", *["-"] * 6, "text"]
        for name, curve in well.data.items()
    ]
    _print_logs(logs, rows)


def _show_other_table(path: PathLike, encoding: str | None) -> None:
    frame = read_table(path, encoding=encoding)
    print(f"{path}\n  Rows      {len(frame):,}, with no top and base of beds")
    print(f"  Encoding  {frame.attrs['encoding']}\n")
    rows = [["column", "unit", "holds", "filled", "min", "max"]]
    for name, column in frame.items():
        numeric = column.dtype == float and column.notna().any()
        ends = [f"{end:.7g}" for end in (column.min(), column.max())] if numeric else ["-", "-"]
        unit, filled = frame.attrs["units"].get(name, "-"), f"{column.notna().mean():.0%}"
        rows.append([name, unit, "numbers" if numeric else "text", filled, *ends])
    _print_columns(rows)
    _print_notes(frame.attrs["notes"])


def _show_table(path: PathLike, args: argparse.Namespace) -> None:
    try:
        frame, logs = read_beds(path, encoding=args.encoding, curves=args.curves, units=args.units)
    except MissingColumn:
        _show_other_table(path, args.encoding)
        return
    print(f"{path}\n  Beds      {len(frame):,} in {frame['well'].nunique():,} well(s)")
    print(f"  Encoding  {frame.attrs['encoding']}")
    print(f"  Depth     {frame['top'].min():.7g} to {frame['base'].max():.7g} {logs.depth_unit}")
    _print_logs(logs, [_curve_row(logs, name) for name in logs.curves])


def run(args: argparse.Namespace) -> int:
    """Describe each file, or all as one well with `--merge`. Returns the exit status."""
    paths = [str(path) for path in args.files]
    failures = []
    with warnings.catch_warnings():
        # The same remarks are printed from the notes.
        warnings.simplefilter("ignore", PetroWarning)
        for group in [paths] if args.merge else [[path] for path in paths]:
            try:
                if len(group) == 1 and holds_beds(group[0], args.encoding, reading_from(args)):
                    _show_table(on_sheet(group[0], args.sheet), args)
                else:
                    _show_well(group, args)
                print()
            except InputError as error:
                failures.append(str(error))
    if failures:
        raise InputError("\n".join(failures))
    return 0
