"""Files that are either whole or absent, and their checksums."""

import hashlib
import io
import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from chancegrid.domain.errors import InputError

if TYPE_CHECKING:
    _LocalPath = Path
else:
    _LocalPath = type(Path())  # Python 3.11 cannot subclass Path itself


class MemoryFile(_LocalPath):
    """A file that exists in memory alone. Every reader takes it as it takes one on disk."""

    content = b""

    @classmethod
    def holding(cls, name: str, content: bytes) -> Self:
        file = cls(name)
        file.content = content
        return file

    def open(self, *_: Any, **__: Any) -> Any:
        return io.BytesIO(self.content)

    def stat(self, **_: Any) -> os.stat_result:
        return os.stat_result((stat.S_IFREG, 0, 0, 1, 0, 0, len(self.content), 0, 0, 0))

    def exists(self, **_: Any) -> bool:
        return True

    is_file = exists

    def is_dir(self, **_: Any) -> bool:
        return False

    def __reduce__(self) -> tuple[Any, ...]:
        return self.holding, (str(self), self.content)


@contextmanager
def atomic(path: Path) -> Iterator[Path]:
    """Yield a scratch path with the same suffix, which replaces `path` if the block succeeds."""
    scratch = path.with_name(f".{os.getpid()}.{path.name}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            yield scratch
            with scratch.open("rb+") as handle:
                os.fsync(handle.fileno())
            scratch.replace(path)
        finally:
            scratch.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror or error}") from error


def write_text(path: Path, text: str) -> None:
    """Write UTF-8 with Unix line ends, atomically."""
    with atomic(path) as scratch:
        scratch.write_bytes(text.encode())


def sha256(path: Path) -> str:
    """The SHA-256 of a file."""
    with path.open("rb") as handle:
        return hashlib.file_digest(handle, "sha256").hexdigest()
