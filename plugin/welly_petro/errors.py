"""What the package says when input is wrong, doubtful or guessed."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from typing import Any, Literal
from warnings import WarningMessage

_MOST_LISTED = 20
OUT_OF_MEMORY = "Out of memory. Close other programs, use fewer --jobs, or split the file."


class InputError(ValueError):
    """The input cannot be used. The message names the cause and the fix."""


NoteKind = Literal["used", "guessed", "skipped", "warning"]


@dataclass(frozen=True)
class Note:
    """One line of a run's report. Programs read its `code` and `fields`, never its text.

    Attributes:
        kind: `used`, `guessed`, `skipped` or `warning`.
        text: The sentence for a person. Its wording may change in any release.
        code: A short fixed name for what is said, such as `unit_guessed`.
        fields: The facts in the sentence. `curves` lists the curves that it is about.
    """

    kind: NoteKind
    text: str
    code: str = field(default="", compare=False)
    fields: Mapping[str, Any] = field(default_factory=dict, compare=False)

    def about(self, source: str) -> "Note":
        """Return the same note with the name of its file or well in front."""
        return replace(self, text=f"{source}: {self.text}") if source else self


class PetroWarning(UserWarning):
    """The input was used, but something in it was repaired, dropped or guessed.

    Attributes:
        note: The same as a `Note`, if the warning was made from one.
    """

    def __init__(self, *args: object, note: Note | None = None) -> None:
        super().__init__(*args)
        self.note = note


def notes_of(caught: Iterable[WarningMessage], known: Iterable[Note]) -> list[Note]:
    """Turn caught PetroWarnings into notes, leaving out those that are `known` already."""
    seen, notes = set(known), []
    for warning in (each.message for each in caught):
        if isinstance(warning, PetroWarning) and warning.note not in seen:
            origin = warning.note or Note("warning", "", "warning")
            notes.append(Note("warning", str(warning), origin.code, origin.fields))
    return notes


def unknown(what: str, name: object, known: Iterable[str]) -> InputError:
    """The error for a name that is not among `known`, with the likeliest fix."""
    choices = list(known)
    by_lower = {choice.lower(): choice for choice in choices}
    close = get_close_matches(str(name).lower(), by_lower, n=3)
    hint = f" Did you mean {' or '.join(by_lower[match] for match in close)}?" if close else ""
    if len(choices) <= _MOST_LISTED:
        hint += f" Choose from: {', '.join(choices)}." if choices else " There are none."
    elif not close:
        hint += f" Choose from: {', '.join(choices[:_MOST_LISTED])} and more."
    return InputError(f"Unknown {what} {name!r}.{hint}")
