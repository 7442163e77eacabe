"""A bed's fluid, from its velocity and density."""

import numpy as np

from welly_petro.arrays import Values, above_zero
from welly_petro.beds.rules.fluid_type import GAS, NON_RESERVOIR, OIL, WATER, is_not_reservoir
from welly_petro.beds.verdict import UNDETERMINED, Verdict, first_match
from welly_petro.models import fluids
from welly_petro.models.acoustic.elastic import SEA_SALINITY
from welly_petro.models.cement import is_sandstone
from welly_petro.models.checks import numbers
from welly_petro.models.cutoff import PHI_CUTOFF, VCL_CUTOFF
from welly_petro.models.guesses import percentile
from welly_petro.models.sources import SKAKALSKA
from welly_petro.quantities import Quantity
from welly_petro.registry import Class, Guess, Lookup, classifier

# A density beyond these says that the matrix or the porosity is wrong.
_LIGHTEST_OIL, _HEAVIEST_BRINE = 0.5, 1.3
_VELOCITY = Quantity("velocity predicted for that fluid", "m/s")
# Live oil stiffens rock by about this share of what brine does; gas by next to nothing.
_OIL_STIFFNESS = 0.3
# A porosity from the logs is 2 p.u. unsure, which is this much density.
_LOG_POROSITY_ERROR = 0.033
# Wet clean sand has a Vp/Vs at least this much above the limit.
_WET_MARGIN = 0.1


def _scatter(lookup: Lookup) -> Guess | None:
    depth, miss = lookup("depth"), 1 - lookup("vp_liquid") * lookup("dt") / 1e6
    wet = (depth >= lookup("water_top_m")) & (depth <= lookup("water_base_m"))
    found = percentile(np.abs(miss), 68, wet & (lookup("net") == 1), 10)
    return None if found is None else Guess(max(found, 0.01), "in the water leg")


@classifier(
    "fluid_acoustic",
    classes={
        "gas": GAS,
        "oil": OIL,
        "water": WATER,
        "liquid": Class("oil or water", "#7cc4b8"),
        "non_reservoir": NON_RESERVOIR,
        "hydrocarbon": Class("gas or oil", "#e8903a"),
    },
    source=SKAKALSKA,
    checked="real data",
    quantities={
        "vp_liquid": _VELOCITY,
        "vp_gas": _VELOCITY,
        "fluid_density": Quantity("density of the pore fluid", "g/cm3"),
        "phi_set": Quantity("1 if the porosity was given, 0 if it comes from the same logs"),
        "vs_vp": Quantity("Vs/Vp from a shear log"),
        "velocity_error": Quantity("relative scatter of the velocity about its trend", "v/v", 0, 1),
        "vp_vs_limit": Quantity("Vp/Vs under which sandstone holds hydrocarbon", "", 1.2, 3),
        "density_error": Quantity("error of the density log", "g/cm3", 0, 1),
        "rho_oil": Quantity("density of the oil at the surface", "g/cm3", 0.5, 1.1),
    },
    guesses={"velocity_error": _scatter},
)
def fluid_acoustic(
    dt: Values,
    vp_liquid: Values = np.nan,
    vp_gas: Values = np.nan,
    phi: Values = np.nan,
    temperature: Values = np.nan,
    pressure: Values = np.nan,
    fluid_density: Values = np.nan,
    vs_vp: Values = np.nan,
    vcl: Values = np.nan,
    gr_index: Values = np.nan,
    rock_type: Values = np.nan,
    phi_set: Values = 1.0,
    *,
    velocity_error: Values = 0.03,
    vp_vs_limit: Values = 1.6,
    density_error: Values = 0.015,
    rho_oil: Values = 0.85,
    salinity: Values = SEA_SALINITY,
    phi_cutoff: Values = PHI_CUTOFF,
    vcl_cutoff: Values = VCL_CUTOFF,
    gr_index_cutoff: Values | None = None,
    cement_cutoff: Values | None = None,
) -> Verdict:
    """Tell hydrocarbon from liquid by the velocities, and say no more than they support.

    With a shear log, sandstone with Vp/Vs under 1.60 holds `hydrocarbon`. That limit was chosen
    on two wells. Clean sand with 1.70 or more holds `liquid`.

    With a liquid trend, from core or from a water leg (`water_top_m`, `water_base_m`), a bed
    holds `hydrocarbon` if it is nearer to the gas prediction and slower than the liquid one by
    twice the scatter. It is `gas` only if it is also slower than oil could make it, by the
    scatter. Predictions that differ by less than the scatter decide nothing.

    A liquid is `oil` or `water` by the side of their mean density (Batzle and Wang 1992) that its
    own lies on, if it is clear of that mean by `density_error` / φ. That mostly needs a
    porosity from elsewhere, given as `phi`.

    >>> fluid_acoustic(1e6 / np.array([3400, 3600, 3980]), 4000, 3400, 0.2).labels.tolist()
    ['gas', 'hydrocarbon', 'liquid']
    """
    velocity, wet, dry = 1e6 / above_zero(dt), numbers(vp_liquid), numbers(vp_gas)
    scatter, gap = numbers(velocity_error) * velocity, wet - dry
    can_tell, is_slow = gap > scatter, velocity < wet - gap / 2
    by_trend = can_tell & is_slow & (velocity < wet - 2 * scatter)
    is_gas = by_trend & (velocity < dry + _OIL_STIFFNESS * gap - scatter)
    is_gas &= _OIL_STIFFNESS * gap > scatter
    vp_vs = np.where(is_sandstone(rock_type), 1 / above_zero(vs_vp), np.nan)
    by_shear = vp_vs < numbers(vp_vs_limit)
    # Clay raises Vp/Vs too.
    is_wet = (vp_vs >= numbers(vp_vs_limit) + _WET_MARGIN) & ~(numbers(vcl) > 0.25)
    # Rock far faster than the trend is not the rock that the trend is for.
    is_liquid = is_wet | ((gap > 2 * scatter) & ~is_slow & (velocity < wet + 2 * scatter))
    oil = fluids.oil_density(temperature, pressure, rho_oil)
    midway = (oil + fluids.brine(temperature, pressure, salinity).density) / 2
    density = numbers(fluid_density)
    is_a_liquids = (density > _LIGHTEST_OIL) & (density < _HEAVIEST_BRINE)
    heavier = np.where(is_a_liquids, density - midway, np.nan) * numbers(phi)
    margin = np.hypot(density_error, _LOG_POROSITY_ERROR * (1 - numbers(phi_set)))
    labels = first_match(
        {
            "non_reservoir": is_not_reservoir(
                phi, vcl, gr_index, phi_cutoff, vcl_cutoff, gr_index_cutoff, cement_cutoff
            ),
            "gas": is_gas & ~is_wet,
            "hydrocarbon": by_shear | (by_trend & np.isnan(vp_vs)),
            "oil": is_liquid & (heavier < -margin),
            "water": is_liquid & (heavier > margin),
            "liquid": is_liquid,
        }
    )
    shown = {"fluid_density": density, "vs_vp": numbers(vs_vp)}
    is_blind = (labels == UNDETERMINED) & np.isfinite(velocity) & np.isnan(wet) & np.isnan(vs_vp)
    advice = "no shear log and no liquid trend; set water_top_m and water_base_m"
    shown["reason"] = np.where(is_blind, advice, "")
    return Verdict(labels, {"vp": velocity, "vp_liquid": wet, "vp_gas": dry} | shown)
