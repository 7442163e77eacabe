"""Koval's saturation models, in which the cementation exponent follows the pore structure."""

from welly_petro.arrays import Array, Values, above_zero
from welly_petro.models.checks import fraction, numbers, positive
from welly_petro.models.saturation.solver import KW, archie_term, solve
from welly_petro.models.sources import KOVAL
from welly_petro.quantities import Quantity
from welly_petro.registry import transform

_EXPONENTS = {
    "m0": Quantity("cementation exponent at G = 0", "", 0.5, 8),
    "m1": Quantity("its rise with G", "", -20, 20),
}


def _archie_term(
    rt: Values, phi: Values, pore_gradient: Values, rw: Values, a: Values, m0: Values, m1: Values
) -> Array:
    m = above_zero(positive("m0", m0) + numbers(m1) * numbers(pore_gradient))
    return archie_term(rt, phi, rw, a, m)


@transform(
    "saturation.pore_structure",
    output=KW,
    source=f"{KOVAL}, eq. 2.7",
    checked="real data",
    quantities=_EXPONENTS,
)
def pore_structure(
    rt: Values,
    phi: Values,
    pore_gradient: Values,
    *,
    rw: Values,
    m0: Values,
    m1: Values,
    n: Values,
    a: Values = 1.0,
) -> Array:
    """Water saturation of rock whose pore structure varies.

        Rt = a Rw φ^−(m0 + m1 G) Sw^−n

    The thesis omits the form of m(G); a line is **inferred**. The three exponents belong to the G
    they were fitted with, and mixing sets costs tens of points. With G from the pore radius,
    (m0, m1, n) are (2.312, 0.294, 1.717) at Tymofiivske and (1.637, 0.920, 2.009) at
    Rozpashnivske, both **inferred**.

    >>> print(f"{pore_structure(20, 0.2, 0.5, rw=0.05, m0=1.5, m1=1.0, n=2):.2f}")
    0.25
    """
    return solve(_archie_term(rt, phi, pore_gradient, rw, a, m0, m1), 0.0, n)


@transform(
    "saturation.polymictic",
    output=KW,
    source=f"{KOVAL}, eq. 2.8 to 2.11",
    checked="real data",
    quantities=_EXPONENTS
    | {
        "r_adsorbed": Quantity("resistivity of adsorbed water", "ohm.m", 0, positive=True),
        "phi_clay": Quantity("porosity of the clay", "v/v", 0, 0.9),
        "phi_pelitised": Quantity("porosity of the weathered feldspar", "v/v", 0, 0.9),
    },
    guesses={"swr": "pore.residual_water"},
)
def polymictic(
    rt: Values,
    phi: Values,
    vcl: Values,
    vpl: Values,
    pore_gradient: Values,
    swr: Values,
    *,
    rw: Values = 1 / 37,
    m0: Values = 1.763,
    m1: Values = 0.995,
    n: Values = 2.398,
    a: Values = 1.0,
    r_adsorbed: Values = 1 / 40,
    phi_clay: Values = 0.30,
    phi_pelitised: Values = 0.25,
) -> Array:
    """Water saturation of polymictic sand, whose weathered feldspar holds water as clay does.

        Sw^n + D Sw^(n−1) = a Rw / (Rt φ^(m0 + m1 G))
        D = (Rw / R_ad)(Sw_cl + Sw_pl) − Swr
        Sw_cl = Vcl φ_cl / (φ (1 − φ_cl)),   and Sw_pl alike from Kpl

    The defaults are Rozpashnivske's. Its exponents are **inferred**, with G from the pore radius
    and this D in the fit: they are not those of `pore_structure`.

    >>> print(f"{polymictic(20, 0.2, 0, 0, 0.5, 0, rw=0.05, m0=1.5, m1=1.0, n=2):.2f}")
    0.25
    """

    def water_in(name: str, volume: Values, porosity: Values) -> Array:
        own = fraction(f"the porosity of {name}", porosity)
        return fraction(name, volume) * own / above_zero(1 - own)

    c = _archie_term(rt, phi, pore_gradient, rw, a, m0, m1)
    adsorbed = water_in("vcl", vcl, phi_clay) + water_in("vpl", vpl, phi_pelitised)
    d = numbers(rw) / positive("r_adsorbed", r_adsorbed) * adsorbed / above_zero(phi)
    return solve(c, d - fraction("swr", swr), n)
