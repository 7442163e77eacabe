"""The data block of a LAS file as columns."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from welly_petro.arrays import Array
from welly_petro.curves.mnemonics import role_of
from welly_petro.curves.spelling import listed
from welly_petro.errors import InputError, Note
from welly_petro.io.las.digits import in_turn
from welly_petro.io.las.header import Block, Header
from welly_petro.io.las.rows import Parser, decimals, find_delimiter, is_data, split, unwrap

# A fault sends only its own piece of this many characters down the slow path.
_PIECE = 2**20
_MOST_BAD_LINES = 0.2
_CUT_OFF = Note("warning", "The last line is cut off and was left out", "last_line_cut")
_NO_READING = re.compile(r"[\W_]*|.*#.*|nan|n/?a|null|none|nil|err(or)?|нет|н/д", re.IGNORECASE)
_BROKEN_NUMBER = re.compile(r"(?!\d{1,4}([-.])\d\d?\1\d{2,4}$)[-+<>\d.,]+")


def _pieces(block: Block, stop: int) -> Iterator[tuple[str, range]]:
    start, line = block.start, block.line
    while start < stop:
        end = block.text.find("\n", start + _PIECE, stop)
        text = block.text[start : stop if end < 0 else end]
        count = (
            int(
                np.count_nonzero(
                    np.frombuffer(text.encode(errors="replace"), np.uint8) == ord("\n")
                )
            )
            + 1
        )
        if len(text) > 2 * _PIECE:
            raise InputError(
                f"The file has lost its line ends from line {line + count - 1}. Export it again."
            )
        yield text, range(line, line + count)
        start, line = start + len(text) + 1, line + count


def _data_lines(block: Block, stop: int) -> Iterator[tuple[int, str]]:
    for text, numbers in _pieces(block, stop):
        pairs = zip(numbers, text.split("\n"), strict=True)
        yield from (pair for pair in pairs if is_data(pair[1]))


def _cut_in_last_value(block: Block, stop_depth: float | None) -> bool:
    """Whether a file that lacks its last line end stops inside a number."""
    if block.stop < len(block.text) or block.text[-1].isspace():
        return False
    tail = block.text[max(block.start, block.stop - _PIECE) :].split("\n")[-200:]
    rows = [re.split(r"[\s;]+", line.strip()) for line in tail if is_data(line)]
    rows = [row for row in rows if len(row) == len(rows[-1])]
    if len(rows) < 2:
        return False
    last, earlier = rows[-1][-1], [row[-1] for row in rows[:-1]]
    if last in earlier:
        return False
    if earlier[-1].startswith("-99") and earlier[-1].startswith(last):
        return True
    if last[-1:] in ("-", ".") and not any(word.endswith(last[-1]) for word in earlier):
        return True
    earlier = [word for word in earlier if not word.startswith("-99")] or earlier
    places = {decimals(word) for word in earlier}
    if decimals(last) >= max(places) > 0:
        return False
    try:
        depth, before = (float(row[0].replace(",", ".")) for row in (rows[-1], rows[-2]))
    except ValueError:
        return False
    if stop_depth is not None and abs(depth - stop_depth) > abs(depth - before) / 2:
        return True
    shorter = len(places) == 1 and decimals(last) < min(places)
    return len(earlier) > 2 and shorter and any(word.endswith("0") for word in earlier)


def _is_wrapped(widths: list[int], count: int, stated: bool) -> bool:
    """The header's WRAP is wrong often enough that the lines themselves decide."""
    alone = widths[:1] == [1] and widths.count(1) > 1 and max(widths) > 1
    ends = np.cumsum(widths)
    # Short lines that add up to whole steps again and again, in a pattern that repeats.
    size = int(np.searchsorted(ends, count)) + 1
    patterned = count in ends and len(set(widths)) > 1 and widths[size:] == widths[:-size] != []
    return (stated or alone or patterned) and widths.count(count) <= len(widths) / 2


def _add_regular(parser: Parser, block: Block, stop: int, widths: list[int]) -> bool:
    """Parse wrapped data if every step has the lines of the first; return whether it had."""
    lines = int(np.searchsorted(np.cumsum(widths), parser.count)) + 1
    rest, pattern = b"", np.array(widths[:lines])
    for text, _ in _pieces(block, stop):
        content = bytearray(rest + text.encode(errors="replace").rstrip() + b"\n")
        letters = np.frombuffer(content, np.uint8)
        ends = np.flatnonzero(letters == ord("\n"))
        ends = ends[: ends.size // lines * lines]
        if not ends.size or pattern.sum() != parser.count:
            return False
        is_word = letters > ord(" ")
        counts = np.diff(
            np.searchsorted(np.flatnonzero(is_word[:-1] & ~is_word[1:]), ends), prepend=0
        )
        if (counts.reshape(-1, lines) != pattern).any():
            return False
        letters[ends.reshape(-1, lines)[:, :-1]] = ord(" ")
        if not parser.add_sound(content[: ends[-1]].decode()):
            return False
        rest = bytes(content[ends[-1] + 1 :])
    return not rest


def _parse(block: Block, stop: int, count: int, wrapped: bool) -> Parser:
    head = [line for _, line in islice(_data_lines(block, stop), 50)]
    parser = Parser(count, find_delimiter(head, count))
    widths = [len(split(line, parser.delimiter, count)) for line in head]
    if _is_wrapped(widths, count, wrapped):
        parser.delimiter = None
        if _add_regular(parser, block, stop, widths):
            return parser
        parser = Parser(count, None)
        records = unwrap(_data_lines(block, stop), count)
        while batch := list(islice(records, 2000)):
            parser.add("\n".join(line for _, line in batch), [number for number, _ in batch])
    else:
        read = in_turn(lambda piece: (*piece, parser.plain(piece[0])), _pieces(block, stop))
        for text, numbers, rows in read:
            parser.add(text, numbers, rows)
    return parser


def _line_notes(parser: Parser, last_line: int) -> list[Note]:
    notes = []
    bad = dict(parser.bad)
    if parser.rows and bad.get(last_line, parser.count) < parser.count:
        del bad[last_line]
        notes.append(_CUT_OFF)
    if bad and (not parser.rows or len(bad) > max(2, _MOST_BAD_LINES * parser.rows)):
        width = Counter(bad.values()).most_common(1)[0][0]
        line = next(number for number, found in bad.items() if found == width)
        raise InputError(
            f"Line {line} has {width} values, but ~Curve names {parser.count} curves, so there is "
            "no telling which is which. Make ~Curve list each column of the data."
        )
    if bad:
        lines = listed([str(number) for number in bad])
        notes.append(
            Note(
                "warning",
                f"Lines without {parser.count} values left out: {lines}",
                "lines_left_out",
            )
        )
    if parser.mended:
        lines = listed([str(number) for number in parser.mended])
        notes.append(
            Note(
                "warning",
                f"Columns that ran together or were blank: lines {lines}",
                "columns_joined",
            )
        )
    if parser.decimal_commas:
        notes.append(Note("guessed", "Commas in the data are decimal marks", "decimal_commas"))
    return notes


def _unquoted(word: str) -> str:
    return word[1:-1] if len(word) > 1 and word[0] == word[-1] and word[0] in "\"'" else word


def _as_text(values: Array, words: dict[int, str], name: str) -> NDArray[Any] | None:
    """The column as text, if it is one of words and not a log with words for no reading."""
    quoted = {row for row, word in words.items() if word[0] in "\"'"}
    text = {row: word for row, word in words.items() if not _NO_READING.fullmatch(word)}
    worded = quoted | {row for row, word in text.items() if not _BROKEN_NUMBER.fullmatch(word)}
    numbers = int((~np.isnan(values)).sum())
    mostly = len(worded) > numbers and not (numbers and role_of(name))
    if not mostly and quoted.isdisjoint(text):
        return None
    cells = np.array([v if v != v else f"{v:.15g}" for v in values.tolist()], dtype=object)
    rows = [*text, *quoted]
    cells[rows] = [_unquoted(words[row]) for row in rows]
    return cells


def _numbers_its_columns(columns: list[NDArray[Any]]) -> bool:
    """Whether the first row is 1 2 3 and so on, over depths that do not follow from 1."""
    if len(columns) < 3 or columns[0].size < 3 or columns[0].dtype == object:
        return False
    first, second, third = columns[0][:3].tolist()
    counting = all(column[0] in (n, str(n)) for n, column in enumerate(columns, 1))
    return counting and abs(second - first) > 20 * abs(third - second)


def read_data(
    block: Block, header: Header, depth_place: int, notes: list[Note]
) -> list[NDArray[Any]]:
    """An array for each curve, NaN where missing. A column of words stays text.

    The depth keeps the header's null, which may be a real depth. Repairs are added to `notes`.
    """
    names = [item.name for item in header.items["Curves"]]
    wrapped = header.get("Version", "WRAP").value.upper().startswith("Y")
    stop, found = block.stop, []
    if _cut_in_last_value(block, None if wrapped else header.number("STOP")):
        stop, found = block.text.rfind("\n"), [_CUT_OFF]
    parser = _parse(block, stop, len(names), wrapped)
    last_line = 0
    if parser.bad:
        last_line = block.line + block.text[block.start : stop].rstrip().count("\n")
        last_line = max(parser.bad) if wrapped else last_line
    notes += dict.fromkeys(found + _line_notes(parser, last_line))
    if not parser.rows:
        raise InputError("The file holds no data: its ~A section has no rows. Export it again.")

    columns: list[NDArray[Any]] = []
    spoiled = []
    for place, name in enumerate(names):
        values = np.concatenate([piece[:, place] for piece in parser.pieces])
        null = np.nan if place == depth_place else header.number("NULL")
        values[np.isinf(values) | (values == (np.nan if null is None else null))] = np.nan
        words = parser.words.get(place, {})
        text = _as_text(values, words, name) if words and place != depth_place else None
        columns.append(values if text is None else text)
        if words and text is None:
            spoiled.append(f"{name} ({next(iter(words.values()))[:12]} ×{len(words)})")
    if spoiled:
        notes.append(
            Note(
                "warning",
                f"Text among numbers taken as missing: {listed(spoiled)}",
                "text_as_missing",
            )
        )
    if _numbers_its_columns(columns):
        notes.append(
            Note(
                "warning",
                "The first row only numbers the columns, and was left out",
                "numbering_row",
            )
        )
        return [column[1:] for column in columns]
    return columns
