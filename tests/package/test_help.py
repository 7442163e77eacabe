"""Every public function has help, and the package loads only what is used."""

import ast
import inspect
import re
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

import welly_petro as wp
from welly_petro.api_page import api_page, public_functions
from welly_petro.registry import all_classifiers, all_models

PUBLIC = {f"{holder}.{name}": function for holder, name, function in public_functions()}


@pytest.mark.parametrize("name", PUBLIC)
def test_a_public_function_has_arguments_a_result_and_an_example(name):
    text, signature = inspect.getdoc(PUBLIC[name]), inspect.signature(PUBLIC[name])
    described = set(re.findall(r"^    \**(\w+): ", text, re.M))
    assert set(signature.parameters) - {"self"} <= described
    returned = signature.return_annotation
    assert returned is not signature.empty and not re.search(r"^(typing\.)?Any$", str(returned))
    assert returned is None or "\nReturns:\n" in text
    assert ast.parse(textwrap.dedent(text.partition("\nExample:\n")[2])).body


def test_an_accessor_has_its_functions_keywords_and_help():
    method = wp.read_las(wp.sample_path("synthetic_46.las")).petro.interpret
    assert list(inspect.signature(method).parameters)[:2] == ["recipe", "tops"]
    assert "zones: Parameters by zone" in method.__doc__ and "well: Any" not in method.__doc__


def test_a_models_help_has_its_units_from_the_registry():
    assert "rw: formation water resistivity, in ohm.m." in wp.models.saturation.archie.__doc__
    for method in (*all_models().values(), *all_classifiers().values()):
        if method.is_built_in:
            assert all(f"\n    {name}: " in method.function.__doc__ for name in method.arguments)


def test_the_api_page_is_current():
    page = Path(__file__).parents[2] / "docs" / "api.md"
    assert page.read_text("utf-8") == api_page(), "welly-petro models --api > docs/api.md"


def test_every_public_name_loads():
    assert all(getattr(wp, name) is not None for name in wp.__all__)
    assert set(wp.__all__) <= set(dir(wp)) and not hasattr(wp, "read_lass")


@pytest.mark.parametrize(
    "code",
    [
        "import welly_petro\n"
        "assert not {'striplog', 'bokeh', 'dlisio', 'welly_petro.models'} & set(sys.modules)\n"
        "import striplog\n"
        "assert striplog.Striplog([striplog.Interval(0, 1)]).petro.legend",
        "import striplog, welly_petro\n"
        "assert striplog.Striplog([striplog.Interval(0, 1)]).petro.legend",
        "from welly_petro.results.interpretation import interpret\n"
        "import welly_petro as wp\n"
        "assert interpret(wp.read_las(wp.sample_path('synthetic_46.las'))).plot().axes\n"
        "assert not {'bokeh', 'dlisio', 'distributed'} & set(sys.modules)",
    ],
    ids=["striplog later", "striplog first", "a deep import"],
)
def test_imports_work_in_any_order_and_load_no_extra(code):
    call = [sys.executable, "-W", "ignore", "-c", f"import sys\n{code}"]
    done = subprocess.run(call, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stderr
