"""The surveys of a monitored well, side by side, and its gas column by date."""

from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from welly_petro.arrays import Array, runs
from welly_petro.errors import InputError
from welly_petro.flags import Flag
from welly_petro.language import Words
from welly_petro.plots.layout import PALETTE
from welly_petro.plots.style import GRID, HYDROCARBON, INK, LITERAL, WATER, new_figure
from welly_petro.plots.tracks import nice_scale
from welly_petro.results.display import shown_unit
from welly_petro.results.pay import WHOLE

_BEFORE, _FLAGGED, _SEAL, _CONTACT = "#8c8c8c", "#e8a317", "#eeeeea", "#0b3d91"
_MOST_ZONE_LINES = 6
# Sizes in inches.
_TRACK, _ALL_SURVEYS, _HEIGHT = 1.7, 16.0, 11.5


def _window(monitoring: Any, top: float | None, base: float | None) -> tuple[float, float]:
    """By default, the surveyed reservoir and a little of the rock around it."""
    depth = monitoring.result.logs.depth
    read = np.isfinite([each.sigma for each in monitoring.solved if not each.survey.is_open_hole])
    shown = depth[read.any(axis=0) & (monitoring.solver.formation.net == 1)]
    margin = 0.08 * np.ptp(shown) + 1
    top = shown[0] - margin if top is None else top
    base = shown[-1] + margin if base is None else base
    if not ((depth >= top) & (depth < base)).any():
        raise InputError(
            f"There is nothing to plot from {top:g} to {base:g}. Give depths from {depth[0]:g} "
            f"to {depth[-1]:g} {monitoring.result.logs.depth_unit}."
        )
    return top, base


def _label(solved: Any, words: Words) -> str:
    return words("open-hole Σ") if solved.survey.is_open_hole else str(solved.survey.label)


def _frame(axes: Axes, title: str, scale: tuple[float, float], unit: str = "") -> None:
    """Set up a track with a header like the log plot's: the name, and the scale's two ends."""
    axes.set(xlim=scale, xticks=[])
    axes.vlines(
        np.linspace(*scale, 6), 0, 1, GRID, lw=0.5, transform=axes.get_xaxis_transform(), zorder=0.5
    )
    axes.grid(axis="y", color=GRID, linewidth=0.5)
    axes.set_axisbelow(True)
    axes.tick_params(labelsize=8)
    axes.set_title(title, fontsize=8, pad=15, **LITERAL)
    look: dict[str, Any] = {"transform": axes.transAxes, "fontsize": 7, "va": "bottom", **LITERAL}
    for x, text, side in (
        (0.02, f"{scale[0]:g}", "left"),
        (0.5, unit, "center"),
        (0.98, f"{scale[1]:g}", "right"),
    ):
        axes.text(x, 1.004, text, ha=side, **look)
    axes.plot([0, 1], [1.022] * 2, color=INK, linewidth=1, transform=axes.transAxes, clip_on=False)


def _band(axes: Axes, monitoring: Any, where: Any, width: float, colour: str) -> None:
    """Colour the depths at which `where` holds, from the track's left edge."""
    (top, base), (starts, stops) = monitoring.result.logs.cells, runs(where)
    axes.barh(
        top[starts],
        width,
        base[stops - 1] - top[starts],
        align="edge",
        color=colour,
        transform=axes.get_yaxis_transform(),
        zorder=0.2 if width == 1 else 3,
    )


def _gamma(axes: Axes, monitoring: Any, colours: Any) -> None:
    """The gamma logs as they were matched, each survey's brought to the open hole's level."""
    logs = monitoring.result.logs
    gamma = logs.values.get("gr", np.full(logs.depth.size, np.nan))
    words = monitoring.result.words()
    unit = words.unit(shown_unit(logs, "gr")[0])
    _frame(axes, words("gamma ray, matched"), nice_scale(gamma, zero=True), unit)
    for each, colour in zip(monitoring.solved, colours, strict=True):
        own = each.survey.logs
        if "gr" in own.values and "gr" in logs.values and not each.survey.is_open_hole:
            depth = own.depth_m / logs.metres_per_unit + each.survey.depth_shift
            there = np.interp(depth, logs.depth, gamma, left=np.nan, right=np.nan)
            both = np.isfinite(there + own.values["gr"])
            if (total := own.values["gr"][both].sum()) > 0:
                scaled = own.values["gr"] * there[both].sum() / total
                axes.plot(scaled, depth, color=colour, linewidth=0.5)
    axes.plot(gamma, logs.depth, color=INK, linewidth=0.8)


def _shade(axes: Axes, monitoring: Any, solved: Any, before: Array) -> None:
    """Gas lost and gained. A gain that may only be fresher water has the colour of a flag."""
    depth, kg = monitoring.result.logs.depth, solved.samples.kg
    doubtful = np.nan_to_num(solved.samples.flags).astype(int) & Flag.AMBIGUOUS > 0
    for where, fill in (
        (kg < before, WATER),
        ((kg > before) & ~doubtful, HYDROCARBON[monitoring.hydrocarbon]),
        ((kg > before) & doubtful, _FLAGGED),
    ):
        axes.fill_betweenx(depth, before, kg, where, color=fill, linewidth=0)
    axes.plot(before, depth, color=_BEFORE, linewidth=0.5)


def _survey(axes: Axes, monitoring: Any, solved: Any) -> None:
    depth, kg = monitoring.result.logs.depth, solved.samples.kg
    axes.plot(kg, depth, color=INK, linewidth=0.9)
    doubts = np.nan_to_num(solved.samples.flags).astype(int) & ~int(Flag.CLIPPED)
    _band(axes, monitoring, doubts > 0, 0.04, _FLAGGED)
    history = monitoring.history
    contacts = history.loc[history["date"] == solved.survey.label, "contact"].dropna()
    for contact in contacts[~contacts.round(1).duplicated()]:
        axes.axhline(contact, color=_CONTACT, linestyle="--", linewidth=1.1)
        where = axes.get_yaxis_transform()
        box = {"facecolor": "white", "edgecolor": "none", "pad": 0.6, "alpha": 0.8}
        look: dict[str, Any] = {"color": _CONTACT, "fontsize": 7.5, "bbox": box, "clip_on": True}
        axes.text(0.07, contact, f"{contact:.1f}", transform=where, va="bottom", **look)


def _tracks(tracks: list[Axes], monitoring: Any, colours: Any, top: float, base: float) -> None:
    depth, formation = monitoring.result.logs.depth, monitoring.solver.formation
    shown = (depth >= top) & (depth <= base)
    gamma, porosity, sigma, *each_survey = tracks
    words = replace(monitoring.result.words(), fluid=monitoring.hydrocarbon)
    _gamma(gamma, monitoring, colours)
    _frame(porosity, words("Kp"), (0.4, 0), words("v/v"))
    porosity.plot(monitoring.result.view.curve("KP"), depth, color=INK, linewidth=0.8)
    readings = np.concatenate([each.sigma[shown] for each in monitoring.solved])
    _frame(sigma, words("Σ, corrected"), nice_scale(readings), words("c.u."))
    before, since = 1 - formation.sw, words("open hole")
    for axes, each, colour in zip(each_survey, monitoring.solved, colours, strict=True):
        sigma.plot(each.sigma, depth, color=colour, linewidth=0.8)
        label = _label(each, words)
        # The first survey, as the reference, differs from the open hole only by its misfit.
        if each is monitoring.base and each is monitoring.solved[0]:
            _frame(axes, f"{label}\n{words('reference')}", (0, 1), words.saturation)
            axes.plot(before, depth, ":", color=INK, linewidth=0.9)
        else:
            against = words("against {survey}", survey=since)
            _frame(axes, f"{label}\n{against}", (0, 1), words.saturation)
            _shade(axes, monitoring, each, before)
        _survey(axes, monitoring, each)
        before, since = each.samples.kg, label
    zones = [zone for zone in monitoring.zones if top < zone.top < base]
    for axes in tracks:
        _band(axes, monitoring, formation.net == 0, 1, _SEAL)
        for zone in zones:
            axes.axhline(zone.top, color=INK, linewidth=0.6)
    for zone in zones:
        look = {"fontsize": 7.5, "ha": "right", "va": "top", "clip_on": True, **LITERAL}
        gamma.text(0.98, zone.top, zone.name[:24], transform=gamma.get_yaxis_transform(), **look)
    gamma.set_ylim(base, top)
    gamma.ticklabel_format(axis="y", useOffset=False)
    gamma.set_ylabel(
        f"{words('Depth')}, {words.unit(monitoring.result.logs.depth_unit)}", fontsize=9
    )


def _column(axes: Axes, monitoring: Any) -> None:
    """The gas column against date; against the surveys' order if one has no date."""
    words = replace(monitoring.result.words(), fluid=monitoring.hydrocarbon)
    surveys, history = [each.survey for each in monitoring.solved], monitoring.history
    if all(survey.when for survey in surveys) and surveys[1:]:
        places = {survey.label: survey.when.day for survey in surveys}
        axes.xaxis.set_major_locator(locator := AutoDateLocator(minticks=3))  # type: ignore[no-untyped-call]
        axes.xaxis.set_major_formatter(ConciseDateFormatter(locator))  # type: ignore[no-untyped-call]
    else:
        places = {survey.label: place for place, survey in enumerate(surveys)}
        axes.set_xticks(range(len(places)), list(places), **LITERAL)
        axes.set_xlim(-0.5, len(places) - 0.5)
    richest = history.groupby("zone")["gas_column"].max().nlargest(_MOST_ZONE_LINES).index
    lines: dict[str, Any] = {}
    for zone, rows in history[history["zone"].isin(richest)].groupby("zone", sort=False):
        look: dict[str, Any] = {"color": INK, "zorder": 3} if zone == WHOLE else {"linewidth": 0.9}
        at = [places[label] for label in rows["date"]]
        lines[words(WHOLE) if zone == WHOLE else zone] = axes.errorbar(
            at, rows["gas_column"], 2 * rows["error"], fmt="o-", **look
        )
    whole = history[history["zone"] == WHOLE]
    if monitoring.base is None and len(whole):
        before = (whole["gas_column"] - whole["change"]).iloc[0]
        lines[words("open hole")] = axes.axhline(before, color=INK, linestyle=":", linewidth=0.9)
    legend = axes.legend(lines.values(), lines, fontsize=8, loc="upper left", bbox_to_anchor=(1, 1))
    for text in legend.get_texts():
        text.set_parse_math(False)
    unit = monitoring.result.logs.depth_unit
    axes.set_ylabel(f"{words.column}, {words.unit(unit)}\n{words('(± 2 errors)')}", fontsize=9)
    axes.set_ylim(0, 1.1 * axes.get_ylim()[1])
    axes.tick_params(labelsize=8)
    axes.grid(color=GRID, linewidth=0.5)


def _key(monitoring: Any, colours: Any) -> list[Any]:
    fluid, words = monitoring.hydrocarbon, monitoring.result.words()
    return [
        *(
            Line2D([], [], color=colour, label=_label(each, words))
            for each, colour in zip(monitoring.solved, colours, strict=True)
        ),
        Line2D([], [], color=INK, linestyle=":", label=words("open-hole saturation")),
        Patch(color=WATER, label=words("{fluid} lost", fluid=words(fluid))),
        Patch(color=HYDROCARBON[fluid], label=words("{fluid} gained", fluid=words(fluid))),
        Line2D(
            [],
            [],
            color=_CONTACT,
            linestyle="--",
            label=words("{fluid}–water contact", fluid=words(fluid)),
        ),
        Patch(color=_FLAGGED, label=words("flagged in QC")),
        Patch(color=_SEAL, label=words("not reservoir")),
    ]


def plot_monitoring(
    monitoring: Any, *, top: float | None = None, base: float | None = None
) -> Figure:
    """The figure of a `Monitoring`. Each survey is shaded against the one before it."""
    top, base = _window(monitoring, top, base)
    count = len(monitoring.solved)
    widths = [_TRACK] * 3 + [max(min(_TRACK, _ALL_SURVEYS / count), 1.25)] * count
    figure = new_figure(sum(widths) + 0.9, _HEIGHT, layout="constrained")
    words = monitoring.result.words()
    name, fluid = (
        monitoring.result.logs.name or words("Unnamed well"),
        words(monitoring.hydrocarbon),
    )
    title = words("{well}: {fluid} saturation behind casing", well=name, fluid=fluid)
    figure.suptitle(title, weight="bold", **LITERAL)
    rows = figure.add_gridspec(2, height_ratios=[4.4, 1])
    logs, dates = figure.add_subfigure(rows[0]), figure.add_subfigure(rows[1])
    colours = [PALETTE[place % len(PALETTE)] for place in range(count)]
    tracks = list(logs.subplots(1, len(widths), sharey=True, width_ratios=widths))
    _tracks(tracks, monitoring, colours, top, base)
    key = _key(monitoring, colours)
    logs.legend(
        handles=key, loc="outside lower center", ncols=len(widths), fontsize=8, frameon=False
    )
    _column(dates.subplots(), monitoring)
    return figure
