"""The judgement of the `standard` recipe: which logs to believe, what rock it is, and its water."""

from welly_petro.models.rock.clay import evidence, gamma_by_depth
from welly_petro.models.rock.doubt import doubt, field_range
from welly_petro.models.rock.lithology import grains, matrix, rock_type
from welly_petro.models.rock.minerals import solve_minerals
from welly_petro.models.rock.neutrons import counts_index, hydrogen_index, to_limestone
from welly_petro.models.rock.one_log_lines import gamma_fitted, rough, sp_fitted
from welly_petro.models.rock.quality import screen
from welly_petro.models.rock.rw import rw_used
from welly_petro.models.rock.total_porosity import by_each_log, effective, levelling, total

__all__ = [
    "by_each_log",
    "counts_index",
    "doubt",
    "effective",
    "evidence",
    "field_range",
    "gamma_by_depth",
    "gamma_fitted",
    "grains",
    "hydrogen_index",
    "levelling",
    "matrix",
    "rock_type",
    "rough",
    "rw_used",
    "screen",
    "solve_minerals",
    "sp_fitted",
    "to_limestone",
    "total",
]
