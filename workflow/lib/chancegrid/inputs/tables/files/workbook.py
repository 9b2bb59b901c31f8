"""Excel and OpenDocument workbooks."""

import datetime
import re
import zipfile
from io import BytesIO
from pathlib import Path

import numpy as np
from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from chancegrid.domain import limits
from chancegrid.domain.errors import InputError
from chancegrid.inputs.tables.files.archive import DAMAGED_ZIP
from chancegrid.inputs.tables.values.cells import is_number
from chancegrid.inputs.tables.values.grid import TEXT, Grid, ShapeCheck, new_grid

_CELL = re.compile(rb"""\sr=["']([A-Z]{1,9})(\d{1,15})""")
_DAY_ZERO = datetime.datetime(1899, 12, 31)


def read_workbook(
    content: bytes, path: Path, sheet: str | None, prices: bool, check_shape: ShapeCheck
) -> Grid:
    try:
        if content.startswith(b"PK"):
            _check_size(content, path)
        book = CalamineWorkbook.from_filelike(BytesIO(content))
        name = _choose(book, path, sheet, prices)
        cells = book.get_sheet_by_name(name)
        check_shape(cells.total_height + 1, cells.total_width + 1)
        rows = cells.to_python(skip_empty_area=False) or [[]]
    except BaseException as error:
        # A panic of the workbook library is no Exception, and its class cannot be imported.
        if (
            not isinstance(error, (CalamineError, *DAMAGED_ZIP))
            and "Panic" not in type(error).__name__
        ):
            raise
        raise InputError(f"{path}: cannot be opened as a workbook: {error}") from error
    text = np.array([[_text(cell) for cell in row] for row in rows], dtype=TEXT)
    stored = np.array([[c if type(c) in (int, float) else np.nan for c in row] for row in rows])
    return new_grid(f"{path}, sheet {name!r}", text, stored.astype(float))


def _check_size(content: bytes, path: Path) -> None:
    """A small archive can hold a huge sheet, or one cell that is very far from the others."""
    with zipfile.ZipFile(BytesIO(content)) as archive:
        limits.check_bytes(sum(part.file_size for part in archive.infolist()), f"{path}, unpacked")
        for part in archive.namelist():
            xml = archive.read(part) if "sheet" in part and part.endswith(".xml") else b""
            letters, rows = b"", 0
            for cell in _CELL.finditer(xml):
                letters = max(letters, cell[1].rjust(9, b"@"))
                rows = max(rows, int(cell[2]))
            columns = sum((c - 64) * 26**i for i, c in enumerate(reversed(letters)))
            limits.check_cells(columns * rows, path)


def _choose(book: CalamineWorkbook, path: Path, asked: str | None, prices: bool) -> str:
    """The sheet asked for, or the only one that can be meant.

    One option serves all the tables of a run. So it is void for a workbook with one table, and
    prices come from a sheet that is named for them unless another such sheet is asked for.
    """
    sheets = [s for s in book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
    visible = [s.name for s in sheets if s.visible == SheetVisibleEnum.Visible]
    fitting = [name for name in visible if ("price" in name.casefold()) == prices]
    named = [s.name for s in sheets if asked and s.name.strip().casefold() == asked.casefold()]
    if named and not (prices and fitting and named[0] not in fitting):
        return named[0]
    tables = fitting or visible
    if len(tables) > 1:
        tables = [name for name in tables if _has_numbers(book, name)] or tables[:1]
    listed = ", ".join(repr(s.name) for s in sheets)
    if asked and not named and len(visible) > 1 and not (prices and len(fitting) == 1):
        raise InputError(f"{path}: has no sheet {asked!r}; its sheets are {listed}")
    if len(tables) != 1:
        raise InputError(f"{path}: has the sheets {listed}; say which to read with --sheet")
    return tables[0]


def _has_numbers(book: CalamineWorkbook, name: str) -> bool:
    rows = book.get_sheet_by_name(name).to_python(nrows=200)
    cells = (cell for row in rows for cell in row)
    return any(type(c) in (int, float) or (isinstance(c, str) and is_number(c)) for c in cells)


def _text(cell: object) -> str:
    if type(cell) in (int, float):
        return ""
    if type(cell) is datetime.date:
        cell = datetime.datetime.combine(cell, datetime.time())
    if isinstance(cell, datetime.time):
        cell = datetime.datetime.combine(_DAY_ZERO, cell)
    if isinstance(cell, datetime.datetime) and cell.year <= 1900:
        cell = cell - _DAY_ZERO  # a time of day, which Excel keeps as a date at 24:00 and after
    if isinstance(cell, datetime.timedelta):
        hours, minutes = divmod(round(cell.total_seconds() / 60), 60)
        return f"{hours:02}:{minutes:02}"
    return str(cell).strip()
