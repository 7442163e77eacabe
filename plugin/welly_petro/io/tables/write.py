"""Tables out, as CSV or xlsx, with the user's text kept as text."""

import csv
import io
import re
from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

from welly_petro.errors import InputError
from welly_petro.io.encoding import check_encoding, unwritable
from welly_petro.io.files import PathLike, as_path, atomic_write
from welly_petro.io.tables.table import FORMULA, PARTS

_ROWS_AT_ONCE = 500
_MOST_SHEET_ROWS = 1_048_574
_MOST_SHEET_COLUMNS = 16_384
_FORMULA_WITHIN = re.compile(f"({PARTS})(?={FORMULA.pattern})")
_LONGEST_SHEET_NAME = 31
_LONGEST_CELL = 32_767
_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


@lru_cache(maxsize=256)
def _guarded(text: str) -> str:
    """Return text that a spreadsheet would run, behind an apostrophe."""
    return "'" * bool(FORMULA.match(text)) + _FORMULA_WITHIN.sub(r"\1'", text)


def _rows(frame: Any) -> Iterator[list[Any]]:
    """Yield a DataFrame's rows as they go into a text file, with None for what is missing."""
    dtypes = frame.dtypes.tolist()
    for start in range(0, len(frame), _ROWS_AT_ONCE):
        part = frame.iloc[start : start + _ROWS_AT_ONCE]
        cells = part.to_numpy(dtype=object, copy=True)
        for place, dtype in enumerate(dtypes):
            if dtype.kind in "mM" or (dtype.kind == "f" and dtype.itemsize < 8):
                # One by one, a date would get a time of day, and a float32 nine false digits.
                cells[:, place] = part.iloc[:, place].astype(str).where(part.iloc[:, place].notna())
            elif dtype.kind not in "fiubc":
                cells[:, place] = [
                    _guarded(c) if isinstance(c, str) else c for c in cells[:, place]
                ]
        cells[pd.isna(cells)] = None
        yield from cells.tolist()


def write_table(
    frame: Any,
    path: PathLike,
    *,
    units: Mapping[str, str] | None = None,
    encoding: str = "utf-8",
) -> None:
    """Write a DataFrame, without its index, as xlsx, TSV or else CSV, by the path's suffix.

    A workbook shows `units` (column to unit) under the header; a text file has one header row
    and no units. UTF-8 that is not plain ASCII gets the byte-order mark that Excel needs. Text
    that looks like a formula gets a leading apostrophe, which `read_table` takes off.

    Args:
        frame: The DataFrame.
        path: The file.
        units: Each column's unit.
        encoding: Of a text file.

    Raises:
        InputError: The text does not fit the encoding, or the file cannot be written.

    Example:
        wp.write_table(result.table, "beds.xlsx", units=result.units)
    """
    file = as_path(path)
    if file.suffix.lower() == ".xlsx":
        write_workbook({file.stem: frame}, file, units=units)
        return
    if file.suffix.lower() in (".xls", ".ods"):
        raise InputError(f"Cannot write {file.suffix} files. Use .xlsx or .csv.")
    codec = check_encoding(encoding)
    buffer = io.StringIO()
    writer = csv.writer(buffer, delimiter="\t" if file.suffix.lower() == ".tsv" else ",")
    writer.writerow(_guarded(str(name)) for name in frame.columns)
    writer.writerows(_rows(frame))
    text = buffer.getvalue()
    try:
        content = text.encode("utf-8-sig" if codec == "utf-8" and not text.isascii() else codec)
    except UnicodeEncodeError as error:
        raise unwritable(error, encoding) from None
    with atomic_write(file) as temporary:
        temporary.write_bytes(content)


def _put(sheet: Any, row: int, column: int, value: Any) -> Any:
    value = value.item() if isinstance(value, np.generic) else value
    if pd.isna(value) is True:
        return sheet.cell(row, column)
    if isinstance(value, int | float) and np.isfinite(value):
        return sheet.cell(row, column, value)
    text = _NOT_IN_XML.sub("\ufffd", str(value))
    if len(text) > _LONGEST_CELL:
        raise InputError(f"A cell holds at most {_LONGEST_CELL:,} characters. Write CSV instead.")
    cell = sheet.cell(row, column, text)
    # openpyxl would store text that starts with "=" as a formula.
    cell.data_type = "s"
    if FORMULA.match(text):
        cell.quotePrefix = True
    return cell


def _fill(sheet: Any, frame: Any, units: Mapping[str, str]) -> None:
    from openpyxl.styles import Font

    if len(frame) > _MOST_SHEET_ROWS:
        raise InputError(f"{len(frame):,} rows do not fit a worksheet. Write CSV instead.")
    if len(frame.columns) > _MOST_SHEET_COLUMNS:
        raise InputError(f"{len(frame.columns):,} columns do not fit a worksheet. Write CSV.")
    first = 3 if any(units.get(name) for name in frame.columns) else 2
    for column, name in enumerate(frame.columns, 1):
        title = _put(sheet, 1, column, str(name))
        title.font = Font(bold=True)
        if units.get(name):
            _put(sheet, 2, column, f"({units[name]})").font = Font(italic=True)
        values = frame.iloc[:, column - 1].tolist()
        for row, value in enumerate(values, first):
            _put(sheet, row, column, value)
        longest = max(len(text) for text in (str(name), *values[:200]) if isinstance(text, str))
        sheet.column_dimensions[title.column_letter].width = min(max(longest + 2, 11), 50)
    sheet.freeze_panes = f"A{first}"


def write_workbook(
    sheets: Mapping[str, Any], path: PathLike, *, units: Mapping[str, str] | None = None
) -> None:
    """Write DataFrames as the sheets of one xlsx file, each under a frozen header and units.

    Args:
        sheets: Each DataFrame by its sheet's name.
        path: The file.
        units: Each column's unit.

    Raises:
        InputError: There is no sheet, one is too long, or the file cannot be written.

    Example:
        wp.write_workbook({"Beds": result.table, "Pay": result.summary}, "46.xlsx")
    """
    import openpyxl

    if not sheets:
        raise InputError("A workbook needs at least one table. Give one.")
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, frame in sheets.items():
        title = re.sub(r"[\\/*?:\[\]\x00-\x1f]", "_", name)[: _LONGEST_SHEET_NAME - 2].strip("'")
        _fill(book.create_sheet(title or "Table"), frame, units or {})
    with atomic_write(path) as temporary:
        book.save(temporary)
