"""Clay volume, as a fraction of the rock."""

import numpy as np

from welly_petro.arrays import Array, Values
from welly_petro.errors import InputError
from welly_petro.models.checks import fraction, numbers, relative, span
from welly_petro.models.porosity import density
from welly_petro.models.sources import BALABANOV, FEDAK, KOVAL, STANDARD
from welly_petro.quantities import Quantity
from welly_petro.registry import Output, transform

_KCL = Output("KCL", role="vcl")


def _between_references(name: str, index: Values) -> Array:
    # The curves below are defined from clean rock to shale, and bend back or break beyond.
    return np.clip(relative(name, index), 0.0, 1.0)


@transform("clay.linear", output=_KCL, source=STANDARD)
def linear(gr_index: Values) -> Array:
    """Clay equal to the gamma index: the highest, and so the most cautious, estimate.

        Vcl = ΔIγ

    >>> print(linear(0.3))
    0.3
    """
    return _between_references("gr_index", gr_index)


@transform("clay.larionov_young", output=_KCL, source="Larionov (1969)")
def larionov_young(gr_index: Values) -> Array:
    """Clay in Tertiary, unconsolidated rock.

        Vcl = 0.083 (2^(3.7 ΔIγ) − 1)

    >>> print(f"{larionov_young(0.5):.3f}")
    0.216
    """
    return 0.083 * (2 ** (3.7 * _between_references("gr_index", gr_index)) - 1)


@transform("clay.larionov_old", output=_KCL, source="Larionov (1969)")
def larionov_old(gr_index: Values) -> Array:
    """Clay in older, consolidated rock.

        Vcl = 0.33 (2^(2 ΔIγ) − 1)

    >>> print(larionov_old(0.5))
    0.33
    """
    return 0.33 * (2 ** (2 * _between_references("gr_index", gr_index)) - 1)


@transform("clay.clavier", output=_KCL, source="Clavier, Hoyle and Meunier (1971)")
def clavier(gr_index: Values) -> Array:
    """Clay by Clavier's curve.

        Vcl = 1.7 − √(3.38 − (ΔIγ + 0.7)²)

    >>> print(f"{clavier(0.5):.3f}")
    0.307
    """
    return 1.7 - np.sqrt(3.38 - (_between_references("gr_index", gr_index) + 0.7) ** 2)


@transform("clay.stieber", output=_KCL, source="Stieber (1970)")
def stieber(gr_index: Values) -> Array:
    """Clay by Stieber's curve.

        Vcl = ΔIγ / (3 − 2 ΔIγ)

    >>> print(stieber(0.5))
    0.25
    """
    index = _between_references("gr_index", gr_index)
    return index / (3 - 2 * index)


@transform("clay.sp", output=_KCL, source=STANDARD)
def sp(sp_index: Values) -> Array:
    """Clay from the SP. Hydrocarbon and thin beds lower the SP, and so overstate it.

        Vcl = 1 − αSP

    >>> print(sp(0.75))
    0.25
    """
    return 1 - _between_references("sp_index", sp_index)


@transform("clay.neutron_density", output=_KCL, source=STANDARD)
def neutron_density(
    nphi: Values,
    rhob: Values,
    *,
    nphi_clay: Values = 0.35,
    rho_clay: Values = 2.45,
    rho_matrix: Values = 2.65,
    rho_fluid: Values = 1.0,
) -> Array:
    """Clay from the gap between neutron and density porosity. Gas closes the gap.

        Vcl = (φN − φD) / (φN_clay − φD_clay)

    >>> print(f"{neutron_density(0.1, 2.65, nphi_clay=0.4, rho_clay=2.65):.2f}")
    0.25
    """
    phi_density = density(rhob, rho_matrix=rho_matrix, rho_fluid=rho_fluid)
    phi_clay = density(rho_clay, rho_matrix=rho_matrix, rho_fluid=rho_fluid)
    gap_in_clay = span("the density porosity of rho_clay", phi_clay, "nphi_clay", nphi_clay)
    return (fraction("nphi", nphi) - phi_density) / gap_in_clay


@transform("clay.carpathian", output=_KCL, source=f"{KOVAL}, eq. 3.12", checked="published example")
def carpathian(gr_index: Values) -> Array:
    """Clay in the sands of the Carpathian foredeep.

        Vcl = 1.72 − √(1.72² − 1.9 ΔIγ)

    >>> print(f"{carpathian(0.04):.4f}")
    0.0222
    """
    return 1.72 - np.sqrt(1.72**2 - 1.9 * _between_references("gr_index", gr_index))


@transform(
    "clay.precarpathian", output=_KCL, valid={"gr_index": (0, 0.68)}, source=f"{FEDAK}, eq. 3 to 5"
)
def precarpathian(gr_index: Values | None = None, sp_index: Values | None = None) -> Array:
    """Clay in Precarpathian Oligocene reservoirs, from gamma, SP or both.

        Vcl% = 3.964 + 31.236 ΔIγ + 0.028 αSP     R² 0.981
        Vcl% = 4.287 + 30.546 ΔIγ                 R² 0.975
        Vcl% = 17.410 − 11.493 αSP                R² 0.256

    Each sample takes the first line that its readings allow. The lines were fitted in
    reservoirs and cannot reach 0.5: under them, shale is ΔIγ above 0.75.

    >>> print(f"{precarpathian(0.2):.4f}")
    0.1040
    """
    if gr_index is None and sp_index is None:
        raise InputError("clay.precarpathian needs gr_index or sp_index. Give one or both.")
    gamma = _between_references("gr_index", np.nan if gr_index is None else gr_index)
    alpha = _between_references("sp_index", np.nan if sp_index is None else sp_index)
    from_gamma = np.where(
        np.isnan(alpha), 4.287 + 30.546 * gamma, 3.964 + 31.236 * gamma + 0.028 * alpha
    )
    return np.where(np.isnan(gamma), 17.410 - 11.493 * alpha, from_gamma) / 100


@transform("clay.caucasus", output=_KCL, source=f"{BALABANOV}, eq. 3.1.6.3")
def caucasus(gr_index: Values) -> Array:
    """Clay by mass in North Caucasus reservoirs.

        C% = (ΔIγ + 0.236) / 0.0125

    >>> print(f"{caucasus(0.264):.2f}")
    0.40
    """
    return (_between_references("gr_index", gr_index) + 0.236) / 0.0125 / 100


@transform("clay.rozpashnivske", output=_KCL, source=f"{KOVAL}, table 2.1", checked="real data")
def rozpashnivske(gr_index: Values) -> Array:
    """Clay in the reservoirs of the Rozpashnivske field.

        Vcl% = 1.42 + 32.1 ΔIγ

    The line is **inferred** from the thesis's 47 beds (R 0.77, where it reports 0.9). It cannot
    reach 0.5: under it, shale is ΔIγ above 0.75.

    >>> print(f"{rozpashnivske(0.3):.4f}")
    0.1105
    """
    return (1.42 + 32.1 * _between_references("gr_index", gr_index)) / 100


@transform(
    "clay.pelitised",
    output=Output("KPL", role="vpl", unit="v/v", bounds=(0.0, 1.0)),
    source=KOVAL,
    quantities={
        "potassium_excess": Quantity("potassium index beyond the clay's", "v/v"),
        "pelitised_slope": Quantity("weathered feldspar per unit of potassium excess", "", 0, 1),
    },
    default=True,
)
def pelitised(potassium_excess: Values, *, pelitised_slope: Values = 0.25) -> Array:
    """The share of weathered (pelitised) feldspar, Kpl.

        Kpl = s max(d, 0)

    The thesis prints no formula. s = 0.25 is assumed: with the field's mean d it gives the
    10 % of the thesis's example. Thin sections are the better source.

    >>> print(f"{pelitised(0.4):.2f}")
    0.10
    """
    return numbers(pelitised_slope) * np.maximum(numbers(potassium_excess), 0.0)
