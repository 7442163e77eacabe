"""The table of beds."""

from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from welly_petro.arrays import Array
from welly_petro.curves.grid import is_coded
from welly_petro.engine.calls import gather, invoke
from welly_petro.engine.segments import zone_names
from welly_petro.flags import FLAG_TYPE
from welly_petro.recipes.recipe import CLOSING_STEPS
from welly_petro.results.findings import Findings
from welly_petro.results.pay import vertical_ends


def bed_table(result: Findings) -> Any:
    """A row per bed: `well`, `top`, `base`, `thickness`, the readings, then the classes."""
    beds, logs = result.intervals, result.logs
    place: dict[str, Any] = {
        "well": logs.name if result.readings is None else result.row_wells,
        "top": beds.top.round(6),
        "base": beds.base.round(6),
        "thickness": (beds.base - beds.top).round(6),
    }
    if result.path:
        place |= vertical_ends(result.path, beds.top, beds.base)
    if result.zones:
        place["zone"] = zone_names(logs.depth[beds.middle], result.zones)
    found = {result.names[name]: v.round(6) + 0.0 for name, v in _result_readings(result).items()}
    for name, each in result.classes.items():
        found[name] = each.labels
        texts = {key: values for key, values in each.evidence.items() if values.dtype == object}
        found |= {f"{name}_{key}": values for key, values in texts.items()}
    given = {
        f"{name}_given" if name in place or name in found else name: values
        for name, values in _input_readings(result).items()
    }
    return pd.DataFrame(place | given | found)


def _input_readings(result: Findings) -> dict[str, Any]:
    if result.readings is not None:
        return {name: result.readings[name].to_numpy() for name in result.readings.columns[3:]}
    logs, beds = result.logs, result.intervals
    roles = {name: role for role, names in logs.sources.items() for name in names}
    return {
        name: values[beds.middle]
        if name not in roles and is_coded(name, values)
        else result.run.zonation.read(beds, values, roles.get(name, "")).round(6) + 0.0
        for name, values in logs.curves.items()
        if name not in result.names.values()
    }


def _result_readings(result: Findings) -> dict[str, Array]:
    beds, run = result.intervals, result.run
    readings = {
        name: run.zonation.read(beds, curve.values, curve.role)
        for name, curve in result.curves.items()
    }
    for name, each in result.classes.items():
        if name.upper() in readings:
            readings[name.upper()] = each.codes
    if "QC" in readings:
        flags = beds.flags(np.nan_to_num(result.curves["QC"].values).astype(FLAG_TYPE))
        readings["QC"] = np.where(np.isnan(readings["QC"]), np.nan, flags)
    if result.readings is None:
        _apply_cutoffs(result, readings)
    return readings


def _apply_cutoffs(result: Findings, readings: dict[str, Array]) -> None:
    """Judge each bed by its own readings, so that a seal shows none of its streaks' gas."""
    run, beds = result.run, result.intervals
    closing = {step.model for step in CLOSING_STEPS}
    others, middle = cache(lambda key: beds.read(run.arrays[key])), beds.middle
    for call in run.calls:
        if call.model.name not in closing or call.model.along_depth:
            continue
        inside = np.zeros(run.size, dtype=bool)
        inside[call.rows] = True
        which = inside[middle]

        def fetch(key: str, which: Any = which) -> Any:
            return (readings[key] if key in readings else others(key))[which]

        arguments = gather(call.model, call.bindings, fetch)
        readings[call.output.name][which] = invoke(call.model, arguments)
