"""The one place where a user's bytes become text."""

import codecs
from pathlib import Path

from chancegrid.domain import limits
from chancegrid.domain.errors import InputError

# The UTF-32 marks come first, because the little-endian one begins like UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)


def read_text(path: Path, encoding: str | None = None) -> str:
    """The text of a file, with Unix line ends and no byte-order mark."""
    return decode(read_bytes(path), path, encoding)[0]


def read_bytes(path: Path) -> bytes:
    """A file within the size limit."""
    limits.check_file(path)
    try:
        with path.open("rb") as handle:
            # A pipe states no size, so the limit is checked on what arrives too.
            content = handle.read() if path.is_file() else handle.read(limits.MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from error
    limits.check_bytes(len(content), path)
    return content


def decode(content: bytes, path: Path, encoding: str | None) -> tuple[str, tuple[str, ...]]:
    """The text, and a warning if its code page had to be assumed. A byte-order mark overrules."""
    marked = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    known = marked or encoding or _unmarked_utf16(content)
    warnings: tuple[str, ...] = ()
    try:
        text = content.decode(known or "utf-8")
    except LookupError:
        raise InputError(f"{path}: --encoding {encoding} is not a known text encoding") from None
    except UnicodeDecodeError as error:
        line = content[: error.start].decode(known or "utf-8", "replace").count("\n") + 1
        if known:
            byte = content[error.start]
            raise InputError(f"{path}: line {line}: byte {byte:#04x} is not {known}") from None
        text = content.decode("cp1252", "replace")
        warnings = (
            f"{path}: line {line} is not UTF-8, so the file was read as Windows-1252; "
            "--encoding names another code page",
        )
    text = text.lstrip("\ufeff").rstrip("\x00\x1a")
    if "\x00" in text:
        raise InputError(f"{path}: holds binary data, not text")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n"), warnings


def _unmarked_utf16(content: bytes) -> str | None:
    """In UTF-16, every other byte of digits and Latin letters is zero."""
    even, odd = content[:4096:2].count(0), content[1:4096:2].count(0)
    if max(even, odd) * 4 <= len(content[:4096]) or min(even, odd) * 4 > max(even, odd):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"
