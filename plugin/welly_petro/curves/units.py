"""Settling a curve's unit from its label and its values, and converting to the standard one."""

import re
from dataclasses import dataclass
from math import inf, isnan

import numpy as np

from welly_petro.arrays import Array, Mask, Values
from welly_petro.curves.labels import SCALES, is_blank, unit_of
from welly_petro.curves.mnemonics import identify, is_cut, unit_fits
from welly_petro.errors import InputError, Note
from welly_petro.language import later
from welly_petro.quantities import QUANTITIES

# Percentiles of this many samples settle a unit as well as those of all.
_MARKS = np.array([0.1, 0.25, 0.5, 0.75, 0.9])
_ENOUGH = 20_000


@dataclass(frozen=True)
class _UsualValues:
    """What a log's values are like, in its standard unit.

    A label is believed while the quartiles lie in `believable`. Failing that, a unit among
    `guesses` is taken if it alone puts the 10th to 90th percentiles in `usual`. Either way,
    the 90th of a percentage must reach `reaches`, or it is really a fraction.
    """

    guesses: tuple[str, ...]
    usual: tuple[float, float]
    believable: tuple[float, float]
    reaches: float = -inf


_FRACTION = ("v/v", "%")
_SLOWNESS = ("us/m", "us/ft")
_HOLE = _UsualValues(("m", "mm", "cm", "in"), (0.11, 0.56), (0.03, 1.0))
_USUAL_VALUES = {
    "dt": _UsualValues(_SLOWNESS, (130, 680), (130, 680)),
    "dts": _UsualValues(_SLOWNESS, (230, 1500), (220, 3300)),
    "vp": _UsualValues(("m/s", "km/s", "ft/s"), (1400, 7800), (300, 7800)),
    "rhob": _UsualValues(("g/cm3", "kg/m3"), (1.2, 3.3), (0.8, 6.0)),
    "nphi": _UsualValues(_FRACTION, (-0.05, 0.8), (-0.15, 1.0), 0.011),
    "phi": _UsualValues(_FRACTION, (-0.05, 0.6), (-0.05, 1.0), 0.007),
    "dphi": _UsualValues(_FRACTION, (-0.25, 0.8), (-0.5, 1.0), 0.011),
    "sphi": _UsualValues(_FRACTION, (-0.1, 0.9), (-0.2, 1.2), 0.011),
    "pef": _UsualValues(("b/e",), (0.1, 60), (0.1, 300)),
    "drho": _UsualValues(("g/cm3",), (-0.5, 0.5), (-0.5, 0.5)),
    "caliper": _HOLE,
    "bit_size": _HOLE,
    "conductivity": _UsualValues(("mS/m",), (-50, 2e4), (-inf, 2e4)),
    "sp": _UsualValues(("mV",), (-5000, 5000), (-5000, 5000)),
    "sigma": _UsualValues(("c.u.",), (3, 70), (1, 150)),
    "potassium": _UsualValues(("%", "v/v"), (-0.5, 10), (-1, 55), 0.06),
}
# Smaller numbers in an unlabelled induction log may as well be ohm.m.
_LEAST_UNLABELLED_CONDUCTIVITY = 30.0
_MOST_PERCENT = 100.0
_LOGARITHM = re.compile(r"(log|lg|ln)(?![a-z])|log.?ohm", re.IGNORECASE)


def _usual_values(role: str) -> _UsualValues:
    quantity = QUANTITIES[role]
    if role in _USUAL_VALUES:
        return _USUAL_VALUES[role]
    if quantity.unit == "v/v":
        bounds = (quantity.low - 0.2, quantity.high + 0.2)
        return _UsualValues(_FRACTION, bounds, bounds, 0.0101 * quantity.high)
    bounds = (quantity.low, quantity.high)
    guesses = {"g/cm3": ("g/cm3", "kg/m3"), "us/m": _SLOWNESS}
    return _UsualValues(guesses.get(quantity.unit, (quantity.unit,)), bounds, bounds)


@dataclass(frozen=True)
class Converted:
    """Values in the standard unit, the unit they were in, and how that was known."""

    values: Array
    unit: str
    guessed: bool = False
    warning: str = ""


def _doubt(name: str, cause: str, example: str) -> InputError:
    return InputError(
        f'{name} {cause}. Give its unit: units={{"{name}": "{example}"}} '
        f"or --unit {name}={example}."
    )


def _candidates(role: str, name: str) -> tuple[str, ...]:
    match = identify(name)
    own = match.tool.guesses if match else ()
    return own if own and own[0] in SCALES[QUANTITIES[role].unit] else _usual_values(role).guesses


def _partly_fractions(percent: Array) -> bool:
    """Tight rock reads on both sides of zero and of 1 %; a run in fractions keeps between."""
    small = ((percent > 0.02) & (percent < 0.6)).mean()
    return bool(small > 0.1 and ((percent < 2).mean() - small) < small / 10)


def _settle(sample: Array, label: str, role: str, name: str, near: float) -> tuple[str, str]:
    """The unit that the values are in, and a warning if the label is at odds with them."""
    quantity, expected = QUANTITIES[role], _usual_values(role)
    scales = SCALES[quantity.unit]
    labelled, guesses = unit_of(label, quantity.unit), _candidates(role, name)
    marks = np.sort(sample)[np.rint(_MARKS * (sample.size - 1)).astype(int)]
    typical = f"values near {marks[2]:.4g}"

    def within(unit: str, bounds: tuple[float, float], trim: int) -> bool:
        scaled = sorted(inf if isnan(mark) else mark for mark in scales[unit](marks).tolist())
        inside = bounds[0] <= scaled[trim] and scaled[-1 - trim] <= bounds[1]
        return bool(inside and (unit != "%" or scaled[-1] >= expected.reaches))

    if labelled and within(labelled, expected.believable, 1):
        odd = not within(labelled, expected.believable, 0)
        if odd and not _impossible(scales[labelled](marks), role).any():
            text = later("{name} spans {low} to {high} {label}: part of it may be in another unit")
            low, high = f"{marks[0]:.4g}", f"{marks[-1]:.4g}"
            return labelled, text.format(name=name, low=low, high=high, label=label)
        if labelled == "%" and role == "nphi" and _partly_fractions(sample):
            text = later("{name} is labelled {label}, but part of it looks like fractions")
            return labelled, text.format(name=name, label=label)
        return labelled, ""
    fitting = [unit for unit in guesses if within(unit, expected.usual, 0)]
    if "mS/m" in fitting and not labelled and marks[2] < _LEAST_UNLABELLED_CONDUCTIVITY:
        fitting.append("ohm.m")
    if fitting[1:]:
        # The units of a sonic log differ threefold, and the other logs predict it far better.
        close = [unit for unit in fitting if 0.64 < scales[unit](marks)[2] / near < 1.57]
        fitting = close if len(close) == 1 else fitting
    if len(fitting) == 1:
        if labelled in (None, fitting[0]):
            return fitting[0], ""
        text = later("{name} is labelled {label} but has values near {value}: read as {unit}")
        value, unit = f"{marks[2]:.4g}", fitting[0]
        return unit, text.format(name=name, label=label, value=value, unit=unit)
    if not fitting:
        # Junk in part of a curve does not unsettle the only unit that it can be in.
        only = labelled or (guesses[0] if len(guesses) == 1 else None)
        if only and not _impossible(scales[only](marks[2:3]), role)[0]:
            if labelled:
                return only, f"{name} has {typical}, unusual for {quantity.description} in {label}"
            if role not in _USUAL_VALUES:
                return only, ""
    said = "has no unit" if is_blank(label) else f"is labelled {label}"
    verdict = f"may be {' or '.join(fitting)}" if fitting else f"are no {quantity.description}"
    if not fitting and (fitting := [unit for unit in scales if within(unit, expected.usual, 0)]):
        verdict += f" unless in {fitting[-1]}"
    raise _doubt(name, f"{said}, and {typical} {verdict}", (fitting or guesses)[-1])


def convert(
    values: Array, label: str, role: str, name: str, *, certain: bool = False, near: float = np.nan
) -> Converted:
    """Convert to the role's standard unit. A `certain` label is not checked against the values.

    `near` is the median that the other logs suggest, which settles a doubt between two units.
    """
    quantity = QUANTITIES[role]
    scales = SCALES.get(quantity.unit)
    if scales is None:
        if role in ("gr", "ngr") and not unit_fits(role, label):
            raise _doubt(name, f"is in {label}, which is no unit of {quantity.description}", "cps")
        vague = role == "ngr" and name.upper().startswith("NEU") and unit_of(label) is None
        if vague and not certain and not (values > _MOST_PERCENT).any():
            raise _doubt(name, "has no unit, and may be a count rate (cps) or a porosity", "%")
        return Converted(values, unit_of(label) or label)
    unit = unit_of(label, quantity.unit)
    if unit is None and (certain or not unit_fits(role, label)):
        cause = f"is in {label}, which is no unit of {quantity.description} ({', '.join(scales)})"
        raise _doubt(name, cause, quantity.unit)
    if _LOGARITHM.match(label):
        cause = f"is labelled {label}, and logarithms must be converted first, unless that is wrong"
        raise _doubt(name, cause, quantity.unit)
    # Zeros read the same in every unit, and are often no reading at all.
    sample = values[np.isfinite(values) & (values != 0)]
    with np.errstate(over="ignore"):
        if certain or not sample.size:
            unit = unit or quantity.unit
            return Converted(scales[unit](values), unit)
        settled, warning = _settle(sample[:: sample.size // _ENOUGH + 1], label, role, name, near)
        if unit is None and not is_blank(label):
            warning = (
                later("{name} is labelled {label}, an incomplete unit: read as {unit}")
                if is_cut(role, label)
                else later("{name} is labelled {label}, an unknown unit: read as {unit}")
            ).format(name=name, label=label, unit=settled)
        return Converted(scales[settled](values), settled, unit is None, warning)


def _impossible(values: Array, role: str) -> Mask:
    quantity = QUANTITIES[role]
    outside: Mask = (values < quantity.low) | (values > quantity.high) | np.isinf(values)
    if quantity.positive or role == "ngr":
        outside |= values <= 0
    if role == "gr":
        outside |= values < 0
    return outside


def drop_impossible(values: Array, role: str) -> tuple[Array, Mask]:
    """The values with NaN for each that is physically impossible, and where those were."""
    outside = _impossible(values, role)
    return (np.where(outside, np.nan, values) if outside.any() else values), outside


def could_be(values: Array, label: str, role: str) -> bool:
    """Return whether a curve's unit and values would do for a log."""
    if QUANTITIES[role].unit not in SCALES:
        return unit_of(label) in ("gAPI", "uR/h", "counts")
    # Any numbers would do for a resistivity or an SP, so those need their unit.
    if unit_of(label) is None and role not in ("dt", "rhob"):
        return False
    try:
        converted = convert(values, label, role, "")
    except InputError:
        return False
    return not converted.warning and bool(np.isfinite(values).any())


def by_label(values: Array, label: str, standard: str, name: str) -> Array:
    """Convert by the label alone: for a quantity whose usual values are not known."""
    if standard not in SCALES or is_blank(label):
        return values
    unit = unit_of(label, standard)
    if unit is None:
        raise _doubt(name, f"is in {label}, which does not convert to {standard}", standard)
    return SCALES[standard][unit](values)


def to_standard(values: Values, unit: str, role: str, *, name: str) -> tuple[Array, list[Note]]:
    """Values of the curve `name` in the standard unit of `role`, and notes on any guess.

    Impossible samples become NaN. A role that is no known quantity passes through.

    Raises:
        InputError: The unit is in real doubt, or is no unit of that role.
    """
    numbers = np.asarray(values, dtype=float)
    if role not in QUANTITIES:
        return numbers, []
    converted = convert(numbers.ravel(), unit or "", role, name)
    standard, outside = drop_impossible(converted.values, role)
    notes, about = [], {"curves": [name]}
    if converted.warning:
        notes.append(Note("warning", converted.warning, "unit_doubtful", about))
    elif converted.guessed:
        notes.append(
            Note("guessed", f"Unit from the values: {name} {converted.unit}", "unit_guessed", about)
        )
    if outside.any():
        notes.append(
            Note(
                "warning",
                f"Impossible values left out: {name} ({outside.sum()})",
                "impossible_values",
                about,
            )
        )
    return standard.reshape(numbers.shape), notes
