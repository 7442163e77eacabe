"""Beds to and from striplog's objects."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from striplog import Component, Decor, Interval, Legend, Position, Striplog

from welly_petro.arrays import Array
from welly_petro.beds.readings import Beds
from welly_petro.beds.verdict import UNDETERMINED
from welly_petro.curves.logs import Logs
from welly_petro.engine.zonation import Classification
from welly_petro.errors import InputError, unknown
from welly_petro.registry import all_classifiers, get_classifier
from welly_petro.results.tops import bases_of


def _plain(value: Any) -> Any:
    return value.item() if isinstance(value, np.generic) else value


def build(
    top: Array,
    base: Array,
    properties: Sequence[Mapping[str, Any]],
    data: Sequence[Mapping[str, Any]],
    depth_unit: str,
) -> Any:
    """A Striplog whose intervals each have one component, with these properties."""
    intervals = [
        Interval(
            Position(upper, units=depth_unit),
            Position(lower, units=depth_unit),
            components=[Component(dict(component))],
            data=dict(values),
        )
        for upper, lower, component, values in zip(top, base, properties, data, strict=True)
    ]
    return Striplog(intervals, source="welly-petro", order="depth")


def from_table(table: Any, classifiers: Sequence[str], depth_unit: str) -> Any:
    """The beds of a bed table."""
    if table["well"].nunique() > 1:
        raise InputError("A Striplog holds one well, and this table has several. Use `table`.")
    rows = table.drop(columns=["well", "top", "base"]).to_dict("records")
    properties = [{name: row[name] for name in classifiers} or {"bed": "picked"} for row in rows]
    beds = build(table["top"], table["base"], properties, rows, depth_unit)
    if classifiers:
        beds.legend = legend(beds, classifiers[0])
    return beds


def as_beds(striplog: Any, logs: Logs) -> Beds:
    """Any Striplog's intervals as ranges of a well's samples. A top runs on to the next."""
    if striplog.order == "elevation":
        raise InputError("The Striplog is in elevations. Give its intervals as measured depths.")
    top = np.array([interval.top.z for interval in striplog])
    base = np.array(bases_of(striplog), dtype=float)
    following = np.append(top[1:], max(logs.cells[1][-1], top[-1]))
    base = np.where(np.isnan(base), following, base)
    start, stop = np.searchsorted(logs.depth, [top, base])
    if not (stop > start).any():
        raise InputError(
            f"No interval ({top.min():g} to {base.max():g}) holds a sample of the well "
            f"({logs.depth[0]:g} to {logs.depth[-1]:g} {logs.depth_unit}). "
            "Check that they share a depth unit."
        )
    return Beds(top, base, start, stop, logs.depth_m)


def classified(striplog: Any, beds: Beds, answer: Classification) -> Any:
    """A copy of a Striplog, with the class added to each primary component and to the data."""
    name = answer.classifier.name
    intervals, bases = [], bases_of(striplog)
    for number, old in enumerate(striplog):
        label = {name: str(answer.labels[number])}
        evidence = {key: _plain(values[number]) for key, values in answer.evidence.items()}
        primary = {**vars(old.primary)} if old.components else {}
        primary.pop("bed", None)
        intervals.append(
            Interval(
                old.top,
                old.base if bases[number] is not None else beds.base[number],
                description=old.description,
                components=[Component(primary | label), *old.components[1:]],
                data={**old.data, **evidence, **label},
            )
        )
    new = Striplog(intervals, source=striplog.source, order="depth")
    new.legend = legend(new, name)
    return new


def labels_of(striplog: Any, name: str | None) -> tuple[str, list[str]]:
    """A classifier's name, by default the last one applied, and its label for each interval."""
    primaries: list[Any] = [
        vars(interval.primary) if interval.components else {} for interval in striplog
    ]
    known = all_classifiers()
    present = [key for key in primaries[0] if key in known]
    if not present:
        raise InputError("The Striplog has no classes yet. Call `.petro.classify` on it first.")
    chosen = name or present[-1]
    if chosen not in present:
        raise unknown("classification", chosen, present)
    return chosen, [primary.get(chosen, UNDETERMINED) for primary in primaries]


def legend(striplog: Any, name: str | None = None) -> Any:
    """A Legend that colours a Striplog's components by one classifier."""
    name, labels = labels_of(striplog, name)
    classes = get_classifier(name).classes
    distinct = {
        repr(iv.primary): (iv.primary, label) for iv, label in zip(striplog, labels, strict=True)
    }
    return Legend(
        [
            Decor(
                {"component": component, "colour": shown.colour, "width": 1, "title": shown.title}
            )
            for component, label in distinct.values()
            if (shown := classes.get(label))
        ]
    )
