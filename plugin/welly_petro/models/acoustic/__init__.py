"""Rock stiffness and what it says of the pore fluid (Skakalska 2013). Moduli are in GPa."""

from welly_petro.models.acoustic.elastic import (
    compressibility,
    density,
    dry_modulus,
    fluid_density,
    gassmann,
    shear_modulus,
    vp_gas,
    vp_liquid,
    vs_vp,
)
from welly_petro.models.acoustic.trends import (
    Trend,
    dry_trend,
    effective_pressure,
    fit_compressibility,
    liquid_trend,
    skakalska,
    water_leg_trend,
)

__all__ = [
    "Trend",
    "compressibility",
    "density",
    "dry_modulus",
    "dry_trend",
    "effective_pressure",
    "fit_compressibility",
    "fluid_density",
    "gassmann",
    "liquid_trend",
    "shear_modulus",
    "skakalska",
    "vp_gas",
    "vp_liquid",
    "vs_vp",
    "water_leg_trend",
]
