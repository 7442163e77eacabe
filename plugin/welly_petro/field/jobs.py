"""One file of a batch, from reading it to its outputs, unless those are up to date."""

import gc
import hashlib
import os
import time
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

from welly_petro.errors import InputError
from welly_petro.field.lookups import read_once
from welly_petro.field.naming import REPORT
from welly_petro.field.plan import Plan, Rescaling
from welly_petro.field.summary import Row, summary_rows
from welly_petro.io import TableFile, read_core
from welly_petro.io.batch_files import (
    digest,
    drafting,
    read_record,
    working_on,
    write_record,
    write_text,
)
from welly_petro.io.wells import holds_beds
from welly_petro.plots.core import own_plugs
from welly_petro.results.from_files import interpret_files
from welly_petro.results.result import Result
from welly_petro.version import __version__


@dataclass(frozen=True)
class Outputs:
    """Where a batch writes, and in what form."""

    folder: Path
    plot: bool = True
    table_format: str = "csv"
    encoding: str = "utf-8"
    core: TableFile | None = None
    token: str = ""
    on_dask: bool = False
    extras: tuple[str, ...] = ()


class WellFiles(NamedTuple):
    """The files of one well, the name of its outputs, and its way onto the field's scale."""

    paths: tuple[Path, ...]
    stem: str
    rescaling: Rescaling


class Done(NamedTuple):
    """A well's rows of the field table, and whether an earlier run had made them."""

    rows: list[Row]
    was_current: bool


class _Sweeper:
    """Frees earlier wells, in about a twentieth of the time.

    Results and figures hold reference cycles, and Python's own collector, which counts objects
    and not bytes, lets dozens of wells pile up.
    """

    due = 0.0

    def sweep(self) -> None:
        if (start := time.monotonic()) >= self.due:
            gc.collect()
            self.due = start + 20 * (time.monotonic() - start)


_SWEEPER = _Sweeper()


def _fingerprint(
    plan: Plan, outputs: Outputs, job: WellFiles, contents: list[str], identity: list[str]
) -> str:
    """Changes with all that bears on this well's outputs, and with nothing that is another's."""
    if identity:
        recipe, survey = plan.recipe_for(*identity), plan.stations_for(*identity)
        stations = None if survey is None else (survey.to_numpy().tolist(), survey.attrs["datum"])
        others: list[Any] = plan.surveys_for(identity[0])
    else:
        recipe, stations, others = plan.recipe_for_tables(), None, [plan.tops.path]
    digests = [digest(Path(path)) for path in (*others, outputs.core) if path]
    form = (
        replace(
            outputs,
            folder=Path(),
            core=outputs.core and replace(outputs.core, path=""),
            token="",
            on_dask=False,
        ),
        plan.encoding,
    )
    parts = __version__, contents, job.paths[0].name, recipe, job.rescaling, stations, digests, form
    return hashlib.sha256(ascii(parts).encode()).hexdigest()


def _current_rows(
    plan: Plan, outputs: Outputs, job: WellFiles, contents: list[str]
) -> list[Row] | None:
    record = read_record(outputs.folder, job.stem)
    try:
        is_same = record["fingerprint"] == _fingerprint(
            plan, outputs, job, contents, record["identity"]
        )
        made = record["outputs"].items()
        is_current = is_same and all(digest(outputs.folder / name) == was for name, was in made)
        return list(record["rows"]) if is_current else None
    except (InputError, KeyError, TypeError, AttributeError):
        return None


def _interpret(plan: Plan, job: WellFiles) -> tuple[Result, list[Row], list[str]]:
    """The result, its rows, and the well's name and depth unit; a table of beds has neither."""
    if holds_beds(job.paths[0], plan.encoding, plan.recipe.reading):
        recipe = plan.recipe_for_tables()
        result = interpret_files(job.paths, recipe, tops=plan.tops.path, encoding=plan.encoding)
        return result, summary_rows(result), []
    well = plan.load(job.paths)
    result, rows = plan.interpret(well, job.rescaling)
    return result, rows, [result.logs.name, result.logs.depth_unit, *result.logs.known_as[1:]]


def run_job(plan: Plan, outputs: Outputs, force: bool, job: WellFiles) -> Done:
    """Interpret one well and write its files, all of them or none."""
    with working_on(outputs.folder, job.stem, outputs.token, outputs.on_dask):
        return _run_job(plan, outputs, force, job)


def _run_job(plan: Plan, outputs: Outputs, force: bool, job: WellFiles) -> Done:
    # Taken before the reading, so that a file that changes meanwhile is done again next time.
    contents = [digest(path) for path in job.paths]
    if not force and (rows := _current_rows(plan, outputs, job, contents)) is not None:
        return Done(rows, True)
    _SWEEPER.sweep()
    result, rows, identity = _interpret(plan, job)
    plugs = own_plugs(read_once(read_core, outputs.core), result) if outputs.core else None
    with drafting(outputs.folder, job.stem) as draft:
        form: dict[str, Any] = {"table_format": outputs.table_format, "encoding": outputs.encoding}
        form["conclusion"] = "conclusion" in outputs.extras
        form["report"] = [kind for kind in outputs.extras if kind != "conclusion"]
        written = result.save(draft, job.stem, plot=outputs.plot, core=plugs, **form)
        written.append(draft / (job.stem + REPORT))
        write_text(result.report(), written[-1])
        made = {path.name: digest(path) for path in written}
    record = {
        "source": os.path.realpath(job.paths[0]),
        "contents": contents,
        "identity": identity,
        "fingerprint": _fingerprint(plan, outputs, job, contents, identity),
        "outputs": made,
        "rows": rows,
    }
    write_record(outputs.folder, job.stem, record)
    return Done(rows, False)
