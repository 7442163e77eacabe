"""Wells side by side, with their tops joined."""

import textwrap
from collections.abc import Sequence
from dataclasses import replace
from itertools import cycle, pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from welly_petro.arrays import Array
from welly_petro.errors import InputError
from welly_petro.language import Words, later
from welly_petro.plots import tracks as draw
from welly_petro.plots.correlation_layout import PanelWell, choose_strips, hang_wells
from welly_petro.plots.legends import draw_class_legend
from welly_petro.plots.style import INK, LITERAL, new_figure
from welly_petro.registry import get_classifier
from welly_petro.results.result import Result

# Sizes in inches.
_LEFT, _RIGHT, _TRACK, _STRIP, _GAP, _HEIGHT = 0.9, 2.2, 1.35, 0.2, 0.75, 7.5
_TITLE, _NAME, _HEADER, _FOOTER, _TEXT_ROW = 0.65, 0.35, 0.55, 1.5, 0.14
_TITLE_TEXT = later("Correlation panel")
_LONGEST_TOP = 28
_ZONE_COLOURS = ("#dbe7f3", "#f7ebcd", "#e0efdc", "#eee0ee")


def _draw_track(body: Axes, head: Axes, column: PanelWell, log: str) -> None:
    logs, (base, top) = column.result.logs, body.get_ylim()
    depth = column.hung(logs.depth)
    rows = slice(*np.searchsorted(depth, [top, base]))
    trace = column.trace and replace(column.trace, values=column.trace.values[rows])
    draw.draw_header(head, draw.Track([trace] if trace else []), 1)
    if trace is None:
        head.text(0.5, 0.5, f"no {log}", fontsize=8, ha="center", va="center", **LITERAL)
    elif trace.values.size:
        draw.draw_track(body, depth[rows], draw.Track([trace]))
    own = np.array([max(top, column.span[0]), min(base, column.span[1])])
    if own[0] < own[1]:
        limits = np.array([top, base]) / column.factor + column.datum
        ticks = np.asarray(MaxNLocator(14, steps=[1, 2, 5, 10]).tick_values(*limits))
        ticks = ticks[(column.hung(ticks) >= own[0]) & (column.hung(ticks) <= own[1])]
        body.set_yticks(column.hung(ticks), [f"{tick:.10g}" for tick in ticks], fontsize=6.5)
        body.tick_params(length=2, pad=1)
        # The lines that join the tops pass behind the depths.
        for label in body.get_yticklabels():
            label.set_bbox({"facecolor": "white", "linewidth": 0, "pad": 0.8})


def _draw_strip(body: Axes, head: Axes, column: PanelWell, name: str) -> set[str]:
    """Returns the classes that show."""
    head.set(xticks=[], yticks=[])
    title = column.result.words()(name).replace("_", "\n", 1)
    head.text(0.5, 0.06, title, rotation=90, fontsize=6.5, ha="center", va="bottom")
    answer, beds = column.result.classes.get(name), column.result.intervals
    if answer is None:
        return set()
    top, base, limits = column.hung(beds.top), column.hung(beds.base), body.get_ylim()
    colours = {label: shown.colour for label, shown in answer.classifier.classes.items()}
    draw.draw_strip(body, top, base, answer.labels, colours)
    return set(answer.labels[(base > limits[1]) & (top < limits[0])])


def _join_tops(axes: Axes, columns: Sequence[PanelWell], lefts: Array, wide: float) -> None:
    """Fill each zone between neighbours, and dash a top past the wells that lack it."""
    zones = [column.zones for column in columns]
    base, top = axes.get_ylim()
    names = dict.fromkeys(name for own in zones for name in own)
    ends = []
    for name, colour in zip(names, cycle(_ZONE_COLOURS)):
        having = [place for place, own in enumerate(zones) if name in own]
        for a, b in pairwise(having):
            across, (tops, bases) = (
                [lefts[a] + wide, lefts[b]],
                np.c_[zones[a][name], zones[b][name]],
            )
            axes.plot(across, tops, "-" if b == a + 1 else "--", color=INK, linewidth=0.9)
            if b == a + 1:
                axes.fill_between(across, tops, bases, color=colour, linewidth=0)
        if top <= (last := zones[having[-1]][name][0]) <= base:
            ends.append((float(last), float(lefts[having[-1]] + wide), name))
    _name_tops(axes, sorted(ends, key=lambda end: end[0]), lefts[-1] + wide)


def _name_tops(axes: Axes, ends: Sequence[tuple[float, float, str]], right: float) -> None:
    """Lead each top from its depth in its last well to its name, moved aside if tops crowd."""
    base, top = axes.get_ylim()
    room = np.arange(len(ends)) * (base - top) * _TEXT_ROW / _HEIGHT
    lowest = base - room.max(initial=0)
    rows = np.minimum(np.maximum.accumulate([end[0] for end in ends] - room), lowest) + room
    for (depth, left, name), row in zip(ends, rows, strict=True):
        axes.plot([left, right + 0.05, right + 0.2], [depth, depth, row], ":", color=INK, lw=0.8)
        text = name if len(name) <= _LONGEST_TOP else f"{name[:16]}…{name[-11:]}"
        axes.text(right + 0.23, row, text, fontsize=8, va="center", **LITERAL)


def _draw_legend(figure: Figure, name: str, present: set[str], place: int, words: Words) -> None:
    known = get_classifier(name).classes.items()
    classes = [
        replace(shown, title=words(shown.title)) for label, shown in known if label in present
    ]
    draw_class_legend(figure, words(name), classes, (_LEFT + 2.9 * place, _FOOTER - 0.05))


def plot_correlation(
    results: Sequence[Result],
    *,
    log: str = "gr",
    strips: Sequence[str] | None = None,
    hang: str | None = None,
    window: tuple[float, float] | None = None,
    title: str = _TITLE_TEXT,
) -> Figure:
    """Wells from left to right, each with one curve and strips of classes, and their tops joined.

    Args:
        results: What `interpret` returned for each well.
        log: The curve: a role such as `gr`, a result such as `KP`, or a mnemonic.
        strips: Classifiers; by default `cement` and `fluid`, where the logs allowed them.
        hang: The top that is drawn level; by default the wells hang on measured depth.
        window: The depths to show, counted from that top; by default all.
        title: The heading.
    """
    columns, unit = hang_wells(results, log, hang)
    names, words = choose_strips(results, strips), results[0].words()
    spans = np.array([column.span for column in columns])
    margin = np.ptp(spans) / 50
    top, base = window or (spans.min() - margin, spans.max() + margin)
    if not (np.isfinite([top, base]).all() and max(top, spans.min()) < min(base, spans.max())):
        raise InputError(
            f"There is nothing to show from {top:g} to {base:g}. "
            f"Give depths from {spans.min():.0f} to {spans.max():.0f} {unit}, the upper first."
        )
    wide = _TRACK + _STRIP * len(names)
    lefts = _LEFT + _GAP * 0.6 + (wide + _GAP) * np.arange(len(columns), dtype=float)
    roof = _FOOTER + _HEIGHT
    width = max(lefts[-1] + wide + _RIGHT, _LEFT + 2.9 * max(2, len(names)))
    size = np.array([width, roof + _HEADER + _NAME + _TITLE])
    figure = new_figure(*size)

    def add_axes(left: float, across: float) -> tuple[Axes, Axes]:
        boxes = [(left, _FOOTER, across, _HEIGHT), (left, roof, across, _HEADER)]
        body, head = (figure.add_axes(tuple(box / np.tile(size, 2))) for box in np.array(boxes))
        draw.frame(body, top, base, grid=False)
        return body, head

    behind, unused = add_axes(_LEFT, width - _LEFT)
    unused.remove()
    behind.set(xlim=(_LEFT, width))
    behind.spines[["top", "right", "bottom"]].set_visible(False)
    draw.label_depths(behind, top, base)
    datum = (
        words("Measured depth")
        if hang is None
        else words("Depth along the hole below the top of {zone}", zone=hang)
    )
    behind.set_ylabel(f"{datum} ({words.unit(unit)})", fontsize=9, **LITERAL)
    _join_tops(behind, columns, lefts, wide)
    present: dict[str, set[str]] = {name: set() for name in names}
    for column, left in zip(columns, lefts, strict=True):
        parts = [add_axes(left, _TRACK)]
        _draw_track(*parts[0], column, log)
        for place, name in enumerate(names):
            parts.append(add_axes(left + _TRACK + _STRIP * place, _STRIP))
            present[name] |= _draw_strip(*parts[-1], column, name)
        for body, _ in parts:
            body.hlines([span[0] for span in column.zones.values()], 0, 1, color=INK, linewidth=0.9)
        logs = column.result.logs
        name = (logs.name or "Unnamed well") + f" ({logs.depth_unit})" * (logs.depth_unit != unit)
        x, y = np.array([left + wide / 2, roof + _HEADER + 0.06]) / size
        text = textwrap.fill(name, 22, max_lines=2, placeholder="…")
        figure.text(x, y, text, fontsize=9, weight="bold", ha="center", va="bottom", **LITERAL)
    for place, name in enumerate(names):
        _draw_legend(figure, name, present[name], place, words)
    about = words("Each well has its own measured depths at its side. The spacing is not to scale.")
    figure.text(_LEFT / width, 1 - 0.3 / size[1], words(title), size=13, weight="bold", **LITERAL)
    figure.text(_LEFT / width, 1 - 0.5 / size[1], about, size=8)
    return figure
