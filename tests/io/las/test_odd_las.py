"""Kinds of fault that archives have, each in a small file of our own."""

import numpy as np
import pytest

from welly_petro.curves import find_logs
from welly_petro.curves.reading import reading_of
from welly_petro.errors import InputError
from welly_petro.io import read_las, write_las

CYRILLIC = "~V\n~W\nWELL. Южная 5 :\n~C\nDEPT.M :\nГК.мкР/ч :\nБК.Омм :\n~A\n1 5 6\n"


def lines(*columns):
    return "".join(" ".join(map(str, row)) + "\n" for row in zip(*columns, strict=True))


def said(well):
    return "\n".join(note.text for note in reading_of(well).notes)


@pytest.mark.parametrize(
    ("saved", "misread"),
    [("cp1251", "cp1252"), ("cp1251", "latin-1"), ("utf-8", "cp1251"), ("utf-8", "latin-1")],
)
def test_text_that_another_program_garbled_is_restored(save, saved, misread):
    path = save(CYRILLIC.encode(saved).decode(misread))
    well = read_las(path)
    assert (well.name, list(well.data)) == ("Южная 5", ["ГК", "БК"])
    assert "garbled" in said(well)
    assert "ГК" not in read_las(path, encoding="utf-8").data


@pytest.mark.parametrize("name", ["Åsgård Sør", "Ærø Ø", "São João", "Å 1", "Рёв 3°", "Сі"])
def test_sound_utf8_is_left_alone(las, name):
    well = read_las(las("DT.µs/m", "1 200\n", well=f"WELL. {name} :"))
    assert (well.name, said(well)) == (name, "")


@pytest.mark.parametrize("other", ["cp866", "utf-8"])
def test_a_header_line_edited_in_another_encoding(save, other):
    name = "Южная площадь скважина"
    content = CYRILLIC.encode("cp1251").replace("Южная 5".encode("cp1251"), name.encode(other))
    well = read_las(save(content))
    assert (well.name, list(well.data)) == (name, ["ГК", "БК"])


def test_ukrainian_dos(las):
    well = read_las(las("ІК.мСм/м", "1 90\n", well="WELL. Східна :", encoding="cp1125"))
    assert (well.name, list(well.data)) == ("Східна", ["ІК"])


@pytest.mark.parametrize(
    "data",
    [
        "1 2 3\n900 5 6\n901 7 8\n",
        "DEPT X Y\nM 1/s MV\n900 5 6\n901 7 8\n",
        "900 5 6\0\0\n901 7 8\0\0\n",
        "900 5 6\n901 7 8\n\x1a33 4\n.5 3 4\n",
        "900 0.5D1 0,6E1\n901 7 8\n",
        "900 5\n6\n901 7\n8\n",
    ],
    ids=["numbered", "units", "zeros", "after the end", "exponents", "wrapped"],
)
def test_what_is_no_data_stays_out(read, data):
    assert read("X.|Y.", data)[0] == {"depth": [900, 901], "X": [5, 7], "Y": [6, 8]}


def test_a_first_row_of_1_2_3_is_data_if_the_depths_go_on_from_it(read):
    assert read("X.|Y.", "1 2 3\n2 5 6\n3 7 8\n")[0]["depth"] == [1, 2, 3]


def test_rulers_without_a_hash_and_a_data_section_by_another_name(save):
    text = "~V\n~C\nMNEM.UNIT  API CODE : TEXT\n----.---- ---- : ---\nDEPT.M :\nGR. :\n~Data\n1 5\n"
    assert read_las(save(text)).data["GR"].values == 5


def test_column_titles_in_another_order_give_a_warning(read):
    assert "another order" in read("GR.|RT.", "Depth RT GR\n1 5 6\n")[1]
    assert read("GR.|RT.", "Depth GR RT\n1 5 6\n")[1] == ""


def test_fixed_width_lines_that_stop_where_the_last_curve_ends(read):
    data = "".join(f"{n:6.1f}{1.5:7.2f}{'   3.50' * (n < 3)}\n" for n in range(6))
    columns, _ = read("X.|Y.", data)
    assert (columns["X"], columns["Y"]) == ([1.5] * 6, [3.5] * 3 + [None] * 3)


def test_wrapped_data_cut_in_the_last_value(read):
    columns, notes = read("X.|Y.", "1\n1.25 2.25\n2\n3.25 4.25\n3\n5.25 6.", wrap="YES")
    assert columns["Y"] == [2.25, 4.25]
    assert notes.count("cut off") == 1


def test_dates_stay_text_and_words_in_a_log_do_not(las, tmp_path):
    well = read_las(las("DATE.|GR.", "1 01.02.2020 ABSENT\n2 2020-02-02 ABSENT\n3 - 7\n"))
    write_las(well, tmp_path / "out.las")
    for each in (well, read_las(tmp_path / "out.las")):
        assert each.data["DATE"].values[:2].tolist() == ["01.02.2020", "2020-02-02"]
        np.testing.assert_array_equal(each.data["GR"].values, [np.nan, np.nan, 7])


@pytest.mark.parametrize(
    ("curve", "null"),
    [
        *(("SP.mV", null) for null in (-99.99, -999.2, -9999.9999, -2999.25, -8888, -327.68)),
        *(("RT.ohmm", null) for null in (999.99, 9999, 99999)),
        *(("GR.", null) for null in (999, 65535)),
        *(("X.", null) for null in (-999.98999, -1e10)),
    ],
)
def test_nulls_that_stand_apart_from_the_curve(read, curve, null):
    columns, notes = read(curve, lines(range(4), [null, null, 20, 21]))
    assert columns[curve.partition(".")[0]] == [None, None, 20, 21]
    assert "Undeclared nulls" in notes


@pytest.mark.parametrize(
    ("curve", "values"),
    [
        ("RT.ohmm", [20, 8000, 9999, 9999]),
        ("SP.mV", [0.5, -80, -99, -70]),
        ("X.", [1, 999, 2, -99]),
    ],
)
def test_a_ceiling_a_deflection_and_a_code_are_no_nulls(read, curve, values):
    assert read(curve, lines(range(4), values))[0][curve.partition(".")[0]] == values


@pytest.mark.parametrize("header", ["~W\nNULL. : -1", "~W\n~P\nNULL. -1 :"])
def test_a_null_declared_in_an_odd_place(save, header):
    well = read_las(save(f"{header}\n~C\nDEPT.M :\nX. :\n~A\n1 -1\n2 5\n"))
    np.testing.assert_array_equal(well.data["X"].values, [np.nan, 5])


@pytest.mark.parametrize(("depths", "kept"), [([0, 1, 2], [0, 1, 2]), ([50, 0, 51], [50, 51])])
def test_a_null_of_zero_is_a_depth_only_where_the_well_passes_it(save, depths, kept):
    text = f"~W\nNULL. 0 :\n~C\nDEPT.M :\nX. :\n~A\n{lines(depths, [5, 6, 7])}"
    assert read_las(save(text)).data["X"].index.tolist() == kept


@pytest.mark.parametrize("direction", [1, -1])
def test_a_repeat_pass_is_not_shuffled_into_the_main_one(read, direction):
    repeat = [6.5 + n for n in range(6)][::direction]
    columns, notes = read("X.", lines(range(10), [1] * 10) + lines(repeat, [2] * 6))
    assert columns == {"depth": [*range(10), 9.5, 10.5, 11.5], "X": [1] * 10 + [2] * 3}
    assert "new pass" in notes


def test_a_second_pass_with_other_curves_loses_nothing(read):
    none = [-999.25] * 6
    data = lines(range(6), [1] * 6, none) + lines(np.arange(6) + 0.5, none, [2] * 6)
    columns, _ = read("X.|Y.", data)
    assert (columns["X"], columns["Y"]) == ([1, None] * 6, [None, 2] * 6)


def test_a_mistyped_depth_costs_its_row(read):
    columns, notes = read("X.", lines([100, 101, 102, 1030, 104, 105, 106], range(7)))
    assert columns["X"] == [0, 1, 2, 4, 5, 6]
    assert "stray depth left out: 1030" in notes


def test_depths_printed_with_too_few_decimals(read):
    data = lines([100.0, 100.1, 100.1, 100.2, 100.2], range(5))
    columns, _ = read("X.", data, well="STEP.M 0.05 :")
    assert columns == {"depth": [100, 100.05, 100.1, 100.15, 100.2], "X": [0, 1, 2, 3, 4]}
    assert read("X.", data, well="STEP.M 0.1 :")[0]["depth"] == [100, 100.1, 100.2]


def test_centimetres_labelled_as_metres(las):
    path = las("GR.", "50000 5\n50010 6\n", well="STRT.M 500 :\nSTOP.M 500.1 :")
    with pytest.raises(InputError, match=r"100 times STRT.*--unit DEPT="):
        read_las(path)
    assert find_logs(read_las(path, units={"DEPT": "cm"})).depth_m[0] == 500


@pytest.mark.parametrize(
    "options",
    [{"depth": "DEPT. : Depth, ft\n#"}, {"depth": "DEPTH(FT)."}, {"well": "STEP.F 1 :"}],
)
def test_feet_stated_elsewhere(las, options):
    path = las("GR.", "1 5\n", **{"depth": "DEPT."} | options)
    assert find_logs(read_las(path)).depth_unit == "ft"


def test_an_index_that_is_no_measured_depth(read):
    assert read("MD.M|GR.", "90 100 5\n", depth="TVD.M")[0]["depth"] == [100]
    assert "not measured depth" in read("GR.", "90 5\n", depth="TVD.M")[1]
    assert "negative" in read("GR.", "-90 5\n-91 6\n")[1]
    with pytest.raises(InputError, match="indexed by TIME"):
        read("GR.", "90 5\n", depth="TIME.")


@pytest.mark.parametrize(
    ("version", "items"),
    [
        ("1.2", "WELL. 15 : Скважина\nFLD. Южная : Площадь"),
        ("1.2", "WELL. Скважина : 15"),
        ("1.2", "WELL. 15 :"),
        ("2.0", "WELL. WELL : 15"),
        ("2.0", "WELL.15 : name"),
    ],
)
def test_the_well_name_wherever_it_stands(save, version, items):
    text = f"~V\nVERS. {version} :\n~W\n{items}\n~C\nDEPT.M :\nGR. :\n~A\n1 2\n"
    assert read_las(save(text)).name == "15"


@pytest.mark.parametrize(
    ("curve", "value", "role", "standard"),
    [
        ("IK. : ИК, Ом*м - 1961.0 см", 60, "rt", 60),
        ("AK. : Sonic (us/ft)", 152.4, "dt", 500),
        ("DS. : Диаметр, см", 17, "caliper", 0.17),
        ("DT[us/ft].", 152.4, "dt", 500),
        ("M2.0A0.5B.Омм", 7, "rt", 7),
        ("ННКт_бз.", 3, "ngr", 3),
    ],
)
def test_units_and_names_written_another_way(las, curve, value, role, standard):
    assert find_logs(read_las(las(curve, f"1 {value}\n"))).values[role] == pytest.approx(standard)


@pytest.mark.parametrize(("curve", "value"), [("NEUT.", 25), ("GGK.", 2400), ("RT.log10", 1.2)])
def test_real_doubt_leaves_the_curve_out(las, curve, value):
    logs = find_logs(read_las(las(curve, f"1 {value}\n")))
    assert logs.values == {}
    assert f"--unit {curve.partition('.')[0]}=" in logs.notes[0].text


@pytest.mark.parametrize(("lower", "warned"), [([0.2, 0.3], True), ([-0.4, 0.3, 1.1], False)])
def test_a_run_of_fractions_in_a_neutron_log_in_percent(las, lower, warned):
    values = [20, 25, 30] * 4 + lower * 4
    logs = find_logs(read_las(las("NPHI.%", lines(range(len(values)), values))))
    assert any("like fractions" in note.text for note in logs.notes) == warned


def test_runs_that_mostly_overlap_are_joined_if_they_agree(las):
    sp = np.where(np.arange(200) % 20 < 10, 10, -50)
    upper, lower = np.arange(200) < 150, np.arange(200) >= 50
    data = lines(range(200), np.where(upper, sp, -999.25), np.where(lower, sp + 300, -999.25))
    np.testing.assert_array_equal(find_logs(read_las(las("PS1.|PS2.", data))).values["sp"], sp)


def test_a_run_that_disagrees_in_the_overlap_is_only_pointed_out(las):
    upper = np.where(np.arange(200) < 150, 5 + np.arange(200) % 2, -999.25)
    lower = np.where(np.arange(200) >= 40, 5 + np.arange(200) % 3, -999.25)
    logs = find_logs(read_las(las("BK1.ohmm|BK2.ohmm", lines(range(200), upper, lower))))
    assert logs.sources["rt"] == ("BK1",)
    assert "BK2 covers depths that BK1 lacks (--curve rt=BK1,BK2)" in logs.notes[0].text
