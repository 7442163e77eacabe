"""Drawing a log track: curves against depth, under a header that gives their scales."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, cast

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.ticker import AutoMinorLocator, MaxNLocator
from numpy.typing import NDArray

from welly_petro.arrays import Array, Values, above_zero, divide
from welly_petro.plots.style import BAND, GRID, INK, LITERAL
from welly_petro.registry import Class

# Several points to a pixel of the tallest figure: more cannot show.
_MOST_POINTS = 12_000
_FINEST_FILL = 4_000


def as_share(values: Values) -> Array:
    """Return shares of a track's width in single precision, which halves a long well's figure."""
    with np.errstate(over="ignore"):
        shares: Any = np.asarray(values, dtype=np.float32)
    return cast(Array, shares)


@dataclass(frozen=True)
class Trace:
    """A curve on its own scale.

    Attributes:
        scale: The values at the track's left and right edges.
        fill: A colour for the area between the curve and `baseline`.
        band: The lower and upper edges of a range to shade around it.
        points: Depths and values to mark on the same scale, such as core.
    """

    label: str
    values: Array
    scale: tuple[float, float]
    colour: str = INK
    unit: str = ""
    logarithmic: bool = False
    style: str = "-"
    width: float = 0.7
    fill: str | None = None
    band: tuple[Array, Array] | None = None
    points: tuple[Array, Array] | None = None
    baseline: float = 0.0

    def across(self, values: Any) -> Array:
        """Values as shares of the track's width."""
        (left, right), shown = np.asarray(self.scale), np.asarray(values)
        if self.logarithmic:
            left, right, shown = np.log(left), np.log(right), np.log(above_zero(shown))
        return as_share((shown - left) / (right - left))


class Area(NamedTuple):
    """A coloured area between two edges, which are given as shares of the track's width."""

    left: Values
    right: Values
    colour: str
    alpha: float = 1.0


@dataclass(frozen=True)
class Track:
    """Curves side by side, or volumes stacked from the left.

    Attributes:
        layers: The volumes, each with its name and colour.
        shadings: Areas between curves, such as the neutron-density crossover.
    """

    traces: Sequence[Trace] = ()
    layers: Sequence[tuple[str, str, Array]] = field(default_factory=tuple)
    width: float = 1.7
    shadings: Sequence[Area] = ()
    name: str = ""

    def areas(self) -> Iterator[Area]:
        """Yield all that is filled, from the back to the front."""
        left: Array = np.zeros(())
        for _, colour, volume in self.layers:
            right = left + np.where(np.isnan(volume), 0.0, volume)
            yield Area(left, right, colour)
            left = right
        yield from self.shadings
        for trace in self.traces:
            if trace.fill:
                yield Area(
                    trace.across(trace.baseline), trace.across(trace.values), trace.fill, 0.5
                )
            if trace.band:
                yield Area(trace.across(trace.band[0]), trace.across(trace.band[1]), BAND, 0.8)

    def grid(self) -> Array:
        """Return the vertical grid lines, as shares of the width."""
        if self.traces and self.traces[0].logarithmic:
            first = self.traces[0]
            lines = first.across(np.outer(10.0 ** np.arange(-6, 9), [1, 2, 5]).ravel())
            return lines[(lines > 0) & (lines < 1)]
        return np.linspace(0, 1, 6)

    def decades(self) -> list[tuple[float, str]]:
        """Return where each whole decade of a logarithmic track lies, with its label."""
        if not (self.traces and self.traces[0].logarithmic):
            return []
        values = 10.0 ** np.arange(-6, 9)
        places = zip(self.traces[0].across(values), values, strict=True)
        return [(float(x), f"{value:g}") for x, value in places if 0.05 < x < 0.95]


@dataclass(frozen=True)
class Strip:
    """Labelled intervals, and the classes that its legend explains."""

    title: str
    top: Array
    base: Array
    labels: NDArray[Any]
    classes: Mapping[str, Class]


def nice_scale(values: Array, *, zero: bool = False) -> tuple[float, float]:
    """Round limits that hold nearly all of the values."""
    known = values[np.isfinite(values)]
    low, high = np.percentile(known, [0.5, 99]) if known.size else (0.0, 1.0)
    low = min(low, 0.0) if zero else low
    ticks = MaxNLocator(5, steps=[1, 2, 5, 10]).tick_values(low, high if high > low else low + 1)
    return float(ticks[0]), float(ticks[-1])


def decade_scale(*logs: Array) -> tuple[float, float]:
    """Whole decades, from three to six of them, that hold nearly all of the values."""
    known = np.concatenate([values[values > 0] for values in logs])
    low, high = np.log10(np.percentile(known, [0.5, 99.5])) if known.size else (0.0, 1.0)
    first, last = np.floor(low), np.ceil(high)
    last = max(last, first + 3)
    return float(10 ** max(first, last - 6)), float(10**last)


def _bins(size: int, most: int) -> NDArray[np.intp]:
    return np.arange(0, size, -(-size // most))


def _thinned(depth: Array, values: Array) -> tuple[Array, Array]:
    """Fewer points that draw the same line: the lowest and highest of each few samples."""
    if depth.size <= _MOST_POINTS:
        return depth, values
    starts = _bins(depth.size, _MOST_POINTS // 2)
    extremes = [np.fmin.reduceat(values, starts), np.fmax.reduceat(values, starts)]
    return np.repeat(depth[starts], 2), np.column_stack(extremes).ravel()


def _averaged(values: Array) -> Array:
    starts, known = _bins(values.size, _FINEST_FILL), np.isfinite(values)
    total = np.add.reduceat(np.where(known, values, 0.0), starts)
    return divide(total, np.add.reduceat(known, starts, dtype=float))


def _shade(axes: Axes, depth: Array, rows: slice, size: int, area: Area) -> None:
    edges = (np.broadcast_to(each, size)[rows] for each in area[:2])
    at, left, right = map(_averaged, (depth, *(np.clip(edge, -0.1, 1.1) for edge in edges)))
    axes.fill_betweenx(at, left, right, color=area.colour, alpha=area.alpha, linewidth=0)


def frame(axes: Axes, top: float, base: float, *, grid: bool = True) -> None:
    """Set up an empty track from top to base, with x from 0 to 1."""
    axes.set(xlim=(0, 1), ylim=(base, top), xticks=[], yticks=[])
    if grid:
        axes.hlines(depth_ticks(top, base), 0, 1, color=GRID, linewidth=0.6, zorder=0.5)


def depth_ticks(top: float, base: float) -> Array:
    """The depths that get a label and a grid line."""
    ticks = np.asarray(MaxNLocator(22, steps=[1, 2, 5, 10]).tick_values(top, base))
    return ticks[(ticks >= top) & (ticks <= base)]


def label_depths(axes: Axes, top: float, base: float, size: float = 8) -> None:
    """Put the depth scale on a track's left edge."""
    ticks = depth_ticks(top, base)
    axes.set_yticks(ticks, [f"{tick:.10g}" for tick in ticks], fontsize=size)
    axes.yaxis.set_minor_locator(AutoMinorLocator(5))


def draw_track(axes: Axes, depth: Array, track: Track, rows: slice = slice(None)) -> None:
    """Draw a track's grid, areas and curves, for some rows of the well."""
    axes.vlines(track.grid(), *axes.get_ylim(), color=GRID, linewidth=0.5, zorder=0.5)
    if not depth[rows].size:
        return
    for area in track.areas():
        _shade(axes, depth[rows], rows, depth.size, area)
    for trace in reversed(track.traces):
        at, shown = _thinned(depth[rows], trace.across(trace.values[rows]))
        axes.plot(shown, at, trace.style, color=trace.colour, linewidth=trace.width)
        if trace.points:
            at, values = trace.points
            axes.plot(trace.across(values), at, "o", ms=2.6, mfc="#ffd21f", mec=INK, mew=0.4)


def header_rows(track: Track) -> int:
    """Return how many rows a track's header needs."""
    return (
        len(track.traces)
        + bool(track.decades())
        + (len(track.layers) + 3) // 2 * bool(track.layers)
    )


def draw_header(axes: Axes, track: Track, rows: int, size: float = 8) -> None:
    """Draw each curve's name, unit and scale, upward from the track's top."""
    axes.set(xlim=(0, 1), ylim=(0, rows), xticks=[], yticks=[])
    for row, (label, colour, _) in enumerate(track.layers):
        axes.barh(row / 2 + 0.75, 0.12, 0.36, left=0.06, color=colour)
        axes.text(0.22, row / 2 + 0.73, label, fontsize=size - 0.5, va="center", **LITERAL)
    for x, label in track.decades():
        axes.text(x, 0.05, label, fontsize=size - 1, ha="center", va="bottom", color="#555555")
    floor = 0.45 * bool(track.decades())
    scales = [("", (0.0, 1.0), INK)] if track.layers else []
    letters = int(axes.get_position().width * axes.figure.bbox.width / axes.figure.dpi * 112 / size)
    for row, trace in enumerate(track.traces):
        y = row + floor
        axes.plot([0.03, 0.97], [y + 0.5] * 2, trace.style, color=trace.colour, linewidth=1.2)
        label = trace.label if len(trace.label) <= letters else trace.label[: letters - 1] + "…"
        axes.text(0.5, y + 0.63, label, color=trace.colour, fontsize=size, ha="center", **LITERAL)
        scales.append((trace.unit, trace.scale, trace.colour))
    for row, (unit, (left, right), colour) in enumerate(scales):
        look: dict[str, Any] = {"color": colour, "fontsize": size - 1, "va": "top", **LITERAL}
        axes.text(0.03, row + floor + 0.42, f"{left:g}", ha="left", **look)
        axes.text(0.5, row + floor + 0.42, unit, ha="center", **look)
        axes.text(0.97, row + floor + 0.42, f"{right:g}", ha="right", **look)


def draw_strip(
    axes: Axes, top: Array, base: Array, labels: NDArray[Any], colours: Mapping[str, str]
) -> None:
    """Colour intervals by their labels. Neighbours of one label are drawn as one."""
    if not labels.size:
        return
    begins = np.append(True, (labels[1:] != labels[:-1]) | (top[1:] > base[:-1] + 1e-6))
    ends = np.append(begins[1:], True)
    boxes = [((0, a), (1, a), (1, b), (0, b)) for a, b in zip(top[begins], base[ends], strict=True)]
    faces = [colours[label] for label in labels[begins]]
    axes.add_collection(PolyCollection(boxes, facecolors=faces, linewidths=0), autolim=False)
