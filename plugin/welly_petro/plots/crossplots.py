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
from welly_petro.language import Words, later
from welly_petro.models import index
from welly_petro.models.rock import to_limestone
from welly_petro.plots import electric, panels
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
_MATRICES = {
    "sandstone": (2.65, ORANGE),
    "limestone": (2.71, BLUE),
    "dolomite": (2.87, GREEN),
}
_POROSITY = later("porosity, v/v")


def _neutron_density(view: Selection) -> Panel:
    neutron, density = view.pair("nphi", "rhob")
    series, words = [view.points(neutron, density)], view.words
    fluid, phi = view.setting("rho_fluid", otherwise=1.0), np.linspace(0, 0.4, 5)
    for name, (matrix, colour) in _MATRICES.items():
        x, y = to_limestone(phi, nphi_matrix=name), matrix - phi * (matrix - fluid)
        marks = [(a, b, f"{100 * p:.0f}") for a, b, p in zip(x, y, phi, strict=True)]
        series.append(Series(name, x, y, colour, "-", marks=marks))
    given = {
        each.value for each in view.result.view.origins("rho_matrix") if each.origin == "given"
    }
    used = view.setting("rho_matrix")
    if used in given - {matrix for matrix, _ in _MATRICES.values()}:
        series.append(
            Series(f"rho_matrix, {used:.3g}", phi, used - phi * (used - fluid), INK, "--")
        )
    shale = (view.values("vcl") > 0.75) & np.isfinite(neutron + density)
    usual = [float(np.median(log[shale])) if shale.any() else np.nan for log in (neutron, density)]
    clay = view.setting("nphi_clay", "", usual[0]), view.setting("rho_clay", "", usual[1])
    if np.isfinite(clay).all():
        series.append(Series(later("clay point"), [clay[0]], [clay[1]], "#c8372d", "X"))
    title = words("Water-filled rock, with its porosity in percent")
    labels = later("neutron porosity in limestone units, v/v"), later("bulk density, g/cm³")
    return Panel(title, *labels, series, x_limits=(-0.05, 0.6), y_limits=(3.0, 1.8))


def pickett_panel(
    points: Iterable[Series], rw: float, a: float, m: float, n: float, words: Words | None = None
) -> Panel:
    """Return points of Rt and porosity, under Archie's lines of equal water saturation."""
    series, phi, words = list(points), np.array([0.01, 1.0]), words or Words()
    low, high = decade_scale(*(np.asarray(each.x) for each in series))
    title = words("Set rw to draw the lines of saturation")
    if np.isfinite(rw):
        # The water line meets a porosity of 1 at a Rw, which must be in view.
        low = min(low, 10 ** np.floor(np.log10(a * rw)))
        for sw, style in ((1.0, "-"), (0.5, "--"), (0.25, "-."), (0.1, ":")):
            label = f"{words('Sw')} {sw:g}"
            series.append(Series(label, a * rw / (phi**m * sw**n), phi, INK, style))
        values = f"{words('Rw')} {rw:.3g} {words.unit('ohm.m')}, a {a:.3g}, m {m:.3g}, n {n:.3g}"
        title = words("Archie's lines for {values}", values=values)
    return Panel(title, later("Rt, Ω·m"), _POROSITY, series, "xy", (low, high), (0.01, 1.0))


def _pickett(view: Selection) -> Panel:
    rt, phi = view.pair("rt", "phi")
    points = view.points(above_zero(rt), above_zero(phi))
    panel = pickett_panel([points], *view.archie(), view.words)
    models = {name for name in view.result.view.models if name.startswith("saturation.")}
    if others := sorted(models - {"saturation.archie"}):
        used = view.words("The run used {models}", models=", ".join(others))
        panel = replace(panel, title=f"{panel.title}\n{used}")
    return view.explained(panel, ("rw", "a", "m", "n"), "KW")


def cement_panel(
    points: Iterable[Series], c0: float, c1: float, epsilon: float, words: Words | None = None
) -> Panel:
    """Return points of porosity and ΔInγ, with the cement line and the boundary above it."""
    series, words = list(points), words or Words()
    phi = np.array([0.0, max(0.3, *(np.nanmax(each.x, initial=0) for each in series))])
    title = words("Set c0 and c1, or calibrate them, to draw the cement line")
    if np.isfinite(c0 + c1):
        line = f"ΔInγ = {c0:.3f} {'−+'[c1 > 0]} {abs(c1):.3f} φ"
        title = words("Clay-cemented rock: {line}", line=line)
        series.append(Series(later("cement line, B = 0"), phi, c0 + c1 * phi, INK, "-"))
        label = words("carbonate dominates above B = {limit}", limit=f"{epsilon:g}")
        series.append(Series(label, phi, c0 + epsilon + c1 * phi, INK, "--"))
    return Panel(title, _POROSITY, later("neutron-gamma index ΔInγ"), series)


def _cement(view: Selection) -> Panel:
    phi, neutron = view.bound("phi", "CEM_B"), view.values("ngr_index")
    if not np.isfinite(phi + neutron).any():
        phi, neutron = view.pair("phi", "ngr_index")
    elif "cement.guessed_line" in view.result.view.models:
        phi = np.where(np.isfinite(view.values("cement_b")), phi, np.nan)
    epsilon = float(np.median(np.nan_to_num(view.values("epsilon"), nan=EPSILON)))
    line = view.setting("c0", "CEM_B"), view.setting("c1", "CEM_B")
    panel = cement_panel([view.points(phi, neutron)], *line, epsilon, view.words)
    return view.explained(panel, ("c0", "ngr_shale", "ngr_tight"))


def _potassium_thorium(view: Selection) -> Panel:
    if np.isfinite(view.values("th_index") + view.values("k_index")).any():
        ends = np.array([0.0, 1.0])
        line = Series(
            later("clay; feldspar lies above"), ends, -index.potassium_excess(0, ends), INK, "-"
        )
        series = [view.points(*view.pair("th_index", "k_index")), line]
        panel = Panel(
            view.words("Koval's (2012) clay line"),
            later("thorium index"),
            later("potassium index"),
            series,
        )
        return view.explained(panel, (*_LEVELS["potassium"], *_LEVELS["thorium"]))
    potassium, thorium = view.pair("potassium", "thorium")
    limits = nice_scale(potassium, zero=True), nice_scale(thorium, zero=True)
    series, ends = [view.points(potassium, thorium)], np.array(limits[0])
    for ratio, style in ((12, ":"), (3.5, "-"), (1, "--")):
        series.append(Series(f"Th/K {ratio:g}", ends, ratio * ends, INK, style))
    return Panel(
        view.words("Lines of equal Th/K"),
        later("potassium, %"),
        later("thorium, ppm"),
        series,
        "",
        *limits,
    )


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
        name = "+".join(source) + f" {view.words('from the shale line')}" * (
            role == "sp" and is_deflection
        )
        axes.set_xlabel(", ".join(filter(None, (name, view.words.unit(unit)))), **LITERAL)
        axes.set_ylabel(view.words("samples"))
        axes.margins(y=0.45)
        panels.add_legend(axes)
    return figure


PANELS: dict[str, Callable[[Selection], Panel]] = {
    "neutron_density": _neutron_density,
    "pickett": _pickett,
    "cement": _cement,
    "potassium_thorium": _potassium_thorium,
    "laterolog_induction": electric.laterolog_induction,
    "dn_laterolog": electric.dn_laterolog,
    "sp_gamma": electric.sp_gamma,
    "rt_kw": electric.rt_kw,
    "sounding": electric.sounding_curve,
}
KINDS = (*PANELS, "histograms")


def crossplot(
    result: Result,
    kind: str,
    *,
    zone: str | None = None,
    top: float | None = None,
    base: float | None = None,
    lang: str | None = None,
) -> Figure:
    """Draw a crossplot of a result, with the lines and levels that the run used.

    Args:
        result: What `interpret` returned.
        kind: `neutron_density`, `pickett`, `cement` (NGK against porosity),
            `potassium_thorium`, `histograms`; Koval's `laterolog_induction`, `dn_laterolog`,
            `sp_gamma` and `rt_kw`; or `sounding`, the lateral sounding of the thickest bed.
        zone: Only this zone's samples.
        top: Only samples from this depth, in the well's unit.
        base: Only samples down to this depth.
        lang: `en`, `uk` or `ru`; by default the recipe's.

    Returns:
        A matplotlib Figure.

    Raises:
        InputError: The well lacks the logs, or the interval has no samples.

    Example:
        result.crossplot("pickett", zone="Store")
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
    view = Selection(result, rows, lang)
    span = f"{depth[rows].min():.1f}–{depth[rows].max():.1f} {view.words.unit(logs.depth_unit)}"
    title = ", ".join(filter(None, (logs.name or view.words("Unnamed well"), zone, span)))
    if kind == "histograms":
        return _histograms(view, title)
    return panels.plot_panels([PANELS[kind](view)], title, view.words)
