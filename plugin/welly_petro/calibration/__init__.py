"""Fits to the user's own core and tests, each of which gives a recipe."""

from welly_petro.calibration.estimation import Estimate
from welly_petro.calibration.fits import Calibration, Fit
from welly_petro.calibration.kinds import cement, compressibility, porosity, resistivity, vendian

__all__ = [
    "Calibration",
    "Estimate",
    "Fit",
    "cement",
    "compressibility",
    "porosity",
    "resistivity",
    "vendian",
]
