"""From a well, or a table of bed readings, to a Result."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from welly_petro.arrays import Indices
from welly_petro.beds.readings import Beds
from welly_petro.curves import Logs, find_logs
from welly_petro.curves.attach import Computed, free_names, replace_curves, users_curves
from welly_petro.curves.stamps import own_curves
from welly_petro.curves.vertical import Trajectory
from welly_petro.engine.memory import recall
from welly_petro.engine.run import Run
from welly_petro.engine.zonation import Classification
from welly_petro.errors import InputError, Note
from welly_petro.flags import FLAG_TYPE, QC_LEGEND, Flag, Flags
from welly_petro.io import read_beds
from welly_petro.io.files import PathLike, paths_among
from welly_petro.language import western
from welly_petro.quantities import BED_LOGS, HEADLINES
from welly_petro.recipes.files import RecipeSource, load_recipe
from welly_petro.recipes.recipe import Recipe, Settings
from welly_petro.results import notes
from welly_petro.results.result import RECIPE_MAKER, Result
from welly_petro.results.tops import as_zones
from welly_petro.results.vertical import find_path, vertical_curves

# The notes that name results only, and none of the user's curves.
_ABOUT_RESULTS = ("models_used", "results_skipped", "guessed_values", "estimates")


def prepare(
    recipe: RecipeSource = "standard",
    *,
    add: str | Sequence[Any] = (),
    zones: Mapping[str, Settings] | None = None,
    wells: Mapping[str, Settings] | None = None,
    top: float | None = None,
    base: float | None = None,
    curves: Settings | None = None,
    units: Mapping[str, str] | None = None,
    aliases: Settings | None = None,
    names: str | None = None,
    datum: float | None = None,
    lang: str | None = None,
    tracks: Sequence[Any] = (),
    read_options: Settings | None = None,
    **parameters: Any,
) -> Recipe:
    """A checked recipe with the caller's settings laid over it. See `interpret`."""
    changes = {
        "add": [add] if isinstance(add, str) else add,
        "zones": zones,
        "wells": wells,
        "curves": curves,
        "units": units,
        "aliases": aliases,
        "reading": read_options,
        "tracks": tracks,
        "parameters": {key: value for key, value in parameters.items() if value is not None},
    }
    # Through the file's own checks, so that a wrong shape gets the same message either way.
    document: dict[str, Any] = {key: value for key, value in changes.items() if value}
    single = {"top": top, "base": base, "names": names, "datum": datum, "lang": lang}
    document |= {key: value for key, value in single.items() if value is not None}
    loaded = load_recipe(recipe)
    if not document:
        return loaded
    return load_recipe(
        {"extends": loaded, "name": loaded.name, "description": loaded.description, **document}
    )


def interpret(
    well: Any,
    recipe: RecipeSource = "standard",
    *,
    tops: Any = None,
    attach: bool = True,
    deviation: Any = None,
    top: float | None = None,
    base: float | None = None,
    add: str | Sequence[Any] = (),
    zones: Mapping[str, Settings] | None = None,
    curves: Settings | None = None,
    units: Mapping[str, str] | None = None,
    names: str | None = None,
    lang: str | None = None,
    tracks: Sequence[Any] = (),
    **settings: Any,
) -> Result:
    """Interpret a welly Well, add the results to it as curves, and return them with the beds.

    Args:
        well: Any welly Well.
        recipe: A recipe's name or file, or a `Recipe`.
        tops: Zones: a tops file, a Striplog, `{name: top}` or `{name: (top, base)}`.
        attach: False leaves the well as it is.
        deviation: A survey, for `TVD` and `TVDSS`: its file, or rows of depth, inclination and
            azimuth. `datum=` is the height of depth zero above sea level.
        top: Where to start, in the well's depth unit.
        base: Where to stop.
        add: More models and classifiers: `["permeability.timur", "reservoir_class"]`.
        zones: Parameters by zone: `{"A": {"rw": 0.05}}`.
        curves: The curve for a role, where the choice is wrong: `{"rt": "ILD"}`.
        units: A curve's true unit: `{"DT": "us/ft"}`.
        names: `western` for `PHI`, `VCL`, `SW` and `SG`, and Western terms throughout.
        lang: `en`, `uk` or `ru`, for figures, the conclusion and the report.
        tracks: The log plot's tracks. See `plot_log`.
        **settings: Any parameter, as a number in its standard unit, a text with a unit, or a
            curve's name (`rw=0.02`, `dt_matrix="55.5 us/ft"`, `phi="PHIE"`); another model for a
            named step (`saturation="ellansky"`); `wells=` for parameters by well; and `aliases=`.

    Returns:
        A `Result`: the curves, the beds, the pay by zone, and what was guessed.

    Raises:
        InputError: A setting is wrong, or the well has no log that can be used.

    Example:
        result = well.petro.interpret(tops="tops.csv", rw=0.04)
    """
    settings |= {"top": top, "base": base, "add": add, "zones": zones, "curves": curves}
    chosen = prepare(recipe, units=units, names=names, lang=lang, tracks=tracks, **settings)
    stamps = own_curves(well) if hasattr(well, "data") else {}
    earlier = [key for key, stamp in stamps.items() if stamp.maker.startswith(RECIPE_MAKER)]
    corrected = {s.role: key for key, s in stamps.items() if s.corrects and key not in earlier}
    chosen = replace(chosen, curves={**corrected, **chosen.curves})
    reading: dict[str, Any] = {key: getattr(chosen, key) for key in ("curves", "units", "aliases")}
    logs = recall(well, reading, lambda: find_logs(well, **reading))
    if tops is not None:
        chosen = replace(chosen, tops=as_zones(tops, logs, logs.depth_unit))
    path, chosen = find_path(well, logs, chosen, deviation)
    window, rows = _window(logs, chosen)
    run = Run(window, chosen)
    if window.depth.size < logs.depth.size:
        run.within(Run(logs, chosen).complete(), rows)
    result = _conclude(run.complete(), [*users_curves(well), *corrected.values()], path)
    window.curves = {name: v for name, v in window.curves.items() if name not in earlier}
    result.sources = paths_among(getattr(well, "fname", None), recipe, tops, deviation)
    if attach:
        result.well, result.placing = well, (replace(logs, values={}, curves={}), rows)
        replace_curves(well, RECIPE_MAKER, result.welly_curves())
    return result


def interpret_table(
    path: PathLike,
    recipe: RecipeSource = "standard",
    *,
    tops: Any = None,
    encoding: str | None = None,
    **settings: Any,
) -> Result:
    """Interpret a file with a row of readings for each bed.

    Args:
        path: A CSV, TSV, xlsx or xls file, or a `TableFile`.
        recipe: A recipe's name or file, or a `Recipe`.
        tops: Zones, as for `interpret`.
        encoding: The text encoding; detected if not given.
        **settings: Those of `interpret`.

    Returns:
        A `Result`.

    Example:
        wp.interpret_table("beds.csv", "bohorodchany")
    """
    chosen = prepare(recipe, **settings)
    frame, logs = read_beds(path, encoding=encoding, curves=chosen.curves, units=chosen.units)
    if tops is not None:
        only = str(frame["well"].iloc[0]) if frame["well"].nunique() == 1 else None
        chosen = replace(chosen, tops=as_zones(tops, only, logs.depth_unit))
    window, rows = _window(logs, chosen)
    frame = frame.iloc[rows]
    taken = [name for name in frame.columns if name not in chosen.classifiers]
    result = _conclude(Run(window, chosen, frame["well"].to_numpy()).complete(), taken)
    result.readings, result.sources = frame, paths_among(path, recipe, tops)
    return result


def _window(logs: Logs, recipe: Recipe) -> tuple[Logs, Indices | slice]:
    """The logs between the recipe's top and base, and which of the samples those are."""
    if recipe.top is None and recipe.base is None:
        return replace(logs), slice(None)
    top = -np.inf if recipe.top is None else recipe.top
    base = np.inf if recipe.base is None else recipe.base
    rows = np.flatnonzero((logs.depth >= top) & (logs.depth <= base))
    if not rows.size:
        raise InputError(
            f"There is no sample from top {top:g} to base {base:g}: the logs run from "
            f"{logs.depth.min():g} to {logs.depth.max():g} {logs.depth_unit}. "
            "Give depths in that range, with the top above the base."
        )
    values = {role: v[rows] for role, v in logs.values.items() if np.isfinite(v[rows]).any()}
    window = replace(
        logs,
        depth=logs.depth[rows],
        values=values,
        curves={name: each[rows] for name, each in logs.curves.items()},
        bounds=logs.bounds and (logs.bounds[0][rows], logs.bounds[1][rows]),
        index=None,
        rows=None,
    )
    return window, rows


def _conclude(run: Run, taken: Collection[str], path: Trajectory | None = None) -> Result:
    logs = run.logs
    has_beds = logs.bounds is None and set(BED_LOGS) & set(logs.values)
    if not run.kept and not has_beds:
        reasons = " ".join(f"{n.text.rstrip('.')}." for n in logs.notes if n.kind == "warning")
        raise InputError(
            f"No usable log among the curves ({', '.join(list(logs.curves)[:12]) or 'none'}). "
            "Say which is which, as in --curve gr=NAME or curves={'gr': 'NAME'}. " + reasons
        )
    beds = run.zonation.final_beds()
    asked = dict.fromkeys([*run.recipe.classifiers, *run.zonation.early])
    classes = {name: run.zonation.classify(name, beds) for name in asked}
    curves = {name: computed(run, name) for name in run.outputs if name in run.kept}
    if "cement" in classes and classes["cement"].bindings:
        curves["CEMENT"] = class_curve(classes["cement"], beds)
    qc = _quality(run)
    if curves:
        known = qc > 0
        for curve in curves.values():
            known |= np.isfinite(curve.values)
        curves["QC"] = Computed("QC", "qc", "", np.where(known, qc, np.nan), QC_LEGEND)
    curves |= vertical_curves(path, logs) if path else {}
    wanted = {name: western(name) if run.recipe.names == "western" else name for name in curves}
    free = free_names(wanted.values(), taken)
    used = list(notes.uses(run, classes.values()))
    remarks = [
        *notes.used_notes(run, used),
        *logs.notes,
        *dict.fromkeys(run.notes),
        *notes.guess_notes(run, used),
        *notes.skip_notes(run, classes.values()),
        *notes.curve_hints(run),
        *notes.warning_notes(run, used, classes.values(), qc),
        *notes.model_notes(run),
    ]
    if renamed := [f"{new} ({old} is taken)" for old, new in free.items() if new != old]:
        remarks.append(
            Note("warning", f"written as {', '.join(renamed)}", "renamed", {"names": free})
        )
    if run.recipe.tops and not any(
        zone.top < logs.depth.max() and zone.base > logs.depth.min() for zone in run.recipe.tops
    ):
        text = "no zone lies in the logged depths: check the tops' unit"
        remarks.append(Note("warning", text, "tops_outside"))
    names = {name: free[wanted[name]] for name in curves}
    if run.recipe.names == "western":
        remarks = [
            replace(n, text=western(n.text)) if n.code in _ABOUT_RESULTS else n for n in remarks
        ]
    return Result(run, curves, names, beds, classes, remarks, path=path)


def computed(run: Run, name: str) -> Computed:
    """One of a run's results, with how it was made."""
    output = run.outputs[name]
    calls = [call for call in run.calls if call.output.name == name]
    return Computed(
        name,
        output.role,
        output.unit or "",
        run.arrays[name],
        " | ".join(call.describe() for call in calls),
        run.flags[name],
        corrects=any(call.corrected for call in calls),
        inputs=tuple(each for each in _inputs(run, name) if each and each != name),
    )


def _inputs(run: Run, name: str) -> dict[str, None]:
    """Return the curves that a result follows from, seen through those that are not kept."""
    found: dict[str, None] = {}
    wanted, hidden, seen = {name}, run.outputs.keys() - run.kept, None
    for call in reversed(run.calls):
        # The curves of one solution share their bindings.
        if call.output.name not in wanted or call.bindings is seen:
            continue
        for binding in (seen := call.bindings).values():
            wanted |= hidden.intersection(binding.keys)
            if not hidden.issuperset(binding.keys):
                found |= dict.fromkeys(binding.label.split("+"))
    return found


def class_curve(answer: Classification, beds: Beds) -> Computed:
    """A classification as a curve of class codes."""
    name, labels = answer.classifier.name, list(answer.classifier.classes)[1:]
    legend = ", ".join(f"{code} {label}" for code, label in enumerate(labels, 1))
    return Computed(name.upper(), name, "", beds.paint(answer.codes), f"class of the bed, {legend}")


def _quality(run: Run) -> Flags:
    """The flags of the main results together, and bad hole."""
    qc = np.where(run.lookup("bad_hole") == 1, Flag.BAD_HOLE, 0).astype(FLAG_TYPE)
    qc |= np.nan_to_num(run.lookup("log_flags")).astype(FLAG_TYPE)
    qc[(run.lookup("doubt") > 0) & (run.lookup("net") == 1)] |= FLAG_TYPE(Flag.DOUBTFUL)
    for name in (*HEADLINES.values(), "CEM_B"):
        flags = run.flags.get(name, FLAG_TYPE(0))
        # Only sandstone has a cement, so a gap there is no failure.
        flags = flags & ~FLAG_TYPE(Flag.NO_SOLUTION) if name == "CEM_B" else flags
        # Outside the net rock the cut-off, not the model, gave the saturation.
        qc |= flags * (run.lookup("net") != 0) if name == "KW" else flags
    return qc
