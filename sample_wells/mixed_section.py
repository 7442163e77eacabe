"""Make `mixed_section.las`: `python -m welly_petro.sample_wells.mixed_section`.

An invented section of shale, an oil sand on water, coal, limestone, anhydrite and dolomite, with
a full suite of logs. The lateral sondes come from the package's own forward model.
"""

from pathlib import Path

import numpy as np
import pandas as pd
from welly_petro.sample_wells import forward_model

from welly_petro.models.sounding import apparent_resistivity

RW, RM = 0.05, 0.8
# Density, neutron porosity in limestone units, transit time, PEF and gamma of each solid.
SOLIDS = {
    "quartz": (2.65, -0.04, 182, 1.8, 25),
    "calcite": (2.71, 0.0, 156, 5.1, 10),
    "dolomite": (2.87, 0.03, 143, 3.1, 12),
    "anhydrite": (2.98, -0.01, 164, 5.1, 8),
    "coal": (1.45, 0.55, 420, 0.4, 30),
}
SHALE = (2.48, 0.33, 310, 3.3, 120)
# Thickness, solid, shale volume, porosity and water saturation, from 2000 m down.
BEDS = [
    *((22, "quartz", 0.95, 0.0, 1), (9, "quartz", 0.05, 0.24, 0.16), (3, "quartz", 0.3, 0.14, 0.4)),
    *(
        (12, "quartz", 0.08, 0.21, 0.22),
        (3, "quartz", 0.1, 0.2, 0.6),
        (19, "quartz", 0.08, 0.22, 1),
    ),
    *((12, "quartz", 0.9, 0.01, 1), (2, "coal", 0.0, 0.0, 1), (8, "quartz", 0.85, 0.02, 1)),
    *((10, "quartz", 0.2, 0.16, 1), (12, "quartz", 0.95, 0.0, 1), (12, "calcite", 0.03, 0.03, 1)),
    *(
        (14, "calcite", 0.02, 0.13, 1),
        (8, "anhydrite", 0.0, 0.0, 1),
        (22, "dolomite", 0.02, 0.11, 1),
    ),
    (12, "quartz", 0.95, 0.0, 1),
]
_CURVES = {
    **{"GR": ("gAPI", "gamma ray", 1), "SP": ("mV", "SP", 1), "CALI": ("in", "caliper", 2)},
    **{"RHOB": ("g/cm3", "density", 3), "NPHI": ("v/v", "neutron, limestone units", 3)},
    **{"DT": ("us/m", "sonic", 1), "PEF": ("b/e", "photoelectric factor", 2)},
    **{"POTA": ("%", "potassium", 2), "THOR": ("ppm", "thorium", 1)},
    **{"BK": ("ohm.m", "laterolog", 2), "IK": ("mS/m", "induction", 1)},
    **{f"GZ{number}": ("ohm.m", "lateral sonde", 2) for number in range(1, 6)},
}


def logs() -> pd.DataFrame:
    """Return the logs, with the tools' smoothing and noise."""
    rng = np.random.default_rng(2000)
    beds = pd.DataFrame(BEDS, columns=["thickness", "solid", "vsh", "phi", "sw"])
    rock = beds.loc[beds.index.repeat(10 * beds.thickness)]
    size = len(rock)
    texture = forward_model.smeared(rng.normal(0, 1, size), 1.5)
    texture /= texture.std()
    vsh = np.clip(rock.vsh.to_numpy() * (1 - 0.06 * texture), 0, 1)
    phi, sw = rock.phi.to_numpy() * (1 + 0.08 * texture), rock.sw.to_numpy()
    solid = np.array([SOLIDS[name] for name in rock.solid]).T
    fluid = np.array([1.0, 1.0, 620, 0.4, 0])[:, None]
    rhob, nphi, dt, pef, gr = (1 - vsh - phi) * solid + np.outer(SHALE, vsh) + phi * fluid
    rt = 1 / ((phi * sw) ** 2 / RW + vsh**2 / 2.5 + 1e-3)
    invaded = np.where(phi > 0.06, 0.25 / np.maximum(phi, 0.06) ** 2 / sw**0.4, rt)
    sondes = apparent_resistivity(
        rt, rm=RM, hole_diameter=0.216, r_invaded=invaded, invaded_diameter=0.8
    )
    linear = {
        **{"GR": (gr, 4), "SP": (-70 * (1 - vsh) * np.minimum(phi / 0.1, 1), 1)},
        **{"CALI": (8.5 + 0.9 * vsh**4, 0.1), "RHOB": (rhob, 0.02), "NPHI": (nphi, 0.015)},
        **{"DT": (dt, 4), "PEF": (pef, 0.12), "POTA": (gr / 42, 0.2), "THOR": (gr / 10, 1)},
    }
    in_decades = {"BK": rt**0.9 * invaded**0.1, "IK": 1000 / rt}
    in_decades |= {f"GZ{number}": values for number, values in enumerate(sondes.T, 1)}
    table = {"DEPT": 2000 + np.arange(size) / 10}
    for name, (values, noise) in linear.items():
        table[name] = forward_model.smeared(values + rng.normal(0, noise, size), 0.5)
    for name, values in in_decades.items():
        table[name] = np.exp(forward_model.smeared(np.log(values) + rng.normal(0, 0.04, size), 0.5))
    return pd.DataFrame(table)


def main(folder: Path = forward_model.FOLDER) -> None:
    """Write the well."""
    forward_model.write(folder / "mixed_section.las", "section", logs(), _CURVES, ())


if __name__ == "__main__":
    main()
