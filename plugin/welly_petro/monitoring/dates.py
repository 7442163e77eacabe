"""When a survey was run, from the ways in which headers and people write it."""

import re
from datetime import date
from typing import NamedTuple

# The starts of each month's names in English, Russian and Ukrainian.
_MONTHS = (
    "jan янв січ",
    "feb фев лют",
    "mar мар бер",
    "apr апр кві",
    "may май мая тра",
    "jun июн чер",
    "jul июл лип",
    "aug авг сер",
    "sep сен вер",
    "oct окт жов",
    "nov ноя лис",
    "dec дек гру",
)
_YEAR = r"(?P<year>19[4-9]\d|20\d\d)"
_ANY_YEAR = r"(?P<year>19[4-9]\d|20\d\d|\d\d)"
_DAY, _MONTH, _NAME = r"(?P<day>\d\d?)", r"(?P<month>\d\d?)", r"(?P<month>[^\W\d_]{3,})"
_GAP = r"[-./_, ]+"
_FORMS = [
    re.compile(rf"(?<!\d){form}(?!\d)")
    for form in (
        rf"{_YEAR}[-./_](?P<month>\d\d?|[^\W\d_]{{3}})[-./_]{_DAY}",
        rf"{_YEAR}(?P<month>\d\d)(?P<day>\d\d)",
        rf"{_DAY}(?P<mark>[-./]){_MONTH}(?P=mark){_ANY_YEAR}",
        rf"{_DAY}[-./ ]*{_NAME}[-./, ]*{_ANY_YEAR}",
        rf"{_NAME}{_GAP}{_DAY}{_GAP}{_YEAR}",
        rf"{_YEAR}[-./_]{_MONTH}",
        rf"{_MONTH}[-./]{_YEAR}",
        rf"{_NAME}{_GAP}{_YEAR}",
        _YEAR,
    )
]


class When(NamedTuple):
    """A date as exact as it was written.

    Attributes:
        text: `2021-10-15`, `2021-10` or `2021`.
        day: That day, or the middle of that month or year.
        doubtful: True if the day and month may be the other way round.
    """

    text: str
    day: date
    doubtful: bool = False


def _month(text: str) -> int | None:
    if text.isdigit():
        return int(text)
    return next((n for n, starts in enumerate(_MONTHS, 1) if text[:3] in starts.split()), None)


def _when(parts: dict[str, str]) -> When | None:
    year = int(parts["year"])
    if year < 100:
        year += 2000 if year < 50 else 1900
    if "month" not in parts:
        return When(str(year), date(year, 7, 1))
    if (month := _month(parts["month"])) is None:
        return None
    if "day" not in parts:
        return When(f"{year}-{month:02}", date(year, month, 15))
    day, may_be_american = int(parts["day"]), parts.get("mark", ".") != "."
    if may_be_american and month > 12:
        day, month = month, day
    exact = date(year, month, day)
    return When(exact.isoformat(), exact, may_be_american and month != day <= 12)


def parse_date(text: object) -> When | None:
    """The date in a text; None if there is none, or an impossible one. The day comes first.

    >>> parse_date("15 жовтня 2021 р.").text, parse_date("run_2012.las").text
    ('2021-10-15', '2012')
    """
    for form in _FORMS:
        found = form.search(str(text).lower())
        try:
            if found and (when := _when(found.groupdict())):
                return when
        except ValueError:
            return None
    return None
