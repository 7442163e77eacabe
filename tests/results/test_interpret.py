"""`well.petro.interpret` on synthetic wells whose answers can be worked by hand."""

import numpy as np
import pytest
from pytest import approx
from welly import Curve, Well

import welly_petro as wp
from tests.made_up import LAYER_PHI, LAYER_RW, layer_cake, make_well

MIDDLES = slice(50, None, 100)
NAN = np.nan


def middles(well, name):
    return well.data[name].values[MIDDLES]


def said(result, kind):
    return " | ".join(note.text for note in result.notes if note.kind == kind)


def test_with_no_settings_it_finds_rw_and_the_pay():
    well = layer_cake()
    result = well.petro.interpret()
    assert result.parameters["rw"] == approx(LAYER_RW, rel=0.01)
    assert "(lowest Rwa in clean porous rock" in said(result, "guessed")
    # Shale's grains are dry clay, of 2.70 g/cm3: (2.70 − 2.4025) / 1.70.
    assert middles(well, "KP")[[0, 1, 3]] == approx([0.175, 0.2, 0.25], abs=0.002)
    assert middles(well, "KP")[2] < 0.04
    assert middles(well, "KCL") == approx([1, 0, 0, 0, 1])
    whole = result.summary.iloc[-1]
    found = whole[["gross", "net", "pay", "phi", "sw", "gas_column"]].tolist()
    assert found == approx([50, 20, 10, 0.2, 0.25, 10 * 0.2 * 0.75], rel=0.01)


def test_no_gas_is_reported_in_shale_or_tight_rock():
    well = layer_cake()
    result = well.petro.interpret(rw=LAYER_RW)
    assert middles(well, "KG") == approx([0, 0.75, 0, 0, 0], abs=1e-5)
    assert result.table["reservoir"].tolist() == ["seal", "reservoir", "tight", "reservoir", "seal"]
    assert result.table["fluid"][[1, 3]].tolist() == ["gas", "water"]
    assert set(result.table["fluid"][[0, 2, 4]]) == {"non_reservoir"}


def test_results_are_ordinary_curves_that_record_how_they_were_made():
    well = layer_cake()
    result = well.petro.interpret(rw=LAYER_RW, n=2.2)
    assert type(well.data["KW"]) is Curve
    assert well.data["KW"].df.index.equals(well.data["GR"].df.index)
    assert "saturation.archie(rt=RT, phi=KP, rw=RW, a=1, b=1, m=2, n=2.2)" in (
        well.data["KW"].description
    )
    assert "water.used(rw=0.05)" in well.data["RW"].description
    assert [bed.top.z for bed in result.beds] == approx([1000, 1010, 1020, 1030, 1040])
    assert list(result.table.columns[:4]) == ["well", "top", "base", "thickness"]


def test_saturation_is_averaged_by_pore_volume():
    phi, sw = np.repeat([0.1, 0.3], 50), np.repeat([0.4, 0.2], 50)
    well = make_well(np.arange(100) / 10, PHIE=(phi, "v/v"), RT=(0.05 / (phi * sw) ** 2, "ohm.m"))
    whole = well.petro.interpret(phi="PHIE", rw=0.05).summary.iloc[-1]
    assert whole["sw"] == approx((0.1 * 0.4 + 0.3 * 0.2) / 0.4)


def test_a_porosity_that_the_user_names_or_tabulates_outranks_a_computed_one(tmp_path):
    result = layer_cake(PHIE=(10, "%")).petro.interpret(curves={"phi": "PHIE"}, rw=LAYER_RW)
    assert (result.values["KP"][150], result.values["KW"][150]) == approx((0.1, 0.5))
    assert "KP: PHIE" in said(result, "used")
    (tmp_path / "beds.csv").write_text("top_m,base_m,phi_pct,ngr_index\n1,2,21,0.9\n2,3,15,0.8\n")
    assert wp.interpret_table(tmp_path / "beds.csv").table["KP"].tolist() == approx([0.21, 0.15])


def test_any_parameter_and_model_can_differ_by_zone():
    well = layer_cake()
    result = well.petro.interpret(
        rw=LAYER_RW,
        tops={"A": 1010, "B": 1015, "C": 1030},
        zones={"B": {"rw": 4 * LAYER_RW, "sw_cutoff": 0.6}, "C": {"saturation": "ellansky"}},
    )
    assert well.data["KW"].values[[120, 170]] == approx([0.25, 0.5])
    assert result.summary.set_index("zone")["pay"].to_dict() == {"A": 5, "B": 5, "C": 0, "all": 10}
    assert "saturation.ellansky" in well.data["KW"].description
    assert result.table["zone"].tolist() == ["", "A", "B", "B", "C", "C"]


def test_feet_stay_feet():
    result = layer_cake("ft").petro.interpret(rw=LAYER_RW)
    assert result.summary["pay"].iloc[-1] == approx(10 / 0.3048)
    assert result.table["top"][1] == approx(1010 / 0.3048)
    assert "in ft" in result.report()


def test_descending_depths_give_the_same_answer():
    down = layer_cake()
    logs = {name: (curve.values[::-1], curve.units) for name, curve in down.data.items()}
    up = make_well(down.data["GR"].df.index[::-1], **logs)
    down.petro.interpret(), up.petro.interpret()
    assert np.array_equal(up.data["KG"].values[::-1], down.data["KG"].values)


def test_missing_stays_missing_and_is_counted():
    well = layer_cake()
    well.data["RT"].df.iloc[100:140] = NAN
    whole = well.petro.interpret(rw=LAYER_RW).summary.iloc[-1]
    for name in ("KW", "KG", "PAY"):
        assert np.isnan(well.data[name].values[100:140]).all()
    assert (whole["pay"], whole["undetermined"]) == approx((6, 4))


@pytest.mark.parametrize(
    ("dropped", "made", "lacking", "line"),
    [
        (["RT"], "KP", "KW", "no rt log"),
        (["RHOB"], "KG", "KP_DEN", "no rhob log"),
        (["RHOB", "DT", "RT"], "KCL", "KP", "no dt log"),
        (["GR"], "KG", "KCL", "no gr log"),
    ],
)
def test_a_well_gets_what_its_logs_allow(dropped, made, lacking, line):
    well = layer_cake(**dict.fromkeys(dropped))
    result = well.petro.interpret()
    assert made in well.data and lacking not in well.data
    assert line in said(result, "skipped")


def test_in_a_washout_porosity_comes_from_the_sonic_and_is_flagged():
    caliper, density = np.full(500, 0.216), layer_cake().data["RHOB"].values.copy()
    caliper[120:160], density[120:160] = 0.35, 1.9
    well = layer_cake(CALI=(caliper, "m"), RHOB=(density, "g/cm3"))
    well.petro.interpret(rw=LAYER_RW)
    assert well.data["KP"].values[120:160] == approx(0.2, abs=0.005)
    assert well.data["QC"].values[110] == 0
    assert wp.Flag.BAD_HOLE | wp.Flag.BAD_DENSITY in wp.Flag(int(well.data["QC"].values[140]))


def test_casing_is_not_taken_for_a_water_sand():
    logs = {name: curve.values.copy() for name, curve in layer_cake().data.items()}
    logs["GR"][:60], logs["RT"][:60], logs["DT"][:40] = 20, 0.2, 187
    well = layer_cake(GR=(logs["GR"], "API"), RT=(logs["RT"], "ohm.m"), DT=(logs["DT"], "us/m"))
    assert well.petro.interpret().parameters["rw"] == approx(LAYER_RW, rel=0.01)


def test_clipped_samples_are_flagged():
    well = layer_cake()
    well.petro.interpret(rw=2 * LAYER_RW)
    assert middles(well, "KW")[3] == 1
    assert middles(well, "QC")[[1, 3]].tolist() == [0, wp.Flag.CLIPPED]


def test_the_users_curves_are_kept_and_a_second_run_replaces_only_ours():
    well = layer_cake(Kp=(0.111, "v/v"))
    well.petro.interpret(rw=LAYER_RW)
    names = list(well.data)
    well.petro.interpret(rw=4 * LAYER_RW)
    assert list(well.data) == names
    assert set(well.data["Kp"].values) == {0.111}
    assert middles(well, "KP_WP")[1] == approx(LAYER_PHI[1])
    assert middles(well, "KW")[1] == approx(0.5)


def test_western_names():
    well = layer_cake()
    result = well.petro.interpret(names="western")
    assert {"PHI", "VCL", "SW"} <= set(well.data) & set(result.table)
    assert "KP" not in well.data


def test_an_interval_takes_its_picks_from_the_whole_well():
    well = layer_cake()
    well.petro.interpret(top=1012, base=1018)
    assert middles(well, "KG") == approx([NAN, 0.75, NAN, NAN, NAN], nan_ok=True, abs=0.002)


def test_a_setting_that_does_nothing_is_pointed_out():
    assert "not used by this run: omega" in said(layer_cake().petro.interpret(omega=0.3), "warning")


def test_rw_follows_the_temperature_when_asked():
    well = layer_cake()
    # At 1015 m it is 10 + 0.03 × 1015 = 40.45 °C.
    well.petro.interpret(rw=LAYER_RW * 61.95 / 41.5, rw_temperature=20)
    assert middles(well, "KW")[1] == approx(0.25, abs=1e-4)


def test_rw_from_salinity_is_not_corrected_twice():
    once, twice = (layer_cake().petro.interpret(salinity=9e4, rw_temperature=t) for t in (None, 20))
    assert np.array_equal(once.values["KW"], twice.values["KW"])


def test_the_report_fits_a_screen(samples):
    well = wp.read_las(samples / "synthetic_46.las")
    lines = well.petro.interpret(tops=samples / "synthetic_tops.csv").report(False).splitlines()
    assert len(lines) <= 20 and max(map(len, lines)) <= 100
    assert [
        line[:7] for line in lines if line[:7] in ("Used   ", "Guessed", "Skipped", "Pay, in")
    ] == ["Pay, in", "Used   ", "Guessed"]


def test_a_well_from_wellys_own_reader(samples):
    ours, wellys = (
        read(str(samples / "synthetic_46.las")) for read in (wp.read_las, Well.from_las)
    )
    ours.petro.interpret(), wellys.petro.interpret()
    assert np.array_equal(ours.data["KG"].values, wellys.data["KG"].values, equal_nan=True)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"rw": -0.05}, "rw = -0.05 is impossible.*above 0"),
        ({"phi_cutoff": 8}, "percent"),
        ({"dt_matrix": 55.5}, "us/ft"),
        ({"rww": 0.05}, "Did you mean rw"),
        ({"rw": "NOPE"}, "Unknown curve for rw"),
        ({"curves": {"rt": "NOPE"}}, "NOPE"),
        ({"recipe": "standart"}, "Did you mean standard"),
        ({"saturation": "archy"}, "Unknown model"),
        ({"saturation": "porosity.wyllie"}, "cannot be the saturation model"),
        ({"add": "minerology"}, "Did you mean mineralogy"),
        ({"zones": {"A": {"rw": 0.1}}}, "no tops"),
        ({"zones": {"Z": {"rw": 0.1}}, "tops": {"A": 1000}}, "Unknown zone 'Z'"),
        ({"top": 5, "base": 6}, "logs run from 1000"),
        ({"gr_clean": 200}, "must be above gr_clean"),
    ],
)
def test_bad_input_is_named_and_leaves_the_well_alone(settings, message):
    well = layer_cake()
    with pytest.raises(wp.InputError, match=message):
        well.petro.interpret(**settings)
    assert list(well.data) == ["GR", "RHOB", "DT", "RT"]


def test_no_usable_curve():
    with pytest.raises(wp.InputError, match=r"No usable log.*FOO.*--curve"):
        make_well(range(9), FOO=(1, "")).petro.interpret()


def test_the_published_beds_get_their_printed_cement_types(samples):
    table = wp.interpret_table(samples / "bohorodchany_beds.csv", "bohorodchany").table
    assert len(table) == 414
    assert (table["cement"] == table["cement_given"]).sum() == 401
