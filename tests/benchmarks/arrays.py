"""The solvers, bed readings and bed picking, against what a user would otherwise use."""

import numpy as np
import ruptures
from files import timed
from scipy.optimize import brentq, elementwise, lsq_linear
from striplog import Interval, Striplog

from tests.made_up import layered_log, make_well, share_near
from welly_petro.beds.boundaries import pick_boundaries
from welly_petro.curves import find_logs
from welly_petro.models import saturation, sounding
from welly_petro.models.rock.minerals import END_POINTS
from welly_petro.models.rock.simplex import solve_volumes
from welly_petro.results.striplogs import as_beds

M, RW = 1.72, 0.4


def solver(size=10**6, one_by_one=20_000):
    chance = np.random.default_rng(0)
    phi, vcl, sw = (chance.uniform(*span, size) for span in ((0.05, 0.35), (0, 0.4), (0.05, 1)))
    d = vcl * 0.2 / phi * (RW / 0.22 - 1)
    rt = RW / phi**M / (sw**M + d * sw ** (M - 1))

    def residual(x, c, d):
        return x**M + d * x ** (M - 1) - c

    def by_scipy():
        terms = RW / (rt * phi**M), vcl * 0.2 / phi * (RW / 0.22 - 1)
        tolerances = {"fatol": 1e-10}
        return elementwise.find_root(residual, (1e-6, 1.5), args=terms, tolerances=tolerances).x

    c = RW / (rt * phi**M)
    ours, found = timed(lambda: saturation.ellansky(rt, phi, vcl, rw=RW, m=M), 7)
    theirs, _ = timed(by_scipy)
    pairs = list(zip(c[:one_by_one].tolist(), d[:one_by_one].tolist(), strict=True))
    looped, _ = timed(lambda: [brentq(residual, 1e-6, 1.5, args=pair) for pair in pairs])
    power, _ = timed(lambda: np.power(c, 1 / M), 7)
    print(
        f"ellansky, {size:,} samples: {ours:.3f} s, find_root {theirs:.2f} s: "
        f"{theirs / ours:.1f} times as fast (target 20); "
        f"residual {abs(residual(found, c, d)).max():.0e} (target under 1e-10)\n"
        f"  {looped * size / one_by_one / ours:.0f} times as fast as brentq per sample "
        f"(timed on {one_by_one:,}); as long as {ours / power:.1f} calls of np.power"
    )


def readings(beds=5_000, samples=2_000):
    """`Striplog.extract` searches every interval for every sample, so the log is kept short."""
    depth = np.linspace(0.01, beds - 0.01, samples)
    gamma = np.random.default_rng(0).normal(80, 20, samples)
    well = make_well(depth, GR=(gamma, "API"))
    intervals = Striplog([Interval(top, top + 1) for top in range(beds)])

    def read():
        logs = find_logs(well)
        return as_beds(intervals, logs).read(logs.values["gr"])

    ours, _ = timed(read)
    theirs, _ = timed(lambda: intervals.extract(gamma, depth, "GR", np.mean), 1)
    print(
        f"bed readings, {beds:,} beds of a Striplog, {samples:,} samples: {ours:.3f} s, "
        f"Striplog.extract {theirs:.1f} s: {theirs / ours:.0f} times as fast (target 100)"
    )


def picking(samples=200_000, noise=6.0):
    depth, log, true = layered_log(0, samples, noise=noise)
    # ruptures is told the true noise; ours has to estimate it.
    penalty = 2 * np.log(samples) * noise**2
    detector = ruptures.KernelCPD("linear", min_size=4)
    ours, own = timed(lambda: pick_boundaries(depth, log), 7)
    theirs, other = timed(lambda: np.array(detector.fit_predict(log, pen=penalty)[:-1]), 7)
    print(
        f"bed picking, {samples:,} samples: {ours:.3f} s, KernelCPD {theirs:.3f} s: "
        f"{ours / theirs:.2f} times as long (target at most 2)"
    )
    for name, cuts in (("ours", own), ("KernelCPD", other)):
        print(f"  {name}: {share_near(true, cuts):.2%} found, {share_near(cuts, true):.2%} true")


def minerals(size=200_000, one_by_one=2_000):
    chance = np.random.default_rng(0)
    ends = np.array(
        [END_POINTS[name][:4] for name in ("quartz", "calcite", "dolomite", "clay", "water")]
    ).T
    errors = np.array([[0.025], [0.025], [15], [0.6]])
    logs = ends @ chance.dirichlet([0.5] * 5, size).T + errors * chance.normal(size=(4, size))
    weights = np.broadcast_to(1 / errors, logs.shape)
    rows = np.vstack([ends / errors, np.full(5, 1e5)])

    def by_scipy():
        sides = (np.r_[each, 1e5] for each in (logs / errors).T[:one_by_one])
        return np.array([lsq_linear(rows, side, (0, np.inf), method="bvls").x for side in sides])

    ours, found = timed(lambda: solve_volumes(ends, logs, weights, True))
    theirs, reference = timed(by_scipy)
    print(
        f"mineral volumes, {size:,} samples: {ours:.2f} s: "
        f"{theirs / one_by_one * size / ours:.0f} times as fast as lsq_linear per sample "
        f"(target 20); they differ by at most {abs(found.T[:one_by_one] - reference).max():.0e}"
    )


def soundings(beds=1_000):
    rt, invaded = np.exp(np.random.default_rng(0).uniform(1, 4, (2, beds)))
    hole = {"rm": 1, "hole_diameter": 0.216}
    read = sounding.apparent_resistivity(rt, r_invaded=invaded, invaded_diameter=0.9, **hole)
    seconds, _ = timed(lambda: sounding.invert(read, **hole), 2)
    print(f"lateral sounding, {beds:,} beds: {seconds:.1f} s")


def main():
    """Print each ratio beside its target."""
    solver()
    readings()
    picking()
    minerals()
    soundings()


if __name__ == "__main__":
    main()
