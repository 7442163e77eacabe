"""The porosity that a cement line is fitted to, which must be the one it is later used with."""

import re
from dataclasses import replace

import numpy as np

from welly_petro.arrays import Array
from welly_petro.calibration import editing
from welly_petro.calibration.estimation import Parameters, Unfit, Unknown, least_squares
from welly_petro.calibration.inputs import column, has
from welly_petro.calibration.matching import Matched
from welly_petro.curves import to_standard
from welly_petro.recipes.recipe import Recipe, Step
from welly_petro.registry import get_model

_CRITERION, _OWN = "cement.criterion", "KP_CEM"
_HEADER = re.compile(r"(phi|por|kp|кп)", re.IGNORECASE)
# The one-log porosities that a table's column may have been made by: their logs and constants.
_SOURCES = {
    "porosity.flushed_zone": (("rxo", "rmf"), {"a": Unknown(1, 0.1, 10), "m": Unknown(2, 1, 4)}),
    "porosity.gamma": (
        ("gr_index",),
        {"phi_clean": Unknown(0.25, 0, 1), "gr_slope": Unknown(0.3, 0, 1)},
    ),
    "porosity.wyllie": (
        ("dt",),
        {"dt_matrix": Unknown(182, 130, 250), "dt_fluid": Unknown(620, 400, 900)},
    ),
}
# A column was made by a model if half of its values are this near: rounding, and little more.
_ROUNDING = 0.003
_FEWEST_BEDS = 10


def with_criterion(beds: Matched) -> Recipe:
    """The recipe with steps that give B, from a porosity that is not the NGK's own if possible."""
    job = beds.job
    makers = [step for step in editing.makers(job.recipe, "CEM_B") if step.model == _CRITERION]
    steps = [replace(step, needs=(), parameters=_own(step)) for step in makers]
    steps = steps or [Step(_CRITERION)]
    recipe = _with_steps(job.recipe, steps)
    if not job.well_sources and has(beds.frame, "phi"):
        job.note(
            "used",
            "the table's porosity; on logs B will take the recipe's, which must agree",
            "table_porosity",
        )
        return _from_the_table(recipe)
    beds.rerun(recipe)
    if not job.well_sources and rests_on_ngr(beds) and (traced := _traced(beds)):
        return _with_steps(recipe, [*traced, Step(_CRITERION, parameters={"phi": _OWN})])
    return recipe


def _own(step: Step) -> dict[str, object]:
    return {key: value for key, value in step.parameters.items() if key not in ("c0", "c1")}


def _with_steps(recipe: Recipe, steps: list[Step]) -> Recipe:
    """The recipe with these in place of the steps that gave B, or else before the saturation."""
    names = [step.result.name for step in recipe.steps]
    last = max((place for place, name in enumerate(names) if name == "CEM_B"), default=None)
    if last is not None and len(steps) == names.count("CEM_B"):
        new = iter(steps)
        changed = [next(new) if s.result.name == "CEM_B" else s for s in recipe.steps]
        return replace(recipe, steps=tuple(changed))
    place = last if last is not None else names.index("KW") if "KW" in names else len(names)
    gone = {step.result.name for step in steps}
    before, after = (
        [step for step in part if step.result.name not in gone]
        for part in (recipe.steps[:place], recipe.steps[place:])
    )
    return replace(recipe, steps=(*before, *steps, *after))


def _from_the_table(recipe: Recipe) -> Recipe:
    """Before any porosity is computed, `phi` is still a table's own column."""
    roles = [step.result.role for step in recipe.steps]
    if "phi" not in roles or "cement_b" in roles[: roles.index("phi")]:
        return recipe
    steps = [replace(s, fill=True) if s.result.name == "CEM_B" else s for s in recipe.steps]
    steps.insert(roles.index("phi"), Step(_CRITERION))
    return replace(recipe, steps=tuple(steps))


def rests_on_ngr(beds: Matched) -> bool:
    """Whether most beds have no porosity for B but the one that the NGK itself gives."""
    phi = beds.argument("phi", "CEM_B")
    own = [np.isclose(phi, np.maximum(beds.curve(name), 0)) for name in ("KP_NGK", "PHIT_COUNTS")]
    independent = np.isfinite(phi) & ~np.any(own, axis=0)
    return bool(independent.sum() < np.isfinite(beds.role("ngr_index")).sum() / 2)


def _traced(beds: Matched) -> list[Step]:
    """Steps that give the table's porosity columns again from its readings, in their order."""
    steps: list[Step] = []
    numeric = beds.frame.select_dtypes("number")
    for header in (str(h) for h in numeric if _HEADER.match(str(h)) and has(numeric, h)):
        unit = beds.frame.attrs["units"].get(header, "")
        phi, _ = to_standard(column(numeric, header), unit, "phi", name=header)
        for model in _SOURCES:
            if constants := _constants(beds, model, phi):
                given = editing.rounded(constants) | ({"vcl": 0.0} if "wyllie" in model else {})
                steps.append(Step(model, "", _OWN, "phi_cement", given, fill=bool(steps)))
                shown = ", ".join(f"{name}={value:.4g}" for name, value in constants.items())
                text = f"{header} is {model} with {shown}; B takes that porosity, not the NGK's"
                beds.job.note("guessed", text, "porosity_model_matched")
                break
    return steps


def _constants(beds: Matched, model: str, phi: Array) -> Parameters | None:
    roles, unknowns = _SOURCES[model]
    logs = {role: beds.role(role) for role in roles}
    rows = np.isfinite(sum(logs.values(), phi))
    if rows.sum() < _FEWEST_BEDS:
        return None
    logs = {role: values[rows] for role, values in logs.items()}

    def misfit(constants: Parameters) -> Array:
        return np.asarray(get_model(model).function(**logs, **constants) - phi[rows])

    # A robust loss, since printed tables have misprints.
    solve = least_squares(misfit, unknowns, {}, loss="cauchy", f_scale=_ROUNDING)
    try:
        constants = solve(np.ones(rows.sum(), bool))
    except Unfit:
        return None
    return constants if np.median(np.abs(misfit(constants))) < _ROUNDING else None
