"""Tables that come packed."""

import gzip
import lzma
import re
import zipfile
import zlib
from io import BytesIO
from pathlib import Path

from chancegrid.domain import limits
from chancegrid.domain.errors import InputError

DAMAGED_ZIP = (
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
    OSError,
    EOFError,
    RuntimeError,
    ValueError,
)
_TEXT_TABLE = re.compile(r"(?!__MACOSX/).*\.[ct]sv", re.IGNORECASE)


def archived_text(content: bytes, path: Path) -> bytes | None:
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
    except DAMAGED_ZIP as error:
        raise InputError(f"{path}: is a damaged workbook or zip archive: {error}") from error
    if len({text.partition(b"\n")[0] for text in texts}) > 1:
        raise InputError(f"{path}: holds tables with different headers; unpack it, and name one")
    return b"\n".join([texts[0], *(text.partition(b"\n")[2] for text in texts[1:])])


def gunzip(content: bytes, path: Path) -> bytes:
    try:
        with gzip.open(BytesIO(content)) as handle:
            limits.check_bytes(handle.seek(limits.MAX_FILE_BYTES + 1), f"{path}, unpacked")
            handle.seek(0)
            return handle.read()
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"{path}: is a damaged gzip file: {error}") from error
