"""Logs as tables, DataFrames, DLIS and LIS; and LAS 2.0 as it is written."""

import contextlib
import sys

import lascheck
import numpy as np
import pandas as pd
import pytest
import xlwt
from dliswriter import DLISFile
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import welly_petro as wp
from tests.made_up import layer_cake, make_well
from welly_petro.cli.main import main
from welly_petro.io.batch_files import find_files

pytestmark = pytest.mark.filterwarnings("ignore::welly_petro.PetroWarning")
UNITS = {"GR": "gAPI", "RHOB": "g/cm3", "DT": "us/m", "RT": "ohm.m"}


def frame():
    table = layer_cake().df().rename_axis("Depth (m)").reset_index()
    return table.rename(columns={name: f"{name} ({unit})" for name, unit in UNITS.items()})


def pay(well):
    return well.petro.interpret(rw=0.05).summary["pay"].iloc[-1]


def write_xls(table, path):
    book = xlwt.Workbook()
    book.add_sheet("Notes").write(0, 0, "Synthetic")
    sheet = book.add_sheet("Logs")
    for row, cells in enumerate([table.columns, *table.to_numpy().tolist()]):
        for column, cell in enumerate(cells):
            sheet.write(row, column, cell)
    book.save(str(path))


@pytest.mark.parametrize("suffix", ["csv", "tsv", "xlsx", "xls"])
def test_logs_in_a_table(suffix, tmp_path):
    (write_xls if suffix == "xls" else wp.write_table)(frame(), tmp_path / f"w.{suffix}")
    well = wp.read_well(tmp_path / f"w.{suffix}")
    assert {name: curve.units for name, curve in well.data.items()} == UNITS
    assert pay(well) == approx(10)


@pytest.mark.parametrize("table", [frame(), frame()[::-1], frame().set_index("Depth (m)")])
def test_logs_in_a_dataframe(table):
    before = table.copy()
    assert pay(wp.read_well(table)) == approx(10)
    pd.testing.assert_frame_equal(table, before)


def test_a_table_of_several_wells_or_with_another_name_for_depth():
    both = pd.concat([frame().assign(WELL="A"), frame()[:100].assign(WELL="B")], ignore_index=True)
    with pytest.raises(wp.InputError, match="of the wells A, B"):
        wp.read_well(both)
    assert len(wp.read_well(both, well="b").data["GR"]) == 100
    odd = frame().rename(columns={"Depth (m)": "Z"})
    with pytest.raises(wp.InputError, match="--depth-column"):
        wp.read_well(odd)
    assert pay(wp.read_well(odd, depth="Z")) == approx(10)


@pytest.fixture(scope="module")
def dlis(tmp_path_factory):
    """Logs in 0.1 in with an image, resistivity at half the step, and a short repeat of gamma."""
    table, file = layer_cake().df(), DLISFile()
    part = file.add_logical_file()
    part.add_origin("ORIGIN", well_name="Synthetic D", file_set_number=1)
    depth = table.index.to_numpy()

    def add(name, index, unit, **curves):
        channels = [part.add_channel(f"DEPTH{name}", data=index, units=unit)]
        for key, values in curves.items():
            data = values.astype(np.float32)
            channels.append(
                part.add_channel(key, data=data, units=UNITS.get(key), dataset_name=name + key)
            )
        part.add_frame(name, channels=channels, index_type="BOREHOLE-DEPTH")

    logs = {name: table[name].to_numpy() for name in ("GR", "RHOB", "DT")}
    add("MAIN", depth / 0.00254, "0.1 in", **logs, IMAGE=np.ones((500, 4)))
    add("FINE", 1000.025 + np.arange(1000) / 20, "m", RT=np.repeat(table["RT"].to_numpy(), 2))
    add("REPEAT", depth[:50], "m", GR=np.full(50, 77.0))
    path = tmp_path_factory.mktemp("dlis") / "well.dlis"
    file.write(path, output_chunk_size=2**20)
    return path


def test_a_dlis_file_with_several_frames(dlis):
    with pytest.warns(wp.PetroWarning, match="Array channels passed over: IMAGE"):
        well = wp.read_well(dlis)
    assert well.name == "Synthetic D" and list(well.data) == list(UNITS)
    assert pay(well) * 0.3048 == approx(10, abs=0.15)
    assert set(wp.read_well(dlis, frame="REPEAT").data["GR"].df["GR"]) == {77}
    with pytest.raises(wp.InputError, match="Give a number: 1 is MAIN"):
        wp.read_well(dlis, frame="9")


def test_inspect_lists_the_frames_and_the_recipe_keeps_the_choice(dlis, tmp_path, capsys):
    assert main(["inspect", str(dlis)]) == 0
    assert "Frame 3   REPEAT: 1000.05 to 1004.95 m" in capsys.readouterr().out
    assert main(["interpret", str(dlis), "--frame", "1", "--no-plot", "--out", str(tmp_path)]) == 0
    assert wp.load_recipe(tmp_path / "well_recipe.toml").reading == {"frame": "1"}


def test_without_the_extra_the_message_gives_the_command(dlis, monkeypatch):
    monkeypatch.setitem(sys.modules, "dlisio", None)
    with pytest.raises(wp.InputError, match=r"pip install '\.\[dlis\]'"):
        wp.read_well(dlis)


@pytest.mark.parametrize("name", ["w.dlis", "w.lis", "w.xls"])
def test_a_damaged_binary_file_is_refused(name, tmp_path):
    (tmp_path / name).write_bytes(b"\xd0\xcf\x11\xe0" + bytes(range(256)) * 4)
    with pytest.raises(wp.InputError, match=name):
        wp.read_well(tmp_path / name)


def test_real_binary_files(real_wells):
    logs = wp.read_well(real_wells / "binary" / "dillson_1.lis").petro.logs()
    # The last depth of the tape is 295080 tenths of an inch, and its ILD is 1000 / CILD.
    assert (logs.depth[-1], logs.depth_unit) == (2459, "ft")
    assert {"gr", "sp", "dt", "rxo"} <= set(logs.values)
    assert np.nanmedian(logs.values["rt"] * logs.values["conductivity"]) == approx(1000, rel=0.01)
    assert "gr" in wp.read_well(real_wells / "binary" / "valhalla_north_1.dlis").petro.logs().values


def test_a_folder_means_its_log_files_only(tmp_path):
    for name in ("a.LAS", "b.dlis", "c.lis", "tops.csv", "core.xlsx"):
        (tmp_path / name).touch()
    assert [path.name for path in find_files(tmp_path)] == ["a.LAS", "b.dlis", "c.lis"]


CELLS = [
    "",
    "1",
    "2,5",
    "-999.25",
    "1e999",
    "DEPTH",
    "MD",
    "GR",
    "inc",
    "m",
    "#",
    "well",
    "Lat_D",
    '"',
]


@given(st.lists(st.lists(st.sampled_from(CELLS), max_size=4), max_size=6), st.sampled_from(",; \t"))
def test_any_table_is_read_or_refused(tmp_path_factory, rows, mark):
    path = tmp_path_factory.getbasetemp() / "fuzzed.csv"
    for header in ([], [["MD", "GR", "inc"]]):
        path.write_text("\n".join(mark.join(row) for row in header + rows))
        with contextlib.suppress(wp.InputError):
            assert np.all(np.diff(wp.read_well(path).petro.logs().depth) > 0)
        with contextlib.suppress(wp.InputError):
            assert wp.read_deviation(path)["md"].notna().all()


def test_what_is_written_conforms_to_las_2(tmp_path):
    well = make_well([1000, 1000.5, 1001], **{"MY GR": ([1e-20, 1 / 3, 1e22], "API")})
    well.data["MY GR"].df.index.name = "MD"
    wp.write_las(well, tmp_path / "w.las")
    content = (tmp_path / "w.las").read_bytes()
    assert content.count(b"\n") == content.count(b"\r\n") and b"e" not in content.split(b"~A")[1]
    assert lascheck.read(str(tmp_path / "w.las")).get_non_conformities() == []
    back = wp.read_las(tmp_path / "w.las").data["MY GR"].df
    assert back.index.name == "MD" and back.iloc[:, 0].tolist() == [1e-20, 1 / 3, 1e22]


def test_a_step_is_given_only_if_it_is_exact(tmp_path):
    wp.write_las(make_well([1, 1.1524, 1.3049], GR=(1, "API")), tmp_path / "w.las")
    assert wp.read_las(tmp_path / "w.las").header.set_index("mnemonic").loc["STEP", "value"] == 0


def test_every_benchmark_well_finds_its_standard_logs(benchmark_wells):
    usual = {"GK": "gr", "JB": "ngr", "ДТ": "dt", "DT": "dt", "PE": "pef", "BS": "bit_size"}
    usual |= {
        "GR": "gr",
        "NGK": "ngr",
        "RHOB": "rhob",
        "NPHI": "nphi",
        "DRHO": "drho",
        "PEF": "pef",
    }
    for path in benchmark_wells.glob("*/logs.las"):
        well = wp.read_well(path)
        sources = well.petro.logs().sources
        assert all(sources.get(usual[n]) == (n,) for n in usual if n in well.data), path
        assert "rt" in sources or path.parent.name in ("capelle_1", "zechstein_1")
