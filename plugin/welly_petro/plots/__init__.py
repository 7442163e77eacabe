"""Figures. Each function returns a matplotlib Figure and leaves pyplot's state alone."""

from welly_petro.plots.crossplots import crossplot
from welly_petro.plots.log_plot import plot_log

__all__ = ["crossplot", "plot_log"]
