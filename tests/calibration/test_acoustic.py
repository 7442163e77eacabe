import numpy as np
import pandas as pd
import pytest

import welly_petro as wp
from tests.calibration.synthetic import well_of
from welly_petro.models.porosity import brylkin

LIQUID, DRY = (0.03, -5e-5, 0.4, -0.25), (0.035, -1e-4, 1.2, -0.4)


def trend(constants, phi, stress):
    a, c, d, s = constants
    return a + c * stress + d * stress**s * phi


def plugs(pressures=(5.0, 10.0, 20.0, 40.0)):
    phi, stress = (each.ravel() for each in np.meshgrid(np.linspace(0.06, 0.27, 8), pressures))
    betas = {"beta_liquid": trend(LIQUID, phi, stress), "beta_dry": trend(DRY, phi, stress)}
    return pd.DataFrame({"plug": phi.round(3), "phi": phi, "stress": stress, **betas})


def test_both_trends_are_found_and_tell_gas_from_liquid(interpreted):
    calibration = wp.calibrate.compressibility(plugs())
    for state, constants in (("liquid", LIQUID), ("dry", DRY)):
        found = [each.value for each in calibration[state].parameters.values()]
        assert found == pytest.approx(constants, rel=1e-3)
    phi, rhob, shear = np.full(200, 0.2), 2.65 - 1.65 * 0.2, 8.0
    beta = np.repeat([trend(DRY, 0.2, 12), trend(LIQUID, 0.2, 12)], 100)
    dt, dts = (1e3 / np.sqrt(each / rhob) for each in (1 / beta + 4 * shear / 3, shear))
    well = well_of(phi, DT=(dt, "us/m"), DTS=(dts, "us/m"))
    result = interpreted(
        calibration, well, phi=0.2, effective_pressure=12, tops={"A": 1000, "B": 1010}
    )
    assert result.values["BETA_LIQ"] == pytest.approx(trend(LIQUID, 0.2, 12), rel=1e-3)
    assert result.table["fluid_acoustic"].tolist() == ["gas", "liquid"]


def test_compressibility_comes_from_velocities_in_a_file(samples):
    calibration = wp.calibrate.compressibility(samples / "synthetic_core_acoustic.csv")
    # The laws in sample_wells/make_core.py.
    truth = {"liquid": (0.028, -4e-5, 0.35, -0.2), "dry": (0.03, -5e-5, 1.1, -0.35)}
    for state, constants in truth.items():
        for each, value in zip(calibration[state].parameters.values(), constants, strict=True):
            assert each.low < value < each.high


def test_one_pressure_gives_no_pressure_terms():
    fit = wp.calibrate.compressibility(plugs([20.0]))["liquid"]
    assert list(fit.parameters) == ["liquid_a", "liquid_d"]
    assert fit.parameters["liquid_d"].value == pytest.approx(0.4 * 20**-0.25, rel=1e-4)
    assert "only near it" in fit.remarks[0]


def test_compressibility_in_another_unit_is_refused():
    table = plugs()
    with pytest.raises(wp.InputError, match="1/GPa"):
        wp.calibrate.compressibility(table.assign(beta_liquid=100 * table["beta_liquid"]))


@pytest.mark.parametrize("recipe", ["standard", "vendian"])
def test_a_known_vendian_line_is_found_and_gives_kp(interpreted, recipe):
    vp = np.linspace(4200, 6800, 200)
    phi = brylkin.vendian(vp, line_slope=0.7, line_intercept=0.01)
    calibration = wp.calibrate.vendian(pd.DataFrame({"vp": vp, "phi": phi})[::10], recipe=recipe)
    found = [each.value for each in calibration["vendian"].parameters.values()]
    assert found == pytest.approx([0.7, 0.01], rel=1e-4)
    result = interpreted(calibration, well_of(np.full(200, 0.3), DT=(1e6 / vp, "us/m")))
    assert result.values["KP"] == pytest.approx(phi, abs=1e-5)


def test_plugs_with_shear_and_density_give_a_whole_unit(samples, interpreted):
    calibration = wp.calibrate.vendian(samples / "synthetic_core_acoustic.csv")
    # The plugs' brine is 1.1 g/cm³, and Brylkin's 1.15.
    assert calibration["vendian"].parameters["rho_solid"].value == pytest.approx(2.64, abs=0.005)
    table = calibration.table
    unit = brylkin.unit_from_core(*(table[k] for k in ("vp", "vs", "rhob", "phi", "stress")))
    own = {k: v for k, v in unit.parameters().items() if k != "relative_error"}
    result = interpreted(calibration, well_of(np.full(200, 0.3), DT=(250, "us/m")))
    assert result.values["KP"] == pytest.approx(brylkin.vendian(4000, **own), abs=1e-4)


def test_brylkins_plugs_do_not_beat_his_own_line(tables):
    fit = wp.calibrate.vendian(tables / "vendian_core.csv")["vendian"]
    assert fit.error > fit.uncalibrated == pytest.approx(0.86, abs=0.01)
    assert fit.parameters["line_slope"].low < 0.5208 < fit.parameters["line_slope"].high


def test_plugs_of_one_velocity_are_refused():
    with pytest.raises(wp.InputError, match="Vp hardly varies"):
        wp.calibrate.vendian(pd.DataFrame({"vp": 5000.0, "phi": np.linspace(0.01, 0.1, 9)}))
