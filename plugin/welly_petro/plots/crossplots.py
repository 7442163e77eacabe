"""The crossplots and histograms that parameters are picked on."""

import textwrap
from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import cycle

import numpy as np
from matplotlib.figure import Figure

from welly_petro.arrays import above_zero
from welly_petro.beds.rules.cement_type import EPSILON
from welly_petro.engine.segments import in_zone
from welly_petro.errors import InputError, unknown
from welly_petro.models import index
from welly_petro.plots import panels
from welly_petro.plots.panels import BLUE, GREEN, GREY, ORANGE, Panel, Series
from welly_petro.plots.style import INK, LITERAL
from welly_petro.plots.tracks import decade_scale, nice_scale
from welly_petro.plots.view import Selection
from welly_petro.quantities import QUANTITIES
from welly_petro.results.result import Result

# The settings to mark on each log's histogram.
_LEVELS = {
    "gr": ("gr_clean", "gr_shale"),
    "sp": ("sp_amplitude",),
    "ngr": ("ngr_shale", "ngr_tight"),
    "dt": ("dt_matrix", "dt_clay"),
    "rhob": ("rho_matrix", "rho_clay"),
    "nphi": ("nphi_clay",),
    "potassium": ("potassium_clean", "potassium_shale"),
    "thorium": ("thorium_clean", "thorium_shale"),
}
_MATRICES = {"quartz": (2.65, ORANGE), "calcite": (2.71, BLUE), "dolomite": (2.87, GREEN)}


def _neutron_density(view: Selection) -> Panel:
    series = [view.points(*view.pair("nphi", "rhob"))]
    fluid, shift = view.setting("rho_fluid", otherwise=1.0), view.setting("nphi_shift", "", 0.0)
    phi = np.linspace(0, 0.4, 5)
    matrices = {f"{name}, {rho:g}": (rho, colour) for name, (rho, colour) in _MATRICES.items()}
    used = view.setting("rho_matrix", otherwise=2.65)
    if used not in [rho for rho, _ in matrices.values()]:
        matrices[f"rho_matrix, {used:.3g}"] = (used, INK)
    for label, (matrix, colour) in matrices.items():
        x, y = phi - shift * (matrix == used), matrix - phi * (matrix - fluid)
        marks = [(a, b, f"{100 * p:.0f}") for a, b, p in zip(x, y, phi, strict=True)]
        style = "-" if matrix == used else ":"
        series.append(Series(label, x, y, colour, style, marks=marks * (matrix == used)))
    clay = view.setting("nphi_clay"), view.setting("rho_clay")
    if np.isfinite(clay).all():
        series.append(Series("clay point", [clay[0]], [clay[1]], "#c8372d", "X"))
    title = "Lines: water-filled rock, if the neutron log is scaled for that matrix"
    labels = "neutron porosity, v/v", "bulk density, g/cm³"
    panel = Panel(title, *labels, series, x_limits=(-0.05, 0.6), y_limits=(3.0, 1.8))
    return view.explained(panel, ("rho_matrix", "rho_fluid", "nphi_clay", "rho_clay"))


def pickett_panel(points: Iterable[Series], rw: float, a: float, m: float, n: float) -> Panel:
    """Points of Rt and porosity, under Archie's lines of equal water saturation."""
    series, phi = list(points), np.array([0.01, 1.0])
    x_limits = decade_scale(*(np.asarray(each.x) for each in series))
    for sw, style in ((1.0, "-"), (0.5, "--"), (0.25, ":")) if np.isfinite(rw) else ():
        series.append(Series(f"Sw {sw:g}", a * rw / (phi**m * sw**n), phi, INK, style))
    title = f"Archie's lines for Rw {rw:.3g} Ω·m, a {a:.3g}, m {m:.3g}, n {n:.3g}"
    title = title if np.isfinite(rw) else "Set rw to draw the lines of saturation"
    return Panel(title, "Rt, Ω·m", "porosity, v/v", series, "xy", x_limits, (0.01, 1.0))


def _pickett(view: Selection) -> Panel:
    rt, phi = view.pair("rt", "phi")
    rw, a, m = (view.setting(k, "KW", v) for k, v in (("rw", np.nan), ("a", 1.0), ("m", 2.0)))
    a *= view.setting("b", "KW", 1.0)
    points = view.points(above_zero(rt), above_zero(phi))
    panel = pickett_panel([points], rw, a, m, view.setting("n", "KW", m))
    models = {name for name in view.result.view.models if name.startswith("saturation.")}
    if others := sorted(models - {"saturation.archie"}):
        panel = replace(panel, title=f"{panel.title}\nThe run used {', '.join(others)}")
    return view.explained(panel, ("rw", "a", "m", "n"), "KW")


def cement_panel(points: Iterable[Series], c0: float, c1: float, epsilon: float) -> Panel:
    """Points of porosity and ΔInγ, with the cement line and the boundary above it."""
    series = list(points)
    phi = np.array([0.0, max(0.3, *(np.nanmax(each.x, initial=0) for each in series))])
    title = "Set c0 and c1, or calibrate them, to draw the cement line"
    if np.isfinite(c0 + c1):
        title = f"Clay-cemented rock: ΔInγ = {c0:.3f} {'−+'[c1 > 0]} {abs(c1):.3f} φ"
        series.append(Series("cement line, B = 0", phi, c0 + c1 * phi, INK, "-"))
        above = c0 + epsilon + c1 * phi
        series.append(Series(f"carbonate dominates above B = {epsilon:g}", phi, above, INK, "--"))
    return Panel(title, "porosity, v/v", "neutron-gamma index ΔInγ", series)


def _cement(view: Selection) -> Panel:
    phi, neutron = view.bound("phi", "CEM_B"), view.values("ngr_index")
    if not np.isfinite(phi + neutron).any():
        phi, neutron = view.pair("phi", "ngr_index")
    epsilon = float(np.median(np.nan_to_num(view.values("epsilon"), nan=EPSILON)))
    line = view.setting("c0", "CEM_B"), view.setting("c1", "CEM_B")
    panel = cement_panel([view.points(phi, neutron)], *line, epsilon)
    return view.explained(panel, ("c0", "c1", "ngr_shale", "ngr_tight"))


def _potassium_thorium(view: Selection) -> Panel:
    if np.isfinite(view.values("th_index") + view.values("k_index")).any():
        ends = np.array([0.0, 1.0])
        line = Series("clay; feldspar lies above", ends, -index.potassium_excess(0, ends), INK, "-")
        series = [view.points(*view.pair("th_index", "k_index")), line]
        panel = Panel("Koval's (2012) clay line", "thorium index", "potassium index", series)
        return view.explained(panel, (*_LEVELS["potassium"], *_LEVELS["thorium"]))
    potassium, thorium = view.pair("potassium", "thorium")
    limits = nice_scale(potassium, zero=True), nice_scale(thorium, zero=True)
    series, ends = [view.points(potassium, thorium)], np.array(limits[0])
    for ratio, style in ((12, ":"), (3.5, "-"), (1, "--")):
        series.append(Series(f"Th/K {ratio:g}", ends, ratio * ends, INK, style))
    return Panel("Lines of equal Th/K", "potassium, %", "thorium, ppm", series, "", *limits)


def _histograms(view: Selection, title: str) -> Figure:
    logs = view.result.logs
    shown = {role: view.values(role) for role in _LEVELS if role in logs.values}
    if is_deflection := bool(np.isfinite(view.bound("sp_shale")).any()):
        shown["sp"] = view.values("sp") - view.bound("sp_shale")
    shown = {role: v[np.isfinite(v)] for role, v in shown.items() if np.isfinite(v).any()}
    if not shown:
        raise InputError(f"There is no {', '.join(_LEVELS)} log. Choose another plot or interval.")
    figure, all_axes = panels.new_panels(len(shown), title, (4.2 if len(shown) > 1 else 7, 3.2))
    for axes, (role, values) in zip(all_axes, shown.items(), strict=True):
        levels = {name: view.setting(name) for name in _LEVELS[role]}
        levels = {name: level for name, level in levels.items() if np.isfinite(level)}
        ends = [*np.percentile(values, [0.5, 99.5]), *levels.values()]
        axes.hist(values, 60, range=(min(ends), max(ends)), color=GREY)
        for (name, level), colour in zip(levels.items(), cycle((BLUE, ORANGE))):
            how = f" ({remark})" if (remark := view.remark(name)) else ""
            label = textwrap.fill(f"{name} {level:.4g}{how}", 42)
            axes.axvline(level, ymax=0.72, color=colour, label=label)
        source = logs.sources.get(role, (role,))
        unit = QUANTITIES[role].unit or logs.units.get(source[0], "")
        name = "+".join(source) + " from the shale line" * (role == "sp" and is_deflection)
        axes.set_xlabel(", ".join(filter(None, (name, unit))), **LITERAL)
        axes.set_ylabel("samples")
        axes.margins(y=0.45)
        panels.add_legend(axes)
    return figure


_PANELS: dict[str, Callable[[Selection], Panel]] = {
    "neutron_density": _neutron_density,
    "pickett": _pickett,
    "cement": _cement,
    "potassium_thorium": _potassium_thorium,
}
KINDS = (*_PANELS, "histograms")


def crossplot(
    result: Result,
    kind: str,
    *,
    zone: str | None = None,
    top: float | None = None,
    base: float | None = None,
) -> Figure:
    """A crossplot of a result, with the lines and levels that the run used.

    Args:
        result: What `interpret` returned.
        kind: `neutron_density`, `pickett`, `cement` (NGK against porosity),
            `potassium_thorium` or `histograms`.
        zone: Only this zone's samples.
        top: Only samples from this depth, in the well's unit.
        base: Only samples down to this depth.

    Raises:
        InputError: The well lacks the logs, or the interval has no samples.
    """
    if kind not in KINDS:
        raise unknown("crossplot", kind, KINDS)
    logs, depth = result.logs, result.logs.depth
    rows = (depth >= (-np.inf if top is None else top)) & (
        depth <= (np.inf if base is None else base)
    )
    if zone is not None:
        if zone not in (names := [each.name for each in result.zones]):
            raise unknown("zone", zone, names)
        rows &= in_zone(depth, result.zones, zone)
    if not rows.any():
        raise InputError(
            f"There is no sample to plot. Give depths from {depth.min():g} to {depth.max():g} "
            f"{logs.depth_unit}."
        )
    span = f"{depth[rows].min():.1f} to {depth[rows].max():.1f} {logs.depth_unit}"
    title = ", ".join(filter(None, (logs.name or "Unnamed well", zone, span)))
    view = Selection(result, rows)
    if kind == "histograms":
        return _histograms(view, title)
    return panels.plot_panels([_PANELS[kind](view)], title)
