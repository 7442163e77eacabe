"""How a run gets an input that a model asks for and that no step of the recipe gives."""

from dataclasses import replace
from functools import cache

from welly_petro.quantities import LOGS
from welly_petro.recipes.files import load_recipe
from welly_petro.recipes.recipe import Settings, Step
from welly_petro.registry import Method, all_models

Route = tuple[Step, ...]

# Where several models give a role, these are tried in order.
_PREFERRED = {
    "perm": ("permeability.from_porosity", "permeability.timur"),
    "beta_liquid": ("acoustic.water_leg_trend", "acoustic.liquid_trend"),
}
# Means to an end, which would only crowd the plot.
UNREPORTED = {"temperature", "pressure", "bit_size", "bad_hole", "rmf", "cation_conductance"}


@cache
def _standard_steps() -> Route:
    return load_recipe("standard").steps


def derivable(method: Method) -> list[str]:
    """The arguments of a method that other models may be able to give."""
    return [
        name
        for name, argument in method.arguments.items()
        if name in ("rmf", "bit_size")
        or (argument.kind is argument.POSITIONAL_OR_KEYWORD and name not in LOGS)
    ]


def routes(role: str, asker: Method, settings: Settings, alone: bool) -> list[Route]:
    """The ways to a role, best first: the `standard` recipe's, else the models that give it.

    `alone` says that the user asked for this one method by name, outside any recipe.
    """
    # One field's constants apply only where they are set, or one of its methods is asked for.
    if role == "swr" and "swr_factor" not in settings and asker.name != "saturation.polymictic":
        return []
    needs: tuple[str, ...] = ()
    if role == "cement_b" and not alone and asker.name != "saturation.clay_carbonate":
        needs = ("c0", "c1")
    if role == "fluid_density" and "phi" not in settings:
        # From a porosity that rests on the density log alone, it would only echo rho_fluid.
        needs = ("nphi",)
    standard = [step for step in _standard_steps() if step.result.role == role]
    if standard:
        return [tuple(replace(step, needs=needs, keep=False) for step in standard)]
    givers = [name for name, model in all_models().items() if model.output.role == role]
    names = _PREFERRED.get(role, givers if len(givers) == 1 else ())
    return [(Step(name, needs=needs, keep=False),) for name in names]
