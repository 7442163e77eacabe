"""Saturation of rock that holds free water and water adsorbed on its cement."""

import numpy as np

from welly_petro.arrays import Array, Values, above_zero
from welly_petro.models.checks import fraction, numbers, positive
from welly_petro.models.saturation.solver import KW, archie_term, solve
from welly_petro.models.sources import KOVAL
from welly_petro.quantities import Quantity
from welly_petro.registry import transform

# Rw/Rdl − 1 at Bohorodchany.
_CARBONATE_CONTRAST = 0.04 / 0.064 - 1


def _double_layer_term(adsorbed: Array, phi: Values, rw: Values, rdl: Values) -> Array:
    contrast = positive("rw", rw) / positive("rdl", rdl) - 1
    return adsorbed * contrast / above_zero(phi)


@transform(
    "saturation.ellansky", output=KW, source=f"Ellansky and Vendelshtein, in {KOVAL}, eq. 1.4"
)
def ellansky(
    rt: Values,
    phi: Values,
    vcl: Values,
    *,
    rw: Values,
    a: Values = 1.0,
    m: Values = 2.0,
    omega: Values = 0.2,
    rdl: Values = 0.22,
) -> Array:
    """Water saturation of shaly sand, with free and adsorbed water in parallel.

        Sw^m + D Sw^(m−1) = a Rw / (Rt φ^m),   D = (Vcl ω / φ)(Rw/Rdl − 1)

    **Erratum**: the thesis prints Rdl/Rw, where the parallel law that it starts from gives Rw/Rdl.

    >>> print(f"{ellansky(rt=20, phi=0.2, vcl=0.1, rw=0.44):.3f}")
    0.693
    """
    adsorbed = fraction("vcl", vcl) * fraction("omega", omega)
    c = archie_term(rt, phi, rw, a, m)
    return solve(c, _double_layer_term(adsorbed, phi, rw, rdl), m)


@transform(
    "saturation.clay_carbonate",
    output=KW,
    source=f"{KOVAL}, eq. 3.4 and 3.13",
    checked="published example",
    quantities={
        "carbonate_factor": Quantity("γ, the weight of carbonate cement", "", 0),
        "omega_carbonate": Quantity("adsorbed water per volume of carbonate", "v/v", 0, 1),
    },
    guesses={"cement_b": "cement.criterion"},
)
def clay_carbonate(
    rt: Values,
    phi: Values,
    vcl: Values,
    cement_b: Values,
    *,
    rw: Values = 0.04,
    a: Values = 1.0,
    m: Values = 2.0,
    omega: Values = 0.2,
    rdl: Values = 0.064,
    carbonate_factor: Values = 5.4,
    omega_carbonate: Values = 0.0156,
) -> Array:
    """Water saturation of sand cemented by clay and carbonate. The defaults are Bohorodchany's.

        Sw^m + D Sw^(m−1) = a Rw / (Rt φ^m)
        D = (Vcl ω (Rw/Rdl − 1) − 0.375 max(B, 0) γ ω_c) / φ

    Carbonate keeps the field's contrast of −0.375 at any Rw, so it always lowers Kg.
    ω is assumed. ω_c is **inferred** from the example below (well 67, where Archie gives a
    gas saturation of 0.82), so that example is no validation. The adsorbed water is an effective
    quantity and may exceed Sw. **Erratum**: the thesis prints Rdl/Rw; its Rdl of 0.025 in that
    form is 0.064 in this one.

    >>> print(f"{1 - clay_carbonate(rt=80, phi=0.124, vcl=0.0222, cement_b=0.48):.2f}")
    0.74
    """
    on_carbonate = numbers(carbonate_factor) * fraction("omega_carbonate", omega_carbonate)
    adsorbed = fraction("vcl", vcl) * fraction("omega", omega)
    by_carbonate = _CARBONATE_CONTRAST * np.maximum(numbers(cement_b), 0) * on_carbonate
    d = _double_layer_term(adsorbed, phi, rw, rdl) + by_carbonate / above_zero(phi)
    return solve(archie_term(rt, phi, rw, a, m), d, m)
