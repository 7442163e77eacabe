"""Tables of bed readings, core and well positions."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from welly_petro.arrays import Array
from welly_petro.curves.labels import metres_per_unit
from welly_petro.curves.logs import Logs
from welly_petro.curves.porosity_logs import settle_matrices
from welly_petro.curves.spelling import listed
from welly_petro.errors import InputError, Note
from welly_petro.io.files import PathLike, warn
from welly_petro.io.tables import synonyms as known
from welly_petro.io.tables.angles import to_decimal_degrees
from welly_petro.io.tables.checks import check_depths, fill_wells, refuse, required
from welly_petro.io.tables.columns import map_columns
from welly_petro.io.tables.synonyms import Column
from welly_petro.quantities import QUANTITIES


def read_beds(
    path: PathLike,
    *,
    encoding: str | None = None,
    curves: Mapping[str, str] | None = None,
    units: Mapping[str, str] | None = None,
) -> tuple[pd.DataFrame, Logs]:
    """Read a table with a row of log readings for each bed.

    Args:
        path: A CSV, TSV or xlsx file with a top and a base in every row.
        encoding: The text encoding; detected if not given.
        curves: Role to header, or to "none", where the headers do not say it.
        units: Header to its true unit.

    Returns:
        A DataFrame of `well`, `top`, `base` and every other column as written, and the
        readings by role in standard units, with one sample for each row. Guesses are in the
        latter's `notes`. Without a column of wells, the well is named after the file.

    Raises:
        InputError: A top or base is missing or wrong, or a reading is no number.

    Example:
        table, logs = wp.read_beds("beds.csv")
    """
    specs = [known.WELL, required(known.TOP), required(known.BASE), *known.READINGS]
    roles = {spec.name for spec in specs}
    chosen = {role.lower(): header for role, header in (curves or {}).items()}
    specs += [Column(r, "", r) for r in chosen if r not in roles and r in QUANTITIES]
    mapped = map_columns(path, specs, encoding=encoding, columns=chosen, units=units)
    table = mapped.table
    fill_wells(mapped)
    check_depths(mapped)
    stem = pd.Series([table.path.stem] * len(table.rows), dtype=object)
    mapped.values = {"well": stem} | mapped.values
    if mapped.depth_unit is None:
        fix = f"--unit {mapped.headers['top']}=ft"
        table.notes.append(
            Note(
                "guessed", f"Depth has no unit: taken as m ({fix} to change)", "depth_unit_assumed"
            )
        )
    unit = mapped.depth_unit or "m"
    frame = mapped.frame(("well", "top", "base"))
    top, base = mapped.values["top"], mapped.values["base"]
    readings: dict[str, Array] = {
        role: values
        for role, values in mapped.values.items()
        if role not in ("well", "top", "base") and not np.isnan(values).all()
    }
    numeric = [name for name in frame.columns[3:] if frame[name].dtype == float]
    logs = Logs(
        table.path.stem,
        (top + base) / 2,
        readings,
        unit,
        metres_per_unit(unit) or 1.0,
        sources={role: (mapped.headers[role],) for role in readings},
        curves={name: frame[name].to_numpy(copy=True) for name in numeric},
        units={name: frame.attrs["units"].get(name, "") for name in numeric},
        notes=table.notes,
        index=frame.index,
        bounds=(top, base),
        spare=tuple(name for name in numeric if name not in mapped.headers.values()),
    )
    settle_matrices(logs, {name: name for name in numeric}, {})
    warn(table.notes, table.path.name)
    return frame, logs


def read_core(
    path: PathLike,
    *,
    encoding: str | None = None,
    columns: Mapping[str, str] | None = None,
    units: Mapping[str, str] | None = None,
) -> pd.DataFrame:
    """Read core analyses as a DataFrame.

    It has `depth` and `phi` and, where the file does, `perm` (mD), `core`, `well`, `vcl`,
    `grain_density` (g/cm³) and `sw`; volumes are fractions. Other columns follow as written.
    A table of intervals gets their middles as `depth`.

    Args:
        path: A CSV, TSV, xlsx or xls file, or a `TableFile`.
        encoding: The text encoding; detected if not given.
        columns: The header of a column that is not recognised: `{"depth": "MD"}`.
        units: A column's true unit, by its header.

    Returns:
        A DataFrame. Its `attrs` have the depth unit and the guesses.

    Example:
        wp.read_core("core.xlsx")
    """
    specs = (
        *(
            known.DEPTH,
            required(known.CORE_PHI),
            known.CORE_PERM,
            known.CORE,
            known.WELL,
            known.WELL_NUMBER,
        ),
        *(known.VCL, known.GRAIN_DENSITY, known.SW, known.TOP, known.BASE),
    )
    mapped = map_columns(
        path,
        specs,
        encoding=encoding,
        columns=columns,
        units=units,
        may_be_empty=("phi",),
        lab=True,
    )
    values, table = mapped.values, mapped.table
    fill_wells(mapped)
    if "depth" not in values:
        if "top" not in values:
            raise InputError(
                f"{table.path.name}: No column for depth among {listed(list(table.cells), 12)}. "
                "Head it with one of: depth, MD, глибина, глубина."
            )
        check_depths(mapped)
        middle = (values["top"] + np.fmax(values.get("base", np.nan), values["top"])) / 2
        mapped.values = {"depth": middle} | values
        mapped.headers["depth"], mapped.units["depth"] = mapped.headers["top"], mapped.units["top"]
        source = "the middle of each interval" if "base" in values else mapped.headers["top"]
        table.notes.append(Note("guessed", f"depth is {source}", "depth_column"))
    refuse(mapped, "depth", np.isnan(mapped.values["depth"]), "no value. Fill it in.")
    check_depths(mapped, "depth")
    frame = mapped.frame()
    warn(table.notes, table.path.name)
    return frame


def read_positions(
    path: PathLike,
    *,
    encoding: str | None = None,
    columns: Mapping[str, str] | None = None,
    units: Mapping[str, str] | None = None,
) -> pd.DataFrame:
    """Read well positions as a DataFrame.

    It has `well`, and `x` and `y` (in metres if the file states a unit) or `lon` and `lat`
    in decimal degrees, also from degrees, minutes and seconds. Other columns follow as written.

    Args:
        path: A CSV, TSV, xlsx or xls file, or a `TableFile`.
        encoding: The text encoding; detected if not given.
        columns: The header of a column that is not recognised: `{"depth": "MD"}`.
        units: A column's true unit, by its header.

    Returns:
        A DataFrame with a row per well.

    Example:
        wp.read_positions("wells.csv")
    """
    specs = (required(known.NAMED_WELL), known.WELL_NUMBER, known.X, known.Y, known.LON, known.LAT)
    mapped = map_columns(
        path, specs, encoding=encoding, columns=columns, units=units, prepare=to_decimal_degrees
    )
    values, table = mapped.values, mapped.table
    pair = next((pair for pair in (("x", "y"), ("lon", "lat")) if set(pair) <= set(values)), None)
    if pair is None:
        raise InputError(
            f"{table.path.name}: No coordinates among {listed(list(table.cells), 12)}. "
            "Head them x and y, or lon and lat."
        )
    for name in pair:
        refuse(mapped, name, np.isnan(values[name]), "no value. Fill it in, or delete the row.")
    for name, limit in (("lon", 360), ("lat", 90)):
        if name in values:
            refuse(mapped, name, np.abs(values[name]) > limit, "this is not in decimal degrees.")
    if length := metres_per_unit(mapped.units.get("x") or mapped.units.get("y", "")):
        for name in {"x", "y"} & set(values):
            values[name] = values[name] * (metres_per_unit(mapped.units[name]) or length)
            mapped.units[name] = "m"
    frame = mapped.frame()
    moved = frame.duplicated("well") & ~frame.duplicated(["well", *pair])
    refuse(mapped, "well", moved.to_numpy(), "this well has another position above. Keep one.")
    warn(table.notes, table.path.name)
    return frame
