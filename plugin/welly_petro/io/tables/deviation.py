"""Deviation surveys."""

import re
from collections.abc import Mapping

import numpy as np
import pandas as pd

from welly_petro.curves.labels import metres_per_unit
from welly_petro.errors import InputError
from welly_petro.io.files import PathLike, warn
from welly_petro.io.tables import synonyms as known
from welly_petro.io.tables.checks import fill_wells
from welly_petro.io.tables.columns import map_columns
from welly_petro.io.tables.synonyms import Column

_COLUMNS = (
    known.WELL,
    known.WELL_NUMBER,
    Column(
        "md",
        "measured depth|depth|dept|глибина|глубина",
        "depth",
        required=True,
        words=r"md\w{0,3}|measured|стволу",
        unless=known.DEPTH.unless,
    ),
    Column(
        "inc",
        "inclination|incl|devi|dev|angle|zenith|кут|зенітний кут|угол|зенитный угол",
        words=r"incl?|inclination|deviation|drift|зенит\w*|зеніт\w*",
        unless=r"azi\w*|rate|dls",
    ),
    Column("azi", "azimuth|azim|az|hazi|азимут", words=r"azi?m?|azimuth|азимут", unless="rate"),
    Column("tvd", "true vertical depth|tvd rkb|tvd kb|tvdrt|вертикальная глубина", "depth"),
)
# As Petrel writes it: `# WELL DATUM (KB, Kelly bushing, from MSL): 20.0 (m)`.
_DATUM = re.compile(r"(?i)\b(?:datum|kb|elevation)\b[^:=]*[:=]\s*(-?\d+\.?\d*)\s*\(?(\w*)")
_WELL_NAME = re.compile(r"(?i)#\s*well name\s*:\s*(.+)")


def read_deviation(
    path: PathLike, *, encoding: str | None = None, columns: Mapping[str, str] | None = None
) -> pd.DataFrame:
    """Read deviation surveys from a table or a Petrel file.

    Args:
        path: A table of measured depth with inclination and azimuth, or with TVD.
        encoding: The text encoding; detected if not given.
        columns: The header of `well`, `md`, `inc`, `azi` or `tvd`, where it is not recognised.

    Returns:
        A DataFrame of `md` and, where the file has them, `inc` and `azi` in degrees, `tvd` and
        `well`. Its `attrs` have the `depth_unit`, the `datum` above sea level in that unit, and the
        `well` that a comment names; each is None if the file does not say.

    Raises:
        InputError: A column is missing, or a value is no number.

    Example:
        well.petro.interpret(deviation=wp.read_deviation("well.dev"))
    """
    mapped = map_columns(path, _COLUMNS, encoding=encoding, columns=columns)
    values, table = mapped.values, mapped.table
    if "inc" not in values and "tvd" not in values:
        raise InputError(f"{table.path.name}: No column of inclinations. Head it inc, in degrees.")
    fill_wells(mapped)
    for name in {"inc", "azi"} & set(values):
        if re.search(r"(?i)\brad", f"{mapped.headers[name]} {mapped.units[name]}"):
            values[name] = np.degrees(values[name])
    frame, about = mapped.frame(), "\n".join(table.comments)
    datum, named = _DATUM.search(about), _WELL_NAME.search(about)
    frame.attrs |= {"datum": None, "well": named[1].strip() if named else None}
    if datum:
        # Petrel states the unit only beside the datum.
        own = datum[2] if metres_per_unit(datum[2]) else None
        unit = frame.attrs["depth_unit"] = frame.attrs["depth_unit"] or own
        scale = (metres_per_unit(own or unit or "m") or 1) / (metres_per_unit(unit or "m") or 1)
        frame.attrs["datum"] = float(datum[1]) * scale
    warn(table.notes, table.path.name)
    return frame
