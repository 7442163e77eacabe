"""Public wells. Run with `-s` to print the figures of docs/accuracy.md."""

import numpy as np
import pandas as pd
import pytest

import welly_petro as wp

pytestmark = pytest.mark.filterwarnings("ignore::welly_petro.PetroWarning")


@pytest.fixture
def volve(real_wells):
    """The raw logs alone, and the operator's answers."""
    well = wp.read_las(real_wells / "volve_19A.las")
    answers = well.df()
    well.data = {name: well.data[name] for name in ("CALI", "DT", "GR", "NPHI", "RHOB", "RT")}
    return well, answers


def test_volve_against_core_and_the_operator(volve, real_wells):
    well, operator = volve
    result = well.petro.interpret(rw=0.021, m=1.9, n=2.45)
    core = pd.read_csv(real_wells / "volve_19A_core.csv").dropna(subset=["CPOR"])
    at_core = np.interp(core["DEPTH"], result.logs.depth, result.values["KP"])
    porosity_miss = np.mean(abs(100 * at_core - core["CPOR"].to_numpy()))
    sand = ((operator["PHIF"] > 0.1) & (operator["VSH"] < 0.4) & operator["SW"].notna()).to_numpy()
    water_miss = np.mean(abs(result.values["KW"] - operator["SW"].to_numpy())[sand])
    print(f"\nVolve: KP {porosity_miss:.2f} p.u., KW {water_miss:.3f} on {sand.sum()} samples")
    assert len(core) == 593
    assert porosity_miss <= 3.1
    assert water_miss <= 0.06


def test_volve_rw_is_found(volve):
    rw = volve[0].petro.interpret().parameters["rw"]
    print(f"\nVolve: Rw {rw:.4f}")
    assert 0.021 / 2 <= rw <= 0.021 * 2


@pytest.mark.parametrize(
    ("model", "constants", "answer"),
    [
        ("porosity.density", {"rho_matrix": 2.71, "rho_fluid": 1.0}, "DPHI"),
        ("porosity.wyllie", {"dt_matrix": 47.6 / 0.3048, "dt_fluid": 189 / 0.3048}, "SPHI"),
    ],
)
def test_texas_matches_the_service_company(real_wells, model, constants, answer):
    well = wp.read_las(real_wells / "texas_6-17.las")
    printed = well.data[answer].values
    miss = abs(well.petro.apply(model, **constants).values - printed)[printed > 0]
    print(f"\nTexas: {answer} within {miss.max():.4f} on {miss.size} samples")
    assert miss.size > 1000
    assert miss.max() <= 0.002


def test_west_siberia_is_interpreted_over_both_runs(real_wells):
    result = wp.read_las(real_wells / "west_siberia_1.las").petro.interpret()
    for run in (result.logs.depth < 4030, result.logs.depth > 4030):
        for name in ("KP_AK", "KP_NGK", "KCL", "KP", "KG"):
            assert np.isfinite(result.values[name][run]).sum() > 500, name
    assert min((result.table["base"] < 4030).sum(), (result.table["top"] > 4030).sum()) > 10


@pytest.mark.parametrize(
    ("name", "water_leg", "interval", "unshaly"),
    [
        ("volve_19A", (3950, 4080), (3821, 3920), 90),
        ("volve_19A", (3950, 4080), (3950, 4080), 120),
        ("poseidon1", (4590, 4620), (4798.4, 4974), 15),
    ],
)
def test_fluid_from_velocity_gives_an_answer(real_wells, name, water_leg, interval, unshaly):
    """The answers are mostly wrong, as the docs say; only that there are some is asserted."""
    result = wp.read_las(real_wells / f"{name}.las").petro.interpret(
        add="fluid_acoustic",
        water_top_m=water_leg[0],
        water_base_m=water_leg[1],
        top=interval[0],
        base=interval[1],
    )
    metres = result.table.groupby("fluid_acoustic")["thickness"].sum()
    print(f"\n{name} {interval}: {metres.round().to_dict()}")
    assert metres.drop(["undetermined", "non_reservoir"], errors="ignore").sum() > unshaly
