"""What an interpretation gives."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np

from welly_petro.arrays import Array
from welly_petro.beds.readings import Beds
from welly_petro.curves.attach import Computed
from welly_petro.curves.logs import Logs, Zone
from welly_petro.engine.run import Run
from welly_petro.engine.view import RunView
from welly_petro.engine.zonation import Classification
from welly_petro.errors import Note
from welly_petro.recipes.recipe import Recipe
from welly_petro.results import bed_table, notes, pay, saving, striplogs, terminal

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(eq=False, repr=False)
class Result:
    """The curves, beds and pay of one well, or of one table of bed readings.

    Attributes:
        curves: The results by their standard names (`KP`, `KG`), on `logs.depth`.
        names: What each of them is called on the well and in `table`.
        intervals: The beds as ranges of samples.
        classes: Each classifier's answer for those beds.
        notes: What was used, guessed, skipped and doubted.
        well: The welly Well; None for a table of readings.
        readings: That table, as a DataFrame; None for a well.
        sources: The files that were read, which `save` will not overwrite.
    """

    run: Run
    curves: dict[str, Computed]
    names: dict[str, str]
    intervals: Beds
    classes: dict[str, Classification]
    notes: list[Note]
    well: Any = None
    readings: Any = None
    sources: tuple[Path, ...] = ()

    # These need the layers above, so `accessors.install` supplies them.
    plot: ClassVar[Callable[..., "Figure"]]
    uncertainty: ClassVar[Callable[..., Any]]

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
    def hydrocarbon(self) -> str:
        """`gas` or `oil`: what `KG` stands for."""
        common = {**self.run.recipe.guessed, **self.run.recipe.parameters}
        return str(common.get("hydrocarbon", "gas"))

    @property
    def values(self) -> Mapping[str, Array]:
        """The results as plain arrays, by their standard names."""
        return {name: curve.values for name, curve in self.curves.items()}

    @cached_property
    def recipe(self) -> Recipe:
        """The recipe with every value that was used. It repeats this run exactly."""
        run = self.run
        used = list(notes.uses(run, self.classes.values()))
        guessed = {name: b.value for _, name, b in used if b.origin == "guessed"}
        defaults: dict[str, dict[str, Any]] = {}
        for method, name, binding in used:
            if notes.is_assumed_default(method, name, binding):
                defaults.setdefault(method.name, {})[name] = binding.value
        return run.recipe.updated(guessed=guessed, defaults=defaults)

    @cached_property
    def parameters(self) -> dict[str, Any]:
        """The values used outside zones that have their own: set, picked or assumed."""
        used = notes.uses(self.run, self.classes.values())
        found = {
            name: binding.value
            for method, name, binding in used
            if binding.origin == "guessed" or notes.is_assumed_default(method, name, binding)
        }
        return found | dict(self.run.recipe.parameters)

    @cached_property
    def table(self) -> Any:
        """A DataFrame with a row per bed: its depths, each curve's reading, and its classes."""
        return bed_table.bed_table(self)

    @cached_property
    def beds(self) -> Any:
        """The beds as a Striplog, with their classes as components and their readings as data."""
        return striplogs.from_table(self.table, list(self.classes), self.logs.depth_unit)

    @cached_property
    def summary(self) -> Any:
        """A DataFrame of gross, net, pay, porosity, saturation and gas column per zone."""
        return pay.pay_summary(self.logs, self.values, self.zones, self.row_wells)

    @property
    def units(self) -> dict[str, str]:
        """The unit of each column of `table` and `summary`."""
        lengths = dict.fromkeys((*pay.LENGTHS, "thickness"), self.logs.depth_unit)
        results = {self.names[name]: curve.unit for name, curve in self.curves.items()}
        return self.logs.units | results | lengths | dict.fromkeys(pay.FRACTIONS, "v/v")

    def report(self) -> str:
        """What was used, guessed and skipped, then the pay: about a screenful."""
        return terminal.report(self)

    def save(
        self,
        folder: str | Path,
        name: str | None = None,
        *,
        plot: bool = True,
        table_format: str = "csv",
        encoding: str = "utf-8",
        core: Any = None,
    ) -> list[Path]:
        """Write the LAS file, bed table, pay summary, plot and recipe, and return their paths.

        `core` is a core table, or its file, whose points the plot shows.
        """
        return saving.save(self, Path(folder), name, plot, table_format, encoding, core)

    def __repr__(self) -> str:
        return self.report()

    def has(self, name: str) -> bool:
        """Whether the result of this standard name has a value anywhere."""
        return name in self.curves and bool(np.isfinite(self.curves[name].values).any())
