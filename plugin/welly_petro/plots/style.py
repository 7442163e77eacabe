"""What every figure shares."""

import io
from typing import Any

from matplotlib.figure import Figure

DPI = 110
INK = "#222222"
GRID = "#d9d9d9"
BAND = "#f5a623"
CLAY, MATRIX, WATER = "#8a9182", "#f6e7a6", "#7db8e8"
HYDROCARBON = {"gas": "#e4402e", "oil": "#2e8b3d", "hydrocarbon": "#b5651d"}

# For any text that a user wrote: matplotlib would read `$x^$` as mathematics.
LITERAL: dict[str, Any] = {"parse_math": False}


class NotebookFigure(Figure):
    """A Figure that shows in a notebook without being registered with pyplot."""

    def _repr_png_(self) -> bytes:
        picture = io.BytesIO()
        self.savefig(picture, format="png")
        return picture.getvalue()


def new_figure(width: float, height: float, **options: Any) -> Figure:
    """A white figure of this size in inches."""
    return NotebookFigure(figsize=(width, height), dpi=DPI, facecolor="white", **options)
