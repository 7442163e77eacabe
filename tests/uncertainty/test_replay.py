"""The draws against whole interpretations, and what a run says of itself."""

import numpy as np
import pytest

import welly_petro as wp
from tests.made_up import layer_cake
from welly_petro.registry import all_recipes
from welly_petro.uncertainty import simulation

FIGURES = ["net", "pay", "gas_column"]


def said(outcome, kind="warning"):
    return " | ".join(note.text for note in outcome.notes if note.kind == kind)


def swings_equal_reruns(interpret, recipe, settings):
    """A tornado's ends are whole interpretations with that one value changed."""
    result = interpret(recipe, **settings)
    vary = dict.fromkeys(settings, "uniform(5%)")
    tornado = result.uncertainty(vary, draws=20).tornado.query("zone == 'all'")
    for name, value in settings.items():
        bars = tornado[tornado["source"] == name].set_index(["figure", "well"])
        for end, factor in (("at_low", 0.96), ("at_high", 1.04)):
            again = interpret(result.recipe, **{name: value * factor}).summary
            again = again[again["zone"] == "all"]
            for figure in FIGURES:
                found = bars.loc[figure].loc[again["well"], end]
                np.testing.assert_allclose(found, again[figure], atol=1e-5)
    assert tornado["swing"].max() > 0


@pytest.mark.parametrize("recipe", all_recipes())
def test_each_recipe_replays_as_it_interprets(samples, recipe):
    well = wp.read_las(samples / "synthetic_46.las")
    thorium = 2 + well.data["GK"].values
    for name, values, unit in (("THOR", thorium, "ppm"), ("POTA", thorium**0.5 / 2, "%")):
        well.data[name] = well.data["GK"].__class__(
            values, index=well.data["GK"].index, mnemonic=name, units=unit
        )

    def interpret(recipe, **settings):
        return wp.interpret(well, recipe, attach=False, **settings)

    swings_equal_reruns(interpret, recipe, {"rw": 0.04, "vcl_cutoff": 0.25})


def test_a_table_of_beds_replays_as_it_interprets(samples):
    def interpret(recipe, **settings):
        return wp.interpret_table(samples / "bohorodchany_beds.csv", recipe, **settings)

    swings_equal_reruns(interpret, "bohorodchany", {"vcl_cutoff": 0.15, "gr_slope": 0.6})


def test_a_real_well_replays_as_it_interprets(real_wells):
    well = wp.read_las(real_wells / "volve_19A.las")

    def interpret(recipe, **settings):
        return wp.interpret(well, recipe, attach=False, top=3700, **settings)

    settings = {"rw": 0.02, "rho_matrix": 2.65, "gr_shale": 150, "min_thickness": 0.92}
    swings_equal_reruns(interpret, "classic", settings)
    # The lithology and the levelling are held, so only what comes after them replays exactly.
    swings_equal_reruns(interpret, "standard", {"rw": 0.02, "m": 1.9, "phi_cutoff": 0.1})


def test_rw_that_follows_temperature_varies_once(run_cake):
    def interpret(recipe, **settings):
        return run_cake(None, recipe, rw_temperature=20, temperature=60, **settings)

    swings_equal_reruns(interpret, "standard", {"rw": 0.05})


def test_the_size_of_a_block_changes_nothing(samples, monkeypatch):
    result = wp.interpret(wp.read_las(samples / "synthetic_46.las"), min_thickness=1.5)
    vary = {"gr_shale": "10%", "dt": 8, "rw": "20%"}
    whole = result.uncertainty(vary, draws=50)
    monkeypatch.setattr(simulation, "_BLOCK_CELLS", 50 * 17)
    parts = result.uncertainty(vary, draws=50)
    np.testing.assert_allclose(*(each.summary.iloc[:, 2:] for each in (whole, parts)), atol=2e-6)
    np.testing.assert_allclose(whole.curves["KG_P90"], parts.curves["KG_P90"], atol=1e-9)


def test_a_seed_repeats_and_the_result_is_left_alone(cake):
    before = {name: values.copy() for name, values in cake.run.arrays.items()}
    vary = {"rw": "20%", "rhob": "noise(0.02)"}
    first, other = (cake.uncertainty(vary, draws=50, seed=seed) for seed in (1, 2))
    again = cake.uncertainty({"RHOB": "noise(0.02)", "rw": "20%"}, draws=50, seed=1)
    assert first.summary.equals(again.summary)
    assert not first.summary.equals(other.summary)
    np.testing.assert_equal(cake.run.arrays, before)


def test_missing_stays_missing(run_cake):
    rt = layer_cake().data["RT"].values.copy()
    rt[100:200] = np.nan
    outcome = run_cake(layer_cake(RT=(rt, "ohm.m"))).uncertainty({"rt": "10%", "KP": 0.01})
    assert np.isnan(outcome.curves["KG_P50"][100:200]).all()
    gas = outcome.summary.set_index("zone").loc["Gas"]
    assert np.isnan(gas["gas_column_P50"])
    assert (gas["net_P50"], gas["undetermined"]) == (10, 10)
    assert "undetermined" in outcome.report()


def test_a_well_with_no_resistivity_has_a_porosity_band_and_net(run_cake):
    outcome = run_cake(layer_cake(RT=None)).uncertainty({"rhob": 0.02}, draws=50)
    assert set(outcome.curves) == {"KP_P90", "KP_P50", "KP_P10"}
    assert "Swing of the net" in outcome.report()
    with pytest.raises(wp.InputError, match="give no gas_column"):
        outcome.plot_tornado("gas_column")


def test_the_caller_overrules_the_recipe_and_idle_entries_are_named(run_cake):
    recipe = {"uncertainty": {"rhob": 0.05, "m": 0.1, "sigma": 1, "KP_DEN": {"rho_fluid": 0.1}}}
    outcome = run_cake(recipe=recipe).uncertainty({"RHOB": 0.01, "m": 0}, draws=20)
    assert said(outcome, "used") == "RHOB=normal(0.01) g/cm3, KP_DEN.rho_fluid=normal(0.1) g/cm3"
    assert said(outcome, "skipped") == "sigma: not used by this run"


def test_a_guess_that_does_not_vary_is_named(run_cake):
    result = run_cake(rw=None)
    assert "leaves out their error: rw" in said(result.uncertainty({"m": 0.1}, draws=20))
    assert "error: rw" in said(result.uncertainty({"Gas:rw": "5%"}, draws=20))
    assert "guessed" not in said(result.uncertainty({"rw": "5%"}, draws=20))


def test_held_trends_and_choices_are_named_only_if_the_draws_reach_them(samples):
    well = wp.read_las(samples / "synthetic_46.las")
    result = wp.interpret(well, "precarpathian")
    assert "the trend SP_SHALE" in said(result.uncertainty({"sp": 3}, draws=20))
    result = wp.interpret(well, "bohorodchany")
    assert "choice of model by tight" in said(result.uncertainty({"dt": 3}, draws=20))
    assert "held as" not in said(result.uncertainty({"rw": "5%"}, draws=20))


def test_draws_far_from_the_value_in_use_are_named(cake):
    assert "in use: m=2" in said(cake.uncertainty({"m": "uniform(2.2, 2.6)"}, draws=20))
    assert "in use" not in said(cake.uncertainty({"m": "uniform(1.8, 2.2)"}, draws=20))


def test_a_band_that_no_error_reaches_is_not_passed_off_as_certainty(cake):
    warnings = said(cake.uncertainty({"rw": "10%"}, draws=20))
    assert "no error reaches KP at 100 %" in warnings
    assert "reaches KG" not in warnings
    assert not said(cake.uncertainty({"rhob": 0.01}, draws=20))


@pytest.fixture
def own_model(monkeypatch, run_cake):
    """Interprets with a function of the user's as the porosity."""
    monkeypatch.setattr(wp.registry, "_MODELS", dict(wp.registry._MODELS))

    def run(function):
        wp.transform("porosity.own", output=wp.Output("KP", "phi"))(function)
        return run_cake(recipe={"steps": [{"model": "porosity.own"}]})

    return run


def test_a_model_that_mixes_samples_is_refused(own_model):
    result = own_model(lambda rhob: (np.max(rhob) - rhob) / 1.65)
    with pytest.raises(wp.InputError, match="along_depth"):
        result.uncertainty({"rhob": 0.02})


def test_a_model_that_cannot_broadcast_is_refused(own_model):
    result = own_model(lambda rhob, *, rho_matrix=2.65: (float(rho_matrix) - rhob) / 1.65)
    with pytest.raises(wp.InputError, match="many draws at once"):
        result.uncertainty({"rho_matrix": 0.02})


def test_draws_with_no_solution_are_counted(own_model):
    result = own_model(lambda rhob: np.where(rhob < 2.62, (2.65 - rhob) / 1.65, np.nan))
    assert "at 100 samples some draws have no solution" in said(result.uncertainty({"rhob": 0.01}))


def test_the_progress_bar_shows_when_asked(cake, capsys):
    cake.uncertainty({"m": 0.1}, draws=20)
    assert not capsys.readouterr().err
    cake.uncertainty({"m": 0.1}, draws=20, progress=True)
    assert "/500" in capsys.readouterr().err
