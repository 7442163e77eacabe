"""Where the pay rests on something that the logs do not bear out."""

from collections.abc import Iterator

import numpy as np

from welly_petro.arrays import Array, Values
from welly_petro.errors import Note
from welly_petro.language import later
from welly_petro.models import porosity
from welly_petro.models.checks import numbers
from welly_petro.models.rock.lithology import grains
from welly_petro.models.rock.rw import LEAST_WET_SHARE, WINDOW_M, porous_and_clean, wet_share
from welly_petro.models.rock.windows import at_knots, knots, known_or, moving_mean, through
from welly_petro.models.sources import OWN
from welly_petro.quantities import Quantity
from welly_petro.registry import Lookup, Output, transform

# Each cause is a bit of the result.
CAUSES = {
    "porosity_logs_disagree": later(
        "{percent} % of the {rock} has porosity logs that differ by over 8 p.u.: check the matrix"
    ),
    "rwa_scatters": later(
        "{percent} % of the {rock} has an apparent Rw too scattered to tell pay from water: set rw "
        "and m by zone"
    ),
    "no_water_leg": later(
        "{percent} % of the {rock} has no water leg nearby to read Rw in: set rw"
    ),
    "rough_porosity": later(
        "{percent} % of the {rock} has only a rough porosity, from the SP or gamma: set sp_slope "
        "and phi_clean, or run `calibrate porosity` with core"
    ),
    "porosity_in_bad_hole": later(
        "{percent} % of the {rock} lies in bad hole, with no sonic to check its porosity: it may "
        "be washouts"
    ),
    "neutron_alone": later(
        "{percent} % of the {rock} is shaly and has no porosity log but the neutron: clay may pass "
        "for pores"
    ),
}
_DISAGREEMENT = 0.08
_SHALY = 0.15
# Under this share of the reservoir a doubt is marked in QC, but is no news.
_SLIGHT = 0.1


def _notes(lookup: Lookup) -> Iterator[Note]:
    causes, net, pay = (
        known_or(lookup("doubt"), 0.0).astype(int),
        lookup("net") == 1,
        lookup("pay") == 1,
    )
    for bit, (code, text) in enumerate(CAUSES.items()):
        has_it = (causes >> bit) & 1 == 1
        share, of_pay = (float(has_it[rock].mean()) if rock.any() else 0.0 for rock in (net, pay))
        if max(share, of_pay) >= _SLIGHT:
            of_pay_too = of_pay >= _SLIGHT
            rock = later("pay thickness") if of_pay_too else later("net thickness")
            yield _doubt(code, text, of_pay if of_pay_too else share, rock)


def _doubt(code: str, template: str, share: float, rock: str) -> Note:
    text = template.format(percent=f"{100 * share:.0f}", rock=rock)
    return Note("warning", text, code, {"share": share, "rock": rock, "template": template})


@transform(
    "quality.doubt",
    output=Output("DOUBT", unit="", keep=False),
    source=OWN,
    checked="real data",
    along_depth=True,
    notes=_notes,
    quantities={
        "rw_guessed": Quantity("1 if Rw was guessed"),
        "phi_rough": Quantity("porosity from the SP or gamma alone", "v/v"),
        "phi_density": Quantity("total porosity by the density alone", "v/v"),
        "phi_neutron": Quantity("total porosity by the neutron alone", "v/v"),
        "phi_sonic": Quantity("total porosity by the sonic alone", "v/v"),
        "phi_counts": Quantity("total porosity by neutron counts alone", "v/v"),
    },
)
def doubt(
    depth: Values,
    phi: Values,
    sw: Values = np.nan,
    rt: Values = np.nan,
    vcl: Values = np.nan,
    phi_density: Values = np.nan,
    phi_neutron: Values = np.nan,
    phi_sonic: Values = np.nan,
    phi_counts: Values = np.nan,
    reservoir_rock: Values = 1.0,
    rw_guessed: Values = 0.0,
    phi_rough: Values = np.nan,
    rhob_weight: Values = 1.0,
    *,
    m: Values = 2.0,
) -> Array:
    """Mark doubtful rock, with a bit for each cause.

    1: no other porosity log is within 8 p.u. of the porosity used. 2: Rw was guessed, and the
    apparent Rw of the wetter rock gathers at no one value. 4: Rw was guessed, and next to no clean
    rock within 400 m is water-bearing. 8: there is no porosity log. 16: the density is unreliable,
    and there is no sonic. 32: shaly rock has only the neutron.

    >>> print(doubt([0, 1], 0.2, phi_density=0.2, phi_sonic=0.35))
    [1. 1.]
    """
    at = numbers(depth)
    pores, clay = (np.broadcast_to(numbers(each), at.shape) for each in (phi, vcl))
    misses = np.broadcast_arrays(
        *(
            np.abs(pores - numbers(each))
            for each in (phi_density, phi_neutron, phi_sonic, phi_counts)
        )
    )
    count = np.isfinite(misses).sum(axis=0)
    agreeing = (np.array(misses) <= _DISAGREEMENT).sum(axis=0)
    # Counts rest on two assumed reference beds, so they may be further off.
    agreeing += (misses[3] > _DISAGREEMENT) & (misses[3] <= 1.5 * _DISAGREEMENT)
    # Gas parts the logs for a good reason.
    agreeing += (np.fmin(phi_neutron, phi_counts) < pores) & (numbers(sw) < 0.5)
    disagree = moving_mean(np.where(count > 1, 1.0 * (agreeing < 2), np.nan), at, 2.0) > 0.5
    rwa = np.where(numbers(reservoir_rock) == 0, np.nan, numbers(rt) * pores ** numbers(m))
    clean = porous_and_clean(np.where(np.isnan(rwa), np.nan, pores), clay)
    places, is_guessed = knots(at, WINDOW_M), numbers(rw_guessed) == 1
    gathered = at_knots(at, np.where(clean, rwa, np.nan), places, WINDOW_M, wet_share, 20)
    wet = moving_mean(np.where(clean, 1.0 * (numbers(sw) > 0.7), np.nan), at, 2 * WINDOW_M)
    causes = (
        disagree,
        is_guessed & (through(at, places, gathered) < LEAST_WET_SHARE),
        is_guessed & np.isfinite(sw) & ~(wet > 0.03),
        pores == numbers(phi_rough),
        # Mud in a cave raises the neutron too, so the two agree on a false porosity.
        (numbers(rhob_weight) < 0.75) & np.isfinite(phi_density) & np.isnan(phi_sonic),
        (count == 1) & np.isfinite(phi_neutron) & (clay > _SHALY),
    )
    return numbers(sum(cause * 2**bit for bit, cause in enumerate(causes)))


_OUT_OF_FIELD = {
    1: later(
        "{percent} % of the {rock} is carbonate, but the recipe is for sandstone: use standard"
    ),
    2: later(
        "{percent} % of the {rock} has a density or sonic porosity over 8 p.u. from this recipe's: "
        "use standard, or calibrate"
    ),
}


def _field_notes(lookup: Lookup) -> Iterator[Note]:
    causes = known_or(lookup("out_of_field"), 0.0).astype(int)
    causes = causes[(lookup("net") == 1) | (lookup("vcl") < 0.25)]
    for bit, text in _OUT_OF_FIELD.items():
        if causes.size and (share := float(np.mean(causes & bit > 0))) > 1 / 3:
            yield _doubt("outside_the_field", text, share, later("clean rock"))


@transform(
    "quality.field_range",
    output=Output("OUT_OF_FIELD", unit="", keep=False),
    source=OWN,
    along_depth=True,
    notes=_field_notes,
    quantities={
        "gr_api": Quantity("API units in one unit of the gamma log"),
        "for_sandstone": Quantity("1 if the recipe's constants hold only in sandstone"),
    },
)
def field_range(
    depth: Values,
    phi: Values,
    vcl: Values = np.nan,
    gr: Values = np.nan,
    rhob: Values = np.nan,
    nphi: Values = np.nan,
    dt: Values = np.nan,
    pef: Values = np.nan,
    gr_api: Values = np.nan,
    for_sandstone: Values = 1.0,
) -> Array:
    """Mark rock that a field's constants do not suit, with a bit for each cause.

    1: it is carbonate. 2: neither the density nor the sonic porosity is within 8 p.u. of `phi`.

    >>> print(field_range([0, 1], 0.25, rhob=2.6, nphi=0.07, pef=5.0))
    [3. 3.]
    """
    limy = grains(depth, vcl, gr, rhob, nphi, dt, pef, gr_api=gr_api)[0]
    miss = np.fmin(
        *(np.abs(own - numbers(phi)) for own in (porosity.density(rhob), porosity.raymer(dt)))
    )
    return numbers((limy >= 0.5) * numbers(for_sandstone) + 2.0 * (miss > _DISAGREEMENT))
