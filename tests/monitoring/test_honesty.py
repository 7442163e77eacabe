"""What cannot be told is flagged, and what cannot be used is refused."""

import numpy as np
import pytest

import welly_petro as wp
from tests.made_up import make_well
from tests.monitoring import store

pytestmark = pytest.mark.filterwarnings("ignore::welly_petro.PetroWarning")


def pair(**options):
    return [store.survey(1), store.survey(2, 1028.5, **options)]


def flagged(outcome, flag, label="2021_04"):
    return outcome.table[f"QC_{label}"].astype(int) & flag.value > 0


def test_fresh_water_with_oil_is_flagged_with_its_error():
    wells = [store.survey(n, c, water=25.0, gas=21.6) for n, c in ((1, np.inf), (2, 1028.5))]
    with pytest.warns(wp.PetroWarning, match="too little contrast"):
        outcome = store.monitor(
            wells, sigma_water=25, sigma_hydrocarbon=None, hydrocarbon="oil", sigma_noise=0.3
        )
    assert flagged(outcome, wp.Flag.OUT_OF_RANGE).all()
    assert (outcome.history.flagged == outcome.history.net).all()
    # 0.3 / (0.22 × 3.4) in one sample of the best sand, which is 6 m thick less its shoulders.
    sample = outcome.curves["ERR_2021_04"].values[np.searchsorted(store.DEPTH, 1028)]
    assert sample == pytest.approx(0.401, abs=0.001)
    bed = outcome.table.loc[outcome.table.KP.idxmax()]
    assert pytest.approx(0.401 / np.sqrt(54), rel=0.05) == bed.ERR_2021_04
    assert np.nanmax(outcome.curves["QC_2021_04"].values) >= wp.Flag.OUT_OF_RANGE


def test_no_contrast_at_all_gives_no_number():
    outcome = store.monitor(pair(), sigma_water=21.6, sigma_hydrocarbon=21.6)
    assert outcome.table.KG_2021_04.isna().all()
    assert flagged(outcome, wp.Flag.NO_SOLUTION).all()
    assert outcome.history.gas_column.isna().all()
    assert "has no saturation" in outcome.report()
    assert np.isnan(
        outcome.plot().axes[-2].lines[-1].get_xdata()[outcome.solver.formation.net == 1]
    ).all()


def test_only_beds_with_a_large_error_are_flagged():
    outcome = store.monitor(pair(), sigma_noise=1.0, max_error=0.017)
    marks = flagged(outcome, wp.Flag.OUT_OF_RANGE)
    assert 0 < marks.sum() < len(marks)
    assert (marks == (outcome.table.ERR_2021_04 > 0.017)).all()


def test_fresher_water_in_the_aquifer_is_not_called_gas_without_a_flag():
    later = store.survey(2)
    aquifer = (later.data["TAU"].df.index > 1046) & (later.data["TAU"].df.index < 1053)
    later.data["TAU"].df.loc[aquifer] = 4545 / (4545 / later.data["TAU"].df.loc[aquifer] - 3)
    outcome = store.monitor([store.survey(1), later], sigma_flood=35, reference=1)
    assert list(flagged(outcome, wp.Flag.AMBIGUOUS)) == list(outcome.table.top > 1045)


def test_junk_is_dropped_with_a_warning():
    wells = pair()
    tau = wells[1].data["TAU"].df
    tau.iloc[[120, 130, 140, 150], 0] = [-3750, 5, 9000, 120]
    tau.iloc[-40:, 0] = 200.0
    with pytest.warns(wp.PetroWarning, match="2 impossible, 1 in spikes, 39 from a stuck tool"):
        outcome = store.monitor(wells, shifts=[0, 0])
    assert "Impossible values left out: TAU ×1" in store.said(outcome, "warning")
    assert np.isnan(outcome.curves["KG_2021_04"].values[[140, 150, 160, 170]]).all()
    assert np.abs(store.errors(outcome, "2021_04", 1028.5)).max() < 0.03


def test_a_short_survey_is_not_read_as_lost_gas():
    outcome = store.monitor([store.survey(1), store.survey(2, rows=slice(20, 290))], reference=1)
    assert outcome.history.change.abs().max() < 0.03
    assert list(outcome.history.net) == pytest.approx([15.5] * 2, abs=0.3)
    assert outcome.table.KG_2021_04[outcome.table.top > 1029.2].isna().all()
    assert "of reservoir has a saturation in every survey" in store.said(outcome, "warning")


def test_a_few_samples_do_not_speak_for_a_bed():
    outcome = store.monitor([store.survey(1), store.survey(2, rows=slice(130, 133))], reference=1)
    assert outcome.table.KG_2021_04.isna().all()


def test_an_open_hole_sigma_is_the_reference_unless_another_is_named():
    well = store.open_hole(SIGM=(store.true_sigma(store.DEPTH), "c.u."))
    outcome = store.monitor(pair(), well)
    assert outcome.base_label == "open hole"
    assert outcome.surveys.drift[1] == pytest.approx(store.BOREHOLE, abs=0.1)
    assert "against the reference" in store.said(outcome, "warning")
    cased = store.monitor(pair(), well, reference=1)
    assert list(cased.surveys.date) == ["2020-10", "2021-04"]
    assert np.abs(store.errors(cased, "2021_04", 1028.5)).max() < 0.03


def test_a_changed_borehole_is_reported_and_can_be_taken_out():
    wells = pair(borehole=2.2)
    outcome = store.monitor(wells)
    assert outcome.surveys.drift[1] == pytest.approx(1.0, abs=0.1)
    assert "--offset" in store.said(outcome, "warning")
    mended = store.monitor(wells, offsets={"2021-04": -1.0})
    assert np.abs(store.errors(mended, "2021_04", 1028.5)).max() < 0.03
    assert not store.said(mended, "warning")


def test_a_reference_that_is_not_at_the_known_saturation_is_reported():
    wells = [store.survey(1, 1021.5), store.survey(2, 1011)]
    assert "not at the open hole's saturation" in store.said(store.monitor(wells), "warning")
    on_water = store.monitor(wells, reference="water")
    assert np.abs(store.errors(on_water, "2021_04", 1011)).max() < 0.03


def test_with_nothing_to_calibrate_on_it_says_so():
    outcome = store.monitor([store.survey(1)], base=1044)
    assert "no borehole correction was made" in store.said(outcome, "warning")
    assert outcome.lifetimes.tau_shift.isna().all()


def test_the_water_is_guessed_from_rw_and_shown():
    outcome = store.monitor(pair(), sigma_water=None, temperature=50)
    # 0.05 ohm.m at 50 °C is about 90,000 ppm on the chart, which is about 55 c.u.
    assert "(from rw=0.05)" in store.said(outcome, "guessed")
    assert np.median(outcome.solver.formation.sigma_water) == pytest.approx(55, abs=2)
    assert "not used" not in outcome.report()
    too_salty = store.monitor(pair(), sigma_water=None, temperature=20, rw=0.02)
    assert "no NaCl brine has rw=0.02" in store.said(too_salty, "warning")


def test_without_resistivity_the_water_must_be_given():
    with pytest.raises(wp.InputError, match="Set salinity"):
        store.monitor(pair(), store.open_hole(RT=None), sigma_water=None, rw=None)
    outcome = store.monitor(pair(), store.open_hole(RT=None), sigma_shift=-1.2)
    assert np.abs(store.errors(outcome, "2021_04", 1028.5)).max() < 0.03


@pytest.mark.parametrize(
    ("surveys", "words"),
    [
        ([make_well(store.DEPTH + 500, SIGM=(12, "c.u."))], "does not overlap the well: .*1500"),
        ([make_well(store.DEPTH[:90], SIGM=(25, "c.u."))], "does not overlap the well's reservoir"),
        ([make_well(store.DEPTH, GR=(50, "API"))], "no usable Σ, τ or λ log among GR"),
        ([make_well(store.DEPTH, SIGM=(1.2, "c.u."))], "only junk"),
        ([store.survey(1)] * 2, "Give each survey once"),
        (["no_such.las"], "does not exist"),
        (["no_such_*.las"], "No file matches"),
        ([3], "Expected a welly Well"),
        ([], "no survey"),
    ],
)
def test_surveys_that_cannot_be_used(surveys, words):
    well = store.open_hole()
    with pytest.raises(wp.InputError, match=words):
        store.monitor(surveys, well)
    assert not any("_20" in name for name in well.data)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"dates": ["2020"]}, "1 values for 2 surveys"),
        ({"dates": ["2020", "soon"]}, "is no date"),
        ({"reference": "1999"}, "Unknown survey in reference"),
        ({"pressures": [10, 1050]}, "0.1 to 200 MPa"),
        ({"shifts": {2: "deep"}}, "shifts must be"),
        ({"sigma_water": 400}, "impossible"),
        ({"sigma_watter": 60}, "sigma_water"),
        (
            {
                "phi": None,
                "c0": None,
                "ngr_tight": None,
                "curves": {"ngr": "none"},
                "recipe": "classic",
            },
            "no porosity",
        ),
        ({"result": "yes"}, "interpret"),
    ],
)
def test_wrong_options(options, words):
    with pytest.raises(wp.InputError, match=words):
        store.monitor(pair(), **options)
