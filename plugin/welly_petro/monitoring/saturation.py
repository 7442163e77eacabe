"""A survey's saturation, with its error and flags, in samples or in beds alike."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from welly_petro.arrays import Array, divide
from welly_petro.flags import Flag
from welly_petro.models import neutron
from welly_petro.models.saturation.capture import pulsed_neutron, time_lapse
from welly_petro.monitoring.formation import Formation

DOUBTS = int(Flag.OUT_OF_RANGE | Flag.AMBIGUOUS)
# A gain of this many errors is no accident of the noise.
_CLEAR = 2.0


class Seen(NamedTuple):
    """What a survey saw: corrected Σ, the standard error of that, and the hydrocarbon's Σ."""

    sigma: Array
    noise: Array
    sigma_hydrocarbon: Array


@dataclass(frozen=True)
class Saturation:
    """Kg, its standard error from the tool's noise, and its `Flag` bits; missing if not read."""

    kg: Array
    error: Array
    flags: Array


def _water_saturation(seen: Seen, rock: Formation) -> Array:
    return pulsed_neutron(
        seen.sigma,
        rock.phi,
        sigma_matrix=rock.sigma_solid,
        sigma_water=rock.sigma_water,
        sigma_hydrocarbon=seen.sigma_hydrocarbon,
    )


def _with_flood(seen: Seen, base: Seen, rock: Formation) -> tuple[Array, Array]:
    """The rise in Sw since the base survey if other water came in, and the Sw before it."""
    before = _water_saturation(base, rock)
    # Clipped only here: noise that was cut off in the base would not cancel in the sum.
    possible = np.clip(before, 0, 1)
    after = time_lapse(
        seen.sigma,
        base.sigma,
        rock.phi,
        sw_base=possible,
        sigma_water=rock.sigma_water,
        sigma_flood=rock.sigma_flood,
        sigma_hydrocarbon=seen.sigma_hydrocarbon,
        sigma_hydrocarbon_base=base.sigma_hydrocarbon,
    )
    return after - possible, before


def saturation(seen: Seen, base: Seen, rock: Formation, max_error: float) -> Saturation:
    """Kg from Σ. The base survey tells how much of the water is the formation's own."""
    flooded = (rock.sigma_flood != rock.sigma_water) & (seen is not base)
    moving = np.where(flooded, rock.sigma_flood, rock.sigma_water)
    rise, before = _with_flood(seen, base, rock)
    sw = np.where(flooded, before + rise, _water_saturation(seen, rock))
    # The base's noise cancels between `before` and `rise` as far as the two waters are alike.
    unlike = 1 - divide(moving - seen.sigma_hydrocarbon, rock.sigma_water - seen.sigma_hydrocarbon)
    noise = np.hypot(seen.noise, np.where(flooded, unlike * base.noise, 0.0))
    error = neutron.saturation_error(
        rock.phi, sigma_noise=noise, sigma_water=moving, sigma_hydrocarbon=seen.sigma_hydrocarbon
    )
    faint = neutron.is_faint(rock.phi, moving, seen.sigma_hydrocarbon)
    # Fresher water in place of the formation's lowers Σ just as gas does.
    freshened = (moving < rock.sigma_water) & (rise < -_CLEAR * error)
    flags = (
        Flag.CLIPPED * ((sw < -1e-9) | (sw > 1 + 1e-9))
        + Flag.NO_SOLUTION * np.isnan(sw)
        + Flag.OUT_OF_RANGE * (faint | (error > max_error))
        + Flag.AMBIGUOUS * freshened
    )

    def by_rock(in_reservoir: Array, elsewhere: float) -> Array:
        classes = [np.isnan(seen.sigma), rock.net == 1, rock.net == 0]
        return np.select(classes, [np.nan, in_reservoir, elsewhere], np.nan)

    return Saturation(
        by_rock(1 - np.clip(sw, 0, 1), 0.0), by_rock(error, np.nan), by_rock(flags, 0)
    )
