"""What reading a file leaves on the well, and what the well's header says."""

import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from welly_petro.errors import Note

_ATTRIBUTE = "petro_reading"


@dataclass
class Reading:
    """The repairs made while reading a well, and the options that it was read with."""

    notes: list[Note] = field(default_factory=list)
    aliases: dict[str, list[str]] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    encodings: list[str] = field(default_factory=list)
    comments: list[str] = field(default_factory=list)
    location: dict[str, str] | None = None

    def attach(self, well: Any) -> None:
        """Keep this on the well, through pickles and copies."""
        setattr(well, _ATTRIBUTE, self)


def reading_of(well: Any) -> Reading:
    """How the well was read; empty for a well that came another way."""
    reading: Reading = getattr(well, _ATTRIBUTE, None) or Reading()
    return reading


def text_of(value: object) -> str:
    """A header field or label as text; empty for None and NaN."""
    text = "" if value is None else str(value)
    return "" if text in ("nan", "<NA>") else text.strip()


class HeaderRow(NamedTuple):
    """One row of `well.header`."""

    original_mnemonic: str
    mnemonic: str
    unit: str
    value: str
    descr: str
    section: str


def header_rows(well: Any) -> list[HeaderRow]:
    """The well's header, with every field as text."""
    table = well.header
    if tuple(table.columns) != HeaderRow._fields:
        table = table.reindex(columns=HeaderRow._fields)
    return [HeaderRow(*map(text_of, row)) for row in table.to_numpy(dtype=object).tolist()]


def _name_in(rows: list[HeaderRow]) -> str:
    return next((row.value for row in rows if row.mnemonic == "WELL"), "")


def well_name(well: Any) -> str:
    """Return `well.name` as text, without welly's slow search of the header."""
    return _name_in(header_rows(well))


def well_names(well: Any) -> tuple[str, ...]:
    """Return what tables may call a well: its name (or else its file's), its UWI and API number."""
    rows = header_rows(well)
    name = _name_in(rows) or Path(text_of(getattr(well, "fname", ""))).stem
    numbers = [row.value for row in rows if row.mnemonic.upper() in ("UWI", "API")]
    # Headers are full of placeholders such as UNKNOWN and 0.
    return (name, *dict.fromkeys(text for text in numbers if re.search(r"[1-9]", text)))
