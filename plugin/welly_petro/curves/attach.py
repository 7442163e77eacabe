"""Putting computed curves on a well without touching the user's own."""

import copy
import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from welly import Curve

from welly_petro.arrays import Array, same_bits
from welly_petro.curves.gather import depth_label
from welly_petro.curves.logs import Logs
from welly_petro.curves.spelling import fold
from welly_petro.curves.stamps import OWN_MARK, Stamp, own_curves
from welly_petro.errors import InputError
from welly_petro.flags import FLAG_TYPE, Flags, no_flags

_DECIMALS = 6


@dataclass(frozen=True)
class Computed:
    """A result, on the depths of the logs that it came from.

    Attributes:
        method: The models, inputs and parameters that gave it.
        flags: Each sample's `Flag` bits, for reading only.
        corrects: Whether it is a log with corrections.
        inputs: The curves that it was made from.
    """

    name: str
    role: str
    unit: str
    values: Array
    method: str
    flags: Flags | None = None
    corrects: bool = False
    inputs: tuple[str, ...] = ()


def free_names(wanted: Iterable[str], taken: Collection[str]) -> dict[str, str]:
    """A name for each result that differs from the taken ones, whatever the letter case."""
    used = {fold(re.sub(r":\d+$", "", name)) for name in taken}
    names = {}
    for name in wanted:
        names[name] = name
        while fold(names[name]) in used:
            names[name] += "_WP"
        used.add(fold(names[name]))
    return names


def users_curves(well: Any) -> list[str]:
    """The names on the well that a result must not take."""
    own = own_curves(well)
    return [str(key) for key in well.data if key not in own]


@lru_cache(maxsize=1024)
def _column(name: str) -> Any:
    return pd.Index([name])


def curve_frame(values: NDArray[Any], name: str, index: Any) -> Any:
    """Return the DataFrame of a welly Curve, without a copy of the values or the depths."""
    frame = pd.DataFrame(values[:, None], index, _column(name).view(), values.dtype, copy=False)
    # welly's writer drops every row unless the curves share their very depths.
    if frame.index is not index:
        frame.index = index
    return frame


def to_curve(
    result: Computed,
    name: str,
    maker: str,
    well: Any,
    logs: Logs,
    rows: Any = slice(None),
    *,
    share: bool = False,
) -> Any:
    """Return a result as a welly Curve on the index of `logs`, whose `rows` it covers.

    With `share` it has no flags, and uses the well's copy of its values if they are the same.
    """

    def spread(values: NDArray[Any], blank: float) -> NDArray[Any]:
        if values.size == logs.depth.size:
            return logs.on_index(values)
        whole = np.full(logs.depth.size, blank, dtype=values.dtype)
        whole[rows] = values
        return logs.on_index(whole)

    values = spread(_rounded(result.values), np.nan)
    frame = getattr(well.data.get(name), "df", None) if share else None
    if frame is None or not _holds(frame, values, logs.index):
        frame = curve_frame(values, name, logs.index)
    maker = " ".join(maker.replace(")", "").split())
    description = f"{OWN_MARK} {name} ({result.role}, {maker}) = {result.method}"
    curve = Curve(
        frame,
        units=result.unit,
        description=description.replace(":", "_"),
        code=Stamp(name, result.role, maker, result.corrects, result.inputs).code,
        index_units=depth_label(well) or logs.depth_unit,
    )
    if result.flags is not None and not share:
        flags = result.flags.copy() if result.flags.any() else no_flags(result.flags.size)
        curve.petro_flags = pd.Series(spread(flags, 0), logs.index, copy=False)
    return curve


def _holds(frame: Any, values: Array, index: Any) -> bool:
    held = frame.to_numpy()
    is_alike = frame.index is index and held.dtype == float and held.shape[1] == 1
    return is_alike and same_bits(held[:, 0], values)


def flags_of(curve: Any) -> Flags | None:
    """Return the flags at a computed curve's present depths, which a slice has fewer of."""
    held, depths = getattr(curve, "petro_flags", None), curve.df.index
    if held is None:
        return None
    if not held.index.equals(depths):
        held = held[~held.index.duplicated()].reindex(depths)
    return None if held.isna().any() else np.asarray(held, dtype=FLAG_TYPE)


def replace_curves(well: Any, maker: str, curves: Mapping[str, Any]) -> None:
    """Put curves on a well, in place of all those whose maker's name begins with `maker`."""
    for name, stamp in own_curves(well).items():
        if stamp.maker.startswith(maker):
            del well.data[name]
    well.data.update(curves)


def with_curves(well: Any, maker: str, curves: Mapping[str, Any]) -> Any:
    """Return a copy of the well after `replace_curves`. The user's own curves all stay."""
    if taken := sorted(set(curves) & set(users_curves(well))):
        raise InputError(
            f"The well now has its own {', '.join(taken)}, which is also the name of a result. "
            "Rename that curve, or interpret the well again."
        )
    other = copy.copy(well)
    other.data = dict(well.data)
    replace_curves(other, maker, curves)
    return other


def _rounded(values: Array) -> Array:
    """Six decimals, which keeps files small; more for a curve of small numbers such as mD."""
    sizes = np.abs(values[:: 1 + values.size // 20_000])
    nonzero = sizes > 0
    is_small = np.count_nonzero(nonzero & (sizes < 1e-3)) > np.count_nonzero(nonzero) / 10
    scale = 10.0 ** (2 * _DECIMALS if is_small else _DECIMALS)
    rounded = values * scale
    np.rint(rounded, out=rounded)
    rounded /= scale
    rounded += 0.0
    return rounded
