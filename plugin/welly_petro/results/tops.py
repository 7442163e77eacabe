"""Zones from whatever a user has: a file, a dict, a Striplog."""

from collections.abc import Mapping, Sequence
from os import PathLike
from typing import Any

import numpy as np
from striplog import Striplog

from welly_petro.curves.logs import Logs, Zone
from welly_petro.errors import InputError
from welly_petro.io import read_tops


def as_zones(
    tops: Any, well: Logs | str | Sequence[str] | None, depth_unit: str
) -> tuple[Zone, ...]:
    """Zones from a tops file, `{name: top}`, `{name: (top, base)}`, a Striplog, or Zones."""
    if isinstance(tops, str | PathLike):
        if isinstance(well, Logs):
            well = (well.name, *well.known_as)
        return tuple(read_tops(tops, well=well, depth_unit=depth_unit))
    try:
        spans = sorted(_spans(tops), key=lambda span: span[1])
    except (TypeError, ValueError, AttributeError):
        raise InputError(
            "tops must be a file's path, a Striplog, or a dict such as "
            "{'A': 1100, 'B': (1150, 1180)}."
        ) from None
    following = [*(top for _, top, _ in spans[1:]), np.inf]
    zones = tuple(
        Zone(name, top, below if base is None else base)
        for (name, top, base), below in zip(spans, following, strict=False)
    )
    for zone in zones:
        if not zone.top <= zone.base:
            raise InputError(
                f"Zone {zone.name!r} runs from {zone.top:g} to {zone.base:g}. "
                "Give depths, with the top above the base."
            )
    return zones


def _spans(tops: Any) -> list[tuple[str, float, float | None]]:
    if isinstance(tops, Striplog):
        return [
            (_interval_name(interval, number), interval.top.z, base)
            for number, (interval, base) in enumerate(zip(tops, bases_of(tops), strict=True), 1)
        ]
    if isinstance(tops, Mapping):
        pairs = {name: span if np.ndim(span) else (span, None) for name, span in tops.items()}
        return [
            (str(name), float(top), None if base is None else float(base))
            for name, (top, base) in pairs.items()
        ]
    return [(zone.name, zone.top, zone.base) for zone in tops]


def base_of(interval: Any) -> float | None:
    """An interval's base; None for a top, which runs on to the next."""
    return None if interval.base.z == interval.top.z else float(interval.base.z)


def bases_of(striplog: Any) -> list[float | None]:
    """Return each interval's base; None where it runs on to the next, or to the well's end."""
    tops, bases = [each.top.z for each in striplog], [base_of(each) for each in striplog]
    # From a list of tops, striplog makes up a base for the last: 1 below its top.
    is_from_tops = bases[:-1] == tops[1:] and striplog.source != "welly-petro"
    if is_from_tops and bases[-1] is not None and abs(bases[-1] - tops[-1] - 1) < 1e-9:
        bases[-1] = None
    return bases


def _interval_name(interval: Any, number: int) -> str:
    properties = {**interval.data, **(vars(interval.primary) if interval.components else {})}
    by_lower = {str(key).lower(): value for key, value in properties.items()}
    names = [by_lower.get(key) for key in ("zone", "formation", "name")]
    name = next(filter(None, [*names, interval.description, *properties.values()]), number)
    # striplog turns a name such as "1" into a float.
    return f"{name:g}" if isinstance(name, float) else str(name)
