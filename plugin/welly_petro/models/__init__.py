"""The science: plain numpy functions in standard units, a module per family.

They take numbers or arrays that broadcast together, and return the equation's own value.
Clipping to physical bounds, and flagging, are done by whatever runs them on a well.
"""

from welly_petro.models import (
    acoustic,
    cement,
    clay,
    cutoff,
    fitted,
    fluids,
    guesses,
    hole,
    index,
    neutron,
    permeability,
    pore,
    porosity,
    resistivity,
    rock,
    saturation,
    sounding,
    water,
)

__all__ = [
    "acoustic",
    "cement",
    "clay",
    "cutoff",
    "fitted",
    "fluids",
    "guesses",
    "hole",
    "index",
    "neutron",
    "permeability",
    "pore",
    "porosity",
    "resistivity",
    "rock",
    "saturation",
    "sounding",
    "water",
]
