"""The options that speak of one survey, and their checks."""

from collections.abc import Mapping, Sequence
from math import nan
from pathlib import Path
from typing import Any

import numpy as np

from welly_petro.errors import InputError, unknown
from welly_petro.monitoring.dates import parse_date
from welly_petro.monitoring.surveys import OPEN_HOLE, Survey

MAX_SHIFT_M = 10.0
MAX_ERROR = 0.1
# For each option: the survey's field, its range and its unit.
_NUMBERS = {
    "shifts": ("depth_shift", -1000.0, 1000.0, "in the well's depth unit"),
    "pressures": ("pressure", 0.1, 200.0, "MPa"),
    "offsets": ("offset", -30.0, 30.0, "c.u."),
}


class WrongOption(InputError):
    """An option is at fault, not a file."""


def number(value: Any, option: str, low: float, high: float, unit: str) -> float:
    """An option's value, which must lie in this range."""
    try:
        given = float(str(value).replace(",", "."))
    except ValueError:
        given = nan
    if not low <= given <= high:
        raise WrongOption(f"{option} must be {low:g} to {high:g} {unit}, but {value!r} was given.")
    return given


def find_survey(key: Any, surveys: Sequence[Survey], option: str) -> Survey:
    """The survey that an option names by its file, its date, or its place from 1."""
    text = str(key)
    found = [s for s in surveys if text in (*s.keys, s.label) or str(Path(text)) in s.keys]
    found = found or [s for s in surveys if s.when and s.when.text.startswith(f"{text}-")]
    if not found:
        names = [OPEN_HOLE if s.is_open_hole else s.name for s in surveys]
        raise WrongOption(str(unknown(f"survey in {option}:", key, names)))
    if found[1:]:
        raise WrongOption(f"{key!r} in {option} fits several surveys. Give its place, from 1.")
    return found[0]


def _per_survey(values: Any, surveys: Sequence[Survey], option: str) -> list[tuple[Survey, Any]]:
    """The surveys that an option speaks of, from a dict or from a list in the surveys' order."""
    if values is None:
        return []
    if isinstance(values, Mapping):
        return [(find_survey(key, surveys, option), value) for key, value in values.items()]
    cased = [survey for survey in surveys if not survey.is_open_hole]
    given = list(values) if np.ndim(values) else [values]
    if len(given) != len(cased):
        raise WrongOption(
            f"{option} has {len(given)} values for {len(cased)} surveys. Give one for each, "
            "or a dict by file name."
        )
    return [pair for pair in zip(cased, given, strict=True) if pair[1] is not None]


def set_dates(surveys: Sequence[Survey], dates: Any) -> None:
    """Give the surveys the dates that the user stated."""
    for survey, value in _per_survey(dates, surveys, "dates"):
        survey.when = parse_date(value)
        if survey.when is None:
            raise WrongOption(f"{value!r} is no date. Write it as 2021-10-15, 2021-10 or 2021.")


def set_numbers(surveys: Sequence[Survey], **options: Any) -> None:
    """Give the surveys their `shifts`, `pressures` and `offsets`."""
    for option, (name, low, high, unit) in _NUMBERS.items():
        for survey, value in _per_survey(options[option], surveys, option):
            setattr(survey, name, number(value, option, low, high, unit))
