"""One description of a well's log: the standard tracks, as the user chose and changed them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.colors import to_hex

from welly_petro.arrays import Array
from welly_petro.curves.labels import unit_of
from welly_petro.curves.roles import log_roles
from welly_petro.curves.spelling import fold
from welly_petro.errors import InputError, unknown
from welly_petro.language import Words
from welly_petro.plots.core import plugs_to_draw
from welly_petro.plots.layout import PALETTE, Layout
from welly_petro.plots.tracks import Strip, Trace, Track, decade_scale, nice_scale
from welly_petro.quantities import is_resistivity
from welly_petro.results.result import Result

_STANDARD = (
    "gamma",
    "spectral",
    "resistivity",
    "nuclear",
    "sonic",
    "others",
    "volumes",
    "porosity",
    "saturation",
)
_TRACK_KEYS, _CURVE_KEYS = (
    ("track", "curves", "scale", "log", "width"),
    ("name", "scale", "colour", "log"),
)


@dataclass(frozen=True)
class LogSheet:
    """What the log plot, the report and the viewer draw. Arrays lie on `result.logs.depth`."""

    result: Result
    words: Words
    tracks: Sequence[Track]
    strips: Sequence[Strip]

    @property
    def depth(self) -> Array:
        """The depth of every sample, in the well's unit."""
        return self.result.logs.depth

    @property
    def name(self) -> str:
        """The well's name."""
        return self.result.logs.name or self.words("Unnamed well")

    def window(self, top: float | None = None, base: float | None = None) -> tuple[float, float]:
        """Return the depths to show; by default those that have results."""
        return window(self.result, top, base)

    def caption(self, top: float, base: float) -> str:
        """Return the depths, the recipe and Rw, which is the setting that matters most."""
        words, view = self.words, self.result.view
        unit = words.unit(self.result.logs.depth_unit)
        parts = [f"{top:.1f}–{base:.1f} {unit}", words("recipe {name}", name=view.recipe.name)]
        rw = view.argument("rw", "KW")[(self.depth >= top) & (self.depth <= base)]
        if np.isfinite(rw).any():
            ends = dict.fromkeys(f"{each:.3g}" for each in (np.nanmin(rw), np.nanmax(rw)))
            is_guessed = any(each.origin == "guessed" for each in view.origins("rw"))
            guessed = f" ({words('guessed')})" * is_guessed
            parts.append(f"{words('Rw')} {'–'.join(ends)} {words.unit('ohm.m')}{guessed}")
        return " · ".join(parts)


def window(result: Result, top: float | None, base: float | None) -> tuple[float, float]:
    """Return the depths asked for. An end that is not given is that of the results."""
    depth, (upper, lower) = result.logs.depth, result.logs.cells
    main = next((name for name in ("KP", "KG", "KCL") if result.has(name)), "")
    first, last = np.flatnonzero(np.isfinite(result.values[main]))[[0, -1]] if main else (0, -1)
    start = top if top is not None else upper[first if base is None or base > upper[first] else 0]
    stop = base if base is not None else lower[last if start < lower[last] else -1]
    if not ((depth >= start) & (depth <= stop)).any():
        raise InputError(
            f"There is nothing to plot from {start:g} to {stop:g}. "
            f"Give depths from {depth[0]:g} to {depth[-1]:g} {result.logs.depth_unit}."
        )
    return float(start), float(stop if stop > start else start + 1)


def describe(
    result: Result,
    tracks: Sequence[Any] | None = None,
    core: Any = None,
    bands: Mapping[str, tuple[Array, Array]] | None = None,
    lang: str | None = None,
) -> LogSheet:
    """Describe a result's log. `plot_log` explains the arguments."""
    if result.readings is not None:
        raise InputError("A table of bed readings has no logs to plot. Use the result's `table`.")
    plugs = None if core is None else plugs_to_draw(core, result.logs)
    layout = Layout(result, result.words(lang), plugs, bands or {})
    standard, shown = layout.tracks(), list[Track]()
    asked = tracks or result.view.recipe.tracks or ["default"]
    for entry in [asked] if isinstance(asked, str | Mapping) else asked:
        if entry == "default":
            shown += standard
        elif isinstance(entry, str) and entry in (*_STANDARD, *(each.name for each in standard)):
            shown += [track for track in standard if track.name == entry]
        else:
            own = _own_track(
                layout, standard, entry if isinstance(entry, Mapping) else {"curves": entry}
            )
            names = [track.name for track in shown]
            place = names.index(own.name) if own.name and own.name in names else len(shown)
            shown[place : place + 1] = [own] if own.traces or own.layers else []
    return LogSheet(result, layout.words, shown, layout.strips())


def _checked(entry: Mapping[str, Any], keys: Sequence[str]) -> dict[str, Any]:
    """Return the looks in a track's or a curve's entry, as fields of a `Trace`."""
    given = {"colour" if key == "color" else key: value for key, value in entry.items()}
    for key in given:
        if key not in keys:
            raise unknown("key in tracks:", key, keys)
    looks: dict[str, Any] = {"logarithmic": bool(given["log"])} if "log" in given else {}
    try:
        if "scale" in given:
            left, right = looks["scale"] = tuple(map(float, given["scale"]))
            if not np.isfinite(left + right) or left == right:
                raise ValueError
        if "colour" in given:
            looks["colour"] = to_hex(given["colour"])
        if not 0.3 <= float(given.get("width", 1)) <= 10:
            raise ValueError
    except (TypeError, ValueError):
        raise InputError(
            f"Cannot use {dict(entry)!r} in tracks. Give scale as two different numbers, colour "
            "as a name or #rrggbb, and width in inches, from 0.3 to 10."
        ) from None
    return looks


def _own_track(layout: Layout, standard: Sequence[Track], entry: Mapping[str, Any]) -> Track:
    shared, name = _checked(entry, _TRACK_KEYS), entry.get("track", "")
    if name and name not in (*_STANDARD, *(each.name for each in standard)):
        raise unknown("track", name, _STANDARD)
    track = next((each for each in standard if each.name == name), Track(width=1.6))
    traces = [replace(trace, **shared) for trace in track.traces]
    curves = entry.get("curves", ())
    colours = cycle(PALETTE[len(traces) % len(PALETTE) :] + PALETTE)
    for curve in curves if isinstance(curves, list | tuple) else [curves]:
        own = curve if isinstance(curve, Mapping) else {"name": curve}
        looks = shared | _checked(own, _CURVE_KEYS)
        new = _curve(layout, str(own.get("name", "")), next(colours))
        same = [place for place, old in enumerate(traces) if old.label == new.label]
        if same:
            traces[same[0]] = replace(traces[same[0]], **looks)
            continue
        # Curves in one unit are there to be compared, so they share a scale.
        alike = next((old for old in traces if old.unit == new.unit), None)
        if alike:
            new = replace(new, scale=alike.scale, logarithmic=alike.logarithmic)
        elif looks.get("logarithmic"):
            new = replace(new, scale=decade_scale(new.values))
        traces.append(replace(new, **looks))
    if any(trace.logarithmic and min(trace.scale) <= 0 for trace in traces):
        raise InputError(f"A logarithmic scale must be above 0. Change it in {dict(entry)!r}.")
    # A shading is drawn for the standard scales.
    is_rescaled = [t.scale for t in traces[: len(track.traces)]] != [t.scale for t in track.traces]
    width = float(entry.get("width", track.width))
    return replace(
        track, traces=traces, width=width, shadings=() if is_rescaled else track.shadings
    )


def _curve(layout: Layout, wanted: str, colour: str) -> Trace:
    """Return a result, a log by its role, or any curve of the well."""
    result, logs = layout.result, layout.result.logs
    for role, sources in logs.sources.items():
        if wanted in (role, "+".join(sources)) and role in log_roles():
            trace = layout.log_trace(role)
            if is_resistivity(role):
                return replace(trace, scale=(0.2, 2000), logarithmic=True)
            return trace
    own = {fold(name): name for name in logs.curves}
    for name, curve in result.curves.items():
        if fold(wanted) == result.names[name] or (fold(wanted) == name and name not in own):
            in_decades = curve.unit in ("mD", "ohm.m")
            scale = (
                decade_scale(curve.values) if in_decades else nice_scale(curve.values, zero=True)
            )
            return layout.trace(name, scale, colour, logarithmic=in_decades)
    if (name := wanted if wanted in logs.curves else own.get(fold(wanted), "")) == "":
        raise unknown("track or curve", wanted, [*_STANDARD, *result.names.values(), *logs.curves])
    values, unit = logs.curves[name], unit_of(logs.units[name]) or logs.units[name]
    values, unit = (values / 100, "v/v") if unit == "%" else (values, unit)
    # A fraction with no label is the usual way to write an operator's porosity.
    if not unit and np.isfinite(values).any() and np.nanmax(np.abs(values)) <= 1:
        unit = "v/v"
    return Trace(name, values, nice_scale(values), colour, layout.words.unit(unit))
