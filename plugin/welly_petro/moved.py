"""Modules that have moved. Their old paths still import, with a DeprecationWarning."""

import sys
import warnings
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

_PACKAGE = "welly_petro."
# Each old path, and the modules that now hold its names. `*` stands for the old path's last word.
_TABLE = {
    "calibration.outcome": "calibration.fits",
    "field.outcome": "field.outputs",
    "field.vertical": "curves.vertical",
    "field.monitoring": "monitoring",
    "field.monitoring.{borehole dates formation job open_hole options placing}": "monitoring.*",
    "field.monitoring.{report saturation solving surveys tables}": "monitoring.*",
    "field.monitoring.{junk depth_match}": "monitoring.placing",
    "field.monitoring.contact": "monitoring.tables",
    "field.monitoring.outcome": "monitoring.time_lapse",
    "io.code_pages": "io.encoding",
    "io.figures": "io.files",
    "io.{las_items las_header}": "io.las.header",
    "io.{las_rows las_parser}": "io.las.rows",
    "io.{las_data las_depth las_file las_merge las_read las_write}": "io.las.*",
    "io.las_format": "io.las.write",
    "io.{cells numbers columns intervals tops well_tables well_values table}": "io.tables.*",
    "io.table_header": "io.tables.table",
    "io.{column synonyms}": "io.tables.synonyms",
    "io.{table_checks table_write}": "io.tables.*",
    "workflow": "engine",
    "workflow.{run binder calls derivation segments zonation}": "engine.* quantities flags",
    "workflow.picks": "models.guesses registry",
    "workflow.{recipe validation}": "recipes.*",
    "workflow.recipe_file": "recipes.files",
    "workflow.{result bed_table pay interpretation from_files single}": "results.*",
    "workflow.{striplogs tops notes}": "results.*",
    "workflow.report": "results.terminal",
    "workflow.export": "results.saving",
    "workflow.comparison": "comparison",
    "workflow.uncertainty": "uncertainty",
    "workflow.uncertainty.{caveats distributions entries reach replay}": "uncertainty.*",
    "workflow.uncertainty.{simulation sources tally}": "uncertainty.*",
    "workflow.uncertainty.outcome": "uncertainty.cases",
}
_RENAMED = {"Pick": "Guess", "Match": "DepthMatch", "check_recipe": "checked_recipe"}


def _expanded() -> dict[str, list[str]]:
    moved = {}
    for old, new in _TABLE.items():
        stem, _, words = old.rstrip("}").partition("{")
        for word in words.split() or [""]:
            last = word.removeprefix("las_").removeprefix("table_")
            moved[_PACKAGE + stem + word] = [_PACKAGE + n.replace("*", last) for n in new.split()]
    return moved


MOVED = _expanded()


class _OldModule(ModuleType):
    def __getattr__(self, name: str) -> Any:
        homes = [import_module(new) for new in MOVED[self.__name__]]
        if name == "__all__":
            return [key for key in vars(homes[0]) if not key.startswith("_")]
        if f"{self.__name__}.{name}" not in MOVED and not name.startswith("__"):
            for home in homes:
                for key in (name, _RENAMED.get(name, name)):
                    if hasattr(home, key):
                        return getattr(home, key)
        return old_attribute(self.__name__, name)


class _OldPaths:
    """Finds and loads the old paths for Python's import system."""

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        return ModuleSpec(name, self, is_package=True) if name in MOVED else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> ModuleType:
        return _OldModule(spec.name)

    def exec_module(self, module: ModuleType) -> None:
        text = f"{module.__name__} has moved to {MOVED[module.__name__][0]}. Import that."
        warnings.warn(text, DeprecationWarning, stacklevel=2)


def old_attribute(package: str, name: str) -> ModuleType:
    """Return a moved module that used to be an attribute of a package."""
    if f"{package}.{name}" not in MOVED:
        raise AttributeError(f"module {package!r} has no attribute {name!r}")
    return import_module(f"{package}.{name}")


def install() -> None:
    """Let the old paths import."""
    sys.meta_path.append(_OldPaths())
