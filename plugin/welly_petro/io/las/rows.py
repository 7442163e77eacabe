"""Lines of LAS data as rows of numbers. Only faulty lines are read one by one."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from welly_petro.arrays import Array
from welly_petro.errors import InputError
from welly_petro.io.las.digits import parse_rows

_WORD = re.compile(r""""[^"]*"|'[^']*'(?!\S)|\S+""")
_JOINT = re.compile(r"(?<=[\d.])(?=-[\d.])|(?<=\d)(?=\*)|(?<=\*)(?=[-\d])")
_TWO_NUMBERS = re.compile(r"-?\d*\.\d{2,}\.\d+")
_NUMBER = re.compile(r"[-+]?(\d*[.,])?\d+")


def is_data(line: str) -> bool:
    """Whether the line is neither blank nor a comment."""
    return line.lstrip()[:1] not in ("", "#")


def decimals(word: str) -> int:
    """How many characters follow the decimal mark."""
    return len(word.replace(",", ".").partition(".")[2])


def split(line: str, delimiter: str | None, count: int) -> list[str]:
    """The line's fields. A delimiter after the last of `count` is forgiven."""
    if delimiter is None:
        return _WORD.findall(line) if '"' in line or "'" in line else line.split()
    pattern = f'{delimiter}(?=(?:[^"]*"[^"]*")*[^"]*$)'
    fields = re.split(pattern, line) if '"' in line else line.split(delimiter)
    fields = [cell.strip() for cell in fields]
    return fields[:count] if not any(fields[count:]) else fields


def find_delimiter(lines: list[str], count: int) -> str | None:
    """The delimiter that gives most lines `count` fields; None for white space."""

    def fitting(delimiter: str | None) -> int:
        rows = [split(line, delimiter, count) for line in lines]
        return sum(len(row) == count and not row[0].endswith((",", ";")) for row in rows)

    return max((None, "\t", ";", ","), key=fitting)


def _by_position(line: str, model: str) -> list[str] | None:
    """The fields of a fixed-width line, cut where those of a sound line end."""
    words = list(re.finditer(r"\S+", model))
    ends = [0, *(word.end() for word in words)]
    if len(line.rstrip()) not in ends[2:]:
        return None
    fields = [line[start:end] for start, end in pairwise(ends)]
    for cell, word in zip(fields, words, strict=True):
        text = cell.strip()
        aligned = _NUMBER.fullmatch(text) and decimals(text) == decimals(word[0]) > 0
        if text.strip("*") and not (aligned and cell.endswith(text)):
            return None
    return [cell.strip() for cell in fields]


def _parted(line: str) -> list[str]:
    """The words of a line, with those that ran together parted, or starred if in doubt."""
    words = _JOINT.sub(" ", line).split()
    return [part for w in words for part in (("*", "*") if _TWO_NUMBERS.fullmatch(w) else (w,))]


def mend(line: str, count: int, model: str) -> list[str] | None:
    """The `count` fields of a line that has too few or too many; None if there is no telling."""
    if "\t" in line and len(fields := split(line, "\t", count)) == count:
        return fields
    for attempt in (_by_position(line, model) if model else None, _parted(line.split(" #")[0])):
        if attempt is not None and len(attempt) == count:
            return attempt
    return None


def unwrap(lines: Iterable[tuple[int, str]], count: int) -> Iterator[tuple[int, str]]:
    """Join the numbered lines of each wrapped depth step into one."""
    record: list[str] = []
    first_width = start = 0
    for number, line in lines:
        words = split(line, None, count) if '"' in line else _parted(line)
        if not record:
            start, first_width = number, first_width or len(words)
        # One value short, a step would swallow the next depth and shift every later reading.
        shifted = not record and first_width == 1 and len(words) != 1
        record += words
        if shifted or len(record) > count:
            raise InputError(
                f"The wrapped data near line {number} do not hold {count} values for each depth, "
                "one for each curve. Mend the lines above it, or export the file unwrapped."
            )
        if len(record) == count:
            yield start, " ".join(record)
            record = []
    if record:
        yield start, " ".join(record)


_HAS_NUMBER = re.compile(r"(?<![\w.:])\d(?!\d*/[^\W\d])")
# This many lines that stop at one column are no accident: the last curves have ended.
_SHORT_ALIKE = 3


@dataclass
class Parser:
    """Turns lines into rows of numbers, keeping aside the words and the faults."""

    count: int
    delimiter: str | None
    pieces: list[Array] = field(default_factory=list)
    rows: int = 0
    words: dict[int, dict[int, str]] = field(default_factory=dict)
    bad: dict[int, int] = field(default_factory=dict)
    mended: list[int] = field(default_factory=list)
    decimal_commas: bool = False
    last_sound: str = ""

    def add(self, text: str, numbers: Sequence[int], piece: Array | None = None) -> None:
        """Parse some lines, which have those numbers in the file, unless `plain` has done it."""
        if not text or text.isspace():
            return
        piece = self._sound(text) if piece is None else piece
        if piece is None and self.delimiter != "," and "," in text:
            piece = self._sound(text.replace(",", "."))
            self.decimal_commas |= piece is not None
        if piece is None:
            piece = self._line_by_line(text.split("\n"), numbers)
        else:
            self.last_sound = text[text.rfind("\n") + 1 :]
        self.pieces.append(piece)
        self.rows += len(piece)

    def add_sound(self, text: str) -> bool:
        """Parse lines if each is a whole row of plain numbers; return whether they were."""
        if (piece := self._sound(text)) is not None:
            self.pieces.append(piece)
            self.rows += len(piece)
        return piece is not None

    def plain(self, text: str) -> Array | None:
        """Return the rows if all are plain numbers between blanks. It changes nothing."""
        return None if self.delimiter else parse_rows(text.encode(errors="replace"), self.count)

    def _sound(self, text: str) -> Array | None:
        if (piece := self.plain(text)) is not None:
            return piece
        try:
            piece = np.loadtxt(text.split("\n"), delimiter=self.delimiter, comments=None, ndmin=2)
        except ValueError:
            return None
        return piece if piece.shape[1] == self.count else None

    def _line_by_line(self, lines: list[str], numbers: Sequence[int]) -> Array:
        # Column titles and rulers are no rows.
        split_lines = [
            (number, line.rstrip(" "), split(line, self.delimiter, self.count))
            for number, line in zip(numbers, lines, strict=True)
            if is_data(line) and _HAS_NUMBER.search(line)
        ]
        sound = [
            self.last_sound.rstrip(),
            *(s for _, s, row in split_lines if len(row) == self.count),
        ]
        models, self.last_sound = {len(line): line for line in sound}, sound[-1]
        lengths = Counter(len(line) for _, line, _ in split_lines)
        rows: list[list[float]] = []
        for number, line, row in split_lines:
            if len(row) != self.count:
                padded = lengths[len(line)] >= _SHORT_ALIKE and "  " in sound[-1].lstrip()
                model = models.get(len(line), sound[-1] if padded else "")
                mended = mend(line, self.count, model)
                if mended is None:
                    self.bad[number] = len(row)
                    continue
                self.mended.append(number)
                row = mended
            place = self.rows + len(rows)
            rows.append([self._number(word, place, column) for column, word in enumerate(row)])
        return np.array(rows, dtype=float).reshape(-1, self.count)

    def _number(self, word: str, row: int, column: int) -> float:
        try:
            if "_" not in word:
                return float(word)
        except ValueError:
            plain = word.replace(",", ".").replace("−", "-").upper()
            # Fortran's 1.5D2; a bare 1D2 is as likely a name.
            plain = plain.replace("D", "E") if "." in plain else plain
            if re.fullmatch(r"[-+]?(\d+(\.\d*)?|\.\d+)(E[-+]?\d+)?", plain):
                self.decimal_commas |= "," in word
                return float(plain)
        if word:
            self.words.setdefault(column, {})[row] = word
        return np.nan
