"""Contour maps of any column of a table of wells."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from welly_petro.arrays import Array
from welly_petro.errors import InputError
from welly_petro.field.gridding import FEWEST_WELLS, Plane, Surface, check_length, is_in_line
from welly_petro.field.positions import position_table
from welly_petro.field.postings import Postings, load_table, postings
from welly_petro.io.ascii_grid import write_ascii_grid
from welly_petro.io.files import paths_among, save_figure
from welly_petro.language import Words
from welly_petro.plots.contours import plot_contours
from welly_petro.quantities import Quantity
from welly_petro.results.pay import WHOLE
from welly_petro.results.saving import free_paths

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_CELLS_ACROSS = 300
_MOST_CELLS = 4_000_000
# A well this many times farther out than most has a wrong position, or is in another field.
_ASTRAY = 30
_WIDEST_DEGREES = 15
_UNIT_SIGNS = {"us": "µs", "ohm.m": "Ω·m"}


@dataclass(eq=False, repr=False)
class FieldMap:
    """A grid of one quantity, and the wells that it was made from.

    Attributes:
        x: The cells' centres, west to east, in metres or degrees.
        y: Likewise, south to north.
        grid: A row for each `y`; NaN farther than `reach` metres from every well.
        wells: A DataFrame of `well`, `x`, `y`, `value`, and `left_out`: what the map of the
            other wells gives there.
        notes: What was left out or guessed. The figure prints them.
    """

    column: str
    zone: str
    quantity: Quantity
    x: Array
    y: Array
    grid: Array
    wells: Any
    in_degrees: bool
    reach: float
    notes: list[str]
    sources: tuple[Path, ...] = ()

    @property
    def unit(self) -> str:
        """The unit of the values."""
        return _UNIT_SIGNS.get(self.quantity.unit, self.quantity.unit)

    @property
    def error(self) -> float:
        """The root-mean-square error of predicting each well from the others."""
        return float(np.sqrt(((self.wells["left_out"] - self.wells["value"]) ** 2).mean()))

    @property
    def error_of_mean(self) -> float:
        """The same error for no map at all: each well predicted by the mean of the others."""
        values = self.wells["value"].dropna()
        return float(values.std(ddof=0) * len(values) / (len(values) - 1))

    @property
    def title(self) -> str:
        """The quantity and the zone."""
        what = self.quantity.description
        where = {"": "", WHOLE: ", whole logged interval"}.get(self.zone, f", zone {self.zone}")
        return what[0].upper() + what[1:] + where if what != self.column else what + where

    def remarks(self, lang: str = "en") -> list[str]:
        """Return how far the map can be trusted, then its notes.

        Args:
            lang: `en`, `uk` or `ru`.

        Returns:
            Sentences.

        Example:
            field.map("gas_column").remarks()
        """
        words = Words(lang)
        unit = f" {words.unit(self.unit)}" if self.unit not in ("", "ratio") else ""
        lines = [
            words(
                "Leave-one-well-out error {error} (RMS, {count} wells); a flat mean gives {flat}.",
                error=f"{self.error:.3g}{unit}",
                count=self.wells["value"].count(),
                flat=f"{self.error_of_mean:.3g}{unit}",
            )
        ]
        if self.error >= self.error_of_mean > 0:
            lines.append(words("The contours predict a new well no better than the mean does."))
        if self.wells["value"].isna().any():
            lines.append(words("Open circles are wells with no value."))
        reach = words("Blank beyond {reach} m from a well.", reach=f"{self.reach:g}")
        return [*lines, reach, *self.notes]

    def plot(self, lang: str = "en") -> "Figure":
        """Draw the contours, with the wells posted, a colour bar and the remarks.

        Args:
            lang: `en`, `uk` or `ru`.

        Returns:
            A matplotlib Figure.

        Example:
            field.map("gas_column").plot()
        """
        words, title = Words(lang), self.title
        if lang != "en":
            zone = words("whole interval") if self.zone == WHOLE else self.zone
            title = ", ".join(filter(None, (words(self.quantity.description), zone)))
        label = f"{self.column} ({words.unit(self.unit)})" if self.unit else self.column
        stretch = Plane.around(np.array([[0.0, self.y.mean()]]), True).stretch
        degree = stretch if self.in_degrees else None
        texts = title, label, self.remarks(lang), words
        return plot_contours(self.x, self.y, self.grid, self.wells, degree, *texts)

    def write_grid(self, path: str | Path) -> None:
        """Write the grid in the ESRI ASCII format, in the coordinates of the positions.

        Args:
            path: The `.asc` file.

        Example:
            field.map("gas_column").write_grid("column.asc")
        """
        cell = float(f"{self.x[1] - self.x[0]:.6g}")
        write_ascii_grid(self.grid, path, west=self.x[0], south=self.y[0], cell=cell)

    def save(self, folder: str | Path, name: str | None = None, lang: str = "en") -> list[Path]:
        """Write `map_COLUMN_ZONE.png` and `.asc`, or `NAME.png` and `.asc`; return their paths.

        Args:
            folder: Where to write.
            name: In place of `map_COLUMN_ZONE`.
            lang: `en`, `uk` or `ru`.

        Returns:
            The paths that were written.

        Example:
            field.map("gas_column").save("out")
        """
        name = name or "_".join(filter(None, ("map", self.column, self.zone)))
        paths = free_paths(Path(folder), name, {"plot": ".png", "grid": ".asc"}, self.sources)
        save_figure(self.plot(lang), paths["plot"])
        self.write_grid(paths["grid"])
        return list(paths.values())

    def _repr_png_(self) -> bytes:
        picture: bytes = self.plot()._repr_png_()  # type: ignore[attr-defined]
        return picture

    def __repr__(self) -> str:
        return "\n".join([self.title, *self.remarks()])


def _fit(posted: Postings, column: str) -> tuple[Plane, Surface]:
    wells = posted.wells.dropna(subset="value")
    if len(wells) < FEWEST_WELLS:
        raise InputError(
            f"Too few wells: a map needs at least {FEWEST_WELLS} at different positions with a "
            f"value of {column}, and there are {len(wells)}. {' '.join(posted.notes)}".strip()
        )
    places = wells[["x", "y"]].to_numpy()
    plane = Plane.around(places, posted.in_degrees)
    points = plane.metres(places)
    away = np.linalg.norm(points, axis=1)
    if is_in_line(points):
        rest = np.delete(points, away.argmax(), axis=0)
        if away.max() > _ASTRAY * np.median(away) and not is_in_line(rest):
            raise InputError(
                f"{wells['well'].iloc[away.argmax()]} is {away.max() / 1000:,.0f} km from the "
                "other wells. Correct its position, or leave it out."
            )
        raise InputError(
            "The wells lie in a line, so nothing is known to either side of it. Add a well off "
            "the line, or draw a correlation panel."
        )
    if posted.in_degrees and np.ptp(places, axis=0).max() > _WIDEST_DEGREES:
        raise InputError(
            f"The wells span more than {_WIDEST_DEGREES}°, too much to treat as flat. Check the "
            f"position of {wells['well'].iloc[away.argmax()]}, or give projected x and y."
        )
    bounds = posted.quantity.low, posted.quantity.high
    return plane, Surface(points, wells["value"].to_numpy(), bounds)


def _axes(plane: Plane, points: Array, reach: float, cell: float | None) -> list[Array]:
    """The centres of square cells, in the positions' own unit, that cover the wells' reach."""
    low, high = points.min(axis=0) - reach, points.max(axis=0) + reach
    metres = cell or min((high - low).max() / _CELLS_ACROSS, reach / 4)
    step = float(f"{metres / plane.stretch[1]:.{3 if cell else 1}g}")
    first = np.floor((low / plane.stretch + plane.origin) / step)
    last = np.ceil((high / plane.stretch + plane.origin) / step)
    if np.prod(last - first + 1) > _MOST_CELLS:
        raise InputError(
            f"Cells of {metres:.3g} m over {(high - low).max() / 1000:,.1f} km are more than "
            f"{_MOST_CELLS:,}. Give a larger cell or reach, or check for a wrong position."
        )
    if metres > reach:
        raise InputError(f"A cell of {metres:g} m is wider than the reach, {reach:g} m. Lessen it.")
    return [np.arange(a, b + 1) * step for a, b in zip(first, last, strict=True)]


def make_map(
    table: Any,
    column: str,
    *,
    zone: str | None = None,
    positions: Any = None,
    reach: float | None = None,
    cell: float | None = None,
    bounds: tuple[float, float] | None = None,
    unit: str | None = None,
    encoding: str | None = None,
) -> FieldMap:
    """Interpolate one column of a table of wells onto a grid.

    Args:
        table: The field table, or any DataFrame or file with a column of wells.
        column: What to map.
        zone: Whose rows to take; by default `all`, or the only one.
        positions: A table, a DataFrame or `{well: (x, y)}`, in place of the table's own.
        reach: Metres from a well beyond which the map is blank; by default three quarters of the
            usual distance between neighbours.
        cell: The size of a cell in metres; by default about 1/300 of the map.
        bounds: The least and most that the quantity can be, for a column of your own.
        unit: Its unit, likewise.
        encoding: Of the table's file; detected if not given.

    Returns:
        A `FieldMap`, with its error on wells left out.

    Raises:
        InputError: The column or zone is unknown, or the wells are too few or lie in a line.

    Example:
        wp.field.make_map("summary.csv", "gas_column", zone="Store")
    """
    check_length("reach", reach)
    check_length("cell", cell)
    places = None if positions is None else position_table(positions)
    posted = postings(load_table(table, encoding), column, zone, places)
    wells = posted.wells
    if unit is not None:
        posted.quantity = replace(posted.quantity, unit=unit)
    if bounds is not None:
        if not wells["value"].dropna().between(*bounds).all():
            raise InputError(f"{column} is not within {bounds[0]:g} to {bounds[1]:g}. Widen them.")
        posted.quantity = replace(posted.quantity, low=bounds[0], high=bounds[1])
    plane, surface = _fit(posted, column)
    reach = reach or surface.usual_reach
    x, y = _axes(plane, surface.points, reach, cell)
    centres = np.stack(np.meshgrid(x, y), axis=-1).reshape(-1, 2)
    grid = surface.at(plane.metres(centres), reach).reshape(y.size, x.size)
    wells.loc[wells["value"].notna(), "left_out"] = surface.left_out
    sources = paths_among(table, positions)
    about = posted.in_degrees, reach, posted.notes, sources
    return FieldMap(column, posted.zone, posted.quantity, x, y, grid, wells, *about)
