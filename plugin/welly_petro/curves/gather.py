"""Any welly Well's curves as plain arrays on one ascending depth grid."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from welly_petro.arrays import Array, Indices
from welly_petro.curves import grid
from welly_petro.curves.labels import SCALES, is_blank, unit_of
from welly_petro.curves.logs import Logs
from welly_petro.curves.nulls import NULLS
from welly_petro.curves.reading import header_rows, text_of, well_name, well_names
from welly_petro.curves.spelling import fold, listed
from welly_petro.curves.stamps import is_own
from welly_petro.errors import InputError, Note, unknown

NO_DEPTH_UNIT = Note(
    "guessed", "Depth has no unit: taken as m (--unit DEPT=ft to change)", "depth_unit_assumed"
)
DEPTH_NAMES = tuple(fold(name) for name in ("DEPT", "DEPTH", "MD", "ГЛУБИНА", "ГЛИБИНА", "ГЛУБ"))


def find_name(name: str, names: Iterable[str], what: str = "curve") -> str:
    """The one of `names` that the user means, forgiving case and look-alike letters."""
    choices = list(names)
    alike = [choice for choice in choices if fold(choice) == fold(name)]
    if name in choices or len(alike) == 1:
        return name if name in choices else alike[0]
    raise unknown(what, name, choices)


def numbers_of(values: Any) -> Array:
    """The values as floats, NaN for any text that is no number."""
    array = np.asarray(values)
    if array.dtype.kind in "fiub":
        return array.astype(float, copy=False)
    text = pd.Series(array, dtype=object).astype(str).str.replace(",", ".")
    return np.array(pd.to_numeric(text, errors="coerce"), dtype=float)


def depth_name(well: Any) -> str:
    """The mnemonic of the well's depth column."""
    names = [text_of(curve.df.index.name) for curve in well.data.values() if hasattr(curve, "df")]
    return next(filter(None, names), "DEPT")


def depth_label(well: Any) -> str:
    """The depth unit as the well's curves, or else its header, spell it."""
    for curve in well.data.values():
        if not is_blank(label := text_of(getattr(curve, "index_units", ""))):
            return label
    labels = [row.unit for row in header_rows(well) if row.mnemonic in ("STRT", "STOP")]
    return next((label for label in labels if not is_blank(label)), "")


def given_depth_unit(units: Mapping[str, str], name: str, curves: Iterable[str]) -> str | None:
    """The unit that the user gave for the depth column, under its own name or a usual one."""
    taken = {fold(curve) for curve in curves}
    for key, label in units.items():
        if fold(key) == fold(name) or (fold(key) in DEPTH_NAMES and fold(key) not in taken):
            if unit_of(label, "m") is None:
                raise unknown("depth unit", label, SCALES["m"])
            return label
    return None


def depth_factor(curve: Any, label: str) -> float:
    """What turns the curve's depths into the unit `label`; 1 unless both units are known."""
    own, common = unit_of(text_of(curve.index_units), "m"), unit_of(label, "m")
    return SCALES["m"][own].factor / SCALES["m"][common].factor if own and common else 1.0


@dataclass
class _Grid:
    """An index that some curves share. `usable` is None when every row has a depth."""

    index: Any
    factor: float
    depth: Array
    rows: Indices | None
    usable: Indices | None

    @classmethod
    def of(cls, index: Any, factor: float, metres: float) -> "_Grid":
        depth = numbers_of(index) * factor
        good = (np.abs(depth) * metres < grid.DEEPEST) & ~np.isin(depth, NULLS[:1] + NULLS[5:6])
        usable = None if good.all() else np.flatnonzero(good)
        return cls(index, factor, *grid.ascending(depth[good]), usable)

    def order(self, values: Array) -> Array:
        kept = values if self.usable is None else values[self.usable]
        return grid.on_ascending(kept, self.rows, self.depth.size)


def _depth_unit(well: Any, units: Mapping[str, str], notes: list[Note]) -> str:
    name = depth_name(well)
    label = given_depth_unit(units, name, map(str, well.data)) or depth_label(well)
    if not label:
        notes.append(NO_DEPTH_UNIT)
    unit = unit_of(label or "m", "m")
    if unit is None:
        raise InputError(
            f"The well is indexed by {name} in {label!r}, which is no depth unit. If it is a "
            f'depth, give the unit: units={{"{name}": "m"}} or --unit {name}=m.'
        )
    return unit


def gather(well: Any, units: Mapping[str, str]) -> Logs:
    """The well's depths and numeric curves, with no roles yet."""
    if not isinstance(getattr(well, "data", None), Mapping):
        raise InputError(f"Expected a welly Well, not {type(well).__name__}. Use read_well(path).")
    notes: list[Note] = []
    unit, label = _depth_unit(well, units, notes), depth_label(well)
    metres = float(SCALES["m"][unit].factor)
    grids: list[_Grid] = []
    found: dict[str, tuple[Any, _Grid, Array]] = {}
    for name, curve in well.data.items():
        if not hasattr(curve, "df") or curve.df.shape[1] != 1:
            continue
        index, factor = curve.df.index, depth_factor(curve, label)
        own = next((g for g in grids if g.factor == factor and g.index.equals(index)), None)
        if own is None:
            grids.append(own := _Grid.of(index, factor, metres))
        column = curve.df.to_numpy()[:, 0]
        values = numbers_of(column)
        is_text = column.dtype.kind not in "fiub" and np.isnan(values).all()
        if own.depth.size and not is_text:
            found[str(name)] = curve, own, own.order(values)
    if not found:
        raise InputError("The well has no numeric curve with depths. Check the file's ~A section.")

    # Earlier results follow the measured curves, and have no say in the grid.
    measured = [own for curve, own, _ in found.values() if not is_own(curve)]
    sources = list({id(own): own for own in measured or [o for _, o, _ in found.values()]}.values())
    depth = grid.joined_grid([own.depth for own in sources]) if sources[1:] else sources[0].depth
    logs = Logs(well_name(well), depth, {}, unit, metres, notes=notes, known_as=well_names(well))
    reusable = [own for own in sources if own.usable is None and own.factor == 1.0]
    shared = next((own for own in reusable if grid.same_grid(own.depth, depth)), None)
    if shared is None:
        logs.index = pd.Index(depth, name=depth_name(well))
    else:
        logs.depth, logs.index, logs.rows = shared.depth, shared.index, shared.rows

    moved = []
    for name, (curve, own, values) in found.items():
        if own is not shared and not grid.same_grid(own.depth, depth):
            values = grid.resample(own.depth, values, depth, nearest=grid.is_coded(name, values))
            moved += [] if is_own(curve) else [name]
        logs.curves[name], logs.units[name] = values, text_of(curve.units)
    notes += _grid_notes(sources, moved)
    return logs


def _grid_notes(sources: list[_Grid], moved: list[str]) -> list[Note]:
    notes = []
    if moved:
        notes.append(
            Note(
                "warning",
                f"Resampled to the finest depth grid: {listed(moved)}",
                "resampled",
                {"curves": moved},
            )
        )
    if any(own.usable is not None for own in sources):
        notes.append(
            Note("warning", "Rows without a possible depth were left out", "impossible_depths")
        )
    if any(own.rows is not None and own.rows.size > own.depth.size for own in sources):
        notes.append(
            Note(
                "warning",
                "Some depths repeat: the first reading at each was taken",
                "repeated_depths",
            )
        )
    return notes
