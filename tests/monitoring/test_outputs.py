"""The well's curves, the files, the figure and the command."""

import shutil

import numpy as np
import pytest
from matplotlib.colors import to_rgba

import welly_petro as wp
from tests.monitoring import store
from tests.pictures import share_of
from welly_petro.cli.main import main
from welly_petro.plots.style import HYDROCARBON, WATER

pytestmark = pytest.mark.filterwarnings("ignore::welly_petro.PetroWarning")


def three():
    return [store.survey(n, contact) for n, contact in enumerate((np.inf, 1021.5, 1036.5), 1)]


def test_curves_spare_the_users_and_replace_an_earlier_run():
    well = store.open_hole(KG_2020_10=(7.0, ""))
    store.monitor(three(), well)
    store.monitor(three()[:2], well, names="western")
    store.monitor(three()[:2], well)
    assert (well.data["KG_2020_10"].values == 7).all()
    assert [name for name in well.data if name.startswith(("KG_", "SG_"))] == [
        "KG_2020_10",
        "KG_2020_10_WP",
        "KG_2021_04",
    ]
    kg = well.data["KG_2021_04"].df.iloc[:, 0]
    assert kg.loc[1026:1031].mean() == pytest.approx(0.25, abs=0.02)
    assert (kg.loc[1003:1011] == 0).all()
    assert kg.loc[:1001.5].isna().all()


def test_attach_false_leaves_the_well_alone(tmp_path):
    well = store.open_hole()
    outcome = store.monitor(three(), well, attach=False)
    assert list(well.data) == ["GR", "POR", "NGK", "RT"]
    with pytest.raises(wp.InputError, match="attach"):
        outcome.save(tmp_path)


def test_a_result_is_reused_with_its_interval_and_settings_by_zone():
    well = store.open_hole()
    settings = {k: v for k, v in store.SETTINGS.items() if not k.startswith("sigma")}
    result = well.petro.interpret(top=1020, tops={"A": 1012, "B": 1036}, **settings)
    fluids = {"sigma_hydrocarbon": 3.5, "sigma_water": 60, "zones": {"B": {"sigma_noise": 15}}}
    outcome = well.petro.monitor(three(), result=result, rw=0.1, **fluids)
    assert outcome.result is result
    assert np.abs(store.errors(outcome, "SURVEY_2", 1021.5)).max() < 0.03
    assert list(outcome.table.QC_SURVEY_2 >= 8) == list(outcome.table.zone == "B")
    assert well.data["KG_SURVEY_2"].df.iloc[:, 0].first_valid_index() == pytest.approx(1020.05)
    assert "already interpreted: rw" in store.said(outcome, "warning")


def test_an_earlier_interpretation_is_kept_and_a_difference_reported():
    well = store.open_hole()
    store.monitor(three(), well)
    before = well.data["KG"]
    assert not store.said(store.monitor(three(), well), "warning")
    assert "another interpretation" in store.said(store.monitor(three(), well, rw=0.03), "warning")
    assert well.data["KG"] is before


def shaded(axes, colour):
    """The area of this colour, in saturation × metres."""
    fills = [c for c in axes.collections if np.allclose(c.get_facecolor(), to_rgba(colour))]
    outlines = [path.vertices.T for fill in fills for path in fill.get_paths()]
    return sum(abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2 for x, y in outlines)


def test_the_figure_shades_what_was_lost_and_gained(tmp_path):
    outcome = store.monitor(three(), tops={"$x^$ =A1": 1012})
    figure = outcome.plot()
    *_, lost, gained, column = figure.axes
    # Under 1021.5 m: 3 × 0.55 + 6 × 0.55 + 4 × 0.45 + 5 × 0.5, of which the last stays lost.
    assert shaded(lost, WATER) == pytest.approx(9.25, rel=0.1)
    assert shaded(gained, HYDROCARBON["gas"]) == pytest.approx(6.75, rel=0.1)
    assert shaded(lost, HYDROCARBON["gas"]) < 0.5
    whole = outcome.history.query("zone == 'all'").gas_column
    assert list(column.containers[-1].lines[0].get_ydata()) == list(whole)
    figure.savefig(tmp_path / "figure.png")
    with pytest.raises(wp.InputError, match="nothing to plot"):
        outcome.plot(top=0, base=10)


@pytest.fixture
def folder(samples, tmp_path):
    for path in (samples / "synthetic_46.las", *samples.glob("survey_46_*.las")):
        shutil.copy(path, tmp_path)
    return tmp_path


def command(folder, *more, surveys="survey_46_*.las"):
    files = [str(folder / "synthetic_46.las"), str(folder / surveys)]
    return main(["monitor", *files, "--recipe", "bohorodchany", "--out", str(folder), *more])


def test_the_command_writes_everything_and_no_input(folder, capsys):
    taken = (folder / "survey_46_2023-04.las").rename(folder / "synthetic_46_monitor.las")
    before = taken.read_bytes()
    options = [
        "--date",
        "survey_46_2022-04=15.03.2022",
        "--shift",
        "1=0,5",
        "--set",
        "salinity=135000",
    ]
    assert command(folder, *options, surveys="*.las") == 0
    assert taken.read_bytes() == before
    printed = capsys.readouterr().out
    assert all(text in printed for text in ("2022-03-15", "+0.50", "+1.80", "gas column"))
    stem = folder / "synthetic_46_monitor_WP"
    well = wp.read_las(f"{stem}.las")
    assert {"GK", "KP", "KG", "KG_2022_03_15", "SIG_2023_04_11", "QC_2021_10_14"} <= set(well.data)
    for table, rows in (("history", 4), ("surveys", 4), ("lifetimes", 1)):
        assert len(wp.read_table(f"{stem}_{table}.csv")) == rows
    assert "DKG_2023_04_11" in wp.read_table(f"{stem}_beds.csv")
    assert min(share_of(c, stem.with_suffix(".png")) for c in (WATER, HYDROCARBON["gas"])) > 0.005


@pytest.mark.parametrize(
    ("more", "surveys", "status", "words"),
    [
        (["--date", "1=soon"], "survey_46_*.las", 2, "is no date"),
        (["--reference", "nope"], "survey_46_*.las", 2, "Unknown survey"),
        (["--set", "sigma_water=-1"], "survey_46_*.las", 2, "impossible"),
        (["--survey-unit", "DEPT=ft"], "survey_46_*.las", 1, "does not overlap"),
        ([], "synthetic_46.las", 1, "no usable"),
    ],
)
def test_the_command_fails_in_words(folder, capsys, more, surveys, status, words):
    before = set(folder.iterdir())
    assert command(folder, *more, surveys=surveys) == status
    assert words in capsys.readouterr().err
    assert set(folder.iterdir()) == before
