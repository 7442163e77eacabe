"""Cases that can be solved by hand. Sample 150 is in the gas sand and 350 in the water sand."""

import numpy as np
import pytest
from scipy import stats

import welly_petro as wp
from tests.made_up import layer_cake
from welly_petro.uncertainty.tally import percentiles

Z = np.array([-1.281552, 0.0, 1.281552])
CASES = ("P90", "P50", "P10")


def at(outcome, curve, sample):
    return np.array([outcome.curves[f"{curve}_{case}"][sample] for case in CASES])


def of(outcome, figure, zone):
    row = outcome.summary.set_index("zone").loc[zone]
    return np.array([row[f"{figure}_{case}"] for case in CASES], dtype=float)


def test_a_density_bias_gives_the_exact_porosity_band(cake):
    outcome = cake.uncertainty({"rhob": 0.033})
    assert at(outcome, "KP", 150) == pytest.approx(0.2 + Z * 0.033 / 1.65, abs=2e-4)


def test_a_lognormal_rw_gives_the_exact_saturation_and_column(cake):
    outcome = cake.uncertainty({"rw": "lognormal(1.3)"})
    gas = 1 - 0.25 * np.sqrt(1.3**-Z)
    assert at(outcome, "KG", 150) == pytest.approx(gas, abs=3e-4)
    assert of(outcome, "gas_column", "Gas") == pytest.approx(10 * 0.2 * gas, abs=6e-4)
    assert of(outcome, "pay", "Gas") == pytest.approx(10)
    assert not outcome.curves["KG_P10"][:100].any()


def test_independent_errors_add_in_quadrature(cake):
    outcome = cake.uncertainty({"rw": "lognormal(1.3)", "rt": "lognormal(1.2)"}, draws=5000)
    sigma = np.hypot(np.log(1.3), np.log(1.2)) / 2
    assert at(outcome, "KG", 150) == pytest.approx(1 - 0.25 * np.exp(-Z * sigma), abs=3e-3)


def test_a_bias_does_not_average_out_but_noise_does(cake):
    # The column is h (φ − √(Rw/Rt)), so its error is h times the mean error of φ.
    bias, noise = (
        of(cake.uncertainty({"KP": spread}, draws=4000), "gas_column", "Gas")
        for spread in (0.02, "noise(0.02)")
    )
    assert bias == pytest.approx(1.5 + Z * 10 * 0.02, abs=1e-3)
    assert noise == pytest.approx(1.5 + Z * 10 * 0.02 / np.sqrt(100), abs=2e-3)


@pytest.mark.parametrize(
    ("written", "law"),
    [
        (0.005, stats.norm(0.05, 0.005)),
        ("10%", stats.norm(0.05, 0.005)),
        ("normal(0.06, 0.01)", stats.norm(0.06, 0.01)),
        ("lognormal(20%)", stats.lognorm(np.log(1.2), scale=0.05)),
        ("lognormal(0.04, 1.5)", stats.lognorm(np.log(1.5), scale=0.04)),
        ("uniform(0.02)", stats.uniform(0.03, 0.04)),
        ("uniform(0,02; 0,1)", stats.uniform(0.02, 0.08)),
        ("triangular(40%)", stats.triang(0.5, 0.03, 0.04)),
        ("triangular(0.02, 0.04, 0.1)", stats.triang(0.25, 0.02, 0.08)),
    ],
)
def test_each_shape_has_its_own_percentiles(cake, written, law):
    gas = 1 - 0.25 * np.sqrt(law.ppf([0.9, 0.5, 0.1]) / 0.05)
    assert at(cake.uncertainty({"rw": written}), "KG", 150) == pytest.approx(gas, abs=5e-4)


def test_the_tornado_swings_each_source_alone_and_ranks_them(cake):
    tornado = cake.uncertainty({"rw": "lognormal(1.1)", "KP": 0.02}, draws=20).tornado
    bars = tornado.query("zone == 'Gas' and figure == 'gas_column'")
    assert list(bars["source"]) == ["KP", "rw"]
    ends = bars[["at_low", "middle", "at_high"]].to_numpy()
    assert ends[0] == pytest.approx(1.5 + Z * 0.2, abs=1e-5)
    assert ends[1] == pytest.approx(2 * (1 - 0.25 * np.sqrt(1.1**Z)), abs=1e-5)


def test_a_cutoff_moves_net_pay(cake):
    # The gas sand passes in 60 % of the draws and the water sand in 85 %.
    outcome = cake.uncertainty({"phi_cutoff": "uniform(0.08, 0.28)"})
    assert of(outcome, "net", "all") == pytest.approx([0, 20, 20])
    assert of(outcome, "pay", "all") == pytest.approx([0, 10, 10])


def test_the_thinnest_bed_can_vary_across_blocks(cake):
    # Both sands are 10 m thick, and 5000 draws make blocks of 5 m.
    outcome = cake.uncertainty({"min_thickness": "uniform(9.7, 10.1)"}, draws=5000)
    assert of(outcome, "net", "all") == pytest.approx([0, 20, 20])


def test_a_zone_overrides_the_well(cake):
    outcome = cake.uncertainty({"KP": 0.03, "Gas:KP": 0.01, "Cap:KP": "none"})
    assert at(outcome, "KP", 50) == pytest.approx(0.15)
    assert at(outcome, "KP", 150) == pytest.approx(0.2 + Z * 0.01, abs=2e-4)
    assert at(outcome, "KP", 350) == pytest.approx(0.25 + Z * 0.03, abs=3e-4)


def test_one_draw_spans_the_zones_unless_each_has_its_own(run_cake):
    halves = run_cake(tops={"Upper": (1010, 1015), "Lower": (1015, 1020)})
    shared = halves.uncertainty({"KP": 0.02}, draws=5000)
    apart = halves.uncertainty({"Upper:KP": 0.02, "Lower:KP": 0.02}, draws=5000)
    assert of(shared, "gas_column", "all") == pytest.approx(1.5 + Z * 0.2, abs=1e-3)
    assert of(apart, "gas_column", "all") == pytest.approx(1.5 + Z * 0.2 / np.sqrt(2), abs=0.01)


def test_a_spread_follows_each_zones_own_value(run_cake):
    outcome = run_cake(zones={"Gas": {"rw": 0.0125}}).uncertainty({"rw": "lognormal(1.3)"})
    assert at(outcome, "KG", 150) == pytest.approx(1 - 0.125 * np.sqrt(1.3**-Z), abs=3e-4)


def test_one_models_argument_overrides_the_common_one(cake):
    outcome = cake.uncertainty({"rho_fluid": 0.2, "KP_DEN.rho_fluid": "uniform(0.9, 1.1)"})
    assert at(outcome, "KP", 150) == pytest.approx(0.33 / (2.65 - np.array([0.92, 1, 1.08])), 1e-3)


def test_a_parameter_that_is_a_curve_varies_once(run_cake):
    result = run_cake(layer_cake(RWC=(0.05, "ohm.m"), POR=(0.2, "v/v")), rw="RWC", phi="POR")
    by_rw = result.uncertainty({"RWC": "lognormal(1.3)"})
    assert at(by_rw, "KG", 150) == pytest.approx(1 - 0.25 * np.sqrt(1.3**-Z), abs=3e-4)
    by_phi = result.uncertainty({"KP": 0.02})
    assert at(by_phi, "KP", 150) == pytest.approx(0.2 + Z * 0.02, abs=2e-4)
    assert at(by_phi, "KG", 150) == pytest.approx(1 - 0.05 / (0.2 + Z * 0.02), abs=3e-4)


def test_lengths_stay_in_feet(run_cake):
    outcome = run_cake(layer_cake("ft"), tops=None).uncertainty({"KP": 0.02})
    assert of(outcome, "gas_column", "all") == pytest.approx((1.5 + Z * 0.2) / 0.3048, abs=4e-3)


def test_fedaks_regression_brings_each_zones_standard_error(run_cake):
    # The paper's equations 7 and 9 have standard errors of 1.33 and 1.397 p.u.
    result = run_cake(recipe="precarpathian", equation=7, zones={"Water": {"equation": 9}})
    outcome = result.uncertainty()
    for sample, error in ((150, 0.0133), (350, 0.01397)):
        band = result.values["KP"][sample] + Z * error
        assert at(outcome, "KP", sample) == pytest.approx(band, abs=1e-4)
    assert np.ptp(at(result.uncertainty({"KP_REG": 0, "rw": "5%"}), "KP", 350)) == 0


@pytest.mark.parametrize(
    ("settings", "share"),
    [({}, 0.2), ({"unit": "oskoba"}, 0.38), ({"relative_error": 0.1}, 0.1)],
)
def test_the_vendian_line_brings_its_relative_error(settings, share):
    steps = [{"model": "porosity.vendian"}, {"model": "porosity.vendian_error"}]
    result = wp.interpret(layer_cake(DT=(1e6 / 4620, "us/m")), {"steps": steps}, **settings)
    band = result.values["KP"][150] * (1 + Z * share)
    assert at(result.uncertainty(), "KP", 150) == pytest.approx(band, abs=2e-4)


def test_percentiles_are_numpys_over_the_known_values():
    values = np.random.default_rng(0).normal(size=(50, 4))
    values[::3, 1] = values[:, 2] = np.nan
    found = percentiles(values)
    assert np.isnan(found[:, 2]).all()
    known = [0, 1, 3]
    assert found[:, known] == pytest.approx(np.nanpercentile(values[:, known], [10, 50, 90], 0))


def test_the_default_recipe_varies_its_guessed_rw_and_matrix(run_cake):
    result = run_cake(recipe="standard", rw=None, curves={"dt": "none"})
    outcome = result.uncertainty({"rw": "lognormal(1.5)"}, draws=2000)
    assert at(outcome, "KG", 150) == pytest.approx(1 - 0.25 * 1.5 ** (-Z / 2), abs=2e-3)
    matrix = 2.65 + 0.03 * Z
    outcome = result.uncertainty({"rho_matrix": 0.03}, draws=2000)
    assert at(outcome, "KP", 150) == pytest.approx((matrix - 2.32) / (matrix - 1), abs=1e-3)
