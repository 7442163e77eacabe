"""The default interpretation on public wells with answers, scored by their own `score.py`."""

import json
import runpy
from functools import partial

import numpy as np
import pandas as pd
import pytest

import welly_petro as wp

pytestmark = pytest.mark.filterwarnings("ignore::welly_petro.PetroWarning")

AT_MOST = {"core_pu": 3.0, "interpreter_pu": 2.4, "sw": 0.05, "false_net": 0.1, "false_pay_m": 4}
AT_LEAST = {"lithology": 0.7, "net_found": 0.85, "pay_found": 0.93}


@pytest.fixture(scope="module")
def scorer(benchmark_wells):
    return runpy.run_path(str(benchmark_wells.parent / "score.py"))


def interpreted(folder):
    about = json.loads((folder / "about.json").read_text("utf-8"))
    given = {name: about["known"][name] for name in about.get("given", ())}
    return wp.read_las(folder / "logs.las").petro.interpret(**given)


def test_the_means_have_not_slipped(scorer, benchmark_wells):
    table = scorer["scores"](benchmark_wells)
    print(f"\n{scorer['report'](table)}")
    means = table.mean()
    assert {name: means[name] for name, most in AT_MOST.items() if not means[name] <= most} == {}
    assert {name: means[name] for name, low in AT_LEAST.items() if not means[name] >= low} == {}
    assert table.pay_found["norway_31_2_1"] >= 0.95


def test_porosity_without_density_and_neutron(scorer, benchmark_wells):
    wells = ["arkose_1", "capelle_1", "costa_hw30", "gorgonichthys_1", "volve_19A", "volve_19SR"]
    blind = partial(scorer["interpret"], curves={"rhob": "none", "nphi": "none"})
    miss = scorer["scores"](benchmark_wells, wells, blind).core_pu.mean()
    print(f"\nWithout density and neutron: {miss:.2f} p.u.")
    assert miss <= 5.0


def test_dry_holes_have_next_to_no_pay(benchmark_wells):
    wells = ["norway_16_8_1", "norway_31_3_3", "norway_34_10_19", "eos"]
    pay = sum(interpreted(benchmark_wells / name).summary.pay.iloc[-1] for name in wells)
    print(f"\nPay in the dry holes and eos: {pay:.1f} m")
    assert pay <= 30


def test_grain_density_against_the_plugs(benchmark_wells):
    misses = []
    for name in ("wellington_1_32", "capelle_1", "volve_19A"):
        result = interpreted(benchmark_wells / name)
        core = pd.read_csv(benchmark_wells / name / "core.csv")
        found = np.interp(core.depth, result.logs.depth, result.values["RHO_MA"])
        misses.append(np.nanmean(abs(found - core.grain_density)))
    print(f"\nGrain density: {np.round(misses, 3)} g/cm3")
    assert np.mean(misses) <= 0.04


@pytest.mark.parametrize("name", ["volga_11159", "volga_11488", "volga_565", "volga_914"])
def test_pay_in_the_volga_carbonates_is_called_doubtful(benchmark_wells, name):
    whole = interpreted(benchmark_wells / name).summary.iloc[-1]
    print(f"\n{name}: {whole.doubtful:.0f} of {whole.pay:.0f} m doubtful")
    assert whole.pay < 30 or whole.doubtful > whole.pay / 2
