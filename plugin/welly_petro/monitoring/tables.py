"""The tables of a monitored well, and the gas-water contact in them."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from welly_petro.arrays import Array, Mask, divide
from welly_petro.curves import Zone
from welly_petro.engine.segments import zone_names
from welly_petro.models import neutron
from welly_petro.monitoring.borehole import bed_mean
from welly_petro.monitoring.saturation import DOUBTS
from welly_petro.monitoring.series import SurveySeries
from welly_petro.monitoring.solving import Solved
from welly_petro.results.pay import intervals

_THINNEST_LEG_M = 1.0
# A barrier thicker than this between gas and water hides the contact.
_THICKEST_BARRIER_M = 0.6
_SHOULDER_M = 0.55
_LEAST_STEP = 0.25
_LEAST_PURITY = 0.75


class Contact(NamedTuple):
    """The deepest gas, the shallowest water under it, and the contact if they touch."""

    gas_down_to: float = np.nan
    water_up_to: float = np.nan
    contact: float = np.nan


def _to_barrier(cut: int, top: Array, base: Array) -> int:
    """The cut, moved to a barrier beside it: a tool feels shale, as water, before it gets there."""
    barriers = np.flatnonzero(top[1:] - base[:-1] > _THICKEST_BARRIER_M) + 1
    between = np.cumsum(base - top)
    distance = np.abs(between[barriers - 1] - between[cut - 1])
    return int(barriers[distance.argmin()]) if (distance < _SHOULDER_M).any() else cut


def find_contact(top: Array, base: Array, excess: Array, metres_per_unit: float) -> Contact:
    """The depth that best parts pay above from water-bearing rock below, if one does.

    `excess` is each sample's Kg less that of the cut-off, and is missing outside the reservoir.
    """
    known = np.isfinite(excess)
    top, base, excess = top[known], base[known], excess[known]
    if excess.size < 2:
        return Contact()
    metres = (base - top) * metres_per_unit
    cut = int(np.cumsum(metres * np.clip(excess, -_LEAST_STEP, _LEAST_STEP))[:-1].argmax()) + 1
    cut = _to_barrier(cut, top * metres_per_unit, base * metres_per_unit)
    means = []
    for leg, sign in ((slice(cut), 1), (slice(cut, None), -1)):
        agrees = np.average(sign * excess[leg] > 0, weights=metres[leg])
        if metres[leg].sum() < _THINNEST_LEG_M or agrees < _LEAST_PURITY:
            return Contact()
        means.append(np.average(excess[leg], weights=metres[leg]))
    if means[0] - means[1] < _LEAST_STEP:
        return Contact()
    gas, water = float(base[cut - 1]), float(top[cut])
    touch = (water - gas) * metres_per_unit <= _THICKEST_BARRIER_M
    return Contact(gas, water, (gas + water) / 2 if touch else np.nan)


_THICKNESSES = ("net", "pay", "flagged")
_COLUMNS = ("gas_column", "error", "change", "change_error", "change_from_previous")
LENGTHS = ("top", "base", "thickness", "depth_shift", *_THICKNESSES, *_COLUMNS, *Contact._fields)
LIFETIMES = ("tau_solid", "tau_model", "tau_measured", "tau_shift")
# A contact is not sought in beds whose Kg is as uncertain as this.
_BLIND = 0.25


def zone_beds(monitoring: SurveySeries) -> Iterator[tuple[Zone, Mask]]:
    """Each zone and then the whole well, with its reservoir beds."""
    for _, zone, thickness in intervals(monitoring.result.logs, monitoring.zones):
        middle = monitoring.result.logs.depth[monitoring.solver.beds.middle]
        inside = (middle >= zone.top) & (middle < zone.base) & thickness.any()
        yield zone, inside & (monitoring.solver.rock.net == 1)


def survey_table(monitoring: SurveySeries) -> Any:
    """A row for each survey."""
    rows = [
        {
            "date": each.survey.label,
            "file": each.survey.name,
            "log": "+".join(each.survey.logs.sources["sigma"]),
            "reference": each is monitoring.base,
            "depth_shift": each.survey.depth_shift,
            "correlation": each.survey.correlation,
            "pressure": each.survey.pressure,
            "sigma_hydrocarbon": each.sigma_hydrocarbon,
            "sigma_shift": each.sigma_shift,
            "drift": each.drift,
            "noise": each.noise,
        }
        for each in monitoring.solved
    ]
    return pd.DataFrame(rows).round(4)


def bed_table(monitoring: SurveySeries) -> Any:
    """A row for each reservoir bed that a survey read, and columns for each survey."""
    result, beds, rock = monitoring.result, monitoring.solver.beds, monitoring.solver.rock
    columns: dict[str, Any] = {"well": result.logs.name, "top": beds.top, "base": beds.base}
    columns["thickness"] = beds.base - beds.top
    if monitoring.zones:
        columns["zone"] = zone_names(result.logs.depth[beds.middle], monitoring.zones)
    for name in ("KP", "KCL", "CEM_B", "KG"):
        if result.has(name):
            own = 1 - rock.sw if name == "KG" else beds.read(result.values[name])
            columns[result.names[name]] = own
    if result.has("CEMENT"):
        parent = np.searchsorted(result.intervals.start, beds.middle, side="right") - 1
        columns["cement"] = result.classes["cement"].labels[parent]
    for kind in ("KG", "DKG", "ERR", "QC"):
        for each in monitoring.solved:
            values = monitoring.readings(each, "beds")[kind]
            columns[monitoring.names[kind, each.survey.label]] = values
    read = np.isfinite([each.beds.flags for each in monitoring.solved]).any(axis=0)
    return pd.DataFrame(columns)[read & (rock.net == 1)].reset_index(drop=True).round(6)


def _contact(monitoring: SurveySeries, solved: Solved, inside: Mask) -> Contact:
    solver, logs = monitoring.solver, monitoring.result.logs
    usable = solver.beds.paint(np.where(inside, solved.beds.error, np.nan)) < _BLIND
    excess = solved.samples.kg - (1 - solver.formation.sw_cutoff)
    excess = np.where(usable & (solver.formation.net == 1), excess, np.nan)
    return find_contact(*logs.cells, excess, logs.metres_per_unit)


def _figures(monitoring: SurveySeries, solved: Solved, common: Mask) -> dict[str, float]:
    """A survey's sums over these beds."""
    beds, rock, base = monitoring.solver.beds, monitoring.solver.rock, monitoring.base
    thickness = (beds.base - beds.top)[common]
    pores, kg = thickness * rock.phi[common], solved.beds.kg[common]

    def error(errors: Array) -> float:
        return float(np.linalg.norm(pores * np.nan_to_num(errors[common])))

    own = error(solved.beds.error)
    of_base = error(base.beds.error) if base else 0.0
    return {
        "net": thickness.sum(),
        "pay": thickness @ (1 - kg < rock.sw_cutoff[common]),
        "flagged": thickness @ (solved.beds.flags[common].astype(int) & DOUBTS > 0),
        "kg": float(divide(pores @ kg, pores.sum())),
        "gas_column": pores @ kg,
        "error": own,
        "change": pores @ monitoring.readings(solved, "beds")["DKG"][common],
        "change_error": 0.0 if solved is base else np.hypot(own, of_base),
    }


def history(monitoring: SurveySeries) -> Any:
    """A row for each zone and survey. A zone's sums are over the beds that all its surveys read."""
    rows = []
    for zone, inside in zone_beds(monitoring):
        reaching = [each for each in monitoring.solved if np.isfinite(each.beds.kg[inside]).any()]
        common = inside & np.isfinite([each.beds.kg for each in reaching]).all(axis=0)
        previous = np.nan
        for each in reaching:
            figures = _figures(monitoring, each, common)
            if not common.any():
                figures = dict.fromkeys(figures, np.nan)
            figures["change_from_previous"] = figures["gas_column"] - previous
            previous = figures["gas_column"]
            contact = _contact(monitoring, each, inside)._asdict()
            rows.append({"zone": zone.name, "date": each.survey.label, **figures, **contact})
    numbers = dict.fromkeys((*_THICKNESSES, "kg", *_COLUMNS, *Contact._fields), float)
    return pd.DataFrame(rows, columns=["zone", "date", *numbers]).astype(numbers).round(6)


def lifetimes(monitoring: SurveySeries) -> Any:
    """A row for each zone, as in Koval's tables: each τ is that of the reservoir's mean Σ."""
    solver, rows = monitoring.solver, []
    modelled = solver.modelled
    for zone, inside in zone_beds(monitoring):
        known = inside & np.isfinite(solver.measured + modelled)
        solid, model, measured = (
            float(neutron.lifetime(bed_mean(sigma, solver.beds, known if known.any() else inside)))
            for sigma in (solver.rock.sigma_solid, modelled, solver.measured)
        )
        rows.append((zone.name, solid, model, measured, model - measured))
    return pd.DataFrame(rows, columns=["zone", *LIFETIMES]).round(2)
