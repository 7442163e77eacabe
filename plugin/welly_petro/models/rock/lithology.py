"""What rock each sample is, from whichever logs there are."""

import numpy as np
from scipy import ndimage

from welly_petro.arrays import Array, Mask, Values, above_zero, samples_in
from welly_petro.models.checks import numbers
from welly_petro.models.cutoff import VCL_CUTOFF
from welly_petro.models.rock.clay import separation
from welly_petro.models.rock.windows import (
    known_or,
    lasting,
    moving_mean,
    moving_median,
    near,
    on_depths,
    ramp,
)
from welly_petro.models.sources import OWN, STANDARD
from welly_petro.quantities import Quantity
from welly_petro.registry import Output, transform

ROCKS = ("sandstone", "shale", "limestone", "dolomite", "anhydrite", "salt", "coal", "casing")
CODES = {name: code for code, name in enumerate(ROCKS, 1)}
NO_RESERVOIR = ("anhydrite", "salt", "coal", "casing")
# Quartz, calcite and dolomite.
_DENSITIES, _TRANSIT_TIMES = (2.65, 2.71, 2.87), (182.0, 156.0, 143.0)
_SALT_US_M, _ANHYDRITE_US_M = (215.0, 240.0), (160.0, 175.0)
# A formation keeps its kind of grains over this much, so weak signs are pooled.
_POOLED_M = 15.0
# A bed is set against the rock within this much.
_AROUND_M = 40.0
_SHOULDER_M = 1.0
# Calcite that fills a sand's pores is a third of the rock.
_CEMENT_SHARE = 1 / 3
# The sum of votes at which carbonate begins, and at which all the grains are carbonate.
_VOTES = (0.25, 1.25)
_GR_API = {"gr_api": Quantity("API units in one unit of the gamma log")}


def _sign(values: Values, for_sand: float, for_carbonate: float) -> Array:
    """Return −1 for a reading that says sandstone, +1 for one that says carbonate."""
    return 2 * ramp(values, for_sand, for_carbonate) - 1


def _usual(logs: dict[str, Array]) -> dict[str, Array]:
    """Return the density and the transit time of the rock around each sample."""
    return {name: moving_median(logs[name], logs["depth"], _AROUND_M) for name in ("rhob", "dt")}


def _carbonate_signs(logs: dict[str, Array], gap: Array) -> list[tuple[float, Array]]:
    """Return each sign of carbonate, with its weight."""
    clay, rhob, dt, api = logs["vcl"], logs["rhob"], logs["dt"], logs["gr"] * logs["gr_api"]
    by_pef = _sign(logs["pef"], 2.8, 4.8)
    soft_dt, soft_rhob = (
        moving_median(np.where(clay > 0.6, log, np.nan), logs["depth"], 10 * _AROUND_M)
        for log in (dt, rhob)
    )
    return [
        # Quartz has a PEF of 1.8 and calcite of 5.1. Mud and clay raise it.
        (2.0, np.where(gap > 0.04, np.fmax(0, by_pef), by_pef)),
        (1.0, _sign(gap, -0.05, 0.05)),
        # Sand nearly always has some feldspar or mica, and pure carbonate has none.
        (1.5, ramp(api, 19, 11) - ramp(api, 26, 40)),
        # No sandstone is faster or denser than quartz, and no carbonate is as slow as loose sand.
        (3.0, ramp(dt, 200, 175) - ramp(dt, 330, 380)),
        # Rock that is dense but slow is compacted mud, not carbonate.
        (3.0, ramp(rhob, 2.63, 2.72) * known_or(ramp(dt, 225, 205), 1.0)),
        # Among soft shales sand is soft too; only carbonate hardens so early.
        (
            2.5,
            ramp(soft_dt, 300, 350)
            * ramp(dt / soft_dt, 0.85, 0.7)
            * ramp(rhob - soft_rhob, 0.0, 0.1),
        ),
    ]


def _cemented(logs: dict[str, Array], usual: dict[str, Array]) -> Array:
    """Return 1 in a bed much denser and faster than its neighbours, as calcite makes it."""
    denser, faster = logs["rhob"] - usual["rhob"], 1 - logs["dt"] / usual["dt"]
    return known_or(ramp(denser, 0.1, 0.2) * ramp(faster, 0.05, 0.15), 0.0)


@transform(
    "rock.grains",
    outputs=[
        Output("LIMY", role="limy", keep=False),
        Output("DOLOMITIC", role="dolomite_share", keep=False),
    ],
    source=OWN,
    checked="real data",
    along_depth=True,
    quantities=_GR_API,
)
def grains(
    depth: Values,
    vcl: Values = np.nan,
    gr: Values = np.nan,
    rhob: Values = np.nan,
    nphi: Values = np.nan,
    dt: Values = np.nan,
    pef: Values = np.nan,
    rt: Values = np.nan,
    hydrogen_index: Values = np.nan,
    rhob_weight: Values = 1.0,
    gr_api: Values = np.nan,
) -> tuple[Array, Array]:
    """Estimate how much of the grains is carbonate, and how much of that is dolomite.

    The PEF, the neutron-density separation, a very low gamma, and a speed or density beyond
    quartz's each have a vote, pooled over 15 m of clean rock. A bed much denser and faster than
    its neighbours is cemented by calcite. With neutron counts alone, clean rock that is mostly
    tight and resistive is carbonate. The result is missing where the logs cannot tell.

    >>> print(grains([0, 1], rhob=2.6, nphi=0.07, pef=5.0)[0])
    [1. 1.]
    """
    logs = on_depths(locals())
    at = logs["depth"]
    for pad_log in ("rhob", "pef"):
        logs[pad_log] = np.where(logs["rhob_weight"] < 0.5, np.nan, logs[pad_log])
    gap = separation(logs["nphi"], logs["rhob"]) - 0.15 * known_or(logs["vcl"], 0.0)
    votes = np.zeros(at.size)
    for weight, sign in _carbonate_signs(logs, gap):
        votes += weight * known_or(sign, 0.0)
    has_vote = np.isfinite(logs["rhob"]) | np.isfinite(logs["dt"]) | np.isfinite(logs["pef"])
    by_counts = ramp(logs["rt"], 20, 60) * ramp(logs["hydrogen_index"], 0.25, 0.15)
    by_counts = moving_mean(np.where(logs["vcl"] < 0.25, by_counts, np.nan), at, 10 * _POOLED_M)
    votes = np.where(has_vote, votes, np.where(by_counts > 0.5, 2.0, np.nan))
    is_clean, stands_out = ~(logs["vcl"] > 0.5), _cemented(logs, _usual(logs))
    # A bed that stands out says nothing of its neighbours.
    pooled = moving_mean(np.where(is_clean & (stands_out < 1), votes, np.nan), at, _POOLED_M)
    pooled = np.where(np.isnan(pooled) | (stands_out == 1), votes, pooled)
    limy = ramp(np.where(np.isnan(votes), np.nan, (pooled + votes) / 2), *_VOTES)
    # A lone hard bed among sands and shales is a sand that calcite has cemented.
    among_carbonate = moving_mean(np.where(is_clean, limy, np.nan), at, 4 * _POOLED_M)
    among_carbonate = known_or(ramp(among_carbonate, 0.35, 0.6), 0.0)
    limy += stands_out * (1 - among_carbonate) * (_CEMENT_SHARE - limy)
    # In limestone units, dolomite's neutron reads above its density porosity, though it is dense.
    by_gap = ramp(gap, 0.01, 0.10) * ramp(logs["rhob"], 2.45, 2.6)
    by_sonic = ramp((logs["dt"] - 156) / 464 - (2.71 - logs["rhob"]) / 1.71, 0.0, 0.065)
    dolomite = known_or(by_gap, by_sonic * ramp(logs["rhob"], 2.45, 2.6))
    dolomite = known_or(dolomite, ramp(logs["rhob"], 2.71, 2.83))
    dolomite *= known_or(ramp(logs["pef"], 5, 4), 1.0)
    # In a lone bed the separation is clay's.
    dolomite *= among_carbonate
    return limy, known_or(moving_mean(dolomite, at, 1.0), 0.0)


@transform(
    "rock.matrix",
    outputs=[
        Output("RHO_MATRIX", role="rho_matrix", keep=False),
        Output("DT_MATRIX", role="dt_matrix", keep=False),
    ],
    source=STANDARD,
    guess="the matrix follows the lithology, unless rho_matrix or dt_matrix is set",
)
def matrix(limy: Values, dolomite_share: Values = 0.0) -> tuple[Array, Array]:
    """Compute the grains' density and transit time. Grains of unknown kind count as quartz.

    >>> print(matrix(1.0, 0.5)[0].round(2))
    2.79
    """
    carbonate = known_or(numbers(limy), 0.0)
    dolomite = carbonate * known_or(numbers(dolomite_share), 0.0)
    shares = (1 - carbonate, carbonate - dolomite, dolomite)
    density, transit_time = (
        numbers(sum(share * end for share, end in zip(shares, ends, strict=True)))
        for ends in (_DENSITIES, _TRANSIT_TIMES)
    )
    return density, transit_time


def _is_coal(logs: dict[str, Array], usual: dict[str, Array]) -> Mask:
    """Return coal: far lighter than its neighbours and full of hydrogen, which gas sand is not."""
    depth, rhob, dt = logs["depth"], logs["rhob"], logs["dt"]
    resists = logs["rt"] / np.exp(moving_median(np.log(above_zero(logs["rt"])), depth, _AROUND_M))
    hydrogen = known_or(logs["nphi"], 1.4 * logs["hydrogen_index"])
    usual_density = usual["rhob"]
    is_light = (rhob < 2.1) & (rhob < usual_density - 0.3)
    # A washout is light and wet too, but it conducts.
    is_solid = np.where(logs["rhob_weight"] < 0.5, resists > 1.5, ~(resists < 1.1))
    is_thick_seam = (rhob < 1.75) & (logs["rt"] > 10)
    by_density = ((is_light & is_solid) | is_thick_seam) & ~(dt < 300)
    by_density &= np.where(np.isnan(hydrogen), rhob < 1.8, hydrogen > 0.33)
    # The neutron hardly sees a thin seam; but gas would have lowered it.
    is_thin_seam = (rhob < 1.9) & (rhob < usual_density - 0.55) & (resists > 1.3) & ~(dt < 300)
    by_density |= is_thin_seam & (hydrogen > 0.85 * moving_median(hydrogen, depth, _AROUND_M))
    by_sonic = (dt > 360) & (dt > 1.3 * usual["dt"]) & (resists > 2)
    seam = by_density | (np.isnan(rhob) & by_sonic & (hydrogen > 0.4))
    # The tools average over a metre, so a seam makes its shoulders look like porous pay.
    rise = np.abs(np.diff(rhob, prepend=np.nan)) / above_zero(
        np.abs(np.diff(depth, prepend=np.nan))
    )
    is_shoulder = ((rise > 0.25) & (rhob < usual_density)) | (np.isnan(rhob) & (resists > 1.5))
    return np.asarray(seam | (near(seam, depth, _SHOULDER_M) & is_shoulder))


def _evaporites(logs: dict[str, Array]) -> tuple[Mask, Mask]:
    """Return salt and anhydrite, which have no pores and so always read alike."""
    depth, rhob, dt, hydrogen = logs["depth"], logs["rhob"], logs["dt"], logs["nphi"]
    is_dry = ~(hydrogen > 0.08) & ~(logs["hydrogen_index"] > 0.1) & ~(logs["rt"] < 20)
    like_salt = (dt > _SALT_US_M[0]) & (dt < _SALT_US_M[1])
    # Gas sand is as light as salt and as dry, but far slower.
    by_density = (rhob > 1.9) & (rhob < 2.2) & np.where(np.isnan(dt), hydrogen < 0.03, like_salt)
    # With a sonic alone: porous rock is never this steady for this long.
    wander = np.abs(dt - moving_mean(dt, depth, 5.0))
    steady = lasting(like_salt & (moving_mean(wander, depth, 3.0) < 1.0), depth, 8.0)
    steady &= logs["vcl"] < 0.4
    has_noise = moving_mean(np.abs(np.diff(dt, prepend=np.nan)), depth, 5.0) > 1e-6
    core = steady & has_noise & is_dry & np.isnan(rhob)
    by_sonic = np.isnan(rhob) & near(core, depth, 40.0) & (dt > _SALT_US_M[0]) & (dt < 260)
    # Potash salts, which are slower, settle last and so lie on top of the halite.
    reach = samples_in(100.0, depth)
    is_on_top = ndimage.maximum_filter1d(core, reach, origin=-(reach // 2))
    is_potash = is_on_top & np.isnan(rhob) & (dt > _SALT_US_M[0]) & (dt < 340) & (logs["vcl"] < 0.5)
    salt = is_dry & (by_density | by_sonic | is_potash)
    # Tight limestone is as fast as anhydrite, so by the sonic it is known only beside salt.
    like_anhydrite = (dt > _ANHYDRITE_US_M[0]) & (dt < _ANHYDRITE_US_M[1]) & (logs["vcl"] < 0.25)
    by_company = np.isnan(rhob) & like_anhydrite & near(lasting(salt, depth, 5.0), depth, 100.0)
    return salt, is_dry & (((rhob > 2.87) & ~(hydrogen > 0.04)) | by_company)


@transform(
    "rock.type",
    outputs=[
        Output("LITH", role="rock_type", unit=""),
        Output("RESERVOIR_ROCK", role="reservoir_rock", keep=False),
    ],
    source=OWN,
    checked="real data",
    along_depth=True,
    quantities={f"{role}_set": Quantity(f"1 if the user gave {role}") for role in ("vcl", "phi")},
)
def rock_type(
    depth: Values,
    vcl: Values = np.nan,
    limy: Values = np.nan,
    dolomite_share: Values = 0.0,
    rhob: Values = np.nan,
    nphi: Values = np.nan,
    dt: Values = np.nan,
    rt: Values = np.nan,
    hydrogen_index: Values = np.nan,
    rhob_weight: Values = 1.0,
    casing: Values = 0.0,
    gr_index: Values = np.nan,
    vcl_set: Values = 0.0,
    phi_set: Values = 0.0,
    *,
    vcl_cutoff: Values = VCL_CUTOFF,
) -> tuple[Array, Array]:
    """Name the rock at each sample, and say whether it can be a reservoir.

    The codes are 1 sandstone, 2 shale, 3 limestone, 4 dolomite, 5 anhydrite, 6 salt, 7 coal and
    8 casing; missing where the logs cannot tell. A user who gives both the clay and the
    porosity has judged the rock, so then only casing is ruled out.

    >>> print(rock_type([0, 1, 2], [0.1, 0.8, 0.0], [0, 0, 1], rhob=[2.3, 2.5, 2.95])[0])
    [1. 2. 5.]
    """
    logs = on_depths(locals())
    at = logs["depth"]
    salt, anhydrite = _evaporites(logs)
    usual = _usual(logs)
    is_cemented = _cemented(logs, usual) >= 0.5
    is_carbonate = (logs["limy"] >= 0.5) | is_cemented
    # Kerogen lightens streaks of a hot shale until the neutron and density take them for sand.
    is_organic = (logs["gr_index"] > 0.5) & (logs["vcl"] <= logs["vcl_cutoff"])
    is_organic &= (logs["nphi"] > 0.18) & ((logs["rhob"] > 2.25) | (logs["gr_index"] > 0.95))
    is_organic &= logs["vcl_set"] == 0
    is_organic &= moving_mean(logs["vcl"], at, _POOLED_M) > logs["vcl_cutoff"]
    # Shale has too few pores to conduct so badly, unless they hold kerogen.
    is_organic &= logs["rt"] > 5
    found = {
        "casing": logs["casing"] == 1,
        "salt": salt,
        "anhydrite": anhydrite,
        "coal": _is_coal(logs, usual),
        "shale": ((logs["vcl"] > logs["vcl_cutoff"]) | is_organic) & ~is_cemented,
        "dolomite": is_carbonate & (logs["dolomite_share"] > 0.5),
        "limestone": is_carbonate,
        "sandstone": logs["limy"] < 0.5,
    }
    codes = np.select(list(found.values()), [float(CODES[name]) for name in found], np.nan)
    is_barren = np.any([is_organic, *(found[name] for name in NO_RESERVOIR)], axis=0)
    return codes, 1.0 - np.where(logs["vcl_set"] * logs["phi_set"], found["casing"], is_barren)
