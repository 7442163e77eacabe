"""welly and striplog work on a well that holds our results."""

import copy
import pickle
import subprocess
import sys

import lasio
import numpy as np
import pytest
from matplotlib import pyplot
from pytest import approx
from striplog import Component, Decor, Striplog
from welly import Project, Well

import welly_petro as wp
from tests.made_up import layer_cake, make_well
from welly_petro import compat


@pytest.fixture
def result(samples):
    yield wp.read_las(samples / "synthetic_46.las").petro.interpret("bohorodchany")
    pyplot.close("all")


def python(code):
    return subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, check=True
    ).stdout


@pytest.mark.parametrize("trial", compat.REPAIRS.values(), ids=[m.__name__ for m in compat.REPAIRS])
def test_each_repair_passes_its_own_trial(trial):
    assert compat.works(trial)


def test_a_repair_is_applied_only_where_it_is_needed(monkeypatch):
    assert compat.repair() == []
    monkeypatch.setattr("welly.Curve._repr_html_", lambda self: 1 / 0)
    assert compat.repair() == ["_mend_notebook_display"]


def test_welly_first_and_nothing_global_is_changed():
    code = """
import welly, striplog, matplotlib, numpy, pandas
def state():
    return (
        numpy.geterr(), numpy.get_printoptions(), hasattr(numpy, "int"), hasattr(numpy, "product"),
        dir(pandas.Index), pandas.get_option("display.width"),
        dict(dict.items(matplotlib.rcParams)),
    )
before = state()
import welly_petro as wp
wp.read_las(wp.sample_path("synthetic_46.las")).petro.interpret().plot()
print(state() == before, matplotlib.pyplot.get_fignums())
"""
    assert python(code) == "True []\n"


def test_curves_wells_and_projects_display(result):
    curve = result.well.data["KP"]
    assert "KP" in repr(curve) and "KP" in curve._repr_html_()
    assert curve.step == approx(0.1)
    assert "Synthetic 46" in result.well._repr_html_()
    assert "KG" in Project([result.well])._repr_html_()


def test_dataframes_hold_the_very_values(result):
    for frame in (result.well.df(), Project([result.well]).df()):
        assert np.array_equal(frame["CEMENT"], result.values["CEMENT"], equal_nan=True)
        assert np.array_equal(frame["KG"], result.well.data["KG"].values, equal_nan=True)


def test_an_irregular_descending_well_is_not_resampled():
    frame = make_well([9.0, 3.5, 3.0, 0.0], GR=([1, 2, 3, 4], "API")).df()
    assert frame["GR"].to_dict() == {0.0: 4, 3.0: 3, 3.5: 2, 9.0: 1}


def test_wellys_plots(result):
    figure = result.well.plot(tracks=["GK", "KP", ["KG", "KW"]])
    assert sum(len(axes.lines) for axes in figure.axes) == 4
    assert len(result.well.plot().axes) == len(result.well.data)
    assert len(result.well.data["KG"].plot().lines) == 1


def test_wellys_writer_keeps_the_data_and_the_depth_unit(tmp_path):
    well = layer_cake("ft")
    well.petro.interpret()
    well.to_las(str(tmp_path / "out.las"))
    las = lasio.read(tmp_path / "out.las")
    assert las["KG"] == approx(well.data["KG"].values)
    assert las.curves[0].unit.lower() in ("f", "ft")
    assert [curve.mnemonic for curve in well.to_lasio(keys=["KP"]).curves][1:] == ["KP"]


def test_striplog_plots_and_turns_into_a_log(result):
    beds = result.beds
    axes = beds.plot(beds.petro.legend("cement"), ax=pyplot.subplots()[1])
    assert len(axes.patches) == len(beds)
    assert len(beds.plot(return_fig=True).axes[0].patches) == len(beds)
    log, basis, table = beds.to_log(step=0.1, return_meta=True)
    assert table[log[np.searchsorted(basis, beds[3].middle)] - 1] == beds[3].primary
    assert Component({"cement": "none"}).summary("{cement!u}") == "NONE"
    assert isinstance(beds.legend[0], Decor) and "<table>" in beds.legend._repr_html_()


@pytest.mark.parametrize(
    "duplicate", [copy.deepcopy, lambda well: pickle.loads(pickle.dumps(well))]
)
def test_a_copy_has_its_own_accessor(duplicate):
    well = layer_cake()
    well.petro.apply("porosity.density")
    other = duplicate(well)
    other.petro.interpret()
    assert type(other) is Well and "KG" in other.data and "KG" not in well.data
    assert b"Accessor" not in pickle.dumps(well)


def test_arithmetic_runs_the_right_way_round():
    a, b = (make_well([1, 2], A=([2, 4], ""), B=([3, 5], "")).data[name] for name in "AB")
    found = [(1 - a), (8 / a), (2**a), (a * b), (a - b)]
    assert [c.df["A"].tolist() for c in found] == [[-1, -3], [4, 2], [4, 16], [6, 20], [-1, -1]]


def test_to_las_loses_nothing(tmp_path):
    well = make_well([1, 2, 3], ГК=([2, 4, 8], "мкР/ч"), CLASS=([1, 2, 2], ""))
    well.data["AGAIN"] = well.data["ГК"]
    well.location.ekb = 31.5
    well.to_las(tmp_path / "w.las", basis=np.array([1, 1.25, 2.5]))
    back = Well.from_las(str(tmp_path / "w.las"))
    assert back.data["ГК"].df.iloc[:, 0].to_dict() == {1: 2, 1.25: 2.5, 2.5: 6}
    assert back.data["CLASS"].df["CLASS"].tolist() == [1, 1, 2]
    assert "AGAIN" in back.data and back.location.ekb == 31.5


def test_a_striplog_among_the_curves_is_passed_over(tmp_path):
    well = layer_cake()
    well.data["strip"] = well.petro.beds()
    with pytest.warns(wp.PetroWarning, match="strip is a Striplog"):
        saved = well.petro.interpret().save(tmp_path, "w", plot=False)
    assert "KP" in wp.read_las(saved[0]).data


def test_the_last_of_a_striplogs_tops_is_open():
    with pytest.warns(UserWarning, match="No lexicon"):
        tops = Striplog.from_csv(text="top,Comp zone\n1000,Cap\n1010,Sand\n")
    summary = layer_cake().petro.interpret(tops=tops, rw=0.05).summary.set_index("zone")
    assert summary.loc["Sand", "pay"] == pytest.approx(10)
