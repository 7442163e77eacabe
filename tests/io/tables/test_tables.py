from math import inf

import numpy as np
import openpyxl
import pandas as pd
import pytest

from welly_petro.curves import Zone
from welly_petro.errors import InputError, PetroWarning
from welly_petro.io import (
    Column,
    is_table,
    read_beds,
    read_columns,
    read_core,
    read_positions,
    read_table,
    read_tops,
    write_table,
)

ZONES = [Zone("A", 1090.5, 1200.0), Zone("Б 2", 1200.0, inf)]


@pytest.fixture
def workbook(tmp_path):
    def workbook(*sheets, formats=()):
        book = openpyxl.Workbook()
        for number, rows in enumerate(sheets):
            sheet = book.create_sheet() if number else book.active
            for row in rows:
                sheet.append(row)
        for cell, style in formats:
            sheet[cell].number_format = style
        book.save(tmp_path / "book.xlsx")
        return tmp_path / "book.xlsx"

    return workbook


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize(
    "text",
    [
        "zone,top\nA,1090.5\nБ 2,1200\n",
        "ZONE;TOP\r\nA;1090,5\r\n\r\n;\r\nБ 2;1 200\r\n",
        "Відбивки, свердловина 9\n\nГоризонт\tПокрівля, м\nA\t1090,5\nБ 2\t1200\n",
        "Well:,9\nFormation Name,MD,TVDSS\n,(m),(m)\nA,1090.5,-\nБ 2,1200,-900\nTotal,2290.5,\n",
        'sep=,\nTop,Depth (m MD)\nБ 2,"1,200.0"\nA,"1,090.5"\n',
        "Пласт    Кровля\nA        1090.5\nБ 2      1200\n",
        "zone,top,base\nA,1090.5,—\nzone,top,base\nБ 2,1200,\nPicked in 2020,,\n",
    ],
)
def test_tops_as_spreadsheets_save_them(save, text, encoding):
    assert read_tops(save(text, encoding=encoding)) == ZONES


@pytest.mark.parametrize("encoding", ["cp1251", "cp866", "koi8-r"])
def test_tops_in_a_code_page(save, encoding):
    with pytest.warns(PetroWarning, match="Encoding"):
        zones = read_tops(save("Пласт;Кровля\nA;1090,5\nБ 2;1200\n", encoding=encoding))
    assert zones == ZONES


def test_tops_from_the_right_sheet(workbook):
    rows = [["Tops"], [], [None, "Zone", "Top"], [None, "A", 1090.5], [None, "Б 2", "1200"]]
    assert read_tops(workbook([["About"], ["this"], ["book"]], rows)) == ZONES


def test_equal_tops_and_repeated_names(save):
    zones = read_tops(save("name,md\nA,10\nB,10\nA,20\n"))
    assert zones == [Zone("A", 10, 10), Zone("B", 10, 20), Zone("A", 20, inf)]


@pytest.mark.parametrize(
    "text", ["zone,top_ft,base\nA,1000,2000\n", "name,md,base,unit\nA,1000,2000,ft\n"]
)
def test_tops_in_another_unit(save, text):
    assert read_tops(save(text), depth_unit="m") == [Zone("A", 304.8, 609.6)]


def test_tops_of_one_well_among_several(save):
    path = save("well,zone,top\nскв. 1-1,A,10\n,B,20\n11,A,30\n")
    assert read_tops(path, well="1_1") == [Zone("A", 10, 20), Zone("B", 20, inf)]
    with pytest.raises(InputError, match="several wells"):
        read_tops(path)
    with pytest.raises(InputError, match="No tops for the well '1'"):
        read_tops(path, well="1")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Title\nzone,top\nA,10\n\nB,1O\n", "Row 5, column 'top': '1O' is not a number"),
        ("zone,top,base\nA,10,5\n", "Row 2.*base is above the top"),
        ("zone,top (TVDSS)\nA,10\n", "No column for top"),
        ("zone,top\nA,-900\n", "elevations"),
        ("zone,top\nA,1090,5\n", "Row 2 has more values"),
        ('zone,top\nA,"1,090"\n', "Row 2.*decimal or thousands"),
        ('zone,top\n"A,10\nB,20\nC,30\n', "Row 2.*quote"),
        ("zone,top\n", "no rows"),
        ("1,2\n3,4\n", "no header"),
    ],
)
def test_bad_tops_name_the_row_and_cause(save, text, message):
    with pytest.raises(InputError, match=message):
        read_tops(save(text))


def test_generic_table(save):
    frame = read_table(save("Report\nPlug;Rt (ohm.m);Sw;Note\n007;1,250;50%;ok\n\n8;-;7,5%;\n"))
    assert frame["Plug"].tolist() == ["007", "8"]
    np.testing.assert_array_equal(frame[["Rt (ohm.m)", "Sw"]], [[1.25, 50], [np.nan, 7.5]])
    assert frame.attrs["units"] == {"Rt (ohm.m)": "ohm.m", "Sw": "%"}
    assert frame.attrs["rows"] == (3, 5)


def test_published_beds(samples):
    frame, logs = read_beds(samples / "bohorodchany_beds.csv")
    assert frame.iloc[0, :3].tolist() == ["9", 1090.4, 1093.1]
    assert (len(frame), frame["cement"][0], frame["phi_gr_pct"][0]) == (414, "carbonate_clay", 17.3)
    assert set(logs.values) == {"rm", "rmf", "rxo", "gr_index", "ngr_index"}
    assert (logs.depth[0], logs.values["gr_index"][0]) == (pytest.approx(1091.75), 0.26)
    _, logs = read_beds(
        samples / "bohorodchany_beds.csv", curves={"phi": "phi_gr_pct", "rm": "none"}
    )
    assert logs.values["phi"][0] == pytest.approx(0.173)
    assert "rm" not in logs.values


def test_beds_with_ukrainian_headers_and_mnemonics(save):
    text = "Покрівля;Підошва;ΔIγ;Кп, %;DT (us/ft);МБК;Кв\n10;12;0,3;15;76,2;2,5;0,4\n"
    frame, logs = read_beds(save(text, "B-9.csv"))
    found = {role: values[0] for role, values in logs.values.items()}
    assert found == pytest.approx({"gr_index": 0.3, "phi": 0.15, "dt": 250, "rxo": 2.5})
    assert frame["well"].tolist() == ["B-9"]


@pytest.mark.parametrize(
    "text",
    [
        "depth,phi\n10,0.17\n11,0.08\n12,\n",
        "DEPTH,CPOR\n10,17\n11,8\n12,-999.25\n",
        "Глубина;Пористость\nм;%\n10;17\n11;8\n12;н/д\n",
        "depth,porosity (%)\n10,0.17\n11,0.08\n12,-\n",
        "top,base,phi_core_pct\n9,11,17\n11,11,8\n11,13,<1\n",
    ],
)
def test_core_porosity_as_a_fraction(save, text):
    core = read_core(save(text))
    np.testing.assert_allclose(core[["depth", "phi"]], [[10, 0.17], [11, 0.08], [12, np.nan]])


def test_fractions_among_percentages_are_refused(save):
    with pytest.raises(InputError, match=r"Row 3.*fraction among percentages"):
        read_core(save("depth,phi\n10,17\n11,0.12\n12,14\n"))


def test_workbook_percent_format_and_unsaved_formula(workbook):
    path = workbook(
        [["depth", "phi, %"], [10, 0.005], [11, 0.17]], formats=[("B2", "0.0%"), ("B3", "0%")]
    )
    assert read_core(path)["phi"].tolist() == [0.005, 0.17]
    with pytest.raises(InputError, match="B2 is a formula with no saved result"):
        read_core(workbook([["depth", "phi"], [10, "=1/5"]]))


def test_positions(save):
    frame = read_positions(save("Well,Easting (ft),Northing (ft),KB\n9.0,1000,2000,5\n"))
    assert frame.iloc[0].tolist() == ["9", pytest.approx(304.8), pytest.approx(609.6), 5]
    frame = read_positions(save("Скв;Широта;Долгота\n9;48,5;24,25\n"))
    assert frame[["lon", "lat"]].iloc[0].tolist() == [24.25, 48.5]
    cases = {
        "No coordinates": "well,x\n9,1\n",
        "decimal degrees": "well,lon,lat\n9,24,5400000\n",
        "Row 3.*another position": "well,x,y\n9,1,2\n9,1,3\n",
    }
    for message, text in cases.items():
        with pytest.raises(InputError, match=message):
            read_positions(save(text))


def test_a_new_kind_of_table_needs_only_its_columns(tables):
    specs = [Column("plug", text=True), Column("sw", "кв", "sw", required=True), Column("ri", "рн")]
    frame = read_columns(tables / "core_resistivity.csv", specs)
    assert frame.iloc[1, :4].tolist() == ["1", pytest.approx(0.7369), 2.03, "Kulychykhynske"]


def test_is_table(save):
    assert is_table(save("a,b\n1,2\n", "beds.txt"))
    assert is_table("absent.XLSX")
    assert not is_table(save("# note\n~Version\n", "log.txt", "utf-16"))
    assert not is_table(save("a,b\n", "log.LAS"))


@pytest.mark.parametrize(
    "text",
    [
        "zone,top,comment\nA,1100.5,sand; gas\nB,1120,shale; wet\n",
        "Field 1, well 5\nzone;top, m\nA;1100,5\nB;1120,0\n",
    ],
)
def test_semicolons_in_remarks_and_commas_in_titles_are_no_delimiters(tmp_path, text):
    (tmp_path / "tops.csv").write_text(text)
    assert [(z.name, z.top) for z in read_tops(tmp_path / "tops.csv")] == [
        ("A", 1100.5),
        ("B", 1120),
    ]


def test_csv_cells_of_every_type(tmp_path):
    frame = pd.DataFrame(
        {
            "single": np.array([0.1, np.nan], np.float32),
            "count": pd.array([7, None], "Int64"),
            "day": pd.to_datetime(["2012-05-03", None]),
            "kind": pd.Categorical(["=sand", None]),
            "flag": [True, False],
            "small": [1e-5, np.inf],
        }
    )
    write_table(frame, tmp_path / "t.csv")
    lines = (tmp_path / "t.csv").read_text().splitlines()
    assert lines[1:] == ["0.1,7,2012-05-03,'=sand,True,1e-05", ",,,,False,inf"]
