"""One spelling for names typed in any case and in a mix of Latin and Cyrillic."""

import unicodedata
from functools import lru_cache

_LOOK_ALIKES = str.maketrans("АВЕЁКМНОРСТУХІ", "ABEEKMHOPCTYXI")


def composed(text: str) -> str:
    """The text with й, ї and é as one character each; macOS often stores them as two."""
    return unicodedata.normalize("NFC", text)


@lru_cache(maxsize=4096)
def fold(text: str) -> str:
    """Upper case, with each Cyrillic letter that looks like a Latin one made Latin."""
    return composed(text).strip().upper().translate(_LOOK_ALIKES)


def is_cyrillic(text: str) -> bool:
    """Whether the text holds a Cyrillic letter."""
    return any("\u0400" <= letter <= "\u04ff" for letter in text)


def listed(names: list[str], most: int = 6) -> str:
    """Names for a one-line message: the first few, and how many more."""
    rest = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(names[:most]) + rest
