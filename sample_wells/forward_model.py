"""Make the synthetic sample wells: `python -m welly_petro.sample_wells.forward_model`.

Each well's reservoir is its beds in Koval's (2012) table A.7. Everything else is invented: the
overburden, the water leg, the saturations, the tools, their noise, and the wells' positions. The
equations are written out here, not imported, so that the wells test the models and do not repeat
them.
"""

from pathlib import Path

import numpy as np
import pandas as pd
from scipy.ndimage import gaussian_filter1d

from welly_petro.arrays import Array

FOLDER = Path(__file__).parent
WELLS = (46, 51, 60, 83, 105, 140)
# The field, in metres on a grid of its own: the real positions were never published.
POSITIONS = {
    9: (1150, 2550),
    42: (3550, 1350),
    46: (2250, 2000),
    51: (1500, 1350),
    60: (1800, 2950),
    64: (900, 1850),
    67: (2950, 1750),
    83: (2900, 2550),
    105: (3700, 2200),
    111: (3300, 650),
    130: (2600, 3250),
    140: (2350, 1050),
}
# Tools that were calibrated unlike the rest, for standardisation to find: gain and offset.
MISCALIBRATED = {111: {"GK": (1.4, 1.5)}, 64: {"NGK": (0.6, 0.1)}}
STEP = 0.1
RW, RMF, BIT = 0.04, 0.3, 0.216

_COLUMNS = ["thickness", "gr_index", "ngr_index", "phi", "rock"]
_CURVES = {
    "GK": ("uR/h", "gamma ray", 2),
    "PS": ("mV", "spontaneous potential", 1),
    "NGK": ("cond.u.", "neutron-gamma", 3),
    "AK": ("us/m", "sonic", 1),
    "BK": ("ohm.m", "laterolog", 3),
    "MBK": ("ohm.m", "microlaterolog", 3),
    "DS": ("mm", "caliper", 1),
}


def _shales(rng: np.random.Generator, count: int) -> list[tuple[float, float, float, float, str]]:
    return [
        (rng.uniform(3, 7), rng.uniform(0.9, 1.02), rng.uniform(-0.02, 0.03), 0.02, "shale")
        for _ in range(count)
    ]


def section(well: int) -> pd.DataFrame:
    """The well's true beds: depths, readings, porosity, clay, B and water saturation."""
    rng = np.random.default_rng(well)
    printed = pd.read_csv(FOLDER / "bohorodchany_beds.csv").query(f"well == {well}")
    bases = [*printed.top_m.iloc[1:], printed.base_m.iloc[-1]]
    porosity = printed.phi_rxo_pct.fillna(printed.phi_gr_pct) / 100
    store = [
        (base - top, gamma, neutron, phi, "gas")
        for top, base, gamma, neutron, phi in zip(
            printed.top_m, bases, printed.gr_index, printed.ngr_index, porosity, strict=True
        )
    ]
    above = [*_shales(rng, 4), (rng.uniform(8, 10), 0.0, 1.0, 0.005, "anhydrite"), *_shales(rng, 3)]
    gammas = rng.uniform(0.05, 0.35, 4)
    aquifer = [(rng.uniform(3, 5), g, 0.28 + 0.27 * g, 0.26 - 0.339 * g, "water") for g in gammas]
    layers = [*above, *store, *_shales(rng, 1), *aquifer, *_shales(rng, 2)]
    beds = pd.DataFrame(layers, columns=_COLUMNS)
    overburden = sum(layer[0] for layer in above)
    beds["base"] = printed.top_m.iloc[0] - overburden + beds.thickness.cumsum()
    beds["top"] = beds.base - beds.thickness
    beds["vcl"] = 1.72 - np.sqrt(1.72**2 - 1.9 * beds.gr_index.clip(0, 1))
    beds["cement_b"] = beds.ngr_index - (0.532 - 0.804 * beds.phi)
    held = (0.10 + 0.015 / beds.phi + 0.5 * beds.vcl).clip(upper=1)
    beds["sw"] = held.where(beds.rock == "gas", 1.0)
    return beds


def on_samples(beds: pd.DataFrame, depth: Array) -> pd.DataFrame:
    """The true bed at each depth."""
    rows = np.searchsorted(beds.base, depth).clip(max=len(beds) - 1)
    return beds.iloc[rows].reset_index(drop=True)


def smeared(values: Array, metres: float) -> Array:
    """What a tool of this vertical resolution sees."""
    return gaussian_filter1d(np.asarray(values, dtype=float), metres / STEP / 2.355, mode="nearest")


def counted(rng: np.random.Generator, reading: Array, counts_per_unit: float) -> Array:
    """A nuclear log: counting noise, then the ratemeter's smoothing."""
    return smeared(rng.poisson(smeared(reading, 0.3) * counts_per_unit) / counts_per_unit, 0.25)


def logs(well: int) -> pd.DataFrame:
    """The open-hole logs of a well."""
    rng, beds = np.random.default_rng([well, 1]), section(well)
    depth = np.arange(np.ceil(beds.top.iloc[0]) * 10, np.floor(beds.base.iloc[-1]) * 10 + 1) / 10
    rock = on_samples(beds, depth)
    shale, sand = rock.rock == "shale", rock.rock.isin(["gas", "water"])
    adsorbed = rock.vcl * 0.2 + rock.cement_b.clip(lower=0) * 5.4 * 0.0156
    d = adsorbed / rock.phi * (RW / 0.064 - 1)
    rt = RW / rock.phi**2 / (rock.sw**2 + d * rock.sw).clip(lower=1e-3)
    rxo = 1.03 * RMF / rock.phi**1.918
    alpha = ((100 * rock.phi - 4.74) / 19.7).clip(0, 1).where(sand, 0)
    washout = shale * smeared(rng.gamma(0.25, 0.1, depth.size), 3.0)

    def noise(size: float) -> Array:
        return smeared(rng.normal(0, size, depth.size), 0.25)

    def resistivity(in_sand: pd.Series, metres: float) -> Array:
        whole = in_sand.where(sand, np.where(shale, 3.0, 900.0))
        return np.exp(smeared(np.log(whole), metres) + noise(0.03))

    dt = 182 + 438 * rock.phi + 148 * rock.vcl
    table = pd.DataFrame(
        {
            "DEPT": depth,
            "GK": counted(rng, 4 + 7 * rock.gr_index, 40),
            "PS": smeared(-60 * alpha, 1.0) + 0.05 * (depth - depth[0]) + noise(0.6),
            "NGK": counted(rng, 1.2 + 2.4 * rock.ngr_index, 700),
            "AK": smeared(dt.where(~shale, 330), 0.4) + noise(3),
            "BK": resistivity(rt, 0.5),
            "MBK": resistivity(rxo, 0.15),
            "DS": 1000 * (BIT + smeared(washout - 0.008 * sand, 0.3)) + noise(1),
        }
    )
    for curve, (gain, offset) in MISCALIBRATED.get(well, {}).items():
        table[curve] = gain * table[curve] + offset
    return table


def write(
    path: Path,
    well: int | str,
    table: pd.DataFrame,
    curves: dict[str, tuple[str, str, int]],
    header: tuple[str, ...] = (),
) -> None:
    """Write a LAS file that says it is synthetic. `curves` gives unit, meaning and decimals."""
    field, origin = "after Bohorodchany", f"well {well} of Koval (2012), table A.7"
    if isinstance(well, str):
        field, origin = "invented", "an invented section"
    lines = [
        "~Version",
        "VERS. 2.0 : CWLS LAS 2.0",
        "WRAP. NO : one line per depth",
        "~Well",
        f"STRT.m {table.DEPT.iloc[0]:.1f} : first depth",
        f"STOP.m {table.DEPT.iloc[-1]:.1f} : last depth",
        f"STEP.m {STEP} : step",
        "NULL. -999.25 : no value",
        f"WELL. Synthetic {well} : well",
        f"FLD . Synthetic, {field} : field",
        *header,
        "~Curve",
        "DEPT.m : measured depth",
        *(f"{name}.{unit} : synthetic {meaning}" for name, (unit, meaning, _) in curves.items()),
        "~Other",
        f"SYNTHETIC DATA, forward-modelled from {origin}.",
        "These logs were never measured and support no claim about real rock.",
        "~ASCII",
    ]
    rounded = table.round({name: decimals for name, (_, _, decimals) in curves.items()})
    rows = rounded[["DEPT", *curves]].to_csv(
        sep=" ", header=False, index=False, lineterminator="\n"
    )
    path.write_text("\n".join(lines) + "\n" + rows, encoding="ascii", newline="\n")


def tops(well: int) -> list[tuple[str, str, float]]:
    """The well's name, and each zone's name and top."""
    beds = section(well)
    first = beds.groupby("rock").top.min()
    zones = {"Cap": beds.top.iloc[0], "Store": first["gas"], "Aquifer": first["water"]}
    return [(f"Synthetic {well}", zone, round(top, 1)) for zone, top in zones.items()]


def main(folder: Path = FOLDER) -> None:
    """Write every sample well, their tops and their positions."""
    mud = (
        "~Parameter",
        f"BS  .mm {BIT * 1000:g} : bit size",
        f"RMF .ohm.m {RMF} : filtrate, in situ",
    )
    field = dict.fromkeys((*WELLS, *POSITIONS))
    for well in field:
        write(folder / f"synthetic_{well}.las", well, logs(well), _CURVES, mud)
    table = pd.DataFrame(
        [row for well in field for row in tops(well)], columns=["well", "zone", "top_m"]
    )
    table.to_csv(folder / "synthetic_tops.csv", index=False, lineterminator="\n")
    note = "invented (the real ones were never published)"
    rows = [(f"Synthetic {well}", x, y, note) for well, (x, y) in POSITIONS.items()]
    places = pd.DataFrame(rows, columns=["well", "x_m", "y_m", "note"])
    places.to_csv(folder / "synthetic_positions.csv", index=False, lineterminator="\n")


if __name__ == "__main__":
    main()
