"""Cut-offs: which rock is reservoir, and which of it is pay."""

import numpy as np
from scipy import ndimage

from welly_petro.arrays import Array, Mask, Values, samples_in
from welly_petro.models.checks import fraction, numbers
from welly_petro.models.porosity import combine
from welly_petro.models.sources import BALABANOV, STANDARD
from welly_petro.quantities import MIN_THICKNESS, Quantity
from welly_petro.registry import Output, transform

PHI_CUTOFF = 0.06
VCL_CUTOFF = 0.5
SW_CUTOFF = 0.5

_NET = {"net": Quantity("1 in reservoir rock, 0 in shale and tight rock")}


def is_shale(
    vcl: Values | None, gr_index: Values | None, vcl_cutoff: Values, gr_index_cutoff: Values | None
) -> Mask:
    """Where the clay volume, or the gamma index if it has a cut-off, is a shale's."""
    shale = np.array(False)
    if vcl is not None:
        shale = fraction("vcl", vcl) > fraction("vcl_cutoff", vcl_cutoff)
    if gr_index is not None and gr_index_cutoff is not None:
        shale = shale | (numbers(gr_index) > numbers(gr_index_cutoff))
    return shale


def is_barren(reservoir_rock: Values) -> Mask:
    """Return where the rock is coal, salt, anhydrite or behind casing."""
    return np.asarray(numbers(reservoir_rock) < 0.5)


def is_tight(phi: Values, vcl: Values, phi_cutoff: Values, cement_cutoff: Values | None) -> Mask:
    """Where there are too few pores, or, if that has a cut-off, too much cement."""
    few_pores = fraction("phi", phi) < fraction("phi_cutoff", phi_cutoff)
    if cement_cutoff is None:
        return few_pores
    return few_pores | (numbers(vcl) > fraction("cement_cutoff", cement_cutoff))


@transform(
    "cutoff.tight",
    output=Output("TIGHT", unit=""),
    source=STANDARD,
    quantities={"estimates": Quantity("porosity curves", "v/v", 0, 1)},
)
def tight(*estimates: Values, phi_cutoff: Values = PHI_CUTOFF) -> Array:
    """1 where the mean of these porosities is under the cut-off, else 0.

    A recipe can keep a gamma or SP line, which takes any clean rock for porous, out of such rock.

    >>> print(tight([0.01, 0.2], [0.03, 0.1]))
    [1. 0.]
    """
    return np.heaviside(fraction("phi_cutoff", phi_cutoff) - combine(*estimates), 0.0)


@transform("cutoff.net", output=Output("NET", unit=""), source=STANDARD)
def net(
    phi: Values = np.nan,
    vcl: Values = 0.0,
    gr_index: Values | None = None,
    sw: Values = np.nan,
    reservoir_rock: Values = 1.0,
    *,
    phi_cutoff: Values = PHI_CUTOFF,
    vcl_cutoff: Values = VCL_CUTOFF,
    gr_index_cutoff: Values | None = None,
    cement_cutoff: Values | None = None,
) -> Array:
    """1 in reservoir rock, 0 in shale or tight rock, missing where the logs cannot tell.

        φ ≥ phi_cutoff,  Vcl ≤ vcl_cutoff
        and, where they are set,  ΔIγ ≤ gr_index_cutoff,  Vcl ≤ cement_cutoff

    Rock whose Sw was found without a porosity is judged on its clay alone. Coal, salt, anhydrite
    and casing are never net.

    >>> print(net([0.2, 0.2, 0.03, np.nan], [0.1, 0.7, 0.1, 0.1]))
    [ 1.  0.  0. nan]
    """
    porosity = fraction("phi", phi)
    shale = is_shale(vcl, gr_index, vcl_cutoff, gr_index_cutoff)
    fails = shale | is_tight(porosity, vcl, phi_cutoff, cement_cutoff) | is_barren(reservoir_rock)
    unknown = np.isnan(numbers(vcl)) | (np.isnan(porosity) & np.isnan(numbers(sw)))
    return np.where(fails, 0.0, np.where(unknown, np.nan, 1.0))[()]


@transform(
    "cutoff.thickness",
    output=Output("NET", unit=""),
    source=STANDARD,
    quantities=_NET,
    along_depth=True,
)
def thickness(net: Values, depth: Values, *, min_thickness: float = MIN_THICKNESS) -> Array:
    """Net rock without its streaks thinner than `min_thickness`.

    Where shale meets tight rock, the tools' smoothing makes a few samples read like a gas sand.

    >>> print(thickness([1, 0, 1, 1, 0], [0.0, 0.2, 0.4, 0.6, 0.8]))
    [0. 0. 1. 1. 0.]
    """
    flag = numbers(net)
    shortest = samples_in(min_thickness, numbers(depth))
    inner = ndimage.minimum_filter1d(flag == 1, shortest, mode="constant")
    # An even window has no middle, so it must lean the other way on the way back.
    thick = ndimage.maximum_filter1d(inner, shortest, mode="constant", origin=shortest % 2 - 1)
    return np.where((flag == 1) & ~thick, 0.0, flag)


@transform("cutoff.water", output=Output("KW", role="sw"), source=STANDARD, quantities=_NET)
def water(sw: Values, net: Values, rt: Values = np.nan, phi: Values = np.nan) -> Array:
    """Water saturation as it is reported: 1 in shale and tight rock.

    There a saturation model is outside its range and would show gas that cannot flow. Rock
    with no pores has no Sw of its own, and counts as wet wherever Rt was logged.

    >>> print(water([0.3, 0.3, np.nan], [1, 0, 0]))
    [0.3 1.  nan]
    """
    saturation, reservoir = numbers(sw), numbers(net)
    logged = np.isfinite(saturation) | (np.isfinite(numbers(rt)) & (numbers(phi) == 0))
    return np.select([reservoir == 1, (reservoir == 0) & logged], [saturation, 1.0], np.nan)[()]


@transform("cutoff.gas", output=Output("KG", role="sg"), source=STANDARD)
def gas(sw: Values) -> Array:
    """Gas saturation, or oil where the recipe says so.

        Kg = 1 − Sw

    >>> print(gas(0.25))
    0.75
    """
    return 1 - numbers(sw)


@transform("cutoff.pay", output=Output("PAY", unit=""), source=BALABANOV, quantities=_NET)
def pay(net: Values, sw: Values, *, sw_cutoff: Values = SW_CUTOFF) -> Array:
    """1 in reservoir rock under the critical water saturation, else 0.

    >>> print(pay([1, 1, 0, 1], [0.3, 0.8, 0.3, np.nan]))
    [ 1.  0.  0. nan]
    """
    productive = np.heaviside(fraction("sw_cutoff", sw_cutoff) - numbers(sw), 0.0)
    return numbers(net) * productive


@transform("cutoff.bulk_water", output=Output("BVW", unit="v/v"), source=STANDARD)
def bulk_water(phi: Values, sw: Values) -> Array:
    """Compute the bulk volume of water, which is steady in rock at its residual water.

        BVW = φ Sw

    >>> print(bulk_water(0.2, 0.25))
    0.05
    """
    return fraction("phi", phi) * numbers(sw)
