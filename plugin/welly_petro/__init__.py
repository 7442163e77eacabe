"""Porosity, cement type, gas saturation and beds from well logs, for welly and striplog.

Importing this package adds `.petro` to Well, Curve, Project and Striplog.
"""

import warnings
from functools import partial

with warnings.catch_warnings():
    # welly's own import of pkg_resources is nothing that our users can act on.
    warnings.filterwarnings("ignore", "pkg_resources is deprecated")
    import welly  # noqa: F401

from welly_petro import accessors, compat, field, models, moved, plots
from welly_petro import calibration as calibrate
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
from welly_petro.version import __version__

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

__getattr__ = partial(moved.old_attribute, __name__)

moved.install()
compat.repair()
accessors.install()
