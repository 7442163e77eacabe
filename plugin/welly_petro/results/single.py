"""One model, one classifier or one set of beds, on a well as it stands."""

import re
import warnings
from collections.abc import Collection, Mapping
from functools import cache
from typing import Any

import numpy as np
from striplog import Striplog
from welly import Well

from welly_petro.arrays import above_zero
from welly_petro.beds.boundaries import pick_boundaries
from welly_petro.curves import Logs, find_logs, role_of
from welly_petro.curves.attach import free_names, to_curve, users_curves
from welly_petro.curves.gather import find_name
from welly_petro.curves.stamps import own_curves
from welly_petro.engine.run import Run
from welly_petro.engine.zonation import Classification, beds_from_cuts, gaps
from welly_petro.errors import InputError, PetroWarning
from welly_petro.quantities import MIN_THICKNESS, QUANTITIES, is_resistivity
from welly_petro.recipes.files import load_recipe
from welly_petro.recipes.recipe import Recipe, Step
from welly_petro.recipes.validation import SettingRules
from welly_petro.registry import Method, get_classifier, get_model
from welly_petro.results import notes, striplogs
from welly_petro.results.interpretation import class_curve, computed

_READING_OPTIONS = ("curves", "units", "aliases")


def _logs(well: Any, settings: dict[str, Any], remade: Collection[str] = ()) -> Logs:
    """Return the well's logs and earlier results by role. Pop the reading options from `settings`.

    A corrected log stands in for the raw one, unless it is one of those being `remade`.
    """
    reading = {key: settings.pop(key, None) for key in _READING_OPTIONS}
    logs = find_logs(well, **reading)
    stamps = [stamp for stamp in own_curves(well).values() if stamp.name in logs.curves]
    # `KP` outranks the estimates that share its role; among those, the newest does.
    stamps.sort(key=lambda stamp: re.sub("(_WP)+$", "", stamp.name) in ("KP", "PHI"))
    measured, named = set(logs.values), reading["curves"] or ()
    for stamp in stamps:
        corrects = stamp.corrects and stamp.role not in named and stamp.name not in remade
        if corrects or stamp.role not in measured:
            logs.values[stamp.role] = logs.curves[stamp.name]
            logs.sources[stamp.role] = (stamp.name,)
    return logs


@cache
def _usual_steps() -> tuple[Step, ...]:
    """Return the steps that derive a missing input: textbook equations, which can be followed."""
    return load_recipe("classic").steps


def _start(
    well: Any, method: Method, settings: Mapping[str, Any], remade: Collection[str] = ()
) -> Run:
    parameters = {key: value for key, value in settings.items() if value is not None}
    units = parameters.get("units") or {}
    logs = _logs(well, parameters, remade)
    recipe = Recipe(parameters=SettingRules(Recipe(), [method]).checked(parameters), units=units)
    run = Run(logs, recipe, borrowed=_usual_steps())
    if "vcl" in method.arguments and method.arguments["vcl"].default == 0:
        # A clay correction that nobody asked for would be a surprise.
        run.never_derived.add("vcl")
    return run


def _refuse(name: str, run: Run, lacking: tuple[str, ...]) -> InputError:
    roots = notes.root_causes(run, lacking)
    because = f" ({notes.lacking_phrase(roots)})" if roots != lacking else ""
    fix = (
        f" Give {lacking[0].removesuffix('_samples')}= a curve's name or a number."
        if lacking
        else ""
    )
    return InputError(f"{name} cannot run: {notes.lacking_phrase(lacking)}{because}.{fix}")


def _show_guesses(run: Run, method: Method, classes: list[Classification]) -> None:
    """Warn of picks, of inputs that had to be derived, and of settings that did nothing."""
    used = list(notes.uses(run, classes))
    taken = {binding.setting for _, _, binding in used}
    if idle := [key for key in run.recipe.parameters if key not in taken]:
        raise InputError(
            f"{method.name} does not take {', '.join(idle)}. "
            f"It takes {', '.join(method.arguments)}."
        )
    guessed = [use for use in used if use[0] is not method or use[2].origin != "default"]
    sources = {name for _, _, binding in used for name in binding.label.split("+")}
    sources |= {name for _, name, binding in used if binding.origin == "log"}
    remarks = [note for note in run.logs.notes if sources & set(note.fields.get("curves", ()))]
    remarks += [*run.notes, *notes.guess_notes(run, guessed)]
    if remarks:
        text = "; ".join(note.text for note in remarks)
        warnings.warn(f"{method.name}: {text}", PetroWarning, stacklevel=4)


def apply(well: Any, name: str, output: str | None, settings: Mapping[str, Any]) -> Any:
    """Run one model on a well, add its curves, and return the one curve or a dict of several."""
    model = get_model(name)
    settings = dict(settings)
    if "estimates" in model.arguments and "estimates" not in settings:
        stamps = own_curves(well).values()
        found = [s.name for s in stamps if s.role == "phi" and re.match("(KP|PHI)_(?!WP)", s.name)]
        settings["estimates"] = found or None
    step = Step(name, output=output or "")
    if re.search(r"[\s.:]", step.result.name):
        raise InputError(f"{output!r} cannot name a curve. Leave out spaces, dots and colons.")
    remade = free_names([each.name for each in step.results], users_curves(well)).values()
    run = _start(well, model, settings, remade)
    run.perform([step])
    if not run.calls or run.calls[-1].model is not model:
        if run.skips and run.skips[-1].step is step:
            raise _refuse(name, run, run.skips[-1].lacking)
        raise InputError(
            f"{name} computes {step.result.role}, so that cannot be given. Leave it out."
        )
    _show_guesses(run, model, [])
    made = [call.output for call in run.calls if call.solve == run.calls[-1].solve]
    keys = free_names([each.name for each in made if each.keep], users_curves(well))
    _warn_of_stale(well, [key for key in keys.values() if key in well.data])
    for own, key in keys.items():
        well.data.pop(key, None)
        well.data[key] = to_curve(computed(run, own), key, "apply", well, run.logs)
    if not model.more_outputs and len(keys) == 1:
        return well.data[key]
    return {key: well.data[key] for key in keys.values()}


def _warn_of_stale(well: Any, replaced: list[str]) -> None:
    stamps = [stamp for stamp in own_curves(well).values() if stamp.name not in replaced]
    if stale := [stamp.name for stamp in stamps if set(stamp.inputs) & set(replaced)]:
        warnings.warn(
            f"{', '.join(replaced)} was replaced, but {', '.join(stale)} still follow from the "
            "old one. Interpret the well again, or pass output= to keep both.",
            PetroWarning,
            stacklevel=4,
        )


def apply_to_curve(curve: Any, name: str, output: str | None, settings: Mapping[str, Any]) -> Any:
    """Run a model with this curve as the log that its name says, or else as its first input."""
    model, key = get_model(name), str(curve.mnemonic)
    others = {f"{arg}_curve": v for arg, v in settings.items() if hasattr(v, "df")}
    given = {arg: f"{arg}_curve" if hasattr(v, "df") else v for arg, v in settings.items()}
    well = Well({"data": {key: curve, **others}})
    stamp = own_curves(well).get(key)
    role = stamp.role if stamp else role_of(key, curve.units or "")
    if role is None:
        free = [arg for arg in model.arguments if arg not in given]
        given[free[0]] = key
    elif role in model.arguments and stamp:
        given.setdefault(role, key)
    return apply(well, name, output, given)


def pick_beds(
    well: Any,
    log: str = "gr",
    *,
    min_thickness: float = MIN_THICKNESS,
    noise: float | None = None,
    logging_speed: float | None = None,
    **reading: Any,
) -> Striplog:
    """Pick the beds in one log.

    Args:
        well: Any welly Well.
        log: Its role or its mnemonic.
        min_thickness: The thinnest bed, in metres.
        noise: The log's σ, in its unit; by default it is judged from the log.
        logging_speed: In m/h, to find the noise of a log in counts per minute.
        **reading: `curves`, `units` and `aliases`, as for `interpret`.

    Returns:
        A Striplog with the log's reading in each bed.

    Example:
        well.petro.beds("gr", min_thickness=1.0)
    """
    logs = _logs(well, reading)
    if reading:
        raise InputError(f"beds() does not take {', '.join(reading)}. See its docstring.")
    roles = {name: role for role, names in logs.sources.items() for name in names}
    if log in QUANTITIES and log not in logs.values and log not in logs.curves:
        raise InputError(f"The well has no {log} log. Name one of: {', '.join(logs.curves)}.")
    name = log if log in logs.values else find_name(log, logs.curves)
    values, role = (
        (logs.values[log], log) if log in logs.values else (logs.curves[name], roles.get(name, ""))
    )
    cuts = pick_boundaries(
        logs.depth_m,
        np.log(above_zero(values)) if is_resistivity(role) and noise is None else values,
        min_thickness=min_thickness,
        noise=noise,
        logging_speed=logging_speed,
    )
    beds = beds_from_cuts(logs, np.union1d(cuts, gaps(logs)))
    readings = Run(logs, Recipe()).zonation.read(beds, values, role)
    logged = np.flatnonzero(np.isfinite(readings))
    if not logged.size:
        raise InputError(f"{name} has no values, so it has no beds. Name another curve.")
    data = [{name: float(reading)} for reading in readings[logged]]
    properties = [{"bed": name}] * logged.size
    return striplogs.build(beds.top[logged], beds.base[logged], properties, data, logs.depth_unit)


def classify(striplog: Any, name: str, well: Any, settings: Mapping[str, Any]) -> Any:
    """A new Striplog with a class for each interval, from the well's readings in it."""
    classifier = get_classifier(name)
    run = _start(well, classifier, settings)
    beds = striplogs.as_beds(striplog, run.logs)
    run.prepare_for(name)
    answer = run.zonation.classify(name, beds)
    if answer.lacking:
        message = f"{_refuse(name, run, answer.lacking)} Every interval is undetermined."
        warnings.warn(message, PetroWarning, stacklevel=3)
    else:
        _show_guesses(run, classifier, [answer])
    return striplogs.classified(striplog, beds, answer)


def classes_as_curve(striplog: Any, well: Any, name: str | None) -> Any:
    """A classified Striplog as a Curve of class codes on the well's depths."""
    name, labels = striplogs.labels_of(striplog, name)
    logs = find_logs(well)
    answer = Classification(get_classifier(name), np.array(labels), {})
    codes = class_curve(answer, striplogs.as_beds(striplog, logs))
    return to_curve(codes, codes.name, "classify", well, logs)
