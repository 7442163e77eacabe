"""The open-hole interpretation that monitoring starts from."""

from dataclasses import replace
from typing import Any

import numpy as np

from welly_petro.curves.stamps import own_curves
from welly_petro.errors import InputError, Note
from welly_petro.monitoring.formation import OWN_SETTINGS, SHARED_SETTINGS
from welly_petro.recipes.recipe import Recipe, Settings
from welly_petro.results.interpretation import interpret, prepare
from welly_petro.results.result import RECIPE_MAKER, Result
from welly_petro.results.tops import as_zones


def for_open_hole(recipe: Recipe) -> Recipe:
    """The recipe without the settings that only monitoring takes, which it would call idle."""
    swapped = [s.with_model(t[s.name]) for s in recipe.steps for t in recipe.tables if s.name in t]
    taken = {name for step in (*recipe.steps, *swapped) for name in step.method.arguments}
    # A recipe that reads Σ itself may derive its inputs from any of them.
    if "sigma" in taken:
        return recipe
    idle = {*OWN_SETTINGS, *SHARED_SETTINGS} - taken - {"hydrocarbon"}

    def kept(settings: Settings) -> Settings:
        return {key: value for key, value in settings.items() if key not in idle}

    return replace(
        recipe,
        parameters=kept(recipe.parameters),
        zones={name: kept(own) for name, own in recipe.zones.items()},
        wells={name: kept(own) for name, own in recipe.wells.items()},
    )


def interpret_open_hole(
    well: Any, recipe: Recipe, tops: Any, attach: bool, notes: list[Note]
) -> Result:
    """Interpret the well, but leave an interpretation that it already carries as it is."""
    earlier = {
        s.name: s.maker for s in own_curves(well).values() if s.maker.startswith(RECIPE_MAKER)
    }
    result = interpret(well, for_open_hole(recipe), tops=tops, attach=attach and not earlier)
    main = [name for name in ("KP", "KCL", "KW") if result.has(name)]
    if earlier and not all(_agrees(well, result, name) for name in main):
        text = (
            f"the well carries another interpretation ({next(iter(earlier.values()))}), which was "
            f"kept but not used: the surveys were read with recipe {recipe.name}. To use it, pass "
            "its result= or its saved recipe"
        )
        notes.append(Note("warning", text, "other_interpretation"))
    return result


def _agrees(well: Any, result: Result, name: str) -> bool:
    if result.names[name] not in well.data:
        return False
    held = np.sort(np.asarray(well.data[result.names[name]].df, dtype=float).ravel())
    new = np.sort(result.values[name])
    held, new = held[np.isfinite(held)], new[np.isfinite(new)]
    return held.size == new.size and bool(np.allclose(held, new, atol=1e-4))


def laid_over(well: Any, result: Any, tops: Any, settings: Settings, notes: list[Note]) -> Recipe:
    """A finished interpretation's recipe, with the settings and tops given for monitoring."""
    is_result = isinstance(result, Result) and result.readings is None
    if not is_result or not (result.well is None or result.well is well):
        raise InputError("result must be what well.petro.interpret() returned for this well.")
    recipe = prepare(result.view.recipe, **settings)
    by_zone = [key for own in (settings.get("zones") or {}).values() for key in own]
    usable = (*OWN_SETTINGS, *SHARED_SETTINGS, "zones", "aliases", "sw_cutoff")
    if late := [key for key in (*settings, *by_zone) if key not in usable]:
        text = f"set too late, for the open hole was already interpreted: {', '.join(late)}"
        notes.append(Note("warning", text, "set_too_late"))
    if tops is None:
        return recipe
    return replace(recipe, tops=as_zones(tops, result.logs, result.logs.depth_unit))
