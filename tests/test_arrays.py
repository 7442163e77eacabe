"""The quick array operations, against numpy's and scipy's own."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import ndimage

from welly_petro.arrays import median, quantile, rows_of
from welly_petro.models.cutoff import thickness

MASKS = st.lists(st.booleans(), min_size=9).map(np.array)


@given(st.lists(st.floats(-1e6, 1e6), min_size=1).map(np.array), st.floats(0, 1))
def test_median_and_quantile(values, share):
    assert median(values) == np.median(values)
    assert quantile(values, share) == approx(np.quantile(values, share), abs=1e-8)


@given(MASKS)
def test_rows_are_those_of_the_mask(mask):
    assert np.arange(mask.size)[rows_of(mask)].tolist() == np.flatnonzero(mask).tolist()


@given(MASKS, st.integers(1, 8))
def test_thin_streaks_go_whether_the_window_is_odd_or_even(net, samples):
    kept = thickness(1.0 * net, np.arange(net.size), min_thickness=samples)
    assert (kept == ndimage.binary_opening(net, np.ones(samples))).all()
