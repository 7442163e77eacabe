"""The tracks and strips of a well, as the log plot, the report and the viewer all show them.

Every scale is the trade's standard one, or comes from the whole well, so none moves with the
depths in view.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import cycle
from typing import Any

import numpy as np

from welly_petro.arrays import Array, divide, runs
from welly_petro.curves.roles import log_roles
from welly_petro.flags import DOUBTS, Flag
from welly_petro.language import Words, later
from welly_petro.plots.style import CLAY, HYDROCARBON, INK, MATRIX, WATER
from welly_petro.plots.tracks import Area, Strip, Trace, Track, as_share, decade_scale, nice_scale
from welly_petro.registry import Class
from welly_petro.results.display import shown_unit
from welly_petro.results.result import Result

PALETTE = ("#1f6fb5", "#d9730d", "#2a8c4a", "#8e4fb3", "#b5332e", "#148f94")
_COLOURS = {
    **{"gr": "#1b7d33", "sp": "#1f4fb5", "caliper": "#666666", "bit_size": "#999999"},
    **{"r_shallow": "#1f6fb5", "rxo": "#c8372d", "micro_normal": "#d9730d"},
    **{"micro_inverse": "#8e4fb3", "rhob": "#c8372d", "nphi": "#1f6fb5", "pef": "#8e4fb3"},
    **{"dt": "#a23fa8", "ngr": "#0d7f85", "potassium": "#d9730d", "thorium": "#1f4fb5"},
}
_SCALES = {
    ("dt", "us/ft"): (140.0, 40.0),
    ("dt", "us/m"): (500.0, 100.0),
    ("caliper", "in"): (6.0, 26.0),
    ("caliper", "mm"): (100.0, 600.0),
    ("caliper", "cm"): (10.0, 60.0),
    ("caliper", "m"): (0.1, 0.6),
}
# The trade's other scales, for soft rock and gas sand. Density and neutron change together.
_SOFT_SCALES = {"rhob": (1.7, 2.7), "nphi": (0.6, 0.0)}
_SOFT_SONIC = {(140.0, 40.0): (240.0, 40.0), (500.0, 100.0): (800.0, 100.0)}
_MINERALS = {
    "V_CLAY": (later("clay"), CLAY),
    "V_QUARTZ": (later("quartz"), "#f5d547"),
    "V_CALCITE": (later("calcite"), "#8fd0d8"),
    "V_DOLOMITE": (later("dolomite"), "#9b7fd1"),
    "V_ANHYDRITE": (later("anhydrite"), "#e08fc8"),
    "V_SALT": (later("salt"), "#bfe6d8"),
    "V_COAL": (later("coal"), "#222222"),
}
_SYMBOLS = {"KP": "Kp", "KCL": "Kcl", "KW": "Kw"}
# The results that have a place of their own, or that only a user's own track shows.
_NOT_AMONG_OTHERS = {
    *("vcl", "phi", "sw", "sg", "net", "pay", "qc", "sp_shale", "phi_error", "tvd", "tvdss", "rw"),
    *("phi_sp", "phi_gamma", "phi_effective", "bvw", "rock_type", "kp_spread"),
    *("rt_sounded", "r_invaded", "invaded_diameter"),
}
_STRIPS = (later("lithology"), later("reservoir"), later("cement"), later("fluid"))


class Layout:
    """Makes the tracks of one result.

    Args:
        core: Plugs from `core_points`, or None.
        bands: For a curve's standard name, the low and high values to shade around it.
    """

    def __init__(self, result: Result, words: Words, core: Any, bands: Mapping[str, Any]) -> None:
        self.result, self.words, self.core, self.bands = result, words, core, dict(bands)
        if result.has("KP") and result.has("KP_ERR"):
            phi, error = result.values["KP"], result.values["KP_ERR"]
            self.bands.setdefault("KP", (phi - error, phi + error))
        if band := self.bands.get("KG"):
            self.bands["KW"] = 1 - band[0], 1 - band[1]

    def tracks(self) -> list[Track]:
        """Return the tracks that the result has curves for, from left to right."""
        made = [*self._logs(), *self._others(), *self._volumes(), *self._porosity()]
        return [*made, *self._saturation()]

    def log_trace(self, role: str, values: Array | None = None) -> Trace:
        """Return a log as it was recorded, in its file's unit."""
        logs = self.result.logs
        unit, factor = shown_unit(logs, "caliper" if role == "bit_size" else role)
        shown = logs.values[role] if values is None else values
        shown = shown if factor == 1 else shown * factor
        own = log_roles()[role].scale
        if role in _SOFT_SCALES and _is_too_narrow(
            logs.values.get("rhob"), log_roles()["rhob"].scale, _SOFT_SCALES["rhob"]
        ):
            own = _SOFT_SCALES[role]
        scale = _SCALES.get((role, unit)) or (own and (own[0] * factor, own[1] * factor))
        if scale in _SOFT_SONIC and _is_too_narrow(shown, scale, _SOFT_SONIC[scale]):
            scale = _SOFT_SONIC[scale]
        if role == "gr" and logs.facts.get("gr_api") == 1 and np.nanpercentile(shown, 97) < 150:
            scale = 0.0, 150.0
        return Trace(
            "+".join(logs.sources.get(role, (role,))),
            shown,
            scale or nice_scale(shown, zero=role == "gr"),
            _COLOURS.get(role, INK),
            self.words.unit(unit),
            style="--" if role in ("nphi", "caliper") else ":" if role == "pef" else "-",
        )

    def trace(self, name: str, scale: tuple[float, float], colour: str, **look: Any) -> Trace:
        """Return a result, with its band and its core points."""
        curve, words, core, points = self.result.curves[name], self.words, self.core, None
        label = self.result.names[name]
        if words.lang != "en" and not words.western and name in (*_SYMBOLS, "KG"):
            label = words.saturation if name == "KG" else words(_SYMBOLS[name])
        elif name == "KG" and words.fluid == "oil":
            label = words.saturation
        if band := self.bands.get(name):
            label = words("{curve} ± band", curve=label)
        if core is not None and curve.role in core and (curve.role != "phi" or name == "KP"):
            points = core["depth"].to_numpy(float), core[curve.role].to_numpy(float)
            label = words("{curve}, ○ core", curve=label)
        unit = words.unit(curve.unit)
        return Trace(label, curve.values, scale, colour, unit, band=band, points=points, **look)

    def _logs(self) -> Iterator[Track]:
        by_track: dict[str, dict[str, Trace]] = {}
        for role, kind in log_roles().items():
            is_idle = kind.track == "spectral" and not self.result.has("K_EXCESS")
            if kind.track and role in self.result.logs.values and not is_idle:
                by_track.setdefault(kind.track, {})[role] = self.log_trace(role)
        order = {"gamma": 0, "spectral": 1, "resistivity": 2, "nuclear": 3, "sonic": 4}
        special = {"gamma": self._gamma, "resistivity": self._resistivity, "nuclear": _nuclear}
        for name in sorted(by_track, key=lambda name: order.get(name, len(order))):
            traces = by_track[name]
            track = (
                special[name](traces) if name in special else Track([*traces.values()], width=1.4)
            )
            yield replace(track, name=name)

    def _gamma(self, traces: dict[str, Trace]) -> Track:
        """Shade the rock that gamma calls sand, and the hole beyond the bit."""
        view, shadings = self.result.view, []
        if gamma := traces.get("gr"):
            middle = (view.argument("gr_clean") + view.argument("gr_shale")) / 2
            edges = np.minimum(gamma.values, middle), middle
            shadings.append(Area(gamma.across(edges[0]), gamma.across(edges[1]), "#f5d547", 0.6))
        if (hole := traces.get("caliper")) and np.isfinite(bit := view.lookup("bit_size")).any():
            own = self.log_trace("bit_size", bit)
            own = replace(own, label=self.words("bit size"), scale=hole.scale, style=":")
            edges = own.values, np.maximum(hole.values, own.values)
            shadings.append(Area(hole.across(edges[0]), hole.across(edges[1]), "#999999", 0.4))
            traces["bit_size"] = own
        return Track([*traces.values()], width=2.0, shadings=shadings)

    def _resistivity(self, traces: dict[str, Trace]) -> Track:
        shown = [*traces.values()]
        if self.result.has("RT_BKZ"):
            shown.append(self.trace("RT_BKZ", (0, 1), "#2a8c4a", width=1.2))
        high = np.nanpercentile(np.concatenate([trace.values for trace in shown]), 90)
        scale = (2.0, 20000.0) if high > 2000 else (0.2, 2000.0)
        return Track([replace(each, scale=scale, logarithmic=True) for each in shown], width=2.0)

    def _porosity(self) -> list[Track]:
        if not self.result.has("KP"):
            return []
        widest = 0.5 if np.nanpercentile(self.result.values["KP"], 95) > 0.38 else 0.4
        trace = self.trace("KP", (widest, 0.0), INK, width=0.5 if "KP" in self.bands else 0.8)
        return [Track([trace], width=1.6, name="porosity")]

    def _saturation(self) -> list[Track]:
        if not self.result.has("KG"):
            return []
        colour = HYDROCARBON[self.result.hydrocarbon]
        fill = None if "KG" in self.bands else colour
        if self.words.western:
            trace = self.trace("KW", (1, 0), "#1f4fb5", fill=fill, baseline=1.0, width=0.5)
        else:
            trace = self.trace("KG", (0, 1), colour, fill=fill, width=0.5)
        return [Track([trace], width=1.3, name="saturation")]

    def _others(self) -> list[Track]:
        """Return whatever else the recipe gave, so that any model's curve shows."""
        result = self.result
        shown = {
            name: curve
            for name, curve in result.curves.items()
            if curve.role not in (*_NOT_AMONG_OTHERS, *result.classes)
            if not curve.role.endswith(("_index", "_bkz"))
            if name not in result.view.made_by("minerals.solve")
            if name != "CEM_B" or "cement.criterion" in result.view.models
        }
        colours = cycle(PALETTE)
        speeds = [name for name, curve in shown.items() if curve.unit == "m/s"]
        groups: dict[bool, list[Trace]] = {False: [], True: []}
        for name in (name for name in shown if name not in speeds):
            values, logarithmic = shown[name].values, shown[name].unit in ("mD", "ohm.m")
            scale = decade_scale(values) if logarithmic else nice_scale(values, zero=True)
            groups[logarithmic].append(
                self.trace(name, scale, next(colours), logarithmic=logarithmic)
            )
        tracks = [g[i : i + 3] for g in groups.values() for i in range(0, len(g), 3)]
        if speeds:
            measured = 1e6 / result.view.lookup("dt")
            scale = nice_scale(np.concatenate([measured, *(shown[name].values for name in speeds)]))
            predicted = [self.trace(name, scale, next(colours)) for name in speeds]
            tracks.append([Trace("Vp", measured, scale, INK, "m/s"), *predicted])
        return [Track(traces, width=1.4, name="others") for traces in tracks]

    def _solids(self) -> dict[str, Array]:
        """Return the solver's minerals, clay first."""
        own = [n for n in self.result.view.made_by("minerals.solve") if n[:2] == "V_"]
        names = [name for name in dict.fromkeys([*_MINERALS, *own]) if name in own]
        return {n: self.result.view.curve(n) for n in names if n not in ("V_WATER", "V_GAS")}

    def _volumes(self) -> list[Track]:
        result, words, curve = self.result, self.words, self.result.view.curve
        if not result.has("KP"):
            clay = [self.trace("KCL", (0, 1), "#555b4e", fill=CLAY)] if result.has("KCL") else []
            return [Track(clay, width=1.4, name="volumes")] if clay else []
        phi, solids, spare = curve("KP"), self._solids(), cycle(PALETTE)
        # The minerals are scaled to the room that KP leaves, so that the tracks agree.
        scale = divide(1 - phi, sum(solids.values(), np.zeros(phi.size)))
        unsolved = np.where(np.isnan(scale), 1 - phi, 0.0)
        clay_alone = np.minimum(np.nan_to_num(curve("KCL")), unsolved)
        volumes = {"V_CLAY": clay_alone} | {
            name: np.nan_to_num(as_share(each * scale), copy=False) for name, each in solids.items()
        }
        volumes["V_CLAY"] = as_share(np.where(np.isnan(scale), clay_alone, volumes["V_CLAY"]))
        layers = [
            (*(_MINERALS.get(name) or (name[2:].lower(), next(spare))), values)
            for name, values in volumes.items()
        ]
        layers.append((later("matrix"), MATRIX, unsolved - clay_alone))
        layers.append((result.hydrocarbon, HYDROCARBON[result.hydrocarbon], phi * curve("KG")))
        layers.append((later("water"), WATER, phi * curve("KW")))
        layers.append((later("pores"), "#dcebf7", np.where(np.isnan(curve("KW")), phi, 0.0)))
        shown = [(words(name), colour, v) for name, colour, v in layers if np.any(v > 0.005)]
        return [Track(layers=shown, width=1.4, name="volumes")]

    def strips(self) -> list[Strip]:
        """Return a strip for each classifier that judged any bed, then the pay and the bad hole."""
        result, words, beds, strips = self.result, self.words, self.result.intervals, []
        for name in sorted(result.classes, key=lambda name: (*_STRIPS, name).index(name)):
            answer = result.classes[name]
            if np.isfinite(answer.codes).any():
                classes = {
                    label: Class(words(shown.title), shown.colour)
                    for label, shown in answer.classifier.classes.items()
                }
                title = words(name.replace("_", " "))
                strips.append(Strip(title, beds.top, beds.base, answer.labels, classes))
        flags = np.nan_to_num(result.values.get("QC", result.view.curve("QC"))).astype(int)
        pay, in_doubt = result.view.curve("PAY") == 1, flags & DOUBTS > 0
        sure = Class(words("pay"), HYDROCARBON[result.hydrocarbon])
        doubtful = Class(words("doubtful"), "#ffc933")
        strips += self._flagged(words("pay"), {sure: pay & ~in_doubt, doubtful: pay & in_doubt})
        poor = {
            Class(words("washed out"), INK): flags & Flag.BAD_HOLE > 0,
            Class(words("bad reading"), "#a0662f"): flags & (Flag.BAD_DENSITY | Flag.DEAD_LOG) > 0,
        }
        return strips + self._flagged(words("bad hole"), poor)

    def _flagged(self, title: str, masks: Mapping[Class, Any]) -> list[Strip]:
        (top, base), found = self.result.logs.cells, [runs(mask) for mask in masks.values()]
        starts, stops = np.concatenate(found, axis=1)
        labels = np.repeat([shown.title for shown in masks], [each[0].size for each in found])
        classes = {shown.title: shown for shown in masks}
        return [Strip(title, top[starts], base[stops - 1], labels, classes)] if starts.size else []


def _is_too_narrow(values: Array | None, usual: Any, other: Any) -> bool:
    """Return whether a twentieth of a log is off its usual scale, and less is off the other."""
    if values is None:
        return False
    off = [np.count_nonzero((values < min(ends)) | (values > max(ends))) for ends in (usual, other)]
    return bool(off[0] > max(np.count_nonzero(np.isfinite(values)) / 20, off[1]))


def _nuclear(traces: dict[str, Trace]) -> Track:
    """Shade where the density lies left of the neutron, as in sand and gas, and the reverse."""
    shadings = []
    if "rhob" in traces and "nphi" in traces:
        density, neutron = (traces[role].across(traces[role].values) for role in ("rhob", "nphi"))
        shadings.append(Area(density, np.maximum(density, neutron), "#f5d547", 0.7))
        shadings.append(Area(np.minimum(density, neutron), density, CLAY, 0.3))
    return Track([*traces.values()], width=2.0, shadings=shadings)
