"""Made-up files with the shapes of real ones, and what each must be read as."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import welly_petro as wp
from tests.made_up import layer_cake, make_well
from welly_petro.cli.main import main

pytestmark = pytest.mark.filterwarnings("ignore::welly_petro.PetroWarning")
CASES = Path(__file__).parents[1] / "data" / "cases"


def case(key):
    return next(CASES.glob(f"{key}*"))


def first_row(well):
    return {name: curve.df.iloc[0, 0] for name, curve in well.data.items()}


def pay(well, **settings):
    return well.petro.interpret(rw=0.05, **settings).summary.set_index("zone")["pay"]


def written(folder, text, name="table.csv"):
    (folder / name).write_text(text, "utf-8")
    return folder / name


@pytest.mark.parametrize("key", ["a1", "b1"])
def test_columns_in_another_order_than_the_curves(key):
    with pytest.warns(wp.PetroWarning, match="~Curve was not followed"):
        well = wp.read_well(case(key))
    assert first_row(well).items() >= {"GR": 120, "RHOB": 2.5, "ILD": 2}.items()
    logs = well.petro.logs()
    assert (logs.depth[0], logs.depth_unit) == (1000, "ft" if key == "a1" else "m")


def test_depth_listed_last_with_no_titles(tmp_path):
    text = case("a1").read_text().replace("~A  Depth CSGD GR RHOB ILD", "~A")
    assert first_row(wp.read_well(written(tmp_path, text, "w.las")))["CSGD"] == 5.5


@pytest.mark.parametrize(
    ("key", "sources"),
    [
        ("c1", {"rt": "RES(64N)"}),
        ("c3", {"rt": "KS4", "r_shallow": "KS1"}),
        ("c5", {"rt": "CILD", "r_shallow": "RLL3"}),
        ("c7", {"rt": "RES:3", "r_shallow": "RES:1"}),
        ("h1", {"rt": "RD", "rm": ""}),
        ("i1", {"dt": "DELT"}),
        ("i3", {"gr": "GRARC"}),
        ("j1", {"gr": "Nat. Gam.", "rt": "Ind. Res."}),
    ],
)
def test_the_right_curve_is_taken(key, sources):
    found = wp.read_well(case(key)).petro.logs().sources
    assert {role: "+".join(found.get(role, ())) for role in sources} == sources


@pytest.mark.parametrize(
    ("unit", "value", "description", "role"),
    [
        ("us/ft", 80, "Compressional slowness", "dt"),
        ("us/ft", 140, "Shear slowness", "dts"),
        ("us/ft", 220, "Stoneley slowness", None),
        ("g/cc", 2.4, "Bulk density", "rhob"),
        ("g/cc", 0.02, "Density correction", "drho"),
        ("g/cc", 2.66, "Apparent matrix density", None),
        ("%", 20, "Neutron porosity", "nphi"),
        ("%", 20, "Neutron-density porosity", None),
        ("Омм", 8, "Зонд A4.0M0.5N", "rt"),
        ("ohmm", 0.05, "Formation water resistivity", None),
        ("API", 60, "Гамма-каротаж", "gr"),
    ],
)
def test_an_unknown_name_is_known_by_its_description_and_unit(unit, value, description, role):
    well = make_well([1, 2, 3], XYZ=(value, unit))
    well.data["XYZ"].description = description
    logs = well.petro.logs()
    assert list(logs.values) == ([role] if role else [])
    assert ("role_described" in [note.code for note in logs.notes]) == (bool(role) and role != "rt")


def test_a_density_porosity_is_turned_back():
    well = wp.read_well(case("d1"))
    assert well.petro.logs().values["rhob"][4] == approx(2.188)
    assert pay(well)["all"] == approx(2)


@pytest.mark.parametrize(
    ("name", "header", "role", "value", "is_guess"),
    [
        ("DPHI", "", "rhob", 2.71 - 0.28 * 1.71, True),
        ("DPHI_DOL", "", "rhob", 2.87 - 0.28 * 1.87, False),
        ("DPHI", "MDEN.K/M3 2680 :\nFD.K/M3 1100 :", "rhob", 2.68 - 0.28 * 1.58, False),
        ("SPHI", "MATR. SAND :", "dt", 182.1 + 0.28 * 437.9, True),
    ],
)
def test_the_matrix_is_from_the_name_the_header_or_a_guess(
    tmp_path, name, header, role, value, is_guess
):
    text = case("d1").read_text().replace("DPHI.V/V : density porosity, sandstone", f"{name}.V/V :")
    text = text.replace("~A", f"~Parameter\n{header}\n~A")
    logs = wp.read_well(written(tmp_path, text, "w.las")).petro.logs()
    assert logs.values[role][4] == approx(value)
    assert any("a guess" in note.text for note in logs.notes) == is_guess
    assert logs.words == ({"nphi_matrix": "sandstone"} if "SAND" in header else {})


@pytest.mark.parametrize(("rhob", "dt"), [(2.68, 165), (2.05, 165 / 0.3048)])
def test_the_density_settles_the_unit_of_a_sonic(rhob, dt):
    logs = make_well([1, 2, 3], DT=(165, ""), RHOB=(rhob, "g/cc")).petro.logs()
    assert logs.values["dt"] == approx(dt)


def test_a_differential_caliper_is_no_hole_size():
    assert "caliper" not in make_well([1, 2], DCAL=([1.5, 2], "in")).petro.logs().values
    assert make_well([1, 2], DCAL=(8, "in")).petro.logs().values["caliper"] == approx(0.2032)


def test_a_skipped_result_names_the_curve_that_could_serve():
    well = layer_cake(RHOB=None, DT=None, XDN=(2.3, "g/cc"), PHIE=(0.2, "v/v"))
    hints = [note.text for note in well.petro.interpret().notes if note.code == "curve_hint"]
    assert hints == ["XDN could be the rhob log: if so, --curve rhob=XDN"]


def test_wellys_aliases_do_not_override_what_a_name_is():
    from welly.defaults import ALIAS

    curves = {"RLA1": (2, "ohmm"), "LLS": (3, "ohmm"), "RLA5": (9, "ohmm"), "DPSS": (0.2, "v/v")}
    logs = make_well([1, 2], **curves).petro.logs(aliases=ALIAS)
    assert logs.sources["rt"] == ("RLA5",) and "nphi" not in logs.values


@pytest.mark.parametrize("key", ["q1", "q3", "q4", "q5"])
def test_other_layouts_of_las(key):
    well = wp.read_well(case(key))
    assert first_row(well) == {"GR": 50} and well.data["GR"].units == "GAPI"
    assert (well.petro.logs().depth[0], well.petro.logs().depth_unit) == (100, "m")


def test_header_lines_are_split_and_sorted_as_the_standard_says(tmp_path):
    more = "~Parameter\nREM. a : b : remark\n~WellTest_Parameter\nRATE. 5 :\n~Curve"
    well = wp.read_well(
        written(tmp_path, case("good").read_text().replace("~Curve", more), "w.las")
    )
    header = well.header.set_index("mnemonic")
    assert header.loc["REM", "value"] == "a : b" and "RATE" not in header.index


def test_logs_in_a_table_give_the_same_result_as_the_las_file(tmp_path):
    for key in ("good", "n1"):
        words = ["interpret", case(key), "--set", "rw=0.05", "--no-plot", "--out", tmp_path]
        assert main(list(map(str, words))) == 0
    good, table = (pd.read_csv(next(tmp_path.glob(f"{key}*_pay.csv"))) for key in ("good", "n1"))
    assert good["pay"][0] == 2
    pd.testing.assert_frame_equal(good.drop(columns="well"), table.drop(columns="well"))


@pytest.mark.parametrize(("key", "zones"), [("f1", ["Sand"]), ("m1", ["Cap", "Sand"])])
def test_a_well_finds_its_own_tops(key, zones):
    found = pay(wp.read_well(case("good")), tops=case(key))
    assert list(found.index) == [*zones, "all"] and found["Sand"] == approx(2)


@pytest.mark.parametrize("header", ["Hole,Surface,MD", "API Number,Surface,MD"])
def test_the_column_of_wells_may_be_told_by_what_it_holds(tmp_path, header):
    name = "ROWAN-1" if header.startswith("Hole") else "1500199001"
    tops = written(tmp_path, f"{header}\n{name},Sand,1001.75\n1500199002,Lime,1002.75\n")
    assert list(pay(wp.read_well(case("good")), tops=tops).index) == ["Sand", "all"]


@pytest.mark.parametrize("key", ["l1", "l3", "l5", "l7"])
def test_tops_with_no_header_or_an_unusual_one(key):
    assert [zone.top for zone in wp.read_tops(case(key))] == [1000, 1002]


def test_an_option_names_the_columns_and_the_sheet(tmp_path, capsys):
    picks = pd.DataFrame({"A": ["Cap", "Sand"], "B": [900, 902], "C": [1000, 1001.75], "D": "x"})
    wp.write_workbook(
        {"Old": pd.DataFrame({"zone": ["Z"], "top": [1]}), "New": picks}, tmp_path / "t.xlsx"
    )
    words = [
        "interpret",
        case("good"),
        "--tops",
        tmp_path / "t.xlsx",
        "--no-plot",
        "--out",
        tmp_path,
    ]
    words += [f"--table=tops:{each}" for each in ("sheet=New", "zone=A", "top=C")]
    for more in ([], ["--summary", "--no-progress"]):
        assert main([*map(str, words), *more]) == 0
        assert pd.read_csv(tmp_path / "good_pay.csv")["top"].tolist()[:2] == [1000, 1001.75]
    assert main([*map(str, words), "--table", "core:phi=X"]) == 2


def test_a_null_as_a_zones_name_is_a_gap():
    assert wp.read_tops(case("h3")) == [wp.Zone("Cap", 1000, 1001), wp.Zone("Sand", 1002, np.inf)]


@pytest.mark.parametrize("key", ["g1", "g3", "p1"])
def test_core_headers(key):
    core = wp.read_core(case(key))
    assert core["phi"].tolist() == [0.2, 0.22] and core["perm"].tolist() == [50, 80]
    assert "sw" not in core


def test_core_with_blank_bases_or_codes():
    assert wp.read_core(case("k1"))["depth"].tolist() == [1002.1, 1002.6]
    with pytest.warns(wp.PetroWarning, match="codes taken as missing in rows 2"):
        np.testing.assert_array_equal(wp.read_core(case("p3"))["perm"], [np.nan, 80])


def test_degrees_minutes_and_seconds(tmp_path):
    text = written(tmp_path, "well;lat;lon\nA;13°37'12''S;W 24 30\n")
    for path, place in (
        (case("e1"), [52.5, 4.25]),
        (case("e2"), [48.75, 24.51]),
        (text, [-13.62, -24.5]),
    ):
        assert wp.read_positions(path).loc[0, ["lat", "lon"]].tolist() == approx(place)


def test_a_petrel_deviation_file():
    result = wp.read_well(case("good")).petro.interpret(deviation=case("o1"))
    assert result.values["TVD"][0] == 1000 and result.values["TVDSS"][0] == 980
    assert "different_wells" not in [note.code for note in result.notes]


def test_to_las_keeps_the_null(tmp_path):
    wp.read_well(case("r1")).to_las(tmp_path / "w.las")
    assert "-999.25" not in (tmp_path / "w.las").read_text()


def test_chinese_text_is_not_taken_for_cyrillic():
    names = [line.split(",")[0] for line in case("s1").read_text("gbk").split()[1:]]
    assert [zone.name for zone in wp.read_tops(case("s1"))] == names


def test_a_quoted_number_is_a_number():
    assert wp.load_recipe(case("s3")).parameters["m"] == 2


def test_four_beds_have_their_shale():
    assert wp.interpret_table(case("s4")).summary["net"].tolist() == [4]


def test_a_first_row_of_words_is_not_the_header(tmp_path):
    table = wp.read_table(written(tmp_path, "hole,kg\nA-1,dry\nA-2,0.5\nA-3,0.6\n"))
    assert list(table.columns) == ["hole", "kg"] and len(table) == 3


def test_no_part_of_a_name_can_run_as_a_formula(tmp_path):
    names = ["a;=1+1;b", "a\t@x", "a;'=b"]
    wp.write_table(pd.DataFrame({"name": names, "x": 1}), tmp_path / "t.csv")
    text = (tmp_path / "t.csv").read_text()
    assert ";=" not in text and "\t@" not in text
    assert wp.read_table(tmp_path / "t.csv")["name"].tolist() == names


def test_too_many_columns_for_a_workbook(tmp_path):
    with pytest.raises(wp.InputError, match="16,385 columns do not fit"):
        wp.write_table(pd.DataFrame(np.zeros((1, 16_385))), tmp_path / "t.xlsx")
