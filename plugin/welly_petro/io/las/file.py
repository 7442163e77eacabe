"""One LAS file as ordered depths and repaired columns."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from numpy.typing import NDArray

from welly_petro.arrays import Array
from welly_petro.curves import mnemonics
from welly_petro.curves.nulls import drop_nulls
from welly_petro.curves.spelling import listed
from welly_petro.curves.stamps import read_stamp
from welly_petro.errors import InputError, Note
from welly_petro.io.encoding import decode
from welly_petro.io.files import MEGABYTE, naming, read_bytes
from welly_petro.io.las.data import read_data
from welly_petro.io.las.depth import depth_place, in_order, settle_unit
from welly_petro.io.las.header import Block, Header, Item, split_las
from welly_petro.io.las.titles import true_order

LARGEST_LAS = 2048 * MEGABYTE


@dataclass
class LasFile:
    """`header.items["Curves"]` describes the depth and then each of `columns`."""

    path: Path
    encoding: str
    header: Header
    depth: Array
    columns: list[NDArray[Any]]
    notes: list[Note]

    @property
    def curves(self) -> list[Item]:
        """The ~Curve items, the depth's first."""
        return self.header.items["Curves"]


def unique_names(names: list[str]) -> list[str]:
    """The names, with `:1`, `:2` after those that repeat, as lasio marks them."""
    counts, taken = Counter(names), set(names)
    last: Counter[str] = Counter()
    unique = []
    for name in names:
        marked = name
        while counts[name] > 1 and marked in taken:
            last[name] += 1
            marked = f"{name}:{last[name]}"
        taken.add(marked)
        unique.append(marked)
    return unique


def _drop_nulls(las: LasFile, aliases: mnemonics.Aliases | None) -> None:
    table, names = mnemonics.alias_table(aliases), [item.name for item in las.curves[1:]]
    found = {}
    for place, item in enumerate(las.curves[1:]):
        if las.columns[place].dtype == object or read_stamp(item.value, item.descr):
            continue
        match = mnemonics.identify(item.name, item.unit, table, names, item.descr)
        fits = match is not None and mnemonics.unit_fits(match.tool.role, item.unit)
        role = match.tool.role if match and fits else None
        las.columns[place], nulls = drop_nulls(las.columns[place], role)
        if nulls:
            found[item.name] = f"{item.name} ({nulls})"
    if found:
        las.notes.append(
            Note(
                "warning",
                f"Undeclared nulls taken as missing: {listed([*found.values()], 4)}",
                "undeclared_nulls",
                {"curves": [*found]},
            )
        )


def _columns(header: Header, block: Block, notes: list[Note]) -> list[NDArray[Any]]:
    """The data under each of the header's curves, with the depth moved to the front of both."""
    curves = header.items["Curves"]
    curves[:] = [item._replace(name=item.name or "UNKNOWN") for item in curves]
    repairs: list[Note] = []
    columns = read_data(block, header, depth_place(curves), repairs)
    if len(curves) < 2:
        raise InputError("The file holds no data but depths. Export it with its curves.")
    if (ordered := true_order(block, curves, columns, notes)) != curves:
        curves[:], repairs = ordered, []
        columns = read_data(block, header, depth_place(curves), repairs)
    notes += repairs
    names, place = [item.name for item in curves], depth_place(curves)
    if place:
        notes.append(
            Note("guessed", f"Depth is {names[place]}, not the first column", "depth_column")
        )
        curves.insert(0, curves.pop(place))
        columns.insert(0, columns.pop(place))
    return columns


def load_las(
    path: Path, encoding: str | None, aliases: mnemonics.Aliases | None, units: Mapping[str, str]
) -> LasFile:
    """Read and repair one file."""
    content = read_bytes(path, LARGEST_LAS)
    with naming(path):
        text = decode(content, encoding)
        del content
        header, block = split_las(text.content)
        notes = list(text.notes)
        depth, *columns = _columns(header, block, notes)
        return repaired(LasFile(path, text.encoding, header, depth, columns, notes), aliases, units)


def repaired(las: LasFile, aliases: mnemonics.Aliases | None, units: Mapping[str, str]) -> LasFile:
    """Settle the depth unit, put the rows in order and drop the nulls, whatever the format was."""
    settle_unit(las.header, las.depth, units, las.notes)
    las.depth, las.columns = in_order(las.header, las.depth, las.columns, las.notes)
    _drop_nulls(las, aliases)
    return las
