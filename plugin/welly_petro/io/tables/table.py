"""Finding the header, the units and the data in a sheet."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from welly_petro.arrays import Array
from welly_petro.curves.gather import find_name
from welly_petro.curves.labels import is_blank, unit_of
from welly_petro.curves.spelling import listed
from welly_petro.errors import InputError, Note
from welly_petro.io.files import PathLike, TableFile, as_path, naming, warn
from welly_petro.io.las.file import unique_names
from welly_petro.io.tables.cells import Cell, Row, Sheet, read_sheets
from welly_petro.io.tables.numbers import Locale, is_missing, is_number

# Spreadsheets run text that starts with one of these as a formula.
FORMULA = re.compile(r"'*[-=+@\t\r]")
# Where a spreadsheet may start a new cell, whatever the file's own delimiter is.
PARTS = r"[;\t\n] *"
HEADER_WITHIN = 60
_LONGEST_NAME = 200
_BRACKETED = re.compile(r"(.+?)\s*(?:[(\[]([^()\[\]]*)[)\]]|,\s*([^,]+))", re.DOTALL)
_VERTICAL = re.compile(r"tvd|subsea|elev|\bss\b|\bабс|верт|отметк|відмітк|позначк", re.IGNORECASE)
_USUAL_HEADER = re.compile("well|depth|zone|name|скважина|свердловина|глубина|глибина", re.I)
_DEPTHS = re.compile(r"depth|interval|глубин|глибин|интервал|інтервал", re.IGNORECASE)


def split_header(header: str) -> tuple[str, str]:
    """The name and what may be its unit: `Top (m)`, `Кп, %`, `rt_ohmm`."""
    if len(header) > _LONGEST_NAME:
        return header, ""
    header = header.translate(str.maketrans("（）［］，％", "()[],%"))
    if found := _BRACKETED.fullmatch(header):
        return found[1], (found[2] or found[3] or "").strip()
    found = re.fullmatch(r"(.+?)(?:[\s_]+([^\s_]+)|(%))", header, re.DOTALL)
    unit = (found[2] or found[3]) if found else ""
    return (found[1], unit) if found and unit_of(unit) else (header, "")


def text_in(cell: Cell) -> str:
    """A cell as text, without the apostrophe that kept it from running as a formula."""
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if "'" not in cell:
        return cell
    text = re.sub(f"({PARTS})'(?={FORMULA.pattern})", r"\1", cell)
    return text[1:] if text.startswith("'") and FORMULA.match(text) else text


def is_units_row(cells: list[Cell]) -> bool:
    filled = [cell for cell in cells if not is_missing(cell)]
    if not filled or any(map(is_number, filled)):
        return False
    units = [c for c in map(str, filled) if unit_of(c) or is_blank(c) or c[0] + c[-1] in "()[]"]
    return len(units) >= len(filled) / 2


def _are_alike(row: list[Cell], other: list[Cell]) -> bool:
    shapes = [[re.sub(r"\d+", "9", str(cell)) for cell in cells] for cells in (row, other)]
    return any(own == theirs and "9" in own for own, theirs in zip(*shapes, strict=False))


def _lacks_header(rows: list[Row]) -> bool:
    """Return whether the first row has names and numbers just where the next one has them."""
    kinds = [[is_number(cell) for cell in cells] for _, cells in rows[:2]]
    return kinds[0] == kinds[-1] and len(set(kinds[0])) == 2


def header_place(rows: list[Row], recognise: Callable[[str], bool]) -> tuple[int, int]:
    """How many headers the likeliest header row has that are recognised, and its place."""

    def merit(place: int) -> tuple[int, int, bool]:
        cells = [cell for cell in rows[place][1] if not is_missing(cell)]
        words = [str(cell) for cell in cells if not is_number(cell)]
        below = rows[place + 1][1] if place + 1 < len(rows) else []
        over_data = any(map(is_number, below)) or is_units_row(below)
        named = 0 if len(words) < len(cells) / 2 else sum(map(recognise, words))
        plain = len(words) == len(cells) and not (place and is_units_row(rows[place][1]))
        # A row such as `A-1,dry` has no number, but is shaped like the data beside it.
        above = rows[place - 1][1] if place else []
        is_data = place and any(_are_alike(rows[place][1], other) for other in (above, below))
        return named, len(words) if (plain and not is_data) or named else 0, over_data

    place = max(range(min(len(rows), HEADER_WITHIN)), key=merit)
    named, width, _ = merit(place)
    full = (n for n in range(place) if sum(map(is_number, rows[n][1])) >= max(width, 2))
    # Text far down a table of numbers is a footnote, not its header.
    return (named, place) if named or (width and next(full, None) is None) else (0, 0)


def _is_second_tier(upper: list[Cell], lower: list[Cell], data: list[Row]) -> bool:
    """Whether two rows are one header, as under cells merged across and down."""
    if any(map(is_number, (*upper, *lower))) or sum(cell != "" for cell in upper) < 2:
        return False
    if is_units_row(lower) and not any(_VERTICAL.search(str(cell)) for cell in lower):
        return False
    columns = list(zip(*(cells for _, cells in data[:HEADER_WITHIN]), strict=True))
    tiers = list(zip(upper, lower, columns, strict=False))
    merged_down = any(top != "" and low == "" and any(cells) for top, low, cells in tiers)
    over_numbers = [not is_missing(low) and any(map(is_number, cells)) for _, low, cells in tiers]
    # Words in the first column alone are a heading within the data.
    return merged_down and any(over_numbers[1:]) and (lower[0] == "" or over_numbers[0])


def _joined(upper: str, lower: str, recognise: Callable[[str], bool]) -> str:
    """One name from two tiers. Under `Кп, %`, a `ГК` is a porosity and no gamma log."""
    if not upper or not lower:
        return upper or lower
    (group, unit), (name, own_unit) = split_header(upper), split_header(lower)
    if not unit_of(unit):
        group, unit = upper, ""
    if unit_of(lower) and lower != "MD":
        return f"{group} ({lower})"
    suffix = f" ({unit})" if unit and not unit_of(own_unit) else ""
    mere_group = not _VERTICAL.search(upper) and (_DEPTHS.search(group) or not recognise(upper))
    alone = mere_group and recognise(lower) and not recognise(f"{group} {name}")
    return f"{lower}{suffix}" if alone else f"{group} {lower}{suffix}"


def with_one_header(rows: list[Row], place: int, recognise: Callable[[str], bool]) -> list[Row]:
    """The rows from the header on, with a header of two tiers made one row."""
    for first in (place, place - 1):
        if first < 0 or len(rows) < first + 3:
            continue
        (number, upper), (_, lower), *data = rows[first:]
        if _is_second_tier(upper, lower, data):
            names: list[Cell] = []
            group = ""
            for top, low in zip(map(str, upper), map(str, lower), strict=True):
                group = top or (group if low else "")
                names.append(_joined(group, low, recognise))
                group = group if low else ""
            return [(number, names), *data]
    return rows[place:]


_TOTAL = re.compile(
    r"((grand |sub)?totals?|sum|mean|average|разом|усього|всього|сума|середнє|итого|всего|сумма|"
    r"среднее)\s*:?",
    re.IGNORECASE,
)
_WITH_UNIT = re.compile(r"([-+]?\d[\d.,]*) ?([^\W\d_]\S*)")


@dataclass
class Table:
    """The cells under each header, the stated units, and each row's number in the file."""

    path: Path
    encoding: str
    cells: dict[str, list[Cell]]
    units: dict[str, str]
    rows: list[int]
    locale: Locale
    notes: list[Note]
    comments: tuple[str, ...] = ()

    def fault(self, place: int, header: str, cause: str) -> InputError:
        """The error for one cell."""
        return InputError(f"Row {self.rows[place]}, column {header!r}: {cause}")

    def take_unit_from_cells(self, header: str) -> None:
        """Make a unit that follows every number, as in `1090 m`, the column's own."""
        cells = self.cells[header]
        found = {cell: _WITH_UNIT.fullmatch(str(cell)) for cell in cells if not is_missing(cell)}
        units = {unit_of(parts[2]) if parts else None for parts in found.values()}
        stated = unit_of(self.units[header])
        if len(units) == 1 and (unit := units.pop()) and stated in (None, unit):
            numbers = {cell: parts[1] for cell, parts in found.items() if parts}
            self.cells[header] = [numbers.get(cell, cell) for cell in cells]
            self.units[header] = unit
            self.locale = self.locale.seeing(numbers.values())

    def numbers(self, header: str) -> Array:
        """The column as floats. Raises at the first cell that is no number."""
        cells = self.cells[header]
        known = {c: np.nan if is_missing(c) else self.locale.number(c) for c in set(cells)}
        for place, cell in enumerate(cells):
            if known[cell] is None and is_number(cell):
                cause = f"{cell!r} may be a decimal or thousands. Remove thousands separators"
                raise self.fault(place, header, f"{cause}, and use one decimal mark throughout.")
            if known[cell] is None:
                raise self.fault(
                    place, header, f"{cell!r:.40} is not a number. Correct or clear it."
                )
        signed = [str(cell).endswith("%") for cell in cells if not is_missing(cell)]
        if any(signed):
            if not all(signed) and unit_of(self.units.get(header, "")) != "%":
                place = next(n for n, cell in enumerate(cells) if str(cell).endswith("%"))
                raise self.fault(place, header, "only some cells have a % sign. Give it to all.")
            self.units[header] = "%"
        return np.array([known[cell] for cell in cells], dtype=float)

    def texts(self, header: str) -> Any:
        """The column as text, None where it is empty or a dash."""
        cells = self.cells[header]
        # pandas saves the well 9 as 9.0 once its column has had a blank.
        if all(re.fullmatch(r"(\d+\.0)?", str(cell)) for cell in cells):
            cells = [str(cell).removesuffix(".0") for cell in cells]
        texts = [None if cell in ("", "-", "–", "—") else text_in(cell) for cell in cells]
        return pd.Series(texts, dtype=object)

    def column(self, header: str) -> Any:
        """Floats if every cell is a number or missing, else text. `007` is a name."""
        cells = set(self.cells[header])
        numeric = all(is_missing(cell) or is_number(cell) for cell in cells)
        if numeric and not any(re.fullmatch(r"0\d+", str(cell)) for cell in cells):
            return self.numbers(header)
        return self.texts(header)

    def frame(self, columns: dict[str, Any], units: dict[str, str]) -> Any:
        """A DataFrame that carries the units, the row numbers and the notes."""
        frame = pd.DataFrame(columns)
        units = {name: unit for name, unit in units.items() if unit and name in columns}
        frame.attrs = {"units": units, "rows": tuple(self.rows), "notes": tuple(self.notes)}
        frame.attrs["encoding"] = self.encoding
        return frame


def _is_remark(cells: list[Cell], numeric: list[bool], below_data: bool) -> bool:
    """Whether a row is a comment, a heading, a footnote or a line of totals."""
    place, first = next((n, str(cell)) for n, cell in enumerate(cells) if cell != "")
    if any(map(is_number, cells)):
        return below_data and bool(_TOTAL.fullmatch(first))
    alone = sum(cell != "" for cell in cells) == 1
    sentence = len(first.split()) > 2 or ":" in first
    return first.startswith("# ") or (alone and (numeric[place] or (below_data and sentence)))


def _body(rows: list[Row], header: list[Cell], notes: list[Note]) -> list[Row]:
    """The data rows, without repeated headers and remarks."""
    rows = [row for row in rows if row[1] != header and not all(map(is_missing, row[1]))]
    head = [cells for _, cells in rows[:HEADER_WITHIN]]
    numeric = [sum(map(is_number, column)) > len(head) / 2 for column in zip(*head, strict=True)]
    if sum(cell != "" for cell in header) < 2 or not any(numeric):
        return rows
    last = next(number for number, cells in reversed(rows) if any(map(is_number, cells)))
    kept, remarks = [], []
    for number, cells in rows:
        if _is_remark(cells, numeric, number >= last):
            remarks.append(f"{number} ({next(filter(None, map(text_in, cells)), '')[:30]})")
        else:
            kept.append((number, cells))
    if remarks:
        notes.append(
            Note(
                "warning", f"Rows that are no data left out: {listed(remarks, 4)}", "rows_left_out"
            )
        )
    return kept


def _check_widths(rows: list[Row], header: list[Cell], sheet: Sheet) -> None:
    """A delimiter inside a value shifts the rest of its row past the last header."""
    width = max(place for place, cell in enumerate(header) if cell != "") + 1
    for number, cells in rows if sheet.delimiter else ():
        if any(cell != "" for cell in cells[width:]):
            raise InputError(
                f"Row {number} has more values than the header has names ({width}). Name every "
                f"column, and put quotes round values that hold {sheet.delimiter!r}."
            )


def _table(path: Path, sheet: Sheet, notes: list[Note]) -> Table:
    (number, header), *rows = sheet.rows
    if all(is_missing(cell) or is_number(cell) for cell in header):
        raise InputError(f"The table has no header: row {number} holds only numbers. Add one.")
    stated = [""] * len(header)
    if rows and is_units_row(rows[0][1]):
        stated = [text_in(cell).strip("()[] ") for cell in rows.pop(0)[1]]
    rows = _body(rows, header, notes)
    if not rows:
        raise InputError(f"The table has no rows under its header (row {number}). Add the data.")
    _check_widths(rows, header, sheet)
    used = [n for n, name in enumerate(header) if name != "" or any(r[n] != "" for _, r in rows)]
    names = [text_in(header[n]) or f"column {n + 1}" for n in used]
    if repeated := [name for name, count in Counter(names).items() if count > 1]:
        notes.append(
            Note(
                "warning", f"Repeated headers were numbered: {listed(repeated)}", "repeated_headers"
            )
        )
    cells, units = {}, {}
    for name, written, n in zip(unique_names(names), names, used, strict=True):
        cells[name] = [row[n] for _, row in rows]
        own = split_header(written)[1]
        units[name] = (own if unit_of(own) else "") if is_blank(stated[n]) else stated[n]
    locale = Locale.of((cell for _, row in rows for cell in row), sheet.delimiter)
    numbers = [number for number, _ in rows]
    return Table(path, sheet.encoding, cells, units, numbers, locale, notes, sheet.comments)


def load_table(
    path: PathLike,
    encoding: str | None,
    recognise: Callable[[str], bool] = lambda header: bool(_USUAL_HEADER.fullmatch(header)),
    most_rows: int | None = None,
) -> Table:
    """The table in a file. Headers that `recognise` knows help to pick the row and the sheet."""
    file = as_path(path)
    sheets, notes = read_sheets(file, encoding)
    if (wanted := getattr(path, "sheet", None)) is not None:
        names = [sheet.name for sheet in sheets]
        if str(wanted) not in names and str(wanted) in map(str, range(1, len(names) + 1)):
            wanted = names[int(wanted) - 1]
        with naming(file):
            sheets = [sheets[names.index(find_name(str(wanted), names, "sheet"))]]
    found = [header_place(sheet.rows, recognise) for sheet in sheets]
    best = max(range(len(sheets)), key=lambda n: (found[n][0], len(sheets[n].rows) > 2))
    if sheets[1:]:
        notes.append(
            Note(
                "guessed", f"Sheet {sheets[best].name!r} was read, of {len(sheets)}", "sheet_chosen"
            )
        )
    with naming(file):
        rows = with_one_header(sheets[best].rows[:most_rows], found[best][1], recognise)
        if not found[best][0] and _lacks_header(rows):
            rows = [(0, [f"column {n + 1}" for n in range(len(rows[0][1]))]), *rows]
            notes.append(Note("guessed", "The table has no header: row 1 is data", "no_header"))
        return _table(file, replace(sheets[best], rows=rows), notes)


def read_table(
    path: PathLike, *, encoding: str | None = None, sheet: str | int | None = None
) -> pd.DataFrame:
    """Read a CSV, TSV or xlsx table, as spreadsheets save them, into a pandas DataFrame.

    Headers stay as written. A column of numbers becomes floats, and any other stays text.
    `attrs["units"]` has the stated units by header, `attrs["rows"]` each row's number in the
    file, and `attrs["notes"]` the guesses, which are also raised as `PetroWarning`s.

    Args:
        path: A CSV, TSV, xlsx or xls file, or a `TableFile`.
        encoding: The text encoding; detected if not given.
        sheet: A workbook's sheet, by name or by number from 1.

    Returns:
        A DataFrame.

    Raises:
        InputError: The file cannot be read, or a number in it is ambiguous.

    Example:
        wp.read_table("lab.xlsx", sheet="Plugs")
    """
    table = load_table(path if sheet is None else TableFile(path, sheet), encoding)
    with naming(table.path):
        frame = table.frame({header: table.column(header) for header in table.cells}, table.units)
    warn(table.notes, table.path.name)
    return frame
