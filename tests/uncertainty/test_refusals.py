import pytest
from hypothesis import given
from hypothesis import strategies as st

import welly_petro as wp
from tests.made_up import layer_cake
from welly_petro.uncertainty.distributions import parse


@pytest.mark.parametrize(
    ("vary", "message"),
    [
        ({}, "Nothing in this run has an uncertainty"),
        ({"rw": "lognormal(1)", "rt": "lognormal(0%)", "m": 0}, "Nothing in this run"),
        (["rw"], "must map names"),
        ({"rww": 0.1}, "Did you mean rw"),
        ({"sigma": 1}, "Cannot vary sigma"),
        ({"KG": 0.1}, "Cannot vary KG"),
        ({"Gass:rw": "5%"}, "Did you mean Gas"),
        ({"rw": "gauss(0.1)"}, "Unknown distribution"),
        ({"rw": "a lot"}, "unclear"),
        ({"rw": True}, "unclear"),
        ({"rw": -0.01}, "cannot be negative"),
        ({"rw": float("nan")}, "does not take"),
        ({"m": [1.8, 2.2]}, "list of numbers"),
        ({"m": "uniform(2.2, 1.8)"}, "must rise"),
        ({"m": "triangular(1.8, 2.2)"}, "does not take"),
        ({"m": "normal(0,1)"}, "one number or two"),
        ({"m": ["5%", "uniform(1.8, 2.2)"]}, "Give one of them"),
        ({"m": ["5%", "10%"]}, "Give one of them"),
        ({"rw": "lognormal(0.3)"}, "factor must be above 1"),
        ({"rhob": "uniform(2.2, 2.4)"}, "would replace them all"),
        ({"rw": 0.1}, "impossible in 31 %"),
        ({"rt": 30}, "impossible in"),
        ({"rhob": 15}, r"Check its unit \(g/cm3\)"),
        ({"KP": 2}, r"Check its unit \(v/v\)"),
        ({"KP_DEN": 2}, r"Check its unit \(v/v\)"),
        ({"gr_shale": 60}, "Some draws are impossible for index.gamma"),
    ],
)
def test_a_wrong_distribution_is_refused(cake, vary, message):
    with pytest.raises(wp.InputError, match=message):
        cake.uncertainty(vary, draws=200)


@pytest.mark.parametrize("options", [{"draws": 5}, {"draws": 1e3}, {"seed": -1}, {"seed": None}])
def test_wrong_options_are_refused(cake, options):
    with pytest.raises(wp.InputError, match="whole number"):
        cake.uncertainty({"m": 0.1}, **options)


def test_one_range_cannot_replace_the_zones_own_values(run_cake):
    result = run_cake(zones={"Gas": {"m": 1.8}})
    with pytest.raises(wp.InputError, match="more than one value"):
        result.uncertainty({"m": "uniform(1.9, 2.1)"})
    outcome = result.uncertainty({"m": "uniform(1.9, 2.1)", "Gas:m": 0.1}, draws=20)
    assert set(outcome.tornado["source"]) == {"m", "Gas:m"}


def test_a_run_that_lacks_what_is_needed_is_refused(run_cake):
    with pytest.raises(wp.InputError, match="no tops"):
        run_cake(tops=None).uncertainty({"Gas:m": 0.1})
    with pytest.raises(wp.InputError, match="no porosity or saturation"):
        run_cake(layer_cake(RHOB=None, DT=None)).uncertainty({"gr": 5})
    with pytest.raises(wp.InputError, match=r"\[uncertainty\]: 'rww'"):
        run_cake(recipe={"uncertainty": {"rww": 0.1}}).uncertainty()


@given(
    st.sampled_from(["", "normal", "lognormal", "uniform", "triangular", "noise"]),
    st.text("0123456789.,;% -e", max_size=12),
)
def test_any_text_is_refused_or_reads_back_the_same(shape, numbers):
    try:
        found = parse("x", f"{shape}({numbers})" if shape else numbers)
    except wp.InputError:
        return
    for each in found:
        (again,) = parse("x", str(each))
        assert (again.shape, again.relative) == (each.shape, each.relative)
        assert again.numbers == pytest.approx(each.numbers, rel=1e-5)
