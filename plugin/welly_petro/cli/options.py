"""Options that several commands share."""

import argparse
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from welly_petro.errors import InputError
from welly_petro.io.wells import on_sheet
from welly_petro.language import LANGUAGES
from welly_petro.recipes.recipe import Recipe
from welly_petro.results.interpretation import prepare
from welly_petro.results.saving import TABLE_FORMATS

FILES_HELP = "logs (LAS, DLIS, LIS or a table), a table of beds, a folder, or a pattern: 'w*.las'"
_TABLES = ("tops", "core", "positions", "deviation", "by_well")


class WrongCall(InputError):
    """The command line is at fault, not a file: exit status 2."""


@contextmanager
def checking_the_call() -> Iterator[None]:
    """Any input error in this block is the command line's fault."""
    try:
        yield
    except InputError as error:
        raise WrongCall(str(error)) from None


def pairs(merge: Callable[[Any, str], Any] = lambda _, new: new) -> type[argparse.Action]:
    """An action that gathers repeated `KEY=VALUE` options into a dict."""

    class Gather(argparse.Action):
        def __call__(self, parser: Any, namespace: Any, text: Any, option: Any = None) -> None:
            key, equals, value = (part.strip() for part in text.partition("="))
            if not (key and equals and value):
                parser.error(f"{option} takes {self.metavar}, but {text!r} was given")
            gathered = dict(getattr(namespace, self.dest))
            setattr(namespace, self.dest, gathered | {key: merge(gathered.get(key), value)})

    return Gather


def _appended(old: list[str] | None, new: str) -> list[str]:
    return [*(old or []), new]


def one_or_several(old: str | list[str] | None, new: str) -> str | list[str]:
    """For `pairs`: a key's value, or the list of them once it is repeated."""
    return new if old is None else _appended([old] if isinstance(old, str) else old, new)


def setting_value(text: str) -> Any:
    """A number (with a decimal point or comma), true or false, or else the text itself."""
    if text.lower() in ("true", "false"):
        return text.lower() == "true"
    try:
        return float(text.replace(",", "."))
    except ValueError:
        return text


def add_reading_options(parser: argparse.ArgumentParser, *, merge: bool = True) -> None:
    """How to read the input files."""
    group = parser.add_argument_group("reading")
    for flag, dest, action, metavar, text in (
        ("--curve", "curves", pairs(one_or_several), "ROLE=NAME", "the curve for a role: rt=ILD"),
        ("--unit", "units", pairs(), "NAME=UNIT", "a curve's true unit: DT=us/ft"),
        ("--alias", "aliases", pairs(_appended), "ROLE=MNEMONIC", "one more mnemonic for a role"),
    ):
        group.add_argument(flag, dest=dest, action=action, default={}, metavar=metavar, help=text)
    group.add_argument("--encoding", help="the input's text encoding (default: detected)")
    for flag, metavar, text in (
        ("--frame", "NAME|N", "the frame of a DLIS or LIS file; `inspect` lists them"),
        ("--sheet", "NAME|N", "the sheet of a workbook of logs or beds"),
        ("--depth-column", "HEADER", "the depths, in a table of logs"),
        ("--well", "NAME", "the well to take from a table of logs"),
    ):
        group.add_argument(flag, metavar=metavar, help=text)
    add_table_option(group)
    if merge:
        group.add_argument("--merge", action="store_true", help="the files are parts of one well")


def add_table_option(parser: Any) -> None:
    """Add `--table`, which names the columns and the sheet of the tops, the core and the rest."""
    parser.add_argument(
        "--table",
        dest="table_options",
        action=pairs(),
        default={},
        metavar="TABLE:COLUMN=HEADER",
        help="a column or the sheet of the tops, core, positions, deviation or by-well table: "
        "tops:zone=Form, core:sheet=Plugs",
    )


def name_tables(args: argparse.Namespace) -> None:
    """Put what `--table` says of each table together with its path."""
    for key, value in getattr(args, "table_options", {}).items():
        kind, _, column = key.replace("by-well", "by_well").partition(":")
        if kind not in _TABLES or not column or not getattr(args, kind, None):
            raise WrongCall(
                f"--table {key}={value} names no table that is given. Begin it with one of "
                f"{', '.join(_TABLES)} and a colon, and give that table's file too."
            )
        table = on_sheet(getattr(args, kind), value if column == "sheet" else None)
        columns = {} if column == "sheet" else {column: value}
        setattr(args, kind, replace(table, columns={**table.columns, **columns}))


def reading_from(args: argparse.Namespace) -> dict[str, str]:
    """Return the options of `read_well` that were given."""
    keys = {"frame": "frame", "sheet": "sheet", "depth": "depth_column", "well": "well"}
    return {key: value for key, name in keys.items() if (value := getattr(args, name, None))}


def add_recipe_options(parser: argparse.ArgumentParser) -> None:
    """What to compute, and over which depths."""
    group = parser.add_argument_group("interpretation")
    group.add_argument(
        "--recipe",
        default="standard",
        metavar="NAME|FILE",
        help="a built-in recipe or a TOML file (default: standard)",
    )
    group.add_argument(
        "--set",
        dest="settings",
        action=pairs(lambda _, text: setting_value(text)),
        default={},
        metavar="KEY=VALUE",
        help="a parameter, as a number or a curve's name: rw=0.02; in one zone: ZONE:rw=0.05; "
        "another model: saturation=ellansky",
    )
    group.add_argument(
        "--add",
        action="append",
        default=[],
        metavar="NAME",
        help="one more model or classifier; `welly-petro models` lists them",
    )
    group.add_argument("--tops", metavar="FILE", help="a table of zone names and their tops")
    group.add_argument(
        "--top", type=float, metavar="Z", help="start here, in the file's depth unit"
    )
    group.add_argument("--base", type=float, metavar="Z", help="stop here")
    group.add_argument(
        "--datum", type=float, metavar="Z", help="the height of depth zero above sea level"
    )
    group.add_argument(
        "--names", choices=("native", "western"), help="western gives PHI, VCL, SW for KP, KCL, KW"
    )
    add_language_option(group)


def add_language_option(parser: Any) -> None:
    """Add `--lang`."""
    parser.add_argument(
        "--lang", choices=LANGUAGES, help="the language of figures, the conclusion and the report"
    )


def add_output_options(parser: argparse.ArgumentParser) -> None:
    """Where the results go, and in what form."""
    group = parser.add_argument_group("output")
    group.add_argument("--out", required=True, metavar="DIR", help="the folder for the results")
    group.add_argument("--no-plot", dest="plot", action="store_false", help="draw no figure")
    group.add_argument(
        "--format",
        dest="table_format",
        choices=TABLE_FORMATS,
        default="csv",
        help="the format of the tables (default: csv)",
    )
    group.add_argument(
        "--out-encoding",
        default="utf-8",
        metavar="ENCODING",
        help="cp1251 suits older programs (default: utf-8)",
    )


def recipe_from(args: argparse.Namespace) -> Recipe:
    """The recipe that the options ask for, checked before any well is read."""
    common: dict[str, Any] = {}
    zones: dict[str, dict[str, Any]] = {}
    for key, value in args.settings.items():
        zone, _, name = key.rpartition(":")
        (zones.setdefault(zone, {}) if zone else common)[name] = value
    options = {
        key: getattr(args, key, None) for key in ("top", "base", "names", "add", "datum", "lang")
    }
    options["read_options"] = reading_from(args)
    options |= {key: getattr(args, key, None) for key in ("curves", "units", "aliases")}
    with checking_the_call():
        return prepare(args.recipe, **{**options, "zones": zones, **common})
