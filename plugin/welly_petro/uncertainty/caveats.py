"""What varied in a Monte Carlo run, and what its band leaves out."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from welly_petro.engine.run import Run
from welly_petro.errors import Note
from welly_petro.uncertainty.distributions import parse
from welly_petro.uncertainty.reach import is_held, is_variable, keys_of
from welly_petro.uncertainty.replay import needed_calls
from welly_petro.uncertainty.sources import Source

_WARNINGS = {
    "guesses_fixed": "guessed, yet held fixed, so the band leaves out their error",
    "trends_held": "held as interpreted, though the draws may move them",
    "no_effect": "no effect on net, pay or column by itself",
    "off_centre": "the draws are not centred on the value in use",
}


def notes(
    run: Run, entries: Mapping[str, tuple[str, Any]], sources: Sequence[Source], tornado: Any
) -> list[Note]:
    """What varied, what was asked for in vain, and the warnings."""
    used = {source.key for source in sources}
    idle = [label for key, (label, w) in entries.items() if key not in used and parse(label, w)]
    swings = tornado.groupby("source", sort=False)["swing"].max()
    found = {
        "guesses_fixed": _fixed(run, sources),
        "trends_held": _held(run, sources),
        "no_effect": swings.index[swings == 0],
        "off_centre": _off_centre(run, sources),
    }
    listed = {code: list(dict.fromkeys(names)) for code, names in found.items()}
    return [
        Note("used", ", ".join(f"{source.label}={source.spread}" for source in sources), "varied"),
        *(
            [Note("skipped", f"{', '.join(idle)}: not used by this run", "not_varied")]
            if idle
            else []
        ),
        *(
            Note("warning", f"{_WARNINGS[code]}: {', '.join(names)}", code, {"names": names})
            for code, names in listed.items()
            if names
        ),
    ]


def _fixed(run: Run, sources: Sequence[Source]) -> Iterator[str]:
    """The guesses that the results rest on, and that no source varies everywhere."""
    for place in needed_calls(run):
        call = run.calls[place]
        for name, binding in call.bindings.items():
            if binding.origin == "guessed" and (is_held(call) or is_variable(call, name, binding)):
                zones = [
                    s.zone[call.rows]
                    for s in sources
                    if (place, name) in s.reach.arguments or s.reach.inputs & set(binding.keys)
                ]
                if not np.any(zones, axis=0).all():
                    yield name


def _held(run: Run, sources: Sequence[Source]) -> Iterator[str]:
    """The trends, and the switches between models, whose inputs vary."""
    moved = {key for source in sources for key in source.reach.inputs}
    touched = {place for source in sources for place in source.reach.outputs}
    touched |= {place for source in sources for place, _ in source.reach.arguments}
    needed, switches = needed_calls(run), {step.unless for step in run.recipe.steps}
    for place, call in enumerate(run.calls):
        if place in touched or keys_of(call) & moved:
            moved.add(call.output.name)
            if is_held(call) and not call.corrected and place in needed:
                is_shown = call.output.keep
                yield (
                    f"the trend {call.output.name}" if is_shown else f"what {call.model.name} found"
                )
            elif call.output.role in switches:
                yield f"the choice of model by {call.output.role}"
    for step in run.recipe.steps:
        if any(run.calls[place].output.name == step.result.name for place in needed):
            yield from (f"the choice of model by {name} class" for name in step.when)


def _off_centre(run: Run, sources: Sequence[Source]) -> Iterator[str]:
    """The values in use that lie outside the middle of the distributions that replace them."""
    for source in sources:
        distribution = source.distribution
        for value in source.numbers(run) if distribution.is_absolute else ():
            low, high = distribution.apply(value, distribution.deviates(np.array([0.1, 0.9])))
            if not low <= value <= high:
                yield f"{source.label}={value:g}"
