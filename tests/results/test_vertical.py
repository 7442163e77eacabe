"""True vertical depth of one well. All logs are synthetic."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from welly import Location

import welly_petro as wp
from tests.made_up import layer_cake
from welly_petro.cli.main import main

DEPTH = 1000.05 + np.arange(500) / 10
SLANT = [[0, 60, 0], [1100, 60, 0]]


def test_a_survey_gives_curves_tables_and_a_line_in_the_summary(tmp_path):
    well = layer_cake()
    result = well.petro.interpret(rw=0.05, deviation=SLANT, datum=30)
    assert well.data["TVDSS"].df["TVDSS"].to_numpy() == approx(DEPTH / 2 - 30)
    sand = result.table[result.table["PAY"] == 1].iloc[0]
    assert [sand.top_tvd, sand.base_tvdss] == approx([505, 480])
    assert "TVD 500.0 to 525.0, TVDSS 470.0 to 495.0, net 10.0, pay 5.0" in result.report()
    wp.save_recipe(result.recipe, tmp_path / "r.toml")
    again = layer_cake().petro.interpret(tmp_path / "r.toml")
    pd.testing.assert_frame_equal(again.summary, result.summary)
    assert "survey_from_recipe" in [note.code for note in again.notes]


@pytest.mark.parametrize(
    "text",
    [
        "MD (ft),TVD (ft)\n0,0\n4000,2000\n",
        "Measured Depth [m];Inclination [deg];Azimuth Grid [deg]\n0;60,0;5\n1100;60,0;5\n",
        "# MD INCL AZIM\n0 60 0\n1100 60 0\n",
        "md,inc,azi,tvd\n900,60,0,450\n1100,60,0,550\n",
        "md,inc,azi,tvd\n0,60,0,-30\n1100,60,0,520\n",
    ],
)
def test_one_well_with_a_deviation_file_keeps_its_summary(text, tmp_path, capsys):
    wp.write_las(layer_cake(), tmp_path / "w.las")
    (tmp_path / "dev.txt").write_text(text)
    words = ["interpret", tmp_path / "w.las", "--deviation", tmp_path / "dev.txt", "--no-plot"]
    assert main([*map(str, words), "--out", str(tmp_path / "out")]) == 0
    assert "Vertical, in m: TVD 500.0 to 525.0" in capsys.readouterr().out


def test_the_wells_own_curve_and_datum(tmp_path):
    wp.write_las(layer_cake(TVD=(DEPTH / 2, "m")), tmp_path / "w.las")
    text = (tmp_path / "w.las").read_text().replace("~Parameter", "~Parameter\nEKB.FT 100 :")
    (tmp_path / "w.las").write_text(text)
    result = wp.read_well(tmp_path / "w.las").petro.interpret()
    assert result.values["TVDSS"] == approx(DEPTH / 2 - 30.48) and "TVD" not in result.curves


@pytest.mark.parametrize("sign", [1, -1])
def test_a_subsea_curve_alone_gives_thicknesses_and_no_tvd(sign):
    row = layer_cake(TVDSS=(sign * (DEPTH / 2 - 30), "m")).petro.interpret().summary.iloc[0]
    assert [row.top_tvdss, row.gross_tvd] == approx([470, 25]) and "top_tvd" not in row


def test_a_welly_survey_that_was_carried_on_to_total_depth():
    well = layer_cake()
    well.location = Location()
    well.location.add_deviation(
        np.array([[0, 60, 0], [900, 60, 0.0]]), 1100, update_deviation=False
    )
    assert well.petro.interpret().values["TVD"] == approx(DEPTH / 2)
