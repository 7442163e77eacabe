"""Any table with a row for each well, or each well and zone, such as the field table."""

from typing import Any

from welly_petro.curves.labels import metres_per_unit
from welly_petro.curves.spelling import listed
from welly_petro.errors import InputError
from welly_petro.io.files import PathLike, naming, warn
from welly_petro.io.tables import synonyms as known
from welly_petro.io.tables.synonyms import Column
from welly_petro.io.tables.table import load_table

_ZONE = Column("zone", "formation|horizon|горизонт|пласт|зона", text=True)
_SPECS = (known.WELL, _ZONE, known.X, known.Y, known.LON, known.LAT)


def read_well_values(path: PathLike, encoding: str | None = None) -> Any:
    """A DataFrame of `well` and any `zone`, `x`, `y` (metres), `lon`, `lat`; the rest as written.

    Unlike `read_columns`, it lets each row have its own `depth_unit`.
    """
    table = load_table(path, encoding, lambda header: any(s.match(header) for s in _SPECS))
    columns: dict[str, Any] = {}
    taken = set()
    with naming(table.path):
        for spec in _SPECS:
            if found := [(rank, h) for h in table.cells if (rank := spec.match(h))]:
                (_, unit), header = min(found)
                factor = metres_per_unit(table.units[header] or unit) or 1.0
                taken.add(header)
                columns[spec.name] = (
                    table.texts(header) if spec.text else table.numbers(header) * factor
                )
        if "well" not in columns:
            raise InputError(f"No column of wells among {listed(list(table.cells))}. Head it well.")
        columns |= {header: table.column(header) for header in table.cells if header not in taken}
    if columns["well"].isna().any():
        raise table.fault(int(columns["well"].isna().argmax()), "well", "no name. Fill it in.")
    warn(table.notes, table.path.name)
    return table.frame(columns, table.units)
