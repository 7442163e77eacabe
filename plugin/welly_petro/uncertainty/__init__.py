"""How sure a result is, by Monte Carlo."""

from welly_petro.uncertainty.cases import Uncertainty
from welly_petro.uncertainty.simulation import simulate

__all__ = ["Uncertainty", "simulate"]
