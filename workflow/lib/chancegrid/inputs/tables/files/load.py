"""From a file to its cells. The format is told from the content, not from the name."""

from pathlib import Path

import numpy as np

from chancegrid.domain import limits
from chancegrid.inputs.tables.files.archive import archived_text, gunzip
from chancegrid.inputs.tables.files.delimited import read_delimited
from chancegrid.inputs.tables.values.grid import Grid, ShapeCheck
from chancegrid.inputs.text import decode, read_bytes
from chancegrid.options.tables import TableOptions

_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def load(path: Path, options: TableOptions, check: ShapeCheck, *, prices: bool = False) -> Grid:
    """The cells of a text, Excel or Parquet table. `prices` picks that sheet of a workbook."""

    def check_shape(rows: int, columns: int) -> None:
        limits.check_columns(columns, path)
        check(rows, columns)
        limits.check_cells(rows * columns, path)

    content = read_bytes(path)
    if content.startswith(b"\x1f\x8b"):
        content = gunzip(content, path)
    elif content.startswith(_WORKBOOKS[0]):
        content = archived_text(content, path) or content
    if content.startswith(b"PAR1"):
        from chancegrid.inputs.tables.files.parquet import read_parquet

        grid = read_parquet(content, path, check_shape)
    elif content.startswith(_WORKBOOKS):
        from chancegrid.inputs.tables.files.workbook import read_workbook

        grid = _trim(read_workbook(content, path, options.sheet, prices, check_shape))
    else:
        text, warnings = decode(content, path, options.encoding)
        del content
        grid = _trim(read_delimited(text, path, options.decimal, check_shape))
        grid.notes.extend(warnings)
    if not grid.height or not grid.width:
        raise grid.error("has no rows of data")
    return grid


def _trim(grid: Grid) -> Grid:
    """Without empty rows and columns."""
    filled = grid.filled()
    rows, columns = np.asarray(filled.any(axis=1)), np.asarray(filled.any(axis=0))
    return grid.take(slice(None) if rows.all() else rows, columns)
