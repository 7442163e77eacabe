"""The part of a finished run that figures, calibration and fields may read."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from welly_petro.arrays import Array
from welly_petro.curves.logs import Logs
from welly_petro.engine.calls import Binding, typical
from welly_petro.engine.run import Run
from welly_petro.errors import Note
from welly_petro.recipes.recipe import Recipe
from welly_petro.registry import Guess, get_model


class RunView:
    """What a run read, computed and assumed: `result.view`. Arrays lie on `logs.depth`."""

    def __init__(self, run: Run) -> None:
        self._run = run

    @property
    def logs(self) -> Logs:
        """The logs as they were read, by role, in standard units."""
        return self._run.logs

    @property
    def recipe(self) -> Recipe:
        """The recipe as it was asked for, with the user's settings and tops."""
        return self._run.recipe

    @property
    def models(self) -> list[str]:
        """The names of the models that ran, in order."""
        return list(dict.fromkeys(call.model.name for call in self._run.calls))

    @property
    def guesses(self) -> Mapping[str, Guess]:
        """The values that were read from the logs because nobody set them.

        One that varies with depth is given by its median.
        """
        return {
            key.rpartition(".")[2]: replace(guess, value=typical(guess.value))
            for key, guess in self._run.guesses.items()
        }

    @property
    def notes(self) -> list[Note]:
        """What was guessed or doubted in reading the logs and the curves named in settings."""
        return [*self.logs.notes, *self._run.notes]

    def lookup(self, role: str, model: str = "") -> Array:
        """Return a log, result or setting at each sample, by its role; NaN where there is none.

        With a `model`, its own settings and its default count too.
        """
        return self._run.lookup(role, get_model(model) if model else None)

    def curve(self, name: str) -> Array:
        """Return a result by its standard name, even one that is not kept; else all NaN."""
        return self._run.arrays.get(name, np.full(self._run.size, np.nan))

    def made_by(self, model: str) -> list[str]:
        """Return the names of the results that a model gave."""
        calls = self._run.calls
        return list(dict.fromkeys(call.output.name for call in calls if call.model.name == model))

    def array(self, key: str) -> Array:
        """Return the values behind one of a `Binding`'s keys."""
        return self._run.arrays[key]

    def argument(self, name: str, output: str = "") -> Array:
        """Return what the models took for an argument at each sample, guesses and defaults too.

        With `output`, only the models that gave that curve count.
        """
        return self._run.argument(name, output)

    def origins(self, name: str) -> list[Binding]:
        """Return where an argument came from, for each use of it by a model."""
        return [call.bindings[name] for call in self._run.calls if name in call.bindings]

    def words(self, name: str, otherwise: str = "") -> Any:
        """Return a setting that is a text, such as `hydrocarbon`, at each sample."""
        run = self._run
        usual = self.guesses[name].value if name in self.guesses else otherwise
        # `np.full` would make a new string for each sample.
        words = np.empty(run.size, dtype=object)
        words.fill(run.recipe.guessed.get(name, usual))
        for segment in run.segments:
            if name in segment.settings:
                words[segment.rows] = segment.settings[name]
        return words

    def under(self, recipe: Recipe, notes: list[Note]) -> "RunView":
        """Return a view of the same logs under other settings, with no results.

        What is doubtful in the curves that those settings name is added to `notes`.
        """
        other = Run(self.logs, recipe)
        other.notes = notes
        return RunView(other)


def view_of(logs: Logs, recipe: Recipe, wells: Any = None) -> RunView:
    """Run a recipe on a well's logs, or on a table whose rows belong to `wells`."""
    return RunView(Run(logs, recipe, wells).complete())
