"""Classifiers: plain functions from a reading per bed to a class per bed."""

from welly_petro.beds.rules.carbonate_rock import carbonate_type
from welly_petro.beds.rules.cement_type import cement
from welly_petro.beds.rules.fluid_by_induction import fluid_induction
from welly_petro.beds.rules.fluid_by_velocity import fluid_acoustic
from welly_petro.beds.rules.fluid_type import fluid
from welly_petro.beds.rules.lithology import lithology
from welly_petro.beds.rules.radioactive_minerals import mineralogy
from welly_petro.beds.rules.reservoir_quality import reservoir_class
from welly_petro.beds.rules.reservoir_rock import reservoir

__all__ = [
    "carbonate_type",
    "cement",
    "fluid",
    "fluid_acoustic",
    "fluid_induction",
    "lithology",
    "mineralogy",
    "reservoir",
    "reservoir_class",
]
