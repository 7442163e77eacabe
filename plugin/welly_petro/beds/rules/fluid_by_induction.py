"""A bed's fluid, from the way its laterolog follows its induction log."""

import numpy as np

from welly_petro.arrays import Array, Values, above_zero, divide
from welly_petro.beds.readings import Samples
from welly_petro.beds.rules.fluid_type import GAS, NON_RESERVOIR, WATER, is_not_reservoir
from welly_petro.beds.verdict import UNDETERMINED, Verdict, first_match
from welly_petro.errors import InputError
from welly_petro.models.checks import numbers
from welly_petro.models.cutoff import PHI_CUTOFF, VCL_CUTOFF
from welly_petro.models.sources import KOVAL
from welly_petro.quantities import Quantity
from welly_petro.registry import classifier

_FEWEST_SAMPLES = 10
# Relative changes smaller than this are the files' rounding, not the rock.
_ROUNDING = 0.01
# The log-likelihood by which one fit must lead. It is high, as neighbouring samples are alike.
_LEAD = 5.0


def _line(samples: Samples, x: Array, y: Array, weights: Array) -> tuple[Array, Array]:
    """Each bed's least-squares slope, and its weighted mean squared residual."""

    def mean(values: Array) -> Array:
        return divide(samples.mean(weights * values), samples.mean(weights))

    dx, dy = x - mean(x)[samples.bed], y - mean(y)[samples.bed]
    slope = divide(mean(dx * dy), mean(dx * dx))
    return slope, samples.mean(weights * (dy - slope[samples.bed] * dx) ** 2)


@classifier(
    "fluid_induction",
    classes={"gas": GAS, "water": WATER, "non_reservoir": NON_RESERVOIR},
    source=f"{KOVAL}, figs. 2.16 to 2.18",
    quantities={"weak_r2": Quantity("R² under which the relation is weak", "", 0, 1)},
)
def fluid_induction(
    rt_samples: Samples,
    conductivity_samples: Samples,
    phi: Values = np.nan,
    vcl: Values = np.nan,
    gr_index: Values = np.nan,
    *,
    weak_r2: Values = 0.5,
    phi_cutoff: Values = PHI_CUTOFF,
    vcl_cutoff: Values = VCL_CUTOFF,
    gr_index_cutoff: Values | None = None,
    cement_cutoff: Values | None = None,
) -> Verdict:
    """Gas or water, from laterolog resistivity against induction conductivity within a bed.

    A falling straight line is `gas`, a power law `water`, and a weak relation `non_reservoir`.
    Both are fitted on the relative error. A bed is `undetermined` with under 10 samples, with
    flat logs, where neither fit is clearly the better, or where `rt` is just the reciprocal of
    the conductivity: it must be a laterolog. The thesis shows the rule in figures alone; the
    thresholds are ours. The two shapes part only where the conductivity varies severalfold in
    one bed, which is rare; `reason` says what stood in the way.
    """
    if not isinstance(rt_samples, Samples) or not isinstance(conductivity_samples, Samples):
        raise InputError("fluid_induction compares two logs. Give curves, not numbers, for both.")
    beds = rt_samples
    rt, conductivity = above_zero(beds.values), above_zero(conductivity_samples.values)
    both = np.where(np.isfinite(rt + conductivity), 1.0, np.nan)
    log_rt, log_conductivity = np.log(rt * both), np.log(conductivity * both)
    count = np.bincount(beds.bed[both == 1], minlength=beds.bed_count)
    exponent, power_misfit = _line(beds, log_conductivity, log_rt, both)
    _, line_misfit = _line(beds, conductivity, rt, both / rt**2)
    spread = beds.mean((log_rt - beds.mean(log_rt)[beds.bed]) ** 2)
    r2_line, r2_power = (1 - divide(misfit, spread) for misfit in (line_misfit, power_misfit))
    line_lead = count / 2 * np.log((power_misfit + 1e-12) / (line_misfit + 1e-12))
    one_tool = beds.mean((log_rt + log_conductivity - np.log(1000)) ** 2) < _ROUNDING**2
    obstacles = {
        "under 10 samples": count < _FEWEST_SAMPLES,
        "flat logs": ~(spread > _ROUNDING**2),
        "rt is the induction log itself": one_tool,
    }
    labels = first_match(
        {
            UNDETERMINED: np.any(list(obstacles.values()), axis=0),
            "non_reservoir": np.fmax(r2_line, r2_power) < numbers(weak_r2),
            "gas": (exponent < 0) & (line_lead > _LEAD),
            "water": (exponent < 0) & (line_lead < -_LEAD),
        }
    )
    cut_off = is_not_reservoir(
        phi, vcl, gr_index, phi_cutoff, vcl_cutoff, gr_index_cutoff, cement_cutoff
    )
    evidence = {"samples": count, "r2_line": r2_line, "r2_power": r2_power, "exponent": exponent}
    labels = np.where(cut_off, "non_reservoir", labels)
    reason = first_match(obstacles | {"a line and a power law fit alike": np.array(True)})
    return Verdict(labels, evidence | {"reason": np.where(labels == UNDETERMINED, reason, "")})
