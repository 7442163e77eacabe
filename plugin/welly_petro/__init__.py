"""Porosity, cement type, gas saturation and beds from well logs, for welly and striplog.

Importing this package adds `.petro` to Well, Curve, Project and Striplog. The rest of the
package loads when it is first used.
"""

import warnings
from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

with warnings.catch_warnings():
    # welly's own import of pkg_resources is nothing that our users can act on.
    warnings.filterwarnings("ignore", "pkg_resources is deprecated")
    import welly  # noqa: F401

from welly_petro import moved, startup
from welly_petro.version import __version__

if TYPE_CHECKING:
    from welly_petro import calibration as calibrate
    from welly_petro import field, models, plots
    from welly_petro.arrays import Array, Values
    from welly_petro.beds import rules as classifiers
    from welly_petro.beds.verdict import Verdict
    from welly_petro.comparison import Comparison, compare
    from welly_petro.curves import Zone
    from welly_petro.curves.roles import register_log
    from welly_petro.errors import InputError, Note, PetroWarning
    from welly_petro.flags import Flag
    from welly_petro.io import (
        TableFile,
        read_beds,
        read_core,
        read_deviation,
        read_las,
        read_positions,
        read_table,
        read_tops,
        read_well,
        write_las,
        write_table,
        write_workbook,
    )
    from welly_petro.monitoring import Monitoring, monitor
    from welly_petro.quantities import Quantity
    from welly_petro.recipes.files import load_recipe, save_recipe
    from welly_petro.recipes.recipe import Recipe, Step
    from welly_petro.registry import (
        Class,
        Default,
        Guess,
        Output,
        classifier,
        register_recipe,
        transform,
    )
    from welly_petro.report import Viewer, view
    from welly_petro.results.interpretation import interpret, interpret_table
    from welly_petro.results.result import Result
    from welly_petro.samples import sample_path
    from welly_petro.uncertainty import Uncertainty, simulate

__all__ = [
    "Array",
    "Class",
    "Comparison",
    "Default",
    "Flag",
    "Guess",
    "InputError",
    "Monitoring",
    "Note",
    "Output",
    "PetroWarning",
    "Quantity",
    "Recipe",
    "Result",
    "Step",
    "TableFile",
    "Uncertainty",
    "Values",
    "Verdict",
    "Viewer",
    "Zone",
    "__version__",
    "calibrate",
    "classifier",
    "classifiers",
    "compare",
    "field",
    "interpret",
    "interpret_table",
    "load_recipe",
    "models",
    "monitor",
    "plots",
    "read_beds",
    "read_core",
    "read_deviation",
    "read_las",
    "read_positions",
    "read_table",
    "read_tops",
    "read_well",
    "register_log",
    "register_recipe",
    "sample_path",
    "save_recipe",
    "simulate",
    "transform",
    "view",
    "write_las",
    "write_table",
    "write_workbook",
]


# The module of each public name; any other is in `io`.
_HOMES = {
    "arrays": "Array Values",
    "beds.verdict": "Verdict",
    "comparison": "Comparison compare",
    "curves": "Zone",
    "curves.roles": "register_log",
    "errors": "InputError Note PetroWarning",
    "flags": "Flag",
    "monitoring": "Monitoring monitor",
    "quantities": "Quantity",
    "recipes.files": "load_recipe save_recipe",
    "recipes.recipe": "Recipe Step",
    "registry": "Class Default Guess Output classifier register_recipe transform",
    "report": "Viewer view",
    "results.interpretation": "interpret interpret_table",
    "results.result": "Result",
    "samples": "sample_path",
    "uncertainty": "Uncertainty simulate",
}
_MODULES = {"calibrate": "calibration", "classifiers": "beds.rules"}


def _find(name: str) -> Any:
    module = f"{__name__}.{_MODULES.get(name, name)}"
    if name.isidentifier() and name[0] != "_" and module not in moved.MOVED and find_spec(module):
        return import_module(module)
    if name not in __all__:
        return moved.old_attribute(__name__, name)
    home = next((home for home, names in _HOMES.items() if name in names.split()), "io")
    found = globals()[name] = getattr(import_module(f"{__name__}.{home}"), name)
    return found


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


# Hidden from type checkers, which would then accept any misspelt name.
if not TYPE_CHECKING:
    __getattr__ = _find

moved.install()
startup.install()
