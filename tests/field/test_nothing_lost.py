"""Batches that share a folder, and workers that are not what they should be."""

import subprocess
import sys
import textwrap
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from types import SimpleNamespace

import pytest

import welly_petro as wp
from tests.field.small_field import batch, write_well
from welly_petro.cli.main import main
from welly_petro.field import workers
from welly_petro.io import batch_files


def one_well(folder, name):
    folder.mkdir()
    return write_well(folder / "1.las", name)


def test_a_later_batch_replaces_nothing_of_another_source(tmp_path):
    north, south, out = (
        one_well(tmp_path / "north", "N"),
        one_well(tmp_path / "south", "S"),
        tmp_path / "out",
    )
    batch(north, out)
    for _ in range(2):
        with pytest.warns(wp.PetroWarning, match="also has 1 well"):
            batch(south, out)
        assert [wp.read_las(path).name for path in sorted(out.glob("*.las"))] == ["N", "S"]
        assert sorted(wp.read_table(out / "summary.csv")["well"]) == ["N", "S"]


def test_a_well_whose_folder_was_renamed_is_the_same_well(tmp_path):
    batch(one_well(tmp_path / "old", "N"), tmp_path / "out")
    (tmp_path / "old").rename(tmp_path / "new")
    assert len(batch(tmp_path / "new" / "1.las", tmp_path / "out").summary) == 1


def test_a_second_batch_in_the_same_folder_is_refused(tmp_path):
    well = one_well(tmp_path / "in", "N")
    with (
        batch_files.open_folder(tmp_path / "out"),
        pytest.raises(wp.InputError, match="Another batch"),
    ):
        batch(well, tmp_path / "out")
    assert batch(well, tmp_path / "out").done


def test_a_worker_that_sees_another_folder_says_so(tmp_path):
    class Elsewhere(ThreadPoolExecutor):
        def submit(self, *arguments):
            (tmp_path / "out").rename(tmp_path / "clients")
            return super().submit(*arguments)

    with Elsewhere() as executor:
        done = batch(one_well(tmp_path / "in", "N"), tmp_path / "out", executor=executor)
    assert not done.done and "does not see the folder" in done.failures[0].cause


def test_a_well_that_killed_a_dask_worker_is_not_run_again(tmp_path):
    with (
        batch_files.open_folder(tmp_path) as token,
        batch_files.working_on(tmp_path, "B", token, True),
    ):
        again = batch_files.working_on(tmp_path, "B", token, True)
        with pytest.raises(wp.InputError, match="worker died"):
            again.__enter__()


def test_a_cluster_with_no_worker_left_is_reported(monkeypatch):
    monkeypatch.setattr(workers, "_PATIENCE_S", 0.01)
    executor, future = Executor(), Future()
    executor.submit = lambda *_: future
    executor._client = SimpleNamespace(nthreads=lambda: future.set_result("late"))
    with pytest.warns(wp.PetroWarning, match="no worker left"):
        assert list(workers.Workers(None, executor, False).run(str, [1], "")) == [(0, "late")]


SCRIPT = """
    import multiprocessing, sys
    import welly_petro as wp

    def work():
        multiprocessing.set_start_method("spawn", force=True)

        @wp.transform("porosity.flat", output=wp.Output("KP_F", role="phi"))
        def flat(rhob):
            return 0.123 + 0 * rhob

        field = wp.field.interpret_wells([sys.argv[1]], porosity="flat", jobs=2, progress=False)
        print(field.summary["phi_net"].tolist())

    if __name__ == "__main__" or sys.argv[2] == "unguarded":
        work()
"""


@pytest.mark.parametrize(
    ("how", "text"), [("guarded", "[0.123]"), ("unguarded", "processes cannot start")]
)
def test_under_spawn(how, text, tmp_path):
    (tmp_path / "script.py").write_text(textwrap.dedent(SCRIPT))
    words = [sys.executable, tmp_path / "script.py", one_well(tmp_path / "in", "N"), how]
    done = subprocess.run(words, capture_output=True, text=True)
    assert text in done.stdout + done.stderr


@pytest.mark.parametrize("more", [[], ["--summary"]])
def test_out_of_memory_is_a_message(more, tmp_path, monkeypatch, capsys):
    def fail(*_, **__):
        raise MemoryError

    monkeypatch.setattr("welly_petro.results.interpretation.find_logs", fail)
    assert (
        main(["interpret", str(one_well(tmp_path / "in", "N")), "--out", str(tmp_path), *more]) == 1
    )
    assert "Out of memory" in capsys.readouterr().err
