"""`project.petro`."""

from typing import TYPE_CHECKING, Any

from welly_petro.errors import InputError
from welly_petro.field.maps import FieldMap
from welly_petro.field.project import FieldResult, interpret_wells
from welly_petro.recipes.files import RecipeSource

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class ProjectAccessor:
    """`project.petro`"""

    def __init__(self, project: Any) -> None:
        self._project = project

    def interpret(self, recipe: RecipeSource = "standard", **options: Any) -> FieldResult:
        """Interpret every well. See `welly_petro.field.interpret_wells` for the options."""
        field = self._project.petro_field = interpret_wells(self._project, recipe, **options)
        return field

    def map(self, column: str, **options: Any) -> FieldMap:
        """Contour a column of the latest field table. See `welly_petro.field.make_map`."""
        return self._latest().map(column, **options)

    def panel(self, wells: Any = None, **options: Any) -> "Figure":
        """A correlation panel from the latest interpretation. See `FieldResult.panel`."""
        return self._latest().panel(wells, **options)

    def _latest(self) -> FieldResult:
        field: FieldResult | None = getattr(self._project, "petro_field", None)
        if field is None:
            raise InputError("This project has no results yet. Call project.petro.interpret first.")
        return field
