"""`project.petro`."""

from typing import TYPE_CHECKING, Any

from welly_petro.errors import InputError
from welly_petro.field.maps import FieldMap
from welly_petro.field.outputs import Outcome
from welly_petro.field.project import FieldResult, interpret_wells
from welly_petro.methods import like
from welly_petro.recipes.files import RecipeSource

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class ProjectAccessor:
    """`project.petro`. Its map and panel are those of the latest interpretation."""

    def __init__(self, project: Any) -> None:
        self._project = project

    @like(interpret_wells)
    def interpret(self, recipe: RecipeSource = "standard", **options: Any) -> FieldResult:
        field = self._project.petro_field = interpret_wells(self._project, recipe, **options)
        return field

    @like(Outcome.map)
    def map(self, column: str, **options: Any) -> FieldMap:
        return self._latest().map(column, **options)

    @like(FieldResult.panel)
    def panel(self, wells: Any = None, **options: Any) -> "Figure":
        return self._latest().panel(wells, **options)

    def _latest(self) -> FieldResult:
        field: FieldResult | None = getattr(self._project, "petro_field", None)
        if field is None:
            raise InputError("This project has no results yet. Call project.petro.interpret first.")
        return field
