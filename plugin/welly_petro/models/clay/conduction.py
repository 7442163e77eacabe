"""How clay conducts: the inputs of the shaly-sand saturation models."""

import numpy as np

from welly_petro.arrays import Array, Values, above_zero
from welly_petro.models.checks import fraction, numbers, positive
from welly_petro.models.sources import KOVAL, STANDARD
from welly_petro.quantities import Quantity
from welly_petro.registry import Default, Output, transform


@transform(
    "clay.qv",
    output=Output("QV", role="qv"),
    source=f"Waxman and Smits (1968); {KOVAL}, eq. 1.10",
    quantities={
        "cec_clay": Quantity("cation exchange capacity of the clay", "meq/g", 0, 2),
        "cec_pelitised": Quantity("that of weathered feldspar", "meq/g", 0, 2),
    },
    default=True,
)
def qv(
    vcl: Values,
    phi: Values,
    vpl: Values = 0.0,
    *,
    cec_clay: Values = 0.1,
    cec_pelitised: Values = 0.0,
    rho_matrix: Values = 2.65,
) -> Array:
    """Exchangeable cations per pore volume. Exchange capacities add by fraction.

        Qv = (Vcl CEC_cl + Kpl CEC_pl) ρ_ma / φ

    The default capacity lies between kaolinite's and illite's; core is the only good source.

    >>> print(f"{qv(0.2, 0.2):.3f}")
    0.265
    """
    capacity = fraction("vcl", vcl) * numbers(cec_clay) + fraction("vpl", vpl) * numbers(
        cec_pelitised
    )
    return capacity * positive("rho_matrix", rho_matrix) / above_zero(fraction("phi", phi))


@transform(
    "clay.cation_conductance",
    output=Output("WS_B", role="cation_conductance"),
    valid={"temperature": (20, 200)},
    source="Juhasz (1981)",
    default=Default(keep=False),
)
def cation_conductance(temperature: Values, *, rw: Values) -> Array:
    """Waxman and Smits's B, the conductance of the clay's cations.

        B = (−1.28 + 0.225 T − 0.0004059 T²) / (1 + Rw^1.23 (0.045 T − 0.27))

    >>> print(f"{cation_conductance(25, rw=0.1):.2f}")
    3.90
    """
    t = numbers(temperature)
    in_brine = above_zero(-1.28 + 0.225 * t - 0.0004059 * t**2)
    return in_brine / above_zero(1 + positive("rw", rw) ** 1.23 * (0.045 * t - 0.27))


@transform(
    "clay.bound_water",
    output=Output("KW_BOUND", role="swb"),
    source=STANDARD,
    quantities={"phi_shale": Quantity("total porosity of shale", "v/v", 0, 1)},
    default=True,
)
def bound_water(vcl: Values, phi: Values, *, phi_shale: Values) -> Array:
    """The share of the total porosity that clay-bound water fills, at most 1.

        Swb = Vcl φ_sh / φ

    >>> print(f"{bound_water(0.2, 0.2, phi_shale=0.15):.2f}")
    0.15
    """
    bound = fraction("vcl", vcl) * fraction("phi_shale", phi_shale)
    return np.minimum(bound / above_zero(fraction("phi", phi)), 1.0)


@transform(
    "clay.conductivity",
    output=Output("C_SOLID", role="solid_conductivity"),
    source=STANDARD,
    default=True,
)
def conductivity(vcl: Values, phi: Values, *, r_shale: Values) -> Array:
    """The conductivity of all that is not pore water, if only its clay conducts.

        σ2 = Vcl / ((1 − φ) R_sh)

    >>> print(f"{conductivity(0.2, 0.2, r_shale=2.5):.0f}")
    100
    """
    solid = above_zero(1 - fraction("phi", phi))
    return 1000 * fraction("vcl", vcl) / (solid * positive("r_shale", r_shale))
