"""What a case format is given, and what it must offer."""

import datetime
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

from chancegrid.domain.system import System
from chancegrid.inputs.records.document import read_document
from chancegrid.options.tables import TableOptions


@dataclass(frozen=True)
class CaseRequest:
    """A file or folder, and how the user wants it read. A reader may give more than is asked."""

    path: Path
    date: datetime.date | None = None
    replace_wind: bool = False
    scenarios: int | None = None
    hours: int | None = None
    network: bool | None = None  # None leaves it to the format
    storage: bool | None = None
    options: TableOptions = field(default_factory=TableOptions)
    format_1: bool = False  # overlook what results of format 1 overlooked

    @cached_property
    def document(self) -> tuple[dict[str, Any], tuple[str, ...]]:
        """The content of a JSON or YAML file, parsed once for all formats, and its warnings."""
        return read_document(self.path, self.options.encoding)

    def has_key(self, *keys: str) -> bool:
        """Whether it is a document with one of these keys at its top, in any letter case."""
        return not self.path.is_dir() and any(
            key.strip().lower() in keys for key in self.document[0]
        )


Listed = tuple[list[Path], list[Path]]  # the files that format 1 read, and the rest


def _itself(path: Path) -> list[Path]:
    return [path]


@dataclass(frozen=True)
class Format:
    name: str
    description: str  # completes "A case is …"
    recognises: Callable[[CaseRequest], bool]
    read: Callable[[CaseRequest], System]
    files: Callable[[Path], list[Path]] = _itself  # all that reading it depends on
    listing: Callable[[Path], Listed] | None = None  # the same, if format 1 read fewer of them
    dated: bool = False  # it has no horizon of its own: it takes --date and --replace-wind
