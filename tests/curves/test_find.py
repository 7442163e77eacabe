import warnings

import numpy as np
import pandas as pd
import pytest
from welly import Curve, Well

from welly_petro.curves import find_logs
from welly_petro.errors import InputError

DEPTH = 1000 + np.arange(200) / 2
SAND = np.arange(200) % 20 >= 10
UPPER = np.arange(200) < 100


def well_of(curves, depth=DEPTH):
    """A well from {"NAME.unit": values}."""
    index, data = pd.Index(depth), {}
    for line, values in curves.items():
        name, _, unit = line.partition(".")
        frame = pd.DataFrame({name: np.broadcast_to(values, len(index))}, index=index)
        data[name] = Curve(frame, units=unit, index_units="m")
    return Well({"data": data})


def said(logs):
    return "\n".join(note.text for note in logs.notes)


def runs(upper, lower):
    return np.where(UPPER, upper, np.nan), np.where(UPPER, np.nan, lower)


@pytest.mark.parametrize(
    ("curves", "rt", "note"),
    [
        ({"ILM.ohmm": 5.0, "ILD.ohmm": 7.0, "IK.mS/m": 100.0}, 7, "rt=ILD"),
        ({"GZ4.ohmm": 5.0, "IK.mS/m": 100.0}, 10, "computed from the conductivity IK"),
        ({"GZ1.ohmm": 2.0, "GZ3.ohmm": 3.0, "GZ4.ohmm": 5.0}, 5, "apparent resistivity"),
        ({"ILM.ohmm": 5.0, "ILD.ohmm": np.nan}, 5, "medium"),
    ],
)
def test_the_best_resistivity_is_taken_and_shown(curves, rt, note):
    logs = find_logs(well_of(curves))
    assert (logs.values["rt"] == rt).all()
    assert note in said(logs)


def test_far_counts_before_near():
    assert find_logs(well_of({"NKTM.": 1.0, "NKTB.": 2.0})).sources == {"ngr": ("NKTB",)}


def test_rs_is_mud_only_in_a_former_soviet_file():
    assert "rm" in find_logs(well_of({"RS.ohmm": 1.0, "GK.": 5.0})).values
    assert "r_shallow" in find_logs(well_of({"RS.ohmm": 1.0, "GR.": 5.0})).values


def test_runs_are_converted_one_by_one_and_the_upper_wins_the_overlap():
    lower = np.where(np.arange(200) >= 90, 300.0, np.nan)
    logs = find_logs(well_of({"AK.": lower, "DT_1.us/ft": np.where(UPPER, 76.2, np.nan)}))
    np.testing.assert_allclose(logs.values["dt"], np.where(UPPER, 250, 300))
    assert logs.sources["dt"] == ("DT_1", "AK")


@pytest.mark.parametrize("deflection", [-40, 40])
def test_sp_runs_get_one_shale_line(deflection):
    upper, lower = runs(100.0 + deflection * SAND, -300.0 + deflection / 2 * SAND)
    logs = find_logs(well_of({"PS.mV": upper, "PS_2.mV": lower, "GK.": 10.0 - 6 * SAND}))
    np.testing.assert_allclose(logs.values["sp"], 100 + deflection * SAND * np.where(UPPER, 1, 0.5))


def test_count_runs_get_the_same_reference_levels():
    upper, lower = runs(2.0 + 3 * SAND, 900.0 + 2000 * SAND)
    logs = find_logs(well_of({"NGK.": upper, "NGK_2.": lower}))
    np.testing.assert_allclose(logs.values["ngr"], 2 + 3 * SAND)
    assert "levelled" in said(logs)


@pytest.mark.parametrize(("unit", "expected"), [("API", 8), ("uR/h", 80)])
def test_gamma_is_levelled_only_across_units(unit, expected):
    upper, lower = runs(80.0, 8.0)
    assert find_logs(well_of({"GR.API": upper, f"GR_2.{unit}": lower})).values["gr"][-1] == expected


def test_different_tools_are_spliced_only_on_request():
    upper, lower = runs(5.0, 7.0)
    well = well_of({"LLD.ohmm": upper, "ILD.ohmm": lower})
    logs = find_logs(well)
    assert logs.sources["rt"] == ("LLD",)
    assert "--curve rt=LLD,ILD" in said(logs)
    for choice in ("LLD,ILD", ["ild", "lld"]):
        assert find_logs(well, curves={"rt": choice}).values["rt"][[0, -1]].tolist() == [5, 7]


def test_overlapping_curves_are_no_runs():
    first = np.where(np.arange(200) < 180, 50.0, np.nan)
    assert find_logs(well_of({"GR.API": first, "GR_2.API": 60.0})).sources["gr"] == ("GR",)


def test_doubt_leaves_a_curve_out_until_it_is_settled():
    well = well_of({"DT.": 152.4, "GR.": 5.0})
    assert "dt" not in find_logs(well).values
    assert "--unit DT=us/ft" in said(find_logs(well))
    with pytest.raises(InputError, match="may be us/m or us/ft"):
        find_logs(well, curves={"dt": "DT"})
    assert find_logs(well, units={"DT": "us/ft"}).values["dt"][0] == pytest.approx(500)


def test_answers_and_own_results_are_inputs_only_when_named():
    well = well_of({"PHIF.%": 20.0, "GR.": 5.0, "RT.ohmm": 3.0})
    well.data["RT"].code = "wp|RT|rt|apply"
    assert list(find_logs(well).values) == ["gr"]
    logs = find_logs(well, curves={"phi": "PHIF", "gr": "none"})
    assert (list(logs.values), logs.values["phi"][0]) == (["phi"], 0.2)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"curves": {"gamma": "GR"}}, "Unknown role 'gamma'"),
        ({"curves": {"gr": "GRR"}}, "Did you mean GR"),
        ({"units": {"DT": "us/m"}}, "Unknown curve 'DT'"),
        ({"units": {"DEPT": "cubit"}}, "Unknown depth unit"),
    ],
)
def test_wrong_options(options, message):
    with pytest.raises(InputError, match=message):
        find_logs(well_of({"GR.": 5.0}), **options)


def test_a_raw_well_is_ordered_and_cleaned_but_not_changed():
    readings = ["7", "****", "6", "-9999", "5"]
    well = well_of({"GR.API": np.array(readings, dtype=object)}, [4.0, 3.0, 3.0, 2.0, 1.0])
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        logs = find_logs(well)
    np.testing.assert_array_equal(logs.values["gr"], [5, np.nan, 6, 7])
    assert logs.on_index(logs.depth).tolist() == [4, 3, 3, 2, 1]
    assert logs.index is well.data["GR"].index
    assert well.data["GR"].values.tolist() == readings


def test_curves_on_different_grids():
    well = well_of({"GR.API": [10.0, 20.0, 30.5]}, [0.0, 1.0, 2.0])
    well.data |= well_of({"RT.ohmm": 5.0}, [0.0, 0.5, 1.0]).data
    logs = find_logs(well)
    assert logs.index.tolist() == [0, 0.5, 1, 2]
    assert logs.values["gr"].tolist() == [10, 15, 20, 30.5]


def test_zeros_pad_an_sp_only_at_its_ends():
    padded = np.where(np.arange(200) < 5, 0, 30.0 + 20 * SAND)
    assert np.isnan(find_logs(well_of({"SP.mV": padded})).values["sp"]).sum() == 5
    assert not np.isnan(find_logs(well_of({"SP.mV": -40.0 * SAND})).values["sp"]).any()


def test_header_numbers_only_where_they_make_sense():
    well = well_of({"GR.": 5.0})
    rows = [
        ("BS", "", "216 mm"),
        ("RMF", "DEGF", 7.0),
        ("RM", "OHMM", 0.5),
        ("RMS", "OHMM", -999.25),
    ]
    well.header = pd.DataFrame(rows, columns=["mnemonic", "unit", "value"])
    logs = find_logs(well)
    assert logs.header == {"bit_size": 0.216, "rm": 0.5}
    assert "RMF 7.0 DEGF" in said(logs)


def test_readings_lost_here_and_there_stay_missing():
    gr = np.where(np.random.default_rng(1).random(200) < 0.4, np.nan, 50.0)
    np.testing.assert_array_equal(find_logs(well_of({"GR.API": gr})).values["gr"], gr)
