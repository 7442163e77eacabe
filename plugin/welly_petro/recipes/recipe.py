"""A recipe: models in order, their parameters, and overrides by zone and by well."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, TypeAlias

from welly_petro.curves.logs import Zone
from welly_petro.curves.well_names import same_well
from welly_petro.quantities import ESTIMATED, HEADLINES
from welly_petro.registry import Model, Output, all_models, get_model

Settings: TypeAlias = Mapping[str, Any]


@dataclass(frozen=True)
class Step:
    """One model in a recipe. docs/recipes.md describes the fields."""

    model: str
    name: str = ""
    output: str = ""
    role: str = ""
    parameters: Settings = field(default_factory=dict)
    needs: tuple[str, ...] = ()
    when: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    unless: str = ""
    fill: bool = False
    keep: bool = True

    @property
    def method(self) -> Model:
        """The model's record."""
        return get_model(self.model)

    @cached_property
    def own_result(self) -> Output:
        """The model's output that `output` and `role` rename: that of the role, else the first."""
        outputs = self.method.outputs
        return next((each for each in outputs if each.role == self.role), outputs[0])

    @cached_property
    def result(self) -> Output:
        """The main curve that this step gives: the model's own, unless the step renames it."""
        own = self.own_result
        if not self.output and not self.role:
            return own
        return replace(own, name=self.output or own.name, role=self.role or own.role)

    @cached_property
    def results(self) -> tuple[Output, ...]:
        """Every curve that this step gives, the main one first."""
        return (self.result, *(each for each in self.method.outputs if each is not self.own_result))

    def with_model(self, model: str) -> "Step":
        """Return a step that gives the same curve by another model. The family may be left out."""
        in_family = f"{self.name}.{model}"
        chosen = get_model(in_family if in_family in all_models() else model)
        return Step(chosen.name, self.name, self.result.name, self.result.role)


def swapped(steps: Sequence[Step], settings: Settings) -> list[Step | None]:
    """Return each step as settings such as `clay="stieber"` leave it; None if it is dropped.

    The model takes the place of every step of that name. Naming the steps' own model changes
    nothing.
    """
    chosen: list[Step | None] = list(steps)
    for name in {step.name for step in steps} & set(settings):
        places = [place for place, step in enumerate(steps) if step.name == name]
        new = steps[places[0]].with_model(settings[name])
        if {steps[place].model for place in places if not steps[place].fill} != {new.model}:
            for place in places:
                chosen[place] = new if place == places[0] else None
    return chosen


# Every interpretation ends with these, so that no recipe can report gas in shale.
CLOSING_STEPS = (
    Step("cutoff.net"),
    Step("cutoff.thickness"),
    Step("cutoff.water"),
    Step("cutoff.gas"),
    Step("cutoff.pay"),
    # Only for a recipe that tells total from effective porosity.
    Step("cutoff.bulk_water", needs=("phi_effective",)),
)


@dataclass(frozen=True)
class Recipe:
    """How to interpret a well. docs/recipes.md describes the fields."""

    name: str = "custom"
    description: str = ""
    steps: tuple[Step, ...] = ()
    classifiers: tuple[str, ...] = ()
    bed_logs: tuple[str, ...] = ()
    parameters: Settings = field(default_factory=dict)
    guessed: Settings = field(default_factory=dict)
    defaults: Mapping[str, Settings] = field(default_factory=dict)
    zones: Mapping[str, Settings] = field(default_factory=dict)
    wells: Mapping[str, Settings] = field(default_factory=dict)
    uncertainty: Settings = field(default_factory=dict)
    curves: Settings = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    aliases: Settings = field(default_factory=dict)
    tops: tuple[Zone, ...] = ()
    top: float | None = None
    base: float | None = None
    names: str = "native"
    reading: Settings = field(default_factory=dict)
    survey: tuple[tuple[float, float], ...] = ()
    datum: float | None = None
    lang: str = "en"
    tracks: tuple[Any, ...] = ()

    def updated(self, **changes: Any) -> "Recipe":
        """A copy in which tables are merged with the changes and other fields are replaced.

        A change that is None is no change.
        """
        merged = {
            key: _merge(getattr(self, key), value)
            for key, value in changes.items()
            if value is not None
        }
        return replace(self, **merged)

    def settings_of(self, *known_as: str) -> Settings:
        """Return the own settings of the well that has any of these names."""
        # An entry that is spelt exactly as the well is counts last, and so wins.
        names = sorted(same_well(known_as, self.wells), key=lambda name: name in known_as)
        return {key: value for name in names for key, value in self.wells[name].items()}

    @property
    def tables(self) -> list[Settings]:
        """The common settings, then each zone's and each well's."""
        return [self.parameters, *self.zones.values(), *self.wells.values()]


def with_step(steps: tuple[Step, ...], new: Step) -> tuple[Step, ...]:
    """Return the steps and one more, placed so that every later step sees its results.

    It follows the last step that gives its curve. A further porosity goes before `KP`, which it
    then stands beside, in place of a step that gives that curve for another purpose. Anything
    else goes before the first step that takes it, or last.
    """
    if new.result.role in ESTIMATED:
        own = new.result
        steps = tuple(s for s in steps if s.result.name != own.name or s.result.role == own.role)
    names = [step.result.name for step in steps]

    def place_of(output: Output) -> int:
        if output.name in names:
            return len(names) - names[::-1].index(output.name)
        if output.role in ESTIMATED and HEADLINES[output.role] in names:
            return names.index(HEADLINES[output.role])
        return [*(output.role in step.method.arguments for step in steps), True].index(True)

    place = min(map(place_of, new.results))
    return (*steps[:place], new, *steps[place:])


def _merge(old: Any, new: Any) -> Any:
    if isinstance(old, Mapping) and isinstance(new, Mapping):
        return {**old, **{key: _merge(old.get(key), value) for key, value in new.items()}}
    return new
