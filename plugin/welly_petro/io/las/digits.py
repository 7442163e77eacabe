"""Plain decimal numbers from text and to text, exactly, on whole arrays."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import islice
from math import isfinite
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from welly_petro.arrays import Array, Mask, replaced

Piece = TypeVar("Piece")
Made = TypeVar("Made")

_TAB, _LINE_END, _SPACE, _MINUS, _POINT, _ZERO = b"\t\n -.0"
# With this many digits, a whole number and its quotient by a power of ten are exact in a float.
_EXACT_DIGITS = 15
_TENS = np.array([float(10**power) for power in range(_EXACT_DIGITS + 1)])
_MOST_DECIMALS = 12
# No power of two: rows that far apart share cache lines, and transposing takes thrice as long.
_BLOCK = 24_000


def in_turn(work: Callable[[Piece], Made], pieces: Iterable[Piece]) -> Iterator[Made]:
    """Yield what is made of each piece, in order. Two threads work ahead on a long file."""
    first = list(islice(pieces := iter(pieces), 2))
    if len(first) < 2:
        yield from map(work, first)
        return
    with ThreadPoolExecutor(2) as pool:
        waiting = deque(pool.submit(work, piece) for piece in first)
        for piece in pieces:
            waiting.append(pool.submit(work, piece))
            yield waiting.popleft().result()
        yield from (each.result() for each in waiting)


def parse_rows(content: bytes, count: int) -> Array | None:
    """Return lines of `count` numbers such as -12.5 as rows; None if any line is otherwise.

    The values are those of `float`, which pandas's parser misses in the last bit.

    >>> parse_rows(b"1.5 -2\\n.25 30.", 2).tolist()
    [[1.5, -2.0], [0.25, 30.0]]
    """
    letters = np.frombuffer(b"".join([b"\n", content, b"\n" + b" " * _EXACT_DIGITS]), np.uint8)
    in_word = letters > _SPACE
    # The place before each word.
    starts = np.flatnonzero(in_word[1:] > in_word[:-1])
    controls = np.flatnonzero(letters < _SPACE)
    controls = controls[letters[controls] != _TAB]
    widths = np.diff(np.searchsorted(starts, controls))
    if (letters[controls] != _LINE_END).any() or ((widths != count) & (widths != 0)).any():
        return None
    values = _parse_words(letters, starts)
    return None if values is None else values.reshape(-1, count)


def _parse_words(letters: NDArray[np.uint8], starts: Any) -> Array | None:
    """Read the first letter of every word, then the second, and so on."""
    is_negative = letters[1:].take(starts) == _MINUS
    whole: Any = np.zeros(starts.size, np.uint32)
    decimals = np.zeros(starts.size, np.uint8)
    going = np.ones(starts.size, dtype=bool)
    has_point, has_digit = ~going, ~going
    for place in range(1, _EXACT_DIGITS + 2):
        letter = letters[place:].take(starts, mode="clip")
        going &= letter > _SPACE
        if not going.any():
            scales = np.append(_TENS, -_TENS).take(decimals + is_negative * np.uint8(_TENS.size))
            return np.divide(whole, scales, out=scales) if has_digit.all() else None
        digit = letter - np.uint8(_ZERO)
        is_digit, is_point = going & (digit < 10), going & (letter == _POINT)
        is_sound = is_digit | (is_point > has_point) | (is_negative if place == 1 else ~going)
        if not is_sound.all():
            return None
        whole = whole.astype(np.uint64) if place == 10 else whole
        whole *= is_digit * np.uint8(9) + np.uint8(1)
        whole += digit * is_digit
        decimals += is_digit & has_point
        has_point |= is_point
        has_digit |= is_digit
    return None


def _measure(values: Array) -> tuple[int | None, float, float]:
    """Return the fewest decimals that hold every value (None if none do), and the extremes."""
    low, high = (float(end.reduce(values, initial=0.0)) for end in (np.fmin, np.fmax))
    if not isfinite(low + high) and not np.isfinite(values).all():
        return _measure(values[np.isfinite(values)])
    scales = _TENS[: _MOST_DECIMALS + 1]
    scales = scales[max(-low, high) < _TENS[-1] / scales]
    # A few samples, tried with all the scales at once, nearly always settle it.
    too_few = _is_changed(values[:: 1 + values.size // 32], scales[:, None]).any(axis=1)
    decimals, start = int(np.argmin(np.append(too_few, False))), 0
    while start < values.size and decimals < scales.size:
        if _is_changed(values[start : start + _BLOCK], scales[decimals]).any():
            decimals += 1
        else:
            start += _BLOCK
    return decimals if decimals < scales.size else None, low, high


def _is_changed(values: Array, scale: Any) -> Mask:
    rounded = np.rint(values * scale)
    rounded /= scale
    # Unlike !=, this is false for a missing value.
    return np.asarray((rounded < values) | (rounded > values))


def without_exponent(value: float) -> str:
    """Return the shortest text that reads back as the value."""
    text = repr(value)
    return np.format_float_positional(value, trim="0") if "e" in text else text


@dataclass
class _Column:
    values: NDArray[Any]
    width: int
    decimals: int = 0
    digits: int = 0
    has_signs: bool = False
    has_gaps: bool = False

    @classmethod
    def of(cls, values: NDArray[Any], null: str) -> "_Column":
        if values.dtype.kind == "S":
            return cls(values, values.dtype.itemsize + 1)
        decimals, *ends = _measure(values)
        if decimals is None:
            words = [without_exponent(v) if isfinite(v) else null for v in values.tolist()]
            return cls.of(np.array(words, dtype="S"), null)
        has_gaps = not np.isfinite(values).all()
        width = max(len(null) * has_gaps, *(len(f"{end:.{decimals}f}") for end in ends))
        whole_digits = len(str(int(max(-ends[0], ends[1]))))
        return cls(values, width + 1, decimals, whole_digits + decimals, ends[0] < 0, has_gaps)

    def fill(self, out: NDArray[np.uint8], rows: slice, null: str) -> None:
        """Write the rows, right-aligned, into `out`, which holds a row per character place."""
        values = self.values[rows]
        if values.dtype.kind == "S":
            padded = b"".join(word.rjust(self.width) for word in values.tolist())
            out[:] = np.frombuffer(padded, np.uint8).reshape(-1, self.width).T
        elif self.has_gaps and (missing := ~np.isfinite(values)).any():
            self._write_digits(out, replaced(values, missing, 0.0))
            word = np.frombuffer(null.rjust(self.width).encode(), np.uint8)
            np.copyto(out, word[:, None], where=missing)
        else:
            self._write_digits(out, values)

    def _write_digits(self, out: NDArray[np.uint8], values: Array) -> None:
        scaled = (np.abs(values) if self.has_signs else values) * _TENS[self.decimals]
        kind = np.uint32 if self.digits < 10 else np.uint64
        left = whole = np.rint(scaled, out=scaled).astype(kind)
        # The last byte of each quotient by ten is enough to give the digits. Row 0 is the sign's.
        letters = np.zeros((self.digits + 1, values.size), np.uint8)
        for row in letters[:0:-1]:
            row[:] = left
            left = left // 10
        letters[1:] -= letters[:-1] * np.uint8(10)
        letters += _ZERO
        lead = self.digits - self.decimals
        is_blank = whole < _TENS[self.digits : self.decimals : -1, None].astype(kind)
        letters[:lead] -= is_blank * np.uint8(_ZERO - _SPACE)
        if self.has_signs:
            is_blank[:-1] ^= is_blank[1:]
            letters[:lead] += (is_blank & (values < 0)) * np.uint8(_MINUS - _SPACE)
        point = self.width - self.decimals - bool(self.decimals)
        out[: point - lead - 1], out[point - lead - 1 : point] = _SPACE, letters[: lead + 1]
        out[point : point + 1], out[point + 1 :] = _POINT, letters[lead + 1 :]


def data_lines(columns: list[NDArray[Any]], null: str) -> Iterator[bytes]:
    """Yield the data block. A column holds floats, or words that are already encoded."""
    laid_out = [_Column.of(values, null) for values in columns]
    size, width = columns[0].size, sum(column.width for column in laid_out)
    step = max(1, min(_BLOCK, 2**25 // width))

    def lines(start: int) -> bytes:
        rows = slice(start, min(start + step, size))
        characters = np.empty((width + 2, rows.stop - start), np.uint8)
        characters[-2], characters[-1] = b"\r\n"
        place = 0
        for column in laid_out:
            column.fill(characters[place : place + column.width], rows, null)
            place += column.width
        return characters.T.tobytes()

    return in_turn(lines, range(0, size, step))
