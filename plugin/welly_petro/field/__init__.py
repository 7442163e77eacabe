"""Many wells: batches, one scale, tables and maps."""

from functools import partial

from welly_petro import moved
from welly_petro.field.batch import Batch, interpret_field
from welly_petro.field.maps import FieldMap, make_map
from welly_petro.field.plan import Failure
from welly_petro.field.project import FieldResult, interpret_wells
from welly_petro.field.scale import Scale

__all__ = [
    "Batch",
    "Failure",
    "FieldMap",
    "FieldResult",
    "Scale",
    "interpret_field",
    "interpret_wells",
    "make_map",
]

__getattr__ = partial(moved.old_attribute, __name__)
