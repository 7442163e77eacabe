import numpy as np
import pytest

import welly_petro as wp
from tests.made_up import layer_cake, make_well
from welly_petro.cli.main import main
from welly_petro.plots.core import core_points
from welly_petro.plots.crossplots import KINDS, crossplot
from welly_petro.plots.panels import Panel, Series, plot_panels

TOPS = {"$Gas^$": (1010, 1020), "Water": (1030, 1040)}


def layers(*values):
    return np.repeat(values, 100)


def interpreted(**settings):
    well = layer_cake(
        NPHI=(layers(0.35, 0.12, 0.02, 0.25, 0.35), "v/v"),
        NGK=(layers(1.0, 2.5, 5.0, 2.0, 1.0), ""),
        POTA=(layers(3.0, 1.0, 0.5, 1.0, 3.0), "%"),
        THOR=(layers(12.0, 3.0, 2.0, 3.0, 12.0), "ppm"),
    )
    return wp.interpret(well, tops=TOPS, **settings)


@pytest.fixture(scope="module")
def result():
    settings = {"rw": 0.05, "a": 0.8, "m": 1.9, "n": 2.3, "c0": 0.5, "c1": -0.8, "gr_clean": 18}
    return interpreted(rho_matrix=2.68, epsilon=0.05, **settings)


def line(axes, label):
    (found,) = (each for each in axes.lines if each.get_label().startswith(label))
    return np.asarray(found.get_xdata()), np.asarray(found.get_ydata())


def points(axes):
    return np.concatenate([np.asarray(each.get_offsets()) for each in axes.collections])


def test_pickett_lines_satisfy_archies_equation(result):
    axes = crossplot(result, "pickett").axes[0]
    for sw in (1, 0.5, 0.25):
        rt, phi = line(axes, f"Sw {sw}")
        assert (0.8 * 0.05 / (rt * phi**1.9)) ** (1 / 2.3) == pytest.approx(sw)
    assert (axes.get_xscale(), axes.get_yscale()) == ("log", "log")
    assert "guessed" not in axes.get_title()


def test_pickett_says_what_was_guessed_or_varies_and_takes_a_zones_own_value():
    assert "rw: guessed" in crossplot(interpreted(), "pickett").axes[0].get_title()
    zoned = interpreted(rw=0.05, zones={"Water": {"rw": 0.1}})
    assert "rw: the median" in crossplot(zoned, "pickett").axes[0].get_title()
    title = crossplot(zoned, "pickett", zone="Water").axes[0].get_title()
    assert "Rw 0.1 " in title
    assert "median" not in title


def test_neutron_density_has_the_matrix_in_use_and_only_the_zones_points(result):
    axes = crossplot(result, "neutron_density", zone="$Gas^$").axes[0]
    phi, rhob = line(axes, "rho_matrix, 2.68")
    assert rhob == pytest.approx(2.68 - 1.68 * phi)
    assert points(axes) == pytest.approx(np.tile([0.12, 2.32], (100, 1)))
    assert axes.yaxis_inverted()


def test_the_cement_plot_has_the_line_and_its_boundary(result):
    axes = crossplot(result, "cement", top=1030, base=1040).axes[0]
    phi, index = line(axes, "cement line")
    assert index == pytest.approx(0.5 - 0.8 * phi)
    assert line(axes, "carbonate dominates")[1] == pytest.approx(index + 0.05)
    assert points(axes)[:, 1] == pytest.approx(0.25)
    unset = crossplot(interpreted(recipe="classic"), "cement").axes[0]
    assert not unset.lines
    assert "Set c0 and c1" in unset.get_title()


def test_potassium_thorium_has_ratios_or_kovals_line(result):
    potassium, thorium = line(crossplot(result, "potassium_thorium").axes[0], "Th/K 3.5")
    assert thorium == pytest.approx(3.5 * potassium)
    steps = [{"model": f"index.{name}"} for name in ("potassium", "thorium")]
    levels = {"potassium_clean": 0.5, "potassium_shale": 3, "thorium_clean": 2, "thorium_shale": 12}
    indexed = interpreted(recipe={"steps": steps}, **levels)
    axes = crossplot(indexed, "potassium_thorium", zone="Water").axes[0]
    x, y = line(axes, "clay")
    assert y == pytest.approx(0.98 * x + 0.01)
    assert points(axes)[0] == pytest.approx([0.1, 0.2])


def test_histograms_mark_the_levels_and_which_were_guessed(result):
    gamma = crossplot(result, "histograms").axes[0]
    levels = {" ".join(each.get_label().split()): each.get_xdata()[0] for each in gamma.lines}
    assert levels == {"gr_clean 18": 18, "gr_shale 120 (guessed, the usual shale nearby)": 120}
    assert sum(bar.get_height() for bar in gamma.patches) == 500


def test_points_beyond_the_limits_are_counted():
    panel = Panel("", "", "", [Series("", [1, 2, 9, np.nan], [1, 1, 1, 1])], x_limits=(0, 5))
    assert plot_panels([panel], "").axes[0].texts[0].get_text() == "1 of 3 points are off scale"


@pytest.mark.parametrize(
    "kind", sorted(set(KINDS) - {"laterolog_induction", "sp_gamma", "sounding"})
)
def test_each_kind_draws_with_a_users_odd_text(result, kind, tmp_path):
    figure = crossplot(result, kind, zone="$Gas^$")
    figure.savefig(tmp_path / "plot.png", dpi=30)
    assert "$Gas^$" in figure.get_suptitle()


@pytest.mark.parametrize(
    ("kind", "options", "message"),
    [
        ("picket", {}, "Did you mean pickett"),
        ("pickett", {"zone": "Oil"}, "Unknown zone"),
        ("pickett", {"top": 2000}, "no sample to plot"),
        ("neutron_density", {}, "both nphi and rhob"),
    ],
)
def test_what_cannot_be_drawn_is_refused(kind, options, message):
    with pytest.raises(wp.InputError, match=message):
        crossplot(wp.interpret(layer_cake()), kind, **options)


def core_file(folder, text):
    (folder / "core.csv").write_text(text, encoding="utf-8")
    return folder / "core.csv"


def test_core_is_drawn_for_its_own_well_in_the_wells_unit(tmp_path):
    text = "well,depth (ft),porosity,Sw\nWell 7,3330,0.21,0.3\n8,3331,0.05,0.9\n"
    well = layer_cake()
    well.name = "7"
    result = wp.interpret(well, rw=0.05)
    plugs = core_points(wp.read_core(core_file(tmp_path, text)), result.logs, shift=0.5)
    assert plugs[["depth", "phi", "sg"]].to_numpy().tolist() == [
        pytest.approx([1015.484, 0.21, 0.7])
    ]
    lines = [each for axes in result.plot(core=plugs).axes for each in axes.lines]
    marks = [each.get_xydata()[0] for each in lines if each.get_marker() == "o"]
    assert [depth for _, depth in marks] == pytest.approx([1015.484] * 2)
    assert marks[1][0] == pytest.approx(0.7)


@pytest.mark.parametrize(
    ("text", "message"),
    [("well,depth,phi\n8,1015,0.2\n", "No core for"), ("depth,phi\n3330,0.2\n", "depth unit")],
)
def test_core_that_is_not_of_this_well_is_refused(tmp_path, text, message):
    well = layer_cake()
    well.name = "7"
    with pytest.raises(wp.InputError, match=message):
        core_points(wp.read_core(core_file(tmp_path, text)), wp.interpret(well).logs)


@pytest.mark.parametrize(
    ("text", "message", "depth"),
    [
        ("well,depth,phi\n7a,1015,0.2\n", "No core for", 1015),
        ("depth,phi\n3330,0.2\n", "depth unit", 3330),
    ],
)
def test_a_frame_of_core_that_does_not_fit_is_drawn_as_given(tmp_path, text, message, depth):
    well = layer_cake()
    well.name = "7"
    result, file = wp.interpret(well), core_file(tmp_path, text)
    with pytest.warns(wp.PetroWarning, match=f"{message}.*drawn as given"):
        figure = result.plot(core=wp.read_core(file))
    marks = [each for axes in figure.axes for each in axes.lines if each.get_marker() == "o"]
    assert [list(each.get_ydata()) for each in marks] == [[depth]]
    with pytest.raises(wp.InputError, match=message):
        result.plot(core=file)


def test_the_command_draws_what_the_logs_allow(samples, tmp_path, capsys):
    call = ["crossplot", str(samples / "synthetic_46.las"), "--out", str(tmp_path)]
    assert main(call) == 0
    assert {path.stem.split("_")[-1] for path in tmp_path.iterdir()} == {
        "pickett",
        "cement",
        "histograms",
        *("laterolog", "gamma", "kw"),
    }
    assert "do not allow: neutron_density, potassium_thorium" in capsys.readouterr().out
    assert main([*call, "--kind", "neutron_density"]) == 1
    assert "synthetic_46.las: No sample has both" in capsys.readouterr().err


def test_the_command_puts_core_only_on_its_own_well(samples, tmp_path, capsys):
    wells = [str(samples / f"synthetic_{number}.las") for number in (46, 51)]
    core = core_file(tmp_path, "well,depth,phi\nSynthetic 46,1115,0.2\n")
    call = ["crossplot", *wells, "--kind", "pickett", "--core", str(core), "--out", str(tmp_path)]
    assert main(call) == 0
    assert [path.name for path in tmp_path.glob("*_core.png")] == ["synthetic_46_core.png"]
    assert "No core for the well 'Synthetic 51'" in capsys.readouterr().out
    core_file(tmp_path, "depth,phi\n1115,0.2\n")
    assert main(call) == 2


def test_a_table_of_beds_has_a_cement_plot(samples):
    beds = wp.interpret_table(samples / "bohorodchany_beds.csv", "bohorodchany")
    assert len(points(crossplot(beds, "cement").axes[0])) == np.isfinite(beds.values["CEM_B"]).sum()


def test_the_matrix_lines_part_in_limestone_units_and_the_clay_point_shows(result):
    axes = crossplot(result, "neutron_density").axes[0]
    at_20 = [line(axes, name)[0][2] for name in ("sandstone", "limestone", "dolomite")]
    assert at_20 == pytest.approx([0.165, 0.2, 0.23])
    assert line(axes, "clay point")[1] == pytest.approx([2.65 - 1.65 * 0.15])


def test_pickett_shows_the_rw_intercept_and_a_line_under_a_quarter(result):
    axes = result.crossplot("pickett").axes[0]
    assert axes.get_xlim()[0] <= 0.8 * 0.05 and line(axes, "Sw 0.1")[0].size


def test_kovals_crossplots():
    well = layer_cake(
        IK=(np.linspace(40, 90, 500), "mS/m"),
        BK=(12, "ohm.m"),
        PS=(np.repeat([0, -60, 0, -60, 0], 100), "mV"),
        NGK=(2, ""),
        RT=None,
    )
    found = well.petro.interpret(
        rw=0.05,
        ngr_shale=1,
        ngr_tight=3,
        sp_shale=0,
        sp_amplitude=-60,
        phi=0.2,
        gr_clean=10,
        gr_shale=110,
    )

    def first_in_sand(kind):
        return points(found.crossplot(kind, top=1015, base=1016).axes[0])[0]

    assert first_in_sand("sp_gamma") == pytest.approx([0.1, 1])
    assert first_in_sand("dn_laterolog") == pytest.approx([0.1 / (0.5 * 0.2), 12])
    assert first_in_sand("laterolog_induction") == pytest.approx([55, 12], abs=0.1)
    sw, rt = line(found.crossplot("rt_kw").axes[0], "Kp 0.3")
    assert rt == pytest.approx(0.05 / (0.3 * sw) ** 2)


def test_the_sounding_curve_passes_through_its_readings():
    readings = [11.27, 16.79, 8.07, 3.44, 3.03]
    sondes = {f"GZ{place}": (value, "ohm.m") for place, value in enumerate(readings, 1)}
    axes = (
        make_well(np.arange(200) / 5, **sondes).petro.interpret(rm=1).crossplot("sounding").axes[0]
    )
    lengths, measured = line(axes, "measured")
    assert measured == pytest.approx(readings)
    assert np.interp(lengths, *line(axes, "modelled")) == pytest.approx(readings, rel=0.06)
