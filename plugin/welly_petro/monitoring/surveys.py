"""The surveys as they were given: their names, logs, dates and own options."""

import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from math import nan
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from welly_petro.arrays import Array
from welly_petro.curves import Logs, find_logs, to_standard
from welly_petro.curves.reading import header_rows
from welly_petro.curves.spelling import fold, listed
from welly_petro.errors import InputError, Note, PetroWarning
from welly_petro.io import read_well
from welly_petro.io.batch_files import find_files, is_many
from welly_petro.io.files import naming
from welly_petro.monitoring.dates import When, parse_date

OPEN_HOLE = "open_hole"
# Best first: DATE is often the day on which the file was written.
_DATE_ITEMS = fold("LOGDATE LOG_DATE LDAT DLAB TDAT DATE ДАТА").split()
_PRESSURE_ITEMS = fold("PRES FPRES PRESSURE BHP SBHP РПЛ").split()


@dataclass
class Survey:
    """One run of a pulsed-neutron tool.

    Attributes:
        name: Its file's name, or else its number.
        keys: What options may call it.
        label: Its date, or else its name.
        sigma: Its readings at the open hole's depths, with its `offset` but no other correction.
        depth_shift: What was added to its depths, in the open hole's unit.
        noise: The σ of white noise that would disturb a bed's mean as its own noise does.
    """

    name: str
    keys: list[str]
    well: Any
    logs: Logs
    when: When | None = None
    label: str = ""
    pressure: float = nan
    offset: float = 0.0
    sigma: Array = field(default_factory=lambda: np.zeros(0))
    depth_shift: float = nan
    correlation: float = nan
    noise: float = nan

    @property
    def is_open_hole(self) -> bool:
        """Whether this is the Σ that was logged with the open hole."""
        return OPEN_HOLE in self.keys


def _keys(well: Any) -> list[str]:
    path = getattr(well, "fname", None)
    return [str(Path(path)), Path(path).name, Path(path).stem] if path else []


def open_hole_survey(well: Any, logs: Logs) -> Survey:
    """The Σ log of the open hole itself."""
    return Survey("the open hole", [OPEN_HOLE, *_keys(well)], well, logs, depth_shift=0.0)


def _read(source: Any, encoding: str | None, units: Mapping[str, str] | None) -> Any:
    if not isinstance(source, str | PathLike):
        return source
    with warnings.catch_warnings():
        # The same remarks are in the logs' notes.
        warnings.simplefilter("ignore", PetroWarning)
        return read_well(source, encoding=encoding, units=units)


def _each(sources: Any, open_hole: Any) -> Iterator[Any]:
    """The Wells and paths, with folders and patterns opened."""
    if isinstance(sources, Mapping):
        raise InputError("Give the surveys as a list, and their dates as dates=[...].")
    several = isinstance(sources, Iterable) and not isinstance(sources, str | PathLike)
    for source in sources if several else [sources]:
        if isinstance(source, str | PathLike) and is_many(source):
            own = [Path(path).resolve() for path in _keys(open_hole)[:1]]
            yield from (path for path in find_files(source) if path.resolve() not in own)
        else:
            yield source


def load_surveys(
    sources: Any, open_hole: Any, encoding: str | None, **reading: Any
) -> list[Survey]:
    """A survey for each path or Well. `reading` is passed to `find_logs`."""
    wells = [_read(each, encoding, reading["units"]) for each in _each(sources, open_hole)]
    if not wells:
        raise InputError("There is no survey. Give at least one LAS file or Well.")
    keys = [_keys(well) or [f"survey {n}"] * 2 for n, well in enumerate(wells, 1)]
    surveys = []
    for number, (well, own) in enumerate(zip(wells, keys, strict=True), 1):
        name = own[1] if sum(own[1] in other for other in keys) == 1 else own[0]
        with naming(Path(name)):
            logs = find_logs(well, **reading)
        if "sigma" not in logs.values:
            doubts = "".join(f" {n.text}" for n in logs.notes if n.code == "curve_left_out")
            raise InputError(
                f"{name} has no usable Σ, τ or λ log among {listed(list(logs.curves))}. Name it: "
                f"--survey-curve sigma=NAME or survey_curves={{'sigma': 'NAME'}}.{doubts}"
            )
        surveys.append(Survey(name, [*own, str(number)], well, logs))
    return surveys


def _header(survey: Survey, items: list[str]) -> list[tuple[str, str]]:
    rows = [row for row in header_rows(survey.well) if row.section != "Curves" and row.value]
    return [(r.value, r.unit) for item in items for r in rows if fold(r.mnemonic) == item]


def _own_date(survey: Survey, notes: list[Note]) -> When | None:
    stated = next(
        filter(None, (parse_date(text) for text, _ in _header(survey, _DATE_ITEMS))), None
    )
    named = None if survey.is_open_hole else parse_date(survey.name)
    fix = f"--date {survey.name}=YYYY-MM-DD"
    if stated and named and not stated.text.startswith(named.text):
        text = f"{survey.name} is dated {stated.text} by its header, against its name ({fix})"
        notes.append(Note("warning", text, "dates_differ"))
    elif named and not stated:
        notes.append(
            Note("guessed", f"{survey.name} is dated {named.text} by its name", "date_from_name")
        )
    elif not stated and not survey.is_open_hole:
        notes.append(
            Note("warning", f"{survey.name} has no date: the given order holds ({fix})", "no_date")
        )
    return stated or named


def date_surveys(surveys: Sequence[Survey], notes: list[Note]) -> None:
    """Give each survey its own date, unless it has one, and a label that no other has."""
    seen: list[str] = []
    for survey in surveys:
        when = survey.when = survey.when or _own_date(survey, notes)
        if when and when.doubtful:
            notes.append(
                Note(
                    "guessed",
                    f"{survey.name} is dated {when.text}: day before month",
                    "day_before_month",
                )
            )
        undated = "open hole" if survey.is_open_hole else f"survey {survey.keys[-1]}"
        seen.append(label := when.text if when else undated)
        survey.label = label if seen.count(label) == 1 else f"{label} ({seen.count(label)})"
    if repeated := sorted({label for label in seen if seen.count(label) > 1}):
        notes.append(
            Note("warning", f"several surveys are dated {listed(repeated)}", "dates_repeat")
        )


def in_order(surveys: Sequence[Survey]) -> list[Survey]:
    """The open hole, then the others by date if all have one."""
    cased = [survey for survey in surveys if not survey.is_open_hole]
    if all(survey.when for survey in cased):
        cased.sort(key=lambda survey: str(survey.when and survey.when.day))
    return [survey for survey in surveys if survey.is_open_hole] + cased


def header_pressure(survey: Survey) -> float:
    """The formation pressure in MPa, if the header states one with its unit."""
    for text, unit in _header(survey, _PRESSURE_ITEMS):
        try:
            (pressure,), _ = to_standard([float(text)], unit, "pressure", name="pressure")
        except ValueError:
            continue
        if unit and 0.1 <= pressure <= 200:
            return float(pressure)
    return nan
