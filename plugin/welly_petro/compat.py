"""Repairs to welly 0.5.2 and striplog 0.9.2 for today's numpy, pandas and lasio.

Each is applied only if a trial shows that it is needed, and changes only welly's and striplog's
own objects.
"""

import copy
import html
import io
import operator
import tempfile
import warnings
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any

import lasio
import numpy as np
import pandas as pd
import welly.utils
from welly import Curve, Well

_WELLY_SURVEY_BASIS, _WELLY_TO_BASIS = Well.survey_basis, Curve.to_basis


class _NumpyWithOldNames:
    """What striplog's modules see as `np`: numpy, and the two names that it has dropped."""

    int = int
    product = staticmethod(np.prod)

    def __getattr__(self, name: str) -> Any:
        return getattr(np, name)


def _step(self: Any) -> Any:
    """The depth step; 0 if it is irregular, None if the index is not numeric."""
    index = self.df.index
    if index.empty or not pd.api.types.is_numeric_dtype(index):
        return None
    return welly.utils.get_step_from_array(index.to_numpy()) if index.size > 1 else 0


def _repr_html_(self: Any) -> str:
    about = {
        key: v for key, v in vars(self).items() if isinstance(v, str | int | float) and v != ""
    }
    rows = "".join(
        f"<tr><th>{html.escape(key)}</th><td>{html.escape(str(value))}</td></tr>"
        for key, value in ({"mnemonic": self.mnemonic} | about).items()
    )
    return f"<table>{rows}</table>{self.df.describe().T.to_html()}{self.df.to_html(max_rows=6)}"


def _survey_basis(self: Any, keys: Any = None, alias: Any = None, step: Any = None) -> Any:
    """The curves' own depths if they share them, else welly's regular basis over them all."""
    curves = [self.get_curve(key, alias=alias) for key in self._get_curve_mnemonics(keys, alias)]
    indexes = [curve.df.index for curve in curves if isinstance(curve, Curve)]
    if not step and indexes and all(index.equals(indexes[0]) for index in indexes):
        depths = indexes[0].to_numpy(copy=True)
        if indexes[0].is_unique:
            return np.sort(depths)
    return _WELLY_SURVEY_BASIS(self, keys, alias, step)


def _to_basis(self: Any, basis: Any = None, *options: Any, **named: Any) -> Any:
    """The curve on another basis. On its own depths it is copied, not interpolated."""
    limits = (*options, *(named.get(key) for key in ("start", "stop", "step")))
    if basis is not None and all(limit is None for limit in limits):
        ordered = self.df.sort_index()
        if np.array_equal(ordered.index, basis):
            same = copy.copy(self)
            same.df = ordered.copy()
            return same
    return _WELLY_TO_BASIS(self, basis, *options, **named)


def _selection(well: Any, keys: Any, alias: Any, basis: Any) -> Any:
    """Return a copy of the well with only these curves, on this basis."""
    chosen = copy.copy(well)
    wanted = well._get_curve_mnemonics(keys, alias) if keys is not None else well.data
    names = [key if key in well.data else well.get_mnemonic(key, alias=alias) for key in wanted]
    chosen.data = {name: _on_basis(well.data[name], name, basis) for name in names if name}
    return chosen


def _on_basis(curve: Any, name: str, basis: Any) -> Any:
    from welly_petro.curves.grid import is_coded, resample

    if basis is None or not isinstance(curve, Curve):
        return curve
    depth, columns = curve.df.index.to_numpy(dtype=float), {}
    for column, values in curve.df.items():
        is_text = not pd.api.types.is_numeric_dtype(values)
        codes, words = pd.factorize(values) if is_text else (values.to_numpy(dtype=float), [])
        moved = resample(depth, codes, basis, nearest=is_text or is_coded(name, codes))
        if is_text:
            moved = np.array([*words, None], object)[np.nan_to_num(moved, nan=-1).astype(int)]
        columns[column] = moved
    other = copy.copy(curve)
    other.df = pd.DataFrame(columns, pd.Index(basis, name=curve.df.index.name))
    return other


def _to_lasio(
    self: Any,
    keys: Any = None,
    alias: Any = None,
    basis: Any = None,
    null_value: float | None = None,
    mnemonic_case: str | None = None,
) -> Any:
    """The well as a `lasio.LASFile`, with its whole header and its own depth unit."""
    from welly_petro.io import write_las

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "well.las"
        write_las(_selection(self, keys, alias, basis), path)
        las = lasio.read(str(path), encoding="utf-8-sig", mnemonic_case="preserve")
    if null_value is not None:
        las.well["NULL"].value = null_value
    if mnemonic_case in ("upper", "lower", "title"):
        for curve in las.curves[1:]:
            curve.mnemonic = getattr(curve.original_mnemonic, mnemonic_case)()
    return las


def _to_las(
    self: Any,
    fname: Any,
    keys: Any = None,
    basis: Any = None,
    null_value: float | None = None,
    mnemonic_case: str = "preserve",
    **options: Any,
) -> None:
    """Write a LAS file, whole or not at all. `options` go to lasio's writer."""
    from welly_petro.io import atomic_write

    las = self.to_lasio(keys=keys, basis=basis, null_value=null_value, mnemonic_case=mnemonic_case)
    text = io.StringIO()
    las.write(text, **{"fmt": "%.10g", **options})
    # Without the byte-order mark, lasio takes UTF-8 for a Western code page.
    with atomic_write(fname) as temporary:
        temporary.write_text(text.getvalue(), "utf-8" if text.getvalue().isascii() else "utf-8-sig")


def _arithmetic(operation: Callable[[Any, Any], Any], reflected: bool) -> Callable[[Any, Any], Any]:
    def method(self: Any, other: Any) -> Any:
        if isinstance(other, Curve):
            # By depth and by place: pandas would match the columns by their names.
            is_single = other.df.shape[1] == 1
            same = other.df.index.equals(self.df.index)
            moved = other if same else _on_basis(other, str(other.mnemonic), self.df.index)
            other = moved.df.to_numpy()[:, 0] if is_single else moved.df.to_numpy()
        if np.ndim(other) == 1 and len(other) == len(self.df) and not isinstance(other, pd.Series):
            other = np.broadcast_to(np.asarray(other)[:, None], self.df.shape)
        result = copy.deepcopy(self)
        result.df = operation(other, self.df) if reflected else operation(self.df, other)
        return result

    return method


def _mend_arithmetic() -> None:
    for name in ("add", "sub", "mul", "truediv", "floordiv", "mod", "pow"):
        for prefix in ("", "r"):
            setattr(
                Curve, f"__{prefix}{name}__", _arithmetic(getattr(operator, name), bool(prefix))
            )


def _mend_numpy_names() -> None:
    for name in ("striplog.striplog", "striplog.utils"):
        vars(import_module(name))["np"] = _NumpyWithOldNames()


def _mend_step() -> None:
    Curve.step = property(_step)


def _mend_notebook_display() -> None:
    Curve._repr_html_ = _repr_html_


def _mend_resampling() -> None:
    Well.survey_basis, Curve.to_basis = _survey_basis, _to_basis


def _mend_las_export() -> None:
    Well.to_lasio, Well.to_las = _to_lasio, _to_las


def _curve() -> Any:
    return Curve([1.0, 2.0, 3.0], index=[0.1, 0.2, 0.4], mnemonic="A")


def _striplog_works() -> bool:
    from striplog import Component, Interval, Striplog

    component = Component({"a": "b"})
    log = Striplog([Interval(0, 1, components=[component])]).to_log()
    return bool(log.size and component.summary("{a!u}"))


# Each repair, and the trial that must succeed for it to be left out.
Repairs = dict[Callable[[], None], Callable[[], bool]]
STRIPLOG_REPAIRS: Repairs = {_mend_numpy_names: _striplog_works}
WELLY_REPAIRS: Repairs = {
    _mend_arithmetic: lambda: (1 - _curve()).df["A"].tolist() == [0, -1, -2],
    _mend_step: lambda: _curve().step == 0,
    _mend_notebook_display: lambda: bool(_curve()._repr_html_()),
    _mend_resampling: lambda: Well({"data": {"A": _curve()}}).df()["A"].tolist() == [1, 2, 3],
    _mend_las_export: lambda: (
        Well.to_lasio is _to_lasio or len(Well({"data": {"A": _curve()}}).to_lasio().curves) == 2
    ),
}
REPAIRS = STRIPLOG_REPAIRS | WELLY_REPAIRS


def works(trial: Callable[[], bool]) -> bool:
    """Whether a trial succeeds."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            return trial()
        except Exception:  # welly turns some failures into a bare Exception.
            return False


def repair(repairs: Repairs = REPAIRS) -> list[str]:
    """Apply the repairs that are needed, and return their names."""
    applied = []
    for mend, trial in repairs.items():
        if not works(trial):
            mend()
            applied.append(mend.__name__)
    return applied
