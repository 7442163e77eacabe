"""A whole interpretation: against lasio's bare read and write, with a plot, and at size."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import lasio
import numpy as np
from files import ROWS, synthetic_las, timed

import welly_petro as wp


def _interpret(source, out):
    return wp.read_las(source).petro.interpret().save(out, plot=False)


def _command(source, out, *options):
    """Run `welly-petro interpret` in a process of its own, and return its peak memory in GB."""
    words = [sys.executable, "-m", "welly_petro", "interpret", source, "--out", out, *options]
    process = subprocess.Popen(words, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = status
    assert status == 0
    return usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e9


def _growth(small, large):
    """How many times as long `large` takes as `small`, which is a tenth of the work.

    Ten small runs are timed together, in turn with the large one. The best of several short runs
    would catch a quiet moment that no long run can.
    """
    rounds = [
        (timed(lambda: [small() for _ in range(10)], 1)[0], timed(large, 1)[0]) for _ in range(3)
    ]
    tenfold, longer = np.min(rounds, axis=0)
    return 10 * longer / tenfold


def _import_time(module, folder):
    """Return the least seconds of an import in a new process, with compiled files as installed."""
    environment = os.environ | {"PYTHONPYCACHEPREFIX": str(folder), "PYTHONDONTWRITEBYTECODE": ""}
    code = f"import time; t = time.perf_counter(); import {module}; print(time.perf_counter() - t)"
    call = [sys.executable, "-W", "ignore", "-c", code]
    return min(float(subprocess.check_output(call, env=environment)) for _ in range(6))


def _small_things(folder):
    ours, theirs = (_import_time(module, folder / "pyc") for module in ("welly_petro", "welly"))
    print(f"import: {ours:.2f} s, welly {theirs:.2f} s: {ours / theirs:.2f} (target at most 1.15)")
    sample = wp.sample_path("synthetic_46.las")
    ours, _ = timed(lambda: _interpret(sample, folder / "out"), 15)
    theirs, _ = timed(lambda: lasio.read(sample).write(str(folder / "lasio.las")), 15)
    print(
        f"read, interpret and write, a sample well: {ours:.3f} s, lasio {theirs:.3f} s: "
        f"{ours / theirs:.2f} times as long (target at most 1.5)"
    )
    well = wp.read_las(synthetic_las(folder / "zoned.las", 30_000, step=0.1))

    def zoned(count):
        tops = {f"Z{n}": 1000 + 3000 * n / count for n in range(count)}
        return lambda: well.petro.interpret(tops=tops, zones={name: {"m": 1.9} for name in tops})

    print(f"200 zones against 20: {_growth(zoned(20), zoned(200)):.1f} (target at most 12)")


def main():
    """Print each ratio beside its target."""
    with tempfile.TemporaryDirectory() as name:
        folder, out = Path(name), Path(name, "out")
        small = synthetic_las(folder / "small.las")
        large = synthetic_las(folder / "large.las", 10 * ROWS)
        # First, while this process is small: a child's peak memory starts from its parent's.
        peak = _command(large, out)
        print(f"interpret, {10 * ROWS:,} rows, with the plot: {peak:.2f} GB (target under 2.5)")
        _small_things(folder)
        ours, _ = timed(lambda: _interpret(small, out))
        theirs, _ = timed(lambda: lasio.read(small).write(str(folder / "lasio.las")), 2)
        print(
            f"read, interpret and write, {ROWS:,} rows: {ours:.2f} s, lasio's read and write "
            f"{theirs:.1f} s: {theirs / ours:.1f} times as fast (target 8)"
        )
        ratio = _growth(lambda: _interpret(small, out), lambda: _interpret(large, out))
        print(f"the same, {10 * ROWS:,} rows: {ratio:.1f} times as long (target at most 12)")
        layered = synthetic_las(folder / "layered.las", 30_000, step=0.1, beds=1_000)
        bare, _ = timed(lambda: _command(layered, out, "--no-plot"))
        drawn, _ = timed(lambda: _command(layered, out))
        print(
            f"interpret, 30,000 samples, 1,000 beds: {drawn:.1f} s, with --no-plot {bare:.1f} s: "
            f"{drawn / bare:.2f} times as long (target at most 2.5)"
        )


if __name__ == "__main__":
    main()
