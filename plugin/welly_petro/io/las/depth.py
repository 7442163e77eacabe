"""The depth column of a LAS file: which it is, its unit, and its rows in order."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from welly_petro.arrays import Array, Mask
from welly_petro.curves import grid
from welly_petro.curves.gather import DEPTH_NAMES, NO_DEPTH_UNIT, given_depth_unit
from welly_petro.curves.labels import is_blank, metres_per_unit, unit_in_text
from welly_petro.curves.nulls import NULLS
from welly_petro.curves.spelling import fold, listed
from welly_petro.errors import InputError, Note
from welly_petro.io.las.header import Header, Item

Columns: TypeAlias = list[NDArray[Any]]

_VERTICAL = ("TVD", "TVDSS", "SSTVD", "TVDKB", "TVDRKB")
_CLOCKS = ("TIME", "ETIM", "TWT", "OWT")
# The ratios between the usual depth units.
_OTHER_UNITS = (100.0, 1000.0, 10.0, 1 / 0.3048, 0.3048)
_SHORTEST_PASS = 5
_MOST_PASSES = 50
# A lone row this many steps from both its neighbours has a mistyped depth.
_STRAY = 20


def depth_place(curves: list[Item]) -> int:
    """The depth's column: the first, unless that is plainly something else."""
    name = fold(curves[0].name)
    if name in DEPTH_NAMES or (metres_per_unit(curves[0].unit) and name not in _VERTICAL):
        return 0
    return next((n for n, item in enumerate(curves) if fold(item.name) in DEPTH_NAMES), 0)


def _label(header: Header, notes: list[Note]) -> str:
    index = header.items["Curves"][0]
    labels = (header.get("Well", name).unit for name in ("STRT", "STOP", "STEP"))
    start = next(filter(metres_per_unit, labels), "")
    own = metres_per_unit(index.unit)
    if own and start and own != metres_per_unit(start):
        fix = f"--unit {index.name}={start} to change"
        text = f"Depth is in {index.unit} by ~Curve but {start} by STRT: took {index.unit} ({fix})"
        notes.append(Note("warning", text, "depth_units_differ"))
    if not is_blank(index.unit):
        if own is None:
            notes.append(
                Note(
                    "warning",
                    f"{index.name} is in {index.unit}, no unit of depth",
                    "index_not_depth",
                )
            )
        return index.unit
    if start:
        return start
    if fold(index.name) in _CLOCKS:
        raise InputError(
            f"The file is indexed by {index.name}, not by depth. If that is a depth, give its "
            f'unit: units={{"{index.name}": "m"}} or --unit {index.name}=m.'
        )
    described = unit_in_text((index.name, index.descr), "m")
    guess = Note("guessed", f"Depth is in {described}, by its description", "depth_unit_described")
    notes.append(guess if described else NO_DEPTH_UNIT)
    return described or index.unit


def _check_scale(header: Header, depth: Array) -> None:
    """Refuse depths that are the header's in another unit, though both have one label."""
    index = header.items["Curves"][0]
    if metres_per_unit(header.get("Well", "STRT").unit) not in (None, metres_per_unit(index.unit)):
        return
    stated = np.array([header.number("STRT"), header.number("STOP")], dtype=float)
    ends = depth[[0, -1]]
    for ratio in _OTHER_UNITS if stated[0] != stated[1] and np.abs(stated).max() < 1e15 else ():
        if (np.abs(ends - stated * ratio) <= 1e-4 * ratio * np.abs(stated)).all():
            raise InputError(
                f"The depths, {ends[0]:.10g} to {ends[1]:.10g}, are {ratio:.4g} times STRT and "
                f'STOP, so their unit is in doubt. Give it: units={{"{index.name}": "UNIT"}} or '
                f"--unit {index.name}=UNIT, with m, ft, dm, cm or mm."
            )


def settle_unit(header: Header, depth: Array, units: Mapping[str, str], notes: list[Note]) -> None:
    """Give the header's depth curve its unit: the user's, or else the file's."""
    curves = header.items["Curves"]
    given = given_depth_unit(units, curves[0].name, [item.name for item in curves[1:]])
    curves[0] = curves[0]._replace(unit=given or _label(header, notes))
    if not given:
        _check_scale(header, depth)
    if fold(curves[0].name) in _VERTICAL:
        text = f"Depth is {curves[0].name}, not measured depth: give tops and core on that scale"
        notes.append(Note("warning", text, "not_measured_depth"))


def _stray(depth: Array) -> Mask:
    """Lone rows far from neighbours that themselves follow on."""
    stray = np.zeros(depth.size, dtype=bool)
    steps = np.abs(np.diff(depth))
    if depth.size > _SHORTEST_PASS and (usual := float(np.median(steps))) > 0:
        far = steps > _STRAY * usual
        stray[1:-1] = far[:-1] & far[1:] & (np.abs(depth[2:] - depth[:-2]) < 2.5 * usual)
    return stray


def _possible(header: Header, depth: Array, notes: list[Note]) -> Mask:
    index = header.items["Curves"][0]
    metres = metres_per_unit(index.unit or "m")
    good: Mask = np.abs(depth) < (grid.DEEPEST / metres if metres else 1e15)
    if good.any() and (depth[good] < 0).mean() > 0.5:
        text = "Depths are negative, as elevations are: the smallest is taken as the top"
        notes.append(Note("warning", text, "negative_depths"))
    else:
        good &= ~np.isin(depth, [null for null in NULLS if null < 0])
    # A null of 0 or 999.25 is also a depth that a well passes through.
    if (null := good & (depth == header.number("NULL"))).any():
        others = depth[good & ~null]
        step = np.median(np.abs(np.diff(others))) if others.size > 1 else np.inf
        if null.sum() > 1 or np.abs(others - depth[null][0]).min(initial=np.inf) > 1.5 * step:
            good &= ~null
    if good.sum() < good.size / 2:
        raise InputError(
            f"The first column, {index.name}, is no depth: most of it is missing or "
            f"beyond {grid.DEEPEST / 1000:g} km. Put the depth first, and check its unit."
        )
    if not good.all():
        notes.append(
            Note(
                "warning",
                f"Rows with no possible depth left out: {(~good).sum()}",
                "impossible_depths",
            )
        )
    if (stray := np.flatnonzero(good)[_stray(depth[good])]).size:
        where = listed([f"{value:.10g}" for value in depth[stray]])
        notes.append(Note("warning", f"Rows with a stray depth left out: {where}", "stray_depths"))
        good[stray] = False
    return good


def _unrounded(header: Header, depth: Array, notes: list[Note]) -> Array:
    """The depths by STEP, if they repeat only because they were printed with too few decimals."""
    step, steps = abs(header.number("STEP") or 0.0), np.abs(np.diff(depth))
    if not 0 < step < grid.DEEPEST or steps.all() or not steps.any():
        return depth
    last_digit = steps[steps > 0].min()
    start = header.number("STRT")
    start = depth[0] if start is None or abs(start - depth[0]) > last_digit else start
    regular: Array = np.round(
        start + np.sign(depth[-1] - depth[0]) * step * np.arange(depth.size), 6
    )
    if step > 0.9 * last_digit or np.abs(regular - depth).max() > 0.501 * last_digit:
        return depth
    notes.append(
        Note(
            "warning",
            f"Depths repeat through rounding: restored by STEP {step:g}",
            "rounded_depths",
        )
    )
    return regular


def _check_range(header: Header, depth: Array, notes: list[Note]) -> None:
    """Compare STRT, STOP and STEP with the data, which always win."""
    spacing = abs(grid.usual_step(depth)) if depth.size > 1 else 0.0
    wrong = []
    for name, actual in {"STRT": depth[0], "STOP": depth[-1], "STEP": spacing}.items():
        stated = header.number(name)
        if stated is None or (name == "STEP" and 0 in (stated, spacing)):
            continue
        if name == "STEP":
            off = abs(abs(stated) - spacing) > 0.02 * spacing
        else:
            off = abs(stated - actual) > max(spacing / 2, 1e-3)
        if off:
            wrong.append(f"{name} is {stated:.10g} but the data have {actual:.10g}")
    if wrong:
        notes.append(
            Note(
                "warning",
                f"Header {'; '.join(wrong)}: the data were followed",
                "header_range_wrong",
            )
        )


def _pass_starts(depth: Array) -> list[int]:
    """The rows at which the depth jumps back or turns round, and a new pass begins."""
    moves = np.flatnonzero(np.diff(depth))
    down = np.diff(depth)[moves] > 0
    turns = np.flatnonzero(down[1:] != down[:-1]) + 1
    # The step after a jump back turns once more, within the new pass.
    turns = turns[np.diff(turns, prepend=-2) > 1]
    starts: list[int] = (moves[turns] + 1).tolist()
    lengths = np.diff([0, *starts, depth.size])
    return starts if len(starts) < _MOST_PASSES and lengths.min() >= _SHORTEST_PASS else []


def _overlap_dropped(depth: Array, columns: Columns, starts: list[int]) -> Mask:
    """Blank what a later pass reads again, and return the rows that this leaves empty.

    Sorted together, passes on different depths would make a saw-tooth of every curve.
    """
    blanked, left = (np.zeros(depth.size, dtype=bool) for _ in range(2))
    for column in columns:
        for start, stop in pairwise([*starts, depth.size]):
            earlier = depth[:start][column[:start] == column[:start]]
            own = column[start:stop]
            again = ~np.isnan(grid.resample(earlier, np.zeros(earlier.size), depth[start:stop]))
            blanked[start:stop] |= again & (own == own)
            own[again] = np.nan
        left |= column == column
    return blanked & ~left


def in_order(
    header: Header, depth: Array, columns: Columns, notes: list[Note]
) -> tuple[Array, Columns]:
    """The rows with a possible depth, sorted, one for each depth."""
    if not (good := _possible(header, depth, notes)).all():
        depth, columns = depth[good], [column[good] for column in columns]
    depth = _unrounded(header, depth, notes)
    _check_range(header, depth, notes)
    steps = np.diff(depth)
    if (steps > 0).any() and (steps < 0).any():
        text = "Depths are out of order: the rows were sorted"
        if starts := _pass_starts(depth):
            where = listed([f"{depth[start]:.10g}" for start in starts])
            text = f"A new pass begins at {where}: where passes overlap, the first is kept"
            kept = ~_overlap_dropped(depth, columns, starts)
            depth, columns = depth[kept], [column[kept] for column in columns]
        notes.append(Note("warning", text, "several_passes"))
    distinct, rows = grid.ascending(depth)
    if distinct.size < depth.size:
        text = f"Rows that repeat a depth: {depth.size - distinct.size}; the first reading is kept"
        notes.append(Note("warning", text, "repeated_depths"))
    return distinct, [grid.on_ascending(column, rows, distinct.size) for column in columns]
