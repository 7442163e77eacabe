"""Moving core from the driller's depth to the log's."""

from collections.abc import Sequence

import numpy as np

from welly_petro.arrays import Array, Indices
from welly_petro.calibration.estimation import numbered
from welly_petro.calibration.inputs import has
from welly_petro.calibration.matching import Matched, Site, readings
from welly_petro.engine.view import RunView

MAX_SHIFT_M = 3.0
_ROLES = ("rhob", "dt", "nphi", "gr_index", "ngr_index", "sp_index")
_PLUGS_PER_LOG = 8
_STEP_M = 0.05
_MOST_STEPS = 200
# A shift must give this correlation, stand this many standard errors clear of none, and gain
# this many on the unshifted one. The best of many shifts gains something even on noise.
_LEAST_CORRELATION, _CLEAR, _GAIN = 0.5, 3.5, 1.5


def _best_shift(correlations: Array, plugs: int) -> int:
    """The place of the shift to take, among some whose middle one is none."""
    none = correlations.size // 2
    z = np.arctanh(np.clip(np.nan_to_num(correlations), -0.9999, 0.9999)) * np.sqrt(plugs - 3)
    best = int(np.argmax(z))
    convincing = correlations[best] >= _LEAST_CORRELATION and z[best] >= _CLEAR
    return best if convincing and z[best] - z[none] >= _GAIN else none


def _line(logs: Array, phi: Array) -> tuple[Array, float]:
    """The weights that take logs to porosity, and the correlation, allowing for their number."""
    centred, spread = logs.T - logs.mean(axis=1), phi - phi.mean()
    weights = np.linalg.lstsq(centred, spread, rcond=None)[0].astype(float)
    missed = np.sum((centred @ weights - spread) ** 2) / (phi.size - 1 - len(logs))
    return weights, float(np.sqrt(max(1 - missed / np.var(phi, ddof=1), 0)))


class _Shifter:
    """Moves the core of one well."""

    def __init__(self, core: Matched, site: Site, max_shift: float | None) -> None:
        self.core, self.logs, self.phi = core, site.logs, core.measured("phi")
        metres = site.logs.metres_per_unit
        reach = MAX_SHIFT_M / metres if max_shift is None else max_shift
        steps = int(np.clip(round(reach * metres / _STEP_M), 1, _MOST_STEPS))
        self.shifts = np.linspace(-reach, reach, 2 * steps + 1)

    def _seen(self, log: Array, rows: Indices) -> Array:
        """The log at each plug (columns) for each shift (rows)."""
        spans = (each[rows] + self.shifts[:, None] for each in (self.core.top, self.core.base))
        return readings(self.logs, log, *spans)

    def covering(self, run: RunView, rows: Indices) -> list[Array]:
        """The porosity logs that reach most plugs, as many as those plugs can bear."""
        rows = rows[np.isfinite(self.phi[rows])]
        logs = [run.lookup(role) for role in _ROLES]
        reached = [np.isfinite(self._seen(log, rows)).all(axis=0).sum() for log in logs]
        kept = [log for log, count in zip(logs, reached, strict=True) if count > 0.7 * max(reached)]
        return kept[: max(reached) // _PLUGS_PER_LOG]

    def move(self, logs: Sequence[Array], rows: Indices, is_line: bool = False) -> Array | None:
        """Move these plugs to where the logs explain them best, and return that blend of logs.

        `is_line` says that the one log is such a blend already, so porosity must rise with it.
        """
        seen = np.stack([self._seen(log, rows) for log in logs], axis=1)
        # Every shift is judged on the same plugs.
        usable = np.isfinite(self.phi[rows]) & np.isfinite(seen).all(axis=(0, 1))
        depths, phi = np.unique(self.core.depth[rows][usable]), self.phi[rows][usable]
        if depths.size < max(_PLUGS_PER_LOG, 4 * len(logs)) or not np.ptp(phi):
            return None
        weights, fits = zip(*(_line(each[:, usable], phi) for each in seen), strict=True)
        signs = np.sign([each[0] for each in weights]) if is_line else 1
        place = _best_shift(np.array(fits) * signs, depths.size)
        if place in (0, self.shifts.size - 1):
            text = f"{self.logs.name}: core from {depths[0]:.1f} matches best at the search's end"
            self.core.job.note(
                "warning", f"{text}, so it was not moved: raise max_shift", "shift_at_limit"
            )
            place = self.shifts.size // 2
        self.core.move(rows, self.shifts[place])
        return np.asarray(weights[place] @ np.array(logs))


def _cores(core: Matched, site: Site) -> dict[str, Indices]:
    rows = site.rows[np.isfinite(core.depth[site.rows])]
    if not has(core.frame, "core"):
        return {"all": rows}
    names = core.frame["core"].ffill().to_numpy()[rows]
    cores = numbered(names)
    return {f"core {names[cores == n][0]}": rows[cores == n] for n in np.unique(cores)}


def shift_core(core: Matched, shift: float | None, max_shift: float | None) -> Array:
    """Move all of a well's core, then each core on its own, and return each plug's shift."""
    before = core.depth
    for site, run in zip(core.sites, core.runs, strict=True):
        if shift is not None:
            core.move(site.rows, shift)
            continue
        shifter, cores = _Shifter(core, site, max_shift), _cores(core, site)
        logs = shifter.covering(run, site.rows)
        blend = shifter.move(logs, site.rows) if logs else None
        if blend is not None and len(cores) > 1:
            for rows in cores.values():
                shifter.move([blend], rows, is_line=True)
        moves = {name: (core.depth - before)[rows[0]] for name, rows in cores.items()}
        moved = [f"{name} {move:+.2f}" for name, move in moves.items() if abs(move) > 1e-6]
        text = f"core moved to log depth, in {site.logs.depth_unit}: {', '.join(moved)}"
        why = "the plugs are too few to match" if blend is None else "no shift is clearly better"
        core.job.note(
            "guessed",
            f"{site.logs.name}: {text if moved else f'core not moved: {why}'}",
            "core_shift",
        )
    return np.round(core.depth - before, 6)
