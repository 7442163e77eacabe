"""The report of a well, as PDF and as HTML, and the live viewer. bokeh loads only when used."""

from welly_petro.report.files import save_report
from welly_petro.report.session import Viewer, view

__all__ = ["Viewer", "save_report", "view"]
