"""The rock and fluids that the surveys see, from the open hole and the settings."""

from dataclasses import dataclass, fields, replace

import numpy as np

from welly_petro.arrays import Array, Values
from welly_petro.beds.readings import Beds
from welly_petro.errors import InputError, Note
from welly_petro.models import neutron, water
from welly_petro.models import neutron_materials as materials
from welly_petro.models.cutoff import SW_CUTOFF
from welly_petro.monitoring.surveys import Survey
from welly_petro.recipes.recipe import Recipe
from welly_petro.registry import get_model
from welly_petro.results.findings import EITHER
from welly_petro.results.result import Result

# The settings that mean something here and, as a rule, nothing to the open hole.
OWN_SETTINGS = (
    *("sigma_matrix", "sigma_clay", "sigma_calcite", "cement_share", "sigma_water", "sigma_flood"),
    *("flood_salinity", "sigma_hydrocarbon", "gas_gravity", "pressure", "pressure_gradient"),
    *("sigma_shift", "tau_shift", "sigma_noise"),
)
SHARED_SETTINGS = ("salinity", "temperature", "surface_temperature", "gradient", "hydrocarbon")

_SATURATED_PPM = 260_000


@dataclass(frozen=True)
class Formation:
    """A value for each sample, or for each bed.

    Attributes:
        sw: The open hole's water saturation.
        net: 1 in reservoir rock, 0 in shale and tight rock.
        clay: All the clay that `sigma_rock` counts, as a share of the rock.
        sigma_rock: The solid's part of Σ.
    """

    phi: Array
    sw: Array
    net: Array
    clay: Array
    sigma_rock: Array
    sigma_water: Array
    sigma_flood: Array
    sw_cutoff: Array

    @property
    def sigma_solid(self) -> Array:
        """Σ of the solid itself."""
        return self.sigma_rock / np.where(self.phi < 1, 1 - self.phi, np.nan)

    def modelled(self, sigma_hydrocarbon: Array) -> Array:
        """The Σ that the rock should show at the open hole's saturation."""
        return neutron.formation_capture(
            self.phi,
            self.sw,
            sigma_matrix=self.sigma_solid,
            sigma_water=self.sigma_water,
            sigma_hydrocarbon=sigma_hydrocarbon,
        )

    def in_beds(self, beds: Beds) -> "Formation":
        """The beds' means, by pore volume for what is in the pores."""
        means = {f.name: beds.read(getattr(self, f.name)) for f in fields(self)}
        return replace(
            Formation(**means), net=means["net"].round(), sw=beds.read(self.sw, self.phi)
        )


class Settings:
    """Each setting at each sample: as the user gave it, or else estimated, with a note."""

    def __init__(self, result: Result, recipe: Recipe, notes: list[Note]) -> None:
        self._result, self._notes = result, notes
        self._view = result.view.under(recipe, notes)
        self._blank = np.full(result.logs.depth.size, np.nan)
        self._net = self.open_hole("NET") == 1
        if not self._net.any():
            lacking = "reservoir rock" if result.has("KP") else "porosity"
            raise InputError(
                f"The open hole gives no {lacking}, so there is nothing to monitor. Check its logs "
                "and cut-offs with `welly-petro interpret`, or set phi to a curve or a number."
            )
        self.cement_b = result.view.lookup("cement_b")
        # The cement's share of Σ is tied to B from neutron counts, not from mineral volumes.
        if "cement.from_minerals" in result.view.models:
            self.cement_b = np.full_like(self.cement_b, np.nan)
        fluids = self._view.words("hydrocarbon", "gas")
        self._is_oil, in_reservoir = fluids == "oil", set(fluids[self._net])
        self.hydrocarbon = str(in_reservoir.pop()) if len(in_reservoir) == 1 else EITHER

    def open_hole(self, name: str) -> Array:
        """A result of the open hole; all missing if it has none."""
        return self._result.values.get(name, self._blank)

    def given(self, name: str) -> Array:
        """A setting where it was given, and missing elsewhere."""
        return self._view.lookup(name)

    def lacks(self, values: Array) -> bool:
        """Whether some reservoir rock has no value."""
        return bool(np.isnan(values[self._net]).any())

    def show(self, name: str, values: Array) -> str:
        """A setting's usual value in the reservoir, for a report."""
        known = values[self._net & np.isfinite(values)]
        return f"{name}={float(f'{np.median(known):.4g}'):g}" if known.size else ""

    def settle(self, name: str, estimate: Values, how: str, *, sure: bool = False) -> Array:
        """A setting, with the estimate wherever it was not given."""
        given = self.given(name)
        guess = np.where(np.isnan(given), estimate, np.nan)
        if shown := self.show(name, given):
            self._notes.append(Note("used", shown, "setting", {"value": shown}))
        if shown := self.show(name, guess):
            text = f"{shown} ({how})"
            self._notes.append(
                Note("used" if sure else "guessed", text, "setting", {"value": shown})
            )
        return np.where(np.isnan(given), guess, given)

    def _by_gradient(self, name: str, *parameters: str) -> Array:
        logs, model = self._result.logs, get_model(f"water.{name}")
        values = {key: self._view.lookup(key, model.name) for key in parameters}
        estimate = model.function(logs.depth_m, logs.values.get("tvd"), **values)
        along = "" if "tvd" in logs.values else ", on measured depth"
        gradient = self.show(parameters[0], values[parameters[0]])
        return self.settle(name, estimate, gradient + along)

    def _temperature(self) -> Array:
        return self._by_gradient("temperature", "gradient", "surface_temperature")

    def _brine(self, name: str, salinity: Array, how: str, sure: bool) -> Array:
        if not self.lacks(self.given(name)) or np.isnan(salinity).all():
            return self.settle(name, np.nan, "")
        sigma = neutron.water_capture(salinity=salinity, temperature=self._temperature())
        return self.settle(name, sigma, how, sure=sure)

    def _salinity_from_rw(self) -> Array:
        rw, picked = self._result.view.lookup("rw"), self._result.view.guesses.get("rw")
        rw = np.where(np.isnan(rw), picked.value if picked else np.nan, rw)
        salinity, shown = water.salinity(self._temperature(), rw=rw), self.show("rw", rw)
        if (salinity[self._net] > _SATURATED_PPM).any():
            text = f"no NaCl brine has {shown}, and a saturated one was taken: set salinity"
            self._notes.append(Note("warning", text, "brine_saturated"))
        return self.settle("salinity", np.minimum(salinity, _SATURATED_PPM), f"from {shown}")

    def sigma_water(self) -> Array:
        """Σ of the formation water: given, from its salinity, or from the open hole's Rw."""
        salinity = self.given("salinity")
        sure = not self.lacks(salinity)
        if not sure and self.lacks(self.given("sigma_water")):
            salinity = self._salinity_from_rw()
        sigma = self._brine("sigma_water", salinity, f"of {self.show('salinity', salinity)}", sure)
        if np.isnan(sigma[self._net]).all():
            raise InputError(
                "The formation water is unknown: the open hole gives no Rw that a brine can have. "
                "Set salinity in ppm, or sigma_water in c.u."
            )
        return sigma

    def sigma_flood(self, sigma_water: Array) -> Array:
        """Σ of the water that moves in; the formation water's unless it is set."""
        salinity = self.given("flood_salinity")
        sigma = self._brine("sigma_flood", salinity, self.show("flood_salinity", salinity), True)
        if self.lacks(sigma):
            text = "water that moves in is formation water (else set flood_salinity or sigma_flood)"
            self._notes.append(Note("guessed", text, "flood_water_assumed"))
        return np.where(np.isnan(sigma), sigma_water, sigma)

    def sigma_hydrocarbon(self, survey: Survey) -> Array:
        """Σ of oil, or of gas at the survey's pressure."""
        given = self.settle(
            "sigma_hydrocarbon",
            np.where(self._is_oil, materials.SIGMA_OIL, np.nan),
            "usual for oil",
        )
        if not self.lacks(given):
            return given
        pressure: Values = survey.pressure
        if np.isnan(survey.pressure):
            pressure = self._by_gradient("pressure", "pressure_gradient")
        gravity = self.settle("gas_gravity", materials.METHANE_GRAVITY, "methane")
        gas = neutron.gas_capture(self._temperature(), pressure, gas_gravity=gravity)
        return np.where(np.isnan(given), gas, given)

    def formation(self) -> Formation:
        """The formation, with the thesis's Σ of clay wherever that was not given."""
        phi, cement_b = self.open_hole("KP"), self.cement_b
        has_cement = np.isfinite(cement_b).any()
        vcl = self.open_hole("KCL") if self._result.has("KCL") else np.zeros_like(phi)
        matrix = self.settle("sigma_matrix", materials.SIGMA_MATRIX, "Koval's quartz sand")
        clay = np.nan_to_num(self.given("sigma_clay"), nan=materials.SIGMA_CLAY)
        rock = [neutron.rock_capture(phi, vcl, None, matrix, each) for each in (clay, clay + 1)]
        if has_cement:
            calcite = self.settle("sigma_calcite", materials.SIGMA_CALCITE, "Koval's")
            share = self.settle("cement_share", materials.CEMENT_SHARE, "Koval's")
            cemented = [
                neutron.rock_capture(phi, vcl, cement_b, matrix, each, calcite, share)
                for each in (clay, clay + 1)
            ]
            rock = list(np.where(np.isnan(cement_b), rock, cemented))
        if self.lacks(cement_b):
            where = "part of the reservoir" if has_cement else "the open hole"
            text = f"cement type: {where} has no B, so the solid there is matrix and clay alone"
            self._notes.append(Note("skipped", text, "no_cement_type"))
        sigma_water = self.sigma_water()
        return Formation(
            phi=phi,
            sw=self.open_hole("KW"),
            net=self.open_hole("NET"),
            clay=rock[1] - rock[0],
            sigma_rock=rock[0],
            sigma_water=sigma_water,
            sigma_flood=self.sigma_flood(sigma_water),
            sw_cutoff=np.nan_to_num(self.given("sw_cutoff"), nan=SW_CUTOFF),
        )
