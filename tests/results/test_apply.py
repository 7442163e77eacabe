"""One model at a time, on a Well or a Curve."""

import numpy as np
import pytest
from pytest import approx

import welly_petro as wp
from tests.made_up import LAYER_PHI, layer_cake, make_well

pytestmark = pytest.mark.filterwarnings("ignore::welly_petro.PetroWarning")
MIDDLES = slice(50, None, 100)


def test_apply_finds_its_inputs_and_adds_the_curve():
    well = layer_cake()
    curve = well.petro.apply("porosity.wyllie", dt_matrix=182)
    assert curve is well.data["KP_AK"]
    assert curve.values[MIDDLES] == approx(LAYER_PHI)
    assert curve.units == "v/v"


def test_a_curve_gives_a_new_curve_and_its_unit_is_converted():
    well = make_well(range(20), DTCO=(270 * 0.3048, "us/ft"))
    curve = well.data["DTCO"].petro.apply("porosity.wyllie", dt_matrix=177.4)
    assert curve.values == approx(0.2092, abs=5e-5)
    assert list(well.data) == ["DTCO"]


def test_a_curve_takes_other_curves_as_inputs():
    well = layer_cake()
    phi = well.data["RHOB"].petro.apply("porosity.density")
    sw = well.data["RT"].petro.apply("saturation.archie", phi=phi, rw=0.05)
    assert sw.values[150] == approx(0.25)


def test_a_parameter_may_be_a_curves_name():
    well = layer_cake(WATER=(np.repeat([0.05, 0.2], 250), "ohm.m"))
    assert well.petro.apply("water.apparent", phi=0.2).values[150] == approx(0.8)
    sw = well.petro.apply("saturation.archie", rw="WATER")
    assert sw.values[[150, 255]] == approx([0.25, 0.6])


def test_a_curve_for_a_models_own_argument_is_converted_too():
    well = layer_cake(SIGM=(15, "c.u."), OLD=(454.5, "us"), PC=(1.0, "bar"), ODD=(1.0, "mV"))
    settings = {"phi": 0.2, "sw_base": 0.25, "sigma_water": 54, "sigma_hydrocarbon": 4}
    lapse = well.petro.apply("saturation.time_lapse", sigma_base="OLD", **settings)
    assert lapse.values == approx(0.25 + (15 - 10) / (0.2 * 50))
    j = well.petro.apply("pore.leverett", capillary_pressure="PC", perm=100, phi=0.2)
    assert j.values == approx(1e5 * (9.869e-14 / 0.2) ** 0.5 / 0.05, rel=1e-3)
    with pytest.raises(wp.InputError, match="ODD is in mV"):
        well.petro.apply("pore.leverett", capillary_pressure="ODD", perm=100)


def test_what_was_derived_or_picked_is_shown():
    with pytest.warns(wp.PetroWarning, match=r"rw=0.05 \(.*derived by.*porosity.density"):
        layer_cake().petro.apply("saturation.archie")


def test_later_models_use_earlier_results():
    well = layer_cake()
    well.petro.apply("clay.stieber", gr_clean=-30, gr_shale=70)
    well.petro.apply("porosity.density")
    # ΔIγ = 0.5 in the sand, so Vcl = 0.25.
    found = well.petro.apply("porosity.wyllie", dt_clay=182 + 43.8)
    assert found.values[150] == approx(0.2 - 0.025)
    assert well.petro.apply("porosity.combine").values[150] == approx(0.2 - 0.0125)


def test_clipped_and_out_of_range_samples_are_flagged():
    curve = make_well(range(3), AK=([270, 170, 450], "us/m")).petro.apply("porosity.wyllie")
    assert curve.values[1] == 0
    assert curve.petro.flags.tolist() == [0, wp.Flag.CLIPPED, wp.Flag.OUT_OF_RANGE]


def test_a_users_curve_is_not_overwritten():
    well = layer_cake(KP_AK=(0.5, "v/v"))
    assert well.petro.apply("porosity.wyllie").mnemonic == "KP_AK_WP"
    assert set(well.data["KP_AK"].values) == {0.5}


def test_replacing_an_input_of_other_results_is_pointed_out():
    well = layer_cake()
    well.petro.interpret("classic")
    with pytest.warns(wp.PetroWarning, match="KP.* still follow from the old one"):
        well.petro.apply("porosity.density", rho_matrix=2.71)


@pytest.mark.parametrize(
    ("model", "settings", "message"),
    [
        ("porosity.wylie", {}, "Did you mean porosity.wyllie"),
        ("porosity.neutron", {}, "no nphi log"),
        ("porosity.neutron_gamma", {}, "no ngr log"),
        ("porosity.wyllie", {"rw": 0.1}, "does not take rw"),
        ("porosity.wyllie", {"vcl": "NOPE"}, "Unknown curve"),
        ("saturation.archie", {"phi": 20}, "percent"),
        ("porosity.wyllie", {"output": "A B"}, "cannot name a curve"),
    ],
)
def test_bad_input_is_named(model, settings, message):
    with pytest.raises(wp.InputError, match=message):
        layer_cake().petro.apply(model, **settings)
