"""Make the synthetic surveys: `python -m welly_petro.sample_wells.seasonal_surveys`.

Two years of a gas store: full each October, and drawn down each April, when water rises into
the lower beds. The seasons, the borehole, the depth errors and the noise are all invented. The
equations are written out here, not imported, so that the surveys test the models.

Well 46 has all four. Most other wells have the first, so that the lifetimes can be mapped.
"""

from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
from welly_petro.sample_wells import forward_model

from welly_petro.arrays import Array

WELL = 46
OTHER_WELLS = (9, 42, 60, 64, 67, 83, 105, 111, 130, 140)
# Brine of 0.04 ohm.m at the store's 43 °C, and what the casing and cement add, in c.u.
SIGMA_WATER, SIGMA_BOREHOLE = 72.0, 0.9
RESIDUAL_GAS = 0.25
_SIGMA_GAS_PER_MPA = 0.345
_CURVES = {"GK": ("uR/h", "gamma ray through casing", 2), "TAU": ("us", "neutron lifetime", 1)}


class Season(NamedTuple):
    """A survey's date, the pressure in MPa, the water's level, and what its depths lack."""

    date: str
    pressure: float
    contact: float
    depth_shift: float


SEASONS = (
    Season("2021-10-14", 10.4, np.inf, 0.6),
    Season("2022-04-12", 6.8, 1122.5, -1.2),
    Season("2022-10-18", 10.0, 1131.0, 1.8),
    Season("2023-04-11", 6.1, 1114.5, -0.4),
)


def true_rock(season: Season, depth: Array, well: int = WELL) -> pd.DataFrame:
    """The true bed at each depth, with the season's water saturation."""
    rock = forward_model.on_samples(forward_model.section(well), depth)
    rock["sw"] = rock.sw.where(depth < season.contact, rock.sw.clip(lower=1 - RESIDUAL_GAS))
    return rock


def _sigma(season: Season, rock: pd.DataFrame) -> Array:
    solid = 1 - rock.phi
    carbonate = solid * np.interp(rock.cement_b, [0.03, 0.65], [0.04, 0.20])
    clay = np.maximum(rock.vcl, 0.2 * solid - carbonate)
    grains = 4545 * ((solid - clay - carbonate) / 794 + clay / 270 + carbonate / 630)
    grains = grains.mask(rock.rock == "shale", 26.0).mask(rock.rock == "anhydrite", 12.5)
    fluid = rock.sw * SIGMA_WATER + (1 - rock.sw) * _SIGMA_GAS_PER_MPA * season.pressure
    return np.asarray(grains + rock.phi * fluid + SIGMA_BOREHOLE)


def survey(number: int, well: int = WELL) -> pd.DataFrame:
    """The logs of one season."""
    rng, season = np.random.default_rng([well, 2, number]), SEASONS[number]
    depth = np.arange(10_750, 11_641) / 10
    if well != WELL:
        depth = forward_model.logs(well)["DEPT"].to_numpy()[150:-50]
    rock = true_rock(season, depth + season.depth_shift, well)
    gamma = forward_model.counted(rng, 0.7 * (4 + 7 * rock.gr_index), 40)
    # Each other well's casing adds a little more or less.
    sigma = forward_model.counted(rng, _sigma(season, rock) + 0.01 * (well - WELL), 100)
    return pd.DataFrame({"DEPT": depth, "GK": gamma, "TAU": 4545 / sigma})


def main(folder: Path = forward_model.FOLDER) -> None:
    """Write every survey."""
    planned = [(WELL, number) for number in range(len(SEASONS))] + [(w, 0) for w in OTHER_WELLS]
    for well, number in planned:
        season = SEASONS[number]
        header = (
            f"DATE. {season.date} : log date",
            "~Parameter",
            f"PRES.MPa {season.pressure} : formation pressure",
        )
        path = folder / f"survey_{well}_{season.date[:7]}.las"
        forward_model.write(path, well, survey(number, well), _CURVES, header)


if __name__ == "__main__":
    main()
