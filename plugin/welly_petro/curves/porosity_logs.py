"""Logs that are scaled as porosity: their matrix, and the density or sonic behind them."""

import re
from collections.abc import Mapping

from welly_petro.curves.descriptions import matrix_in
from welly_petro.curves.logs import Logs
from welly_petro.curves.units import drop_impossible
from welly_petro.errors import Note

# For each porosity log: the log behind it, that log in each matrix, and in fresh water.
_BEHIND = {
    "dphi": ("rhob", {"sandstone": 2.65, "limestone": 2.71, "dolomite": 2.87}, 1.0),
    "sphi": ("dt", {"sandstone": 182.1, "limestone": 156.2, "dolomite": 142.7}, 620.0),
}


def settle_matrices(
    logs: Logs, descriptions: Mapping[str, str], stated: Mapping[str, float | str]
) -> None:
    """Note the neutron log's matrix, and turn a lone density or sonic porosity back into its log.

    `stated` is what the header says: `matrix`, and `rhob` or `dt` with `_matrix` or `_fluid`.
    """

    def own_matrix(role: str) -> str:
        name = logs.sources.get(role, ("",))[0]
        return matrix_in(re.sub(r":\d+$", "", name), descriptions.get(name, ""))

    of_header = matrix_in("", str(stated.get("matrix", "")))
    if "nphi" in logs.values and (matrix := own_matrix("nphi") or of_header):
        logs.words["nphi_matrix"] = matrix
    for role, (behind, grains, water) in _BEHIND.items():
        if role not in logs.values or behind in logs.values:
            continue
        number, matrix = stated.get(f"{behind}_matrix"), own_matrix(role)
        if matrix or number:
            grain, why = grains[matrix] if matrix else float(number or 0), "as the file says"
        elif matrix := logs.words.get("nphi_matrix") or of_header:
            grain, why = grains[matrix], "a guess: that of the neutron log"
        else:
            grain, why = grains["limestone"], "a guess: limestone, the usual one"
        fluid = float(stated.get(f"{behind}_fluid", water))
        values = grain + logs.values[role] * (fluid - grain)
        logs.values[behind] = drop_impossible(values, behind)[0]
        logs.sources[behind] = names = logs.sources[role]
        text = (
            f"{behind} is turned back from the porosity {'+'.join(names)}, with a matrix of "
            f"{grain:.4g} ({why}) and a fluid of {fluid:.4g}"
        )
        logs.notes.append(Note("guessed", text, "turned_back", {"curves": names, "matrix": grain}))
