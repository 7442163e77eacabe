"""What the viewer remembers never changes a result. The well is synthetic."""

import numpy as np
import pytest

import welly_petro as wp

CHANGES = [
    ("rw", 0.05, ""),
    ("gr_shale", 10.0, ""),
    ("m", 1.8, "Store"),
    ("phi_cutoff", 0.2, ""),
    ("gr_shale", None, ""),
    ("dt_matrix", 170.0, "Store"),
    ("m", None, "Store"),
]


@pytest.mark.parametrize("top", [None, 1090])
def test_each_change_gives_what_a_fresh_run_would(samples, tmp_path, top):
    well = wp.read_las(samples / "synthetic_46.las")
    first = well.petro.interpret(tops=samples / "synthetic_tops.csv", top=top, attach=False)
    viewer, seen = wp.Viewer(well, first, tmp_path), []
    for change in CHANGES:
        shown = viewer.change(*change)
        seen.append((shown, well.petro.interpret(shown.view.recipe, attach=False)))
    # Compared only now, since a later run must not write in an earlier one's arrays.
    for shown, fresh in seen:
        np.testing.assert_equal(shown.values, fresh.values)
        assert shown.table.equals(fresh.table) and shown.notes == fresh.notes
    assert len({shown.values["KW"].tobytes() for shown, _ in seen}) == len(CHANGES)
