"""Matching a well's name between files, tables and recipes."""

import re
from collections.abc import Iterable, Sequence

from welly_petro.curves.spelling import fold

_WELL_WORD = re.compile(fold(r"^(?:well|скважина|скв|свердловина|св)") + r"(?![^\W\d])|[№#]")


def well_key(name: str) -> str:
    """Return a well's name without case, spacing or a leading "well"."""
    return re.sub(r"[\s_.\-–]+", " ", _WELL_WORD.sub("", fold(name))).strip()


def same_well(known_as: Sequence[str], names: Iterable[str]) -> list[str]:
    """Return those of `names` that mean the well, which is `known_as` any of several."""
    keys = {well_key(name) for name in known_as} - {""}
    return [name for name in names if well_key(name) in keys]
