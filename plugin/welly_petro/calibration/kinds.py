"""The five calibrations."""

from typing import Any

from welly_petro.calibration import (
    cement_line,
    compressibility_trends,
    core_porosity,
    core_resistivity,
    vendian_unit,
    water_leg,
)
from welly_petro.calibration.fits import Calibration
from welly_petro.calibration.job import Job


def porosity(
    *sources: Any,
    shift: float | None = None,
    max_shift: float | None = None,
    compare: str | None = None,
    **options: Any,
) -> Calibration:
    """Fit porosity to core by Fedak's method; also the matrix, clay and permeability.

    Args:
        *sources: Wells or LAS files, and core tables as files or DataFrames. A table that has
            its own log readings needs no well.
        shift: What to add to every core depth, in the well's unit. By default it is found.
        max_shift: How far to search for it; 3 m by default.
        compare: A porosity curve of the well, to be scored on the same plugs.
        **options: Those of every calibration. `recipe` is the one to start from. `columns` names
            a table's columns (`{"phi": "CPOR"}`), and `where` its rows (`{"field": "A"}`). `top`
            and `base`, or `tops` and `zone`, limit the depths. `merge` joins the LAS files as one
            well. `force` puts a fit into the recipe even if it is no better. `encoding`,
            `curves`, `units` and `aliases` are as in reading and `interpret`. Any other name is a
            parameter whose value is known, and is not fitted.

    Returns:
        A `Calibration`: the fits, their errors on data left out, and a recipe.

    Raises:
        InputError: An input is wrong, or the data are too few or too alike for any fit.

    Example:
        wp.calibrate.porosity(well, "core.csv")
    """
    job = Job(sources, **options)
    return job.finish("porosity", lambda: core_porosity.calibrate(job, shift, max_shift, compare))


def resistivity(*sources: Any, brine: float | None = None, **options: Any) -> Calibration:
    """Fit a, m, n and the pore-structure laws to plugs; or Rw and m to a water leg.

    Args:
        *sources: Formation-factor and resistivity-index tables; wells or LAS files; or both.
            A well needs its water leg, as `top` and `base` or as `tops` and `zone`.
        brine: The resistivity of the water in the plugs, if that is not `rw`.
        **options: As for `porosity`.

    Returns:
        A `Calibration`: the fits, their errors on data left out, and a recipe.

    Example:
        wp.calibrate.resistivity(well, tops="tops.csv", zone="Aquifer")
    """
    job = Job(sources, **options)

    def work() -> Any:
        if not job.well_sources:
            job.refuse_wells("resistivity")
            return core_resistivity.calibrate(job, brine)
        plugs = core_resistivity.calibrate(job, brine) if job.tables.sources else None
        samples = water_leg.calibrate(job)
        return samples if plugs is None else plugs

    return job.finish("resistivity", work)


def cement(*sources: Any, clay_cemented: bool = False, **options: Any) -> Calibration:
    """Fit the cement line to labelled beds, or to beds known to be clay-cemented.

    Args:
        *sources: A table of beds with a `cement` column, and either their readings or the wells.
        clay_cemented: Fit to the clay-cemented beds alone: all of them, if there are no labels.
        **options: As for `porosity`.

    Returns:
        A `Calibration`: the fits, their errors on data left out, and a recipe.

    Example:
        wp.calibrate.cement("beds.csv")
    """
    job = Job(sources, **options)
    return job.finish("cement", lambda: cement_line.calibrate(job, clay_cemented))


def compressibility(*sources: Any, **options: Any) -> Calibration:
    """Fit Skakalska's A, C, D and S for liquid-filled and for dry rock.

    Args:
        *sources: Tables of `phi` and `stress`, with `beta` or with `vp`, `vs` and `rhob`.
        **options: As for `porosity`.

    Returns:
        A `Calibration`: the fits, their errors on data left out, and a recipe.

    Example:
        wp.calibrate.compressibility("acoustic_core.csv")
    """
    job = Job(sources, **options)
    return job.finish("compressibility", lambda: compressibility_trends.calibrate(job))


def vendian(*sources: Any, **options: Any) -> Calibration:
    """Fit a unit for Brylkin's porosity from Vp.

    Args:
        *sources: Tables of `vp` and `phi`. With `vs`, `rhob` and `stress` the unit's properties
            are found too; without them, only its line.
        **options: As for `porosity`.

    Returns:
        A `Calibration`: the fits, their errors on data left out, and a recipe.

    Example:
        wp.calibrate.vendian("velocity_core.csv")
    """
    job = Job(sources, **options)
    return job.finish("vendian", lambda: vendian_unit.calibrate(job))
