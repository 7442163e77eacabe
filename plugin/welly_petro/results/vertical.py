"""A well's vertical depths, from whichever of its sources is the best."""

from dataclasses import replace
from os import PathLike
from typing import Any

import numpy as np
import pandas as pd

from welly_petro.curves.attach import Computed
from welly_petro.curves.header import header_datum
from welly_petro.curves.logs import Logs
from welly_petro.curves.spelling import listed
from welly_petro.curves.vertical import Trajectory, from_survey, own_trajectory
from welly_petro.curves.well_names import rows_of_well, same_well
from welly_petro.errors import InputError, Note
from welly_petro.io import read_deviation
from welly_petro.recipes.recipe import Recipe


def _survey(given: Any, logs: Logs) -> Any:
    """Return this well's stations from a file, a DataFrame, or rows of md, inc and azi."""
    survey = read_deviation(given) if isinstance(given, str | PathLike) else given
    if isinstance(survey, list | tuple | np.ndarray) and np.shape(survey)[1:] == (3,):
        survey = pd.DataFrame(survey, columns=["md", "inc", "azi"])
    if not isinstance(survey, pd.DataFrame) or "md" not in survey or not {"inc", "tvd"} & {*survey}:
        raise InputError(
            "deviation must be a file's path, rows of md, inc and azi, or a DataFrame of those."
        )
    if (named := survey.attrs.get("well")) and logs.name and not same_well(logs.known_as, [named]):
        text = f"The deviation survey is of the well {named}, not {logs.name}"
        logs.notes.append(Note("warning", text, "different_wells"))
    if "well" not in survey or (not logs.name and survey["well"].nunique() == 1):
        return survey
    if not (rows := rows_of_well(logs.known_as, survey)).any():
        raise InputError(
            f"No deviation survey for the well {logs.known_as[0]!r}, only for "
            f"{listed(list(map(str, survey['well'].unique())))}. Make the names match."
        )
    return survey[rows]


def find_path(
    well: Any, logs: Logs, recipe: Recipe, deviation: Any
) -> tuple[Trajectory | None, Recipe]:
    """Return the well's path, and the recipe with what it needs to find that path again.

    A survey that is given comes first, then the well's own, then the recipe's. The logs get
    their `tvd` from it, and its notes.
    """
    notes = logs.notes
    path = None if deviation is None else from_survey(logs, _survey(deviation, logs), notes)
    if path:
        stations = tuple(map(tuple, np.column_stack([path.md, path.tvd]).round(6).tolist()))
        own_datum = None if np.isnan(path.datum) else path.datum
        datum = own_datum if recipe.datum is None else recipe.datum
        recipe = replace(recipe, survey=stations, datum=datum)
    else:
        path = own_trajectory(logs, getattr(well, "location", None), notes)
    if recipe.survey and (path is None or deviation is not None):
        path = Trajectory(*np.transpose(recipe.survey))
        logs.sources.pop("tvd", None)
        logs.sources.pop("tvdss", None)
        if deviation is None:
            text = "vertical depth is by the survey in the recipe, which must be this well's"
            notes.append(Note("guessed", text, "survey_from_recipe"))
    if path is None:
        return None, recipe
    path = _with_datum(path, well, logs, recipe.datum)
    if np.isnan(path.at(logs.depth[[0, -1]])).any():
        span = f"{path.md[0]:.1f} to {path.md[-1]:.1f} {logs.depth_unit}"
        notes.append(Note("warning", f"Vertical depth is known only from {span}", "tvd_partial"))
    for role, values in path.depths(logs.depth).items():
        if role not in logs.sources:
            logs.values[role] = values * logs.metres_per_unit
    return path, recipe


def _with_datum(path: Trajectory, well: Any, logs: Logs, datum: float | None) -> Trajectory:
    if datum is None and np.isnan(path.datum) and (stated := header_datum(well, logs.depth_unit)):
        datum, item = stated
        text = f"depth zero is {datum:g} {logs.depth_unit} above sea level, by {item} (--datum)"
        logs.notes.append(Note("guessed", text, "datum_from_header", {"datum": datum}))
    if datum is None:
        return path
    return Trajectory(path.md, path.tvd + datum * path.is_subsea, datum)


def vertical_curves(path: Trajectory, logs: Logs) -> dict[str, Computed]:
    """Return `TVD` and `TVDSS`, where they are known and the well has none of its own."""
    meanings = {"tvd": "true vertical depth", "tvdss": f"TVD less a datum of {path.datum:g}"}
    return {
        role.upper(): Computed(role.upper(), role, logs.depth_unit, values, meanings[role])
        for role, values in path.depths(logs.depth).items()
        if role not in logs.sources
    }
