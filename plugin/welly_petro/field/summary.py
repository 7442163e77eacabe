"""The field table: a row for each well and zone."""

from collections.abc import Iterable, Mapping
from itertools import islice
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from welly_petro.arrays import Array, divide
from welly_petro.field import positions
from welly_petro.models.cement import replacement
from welly_petro.quantities import QUANTITIES, Quantity
from welly_petro.results import pay
from welly_petro.results.result import Result

Row: TypeAlias = dict[str, Any]

# Stands for the unit in each row's `depth_unit`.
LENGTH = "length"
_THICKNESSES = {
    "gross": "gross",
    "net": "net reservoir",
    "pay": "pay",
    "gas_column": "hydrocarbon column",
}
_ROWS_AT_A_TIME = 200


def _share(description: str) -> Quantity:
    return Quantity(description, "v/v", 0.0, 1.0)


FIGURES: dict[str, Quantity] = {
    "top": Quantity("top, measured depth", LENGTH),
    "base": Quantity("base, measured depth", LENGTH),
    **{
        name: Quantity(f"{text} along the hole", LENGTH, 0.0) for name, text in _THICKNESSES.items()
    },
    "undetermined": Quantity("thickness that the logs cannot judge", LENGTH, 0.0),
    "doubtful": Quantity("pay that is in doubt", LENGTH, 0.0),
    "vcl": _share("clay volume of pay"),
    "net_to_gross": _share("net to gross"),
    "phi_net": _share("porosity of net reservoir"),
    "phi": _share("porosity of pay"),
    "sw": _share("water saturation of pay"),
    "kg": _share("gas or oil saturation of pay"),
    "top_tvd": Quantity("top, true vertical depth", LENGTH),
    "base_tvd": Quantity("base, true vertical depth", LENGTH),
    "top_tvdss": Quantity("top, below sea level", LENGTH),
    "base_tvdss": Quantity("base, below sea level", LENGTH),
    **{f"{name}_tvd": Quantity(f"vertical {t}", LENGTH, 0.0) for name, t in _THICKNESSES.items()},
    "clay_carbonate": _share("share of clay-carbonate cement (clay dominates)"),
    "carbonate_clay": _share("share of carbonate-clay cement (carbonate dominates)"),
    "mean_b": Quantity("mean cement criterion B", "v/v", QUANTITIES["cement_b"].low, 2.0),
    "replacement": Quantity("replacement parameter", "ratio", 0.0),
    "tau_solid": Quantity("neutron lifetime of the solid", "us", 0.0),
    "tau_model": Quantity("modelled neutron lifetime", "us", 0.0),
    "tau_measured": Quantity("measured neutron lifetime", "us", 0.0),
    "tau_shift": Quantity("borehole shift of the lifetime", "us"),
}
_ORDER = ("well", "zone", "depth_unit", *FIGURES, *positions.COLUMNS, "uwi", "file")


def _cement(result: Result, thickness: Array) -> Row:
    """Over net reservoir only: a tight streak's resistivity would swamp the areas."""
    blank = np.full(thickness.size, np.nan)
    net, code, b = (result.values.get(name, blank) for name in ("NET", "CEMENT", "CEM_B"))
    weight = np.where(net == 0, 0.0, thickness)
    clay, carbonate = weight[code == 1].sum(), weight[code == 2].sum()
    rt, kind = result.view.lookup("rt"), np.where((code == 1) | (code == 2), code - 1, np.nan)
    # Clay-cemented beds that the laterolog missed do not have an area of zero.
    is_logged = not clay or np.isfinite(rt[(weight > 0) & (code == 1)]).any()
    return {
        "clay_carbonate": divide(clay, clay + carbonate),
        "carbonate_clay": divide(carbonate, clay + carbonate),
        "mean_b": divide(np.nansum(b * weight), weight[np.isfinite(b)].sum()),
        "replacement": replacement(rt, weight, kind) if is_logged else np.nan,
    }


def summary_rows(result: Result, lifetimes: Mapping[str, Row] | None = None) -> list[Row]:
    """The rows of one result: its pay summary, with cement and lifetimes."""
    rows: list[Row] = result.summary.to_dict("records")
    spans = pay.intervals(result.logs, result.zones, result.row_wells)
    for row, (_, zone, thickness) in zip(rows, spans, strict=True):
        more = _cement(result, thickness) | dict((lifetimes or {}).get(zone.name, {}))
        row |= {name: round(float(value), 6) for name, value in more.items()}
        row["depth_unit"] = result.logs.depth_unit
    return rows


def field_table(numbered: Iterable[tuple[int, list[Row]]]) -> Any:
    """A DataFrame from each well's place and rows, which may come in any order."""
    rows = (row | {"place": place} for place, own in numbered for row in own)
    # Packed as they come: as dicts, the rows of a large field would take ten times the memory.
    parts = list(map(pd.DataFrame, iter(lambda: list(islice(rows, _ROWS_AT_A_TIME)), [])))
    if not parts:
        return pd.DataFrame(columns=["well", "zone", "depth_unit"])
    table = pd.concat(parts).sort_values("place", kind="stable").drop(columns="place")
    order = dict.fromkeys([*(name for name in _ORDER if name in table), *table.columns])
    return table[list(order)].reset_index(drop=True)


def table_units(table: Any) -> dict[str, str]:
    """The unit of each column. Lengths have none where the wells' depth units differ."""
    depth_units = set(table["depth_unit"])
    length = depth_units.pop() if len(depth_units) == 1 else ""
    return {name: length if q.unit == LENGTH else q.unit for name, q in FIGURES.items()}
