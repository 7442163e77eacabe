"""The one record of every model, classifier and recipe, and look-up by name."""

import inspect
import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property, partial
from importlib.metadata import entry_points
from pathlib import Path
from typing import Any, Literal, TypeVar

from welly_petro.errors import InputError, PetroWarning, unknown
from welly_petro.flags import Flag
from welly_petro.quantities import QUANTITIES, Quantity

ENTRY_POINT_GROUP = "welly_petro.plugins"

Function = TypeVar("Function", bound=Callable[..., Any])
Checked = Literal["real data", "published example", "own equation"]


@dataclass(frozen=True)
class Output:
    """The curve that a model gives.

    Attributes:
        name: The curve's mnemonic.
        role: The argument name under which later models find it.
        unit: Its unit; by default the role's.
        bounds: What a run clips it to; by default 0 to 1 for porosity, clay and saturation.
    """

    name: str
    role: str = ""
    unit: str | None = None
    bounds: tuple[float, float] | None = None

    def __post_init__(self) -> None:
        quantity = QUANTITIES.get(self.role, Quantity(""))
        if not self.role:
            object.__setattr__(self, "role", self.name.lower())
        if self.unit is None:
            object.__setattr__(self, "unit", quantity.unit)
        if self.bounds is None and (quantity.low, quantity.high) == (0, 1):
            object.__setattr__(self, "bounds", (0.0, 1.0))


@dataclass(frozen=True)
class Class:
    """One answer of a classifier, as legends and reports show it."""

    title: str
    colour: str


@dataclass(frozen=True, kw_only=True)
class Method:
    """What models and classifiers have in common."""

    name: str
    function: Callable[..., Any]
    source: str = ""
    checked: Checked = "own equation"
    quantities: Mapping[str, Quantity] = field(default_factory=dict)

    @cached_property
    def arguments(self) -> Mapping[str, inspect.Parameter]:
        """The function's arguments: logs come first, parameters are keyword-only."""
        return inspect.signature(self.function).parameters

    @property
    def summary(self) -> str:
        """The first line of the docstring."""
        return (inspect.getdoc(self.function) or self.name).splitlines()[0]

    def quantity(self, name: str) -> Quantity:
        """What an argument means to this method."""
        return self.quantities.get(name) or QUANTITIES.get(name) or Quantity("")


@dataclass(frozen=True, kw_only=True)
class Model(Method):
    """A function from logs and parameters to one curve."""

    output: Output
    valid: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    flags: Mapping[Flag, Callable[..., Any]] = field(default_factory=dict)
    along_depth: bool = False
    guess: str = ""

    def __reduce__(self) -> tuple[Any, ...]:
        # A result comes back from a worker with its models, and flags may be lambdas.
        if self.name in _MODELS:
            return get_model, (self.name,)
        return partial(Model, name=self.name, function=self.function, output=self.output), ()


@dataclass(frozen=True, kw_only=True)
class Classifier(Method):
    """A function from bed readings to a class per bed."""

    classes: Mapping[str, Class]

    def __reduce__(self) -> tuple[Any, ...]:
        return get_classifier, (self.name,)


_MODELS: dict[str, Model] = {}
_CLASSIFIERS: dict[str, Classifier] = {}
_RECIPES: dict[str, Path] = {}


def _record(table: dict[str, Any], method: Method) -> None:
    # A notebook cell that runs again redefines its own function; that is no clash.
    earlier = table.get(method.name)
    if earlier and earlier.function.__module__ != method.function.__module__:
        raise InputError(
            f"{method.name!r} is already defined in {earlier.function.__module__}. "
            "Give yours another name."
        )
    table[method.name] = method


def transform(
    name: str,
    *,
    output: Output,
    valid: Mapping[str, tuple[float, float]] | None = None,
    source: str = "",
    checked: Checked = "own equation",
    quantities: Mapping[str, Quantity] | None = None,
    flags: Mapping[Flag, Callable[..., Any]] | None = None,
    along_depth: bool = False,
    guess: str = "",
) -> Callable[[Function], Function]:
    """Record a function as a model, and hand it back unchanged.

    Args:
        name: `family.model`.
        output: The curve that it gives.
        valid: The range in which it holds, by argument name or by the output's role.
        source: Its authors and year.
        checked: The strongest test that it has passed.
        quantities: The meaning and unit of arguments that `quantities.py` does not list.
        flags: Functions of the model's arguments that say which samples get a flag.
        along_depth: True if a sample's result depends on its neighbours.
        guess: If the result is only an estimate of a setting, what a run should say of it.
    """

    def record(function: Function) -> Function:
        _record(
            _MODELS,
            Model(
                name=name,
                function=function,
                output=output,
                valid=valid or {},
                source=source,
                checked=checked,
                quantities=quantities or {},
                flags=flags or {},
                along_depth=along_depth,
                guess=guess,
            ),
        )
        return function

    return record


def classifier(
    name: str,
    *,
    classes: Mapping[str, Class],
    source: str = "",
    checked: Checked = "own equation",
    quantities: Mapping[str, Quantity] | None = None,
) -> Callable[[Function], Function]:
    """Record a function as a classifier, and hand it back unchanged.

    It takes one reading per bed and returns a `Verdict`, or just the labels. `undetermined`
    is always a possible answer and has code 0; `classes` are coded 1, 2, ... in their order.
    """

    def record(function: Function) -> Function:
        _record(
            _CLASSIFIERS,
            Classifier(
                name=name,
                function=function,
                classes={"undetermined": Class("undetermined", "#ffffff"), **classes},
                source=source,
                checked=checked,
                quantities=quantities or {},
            ),
        )
        return function

    return record


def register_recipe(name: str, path: str | Path) -> None:
    """Make a recipe file available by name."""
    if _RECIPES.setdefault(name, Path(path)) != Path(path):
        raise InputError(f"A recipe called {name!r} exists already. Give yours another name.")


@cache
def load_plugins() -> None:
    """Import other packages' plugins, once."""
    for entry in entry_points(group=ENTRY_POINT_GROUP):
        try:
            entry.load()
        except Exception as error:  # Another package's fault must not take ours down.
            warnings.warn(
                f"The plugin {entry.name!r} did not load ({error}). Repair or uninstall it.",
                PetroWarning,
                stacklevel=2,
            )


def all_models() -> dict[str, Model]:
    """Every model by name, other packages' included."""
    load_plugins()
    return dict(sorted(_MODELS.items()))


def all_classifiers() -> dict[str, Classifier]:
    """Every classifier by name."""
    load_plugins()
    return dict(sorted(_CLASSIFIERS.items()))


def all_recipes() -> dict[str, Path]:
    """Every named recipe's file."""
    load_plugins()
    return dict(sorted(_RECIPES.items()))


def get_model(name: str) -> Model:
    """The model of this name."""
    load_plugins()
    if name not in _MODELS:
        raise unknown("model", name, sorted(_MODELS))
    return _MODELS[name]


def get_classifier(name: str) -> Classifier:
    """The classifier of this name."""
    load_plugins()
    if name not in _CLASSIFIERS:
        raise unknown("classifier", name, sorted(_CLASSIFIERS))
    return _CLASSIFIERS[name]
