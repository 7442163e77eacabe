"""A CSV or TSV file, or a workbook, as numbered rows of cells."""

import csv
import datetime
import io
import re
import warnings
import zipfile
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, TypeAlias

from welly_petro.curves.labels import unit_of
from welly_petro.curves.spelling import composed
from welly_petro.errors import InputError, Note
from welly_petro.io.dlis import binary_format
from welly_petro.io.encoding import decode
from welly_petro.io.files import MEGABYTE, PathLike, as_path, naming, read_bytes

Cell: TypeAlias = str | float
Row: TypeAlias = tuple[int, list[Cell]]

LARGEST_TABLE = 100 * MEGABYTE
MOST_COLUMNS = 5000
_MOST_CELLS = 20_000_000
_ZIP = b"PK\x03\x04"
_PETREL_HEADER = re.compile(r"(?ms)^BEGIN HEADER *\n(.+?)^END HEADER *$")
_TABLE_SUFFIXES = (".csv", ".tsv", ".tab", ".xlsx", ".xlsm", ".xls", ".xlsb", ".ods")
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"


@dataclass
class Sheet:
    """The rows that are not empty, each with its number in the file and all of one length."""

    name: str
    rows: list[Row]
    delimiter: str = ""
    encoding: str = "xlsx"
    comments: tuple[str, ...] = ()


def is_table(path: PathLike) -> bool:
    """Whether a file is a table and not LAS: by its suffix, or failing that its first lines."""
    file = as_path(path)
    if file.suffix.lower() in (*_TABLE_SUFFIXES, ".las"):
        return file.suffix.lower() != ".las"
    try:
        if binary_format(file) or not file.is_file():
            return False
        with file.open("rb") as stream:
            head = stream.read(2**16)
        return head.startswith((_ZIP, _OLD_OFFICE)) or not re.search(
            r"(?m)^[ \t]*~", decode(head).content
        )
    except (OSError, InputError):
        return False


def _check_size(rows: int, width: int) -> None:
    if width > MOST_COLUMNS or rows * width > _MOST_CELLS:
        raise InputError(
            f"The table is over the limit of {MOST_COLUMNS:,} columns or {_MOST_CELLS:,} cells. "
            "Split it."
        )


def _sheet(name: str, rows: list[Row], delimiter: str = "") -> Sheet:
    rows = [row for row in rows if any(cell != "" for cell in row[1])]
    width = max((len(cells) for _, cells in rows), default=0)
    _check_size(len(rows), width)
    return Sheet(name, [(n, cells + [""] * (width - len(cells))) for n, cells in rows], delimiter)


def _clean(text: str) -> str:
    return composed(text).replace("\0", "").replace("\xa0", " ").strip()


def _petrel_sheet(text: str, block: re.Match[str]) -> Sheet:
    """Petrel lists the column names one to a line, above rows parted by spaces."""
    names = [line.split(",")[-1].strip() for line in block[1].strip().split("\n")]
    if unit := re.search(r"(?m)^# Unit in depth: *(\w+)", text[: block.start()]):
        names = [f"MD ({unit[1]})" if name == "MD" else name for name in names]
    first = text.count("\n", 0, block.end()) + 1
    rows: list[Row] = [(first, [*names])]
    for number, line in enumerate(text[block.end() :].split("\n"), first):
        words = re.findall(r'"[^"]*"|\S+', line)
        if words and len(words) != len(names):
            raise InputError(
                f"Row {number} has {len(words)} values for {len(names)} columns. Mend it."
            )
        rows.append((number, [_clean(word.strip('"')) for word in words]))
    return _sheet("", rows, " ")


def _has_semicolons_only_in_cells(lines: list[str]) -> bool:
    """Commas part every line alike, and the first semicolon is in a row of data, not a header."""
    first = next((line for line in lines if ";" in line), None)
    if first is None or first is lines[0] or len({line.count(",") for line in lines}) > 1:
        return False
    return any(re.fullmatch(r"\s*-?[\d.]+\s*", cell) for cell in first.split(",")[:-1])


def _delimiter(text: str) -> str:
    """Commas come last, because they are also decimal marks."""
    unquoted = re.sub(r'"[^"]*"', "x", text[: 2**16])
    lines = [line for line in unquoted.split("\n") if line.strip() and not line.startswith("#")]
    lines = lines[:200]
    share = {mark: sum(mark in line for line in lines) for mark in ("\t", ";", "|", ",")}
    padded = sum(bool(re.search(r"[,;]\t|\t[,;]", line)) for line in lines)
    if _has_semicolons_only_in_cells(lines):
        return ","
    for mark, count in share.items():
        if count > len(lines) / 2 and not (mark == "\t" and padded > len(lines) / 2):
            return mark
    mark = max(share, key=lambda mark: share[mark])
    return mark if share[mark] > 1 else " "


def _text_sheet(text: str) -> Sheet:
    if block := _PETREL_HEADER.search(text, 0, 2**16):
        return _petrel_sheet(text, block)
    declared = re.match(r'"?sep=([^\n"])"?[^\n]*', text, re.IGNORECASE)
    text = text[declared.end() :] if declared else text
    delimiter = declared[1] if declared else _delimiter(text)
    comments = tuple(re.findall(r"(?m)^[ \t]*#.*", text[: 2**16]))
    if delimiter in " \t":
        text = _without_comments(text)
    if delimiter == " ":
        # Names may hold single spaces if the columns are further apart than that.
        wide = len(re.findall(r"(?m)^.*\S  +\S", text)) > text.strip().count("\n") / 2
        text = re.sub(r"(?m)^ +| +$", "", text)
        if wide:
            text, delimiter = re.sub("  +", "\t", text), "\t"
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    rows: list[Row] = []
    line = 1
    try:
        for cells in reader:
            spilt = [cell for cell in cells if "\n" in cell]
            if any(delimiter in cell.partition("\n")[2] for cell in spilt) and text.count('"') % 2:
                raise csv.Error("a quote is opened and never closed")
            rows.append((line, [_clean(cell) for cell in cells]))
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"Row {line} cannot be read: {error}. Check its quotes.") from None
    return replace(_sheet("", rows, delimiter), comments=comments)


def _without_comments(text: str) -> str:
    """Blank the comment lines, but for the last above the data if nothing else is a header."""
    text = re.sub(r"(?m)^[ \t]*#?[-=_# \t]{4,}$", "", text)
    head = re.match(r"(?:[ \t]*(?:#.*)?\n)*", text)[0]  # type: ignore[index]
    first = text[len(head) :].partition("\n")[0].split()
    lines, body = head.split("\n"), text[len(head) :]
    has_header = first and not any(re.fullmatch(r"-?[\d.,]+", word) for word in first)
    if has_header and not all(unit_of(word.strip("()[]")) for word in first):
        return "\n" * (len(lines) - 1) + body
    kept = [place for place, line in enumerate(lines) if line.strip()][-1:]
    bare = [re.sub(r"^\s*# ?(?!\t)", "", t) if n in kept else "" for n, t in enumerate(lines)]
    return "\n".join(bare) + body


def _other_workbook_sheets(content: bytes) -> list[Sheet]:
    """Read .xls, .xlsb and .ods. Their number formats are not seen, so 20 % comes as 0.2."""
    import python_calamine as calamine

    def cell(value: Any) -> Cell:
        is_number = isinstance(value, int | float) and not isinstance(value, bool)
        return float(value) if is_number else _clean(str(value)).removesuffix(" 00:00:00")

    sheets = []
    try:
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(content))
        for about in book.sheets_metadata:
            if about.visible == calamine.SheetVisibleEnum.Visible:
                sheet = book.get_sheet_by_name(about.name)
                _check_size(sheet.total_height, sheet.total_width)
                rows = enumerate(sheet.to_python(skip_empty_area=False), 1)
                made = _sheet(about.name, [(number, list(map(cell, row))) for number, row in rows])
                sheets.append(replace(made, encoding="workbook"))
    except (InputError, KeyboardInterrupt, MemoryError):
        raise
    except BaseException as error:  # A damaged file can make the Rust library panic.
        raise InputError(
            f"This is a damaged or password-protected workbook ({error}). Save it again, as xlsx."
        ) from None
    return sheets


def _cell(cell: Any, formula: Any) -> Cell:
    value = cell.value
    if value is None:
        if formula.data_type == "f" and cell.data_type == "n":
            raise InputError(
                f"Cell {formula.coordinate} is a formula with no saved result. Open the workbook "
                "in a spreadsheet program and save it."
            )
        return ""
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    if isinstance(value, bool) or not isinstance(value, int | float):
        # The mark that keeps text from being read as a number or as a guarded formula.
        return f"'{value}" if re.match(r"'+[-=+@]", str(value)) else _clean(str(value))
    percent = "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format or "")
    return f"{value * 100:.13g}%" if percent else float(value)


def _worksheet(sheet: Any, formulas: Any) -> Sheet:
    # The size that a workbook states is often wrong.
    sheet.reset_dimensions()
    formulas.reset_dimensions()
    rows: list[Row] = []
    seen = 0
    for number, pair in enumerate(zip(sheet.iter_rows(), formulas.iter_rows(), strict=True), 1):
        _check_size(seen := seen + len(pair[0]) + 1, 1)
        cells = [_cell(cell, formula) for cell, formula in zip(*pair, strict=True)]
        while cells and cells[-1] == "":
            cells.pop()
        if cells:
            rows.append((number, cells))
    return _sheet(sheet.title, rows)


def _workbook_sheets(content: bytes) -> list[Sheet]:
    import openpyxl

    try:
        unpacked = sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(content)).infolist())
        if unpacked > 5 * LARGEST_TABLE:
            raise InputError(f"The workbook unpacks to {unpacked // MEGABYTE:,} MB. Split it.")
        with warnings.catch_warnings():
            # openpyxl warns of styles and extensions, which do not touch the values.
            warnings.simplefilter("ignore", UserWarning)
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=data_only)
                for data_only in (True, False)
            )
            shown = [sheet for sheet in values.worksheets if sheet.sheet_state == "visible"]
            return [_worksheet(sheet, formulas[sheet.title]) for sheet in shown]
    except InputError:
        raise
    except Exception as error:  # A damaged workbook fails in zipfile, zlib, xml or openpyxl.
        raise InputError(f"This is no readable xlsx workbook ({error}). Save it again.") from error


def read_sheets(path: Path, encoding: str | None) -> tuple[list[Sheet], list[Note]]:
    """The file's sheets that hold anything; a text file is one sheet."""
    content = read_bytes(path, LARGEST_TABLE)
    with naming(path):
        notes: list[Note] = []
        is_zip = content.startswith(_ZIP)
        if content.startswith(_OLD_OFFICE) or (is_zip and path.suffix.lower() in (".xlsb", ".ods")):
            sheets = _other_workbook_sheets(content)
        elif is_zip:
            sheets = _workbook_sheets(content)
        else:
            text = decode(content, encoding)
            if re.search(r"(?mi)^\s*~(V|C)[a-z]*\b", text.content[:4096]):
                raise InputError("This is a LAS file, not a table. Read it with read_well.")
            sheets, notes = [_text_sheet(text.content)], list(text.notes)
            sheets[0].encoding = text.encoding
        sheets = [sheet for sheet in sheets if sheet.rows]
        if not sheets:
            raise InputError("The table is empty. Export or copy it again.")
    return sheets, notes
