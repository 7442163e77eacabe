"""What is to be done to every well of a field, and doing it to one of them."""

import warnings
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

from welly_petro.curves.gather import gather
from welly_petro.curves.reading import reading_of, well_names
from welly_petro.curves.spelling import listed
from welly_petro.curves.well_names import well_key
from welly_petro.errors import InputError, Note, PetroWarning, unknown
from welly_petro.field import lookups
from welly_petro.field.positions import header_position
from welly_petro.field.summary import Row, summary_rows
from welly_petro.field.surveys import lifetimes_by_zone, surveys_by_well
from welly_petro.io.files import table_file
from welly_petro.recipes.recipe import Recipe, Settings, Step
from welly_petro.results.from_files import read_for
from welly_petro.results.interpretation import interpret
from welly_petro.results.result import Result


class Failure(NamedTuple):
    """A file or well that gave no result, and why."""

    source: str
    cause: str

    def __str__(self) -> str:
        return (
            self.cause
            if self.cause.startswith(f"{self.source} ")
            else f"{self.source}: {self.cause}"
        )


@dataclass(frozen=True)
class Rescaling:
    """What puts one well on the field's scale: steps, the field's levels, and what to say of it."""

    steps: tuple[Step, ...] = ()
    levels: Settings = field(default_factory=dict)
    notes: tuple[Note, ...] = ()

    def applied(self, recipe: Recipe) -> Recipe:
        """The recipe with these steps first, so that the saved recipe repeats them."""
        outputs = {step.output for step in self.steps}
        steps = (*self.steps, *(step for step in recipe.steps if step.output not in outputs))
        return recipe.updated(steps=steps, guessed=self.levels)


def well_name(well: Any) -> str:
    """The name in the header, or else the file's."""
    return well_names(well)[0] if hasattr(well, "header") else ""


class Plan:
    """A recipe, and the field's tables from which each well takes its own part."""

    def __init__(
        self,
        recipe: Recipe,
        tops: Any = None,
        deviation: str | PathLike[str] | None = None,
        surveys: Any = None,
        encoding: str | None = None,
    ) -> None:
        self.recipe, self.encoding = recipe, encoding
        self.tops = lookups.FieldTops((recipe.tops or None) if tops is None else tops)
        self.deviation = None if deviation is None else table_file(deviation)
        surveyed = surveys_by_well(surveys, encoding)
        self._surveyed = list(surveyed)
        self._surveys: dict[str, list[Any]] = {}
        for name, own in surveyed.items():
            self._surveys.setdefault(well_key(name), []).extend(own)
        for zone in recipe.zones:
            self.check_zone(zone)

    @property
    def survey_files(self) -> list[Path]:
        """The surveys that were given as files."""
        return [each for own in self._surveys.values() for each in own if isinstance(each, Path)]

    def check_zone(self, zone: str) -> None:
        """Refuse a zone that no well has."""
        if not self.tops.names:
            raise InputError(
                f"Zone {zone!r} is asked for, but there are no tops. Give a tops file."
            )
        if zone not in self.tops.names:
            raise unknown("zone", zone, self.tops.names)

    def check_for(self, count: int) -> None:
        """Refuse, or doubt, a table that names no wells where there are this many."""
        is_shared = self.deviation and not lookups.surveyed_wells(self.deviation)
        if is_shared and count > 1:
            raise InputError("The deviation table names no wells. Add a column headed well.")
        if self.tops.are_shared and count > 1:
            text = "The tops name no wells, so every well gets the same. Give each its own."
            warnings.warn(text, PetroWarning, stacklevel=4)

    def warn_of_strays(self, summary: Any) -> None:
        """Say which wells were given something of their own and never turned up."""
        keys = {well_key(str(well)) for well in (*summary["well"], *summary.get("uwi", ()))}
        given: dict[str, Iterable[str]] = {
            "Parameters": self.recipe.wells,
            "Surveys": self._surveyed,
            "Deviation surveys": lookups.surveyed_wells(self.deviation) if self.deviation else (),
        }
        for what, names in given.items():
            if strays := [n for n in names if isinstance(n, str) and well_key(n) not in keys]:
                text = f"{what} were not used for {listed(strays)}: no such well was interpreted."
                warnings.warn(text, PetroWarning, stacklevel=4)

    def load(self, source: Any) -> Any:
        """A Well as it is, or read from its file or files."""
        if not isinstance(source, str | PathLike | tuple):
            return source
        return read_for(source, self.recipe, self.encoding)

    def identify(self, well: Any) -> tuple[str, ...]:
        """The well's name, depth unit and numbers, by which it finds its own part of each table."""
        logs = gather(well, {**reading_of(well).units, **self.recipe.units})
        return logs.known_as[0], logs.depth_unit, *logs.known_as[1:]

    def recipe_for(self, name: str, depth_unit: str, *numbers: str) -> Recipe:
        """The recipe of one well, with nothing in it of the others."""
        recipe, tops = self.recipe, self.tops.of((name, *numbers), depth_unit)
        own = recipe.settings_of(name, *numbers)
        # A zone may pinch out; its settings then have nothing to apply to.
        zones = {zone.name: recipe.zones[zone.name] for zone in tops if zone.name in recipe.zones}
        return replace(
            recipe,
            parameters={**recipe.parameters, **own},
            wells={},
            tops=tops,
            zones=zones,
            survey=(),
        )

    def recipe_for_tables(self) -> Recipe:
        """The recipe of a table of beds, which may hold many wells and reads a tops file itself."""
        return self.recipe if self.tops.path else replace(self.recipe, tops=self.tops.of([""], "m"))

    def stations_for(self, name: str, depth_unit: str, *numbers: str) -> Any:
        """Return one well's deviation survey; None if the table has none."""
        return lookups.stations(self.deviation, (name, *numbers)) if self.deviation else None

    def surveys_for(self, name: str) -> list[Any]:
        """One well's pulsed-neutron surveys."""
        return self._surveys.get(well_key(name), [])

    def interpret(
        self, well: Any, rescaling: Rescaling, attach: bool = True
    ) -> tuple[Result, list[Row]]:
        """One well's result, and its rows of the field table."""
        identity = self.identify(well)
        name, stations = identity[0], self.stations_for(*identity)
        recipe = rescaling.applied(self.recipe_for(*identity))
        result = interpret(well, recipe, attach=attach, deviation=stations)
        result.logs.name = name
        result.notes += [*self.tops.doubts(result.logs.known_as), *rescaling.notes]
        surveys = self.surveys_for(name)
        lifetimes = lifetimes_by_zone(well, surveys, result, self.encoding) if surveys else {}
        about: dict[str, Any] = header_position(well) | dict(
            zip(["uwi"], identity[2:], strict=False)
        )
        return result, [row | about for row in summary_rows(result, lifetimes)]
