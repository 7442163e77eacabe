"""TOML files, as any editor saves them."""

import re
import tomllib
from collections.abc import Mapping
from copy import deepcopy
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np
import tomli_w

from welly_petro.curves.spelling import composed
from welly_petro.errors import InputError
from welly_petro.io.encoding import decode
from welly_petro.io.files import MEGABYTE, PathLike, as_path, atomic_write, naming, read_bytes, warn

LARGEST_TOML = 10 * MEGABYTE
# Text pasted from a page or a word processor has no-break spaces. Those in strings stay.
_PASTED_SPACE = re.compile(r'''""".*?"""|"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|#[^\n]*|\xa0''', re.DOTALL)
# A [depth, value] pair, which tomli_w spreads over four lines.
_PAIR = re.compile(r"^    \[\n +([-\d.e]+),\n +([-\d.e]+),\n    \],\n", re.MULTILINE)
_HINTS = (
    (r"[“”„«»‘’]", 'Use straight quotes (").'),
    (r"=\s*-?\d+,\d", "Write decimals with a point."),
    (r'"[^"]*\\', "Put text with backslashes in single quotes."),
    (r"=\s*(True|False|TRUE|FALSE)\b", "Write true and false in lower case."),
    (r"^\s*(\[[^\"']*|[^=\"']*)[^\x00-\x7f]", "Put a name with non-Latin letters in quotes."),
    (r"=\s*[^\W\d]", "Put text in quotes."),
)


def _plain_spaces(found: re.Match[str]) -> str:
    return " " if found[0] == "\xa0" else found[0]


@lru_cache(maxsize=4)
def _parsed(text: str) -> dict[str, Any]:
    """Parse TOML. The last few are remembered, since every well of a batch asks for its recipe."""
    return tomllib.loads(_PASTED_SPACE.sub(_plain_spaces, composed(text)))


def _explained(error: tomllib.TOMLDecodeError, text: str) -> InputError:
    lines = text.rstrip("\n").split("\n")
    found = re.search(r"at line (\d+)", str(error))
    number = min(int(found[1]), len(lines)) if found else len(lines)
    line = lines[number - 1].strip()
    cause = re.sub(r" \(at .*\)$", "", str(error))
    hint = next(
        (hint for sign, hint in _HINTS if re.search(sign, line[:200])), "Correct that line."
    )
    return InputError(f"Not valid TOML at line {number}, {line[:80]!r}: {cause}. {hint}")


def read_toml(path: PathLike) -> dict[str, Any]:
    """The content of a TOML file in UTF-8, UTF-16 or a Cyrillic or Western code page.

    Raises:
        InputError: The file cannot be read or is not TOML. The message gives the line.
    """
    file = as_path(path)
    content = read_bytes(file, LARGEST_TOML)
    with naming(file):
        text = decode(content)
        try:
            data = deepcopy(_parsed(text.content))
        except tomllib.TOMLDecodeError as error:
            raise _explained(error, text.content) from None
        except (RecursionError, ValueError):
            raise InputError("A value is too long or too deeply nested. Simplify it.") from None
    # The usual note names --encoding, which does not reach a recipe.
    hint = "(save it as UTF-8 if names look wrong)"
    warn(
        (replace(n, text=f"{n.fields.get('cause', n.text)} {hint}") for n in text.notes), file.name
    )
    return data


def _plain(value: Any) -> Any:
    """The value in the types that TOML has. It has no null, so a key with None is left out."""
    if type(value) in (str, float, bool):
        return value
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items() if item is not None}
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    return str(value) if isinstance(value, Path) else value


def flattened(table: Mapping[str, Any]) -> dict[str, Any]:
    """The entries under whole keys, which TOML splits at their dots."""
    flat: dict[str, Any] = {}
    for key, value in table.items():
        if isinstance(value, Mapping):
            flat |= {f"{key}.{inner}": leaf for inner, leaf in flattened(value).items()}
        else:
            flat[str(key)] = value
    return flat


def write_toml(data: Mapping[str, Any], path: PathLike, *, comment: str = "") -> None:
    """Write `data` as UTF-8 TOML, under `comment`. The file appears whole or not at all."""
    lines = [re.sub(r"[\x00-\x1f\x7f]", " ", f"# {line}").rstrip() for line in comment.splitlines()]
    try:
        body = _PAIR.sub(r"    [\1, \2],\n", tomli_w.dumps(_plain(data)))
        content = "\n".join([*lines, *[""] * bool(lines), body]).encode()
    except (TypeError, UnicodeEncodeError) as error:
        raise InputError(f"Cannot write {path}: {error}. Use numbers, text and lists.") from None
    with atomic_write(path) as temporary:
        temporary.write_bytes(content)
