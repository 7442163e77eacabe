"""The logs at the depths of a table's plugs or beds."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from welly_petro.arrays import Array, Indices, Mask, divide
from welly_petro.calibration import columns
from welly_petro.calibration.estimation import FEWEST_GROUPS, Target, numbered
from welly_petro.calibration.inputs import METRES_PER_UNIT, column, has, need
from welly_petro.calibration.job import Job
from welly_petro.curves.logs import Logs
from welly_petro.curves.spelling import listed
from welly_petro.curves.well_names import well_key
from welly_petro.engine.calls import show
from welly_petro.engine.view import RunView
from welly_petro.errors import InputError
from welly_petro.io import Column
from welly_petro.recipes.recipe import Recipe

_BLOCKS = 5


def readings(logs: Logs, values: Array, top: Array, base: Array) -> Array:
    """A log's mean over each interval, or its value there if that is thinner than a step."""
    if logs.bounds is not None:
        return values
    middle, (cell_top, cell_base) = (top + base) / 2, logs.cells
    cell = np.searchsorted(cell_top, middle, "right") - 1
    logged = (cell >= 0) & (middle <= cell_base[cell])
    at_middle = np.where(logged, np.interp(middle, logs.depth, values), np.nan)
    first, last = np.searchsorted(logs.depth, top), np.searchsorted(logs.depth, base, "right")
    sums = np.append(0, np.nancumsum(values))
    counts = np.append(0, np.cumsum(np.isfinite(values)))
    known = counts[last] - counts[first]
    mean = divide(sums[last] - sums[first], np.where(2 * known > last - first, known, 0))
    return np.where(last - first > 1, mean, at_middle)


def blocks(order: Array) -> Indices:
    """Runs of neighbours, for data that come with no groups of their own."""
    rank = np.searchsorted(np.sort(order), order)
    return numbered(rank * _BLOCKS // max(order.size, 1))


@dataclass
class Site:
    """A well's logs, or a table's own readings, and the table's rows that belong to them."""

    logs: Logs
    rows: Indices


class Matched:
    """A table's rows, each with its place in a well's logs or its own readings.

    Attributes:
        top: Each row's top in its well's unit; `base` is the same for a plug.
        wanted: The rows in the interval that the user asked for.
        runs: The recipe as last run on each site.
    """

    def __init__(self, job: Job, specs: Sequence[Column], *needed: str) -> None:
        self.job = job
        self.frame = job.tables.joined(specs if job.well_sources else (*specs, *columns.READINGS))
        if needed:
            need(self.frame, specs, *needed)
        if job.well_sources or job.has_interval:
            need(self.frame, specs, "depth", "top")
        depth, top, base = (column(self.frame, name) for name in ("depth", "top", "base"))
        self.top = np.where(np.isnan(depth), top, depth)
        self.base = np.where(np.isnan(depth) & np.isfinite(base), base, self.top)
        if (self.base < self.top).any():
            wrong = self.top[self.base < self.top][0]
            raise InputError(f"The base is above the top at {wrong:g}. Correct or swap them.")
        self.wells = np.array(self.frame.get("well", [""] * len(self.frame)), dtype=str)
        self.sites = self._in_wells() if job.well_sources else [self._own_readings(needed)]
        self.rerun(job.recipe)
        self.wanted = np.zeros(len(self.frame), bool)
        for site, run in zip(self.sites, self.runs, strict=True):
            self.wanted[site.rows] = job.in_interval(self.depth[site.rows], run)
        if not self.wanted.any():
            raise InputError("No row of the table lies in the chosen interval. Widen it.")

    @property
    def depth(self) -> Array:
        """The middle of each row."""
        return np.asarray((self.top + self.base) / 2)

    def _own_readings(self, needed: Sequence[str]) -> Site:
        # What is to be predicted must not reach the recipe as a log.
        names = [spec.name for spec in columns.READINGS] + ["phi"] * ("phi" not in needed)
        roles = [name for name in names if has(self.frame, name)]
        # An index in the table was made with reference levels that the table may not hold.
        values = {r: column(self.frame, r) for r in roles if f"{r}_index" not in roles}
        metres = np.nan_to_num(column(self.frame, METRES_PER_UNIT), nan=1.0)
        self.top, self.base = (each * metres / metres[0] for each in (self.top, self.base))
        numeric = self.frame.select_dtypes("number")
        logs = Logs(
            "",
            self.depth,
            values,
            metres_per_unit=float(metres[0]),
            curves={name: column(numeric, name) for name in numeric},
            units=self.frame.attrs["units"],
            bounds=(self.top, self.base),
        )
        return Site(logs, np.arange(len(self.frame)))

    def _in_wells(self) -> list[Site]:
        wells, keys = self.job.wells, np.array([well_key(name) for name in self.wells])
        names = [logs.name for logs in wells]
        if len({well_key(name) for name in names}) < len(names):
            raise InputError(f"Wells share a name: {listed(names)}. Merge parts of one, or rename.")
        sites = [Site(logs, np.flatnonzero(np.isin(keys, _keys(logs)))) for logs in wells]
        if len(wells) == 1 and len(set(keys)) == 1:
            if keys[0] and not sites[0].rows.size:
                self.job.note(
                    "warning",
                    f"the table's well {self.wells[0]} is taken as {names[0]}",
                    "well_name_assumed",
                )
            sites = [Site(wells[0], np.arange(keys.size))]
        if not any(site.rows.size for site in sites):
            raise InputError(
                f"The table's wells ({listed(sorted(set(self.wells))) or 'not named'}) are none of "
                f"the logs' ({listed(names)}). Give the table a well column with those names."
            )
        found = np.isin(np.arange(keys.size), np.concatenate([site.rows for site in sites]))
        if lost := sorted(set(self.wells[~found])):
            self.job.note(
                "warning", f"no logs for the table's wells {listed(lost)}", "wells_without_logs"
            )
        if idle := [site.logs.name for site in sites if not site.rows.size]:
            self.job.note(
                "warning",
                f"no rows in the table for the wells {listed(idle)}",
                "wells_without_rows",
            )
        self.wells = self.wells.astype(object)
        for site in sites:
            self._place(site)
        return [site for site in sites if site.rows.size]

    def _place(self, site: Site) -> None:
        logs, rows = site.logs, site.rows
        scale = np.nan_to_num(column(self.frame, METRES_PER_UNIT) / logs.metres_per_unit, nan=1.0)
        self.top[rows], self.base[rows] = (self.top * scale)[rows], (self.base * scale)[rows]
        self.wells[rows], depth = logs.name, self.depth[rows]
        if rows.size and not ((depth >= logs.depth[0]) & (depth <= logs.depth[-1])).any():
            raise InputError(
                f"No depth in the table lies within the logs of {logs.name}, {logs.depth[0]:g} to "
                f"{logs.depth[-1]:g} {logs.depth_unit}. Check the well and the table's depth unit."
            )

    def move(self, rows: Indices, shift: float) -> None:
        """Add to the depths of these rows."""
        self.top[rows] += shift
        self.base[rows] += shift

    def rerun(self, recipe: Recipe) -> None:
        """Run a recipe on every site."""
        wells = None if self.job.well_sources else self.wells
        self.runs = [self.job.run(site.logs, recipe, wells) for site in self.sites]

    def read(self, get: Callable[[RunView], Array]) -> Array:
        """Some array of each run, at each wanted row."""
        values = np.full(len(self.frame), np.nan)
        for site, run in zip(self.sites, self.runs, strict=True):
            rows = site.rows
            values[rows] = readings(site.logs, get(run), self.top[rows], self.base[rows])
        return np.where(self.wanted, values, np.nan)

    def role(self, name: str) -> Array:
        """A log, result or setting at each row."""
        return self.read(lambda run: run.lookup(name))

    def curve(self, name: str) -> Array:
        """A result at each row."""
        return self.read(lambda run: run.curve(name))

    def argument(self, name: str, output: str) -> Array:
        """What the steps that gave `output` took for an argument, at each row."""
        return self.read(lambda run: run.argument(name, output))

    def measured(self, name: str) -> Array:
        """A column of the table, at each wanted row."""
        return np.where(self.wanted, column(self.frame, name), np.nan)

    def target(self, truth: Array, rows: Mask, points: str = "plugs") -> Target:
        """The values to predict, in the widest groups that there are enough of."""
        wells, depth = numbered(self.wells[rows]), self.depth[rows]
        choices = {"wells": wells}
        if has(self.frame, "core"):
            choices["cores"] = numbered(wells, self.frame["core"].ffill()[rows])
        for name, groups in choices.items():
            sizes = np.bincount(groups)
            # Without a group that holds nearly all the data, there would be little to fit to.
            if sizes.size >= FEWEST_GROUPS and sizes.max() <= 0.8 * sizes.sum():
                return Target(truth[rows], groups, name, points)
        order = np.where(np.isnan(depth), np.arange(depth.size), depth) + 1e6 * wells
        return Target(truth[rows], blocks(order), "depth blocks", points)


def note_guesses(job: Job, runs: Sequence[RunView], picks: Sequence[str]) -> None:
    """Show which curves were read, and those of the picked levels that the fits rest on."""
    for run in runs:
        well = f"{run.logs.name}: " if run.logs.name else ""
        curves = [f"{role}={'+'.join(names)}" for role, names in run.logs.sources.items()]
        picked = [f"{k}={show(p.value)} ({p.how})" for k, p in run.guesses.items() if k in picks]
        if curves:
            job.note("used", well + ", ".join(curves), "logs_used")
        if picked:
            job.note("guessed", well + ", ".join(picked), "guessed_values")
        for note in run.notes:
            job.notes.append(note.about(run.logs.name))


def _keys(logs: Logs) -> list[str]:
    return [well_key(name) for name in (logs.name, *logs.known_as)]
