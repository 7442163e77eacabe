"""Writing a result's files."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from welly_petro.errors import InputError, unknown
from welly_petro.io import safe_filename, write_las, write_table
from welly_petro.io.files import paths_among, save_figure
from welly_petro.recipes.files import save_recipe
from welly_petro.version import __version__

if TYPE_CHECKING:
    from welly_petro.results.result import Result

TABLE_FORMATS = ("csv", "xlsx")
_ENDINGS = {
    "las": ".las",
    "beds": "_beds.{table}",
    "pay": "_pay.{table}",
    "plot": ".png",
    "recipe": "_recipe.toml",
}


def free_paths(
    folder: Path, name: str, endings: Mapping[str, str], inputs: Iterable[Path]
) -> dict[str, Path]:
    """A path for each ending. The name gets `_WP` for as long as one of them would be an input."""
    protected = [path for path in inputs if path.exists()]
    # Compared without case, since a folder may be copied to a system that ignores it.
    here = {p.name.lower() for p in protected if folder.exists() and p.parent.samefile(folder)}
    stem = safe_filename(name)
    while True:
        paths = {kind: folder / (stem + ending) for kind, ending in endings.items()}
        if not any(
            path.name.lower() in here or (path.exists() and any(map(path.samefile, protected)))
            for path in paths.values()
        ):
            return paths
        stem += "_WP"


def check_table_format(table_format: str) -> None:
    """Refuse a format that tables cannot be written in."""
    if table_format not in TABLE_FORMATS:
        raise unknown("table format", table_format, TABLE_FORMATS)


def default_stem(well: Any, name: str) -> str:
    """What a well's outputs are named after: its file, or else its name."""
    source = getattr(well, "fname", None)
    return Path(source).stem if source else name


def output_paths(
    folder: Path, name: str, table_format: str, inputs: Iterable[Path], is_table: bool = False
) -> dict[str, Path]:
    """Where each output of an interpretation goes."""
    check_table_format(table_format)
    endings = {
        kind: ending.format(table=table_format)
        for kind, ending in _ENDINGS.items()
        if not (is_table and kind in ("las", "plot"))
    }
    return free_paths(folder, name, endings, inputs)


def save(
    result: "Result",
    folder: Path,
    name: str | None,
    plot: bool,
    table_format: str,
    encoding: str,
    core: Any,
) -> list[Path]:
    """Write every output of a result, each whole or not at all, and never over an input."""
    is_table = result.readings is not None
    if result.well is None and not is_table:
        raise InputError(
            "This result is on no well, so it cannot be saved. Leave out attach=False."
        )
    name = name or default_stem(result.well, result.logs.name)
    inputs = [*result.sources, *paths_among(core)]
    paths = output_paths(folder, name, table_format, inputs, is_table)
    if not plot:
        paths.pop("plot", None)
    # Drawn first, so that a faulty core file stops the run before anything is written.
    figure = result.plot(core=core) if "plot" in paths else None
    if "las" in paths:
        write_las(result.well, paths["las"], encoding=encoding)
    for kind, table in (("beds", result.table), ("pay", result.summary)):
        write_table(table, paths[kind], units=result.units, encoding=encoding)
    logs = ", ".join(f"{role} = {' + '.join(n)}" for role, n in result.logs.sources.items())
    comment = f"Every value that welly-petro {__version__} used.\nLogs: {logs}"
    save_recipe(result.recipe, paths["recipe"], comment=comment)
    if figure is not None:
        save_figure(figure, paths["plot"])
    return list(paths.values())
