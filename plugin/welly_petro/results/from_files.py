"""From input files to a Result, for the commands."""

import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from welly_petro.errors import InputError, PetroWarning, notes_of
from welly_petro.io import read_well
from welly_petro.io.files import PathLike
from welly_petro.io.wells import holds_beds, on_sheet
from welly_petro.recipes.recipe import Recipe
from welly_petro.results.interpretation import interpret, interpret_table
from welly_petro.results.result import Result


def read_for(source: Any, recipe: Recipe, encoding: str | None = None) -> Any:
    """Read a well with the options that a recipe holds."""
    options = {"aliases": recipe.aliases, "units": recipe.units, **recipe.reading}
    return read_well(source, encoding=encoding, **options)


def interpret_files(
    paths: Sequence[str | Path],
    recipe: Recipe,
    *,
    tops: PathLike | None = None,
    deviation: PathLike | None = None,
    encoding: str | None = None,
) -> Result:
    """Interpret one file of logs, several that make up one well, or a table of bed readings.

    What reading had to repair or guess is in the result's notes, not in warnings.
    """
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", PetroWarning)
        if not holds_beds(paths[0], encoding, recipe.reading):
            result = interpret(
                read_for(paths, recipe, encoding), recipe, tops=tops, deviation=deviation
            )
        elif paths[1:]:
            raise InputError("A table of beds cannot be merged. Give it on its own.")
        else:
            table = on_sheet(paths[0], recipe.reading.get("sheet"))
            result = interpret_table(table, recipe, tops=tops, encoding=encoding)
    result.notes += notes_of(caught, result.notes)
    result.sources += tuple(Path(path) for path in paths)
    return result
