"""A result as text for a terminal."""

import textwrap
from collections.abc import Iterable, Mapping
from typing import Any, get_args

from welly_petro.errors import Note, NoteKind
from welly_petro.results.findings import Findings

WIDTH = 100
_MOST_ROWS = 12
_DECIMALS = {"gross": 1, "net": 1, "pay": 1, "phi": 3, "kg": 3, "gas_column": 2, "undetermined": 1}


def note_lines(notes: Iterable[Note]) -> list[str]:
    """The notes by kind, wrapped, with each kind named once in the margin."""
    lines = []
    unique = list(dict.fromkeys(notes))
    for kind in get_args(NoteKind):
        margin = f"{kind.capitalize():9}"
        for note in (note for note in unique if note.kind == kind):
            lines += textwrap.wrap(
                note.text,
                WIDTH,
                initial_indent=margin,
                subsequent_indent=" " * 11,
                break_on_hyphens=False,
            )
            margin = " " * 9
    return lines


def heading(result: Findings) -> str:
    """The well, its depths and the recipe, in one line."""
    logs = result.logs
    top, base = logs.cells
    return (
        f"{logs.name or 'Unnamed well'}: {top.min():.1f} to {base.max():.1f} {logs.depth_unit}, "
        f"{len(result.intervals)} beds, recipe {result.run.recipe.name}"
    )


def formatted(table: Any, decimals: Mapping[str, int]) -> Any:
    """A copy of a DataFrame with these columns as text, and a dash for what is missing."""
    texts = {
        column: table[column].map(f"{{:.{places}f}}".format).replace("nan", "-")
        for column, places in decimals.items()
    }
    return table.assign(**texts)


def report(result: Findings) -> str:
    """The heading, the notes, and the pay of each zone."""
    return "\n".join([heading(result), *note_lines(result.notes), *_pay_lines(result)])


def _pay_lines(result: Findings) -> list[str]:
    summary = result.summary
    if summary["net"].isna().all():
        return ["No net pay: the logs give no porosity."]
    places = ["well", "zone"] if summary["well"].nunique() > 1 else ["zone"]
    shown, more = summary, []
    if len(summary) > _MOST_ROWS:
        richest = summary.sort_values(["gas_column", "net"], ascending=False, kind="stable")
        shown = richest.head(_MOST_ROWS).sort_index()
        more = [f"The richest {len(shown)} of {len(summary)} rows; the pay summary has them all."]
    table = formatted(
        shown[[*places, "top", "base", *_DECIMALS]], {"top": 1, "base": 1} | _DECIMALS
    )
    table["zone"] = [
        name if len(name) <= 26 else f"{name[:13]}..{name[-11:]}" for name in table["zone"]
    ]
    titles = {"phi": "Kp", "kg": "Kg", "gas_column": f"{result.hydrocarbon} column"}
    text: str = table.rename(columns=titles).to_string(index=False)
    return [
        f"Pay, in {result.logs.depth_unit} along the hole",
        *text.splitlines(),
        *more,
        *_vertical_lines(result),
    ]


def _vertical_lines(result: Findings) -> list[str]:
    if result.path is None:
        return []
    whole = result.summary.iloc[-1]
    spans = [
        f"{kind.upper()} {whole[f'top_{kind}']:.1f} to {whole[f'base_{kind}']:.1f}"
        for kind in result.path.depths(0.0)
    ]
    thick = f"net {whole['net_tvd']:.1f}, pay {whole['pay_tvd']:.1f}"
    return [
        f"Vertical, in {result.logs.depth_unit}: {', '.join([*spans, thick])}".replace("nan", "-")
    ]
