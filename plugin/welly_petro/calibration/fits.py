"""What a calibration gives."""

import textwrap
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from welly_petro.calibration.estimation import Estimate, Target, Trial
from welly_petro.errors import InputError, Note, unknown
from welly_petro.io import write_table
from welly_petro.io.files import PathLike, as_path, save_figure
from welly_petro.language import Words
from welly_petro.plots.panels import Panel, plot_panels
from welly_petro.recipes.files import save_recipe
from welly_petro.recipes.recipe import Recipe
from welly_petro.results.display import notebook_html
from welly_petro.results.terminal import WIDTH, note_lines

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_RANKED = 8


@dataclass
class Fit:
    """One fitted relation.

    Attributes:
        parameters: The free parameters, with their 95 % intervals.
        error: The mean absolute error on data left out, in `unit`.
        uncalibrated: The error of `baseline` on the same points.
        count: How many points those are.
        left_out: What was scored and how, in words.
        holds: The lowest and highest value in the data, by role.
        applied: Whether the recipe has it.
        ranking: The left-out error of each model that was tried.
        tried: The parameters of each of those.
        compared: The errors on the points that another curve reaches, if one was named.
        remarks: What else the numbers show.
    """

    name: str
    equation: str
    parameters: dict[str, Estimate]
    error: float
    uncalibrated: float
    baseline: str
    unit: str
    count: int
    left_out: str
    holds: dict[str, tuple[float, float]]
    verdict: str
    applied: bool
    ranking: dict[str, float] = field(default_factory=dict)
    tried: dict[str, dict[str, float]] = field(default_factory=dict)
    compared: dict[str, float] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)
    panels: list[Panel] = field(default_factory=list, repr=False)

    def rank(self, trials: Iterable[Trial], target: Target) -> None:
        """Record the models that were tried, best first."""
        for trial in sorted(trials, key=lambda each: target.error(each.predicted)):
            self.ranking[trial.name] = target.error(trial.predicted)
            self.tried[trial.name] = trial.parameters

    def lines(self) -> list[str]:
        """The fit as text."""
        best = list(self.ranking.items())
        tried = [f"{error:.2f}  {name}" for name, error in best[:_MOST_RANKED]]
        tried += [f"and {len(best) - _MOST_RANKED} more"] * (len(best) > _MOST_RANKED)
        ranges = (f"{role} {low:.4g} to {high:.4g}" for role, (low, high) in self.holds.items())
        fate = "In the recipe." if self.applied else "Not in the recipe."
        parts = {
            "Fitted": [
                f"{name} = {each.value:.4g}  (95 %: {each.low:.4g} to {each.high:.4g})"
                for name, each in self.parameters.items()
            ],
            "Error": [
                f"{self.error:.2f} {self.unit} {self.left_out}",
                f"{self.uncalibrated:.2f} {self.unit} uncalibrated ({self.baseline})",
            ],
            "Tried": tried if best[1:] else [],
            "Holds": [", ".join(ranges)],
            "Verdict": [f"{self.verdict} {fate}", *self.remarks],
        }
        lines = [f"{self.name}: {self.equation}"]
        for heading, texts in parts.items():
            for place, text in enumerate(texts):
                margin = f"  {'' if place else heading:9}"
                lines += textwrap.wrap(
                    text, WIDTH, initial_indent=margin, subsequent_indent=" " * 13
                )
        return lines


@dataclass(repr=False, eq=False)
class Calibration:
    """The fits of one calibration, and the recipe that applies them.

    Attributes:
        fits: By name, the main one first. `calibration["porosity"]` gives one.
        table: A DataFrame of the plugs or beds, with what was found for each.
        sources: The files that were read, which `save` will not overwrite.
    """

    kind: str
    fits: dict[str, Fit]
    recipe: Recipe
    table: Any
    notes: list[Note]
    sources: tuple[Path, ...] = ()

    def __getitem__(self, name: str) -> Fit:
        if name not in self.fits:
            raise unknown("fit", name, self.fits)
        return self.fits[name]

    def report(self) -> str:
        """Return each fit with its errors and verdict, then what was guessed and skipped.

        Returns:
            Lines for a terminal.

        Example:
            print(calibration.report())
        """
        blocks = [fit.lines() for fit in self.fits.values()] + [note_lines(self.notes)]
        return "\n\n".join("\n".join(block) for block in blocks if block)

    def __repr__(self) -> str:
        return self.report()

    def _repr_html_(self) -> str:
        fits = self.fits.values()
        scores = [
            (f.name, f.equation, f.error, f.uncalibrated, f.unit, f.count, f.verdict, f.applied)
            for f in fits
        ]
        values = [
            (f.name, name, *(f"{v:.4g}" for v in (each.value, each.low, each.high)))
            for f in fits
            for name, each in f.parameters.items()
        ]
        titles = [
            "fit",
            "equation",
            "error",
            "uncalibrated",
            "unit",
            "points",
            "verdict",
            "applied",
        ]
        tables = [
            pd.DataFrame(scores, columns=titles).round(2),
            pd.DataFrame(values, columns=["fit", "parameter", "value", "95 % from", "to"]),
        ]
        return notebook_html(f"Calibration: {self.kind}", tables, self.notes)

    def plot(self) -> "Figure":
        """Draw the crossplots of every fit.

        Returns:
            A matplotlib Figure.

        Example:
            calibration.plot()
        """
        words, panels = Words(self.recipe.lang), []
        for fit in self.fits.values():
            score = words(
                "error {error}, uncalibrated {before}; {count} points",
                error=f"{fit.error:.2f} {fit.unit}",
                before=f"{fit.uncalibrated:.2f}",
                count=fit.count,
            )
            about = [
                fit.equation,
                score + ("" if fit.applied else f" ({words('not in the recipe')})"),
            ]
            for place, panel in enumerate(fit.panels):
                texts = dict.fromkeys([panel.title, *(about if place == 0 else ())])
                lines = [line for text in texts for line in textwrap.wrap(text, 62)]
                panels.append(replace(panel, title="\n".join(lines)))
        return plot_panels(panels, f"{words('Calibration')}: {self.kind}", words)

    def save(self, path: PathLike, *, plot: bool = True) -> list[Path]:
        """Write `NAME.toml`, with the report as its comment, `NAME_fit.csv` and `NAME_fit.png`.

        Args:
            path: The recipe's `.toml` file.
            plot: False leaves out the figures.

        Returns:
            The paths that were written.

        Example:
            calibration.save("field.toml")
        """
        paths = output_paths(path, self.sources, plot)
        named = replace(self.recipe, name=paths["recipe"].stem)
        save_recipe(named, paths["recipe"], comment=self.report())
        write_table(self.table, paths["table"])
        if plot:
            save_figure(self.plot(), paths["plot"])
        return list(paths.values())


def output_paths(path: PathLike, inputs: Iterable[Path], plot: bool) -> Mapping[str, Path]:
    """Where the recipe, the table and the figure go. None of them may be an input."""
    recipe = as_path(path)
    if recipe.suffix.lower() != ".toml":
        raise InputError(f"The recipe's name must end in .toml, but it is {recipe}.")
    paths = {"recipe": recipe, "table": recipe.with_name(f"{recipe.stem}_fit.csv")}
    paths |= {"plot": paths["table"].with_suffix(".png")} if plot else {}
    protected: Sequence[Path] = [each for each in inputs if each.exists()]
    for each in paths.values():
        if each.exists() and any(map(each.samefile, protected)):
            raise InputError(f"{each} is an input and would be overwritten. Choose another name.")
    return paths
