"""Naming a result's files."""

from collections.abc import Iterable, Mapping
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from welly_petro.errors import InputError, unknown
from welly_petro.io import safe_filename

TABLE_FORMATS = ("csv", "xlsx")
_ENDINGS = {
    "las": ".las",
    "beds": "_beds.{table}",
    "pay": "_pay.{table}",
    "plot": ".png",
    "recipe": "_recipe.toml",
}
REPORTS = ("pdf", "html")
_EXTRAS = {"conclusion": "_conclusion.xlsx", "pdf": ".pdf", "html": ".html"}


def extras(conclusion: bool, report: str | Iterable[str]) -> tuple[str, ...]:
    """Return the kinds of further file that were asked for. A report brings the conclusion."""
    asked = report.lower().replace(",", " ").split() if isinstance(report, str) else list(report)
    for kind in asked:
        if kind not in REPORTS:
            raise unknown("kind of report", kind, REPORTS)
    if "html" in asked:
        need_bokeh()
    return (*["conclusion"] * bool(conclusion or asked), *dict.fromkeys(asked))


def need_bokeh() -> None:
    """Refuse, with the install command, if the extra `view` is not installed."""
    if find_spec("bokeh") is None:
        raise InputError(
            "The HTML report and the viewer need the extra `view`. In the project's folder, run: "
            "pip install '.[view]' (or pip install bokeh)."
        )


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
    folder: Path,
    name: str,
    table_format: str,
    inputs: Iterable[Path],
    is_table: bool = False,
    more: Iterable[str] = (),
) -> dict[str, Path]:
    """Where each output of an interpretation goes."""
    check_table_format(table_format)
    endings = {
        kind: ending.format(table=table_format)
        for kind, ending in _ENDINGS.items()
        if not (is_table and kind in ("las", "plot"))
    }
    return free_paths(folder, name, endings | {kind: _EXTRAS[kind] for kind in more}, inputs)
