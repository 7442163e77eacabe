"""`interpret`, `compare`, `models` and `demo` on one well, as a user types them."""

import lasio
import numpy as np
import openpyxl
import pandas as pd
import pytest

import welly_petro as wp
from tests.made_up import layer_cake, make_well
from tests.pictures import share_of
from welly_petro.cli.main import COMMANDS, main
from welly_petro.plots.style import HYDROCARBON


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    """Runs a command in a folder that holds `w.las`; gives its status and all that it printed."""
    monkeypatch.chdir(tmp_path)
    wp.write_las(layer_cake(), "w.las")

    def command(line, *more):
        try:
            status = main([*line.split(), *map(str, more)])
        except SystemExit as stop:
            status = stop.code
        return status, "".join(capsys.readouterr())

    return command


def test_interpret_writes_its_files(run, tmp_path):
    status, text = run("interpret w.las --out out")
    assert status == 0 and "Guessed" in text and "gas column" in text
    written = {path.name for path in (tmp_path / "out").iterdir()}
    assert {"w.las", "w_beds.csv", "w_pay.csv", "w.png", "w_recipe.toml"} <= written
    assert np.array_equal(lasio.read("out/w.las")["RT"], lasio.read("w.las")["RT"])
    assert lasio.read("out/w.las")["KG"][150] == pytest.approx(0.75, abs=0.002)


def test_the_written_recipe_repeats_the_run(run, tmp_path):
    (tmp_path / "tops.csv").write_text("zone,top\nA,1010\nB,1015\n")
    run("interpret w.las --out a --no-plot --tops tops.csv --set B:rw=0,2 --set n=2.2 --top 1005")
    run("interpret w.las --out b --no-plot --recipe a/w_recipe.toml")
    for name in ("w.las", "w_beds.csv", "w_pay.csv"):
        assert (tmp_path / "a" / name).read_bytes() == (tmp_path / "b" / name).read_bytes()
    assert pd.read_csv("b/w_pay.csv")["zone"].tolist() == ["A", "B", "all"]


def test_an_output_can_be_interpreted_again(run):
    run("interpret w.las --out a --no-plot")
    run("interpret a/w.las --out b --no-plot --set rw=0.2")
    first, second = lasio.read("a/w.las"), lasio.read("b/w.las")
    assert second.keys() == first.keys()
    assert second["KW"][150] == pytest.approx(0.5)


def test_an_input_is_never_overwritten(run, tmp_path):
    before = (tmp_path / "w.las").read_bytes()
    assert run("interpret w.las --out . --no-plot")[0] == 0
    assert (tmp_path / "w.las").read_bytes() == before
    assert "KG" in lasio.read("w_WP.las").keys()  # noqa: SIM118


def test_a_table_of_beds_gets_a_row_for_each_of_its_own(run, samples):
    status, _ = run("interpret --recipe bohorodchany --out out", samples / "bohorodchany_beds.csv")
    given, found = (
        pd.read_csv(p)
        for p in (samples / "bohorodchany_beds.csv", "out/bohorodchany_beds_beds.csv")
    )
    assert status == 0
    assert found["top"].tolist() == given["top_m"].tolist()
    assert (found["cement"] == given["cement"]).mean() >= 0.96


@pytest.mark.parametrize("name", ["=SUM(A1)", "$x^$", "a/b: №5"])
def test_a_users_text_stays_text(run, tmp_path, name):
    well = layer_cake()
    well.name = name
    wp.write_las(well, "odd.las")
    (tmp_path / "tops.csv").write_text(f"zone,top\n{name},1010\n", "utf-8")
    assert run("interpret odd.las --out out --format xlsx --tops tops.csv")[0] == 0
    assert wp.read_las("out/odd.las").name == name
    cell = openpyxl.load_workbook("out/odd_beds.xlsx").active["A"][-1]
    assert (cell.value, cell.data_type) == (name, "s")


@pytest.mark.parametrize(
    ("line", "status", "message"),
    [
        ("interpret nope.las --out out", 1, "nope.las"),
        ("interpret binary.las --out out", 1, "binary.las"),
        ("interpret useless.las --out out", 1, "No usable log"),
        ("interpret w.las --out out --curve rt=NOPE", 1, "NOPE"),
        ("interpret w.las --out out --tops nope.csv", 1, "nope.csv"),
        ("interpret w.las --out w.las", 1, "w.las"),
        ("interpret w.las --out out --set rw=-1", 2, "rw = -1 is impossible"),
        ("interpret w.las --out out --set rww=1", 2, "Did you mean rw"),
        ("interpret w.las --out out --set rw", 2, "KEY=VALUE"),
        ("interpret w.las --out out --recipe nope", 2, "Unknown recipe"),
        ("interpret w.las --out out --add nope", 2, "Unknown model or classifier"),
        ("compare w.las --out out --model nope", 2, "Unknown saturation model"),
        ("models nope", 2, "Unknown model"),
    ],
)
def test_bad_input_gets_one_clear_message(run, tmp_path, line, status, message):
    (tmp_path / "binary.las").write_bytes(bytes(range(256)) * 9)
    wp.write_las(make_well(range(9), FOO=(1, "")), "useless.las")
    found, text = run(line)
    assert (found, message in text, "Traceback" in text) == (status, True, False), text
    assert not list(tmp_path.glob("out/w*"))


def test_added_models_and_classifiers_reach_the_bed_table(run):
    run(
        "interpret w.las --out out --no-plot --set swr=0.2",
        "--add=permeability.timur",
        "--add=reservoir_class",
    )
    beds = pd.read_csv("out/w_beds.csv")
    assert beds["PERM"][1] == pytest.approx(0.136 * 20**4.4 / 20**2, rel=1e-4)
    assert beds["reservoir_class"][3] == "I"


def test_compare(run):
    status, text = run("compare w.las --out out --model archie --model indonesia --no-plot")
    assert status == 0 and "indonesia" in text
    assert pd.read_csv("out/w_compare.csv")["kg"].tolist() == pytest.approx([0.75, 0.75], abs=0.002)


def test_models_lists_and_describes(run):
    assert "saturation.clay_carbonate" in run("models")[1]
    assert "Δt_ma" in run("models porosity.wyllie")[1]
    assert "[[steps]]" in run("models vendian")[1]


def test_demo_says_that_it_is_synthetic(run, tmp_path):
    status, text = run("demo --out demo")
    assert status == 0 and "synthetic" in text
    assert share_of(HYDROCARBON["gas"], tmp_path / "demo" / "synthetic_46.png") > 0.005


@pytest.mark.parametrize("command", [module.__name__.rpartition(".")[2] for module in COMMANDS])
def test_every_command_has_help(run, command):
    status, text = run(f"{command} --help")
    assert status == 0 and text.startswith(f"usage: welly-petro {command}")
