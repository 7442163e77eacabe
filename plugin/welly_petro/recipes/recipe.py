"""A recipe: models in order, their parameters, and overrides by zone and by well."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, TypeAlias

from welly_petro.curves.logs import Zone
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
    def result(self) -> Output:
        """The curve that this step gives: the model's own, unless the step renames it."""
        own = self.method.output
        return replace(own, name=self.output or own.name, role=self.role or own.role)

    def with_model(self, model: str) -> "Step":
        """A step that gives the same curve by another model; the family may be left out."""
        in_family = f"{self.name}.{model}"
        chosen = get_model(in_family if in_family in all_models() else model)
        return Step(chosen.name, self.name, self.result.name, self.result.role)


# Every interpretation ends with these, so that no recipe can report gas in shale.
CLOSING_STEPS = (
    Step("cutoff.net"),
    Step("cutoff.thickness"),
    Step("cutoff.water"),
    Step("cutoff.gas"),
    Step("cutoff.pay"),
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


def with_step(steps: tuple[Step, ...], new: Step) -> tuple[Step, ...]:
    """The steps and one more, placed so that every later step sees its result.

    It follows the last step that gives its curve. A further porosity goes before `KP`, which it
    then stands beside. Anything else goes before the first step that takes it, or last.
    """
    names = [step.result.name for step in steps]
    place = len(steps)
    if new.result.name in names:
        place -= names[::-1].index(new.result.name)
    elif new.result.role == "phi" and "KP" in names:
        place = names.index("KP")
    else:
        takes_it = [new.result.role in step.method.arguments for step in steps]
        place = [*takes_it, True].index(True)
    return (*steps[:place], new, *steps[place:])


def _merge(old: Any, new: Any) -> Any:
    if isinstance(old, Mapping) and isinstance(new, Mapping):
        return {**old, **{key: _merge(old.get(key), value) for key, value in new.items()}}
    return new
