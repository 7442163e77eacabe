"""The other models against hand calculations and their own forward equations."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import welly_petro as wp
from welly_petro.models import acoustic, clay, fluids, index, pore, porosity, water
from welly_petro.models.porosity import brylkin

pytestmark = pytest.mark.filterwarnings("error")
PHI = st.floats(0.01, 0.35)


@given(PHI, st.floats(0, 0.4), st.floats(0.6, 1.5), st.floats(1.4, 3))
def test_porosity_comes_back_from_each_log(phi, vcl, a, m):
    dt = 160 * (1 - phi - vcl) + 300 * vcl + 600 * phi
    found = [
        porosity.wyllie(dt, vcl, dt_matrix=160, dt_fluid=600, dt_clay=300),
        porosity.raymer(1 / ((1 - phi) ** 2 / 160 + phi / 600), dt_matrix=160, dt_fluid=600),
        porosity.density(2.71 * (1 - phi) + 1.1 * phi, rho_matrix=2.71, rho_fluid=1.1),
        porosity.neutron(phi + 0.3 * vcl - 0.03, vcl, nphi_clay=0.3, nphi_shift=0.03),
        porosity.flushed_zone(0.3 * 1.6 * a / phi**m, rmf=0.3, a=a, m=m, q_residual=1.6),
        porosity.water_zone(0.07 * a / phi**m, rw=0.07, a=a, m=m),
        porosity.neutron_gamma(np.log((phi + 0.2 * vcl) / 0.35) / np.log(0.015 / 0.35), vcl),
    ]
    assert found == approx([phi] * len(found), abs=1e-9)
    rt = 1 / (phi**m / (a * 0.07) + 2 * 0.004 / (3 * 0.07))
    assert porosity.fracture(rt, phi, rw=0.07, a=a, m=m) == approx(0.004, abs=1e-9)


@pytest.mark.parametrize(
    ("logs", "percent"),
    [
        ({}, 0.134 * 270 - 17.899),
        ({"gr_index": 0.2}, 0.132 * 270 - 4.032 * 0.2 - 15.865),
        (
            {"sp_index": 0.8, "ngr_index": 0.3},
            0.121 * 270 + 4.614 * 0.8 + 3.033 * 0.3 - 16.756,
        ),
        (
            {"gr_index": 0.2, "sp_index": 0.8, "ngr_index": 0.3},
            0.125 * 270 - 3.431 * 0.2 + 3.549 * 0.8 + 0.084 * 0.3 - 15.771,
        ),
        (
            {"gr_index": 0.2, "depth": np.exp(7.3), "rt": 0.04 * np.exp(5), "rw": 0.04},
            0.134 * 270 - 5.206 * 0.2 + 4.317 * 7.3 - 0.135 * 5 - 46.985,
        ),
    ],
)
def test_regression_takes_the_authors_first_pick_that_the_logs_allow(logs, percent):
    assert 100 * porosity.regression(270, **logs) == approx(percent)


@pytest.mark.parametrize("name", ["linear", "larionov_young", "larionov_old", "clavier", "stieber"])
def test_clay_rises_from_none_in_clean_rock_to_all_in_shale(name):
    found = getattr(clay, name)(np.linspace(0, 1, 11))
    assert found[[0, -1]] == approx([0, 1], abs=0.011)
    assert (np.diff(found) > 0).all()


def test_precarpathian_clay_takes_the_line_that_each_sample_allows():
    found = clay.precarpathian([0.2, 0.2, np.nan], [0.5, np.nan, 0.5])
    assert 100 * found == approx([10.2252, 10.3962, 11.6635])


def test_reversed_sp_gives_the_same_index():
    assert index.sp(35, 5, sp_amplitude=40) == index.sp(-25, 5, sp_amplitude=-40) == 0.75


def test_shale_line_follows_a_drift():
    depth = np.arange(0, 500, 0.5)
    sand = depth % 20 < 8
    line = index.sp_shale_line(0.1 * depth - 60 * sand, depth, 1.0 * ~sand)
    assert line[100:-100] == approx(0.1 * depth[100:-100], abs=0.5)


@given(st.floats(0.01, 2), st.floats(1.4, 3), st.floats(0.6, 1.5))
def test_pickett_recovers_the_water_line(rw, m, a):
    phi = np.linspace(0.05, 0.3, 12)
    assert water.pickett(a * rw / phi**m, phi, a=a) == approx((rw, m))


@given(PHI, st.floats(1, 25), st.floats(0.02, 3))
def test_gassmann_and_its_inverse(phi, dry, fluid):
    filled = acoustic.gassmann(dry, phi, fluid, 40)
    # Gassmann's equation in its other common form.
    assert filled / (40 - filled) == approx(dry / (40 - dry) + fluid / (phi * (40 - fluid)))
    assert acoustic.dry_modulus(filled, phi, fluid, 40) == approx(dry, abs=1e-9)


def test_compressibility_trend_is_recovered():
    phi, stress = (grid.ravel() for grid in np.meshgrid([0.05, 0.15, 0.25], [5, 20, 40, 60]))
    beta = 0.03 - 1e-4 * stress + 0.9 * stress**-0.45 * phi
    assert acoustic.fit_compressibility(phi, stress, beta) == approx(
        (0.03, -1e-4, 0.9, -0.45), rel=1e-5
    )
    with pytest.raises(wp.InputError, match="Add plugs"):
        acoustic.fit_compressibility([0.1, 0.1, 0.1], 20, 0.05)


# From the IAPWS-95 water and Setzmann and Wagner (1991) methane equations of state.
@pytest.mark.parametrize(
    ("celsius", "mpa", "water_density", "water_speed", "methane_density"),
    [
        (60, 10, 0.9875, 1569.2, 0.0636),
        (60, 30, 0.9958, 1605.1, 0.1811),
        (100, 40, 0.9761, 1624.5, 0.1907),
        (150, 50, 0.9427, 1587.9, 0.1918),
    ],
)
def test_fluids_match_reference_equations_of_state(
    celsius, mpa, water_density, water_speed, methane_density
):
    density, modulus = fluids.brine(celsius, mpa, 0)
    assert density == approx(water_density, rel=0.005)
    assert 1e3 * np.sqrt(modulus / density) == approx(water_speed, rel=0.01)
    assert fluids.gas(celsius, mpa, 0.554).density == approx(methane_density, rel=0.02)


def test_solid_compressibility_satisfies_its_equation():
    solid = 1e-9 * brylkin.solid_compressibility(5500, 3100, 2.7, 0.04, 32)
    rock, brine = 1 / (2700 * (5500**2 - 4 * 3100**2 / 3)), 4e-10
    pores = 52 / 206 * 87e-10 / 32 + 154 / 206 * (0.03 * 325e-10 / 32 + 0.97e-10)
    terms = [
        solid**2,
        ((0.04 - 1) * pores - brine - rock) * solid,
        (rock - 0.04 * brine) * pores + rock * brine,
    ]
    assert sum(terms) / max(terms) == approx(0, abs=1e-9)
    assert 0 < solid < rock


def test_a_unit_from_core_predicts_that_core():
    phi = np.linspace(0.01, 0.12, 15)
    vp = 6800 - 20_000 * phi
    unit = porosity.unit_from_core(vp, 0.56 * vp, 2.82 - 1.67 * phi, phi, 30)
    assert unit.rho_solid == approx(2.82)
    assert porosity.vendian(vp, unit=unit) == approx(phi, abs=0.02)


def test_capillary_curve_runs_from_full_to_residual_water():
    found = pore.thomeer([0.005, 0.01, 1e30], 0.2, entry_pressure=0.01, pore_shape=0.3)
    assert found == approx([1, 1, 0.2], abs=0.005)


_TYPICAL = {
    **{"dt": 260, "dts": 450, "vp": 4500, "rhob": 2.4, "rt": 10, "rxo": 8, "depth": 1500},
    **{"temperature": 60, "pressure": 20, "shear_modulus": 10, "beta_liquid": 0.05, "rw": 0.05},
    **{"gr_clean": 0.1, "gr_shale": 9, "ngr_shale": 0.1, "ngr_tight": 9, "n": 2, "m0": 2},
    **{"potassium_shale": 3, "thorium_shale": 9},
}


def _sample_by_sample():
    for model in wp.registry.all_models().values():
        family = model.name.partition(".")[0]
        if family in ("index", "clay", "porosity", "water", "pore", "permeability", "acoustic"):
            first = next(iter(model.arguments.values()))
            if not model.along_depth and first.default is first.empty:
                yield pytest.param(model, id=model.name)


@pytest.mark.parametrize("model", list(_sample_by_sample()))
def test_missing_in_gives_missing_out(model):
    required = [name for name, each in model.arguments.items() if each.default is each.empty]
    if required == ["estimates"]:
        assert np.isnan(model.function([np.nan], [np.nan])).all()
        return
    given = {name: _TYPICAL.get(name, 0.2) for name in required}
    given[required[0]] = np.array([given[required[0]], np.nan])
    assert np.isnan(model.function(**given)).tolist() == [False, True]
