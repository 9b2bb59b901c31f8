"""A table with named columns."""

import csv
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from chancegrid.arrays import Floats, Ints
from chancegrid.errors import InputError
from chancegrid.inputs.options import TableOptions
from chancegrid.inputs.text import read_text


class Table:
    def __init__(self, path: Path, options: TableOptions, key: str) -> None:
        self.path = path
        self.warnings: tuple[str, ...] = ()
        self._head, *self._rows = csv.reader(read_text(path, options.encoding).splitlines())
        self.require(key)

    def require(self, *columns: str) -> None:
        for column in columns:
            if column not in self._head:
                raise InputError(f"{self.path}: has no column {column!r}")

    def columns_except(self, columns: Sequence[str]) -> list[str]:
        return [name for name in self._head if name not in columns]

    def place(self, row: int, column: str) -> str:
        return f"{self.path}: row {row + 2}, column {column}"

    def texts(self, column: str) -> list[str]:
        self.require(column)
        position = self._head.index(column)
        return [row[position] for row in self._rows]

    def numbers(self, column: str, rows: Ints | None = None) -> Floats:
        values = np.array(self.texts(column), dtype=float)
        return values if rows is None else values[rows]

    def number(self, row: int, column: str) -> float:
        return float(self.texts(column)[row])

    def optional(self, row: int, column: str) -> float | None:
        if column not in self._head or self.texts(column)[row] in ("", "NA"):
            return None
        return self.number(row, column)
