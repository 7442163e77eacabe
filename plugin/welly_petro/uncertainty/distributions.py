"""The distributions that a parameter or a log can carry, and how they are written."""

import re
from dataclasses import dataclass
from math import isfinite
from numbers import Real
from typing import Any

import numpy as np

from welly_petro.arrays import Array, Values
from welly_petro.errors import InputError, unknown

# How many numbers each shape takes when it gives the value itself, not a spread about it.
_ABSOLUTE = {"normal": 2, "lognormal": 2, "uniform": 2, "triangular": 3, "noise": 0}
_CALL = re.compile(r"([A-Za-z]+)\s*\((.*)\)")
_FORMS = (
    "Write a standard deviation (0.1 or 10%), or normal(MEAN, SD), lognormal(MEDIAN, FACTOR), "
    "uniform(LOW, HIGH), triangular(LOW, MODE, HIGH) or noise(SD)."
)


@dataclass(frozen=True)
class Distribution:
    """A shape and its numbers. One number is a spread about the value in use.

    Attributes:
        relative: Whether that spread is a share of the value.
    """

    shape: str
    numbers: tuple[float, ...]
    relative: bool = False

    @property
    def is_absolute(self) -> bool:
        """Whether it replaces the value in use."""
        return len(self.numbers) > 1

    @property
    def has_unit(self) -> bool:
        """Whether its numbers are in the value's unit, not a share or a factor."""
        return not self.relative and (self.is_absolute or self.shape != "lognormal")

    def __str__(self) -> str:
        scale, sign = (100, "%") if self.relative else (1, "")
        return f"{self.shape}({', '.join(f'{scale * n:g}{sign}' for n in self.numbers)})"

    def deviates(self, ranks: Array) -> Array:
        """The part of a draw that does not depend on the value in use, for ranks in 0 to 1."""
        from scipy.special import ndtri

        if self.shape == "uniform":
            return 2 * ranks - 1
        if self.shape != "triangular":
            return np.asarray(ndtri(ranks))
        low, mode, high = self.numbers if self.is_absolute else (-1.0, 0.0, 1.0)
        peak = (mode - low) / (high - low)
        share = np.where(ranks < peak, np.sqrt(ranks * peak), 1 - np.sqrt((1 - ranks) * (1 - peak)))
        return np.asarray(2 * share - 1)

    def apply(self, value: Values, deviates: Array) -> Array:
        """The drawn values."""
        centre, spread = np.asarray(value, dtype=float), self.numbers[-1]
        if self.is_absolute:
            first, last = self.numbers[0], self.numbers[-1]
            bounded = self.shape in ("uniform", "triangular")
            middle, spread = ((first + last) / 2, (last - first) / 2) if bounded else (first, last)
            centre = np.where(np.isnan(centre), np.nan, middle)
        if self.shape == "lognormal":
            return np.asarray(centre * (spread + self.relative) ** deviates)
        return np.asarray(centre + deviates * spread * (np.abs(centre) if self.relative else 1.0))


def parse(key: str, written: Any) -> list[Distribution]:
    """The distributions of one entry; none if it is 0 or `none`.

    >>> print(*parse("rt", ["10%", "noise(0,5)", 0]), *parse("m", "uniform(1,8; 2,2)"))
    normal(10%) noise(0.5) uniform(1.8, 2.2)
    """
    if isinstance(written, list):
        if len(written) > 1 and all(isinstance(each, Real) for each in written):
            raise InputError(f"The uncertainty of {key} is a list of numbers. {_FORMS}")
        several = [part for each in written for part in parse(key, each)]
        shapes = {each.shape for each in several}
        if several[1:] and (len(shapes) < len(several) or any(e.is_absolute for e in several)):
            raise InputError(
                f"{key} has {' and '.join(map(str, several))}. Give one of them; only spreads of "
                "different shapes add up, such as a bias and noise."
            )
        return several
    text = str(written).strip().lstrip("±")
    if text.lower() == "none":
        return []
    call = _CALL.fullmatch(text)
    shape = call[1].lower() if call else "normal"
    if shape not in _ABSOLUTE:
        raise unknown(f"distribution for {key}:", shape, _ABSOLUTE)
    # Those who write decimal commas part the numbers with semicolons.
    by_comma = ";" not in text and shape != "noise"
    parts = call[2].split("," if by_comma else ";") if call else [text]
    relative = len(parts) == 1 and parts[0].strip().endswith("%")
    try:
        cells = [part.strip().removesuffix("%" if relative else "") for part in parts]
        numbers = tuple(float(cell.replace(",", ".")) / (100 if relative else 1) for cell in cells)
    except ValueError:
        raise InputError(f"The uncertainty of {key}, {text!r:.60}, is unclear. {_FORMS}") from None
    found = Distribution(shape, numbers, relative)
    if call and len(parts) == 2 and re.fullmatch(r"\s*\d+,\d+\s*", call[2]):
        raise InputError(
            f"{key} = {text} may be one number or two. Write decimals with a point, or put a "
            "space after the comma."
        )
    if shape == "lognormal" and numbers == (1.0 - relative,):
        return []
    if fault := _fault(found):
        raise InputError(f"The uncertainty of {key}, {text}, is impossible: {fault}. {_FORMS}")
    return [] if numbers == (0.0,) else [found]


def _fault(found: Distribution) -> str:
    shape, numbers = found.shape, found.numbers
    if len(numbers) not in (1, _ABSOLUTE[shape]) or not all(map(isfinite, numbers)):
        return f"{shape} does not take these numbers"
    if found.is_absolute and shape in ("uniform", "triangular"):
        rises = list(numbers) == sorted(numbers) and numbers[0] < numbers[-1]
        return "" if rises else "the numbers must rise"
    if shape == "lognormal" and (numbers[0] <= 0 or numbers[-1] + found.relative <= 1):
        return "the factor must be above 1, and the median above 0"
    return "a spread cannot be negative" if numbers[-1] < 0 else ""
