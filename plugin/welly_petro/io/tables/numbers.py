"""Numbers as spreadsheets write them, in any locale."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from welly_petro.io.tables.cells import Cell

_NO_VALUE = re.compile(
    r"[-–—−_.?*]*|n/?a|n\.?[ad]\.?|nan|null|none|#n/a|#н/д|н/д|н\.д\.?|нет|немає|нема|"
    r"н/[ов]|н\.[ов]\.?|не ?опр\.?|не ?визн\.?|нет данных|немає даних|отс\.?|відс\.?|no data",
    re.IGNORECASE,
)
_GROUPED = r"[1-9]\d{0,2}(?:%s\d{3})+"
_EXPONENT = r"(?:[eE][-+]?\d{1,3})?"
_SPACED = re.compile(_GROUPED % "[ \xa0\u202f\u2009'’]" + r"(?:[.,]\d+)?")
# For each decimal mark: a plain number, and one with the other mark between its thousands.
_PLAIN = {mark: re.compile(rf"(?:\d+[{mark}]?\d*|[{mark}]\d+){_EXPONENT}") for mark in ".,"}
_THOUSANDS = {
    mark: re.compile(_GROUPED % f"[{other}]" + rf"(?:[{mark}]\d*)?") for mark, other in (".,", ",.")
}


def is_missing(cell: Cell) -> bool:
    """Whether a cell of a numeric column says that there is no value."""
    return isinstance(cell, str) and bool(_NO_VALUE.fullmatch(cell))


def _readings(text: str) -> dict[str, float]:
    """What the text means under each decimal mark that can read it."""
    body = text.removesuffix("%").strip()
    sign = -1.0 if body[:1] in ("-", "−", "–") else 1.0
    body = body[1:] if body[:1] in ("-", "−", "–", "+") else body
    if len(body) > 60 or not body[:1].isascii() or body[:1].isalpha():
        return {}
    if _SPACED.fullmatch(body):
        body = re.sub(r"[^\d.,]", "", body)
    found = {}
    for mark, other in (".,", ",."):
        if _PLAIN[mark].fullmatch(body) or _THOUSANDS[mark].fullmatch(body):
            found[mark] = sign * float(body.replace(other, "").replace(",", "."))
    return found


def is_number(cell: Cell) -> bool:
    """Whether the cell is a number in some locale."""
    return isinstance(cell, float) or bool(_readings(cell))


@dataclass(frozen=True)
class Locale:
    """The decimal marks that a table's unmistakable numbers use, and whether any is grouped."""

    marks: frozenset[str]
    grouped: bool
    delimiter: str

    @classmethod
    def of(cls, cells: Iterable[Cell], delimiter: str) -> "Locale":
        """The locale that these cells show."""
        marks, grouped = set(), False
        for text in {cell for cell in cells if isinstance(cell, str)}:
            if len(found := _readings(text)) == 1:
                marks |= set(found)
                grouped |= "." in text and "," in text
        return cls(frozenset(marks), grouped, delimiter)

    def seeing(self, cells: Iterable[Cell]) -> "Locale":
        """This locale, with what some more cells show."""
        other = self.of(cells, self.delimiter)
        return Locale(self.marks | other.marks, self.grouped or other.grouped, self.delimiter)

    def number(self, cell: Cell) -> float | None:
        """The cell's number; None for text, and for a `1,234` that the table does not settle."""
        if isinstance(cell, float):
            return cell
        found = _readings(cell)
        if len(set(found.values())) < 2:
            return next(iter(found.values()), None)
        own = "," if "," in cell else "."
        if len(self.marks) == 1 and (own in self.marks or self.grouped):
            return found[next(iter(self.marks))]
        if own == ".":
            return None if self.marks == {","} else found["."]
        return found[","] if not self.marks and self.delimiter == ";" else None
