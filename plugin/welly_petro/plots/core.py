"""Core analyses made ready for one well's log plot."""

import warnings
from os import PathLike
from typing import Any

import numpy as np

from welly_petro.curves.labels import metres_per_unit
from welly_petro.curves.logs import Logs
from welly_petro.curves.spelling import listed
from welly_petro.curves.well_names import rows_of_well, well_key
from welly_petro.errors import InputError, Note, PetroWarning
from welly_petro.io.tables.well_tables import read_core
from welly_petro.results.result import Result


def core_points(core: Any, logs: Logs, shift: float = 0.0) -> Any:
    """The plugs of this well, in its depth unit, with `sg` = 1 − `sw` for the saturation track.

    Args:
        core: A DataFrame from `read_core`. Depths with no stated unit are in the well's.
        logs: A result's `logs`.
        shift: What to add to core depth to get log depth, in the well's unit.

    Raises:
        InputError: No plug is of this well, or none lies within its logs.
    """
    plugs = core
    if "well" in core and logs.name:
        plugs = core[rows_of_well((logs.name, *logs.known_as), core)]
    if "well" in core and (plugs.empty or plugs["well"].astype(str).map(well_key).nunique() > 1):
        raise InputError(
            f"No core for the well {logs.name!r}, only for "
            f"{listed(list(core['well'].astype(str).unique()))}. Make the names match."
        )
    stated = metres_per_unit(core.attrs.get("depth_unit") or "") or logs.metres_per_unit
    plugs = plugs.assign(depth=plugs["depth"] * stated / logs.metres_per_unit + shift)
    plugs.attrs["depth_unit"] = logs.depth_unit
    top, base = np.min(logs.cells), np.max(logs.cells)
    if not plugs["depth"].between(top, base).any():
        raise InputError(
            f"The core lies from {plugs['depth'].min():g} to {plugs['depth'].max():g}, and the "
            f"logs from {top:g} to {base:g} {logs.depth_unit}. Check the core's depth unit."
        )
    return plugs.assign(sg=1 - plugs["sw"]) if "sw" in plugs else plugs


def own_plugs(core: Any, result: Result, shift: float = 0.0) -> Any:
    """Return `core_points` for one of many wells; None, with a note, if it has no core."""
    try:
        return core_points(core, result.logs, shift)
    except InputError as error:
        result.notes.append(Note("warning", str(error), "no_core"))
        return None


def plugs_to_draw(core: Any, logs: Logs) -> Any:
    """`core_points` of a file or a DataFrame. Only a file that does not fit is refused."""
    if isinstance(core, str | PathLike):
        return core_points(read_core(core), logs)
    try:
        return core_points(core, logs)
    except InputError as doubt:
        # A script may have chosen its rows itself, or be plotting an interval with no core.
        warnings.warn(f"{doubt} The core is drawn as given.", PetroWarning, stacklevel=3)
        return core
