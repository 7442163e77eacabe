from datetime import date

import numpy as np
import pandas as pd
import pytest

from tests.made_up import layered_log, make_well
from tests.monitoring import store
from welly_petro.monitoring.dates import parse_date
from welly_petro.monitoring.placing import match_depths, stretch

pytestmark = pytest.mark.filterwarnings("ignore::welly_petro.PetroWarning")


@pytest.mark.parametrize(
    ("written", "read"),
    [
        ("2021-10-05T12:30:00", "2021-10-05"),
        ("05.10.2021", "2021-10-05"),
        ("05.10.98", "1998-10-05"),
        ("10/25/2021", "2021-10-25"),
        ("20211005", "2021-10-05"),
        ("13-DEC-86", "1986-12-13"),
        ("2021-Oct-05", "2021-10-05"),
        ("October 5, 2021", "2021-10-05"),
        ("5 мая 2021 г.", "2021-05-05"),
        ("листопад 2021", "2021-11"),
        ("10.2021", "2021-10"),
        ("survey_46_2021-10.las", "2021-10"),
        (date(2021, 10, 5), "2021-10-05"),
        (pd.Timestamp("2021-10-05"), "2021-10-05"),
        (2012, "2012"),
        ("31.02.2021", None),
        ("well_120215.las", None),
        ("DATE", None),
    ],
)
def test_dates(written, read):
    when = parse_date(written)
    assert (when and when.text) == read


def test_only_a_date_that_could_be_american_is_doubted():
    written = ("05/10/2021", "05.10.2021", "25/10/2021", "05/05/2021")
    assert [parse_date(text).doubtful for text in written] == [True, False, False, False]


def test_surveys_are_ordered_by_date_or_else_as_given():
    wells = [store.survey(1, 1028.5), store.survey(2)]
    by_date = store.monitor(wells, dates=["2022-04", "2021-10"]).surveys
    assert list(by_date.file) == ["survey 2", "survey 1"]
    undated = store.monitor(wells, dates=None)
    assert list(undated.surveys.date) == ["survey 1", "survey 2"]
    assert "has no date" in store.said(undated, "warning")
    twice = store.monitor(wells, dates=["2021", "2021"])
    assert {"KG_2021", "KG_2021_2"} <= set(twice.table)


@pytest.mark.parametrize("shift", [-7.33, 0.0, 0.04, 4.26])
def test_a_shift_is_found_at_another_step_and_scale_despite_radioactive_scale(shift):
    depth, gamma, _ = layered_log(3, samples=2000)
    own = np.arange(40, 150, 0.1524)
    cased = 0.4 * np.interp(own + shift, depth, gamma) + np.random.default_rng(1).normal(
        0, 2, own.size
    )
    cased[300:320] += 900
    match = match_depths(depth, gamma, own, cased, 10)
    assert match.shift == pytest.approx(shift, abs=0.05)
    assert match.rival is None


def test_other_wells_are_seldom_matched():
    depth, gamma, _ = layered_log(0, samples=1500)
    others = [layered_log(seed, samples=1500)[1] for seed in range(1, 41)]
    assert sum(match_depths(depth, gamma, depth, other, 10) is not None for other in others) <= 2


def test_no_match_beyond_the_search_or_on_a_flat_log():
    depth, gamma, _ = layered_log(0, samples=1500)
    assert match_depths(depth, gamma, depth - 3.5, gamma, 3) is None
    assert match_depths(depth, gamma, depth, np.full(depth.size, 50.0), 10) is None


def test_cyclic_beds_have_a_rival_and_a_stretched_cable_is_measured():
    depth, gamma, _ = layered_log(0, samples=1500)
    cyclic = np.sin(depth * 2 * np.pi / 6)
    assert match_depths(depth, cyclic, depth, cyclic, 10).rival is not None
    # The halves' middles are 75 m apart.
    assert stretch(depth, gamma, depth * 0.99, gamma, 10) == pytest.approx(0.75, abs=0.2)


def test_a_survey_without_gamma_is_left_where_it_is_or_shifted_by_hand():
    tau = store.survey(1, shift=1.5).data["TAU"]
    bare = [make_well(tau.df.index, TAU=(tau.values, "us"))]
    assert "not depth-matched" in store.said(store.monitor(bare), "warning")
    by_hand = store.monitor(bare, shifts=[1.5])
    assert not store.said(by_hand, "warning")
    assert np.abs(store.errors(by_hand, "2020_10", np.inf)).max() < 0.03
