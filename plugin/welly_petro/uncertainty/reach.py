"""What a name in `[uncertainty]` stands for in a finished run."""

from dataclasses import dataclass, field, replace

from welly_petro.engine.calls import Binding, Call, is_absent
from welly_petro.engine.run import GIVEN, Run
from welly_petro.quantities import QUANTITIES, Quantity
from welly_petro.recipes.recipe import CLOSING_STEPS
from welly_petro.recipes.validation import known_settings

THICKNESS = "cutoff.thickness"
_CLOSING = {step.model for step in CLOSING_STEPS}


@dataclass
class Reach:
    """The places in a run that one name stands for.

    Attributes:
        inputs: Keys of logs in `Run.arrays`.
        arguments: Places in `Run.calls`, each with an argument's name.
        outputs: Places in `Run.calls` whose result is meant.
    """

    quantity: Quantity
    inputs: set[str] = field(default_factory=set)
    arguments: set[tuple[int, str]] = field(default_factory=set)
    outputs: set[int] = field(default_factory=set)

    def __bool__(self) -> bool:
        return bool(self.inputs or self.arguments or self.outputs)


def is_held(call: Call) -> bool:
    """Return whether the call is not run again: a trend along the well cannot be drawn in blocks.

    If it corrects a log, its result still moves with that log.
    """
    return call.model.along_depth and call.model.name != THICKNESS


def keys_of(call: Call) -> set[str]:
    """The arrays that a call reads."""
    return {key for binding in call.bindings.values() for key in binding.keys}


def is_variable(call: Call, name: str, binding: Binding) -> bool:
    """Whether the argument is a number that the model can take many of at once."""
    argument = call.model.arguments.get(name)
    is_choice = argument is not None and argument.annotation in (int, int | None)
    is_number = not isinstance(binding.value, str | bool) and not is_absent(binding.value)
    is_parameter = argument is not None and argument.kind is argument.KEYWORD_ONLY
    # A log that the well lacks has a stand-in, which is no value to vary.
    is_stand_in = binding.origin == "default" and not is_parameter
    return is_number and not (is_choice or is_stand_in or is_held(call))


def reach_of(run: Run, key: str) -> Reach:
    """The same places that a setting of that name would reach; else the result of that name."""
    owner, _, name = key.rpartition(".")
    takers = [call.model for call in run.calls if name in call.model.quantities]
    reach = Reach(takers[0].quantity(name) if takers else known_settings().get(name, Quantity("")))
    if owner:
        reach.arguments = _own_arguments(run, owner, name)
        return reach
    reached: set[str] = set()
    for place, call in enumerate(run.calls):
        for argument, binding in call.bindings.items():
            is_set = binding.setting == name
            logs = {k for k in binding.keys if k not in run.outputs}
            if logs and (is_set or argument == name):
                reach.inputs |= logs
                reached |= {call.segment} if is_set else set()
            elif f"log:{name}" in logs:
                reach.inputs.add(f"log:{name}")
            # A step's own value is not the common setting, though it shares the name.
            elif (is_set or (argument == name and binding.origin != "given")) and is_variable(
                call, argument, binding
            ):
                reach.arguments.add((place, argument))
                reached.add(call.segment)
    if f"log:{name}" in run.arrays and any(call.output.role == name for call in run.calls):
        reach.inputs.add(f"log:{name}")
    for segment in run.segments:
        if segment.name not in reached:
            result = name if name in run.outputs else segment.roles.get(name, "")
            reach.outputs |= _makers(run, result, segment.name, reach.inputs)
    if name in run.outputs and reach.outputs:
        output = run.outputs[name]
        quantity = QUANTITIES.get(output.role, reach.quantity)
        low, high = output.bounds or (quantity.low, quantity.high)
        reach.quantity = replace(quantity, unit=output.unit or "", low=low, high=high)
    return reach


def _own_arguments(run: Run, owner: str, name: str) -> set[tuple[int, str]]:
    """One model's or one curve's argument, be it a number or a log."""
    solves = {call.solve for call in run.calls if owner in (call.model.name, call.output.name)}
    return {
        (place, name)
        for place, call in enumerate(run.calls)
        if call.solve in solves and (found := call.bindings.get(name))
        if is_variable(call, name, found) or (len(found.keys) == 1 and not call.model.along_depth)
    }


def _makers(run: Run, result: str, segment: str, varied: set[str]) -> set[int]:
    """The calls that first give a result, short of those that only pass it on."""
    places = set()
    for place, call in enumerate(run.calls):
        keys = keys_of(call)
        if (call.output.name, call.segment) != (result, segment) or keys & {result, *varied}:
            continue
        if call.corrected in run.outputs:
            places |= _makers(run, call.corrected, segment, varied)
        elif call.model.name == GIVEN and keys & set(run.outputs):
            places |= _makers(run, keys.pop(), segment, varied)
        elif call.model.name not in _CLOSING:
            places.add(place)
    return places


def variable_names(run: Run) -> list[str]:
    """Everything in a run that can carry a distribution."""
    names: set[str] = set()
    for call in run.calls:
        names |= {call.output.name} if call.model.name not in _CLOSING else set()
        for name, binding in call.bindings.items():
            names |= {key[4:] for key in binding.keys if key.startswith("log:")}
            if is_variable(call, name, binding):
                is_own = binding.origin == "given" and not binding.setting
                names.add(f"{call.output.name}.{name}" if is_own else binding.setting or name)
    return sorted(names)
