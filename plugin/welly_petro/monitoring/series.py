"""The surveys of a well once they are solved, as curves by date."""

import re
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, Literal

import numpy as np

from welly_petro.arrays import Array
from welly_petro.curves import Zone
from welly_petro.curves.attach import Computed, free_names, users_curves
from welly_petro.errors import Note
from welly_petro.flags import QC_LEGEND
from welly_petro.monitoring.solving import Solved, Solver
from welly_petro.results.result import Result

# Their roles are their own, so that no later model takes a survey for the open hole.
_CURVES = {
    "SIG": ("survey_sigma", "c.u.", "Sigma, depth-matched and corrected for the borehole"),
    "KG": ("survey_sg", "v/v", "1 - saturation.pulsed_neutron({settings})"),
    "DKG": ("survey_sg_change", "v/v", "change in saturation from {base}"),
    "ERR": ("survey_sg_error", "v/v", "standard error of one sample from the tool's noise"),
    "QC": ("survey_qc", "", QC_LEGEND),
}


@dataclass(eq=False, repr=False)
class SurveySeries:
    """The solved surveys of a well. `Monitoring` describes the fields."""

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
        settings = ", ".join(note.fields["value"] for note in self.notes if note.code == "setting")
        curves = {}
        for each in self.solved:
            values = {"SIG": each.sigma, **self.readings(each, "samples")}
            origin = f"{each.survey.name} shifted {each.survey.depth_shift:+g}"
            for kind, (role, unit, meaning) in _CURVES.items():
                name = self.names[kind, each.survey.label]
                method = f"{meaning.format(settings=settings, base=self.base_label)}; {origin}"
                curves[name] = Computed(name, role, unit, values[kind], method)
        return curves
