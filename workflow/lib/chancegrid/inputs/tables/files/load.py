"""From a file to its cells. The format is told from the content, not from the name."""

import gzip
import lzma
import re
import zipfile
import zlib
from io import BytesIO
from pathlib import Path

import numpy as np

from chancegrid.domain import limits
from chancegrid.domain.errors import InputError
from chancegrid.inputs.tables.files.delimited import read_delimited
from chancegrid.inputs.tables.values.grid import Grid, ShapeCheck
from chancegrid.inputs.text import decode, read_bytes
from chancegrid.options.tables import TableOptions

_TEXT_TABLE = re.compile(r"(?!__MACOSX/).*\.[ct]sv", re.IGNORECASE)
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def load(path: Path, options: TableOptions, check: ShapeCheck, *, prices: bool = False) -> Grid:
    """The cells of a text, Excel or Parquet table. `prices` picks that sheet of a workbook."""

    def check_shape(rows: int, columns: int) -> None:
        limits.check_columns(columns, path)
        check(rows, columns)
        limits.check_cells(rows * columns, path)

    content = read_bytes(path)
    if content.startswith(b"\x1f\x8b"):
        content = _unzip(content, path)
    elif content.startswith(_WORKBOOKS[0]):
        content = _archived_text(content, path) or content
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


def _archived_text(content: bytes, path: Path) -> bytes | None:
    """The text tables in a zip archive, one below the other, as markets publish a month of days."""
    try:
        with zipfile.ZipFile(BytesIO(content)) as archive:
            inside = sorted(archive.namelist())
            tables = [name for name in inside if _TEXT_TABLE.fullmatch(name)]
            if not tables or {"[Content_Types].xml", "mimetype"} & set(inside):
                return None
            size = sum(archive.getinfo(name).file_size for name in tables)
            limits.check_bytes(size, f"{path}, unpacked")
            texts = [archive.read(name) for name in tables]
    except (
        zipfile.BadZipFile,
        zlib.error,
        lzma.LZMAError,
        OSError,
        EOFError,
        RuntimeError,
        ValueError,
    ) as error:
        raise InputError(f"{path}: is a damaged workbook or zip archive: {error}") from error
    if len({text.partition(b"\n")[0] for text in texts}) > 1:
        raise InputError(f"{path}: holds tables with different headers; unpack it, and name one")
    return b"\n".join([texts[0], *(text.partition(b"\n")[2] for text in texts[1:])])


def _unzip(content: bytes, path: Path) -> bytes:
    try:
        with gzip.open(BytesIO(content)) as handle:
            limits.check_bytes(handle.seek(limits.MAX_FILE_BYTES + 1), f"{path}, unpacked")
            handle.seek(0)
            return handle.read()
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"{path}: is a damaged gzip file: {error}") from error
