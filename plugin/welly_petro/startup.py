"""What importing the package does: it adds `.petro`, and repairs welly and striplog.

striplog takes half as long to import as welly, so its share waits until someone imports it.
"""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import ModuleType
from typing import Any

from welly import Curve, Project, Well

from welly_petro import compat


def _add_petro(owner: type) -> None:
    def petro(held: Any) -> Any:
        """Porosity, saturation and beds, by welly-petro."""
        # Never cached, so that it stays out of pickles and copies.
        return import_module("welly_petro.accessors").ACCESSORS[owner](held)

    owner.petro = property(petro)  # type: ignore[attr-defined]


def _adopt_striplog() -> None:
    _add_petro(sys.modules["striplog"].Striplog)
    compat.repair(compat.STRIPLOG_REPAIRS)


class _StriplogWatch:
    """Lets the usual loader import striplog, and adopts it straight after."""

    is_searching = False

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name != "striplog" or self.is_searching:
            return None
        self.is_searching = True
        try:
            spec = find_spec(name)
        finally:
            self.is_searching = False
        if spec and spec.loader:
            load = spec.loader.exec_module

            def load_and_adopt(module: ModuleType) -> None:
                load(module)
                _adopt_striplog()

            spec.loader.exec_module = load_and_adopt  # type: ignore[method-assign]
        return spec


def install() -> None:
    """Add `.petro` to welly's classes now, and to striplog's when it is there."""
    for owner in (Well, Curve, Project):
        _add_petro(owner)
    compat.repair(compat.WELLY_REPAIRS)
    if "striplog" in sys.modules:
        _adopt_striplog()
    else:
        sys.meta_path.insert(0, _StriplogWatch())
