"""Crossplots of the electric logs: Koval's (2012), and the curve of a lateral sounding."""

from itertools import cycle

import numpy as np

from welly_petro.arrays import above_zero
from welly_petro.errors import InputError
from welly_petro.language import later
from welly_petro.models import index, sounding
from welly_petro.plots.layout import PALETTE
from welly_petro.plots.panels import BLUE, ORANGE, Panel, Series
from welly_petro.plots.style import INK
from welly_petro.plots.tracks import decade_scale
from welly_petro.plots.view import Selection

_LATEROLOG = later("laterolog resistivity, Ω·m")


def laterolog_induction(view: Selection) -> Panel:
    """Return Rt against conductivity. In one bed, a line suggests gas and a curve water."""
    conductivity, rt = view.pair("conductivity", "rt")
    if np.allclose((rt * conductivity)[np.isfinite(rt + conductivity)], 1000, rtol=0.01):
        raise InputError("rt is the induction log itself. Name a laterolog: --curve rt=NAME.")
    low, high = np.nanpercentile(above_zero(conductivity), [1, 99.5])
    x = np.geomspace(low, high, 50)
    series = [view.points(conductivity, rt), Series(later("no invasion"), x, 1000 / x, INK, "--")]
    title = view.words("Within a bed, a straight line suggests gas, and a curve water")
    return Panel(title, later("induction conductivity, mS/m"), _LATEROLOG, series)


def dn_laterolog(view: Selection) -> Panel:
    """Return Rt against Dn, which rises with the water that clay holds."""
    gamma, neutron = view.pair("gr_index", "ngr_index")
    phi, rt = view.pair("phi", "rt")
    dn = np.where(
        view.values("net") == 0, np.nan, above_zero(index.clay_water(gamma, neutron, phi))
    )
    if not np.isfinite(dn + rt).any():
        raise InputError("No reservoir sample has Dn and rt. Choose another plot or interval.")
    title = view.words("Reservoir rock: resistivity against the water held by clay")
    return Panel(title, "Dn = ΔIγ / (ΔInγ φ)", _LATEROLOG, [view.points(dn, above_zero(rt))], "xy")


def sp_gamma(view: Selection) -> Panel:
    """Return αSP against ΔIγ."""
    series = [view.points(*view.pair("gr_index", "sp_index"))]
    series.append(Series(later("clay alone"), [0, 1], [1, 0], INK, "--"))
    title = view.words("Clean rock under the line is cemented; hot rock above it is feldspathic")
    labels = later("gamma index ΔIγ"), later("relative SP, αSP")
    return Panel(title, *labels, series, "", (-0.03, 1.03), (-0.1, 1.2))


def rt_kw(view: Selection) -> Panel:
    """Return Rt against water saturation in the reservoir, with Archie's curves by porosity."""
    sw, rt = view.pair("sw", "rt")
    (rw, a, m, n), words, across = view.archie(), view.words, np.linspace(0.02, 1, 80)
    series = [view.points(np.where(view.values("net") == 1, sw, np.nan), above_zero(rt))]
    for phi, colour in zip((0.05, 0.1, 0.15, 0.2, 0.3), cycle(PALETTE)):
        curve = a * rw / (phi**m * across**n)
        series.append(Series(f"{words('Kp')} {phi:g}", across, curve, colour, "-"))
    values = f"{words('Rw')} {rw:.3g} {words.unit('ohm.m')}, a {a:.3g}, m {m:.3g}, n {n:.3g}"
    title, label = (
        words("Archie's lines for {values}", values=values),
        f"{words('Kw')}, {words('v/v')}",
    )
    return Panel(title, label, later("Rt, Ω·m"), series, "y", (0, 1.02), decade_scale(rt))


def sounding_curve(view: Selection) -> Panel:
    """Return the readings of the thickest solved bed in view, against the modelled curve."""
    result, words = view.result, view.words
    solved = view.values("rt_sounded")
    if not np.isfinite(solved).any():
        raise InputError("No bed here has a solved lateral sounding. Choose another interval.")
    values, counts = np.unique(solved[np.isfinite(solved)], return_counts=True)
    rt = float(values[counts.argmax()])
    bed = result.view.lookup("rt_sounded") == rt

    def in_bed(role: str) -> float:
        found = result.view.lookup(role, "sounding.bkz")[bed]
        return float(found[found.size // 2])

    hole = next(
        each for role in ("caliper", "bit_size", "hole_diameter") if (each := in_bed(role)) > 0
    )
    invaded = {"r_invaded": in_bed("r_invaded"), "invaded_diameter": in_bed("invaded_diameter")}
    invaded = invaded if np.isfinite(invaded["r_invaded"]) else {}
    lengths = np.geomspace(0.3, 12, 30)
    ideal = " ".join(f"A{0.95 * length:.3f}M{0.1 * length:.3f}N" for length in lengths)
    modelled = sounding.apparent_resistivity(
        rt, rm=in_bed("rm_bkz"), hole_diameter=hole, spacings=ideal, **invaded
    )
    (sondes,), (spacings,) = (result.view.origins(n)[:1] for n in ("sondes", "sonde_spacings"))
    read = [result.view.array(key)[bed] for key in sondes.keys]
    measured = [np.nanmedian(each) if np.isfinite(each).any() else np.nan for each in read]
    series = [
        Series(
            later("measured"), sounding.electrodes(spacings.value).mean(axis=1), measured, BLUE, "o"
        ),
        Series(later("modelled"), lengths, modelled, ORANGE, "-"),
        Series(words("Rt"), lengths[[0, -1]], [rt, rt], INK, ":"),
    ]
    depth, ohm = result.logs.depth[bed], words.unit("ohm.m")
    title = f"{depth[0]:.1f}–{depth[-1]:.1f}: {words('Rt')} {rt:.3g} {ohm}, "
    title += words("misfit {percent} %", percent=f"{100 * in_bed('misfit_bkz'):.0f}")
    if invaded:
        zone = {
            "resistivity": f"{invaded['r_invaded']:.3g} {ohm}",
            "ratio": f"{invaded['invaded_diameter'] / hole:.1f}",
        }
        title += "\n" + words("invaded zone {resistivity}, D/d {ratio}", **zone)
    return Panel(
        title, later("length of the sonde, m"), later("apparent resistivity, Ω·m"), series, "xy"
    )
