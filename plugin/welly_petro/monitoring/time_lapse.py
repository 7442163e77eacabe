"""What monitoring a well gives."""

import re
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

import numpy as np

from welly_petro.arrays import Array
from welly_petro.curves import Zone, find_logs
from welly_petro.curves.attach import Computed, free_names, own_curves, to_curve, users_curves
from welly_petro.errors import InputError, Note
from welly_petro.flags import QC_LEGEND
from welly_petro.io import write_las, write_table
from welly_petro.io.files import save_figure
from welly_petro.monitoring import report, tables
from welly_petro.monitoring.solving import Solved, Solver
from welly_petro.results.result import Result
from welly_petro.results.saving import check_table_format, default_stem, free_paths

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MAKER = "monitor"
# Their roles are their own, so that no later model takes a survey for the open hole.
_CURVES = {
    "SIG": ("survey_sigma", "c.u.", "Sigma, depth-matched and corrected for the borehole"),
    "KG": ("survey_sg", "v/v", "1 - saturation.pulsed_neutron({settings})"),
    "DKG": ("survey_sg_change", "v/v", "change in saturation from {base}"),
    "ERR": ("survey_sg_error", "v/v", "standard error of one sample from the tool's noise"),
    "QC": ("survey_qc", "", QC_LEGEND),
}
_TABLES = {"beds": "table", "history": "history", "surveys": "surveys", "lifetimes": "lifetimes"}


@dataclass(eq=False, repr=False)
class Monitoring:
    """The saturation that each survey of a well shows.

    Attributes:
        well: The welly Well of the open hole.
        result: Its interpretation.
        solved: The surveys in order of date, with their saturations as arrays.
        base: The survey of known saturation; None if changes are from the open hole.
        notes: What was used, guessed, skipped and doubted, beyond the open hole's own notes.
        sources: The files that were read, which `save` will not overwrite.
    """

    well: Any
    result: Result
    zones: tuple[Zone, ...]
    hydrocarbon: str
    solver: Solver
    solved: list[Solved]
    base: Solved | None
    notes: list[Note]
    sources: tuple[Path, ...] = ()
    _attached: bool = False

    @property
    def base_label(self) -> str:
        """What the changes are measured from."""
        return self.base.survey.label if self.base else "open hole"

    def readings(self, solved: Solved, by: Literal["samples", "beds"]) -> dict[str, Array]:
        """A survey's `KG`, `DKG`, `ERR` and `QC`."""
        own = getattr(solved, by)
        before = 1 - (self.solver.rock if by == "beds" else self.solver.formation).sw
        if self.base:
            read = getattr(self.base, by).kg
            before = np.where(np.isnan(read), before, read)
        return {"KG": own.kg, "DKG": own.kg - before, "ERR": own.error, "QC": own.flags}

    @cached_property
    def names(self) -> dict[tuple[str, str], str]:
        """The name of each kind of curve at each date, such as `KG_2021_10`."""
        gas = "SG" if self.result.view.recipe.names == "western" else "KG"
        wanted = {
            (kind, label): re.sub(r"\W+", "_", f"{kind.replace('KG', gas)} {label.upper()}").strip(
                "_"
            )
            for label in (each.survey.label for each in self.solved)
            for kind in _CURVES
        }
        free = free_names(wanted.values(), users_curves(self.well))
        return {key: free[name] for key, name in wanted.items()}

    @cached_property
    def curves(self) -> dict[str, Computed]:
        """Every survey's curves by name, on `result.logs.depth`."""
        settings = ", ".join(
            note.text.partition(" ")[0] for note in self.notes if re.match(r"\w+=", note.text)
        )
        curves = {}
        for each in self.solved:
            values = {"SIG": each.sigma, **self.readings(each, "samples")}
            origin = f"{each.survey.name} shifted {each.survey.depth_shift:+g}"
            for kind, (role, unit, meaning) in _CURVES.items():
                name = self.names[kind, each.survey.label]
                method = f"{meaning.format(settings=settings, base=self.base_label)}; {origin}"
                curves[name] = Computed(name, role, unit, values[kind], method)
        return curves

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

    def attach(self) -> None:
        """Put the curves on the well, in place of those of an earlier monitoring."""
        recipe = self.result.view.recipe
        logs = find_logs(
            self.well, curves=recipe.curves, units=recipe.units, aliases=recipe.aliases
        )
        rows = np.searchsorted(logs.depth, self.result.logs.depth)
        curves = {
            name: to_curve(curve, name, _MAKER, self.well, logs, rows)
            for name, curve in self.curves.items()
        }
        for name, stamp in own_curves(self.well).items():
            if stamp.maker == _MAKER:
                del self.well.data[name]
        self.well.data.update(curves)
        self._attached = True

    def report(self) -> str:
        """What was used and guessed, each survey's depth shift, and the gas column by date."""
        return report.report(self)

    def plot(self, *, top: float | None = None, base: float | None = None) -> "Figure":
        """The surveys overlaid and side by side, and the gas column against date."""
        from welly_petro.plots.monitoring import plot_monitoring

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
        """Write the LAS file, the four tables and the figure, and return their paths."""
        check_table_format(table_format)
        if not self._attached:
            raise InputError("These curves are on no well to save. Leave out attach=False.")
        name = name or default_stem(self.well, self.result.logs.name)
        endings = {"las": ".las", **{kind: f"_{kind}.{table_format}" for kind in _TABLES}}
        endings |= {"plot": ".png"} if plot else {}
        paths = free_paths(Path(folder), f"{name}_monitor", endings, self.sources)
        write_las(self.well, paths["las"], encoding=encoding)
        for kind, table in _TABLES.items():
            write_table(getattr(self, table), paths[kind], units=self.units, encoding=encoding)
        if plot:
            save_figure(self.plot(), paths["plot"])
        return list(paths.values())

    def __repr__(self) -> str:
        return self.report()
