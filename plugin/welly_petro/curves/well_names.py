"""Matching a well's name between files, tables and recipes."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from welly_petro.curves.spelling import fold

_WELL_WORD = re.compile(fold(r"^(?:well|скважина|скв|свердловина|св)") + r"(?![^\W\d])|[№#]")
_API_NUMBER = re.compile(r"\d\d?[- ]?\d{3}[-, ]?\d{2},?\d{3}([- ]?\d\d){0,2}")


def well_key(name: str) -> str:
    """Return a well's name without case, punctuation or a leading "well".

    >>> well_key("15-9-19-BT2") == well_key("Well 15/9-19 BT 2")
    True
    >>> well_key("15-001-99001") == well_key("15001990010000")
    True
    """
    plain = _WELL_WORD.sub("", fold(name)).strip()
    if _API_NUMBER.fullmatch(plain):
        # A spreadsheet drops a leading zero; zeros at the end mean the first hole and event.
        digits = re.sub(r"\D", "", plain)
        digits = digits.zfill(len(digits) + len(digits) % 2)
        return digits[:10] + re.sub(r"(00)+$", "", digits[10:])
    return " ".join(re.findall(r"\d+|[^\W\d_]+|[^\w\s.\-–/\\]", plain))


def rows_of_well(known_as: Sequence[str], frame: Any) -> Any:
    """Return a mask of the rows of a DataFrame whose `well` or `uwi` means the well."""
    rows = np.zeros(len(frame), dtype=bool)
    for column in {"well", "uwi"} & set(frame.columns):
        names = frame[column].astype(str)
        rows |= names.isin(same_well(known_as, names.dropna().unique())).to_numpy()
    return rows


def same_well(known_as: Sequence[str], names: Iterable[str]) -> list[str]:
    """Return those of `names` that mean the well, which is `known_as` any of several."""
    keys = {well_key(name) for name in known_as} - {""}
    return [name for name in names if well_key(name) in keys]
