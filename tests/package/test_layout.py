"""Imports run one way, and the distribution holds every package."""

import ast
import configparser
import re
from collections import Counter
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

from welly_petro.registry import all_models

ROOT = Path(__file__).parents[2]
PACKAGE = ROOT / "plugin" / "welly_petro"
LAYERS = [
    "version errors arrays quantities flags moved methods",
    "samples language",
    "registry",
    "models",
    "beds",
    "curves",
    "io",
    "compat recipes",
    "engine",
    "results",
    "plots",
    "report",
    "comparison monitoring uncertainty",
    "calibration field",
    "accessors startup",
    "catalogue api_page",
    "cli __init__",
    "__main__",
]
RANK = {name: rank for rank, names in enumerate(LAYERS) for name in names.split()}
MODULES = sorted(PACKAGE.rglob("*.py"))


def layer(path):
    return path.relative_to(PACKAGE).parts[0].removesuffix(".py")


def module_name(path):
    return ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(
        ".__init__"
    )


NAMES = {module_name(path) for path in MODULES}


def nodes(path, kind):
    return [node for node in ast.walk(ast.parse(path.read_text("utf-8"))) if isinstance(node, kind)]


def imports(path):
    """Every imported module, wherever in the file the import stands."""
    for node in nodes(path, ast.Import | ast.ImportFrom):
        for alias in node.names:
            if isinstance(node, ast.Import):
                yield alias.name
            else:
                whole = f"{node.module}.{alias.name}"
                yield whole if whole in NAMES else node.module


def test_no_module_imports_from_its_own_layer_or_above():
    upward = [
        f"{path.relative_to(PACKAGE)} imports {name}"
        for path in MODULES
        for name in imports(path)
        if name.startswith("welly_petro.") and (other := name.split(".")[1]) != layer(path)
        if RANK[other] >= RANK[layer(path)]
    ]
    assert not upward


def test_no_imports_run_in_a_circle():
    graph = {module_name(path): set(imports(path)) & NAMES for path in MODULES}
    assert set(TopologicalSorter(graph).static_order()) == NAMES


def test_each_class_has_a_name_of_its_own():
    counts = Counter(node.name for path in MODULES for node in nodes(path, ast.ClassDef))
    assert [name for name, count in counts.items() if count > 1] == []


def test_the_engine_names_no_model_and_no_curve():
    models = all_models().values()
    curves = {output.name for model in models for output in model.outputs}
    names = {model.name for model in models} | curves | {"phi", "sw", "sg", "vcl", "rw", "rt"}
    for path in (PACKAGE / "engine").glob("*.py"):
        assert not names & set(re.findall(r"\w+(?:\.\w+)?", path.read_text("utf-8"))), path.name
        assert not [name for name in imports(path) if name.startswith("welly_petro.models")]


def test_only_the_layers_that_replay_a_run_look_inside_it():
    readers = {
        layer(path)
        for path in MODULES
        if {"welly_petro.engine.run", "welly_petro.engine.binder"} & set(imports(path))
        or re.search(r"(result|base)\.run\b", path.read_text("utf-8"))
    }
    assert readers == {"engine", "results", "comparison", "uncertainty"}


def test_every_note_has_a_code():
    bare = [
        f"{path.name}:{call.lineno}"
        for path in MODULES
        for call in nodes(path, ast.Call)
        if getattr(call.func, "id", "") == "Note" and len(call.args) + len(call.keywords) < 3
    ]
    assert not bare


@pytest.mark.parametrize(
    ("libraries", "allowed"),
    [
        ({"welly", "striplog", "pandas", "matplotlib"}, set(RANK) - {"models", "beds"}),
        ({"lasio", "openpyxl", "tomllib", "tomli_w", "csv"}, {"io", "compat"}),
    ],
)
def test_libraries_stay_in_their_layers(libraries, allowed):
    users = {layer(p) for p in MODULES for name in imports(p) if name.split(".")[0] in libraries}
    assert users and users <= allowed


def test_setup_cfg_lists_every_package():
    setup = configparser.ConfigParser()
    setup.read(ROOT / "setup.cfg")
    found = {".".join(path.parent.relative_to(PACKAGE.parent).parts) for path in MODULES}
    assert set(setup["options"]["packages"].split()) == found | {"welly_petro.sample_wells"}
