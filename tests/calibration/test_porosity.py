import numpy as np
import pandas as pd
import pytest

import welly_petro as wp
from tests.calibration.synthetic import DT_MATRIX, RHO_MATRIX, cored_well
from welly_petro.models import fitted


@pytest.fixture(scope="module")
def calibrated():
    well, plugs, _ = cored_well()
    # So thin a shale passes for a hot streak, so its level is given.
    return wp.calibrate.porosity(well, plugs, gr_clean=20, gr_shale=120)


def values(fit):
    return {name: each.value for name, each in fit.parameters.items()}


def test_the_known_laws_are_found(calibrated):
    density = {"phi_intercept": RHO_MATRIX / 1.71, "phi_per_rhob": -1 / 1.71}
    assert values(calibrated["porosity"]) == pytest.approx(density, rel=0.02)
    assert values(calibrated["rho_matrix"])["rho_matrix"] == pytest.approx(RHO_MATRIX, abs=0.005)
    assert values(calibrated["dt_matrix"])["dt_matrix"] == pytest.approx(DT_MATRIX, abs=3)
    clay = {"vcl_intercept": 0.03, "vcl_per_gr_index": 0.3}
    assert values(calibrated["clay"]) == pytest.approx(clay, abs=0.005)
    line = {"perm_slope": 0.18, "perm_intercept": -1.5}
    assert values(calibrated["permeability"]) == pytest.approx(line, rel=0.04)


def test_the_errors_are_those_of_the_noise_and_of_a_quartz_matrix(calibrated):
    fit = calibrated["porosity"]
    assert fit.error == pytest.approx(0.5 * np.sqrt(2 / np.pi), rel=0.15)
    # At 18 % porosity, 2.65 for 2.71 costs 0.06 × 0.82 / 1.65.
    classic = wp.calibrate.porosity(*cored_well()[:2], recipe="classic")["porosity"]
    assert classic.uncalibrated == pytest.approx(2.98, abs=0.15)
    assert "5 cores left out" in fit.left_out
    assert fit.verdict == "Better than uncalibrated."


def test_the_recipe_gives_the_truth_in_another_well(calibrated, interpreted):
    well, _, phi = cored_well(seed=7)
    result = interpreted(calibrated, well)
    assert result.values["KP"] == pytest.approx(phi, abs=0.003)
    assert result.values["KP_DEN"] == pytest.approx(phi, abs=0.003)
    assert np.log10(result.values["PERM"]) == pytest.approx(18 * phi - 1.5, abs=0.1)
    # The clay line gives the shale a third of clay, and it must still be no reservoir.
    assert result.values["KCL"][:95] == pytest.approx(0.33, abs=0.01)
    assert not result.values["NET"][:95].any()


def test_a_well_without_the_fitted_log_falls_back_and_says_so(calibrated, interpreted):
    well, _, phi = cored_well(seed=7, RHOB=None)
    result = interpreted(calibrated, well)
    assert result.values["KP"][100:] == pytest.approx(phi[100:], abs=0.025)
    assert np.mean(abs(result.values["KP"] - phi)[100:]) < 0.004
    assert any(note.kind == "skipped" and "KP_FIT" in note.text for note in result.notes)


def test_readings_beyond_the_core_are_flagged(calibrated, interpreted):
    well, _, _ = cored_well(RHOB=(np.repeat([2.4, 2.0], 700), "g/cm3"))
    outside = interpreted(calibrated, well).curves["KP_FIT"].flags & wp.Flag.OUT_OF_RANGE
    assert not outside[:700].any()
    assert outside[700:].all()


def test_the_recipe_carries_the_errors(calibrated, interpreted):
    assert set(calibrated.recipe.uncertainty) == {
        "KP_FIT",
        "KCL",
        "PERM",
        "dt_matrix",
        "rho_matrix",
    }
    well, _, _ = cored_well(seed=7)
    curves = interpreted(calibrated, well, rw=0.05).uncertainty(draws=200, progress=False).curves
    width = np.abs(curves["KP_P10"] - curves["KP_P90"])
    assert np.median(width) == pytest.approx(2 * 1.2816 * 0.005, rel=0.2)


@pytest.mark.parametrize("shifts", [(1.5,) * 5, (1.0, 1.0, -0.7, 1.0, 2.2), (0.0,) * 5])
def test_each_core_is_moved_to_log_depth(shifts):
    well, plugs, _ = cored_well(shifts=shifts)
    table = wp.calibrate.porosity(well, plugs[["depth", "core", "phi"]]).table
    assert table.groupby("core")["shift"].first().tolist() == pytest.approx(shifts, abs=0.11)


def test_core_that_matches_nothing_is_neither_moved_nor_applied():
    well, plugs, _ = cored_well()
    plugs["phi"] = np.random.default_rng(0).permutation(plugs["phi"])
    calibration = wp.calibrate.porosity(well, plugs[["depth", "core", "phi"]])
    assert not calibration.table["shift"].any()
    assert not any(fit.applied for fit in calibration.fits.values())
    assert "belong together" in calibration["porosity"].remarks[0]


def test_a_core_table_in_metres_meets_logs_in_feet(tmp_path):
    well, plugs, _ = cored_well(shifts=(0.9,) * 5, depth_unit="ft")
    table = pd.DataFrame({"Глибина, м": plugs["depth"], "Кп, %": 100 * plugs["phi"]})
    table.to_csv(tmp_path / "керн.csv", sep=";", decimal=",", index=False, encoding="cp1251")
    calibration = wp.calibrate.porosity(well, tmp_path / "керн.csv")
    assert calibration.table["shift"].tolist() == pytest.approx([0.9 / 0.3048] * 200, abs=0.2)
    assert "depth blocks" in calibration["porosity"].left_out


def test_a_fit_that_is_no_better_stays_out_of_the_recipe_unless_forced(interpreted):
    well, plugs, _ = cored_well(noise=0.02)
    options = {"rho_matrix": RHO_MATRIX, "dt_matrix": DT_MATRIX, "shift": 0}
    calibration = wp.calibrate.porosity(well, plugs[["depth", "core", "phi"]], **options)
    assert "No better than uncalibrated. Not in the recipe." in calibration.report()
    assert "rho_matrix" not in calibration.fits
    assert "KP_FIT" not in interpreted(calibration, well).curves
    forced = wp.calibrate.porosity(well, plugs[["depth", "core", "phi"]], force=True, **options)
    assert "KP_FIT" in interpreted(forced, well).curves


def test_calibrating_again_replaces_the_fit(calibrated):
    well, plugs, _ = cored_well()
    plugs["phi"] += 0.03
    again = wp.calibrate.porosity(well, plugs, recipe=calibrated.recipe)
    assert again["porosity"].uncalibrated == pytest.approx(3, abs=0.1)
    assert [s.model for s in again.recipe.steps] == [s.model for s in calibrated.recipe.steps]


def test_a_swapped_model_does_not_hide_the_fit(interpreted):
    well, plugs, phi = cored_well()
    calibration = wp.calibrate.porosity(well, plugs, porosity="wyllie", clay="stieber")
    assert interpreted(calibration, well).values["KP"] == pytest.approx(phi, abs=0.003)


def test_an_interval_limits_the_plugs_and_not_the_recipe():
    well, plugs, _ = cored_well()
    calibration = wp.calibrate.porosity(well, plugs, top=1039.9, base=1099.9)
    assert calibration["porosity"].count == calibration["permeability"].count == 120
    assert (calibration.recipe.top, calibration.recipe.base) == (None, None)


def test_tables_with_their_own_readings_give_kovals_lines(tables):
    gamma = wp.calibrate.porosity(tables / "bohorodchany_gamma.csv")["porosity"]
    assert list(gamma.tried["gr_index"].values()) == pytest.approx([0.26, -0.339], rel=0.1)
    clay = wp.calibrate.porosity(tables / "rozpashnivske_clay.csv")["clay"]
    assert list(values(clay).values()) == pytest.approx([0.0142, 0.321], abs=5e-4)


def test_the_fitted_model_gives_fedaks_equation_8():
    slopes = {"phi_per_dt": 0.00125, "phi_per_gr_index": -0.03473, "phi_per_sp_index": 0.03542}
    phi = fitted.porosity(270, gr_index=0.2, sp_index=0.8, phi_intercept=-0.15749, **slopes)
    assert phi == pytest.approx(0.2014, abs=5e-5)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda t: t[["depth", "phi"]].head(4), "10 or more plugs"),
        (lambda t: t[["depth"]].assign(phi=0.2), "hardly varies"),
        (lambda t: t.assign(phi=100 * t["phi"]), "standard units"),
        (lambda t: t.assign(depth=t["depth"] / 0.3048), "depth unit"),
        (lambda t: t[["depth"]], "No values of phi"),
        (lambda t: t.assign(well=["A", "B"] * 100), "well column"),
    ],
)
def test_unusable_core_is_refused(spoil, message):
    well, plugs, _ = cored_well()
    with pytest.raises(wp.InputError, match=message):
        wp.calibrate.porosity(well, spoil(plugs), dt_matrix=170, rho_matrix=2.7)


def test_volve_is_not_improved_and_the_report_says_so(real_wells):
    files = real_wells / "volve_19A.las", real_wells / "volve_19A_core.csv"
    calibration = wp.calibrate.porosity(*files, compare="PHIF", recipe="classic")
    fit = calibration["porosity"]
    _, uncalibrated, operator = fit.compared.values()
    assert (fit.count, round(operator, 1)) == (593, 2.8)
    assert max(fit.error, fit.uncalibrated, uncalibrated) <= 3.1
    assert fit.error >= fit.uncalibrated
    assert (fit.verdict, fit.applied) == ("No better than uncalibrated.", False)
    assert "KP" in calibration.recipe.uncertainty
    assert calibration["dt_matrix"].error < calibration["dt_matrix"].uncalibrated


def test_volves_shifts_are_near_the_operators(real_wells):
    files = real_wells / "volve_19A.las", real_wells / "volve_19A_core.csv"
    table = wp.calibrate.porosity(*files, columns={"depth": "OrigDepth"}).table
    operator = [1.6, 0.2, 0.6, 0.6, -0.2, 0.0, 0.2]
    assert table.groupby("core")["shift"].first().tolist() == pytest.approx(operator, abs=0.26)
