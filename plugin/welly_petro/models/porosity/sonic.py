"""Porosity from the sonic log."""

import numpy as np

from welly_petro.arrays import Array, Values, above_zero
from welly_petro.models.checks import fraction, numbers, positive, span
from welly_petro.models.sources import BALABANOV, FEDAK
from welly_petro.registry import Output, transform

_KP_AK = Output("KP_AK", role="phi")


@transform(
    "porosity.wyllie",
    output=_KP_AK,
    valid={"dt": (140, 400)},
    source=f"Wyllie, Gregory and Gardner (1956); {FEDAK}, eq. 1 and 2",
    checked="real data",
)
def wyllie(
    dt: Values,
    vcl: Values = 0.0,
    *,
    dt_matrix: Values = 182.0,
    dt_fluid: Values = 620.0,
    dt_clay: Values = 330.0,
) -> Array:
    """Porosity from the time average of matrix, clay and pore fluid.

        φ = [(Δt − Δt_ma) − Vcl (Δt_cl − Δt_ma)] / (Δt_fl − Δt_ma)

    The default matrix is quartz. On a well, `dt_clay` is read in its own shale.

    >>> print(f"{wyllie(270, dt_matrix=177.4):.4f}")
    0.2092
    """
    matrix = positive("dt_matrix", dt_matrix)
    clay_delay = fraction("vcl", vcl) * (positive("dt_clay", dt_clay) - matrix)
    return (numbers(dt) - matrix - clay_delay) / span("dt_matrix", matrix, "dt_fluid", dt_fluid)


@transform(
    "porosity.raymer",
    output=_KP_AK,
    valid={"phi": (0, 0.37)},
    source="Raymer, Hunt and Gardner (1980)",
)
def raymer(dt: Values, *, dt_matrix: Values = 182.0, dt_fluid: Values = 620.0) -> Array:
    """Porosity of consolidated rock from its velocity: the smaller root of

        1/Δt = (1 − φ)²/Δt_ma + φ/Δt_fl

    >>> print(f"{raymer(1 / (0.64 / 182 + 0.2 / 620)):.2f}")
    0.20
    """
    matrix = positive("dt_matrix", dt_matrix)
    span("dt_matrix", matrix, "dt_fluid", dt_fluid)
    vertex = 1 - matrix / (2 * numbers(dt_fluid))
    return vertex - np.sqrt(above_zero(vertex**2 - 1 + matrix / above_zero(dt)))


@transform(
    "porosity.secondary",
    output=Output("KP_SEC", role="secondary_porosity", bounds=(0.0, 1.0)),
    source=f"{BALABANOV}, section 2.1.3",
    default=True,
)
def secondary(
    phi: Values,
    dt: Values,
    *,
    dt_matrix: Values = 182.0,
    dt_fluid: Values = 620.0,
) -> Array:
    """The vugs that sound passes round: neutron or density porosity less the sonic's.

        φ_sec = φ − (Δt − Δt_ma) / (Δt_fl − Δt_ma)

    >>> print(f"{secondary(0.16, 202.4, dt_matrix=156):.2f}")
    0.06
    """
    sonic = wyllie(dt, dt_matrix=dt_matrix, dt_fluid=dt_fluid)
    return fraction("phi", phi) - np.maximum(sonic, 0)
