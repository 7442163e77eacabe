"""Finding each log among a well's curves."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from welly_petro.curves import mnemonics
from welly_petro.curves.finder import Finder
from welly_petro.curves.gather import (
    DEPTH_NAMES,
    NO_DEPTH_UNIT,
    depth_name,
    find_name,
    gather,
)
from welly_petro.curves.header import header_matrices, header_numbers
from welly_petro.curves.logs import Logs
from welly_petro.curves.mnemonics import Aliases
from welly_petro.curves.nulls import drop_nulls
from welly_petro.curves.porosity_logs import settle_matrices
from welly_petro.curves.reading import reading_of, text_of
from welly_petro.curves.roles import log_roles
from welly_petro.curves.spelling import fold
from welly_petro.curves.stamps import is_own
from welly_petro.errors import InputError, unknown
from welly_petro.quantities import DERIVED, LOGS

# Roughly, for the factor depends on the tool.
_API_PER_UNIT = {"gAPI": 1.0, "uR/h": 10.0}
_FEWEST_SONDES = 3


def _roles() -> list[str]:
    """Return the roles in the order of search. The density settles a doubt of the sonic's unit."""
    return [role for role in dict.fromkeys(["rhob", *log_roles(), *DERIVED]) if role != "depth"]


def _named(curves: Mapping[str, str | Sequence[str]], logs: Logs) -> dict[str, list[str]]:
    """The user's choices as lists of the well's own names; empty to leave a role out."""
    named = {}
    for key, choice in curves.items():
        role = str(key).lower()
        if role not in _roles():
            raise unknown("role", key, _roles())
        if isinstance(choice, str) and choice not in logs.curves:
            choice = [] if choice.lower() == "none" else choice.split(",")
        names = [choice] if isinstance(choice, str) else choice
        if not isinstance(names, list | tuple):
            raise InputError(f"The curve for {role} must be a name or a list, not {choice!r}.")
        named[role] = [find_name(str(name).strip(), logs.curves) for name in names]
    return named


def _is_needless(role: str, named: Mapping[str, list[str]], logs: Logs) -> bool:
    """Return whether this is a logged porosity whose own log is there, or was left out."""
    behind = {"dphi": "rhob", "sphi": "dt"}.get(role)
    return behind in named or behind in logs.values


def _gather_sondes(finder: Finder) -> None:
    """Record the curves of a lateral sounding, and whether Rt is only a sonde's own reading."""
    logs, matches = finder.logs, finder.matches
    spacings = {
        name: spacing
        for name, match in matches.items()
        if match.tool.role in ("rt", "r_shallow") and np.isfinite(logs.curves[name]).any()
        if (spacing := mnemonics.lateral_spacing(name, finder.descriptions[name]))
    }
    if len(set(spacings.values())) >= _FEWEST_SONDES:
        logs.groups["sondes"] = tuple(spacings)
        logs.words["sonde_spacings"] = " ".join(spacings.values())
        if any(note.code == "apparent_resistivity" for note in logs.notes):
            logs.facts["rt_apparent"] = 1.0


def given_units(units: Mapping[str, str], names: Sequence[str], depth: str) -> dict[str, str]:
    """The user's units under the well's own curve names, without the depth's."""
    folded = {fold(name) for name in names}
    return {
        find_name(key, names): label
        for key, label in units.items()
        if fold(key) in folded or fold(key) not in (*DEPTH_NAMES, fold(depth))
    }


def find_logs(
    well: Any,
    *,
    curves: Mapping[str, str | Sequence[str]] | None = None,
    units: Mapping[str, str] | None = None,
    aliases: Aliases | None = None,
) -> Logs:
    """Find a welly Well's logs by role, in standard units, on one ascending grid.

    The well is not changed and no warning is raised: every guess is in the result's `notes`.

    Args:
        well: Any welly Well.
        curves: Role to curve name, to a list of names to splice, or to "none". Derived roles
            such as `phi` are taken only from here.
        units: Curve name to its true unit, overriding the label and the values.
        aliases: Role to further mnemonics, or a welly alias dict.

    Returns:
        A `Logs`.

    Raises:
        InputError: A role or curve is unknown, or the unit of a named curve is in doubt.

    Example:
        well.petro.logs().values["rt"]
    """
    return search(well, curves or {}, units or {}, aliases).logs


def search(
    well: Any,
    curves: Mapping[str, str | Sequence[str]],
    units: Mapping[str, str],
    aliases: Aliases | None,
) -> Finder:
    """What `find_logs` finds, with what was made of each curve that it weighed."""
    roles, reading = _roles(), reading_of(well)
    logs = gather(well, {**reading.units, **units})
    # Whether the depth unit is still a guess is for this call to say.
    logs.notes[:0] = [note for note in reading.notes if note != NO_DEPTH_UNIT]
    stated = {name: unit for name, unit in reading.units.items() if name in logs.curves}
    stated |= given_units(units, [str(name) for name in well.data], depth_name(well))
    named = _named(curves, logs)
    known_as = reading.aliases | mnemonics.alias_lists(aliases)
    table = mnemonics.alias_table(known_as)
    described = {str(name): text_of(getattr(c, "description", "")) for name, c in well.data.items()}
    finder = Finder(logs, stated, described)
    for key, names in known_as.items():
        if mnemonics.alias_role(key, names) is None and set(names) & set(logs.curves):
            finder.remark("aliases_ignored", key)

    roles_given = {name: role for role, names in named.items() for name in names}
    own = {str(name) for name, curve in well.data.items() if is_own(curve)}
    for name in [name for name in logs.curves if name not in own]:
        label = stated.get(name, logs.units[name])
        match = mnemonics.identify(name, label, table, logs.curves, described[name])
        role = roles_given.get(name, match.tool.role if match else None)
        logs.curves[name], nulls = drop_nulls(logs.curves[name], role)
        if nulls:
            finder.remark("undeclared_nulls", f"{name} ({nulls})", name)
        if match and match.tool.role == role:
            finder.matches[name] = match

    for role in roles:
        if named.get(role):
            finder.take_named(role, named[role])
        elif role not in named and not _is_needless(role, named, logs):
            finder.take_best(role)
    logs.values = {role: logs.values[role] for role in (*LOGS, *DERIVED) if role in logs.values}
    logs.sources = {role: logs.sources[role] for role in logs.values}
    logs.spare = tuple(n for n in logs.curves if n not in (*own, *finder.matches, *roles_given))
    gamma_unit = finder.units_taken.get(logs.sources.get("gr", ("",))[0], "")
    logs.facts = {"gr_api": _API_PER_UNIT[gamma_unit]} if gamma_unit in _API_PER_UNIT else {}
    logs.read_as = finder.units_taken
    _gather_sondes(finder)
    settle_matrices(logs, described, header_matrices(well))
    logs.header = header_numbers(well, logs.notes)
    finder.finish()
    return finder
