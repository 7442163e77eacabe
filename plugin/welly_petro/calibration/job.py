"""One calibration as it goes: its inputs, the fits so far, and the recipe that they build."""

import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from welly_petro.arrays import Array, Mask
from welly_petro.calibration.estimation import CLEAR, Target, Trial, Unfit, mean_of_others
from welly_petro.calibration.fits import Calibration, Fit
from welly_petro.calibration.inputs import METRES_PER_UNIT, Tables, sorted_sources
from welly_petro.curves import find_logs
from welly_petro.engine.segments import in_zone
from welly_petro.engine.view import RunView, view_of
from welly_petro.errors import InputError, Note, NoteKind, PetroWarning, notes_of, unknown
from welly_petro.io import read_well
from welly_petro.io.files import paths_among
from welly_petro.recipes.files import RecipeSource, load_recipe
from welly_petro.recipes.recipe import Recipe
from welly_petro.results.interpretation import prepare
from welly_petro.results.tops import as_zones


@dataclass(frozen=True)
class Baseline:
    """The predictions without calibration.

    Attributes:
        stands: Whether a fit that does worse is left out of the recipe. False for a published
            law that the recipe does not have, which is shown only for comparison.
    """

    name: str
    predicted: Array
    stands: bool = True


class Job:
    """The state that the fits of one calibration share. `calibration.kinds` lists the options."""

    def __init__(
        self,
        sources: Sequence[Any],
        recipe: RecipeSource = "standard",
        *,
        columns: Mapping[str, str] | None = None,
        where: Mapping[str, Any] | None = None,
        tops: Any = None,
        zone: str | None = None,
        encoding: str | None = None,
        merge: bool = False,
        force: bool = False,
        **settings: Any,
    ) -> None:
        chosen = prepare(recipe, **settings)
        # An interval limits the data. The recipe is for whole wells, and for other wells.
        self.recipe = replace(chosen, top=None, base=None)
        self.top, self.base = settings.get("top"), settings.get("base")
        self.settings = {k: settings[k] for k in chosen.parameters if settings.get(k) is not None}
        self.known = {
            k: float(v) for k, v in self.settings.items() if not isinstance(v, str | list)
        }
        wells, tables = sorted_sources(sources)
        files = (getattr(well, "fname", well) for well in wells)
        self.sources = paths_among(*files, *tables, recipe, tops)
        self.well_sources = [wells] if merge and wells else wells
        # A table that stands in for the logs has its curves named as `interpret` has them.
        curves = {} if wells else dict(settings.get("curves") or {})
        self.tables = Tables(
            tables, curves | dict(columns or {}), chosen.units, where or {}, encoding
        )
        self.tops, self.zone, self.force = tops, zone, force
        self.fits: dict[str, Fit] = {}
        self.notes: list[Note] = []

    def note(self, kind: NoteKind, text: str, code: str) -> None:
        """Add a line to the report."""
        self.notes.append(Note(kind, text, code))

    @property
    def _curve_units(self) -> dict[str, str]:
        return {k: unit for k, unit in self.recipe.units.items() if k not in self.tables.headers}

    @cached_property
    def wells(self) -> list[Any]:
        """The logs of each well. Tables are read first, since a unit may be one of theirs."""
        recipe, units, found = self.recipe, self._curve_units, []
        for source in self.well_sources:
            well = source
            if isinstance(source, list) or not hasattr(source, "data"):
                options: dict[str, Any] = {"aliases": recipe.aliases, "units": units}
                well = read_well(source, encoding=self.tables.encoding, **options, **recipe.reading)
            logs = find_logs(well, curves=recipe.curves, units=units, aliases=recipe.aliases)
            logs.name = logs.name or Path(getattr(well, "fname", None) or "").stem
            found.append(logs)
        return found

    def run(self, logs: Any, recipe: Recipe, wells: Any = None) -> RunView:
        """The recipe run on a well, or on a table whose rows belong to `wells`."""
        if self.tops is not None:
            name = logs if wells is None else wells[0] if len(set(wells)) == 1 else None
            recipe = replace(recipe, tops=as_zones(self.tops, name or None, logs.depth_unit))
        return view_of(logs, recipe, wells)

    @property
    def has_interval(self) -> bool:
        """Whether only some depths are wanted."""
        return (self.top, self.base, self.zone) != (None, None, None)

    def in_interval(self, depth: Array, run: RunView) -> Mask:
        """Which of these depths in the run's well are wanted."""
        inside: Mask = ~(depth < (-np.inf if self.top is None else self.top))
        inside &= ~(depth > (np.inf if self.base is None else self.base))
        if self.zone is None:
            return inside
        if self.zone not in (names := [zone.name for zone in run.recipe.tops]):
            raise InputError(f"{unknown('zone', self.zone, names)} Zones come from the tops.")
        inside &= in_zone(depth, run.recipe.tops, self.zone)
        return inside

    def refuse_wells(self, kind: str) -> None:
        """Refuse what only wells could use, for a calibration that takes tables alone."""
        if self.well_sources or self.has_interval:
            raise InputError(
                f"This {kind} calibration takes tables of plugs, and no LAS file, top, base or "
                "zone. Leave them out, and choose rows with --where or where=."
            )

    @contextmanager
    def optional(self, name: str) -> Iterator[None]:
        """Go on without a fit that the data do not allow, and say why."""
        try:
            yield
        except Unfit as error:
            self.note("skipped", f"{name}: {error}", "fit_skipped")

    def judge(
        self,
        name: str,
        equation: str,
        trial: Trial,
        target: Target,
        baseline: Baseline | None,
        data: Mapping[str, Array],
    ) -> Fit:
        """Record a fit, and whether it goes into the recipe. `data` gives its range."""
        scored = np.isfinite(trial.predicted + target.truth)
        if baseline is None or np.isfinite(baseline.predicted[scored]).sum() < scored.sum() / 2:
            baseline = Baseline(f"the mean of the other {target.group}", mean_of_others(target))
        scored &= np.isfinite(baseline.predicted)
        ours, theirs = (np.where(scored, p, np.nan) for p in (trial.predicted, baseline.predicted))
        gain, spread = target.gain(ours, theirs)
        applied = (self._is_physical(trial) and (gain > -1e-6 or not baseline.stands)) or self.force
        groups, folds = int(target.groups.max()) + 1, len(trial.replicates)
        turns = "in turn" if folds == groups else f"in {folds} batches"
        self.fits[name] = Fit(
            name,
            equation,
            trial.estimates(),
            target.error(ours),
            target.error(theirs),
            baseline.name,
            target.unit,
            int(scored.sum()),
            f"on {scored.sum()} {target.points}, with {groups} {target.group} left out {turns}",
            {role: (float(np.nanmin(v)), float(np.nanmax(v))) for role, v in data.items()},
            _verdict(gain, spread, target.group, baseline),
            applied,
        )
        if applied:
            self._warn_if_overruled(trial)
        if applied and gain < 0 and not baseline.stands:
            self.fits[name].remarks.append("The recipe had none, so the fit goes in all the same.")
        return self.fits[name]

    def _is_physical(self, trial: Trial) -> bool:
        """False if a bound had to stop a parameter. A term that merely vanishes is no fault."""
        stopped = {
            name: trial.parameters[name]
            for name, (_, low, high) in trial.unknowns.items()
            if any(
                end and np.isclose(trial.parameters[name], end, rtol=1e-3) for end in (low, high)
            )
        }
        for name, value in stopped.items():
            text = (
                f"{name} stopped at its physical bound, {value:.4g}, so the fit is not to be used"
            )
            self.note(
                "warning", f"{text}: check the data and their units, or set it", "fit_at_bound"
            )
        return not stopped

    def _warn_if_overruled(self, trial: Trial) -> None:
        for place, table in enumerate(self.recipe.tables):
            for key in table:
                if key.rpartition(".")[2] in trial.unknowns and (place or "." in key):
                    owner = "for a zone or well" if place else "for one step"
                    self.note(
                        "warning",
                        f"{key} is set {owner}, and overrules the fit there",
                        "fit_overruled",
                    )

    def finish(self, kind: str, work: Callable[[], Any]) -> Calibration:
        """Do the work, which returns the table of plugs or beds, and gather what came of it."""
        start = self.recipe.name
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", PetroWarning)
            table = work().drop(columns=METRES_PER_UNIT, errors="ignore")
        self.notes += notes_of(caught, self.notes)
        for each in caught:
            if not issubclass(each.category, PetroWarning):
                warnings.warn(each.message, stacklevel=3)
        if not self.fits:
            reasons = [note.text for note in self.notes if note.kind == "skipped"]
            raise InputError(" ".join(["Nothing could be fitted.", *reasons]))
        description = f"The recipe {start}, after calibrating {kind}."
        recipe = replace(self.recipe, description=description, units=self._curve_units)
        return Calibration(kind, self.fits, load_recipe(recipe), table, self.notes, self.sources)


def withhold_if_blind(job: Job, fit: Fit, trial: Trial, target: Target) -> None:
    """Leave a fit out of the recipe if it is no better than the mean.

    A near-constant can beat a poor uncalibrated curve, and still say nothing about the rock.
    """
    gain, spread = target.gain(trial.predicted, mean_of_others(target))
    if gain <= spread:
        fit.applied = job.force
        fit.remarks.append(
            f"It predicts no better than the mean of the other {target.group}: check that the "
            "plugs and the readings belong together."
        )


def _verdict(gain: float, spread: float, group: str, baseline: Baseline) -> str:
    rival = "uncalibrated" if baseline.stands else baseline.name
    if gain > CLEAR * spread:
        return f"Better than {rival}."
    if gain > 1e-6:
        return f"Better than {rival}, but within the scatter between {group}."
    return f"No better than {rival}."
