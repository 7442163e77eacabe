"""Several saturation models on the same rock."""

import numpy as np
import pytest
from pytest import approx

import welly_petro as wp
from tests.made_up import LAYER_RW, layer_cake, make_well, polymictic_well


def test_archie_is_eight_points_too_high_under_carbonate_cement():
    well = make_well(1106.05 + np.arange(31) / 10, BK=(80, "ohm.m"))
    found = wp.compare(
        well, ["archie", "clay_carbonate"], "bohorodchany", phi=0.124, vcl=0.0222, cement_b=0.48
    ).table
    assert found["kg"].tolist() == approx([0.82, 0.74], abs=0.005)
    assert found["gas_column_change"][1] == approx(-0.08 * 0.124 * 3.1, abs=0.002)
    assert list(well.data) == ["BK"]


def test_each_zone_has_a_row_for_each_model():
    well = polymictic_well()
    comparison = well.petro.compare(
        ["archie", "recipe"],
        recipe="rozpashnivske",
        tops={"quartz": 4010, "polymictic": 4020},
        gr_clean=20,
        gr_shale=120,
    )
    kg = comparison.table.set_index(["zone", "model"])["kg"]
    assert kg["polymictic", "recipe rozpashnivske"] == approx(0.7, abs=1e-4)
    rt = well.data["RT"].values[250]
    assert kg["polymictic", "archie"] == approx(1 - (1 / 37 / rt) ** 0.5 / 0.18, abs=1e-4)


def test_by_default_all_that_can_run_do_and_the_rest_say_why():
    comparison = layer_cake().petro.compare(rw=LAYER_RW)
    kg = comparison.overall.set_index("model")["kg"]
    assert kg.index[0] == "archie"
    # The sand is clean, so every shaly-sand model is Archie's there.
    assert kg[["archie", "simandoux", "indonesia", "waxman_smits"]].tolist() == approx([0.75] * 4)
    assert "sp_ratio: no sp log" in comparison.report()
    assert "simandoux: r_shale=" in comparison.report()


def test_a_zones_own_model_does_not_hide_the_compared_one():
    comparison = layer_cake().petro.compare(
        ["archie", "mikolaevsky"],
        rw=LAYER_RW,
        tops={"A": 1000},
        zones={"A": {"saturation": "archie"}},
    )
    assert comparison.kg["mikolaevsky"][150] == approx(1 - 0.25**2)


def test_the_figure_and_the_table_are_saved(tmp_path):
    comparison = layer_cake().petro.compare(["archie", "indonesia"])
    assert [path.name for path in comparison.save(tmp_path, "w")] == [
        "w_compare.csv",
        "w_compare.png",
    ]
    assert [text.get_text() for text in comparison.plot().axes[-1].get_yticklabels()] == [
        "archie",
        "indonesia",
    ]


@pytest.mark.parametrize(
    ("models", "message"),
    [(["archie", "simandu"], "Did you mean simandoux"), (["archie", "sp_ratio"], "no sp log")],
)
def test_what_cannot_be_compared_is_explained(models, message):
    with pytest.raises(wp.InputError, match=message):
        layer_cake().petro.compare(models)
