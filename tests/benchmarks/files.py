"""Reading and writing LAS, against lasio in the same run: `python tests/benchmarks/files.py`."""

import tempfile
import time
from pathlib import Path

import lasio
import numpy as np
from scipy.ndimage import gaussian_filter1d

import welly_petro as wp

ROWS = 200_000
STEP = 0.01
NULL = -999.25
# Mnemonic, unit and decimals. The depth is not counted among the twelve.
CURVES = (
    *(("GR", "gAPI", 3), ("SP", "mV", 3), ("CALI", "in", 3), ("BS", "in", 3)),
    *(("DT", "us/ft", 3), ("DTS", "us/ft", 3), ("RHOB", "g/cm3", 4), ("NPHI", "v/v", 4)),
    *(("PEF", "b/e", 3), ("RT", "ohm.m", 4), ("LLS", "ohm.m", 4), ("RXO", "ohm.m", 4)),
)


def _rock(rows, beds, chance):
    """Clay volume, porosity and water saturation of alternating sands and shales."""
    edges = np.cumsum(chance.uniform(0.3, 1.7, beds))
    bed = np.searchsorted(edges / edges[-1], np.arange(rows) / rows)
    sand = np.arange(beds) % 2 == 1
    vcl = np.where(sand, chance.uniform(0.02, 0.25, beds), chance.uniform(0.6, 0.95, beds))
    phi = chance.uniform(0.12, 0.3, beds) * (1 - vcl)
    sw = np.where(sand & (chance.random(beds) < 0.4), chance.uniform(0.2, 0.5, beds), 1.0)
    return (gaussian_filter1d(values[bed], 1.5) for values in (vcl, phi, sw))


def _logs(vcl, phi, sw, chance):
    def noisy(values, spread):
        return values + chance.normal(0, spread, values.size)

    def resistivity(water, saturation):
        conductance = (phi * saturation) ** 2 / water + vcl * saturation / 3.0
        return np.exp(noisy(-np.log(conductance), 0.02))

    quartz = 1 - vcl - phi
    dt = 55.5 * quartz + 95 * vcl + 189 * phi
    return {
        "GR": noisy(20 + 110 * vcl, 2.5),
        "SP": noisy(-80 * (1 - vcl), 0.7),
        "CALI": noisy(8.45 + 0.6 * vcl, 0.03),
        "BS": np.full(vcl.size, 8.5),
        "DT": noisy(dt, 0.8),
        "DTS": noisy(dt * (1.6 + 0.3 * vcl), 1.5),
        "RHOB": noisy(2.65 * quartz + 2.5 * vcl + phi, 0.012),
        "NPHI": noisy(phi + 0.3 * vcl, 0.008),
        "PEF": noisy(1.8 + 1.6 * vcl, 0.05),
        "RT": resistivity(0.04, sw),
        "LLS": resistivity(0.1, sw**0.6),
        "RXO": resistivity(0.25, sw**0.2),
    }


def synthetic_las(path, rows=ROWS, *, step=STEP, beds=None, seed=0):
    """Write a SYNTHETIC well of twelve curves that can be interpreted, and return its path.

    Beds are 3 m thick on average unless their number is given. Rw is 0.04 ohm.m. The pad logs
    start a little below the others, so the file has nulls.
    """
    chance = np.random.default_rng(seed)
    logs = _logs(*_rock(rows, beds or max(2, round(rows * step / 3)), chance), chance)
    for name in ("RHOB", "PEF", "RXO"):
        logs[name][: rows // 50] = NULL
    depth = 1000 + step * np.arange(rows)
    header = [
        *("~Version", "VERS. 2.0 :", "WRAP. NO :", "~Well"),
        *(f"STRT.m {depth[0]:.4f} :", f"STOP.m {depth[-1]:.4f} :", f"STEP.m {step} :"),
        *(f"NULL. {NULL} :", "WELL. Synthetic benchmark :", "~Parameter", "RMF.ohm.m 0.25 :"),
        *("~Curve", "DEPT.m :", *(f"{name}.{unit} : synthetic" for name, unit, _ in CURVES)),
        *("~Other", "SYNTHETIC DATA, which support no claim about real rock.", "~ASCII"),
    ]
    table = np.column_stack([depth, *(logs[name] for name, _, _ in CURVES)])
    formats = ["%10.4f", *(f"%10.{decimals}f" for _, _, decimals in CURVES)]
    np.savetxt(path, table, fmt=formats, header="\n".join(header), comments="")
    return Path(path)


def timed(work, repeats=3):
    """The least seconds that `work` takes, and what it returns."""
    seconds = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = work()
        seconds.append(time.perf_counter() - start)
    return min(seconds), result


def _wrapped(source, path):
    """Write the same file with WRAP YES: the depth on a line of its own, then lines of six."""
    header, _, data = source.read_text().partition("~ASCII\n")
    rows = (line.split() for line in data.splitlines())
    steps = ("\n".join([row[0], " ".join(row[1:7]), " ".join(row[7:])]) for row in rows)
    path.write_text(header.replace("WRAP. NO", "WRAP. YES") + "~ASCII\n" + "\n".join(steps) + "\n")
    return path


def main():
    """Print each ratio beside its target."""
    with tempfile.TemporaryDirectory() as folder:
        source, out = synthetic_las(Path(folder, "in.las")), Path(folder, "out.las")
        wrapped = _wrapped(source, Path(folder, "wrapped.las"))
        reading, well = timed(lambda: wp.read_las(source), 5)
        unwrapping, _ = timed(lambda: wp.read_las(wrapped))
        writing, _ = timed(lambda: wp.write_las(well, out))
        their_reading, las = timed(lambda: lasio.read(source), 2)
        their_unwrapping, _ = timed(lambda: lasio.read(wrapped, engine="normal"), 1)
        their_writing, _ = timed(lambda: las.write(str(out)), 2)
    for name, ours, theirs, target in (
        ("read_las", reading, their_reading, 10),
        ("read_las, wrapped", unwrapping, their_unwrapping, 5),
        ("write_las", writing, their_writing, 6),
    ):
        print(
            f"{name}, {ROWS:,} rows: {ours:.2f} s, lasio {theirs:.2f} s: "
            f"{theirs / ours:.1f} times as fast (target {target})"
        )


if __name__ == "__main__":
    main()
