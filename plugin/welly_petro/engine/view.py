"""The part of a finished run that figures, calibration and fields may read."""

from collections.abc import Mapping

import numpy as np

from welly_petro.arrays import Array
from welly_petro.curves.logs import Logs
from welly_petro.engine.calls import Binding
from welly_petro.engine.run import Run
from welly_petro.errors import Note
from welly_petro.models.guesses import Pick
from welly_petro.recipes.recipe import Recipe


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
    def guesses(self) -> Mapping[str, Pick]:
        """The values that were read from the logs because nobody set them."""
        return self._run.picks

    @property
    def notes(self) -> list[Note]:
        """What was guessed or doubted in reading the logs and the curves named in settings."""
        return [*self.logs.notes, *self._run.notes]

    def lookup(self, role: str) -> Array:
        """Return a log, result or setting at each sample, by its role; NaN where there is none."""
        return self._run.lookup(role)

    def curve(self, name: str) -> Array:
        """Return a result by its standard name, even one that is not kept; else all NaN."""
        return self._run.arrays.get(name, np.full(self._run.size, np.nan))

    def argument(self, name: str, output: str = "") -> Array:
        """Return what the models took for an argument at each sample, guesses and defaults too.

        With `output`, only the models that gave that curve count.
        """
        return self._run.bound(name, output)

    def origins(self, name: str) -> list[Binding]:
        """Return where an argument came from, for each use of it by a model."""
        return [call.bindings[name] for call in self._run.calls if name in call.bindings]
