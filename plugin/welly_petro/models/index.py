"""Readings put on a scale between two reference beds."""

import numpy as np

from welly_petro.arrays import Array, Values, above_zero, divide, median, quantile
from welly_petro.errors import InputError
from welly_petro.models.checks import fraction, numbers, positive, relative, span
from welly_petro.models.sources import BALABANOV, KOVAL, STANDARD
from welly_petro.quantities import Quantity
from welly_petro.registry import Output, transform

_GR_INDEX = Output("GR_INDEX", role="gr_index", bounds=(0.0, 1.0))
_GR_SHALE = {"gr_shale": Quantity("gamma reading of shale, in the log's unit")}
GR_LEVELS = {"gr_clean": Quantity("gamma reading of clean rock, in the log's unit")} | _GR_SHALE
NGR_LEVELS = {
    "ngr_shale": Quantity("neutron reading of shale, in the log's unit"),
    "ngr_tight": Quantity("neutron reading of a tight bed, in the log's unit"),
}
_SHALE_INDEX = 0.6
_LEAST_SHALE_SAMPLES = 5


@transform(
    "index.gamma",
    output=_GR_INDEX,
    source=KOVAL,
    checked="published example",
    quantities=GR_LEVELS,
    default=True,
)
def gamma(gr: Values, *, gr_clean: Values, gr_shale: Values) -> Array:
    """Gamma index ΔIγ: 0 in clean rock, 1 in shale.

        ΔIγ = (GR − clean) / (shale − clean)

    >>> print(f"{gamma(5.7, gr_clean=3.7, gr_shale=9.4):.2f}")
    0.35
    """
    return (numbers(gr) - numbers(gr_clean)) / span("gr_clean", gr_clean, "gr_shale", gr_shale)


@transform("index.gamma_ratio", output=_GR_INDEX, source=BALABANOV, quantities=_GR_SHALE)
def gamma_ratio(gr: Values, *, gr_shale: Values) -> Array:
    """Gamma index for a section that has no clean reference bed.

        ΔIγ = GR / shale

    >>> print(gamma_ratio(3.0, gr_shale=12.0))
    0.25
    """
    return numbers(gr) / positive("gr_shale", gr_shale)


@transform(
    "index.neutron_gamma",
    output=Output("NGR_INDEX", role="ngr_index"),
    source=KOVAL,
    quantities=NGR_LEVELS,
    default=True,
)
def neutron_gamma(ngr: Values, *, ngr_shale: Values, ngr_tight: Values) -> Array:
    """Neutron index ΔInγ from NGK or thermal-neutron counts: 0 in shale, 1 in tight rock.

        ΔInγ = (I − I_shale) / (I_tight − I_shale)

    >>> print(neutron_gamma(2.0, ngr_shale=1.0, ngr_tight=5.0))
    0.25
    """
    contrast = span("ngr_shale", ngr_shale, "ngr_tight", ngr_tight)
    return (numbers(ngr) - numbers(ngr_shale)) / contrast


@transform(
    "index.sp_shale_line",
    output=Output("SP_SHALE", role="sp_shale", unit="mV"),
    source=STANDARD,
    along_depth=True,
    guess="the SP shale line follows the log's own shales",
    quantities={
        "sp_window": Quantity("length over which the line is steady", "m", 1.0),
        "sp_reversed": Quantity("true if the mud is saltier than the formation water"),
    },
    default=True,
)
def sp_shale_line(
    sp: Values,
    depth: Values,
    gr_index: Values | None = None,
    *,
    sp_window: float = 50.0,
    sp_reversed: bool = False,
) -> Array:
    """The SP of shale, which drifts with depth.

    In each window it is the median SP where ΔIγ is above 0.6, with straight lines between
    windows. Without a gamma log it is the window's 90th percentile, or the 10th where
    `sp_reversed` says that the mud is saltier than the formation water.

    >>> print(sp_shale_line([20.0] * 5 + [-40.0], range(6), [1.0] * 5 + [0.0]))
    [20. 20. 20. 20. 20. 20.]
    """
    readings, depths = numbers(sp), numbers(depth)
    usable = np.isfinite(readings)
    percentile = 10 if sp_reversed else 90
    if gr_index is not None:
        shale = usable & (numbers(gr_index) > _SHALE_INDEX)
        if np.count_nonzero(shale) >= _LEAST_SHALE_SAMPLES:
            usable, percentile = shale, 50
    if not usable.any():
        return np.full(readings.shape, np.nan)
    at, values = depths[usable], readings[usable]
    starts = np.flatnonzero(np.diff((at - at[0]) // sp_window)) + 1
    knots = [median(window) for window in np.split(at, starts)]
    levels = [quantile(window, percentile / 100) for window in np.split(values, starts)]
    return np.where(np.isfinite(readings), np.interp(depths, knots, levels), np.nan)


@transform(
    "index.sp",
    output=Output("SP_INDEX", role="sp_index", bounds=(0.0, 1.0)),
    source=KOVAL,
    checked="published example",
    quantities={
        "sp_shale": Quantity("SP of shale", "mV"),
        "sp_amplitude": Quantity("SP of the reference sand less shale's; usually negative", "mV"),
        "thin_bed_factor": Quantity("share of the full SP that a thin bed shows", "", 0, 1, True),
        "reference_factor": Quantity("reference bed's porosity over the field's best", "", 0, 2),
    },
    default=True,
)
def sp(
    sp: Values,
    sp_shale: Values = 0.0,
    *,
    sp_amplitude: Values,
    thin_bed_factor: Values = 1.0,
    reference_factor: Values = 1.0,
) -> Array:
    """Relative SP αSP: 0 in shale, 1 in the field's best sand.

        αSP = (SP − SP_shale) / β / ΔU_ref × k

    ΔU_ref is `sp_amplitude`, with its sign, so a reversed SP needs nothing else. β is
    `thin_bed_factor`. k is `reference_factor`: at Bohorodchany, the reference bed's porosity
    over 0.2444. Without a clean water sand, take ΔU_ref from `water.static_sp`.

    >>> print(f"{sp(-32, sp_amplitude=-38, reference_factor=0.63):.2f}")
    0.53
    """
    if (numbers(sp_amplitude) == 0).any():
        raise InputError(
            "sp_amplitude is 0. Give the reference sand's deflection from shale, in mV."
        )
    deflection = (numbers(sp) - numbers(sp_shale)) / positive("thin_bed_factor", thin_bed_factor)
    return deflection / numbers(sp_amplitude) * numbers(reference_factor)


@transform("index.clay_water", output=Output("DN_INDEX", unit=""), source=f"{KOVAL}, eq. 3.14")
def clay_water(gr_index: Values, ngr_index: Values, phi: Values) -> Array:
    """Koval's parameter Dn, which rises with the water held by clay.

        Dn = ΔIγ / (ΔInγ φ)

    >>> print(f"{clay_water(0.2, 0.5, 0.2):.1f}")
    2.0
    """
    hydrogen = above_zero(relative("ngr_index", ngr_index)) * above_zero(fraction("phi", phi))
    return divide(relative("gr_index", gr_index), hydrogen)


@transform(
    "index.standardize",
    output=Output("STANDARDIZED", unit=""),
    source=f"{BALABANOV}, eq. 3.1.5.3",
    quantities={
        "reading": Quantity("the log to rescale"),
        "marker_mean": Quantity("its mean over the marker interval"),
        "marker_std": Quantity("its standard deviation there"),
        "reference_mean": Quantity("the reference well's mean over the marker"),
        "reference_std": Quantity("the reference well's standard deviation there"),
    },
)
def standardize(
    reading: Values,
    *,
    marker_mean: Values,
    marker_std: Values,
    reference_mean: Values,
    reference_std: Values,
) -> Array:
    """One well's counts on a reference well's scale, by a marker interval that both cross.

        I' = (I − mean) σ_ref / σ + mean_ref

    >>> print(standardize(12, marker_mean=10, marker_std=2, reference_mean=100, reference_std=30))
    130.0
    """
    gain = positive("reference_std", reference_std) / positive("marker_std", marker_std)
    return (numbers(reading) - numbers(marker_mean)) * gain + numbers(reference_mean)


@transform(
    "index.potassium",
    output=Output("K_INDEX", unit="v/v"),
    source=KOVAL,
    quantities={
        "potassium_clean": Quantity("potassium of clean quartz sand", "%"),
        "potassium_shale": Quantity("potassium of shale", "%"),
    },
    default=True,
)
def potassium(potassium: Values, *, potassium_clean: Values, potassium_shale: Values) -> Array:
    """Potassium index ΔI_K from spectral gamma: 0 in clean quartz sand, 1 in shale.

    >>> print(potassium(1.5, potassium_clean=0.5, potassium_shale=2.5))
    0.5
    """
    contrast = span("potassium_clean", potassium_clean, "potassium_shale", potassium_shale)
    return (numbers(potassium) - numbers(potassium_clean)) / contrast


@transform(
    "index.thorium",
    output=Output("TH_INDEX", unit="v/v"),
    source=KOVAL,
    quantities={
        "thorium_clean": Quantity("thorium of clean quartz sand", "ppm"),
        "thorium_shale": Quantity("thorium of shale", "ppm"),
    },
    default=True,
)
def thorium(thorium: Values, *, thorium_clean: Values, thorium_shale: Values) -> Array:
    """Thorium index ΔI_Th from spectral gamma: 0 in clean quartz sand, 1 in shale.

    >>> print(thorium(5, thorium_clean=2, thorium_shale=14))
    0.25
    """
    contrast = span("thorium_clean", thorium_clean, "thorium_shale", thorium_shale)
    return (numbers(thorium) - numbers(thorium_clean)) / contrast


@transform(
    "index.potassium_excess",
    output=Output("K_EXCESS", role="potassium_excess", unit="v/v"),
    source=f"{KOVAL}, eq. 2.12",
    quantities={
        "k_index": Quantity("potassium between its reference levels", "v/v"),
        "th_index": Quantity("thorium between its reference levels", "v/v"),
    },
    default=True,
)
def potassium_excess(k_index: Values, th_index: Values) -> Array:
    """Potassium beyond what the clay accounts for: the mark of feldspar.

        d = ΔI_K − (0.98 ΔI_Th + 0.01)

    >>> print(f"{potassium_excess(0.8, 0.5):.2f}")
    0.30
    """
    return relative("k_index", k_index) - (0.98 * relative("th_index", th_index) + 0.01)
