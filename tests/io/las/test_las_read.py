import copy
import pickle

import numpy as np
import pytest

from welly_petro.curves import find_logs
from welly_petro.curves.reading import reading_of
from welly_petro.errors import InputError, PetroWarning
from welly_petro.io import read_las

UNICODE = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"]
CYRILLIC = ["cp1251", "cp866", "koi8-r"]


@pytest.mark.parametrize("encoding", UNICODE + CYRILLIC)
@pytest.mark.parametrize("names", ["ГК", "ПС", "АК|БК", "НГК|ДС|ИК", "гк|пс", "ГКнгк|ПСст", "Кп"])
def test_encoding_is_found_from_mnemonics_alone(read, encoding, names):
    row = " 5" * len(names.split("|"))
    columns, _ = read(names.replace("|", ".|") + ".", f"1{row}\n", encoding=encoding)
    assert list(columns)[1:] == names.split("|")


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        *(
            (name, page)
            for name in ("Їжаківська 2", "Східно-Полтавська")
            for page in ("cp1251", "koi8-u")
        ),
        *((name, page) for name in ("Южная 7", "САМОТЛОР", "ванкор") for page in CYRILLIC),
        *((name, "cp1252") for name in ("Société 1", "Åsgård Sør", "Peña", "Müller 3°")),
    ],
)
def test_well_name_survives_its_code_page(las, name, encoding):
    assert read_las(las("GR.", "1 2\n", well=f"WELL. {name} :", encoding=encoding)).name == name


def test_given_encoding_overrides_and_a_wrong_one_is_refused(las):
    path = las("ГК.", "1 2\n", encoding="cp1251")
    assert list(read_las(path, encoding="koi8-r").data) == ["цй"]
    with pytest.raises(InputError, match="Line 9 is not utf-8"):
        read_las(path, encoding="utf-8")
    with pytest.raises(InputError, match="Unknown encoding"):
        read_las(path, encoding="base64")


@pytest.mark.parametrize(
    ("line", "name", "unit"),
    [
        ("A2.0M0.5N.OHMM", "A2.0M0.5N", "OHMM"),
        ("A2.0M0.5N .OHMM", "A2.0M0.5N", "OHMM"),
        ("N11M0.5A", "N11M0.5A", ""),
        ("ПС31.12.мВ", "ПС31.12", "мВ"),
        ("ПС-7ст : ПС", "ПС-7ст", ""),
        ("GR GAPI : gamma, v. 2", "GR", "GAPI"),
        ("RT.ohm.m", "RT", "ohm.m"),
        ("LAM2.1/ms", "LAM2", "1/ms"),
        ("RT.Ом м", "RT", "Ом м"),
        ("Kp.д.ед.", "Kp", "д.ед."),
    ],
)
def test_curve_lines(las, line, name, unit):
    well = read_las(las(line, "1 2\n"))
    assert {key: curve.units for key, curve in well.data.items()} == {name: unit}


def test_duplicates_keep_their_units_and_case_tells_names_apart(las):
    well = read_las(las("PS.mV|PS.V|Kp.|KP.", "1 2 3 4 5\n"))
    found = {name: (curve.units, float(curve.values)) for name, curve in well.data.items()}
    assert found == {"PS:1": ("mV", 2), "PS:2": ("V", 3), "Kp": ("", 4), "KP": ("", 5)}


@pytest.mark.parametrize(
    "data",
    [
        "1.0 2.5 -3\n1.5 4.5 6\n",
        "1,0 2,5 -3\r\n1,5 4,5 6\r\n",
        "1.0\t2.5\t-3\r1.5\t4.5\t6\r",
        "1,0;2,5;-3;\n1,5;4,5;6;\n",
        "1.0, 2.5, -3\n1.5, 4.5, 6\n",
        "DEPT X Y\n-----\n1.0 2.5 -3\n\n# remark 7\n1.5 4.5 6\n\x1a",
        "1.0\n2.5 -3\n1.5\n4.5\n6\n",
        "1.0 2.5-3\n1.5 0.45D+01 6",
        "1.5 4.5 6\n1.0 2.5 -3\n",
    ],
)
def test_layouts_of_the_same_data(read, data):
    assert read("X.|Y.", data)[0] == {"depth": [1, 1.5], "X": [2.5, 4.5], "Y": [-3, 6]}


def test_text_among_numbers_costs_only_its_cell(read):
    columns, notes = read("X.|Y.", "1 **** 5\n2 3 -1.#IND\n3 4 6\n4 bad 7\n")
    assert (columns["X"], columns["Y"]) == ([None, 3, 4, None], [5, None, 6, 7])
    assert "X (**** ×2)" in notes


def test_fixed_width_columns_that_touch_or_are_blank(read):
    data = "  1.0  2.25  30.50\n  2.0  2.50130.75\n"
    assert read("X.|Y.", data)[0]["X"] == [2.25, None]
    data = "  1.0  2.25 30.50\n  2.0  2.50130.75\n  3.0       31.00\n  4.0************\n"
    columns, _ = read("X.|Y.", data)
    assert (columns["X"], columns["Y"]) == ([2.25, 2.5, None, None], [30.5, 130.75, 31, None])


def test_a_short_line_is_never_shifted_into_other_curves(read):
    columns, notes = read("X.|Y.", "1 10 20\n2 21\n3 12 22\n")
    assert columns == {"depth": [1, 3], "X": [10, 12], "Y": [20, 22]}
    assert "left out: 13" in notes


def test_a_value_missing_from_wrapped_data_is_refused(read):
    with pytest.raises(InputError, match="wrapped data near line"):
        read("X.|Y.|Z.", "1\n5 6 7\n2\n5 6\n3\n5 6 7\n4\n5 6 7\n", wrap="YES")


@pytest.mark.parametrize("data", ["1 2\n2 3\n", "1 2 3 4\n2 3 4 5\n"])
def test_columns_that_do_not_match_the_curves_are_refused(read, data):
    with pytest.raises(InputError, match="names 3 curves"):
        read("X.|Y.", data)


@pytest.mark.parametrize("last", ["5.0", "5.0 1.5", "5.0 1.50 2", "5.0 1.50 25.", "5.0 1.50 -99"])
def test_a_cut_off_last_line_costs_only_that_line(read, last):
    rows = "".join(f"{depth}.0 1.50 25.50\n" for depth in (1, 2, 3, 4))
    columns, notes = read("X.|Y.", rows + last)
    assert columns["Y"] == [25.5] * 4
    assert "cut off" in notes


def test_a_fault_deep_in_a_long_file_is_placed_exactly(read):
    rows = [f"{n / 100:.2f} {n % 97}.125 {n % 89}.5" for n in range(60_000)]
    rows[50_000] = "500.00 **** 7.5"
    rows[55_000] = "550.00 7.5"
    columns, notes = read("X.|Y.", "\n".join(rows) + "\n")
    assert columns["X"][49_999:50_002] == [49_999 % 97 + 0.125, None, 50_001 % 97 + 0.125]
    assert len(columns["depth"]) == 59_999
    assert "left out: 55012" in notes


@pytest.mark.parametrize("null", ["-9999", "-999", "-32768", "32768", "-32768.15", "1e30"])
def test_undeclared_nulls(read, null):
    columns, notes = read("GR.", f"1 5\n2 {null}\n3 7\n")
    assert columns["GR"] == [5, None, 7]
    assert "Undeclared nulls" in notes


def test_real_values_that_look_like_nulls_stay(read):
    columns, notes = read("Z.m|GGKS.cps|FLAG.", "1 -998 32700 0\n2 -999 32768 0\n3 -1000 32800 1\n")
    assert (columns["Z"][1], columns["GGKS"][1], columns["FLAG"], notes) == (
        -999,
        32768,
        [0, 0, 1],
        "",
    )


def test_zeros_in_a_resistivity_are_missing(read):
    assert read("BK.ohmm", "1 0\n2 0\n3 7\n")[0]["BK"] == [None, None, 7]


def test_repeated_and_impossible_depths(read):
    columns, notes = read("X.", "1 5\n2 -999.25\n2 6\n2 9\n1e12 7\n-999.25 8\n3 4\n")
    assert columns == {"depth": [1, 2, 3], "X": [5, 6, 4]}
    assert "repeat a depth: 2" in notes
    assert "no possible depth left out: 2" in notes


def test_an_absurd_header_is_overruled_by_the_data(read):
    columns, notes = read("X.", "1 5\n2 6\n", well="STRT.M 1 :\nSTOP.M 1e12 :\nSTEP.M 1e-9 :")
    assert columns["depth"] == [1, 2]
    assert "STOP is 1e+12" in notes
    assert "STEP is 1e-09" in notes


@pytest.mark.parametrize(
    ("line", "unit", "metres"),
    [("DEPT.F", "ft", 0.3048), ("DEPT ..1IN", "0.1in", 0.00254), ("Глубина.м", "m", 1)],
)
def test_depth_units(las, line, unit, metres):
    logs = find_logs(read_las(las("GR.", "100 5\n", depth=line)))
    assert (logs.depth_unit, logs.metres_per_unit, logs.depth[0]) == (unit, metres, 100)


def test_a_blank_depth_unit_is_a_shown_guess_that_can_be_set(las):
    path = las("GR.", "100 5\n", depth="DEPT.")
    assert "taken as m" in find_logs(read_las(path)).notes[0].text
    for logs in (
        find_logs(read_las(path, units={"DEPT": "ft"})),
        find_logs(read_las(path), units={"DEPT": "ft"}),
    ):
        assert (logs.depth_unit, logs.notes) == ("ft", [])


def test_depth_in_another_column(read):
    assert read("DEPTH.m|X.", "1 900 5\n2 901 6\n", depth="N.")[0]["depth"] == [900, 901]


def test_header_as_in_welly(las):
    path = las("GR.", "1 2\n", well="well. 007 : name\nLATI.deg 48,5 :\nDATE. 1.2.2020 12:30 : d")
    well = read_las(path)
    assert (well.name, well.location.latitude, well.fname) == ("007", 48.5, str(path))
    assert well.data["GR"].date == "1.2.2020 12:30"


@pytest.mark.parametrize(
    ("version", "line"), [("1.2", "WELL. WELL: B-9"), ("1.2", "WELL. B-9 : WELL")]
)
def test_las_1_2_name_on_either_side(save, version, line):
    text = f"~V\nVERS. {version}:\n~W\n{line}\n~C\nDEPT.M:\nGR.:\n~A\n1 2\n"
    assert read_las(save(text)).name == "B-9"


def test_las_3_log_section_with_text(save):
    text = (
        "~Version\nVERS. 3.0 :\nDLM. COMMA :\n~Log_Definition\nDEPT.M :\nROCK. : {S}\nGR. :\n"
        "~Core_Data\n1,2,long\n~Log_Data | Log_Definition\n1,fine sand,30\n2,shale,\n"
    )
    well = read_las(save(text))
    assert well.data["ROCK"].values.tolist() == ["fine sand", "shale"]
    np.testing.assert_array_equal(well.data["GR"].values, [30, np.nan])


def test_repairs_warn_and_stay_on_the_well_with_its_options(las):
    with pytest.warns(PetroWarning, match=r"a\.las: Undeclared nulls"):
        well = read_las(
            las("Q.|DT.", "1 5 160\n2 -9999 170\n"), aliases={"gr": "Q"}, units={"dt": "us/m"}
        )
    for twin in (pickle.loads(pickle.dumps(well)), copy.deepcopy(well)):
        logs = find_logs(twin)
        assert logs.sources == {"gr": ("Q",), "dt": ("DT",)}
        assert "Undeclared nulls" in logs.notes[0].text


def test_merge_takes_the_finest_grid_and_converts_feet(las):
    first = las("GR.|FLAG.", "0 10 0\n0.6096 20 1\n", well="WELL. 9 :", name="1.las")
    second = las("RT.|GR.", "0 1 7\n1 2 8\n2 3 9\n3 4 9\n", depth="DEPT.FT", well="WELL. 8 :")
    well = read_las([first, second])
    assert well.data["RT"].index.tolist() == [0, 0.3048, 0.6096, 0.9144]
    np.testing.assert_allclose(well.data["GR:1"].values, [10, 15, 20, np.nan])
    np.testing.assert_array_equal(well.data["FLAG"].values, [0, 0, 1, np.nan])
    assert any("different wells: 9, 8" in note.text for note in reading_of(well).notes)


def test_merge_of_runs_far_apart_adds_no_rows(las):
    paths = [las("GR.", f"{top} 5\n{top + 1} 6\n", name=f"{top}.las") for top in (10, 900)]
    assert find_logs(read_las(paths)).depth.tolist() == [10, 11, 900, 901]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "is empty"),
        (bytes(range(256)) * 9, "binary"),
        (b"PK\x03\x04abc", "zip archive"),
        (b"depth,gr\n1,2\n", "not a LAS file"),
        (b"~V\nVERS. 2.0:\n~C\nDEPT.M:\nGR", "holds no data"),
        (b"~V\n~C\nDEPT.M:\nGR.:\n~A\n\n", "holds no data"),
        (b"~V\nVERS. 3.0:\n~Core_Definition\nT.M:\n~Core_Data\n1\n", "LAS 3.0 layout"),
        (b"~C\nD.M:\nX.:\n~A\n1e12 1\n2e12 1\n", "is no depth"),
        (b"~C\n" + b"X.:\n" * 5001 + b"~A\n1\n", "limit is 5,000"),
        (b"~C\nD.M:\nX.:\n~A\n" + b"1.5 " * 600_000, "has lost its line ends"),
    ],
    ids=range(10),
)
def test_files_that_cannot_be_read(save, content, message):
    with pytest.raises(InputError, match=message):
        read_las(save(content, "bad.las"))


def test_paths_that_cannot_be_read(las, tmp_path, monkeypatch):
    monkeypatch.setattr("welly_petro.io.las.file.LARGEST_LAS", 10)
    cases = {
        "does not exist": tmp_path / "none.las",
        "is a folder": tmp_path,
        "is a URL": (tmp_path / "a.las").as_uri(),
        "limit": las("GR.", "1 2\n"),
        "list of LAS files is empty": [],
    }
    for message, path in cases.items():
        with pytest.raises(InputError, match=message):
            read_las(path)


def test_the_location_is_what_welly_would_make_of_the_header(tmp_path):
    path = tmp_path / "placed.las"
    path.write_text(
        "~V\nVERS. 2.0 :\n~W\nLOC. Pad 3 :\nXCOORD.m 512.5 :\nCTRY. UA :\nCTRY. PL :\nKB.m 9 :\n"
        "~P\nEKB.m 31.5 :\n~C\nDEPT.m :\nGR.API :\n~A\n1 50\n2 60\n"
    )
    well = read_las(path)
    place = well.location
    assert (place.location, place.x, place.country, place.ekb) == ("Pad 3", 512.5, "UA", 31.5)
    assert repr(place) == repr(type(place).from_lasio(well.header))
