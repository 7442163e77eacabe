"""What was released keeps working: names, arguments, flags, module paths, recipes and files."""

import json
import sys
from importlib import import_module
from pathlib import Path

import numpy as np
import pytest

import welly_petro as wp
from tests.package import released
from welly_petro.curves.stamps import own_curves
from welly_petro.moved import MOVED

FOLDER = Path(__file__).parents[1] / "data" / "released"
THEN = json.loads((FOLDER / "surface.json").read_text())


@pytest.fixture(scope="module")
def now():
    return released.surface()


def still_accepts(old, new):
    """Whether every call that fitted the old arguments fits the new."""
    # A method's first argument has any name, and passed-on `**options` may be spelt out.
    if old.startswith("self"):
        old, new = old.removesuffix("**options").partition(" ")[2], new.partition(" ")[2]
    old, new = old.split(), new.split()
    by_place = [[a.rstrip("=") for a in each if a[0] not in "*."] for each in (old, new)]
    names = {each.strip("*=") for each in new if each[:2] not in ("**", "..")}
    kept = all(
        any(other[:2] == each[:2] for other in new)
        if each[:2] in ("**", "..")
        else each.strip("*=") in names
        for each in old
    )
    required = [
        {a.strip("*") for a in each if a[-1] != "=" and a[:2] not in ("**", "..")}
        for each in (old, new)
    ]
    return kept and by_place[1][: len(by_place[0])] == by_place[0] and required[1] <= required[0]


@pytest.mark.parametrize(
    ("new", "fits"),
    [
        ("a b= *c= *d=", True),
        ("a *b= *c=", False),
        ("a b= *c", False),
        ("b= a *c=", False),
        ("a b=", False),
    ],
)
def test_the_check_of_arguments_can_fail(new, fits):
    assert still_accepts("a b= *c=", new) is fits


def test_every_name_and_argument_is_still_there(now):
    assert sorted(set(THEN["names"]) - set(now["names"])) == []
    changed = {
        name: (old, now["names"][name])
        for name, old in THEN["names"].items()
        if old is not None and not still_accepts(old, now["names"][name] or "")
    }
    assert changed == {}


def test_every_flag_and_curve_name_is_still_there(now):
    for command, flags in THEN["flags"].items():
        assert set(flags) <= set(now["flags"][command]), command
    assert THEN["curves"].items() <= now["curves"].items()


def test_every_module_path_still_imports(now, monkeypatch):
    gone = set(THEN["modules"]) - set(now["modules"])
    assert gone == set(MOVED)
    for name in sorted(gone):
        monkeypatch.delitem(sys.modules, name, raising=False)
        with pytest.warns(DeprecationWarning, match=f"{name} has moved to"):
            assert import_module(name).__all__


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_old_paths_give_the_same_objects():
    from welly_petro.io.las_read import read_las
    from welly_petro.workflow.interpretation import interpret

    assert (read_las, interpret) == (wp.read_las, wp.interpret)
    assert wp.field.monitoring.monitor is wp.monitor
    assert wp.workflow.uncertainty.outcome.Uncertainty is wp.Uncertainty


@pytest.mark.parametrize("recipe", released.RECIPES)
def test_a_saved_recipe_gives_the_curves_that_it_gave_then(recipe):
    well, then = released.sample_well(), wp.read_las(FOLDER / f"{recipe}.las")
    wp.interpret(well, FOLDER / f"{recipe}.toml")
    assert {"KP", "KG", "PAY"} <= set(then.data)
    assert list(own_curves(well)) == list(then.data)
    for name, curve in then.data.items():
        np.testing.assert_allclose(well.data[name].df.iloc[::7], curve.df, atol=2e-6, err_msg=name)


def test_the_curves_of_an_old_result_file_are_known_as_results():
    stamps = own_curves(wp.read_las(FOLDER / "standard.las"))
    assert stamps["KP"][:3] == ("KP", "phi", "recipe standard")
    assert "KP_AK" in stamps["KP"].inputs
