"""Which pulsed-neutron surveys are whose, and what they add to the field table."""

import warnings
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from welly_petro.curves.reading import text_of
from welly_petro.errors import InputError, Note, PetroWarning
from welly_petro.io import read_well
from welly_petro.io.batch_files import find_files
from welly_petro.monitoring import monitor
from welly_petro.results.result import Result


def _listed(surveys: Any) -> list[Any]:
    """Wells as they are, and the files of each folder or pattern."""
    found: list[Any] = []
    for each in surveys if isinstance(surveys, list | tuple) else [surveys]:
        is_file = isinstance(each, str | PathLike)
        found += [path.absolute() for path in find_files(each)] if is_file else [each]
    return found


def _owner(survey: Any, encoding: str | None) -> str:
    with warnings.catch_warnings(action="ignore", category=PetroWarning):
        well = read_well(survey, encoding=encoding) if isinstance(survey, Path) else survey
    if name := text_of(getattr(well, "name", "")):
        return name
    which = survey.name if isinstance(survey, Path) else "A survey"
    raise InputError(f"{which} names no well. Fill in WELL in its header.")


def surveys_by_well(surveys: Any, encoding: str | None) -> dict[str, list[Any]]:
    """Each well's surveys, from `{well: surveys}` or from surveys that name their wells."""
    if isinstance(surveys, Mapping):
        return {str(well): _listed(own) for well, own in surveys.items()}
    found: dict[str, list[Any]] = {}
    for survey in [] if surveys is None else _listed(surveys):
        found.setdefault(_owner(survey, encoding), []).append(survey)
    return found


def lifetimes_by_zone(
    well: Any, surveys: list[Any], result: Result, encoding: str | None
) -> dict[str, dict[str, float]]:
    """The lifetimes in µs. What they rest on is added to the result's notes."""
    # Koval's shift is that of a survey at full saturation, which a lone one is taken to be.
    is_alone = len(surveys) == 1 and "sigma" not in result.logs.values
    reference = 1 if is_alone else None
    monitored = monitor(
        well, surveys, result=result, reference=reference, encoding=encoding, attach=False
    )
    own = [note for note in monitored.notes if note not in result.notes]
    own += [
        Note("guessed", "the one survey is at the open hole's saturation", "reference_survey")
    ] * is_alone
    result.notes += [note.about("lifetimes") for note in own]
    return {row.pop("zone"): row for row in monitored.lifetimes.to_dict("records")}
