"""What a crossplot sees of a result."""

import textwrap
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from welly_petro.arrays import Array, Mask
from welly_petro.errors import InputError
from welly_petro.language import later
from welly_petro.plots.panels import BLUE, Panel, Series
from welly_petro.results.result import Result


class Selection:
    """A result's values and settings on the chosen samples."""

    def __init__(self, result: Result, rows: Mask, lang: str | None = None) -> None:
        self.result, self.rows, self.words = result, rows, result.words(lang)

    def values(self, role: str) -> Array:
        """A log, result or setting by its role."""
        return self.result.view.lookup(role)[self.rows]

    def pair(self, x: str, y: str) -> tuple[Array, Array]:
        """Two roles that some sample has both of."""
        first, second = self.values(x), self.values(y)
        if not np.isfinite(first + second).any():
            raise InputError(f"No sample has both {x} and {y}. Choose another plot or interval.")
        return first, second

    def bound(self, name: str, output: str = "") -> Array:
        """`RunView.argument` at the samples in view."""
        return self.result.view.argument(name, output)[self.rows]

    def setting(self, name: str, output: str = "", otherwise: float = np.nan) -> float:
        """The value used in the middle of the samples, where zones differ."""
        values = self.bound(name, output)
        known = np.sort(values[np.isfinite(values)])
        return float(known[known.size // 2]) if known.size else otherwise

    def archie(self) -> tuple[float, float, float, float]:
        """Return Rw, a, m and n as the saturation took them, with b counted in a."""
        has_sw = self.rows & np.isfinite(self.result.view.curve("KW"))
        own = Selection(self.result, has_sw) if has_sw.any() else self
        rw, a, m = (own.setting(k, "KW", v) for k, v in (("rw", np.nan), ("a", 1.0), ("m", 2.0)))
        return rw, a * own.setting("b", "KW", 1.0), m, own.setting("n", "KW", m)

    def remark(self, name: str, output: str = "") -> str:
        """Why a setting is not simply the user's one value: it varies, or it was guessed."""
        values = self.bound(name, output)
        if np.unique(values[np.isfinite(values)]).size > 1:
            return self.words("the median of values that vary")
        bindings = self.result.view.origins(name)
        used = self.setting(name, output)
        guesses = [b for b in bindings if b.origin == "guessed" and b.value == used]
        if not guesses:
            return ""
        how = self.words(guesses[0].label.partition(";")[0])
        if self.rows.all():
            return self.words("guessed, {how}", how=how)
        return self.words("guessed on the whole well, {how}", how=how)

    def explained(self, panel: Panel, names: Iterable[str], output: str = "") -> Panel:
        """The panel with the remarks on these settings under its title."""
        lines = [f"{name}: {text}" for name in names if (text := self.remark(name, output))]
        return replace(panel, title="\n".join([panel.title, *textwrap.wrap("; ".join(lines), 70)]))

    def points(self, x: Array, y: Array) -> Series:
        """The samples, coloured by clay volume if there is one."""
        clay = self.values("vcl")
        if np.isfinite(clay).any():
            return Series(later("clay volume"), x, y, shade=clay)
        return Series("", x, y, BLUE)
