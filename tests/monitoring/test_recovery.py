"""A known history comes back, and what leaving out a correction would cost."""

import numpy as np
import pytest
from welly_petro.sample_wells import seasonal_surveys

import welly_petro as wp
from tests.monitoring import store

pytestmark = pytest.mark.filterwarnings("ignore::welly_petro.PetroWarning")

# A label, the contact and the depth shift. One contact is inside a bed and one in a shale.
HISTORY = [("2020_10", np.inf, 0.7), ("2021_04", 1028.5, -1.35), ("2021_10", 1036.5, 2.0)]


def surveys(first_seed=1, **fluids):
    return [store.survey(n, *each[1:], **fluids) for n, each in enumerate(HISTORY, first_seed)]


def worst(outcome, per_unit=1.0):
    return max(np.abs(store.errors(outcome, *each[:2], per_unit)).max() for each in HISTORY)


@pytest.fixture(scope="module")
def outcome():
    return store.monitor(surveys(), tops={"Store": 1012, "Aquifer": 1046})


def test_every_bed_is_recovered(outcome):
    assert len(outcome.table) >= store.SAND.sum()
    assert worst(outcome) < 0.03
    assert list(outcome.surveys.depth_shift) == pytest.approx([0.7, -1.35, 2.0], abs=0.06)
    assert list(outcome.surveys.sigma_shift) == pytest.approx([-store.BOREHOLE] * 3, abs=0.05)
    assert list(outcome.surveys.reference) == [True, False, False]
    assert not store.said(outcome, "warning")


def test_and_so_it_is_with_other_noise():
    draws = [surveys(first_seed) for first_seed in range(10, 130, 10)]
    assert max(worst(store.monitor(draw)) for draw in draws) < 0.0225


@pytest.mark.parametrize(
    ("ignored", "low", "high"),
    [({"c0": None, "c1": None, "recipe": "classic"}, 0.08, 0.16), ({"sigma_shift": 0}, 0.13, 0.17)],
    ids=["cement", "borehole"],
)
def test_the_cost_of_ignoring(ignored, low, high):
    # By hand: the borehole's 1.2 c.u. is 1.2 / (0.15 × 56.5) = 0.14 in the tightest sand, and
    # the two cements differ by 0.85 × 0.16 × (16.8 − 7.2) = 1.3 c.u., or 0.15 of
    # saturation, of which calibration can take out half at best.
    assert low < worst(store.monitor(surveys(), **ignored)) < high


def test_a_guessed_cement_line_does_nearly_as_well_as_the_true_one():
    assert worst(store.monitor(surveys(), c0=None, c1=None)) < 0.03


def test_without_the_cement_type_carbonate_is_read_as_gas():
    outcome = store.monitor(surveys(), c0=None, c1=None, recipe="classic")
    carbonate = store.B[store.bed_at((outcome.table.top + outcome.table.base) / 2)] > 0.6
    assert (store.errors(outcome, "2020_10", np.inf)[carbonate] > 0.07).all()
    assert "cement type" in store.said(outcome, "skipped")


def test_gas_column_and_its_change(outcome):
    pores = store.PHI[store.bed_at(store.DEPTH)] / 10
    true = np.array([pores @ (1 - store.water_saturation(store.DEPTH, c)) for _, c, _ in HISTORY])
    rows = outcome.history.query("zone == 'Store'")
    assert list(rows.gas_column) == pytest.approx(true, rel=0.02)
    assert list(rows.change) == pytest.approx(true - true[0], abs=0.05)
    assert list(rows.change_from_previous[1:]) == pytest.approx(np.diff(true), abs=0.05)


def test_a_contact_is_given_only_where_gas_and_water_touch(outcome):
    rows = outcome.history.query("zone == 'all'")
    assert list(rows.contact) == pytest.approx([np.nan, 1028.5, np.nan], abs=0.2, nan_ok=True)
    assert list(rows.gas_down_to) == pytest.approx([1043, 1028.5, 1035.5], abs=0.2)
    assert list(rows.water_up_to) == pytest.approx([1046, 1028.5, 1038], abs=0.2)
    assert outcome.history.query("zone == 'Aquifer'").gas_down_to.isna().all()


def test_lifetimes_by_zone(outcome):
    table = outcome.lifetimes.set_index("zone")
    assert list(table.columns) == ["tau_solid", "tau_model", "tau_measured", "tau_shift"]
    assert list(table.index) == ["Store", "Aquifer", "all"]
    sigma = store.true_sigma(np.array([1050.0]))[0]
    expected = [601, 4545 / sigma, 4545 / (sigma + 1.2), 4545 / sigma - 4545 / (sigma + 1.2)]
    assert list(table.loc["Aquifer"]) == pytest.approx(expected, abs=1.5)


def test_the_stated_error_is_the_real_scatter():
    wells = [store.survey(seed, noise=0.8) for seed in range(25)]
    table = store.monitor(wells, shifts=[0] * 25, reference=1).table
    table = table[(table.KG > 0.5) & (table.thickness > 2)]
    scatter = table.filter(regex="^KG_").std(axis=1) / table.filter(regex="^ERR_").mean(axis=1)
    assert scatter.mean() == pytest.approx(1, abs=0.25)


def test_fresher_water_moved_in():
    flooded = surveys(flood=35.0, noise=0.15)
    assert worst(store.monitor(flooded, sigma_flood=35)) < 0.03
    assert worst(store.monitor(flooded, flood_salinity=37_000)) < 0.03
    assert worst(store.monitor(flooded)) > 0.2


def test_a_fall_in_pressure_is_not_read_as_gas():
    # Methane at 60 °C and 30, then 10 MPa, with no water moving.
    wells = [store.survey(1, gas=9.0), store.survey(2, gas=3.1)]
    options = {"sigma_hydrocarbon": None, "temperature": 60, "reference": 1}
    known = store.monitor(wells, pressures=[30, 10], **options)
    assert known.table.DKG_2021_04.abs().max() < 0.03
    assert store.monitor(wells, pressure=30, **options).table.DKG_2021_04.max() > 0.08


def test_a_lone_survey_is_calibrated_on_water_and_not_on_itself():
    outcome = store.monitor([store.survey(2, 1021.5)])
    assert np.abs(store.errors(outcome, "2020_10", 1021.5)).max() < 0.03
    assert outcome.base is None
    assert outcome.history.change.iloc[0] < -1.5


def test_the_fullest_survey_is_the_reference_whatever_its_date():
    outcome = store.monitor([store.survey(1, 1028.5), store.survey(2)])
    assert outcome.base_label == "2021-04"
    assert "the fullest survey" in store.said(outcome, "guessed")


def test_the_thesis_shift_in_microseconds_replaces_calibration():
    well = store.survey(1, noise=0, borehole=0)
    well.data["TAU"].df.iloc[:, 0] -= 30
    assert np.abs(store.errors(store.monitor([well], tau_shift=30), "2020_10", np.inf)).max() < 0.02


def test_sigma_of_clay_is_fitted_where_there_is_no_cement_type():
    def sigma(depth):
        bed = store.bed_at(depth)
        pores = store.PHI * (store.SW * 60 + (1 - store.SW) * 3.5)
        return (5.724 * (1 - store.PHI - vcl) + 38 * vcl + pores)[bed]

    vcl = np.where(store.SAND, np.linspace(0, 0.3, store.SAND.size), 0.9)
    well = store.open_hole(CLAY=(vcl[store.bed_at(store.DEPTH)], "v/v"))
    cased = store.make_well(store.DEPTH, SIGM=(sigma(store.DEPTH) + 1, "c.u."))
    outcome = store.monitor(
        [cased], well, vcl="CLAY", c0=None, c1=None, reference=1, recipe="classic"
    )
    assert "sigma_clay=38 (fitted" in store.said(outcome, "guessed")
    assert np.abs(store.errors(outcome, "2020_10", np.inf)).max() < 0.005


def test_an_open_hole_in_feet_with_surveys_in_metres():
    outcome = store.monitor(surveys(), store.open_hole("ft"))
    assert worst(outcome, 0.3048) < 0.03
    assert outcome.surveys.depth_shift[2] == pytest.approx(2.0 / 0.3048, abs=0.2)
    assert outcome.history.contact[1] == pytest.approx(1028.5 / 0.3048, abs=0.6)


def test_the_sample_surveys(samples, tmp_path):
    seasonal_surveys.main(tmp_path)
    paths = sorted(tmp_path.iterdir())
    assert [path.read_bytes() for path in paths] == [(samples / p.name).read_bytes() for p in paths]
    assert all(b"SYNTHETIC DATA" in path.read_bytes() for path in paths)
    well = wp.read_las(samples / "synthetic_46.las")
    outcome = well.petro.monitor(samples / "survey_46_*.las", recipe="bohorodchany")
    seasons = seasonal_surveys.SEASONS
    assert list(outcome.surveys.date) == [season.date for season in seasons]
    assert list(outcome.surveys.pressure) == [season.pressure for season in seasons]
    shifts = [season.depth_shift for season in seasons]
    assert list(outcome.surveys.depth_shift) == pytest.approx(shifts, abs=0.05)
    contacts = [season.contact for season in seasons[1:]]
    assert list(outcome.history.contact[1:]) == pytest.approx(contacts, abs=0.2)
    rocks = [seasonal_surveys.true_rock(s, np.arange(1100.005, 1160, 0.01)) for s in seasons]
    true = np.array([(rock.phi * (1 - rock.sw)).sum() / 100 for rock in rocks])
    # The level carries the open hole's own errors and the guess of the water; the change less so.
    assert list(outcome.history.gas_column) == pytest.approx(true, abs=0.25)
    assert list(outcome.history.change) == pytest.approx(true - true[0], abs=0.08)
