import numpy as np
import pandas as pd
import pytest
from welly import Project
from welly_petro.sample_wells import forward_model

import welly_petro as wp
from tests.field.small_field import SETTINGS, TOPS, command, in_memory, named, texts_of, write_field
from tests.made_up import layer_cake


@pytest.fixture(scope="module")
def project():
    feet = {"Gas": 1012 / 0.3048, "Below": 1025 / 0.3048}
    tops = {"A": TOPS, "$x^$": {"Gas": 1015}, "C": feet}
    wells = Project([named("A"), named("$x^$", layer_cake(DT=None)), named("C", layer_cake("ft"))])
    wells.petro.interpret(tops=tops, progress=False, **SETTINGS)
    return wells


def joins(figure):
    lines = [line for line in figure.axes[0].lines if line.get_linestyle() != ":"]
    return [(line.get_linestyle(), *np.round(line.get_ydata(), 3)) for line in lines]


def test_on_depth_tops_are_joined_in_metres_and_dashed_past_a_well_that_lacks_one(project):
    figure = project.petro.panel(log="dt")
    assert joins(figure) == [("-", 1010, 1015), ("-", 1015, 1012), ("--", 1020, 1025)]
    assert {"$x^$", "C (ft)", "no dt", "Measured depth (m)", "gas"} <= set(texts_of(figure))


def test_hung_on_a_top_the_curves_and_strips_move_with_it(project):
    figure = project.petro.panel(["C", "A"], hang="Gas", log="KP", strips=["fluid"])
    assert joins(figure) == [("-", 0, 0), ("-", 13, 10)]
    track, _, strip, _ = figure.axes[1:5]
    assert track.lines[0].get_ydata()[0] == pytest.approx(1000.05 - 1012)
    tops = [path.vertices[:, 1].min() for path in strip.collections[0].get_paths()]
    assert tops[:3] == pytest.approx([-12, -2, 8])


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"hang": "Below"}, "No top 'Below' in"),
        ({"hang": "Gaz"}, "Did you mean Gas"),
        ({"log": "rhobb"}, "Unknown log"),
        ({"strips": ["cement"]}, "Choose from: reservoir, lithology, fluid"),
        ({"wells": ["Q"]}, "Unknown well"),
        ({"wells": []}, "1 to 40 wells"),
        ({"window": (0, 10)}, "nothing to show"),
    ],
)
def test_a_panel_that_cannot_be_drawn_says_why(project, options, cause):
    with pytest.raises(wp.InputError, match=cause):
        project.petro.panel(**options)


def test_wells_share_a_scale_only_where_they_share_a_unit():
    gamma = np.repeat([0.0, 1.0], 250)
    readings = (100, "API"), (200, "API"), (10, "uR/h")
    wells = [layer_cake(GR=(gamma * most + 1e-3, unit)) for most, unit in readings]
    figure = in_memory(wells).panel(strips=[])
    a, b, c = (axes.lines[0].get_xdata().max() for axes in figure.axes[1::2])
    assert b == pytest.approx(2 * a, abs=1e-3) and c > 0.5


def test_the_command_draws_the_wells_that_it_can(tmp_path, capsys):
    wells = write_field(tmp_path, "AB")
    (wells / "C.las").write_text("nothing")
    words = "--tops", wells / "tops.csv", "--hang", "Gas", "--window", -5, 20, "--out", tmp_path
    assert command("panel", wells, *words) == 1
    assert capsys.readouterr().err.count("error: ") == 1
    assert (tmp_path / "panel.png").read_bytes().startswith(b"\x89PNG")


def test_the_field_demo_ends_with_a_table_maps_and_a_panel(tmp_path, monkeypatch, capsys):
    class Blank:
        def savefig(self, path, **_):
            path.write_bytes(b"")

    # Twelve log plots would take most of the time, and are tested elsewhere.
    monkeypatch.setattr(wp.Result, "plot", lambda *_, **__: Blank())
    assert command("demo", "--field", "--out", tmp_path) == 0
    assert "Well positions: invented" in capsys.readouterr().out
    assert {"map_gas_column_Store.png", "map_replacement_Store.asc", "panel.png"} <= {
        path.name for path in tmp_path.iterdir()
    }
    summary = pd.read_csv(tmp_path / "summary.csv")
    assert len(summary) == 12 * 4 and summary.position_note.str.startswith("invented").all()
    figure = wp.field.make_map(tmp_path / "summary.csv", "phi", zone="Store").plot()
    assert "Well positions: invented" in " ".join(texts_of(figure))


def test_the_sample_field_is_what_its_script_makes(samples, tmp_path):
    forward_model.main(tmp_path)
    for name in ("synthetic_tops.csv", "synthetic_positions.csv", "synthetic_111.las"):
        assert (tmp_path / name).read_text() == (samples / name).read_text()
