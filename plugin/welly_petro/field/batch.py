"""A field from files to files, one well in memory at a time."""

import os
import warnings
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

from welly_petro.curves.spelling import listed
from welly_petro.errors import InputError, PetroWarning
from welly_petro.field import naming
from welly_petro.field.jobs import Outputs, WellFiles, run_job
from welly_petro.field.outputs import Outcome
from welly_petro.field.plan import Failure, Plan, Rescaling
from welly_petro.field.positions import position_table, with_positions
from welly_petro.field.scale import fit_scale
from welly_petro.field.summary import Row, field_table
from welly_petro.field.workers import Fault, Workers, is_dask
from welly_petro.io import read_core
from welly_petro.io.batch_files import (
    discard_draft,
    earlier_records,
    find_files,
    open_folder,
    write_text,
)
from welly_petro.io.encoding import check_encoding
from welly_petro.io.files import PathLike, as_path, paths_among, table_file
from welly_petro.language import Words
from welly_petro.recipes.files import RecipeSource
from welly_petro.recipes.recipe import Recipe
from welly_petro.results.interpretation import prepare
from welly_petro.results.saving import REPORTS, check_table_format, extras

_LINKED = (".html", ".pdf", ".xlsx", ".png")


@dataclass(eq=False, repr=False, kw_only=True)
class Batch(Outcome):
    """The outcome of `interpret_field`.

    Attributes:
        done: The inputs that were interpreted, each with the name of its outputs.
        unchanged: Those whose outputs were up to date, likewise.
        written: The files of the field as a whole.
    """

    done: dict[Path, str] = field(default_factory=dict)
    unchanged: dict[Path, str] = field(default_factory=dict)
    written: list[Path] = field(default_factory=list)


def interpret_field(
    files: PathLike | Iterable[PathLike],
    out: PathLike,
    recipe: RecipeSource = "standard",
    *,
    tops: Any = None,
    positions: Any = None,
    deviation: PathLike | None = None,
    surveys: Any = None,
    standardize: str | None = None,
    reference: str | None = None,
    jobs: int | None = None,
    executor: Executor | None = None,
    progress: bool = True,
    force: bool = False,
    merge: bool = False,
    plot: bool = True,
    core: PathLike | None = None,
    table_format: str = "csv",
    encoding: str | None = None,
    out_encoding: str = "utf-8",
    protect: Iterable[PathLike] = (),
    conclusion: bool = False,
    report: str | Sequence[str] = (),
    **settings: Any,
) -> Batch:
    """Interpret many files, and write each one's results and the field table in `out`.

    A file that fails is listed in `failures` and stops no other.

    Args:
        files: Files of logs or of beds, folders of LAS, DLIS and LIS files, and patterns.
        out: The folder for the results. A cluster's workers must see it, and the inputs, under
            the same paths.
        force: Interpret again the wells whose outputs are up to date.
        merge: The files are parts of one well.
        plot: Draw each well's log plot, with the points of the `core` table.
        table_format: `csv` or `xlsx`.
        encoding: Of the LAS files; detected if not given.
        out_encoding: Of the files that are written.
        protect: More files that no output may replace.
        conclusion: Write each well's `NAME_conclusion.xlsx`.
        report: `pdf`, `html` or both: each well's report, and `index.html`, which links them.
        recipe: A recipe's name or file, or a `Recipe`.
        tops: A table with a column of wells, or `{well: tops}`.
        positions: A table of the wells' positions.
        deviation: A table of `well`, `md`, `inc` and `azi`.
        surveys: Pulsed-neutron surveys.
        standardize: The marker zone by which gamma and neutron counts are put on one scale.
        reference: The well whose scale that is.
        jobs: How many processes to work in.
        executor: Any `concurrent.futures.Executor` to work on instead.
        progress: Whether to show a bar.
        core: A core table with a column of wells.
        **settings: Those of `interpret`.

    Returns:
        A `Batch`: the field table, and what was done, skipped and failed.

    Raises:
        InputError: A setting, one of the field's tables or the folder is wrong.

    Example:
        wp.field.interpret_field("wells/*.las", "out", report="pdf")
    """
    workers, folder = Workers(jobs, executor, progress), as_path(out).absolute()
    plan = Plan(prepare(recipe, **settings), tops, deviation, surveys, encoding)
    places = None if positions is None else position_table(positions)
    check_encoding(out_encoding)
    found = find_files(files)
    tables = paths_among(recipe, tops, positions, deviation, core, *plan.survey_files, *protect)
    inputs = naming.without_outputs(_without(found, tables), folder)
    if not inputs:
        raise InputError("There is no well among the files. Name at least one LAS file.")
    groups = [inputs] if merge else [[path] for path in inputs]
    names = [group[0] for group in groups]
    check_table_format(table_format)
    more = extras(conclusion, report)
    plan.check_for(len(groups))
    if core is not None and "well" not in read_core(core) and groups[1:]:
        raise InputError("The core table names no wells. Add a column headed well.")
    sources = [tuple(path.absolute() for path in group) for group in groups]
    with open_folder(folder) as token:
        stems = naming.output_stems(names, folder, table_format, [*inputs, *tables])
        scale = fit_scale(plan, sources, standardize, reference, workers)
        tasks = [
            WellFiles(paths, stem, scale.rescaling(place) if scale else Rescaling())
            for place, (paths, stem) in enumerate(zip(sources, stems, strict=True))
        ]
        core_file = None if core is None else table_file(core)
        outputs = Outputs(
            folder, plot, table_format, out_encoding, core_file, token, is_dask(executor), more
        )
        answers = workers.run(partial(run_job, plan, outputs, force), tasks, "Interpreting")
        batch = Batch(summary=None, scale=scale, sources=(*inputs, *tables))
        batch.summary = field_table(_noted(batch, answers, names, stems, folder))
        if batch.summary.empty:
            return batch
        plan.warn_of_strays(batch.summary)
        _warn_of_namesakes(batch.summary)
        batch.summary = _with_earlier_wells(batch.summary, folder, stems, inputs)
        if places is not None:
            batch.summary = with_positions(batch.summary, places)
        batch.written = batch.save_tables(folder, table_format=table_format, encoding=out_encoding)
        if set(more) & set(REPORTS):
            batch.written.append(_write_index(batch, folder, plan.recipe))
    return batch


def _write_index(batch: Batch, folder: Path, recipe: Recipe) -> Path:
    """Write the page that links every well's report. Another program's `index.html` is kept."""
    from welly_petro.report.page import INDEX_MARK, index_page

    links = {}
    for stem, record in sorted(earlier_records(folder).items()):
        files = [name for name in record.get("outputs", ()) if name.endswith(_LINKED)]
        links[stem] = (record["rows"][0]["well"] if record.get("rows") else stem), files
    path = folder / "index.html"
    taken = {name.casefold() for _, files in links.values() for name in files}
    while path.name.casefold() in taken or (
        path.exists() and INDEX_MARK.encode() not in path.read_bytes()[:300]
    ):
        path = path.with_stem(f"{path.stem}_WP")
    words = Words(recipe.lang, recipe.names == "western", "hydrocarbon")
    write_text(index_page(links, batch.shown_tables(words), words), path)
    return path


def _with_earlier_wells(summary: Any, folder: Path, stems: list[str], inputs: list[Path]) -> Any:
    """Add the rows of other wells whose results an earlier batch left in the folder."""
    own_stems, own_files = set(stems), {os.path.realpath(path) for path in inputs}
    others = [
        [row | {"file": record.get("source")} for row in record.get("rows", ())]
        for stem, record in earlier_records(folder).items()
        if stem not in own_stems and record.get("source") not in own_files
    ]
    if not others:
        return summary
    text = (
        f"The field table also has {len(others)} well(s) of earlier batches in this folder, with "
        "the settings of those batches. Delete their files to leave them out."
    )
    warnings.warn(text, PetroWarning, stacklevel=3)
    return field_table(enumerate([summary.to_dict("records"), *others]))


def _without(files: list[Path], tables: Iterable[Path]) -> list[Path]:
    """A folder or a pattern may hold the surveys and the tops as well as the wells."""
    others = {os.path.realpath(path) for path in tables}
    return [path for path in files if os.path.realpath(path) not in others]


def _warn_of_namesakes(summary: Any) -> None:
    wells = summary.drop_duplicates(["well", "file"])["well"]
    if names := list(wells[wells.duplicated()].unique()):
        text = f"Several files are of one well: {listed(names)}. Each was interpreted on its own"
        warnings.warn(f"{text}; --merge joins a well's parts.", PetroWarning, stacklevel=3)


def _noted(
    batch: Batch,
    answers: Iterable[tuple[int, Any]],
    names: Sequence[Path],
    stems: Sequence[str],
    folder: Path,
) -> Iterator[tuple[int, list[Row]]]:
    """Each well's rows, while the batch is told what became of it."""
    faults = {}
    for place, answer in answers:
        name = names[place]
        if isinstance(answer, Fault):
            discard_draft(folder, stems[place])
            cause = answer.cause.replace(str(name.absolute()), str(name))
            faults[place] = Failure(str(name), cause.removeprefix(f"{name.name}: "))
        else:
            (batch.unchanged if answer.was_current else batch.done)[name] = stems[place]
            yield place, [row | {"file": str(name)} for row in answer.rows]
    batch.failures = [faults[place] for place in sorted(faults)]
