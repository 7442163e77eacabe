import lasio
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from welly import Curve, Well

from welly_petro.curves import find_logs
from welly_petro.errors import InputError
from welly_petro.io import read_las, write_las

TEXT = st.text(" .:#~\"'=$/\\,([])-0123AMNabcГкїµ\t\n", max_size=12).map(str.strip)
VALUES = st.floats(allow_infinity=False) | st.decimals(-900, 900, places=4).map(float)


def curve(values, depth, name="X", **fields):
    return Curve(np.array(values), index=depth, mnemonic=name, **{"index_units": "m"} | fields)


def again(well, folder, **options):
    write_las(well, folder / "out.las", **options)
    return read_las(folder / "out.las")


@given(st.lists(VALUES.filter(lambda v: v != -999.25), min_size=1, max_size=20))
def test_every_float_reads_back_exactly(tmp_path_factory, values):
    depth = 1000 + 0.1 * np.arange(len(values))
    well = Well({"data": {"X": curve(values, depth, code="wp|X|x|apply")}})
    back = again(well, tmp_path_factory.getbasetemp()).data["X"]
    np.testing.assert_array_equal(back.df["X"], values)
    np.testing.assert_array_equal(back.index, depth)


@pytest.mark.parametrize("decimals", range(13))
def test_rounded_numbers_read_back_exactly(tmp_path, decimals):
    values = np.random.default_rng(decimals).normal(0, 50, 3000).round(decimals)
    well = Well({"data": {"X": curve(values, np.arange(3000.0))}})
    np.testing.assert_array_equal(again(well, tmp_path).data["X"].values, values)


def test_more_decimals_far_down_a_long_curve_are_kept(tmp_path):
    values = np.random.default_rng(0).normal(0, 50, 40_000).round(1)
    values[-1] = -1234.000125
    well = Well({"data": {"X": curve(values, np.arange(40_000.0))}})
    np.testing.assert_array_equal(again(well, tmp_path).data["X"].values, values)


@given(name=TEXT.filter(bool), unit=TEXT, description=TEXT, title=TEXT.filter(bool))
def test_any_text_in_the_header_reads_back(tmp_path_factory, name, unit, description, title):
    folder = tmp_path_factory.getbasetemp()
    well = Well(
        {"data": {name: curve([1.5, 2.5], [1.0, 2.0], units=unit, description=description)}}
    )
    well.name = title
    back = again(well, folder)
    assert (back.name, list(back.data)) == (title, [name])
    assert (back.data[name].units, back.data[name].description) == (unit, description)
    assert lasio.read(folder / "out.las").data.tolist() == [[1, 1.5], [2, 2.5]]


def test_header_other_and_comments_survive(save, tmp_path):
    text = (
        "# © the operator\n~V\nVERS. 2.0:\n~W\nWELL. =SUM(A1) : name\nКуст. 2 : pad\n"
        "~C\nMD.FT : along hole\nA2.0M0.5N.Омм 07 1: зонд\nPS.mV:\nPS.V:\n~P\nBS.in 8.5 : bit\n"
        "~O\nfirst: line\n\n# second\n~Tops\nA 100\n~A\n100 1 2 3\n101 4 5 6\n"
    )
    well = read_las(save(text))
    back = again(again(well, tmp_path), tmp_path)
    assert back.header.descr.iloc[-1] == "first: line\n\n# second\n~Tops\nA 100"
    rows = {tuple(row) for row in back.header.to_numpy()}
    assert {tuple(row) for row in well.header.to_numpy()[1:]} <= rows
    assert (tmp_path / "out.las").read_text("utf-8").count("# © the operator") == 1
    plain = lasio.read(tmp_path / "out.las")
    assert (plain.well.WELL.value, plain.curves[1].unit, plain.index_unit) == (
        "=SUM(A1)",
        "Омм",
        "FT",
    )
    assert Well.from_las(str(tmp_path / "out.las")).data["PS:2"].values.tolist() == [3, 6]


def test_a_line_edited_after_writing_wins_over_its_exact_comment(tmp_path):
    write_las(Well({"data": {"A.B": curve([1], [1.0])}}), path := tmp_path / "a.las")
    path.write_text(path.read_text().replace("A_B", "NEW"))
    assert list(read_las(path).data) == ["NEW"]


def test_curves_on_different_grids_keep_every_sample(tmp_path):
    data = {
        "A": curve([1, 2, 3], [1.0, 2.0, 3.0]),
        "B": curve([4, 5], [2.5, 2.0 + 1e-12]),
        "C": curve([6], [10.0], index_units="ft"),
    }
    write_las(Well({"data": data}), tmp_path / "a.las")
    n = np.nan
    expected = [[1, 1, n, n], [2, 2, 5, n], [2.5, n, 4, n], [3, 3, n, n], [3.048, n, n, 6]]
    np.testing.assert_array_equal(lasio.read(tmp_path / "a.las").data, expected)


def test_a_coarser_curve_is_whole_again_after_a_round_trip(tmp_path):
    fine, coarse = np.arange(41) / 10, np.arange(21) / 5
    data = {"X": curve(fine, fine), "GR": curve(50 + 10 * coarse, coarse)}
    logs = find_logs(again(Well({"data": data}), tmp_path))
    np.testing.assert_allclose(logs.values["gr"], 50 + 10 * fine)


def test_a_raw_welly_well_with_strings_and_repeated_depths(las, tmp_path):
    raw = Well.from_las(str(las("GR.API", "3 5\n2 ****\n2 6\n1 7\n", depth="DEPT.FT")))
    back = again(raw, tmp_path).data["GR"]
    assert (back.values.tolist(), back.units, back.index_units) == ([7, 6, 5], "API", "FT")


def test_a_well_from_a_frame_with_text(tmp_path):
    frame = pd.DataFrame({"ROCK": ["fine sand", None, 'a "b"'], "PAY": [True, False, True]})
    back = again(Well.from_df(frame.set_axis([1.0, 2.0, 3.0]), name="Їжак/1: a"), tmp_path)
    assert back.name == "Їжак/1: a"
    assert back.data["ROCK"].df["ROCK"].fillna("").tolist() == ["fine sand", "", 'a "b"']
    assert back.data["PAY"].values.tolist() == [1, 0, 1]


def test_a_null_of_zero_does_not_swallow_results(save, tmp_path):
    well = read_las(save("~W\nNULL. 0 :\n~C\nDEPT.M:\nX.:\n~A\n1 0\n2 5\n"))
    well.data["PAY"] = curve([0, 1], [1.0, 2.0])
    back = again(well, tmp_path)
    np.testing.assert_array_equal(back.data["X"].values, [np.nan, 5])
    assert back.data["PAY"].values.tolist() == [0, 1]


def test_cp1251_and_what_it_cannot_hold(tmp_path):
    path = tmp_path / "a.las"
    write_las(Well({"data": {"ГК": curve([1], [1.0])}}), path, encoding="cp1251")
    before = path.read_bytes()
    assert b"\xc3\xca" in before
    with pytest.raises(InputError, match="cp1251 has no 'Ω'"):
        write_las(Well({"data": {"Ω": curve([1], [1.0])}}), path, encoding="cp1251")
    with pytest.raises(InputError, match="nothing to write"):
        write_las(Well(), path)
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [before]
