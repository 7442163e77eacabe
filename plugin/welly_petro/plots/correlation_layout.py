"""What a correlation panel shows of each well, and at what depth."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from welly_petro.arrays import Array
from welly_petro.curves.labels import unit_of
from welly_petro.curves.spelling import fold, listed
from welly_petro.errors import InputError, unknown
from welly_petro.plots import tracks as draw
from welly_petro.quantities import QUANTITIES
from welly_petro.results.result import Result

_MOST_WELLS = 40
_CURVE_COLOUR = "#1b5e33"


@dataclass(frozen=True)
class PanelWell:
    """A well in the panel. `factor` and `datum` take its depths to the panel's."""

    result: Result
    factor: float
    datum: float
    trace: draw.Trace | None

    def hung(self, depth: Any) -> Array:
        """The well's depths as the panel's."""
        return np.asarray((np.asarray(depth) - self.datum) * self.factor)

    @property
    def span(self) -> Array:
        """The top and base of the logs."""
        top, base = self.result.logs.cells
        return self.hung([top[0], base[-1]])

    @property
    def zones(self) -> dict[str, Array]:
        """Each zone's top and base; one that has no base ends with the log."""
        zones = {}
        for zone in reversed(self.result.zones):
            top, base = self.hung([zone.top, zone.base])
            zones[zone.name] = np.array([top, base if base < np.inf else max(top, self.span[1])])
        return dict(reversed(zones.items()))


def _trace(result: Result, wanted: str) -> draw.Trace | None:
    """A result, a log by its role (on the field's scale, if it was put on one), or a curve."""
    logs, role = result.logs, wanted.lower()
    for name, curve in result.curves.items():
        is_rescaled = curve.role == role and name == f"{role.upper()}_STD"
        if is_rescaled or fold(wanted) in (name, result.names[name]):
            return draw.Trace(result.names[name], curve.values, (0, 1), unit=curve.unit)
    if role in logs.values:
        names = logs.sources[role]
        unit = QUANTITIES[role].unit or logs.read_as.get(names[0]) or logs.units.get(names[0], "")
        return draw.Trace("+".join(names), logs.values[role], (0, 1), unit=unit)
    for name, values in logs.curves.items():
        if fold(name) == fold(wanted):
            return draw.Trace(
                name, values, (0, 1), unit=unit_of(logs.units[name]) or logs.units[name]
            )
    return None


def _traces(results: Sequence[Result], log: str) -> list[draw.Trace | None]:
    """Each well's curve. Those in one unit share a scale."""
    traces = [_trace(result, log) for result in results]
    if not any(traces):
        known = (n for r in results for n in (*r.logs.values, *r.names.values(), *r.logs.curves))
        raise unknown("log", log, dict.fromkeys(known))
    looks: dict[str, dict[str, Any]] = {}
    for unit in {trace.unit for trace in traces if trace}:
        values = np.concatenate([t.values for t in traces if t and t.unit == unit])
        in_decades = unit.lower() in ("ohm.m", "ohmm", "md")
        scale = draw.decade_scale(values) if in_decades else draw.nice_scale(values)
        looks[unit] = {"scale": scale, "logarithmic": in_decades, "colour": _CURVE_COLOUR}
    return [trace and replace(trace, **looks[trace.unit]) for trace in traces]


def _datums(results: Sequence[Result], hang: str | None) -> list[float]:
    if hang is None:
        return [0.0] * len(results)
    tops = [{zone.name: zone.top for zone in reversed(result.zones)} for result in results]
    if lacking := [r.logs.name for r, own in zip(results, tops, strict=True) if hang not in own]:
        if len(lacking) == len(results):
            raise unknown("top", hang, dict.fromkeys(z.name for r in results for z in r.zones))
        raise InputError(f"No top {hang!r} in {listed(lacking)}. Add it, or leave the well out.")
    return [own[hang] for own in tops]


def hang_wells(
    results: Sequence[Result], log: str, hang: str | None
) -> tuple[list[PanelWell], str]:
    """Each well as a column, and the depth unit of the panel: metres if the wells' differ."""
    if not 0 < len(results) <= _MOST_WELLS:
        raise InputError(
            f"A panel takes 1 to {_MOST_WELLS} wells, not {len(results)}. Choose them."
        )
    if any(result.readings is not None for result in results):
        raise InputError("A table of bed readings has no logs to correlate. Give LAS files.")
    units = {result.logs.depth_unit for result in results}
    factors = [result.logs.metres_per_unit if len(units) > 1 else 1.0 for result in results]
    columns = map(PanelWell, results, factors, _datums(results, hang), _traces(results, log))
    return list(columns), "m" if len(units) > 1 else units.pop()


def choose_strips(results: Sequence[Result], wanted: Sequence[str] | None) -> list[str]:
    """The classifiers to show; by default cement and fluid, where the logs allowed them."""
    answers = (item for result in results for item in result.classes.items())
    judged = list(dict.fromkeys(name for name, answer in answers if answer.bindings))
    if wanted is None:
        return [name for name in ("cement", "fluid") if name in judged]
    names = [wanted] if isinstance(wanted, str) else list(wanted)
    if absent := [name for name in names if name not in judged]:
        raise unknown("strip for these wells,", absent[0], judged)
    return names
