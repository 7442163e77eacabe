"""True resistivity along a well, from lateral sondes read bed by bed."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from welly_petro.arrays import Array, Indices, Values, above_zero
from welly_petro.beds.boundaries import pick_boundaries
from welly_petro.errors import InputError, Note
from welly_petro.models import sounding
from welly_petro.models.checks import numbers
from welly_petro.models.guesses import percentile
from welly_petro.models.rock.windows import known_or, moving_median
from welly_petro.models.sources import BALABANOV, STANDARD
from welly_petro.quantities import Quantity
from welly_petro.registry import Lookup, Output, transform

# A sonde reads a bed as if it were endless only when the bed is this many times its length.
_THICK = 2.0
_FEWEST_SONDES = 3
_GOOD_FIT = 0.05
# Steps in ln Ra below about this are the sondes' own ripples, and part no beds.
_RIPPLE = 0.15
# An invaded zone shows only if it differs from Rt by this factor.
_LEAST_CONTRAST = 1.3


def bed_readings(depth: Array, curves: Array, lengths: Array) -> tuple[Indices, Array]:
    """Return the beds' edges, and each sonde's median in them; NaN where the bed is too thin."""
    logs = np.log(above_zero(curves))
    # The short sondes place a boundary best.
    guide = logs[lengths <= np.unique(lengths)[1]]
    guide = np.nansum(guide, axis=0) / above_zero(np.isfinite(guide).sum(axis=0))
    cuts = pick_boundaries(depth, guide, min_thickness=1.0, noise=_RIPPLE)
    edges = np.unique(np.r_[0, cuts, depth.size])
    bed = np.repeat(np.arange(edges.size - 1), np.diff(edges))
    counts = np.add.reduceat(np.isfinite(logs), edges[:-1], axis=1)
    # Missing values sort last, so each bed's median is at half its count.
    ordered = np.array([log[np.lexsort((log, bed))] for log in logs])
    medians = np.take_along_axis(ordered, edges[:-1] + counts // 2, axis=1)
    thickness = depth[edges[1:] - 1] - depth[edges[:-1]]
    usable = (thickness >= _THICK * lengths[:, None]) & (counts > np.diff(edges) / 2)
    return edges, np.exp(np.where(usable, medians, np.nan)).T


def _solve(
    readings: Array, depth: Array, hole: Array, mud: Array, is_set: bool, spacings: str
) -> sounding.Sounding:
    """Invert with the mud as it is known, or as it is solved for if that fits far better."""
    invert = partial(sounding.invert, readings, hole_diameter=hole, spacings=spacings)
    known = np.isfinite(mud)
    given = invert(rm=np.interp(depth, depth[known], mud[known])) if known.any() else None
    if given and (is_set or np.median(given.misfit) < _GOOD_FIT):
        return given
    # One bed fixes the mud poorly, but the mud changes only slowly, with temperature.
    own = invert().rm
    solved = invert(rm=known_or(moving_median(own, depth, 500.0), np.median(own)))
    # Mud logs are often uncalibrated, and a header's mud is at the surface.
    return given if given and np.median(given.misfit) < 2 * np.median(solved.misfit) else solved


def _notes(lookup: Lookup) -> Iterator[Note]:
    misfit, solved = lookup("misfit_bkz"), np.isfinite(lookup("rt_sounded"))
    if np.isfinite(misfit).any():
        share, usual = float(solved.mean()), float(np.nanmedian(misfit))
        text = (
            f"the sounding gives Rt over {100 * share:.0f} % of the well, with a median misfit of "
            f"{100 * usual:.0f} %; the other beds are too thin or fit badly"
        )
        yield Note("used", text, "sounding", {"share": share, "misfit": usual})
        used, known = (
            percentile(lookup(name), 50, np.isfinite(misfit), 1) for name in ("rm_bkz", "rm")
        )
        if used and not (known and 0.8 < used / known < 1.25):
            instead = f", for the file's {known:.3g} does not fit" if known else ""
            yield Note("guessed", f"rm={used:.3g} from the sounding{instead}", "mud_solved")


@transform(
    "sounding.bkz",
    outputs=[
        Output("RT_BKZ", role="rt_sounded"),
        Output("RZP_BKZ", role="r_invaded"),
        Output("DZP_BKZ", role="invaded_diameter", unit="m"),
        Output("RM_BKZ", unit="ohm.m"),
        Output("MISFIT_BKZ", unit="v/v"),
    ],
    source=f"{STANDARD}; {BALABANOV}, section 2.1",
    checked="real data",
    along_depth=True,
    notes=_notes,
    quantities={
        "rm_set": Quantity("1 if the user gave rm, which is then not checked"),
        "sondes": Quantity("the lateral sondes' curves", "ohm.m"),
        "sonde_spacings": Quantity("their electrodes, in the same order: `A0.4M0.1N A1M0.1N ...`"),
        "hole_diameter": Quantity("the hole, where there is no caliper or bit size", "m", 0.05, 1),
        "misfit_limit": Quantity("relative misfit above which a bed gets no answer", "v/v", 0, 1),
    },
)
def bkz(
    depth: Values,
    rm: Values = np.nan,
    caliper: Values = np.nan,
    bit_size: Values = np.nan,
    rm_set: Values = 1.0,
    *sondes: Values,
    sonde_spacings: str = sounding.STANDARD_SONDES,
    hole_diameter: Values = 0.216,
    misfit_limit: Values = 0.15,
) -> tuple[Array, ...]:
    """Find Rt, and the invaded zone's resistivity and diameter, from a lateral sounding (BKZ).

    Beds are picked on the short sondes. A sonde counts in a bed at least twice its length, and a
    bed needs three lengths. Mud that is not known, or whose log does not fit, is solved for, as
    one slow trend along the well. The invaded zone is missing where it differs from Rt by less
    than a factor 1.3.

    >>> readings = [11.27, 16.79, 8.07, 3.44, 3.03]
    >>> found = bkz(range(30), 1, 0.216, 0.216, 1, *readings)
    >>> print(f"{found[0][0]:.1f}")
    3.0
    """
    at, lengths = numbers(depth), sounding.electrodes(sonde_spacings).mean(axis=1)
    if len(sondes) != lengths.size or np.unique(lengths).size < _FEWEST_SONDES:
        raise InputError(
            f"There are {len(sondes)} sondes and {lengths.size} sonde_spacings. Give a spacing for "
            "each, of three lengths or more."
        )
    edges, readings = bed_readings(at, np.array(np.broadcast_arrays(at, *sondes)[1:]), lengths)
    kinds = sum(np.isfinite(readings[:, lengths == own]).any(axis=1) for own in np.unique(lengths))
    thick = np.flatnonzero(np.asarray(kinds) >= _FEWEST_SONDES)
    found = np.full((5, edges.size - 1), np.nan)
    if thick.size:
        middle, readings = (edges[thick] + edges[thick + 1]) // 2, readings[thick]

        def in_beds(log: Values) -> Array:
            return np.asarray(np.broadcast_to(numbers(log), at.shape)[middle])

        hole = in_beds(known_or(known_or(caliper, bit_size), hole_diameter))
        mud = above_zero(in_beds(rm))
        is_set = bool(np.all(numbers(rm_set) == 1))
        fit = _solve(readings, at[middle], hole, mud, is_set, sonde_spacings)
        fits = np.where(fit.misfit <= in_beds(misfit_limit), 1.0, np.nan)
        shows = np.where(
            np.abs(np.log(fit.r_invaded / fit.rt)) > np.log(_LEAST_CONTRAST), fits, np.nan
        )
        found[:, thick] = (
            fit.rt * fits,
            fit.r_invaded * shows,
            fit.invasion * hole * shows,
            fit.rm,
            fit.misfit,
        )
    return tuple(np.repeat(found, np.diff(edges), axis=1))
