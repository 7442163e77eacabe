"""From input files to a Result, for the commands."""

import warnings
from collections.abc import Sequence
from pathlib import Path

from welly_petro.errors import InputError, PetroWarning, notes_of
from welly_petro.io import is_table, read_las
from welly_petro.recipes.recipe import Recipe
from welly_petro.results.interpretation import interpret, interpret_table
from welly_petro.results.result import Result


def interpret_files(
    paths: Sequence[str | Path],
    recipe: Recipe,
    *,
    tops: str | Path | None = None,
    encoding: str | None = None,
) -> Result:
    """Interpret one LAS file, several that make up one well, or a table of bed readings.

    What reading had to repair or guess is in the result's notes, not in warnings.
    """
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", PetroWarning)
        if not is_table(paths[0]):
            well = read_las(
                list(paths), encoding=encoding, aliases=recipe.aliases, units=recipe.units
            )
            result = interpret(well, recipe, tops=tops)
        elif paths[1:]:
            raise InputError("Only LAS files can be merged. Give the table on its own.")
        else:
            result = interpret_table(paths[0], recipe, tops=tops, encoding=encoding)
    result.notes += notes_of(caught, result.notes)
    result.sources += tuple(Path(path) for path in paths)
    return result
