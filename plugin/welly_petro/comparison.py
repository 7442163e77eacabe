"""Several saturation models on the same rock."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from welly_petro.arrays import Array
from welly_petro.curves.logs import Zone
from welly_petro.engine.run import Run
from welly_petro.errors import InputError, Note, unknown
from welly_petro.io import write_table
from welly_petro.io.files import save_figure
from welly_petro.plots.comparison import plot_comparison
from welly_petro.recipes.files import RecipeSource
from welly_petro.recipes.recipe import Recipe, Settings
from welly_petro.registry import all_models
from welly_petro.results import notes, pay, terminal
from welly_petro.results.interpretation import interpret
from welly_petro.results.result import Result
from welly_petro.results.saving import free_paths

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_STEP, _OWN = "saturation", "recipe"
_DECIMALS = {
    "kg": 3,
    "kg_change": 3,
    "pay": 1,
    "gas_column": 2,
    "gas_column_change": 2,
    "undetermined": 1,
}


@dataclass(eq=False, repr=False)
class Comparison:
    """What each of several saturation models does to Kg and to the gas column.

    Attributes:
        base: The recipe's own interpretation, whose porosity, clay and picks all models share.
        runs: A run for each model, by its name. The first is the one the others are set against.
        notes: What each model had to assume, and why any was left out.
    """

    base: Result
    runs: Mapping[str, Run]
    notes: list[Note]

    @property
    def kg(self) -> dict[str, Array]:
        """Each model's `KG`, on `base.logs.depth`."""
        return {name: run.arrays["KG"] for name, run in self.runs.items()}

    @cached_property
    def table(self) -> Any:
        """A DataFrame with a row per zone and model.

        `kg` is averaged over the same rock for every model: what at least half of them find to be
        pay. It is missing for a model that has no solution in over a tenth of that. `pay` and
        `gas_column` are each model's own. The changes are from the first model.
        """
        return self._figures(self.base.zones, self.base.row_wells)

    def _figures(self, zones: Sequence[Zone], wells: Any) -> Any:
        def summary(arrays: Mapping[str, Array]) -> Any:
            return pay.pay_summary(self.base.logs, arrays, zones, wells)

        shared = np.mean([run.arrays["PAY"] == 1 for run in self.runs.values()], axis=0) >= 0.5
        tables = []
        for name, run in self.runs.items():
            answered = np.where(np.isnan(run.arrays["KW"]), np.nan, 1.0)
            common = summary(run.arrays | {"PAY": np.where(shared, answered, 0.0)})
            is_fair = common["undetermined"] <= (common["pay"] + common["undetermined"]) / 10
            tables.append(summary(run.arrays).assign(model=name, kg=common["kg"].where(is_fair)))
        for table in tables:
            for column in ("kg", "gas_column"):
                table[f"{column}_change"] = (table[column] - tables[0][column]).round(6)
        joined = pd.concat(tables).sort_index(kind="stable").reset_index(drop=True)
        return joined[["well", "zone", "model", *_DECIMALS]]

    @cached_property
    def overall(self) -> Any:
        """The figures of `table` for all the rock together, a row per model."""
        return self._figures((), None).drop(columns=["well", "zone"])

    def report(self) -> str:
        """Return the overall figures, the shared settings and each model's assumptions.

        Returns:
            Lines for a terminal.

        Example:
            print(well.petro.compare().report())
        """
        logs, words = self.base.logs, self.base.words("en")
        shared = [note for note in self.base.notes if note.kind != "skipped"]
        titles = {"kg": words.saturation, "gas_column": "column"}
        titles |= {f"{name}_change": f"Δ{title}" for name, title in titles.items()}
        table = terminal.formatted(self.overall, _DECIMALS).rename(columns=titles)
        return "\n".join(
            [
                terminal.heading(self.base),
                f"{words.saturation} over the same rock; pay and {words.column} in "
                f"{logs.depth_unit} along the hole",
                table.to_string(index=False),
                *terminal.note_lines([*shared, *self.notes]),
            ]
        )

    def plot(self) -> "Figure":
        """Draw each model's saturation against depth, and bars of its mean and its column.

        Returns:
            A matplotlib Figure.

        Example:
            well.petro.compare().plot()
        """
        return plot_comparison(self.base, self.overall, self.kg)

    def save(self, folder: str | Path, name: str | None = None, *, plot: bool = True) -> list[Path]:
        """Write `NAME_compare.csv` and `NAME_compare.png`, and return their paths.

        Args:
            folder: Where to write.
            name: What the files' names begin with; by default the input's name.
            plot: False leaves out the figures.

        Returns:
            The paths that were written.

        Example:
            well.petro.compare().save("out")
        """
        endings = {"table": "_compare.csv"} | ({"plot": "_compare.png"} if plot else {})
        paths = free_paths(Path(folder), name or self.base.logs.name, endings, self.base.sources)
        write_table(self.table, paths["table"])
        if plot:
            save_figure(self.plot(), paths["plot"])
        return list(paths.values())

    def __repr__(self) -> str:
        return self.report()


def _with_model(recipe: Recipe, model: str) -> Recipe:
    def everywhere(tables: Mapping[str, Settings]) -> dict[str, Settings]:
        return {name: {**table, _STEP: model} for name, table in tables.items()}

    return replace(
        recipe.updated(parameters={_STEP: model}),
        # Each model is judged alone, without the recipe's fallbacks.
        steps=tuple(step for step in recipe.steps if not (step.name == _STEP and step.fill)),
        zones=everywhere(recipe.zones),
        wells=everywhere(recipe.wells),
        classifiers=(),
    )


def _saturation_models(run: Run) -> set[str]:
    return {c.model.name for c in run.calls if c.model.name.startswith(f"{_STEP}.")}


def _own_notes(name: str, run: Run, base: Run) -> list[Note]:
    """What this model assumed beyond what the recipe itself did."""
    known = {(method.name, key) for method, key, _ in notes.uses(base, ())}
    new = [use for use in notes.uses(run, ()) if (use[0].name, use[1]) not in known]
    pairs = notes.pairs(u for u in new if u[2].origin == "guessed" or notes.is_assumed_default(*u))
    return [Note("guessed", f"{name}: {pairs}", "model_assumptions")] if pairs else []


def full_name(model: str) -> str:
    """A saturation model's name with its family; `recipe` stays as it is."""
    known = [name for name in all_models() if name.startswith(f"{_STEP}.")]
    for name in (f"{_STEP}.{model}", model):
        if name in (*known, _OWN):
            return name
    raise unknown("saturation model", model, [name.removeprefix(f"{_STEP}.") for name in known])


def _models_on_resistivity() -> list[str]:
    models = all_models().values()
    return [m.name for m in models if m.name.startswith(f"{_STEP}.") and "rt" in m.arguments]


def compare(
    well: Any,
    models: Sequence[str] | None = None,
    recipe: RecipeSource = "standard",
    **settings: Any,
) -> Comparison:
    """Run several saturation models on the same porosity, clay and Rw. The well is not changed.

    Args:
        well: Any welly Well.
        models: Names such as `archie`, or `recipe` for the recipe's own choice. The first is the
            reference. By default: Archie, the recipe's, and every other that the logs allow.
        recipe: Gives everything but the saturation.
        **settings: Those of `interpret`, such as `top=`, `base=`, `tops=` and `rw=`.

    Returns:
        A `Comparison`.

    Example:
        well.petro.compare(["archie", "indonesia"], rw=0.04)
    """
    return compare_result(interpret(well, recipe, attach=False, **settings), models)


def compare_result(base: Result, models: Sequence[str] | None = None) -> Comparison:
    """The same, on the rock of an interpretation that is already made."""
    if not any(step.name == _STEP for step in base.recipe.steps):
        raise InputError('The recipe has no step with name = "saturation". Name that step so.')
    asked = ["archie", _OWN, *_models_on_resistivity()] if models is None else models
    own = _saturation_models(base.run)
    runs: dict[str, Run] = {}
    remarks = []
    for name in dict.fromkeys(map(full_name, [asked] if isinstance(asked, str) else asked)):
        run = base.run if name == _OWN else base.run.again(_with_model(base.recipe, name))
        if name == _OWN:
            name = next(iter(own)) if len(own) == 1 else f"recipe {base.recipe.name}"
        name = name.removeprefix(f"{_STEP}.")
        if _saturation_models(run) and "KG" in run.arrays:
            runs.setdefault(name, run)
            remarks += _own_notes(name, run, base.run)
        else:
            lacking = [need for s in run.skips if s.step.name == _STEP for need in s.lacking]
            reason = notes.lacking_phrase(notes.root_causes(run, tuple(lacking), but="phi"))
            remarks.append(Note("skipped", f"{name}: {reason}", "model_skipped"))
    if len(runs) < 2:
        reasons = ". ".join([note.text for note in remarks if note.kind == "skipped"][:3])
        raise InputError(
            f"A comparison needs two models that can run, and {len(runs)} can. "
            + (f"{reasons}. Supply what is lacking." if reasons else "Name more models.")
        )
    return Comparison(base, runs, remarks)
