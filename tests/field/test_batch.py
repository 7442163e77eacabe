import gc
import shutil
import weakref

import pandas as pd
import pytest

import welly_petro as wp
from tests.field.small_field import (
    GAS_COLUMN,
    SET,
    batch,
    command,
    contents,
    write_field,
    write_well,
)
from welly_petro.field import jobs


@pytest.fixture
def wells(tmp_path):
    return write_field(tmp_path / "wells")


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


def redone(outcome):
    return sorted(outcome.done.values())


def test_a_corrupt_file_stops_no_other_and_is_listed_last(wells, out, capsys):
    (wells / "AA.las").write_bytes(bytes(range(256)) * 8)
    assert command("interpret", wells, wells / "gone.las", "--out", out, "--no-plot", *SET) == 1
    printed = capsys.readouterr()
    assert "3 interpreted, 0 unchanged and skipped, 2 failed" in printed.out
    assert "5/5" in printed.err
    corrupt, missing = printed.err.splitlines()[-2:]
    assert corrupt.startswith("error: ") and "AA.las" in corrupt
    assert "gone.las does not exist" in missing
    summary = pd.read_csv(out / "summary.csv")
    assert list(summary.well) == ["A", "B", "C"]
    assert list(summary.gas_column) == pytest.approx([GAS_COLUMN] * 3)
    assert "Guessed" in (out / "A_report.txt").read_text(encoding="utf-8")


def test_one_file_gets_its_full_report_and_no_field_files(wells, out, capsys):
    assert command("interpret", wells / "A.las", "--out", out, "--no-plot") == 0
    assert "Guessed" in capsys.readouterr().out
    names = {"A.las", "A_beds.csv", "A_pay.csv", "A_recipe.toml"}
    assert {path.name for path in out.iterdir()} == names


def test_patterns_are_expanded_in_natural_order_and_each_file_is_taken_once(tmp_path, out):
    folder = tmp_path / "odd [1]"
    for name in ("w10.LAS", "w9.las", "deep/w11.las"):
        write_well(folder / name, name.split("/")[-1][:-4])
    outcome = batch([folder, tmp_path / "**" / "w*.las"], out)
    assert list(outcome.summary.well) == ["w9", "w10", "w11"]


@pytest.mark.parametrize(
    ("words", "status", "cause"),
    [
        (["{wells}/x*.las"], 1, "No file matches"),
        (["{wells}/.."], 1, "holds no .las file"),
        (["{wells}", "--jobs", "0"], 2, "at least 1"),
        (["{wells}", "--set", "rww=1"], 2, "Did you mean rw"),
        (["{wells}", "--reference", "A"], 2, "needs --standardize"),
        (["{wells}", "--standardize", "Gas"], 2, "needs --tops"),
        (["{wells}", "--standardize", "Gaz", "--tops", "{wells}/tops.csv"], 1, "Did you mean Gas"),
        (["{wells}", "--tops", "{wells}/none.csv"], 1, "does not exist"),
        (["{wells}", "--positions", "{wells}/tops.csv"], 1, "No coordinates"),
    ],
)
def test_a_wrong_call_is_refused_before_any_well_is_written(
    wells, out, capsys, words, status, cause
):
    assert command("interpret", *(w.format(wells=wells) for w in words), "--out", out) == status
    assert cause in capsys.readouterr().err
    assert not list(out.glob("*.las"))


def test_inputs_of_one_name_keep_their_own_outputs(tmp_path, out):
    places = ["north/w.las", "south/W.las", "old/south/w.las"]
    outcome = batch([write_well(tmp_path / p, f"N{n}") for n, p in enumerate(places)], out)
    assert list(outcome.done.values()) == ["north_w", "south_W", "south_w_2"]
    names = [wp.read_las(out / f"{stem}.las").name for stem in outcome.done.values()]
    assert names == ["N0", "N1", "N2"]


def test_writing_among_the_inputs_spares_them_and_never_reads_its_own_outputs(wells):
    (wells / "tops.csv").rename(wells / "summary.csv")
    before = contents(wells)
    first, second = (batch(wells, wells, tops=wells / "summary.csv") for _ in range(2))
    assert redone(first) == sorted(second.unchanged.values()) == ["A_WP", "B_WP", "C_WP"]
    assert not second.done
    assert before.items() <= contents(wells).items()
    assert first.written == [wells / "summary_WP.csv"]


def test_a_repeat_does_only_what_has_changed(wells, out, monkeypatch):
    def again(**options):
        return batch(wells, out, tops=wells / "tops.csv", **options)

    first = again()
    written = contents(out)
    second = again()
    assert redone(first) == ["A", "B", "C"] and redone(second) == []
    pd.testing.assert_frame_equal(first.summary, second.summary)
    assert contents(out) == written

    write_well(wells / "A.las", "A", ["FLD. Another : field"])
    assert redone(again()) == ["A"]
    tops = wells / "tops.csv"
    tops.write_text(tops.read_text().replace("B,Gas,1010", "B,Gas,1012.5"))
    assert redone(again()) == ["B"]
    (out / "A_beds.csv").unlink()
    (out / "B.las").write_text("edited")
    (out / ".welly-petro" / "C.json").write_text('{"fingerprint": ')
    assert redone(again()) == ["A", "B", "C"]
    assert redone(again(wells={"C": {"rw": 0.1}})) == ["C"]
    assert redone(again(m=2.1)) == ["A", "B", "C"]
    assert redone(again(m=2.1, force=True)) == ["A", "B", "C"]
    monkeypatch.setattr(jobs, "__version__", "99")
    assert redone(again(m=2.1)) == ["A", "B", "C"]


def test_an_interrupted_run_leaves_whole_wells_only_and_resumes(wells, out, monkeypatch, capsys):
    write_text = jobs.write_text

    def interrupted(text, path):
        if path.name.startswith("B"):
            raise KeyboardInterrupt
        write_text(text, path)

    words = "interpret", wells, "--out", out, "--no-plot"
    with monkeypatch.context() as patch:
        patch.setattr(jobs, "write_text", interrupted)
        assert command(*words) == 130
    assert {path.name[0] for path in out.rglob("[!.]*") if path.is_file()} == {"A"}
    assert command(*words) == 0
    assert "2 interpreted, 1 unchanged" in capsys.readouterr().out


def test_earlier_wells_are_freed_without_waiting_for_pythons_collector(wells, out, monkeypatch):
    save, logs, alive = wp.Result.save, [], []

    def watched(result, *arguments, **options):
        alive.append(sum(each() is not None for each in logs))
        logs.append(weakref.ref(result.logs))
        jobs._SWEEPER.due = 0.0
        return save(result, *arguments, **options)

    monkeypatch.setattr(wp.Result, "save", watched)
    gc.disable()
    try:
        batch(wells, out)
    finally:
        gc.enable()
    assert alive == [0, 0, 0]


def test_parameters_by_well_come_from_a_table_and_a_stray_name_is_shown(wells, out, capsys):
    (wells / "own.csv").write_text("well,rw,m\nwell b,0.0125,\nZ,0.1,2\n")
    words = "--by-well", wells / "own.csv", "--out", out, "--no-plot", "--format", "xlsx"
    assert command("interpret", wells, *words, *SET) == 0
    assert "not used for Z" in capsys.readouterr().err
    summary = wp.read_table(out / "summary.xlsx")
    # A quarter of Rw halves Sw: 0.125 in the gas sand, and in the water sand 0.5, at the cut-off.
    assert wp.load_recipe(out / "B_recipe.toml").parameters["rw"] == 0.0125
    assert summary.gas_column[1] >= 10 * 0.2 * 0.875
    assert list(summary.gas_column[[0, 2]]) == pytest.approx([GAS_COLUMN] * 2)
    assert summary.attrs["units"]["gas_column"] == "m"


def test_a_zone_may_pinch_out_but_a_well_without_tops_fails(wells, out):
    rows = "well,zone,top_ft\nA,Gas,3313.6483\n,Below,3346.4567\nB,Below,3346.4567\n"
    (wells / "tops.csv").write_text(rows)
    with pytest.warns(wp.PetroWarning, match="belong to the well above"):
        outcome = batch(wells, out, tops=wells / "tops.csv", zones={"Gas": {"rw": 0.0125}})
    table = outcome.summary.set_index(["well", "zone"])
    assert table.loc[("A", "Gas"), ["top", "base", "sw"]].tolist() == pytest.approx(
        [1010, 1020, 0.125], abs=1e-4
    )
    assert table.sw["B", "all"] == pytest.approx(0.25)
    assert "No tops for the well 'C'" in outcome.failures[0].cause


def test_tables_that_name_no_wells_are_doubted_or_refused(wells, out):
    (wells / "tops.csv").write_text("zone,top\nGas,1010\n")
    with pytest.warns(wp.PetroWarning, match="every well gets the same"):
        batch(wells, out, tops=wells / "tops.csv")
    (wells / "any.csv").write_text("depth,inc,phi\n0,0,0.2\n2000,10,0.2\n")
    for option in ("deviation", "core"):
        with pytest.raises(wp.InputError, match=f"{option} table names no wells"):
            batch(wells, out, **{option: wells / "any.csv"})


def test_parts_of_one_well_are_pointed_out_or_merged(wells, out):
    parts = [wells / "A.las", shutil.copy(wells / "A.las", wells / "A2.las")]
    with pytest.warns(wp.PetroWarning, match="Several files are of one well: A"):
        assert len(batch(parts, out).summary) == 2
    assert len(batch(parts, out, merge=True).summary) == 1


def test_core_points_reach_the_plot(wells, out, monkeypatch):
    (wells / "core.csv").write_text("well,depth,phi\nA,1015,0.21\n")
    drawn = []
    monkeypatch.setattr("welly_petro.results.result.save_figure", lambda f, p: drawn.append(f))
    assert command("interpret", wells / "A.las", "--core", wells / "core.csv", "--out", out) == 0
    marks = [line for axes in drawn[0].axes for line in axes.lines if line.get_marker() == "o"]
    assert [list(line.get_ydata()) for line in marks] == [[1015]]


@pytest.mark.filterwarnings("ignore:Several files")
def test_the_real_wells_run_as_one_batch(real_wells, out):
    outcome = wp.field.interpret_field(real_wells, out, jobs=2, plot=False, progress=False)
    assert not outcome.failures
    assert len(outcome.summary) == len(list(real_wells.glob("*.las"))) == 12
    table = outcome.summary.set_index("well")
    assert table.depth_unit["UNIVERSITY 6-17 NO.1"] == "ft"
    assert table.lat["Poseidon 1"] == pytest.approx(-(13 + 37 / 60 + 16.79 / 3600))


def test_a_well_without_core_is_interpreted_with_a_warning(wells, out):
    (wells / "core.csv").write_text("well,depth,phi\nA,1015,0.21\n")
    batch = wp.field.interpret_field(wells, out, core=wells / "core.csv", progress=False)
    assert not batch.failures and len(batch.done) > 1
    assert "No core for the well 'B'" in (out / "B_report.txt").read_text("utf-8")
