"""A result as text for a terminal."""

import textwrap
from collections.abc import Iterable, Mapping
from typing import Any, get_args

from welly_petro.errors import Note, NoteKind
from welly_petro.language import Words
from welly_petro.results import tables
from welly_petro.results.conclusion import contacts
from welly_petro.results.display import as_text
from welly_petro.results.findings import Findings

WIDTH = 100
_MOST_ROWS = 12
_MOST_CONTACTS = 3
_DETAILS = ("guessed_values", "assumed_values", "estimates", "models_used", "results_skipped")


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


def report(result: Findings, full: bool = True) -> str:
    """Return the heading, the pay of each zone, the warnings, and then what was guessed.

    Unless `full`, only the guesses that move the pay most are listed.
    """
    # The terminal is in English, like the errors.
    words = result.words("en")
    lines = [heading(result), *_pay_lines(result, words)]
    lines += note_lines(tables.cautions(result, words))
    rest = [note for note in result.notes if note.kind != "warning"]
    if full:
        return "\n".join([*lines, *note_lines(rest)])
    guesses = [
        f"{name}={shown} ({how.partition(';')[0] or tables.ORIGINS[origin]})"
        for name, shown, _, origin, how in tables.parameter_rows(result)
        if origin != "given" and (how or name != "hydrocarbon")
        if name in (*tables.KEY_PARAMETERS[:-3], "hydrocarbon")
    ]
    brief = [note for note in rest if note.code not in _DETAILS or _is_main(note)]
    models = ", ".join(note.text for note in rest if note.code == "models_used")
    brief.append(Note("used", models, "models_used"))
    brief.insert(0, Note("guessed", ", ".join(guesses), "key_guesses"))
    more = "Every guess, and what was skipped: --verbose, or result.report()"
    return "\n".join([*lines, *note_lines(note for note in brief if note.text), more])


def _is_main(note: Note) -> bool:
    """Return whether a note says why there is no porosity or saturation."""
    return note.kind == "skipped" and bool({"KP", "KG", "PHI", "SG"} & set(note.fields["curves"]))


def _pay_lines(result: Findings, words: Words) -> list[str]:
    summary = tables.pay_rows(result, words)
    if summary["net"].isna().all():
        return ["No net pay: the logs give no porosity."]
    shown, more = summary[summary["net"].notna()], []
    if len(shown) > _MOST_ROWS:
        richest = shown.sort_values(["gas_column", "net"], ascending=False, kind="stable")
        shown = richest[richest["net"] > 0].head(_MOST_ROWS).sort_index()
    if len(shown) < len(summary):
        more = [f"The richest {len(shown)} of {len(summary)} rows; the pay summary has every zone."]
    short = [name if len(name) <= 20 else f"{name[:10]}..{name[-8:]}" for name in shown["zone"]]
    shown = shown.assign(zone=short).drop(columns=["vcl", "kh", "pay_tvd"], errors="ignore")
    table = tables.titled(shown, words, result.logs.depth_unit)
    text: str = as_text(table, table.attrs["decimals"]).to_string(index=False)
    return [
        f"Pay, in {result.logs.depth_unit} along the hole",
        *text.splitlines(),
        *more,
        *_vertical_lines(result),
        *_contact_lines(result),
    ]


def _contact_lines(result: Findings) -> list[str]:
    found = contacts(result).dropna(subset="depth") if result.row_wells is None else ()
    if not 0 < len(found) <= _MOST_CONTACTS:
        return []
    places = (f"{each.kind} at {each.depth:.1f}" for each in found.itertuples())  # type: ignore[union-attr]
    return [f"Contact: {', '.join(places)}"]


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
