"""Writing a report."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from welly_petro.errors import InputError, unknown
from welly_petro.io import write_workbook
from welly_petro.io.files import PathLike, all_or_nothing, as_path, paths_among
from welly_petro.plots.sheet import describe
from welly_petro.report.content import sections
from welly_petro.results import saving
from welly_petro.results.result import Result

_SCALES = (200, 500)


def save_report(
    result: Result,
    path: PathLike,
    *,
    lang: str | None = None,
    core: Any = None,
    tracks: Sequence[Any] | None = None,
    scale: int | None = None,
    conclusion: bool = True,
) -> Path:
    """Write a report to hand over: the pay, the conclusion, the parameters, crossplots and logs.

    Args:
        result: What `interpret` returned.
        path: A `.pdf` file, or an `.html` file, which needs the extra `view` and works offline.
        lang: `en`, `uk` or `ru`; by default the recipe's.
        core: A core table, or its file, whose points the logs show.
        tracks: The tracks, as in `plot_log`.
        scale: 200 or 500, for the PDF's reservoir pages; by default 200 if four pages hold them.
        conclusion: False leaves out `NAME_conclusion.xlsx`, which is written beside the report.

    Returns:
        The report's path.

    Raises:
        InputError: The suffix or the scale is another, or the path is one of the inputs.

    Example:
        result.save_report("well.pdf", lang="uk")
    """
    target, words = as_path(path), result.words(lang)
    if (kind := target.suffix.lower()[1:]) not in saving.REPORTS:
        raise InputError(f"Cannot write the report {target}. End its name in .pdf or .html.")
    if scale not in (None, *_SCALES):
        raise unknown("scale", scale, map(str, _SCALES))
    saving.extras(False, kind)
    paths = {"report": target}
    if conclusion:
        paths["conclusion"] = target.with_name(f"{target.stem}_conclusion.xlsx")
    inputs = [each for each in (*result.sources, *paths_among(core)) if each.exists()]
    for each in paths.values():
        if each.exists() and any(map(each.samefile, inputs)):
            raise InputError(f"{each} is an input and would be overwritten. Choose another name.")
    sheet = describe(result, tracks, core, lang=lang) if result.readings is None else None
    name, content = result.logs.name or words("Unnamed well"), sections(result, words)
    with all_or_nothing(paths) as drafts:
        if kind == "pdf":
            from welly_petro.report import pdf

            pdf.write_pdf(pdf.pages(name, content, sheet, words, scale), name, drafts["report"])
        else:
            from welly_petro.report.page import report_page

            text = report_page(name, content, sheet, words)
            drafts["report"].write_text(text, "utf-8", errors="replace")
        if conclusion:
            table = result.conclusion(lang)
            write_workbook(
                {words("Conclusion"): table}, drafts["conclusion"], units=table.attrs["units"]
            )
    return target
