"""What a Monte Carlo run gives."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd
from welly import Curve, Well

from welly_petro.arrays import Array
from welly_petro.errors import InputError, Note, unknown
from welly_petro.io import write_las, write_table
from welly_petro.io.files import save_figure
from welly_petro.language import later
from welly_petro.plots.tornado import plot_tornado
from welly_petro.recipes.files import save_recipe
from welly_petro.results.display import notebook_html
from welly_petro.results.result import Result
from welly_petro.results.saving import check_table_format, default_stem, free_paths
from welly_petro.results.terminal import note_lines
from welly_petro.uncertainty.tally import CASES, CURVES, FIGURES
from welly_petro.version import __version__

if TYPE_CHECKING:
    from matplotlib.figure import Figure

CONVENTION = "P90 is the low case: 90 % of the draws exceed it"
_CAPTION = later("{draws} draws, seed {seed}. P90 is the low case: 90 % of the draws exceed it.")
_MOST_ROWS, _MOST_SOURCES = 8, 5


@dataclass(eq=False, repr=False)
class Uncertainty:
    """The low (P90), middle (P50) and high (P10) cases of a result.

    Attributes:
        curves: `KP_P90`, `KP_P50`, `KP_P10` and the same of `KG`, on `result.logs.depth`.
        summary: A DataFrame with a row per zone: `net`, `pay` and `gas_column`, each as
            interpreted and in its three cases.
        tornado: A DataFrame of each figure with one source at its 10th (`at_low`) and 90th
            (`at_high`) percentile and the others at their medians; the widest swing first.
        entries: Every distribution, as a recipe's `[uncertainty]` table holds it.
        notes: What varied, and what the bands leave out.
        drawn: For `net`, `pay` and `gas_column`, a row of draws for each row of `summary`.
    """

    result: Result
    curves: dict[str, Array]
    summary: Any
    tornado: Any
    entries: Mapping[str, Any]
    draws: int
    seed: int
    notes: list[Note]
    drawn: Mapping[str, Array] = field(default_factory=dict)

    @property
    def caption(self) -> str:
        """The draws, the seed and the convention, for a figure or a file."""
        return _CAPTION.format(draws=self.draws, seed=self.seed)

    @property
    def main_figure(self) -> str:
        """`gas_column`, or `net` where the logs give no saturation."""
        return "gas_column" if self.summary["gas_column"].notna().any() else "net"

    def title_of(self, figure: str, lang: str | None = "en") -> str:
        """Name a figure as a report does.

        Args:
            figure: `gas_column`, `pay` or `net`.
            lang: `en`, `uk` or `ru`.

        Returns:
            Its title.

        Example:
            uncertainty.title_of("gas_column")
        """
        words = self.result.words(lang)
        return words.column if figure == "gas_column" else words(figure)

    def plot(self, **options: Any) -> "Figure":
        """Draw the log plot with P90 to P10 shaded.

        Args:
            **options: Those of `plot_log`, such as `top` and `base`.

        Returns:
            A matplotlib Figure.

        Example:
            uncertainty.plot(top=1100, base=1140)
        """
        bands = {
            name: (self.curves[f"{name}_P90"], self.curves[f"{name}_P10"])
            for name in CURVES
            if f"{name}_P50" in self.curves
        }
        words = self.result.words(options.get("lang"))
        name = self.result.logs.name or words("Unnamed well")
        title = words("{well}: bands from P90 (low) to P10 (high)", well=name)
        return self.result.plot(**{"title": title, "bands": bands} | options)

    def plot_tornado(
        self, figure: str | None = None, zone: str = "all", well: str | None = None
    ) -> "Figure":
        """Draw what matters most to a zone's figure, and the distribution of that figure.

        Of several wells, or of several zones of one name, it shows the richest.

        Args:
            figure: `gas_column`, `pay` or `net`.
            zone: Its name; by default the whole interval.
            well: For a table of several wells.

        Returns:
            A matplotlib Figure.

        Example:
            uncertainty.plot_tornado("pay", zone="Store")
        """
        figure = figure or self.main_figure
        if figure not in FIGURES:
            raise unknown("figure", figure, FIGURES)
        words = self.result.words()
        return plot_tornado(
            *(self.summary, self.tornado, figure, zone, well),
            name=self.title_of(figure, None),
            unit=self.result.logs.depth_unit,
            caption=words(_CAPTION, draws=self.draws, seed=self.seed),
            drawn=self.drawn[figure],
            words=words,
        )

    def report(self) -> str:
        """Return what varied, each zone's three cases, and what matters most.

        Returns:
            Lines for a terminal.

        Example:
            print(uncertainty.report())
        """
        logs, main = self.result.logs, self.main_figure
        richest = self.summary.sort_values(main, ascending=False, kind="stable")
        shown = richest.head(_MOST_ROWS).sort_index()
        table = shown[["well", "zone"] if self.summary["well"].nunique() > 1 else ["zone"]].copy()
        table["zone"] = table["zone"].str.slice(0, 26)
        for name in FIGURES:
            form = "{:.2f}" if name == "gas_column" else "{:.1f}"
            cases = shown[[f"{name}_{case}" for case in CASES]].map(form.format)
            table[self.title_of(name)] = " " + cases.replace("nan", "-").agg(" / ".join, axis=1)
        if shown["undetermined"].any():
            table["undetermined"] = shown["undetermined"].map("{:.1f}".format)
        lines = [
            f"{logs.name or 'Unnamed well'}: {self.caption}",
            *note_lines(self.notes),
            f"P90 / P50 / P10, in {logs.depth_unit} along the hole",
            *table.to_string(index=False).splitlines(),
        ]
        if len(shown) < len(self.summary):
            lines.append(f"The richest {len(shown)} of {len(self.summary)} rows.")
        bars = self.tornado[(self.tornado["zone"] == "all") & (self.tornado["figure"] == main)]
        swings = bars.groupby(["source", "distribution"])["swing"].sum().nlargest(_MOST_SOURCES)
        ranked = ", ".join(
            f"{source}{' noise' * spread.startswith('noise')} {swing:.2f}"
            for (source, spread), swing in swings.items()
        )
        return "\n".join([*lines, f"Swing of the {self.title_of(main)}: {ranked}"])

    __repr__ = report

    def _repr_html_(self) -> str:
        cases = [f"{name}_{case}" for name in FIGURES for case in CASES]
        titles = {key: f"{self.title_of(key[:-4])} {key[-3:]}" for key in cases}
        table = self.summary[["zone", *cases]].round(2).rename(columns=titles)
        table.attrs["units"] = dict.fromkeys(titles.values(), self.result.logs.depth_unit)
        return notebook_html(f"{self.result.logs.name}: {self.caption}", [table], self.notes)

    @property
    def _named_curves(self) -> dict[str, Array]:
        """The curves under the names that the result gave to `KP` and `KG`."""
        return {
            f"{self.result.names[name]}_{case}": self.curves[key].round(6)
            for name in CURVES
            for case in CASES
            if (key := f"{name}_{case}") in self.curves
        }

    def to_well(self) -> Well:
        """Put the curves in a new welly Well, under the interpreted well's header.

        Returns:
            The Well.

        Example:
            wp.write_las(uncertainty.to_well(), "cases.las")
        """
        logs = self.result.logs
        if self.result.readings is not None:
            raise InputError("A table of bed readings is no well. Use `curves`.")
        index = pd.Index(logs.depth, name="DEPT")
        data = {
            name: Curve(
                values,
                index=index,
                mnemonic=name,
                units="v/v",
                index_units=logs.depth_unit,
                description=f"exceeded by {name[-2:]} % of {self.draws} draws, seed {self.seed}",
            )
            for name, values in self._named_curves.items()
        }
        well = Well({"data": data})
        header = getattr(self.result.well, "header", None)
        if isinstance(header, pd.DataFrame) and "section" in header:
            well.header = header[header["section"] == "Well"].reset_index(drop=True)
        if logs.name and well.name != logs.name:
            well.name = logs.name
        return well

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
        """Write the curves, both tables, the recipe and both figures; return their paths.

        `core` is drawn on the log plot.

        Args:
            folder: Where to write.
            name: What the files' names begin with; by default the input's name.
            plot: False leaves out the figures.
            table_format: `csv` or `xlsx`.
            encoding: The text encoding of the files.
            core: A core table, or its file, whose points the log plot shows.

        Returns:
            The paths that were written.

        Example:
            uncertainty.save("out")
        """
        result = self.result
        paths = self._paths(Path(folder), name, plot, table_format)
        if result.readings is None:
            write_las(self.to_well(), paths["curves"], encoding=encoding)
        else:
            rows = result.readings[["well", "top", "base"]].assign(**self._named_curves)
            write_table(rows, paths["curves"], units=result.units, encoding=encoding)
        for kind, table in (("summary", self.summary), ("tornado", self.tornado)):
            lengths = dict.fromkeys(table.select_dtypes(float), result.logs.depth_unit)
            write_table(table, paths[kind], units=lengths, encoding=encoding)
        comment = f"Every value that welly-petro {__version__} used.\n{self.caption}"
        recipe = replace(result.recipe, uncertainty=self.entries)
        save_recipe(recipe, paths["recipe"], comment=comment)
        if "chart" in paths:
            save_figure(self.plot_tornado(), paths["chart"])
        if "plot" in paths:
            save_figure(self.plot(core=core), paths["plot"])
        return list(paths.values())

    def _paths(self, folder: Path, name: str | None, plot: bool, table: str) -> dict[str, Path]:
        check_table_format(table)
        result, is_well = self.result, self.result.readings is None
        endings = {
            "curves": "_uncertainty.las" if is_well else f"_uncertainty_beds.{table}",
            "summary": f"_uncertainty_pay.{table}",
            "recipe": "_uncertainty_recipe.toml",
            "tornado": f"_tornado.{table}",
        }
        if plot and self.summary[self.main_figure].notna().any():
            endings["chart"] = "_tornado.png"
        if plot and is_well:
            endings["plot"] = "_uncertainty.png"
        stem = name or default_stem(result.well, result.logs.name)
        return free_paths(folder, stem, endings, result.sources)
