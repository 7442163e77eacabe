"""Logs from DLIS and LIS files, through dlisio."""

import logging
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from welly_petro.arrays import Array
from welly_petro.curves.labels import metres_per_unit, unit_of
from welly_petro.curves.mnemonics import role_of
from welly_petro.curves.spelling import listed
from welly_petro.errors import InputError, Note
from welly_petro.io.files import check_readable, naming
from welly_petro.io.las.file import LARGEST_LAS, LasFile
from welly_petro.io.las.header import MOST_CURVES, Header, Item

_NULL = -999.25
_SILENT = logging.NullHandler()
_MAIN_LOGS = {"gr", "sp", "ngr", "dt", "rhob", "nphi", "rt", "conductivity", "caliper", "sigma"}
_LIS_WELL_ITEMS = {"WN": "WELL", "FN": "FLD", "CN": "COMP", "UWI": "UWI", "APIN": "API"}


@dataclass
class Frame:
    """Curves that share their depths.

    Attributes:
        part: The number of the logical file, such as a main or a repeat pass, that it is in.
        passed_over: The names of its array channels.
    """

    name: str
    part: int
    header: Header
    depth: Array
    columns: list[Array]
    passed_over: list[str]

    @property
    def roles(self) -> set[str]:
        """The logs that it has values of."""
        curves = zip(self.header.items["Curves"][1:], self.columns, strict=True)
        return {role_of(i.name, i.unit) or "" for i, c in curves if np.isfinite(c).any()} - {""}

    @property
    def length(self) -> float:
        """The logged metres; 0 if its index is no depth."""
        return float(np.ptp(self.depth)) * (
            metres_per_unit(self.header.items["Curves"][0].unit) or 0
        )

    def describe(self) -> str:
        """Return its name, depths, step and curves in one line."""
        index, *curves = self.header.items["Curves"]
        step = np.median(np.abs(np.diff(self.depth))) if self.depth.size > 1 else 0
        span = f"{self.depth.min():.7g} to {self.depth.max():.7g} {index.unit}, step {step:.4g}"
        return f"{self.name}: {span}; {listed([item.name for item in curves], 8)}"


def binary_format(path: Path) -> str:
    """Return `dlis` or `lis` by a file's suffix or first bytes; empty for any other file."""
    if path.suffix.lower() in (".dlis", ".dls"):
        return "dlis"
    head = b""
    with suppress(OSError):
        if path.is_file():
            with path.open("rb") as stream:
                head = stream.read(200)
    # Some programs give the suffix .lis to text.
    is_lis = path.suffix.lower() in (".lis", ".lti") and b"~" not in head[:20]
    return "dlis" if b"V1.00RECORD" in head else "lis" if is_lis else ""


def _text(value: Any) -> str:
    text = value.decode("cp1251", "replace") if isinstance(value, bytes) else value
    return "" if text is None else str(getattr(text, "name", text)).strip()


def _frame(
    name: str, part: int, about: dict[str, list[Item]], channels: list[tuple[Item, Any]], null: Any
) -> Iterator[Frame]:
    """Yield the frame of these channels, the index first, unless it has no readings."""
    if len(channels) > MOST_CURVES:
        raise InputError(f"Frame {name} has over {MOST_CURVES:,} channels. Export fewer.")
    plain = [(item, v) for item, v in channels if v.ndim == 1 and v.dtype.kind in "fiub"]
    if len(plain) < 2 or plain[0][0] is not channels[0][0] or not plain[0][1].size:
        return
    items, (depth, *columns) = [item for item, _ in plain], [_numbers(v, null) for _, v in plain]
    if unit_of(items[0].unit) == "0.1in":
        items[0], depth = items[0]._replace(unit="ft"), np.round(depth / 120, 6)
    header = Header()
    header.items |= {"Curves": items} | {section: list(own) for section, own in about.items()}
    arrays = [item.name for item, values in channels if values.ndim > 1]
    yield Frame(name, part, header, depth, columns, arrays)


def _numbers(values: Any, null: Any) -> Array:
    """Return floats with the digits that were meant: 2.65, not single precision's 2.6500001."""
    with np.errstate(all="ignore"):
        numbers = values.astype(float)
        if values.dtype.kind == "f" and values.dtype.itemsize == 4:
            size = np.floor(np.log10(np.abs(numbers)))
            scale = 10.0 ** np.clip(np.nan_to_num(6 - size), 0, 20)
            numbers = np.rint(numbers * scale) / scale
    return np.where((numbers == _NULL) | (numbers == null), np.nan, numbers)


def _dlis_frames(path: Path) -> Iterator[Frame]:
    from dlisio import dlis

    with dlis.load(str(path)) as parts:
        for part, file in enumerate(parts):
            about: dict[str, list[Item]] = {"Well": [], "Parameter": []}
            for origin in file.origins[:1]:
                told = {"WELL": origin.well_name, "UWI": origin.well_id, "FLD": origin.field_name}
                told |= {"COMP": origin.company, "SRVC": origin.producer_name}
                about["Well"] = [Item(name, "", _text(value)) for name, value in told.items()]
            for each in (each for each in file.parameters if np.size(each.values) == 1):
                unit, value = _text(each.attic["VALUES"].units), _text(each.values.item())
                about["Parameter"].append(
                    Item(_text(each.name), unit, value, _text(each.long_name))
                )
            for frame in (frame for frame in file.frames if frame.index_type):
                table = frame.curves(strict=False)
                channels = [
                    (
                        Item(_text(each.name), _text(each.units), "", _text(each.long_name)),
                        table[key],
                    )
                    for each, key in zip(frame.channels, table.dtype.names[1:], strict=True)
                ]
                yield from _frame(_text(frame.name), part, about, channels, _NULL)


def _lis_constants(file: Any) -> dict[str, list[Item]]:
    about: dict[str, list[Item]] = {"Well": [], "Parameter": []}
    for record in (record for record in file.wellsite_data() if record.isstructured()):
        table = record.table(simple=True)
        for row in table if {"MNEM", "VALU"} <= set(table.dtype.names or ()) else ():
            name, unit = _text(row["MNEM"]), _text(row["PUNI"]) if "PUNI" in row.dtype.names else ""
            item = Item(_LIS_WELL_ITEMS.get(name, name), unit, _text(row["VALU"]))
            about["Well" if name in _LIS_WELL_ITEMS else "Parameter"].append(item)
    return about


def _lis_frames(path: Path) -> Iterator[Frame]:
    from dlisio import lis

    with lis.load(str(path)) as parts:
        for part, file in enumerate(parts):
            about = _lis_constants(file)
            for spec in file.data_format_specs():
                for rate in sorted(spec.sample_rates()):
                    # The samples before the first frame's depth have no depth.
                    table = lis.curves(file, spec, sample_rate=rate, strict=False)[rate - 1 :]
                    blocks = lis.curves_metadata(spec, sample_rate=rate, strict=False).values()
                    items = [
                        Item(_text(block.mnemonic), _text(block.units))
                        if block
                        else Item(_text(spec.index_mnem), _text(spec.index_units))
                        for block in blocks
                    ]
                    channels = list(
                        zip(items, (table[key] for key in table.dtype.names), strict=True)
                    )
                    name = f"{_text(file.header().file_name) if file.header() else part}x{rate}"
                    yield from _frame(name, part, about, channels, spec.absent_value)


def read_frames(path: Path) -> list[Frame]:
    """Return every frame of a DLIS or LIS file that has readings."""
    check_readable(path, LARGEST_LAS)
    kind = binary_format(path)
    # dlisio logs what it passes over, in words that mean nothing to a user.
    logging.getLogger("dlisio").addHandler(_SILENT)
    with naming(path):
        try:
            frames = list(_dlis_frames(path) if kind == "dlis" else _lis_frames(path))
        except ImportError:
            raise InputError(
                f"{kind.upper()} files need the extra `dlis`. In the project's folder, run: "
                "pip install '.[dlis]' (or pip install dlisio)."
            ) from None
        except (InputError, MemoryError):
            raise
        except Exception as error:  # A damaged file fails in many ways in dlisio.
            cause = re.sub(r"\s+", " ", str(error)).strip()[:120]
            raise InputError(
                f"This is no readable {kind.upper()} file ({cause}). Copy it again."
            ) from None
        if not frames:
            raise InputError("The file holds no curves by depth. Export the logs again.")
    return frames


def usual_frames(frames: Sequence[Frame]) -> list[Frame]:
    """Return the frame with the most logs, and those of the same pass that add others."""
    ranked = sorted(
        frames, key=lambda f: (f.length * len(f.roles & _MAIN_LOGS), f.length), reverse=True
    )
    chosen, roles = ranked[:1], ranked[0].roles
    for frame in ranked[1:]:
        if frame.part == chosen[0].part and frame.length and frame.roles - roles:
            chosen, roles = [*chosen, frame], roles | frame.roles
    return chosen


def load_frames(path: Path, wanted: str | int | Sequence[str | int] | None) -> list[LasFile]:
    """Read the frames that are named or numbered from 1; by default the `usual_frames`."""
    frames = read_frames(path)
    menu = "; ".join(f"{n} is {frame.describe()}" for n, frame in enumerate(frames[:12], 1))
    chosen, notes = usual_frames(frames) if wanted is None else [], []
    for key in re.split(r"\s*,\s*", str(wanted)) if isinstance(wanted, str | int) else wanted or ():
        found = [frame for n, frame in enumerate(frames, 1) if str(n) == str(key)]
        found = found or [frame for frame in frames if frame.name == key]
        if len(found) != 1:
            raise InputError(f"{path.name} has no single frame {key!r}. Give a number: {menu}.")
        chosen += found
    if wanted is None and len(chosen) < len(frames):
        numbers = [str(n) for n, frame in enumerate(frames, 1) if any(frame is c for c in chosen)]
        text = (
            f"Frame {', '.join(numbers)} of {len(frames)} was read (`inspect` lists them; --frame)"
        )
        notes.append(Note("guessed", text, "frame_chosen"))
    if arrays := [name for frame in chosen for name in frame.passed_over]:
        notes.append(Note("warning", f"Array channels passed over: {listed(arrays)}", "arrays"))
    return [
        LasFile(path, binary_format(path), f.header, f.depth, f.columns, [] if place else notes)
        for place, f in enumerate(chosen)
    ]
