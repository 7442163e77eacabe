"""The order of a LAS file's columns, where their titles or values are at odds with ~Curve."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from welly_petro.curves import mnemonics
from welly_petro.curves.gather import DEPTH_NAMES
from welly_petro.curves.nulls import NULLS
from welly_petro.curves.spelling import fold
from welly_petro.curves.units import convert, drop_impossible
from welly_petro.errors import InputError, Note
from welly_petro.io.las.header import Block, Item


def _key(name: str) -> str:
    # The depth's title is often another word than its mnemonic.
    return "DEPT" if fold(name) in DEPTH_NAMES else fold(name)


def _named_depth(curves: list[Item]) -> int:
    return next((place for place, item in enumerate(curves) if _key(item.name) == "DEPT"), 0)


def _by_titles(block: Block, curves: list[Item]) -> list[Item] | None:
    """Return the curves in the order of the titles on the ~A line or beside it, if that differs."""
    nearby = block.text[max(block.start - 20_000, 0) : block.start].split("\n")[-3:]
    nearby += block.text[block.start : block.start + 20_000].split("\n")[:1]
    named = {_key(item.name): item for item in curves}
    for line in nearby if len(named) == len(curves) else ():
        titles = [_key(word) for word in line.replace("#", " ").split()]
        for skipped in (0, 1):
            wanted, own = list(named)[skipped:], titles[skipped - len(curves) :]
            if own != wanted and sorted(own) == sorted(wanted):
                return [*curves[:skipped], *(named[title] for title in own)]
    return None


def _runs_one_way(column: NDArray[Any]) -> bool:
    steps = np.diff(column[:5000]) if column.dtype == float else np.zeros(1)
    return bool(steps.size) and max((steps > 0).mean(), (steps < 0).mean()) > 0.95


def _misfit(curves: list[Item], columns: list[NDArray[Any]]) -> float:
    """Return how many of the columns, in effect, cannot be the curves that they are said to be."""
    total = 10.0 * (not _runs_one_way(columns[_named_depth(curves)]))
    for item, column in zip(curves, columns, strict=True):
        role = mnemonics.role_of(item.name, item.unit)
        if role is None or column.dtype != float:
            continue
        values = column[np.isfinite(column) & ~np.isin(column, NULLS)]
        try:
            converted = convert(values, item.unit, role, item.name)
        except InputError:
            total += 1
            continue
        impossible = drop_impossible(converted.values, role)[1]
        total += bool(converted.warning) + impossible.sum() / max(values.size, 1)
    return total


def true_order(
    block: Block, curves: list[Item], columns: list[NDArray[Any]], notes: list[Note]
) -> list[Item]:
    """Return the curves in the order of the data: ~Curve's, unless the values deny it."""
    other = _by_titles(block, curves)
    place = _named_depth(curves)
    cause = "The column titles list the curves in another order"
    if other is None and place and not _runs_one_way(columns[place]) and _runs_one_way(columns[0]):
        other = [curves[place], *curves[:place], *curves[place + 1 :]]
        cause = "The depth is the first column, though ~Curve lists it later"
    if other is None:
        return curves
    is_better = _misfit(other, columns) < _misfit(curves, columns) - 0.1
    followed = "the values bear that out, so ~Curve was not followed"
    text = f"{cause}: {followed if is_better else '~Curve was followed'}"
    notes.append(Note("warning", text, "column_order"))
    return other if is_better else curves
