"""Every saturation model gets a known Sw back from its own forward equation."""

import inspect
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import welly_petro as wp
from welly_petro.engine.calls import evaluate
from welly_petro.models import saturation
from welly_petro.models.saturation import solver
from welly_petro.registry import get_model

pytestmark = pytest.mark.filterwarnings("error")

RANGES = {
    "sw": (0.02, 1),
    "phi": (0.02, 0.4),
    "vcl": (0, 0.5),
    "vpl": (0, 0.3),
    "cement_b": (-0.3, 0.65),
    "a": (0.6, 1.6),
    "m": (1.3, 4),
    "n": (1.3, 4),
    "m0": (1.4, 2.4),
    "m1": (0, 1),
    "pore_gradient": (0, 1.5),
    "swr": (0, 0.5),
    "swb": (0, 0.6),
    "qv": (0, 2),
    "cation_conductance": (1, 15),
    "omega": (0.05, 0.4),
    "solid_conductivity": (0, 30),
    "sp": (-120, 30),
}
RESISTIVITIES = ("rw", "rdl", "rwb", "r_adsorbed", "r_residual", "r_shale", "rxo")


def rock(seed, size=400):
    rng = np.random.default_rng(seed)
    drawn = {name: rng.uniform(*limits, size) for name, limits in RANGES.items()}
    return SimpleNamespace(**drawn, **{n: 10 ** rng.uniform(-2, 1, size) for n in RESISTIVITIES})


def shaly(r, d, m, n):
    conducting = r.sw**n + d * r.sw ** (n - 1)
    # Below the root that D < 0 allows, the rock would have no conductivity at all.
    return r.a * r.rw / r.phi**m / np.where(conducting > 0, conducting, np.nan)


def two_waters(r, adsorbed):
    return shaly(r, adsorbed / r.phi * (r.rw / r.rdl - 1), r.m, r.m)


def polymictic(r):
    adsorbed = (r.vcl * 0.30 / 0.70 + r.vpl * 0.25 / 0.75) / r.phi
    return shaly(r, r.rw / r.r_adsorbed * adsorbed - r.swr, r.m0 + r.m1 * r.pore_gradient, r.n)


def damaskin(r):
    waters = r.rw * (r.sw - r.swr) + r.r_residual * r.swr
    # The larger root is the one past the peak of Rt(Sw); right at the peak it is ill-conditioned.
    is_larger_root = (r.sw >= r.swr) & ((r.n + 1) * waters > 1.01 * r.rw * r.sw)
    return np.where(is_larger_root, r.a / r.phi**r.m * r.sw ** -(r.n + 1) * waters, np.nan)


def efimov(r):
    """Hanai and Bruggeman's law has no closed form for Rt, so this picks Rt and sets Sw."""
    water, solid = 1 / r.rw, r.solid_conductivity / 1000
    conductivity = solid + (water - solid) * (r.phi * r.sw) ** r.m
    share = (conductivity - solid) / (water - solid)
    r.sw = share * (water / conductivity) ** (1 - 1 / r.m) / r.phi
    return np.where(share > 1e-5, 1 / conductivity, np.nan)


def indonesia(r):
    paths = r.vcl ** (1 - r.vcl / 2) / r.r_shale**0.5 + (r.phi**r.m / (r.a * r.rw)) ** 0.5
    return (paths * r.sw ** (r.n / 2)) ** -2


FORWARD = {
    "archie": lambda r: shaly(r, 0, r.m, r.n),
    "ellansky": lambda r: two_waters(r, r.vcl * r.omega),
    "clay_carbonate": lambda r: shaly(
        r,
        (r.vcl * r.omega * (r.rw / r.rdl - 1) - 0.375 * r.cement_b.clip(0) * 5.4 * 0.0156) / r.phi,
        r.m,
        r.m,
    ),
    "polymictic": polymictic,
    "pore_structure": lambda r: shaly(r, 0, r.m0 + r.m1 * r.pore_gradient, r.n),
    "waxman_smits": lambda r: shaly(r, r.cation_conductance * r.qv * r.rw, r.m, r.n),
    "dual_water": lambda r: shaly(r, r.swb * (r.rw / r.rwb - 1), r.m, r.n),
    "damaskin": damaskin,
    "mikolaevsky": lambda r: r.a * r.rw / ((r.vcl + r.phi * r.sw) * (r.phi + r.vcl) ** (r.m - 1)),
    "efimov": efimov,
    "sp_ratio": lambda r: r.sw**-r.n * r.rxo * 10 ** (r.sp / 67),
    "simandoux": lambda r: 1 / (r.phi**r.m * r.sw**r.n / (r.a * r.rw) + r.vcl * r.sw / r.r_shale),
    "indonesia": indonesia,
}


def arguments(name, r):
    taken = inspect.signature(getattr(saturation, name)).parameters
    return {key: value for key, value in vars(r).items() if key in taken}


def test_every_model_on_resistivity_has_a_forward_equation_here():
    models = wp.registry.all_models().values()
    on_rt = {m.name for m in models if m.name.startswith("saturation.") and "rt" in m.arguments}
    assert on_rt == {f"saturation.{name}" for name in FORWARD}


@pytest.mark.parametrize("name", FORWARD)
@given(seed=st.integers(0, 2**32), exponent=st.sampled_from([None, 1.3, 1.72, 2.0, 4.0]))
def test_known_saturation_comes_back(name, seed, exponent):
    r = rock(seed)
    if exponent:  # One exponent for all samples takes other paths through the solver.
        r.m = r.n = exponent
    r.rt = FORWARD[name](r)
    possible = np.isfinite(r.rt)
    found = getattr(saturation, name)(**arguments(name, r))
    assert possible.sum() > 20
    assert found[possible] == approx(r.sw[possible], abs=1e-9, rel=0)
    assert np.isnan(found[~possible]).all()


@pytest.mark.parametrize("name", sorted(set(FORWARD) - {"archie", "sp_ratio"}))
def test_without_clay_it_is_archie(name):
    r = rock(1)
    for key in ("vcl", "vpl", "cement_b", "swr", "swb", "qv", "solid_conductivity", "m1"):
        setattr(r, key, 0.0)
    r.m0, r.rt = r.m, r.rw * 300
    own = {"ellansky": r.m, "clay_carbonate": r.m, "efimov": r.m, "mikolaevsky": 1}
    archie = saturation.archie(
        r.rt, r.phi, rw=r.rw, a=1 if name == "efimov" else r.a, m=r.m, n=own.get(name, r.n)
    )
    assert getattr(saturation, name)(**arguments(name, r)) == approx(archie, rel=1e-9)


@pytest.mark.parametrize("name", FORWARD)
def test_missing_stays_missing(name):
    r = rock(2)
    r.rt = FORWARD[name](r)
    given = arguments(name, r)
    for key in given:
        found = getattr(saturation, name)(**given | {key: np.full(400, np.nan)})
        assert np.isnan(found).all(), key


@pytest.mark.parametrize("name", FORWARD)
def test_impossible_readings_are_flagged_without_a_warning(name):
    r = rock(3, size=3)
    r.rt = np.array([0.0, -5.0, np.nan])
    values, flags = evaluate(get_model(f"saturation.{name}"), arguments(name, r), 3)["KW"]
    assert np.isnan(values).all()
    assert flags.tolist() == [wp.Flag.NO_SOLUTION, wp.Flag.NO_SOLUTION, 0]


def test_damaskin_takes_the_larger_of_two_roots_and_flags_it():
    # Rt(Sw) = 25 (0.1 Sw − 0.028) / Sw³ peaks at Sw = 0.42.
    given = {"phi": 0.2, "swr": 0.3, "rw": 0.1, "r_residual": 0.1 / 15}
    rt = np.array([25 * (0.1 * sw - 0.028) / sw**3 for sw in (0.35, 1.0)] + [50.0])
    values, flags = evaluate(
        get_model("saturation.damaskin"), {"rt": rt, "a": 1, "m": 2, "n": 2, **given}, 3
    )["KW"]
    assert values[0] > 0.42
    assert 25 * (0.1 * values[0] - 0.028) / values[0] ** 3 == approx(rt[0])
    assert values[1] == approx(1.0)
    assert flags.tolist() == [wp.Flag.AMBIGUOUS, 0, wp.Flag.NO_SOLUTION]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"phi": 20}, "phi.*percent"),
        ({"rw": -0.04}, "rw must be above zero"),
        ({"m": 1}, "above 1"),
    ],
)
def test_wrong_arguments_are_named(changes, message):
    with pytest.raises(wp.InputError, match=message):
        saturation.ellansky(**{"rt": 10, "phi": 0.2, "vcl": 0.1, "rw": 0.04} | changes)


@pytest.mark.parametrize("sw", [1e-30, 1e-6, 0.3, 1e20])
@pytest.mark.parametrize("d", [-1e-35, 0.0, 1e-50, 0.2, 1e45])
def test_the_solver_beyond_single_precision(sw, d):
    assert solver.solve(sw**0.72 * (sw + d), [d], 1.72) == approx([sw], rel=1e-11, abs=0)
