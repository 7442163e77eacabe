"""Each classifier on a synthetic well, through a user's own intervals and through a recipe."""

import numpy as np
import pytest
from pytest import approx
from striplog import Component, Interval, Legend, Striplog

import welly_petro as wp
from tests.made_up import layer_cake, make_well
from welly_petro.models import fluids

pytestmark = pytest.mark.filterwarnings("ignore::welly_petro.PetroWarning")
RULES = wp.classifiers
NAN = np.nan


def intervals(count, top=1000):
    """Ten-metre intervals of a user's lithology log."""
    tops = top + 10 * np.arange(count)
    return Striplog([Interval(z, z + 10, components=[Component({"rock": "mine"})]) for z in tops])


def layers(**logs):
    """A well of ten-metre layers. Each log has a value, or a hundred samples, per layer."""
    curves = {
        name: (np.concatenate([np.broadcast_to(each, 100) for each in values]), unit)
        for name, (values, unit) in logs.items()
    }
    size = next(iter(curves.values()))[0].size
    return make_well(1000.05 + np.arange(size) / 10, **curves)


def labels(name, well, **settings):
    count = len(next(iter(well.data.values())).df) // 100
    classified = intervals(count).petro.classify(name, well, **settings)
    return [interval.primary[name] for interval in classified]


def test_a_classification_is_an_ordinary_striplog_that_keeps_the_users_components():
    well, mine = layer_cake(), intervals(5)
    found = mine.petro.classify("reservoir", well)
    assert type(found) is Striplog
    assert [i.primary.reservoir for i in found] == [
        "seal",
        "reservoir",
        "tight",
        "reservoir",
        "seal",
    ]
    assert {i.primary.rock for i in found} == {"mine"}
    assert "reservoir" not in vars(mine[0].primary)
    assert found[1].data["phi"] == approx(0.20)
    assert isinstance(found.legend, Legend)
    assert found.legend.get_colour(found[0].primary) != found.legend.get_colour(found[1].primary)


def test_a_classification_turns_back_into_a_curve():
    well = layer_cake()
    curve = intervals(4).petro.classify("fluid", well, rw=0.05).petro.to_curve(well)
    assert "1 gas" in curve.description and "4 water" in curve.description
    assert curve.values[50::100] == approx([5, 1, 5, 4, NAN], nan_ok=True)


def test_tops_run_on_to_the_next():
    tops = Striplog(
        [Interval(z, components=[Component({"name": str(z)})]) for z in (1010, 1020, 1040)]
    )
    found = tops.petro.classify("reservoir", layer_cake())
    assert [(i.top.z, i.base.z) for i in found] == [
        (1010, 1020),
        (1020, 1040),
        approx((1040, 1050)),
    ]


@pytest.mark.parametrize("name", RULES.__all__)
def test_without_its_logs_a_classifier_says_undetermined(name):
    well = layers(CALI=([0.2, 0.2], "m"))
    with pytest.warns(wp.PetroWarning, match=name):
        assert labels(name, well) == ["undetermined"] * 2


@pytest.mark.parametrize("settings", [{}, {"phi": 0.25, "rt": 10}])
@pytest.mark.parametrize("recipe", wp.registry.all_recipes())
def test_every_classifier_answers_for_every_bed_of_a_well_with_only_gamma(recipe, settings):
    well = layers(GR=([120, 20, 120, 20], "API"))
    table = well.petro.interpret(recipe, add=RULES.__all__, **settings).table
    assert table[RULES.__all__].notna().all(axis=None)
    sand = "I" if settings or recipe == "bohorodchany" else "undetermined"
    assert table["reservoir_class"].tolist() == ["none", sand] * 2


def test_intervals_in_another_depth_unit_are_refused():
    with pytest.raises(wp.InputError, match="depth unit"):
        intervals(2, top=3300).petro.classify("reservoir", layer_cake())


def test_signs_of_invasion_are_listed_and_stand_in_for_porosity():
    verdict = RULES.reservoir(
        sp_index=[0.9, 0.1],
        caliper=[0.21, 0.21],
        bit_size=0.216,
        micro_normal=[3, 2],
        micro_inverse=2,
    )
    assert verdict.labels.tolist() == ["reservoir", "undetermined"]
    assert verdict.evidence["signs"].tolist() == ["mud cake + microlog + SP", "mud cake"]


def test_cement_from_neutron_counts():
    # The line at φ = 0.2 is 0.532 − 0.804 × 0.2 = 0.371.
    well = layers(NGK=([1.35, 1.6, 1.0], ""), GK=([20, 20, 120], "API"))
    found = labels("cement", well, phi=0.2, ngr_shale=1, ngr_tight=2)
    assert found == ["clay_carbonate", "carbonate_clay", "none"]


def test_carbonate_types():
    total, sonic = np.array([0.2, 0.09, 0.12, 0.02, 0.02]), np.array([0.2, 0.09, 0.04, 0.02, 0.02])
    jagged = np.tile([10, 10, 80, 80], 25)
    well = layers(
        RHOB=(2.71 - 1.71 * total, "g/cm3"),
        DT=(156 + 464 * sonic, "us/m"),
        MBK=([2, 6, 30, jagged, 300], "ohm.m"),
        DS=([0.21, 0.216, 0.216, 0.24, 0.216], "m"),
    )
    settings = {"rho_matrix": 2.71, "dt_matrix": 156, "bit_size": 0.216}
    expected = ["granular", "mixed", "vuggy", "fractured", "tight"]
    assert labels("carbonate_type", well, **settings) == expected
    table = well.petro.interpret(add="carbonate_type", tops={"A": 1040}, **settings).table
    table = table[table["thickness"] > 2].drop_duplicates("carbonate_type").reset_index()
    assert table["carbonate_type"].tolist() == expected
    assert table["carbonate_type_signs"][3] == "jagged + lowered + enlarged"


@pytest.mark.parametrize(
    ("known", "label"),
    [
        ({"phi": 0.17}, "IIa"),
        ({"phi": 0.20}, "IIa"),
        ({"phi": 0.08}, "III"),
        ({"perm": 0.5}, "IIb"),
        ({"perm": 0.001}, "IV"),
        ({"carbonate": 0.14}, "III"),
        ({"carbonate": 0.05}, "undetermined"),
        ({"phi": 0.13, "carbonate": 0.14}, "III"),
        ({"phi": 0.13, "carbonate": 0.05}, "IIb"),
        ({"phi": 0.22, "perm": 50}, "IIa"),
        ({"phi": 0.25, "carbonate": 0.3}, "undetermined"),
        ({"phi": 0.25, "vcl": 0.8}, "none"),
        ({}, "undetermined"),
    ],
)
def test_reservoir_class_from_whatever_is_known(known, label):
    assert RULES.reservoir_class(**known).labels == label


def test_mineralogy_picks_its_own_reference_levels():
    well = layers(POTA=([0.2, 3.0, 2.4, 0.4], "%"), THOR=([1, 15, 3, 10], "ppm"))
    assert labels("mineralogy", well) == ["clay", "clay", "polymictic", "accessory"]


def test_fluid_from_laterolog_against_induction():
    rng = np.random.default_rng(0)
    conductivity = rng.uniform(60, 300, 100)
    narrow = rng.uniform(95, 105, 100)
    shapes = [
        20 - 0.05 * conductivity,
        300 * conductivity**-0.8,
        rng.uniform(5, 20, 100),
        300 * narrow**-0.8,
    ]
    laterolog = [shape * rng.normal(1, 0.01, 100) for shape in shapes]
    well = layers(BK=(laterolog, "ohm.m"), IK=([*[conductivity] * 3, narrow], "mS/m"))
    assert labels("fluid_induction", well) == ["gas", "water", "non_reservoir", "undetermined"]
    thin = Striplog([Interval(1001, 1001.8)]).petro.classify("fluid_induction", well)
    assert thin[0].data["fluid_induction"] == "undetermined"


def test_induction_is_not_compared_with_itself():
    well = layers(IK=([np.linspace(60, 300, 100)], "mS/m"))
    assert labels("fluid_induction", well) == ["undetermined"]


def acoustic_well():
    """Water, gas, oil, and gas in rock too stiff to show it, by Gassmann's equation."""
    phi = np.tile(np.linspace(0.2, 0.3, 100), 4).reshape(4, 100)
    brine, gas = fluids.brine(40, 10, 35_000), fluids.gas(40, 10, 0.6)
    density, modulus = np.array([brine, gas, (0.8, brine.modulus), gas]).T[:, :, None]
    frame, shear = 1 / (0.03 + 0.35 * phi), np.array([[8.0], [8], [8], [90]])
    filled = frame + (1 - frame / 37) ** 2 / (phi / modulus + (1 - phi) / 37 - frame / 37**2)
    rhob = 2.65 * (1 - phi) + density * phi
    return layers(
        DT=(1e3 * np.sqrt(rhob / (filled + 4 * shear / 3)), "us/m"),
        DTS=(1e3 * np.sqrt(rhob / shear), "us/m"),
        RHOB=(rhob, "g/cm3"),
        CORE=(phi, "v/v"),
    )


def test_fluid_from_velocity():
    settings = {"phi": "CORE", "water_top_m": 1000, "water_base_m": 1010}
    found = intervals(4).petro.classify("fluid_acoustic", acoustic_well(), **settings)
    # The trend cannot see gas in the stiff rock, but the shear log can.
    assert [i.data["fluid_acoustic"] for i in found] == ["water", "gas", "oil", "hydrocarbon"]
    assert found[2].data["fluid_density"] == approx(0.8)
    assert found[1].data["vs_vp"] > found[0].data["vs_vp"]


def test_the_water_leg_may_lie_outside_the_interpreted_interval():
    result = acoustic_well().petro.interpret(
        add="fluid_acoustic", phi="CORE", water_top_m=1000, water_base_m=1010, top=1011, base=1019
    )
    assert set(result.table["fluid_acoustic"]) == {"gas"}
    assert {"VP_GAS", "VP_LIQ", "VS_VP", "RHO_FL"} <= set(result.table)


def test_fluid_from_velocity_ships_no_guessed_trend():
    result = acoustic_well().petro.interpret(add="fluid_acoustic", curves={"dts": "none"})
    assert set(result.table["fluid_acoustic"]) <= {"undetermined", "non_reservoir"}
    assert "set water_top_m" in result.report()


def test_fluid_from_velocity_needs_no_density_and_no_trend_beside_a_shear_log():
    well = layers(DT=([260, 260, 260], "us/m"), DTS=([400, 430, 460], "us/m"))
    found = intervals(3).petro.classify("fluid_acoustic", well, phi=0.2)
    assert [i.data["fluid_acoustic"] for i in found] == ["hydrocarbon", "undetermined", "liquid"]


def test_predictions_within_the_scatter_decide_nothing():
    judge = wp.registry.get_classifier("fluid_acoustic").function
    assert judge(1e6 / 3900, 4000, 3900, 0.2).labels == "undetermined"
    assert judge(1e6 / 3700, 4000, 3700, 0.2).labels == "hydrocarbon"
