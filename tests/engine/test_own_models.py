"""What a plugin can declare, and that it changes nothing else. All logs are synthetic."""

import numpy as np
import pytest
from pytest import approx

import welly_petro as wp
from tests.made_up import LAYER_PHI, layer_cake

pytestmark = [
    pytest.mark.usefixtures("own_registry"),
    pytest.mark.filterwarnings("ignore::welly_petro.PetroWarning"),
]
PHI = np.repeat(LAYER_PHI, 100)


@pytest.fixture
def solves():
    calls = []
    outputs = [wp.Output("V_A", unit="v/v"), wp.Output("KP_A", role="phi")]

    @wp.transform("porosity.acme", outputs=outputs)
    def acme(rhob, *, grain=2.65):
        calls.append(np.shape(rhob))
        phi = (grain - rhob) / (grain - 1)
        return 1 - phi, phi

    return calls


def test_several_outputs_come_of_one_solution(solves):
    result = layer_cake().petro.interpret(add="porosity.acme")
    assert len(solves) == 1
    assert result.values["V_A"] == approx(1 - PHI) and result.values["KP_A"] == approx(PHI)
    texts = [text.get_text() for axes in result.plot().axes for text in axes.texts]
    assert "V_A" in texts


def test_apply_returns_every_output(solves):
    well = layer_cake()
    made = well.petro.apply("porosity.acme")
    assert list(made) == ["V_A", "KP_A"] and made["KP_A"] is well.data["KP_A"]
    assert made["V_A"].df.iloc[:, 0].to_numpy() == approx(1 - PHI)


def test_a_second_output_can_be_the_porosity_and_has_a_band(solves):
    result = layer_cake().petro.interpret(porosity="acme")
    assert result.values["KP"] == approx(PHI) and result.has("V_A")
    solves.clear()
    cases = result.uncertainty({"rhob": 0.0165}, draws=400)
    assert len(solves) == 1
    # 0.0165 g/cm3 is 1 p.u., and P10 is 1.28 standard deviations up.
    assert cases.curves["KP_P10"][150] == approx(0.2128, abs=5e-4)


def test_outputs_may_be_named_by_a_pattern():
    @wp.transform("acme.parts", outputs=[wp.Output("TOTAL"), wp.Output("P_*", unit="v/v")])
    def parts(rhob):
        return {"TOTAL": rhob, "P_ONE": rhob / 4}

    result = layer_cake().petro.interpret(add="acme.parts")
    assert result.values["P_ONE"] == approx((2.65 - 1.65 * PHI) / 4)
    assert result.curves["P_ONE"].unit == "v/v"


def test_a_wrong_number_of_outputs_is_refused():
    wp.transform("acme.two", outputs=[wp.Output("A"), wp.Output("B")])(lambda rhob: rhob)
    with pytest.raises(wp.InputError, match=r"acme\.two: it must return a tuple of 2"):
        layer_cake().petro.apply("acme.two")


@pytest.mark.parametrize("unit", ["m", "ft"])
def test_a_guess_may_vary_with_depth_and_the_saved_recipe_repeats_it(unit, tmp_path):
    def by_depth(lookup):
        return wp.Guess([1.0, 6.0], "a made-up trend", "it is made up", depth=[1000, 1050])

    @wp.transform("acme.level", output=wp.Output("LEVEL"), guesses={"level": by_depth})
    def level(rhob, *, level):
        return level + 0 * rhob

    result = layer_cake(unit).petro.interpret(add="acme.level")
    assert result.values["LEVEL"] == approx(1.005 + np.arange(500) / 100, abs=1e-3)
    assert result.parameters["level"] == 3.5
    codes = {note.code: note.text for note in result.notes}
    assert "level=1 to 6 (a made-up trend)" in codes["guessed_values"]
    assert wp.Note("warning", "it is made up") in result.notes
    wp.save_recipe(result.recipe, tmp_path / "saved.toml")
    again = layer_cake(unit).petro.interpret(tmp_path / "saved.toml")
    assert not again.view.guesses
    np.testing.assert_array_equal(again.values["LEVEL"], result.values["LEVEL"])


def test_a_setting_may_vary_with_depth():
    result = layer_cake().petro.interpret(rw=[[1000, 0.05], [1050, 0.1]])
    assert result.view.argument("rw", "KW")[250] == approx(0.07505)
    with pytest.raises(wp.InputError, match="from the top down"):
        layer_cake().petro.interpret(rw=[[1050, 0.05], [1000, 0.1]])


def test_a_standard_error_reaches_the_monte_carlo():
    @wp.transform("porosity.flat", output=wp.Output("KP_F", role="phi"), standard_error="10%")
    def flat(rhob):
        return 0.2 + 0 * rhob

    cases = layer_cake().petro.interpret(porosity="flat").uncertainty(draws=400)
    assert cases.curves["KP_P10"][150] == approx(0.2 * 1.128, abs=1e-3)


def test_a_default_gives_its_role_when_nothing_else_does():
    wp.transform("acme.other", output=wp.Output("G1", role="grain"))(lambda rhob: rhob + 1)
    wp.transform("acme.usual", output=wp.Output("G2", role="grain"), default=True)(
        lambda rhob: rhob
    )
    wp.transform("acme.twice", output=wp.Output("TWICE"))(lambda grain: 2 * grain)
    result = layer_cake().petro.interpret(add="acme.twice")
    assert result.values["TWICE"] == approx(2 * (2.65 - 1.65 * PHI))


def test_a_model_adds_its_own_notes():
    def notes(lookup):
        yield wp.Note("warning", "dense", "dense_rock", {"most": lookup("rhob").max()})

    wp.transform("acme.same", output=wp.Output("SAME"), notes=notes)(lambda rhob: rhob)
    found = {note.code: note for note in layer_cake().petro.interpret(add="acme.same").notes}
    assert found["dense_rock"].fields == {"most": approx(2.617)}


def test_a_new_log_is_found_converted_and_drawn():
    quantity = wp.Quantity("mean T2", "ms", 0, 1e4)
    wp.register_log("t2_mean", quantity, mnemonics=["T2LM"], scale=(0, 400))
    wp.transform("acme.half", output=wp.Output("HALF"))(lambda t2_mean: t2_mean / 2)
    result = layer_cake(T2LM_1=(0.2, "s")).petro.interpret(add="acme.half")
    assert result.values["HALF"] == approx(100)
    assert {"T2LM_1", "400"} <= {text.get_text() for ax in result.plot().axes for text in ax.texts}


@pytest.mark.parametrize(
    ("role", "names", "message"),
    [("rhob", [], "exists already"), ("t2", ["GR"], "a name of the gr log"), ("T2", [], "lower")],
)
def test_a_new_log_cannot_take_over_another(role, names, message):
    with pytest.raises(wp.InputError, match=message):
        wp.register_log(role, wp.Quantity("mean T2", "ms"), mnemonics=names)


@pytest.fixture
def spiky():
    @wp.transform("acme.despike", output=wp.Output("RHOB_DS", role="rhob"), along_depth=True)
    def despike(rhob):
        return np.where(rhob < 1.5, np.roll(rhob, 1), rhob)

    rhob = 2.65 - 1.65 * PHI
    rhob[150] = 1.2
    return layer_cake(RHOB=(rhob, "g/cm3"))


def test_a_corrected_log_is_used_from_then_on(spiky, tmp_path):
    for _ in range(2):
        spiky.petro.apply("acme.despike")
    assert spiky.petro.apply("porosity.density").df.iloc[150, 0] == approx(0.2)
    assert spiky.petro.apply("porosity.density", rhob="RHOB").df.iloc[150, 0] == approx(1.45 / 1.65)
    wp.write_las(spiky, tmp_path / "well.las")
    assert wp.read_las(tmp_path / "well.las").petro.interpret().values["KP_DEN"][150] == approx(0.2)


def test_the_error_of_a_log_passes_through_its_correction(spiky):
    result = spiky.petro.interpret(add="acme.despike", porosity="density")
    assert result.values["KP"][150] == approx(0.2)
    cases = result.uncertainty({"rhob": 0.0165}, draws=400)
    assert cases.curves["KP_P10"][150] == approx(0.2128, abs=5e-4)


def test_registering_a_model_changes_no_run_that_does_not_use_it():
    def run():
        settings = {"saturation": "waxman_smits", "gr_clean": 20, "rw": 0.05}
        return layer_cake().petro.interpret(**settings)

    before = run()
    wp.transform("clay.acme_qv", output=wp.Output("QV2", role="qv"))(lambda phi: phi)
    own = {"gr_clean": wp.Quantity("a share", "v/v", 0, 1)}
    wp.transform("acme.gr", output=wp.Output("X"), quantities=own)(lambda gr, *, gr_clean: gr)
    after = run()
    assert after.has("KW") and after.notes == before.notes
    np.testing.assert_array_equal(after.values["KW"], before.values["KW"])


def test_a_guess_of_one_model_does_not_reach_another():
    @wp.transform("acme.echo", output=wp.Output("ECHO"))
    def echo(dt, *, equation=1):
        return equation + 0 * dt

    result = layer_cake().petro.interpret("precarpathian", add="acme.echo")
    assert result.parameters_by_zone[""]["equation"] and set(result.values["ECHO"]) == {1}
    assert set(layer_cake().petro.interpret(result.recipe).values["ECHO"]) == {1}


def test_a_model_that_writes_in_its_argument_spoils_nothing_else():
    @wp.transform("acme.halved", output=wp.Output("HALF", unit=""))
    def halved(rt):
        rt /= 2
        return rt

    plain = layer_cake().petro.interpret()
    result = layer_cake().petro.interpret(add="acme.halved")
    assert result.values["HALF"] == approx(plain.logs.values["rt"] / 2)
    assert result.view.lookup("rt") == approx(plain.logs.values["rt"])
    assert result.values["KW"] == approx(plain.values["KW"])
