"""One well from several LAS files."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from welly_petro.arrays import Array
from welly_petro.curves import grid
from welly_petro.curves.labels import metres_per_unit
from welly_petro.curves.spelling import fold, listed
from welly_petro.errors import InputError, Note
from welly_petro.io.las.file import LasFile
from welly_petro.io.las.header import RANGE_ITEMS, Header


def _depths_in_one_unit(files: list[LasFile]) -> list[Array]:
    lengths = []
    for las in files:
        length = metres_per_unit(las.curves[0].unit or "m")
        if length is None:
            raise InputError(f"{las.path.name} is not indexed by depth. Leave it out of the merge.")
        lengths.append(length)
    return [
        las.depth if length == lengths[0] else np.round(las.depth * length / lengths[0], 6)
        for las, length in zip(files, lengths, strict=True)
    ]


def _moved(name: str, column: NDArray[Any], depth: Array, onto: Array) -> NDArray[Any]:
    if grid.same_grid(depth, onto):
        return column
    if column.dtype != object:
        return grid.resample(depth, column, onto, nearest=grid.is_coded(name, column))
    rows = grid.resample(depth, np.arange(depth.size), onto, nearest=True)
    return np.where(np.isnan(rows), np.nan, column[np.nan_to_num(rows).astype(int)])


def _same(first: NDArray[Any], second: NDArray[Any]) -> bool:
    return bool(((first == second) | ((first != first) & (second != second))).all())


def _merge_header(header: Header, other: Header) -> None:
    for section in ("Well", "Parameter"):
        items = header.items[section]
        for item in other.items[section]:
            held = [own for own in items if own.name.upper() == item.name.upper()]
            if section == "Well" and held and item.name.upper() in RANGE_ITEMS:
                continue
            if held and item.value and not held[0].value:
                items[items.index(held[0])] = item
            elif not held or (item.value and all(own[1:3] != item[1:3] for own in held)):
                items.append(item)
    if other.other != header.other:
        header.other += other.other
    header.comments += [line for line in other.comments if line not in header.comments]


def merge(files: list[LasFile]) -> LasFile:
    """The first file, with the curves and header items of the others, on the finest grid."""
    first = files[0]
    notes = [n.about(las.path.name) for las in files for n in las.notes]
    names = {fold(name): name for las in files if (name := las.header.get("Well", "WELL").value)}
    if len(names) > 1:
        text = f"The merged files name different wells: {listed(list(names.values()))}"
        notes.append(Note("warning", text, "different_wells"))
    depths = _depths_in_one_unit(files)
    onto = grid.joined_grid(depths)
    curves, columns = first.curves[:1], list[NDArray[Any]]()
    for las, depth in zip(files, depths, strict=True):
        within = onto[(onto > depth[0] - grid.SAME_DEPTH) & (onto < depth[-1] + grid.SAME_DEPTH)]
        if not grid.same_grid(depth, within):
            notes.append(
                Note("warning", f"{las.path.name}: resampled to the finest depth grid", "resampled")
            )
        earlier = list(zip(curves[1:], columns, strict=True))
        for item, column in zip(las.curves[1:], las.columns, strict=True):
            values = _moved(item.name, column, depth, onto)
            if not any(own[:2] == item[:2] and _same(held, values) for own, held in earlier):
                curves.append(item)
                columns.append(values)
        if las is not first:
            _merge_header(first.header, las.header)
    first.header.items["Curves"] = curves
    return LasFile(first.path, first.encoding, first.header, onto, columns, notes)
