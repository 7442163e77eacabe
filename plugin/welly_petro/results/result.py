"""What an interpretation gives."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from importlib import import_module
from pathlib import Path
from types import MethodType
from typing import TYPE_CHECKING, Any, Generic, TypeVar

import pandas as pd
from welly import Curve

from welly_petro.curves.attach import to_curve, with_curves
from welly_petro.curves.logs import Logs
from welly_petro.errors import InputError
from welly_petro.io import write_las, write_table, write_workbook
from welly_petro.io.files import all_or_nothing, paths_among, save_figure
from welly_petro.recipes.files import save_recipe
from welly_petro.results import bed_table, conclusion, pay, saving, striplogs, tables, terminal
from welly_petro.results.display import notebook_html
from welly_petro.results.findings import Findings
from welly_petro.version import __version__

if TYPE_CHECKING:
    from matplotlib.figure import Figure  # noqa: F401

RECIPE_MAKER = "recipe "
Made = TypeVar("Made")


@dataclass(frozen=True)
class _FromAbove(Generic[Made]):
    """A method that is a function of a higher layer, which is loaded when it is first used."""

    layer: str
    name: str

    def __get__(self, result: Any, owner: type | None = None) -> Callable[..., Made]:
        function: Callable[..., Made] = getattr(
            import_module(f"welly_petro.{self.layer}"), self.name
        )
        return function if result is None else MethodType(function, result)


@dataclass(eq=False, repr=False)
class Result(Findings):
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
        path: The well's vertical depths, if it has a survey or a TVD curve.
        placing: The logs of the whole well, and which of their samples were interpreted.
    """

    placing: tuple[Logs, Any] | None = None

    plot = _FromAbove["Figure"]("plots", "plot_log")
    crossplot = _FromAbove["Figure"]("plots", "crossplot")
    save_report = _FromAbove[Path]("report", "save_report")
    uncertainty = _FromAbove[Any]("uncertainty", "simulate")

    @cached_property
    def table(self) -> pd.DataFrame:
        """A DataFrame with a row per bed: its depths, each curve's reading, and its classes."""
        return bed_table.bed_table(self)

    @cached_property
    def beds(self) -> Any:
        """The beds as a Striplog, with their classes as components and their readings as data."""
        return striplogs.from_table(self.table, list(self.classes), self.logs.depth_unit)

    @property
    def units(self) -> dict[str, str]:
        """The unit of each column of `table` and `summary`."""
        lengths = dict.fromkeys((*pay.LENGTHS, "thickness"), self.logs.depth_unit)
        results = {self.names[name]: curve.unit for name, curve in self.curves.items()}
        lengths["kh"] = f"mD.{self.logs.depth_unit}"
        return self.logs.units | results | lengths | dict.fromkeys(pay.FRACTIONS, "v/v")

    def welly_curves(self) -> dict[str, Curve]:
        """Make the results into new welly Curves on the well's own depths.

        Returns:
            The Curves by their names on the well.

        Example:
            result.welly_curves()["KP"]
        """
        return self._welly_curves(share=False)

    def _welly_curves(self, share: bool) -> dict[str, Curve]:
        logs, rows = self.placing or (self.logs, slice(None))
        maker = RECIPE_MAKER + self.run.recipe.name
        return {
            name: to_curve(self.curves[standard], name, maker, self.well, logs, rows, share=share)
            for standard, name in self.names.items()
        }

    def report(self, full: bool = True) -> str:
        """Return the pay, the warnings, and what was used, guessed and skipped, as text.

        Args:
            full: False keeps only the guesses that move the pay most, as printing a result does.

        Returns:
            Lines of at most 100 characters.

        Example:
            print(result.report())
        """
        return terminal.report(self, full)

    def conclusion(self, lang: str | None = None) -> pd.DataFrame:
        """Make the short table that an analyst signs, with a row per reservoir.

        Beds are joined across breaks of up to 1 m, but productive rock is never joined with the
        rest. Readings are the means of the net rock, in the file's own units. Clay, porosity and
        saturation are in percent.

        Args:
            lang: `en`, `uk` or `ru`; by default the recipe's.

        Returns:
            A DataFrame of at most 18 columns, with their units in `attrs["units"]`.

        Example:
            result.conclusion(lang="uk")
        """
        return conclusion.conclusion(self, self.words(lang))

    @cached_property
    def contacts(self) -> pd.DataFrame:
        """A DataFrame of the gas-water and oil-water contacts. See `conclusion.contacts`."""
        return conclusion.contacts(self)

    @cached_property
    def cutoffs(self) -> pd.DataFrame:
        """A DataFrame of the well's net, pay and column, with each cut-off moved alone."""
        return tables.cutoff_table(self)

    def save(
        self,
        folder: str | Path,
        name: str | None = None,
        *,
        plot: bool = True,
        table_format: str = "csv",
        encoding: str = "utf-8",
        core: Any = None,
        conclusion: bool = False,
        report: str | Sequence[str] = (),
    ) -> list[Path]:
        """Write the LAS file, bed table, pay summary, plot and recipe, and return their paths.

        The LAS file has this result's curves, even if the well was interpreted again since. The
        files replace older ones together, and never an input.

        Args:
            folder: Where to write.
            name: What the files' names begin with; by default the input's name.
            plot: False leaves out the log plot.
            table_format: `csv` or `xlsx`.
            encoding: Of the LAS and CSV files.
            core: A core table, or its file, whose points the plot and the report show.
            conclusion: Also write `NAME_conclusion.xlsx`, as every report does.
            report: `pdf`, `html` or both, to write `NAME.pdf` and `NAME.html`.

        Returns:
            The paths that were written.

        Example:
            result.save("out", report="pdf,html")
        """
        is_table = self.readings is not None
        if self.well is None and not is_table:
            raise InputError(
                "This result is on no well, so it cannot be saved. Leave out attach=False."
            )
        name = name or saving.default_stem(self.well, self.logs.name)
        inputs = [*self.sources, *paths_among(core)]
        extras = saving.extras(conclusion, report)
        paths = saving.output_paths(Path(folder), name, table_format, inputs, is_table, extras)
        if not plot:
            paths.pop("plot", None)
        # Drawn first, so that a faulty core file stops the run before anything is written.
        figure = self.plot(core=core) if "plot" in paths else None
        logs = ", ".join(f"{role} = {' + '.join(n)}" for role, n in self.logs.sources.items())
        comment = f"Every value that welly-petro {__version__} used.\nLogs: {logs}"
        with all_or_nothing(paths) as drafts:
            if "las" in drafts:
                well = with_curves(self.well, RECIPE_MAKER, self._welly_curves(share=True))
                write_las(well, drafts["las"], encoding=encoding)
            for kind, table in (("beds", self.table), ("pay", self.summary)):
                write_table(table, drafts[kind], units=self.units, encoding=encoding)
            save_recipe(self.recipe, drafts["recipe"], comment=comment)
            if figure is not None:
                save_figure(figure, drafts["plot"])
            if "conclusion" in drafts:
                table = self.conclusion()
                sheets = {self.words()("Conclusion"): table}
                write_workbook(sheets, drafts["conclusion"], units=table.attrs["units"])
            for kind in set(saving.REPORTS) & set(drafts):
                self.save_report(drafts[kind], core=core, conclusion=False)
        return list(paths.values())

    def __repr__(self) -> str:
        return self.report(full=False)

    def _repr_html_(self) -> str:
        words = self.words()
        notes = [*tables.cautions(self, words), *(n for n in self.notes if n.kind != "warning")]
        return notebook_html(terminal.heading(self), [tables.pay_table(self, words)], notes)
