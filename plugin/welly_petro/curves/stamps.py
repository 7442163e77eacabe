"""The mark by which a computed curve is told from the user's own, also in a LAS file."""

import re
from typing import Any, NamedTuple

from welly_petro.curves.reading import header_rows, text_of

OWN_MARK = "welly-petro"
_TAG = "wp"
# Result files of format 1 have the mark in the description alone.
_FORMAT_1 = re.compile(rf"{OWN_MARK} (\S+) \((\S+), (.+?)\) = (.*)")


class Stamp(NamedTuple):
    """What a computed curve is. It is kept in the curve's `code`, the API code of a LAS file.

    Attributes:
        name: The name that it was given.
        maker: `recipe NAME`, `apply`, `classify` or `monitor`.
        corrects: Whether it is a corrected log, which stands in for the one of its role.
        inputs: The curves that it was made from.
    """

    name: str
    role: str
    maker: str
    corrects: bool = False
    inputs: tuple[str, ...] = ()

    @property
    def code(self) -> str:
        """The stamp as one line of text."""
        role = "*" * self.corrects + self.role
        parts = (_TAG, self.name, role, self.maker, *self.inputs)
        return "|".join(part.replace("|", "_").replace(":", "_") for part in parts)


def read_stamp(code: object, description: object) -> Stamp | None:
    """Return the stamp in a curve's code and description; None if the curve is the user's."""
    match text_of(code).split("|"):
        case [tag, name, role, maker, *inputs] if tag == _TAG:
            return Stamp(name, role.lstrip("*"), maker, role.startswith("*"), tuple(inputs))
    if old := _FORMAT_1.match(text_of(description)):
        return Stamp(old[1], old[2], old[3], inputs=tuple(re.findall(r"[=+]([^,)+]+)", old[4])))
    return None


def is_own(curve: Any) -> bool:
    """Return whether this package computed the curve."""
    return read_stamp(getattr(curve, "code", ""), getattr(curve, "description", "")) is not None


def own_curves(well: Any) -> dict[str, Stamp]:
    """Return the curves that this package put on the well. A renamed one is the user's."""
    own = {key: curve for key, curve in well.data.items() if is_own(curve)}
    # welly's own reader leaves a curve's code in the header.
    rows = [] if all(curve.code for curve in own.values()) else header_rows(well)
    codes = {row.mnemonic: row.value for row in rows if row.section == "Curves"}
    stamps = {
        str(key): read_stamp(curve.code or codes.get(key), curve.description)
        for key, curve in own.items()
    }
    return {key: stamp for key, stamp in stamps.items() if stamp and stamp.name == key}
