"""Which readings can be believed."""

import numpy as np
from scipy import ndimage

from welly_petro.arrays import Array, Mask, Values, median, quantile, replaced, runs, samples_in
from welly_petro.flags import Flag
from welly_petro.models.checks import numbers
from welly_petro.models.rock.windows import (
    known_or,
    lasting,
    moving_mean,
    moving_median,
    near,
    odd_count,
    on_depths,
    ramp,
)
from welly_petro.models.sources import OWN
from welly_petro.quantities import Quantity
from welly_petro.registry import Output, transform

_SCREENED = ("gr", "sp", "ngr", "dt", "rhob", "nphi", "pef", "rt")
_WITNESSES = ("drho", "caliper", "bit_size")
# Gamma rays pass through steel; no other open-hole log is calibrated for it.
_BLIND_IN_CASING = _SCREENED[1:]
_STEEL_US_M = (175.0, 200.0)
# No water-bearing rock conducts as well as this, though steel does.
_SHORTED_OHM_M = 0.08
_STEEL_OHM_M = 0.3
_SHORTEST_CASING_M = 3.0
_SHORTEST_DEAD_M = 4.0
_PEGGED_US_M, _SHORTEST_PEGGED_M = 160.0, 10.0
_WIDEST_TOOL_M = 0.125
# A tool averages over half a metre or more, so it cannot jump by this much and straight back.
_SPIKES = {"dt": 120.0, "rhob": 0.5, "nphi": 0.25}
# No common rock has a PEF above calcite's 5.1; barite's is 267.
_MOST_PEF = 6.5


def _is_lively(values: Array, depth: Array) -> Mask:
    """Return where a log is noisy, as a working tool's is."""
    bends = np.abs(np.diff(values, 2, prepend=np.nan, append=np.nan)) > 1e-9
    return np.asarray(moving_mean(1.0 * bends, depth, _SHORTEST_DEAD_M) > 0.2)


def dead(values: Array, depth: Array) -> Mask:
    """Return the stretches where a log that is noisy elsewhere is constant or a straight line."""
    bend = np.abs(np.diff(values, 2))
    known = bend[np.isfinite(bend)]
    found = np.zeros(values.size, dtype=bool)
    # A blocked or made-up log is flat nearly everywhere, and is not dead.
    if not known.size or (known > 1e-9).mean() < 0.2:
        return found
    usual = median(known[known > 1e-9][:: 1 + known.size // 5000])
    starts, stops = runs(bend <= 0.02 * usual)
    # A coarsely rounded log has many short flats.
    rounding = 15 * median(1.0 * (stops - starts)) if starts.size > 20 else 0
    is_long = stops - starts >= max(samples_in(_SHORTEST_DEAD_M, depth), 20, rounding)
    for start, stop in zip(starts[is_long], stops[is_long], strict=True):
        found[start : stop + 2] = True
    return found


def pegged_sonic(dt: Array, depth: Array) -> Mask:
    """Return where a sonic rests at the fast end of its scale, though not exactly flat.

    A digitised paper log wavers there. Of real rocks only salt and anhydrite are so steady, and
    they are slower.
    """
    is_fast = lasting(dt < _PEGGED_US_M, depth, _SHORTEST_PEGGED_M)
    if not is_fast.any():
        return is_fast
    size, fast = odd_count(_SHORTEST_PEGGED_M, depth), np.where(is_fast, dt, 0.0)
    spread = ndimage.maximum_filter1d(fast, size) - ndimage.minimum_filter1d(fast, size)
    return np.asarray(ndimage.maximum_filter1d(spread < 0.01 * fast, size))


def spikes(values: Array, jump: float) -> Mask:
    """Return the single samples that stand off from both neighbours, in the same direction."""
    rise, fall = np.diff(values, prepend=np.nan), -np.diff(values, append=np.nan)
    return np.asarray((np.minimum(rise, fall) > jump) | (np.maximum(rise, fall) < -jump))


def stray_ends(rt: Array, depth: Array) -> Mask:
    """Return a scrap at an end of a log, beyond a gap, that is ten times off the rest.

    The tool was then in the casing shoe, or was being calibrated.
    """
    starts, stops = runs(rt > 0)
    found, reach = np.zeros(rt.size, dtype=bool), samples_in(_SHORTEST_DEAD_M, depth)
    if starts.size > 1:
        pieces = [slice(starts[i], stops[i]) for i in (0, 1, -1, -2)]
        for end, beside in (pieces[0], rt[pieces[1]][:reach]), (pieces[2], rt[pieces[3]][-reach:]):
            is_off = not 0.1 < np.median(rt[end]) / np.median(beside) < 10
            found[end] = is_off and rt[end].size < reach == beside.size
    return found


def closed_arms(caliper: Array) -> Mask:
    """Return the top of a log where the caliper is shut, so that no pad touches the wall.

    The hole cannot be so narrow there, for the bit that drilled the wider hole below passed it.
    """
    known, found = np.flatnonzero(np.isfinite(caliper)), np.zeros(caliper.size, dtype=bool)
    if known.size and (count := int(np.argmax(caliper[known] > _WIDEST_TOOL_M))):
        shut, below = caliper[known[:count]], caliper[known[count:]]
        found[known[:count]] = median(shut) < 0.7 * quantile(below, 0.1)
    return found


def in_casing(depth: Array, logs: dict[str, Array], is_rt_dead: Mask) -> Mask:
    """Return where steel shows: it shorts the electric logs, and rings at its own velocity."""
    dt, rt, caliper = logs["dt"], logs["rt"], logs["caliper"]
    rings = (dt > _STEEL_US_M[0]) & (dt < _STEEL_US_M[1])
    # Rock as fast as steel is tight and resistive, and a drilled hole is never this smooth.
    smooth = moving_mean(np.abs(np.diff(caliper, prepend=np.nan)), depth, 3.0) < 1e-4
    # Nor is it light.
    smooth |= logs["rhob"] < 2.35
    steady = moving_mean(np.abs(np.diff(dt, prepend=np.nan)), depth, 3.0) < 1.0
    shorted = (rt < _SHORTED_OHM_M) | (is_rt_dead & (rt < _STEEL_OHM_M))
    signs = shorted | (
        rings & ((rt < 1.0) | (smooth & steady & ~(rt > 5) & (np.abs(dt - 187) < 7)))
    )
    cased = lasting(moving_mean(signs.astype(float), depth, 2.0) > 0.5, depth, _SHORTEST_CASING_M)
    # Casing hangs from the surface, so where it shows near the top, all above it is cased.
    if cased.any():
        # Cement hides the ringing, but the steel still shorts the resistivity.
        cased = ndimage.binary_propagation(cased, mask=cased | (rt < _STEEL_OHM_M))
        starts, stops = runs(cased)
        is_open = np.isfinite(rt) & ~is_rt_dead & ~shorted
        for start, stop in zip(starts, stops, strict=True):
            if np.count_nonzero(is_open[:start] & ~cased[:start]) < samples_in(10.0, depth):
                cased[:stop] = True
    return cased


def dead_neutron(depth: Array, nphi: Array, rhob: Array, gr: Array, rt: Array) -> Mask:
    """Return where the neutron reads like gas through a thick, conductive shale, which has none."""
    crossover = (2.65 - rhob) / 1.65 - nphi
    if not np.isfinite(crossover + gr + rt).any():
        return np.zeros(depth.size, dtype=bool)
    is_hot = moving_median(gr, depth, 60.0) > np.nanmedian(gr[:: 1 + gr.size // 5000])
    is_false = (moving_median(crossover, depth, 60.0) > 0.05) & (moving_median(rt, depth, 60.0) < 2)
    return near(lasting(is_hot & is_false, depth, 30.0), depth, 30.0) & np.isfinite(nphi)


@transform(
    "quality.screen",
    outputs=[
        Output("LOG_QC", role="log_flags", unit="", keep=False),
        Output("CASING", role="casing", keep=False),
        Output("RHOB_WEIGHT", role="rhob_weight", keep=False),
        *(Output(f"{role.upper()}_OK", role=role, keep=False) for role in _SCREENED),
    ],
    source=OWN,
    checked="real data",
    along_depth=True,
    quantities={
        "casing_shoe": Quantity("depth of the casing shoe, if the logs should not decide", "m"),
        "drho_limit": Quantity("density correction from which trust falls", "g/cm3", 0, 1, True),
    },
)
def screen(
    depth: Values,
    gr: Values | None = None,
    sp: Values | None = None,
    ngr: Values | None = None,
    dt: Values | None = None,
    rhob: Values | None = None,
    nphi: Values | None = None,
    pef: Values | None = None,
    rt: Values | None = None,
    drho: Values | None = None,
    caliper: Values | None = None,
    bit_size: Values | None = None,
    *,
    casing_shoe: float | None = None,
    washout: Values = 0.05,
    drho_limit: Values = 0.05,
) -> dict[str, Array]:
    """Remove the readings that no rock gave, and say how far the density can be trusted.

    Casing removes every log but gamma. Flat or dead stretches and one-sample spikes remove that
    log, barite the PEF, and a shut caliper the density, neutron and PEF. The density's weight
    falls from 1 to 0 as its correction grows to
    three times `drho_limit`; where there is no correction curve, as a washout grows to twice
    `washout`; and where it is far lighter than the sonic allows. All of it shows in `QC`.

    >>> print(screen([1, 2, 3], rhob=2.3, drho=0.1)["RHOB_WEIGHT"].round(2))
    [0.5 0.5 0.5]
    """
    given = locals()
    logs = on_depths({role: given[role] for role in ("depth", *_SCREENED, *_WITNESSES)})
    at = logs["depth"]
    present = [role for role in _SCREENED if given[role] is not None]
    bad = {role: dead(logs[role], at) for role in present} | {"": np.zeros(at.size, dtype=bool)}
    if dt is not None:
        bad["dt"] |= pegged_sonic(logs["dt"], at)
    cased = in_casing(at, logs, bad.get("rt", bad[""])) if casing_shoe is None else at < casing_shoe
    if any(each.any() for each in bad.values()):
        # Where every log is flat, so is the rock, as in a blocked or made-up well.
        lively = {role: _is_lively(logs[role], at) for role in present}
        for role in present:
            bad[role] &= np.any([bad[""], *(lively[r] for r in present if r != role)], axis=0)
    if rt is not None:
        # At the top of its range the tool is still right that the rock is resistive.
        bad["rt"] = (bad["rt"] & ~(logs["rt"] > 100)) | stray_ends(logs["rt"], at)
    if nphi is not None:
        bad["nphi"] |= dead_neutron(at, *(logs[role] for role in ("nphi", "rhob", "gr", "rt")))
    shut = closed_arms(logs["caliper"])
    for role in {"rhob", "nphi", "pef"} & set(present):
        bad[role] |= shut
    flags = (
        np.where(np.any(list(bad.values()), axis=0) & ~cased, Flag.DEAD_LOG, 0)
        | Flag.CASING * cased
    )
    # With coarse samples, one sample may be a real bed.
    for role in set(_SPIKES) & set(present) if samples_in(0.6, at) > 2 else ():
        bad[role] |= (spiked := spikes(logs[role], _SPIKES[role]))
        flags |= Flag.SPIKE * spiked
    if gr is not None and bad["gr"].any():
        # A short flat at a level that rock can have may be rock. It stays flagged.
        silent = logs["gr"] < np.nanmedian(logs["gr"]) / 10
        bad["gr"] &= silent | lasting(bad["gr"], at, 5 * _SHORTEST_DEAD_M)
    if pef is not None:
        too_high = logs["pef"] > _MOST_PEF
        # Mud that spoils a fifth of the readings has shifted the rest too.
        bad["pef"] |= (barite := too_high | (moving_mean(1.0 * too_high, at, 10.0) > 0.2))
        flags |= Flag.BARITE * (barite & np.isfinite(logs["pef"]))
    limit, enlarged = numbers(drho_limit), logs["caliper"] - logs["bit_size"]
    correction = ndimage.maximum_filter1d(known_or(np.abs(logs["drho"]), -1.0), 3)
    by_pad = 1 - ramp(np.where(correction < 0, np.nan, correction), limit, 3 * limit)
    by_hole = known_or(1 - ramp(enlarged, washout, 2 * numbers(washout) + 1e-9), 1.0)
    # A small correction shows that the pad kept to the wall, even in a large hole.
    weight = known_or(by_pad * (1 + by_hole) / 2, by_hole)
    # Pores and gas slow sound too. Only mud before the pad lightens the rock alone.
    too_light = (2.65 - logs["rhob"]) / 1.65 - 0.65 * (1 - 182 / logs["dt"])
    # With no better witness: pores raise the neutron, and gas lowers it. A cave hardly moves it.
    lighter, wetter = (logs[r] - moving_median(logs[r], at, 20.0) for r in ("rhob", "nphi"))
    unseen = np.where(np.isnan(by_pad), -lighter / 1.65 - 2 * np.abs(wetter), np.nan)
    by_sonic = known_or(ramp(known_or(too_light, unseen + 0.05), 0.2, 0.1), 1.0)
    weight *= by_sonic
    flags |= Flag.BAD_DENSITY * ((np.fmin(by_pad, by_sonic) < 0.75) & np.isfinite(logs["rhob"]))
    kept = {
        f"{role.upper()}_OK": replaced(
            logs[role], bad[role] | cased * (role in _BLIND_IN_CASING), np.nan
        )
        for role in present
    }
    return {"LOG_QC": flags.astype(float), "CASING": 1.0 * cased, "RHOB_WEIGHT": weight, **kept}
