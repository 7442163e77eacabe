"""From an open hole and its cased-hole surveys to a Monitoring."""

import warnings
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from welly_petro.errors import InputError, Note, PetroWarning
from welly_petro.io.files import paths_among
from welly_petro.monitoring import borehole, report
from welly_petro.monitoring.formation import Formation, Settings
from welly_petro.monitoring.open_hole import interpret_open_hole, laid_over
from welly_petro.monitoring.options import MAX_ERROR, MAX_SHIFT_M, number, set_dates, set_numbers
from welly_petro.monitoring.placing import place, refuse_repeats
from welly_petro.monitoring.solving import Solver, monitored_beds
from welly_petro.monitoring.surveys import (
    Survey,
    date_surveys,
    header_pressure,
    in_order,
    load_surveys,
    open_hole_survey,
)
from welly_petro.monitoring.time_lapse import Monitoring
from welly_petro.recipes.files import RecipeSource
from welly_petro.recipes.recipe import Recipe
from welly_petro.results.interpretation import prepare
from welly_petro.results.result import Result


def monitor(
    well: Any,
    surveys: Any,
    *,
    recipe: RecipeSource = "standard",
    tops: Any = None,
    result: Result | None = None,
    reference: Any = None,
    dates: Any = None,
    shifts: Any = None,
    pressures: Any = None,
    offsets: Any = None,
    max_shift: float | None = None,
    max_error: float = MAX_ERROR,
    survey_curves: Mapping[str, Any] | None = None,
    survey_units: Mapping[str, str] | None = None,
    encoding: str | None = None,
    attach: bool = True,
    **settings: Any,
) -> Monitoring:
    """Find the gas saturation behind casing at each pulsed-neutron survey of a well.

    `dates`, `shifts`, `pressures` and `offsets` are lists in the surveys' order, or dicts by a
    survey's file name, date or place from 1.

    Args:
        well: The welly Well of the open hole.
        surveys: LAS files, patterns or Wells, each with a Σ, τ or λ log and a gamma log.
        recipe: How to interpret the open hole.
        tops: Zones, as for `interpret`.
        result: The open hole's interpretation, if there is one already; `recipe` is then unused.
        reference: The survey that was run at the open hole's saturation, or "water" to calibrate
            on water-bearing beds. By default the open hole's own Σ, else the fullest of several
            surveys, else "water".
        dates: Dates, in place of the headers'.
        shifts: What to add to a survey's depths, in place of the match by gamma ray.
        pressures: Formation pressures in MPa, in place of the headers'.
        offsets: C.u. to add to a survey whose borehole differed from the reference's.
        max_shift: The largest depth shift to seek, in the well's unit; by default 10 m.
        max_error: Beds whose Kg has a larger standard error are flagged.
        survey_curves: Role to curve name in the surveys, such as `{"sigma": "SFFA"}`.
        survey_units: Curve name to its true unit in the surveys.
        encoding: That of the surveys' files; detected if not given.
        attach: False leaves the well as it is.
        **settings: Those of `interpret`, and `sigma_matrix`, `sigma_clay`, `sigma_water` or
            `salinity`, `sigma_flood` or `flood_salinity`, `sigma_hydrocarbon`, `sigma_shift` or
            `tau_shift`, and `sigma_noise`: numbers or curves' names, also by zone.

    Returns:
        A `Monitoring`: the curves, tables by bed, zone and date, and the figure.

    Raises:
        InputError: A setting is wrong, or a survey has no usable log in the well's reservoir.

    Example:
        well.petro.monitor(["survey_2021.las", "survey_2022.las"], salinity=135000)
    """
    notes: list[Note] = []
    max_error = number(max_error, "max_error", 0.0, 1.0, "v/v")
    chosen = (
        prepare(recipe, **settings)
        if result is None
        else laid_over(well, result, tops, settings, notes)
    )
    reading = {"curves": survey_curves, "units": survey_units, "aliases": chosen.aliases}
    runs = load_surveys(surveys, well, encoding, **reading)
    if result is None:
        result = interpret_open_hole(well, chosen, tops, attach, notes)
        chosen = replace(chosen, tops=result.zones)
    if "sigma" in result.logs.values:
        runs.insert(0, open_hole_survey(well, result.logs))
    refuse_repeats(runs)
    set_dates(runs, dates)
    date_surveys(runs, notes)
    if not any("pressure" in own for own in (chosen.parameters, *chosen.zones.values())):
        for survey in runs:
            survey.pressure = header_pressure(survey)
    set_numbers(runs, shifts=shifts, pressures=pressures, offsets=offsets)
    most = MAX_SHIFT_M
    if max_shift is not None:
        most = number(max_shift, "max_shift", 0.1, 500, "m or ft") * result.logs.metres_per_unit
    for survey in runs:
        place(survey, result.logs, most, notes)
    outcome = _conclude(well, result, chosen, in_order(runs), reference, max_error, notes)
    files = [recipe, tops, *(getattr(survey.well, "fname", None) for survey in runs)]
    outcome.sources = (*result.sources, *paths_among(*files))
    if attach:
        outcome.attach()
    for note in outcome.notes:
        if note.kind == "warning":
            warnings.warn(PetroWarning(note.text, note=note), stacklevel=2)
    return outcome


def _in_reservoir(surveys: list[Survey], formation: Formation) -> list[Survey]:
    """The surveys, less an open-hole Σ that misses the reservoir. A cased one must not miss it."""
    blind = [s for s in surveys if not np.isfinite(s.sigma[formation.net == 1]).any()]
    if names := [survey.name for survey in blind if not survey.is_open_hole]:
        raise InputError(
            f"{', '.join(names)} does not overlap the well's reservoir rock. Check the depths and "
            "the open hole's cut-offs, or leave it out."
        )
    return surveys[len(blind) :]


def _conclude(
    well: Any,
    result: Result,
    recipe: Recipe,
    surveys: list[Survey],
    asked: Any,
    max_error: float,
    notes: list[Note],
) -> Monitoring:
    settings = Settings(result, recipe, notes)
    formation = settings.formation()
    surveys = _in_reservoir(surveys, formation)
    reference = borehole.choose_reference(asked, surveys, formation, settings, notes)
    if surveys[0].is_open_hole and surveys[0] is reference:
        notes.append(borehole.open_hole_note())
    elif surveys[0].is_open_hole:
        surveys = surveys[1:]
        notes.append(
            Note(
                "skipped",
                "the open hole's own Σ: it had another borehole",
                "open_hole_sigma_unused",
            )
        )
    limits = np.array([depth for zone in recipe.tops for depth in (zone.top, zone.base)])
    beds = monitored_beds(result, surveys, limits)
    solver = Solver(settings, formation, beds, surveys, reference, notes)
    solved = [solver.solve(survey, max_error) for survey in surveys]
    base = next((each for each in solved if each.survey is reference), None)
    outcome = Monitoring(well, result, recipe.tops, settings.hydrocarbon, solver, solved, base, [])
    outcome.notes = list(dict.fromkeys([*notes, *report.doubts(outcome)]))
    return outcome
