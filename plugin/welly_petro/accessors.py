"""`.petro` on welly's Well, Curve and Project, and on striplog's Striplog."""

from typing import Any

from striplog import Legend, Striplog
from welly import Curve, Project, Well

from welly_petro import monitoring, report
from welly_petro.comparison import compare
from welly_petro.curves import find_logs
from welly_petro.curves.attach import flags_of
from welly_petro.field.accessor import ProjectAccessor
from welly_petro.flags import Flags
from welly_petro.methods import on_held
from welly_petro.quantities import MIN_THICKNESS
from welly_petro.results import single, striplogs
from welly_petro.results.interpretation import interpret


class WellAccessor:
    """`well.petro`"""

    def __init__(self, well: Well) -> None:
        self._held = well

    interpret = on_held(interpret)
    beds = on_held(single.pick_beds)
    compare = on_held(compare)
    monitor = on_held(monitoring.monitor)
    view = on_held(report.view)
    logs = on_held(find_logs)

    def apply(
        self, model: str, *, output: str | None = None, **settings: Any
    ) -> Curve | dict[str, Curve]:
        """Run one model, add its Curve to the well, and return it.

        Inputs are found among the logs and earlier results. What had to be derived or guessed is
        a `PetroWarning`. No cut-off is applied.

        Args:
            model: Its name, such as `porosity.wyllie`.
            output: Another name for the curve.
            **settings: Any of its arguments, as a number in the standard unit or a curve's name;
                and `curves`, `units` and `aliases`, as for `interpret`.

        Returns:
            The Curve; a dict of Curves for a model with several outputs.

        Example:
            well.petro.apply("porosity.wyllie", dt_matrix="55.5 us/ft")
        """
        return single.apply(self._held, model, output, settings)


class CurveAccessor:
    """`curve.petro`"""

    def __init__(self, curve: Curve) -> None:
        self._curve = curve

    def apply(
        self, model: str, *, output: str | None = None, **settings: Any
    ) -> Curve | dict[str, Curve]:
        """Make a new Curve from this one.

        Args:
            model: Its name, such as `index.gamma`.
            output: Another name for the curve.
            **settings: Its other arguments, as numbers in the standard unit or as Curves.

        Returns:
            The Curve; a dict of Curves for a model with several outputs.

        Example:
            well.data["GK"].petro.apply("index.gamma", gr_clean=4, gr_shale=11)
        """
        return single.apply_to_curve(self._curve, model, output, settings)

    def beds(
        self,
        *,
        min_thickness: float = MIN_THICKNESS,
        noise: float | None = None,
        logging_speed: float | None = None,
        **options: Any,
    ) -> Striplog:
        """Pick the beds in this curve.

        Args:
            min_thickness: The thinnest bed, in metres.
            noise: The log's σ, in its unit; by default it is judged from the log.
            logging_speed: In m/h, to find the noise of a log in counts per minute.
            **options: `units`, as for `interpret`.

        Returns:
            A Striplog with the curve's reading in each bed.

        Example:
            well.data["GK"].petro.beds(min_thickness=1.0)
        """
        name = str(self._curve.mnemonic)
        options |= {"min_thickness": min_thickness, "noise": noise, "logging_speed": logging_speed}
        return single.pick_beds(Well({"data": {name: self._curve}}), name, **options)

    @property
    def flags(self) -> Flags | None:
        """Each sample's `Flag` bits, if the curve was computed in this process; else None."""
        return flags_of(self._curve)


class StriplogAccessor:
    """`striplog.petro`"""

    def __init__(self, striplog: Striplog) -> None:
        self._striplog = striplog

    def classify(self, classifier: str, well: Well, **settings: Any) -> Striplog:
        """Give each interval a class, from the well's readings in it.

        Args:
            classifier: Its name, such as `lithology`.
            well: The well whose logs are read.
            **settings: Any of its arguments, as a number in the standard unit or a curve's name.

        Returns:
            A new Striplog, whose intervals carry the class and its evidence.

        Example:
            well.petro.beds().petro.classify("reservoir", well)
        """
        return single.classify(self._striplog, classifier, well, settings)

    def legend(self, classifier: str | None = None) -> Legend:
        """Make a legend that colours the intervals by their classes.

        Args:
            classifier: Whose classes; by default the last one applied.

        Returns:
            A striplog Legend.

        Example:
            result.beds.petro.legend("fluid")
        """
        return striplogs.legend(self._striplog, classifier)

    def to_curve(self, well: Well, classifier: str | None = None) -> Curve:
        """Turn the intervals' classes into a curve of codes.

        Args:
            well: The well on whose depths the curve lies.
            classifier: Whose classes; by default the last one applied.

        Returns:
            A Curve whose description lists the codes.

        Example:
            result.beds.petro.to_curve(well, "fluid")
        """
        return single.classes_as_curve(self._striplog, well, classifier)


ACCESSORS: dict[type, type] = {
    Well: WellAccessor,
    Curve: CurveAccessor,
    Project: ProjectAccessor,
    Striplog: StriplogAccessor,
}
