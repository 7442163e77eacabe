"""What monitoring a well gives."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from welly_petro.curves import find_logs
from welly_petro.curves.attach import replace_curves, to_curve, with_curves
from welly_petro.errors import InputError
from welly_petro.io import write_las, write_table
from welly_petro.io.files import all_or_nothing, save_figure
from welly_petro.monitoring import report, tables
from welly_petro.monitoring.series import SurveySeries
from welly_petro.plots.monitoring import plot_monitoring
from welly_petro.results.result import RECIPE_MAKER
from welly_petro.results.saving import check_table_format, default_stem, free_paths

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MAKER = "monitor"
_TABLES = {"beds": "table", "history": "history", "surveys": "surveys", "lifetimes": "lifetimes"}


@dataclass(eq=False, repr=False)
class Monitoring(SurveySeries):
    """The saturation that each survey of a well shows.

    Attributes:
        well: The welly Well of the open hole.
        result: Its interpretation.
        solved: The surveys in order of date, with their saturations as arrays.
        base: The survey of known saturation; None if changes are from the open hole.
        notes: What was used, guessed, skipped and doubted, beyond the open hole's own notes.
        sources: The files that were read, which `save` will not overwrite.
    """

    @cached_property
    def table(self) -> Any:
        """A DataFrame of bed by date: Kg, its change, its error and its flags."""
        return tables.bed_table(self)

    @cached_property
    def history(self) -> Any:
        """A DataFrame of gas column, its change and the contact, by zone and date."""
        return tables.history(self)

    @cached_property
    def surveys(self) -> Any:
        """A DataFrame of each survey's date, depth shift, borehole correction and noise."""
        return tables.survey_table(self)

    @cached_property
    def lifetimes(self) -> Any:
        """A DataFrame by zone of `tau_solid`, `tau_model`, `tau_measured`, `tau_shift` in µs."""
        return tables.lifetimes(self)

    @property
    def units(self) -> dict[str, str]:
        """The unit of each column of the tables."""
        return (
            self.result.units
            | {name: curve.unit for name, curve in self.curves.items()}
            | dict.fromkeys(tables.LENGTHS, self.result.logs.depth_unit)
            | dict.fromkeys(tables.LIFETIMES, "us")
            | dict.fromkeys(("sigma_hydrocarbon", "sigma_shift", "drift", "noise"), "c.u.")
            | {"pressure": "MPa"}
        )

    def _welly_curves(self) -> dict[str, Any]:
        recipe = self.result.view.recipe
        logs = find_logs(
            self.well, curves=recipe.curves, units=recipe.units, aliases=recipe.aliases
        )
        rows = np.searchsorted(logs.depth, self.result.logs.depth)
        return {
            name: to_curve(curve, name, _MAKER, self.well, logs, rows)
            for name, curve in self.curves.items()
        }

    def attach(self) -> None:
        """Put the curves on the well, in place of those of an earlier monitoring.

        Example:
            monitoring.attach()
        """
        replace_curves(self.well, _MAKER, self._welly_curves())
        self._attached = True

    def report(self) -> str:
        """Return what was used and guessed, each depth shift, and the gas column by date.

        Returns:
            Lines for a terminal.

        Example:
            print(monitoring.report())
        """
        return report.report(self, self.surveys, self.history)

    def plot(self, *, top: float | None = None, base: float | None = None) -> "Figure":
        """Draw the surveys side by side, and the gas column against date.

        Args:
            top: Where to start, in the well's depth unit.
            base: Where to stop.

        Returns:
            A matplotlib Figure.

        Example:
            monitoring.plot(top=1100, base=1140)
        """
        return plot_monitoring(self, top=top, base=base)

    def save(
        self,
        folder: str | Path,
        name: str | None = None,
        *,
        plot: bool = True,
        table_format: str = "csv",
        encoding: str = "utf-8",
    ) -> list[Path]:
        """Write the LAS file, the four tables and the figure, and return their paths.

        Args:
            folder: Where to write.
            name: What the files' names begin with; by default the input's name.
            plot: False leaves out the figures.
            table_format: `csv` or `xlsx`.
            encoding: The text encoding of the files.

        Returns:
            The paths that were written.

        Example:
            monitoring.save("out")
        """
        check_table_format(table_format)
        if not self._attached:
            raise InputError("These curves are on no well to save. Leave out attach=False.")
        name = name or default_stem(self.well, self.result.logs.name)
        endings = {"las": ".las", **{kind: f"_{kind}.{table_format}" for kind in _TABLES}}
        endings |= {"plot": ".png"} if plot else {}
        paths = free_paths(Path(folder), f"{name}_monitor", endings, self.sources)
        well = self.well
        if self.result.well is not None:
            well = with_curves(well, RECIPE_MAKER, self.result.welly_curves())
        well = with_curves(well, _MAKER, self._welly_curves())
        with all_or_nothing(paths) as drafts:
            write_las(well, drafts["las"], encoding=encoding)
            for kind, table in _TABLES.items():
                write_table(getattr(self, table), drafts[kind], units=self.units, encoding=encoding)
            if plot:
                save_figure(self.plot(), drafts["plot"])
        return list(paths.values())

    def __repr__(self) -> str:
        return self.report()
