import pickle

import numpy as np
import pytest
from welly import Location, Project

import welly_petro as wp
from tests.field.small_field import (
    GAS_COLUMN,
    SETTINGS,
    TOPS,
    batch,
    in_memory,
    named,
    write_field,
    write_well,
)
from tests.made_up import layer_cake, make_well
from welly_petro.field.positions import header_position

DEPTH = 1000.05 + np.arange(500) / 10
VERTICAL = ["gross_tvd", "net_tvd", "pay_tvd", "gas_column_tvd"]


def gas_zone(well, **options):
    return in_memory([named("A", well)], tops=TOPS, **options).summary.set_index("zone").loc["Gas"]


def test_a_project_gives_a_row_per_well_and_zone_and_a_bad_well_only_a_warning():
    bad = named("Bad", make_well([1, 2], XYZ=([1, 2], "")))
    project = Project([named("A"), bad, named("B", layer_cake("ft"))])
    tops = {"a": TOPS, "Bad": TOPS, "Well B": {"Gas": (1010 / 0.3048, 1020 / 0.3048)}}
    with pytest.warns(wp.PetroWarning, match="Bad: No usable log"):
        field = project.petro.interpret(tops=tops, progress=False, **SETTINGS)
    assert len(field) == 2 and field["b"] is field[1] and "KG" in project[2].data
    table = field.summary.set_index(["well", "zone"])
    assert list(table.loc["A"].index) == [*TOPS, "all"]
    columns = ["gross", "net", "pay", "phi", "sw", "gas_column"]
    assert list(table.loc[("A", "Gas"), columns]) == pytest.approx([10, 10, 10, 0.2, 0.25, 1.5])
    assert table.depth_unit["B", "Gas"] == "ft"
    assert table.gas_column["B", "Gas"] == pytest.approx(GAS_COLUMN / 0.3048, abs=1e-4)
    assert table.replacement.isna().all() and "gross_tvd" not in table
    assert len(pickle.loads(pickle.dumps(project))) == 3


def test_a_field_in_memory_saves_namesakes_apart(tmp_path):
    written = in_memory([named("1/2"), named("1/2")]).save(tmp_path, plot=False)
    assert {"1_2.las", "1_2_2.las", "summary.csv"} <= {path.name for path in written}


def test_cement_shares_mean_b_and_replacement_by_hand():
    # 2 m of clay cement, 6 m of carbonate, then a tight streak that must not count.
    def beds(*values):
        return np.repeat(values, [20, 60, 20])

    well = make_well(
        0.05 + np.arange(100) / 10,
        GK=(5, "uR/h"),
        NGK=(beds(0.3, 0.7, 0.9), ""),
        BK=(beds(12, 40, 900), "ohm.m"),
        PHI=(beds(0.2, 0.2, 0.01), "v/v"),
    )
    levels = {"gr_clean": 5, "gr_shale": 10, "ngr_shale": 0, "ngr_tight": 1}
    line = {"c0": 0.4, "c1": 0.0, "phi": "PHI", "CEM_B.phi": "PHI"}
    (row,) = in_memory([well], "bohorodchany", **levels, **line).summary.itertuples()
    assert (row.net, row.clay_carbonate, row.carbonate_clay) == pytest.approx((8, 0.25, 0.75))
    assert row.mean_b == pytest.approx((2 * -0.1 + 6 * 0.3) / 8)
    assert row.replacement == pytest.approx(2 * 12 / (6 * 40))


def test_a_table_of_beds_gives_a_row_for_each_of_its_wells(samples, tmp_path):
    path = samples / "bohorodchany_beds.csv"
    summary = wp.field.interpret_field(path, tmp_path, "bohorodchany", progress=False).summary
    assert len(summary) == wp.read_table(path).well.nunique()
    assert summary.mean_b.notna().all() and summary.replacement.isna().all()


@pytest.mark.parametrize(("factor", "unit"), [(1, "m"), (1 / 0.3048, "ft")])
def test_a_tvd_curve_gives_vertical_thicknesses(factor, unit):
    row = gas_zone(layer_cake(TVD=((900 + 0.5 * (DEPTH - 1000)) * factor, unit)))
    assert list(row[["top_tvd", "base_tvd", *VERTICAL]]) == pytest.approx([905, 910, 5, 5, 5, 0.75])
    assert row.gross == pytest.approx(10)


def test_a_tvd_curve_in_the_wrong_unit_is_not_used():
    field = in_memory([layer_cake(TVD=(DEPTH / 0.3048, "m"))])
    assert "gross_tvd" not in field.summary and "check its unit" in field[0].report()


@pytest.mark.parametrize("update", [True, False])
def test_a_deviation_survey_on_the_well_gives_them_too(update):
    well = layer_cake()
    well.location = Location()
    survey = np.array([[500, 0, 0], [900, 60, 45], [1200, 60, 45]], dtype=float)
    well.location.add_deviation(survey, update_deviation=update)
    row = gas_zone(well)
    assert list(row[VERTICAL]) == pytest.approx([5, 5, 5, 0.75])
    # Straight down, an arc of 400 m through 60°, then 110 m at 60°.
    assert row.top_tvd == pytest.approx(500 + 400 / (np.pi / 3) * np.sin(np.pi / 3) + 55)


def test_a_deviation_table_is_never_extrapolated(tmp_path):
    wells = write_field(tmp_path / "wells")
    rows = "well,md,inc,azi\nA,0,60,\nA,1030,60,10\nC,0,0,0\nC,2000,200,0\n"
    (wells / "dev.csv").write_text(rows)
    with pytest.warns(wp.PetroWarning, match="Deviation surveys were not used for C"):
        outcome = batch(wells, tmp_path, tops=wells / "tops.csv", deviation=wells / "dev.csv")
    table = outcome.summary.set_index(["well", "zone"]).gross_tvd
    assert table["A", "Gas"] == pytest.approx(5)
    assert table[[("A", "Below"), ("A", "all")]].isna().all() and table["B"].isna().all()
    assert "known only from" in (tmp_path / "A_report.txt").read_text(encoding="utf-8")
    assert "cannot be used: all inc values" in outcome.failures[0].cause


@pytest.mark.parametrize(
    ("header", "expected"),
    [
        (["XCOORD.m 5312400,5 : x", "YCOORD.m 410200 : y"], {"x": 5312400.5, "y": 410200}),
        (["X.ft 1000 : x", "Y.ft 2000 : y"], {"x": 304.8, "y": 609.6}),
        (["LATI. 48° 45' 0\" N : lat", "LONG. 24 30 W : lon"], {"lon": -24.5, "lat": 48.75}),
        (["X. 0 : x", "Y. 0 : y", "LATI. -999.25 : lat", "LONG. -999.25 : lon"], {}),
        (["X. -999.25 : x", "Y. -999.25 : y", "LATI. 5312400 : lat", "LONG. 410200 : lon"], {}),
        (["X. 5312400 : x"], {}),
    ],
)
def test_positions_in_headers(tmp_path, header, expected):
    well = wp.read_las(write_well(tmp_path / "a.las", "A", header))
    assert header_position(well) == pytest.approx(expected)


def test_a_table_of_positions_is_not_mixed_with_the_headers(tmp_path):
    files = [write_well(tmp_path / f"{n}.las", n, ["X. 7 : x", "Y. 8 : y"]) for n in "AB"]
    with pytest.warns(wp.PetroWarning, match="positions lack B"):
        summary = in_memory(files, positions={"a": (100, 200)}).summary
    np.testing.assert_array_equal(summary[["x", "y"]], [[100, 200], [np.nan, np.nan]])


def test_a_lone_survey_gives_the_shift_in_the_gas_zone(samples):
    well, survey = samples / "synthetic_46.las", samples / "survey_46_2021-10.las"
    options = {"tops": samples / "synthetic_tops.csv", "surveys": [survey], "progress": False}
    field = wp.field.interpret_wells([well], "bohorodchany", **options)
    assert field.summary.set_index("zone")["tau_shift"]["Store"] > 0
    assert "the one survey is at the open hole's saturation" in field[0].report()


def test_surveys_find_their_well_and_give_its_lifetimes(samples, tmp_path):
    files = [samples / "synthetic_46.las", samples / "synthetic_51.las", samples / "survey_*.las"]
    options = {"recipe": "bohorodchany", "tops": samples / "synthetic_tops.csv"}
    with pytest.warns(wp.PetroWarning, match="Surveys were not used for Synthetic 9"):
        summary = wp.field.interpret_field(
            files, tmp_path, surveys=files[-1], plot=False, progress=False, **options
        ).summary
    table = summary.set_index(["well", "zone"])[["tau_solid", "tau_model", "tau_measured"]]
    assert len(summary) == 8 and table.loc["Synthetic 51"].isna().all(axis=None)
    alone = wp.read_las(files[0]).petro.monitor(sorted(samples.glob("survey_46*")), **options)
    expected = alone.lifetimes.set_index("zone").loc["Store", table.columns]
    assert list(table.loc["Synthetic 46", "Store"]) == pytest.approx(list(expected))
    store = summary.iloc[1]
    assert store.tau_shift == pytest.approx(store.tau_model - store.tau_measured, abs=0.02)
