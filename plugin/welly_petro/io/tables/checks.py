"""Checks and repairs that tables of tops, beds, core and positions share."""

from dataclasses import replace

import numpy as np
import pandas as pd

from welly_petro.arrays import Mask
from welly_petro.curves.grid import DEEPEST
from welly_petro.curves.labels import metres_per_unit
from welly_petro.errors import Note
from welly_petro.io.files import naming
from welly_petro.io.tables.columns import Mapped
from welly_petro.io.tables.synonyms import Column


def required(column: Column) -> Column:
    """The column, as one that must be there."""
    return replace(column, required=True)


def refuse(mapped: Mapped, name: str, wrong: Mask, cause: str) -> None:
    """Raise for the first wrong row of a column, if there is one."""
    if wrong.any():
        with naming(mapped.table.path):
            raise mapped.table.fault(int(wrong.argmax()), mapped.headers[name], cause)


def check_depths(mapped: Mapped, top: str = "top") -> None:
    """Refuse depths that are absurd, elevations, or the wrong way round."""
    tops, deepest = mapped.values[top], DEEPEST / (metres_per_unit(mapped.depth_unit or "m") or 1)
    refuse(mapped, top, np.abs(tops) > deepest, "no well is that deep. Correct it.")
    if (tops < 0).sum() > np.isfinite(tops).sum() / 2:
        refuse(mapped, top, tops < 0, "negative depths are elevations. Give measured depths.")
    if top == "top" and "base" in mapped.values:
        above = mapped.values["base"] < tops
        refuse(mapped, "base", above, "the base is above the top. Correct or swap them.")


def fill_wells(mapped: Mapped) -> None:
    """A well's name is often written once, or in a merged cell, above its rows."""
    wells = mapped.values.get("well")
    if wells is None or not wells.isna().any():
        return
    if wells.isna().all():
        del mapped.values["well"]
        return
    refuse(mapped, "well", wells.isna().to_numpy()[:1], "no value. Fill it in.")
    named = np.maximum.accumulate(np.where(wells.isna(), 0, np.arange(len(wells))))
    mapped.values["well"] = pd.Series(wells.to_numpy()[named], dtype=object)
    mapped.table.notes.append(
        Note("guessed", "Rows with no well belong to the well above", "well_filled_down")
    )
