"""Fits to the user's own core and tests, each of which gives a recipe."""

from functools import partial

from welly_petro import moved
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

__getattr__ = partial(moved.old_attribute, __name__)
