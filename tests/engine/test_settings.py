"""How settings reach the models, and what a result says of them. All logs are synthetic."""

import gc
import signal
import weakref
from functools import partial

import numpy as np
import pytest
from pytest import approx

import welly_petro as wp
from tests.made_up import LAYER_GR, LAYER_PHI, layer_cake
from welly_petro.cli.main import main
from welly_petro.engine.binder import Binder


def gas_sand(path):
    return wp.read_las(path).data["KW"].df.iloc[150, 0]


def test_a_result_saves_its_own_curves(tmp_path):
    well = layer_cake()
    first = well.petro.interpret(rw=0.05)
    well.petro.interpret(rw=0.2, names="western")
    saved = first.save(tmp_path, "first", plot=False)[0]
    assert gas_sand(saved) == approx(0.25) and "SW" not in wp.read_las(saved).data
    assert well.data["SW"].df.iloc[150, 0] == approx(0.5)


@pytest.mark.parametrize("moment", ["save_recipe", "replace"])
def test_ctrl_c_leaves_all_the_old_files_or_all_the_new(moment, tmp_path, monkeypatch, request):
    layer_cake().petro.interpret(rw=0.05).save(tmp_path, "w", plot=False)
    owner = type(tmp_path) if moment == "replace" else wp.results.result
    original = getattr(owner, moment)

    def interrupted(*arguments, **named):
        if moment == "save_recipe" or arguments[1].name == "w_recipe.toml":
            signal.raise_signal(signal.SIGINT)
        return original(*arguments, **named)

    monkeypatch.setattr(owner, moment, interrupted)
    # A process in the background starts with Ctrl-C ignored.
    request.addfinalizer(partial(signal.signal, signal.SIGINT, signal.getsignal(signal.SIGINT)))
    signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        layer_cake().petro.interpret(rw=0.2).save(tmp_path, "w", plot=False)
    rw, sw = (0.2, 0.5) if moment == "replace" else (0.05, 0.25)
    assert wp.load_recipe(tmp_path / "w_recipe.toml").parameters["rw"] == rw
    assert gas_sand(tmp_path / "w.las") == approx(sw) and len(list(tmp_path.iterdir())) == 4


@pytest.mark.parametrize("flags", [[], ["--summary", "--no-progress"]])
@pytest.mark.parametrize(("header", "key"), [("Well A-1", "a 1"), ("", "FILE")])
def test_a_wells_own_settings_are_found_the_same_way_everywhere(flags, header, key, tmp_path):
    well = layer_cake()
    if header:
        well.name = header
    wp.write_las(well, tmp_path / "file.las")
    (tmp_path / "r.toml").write_text(f'[parameters]\nrw = 0.05\n[wells."{key}"]\nrw = 0.2\n')
    words = ["interpret", tmp_path / "file.las", "--recipe", tmp_path / "r.toml", "--no-plot"]
    assert main([*map(str, words), "--out", str(tmp_path / "out"), *flags]) == 0
    assert gas_sand(tmp_path / "out" / "file.las") == approx(0.5)


def with_gap_in_gamma():
    gr = np.repeat(LAYER_GR, 100)
    sp = (gr - 120) / 2
    gr[100:150] = np.nan
    return layer_cake(GR=(gr, "API"), SP=(sp, "mV"))


def test_naming_the_default_model_changes_nothing():
    result = with_gap_in_gamma().petro.interpret("classic", clay="linear", rw=0.05)
    assert result.summary["pay"].iloc[-1] == approx(10)


@pytest.mark.parametrize("recipe", ["classic", "standard"])
def test_another_model_warns_of_the_fallbacks_that_it_drops(recipe):
    def codes(well):
        return [note.code for note in well.petro.interpret(recipe, clay="stieber").notes]

    assert "fallback_dropped" in codes(with_gap_in_gamma())
    assert "fallback_dropped" not in codes(layer_cake())


def test_what_was_used_by_well_or_zone_is_reported():
    well = layer_cake()
    well.name = "A"
    own = {"rw": 0.06, "hydrocarbon": "oil"}
    by_well = well.petro.interpret(rw=0.05, wells={"a": own})
    by_zone = well.petro.interpret(rw=0.05, zones={"B": own}, tops={"B": (1010, 1020)})
    assert by_well.parameters["rw"] == by_zone.parameters_by_zone["B"]["rw"] == 0.06
    assert by_zone.parameters["rw"] == 0.05
    for result in (by_well, by_zone):
        assert result.hydrocarbon == "oil" and "oil column" in result.report()
    both = well.petro.interpret(rw=0.05, zones={"B": own}, tops={"B": (1010, 1015)})
    assert "hydrocarbon column" in both.report()


@pytest.mark.parametrize("key", ["rw", "m", "KP_DEN.rho_matrix"])
def test_true_is_no_number(key):
    with pytest.raises(wp.InputError, match="must be a number"):
        layer_cake().petro.interpret(**{key: True})


@pytest.mark.parametrize(
    ("key", "text", "value"),
    [
        ("dt_matrix", "55.5 us/ft", 182.0866),
        ("rho_matrix", "2710kg/m3", 2.71),
        ("phi_cutoff", "8,5 %", 0.085),
        ("rw", "0.05 Ом·м", 0.05),
        ("temperature", "212 degF", 100),
    ],
)
def test_a_setting_may_carry_its_unit(key, text, value):
    assert wp.load_recipe({"parameters": {key: text}}).parameters[key] == approx(value)


def test_a_wrong_unit_on_a_setting_is_refused():
    with pytest.raises(wp.InputError, match=r"cannot be in kg/m3\. Give it in one of: us/m, us/ft"):
        layer_cake().petro.apply("porosity.wyllie", dt_matrix="55.5 kg/m3")


def test_the_work_grows_in_step_with_the_zones(monkeypatch):
    find, counts = Binder.find, []

    def counted(*arguments, **named):
        counts[-1] += 1
        return find(*arguments, **named)

    monkeypatch.setattr(Binder, "find", counted)
    for count in (10, 100):
        counts.append(0)
        tops = {f"Z{n}": 1000 + 50 * n / count for n in range(count)}
        zones = {name: {"m": 2 + n / 1000} for n, name in enumerate(tops)}
        result = layer_cake().petro.interpret(tops=tops, zones=zones)
        assert result.values["KP"][150] == approx(LAYER_PHI[1])
    assert counts[1] < 11 * counts[0]


def test_a_slice_of_a_curve_has_the_flags_of_the_slice():
    curve = layer_cake().petro.apply("porosity.density", rho_matrix=2.5)
    part = curve[1019:1021]
    assert part.petro.flags.tolist() == [0] * 10 + [wp.Flag.CLIPPED] * 10


def test_a_result_is_known_by_its_code_whatever_its_description():
    well = layer_cake()
    well.petro.interpret()
    well.data["KP"].description = "пористість"
    assert well.petro.interpret().names["KP"] == "KP"


def test_a_dropped_result_frees_its_arrays_without_the_garbage_collector():
    gc.disable()
    try:
        result = layer_cake().petro.interpret()
        porosity = weakref.ref(result.values["KP"])
        assert result.table is not None and porosity() is not None
        del result
        assert porosity() is None
    finally:
        gc.enable()
