"""A field of wells that are in memory."""

import os
import warnings
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from welly_petro.curves.reading import text_of
from welly_petro.curves.stamps import own_curves
from welly_petro.curves.well_names import well_key
from welly_petro.errors import InputError, PetroWarning, unknown
from welly_petro.field import naming
from welly_petro.field.outputs import Outcome
from welly_petro.field.plan import Failure, Plan, Rescaling, well_name
from welly_petro.field.positions import position_table, with_positions
from welly_petro.field.scale import fit_scale
from welly_petro.field.summary import Row, field_table
from welly_petro.field.workers import Fault, Workers
from welly_petro.io import safe_filename
from welly_petro.io.files import PathLike, paths_among
from welly_petro.plots.correlation import plot_correlation
from welly_petro.recipes.files import RecipeSource
from welly_petro.results.interpretation import prepare
from welly_petro.results.result import Result

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(eq=False, repr=False, kw_only=True)
class FieldResult(Outcome):
    """The outcome of `interpret_wells`: also a sequence of Results, by place or by well's name."""

    results: list[Result]

    def __len__(self) -> int:
        return len(self.results)

    def __iter__(self) -> Iterator[Result]:
        return iter(self.results)

    def __getitem__(self, key: int | str) -> Result:
        if not isinstance(key, str):
            return self.results[key]
        found = [result for result in self if well_key(result.logs.name) == well_key(key)]
        if found[1:]:
            raise InputError(f"{len(found)} wells are called {key!r}. Choose by place in the list.")
        if not found:
            raise unknown("well", key, [result.logs.name for result in self])
        return found[0]

    def panel(
        self,
        wells: Sequence[int | str] | None = None,
        *,
        log: str = "gr",
        strips: Sequence[str] | None = None,
        hang: str | None = None,
        window: tuple[float, float] | None = None,
        **options: Any,
    ) -> "Figure":
        """Draw a correlation panel.

        Args:
            wells: Names or places, from left to right; by default all.
            log: The curve: a role such as `gr`, a result such as `KP`, or a mnemonic.
            strips: Classifiers; by default `cement` and `fluid`.
            hang: The top that is drawn level.
            window: The depths to show, counted from that top.
            **options: `title`.

        Returns:
            A matplotlib Figure.

        Example:
            field.panel(hang="Store")
        """
        chosen = [wells] if isinstance(wells, str) else wells
        results = self.results if chosen is None else [self[well] for well in chosen]
        return plot_correlation(
            results, log=log, strips=strips, hang=hang, window=window, **options
        )

    def save(
        self,
        folder: str | Path,
        *,
        plot: bool = True,
        table_format: str = "csv",
        encoding: str = "utf-8",
    ) -> list[Path]:
        """Write each well's files and the field's, and return their paths.

        Args:
            folder: Where to write.
            plot: False leaves out the figures.
            table_format: `csv` or `xlsx`.
            encoding: The text encoding of the files.

        Returns:
            The paths that were written.

        Example:
            field.save("out")
        """
        files = [text_of(getattr(result.well, "fname", "")) for result in self]
        names = [
            Path(file or f"{safe_filename(result.logs.name)}.las")
            for file, result in zip(files, self, strict=True)
        ]
        stems = naming.output_stems(names, Path(folder), table_format, self.sources)
        form: dict[str, Any] = {"table_format": table_format, "encoding": encoding}
        written = [
            path
            for result, stem in zip(self, stems, strict=True)
            for path in result.save(folder, stem, plot=plot, **form)
        ]
        return written + self.save_tables(folder, **form)


def _interpret(plan: Plan, attach: bool, task: tuple[Any, Rescaling]) -> tuple[Result, list[Row]]:
    return plan.interpret(plan.load(task[0]), task[1], attach)


def _bring_home(result: Result, well: Any) -> None:
    """A worker in another process had a copy of the well: give the original its curves."""
    if result.well is None or result.well is well or isinstance(well, str | os.PathLike):
        return
    for name in own_curves(well).keys() - result.well.data.keys():
        del well.data[name]
    for name in result.names.values():
        curve = well.data[name] = result.well.data[name]
        indexes = (each.df.index for each in well.data.values() if hasattr(each, "df"))
        curve.df.index = next(index for index in indexes if index.equals(curve.df.index))
    result.well = well


def _label(well: Any, place: int) -> str:
    is_file = isinstance(well, str | os.PathLike)
    return str(well) if is_file else well_name(well) or f"Well at place {place}"


def interpret_wells(
    project: Iterable[Any],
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
    attach: bool = True,
    encoding: str | None = None,
    **settings: Any,
) -> FieldResult:
    """Interpret every well, add its curves to it, and make the field table.

    A well that fails is a `PetroWarning` and an entry in `failures`, and stops no other.

    Args:
        project: A welly Project, or a list of Wells or of LAS files.
        recipe: A recipe's name or file, or a `Recipe`.
        tops: A table with a column of wells, or `{well: tops}`.
        positions: A table, a DataFrame or `{well: (x, y)}`, in place of the headers' positions.
        deviation: A table of `well`, `md`, `inc` and `azi`, in place of each `well.location`.
        surveys: Pulsed-neutron surveys: LAS files that name their wells, or `{well: surveys}`.
        standardize: The marker zone by which gamma and neutron counts are put on one scale.
        reference: The well whose scale that is; by default the most typical.
        jobs: How many processes to work in.
        executor: Any `concurrent.futures.Executor` to work on instead.
        progress: Whether to show a bar.
        attach: False leaves the wells as they are.
        encoding: Of wells that are given as files; detected if not given.
        **settings: Those of `interpret`; `wells={"A-1": {"rw": 0.05}}` sets parameters by well.

    Returns:
        A `FieldResult`: the field table, and each well's `Result`.

    Raises:
        InputError: A setting or one of the field's tables is wrong.

    Example:
        field = project.petro.interpret(tops="tops.csv", jobs=4)
    """
    workers, sources = Workers(jobs, executor, progress), list(project)
    plan = Plan(prepare(recipe, **settings), tops, deviation, surveys, encoding)
    places = None if positions is None else position_table(positions)
    plan.check_for(len(sources))
    scale = fit_scale(plan, sources, standardize, reference, workers)
    tasks = [(s, scale.rescaling(p) if scale else Rescaling()) for p, s in enumerate(sources)]
    answers = dict(workers.run(partial(_interpret, plan, attach), tasks, "Interpreting"))
    results, rows, failures = [], [], []
    for place, answer in sorted(answers.items()):
        if isinstance(answer, Fault):
            failures.append(Failure(_label(sources[place], place), answer.cause))
            warnings.warn(f"Not interpreted: {failures[-1]}", PetroWarning, stacklevel=3)
        else:
            _bring_home(answer[0], sources[place])
            results.append(answer[0])
            rows.append((place, answer[1]))
    summary = field_table(rows)
    plan.warn_of_strays(summary)
    if places is not None:
        summary = with_positions(summary, places)
    files = [getattr(source, "fname", source) for source in sources]
    read = paths_among(*files, recipe, tops, positions, deviation, *plan.survey_files)
    return FieldResult(
        results=results, summary=summary, failures=failures, scale=scale, sources=read
    )
