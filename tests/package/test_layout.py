"""Imports run one way, and the distribution holds every package."""

import ast
import configparser
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PACKAGE = ROOT / "plugin" / "welly_petro"
LAYERS = [
    "version errors arrays quantities flags samples",
    "registry",
    "models",
    "beds",
    "curves",
    "io",
    "compat recipes",
    "engine",
    "results",
    "plots",
    "comparison monitoring uncertainty",
    "calibration field",
    "accessors",
    "catalogue",
    "cli __init__",
    "__main__",
]
RANK = {name: rank for rank, names in enumerate(LAYERS) for name in names.split()}
MODULES = sorted(PACKAGE.rglob("*.py"))


def layer(path):
    return path.relative_to(PACKAGE).parts[0].removesuffix(".py")


def imports(path):
    """Each imported name, and whether it is imported as soon as the module is."""
    tree = ast.parse(path.read_text("utf-8"))
    for node in ast.walk(tree):
        if isinstance(node, ast.Import | ast.ImportFrom):
            prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            yield from ((prefix + alias.name, node in tree.body) for alias in node.names)


def test_no_module_imports_from_its_own_layer_or_above():
    upward = [
        f"{path.relative_to(PACKAGE)} imports {name}"
        for path in MODULES
        for name, at_once in imports(path)
        if name.startswith("welly_petro.") and (other := name.split(".")[1]) != layer(path)
        if RANK[other] >= RANK[layer(path)] and RANK[other] > 0
        # A result draws itself on request, and a figure names the type of what it draws.
        if at_once or "plots" not in (other, layer(path))
    ]
    assert not upward


@pytest.mark.parametrize(
    ("libraries", "allowed"),
    [
        ({"welly", "striplog", "pandas", "matplotlib"}, set(RANK) - {"models", "beds"}),
        ({"lasio", "openpyxl", "tomllib", "tomli_w", "csv"}, {"io", "compat"}),
    ],
)
def test_libraries_stay_in_their_layers(libraries, allowed):
    users = {layer(p) for p in MODULES for name, _ in imports(p) if name.split(".")[0] in libraries}
    assert users and users <= allowed


def test_setup_cfg_lists_every_package():
    setup = configparser.ConfigParser()
    setup.read(ROOT / "setup.cfg")
    found = {".".join(path.parent.relative_to(PACKAGE.parent).parts) for path in MODULES}
    assert set(setup["options"]["packages"].split()) == found | {"welly_petro.sample_wells"}
