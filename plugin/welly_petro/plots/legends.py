"""The legend of a strip of classes."""

from collections.abc import Iterable

from matplotlib.figure import Figure
from matplotlib.patches import Patch

from welly_petro.plots.style import INK
from welly_petro.registry import Class


def draw_class_legend(
    figure: Figure,
    name: str,
    classes: Iterable[Class],
    corner: tuple[float, float],
    size: float = 8,
) -> None:
    """List the classes with their colours, from an upper left corner given in inches."""
    figure.legend(
        handles=[Patch(fc=c.colour, ec=INK, linewidth=0.4, label=c.title) for c in classes],
        title=name.replace("_", " "),
        loc="upper left",
        bbox_to_anchor=corner,
        bbox_transform=figure.dpi_scale_trans,
        frameon=False,
        alignment="left",
        fontsize=size,
        labelspacing=0.35,
        title_fontproperties={"weight": "bold", "size": size},
    )
