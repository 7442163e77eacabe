"""The roles that a measured log can have."""

from collections.abc import Sequence
from dataclasses import dataclass

from welly_petro.errors import InputError
from welly_petro.quantities import LOGS, QUANTITIES, Quantity
from welly_petro.registry import load_plugins


@dataclass(frozen=True)
class LogRole:
    """How a log is recognised and drawn. `register_log` describes the fields."""

    role: str
    quantity: Quantity
    mnemonics: tuple[str, ...]
    track: str
    scale: tuple[float, float] | None


_ROLES: dict[str, LogRole] = {}


def register_log(
    role: str,
    quantity: Quantity,
    *,
    mnemonics: Sequence[str] = (),
    track: str = "",
    scale: tuple[float, float] | None = None,
) -> None:
    """Add a kind of log, which models can then take as an argument.

    Args:
        role: The argument name under which models find it.
        quantity: Its meaning, standard unit and possible values.
        mnemonics: The curve names that stand for it, best first.
        track: The log plot's track that shows it, or the name of a new track. Empty for none.
        scale: The left and right ends of its scale, in the standard unit.
    """
    if QUANTITIES.get(role, quantity) != quantity:
        raise InputError(f"The role {role!r} exists already. Give yours another name.")
    LOGS[role] = QUANTITIES[role] = quantity
    _ROLES[role] = LogRole(role, quantity, tuple(mnemonics), track, scale)


def log_roles() -> dict[str, LogRole]:
    """Return every registered kind of log by its role, other packages' included."""
    load_plugins()
    return dict(_ROLES)
