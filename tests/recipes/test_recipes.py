"""Recipes: their files, the built-in ones, and models chosen by a bed's class."""

from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import welly_petro as wp
from tests.made_up import LAYER_RW, layer_cake, make_well, polymictic_well
from welly_petro.registry import all_models, all_recipes

STORED = Path(__file__).parent.parent / "data" / "recipe_format_1.toml"


@pytest.mark.parametrize("name", all_recipes())
def test_the_saved_recipe_repeats_a_run_exactly(name, samples, tmp_path):
    def read():
        return wp.read_las(samples / "synthetic_46.las")

    first = read().petro.interpret(
        name,
        tops=samples / "synthetic_tops.csv",
        zones={"Store": {"rw": 0.05}},
        add="reservoir_class",
    )
    wp.save_recipe(first.recipe, tmp_path / "run.toml")
    again = read().petro.interpret(tmp_path / "run.toml")
    assert again.view.guesses == {}
    assert again.table.equals(first.table) and again.summary.equals(first.summary)
    assert all(np.array_equal(v, again.values[k], equal_nan=True) for k, v in first.values.items())


def test_a_recipe_stored_in_format_1_still_opens():
    result = layer_cake().petro.interpret(STORED)
    assert result.values["KW"][[120, 170]] == approx([0.25, 0.5])
    assert result.values["PERM"][120] == approx(1000)
    assert result.table["reservoir_class"][1] == "I"
    assert result.names["KP"] == "PHI"


def test_a_recipe_extends_its_neighbour(tmp_path):
    (tmp_path / "field.toml").write_text(
        'extends = "precarpathian"\n[parameters]\nrw = 0.1\nm = 1.8'
    )
    (tmp_path / "mine.toml").write_text('extends = "field.toml"\n[parameters]\nrw = 0.2')
    found = wp.load_recipe(tmp_path / "mine.toml").parameters
    assert (found["rw"], found["m"], found["dt_matrix"]) == (0.2, 1.8, 177.4)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("format = 2", "format 2.*Upgrade"),
        ("rw = 0.1", r"belongs under \[parameters\]"),
        ('[[steps]]\nmodel = "porosity.wylie"', "Did you mean porosity.wyllie"),
        ("[[steps]]\nfill = true", "no model"),
        ('[[add]]\nmodel = "clay.linear"\nwhen = {cement = "lime"}', "class of cement"),
        ('extends = "bad.toml"', "extends itself"),
        ("[parameters]\nrw = -1", "impossible"),
        ('[[add]]\nmodel = "clay.linear"\nunless = "TIGHT"', "Did you mean tight"),
        ('bed_logs = ["gamma"]', "Unknown role 'gamma'"),
        ("classifiers = 3", "must be a list"),
        ("[parameters", "line 1"),
    ],
)
def test_a_faulty_recipe_is_explained(tmp_path, text, message):
    (tmp_path / "bad.toml").write_text(text + "\n")
    with pytest.raises(wp.InputError, match=message):
        wp.load_recipe(tmp_path / "bad.toml")


def test_standard_uses_no_fields_constants(samples):
    result = wp.read_las(samples / "synthetic_46.las").petro.interpret(
        saturation="damaskin", r_residual=0.1, perm_slope=0.2, perm_intercept=-2
    )
    assert not {"KP_MBK", "KW"} & set(result.curves)
    assert {"c0", "c1", "gr_slope", "sp_slope"} <= set(result.view.guesses)
    assert "swr not set" in result.report()


def test_bohorodchany_reproduces_the_thesis_example():
    # Well 67: MBK for a porosity of 0.124, ΔIγ 0.04, and NGK for B = 0.48.
    ngk = 0.48 + 0.532 - 0.804 * 0.124
    well = make_well(np.arange(30) / 10, BK=(80, "ohm.m"), GK=(0.04, ""), NGK=(ngk, ""))
    well.data |= make_well(np.arange(30) / 10, MBK=(0.2 * 1.03 / 0.124**1.918, "ohm.m")).data
    levels = {"gr_clean": 0, "gr_shale": 1, "ngr_shale": 0, "ngr_tight": 1, "rmf": 0.2}
    result = well.petro.interpret("bohorodchany", phi=0.124, **levels)
    assert result.table[["CEM_B", "KG"]].iloc[0].tolist() == approx([0.48, 0.74], abs=0.005)
    assert result.table["cement"].tolist() == ["carbonate_clay"]


def test_precarpathian_uses_the_regression_and_tells_shale_by_gamma():
    result = layer_cake().petro.interpret("precarpathian", equation=7)
    assert result.values["KP"][150] == approx((0.132 * (182 + 438 * 0.2) - 15.865) / 100)
    assert result.table["reservoir"][0] == "seal"


def test_rozpashnivske_chooses_the_model_by_mineralogy():
    result = polymictic_well().petro.interpret("rozpashnivske", gr_clean=20, gr_shale=120)
    assert result.table["mineralogy"].tolist() == ["clay", "clay", "polymictic"]
    assert result.table["KW"].tolist() == approx([1, 0.3, 0.3], abs=1e-4)


def test_rozpashnivske_without_spectral_gamma_says_so():
    result = layer_cake().petro.interpret("rozpashnivske")
    assert "KW: saturation.pore_structure" in result.report()
    assert "mineralogy classes: no potassium, thorium log" in result.report()


def test_vendian_gives_a_band_and_takes_a_unit_by_zone():
    well = make_well(np.arange(40) / 2, VP=(4620, "m/s"))
    result = well.petro.interpret("vendian", tops={"V": 10}, zones={"V": {"unit": "vanavara"}})
    # Sample 1887 of the paper's table 2: 7.8 ± 1.6 % by the common line, 5.9 ± 2.7 by its own.
    assert result.table["KP"].tolist() == approx([0.078, 0.059], abs=0.007)
    assert (result.table["KP_ERR"] / result.table["KP"]).tolist() == approx([0.2, 0.45], abs=1e-3)


def test_an_added_porosity_stands_beside_kp():
    plain = layer_cake().petro.interpret()
    added = layer_cake().petro.interpret(add="porosity.gamma")
    assert added.values["KP_GR"][150] == approx(0.26)
    assert np.array_equal(added.values["KG"], plain.values["KG"])


def test_an_added_step_can_apply_to_one_class():
    step = {
        "model": "saturation.archie",
        "parameters": {"n": 4},
        "when": {"reservoir": "reservoir"},
    }
    result = layer_cake().petro.interpret(add=[step], rw=LAYER_RW)
    assert result.values["KW"][150] == approx(0.5)


REQUIRED = {
    **{"perm_slope": 0.2, "perm_intercept": -2, "swr": 0.1, "r_residual": 0.05, "rmf": 0.3},
    **{"m0": 1.8, "m1": 0.3, "n": 2, "c0": 0.5, "c1": -0.8, "rw": 0.04, "salinity": 5e4},
    **{"free_water_level_m": 1170, "entry_pressure": 0.01, "pore_shape": 0.3},
    **{"water_top_m": 1125, "water_base_m": 1160, "rw_temperature": 40},
    **{f"{state}_{letter}": 0.03 for state in ("liquid", "dry") for letter in "acds"},
    **{"reading": "GK", "marker_mean": 5, "marker_std": 1, "reference_mean": 6, "reference_std": 2},
    **{"potassium": "K", "thorium": "TH", "sp_amplitude": -60, "nphi": 0.2, "dts": 500, "rm": 0.4},
    "estimates": ["KP_AK", "KP_NGK"],
}
FAMILIES = ("acoustic", "cement", "clay", "index", "permeability", "pore", "porosity", "water")


@pytest.mark.parametrize(
    "model",
    [
        name
        for name, each in all_models().items()
        if (name.startswith(FAMILIES) or "rt" in each.arguments) and not name.startswith("cutoff")
        if not each.function.__module__.endswith("fitted") and each.output.keep
    ],
)
def test_every_model_can_be_reached_from_a_well_and_shows_in_the_bed_table(model, samples):
    well = wp.read_las(samples / "synthetic_46.las")
    gamma, density = well.data["GK"].values, 3.3 - well.data["AK"].values / 280
    more = {"K": (gamma / 4, "%"), "TH": (gamma, "ppm"), "RHOB": (density, "g/cm3")}
    well.data |= make_well(well.data["GK"].df.index, **more).data
    output = all_models()[model].output
    settings = {k: v for k, v in REQUIRED.items() if k != output.role or model == "water.arps"}
    result = well.petro.interpret(add=model, **settings)
    assert model in [call.model.name for call in result.run.calls], result.report()
    assert result.table[result.names[output.name]].notna().any()
