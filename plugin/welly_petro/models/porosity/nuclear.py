"""Porosity from density, neutron and gamma logs."""

import numpy as np

from welly_petro.arrays import Array, Values
from welly_petro.errors import InputError
from welly_petro.models.checks import fraction, numbers, positive, relative, span
from welly_petro.models.sources import BALABANOV, KOVAL, STANDARD
from welly_petro.quantities import Quantity
from welly_petro.registry import Output, transform

_NPHI_SHIFT = {
    "nphi_shift": Quantity("added to the neutron log for the rock's matrix", "v/v", -0.2, 0.2)
}


@transform("porosity.density", output=Output("KP_DEN", "phi"), source=STANDARD, checked="real data")
def density(rhob: Values, *, rho_matrix: Values = 2.65, rho_fluid: Values = 1.0) -> Array:
    """Total porosity from bulk density. The default matrix is quartz.

        φ = (ρ_ma − ρ) / (ρ_ma − ρ_fl)

    >>> print(f"{density(2.32):.2f}")
    0.20
    """
    contrast = span("rho_fluid", rho_fluid, "rho_matrix", rho_matrix)
    bulk = numbers(rhob)
    if (bulk > 100 * numbers(rho_matrix)).any():
        raise InputError(
            f"rhob reaches {np.nanmax(bulk):g} but must be in g/cm3, like rho_matrix. "
            "If it is in kg/m3, divide it by 1000."
        )
    return (numbers(rho_matrix) - bulk) / contrast


@transform(
    "porosity.neutron", output=Output("KP_N", "phi"), source=STANDARD, quantities=_NPHI_SHIFT
)
def neutron(
    nphi: Values, vcl: Values = 0.0, *, nphi_clay: Values = 0.35, nphi_shift: Values = 0.0
) -> Array:
    """Porosity from a calibrated neutron log, less the hydrogen in clay. Gas lowers it.

        φ = φN + shift − Vcl φN_clay

    >>> print(f"{neutron(0.27, 0.2):.2f}")
    0.20
    """
    in_clay = fraction("vcl", vcl) * fraction("nphi_clay", nphi_clay)
    return fraction("nphi", nphi) + numbers(nphi_shift) - in_clay


@transform(
    "porosity.neutron_density",
    output=Output("KP_ND", role="phi"),
    source=STANDARD,
    checked="real data",
    quantities=_NPHI_SHIFT,
)
def neutron_density(
    nphi: Values,
    rhob: Values,
    *,
    rho_matrix: Values = 2.65,
    rho_fluid: Values = 1.0,
    nphi_shift: Values = 0.0,
) -> Array:
    """Total porosity from neutron and density together, whose matrix errors largely cancel.

        φ = (φN + φD) / 2
        φ = √((φN² + φD²) / 2)     where φN < φD, as in gas

    >>> print(f"{neutron_density(0.24, 2.32):.3f} {neutron_density(0.10, 2.32):.3f}")
    0.220 0.158
    """
    by_neutron = fraction("nphi", nphi) + numbers(nphi_shift)
    by_density = density(rhob, rho_matrix=rho_matrix, rho_fluid=rho_fluid)
    # A negative reading must not turn into porosity by being squared.
    in_gas = np.sqrt((np.maximum(by_neutron, 0) ** 2 + by_density**2) / 2)
    crossover = by_density > np.maximum(by_neutron, 0)
    return np.where(crossover, in_gas, (by_neutron + by_density) / 2)[()]


@transform(
    "porosity.neutron_gamma",
    output=Output("KP_NGK", role="phi"),
    valid={"phi": (0.05, 0.25)},
    source=f"{BALABANOV}, section 3.1.5",
)
def neutron_gamma(
    ngr_index: Values,
    vcl: Values = 0.0,
    *,
    w_tight: Values = 0.015,
    w_shale: Values = 0.35,
    w_clay: Values = 0.2,
) -> Array:
    """Porosity from neutron counts by two reference beds. Gas lowers it.

        lg W = lg W_shale + ΔInγ (lg W_tight − lg W_shale)
        φ = W − Vcl W_cl

    W is the hydrogen index: 0.01 to 0.02 in a tight bed, 0.3 to 0.4 in shale or a washout.

    >>> print(f"{neutron_gamma(0.5, 0.1, w_tight=0.025, w_shale=0.4):.2f}")
    0.08
    """
    tight, shale = positive("w_tight", fraction("w_tight", w_tight)), fraction("w_shale", w_shale)
    span("w_tight", tight, "w_shale", shale)
    # Far below the shale level W is above 1 anyway; the floor keeps the power finite.
    hydrogen = shale * (tight / shale) ** np.maximum(relative("ngr_index", ngr_index), -10)
    return hydrogen - fraction("vcl", vcl) * fraction("w_clay", w_clay)


GAMMA_LINE = {
    "phi_clean": Quantity("porosity of clean sand", "v/v", 0, 1),
    "gr_slope": Quantity("porosity lost from clean sand to shale", "v/v", 0, 1),
}


@transform(
    "porosity.gamma",
    output=Output("KP_GR", role="phi"),
    source=f"{KOVAL}, eq. 3.6",
    checked="real data",
    quantities=GAMMA_LINE,
)
def gamma(gr_index: Values, *, phi_clean: Values = 0.26, gr_slope: Values = 0.339) -> Array:
    """Porosity from gamma, where clay is what fills the pores. The line is Bohorodchany's.

        φ% = 26 − 33.9 ΔIγ

    >>> print(f"{gamma(0.2):.4f}")
    0.1922
    """
    lost = fraction("gr_slope", gr_slope) * relative("gr_index", gr_index)
    return fraction("phi_clean", phi_clean) - lost
