"""Calibrating the borehole's part of Σ where the saturation is known."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from welly_petro.arrays import Array, Mask, divide
from welly_petro.beds.readings import Beds
from welly_petro.errors import InputError, Note
from welly_petro.models import neutron
from welly_petro.models.neutron_materials import SIGMA_CLAY
from welly_petro.monitoring.formation import Formation, Settings
from welly_petro.monitoring.options import find_survey
from welly_petro.monitoring.surveys import Survey

WATER = "water"
_WATER_BEARING = 0.9
# A disagreement worth this much saturation is reported.
_TOLERANCE = 0.05
# In median deviations, and in c.u.
_OUTLYING, _CLOSE_ENOUGH = 6.0, 1.0
_FEWEST_BEDS, _LEAST_CLAY_SPREAD = 5, 0.03
_POSSIBLE_CLAY = (10.0, 80.0)


def bed_mean(values: Array, beds: Beds, where: Mask | bool = True) -> float:
    """The mean over these beds by thickness; missing if none has a value."""
    weight = np.where(where & np.isfinite(values), beds.base - beds.top, 0.0)
    return float(divide(np.nan_to_num(values) @ weight, weight.sum()))


def usual_misfit(misfit: Array, beds: Beds) -> float:
    """The beds' mean misfit, without the few whose minerals the open hole did not see."""
    if np.isnan(misfit).all():
        return np.nan
    off = np.abs(misfit - np.nanmedian(misfit))
    return bed_mean(misfit, beds, off <= max(_OUTLYING * np.nanmedian(off), _CLOSE_ENOUGH))


def choose_reference(
    asked: Any,
    surveys: Sequence[Survey],
    formation: Formation,
    settings: Settings,
    notes: list[Note],
) -> Survey | None:
    """The survey that was run at the open hole's saturation; None if there is no such survey."""
    if asked is not None:
        return None if asked == WATER else find_survey(asked, surveys, "reference")
    if surveys[0].is_open_hole:
        return surveys[0]
    if len(surveys) == 1:
        # Calibrated on itself, a lone survey would show no change whatever had happened.
        text = (
            "the one survey is not taken to be at the open hole's saturation (else --reference 1)"
        )
        notes.append(Note("guessed", text, "reference_survey"))
        return None
    # Less the gas's own part, or a low pressure would pass for a high saturation.
    gas = formation.phi * np.nan_to_num(1 - formation.sw)
    readings = np.array([each.sigma - gas * settings.sigma_hydrocarbon(each) for each in surveys])
    shared = (formation.net == 1) & np.isfinite(readings).all(axis=0)
    pay = shared & (formation.sw < formation.sw_cutoff)
    shared = pay if pay.any() else shared
    if not shared.any():
        raise InputError(
            "The surveys share no reservoir rock, so the one of known saturation cannot be "
            f"guessed. Name it, or calibrate on water-bearing rock: --reference {WATER}."
        )
    fullest = surveys[int(readings[:, shared].mean(axis=1).argmin())]
    text = f"{fullest.label}, the fullest survey, is at the open hole's saturation (--reference)"
    notes.append(Note("guessed", text, "reference_survey"))
    return fullest


def is_water_bearing(beds: Formation) -> Mask:
    """The reservoir beds in which the open hole found only water."""
    return np.where(beds.net == 1, beds.sw, np.nan) >= _WATER_BEARING


def fit_clay(misfit: Array, rock: Formation, beds: Beds) -> float | None:
    """The Σ of clay that leaves the beds' misfit no trend with clay; None if they cannot tell."""
    known = np.isfinite(misfit + rock.clay)
    if known.sum() < _FEWEST_BEDS or rock.clay[known].std() < _LEAST_CLAY_SPREAD:
        return None
    weight = np.sqrt(beds.base - beds.top)[known]
    fitted = SIGMA_CLAY - float(np.polyfit(rock.clay[known], misfit[known], 1, w=weight)[0])
    return fitted if _POSSIBLE_CLAY[0] <= fitted <= _POSSIBLE_CLAY[1] else None


def worth(sigma: float, rock: Formation, beds: Beds, sigma_hydrocarbon: Array) -> float:
    """The saturation that this much Σ stands for in the usual reservoir bed."""
    contrast = neutron.contrast(rock.phi, rock.sigma_flood, sigma_hydrocarbon)
    return float(divide(abs(sigma), abs(bed_mean(contrast, beds, rock.net == 1))))


def check_reference(
    misfit: Array, rock: Formation, beds: Beds, sigma_hydrocarbon: Array
) -> list[Note]:
    """Water-bearing beds must ask for the same correction as the pay does."""
    pay = bed_mean(misfit, beds, rock.sw < rock.sw_cutoff)
    gap = pay - bed_mean(misfit, beds, is_water_bearing(rock))
    error = worth(gap, replace(rock, sigma_flood=rock.sigma_water), beds, sigma_hydrocarbon)
    if not error > _TOLERANCE:
        return []
    text = (
        f"pay and water-bearing beds ask for borehole corrections {abs(gap):.2f} c.u. apart, or "
        f"{error:.2f} of saturation: the reference is not at the open hole's saturation "
        f"(--reference {WATER}), or the water's salinity or the rock's Σ is wrong"
    )
    return [Note("warning", text, "corrections_differ")]


def drift(survey: Survey, reference: Survey | None, formation: Formation) -> float:
    """How much more than the reference a survey reads in rock that cannot have changed."""
    if reference is None:
        return np.nan
    difference = (survey.sigma - reference.sigma)[formation.net == 0]
    difference = difference[np.isfinite(difference)]
    # In shale a few noisy samples would say nothing.
    return float(np.median(difference)) if difference.size >= 30 else np.nan


def check_drift(survey: Survey, amount: float, saturation: float) -> list[Note]:
    """A warning if the borehole, or the tool, was not the same as in the reference."""
    if not saturation > _TOLERANCE:
        return []
    text = (
        f"{survey.name} reads {amount:+.2f} c.u. against the reference in shale and tight rock. "
        f"If that is the borehole's doing, its saturations are off by about {saturation:.2f} "
        f"(--offset {survey.name}={survey.offset - amount:.2f} takes it out)"
    )
    return [Note("warning", text, "survey_drift")]


def open_hole_note() -> Note:
    """What calibrating on a Σ that was logged before casing takes for granted."""
    text = (
        "the open hole's own Σ is the reference, and the cased surveys are taken "
        "to be corrected for their borehole already (else --reference or --offset)"
    )
    return Note("guessed", text, "reference_survey")
