"""What the log plot shows."""

import io

import numpy as np
import pandas as pd
import pytest
from matplotlib.text import Text

import welly_petro as wp
from tests.made_up import layer_cake, make_well, polymictic_well
from welly_petro.plots.sheet import describe


def texts(figure):
    figure.savefig(io.BytesIO())
    return {text.get_text() for text in figure.findobj(Text)}


def test_tracks_have_names_units_and_legends(samples):
    well = wp.read_las(samples / "synthetic_46.las")
    result = well.petro.interpret("bohorodchany", tops=samples / "synthetic_tops.csv")
    shown = texts(result.plot())
    assert {"GK", "PS", "DS", "BK", "MBK", "AK", "NGK", "KP", "KG", "CEM_B", "Store"} <= shown
    assert {"Ω·m", "µs/m", "mV", "clay", "matrix", "water", "gas", "seal"} <= shown
    assert "carbonate-clay (carbonate dominates)" in shown


def test_a_recipes_own_curves_and_classes_show():
    shown = texts(polymictic_well().petro.interpret("rozpashnivske").plot())
    assert {"POTA", "THOR", "K_EXCESS", "KPL", "PERM", "G_PORE", "polymictic (feldspar)"} <= shown


def test_the_vendian_error_is_a_band():
    assert "KP ± band" in texts(layer_cake().petro.interpret("vendian").plot())


def test_only_this_wells_core_is_drawn():
    well = layer_cake()
    well.name = "A-1"
    core = pd.DataFrame({"well": ["a-1", "B-2"], "depth": [1015.0, 1035.0], "phi": [0.2, 0.1]})
    lines = [line for axes in well.petro.interpret().plot(core=core).axes for line in axes.lines]
    assert [list(line.get_ydata()) for line in lines if line.get_marker() == "o"] == [[1015.0]]


def test_a_users_text_is_not_read_as_mathematics():
    well = layer_cake()
    well.name = "$x^$"
    assert {"$x^$", "$y_$"} <= texts(well.petro.interpret(tops={"$y_$": 1000}).plot())


def test_a_long_well_is_taller_and_keeps_its_spikes():
    gamma = np.random.default_rng(0).normal(60, 5, 30_000)
    gamma[12_345] = 400
    long = make_well(np.arange(30_000) / 10, GR=(gamma, "API")).petro.interpret().plot()
    assert long.get_figheight() > 2 * layer_cake().petro.interpret().plot().get_figheight()
    assert long.axes[0].lines[0].get_xdata().max() == pytest.approx(400 / 150)


def test_an_interval_outside_the_well_is_refused():
    with pytest.raises(wp.InputError, match="Give depths from 1000"):
        layer_cake().petro.interpret().plot(top=1, base=2)


def tracks(result, **options):
    return {track.name: track for track in describe(result, **options).tracks}


def test_soft_rock_gets_the_trades_wider_scales():
    soft = layer_cake(RHOB=(1.85, "g/cm3"), NPHI=(0.3, "v/v"), DT=(160, "us/ft"))
    found = tracks(soft.petro.interpret())
    shown = {trace.label: trace.scale for track in found.values() for trace in track.traces}
    assert (shown["RHOB"], shown["NPHI"], shown["DT"]) == ((1.7, 2.7), (0.6, 0), (240, 40))


def test_scales_are_standard_and_in_the_files_units():
    feet = layer_cake("ft", DT=(80, "us/ft"), CALI=(8.5, "in"), NPHI=(15, "%"), BS=(8.5, "in"))
    found = tracks(feet.petro.interpret())
    shown = {t.label: (t.scale, t.unit) for track in found.values() for t in track.traces}
    assert shown["DT"] == ((140, 40), "µs/ft") and shown["CALI"] == shown["bit size"] == (
        (6, 26),
        "in",
    )
    assert (shown["GR"][0], shown["RT"][0], shown["NPHI"]) == (
        (0, 150),
        (0.2, 2000),
        ((45, -15), "%"),
    )
    assert [t.label for t in found["porosity"].traces] == ["KP"] and found["sonic"].traces[
        0
    ].values[0] == pytest.approx(80)
    assert [label for _, label in found["resistivity"].decades()] == ["1", "10", "100", "1000"]


def test_the_crossover_is_shaded_where_density_lies_left_of_the_neutron():
    result = layer_cake(
        NPHI=(np.repeat([0.35, 0.1, 0.06, 0.3, 0.35], 100), "v/v")
    ).petro.interpret()
    left, right = tracks(result)["nuclear"].shadings[0][:2]
    assert (right - left)[50::100] == pytest.approx([0, 0.35 / 0.6 - 0.37, 0, 0, 0])


def test_the_default_interval_is_the_one_with_results():
    well = layer_cake(DT=None)
    well.data["RHOB"].df.iloc[:300] = np.nan
    assert well.petro.interpret().plot().axes[0].get_ylim() == pytest.approx((1050, 1030))


def test_a_user_chooses_tracks_in_the_call_or_the_recipe(tmp_path):
    chosen = [
        "gamma",
        {"track": "porosity", "curves": ["PHIF"]},
        {"curves": [{"name": "RT", "colour": "red", "scale": [1, 100]}]},
    ]
    result = layer_cake(PHIF=(21, "%")).petro.interpret(tracks=chosen)
    wp.save_recipe(result.recipe, tmp_path / "r.toml")
    gamma, porosity, own = describe(
        layer_cake(PHIF=(21, "%")).petro.interpret(tmp_path / "r.toml")
    ).tracks
    kp, theirs = porosity.traces
    assert (gamma.name, theirs.scale, theirs.values[0]) == ("gamma", kp.scale, 0.21)
    assert (own.traces[0].colour, own.traces[0].scale, own.traces[0].logarithmic) == (
        "#ff0000",
        (1, 100),
        True,
    )
    assert "GR" not in texts(result.plot(tracks=["KP_AK"]))


@pytest.mark.parametrize(
    ("entry", "words"),
    [
        ("porosty", "Did you mean porosity"),
        ({"curves": "GR", "scale": [1]}, "two different numbers"),
        ({"curves": "GR", "scale": [0, 9], "log": True}, "above 0"),
        ({"curvs": "GR"}, "Did you mean curves"),
    ],
)
def test_a_wrong_track_is_named(entry, words):
    with pytest.raises(wp.InputError, match=words):
        layer_cake().petro.interpret().plot(tracks=[entry])


def test_zone_names_are_whole():
    name = "Woolaston Gibson Fenalon Fm"
    shown = texts(layer_cake().petro.interpret(tops={name: 1000, "Next": 1000.3}).plot())
    assert name in {" ".join(text.split()) for text in shown}


def test_a_long_word_in_a_zone_name_is_not_broken():
    assert "Kinderhookianbeds" in texts(
        layer_cake().petro.interpret(tops={"Kinderhookianbeds": 1000}).plot()
    )


def test_a_name_pushed_out_of_a_thin_zone_points_back_to_it():
    tops = {"A": 1010, "B": 1010.2, "C": 1010.4}
    figure = layer_cake().petro.interpret(tops=tops).plot()
    (zones,) = [axes for axes in figure.axes if "B" in [text.get_text() for text in axes.texts]]
    assert [line.get_ydata()[-1] for line in zones.lines] == pytest.approx([1010.3])
