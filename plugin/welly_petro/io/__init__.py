"""Reading and writing files: LAS, DLIS, LIS, tables and TOML."""

from functools import partial

from welly_petro import moved
from welly_petro.io.files import TableFile, atomic_write, safe_filename
from welly_petro.io.las.read import read_las
from welly_petro.io.las.write import write_las
from welly_petro.io.tables.cells import is_table
from welly_petro.io.tables.columns import read_columns
from welly_petro.io.tables.deviation import read_deviation
from welly_petro.io.tables.synonyms import Column
from welly_petro.io.tables.table import read_table
from welly_petro.io.tables.tops import read_tops
from welly_petro.io.tables.well_tables import read_beds, read_core, read_positions
from welly_petro.io.tables.write import write_table, write_workbook
from welly_petro.io.toml import read_toml, write_toml
from welly_petro.io.wells import read_well

__all__ = [
    "Column",
    "TableFile",
    "atomic_write",
    "is_table",
    "read_beds",
    "read_columns",
    "read_core",
    "read_deviation",
    "read_las",
    "read_positions",
    "read_table",
    "read_toml",
    "read_tops",
    "read_well",
    "safe_filename",
    "write_las",
    "write_table",
    "write_toml",
    "write_workbook",
]

__getattr__ = partial(moved.old_attribute, __name__)
