"""From placed surveys to the saturation that each one shows."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from welly_petro.arrays import Array, samples_in
from welly_petro.beds.boundaries import add_boundaries, lasting_changes
from welly_petro.beds.readings import Beds
from welly_petro.curves.grid import usual_step
from welly_petro.engine.zonation import beds_from_cuts
from welly_petro.errors import Note
from welly_petro.models import neutron
from welly_petro.models.neutron_materials import SIGMA_CLAY
from welly_petro.monitoring import borehole
from welly_petro.monitoring.formation import Formation, Settings
from welly_petro.monitoring.saturation import DOUBTS, Saturation, Seen, saturation
from welly_petro.monitoring.surveys import Survey
from welly_petro.quantities import MIN_THICKNESS
from welly_petro.results.result import Result


@dataclass(frozen=True)
class Solved:
    """A survey's corrected Σ, and its saturation in each sample and in each bed.

    Attributes:
        sigma_shift: The mean borehole correction in the reservoir, in c.u.
        drift: See `borehole.drift`.
    """

    survey: Survey
    sigma: Array
    samples: Saturation
    beds: Saturation
    noise: float
    sigma_hydrocarbon: float
    sigma_shift: float
    drift: float


def monitored_beds(result: Result, surveys: Sequence[Survey], zone_limits: Array) -> Beds:
    """The open hole's beds, also cut at the tops and wherever a survey's readings end."""
    logs = result.logs
    shortest = samples_in(MIN_THICKNESS, logs.depth_m)
    cuts = np.union1d(result.intervals.start, np.searchsorted(logs.depth, zone_limits))
    ends = [lasting_changes(np.isfinite(survey.sigma), shortest) for survey in surveys]
    return beds_from_cuts(logs, add_boundaries(cuts, ends, shortest))


class Solver:
    """Calibrates a well, and then gives the saturation of any of its surveys.

    Attributes:
        formation: The rock and water at each sample; `rock` is the same by bed.
        measured: Each bed's uncorrected Σ where its saturation was known.
    """

    def __init__(
        self,
        settings: Settings,
        formation: Formation,
        beds: Beds,
        surveys: Sequence[Survey],
        reference: Survey | None,
        notes: list[Note],
    ) -> None:
        self._settings, self._notes, self._reference = settings, notes, reference
        self.beds, self.formation, self.rock = beds, formation, formation.in_beds(beds)
        self._gas_then = settings.sigma_hydrocarbon(reference or surveys[0])
        if reference is None:
            readings = np.ma.masked_invalid([beds.read(survey.sigma) for survey in surveys])
            known = borehole.is_water_bearing(self.rock)
            self.measured = np.where(known, readings.mean(axis=0).filled(np.nan), np.nan)
        else:
            self.measured = np.where(self.rock.net == 1, beds.read(reference.sigma), np.nan)
        self._settle_clay()
        self._sigma_shift, self._tau_shift = self._shifts()
        self._base = self._base_survey()

    @property
    def modelled(self) -> Array:
        """The Σ that each bed should show at the open hole's saturation."""
        return self.rock.modelled(self.beds.read(self._gas_then))

    def _settle_clay(self) -> None:
        settings, fitted = self._settings, None
        # With a cement type the solid is the thesis's, whole.
        if np.isnan(settings.cement_b).all():
            unset = np.isnan(self.beds.read(settings.given("sigma_clay")))
            misfit = np.where(unset, self.modelled - self.measured, np.nan)
            fitted = borehole.fit_clay(misfit, self.rock, self.beds)
        how = "Koval's" if fitted is None else "fitted where the saturation is known"
        sigma_clay = settings.settle("sigma_clay", fitted or SIGMA_CLAY, how)
        more = sigma_clay - np.nan_to_num(settings.given("sigma_clay"), nan=SIGMA_CLAY)
        sigma_rock = self.formation.sigma_rock + more * self.formation.clay
        self.formation = replace(self.formation, sigma_rock=sigma_rock)
        self.rock = self.formation.in_beds(self.beds)

    def _shifts(self) -> tuple[Array, Array]:
        """The borehole correction at each sample, in c.u. and in µs."""
        settings, reference = self._settings, self._reference
        tau_shift = settings.settle("tau_shift", np.nan, "")
        wanted = settings.lacks(np.fmax(tau_shift, settings.given("sigma_shift")))
        on = reference.label if reference else "water-bearing beds"
        how = f"borehole correction, calibrated on {on}"
        if reference and reference.is_open_hole:
            # There was no casing, so a misfit can only be the matrix's.
            wanted &= settings.lacks(settings.given("sigma_matrix"))
            how = "fits the matrix to the open hole's own Σ"
        found = self._calibrate() if wanted else np.nan
        calibrated = np.where(np.isnan(tau_shift), found, np.nan)
        sigma_shift = settings.settle("sigma_shift", calibrated, how, sure=True)
        return np.nan_to_num(sigma_shift), np.nan_to_num(tau_shift)

    def _calibrate(self) -> float:
        misfit = neutron.borehole_shift(self.measured, self.modelled)
        if np.isnan(misfit).all():
            text = (
                "no borehole correction was made, for no surveyed bed is of known saturation: "
                "Kg is likely too low. Name the --reference, or set sigma_shift or tau_shift"
            )
            self._notes.append(Note("warning", text, "no_borehole_correction"))
        gas = self.beds.read(self._gas_then)
        self._notes += borehole.check_reference(misfit, self.rock, self.beds, gas)
        return borehole.usual_misfit(misfit, self.beds)

    def _see(self, survey: Survey) -> tuple[Seen, Seen]:
        """What a survey saw in each sample, and in each bed."""
        sigma = neutron.borehole_correction(
            survey.sigma, sigma_shift=self._sigma_shift, tau_shift=self._tau_shift
        )
        noise = np.nan_to_num(self._settings.settle("sigma_noise", np.nan, ""), nan=survey.noise)
        gas = self._settings.sigma_hydrocarbon(survey)
        read = self.beds.samples(sigma)
        count = np.bincount(read.bed, np.isfinite(read.values), len(self.beds))
        own_count = count * usual_step(self.beds.depth_m) / usual_step(survey.logs.depth_m)
        bed_noise = self.beds.read(noise) / np.sqrt(np.maximum(own_count, 1))
        # A few samples do not speak for a bed.
        enough = 2 * count >= np.bincount(read.bed, minlength=len(self.beds))
        in_beds = np.where(enough, self.beds.read(sigma), np.nan)
        return Seen(sigma, noise, gas), Seen(in_beds, bed_noise, self.beds.read(gas))

    def _base_survey(self) -> list[Seen]:
        """The reference, in samples and beds; where it read nothing, the modelled Σ."""
        gas = self._gas_then, self.beds.read(self._gas_then)
        models = [
            Seen(rock.modelled(each), np.zeros(each.size), each)
            for rock, each in zip((self.formation, self.rock), gas, strict=True)
        ]
        if self._reference is None:
            return models
        return [
            Seen(*np.where(np.isnan(seen.sigma), model, seen))
            for seen, model in zip(self._see(self._reference), models, strict=True)
        ]

    def solve(self, survey: Survey, max_error: float) -> Solved:
        """The saturation that a survey shows."""
        seen = self._see(survey)
        base = seen if survey is self._reference else self._base
        in_beds = saturation(seen[1], base[1], self.rock, max_error)
        # A sample is always noisier than its bed, so it is the bed's error that is judged.
        in_samples = saturation(seen[0], base[0], self.formation, np.inf)
        flags = in_samples.flags.copy()
        inherits = (self.formation.net == 1) & np.isfinite(flags)
        doubts = np.nan_to_num(self.beds.paint(in_beds.flags)).astype(int) & DOUBTS
        flags[inherits] = (flags[inherits].astype(int) & ~DOUBTS) | doubts[inherits]
        drift = borehole.drift(survey, self._reference, self.formation)
        worth = borehole.worth(drift, self.rock, self.beds, seen[1].sigma_hydrocarbon)
        self._notes += borehole.check_drift(survey, drift, worth)

        def usual(values: Array) -> float:
            return borehole.bed_mean(self.beds.read(values), self.beds, self.rock.net == 1)

        return Solved(
            survey,
            seen[0].sigma,
            replace(in_samples, flags=flags),
            in_beds,
            noise=usual(seen[0].noise),
            sigma_hydrocarbon=usual(seen[0].sigma_hydrocarbon),
            sigma_shift=usual(seen[0].sigma - survey.sigma) + survey.offset,
            drift=drift,
        )
