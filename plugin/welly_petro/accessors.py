"""`.petro` on welly's Well, Curve and Project, and on striplog's Striplog."""

from collections.abc import Callable, Sequence
from typing import Any

from striplog import Striplog
from welly import Curve, Project, Well

from welly_petro import monitoring, report
from welly_petro.comparison import Comparison, compare
from welly_petro.curves import Logs, find_logs
from welly_petro.curves.attach import flags_of
from welly_petro.field.accessor import ProjectAccessor
from welly_petro.plots import crossplot, plot_log
from welly_petro.recipes.files import RecipeSource
from welly_petro.results import single, striplogs
from welly_petro.results.interpretation import interpret
from welly_petro.results.result import Result
from welly_petro.uncertainty import simulate


class WellAccessor:
    """`well.petro`"""

    def __init__(self, well: Any) -> None:
        self._well = well

    def interpret(self, recipe: RecipeSource = "standard", **settings: Any) -> Result:
        """Add `KP`, `KCL`, `KG` and the rest to the well. See `welly_petro.interpret`."""
        return interpret(self._well, recipe, **settings)

    def apply(self, model: str, *, output: str | None = None, **settings: Any) -> Any:
        """Run one model, add its Curve to the well, and return it.

        Inputs are found among the logs and earlier results, and any argument may be given as a
        number or a curve's name. A model with several outputs returns a dict of Curves. What had
        to be derived or guessed is a `PetroWarning`. No cut-off is applied.
        """
        return single.apply(self._well, model, output, settings)

    def beds(self, log: str = "gr", **options: Any) -> Any:
        """A Striplog of the beds in one log, named by role or by mnemonic.

        The options are `min_thickness` in metres (0.4), and, where the noise should not be judged
        from the log, its σ as `noise` or, for counts per minute, the `logging_speed` in m/h.
        """
        return single.pick_beds(self._well, log, **options)

    def compare(self, models: Sequence[str] | None = None, **settings: Any) -> Comparison:
        """What each saturation model does to Kg and the gas column. See `welly_petro.compare`."""
        return compare(self._well, models, **settings)

    def monitor(self, surveys: Any, **options: Any) -> Any:
        """Gas saturation behind casing at each survey. See `welly_petro.monitor`."""
        return monitoring.monitor(self._well, surveys, **options)

    def view(self, recipe: RecipeSource = "standard", **options: Any) -> report.Viewer:
        """Start the live viewer. See `welly_petro.view`."""
        return report.view(self._well, recipe, **options)

    def logs(self, **options: Any) -> Logs:
        """The logs as the models see them: by role, spliced, in standard units."""
        return find_logs(self._well, **options)


class CurveAccessor:
    """`curve.petro`"""

    def __init__(self, curve: Any) -> None:
        self._curve = curve

    def apply(self, model: str, *, output: str | None = None, **settings: Any) -> Any:
        """A new Curve from this one. Other inputs may be numbers or Curves."""
        return single.apply_to_curve(self._curve, model, output, settings)

    def beds(self, **options: Any) -> Any:
        """A Striplog of the beds in this curve, with the options of `well.petro.beds`."""
        name = str(self._curve.mnemonic)
        return single.pick_beds(Well({"data": {name: self._curve}}), name, **options)

    @property
    def flags(self) -> Any:
        """Each sample's `Flag` bits, if the curve was computed in this process; else None."""
        return flags_of(self._curve)


class StriplogAccessor:
    """`striplog.petro`"""

    def __init__(self, striplog: Any) -> None:
        self._striplog = striplog

    def classify(self, classifier: str, well: Any, **settings: Any) -> Any:
        """A new Striplog whose intervals carry a class and its evidence, read from the well."""
        return single.classify(self._striplog, classifier, well, settings)

    def legend(self, classifier: str | None = None) -> Any:
        """A Legend that colours the intervals by a classifier; by default the last one applied."""
        return striplogs.legend(self._striplog, classifier)

    def to_curve(self, well: Any, classifier: str | None = None) -> Any:
        """A Curve of class codes on the well's depths. Its description lists the codes."""
        return single.classes_as_curve(self._striplog, well, classifier)


ACCESSORS: dict[type, Callable[[Any], Any]] = {
    Well: WellAccessor,
    Curve: CurveAccessor,
    Project: ProjectAccessor,
    Striplog: StriplogAccessor,
}


def install() -> None:
    """Add `.petro` to each class. It is never cached, so it stays out of pickles and copies."""
    for owner, accessor in ACCESSORS.items():
        owner.petro = property(accessor, doc=accessor.__doc__)  # type: ignore[attr-defined]
    Result.plot = plot_log
    Result.crossplot = crossplot
    Result.save_report = report.save_report
    Result.uncertainty = simulate
