"""The curves, beds and classes of an interpretation, before any table or file is made of them."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from welly_petro.arrays import Array
from welly_petro.beds.readings import Beds
from welly_petro.curves.attach import Computed
from welly_petro.curves.logs import Logs, Zone
from welly_petro.curves.vertical import Trajectory
from welly_petro.engine.calls import typical
from welly_petro.engine.run import Run
from welly_petro.engine.view import RunView
from welly_petro.engine.zonation import Classification
from welly_petro.errors import Note
from welly_petro.language import Words
from welly_petro.quantities import PARAMETERS
from welly_petro.recipes.recipe import Recipe
from welly_petro.results import notes, pay

EITHER = "hydrocarbon"


@dataclass(eq=False, repr=False)
class Findings:
    """What a run found. `Result` describes the fields."""

    run: Run
    curves: dict[str, Computed]
    names: dict[str, str]
    intervals: Beds
    classes: dict[str, Classification]
    notes: list[Note]
    well: Any = None
    readings: Any = None
    sources: tuple[Path, ...] = ()
    path: Trajectory | None = None

    @property
    def view(self) -> RunView:
        """What the run read, computed and assumed, sample by sample."""
        return RunView(self.run)

    @property
    def logs(self) -> Logs:
        """The inputs by role, in standard units."""
        return self.run.logs

    @property
    def zones(self) -> tuple[Zone, ...]:
        """The zones, if tops were given."""
        return self.run.recipe.tops

    @property
    def row_wells(self) -> Any:
        """For a table of readings, the well of each row; None for a well."""
        return None if self.readings is None else self.readings["well"].to_numpy()

    @property
    def values(self) -> Mapping[str, Array]:
        """The results as plain arrays, by their standard names."""
        return {name: curve.values for name, curve in self.curves.items()}

    def has(self, name: str) -> bool:
        """Tell whether a result has a value anywhere.

        Args:
            name: Its standard name, such as `KP`.

        Returns:
            True or False.

        Example:
            result.has("KG")
        """
        return name in self.curves and bool(np.isfinite(self.curves[name].values).any())

    @cached_property
    def hydrocarbon(self) -> str:
        """What `KG` stands for in the pay: `gas`, `oil`, or `hydrocarbon` if zones differ."""
        fluids = self.view.words("hydrocarbon", "gas")
        in_pay = set(fluids[self.view.curve("PAY") == 1]) or set(fluids)
        return str(in_pay.pop()) if len(in_pay) == 1 else EITHER

    def words(self, lang: str | None = None) -> Words:
        """Return the language and the terms of this result's figures; by default the recipe's.

        Args:
            lang: `en`, `uk` or `ru`.

        Returns:
            A `Words`, which translates a text when it is called.

        Example:
            result.words("uk")("Kp")
        """
        recipe = self.run.recipe
        return Words(lang or recipe.lang, recipe.names == "western", self.hydrocarbon)

    @property
    def is_hydrocarbon_assumed(self) -> bool:
        """Whether there is pay, and neither a setting nor the logs said that it is gas."""
        recipe = self.run.recipe
        is_known = any(
            "hydrocarbon" in own for own in (*recipe.tables, recipe.guessed, self.view.guesses)
        )
        return not is_known and bool((self.view.curve("PAY") == 1).any())

    @cached_property
    def summary(self) -> Any:
        """A DataFrame of gross, net, pay, porosity, saturation and gas column per zone."""
        return pay.pay_summary(self.logs, self.values, self.zones, self.row_wells, self.path)

    @cached_property
    def recipe(self) -> Recipe:
        """The recipe with every value that was used. It repeats this run exactly."""
        used = list(notes.uses(self.run, self.classes.values()))
        defaults: dict[str, dict[str, Any]] = {}
        for method, name, binding in used:
            if notes.is_assumed_default(method, name, binding):
                defaults.setdefault(method.name, {})[name] = binding.value
        needed = {need for step in self.run.recipe.steps for need in step.needs}
        return self.run.recipe.updated(guessed=_guessed(used, needed), defaults=defaults)

    @cached_property
    def parameters_by_zone(self) -> dict[str, dict[str, Any]]:
        """The values used in each zone that has settings of its own; under "" those elsewhere."""
        found = {
            name: typical(binding.value)
            for method, name, binding in notes.uses(self.run, self.classes.values())
            if binding.origin == "guessed" or notes.is_assumed_default(method, name, binding)
        }
        # A step may turn a parameter into a curve, as the lithology does the matrix.
        for name in {output.role for output in self.run.outputs.values()} & set(PARAMETERS):
            values = self.run.argument(name)
            if name not in found and np.isfinite(values).any():
                found[name] = float(np.median(values[np.isfinite(values)]))
        asked = {key for table in self.run.recipe.tables for key in table}
        return {
            segment.name: found | {k: v for k, v in segment.settings.items() if k in asked}
            for segment in self.run.segments
        }

    @cached_property
    def parameters(self) -> dict[str, Any]:
        """The values used outside zones that have their own: set, guessed or assumed.

        If every sample is in such a zone, they are the thickest one's. A guess that varies with
        depth is given by its median. See also `parameters_by_zone`.
        """
        main = max(self.run.segments, key=lambda each: (not each.name, each.mask.sum()))
        return self.parameters_by_zone[main.name]


def _guessed(used: list[notes.Use], needed: set[str]) -> dict[str, Any]:
    """Return the guesses by name; with the method's name too if another took something else.

    So too for what a step `needs`, which a guess must not start on the next run.
    """
    values: dict[str, set[str]] = {name: {""} for name in needed}
    for _, name, binding in used:
        if binding.origin in ("guessed", "default"):
            values.setdefault(name, set()).add(repr(binding.value))
    own = {n for method, n, _ in used if n in method.guesses or n in method.quantities}
    return {
        f"{method.name}.{name}" if name in own and len(values[name]) > 1 else name: binding.value
        for method, name, binding in used
        if binding.guess
    }
