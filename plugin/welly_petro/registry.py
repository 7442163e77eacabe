"""The one record of every model, classifier and recipe, and look-up by name."""

import inspect
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, partial
from importlib import import_module
from pathlib import Path
from typing import Any, Literal, TypeAlias, TypeVar

from welly_petro.arrays import Array, Values
from welly_petro.errors import InputError, Note, PetroWarning, unknown
from welly_petro.flags import Flag
from welly_petro.quantities import QUANTITIES, Quantity

ENTRY_POINT_GROUP = "welly_petro.plugins"

Function = TypeVar("Function", bound=Callable[..., Any])
Checked = Literal["real data", "published example", "own equation"]
# Gives a log, a result or a setting by its role, a value per sample; all NaN if there is none.
Lookup: TypeAlias = Callable[[str], Array]


@dataclass(frozen=True)
class Output:
    """A curve that a model gives.

    Attributes:
        name: The curve's mnemonic. `V_*` stands for any number of curves that begin with `V_`.
        role: The argument name under which later models find it.
        unit: Its unit; by default the role's.
        bounds: What a run clips it to; by default 0 to 1 for porosity, clay and saturation.
        keep: False for a curve that only other models need.
    """

    name: str
    role: str = ""
    unit: str | None = None
    bounds: tuple[float, float] | None = None
    keep: bool = True

    def __post_init__(self) -> None:
        quantity = QUANTITIES.get(self.role, Quantity(""))
        if not self.role:
            object.__setattr__(self, "role", self.name.lower())
        if self.unit is None:
            object.__setattr__(self, "unit", quantity.unit)
        if self.bounds is None and (quantity.low, quantity.high) == (0, 1):
            object.__setattr__(self, "bounds", (0.0, 1.0))


@dataclass(frozen=True)
class Guess:
    """A value for a parameter that nobody set.

    Attributes:
        value: A number or a text; or, with `depth`, a number for each of those depths.
            None withholds the guess, for the reason in `doubt`.
        how: How it was found, in a few words.
        doubt: What speaks against it. It is shown as a warning.
        depth: Ascending depths in metres, for a value that varies along the well. The value
            follows straight lines between them, and is constant beyond.
    """

    value: Any
    how: str
    doubt: str = ""
    depth: Values | None = None


Guesser: TypeAlias = Callable[[Lookup], Guess | None]


@dataclass(frozen=True)
class Default:
    """When a model is run unasked, because another takes its result and nothing else gives it.

    Attributes:
        needs: Logs or settings without which it is skipped, as for a step.
        unless_set: A setting that lifts `needs`.
        if_set: A setting without which it is not even tried: one field's constants.
        rank: Of several defaults for a role, the lowest is tried first.
        keep: False if its curve is only a means to others.
        for_settings: Whether it also stands in for a parameter or a log.
    """

    needs: tuple[str, ...] = ()
    unless_set: str = ""
    if_set: str = ""
    rank: int = 0
    keep: bool = True
    for_settings: bool = False


@dataclass(frozen=True)
class Class:
    """One answer of a classifier, as legends and reports show it."""

    title: str
    colour: str


@dataclass(frozen=True, kw_only=True)
class Method:
    """What models and classifiers have in common. `transform` describes the fields."""

    name: str
    function: Callable[..., Any]
    source: str = ""
    checked: Checked = "own equation"
    quantities: Mapping[str, Quantity] = field(default_factory=dict)
    guesses: Mapping[str, Guesser | str] = field(default_factory=dict)

    @cached_property
    def arguments(self) -> Mapping[str, inspect.Parameter]:
        """The function's arguments: logs come first, parameters are keyword-only."""
        return inspect.signature(self.function).parameters

    @cached_property
    def text(self) -> str:
        """The function's docstring as it was written."""
        return (inspect.getdoc(self.function) or "").partition("\n\nArgs:\n")[0]

    @property
    def summary(self) -> str:
        """The first line of the docstring."""
        return (self.text or self.name).splitlines()[0]

    @cached_property
    def is_built_in(self) -> bool:
        """Whether it comes with this package."""
        return self.function.__module__.startswith("welly_petro.")

    def quantity(self, name: str) -> Quantity:
        """Return what an argument means to this method."""
        return self.quantities.get(name) or QUANTITIES.get(name) or Quantity("")

    @cached_property
    def meanings(self) -> dict[str, Quantity]:
        """The `quantity` of each argument."""
        return {name: self.quantity(name) for name in self.arguments}

    def guesser(self, name: str) -> Guesser | None:
        """Return the function that guesses an argument: its own, else the common one."""
        found = self.guesses.get(name, _GUESSERS.get(name))
        return None if isinstance(found, str) else found


@dataclass(frozen=True, kw_only=True)
class Model(Method):
    """A function from logs and parameters to one curve, `output`, and perhaps `more_outputs`."""

    output: Output
    more_outputs: tuple[Output, ...] = ()
    valid: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    flags: Mapping[Flag, Callable[..., Any]] = field(default_factory=dict)
    along_depth: bool = False
    guess: str = ""
    default: Default | None = None
    standard_error: float | str | Callable[..., float | str] | None = None
    notes: Callable[[Lookup], Iterable[Note]] | None = None

    @cached_property
    def outputs(self) -> tuple[Output, ...]:
        """Every curve that it gives."""
        return (self.output, *self.more_outputs)

    @cached_property
    def roles(self) -> frozenset[str]:
        """The roles of its outputs."""
        return frozenset(output.role for output in self.outputs)

    def output_named(self, name: str) -> Output:
        """Return the output of this name, or the one whose pattern it fits."""
        if exact := [output for output in self.outputs if output.name == name]:
            return exact[0]
        for output in self.outputs:
            if output.name.endswith("*") and name.startswith(output.name[:-1]):
                return replace(output, name=name, role=name.lower())
        raise unknown(f"output of {self.name}:", name, [output.name for output in self.outputs])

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
_GUESSERS: dict[str, Guesser] = {}
_RECIPES: dict[str, Path] = {}


@cache
def _load_built_ins() -> None:
    for part in ("models", "beds", "recipes"):
        import_module(f"welly_petro.{part}")


def _with_arguments(method: Method) -> str:
    """Return a method's docstring with its arguments and its result, for `help`."""
    lines = [method.text, "", "Args:"]
    for name in method.arguments:
        quantity = method.quantity(name.removesuffix("_samples"))
        unit = f", in {quantity.unit}" if quantity.unit else ""
        guessed = " On a well it is guessed if not set." if method.guesser(name) else ""
        lines.append(f"    {name}: {quantity.description}{unit}.{guessed}")
    if isinstance(method, Model):
        made = ", ".join(f"{o.name} ({o.unit})" if o.unit else o.name for o in method.outputs)
    else:
        made = "A `Verdict`, with a class for each bed"
    return "\n".join([*lines, "", "Returns:", f"    {made}."])


def _record(table: dict[str, Any], method: Method) -> None:
    if method.is_built_in:
        method.function.__doc__ = _with_arguments(method)
    else:
        # Ours come first, so that a clash of names is the newcomer's.
        _load_built_ins()
    # A notebook cell that runs again redefines its own function; that is no clash.
    earlier = table.get(method.name)
    if earlier and earlier.function.__module__ != method.function.__module__:
        raise InputError(
            f"{method.name!r} is already defined in {earlier.function.__module__}. "
            "Give yours another name."
        )
    for name in method.guesses:
        if name not in method.arguments:
            raise unknown(f"argument of {method.name} in `guesses`:", name, method.arguments)
    table[method.name] = method


def adopt(method: Method) -> None:
    """Record a method that another process sent, in place of any of its name."""
    _load_built_ins()
    table: dict[str, Any] = _MODELS if isinstance(method, Model) else _CLASSIFIERS
    table[method.name] = method


def transform(
    name: str,
    *,
    output: Output | None = None,
    outputs: Sequence[Output] = (),
    valid: Mapping[str, tuple[float, float]] | None = None,
    source: str = "",
    checked: Checked = "own equation",
    quantities: Mapping[str, Quantity] | None = None,
    flags: Mapping[Flag, Callable[..., Any]] | None = None,
    along_depth: bool = False,
    guess: str = "",
    guesses: Mapping[str, Guesser | str] | None = None,
    default: bool | Default = False,
    standard_error: float | str | Callable[..., float | str] | None = None,
    notes: Callable[[Lookup], Iterable[Note]] | None = None,
) -> Callable[[Function], Function]:
    """Record a function as a model, and hand it back unchanged.

    Args:
        name: `family.model`.
        output: The curve that it gives.
        outputs: The curves, if there are several. The function then returns a tuple in this
            order, or a dict by curve name.
        valid: The range in which it holds, by argument name or by an output's role.
        source: Its authors and year.
        checked: The strongest test that it has passed.
        quantities: The meaning and unit of arguments that `quantities.py` does not list.
        flags: Functions of the model's arguments that say which samples get a flag.
        along_depth: True if a sample's result depends on its neighbours.
        guess: If the result is only an estimate of a setting, what a run should say of it.
        guesses: How to get an argument that nobody set: a function from a `Lookup` to a `Guess`
            or None, or the name of a model that gives it.
        default: Whether to run it when another model takes its result and no step gives that.
        standard_error: That of its first output, for the Monte Carlo: a number, a share such as
            "20%", or a function of the model's parameters that returns one of those.
        notes: A function from a `Lookup` of the finished run to `Note`s for its report.

    Returns:
        The decorator.

    Example:
        @wp.transform("porosity.acme", output=wp.Output("KP_ACME", role="phi"))
        def acme(dt, *, slope=0.0021):
            return slope * (dt - 180)
    """
    curves = [*([output] if output else []), *outputs]
    if bool(output) == bool(outputs) or len({each.name for each in curves}) < len(curves):
        raise InputError(f"{name} needs either output= or outputs=, with each curve named once.")

    def record(function: Function) -> Function:
        model = Model(
            name=name,
            function=function,
            output=curves[0],
            more_outputs=tuple(curves[1:]),
            valid=valid or {},
            source=source,
            checked=checked,
            quantities=quantities or {},
            flags=flags or {},
            along_depth=along_depth,
            guess=guess,
            guesses=guesses or {},
            default=Default() if default is True else default or None,
            standard_error=standard_error,
            notes=notes,
        )
        _record(_MODELS, model)
        return function

    return record


def classifier(
    name: str,
    *,
    classes: Mapping[str, Class],
    source: str = "",
    checked: Checked = "own equation",
    quantities: Mapping[str, Quantity] | None = None,
    guesses: Mapping[str, Guesser | str] | None = None,
) -> Callable[[Function], Function]:
    """Record a function as a classifier, and hand it back unchanged.

    It takes one reading per bed and returns a `Verdict`, or just the labels.

    Args:
        name: What recipes and the bed table call it.
        classes: Its answers, coded 1, 2, ... in this order. `undetermined` is added as 0.
        source: Its authors and year.
        checked: The strongest test that it has passed.
        quantities: The meaning and unit of arguments that `quantities.py` does not list.
        guesses: How to get an argument that nobody set, as for `transform`.

    Returns:
        The decorator.

    Example:
        @wp.classifier("speed", classes={"fast": wp.Class("fast", "#3b6fb6")})
        def speed(dt):
            return np.where(dt < 250, "fast", "undetermined")
    """

    def record(function: Function) -> Function:
        method = Classifier(
            name=name,
            function=function,
            classes={"undetermined": Class("undetermined", "#ffffff"), **classes},
            source=source,
            checked=checked,
            quantities=quantities or {},
            guesses=guesses or {},
        )
        _record(_CLASSIFIERS, method)
        return function

    return record


def common_guess(name: str) -> Callable[[Guesser], Guesser]:
    """Record a function as the guess of a parameter for every model that has none of its own."""

    def record(function: Guesser) -> Guesser:
        _GUESSERS[name] = function
        return function

    return record


def register_recipe(name: str, path: str | Path) -> None:
    """Make a recipe file available by name.

    Args:
        name: What `interpret` and `--recipe` will call it.
        path: The TOML file.

    Example:
        wp.register_recipe("acme", "acme.toml")
    """
    if not Path(path).is_relative_to(Path(__file__).parent):
        _load_built_ins()
    if _RECIPES.setdefault(name, Path(path)) != Path(path):
        raise InputError(f"A recipe called {name!r} exists already. Give yours another name.")


@cache
def load_plugins() -> None:
    """Import other packages' plugins, once."""
    from importlib.metadata import entry_points

    _load_built_ins()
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
    """Return every model by name, other packages' included."""
    load_plugins()
    return dict(sorted(_MODELS.items()))


def all_classifiers() -> dict[str, Classifier]:
    """Return every classifier by name."""
    load_plugins()
    return dict(sorted(_CLASSIFIERS.items()))


def all_recipes() -> dict[str, Path]:
    """Return every named recipe's file."""
    load_plugins()
    return dict(sorted(_RECIPES.items()))


def givers(role: str) -> list[Model]:
    """Return the models that give a role, in the order in which they were registered."""
    load_plugins()
    return [model for model in _MODELS.values() if role in model.roles]


def get_model(name: str) -> Model:
    """Return the model of this name."""
    load_plugins()
    if name not in _MODELS:
        raise unknown("model", name, sorted(_MODELS))
    return _MODELS[name]


def get_classifier(name: str) -> Classifier:
    """Return the classifier of this name."""
    load_plugins()
    if name not in _CLASSIFIERS:
        raise unknown("classifier", name, sorted(_CLASSIFIERS))
    return _CLASSIFIERS[name]
