"""A made-up gas store with a known history. It supports no claim about real rock."""

import numpy as np

import welly_petro as wp
from tests.made_up import make_well, smooth

# From 1000 m. The cement's clay is kaolinite, which the gamma log does not see.
THICKNESS = np.array([12, 4, 5, 1.5, 3, 6, 4, 2.5, 5, 3, 7, 10])
PHI = np.array([0.03, 0.16, 0.15, 0.03, 0.17, 0.22, 0.15, 0.03, 0.18, 0.03, 0.21, 0.03])
B = np.array([0, 0.0, 0.62, 0, 0.34, 0.0, 0.65, 0, 0.1, 0, 0.0, 0])
SW = np.array([1, 0.25, 0.3, 1, 0.2, 0.2, 0.3, 1, 0.25, 1, 1, 1])
BASES = 1000 + np.cumsum(THICKNESS)
SAND = PHI > 0.1
WATER, GAS, BOREHOLE = 60.0, 3.5, 1.2
DEPTH = 1000.05 + np.arange(630) / 10
SETTINGS = {
    **{"phi": "POR", "rw": 0.05, "gr_clean": 20, "gr_shale": 120},
    **{"c0": 0.5, "c1": -0.8, "ngr_shale": 1.0, "ngr_tight": 3.0},
    **{"sigma_water": WATER, "sigma_hydrocarbon": GAS},
}


def bed_at(depth):
    return np.searchsorted(BASES, depth).clip(max=BASES.size - 1)


def _gamma(depth, rng):
    return smooth(np.where(SAND, 20.0, 120.0)[bed_at(depth)] + rng.normal(0, 1, depth.size), 3)


def open_hole(depth_unit="m", **more):
    bed = bed_at(DEPTH)
    curves = {
        "GR": (_gamma(DEPTH, np.random.default_rng(0)), "API"),
        "POR": (PHI[bed], "v/v"),
        "NGK": ((1 + 2 * np.where(SAND, B + 0.5 - 0.8 * PHI, 0))[bed], "cond.u."),
        "RT": ((0.05 / PHI**2 / SW**2)[bed], "ohm.m"),
    } | more
    depth = DEPTH / (0.3048 if depth_unit == "ft" else 1)
    return make_well(depth, depth_unit, **{k: v for k, v in curves.items() if v is not None})


def water_saturation(depth, contact):
    """Below the contact, water has left a quarter of the pores to gas."""
    before = SW[bed_at(depth)]
    return np.where(depth > contact, np.maximum(before, 0.75), before)


def true_sigma(depth, contact=np.inf, water=WATER, flood=None, gas=GAS):
    bed, sw = bed_at(depth), water_saturation(depth, contact)
    carbonate = 0.04 + 0.16 * (B - 0.03).clip(0) / 0.62
    solid = 4545 * (0.8 / 794 + (0.2 - carbonate) / 270 + carbonate / 630)
    fluids = SW[bed] * water + (sw - SW[bed]) * (flood or water) + (1 - sw) * gas
    return np.where(SAND, solid * (1 - PHI), 24.0)[bed] + PHI[bed] * fluids


def survey(seed, contact=np.inf, shift=0.0, *, noise=0.3, borehole=BOREHOLE, rows=None, **fluids):
    """A Well whose depths lack `shift`."""
    rng, depth = np.random.default_rng(seed), DEPTH[rows or slice(20, -20)]
    sigma = true_sigma(depth + shift, contact, **fluids) + borehole
    sigma = smooth(sigma + rng.normal(0, noise, depth.size), 3)
    return make_well(depth, GR=(0.6 * _gamma(depth + shift, rng), "API"), TAU=(4545 / sigma, "us"))


def monitor(surveys, well=None, **options):
    """Monitor the store, with a survey every half year from October 2020."""
    dates = [f"{2020 + (n + 1) // 2}-{'04' if n % 2 else '10'}" for n in range(len(surveys))]
    settings = {k: v for k, v in (SETTINGS | {"dates": dates} | options).items() if v is not None}
    return wp.monitoring.monitor(well or open_hole(), surveys, **settings)


def errors(outcome, label, contact, per_unit=1.0):
    """Each reservoir bed's Kg less the true one."""
    table = outcome.table
    inside = np.linspace(table.top + 0.01, table.base - 0.01, 200) * per_unit
    return table[f"KG_{label}"].to_numpy() - (1 - water_saturation(inside, contact).mean(axis=0))


def said(outcome, kind):
    return " | ".join(note.text for note in outcome.notes if note.kind == kind)
