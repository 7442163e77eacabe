"""Mineral volumes from all the logs together."""

import re
from typing import NamedTuple

import numpy as np

from welly_petro.arrays import Array, Mask, Values, divide, rows_of
from welly_petro.errors import InputError, unknown
from welly_petro.models.checks import numbers, positive
from welly_petro.models.rock.lithology import CODES
from welly_petro.models.rock.simplex import solve_volumes, weighted_rows
from welly_petro.models.rock.windows import known_or, ramp
from welly_petro.models.sources import STANDARD
from welly_petro.quantities import Quantity
from welly_petro.registry import Output, transform


class EndPoint(NamedTuple):
    """What the logs read in one pure component. `clay` is what it adds to the clay volume."""

    rhob: float
    nphi: float
    dt: float
    pef: float
    clay: float = 0.0


# From the service companies' charts, with the neutron in limestone units. Clay is dry illite.
END_POINTS = {
    "quartz": EndPoint(2.65, -0.04, 182, 1.81),
    "calcite": EndPoint(2.71, 0.0, 156, 5.08),
    "dolomite": EndPoint(2.87, 0.03, 143, 3.14),
    "clay": EndPoint(2.75, 0.28, 260, 3.5, 1.4),
    "anhydrite": EndPoint(2.98, -0.02, 164, 5.06),
    "salt": EndPoint(2.04, -0.03, 220, 4.65),
    "coal": EndPoint(1.4, 0.55, 420, 0.2),
    "feldspar": EndPoint(2.54, -0.03, 226, 2.86),
    "water": EndPoint(1.0, 1.0, 620, 0.4),
    "gas": EndPoint(0.2, 0.3, 700, 0.1),
}
_FLUIDS = ("water", "gas")
# These are solved for only in their own beds.
_OWN_BEDS = ("anhydrite", "salt", "coal")
_USUAL = ("quartz", "calcite", "dolomite", "clay", *_OWN_BEDS)
_LOGS = ("rhob", "nphi", "dt", "pef")


def parse_end_points(text: str) -> dict[str, EndPoint]:
    """Return the end points, with the changes in `clay: rhob=2.6; pyrite: rhob=5 nphi=0 ...`."""
    table = dict(END_POINTS)
    for entry in filter(str.strip, re.split(r"[;\n]", text)):
        name, _, rest = (part.strip() for part in entry.lower().partition(":"))
        pairs = [
            pair.partition("=") for pair in re.sub(r"\s*=\s*", "=", rest).replace(",", " ").split()
        ]
        try:
            values = {key: float(number) for key, _, number in pairs}
            table[name] = table[name]._replace(**values) if name in table else EndPoint(**values)
        except (TypeError, ValueError):
            values = {}
        if not values or not name.isidentifier() or not 0 <= table[name].rhob < 25:
            raise InputError(
                f"Cannot read {entry.strip()!r} in end_points. Write it as "
                "'pyrite: rhob=5.0 nphi=-0.02 dt=128 pef=17', in g/cm3, v/v, us/m and b/e. A new "
                "mineral needs all four."
            )
    return table


def _chosen(minerals: str, table: dict[str, EndPoint]) -> list[str]:
    names = re.findall(r"\w+", minerals.lower()) or [
        *_USUAL,
        *(n for n in table if n not in END_POINTS),
    ]
    for name in names:
        if name not in table:
            raise InputError(f"{unknown('mineral', name, table)} Or give its end_points.")
    return list(dict.fromkeys([*(name for name in names if name not in _FLUIDS), *_FLUIDS]))


def _allowed(names: list[str], rock: Array, has_gas: Mask, is_chosen: bool) -> Mask:
    """Return which components suit each sample. Minerals that the user chose always do."""
    in_own_bed = np.isin(rock, [CODES[name] for name in _OWN_BEDS if name in names]) & (
        not is_chosen
    )
    return np.array(
        [
            has_gas & ~in_own_bed
            if name == "gas"
            else (rock == CODES[name]) | is_chosen
            if name in _OWN_BEDS
            else ~in_own_bed | (name in ("clay", "water"))
            for name in names
        ]
    )


@transform(
    "minerals.solve",
    outputs=[
        Output("RHO_MA", role="grain_density", unit="g/cm3"),
        Output("MISFIT", unit=""),
        Output("V_*", unit="v/v"),
        Output("KP_MIN", role="phi_minerals", unit="v/v"),
        *(
            Output(f"{log.upper()}_MODEL", unit=unit)
            for log, unit in zip(_LOGS, ("g/cm3", "v/v", "us/m", "b/e"), strict=True)
        ),
    ],
    source=f"{STANDARD}; Mayer and Sibbit (1980)",
    checked="real data",
    quantities={
        "minerals": Quantity("the minerals to solve for, parted by commas"),
        "end_points": Quantity("changed or new end points: `clay: rhob=2.6; ...`"),
        "rhob_error": Quantity("uncertainty of the density", "g/cm3", 0, 1, True),
        "nphi_error": Quantity("uncertainty of the neutron", "v/v", 0, 1, True),
        "dt_error": Quantity("uncertainty of the sonic in hard rock", "us/m", 0, 1000, True),
        "pef_error": Quantity("uncertainty of the PEF", "b/e", 0, 100, True),
        "vcl_error": Quantity("uncertainty of the clay volume", "v/v", 0, 10, True),
    },
)
def solve_minerals(
    rhob: Values,
    nphi: Values = np.nan,
    dt: Values = np.nan,
    pef: Values = np.nan,
    vcl: Values = np.nan,
    limy: Values = np.nan,
    dolomite_share: Values = 0.0,
    rock_type: Values = np.nan,
    rhob_weight: Values = 1.0,
    *,
    minerals: str = "",
    end_points: str = "",
    rhob_error: Values = 0.025,
    nphi_error: Values = 0.025,
    dt_error: Values = 15.0,
    pef_error: Values = 0.6,
    vcl_error: Values = 0.12,
) -> dict[str, Array]:
    """Find the volumes of minerals and fluids that best explain the logs.

    Each log is the sum of the volumes times their end points; the PEF mixes as PEF × density.
    Gamma enters through the clay volume. The volumes are not negative, sum to one, and minimise
    the squared misses, each over its log's uncertainty. By default the minerals are quartz,
    calcite, dolomite and clay, drawn weakly to the lithology, and anhydrite, salt and coal in
    their own beds. Gas is allowed where the neutron reads under the density porosity. It needs
    the density and one of neutron, sonic and PEF. `MISFIT` is the root-mean-square miss in
    uncertainties: above 2, the minerals do not explain the logs.

    >>> found = solve_minerals(2.368, 0.2, 248.8, 4.685, minerals="quartz, calcite")
    >>> print(found["V_CALCITE"].round(2), found["KP_MIN"].round(2))
    0.8 0.2
    """
    table = parse_end_points(end_points)
    names, is_chosen = _chosen(minerals, table), bool(minerals.strip())
    errors = (rhob_error, nphi_error, dt_error, pef_error, vcl_error)
    given = (rhob, nphi, dt, pef, vcl, limy, dolomite_share, rock_type, rhob_weight)
    arrays = np.broadcast_arrays(*map(numbers, given), *(positive("an error", e) for e in errors))
    has_other = np.any([np.isfinite(log) for log in arrays[1:4]], axis=0)
    rows = rows_of(np.ravel(np.isfinite(arrays[0]) & has_other))
    density, neutron, slowness, factor, clay, lime, dolomite, rock, trust, *sigma = (
        each.reshape(-1)[rows] for each in arrays
    )
    ends = np.array([table[name] for name in names], dtype=float).T
    ends[3] *= ends[0]
    trust = np.maximum(known_or(trust, 1.0), 0.1)
    # The time average fails in soft rock.
    softness = 1 + 10 * ramp(slowness, 280, 450)
    weights = [
        trust / sigma[0],
        1 / sigma[1],
        1 / (sigma[2] * softness),
        trust / (sigma[3] * density),
        1 / sigma[4],
    ]
    readings = [density, neutron, slowness, factor * density, clay]
    responses = list(ends)
    # The lithology makes a mineral that it does not expect cost something.
    surprise = {
        "quartz": lime,
        "calcite": 1 - lime * (1 - dolomite),
        "dolomite": 1 - lime * dolomite,
    }
    for name, unexpected in () if is_chosen else surprise.items():
        responses.append(1.0 * (np.array(names) == name))
        readings.append(np.zeros(density.size))
        weights.append(known_or(unexpected, 0.5) / 0.2)
    allowed = _allowed(names, rock, neutron < (2.65 - density) / 1.65 - 0.04, is_chosen)
    volumes = solve_volumes(np.array(responses), readings, weights, allowed)
    modelled = weighted_rows(ends, volumes)
    squares, counts = np.zeros(density.size), np.zeros(density.size)
    for own, reading, weight in zip(modelled, readings, weights, strict=False):
        miss = (own - reading) * weight
        squares += known_or(miss * miss, 0.0)
        counts += np.isfinite(miss)
    del weights
    solid = volumes[: -len(_FLUIDS)]
    found = {
        "RHO_MA": divide(weighted_rows(ends[0, : len(solid)], solid), solid.sum(axis=0)),
        "MISFIT": np.sqrt(squares / counts),
        **{
            f"V_{name.upper()}": v
            for name, v, may in zip(names, volumes, allowed, strict=True)
            if may.any()
        },
        "KP_MIN": 1 - solid.sum(axis=0),
    }
    modelled[3] /= modelled[0]
    logged = zip(_LOGS, modelled, readings, strict=False)
    found |= {
        f"{log.upper()}_MODEL": values for log, values, own in logged if np.isfinite(own).any()
    }

    def spread(values: Array) -> Array:
        whole = values
        if values.size < arrays[0].size:
            whole = np.full(arrays[0].size, np.nan)
            whole[rows] = values
        return whole.reshape(arrays[0].shape)[()]

    return {name: spread(found.pop(name)) for name in list(found)}
