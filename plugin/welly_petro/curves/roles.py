"""The roles that a measured log can have: the package's own, and those that plugins add."""

from collections.abc import Sequence
from dataclasses import dataclass

from welly_petro.curves import mnemonics as names
from welly_petro.curves.labels import add_standard_unit
from welly_petro.curves.tools import Tool
from welly_petro.errors import InputError
from welly_petro.quantities import LOGS, QUANTITIES, Quantity
from welly_petro.registry import load_plugins


@dataclass(frozen=True)
class LogRole:
    """How a log is known and drawn. `register_log` describes the fields."""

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
    track: str | None = None,
    scale: tuple[float, float] | None = None,
) -> None:
    """Add a kind of log, which models can then take as an argument.

    Args:
        role: The argument name under which models find it.
        quantity: Its meaning, standard unit and possible values.
        mnemonics: The curve names that stand for it, best first.
        track: The track of the log plot that shows it: `gamma`, `resistivity`, `nuclear`,
            `sonic`, or a new name. By default one of its own; empty for none.
        scale: The left and right ends of its scale, in the standard unit.

    Raises:
        InputError: The role or a mnemonic means something else already.

    Example:
        wp.register_log("t2_mean", wp.Quantity("mean T2", "ms"), mnemonics=["T2LM"])
    """
    if not (role.isidentifier() and role.islower()):
        raise InputError(f"The role {role!r} must be a name in lower case, as an argument's is.")
    is_taken = role in QUANTITIES and (role not in LOGS or LOGS[role] != quantity)
    if is_taken:
        raise InputError(f"The role {role!r} exists already. Give yours another name.")
    mnemonics = [mnemonics] if isinstance(mnemonics, str) else mnemonics
    for name in mnemonics:
        if (known := names.identify(name)) and known.tool.role != role:
            raise InputError(
                f"{name} is a name of the {known.tool.role} log. Leave it out, and name the curve "
                f"where it is meant: curves={{{role!r}: {name!r}}}."
            )
    if role not in LOGS:
        add_standard_unit(quantity.unit)
    LOGS[role] = QUANTITIES[role] = quantity
    names.add_tool(Tool(role, quantity.description, " ".join(mnemonics)))
    _ROLES[role] = LogRole(
        role, quantity, tuple(mnemonics), role if track is None else track, scale
    )


def log_roles() -> dict[str, LogRole]:
    """Return every kind of log by its role, other packages' included."""
    load_plugins()
    return dict(_ROLES)


_TRACKS = {
    "gamma": "gr sp caliper",
    "spectral": "potassium thorium",
    "resistivity": "rt r_shallow rxo micro_normal micro_inverse",
    "nuclear": "rhob nphi pef",
    "sonic": "dt ngr sigma",
}
# Density and neutron overlie each other in water-filled limestone on these.
_SCALES = {"rhob": (1.95, 2.95), "nphi": (0.45, -0.15), "pef": (0.0, 20.0)}
for _role, _quantity in LOGS.items():
    _track = next((name for name, roles in _TRACKS.items() if _role in roles.split()), "")
    register_log(_role, _quantity, track=_track, scale=_SCALES.get(_role))
