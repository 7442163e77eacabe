"""What a run used, guessed and skipped, in a few lines."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from welly_petro.engine.calls import Binding, Call, Flags, is_absent, show
from welly_petro.engine.run import HEADLINES, Run
from welly_petro.engine.zonation import Classification
from welly_petro.errors import Note
from welly_petro.flags import FLAG_MEANINGS
from welly_petro.quantities import LOGS
from welly_petro.recipes.recipe import CLOSING_STEPS
from welly_petro.registry import Method

Use = tuple[Method, str, Binding]
_BY_HEADER = {"rmf": " (if that is at the surface, set rmf at formation temperature)"}
# Where these are absent a model takes them as nothing, which is a guess worth showing.
_TAKEN_AS_ZERO = {
    "vcl": "no clay volume: the rock is taken as clean, so shale is not told apart",
    "sp_shale": "no shale line: the SP is taken as read from it",
}


def uses(run: Run, classes: Iterable[Classification]) -> Iterator[Use]:
    """Every argument of every model and classifier that ran."""
    for call in run.calls:
        yield from ((call.model, name, binding) for name, binding in call.bindings.items())
    for each in classes:
        for bindings in each.bindings:
            yield from ((each.classifier, name, binding) for name, binding in bindings.items())


def _value(binding: Binding) -> str:
    return binding.label if binding.keys else show(binding.value)


def pairs(chosen: Iterable[Use], among: Iterable[Use] = ()) -> str:
    """The arguments as `name=value`, each once; with its model where others have other values."""
    numbers = {(m.name, name, _value(b)) for m, name, b in among if not b.keys}
    shown = []
    for method, name, binding in chosen:
        value = _value(binding)
        if method.name == "given":
            name = binding.setting or name
        elif any(m != method.name and n == name and v != value for m, n, v in numbers):
            name = f"{method.name.rpartition('.')[2]}.{name}"
        shown.append(f"{name}={value}")
    return ", ".join(dict.fromkeys(shown))


def used_notes(run: Run, used: list[Use]) -> list[Note]:
    """The logs, the models behind the main results, and the values that were set."""
    keys = {key for _, _, binding in used for key in binding.keys}
    keys |= {f"log:{role}" for role in run.zonation.picked_on}
    logs = [f"{r}={'+'.join(names)}" for r, names in run.logs.sources.items() if f"log:{r}" in keys]
    lines = [", ".join(logs)]
    closing = {step.model for step in CLOSING_STEPS}
    for name in HEADLINES.values():
        calls = [c for c in run.calls if c.output.name == name and c.model.name not in closing]
        lines.append(_origins(run, name, calls))
    lines.append(
        pairs((use for use in used if use[2].origin == "given" and _is_setting(use)), used)
    )
    return [Note("used", line) for line in lines if line]


def _is_setting(use: Use) -> bool:
    return bool(use[2].setting) or not use[2].keys


def _origins(run: Run, name: str, calls: list[Call]) -> str:
    owner = np.full(run.size, -1)
    labels: dict[str, int] = {}
    for call in calls:
        label = call.model.name
        if label in ("porosity.combine", "given"):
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
    """Picks from the logs, estimates that stand in for settings, and unconfirmed values."""
    guessed = [use for use in used if use[2].origin == "guessed"]
    picks = {name: run.picks[name] for _, name, _ in guessed if name in run.picks}
    lines = [", ".join(f"{name}={show(pick.value)} ({pick.how})" for name, pick in picks.items())]
    derived = ", ".join(dict.fromkeys(run.derived))
    estimates = [derived and f"inputs derived by {derived}"]
    estimates += [call.model.guess for call in run.calls]
    for _, name, binding in used:
        if binding.origin == "log" and name in run.logs.header and name not in run.logs.values:
            value = show(run.logs.header[name])
            estimates.append(f"{name}={value} from the header{_BY_HEADER.get(name, '')}")
        elif binding.origin == "default" and name in _TAKEN_AS_ZERO and binding.value == 0:
            estimates.append(_TAKEN_AS_ZERO[name])
    lines.append("; ".join(filter(None, dict.fromkeys(estimates))))
    assumed = [use for use in guessed if use[1] not in picks]
    assumed += [use for use in used if is_assumed_default(*use)]
    lines.append((assumed and f"assumed {pairs(assumed, used)}") or "")
    doubts = [Note("warning", pick.doubt) for pick in picks.values() if pick.doubt]
    return [Note("guessed", line) for line in lines if line] + doubts


def is_assumed_default(method: Method, name: str, binding: Binding) -> bool:
    """Whether this is a parameter that nobody set, left at the model's own value."""
    argument = method.arguments[name]
    is_parameter = argument.kind is argument.KEYWORD_ONLY
    return binding.origin == "default" and is_parameter and not is_absent(binding.value)


def skip_notes(run: Run, classes: Iterable[Classification]) -> list[Note]:
    """What could not be computed, grouped by the log or setting that it comes down to."""
    groups: dict[str, list[str]] = {}

    def record(name: str, lacking: tuple[str, ...], segment: str = "") -> None:
        # Without a porosity, the list of every log that could have given one would fill the screen.
        reason = lacking_phrase(root_causes(run, lacking, but="phi"))
        groups.setdefault(reason, []).append(f"{name} in {segment}" if segment else name)

    ran = {(call.output.name, call.segment) for call in run.calls if call.model.name != "given"}
    for skip in run.skips:
        step, name = skip.step, skip.step.result.name
        # A step that is only a means to others speaks through them; bad hole matters in itself.
        matters = (step.keep or name == "BAD_HOLE") and name != "NET"
        is_logged = step.result.role in run.logs.values
        is_missed = step.when or (name, skip.segment) not in ran
        if matters and is_missed and not is_logged and not any(name in g for g in groups.values()):
            everywhere = sum(other.step is step for other in run.skips) == len(run.segments)
            record(name, skip.lacking, "" if everywhere else skip.segment or "other zones")
    for each in classes:
        if each.lacking:
            record(f"{each.classifier.name} classes", each.lacking)
    return [
        Note("skipped", f"{', '.join(dict.fromkeys(names))}: {reason}")
        for reason, names in groups.items()
    ]


def root_causes(run: Run, lacking: tuple[str, ...], but: str = "") -> tuple[str, ...]:
    """The logs and settings for want of which these results could not be made."""
    causes: dict[str, tuple[str, ...]] = {but: (but,)}

    def roots(names: tuple[str, ...]) -> tuple[str, ...]:
        return tuple(dict.fromkeys(root for name in names for root in causes.get(name, (name,))))

    for skip in run.skips:
        result = skip.step.result
        made = any(result.role in s.roles and s.name == skip.segment for s in run.segments)
        for key in (result.name, *(() if made else (result.role,))):
            causes.setdefault(key, roots(skip.lacking))
    return roots(lacking)


def lacking_phrase(lacking: Iterable[str]) -> str:
    """What is lacking, in words that say whether to supply a log or set a value."""
    names = [name.removesuffix("_samples") for name in lacking]
    logs = [name for name in names if name in LOGS]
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
    for skip in run.skips:
        owners = ("", f"{skip.step.model}.", f"{skip.step.result.name}.")
        taken |= {owner + name for owner in owners for name in skip.step.method.arguments}
    for each in classes:
        taken |= set(each.classifier.arguments) if each.lacking else set()
    taken |= {"hydrocarbon", "min_thickness"}
    idle = [key for segment in run.segments for key in segment.settings if key not in taken]
    lines = [f"set, but not used by this run: {', '.join(dict.fromkeys(idle))}" if idle else ""]
    counts = {text: int(np.count_nonzero(qc & flag)) for flag, text in FLAG_MEANINGS.items()}
    shares = [f"{_percent(count, run.size)} {text}" for text, count in counts.items() if count]
    lines.append(f"flagged in QC: {', '.join(shares)}" if shares else "")
    return [Note("warning", line) for line in lines if line]
