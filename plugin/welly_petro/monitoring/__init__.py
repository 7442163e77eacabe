"""Gas saturation behind casing, survey by survey."""

from welly_petro.monitoring.job import monitor
from welly_petro.monitoring.time_lapse import Monitoring

__all__ = ["Monitoring", "monitor"]
