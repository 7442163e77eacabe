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


def test_west_siberia_has_all_six_curves_and_no_net_in_its_casing(real_wells):
    result = wp.read_las(real_wells / "west_siberia_1.las").petro.interpret()
    assert all(map(result.has, ("KP_AK", "KP_SP", "KP_GR", "KP_NGK", "CEMENT", "KG")))
    assert not np.nansum(result.values["NET"][result.logs.depth < 3691])


@pytest.mark.parametrize("name", ["w616_bkz", "pribrezhnaya_2r"])
def test_electric_logs_alone_give_kp_and_kg(real_wells, name):
    result = wp.read_las(real_wells / f"{name}.las").petro.interpret()
    assert np.isfinite(result.values["KP"] + result.values["KG"]).mean() > 0.5
    assert "rough_porosity" in {note.code for note in result.notes}


def test_w616_gets_sp_ratio_and_the_reason_why_induction_cannot_tell(real_wells):
    well = wp.read_las(real_wells / "w616_bkz.las")
    result = well.petro.interpret(saturation="sp_ratio", add="fluid_induction")
    assert np.isfinite(result.values["KW"][result.values["NET"] == 1]).mean() > 0.9
    assert "a line and a power law fit alike" in set(result.table["fluid_induction_reason"])


def test_w200_is_sounded_and_has_no_pay_in_coal_or_shale(real_wells):
    result = wp.read_well(sorted(real_wells.glob("w200_*.las"))).petro.interpret()
    logs, pay = result.logs.values, result.values["PAY"] == 1
    miss = abs(result.values["RT_BKZ"] / logs["rt"] - 1)
    print(f"\nw200: RT_BKZ {np.nanmedian(miss):.2f} from the laterolog")
    assert np.nanmedian(miss) <= 0.25 and np.isfinite(miss).mean() > 0.5
    # By the raw logs: coal is lighter than 2.1 g/cm3, and the hot shale reads over 15 uR/h.
    assert not (pay & ((logs["rhob"] < 2.1) | (logs["gr"] > 15))).any()
    assert not set(result.table.lithology[result.table.PAY == 1]) & {"coal", "shale"}


@pytest.mark.parametrize(
    ("name", "interval", "labels", "least", "most"),
    [
        ("volve_19A", (3821, 3920), ["gas", "water"], 0, 0.1),
        ("volve_19A", (3950, 4080), ["gas", "oil", "hydrocarbon"], 0, 0.1),
        ("poseidon1", (4798.4, 4974), ["gas", "hydrocarbon"], 0.7, 1),
    ],
)
def test_fluid_from_velocity(real_wells, name, interval, labels, least, most):
    water_leg = {"water_top_m": 3950, "water_base_m": 4080} if name == "volve_19A" else {}
    result = wp.read_las(real_wells / f"{name}.las").petro.interpret(
        add="fluid_acoustic", top=interval[0], base=interval[1], **water_leg
    )
    metres = result.table.groupby("fluid_acoustic")["thickness"].sum().drop("non_reservoir")
    print(f"\n{name} {interval}: {metres.round().to_dict()}")
    assert metres.sum() > 30 and least <= metres.filter(labels).sum() / metres.sum() <= most
