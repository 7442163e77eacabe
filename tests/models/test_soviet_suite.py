"""Fitted SP and gamma lines, the guessed cement line, and lateral sounding. Logs are synthetic."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import welly_petro as wp
from tests.made_up import layer_cake, make_well
from welly_petro.curves.mnemonics import lateral_spacing
from welly_petro.models import acoustic, saturation, sounding

SIX = {"KP_AK", "KP_SP", "KP_GR", "KP_NGK", "CEMENT", "KG"}


def notes(result, code):
    return " ".join(note.text for note in result.notes if note.code == code)


def sandy_well(**changes):
    """Sand with φ = 0.28 − 0.3 ΔIγ between shales. Half of it has carbonate cement."""
    rng = np.random.default_rng(0)
    index = np.r_[1, rng.uniform(0, 0.45, 118), 1].repeat(10)
    limy = np.r_[0, rng.integers(0, 2, 118), 0].repeat(10)
    phi = np.maximum(0.28 - 0.3 * index, 0.05)
    logs = {
        "GK": (30 + 100 * index, "API"),
        "PS": (-60 * (1 - index), "mV"),
        "POR": (phi, "v/v"),
        "NGK": (0.7 - 1.5 * phi + 0.2 * limy, ""),
        "BK": (0.05 / phi**2, "ohm.m"),
    } | changes
    return make_well(1000 + np.arange(1200) / 5, **{k: v for k, v in logs.items() if v}), limy


LEVELS = {"gr_clean": 30, "gr_shale": 130, "ngr_shale": 0, "ngr_tight": 1}


def test_a_sample_well_gets_all_six_curves(samples):
    assert set(wp.read_las(samples / "synthetic_46.las").petro.interpret().values) >= SIX


def test_the_sp_and_gamma_lines_are_fitted_to_the_better_porosity():
    result = sandy_well()[0].petro.interpret(phi="POR", sp_shale=0, sp_amplitude=-60, **LEVELS)
    found = [
        result.parameters[name] for name in ("phi_clean", "gr_slope", "sp_intercept", "sp_slope")
    ]
    assert found == approx([0.28, 0.3, -0.02, 0.3], abs=1e-3)
    assert "R² 1.00" in notes(result, "guessed_values")


@pytest.mark.parametrize("dropped", ["GK", "PS"])
def test_one_lithology_log_and_a_resistivity_give_a_rough_answer(dropped):
    result = sandy_well(NGK=None, POR=None, **{dropped: None})[0].petro.interpret()
    assert result.has("KP") and result.has("KG")
    assert "calibrate porosity" in notes(result, "rough_porosity")
    assert (result.values["QC"].astype(int) & wp.Flag.DOUBTFUL)[result.values["NET"] == 1].all()


def test_a_rough_porosity_does_not_fill_a_porosity_logs_gaps():
    well = layer_cake(DT=None)
    well.data["RHOB"].df.iloc[300:400] = np.nan
    assert np.isnan(well.petro.interpret().values["KP"][300:400]).all()


def test_the_cement_line_is_the_clouds_lower_edge_and_the_recipe_repeats_it():
    well, limy = sandy_well()
    result = well.petro.interpret(phi="POR", **LEVELS)
    assert (result.parameters["c0"], result.parameters["c1"]) == approx((0.7, -1.5), abs=0.02)
    assert result.values["CEM_B"][10:-10] == approx(0.2 * limy[10:-10], abs=0.01)
    np.testing.assert_array_equal(
        well.petro.interpret(result.recipe).values["CEM_B"], result.values["CEM_B"]
    )


@pytest.mark.parametrize(
    ("counts", "settings", "reason"),
    [
        (None, {}, "from the neutron counts themselves"),
        (lambda phi: 3 * phi, {"phi": "POR"}, "rise with porosity"),
        (
            lambda phi: np.where(np.arange(1200) % 6, 0.8, 0.3) - phi,
            {"phi": "POR"},
            "no clear lower",
        ),
    ],
)
def test_the_cement_line_is_withheld_with_its_reason(counts, settings, reason):
    well, _ = sandy_well()
    if counts:
        well, _ = sandy_well(NGK=(counts(well.data["POR"].values), ""))
    result = well.petro.interpret(**LEVELS, **settings)
    assert "CEMENT" not in result.values and reason in notes(result, "guess_withheld")


def test_density_and_neutron_give_a_cement_type_in_sandstone_only():
    # Quartz with 0.2 of pores and 0.15 of calcite; with 0.15 of clay; and limestone.
    logs = {
        "RHOB": ([2.329, 2.335, 2.54, 2.48], "g/cm3"),
        "NPHI": ([0.174, 0.216, 0.1, 0.34], "v/v"),
        "PEF": ([2.26, 1.99, 5.0, 3.3], "b/e"),
        "GR": ([32, 55, 10, 120], "API"),
    }
    well = make_well(
        np.arange(800) / 5, **{k: (np.repeat(v, 200), u) for k, (v, u) in logs.items()}
    )
    beds = well.petro.interpret(minerals="quartz, calcite, clay").table
    found = [beds[beds.base > depth].cement.iloc[0] for depth in (20, 60, 100, 140)]
    assert found == ["carbonate_clay", "clay_carbonate", "none", "none"]


def test_the_published_beds_with_no_line(samples, tmp_path):
    beds = pd.read_csv(samples / "bohorodchany_beds.csv")
    beds["phi_pct"] = beds["phi_rxo_pct"].fillna(beds["phi_gr_pct"])
    beds.to_csv(tmp_path / "beds.csv", index=False)
    table = wp.interpret_table(tmp_path / "beds.csv").table
    assert np.mean(table["cement"] == table["cement_given"]) >= 0.88


@pytest.mark.parametrize("rw", [0.02, 0.04, 0.1, 0.5])
def test_carbonate_cement_lowers_kg_at_any_rw(rw):
    sw = saturation.clay_carbonate(80, 0.124, 0.02, [0.0, 0.48], rw=rw)
    assert sw[1] > sw[0]


def test_the_sp_coefficient_follows_the_temperature():
    well = layer_cake(PS=(-50, "mV"), MBK=(10, "ohm.m"))
    found = well.petro.interpret(saturation="sp_ratio", sp_shale=0, temperature=100)
    assert found.values["KW"][150] == approx((10 / 20 * 10 ** (-50 / 89)) ** 0.5)
    by_depth = well.petro.interpret(saturation="sp_ratio", sp_shale=0)
    assert by_depth.parameters["sp_coefficient"] == approx(65 + 0.24 * (10 + 0.03 * 1025), abs=0.1)


def test_sp_ratio_takes_a_shallow_log_for_want_of_rxo():
    well = layer_cake(PS=(-67, "mV"), PZ=(8, "ohm.m"))
    found = well.petro.interpret(saturation="sp_ratio", sp_shale=0, sp_coefficient=67)
    assert found.values["KW"][150] == approx((8 / 20 / 10) ** 0.5)
    assert "stands in for Rxo" in notes(found, "estimates")


def test_formation_factor_and_resistivity_index_are_curves():
    found = layer_cake().petro.interpret(add="resistivity.index", rw=0.05, a=0.8, m=1.9).values
    assert (found["FF"][150], found["RI"][150]) == approx((0.8 / 0.2**1.9, 400 * 0.2**1.9 / 0.8))


@pytest.mark.parametrize("has_shear", [False, True])
def test_skakalskas_porosity_comes_back(has_shear):
    phi = np.linspace(0.03, 0.3, 10)
    beta, ratio = 0.03 - 1e-4 * 20 + 0.9 * 20**-0.4 * phi, 0.62 if has_shear else 0.58
    dt = 1e3 * np.sqrt(beta * (2.65 - 1.65 * phi) * (1 - 4 * ratio**2 / 3))
    trend = {"liquid_a": 0.03, "liquid_c": -1e-4, "liquid_d": 0.9, "liquid_s": -0.4}
    assert acoustic.skakalska(dt, 20, dt / ratio if has_shear else np.nan, **trend) == approx(phi)


# Rm, d, Ri, D, Rt and the five standard sondes, from an integral checked by finite volumes.
TABLE = [
    (1, 0.2, None, None, 20, [13.96, 27.66, 29.15, 24.05, 21.15]),
    (0.5, 0.216, None, None, 200, [14.25, 62.85, 190.3, 367.4, 463.0]),
    (1, 0.216, 20, 0.864, 3, [11.27, 16.79, 8.07, 3.44, 3.03]),
    (1, 0.216, 8, 0.864, 40, [9.23, 24.13, 44.30, 52.85, 48.10]),
]


@pytest.mark.parametrize(("rm", "hole", "ri", "outer", "rt", "readings"), TABLE)
def test_the_forward_model(rm, hole, ri, outer, rt, readings):
    model = {"rm": rm, "hole_diameter": hole, "r_invaded": ri, "invaded_diameter": outer}
    assert sounding.apparent_resistivity(rt, **model) == approx(readings, rel=0.005)


@pytest.mark.parametrize("rm", [0.8, None])
def test_noisy_thick_beds_give_rt_back(rm):
    rng = np.random.default_rng(0)
    rt, ri, outer = np.exp(rng.uniform([0, 1.3, -0.8], [4.6, 3.7, 0.5], (150, 3))).T
    model = {"rm": 0.8, "hole_diameter": 0.216, "r_invaded": ri, "invaded_diameter": outer}
    readings = sounding.apparent_resistivity(rt, **model) * rng.lognormal(0, 0.02, (150, 5))
    assert sounding.invert(readings, rm=rm, hole_diameter=0.216).rt == approx(rt, rel=0.15)


def sounded_well(names=("GZ1", "GZ2", "GZ3", "GZ4", "GZ5"), **more):
    """Two thick beds of the table, with a thin one between, and a bed that no model fits."""
    rows = np.repeat(
        [TABLE[2][5], [50] * 5, TABLE[3][5], [90, 9, 90, 9, 90]], [150, 10, 150, 150], 0
    )
    sondes = {name: (rows[:, place], "ohm.m") for place, name in enumerate(names)}
    return make_well(1000 + np.arange(460) / 5, **sondes, **more)


@pytest.mark.parametrize("mud", [{}, {"REZ": (1, "ohm.m")}, {"REZ": (5, "ohm.m")}], ids=str)
def test_a_well_is_sounded_bed_by_bed(mud):
    well = sounded_well(**mud)
    if mud != {"REZ": (1, "ohm.m")}:
        well = make_well(
            well.data["GZ1"].basis[:310],
            **{k: (c.values[:310], "ohm.m") for k, c in well.data.items()},
        )
    result = well.petro.interpret()
    found = result.values
    assert found["RT_BKZ"][[75, 155, 235]] == approx([3, np.nan, 40], rel=0.08, nan_ok=True)
    assert (found["RZP_BKZ"][75], found["DZP_BKZ"][75]) == approx((20, 0.864), rel=0.3)
    assert np.isnan(found["RT_BKZ"][320:]).all() and (found["MISFIT_BKZ"][320:] > 0.15).all()
    assert bool(notes(result, "mud_solved")) == (mud != {"REZ": (1, "ohm.m")})
    assert "sounding" in result.table["reservoir_signs"][0]


def test_the_sounding_replaces_a_lateral_but_not_a_laterolog():
    assert sounded_well().petro.interpret(rm=1).view.lookup("rt")[75] == approx(3, rel=0.03)
    assert sounded_well(BK=(7, "ohm.m")).petro.interpret(rm=1).view.lookup("rt")[75] == 7


def test_sondes_are_read_from_names_and_descriptions_or_set():
    spelt = {"A0.4M0.1N": "A0.4M0.1N", "А1М01N": "A1M0.1N", "M2A0.5B": "A2M0.5N", "ГЗ4": "A4M0.5N"}
    assert {name: lateral_spacing(name) for name in spelt} == spelt
    assert lateral_spacing("GZ1", "зонд A0.5M0.1N") == "A0.5M0.1N"
    named = sounded_well(list("VWXYZ")).petro.interpret(sondes=list("VWXYZ"), rm=1)
    assert named.values["RT_BKZ"][75] == approx(3, rel=0.03)
    with pytest.raises(wp.InputError, match="Give a spacing for each"):
        sounded_well().petro.interpret(sonde_spacings="A1M0.1N")


def test_neutron_counts_are_calibrated_to_core():
    phi = np.random.default_rng(0).uniform(0.04, 0.25, 100).repeat(10)
    well = make_well(np.arange(1000) / 10, NGK=(np.log(phi / 0.45) / np.log(0.03 / 0.45), ""))
    plugs = pd.DataFrame({"depth": np.arange(100) + 0.45, "phi": phi[::10]})
    found = wp.calibrate.porosity(well, plugs, ngr_shale=0, ngr_tight=1)
    fitted = {name: each.value for name, each in found["w_shale"].parameters.items()}
    assert fitted == approx({"w_shale": 0.45, "w_tight": 0.03}, rel=0.02)
