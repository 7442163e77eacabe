"""Choose each main constant of `standard` with one area left out, and score it on that area.

It needs the public wells: WELLY_PETRO_WELLS=... python tests/benchmarks/constants.py
"""

import os
import runpy
from pathlib import Path
from unittest.mock import patch

import pandas as pd

from welly_petro.models.rock import clay, total_porosity

CHOICES = {
    (clay, "_SHALE_RANK"): (70, 90),
    (clay, "_GAMMA_SHARE"): (0.5, 0.8),
    (total_porosity, "_NEUTRON_WEIGHT"): (0.1, 0.5),
    (total_porosity, "_SONIC_WEIGHT"): (0.3, 1.0),
}
# What each column may miss by: its target's distance from a perfect score.
ALLOWED = {"core_pu": 3, "interpreter_pu": 2.4, "sw": 0.05, "false_net": 0.1, "false_pay_m": 4}
ALLOWED_SHORTFALL = {"lithology": 0.3, "net_found": 0.15, "pay_found": 0.07}


def area(well):
    return "norway" if well.startswith(("norway", "volve", "eos")) else well.partition("_")[0]


def loss(table):
    misses = [table[name].mean() / most for name, most in ALLOWED.items()]
    misses += [(1 - table[name].mean()) / most for name, most in ALLOWED_SHORTFALL.items()]
    return pd.Series(misses).mean()


def main():
    """Print the value that each area's absence leads to, and the means on the areas left out."""
    folder = Path(os.environ["WELLY_PETRO_WELLS"]).parent / "benchmark"
    scores = runpy.run_path(str(folder / "score.py"))["scores"]
    shipped = scores(folder / "wells")
    areas = shipped.index.map(area)
    for (module, name), others in CHOICES.items():
        tables = {getattr(module, name): shipped}
        for value in others:
            with patch.object(module, name, value):
                tables[value] = scores(folder / "wells")
        chosen = {a: min(tables, key=lambda v: loss(tables[v][areas != a])) for a in areas.unique()}
        left_out = pd.concat(tables[value][areas == a] for a, value in chosen.items())
        print(
            f"{name}, now {getattr(module, name)}: {chosen}\n{left_out.mean().round(3).to_dict()}"
        )


if __name__ == "__main__":
    main()
