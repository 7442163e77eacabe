"""Which curves go in which track of the log plot, and on what scales."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import cycle
from typing import Any

import numpy as np

from welly_petro.arrays import Array
from welly_petro.curves.roles import log_roles
from welly_petro.plots.style import CLAY, HYDROCARBON, INK, MATRIX, WATER
from welly_petro.plots.tracks import Trace, Track, decade_scale, nice_scale
from welly_petro.quantities import QUANTITIES
from welly_petro.results.result import Result

_PALETTE = ("#1f6fb5", "#d9730d", "#2a8c4a", "#8e4fb3", "#b5332e", "#148f94")
_COLOURS = {
    "gr": "#1b7d33",
    "sp": "#1f4fb5",
    "caliper": "#666666",
    "rt": INK,
    "r_shallow": "#1f6fb5",
    "rxo": "#c8372d",
    "micro_normal": "#d9730d",
    "micro_inverse": "#8e4fb3",
    "rhob": "#c8372d",
    "nphi": "#1f6fb5",
    "dt": "#a23fa8",
    "ngr": "#0d7f85",
    "potassium": "#d9730d",
    "thorium": "#1f4fb5",
    "sigma": INK,
}
_SHOWN_OTHERWISE = {
    "vcl",
    "phi",
    "sw",
    "sg",
    "net",
    "pay",
    "qc",
    "sp_shale",
    "phi_error",
    "tvd",
    "tvdss",
}
_MOST_TRACES = 5
_UNIT_SIGNS = {"ohm.m": "Ω·m", "us/m": "µs/m", "g/cm3": "g/cm³"}


def _log_trace(result: Result, role: str, rows: slice) -> Trace:
    logs = result.logs
    values, sources = logs.values[role][rows], logs.sources.get(role, (role,))
    unit = QUANTITIES[role].unit or logs.units.get(sources[0], "")
    if role == "caliper":
        values, unit = values * 1000, "mm"
    scale = log_roles()[role].scale or nice_scale(values, zero=role == "gr")
    if role == "dt":
        scale = scale[1], scale[0]
    elif role == "caliper":
        # With room to spare, the caliper keeps to the left and its jitter stays small.
        low = 50 * np.floor(scale[0] / 50)
        scale = low, low + max(250, 100 * np.ceil((scale[1] - low) / 50))
    style = "--" if role in ("nphi", "caliper") else "-"
    name = "+".join(sources)
    return Trace(
        name, values, scale, _COLOURS.get(role, INK), _UNIT_SIGNS.get(unit, unit), style=style
    )


def _log_tracks(result: Result, rows: slice) -> list[Track]:
    tracks, by_track = [], dict[str, list[str]]()
    for role, kind in log_roles().items():
        by_track.setdefault(kind.track, []).append(role)
    for roles in (roles for track, roles in by_track.items() if track):
        present = [role for role in roles if role in result.logs.values]
        if "thorium" in roles and not result.has("K_EXCESS"):
            continue
        traces = [_log_trace(result, role, rows) for role in present]
        if traces and "rt" in roles:
            scale = decade_scale(*(trace.values for trace in traces))
            traces = [replace(trace, scale=scale, logarithmic=True) for trace in traces]
        tracks += [Track(traces, width=2.0)] if traces else []
    return tracks


class _Results:
    """Makes traces of a result's curves, with their bands and core points."""

    def __init__(self, result: Result, rows: slice, core: Any, bands: Mapping[str, Any]) -> None:
        self.result, self.rows, self.core, self.bands = result, rows, core, bands

    def values(self, name: str) -> Array:
        return self.result.curves[name].values[self.rows]

    def trace(self, name: str, scale: tuple[float, float], colour: str, **look: Any) -> Trace:
        curve, band = self.result.curves[name], self.bands.get(name)
        has_core = self.core is not None and curve.role in self.core
        points = None
        if has_core and (curve.role != "phi" or name == "KP"):
            points = self.core["depth"].to_numpy(float), self.core[curve.role].to_numpy(float)
        return Trace(
            self.result.names[name],
            self.values(name),
            scale,
            colour,
            _UNIT_SIGNS.get(curve.unit, curve.unit),
            band=band and (band[0][self.rows], band[1][self.rows]),
            points=points,
            **look,
        )

    def porosity(self) -> list[Track]:
        if not self.result.has("KP"):
            return []
        curves = self.result.curves
        estimates = [name for name in curves if curves[name].role == "phi" and name != "KP"]
        scale = (float(np.clip(nice_scale(self.values("KP"), zero=True)[1], 0.1, 0.5)), 0.0)
        traces = [self.trace("KP", scale, INK, width=1.0)]
        traces += [self.trace(n, scale, c, width=0.45) for n, c in zip(estimates, cycle(_PALETTE))]
        return [Track(traces[:_MOST_TRACES], width=2.0)]

    def others(self) -> list[Track]:
        """Whatever else the recipe gave, so that any model's curve shows."""
        shown = {
            name: curve
            for name, curve in self.result.curves.items()
            if curve.role not in (*_SHOWN_OTHERWISE, *self.result.classes)
            and not curve.role.endswith("_index")
            and name != "KP_SPREAD"
        }
        colours = cycle(_PALETTE)
        speeds = [name for name, curve in shown.items() if curve.unit == "m/s"]
        groups: dict[bool, list[Trace]] = {False: [], True: []}
        for name in (name for name in shown if name not in speeds):
            values, logarithmic = self.values(name), shown[name].unit in ("mD", "ohm.m")
            scale = decade_scale(values) if logarithmic else nice_scale(values, zero=True)
            trace = self.trace(name, scale, next(colours), logarithmic=logarithmic)
            groups[logarithmic].append(trace)
        tracks = [
            Track(g[i : i + 3], width=1.4) for g in groups.values() for i in range(0, len(g), 3)
        ]
        return tracks + self._velocities(speeds)

    def _velocities(self, names: list[str]) -> list[Track]:
        """Predicted velocities, on one scale with the log's own."""
        if not names:
            return []
        measured = 1e6 / self.result.view.lookup("dt")[self.rows]
        scale = nice_scale(np.concatenate([measured, *map(self.values, names)]))
        traces = [self.trace(name, scale, colour) for name, colour in zip(names, cycle(_PALETTE))]
        return [Track([Trace("Vp", measured, scale, INK, "m/s"), *traces])]

    def volumes(self) -> list[Track]:
        has, fluid = self.result.has, self.result.hydrocarbon
        if not has("KP"):
            return [Track([self.trace("KCL", (0, 1), "#555b4e", fill=CLAY)])] if has("KCL") else []
        phi = self.values("KP")
        clay = np.minimum(self.values("KCL"), 1 - np.nan_to_num(phi)) if has("KCL") else 0 * phi
        layers = [("clay", CLAY, clay)] if has("KCL") else []
        layers.append(("matrix", MATRIX, 1 - phi - clay))
        if not has("KW"):
            return [Track(layers=[*layers, ("pores", "#cfe3f2", phi)])]
        layers.append((fluid, HYDROCARBON[fluid], phi * self.values("KG")))
        layers.append(("water", WATER, phi * self.values("KW")))
        return [Track(layers=layers)]

    def saturation(self) -> list[Track]:
        colour = HYDROCARBON[self.result.hydrocarbon]
        if not self.result.has("KG"):
            return []
        fill = None if "KG" in self.bands else colour
        return [Track([self.trace("KG", (0, 1), colour, fill=fill)], width=1.4)]


def choose_tracks(result: Result, rows: slice, core: Any, bands: Mapping[str, Any]) -> list[Track]:
    """The tracks that this result has curves for, from left to right."""
    if result.has("KP") and result.has("KP_ERR"):
        phi, error = result.values["KP"], result.values["KP_ERR"]
        bands = {"KP": (phi - error, phi + error), **bands}
    made = _Results(result, rows, core, bands)
    results = [*made.porosity(), *made.others(), *made.volumes(), *made.saturation()]
    return [*_log_tracks(result, rows), *results]
