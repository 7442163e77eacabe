"""What a run used, guessed and skipped, in a few lines."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any

import numpy as np

from welly_petro.curves.spelling import listed
from welly_petro.curves.units import could_be
from welly_petro.engine.calls import Binding, Call, is_absent, show
from welly_petro.engine.run import GIVEN, Run
from welly_petro.engine.zonation import Classification
from welly_petro.errors import Note
from welly_petro.flags import FLAG_MEANINGS, Flags
from welly_petro.models.guesses import WHEN_ABSENT, WHEN_FROM_HEADER
from welly_petro.quantities import HEADLINES, LOGS
from welly_petro.recipes.recipe import CLOSING_STEPS
from welly_petro.registry import Method

Use = tuple[Method, str, Binding]
_MAIN_LOGS = ("gr", "sp", "ngr", "dt", "rhob", "nphi", "rt")
# Results, elements and the cable's tension, whose values can look like a log's.
_ANSWER = re.compile(r"PHI|POR|S[WOG]|SXO|V[SCDLQ]|BVW|K[PWVGN]|RW|RMF|RHOMA|RHOFL|URAN|TENS")


def uses(run: Run, classes: Iterable[Classification]) -> Iterator[Use]:
    """Yield every argument of every model and classifier that ran."""
    for call in {call.solve: call for call in run.calls}.values():
        yield from ((call.model, name, binding) for name, binding in call.bindings.items())
    for each in classes:
        for bindings in each.bindings:
            yield from ((each.classifier, name, binding) for name, binding in bindings.items())


def pairs(chosen: Iterable[Use], among: Iterable[Use] = ()) -> str:
    """Return the arguments as `name=value`; with the model where other models have other values."""
    numbers: dict[str, dict[str, set[str]]] = {}
    for method, name, binding in among:
        if not binding.keys:
            numbers.setdefault(name, {}).setdefault(method.name, set()).add(binding.shown)
    shown = []
    for method, name, binding in chosen:
        value = binding.shown
        others = (own for other, own in numbers.get(name, {}).items() if other != method.name)
        if method.name == GIVEN:
            name = binding.setting or name
        elif any(own != {value} for own in others):
            name = f"{method.name.rpartition('.')[2]}.{name}"
        shown.append(f"{name}={value}")
    return ", ".join(dict.fromkeys(shown))


def used_notes(run: Run, used: list[Use]) -> list[Note]:
    """Return the logs, the models behind the main results, and the values that were set."""
    keys = {key for _, _, binding in used for key in binding.keys}
    keys |= {f"log:{role}" for role in run.zonation.picked_on}
    # A log whose gaps a step filled is read under that step's name.
    keys |= {f"log:{run.outputs[key].role}" for key in keys & set(run.outputs)}
    logs = {role: names for role, names in run.logs.sources.items() if f"log:{role}" in keys}
    read = {name for _, name, binding in used if binding.origin == "log"}
    logs |= {name: names for name, names in run.logs.groups.items() if name in read}
    text = ", ".join(f"{role}={'+'.join(names)}" for role, names in logs.items())
    notes = [Note("used", text, "logs_used", {"logs": logs})]
    closing = {step.model for step in CLOSING_STEPS}
    for name in HEADLINES.values():
        calls = [c for c in run.calls if c.output.name == name and c.model.name not in closing]
        notes.append(Note("used", _origins(run, name, calls), "models_used", {"curves": [name]}))
    given = [use for use in used if use[2].origin == "given" and is_setting(use)]
    notes.append(Note("used", pairs(given, used), "settings_used", _fields(given)))
    return [note for note in notes if note.text]


def _fields(chosen: Iterable[Use]) -> dict[str, Any]:
    return {"values": {name: binding.shown for _, name, binding in chosen}}


def is_setting(use: Use) -> bool:
    """Return whether a given argument is a value, or a curve that the user chose."""
    return bool(use[2].setting) or use[2].value is not None


def _origins(run: Run, name: str, calls: list[Call]) -> str:
    owner = np.full(run.size, -1)
    labels: dict[str, int] = {}
    for call in calls:
        label = call.model.name
        if label in ("porosity.combine", GIVEN):
            (only,) = call.bindings.values()
            label = f"mean of {only.label}" if only.keys[1:] else only.label or show(only.value)
        owner[call.rows] = labels.setdefault(label, len(labels))
    if len(labels) < 2:
        return f"{name}: {''.join(labels)}" if labels else ""
    counts = np.bincount(owner[np.isfinite(run.arrays[name])] + 1, minlength=len(labels) + 1)[1:]
    shares = [
        f"{label} {_percent(n, counts.sum())}" for label, n in zip(labels, counts, strict=True) if n
    ]
    return f"{name}: {', '.join(shares)}"


def _percent(part: int, whole: int) -> str:
    return f"{100 * part / whole:.0f} %" if part >= whole / 100 else "<1 %"


def guess_notes(run: Run, used: list[Use]) -> list[Note]:
    """Return the guesses, the estimates that stand in for settings, and the assumed values."""
    guessed = [use for use in used if use[2].guess]
    text = ", ".join(dict.fromkeys(f"{name}={b.shown} ({b.label})" for _, name, b in guessed))
    notes = [Note("guessed", text, "guessed_values", _fields(guessed))]
    derived = list(dict.fromkeys(run.derived))
    estimates = [f"inputs derived by {', '.join(derived)}" if derived else ""]
    estimates += [call.model.guess for call in run.calls]
    for _, name, binding in used:
        if binding.origin == "log" and name in run.logs.header and name not in run.logs.values:
            value = show(run.logs.header[name])
            estimates.append(f"{name}={value} from the header{WHEN_FROM_HEADER.get(name, '')}")
        elif binding.origin == "default" and name in WHEN_ABSENT and binding.value == 0:
            estimates.append(WHEN_ABSENT[name])
    text = "; ".join(filter(None, dict.fromkeys(estimates)))
    notes.append(Note("guessed", text, "estimates", {"models": derived}))
    assumed = [use for use in used if use[2].origin == "guessed" and not use[2].guess]
    assumed += [use for use in used if is_assumed_default(*use)]
    text = f"assumed {pairs(assumed, used)}" if assumed else ""
    notes.append(Note("guessed", text, "assumed_values", _fields(assumed)))
    doubts = {b.guess.doubt: name for _, name, b in guessed if b.guess}
    notes += [Note("warning", text, "doubtful_guess", {"name": n}) for text, n in doubts.items()]
    return [note for note in notes if note.text]


def model_notes(run: Run) -> list[Note]:
    """Return what the models themselves have to say of the finished run."""
    models = {call.model.name: call.model for call in run.calls}.values()
    return [
        note
        for model in models
        if model.notes
        for note in model.notes(partial(run.lookup, method=model))
    ]


def is_assumed_default(method: Method, name: str, binding: Binding) -> bool:
    """Whether this is a parameter that nobody set, left at the model's own value."""
    argument = method.arguments[name]
    is_parameter = argument.kind is argument.KEYWORD_ONLY
    return binding.origin == "default" and is_parameter and not is_absent(binding.value)


def skip_notes(run: Run, classes: Iterable[Classification]) -> list[Note]:
    """What could not be computed, grouped by the log or setting that it comes down to."""
    groups: dict[tuple[str, ...], list[str]] = {}
    # Without a porosity, the list of every log that could have given one would fill the screen.
    causes = _causes(run, but="phi")
    named: set[str] = set()

    def record(name: str, lacking: tuple[str, ...], segment: str = "") -> None:
        label = f"{name} in {segment}" if segment else name
        groups.setdefault(_roots(causes, lacking), []).append(label)
        named.add(label)

    ran = {(call.output.name, call.segment) for call in run.calls if call.model.name != GIVEN}
    counts = Counter(id(skip.step) for skip in run.skips)
    for skip in run.skips:
        step, name = skip.step, skip.step.result.name
        # A step that is only a means to others speaks through them; bad hole matters in itself.
        matters = ((step.keep and step.result.keep) or name == "BAD_HOLE") and name not in (
            "NET",
            "BVW",
        )
        is_logged = step.result.role in run.logs.values
        is_missed = step.when or (name, skip.segment) not in ran
        if matters and is_missed and not is_logged and name not in named:
            everywhere = counts[id(step)] == len(run.segments)
            record(name, skip.lacking, "" if everywhere else skip.segment or "other zones")
    for each in classes:
        if each.lacking:
            record(f"{each.classifier.name} classes", each.lacking)
    return [
        Note(
            "skipped",
            f"{', '.join(dict.fromkeys(names))}: {lacking_phrase(lacking)}",
            "results_skipped",
            {"curves": list(dict.fromkeys(names)), "lacking": list(lacking)},
        )
        for lacking, names in groups.items()
    ]


def curve_hints(run: Run) -> list[Note]:
    """Name the unrecognised curves that could be a log for want of which something was skipped."""
    logs, notes = run.logs, []
    lacking = {name for skip in run.skips if skip.step.keep for name in skip.lacking}
    spare = [name for name in logs.spare if not _ANSWER.match(name.upper())]
    for role in (role for role in _MAIN_LOGS if role in lacking and role not in run.recipe.curves):
        if names := [n for n in spare if could_be(logs.curves[n], logs.units[n], role)]:
            text = f"{listed(names, 3)} could be the {role} log: if so, --curve {role}={names[0]}"
            notes.append(Note("skipped", text, "curve_hint", {"role": role, "curves": names}))
    return notes


def _roots(causes: dict[str, tuple[str, ...]], names: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(root for name in names for root in causes.get(name, (name,))))


def _causes(run: Run, but: str) -> dict[str, tuple[str, ...]]:
    causes: dict[str, tuple[str, ...]] = {but: (but,)}
    made = {segment.name: segment.roles for segment in run.segments}
    for skip in run.skips:
        result = skip.step.result
        is_cause = result.role not in (*made[skip.segment], *skip.step.method.arguments)
        for key in (result.name, *[result.role] * is_cause):
            if key not in causes:
                causes[key] = _roots(causes, skip.lacking)
    return causes


def root_causes(run: Run, lacking: tuple[str, ...], but: str = "") -> tuple[str, ...]:
    """Return the logs and settings for want of which these results could not be made."""
    return _roots(_causes(run, but), lacking)


def lacking_phrase(lacking: Iterable[str]) -> str:
    """What is lacking, in words that say whether to supply a log or set a value."""
    names = [name.removesuffix("_samples") for name in lacking]
    logs = [name for name in names if name in LOGS or name == "sondes"]
    results = [name for name in names if name in (*HEADLINES, "cement_b") or name.isupper()]
    others = [name for name in names if name not in logs + results]
    parts = [
        f"no {', '.join(logs)} log" if logs else "",
        f"no {', '.join(results)}" if results else "",
        f"{', '.join(others)} not set" if others else "",
    ]
    return "; ".join(filter(None, parts)) or "its inputs have no values at the same depths"


def warning_notes(
    run: Run, used: list[Use], classes: Iterable[Classification], qc: Flags
) -> list[Note]:
    """Settings that had no effect, and how much of the well is flagged."""
    taken: set[Any] = {binding.setting for _, _, binding in used}
    for step in run.recipe.steps:
        taken |= {step.name, *step.needs}
    for skip in {id(skip.step): skip for skip in run.skips}.values():
        owners = ("", f"{skip.step.model}.", f"{skip.step.result.name}.")
        taken |= {owner + name for owner in owners for name in skip.step.method.arguments}
    for each in classes:
        taken |= set(each.classifier.arguments) if each.lacking else set()
    taken |= {"hydrocarbon", "min_thickness"}
    idle = [key for segment in run.segments for key in segment.settings if key not in taken]
    notes = []
    for each in classes:
        if reasons := Counter(filter(None, each.evidence.get("reason", ()))):
            why = ", ".join(f"{reason} ({count})" for reason, count in reasons.most_common())
            text = f"{each.classifier.name} leaves beds undetermined: {why}"
            notes.append(Note("warning", text, "beds_undetermined", {"reasons": dict(reasons)}))
    if idle := list(dict.fromkeys(idle)):
        text = f"set, but not used by this run: {', '.join(idle)}"
        notes.append(Note("warning", text, "settings_unused", {"names": idle}))
    counts = {flag: int(np.count_nonzero(qc & flag)) for flag in FLAG_MEANINGS}
    if shares := {flag: _percent(count, run.size) for flag, count in counts.items() if count}:
        text = ", ".join(f"{share} {FLAG_MEANINGS[flag]}" for flag, share in shares.items())
        notes.append(Note("warning", f"flagged in QC: {text}", "flagged", {"shares": shares}))
    return notes
