"""A table whose columns are looked up by name, in any order, case and spacing."""

import math
import re
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path

import numpy as np

from chancegrid.domain.arrays import Floats, Ints
from chancegrid.inputs.tables.files.load import load
from chancegrid.inputs.tables.shapes.layout import find_table, refuse_unnamed
from chancegrid.inputs.tables.values.cells import is_missing, to_number, to_whole
from chancegrid.inputs.tables.values.grid import ALL
from chancegrid.inputs.tables.values.names import power_unit, without_unit
from chancegrid.inputs.tables.values.numbers import read_numbers
from chancegrid.options.tables import TableOptions


class NamedTable:
    """The rows below the header that has one of the columns `keys`.

    `options` may be meant for the wind table alone, so what the file shows overrules them.
    """

    def __init__(self, path: Path, options: TableOptions, *keys: str) -> None:
        self.path = path
        grid = load(path, TableOptions(), _any_shape)
        if grid.notes and options.encoding:
            grid = load(path, TableOptions(encoding=options.encoding), _any_shape)
        wanted = set(map(_plain, keys))
        self._grid = find_table(grid, lambda row: not wanted.isdisjoint(map(_plain, row)))
        self._positions = defaultdict(list)
        for position, name in enumerate(self._grid.names or ()):
            for spelling in _spellings(name):
                self._positions[spelling].append(position)
        self.require(next(filter(self.has, keys), keys[0]))
        refuse_unnamed(self._grid)
        self._decimal = self._shown_decimal() or options.decimal
        self._columns: dict[str, Floats] = {}

    @property
    def warnings(self) -> list[str]:
        return self._grid.notes

    @property
    def height(self) -> int:
        return self._grid.height

    def has(self, column: str) -> bool:
        return _plain(column) in self._positions

    def unknown(self, known: re.Pattern[str]) -> list[str]:
        """The other columns that hold more than zeros. `known` is in lower case, with no spaces."""
        return [
            name
            for position, name in enumerate(self._grid.names or ())
            if name
            and not any(map(known.fullmatch, _spellings(name)))
            and not all(
                is_missing(text) or to_whole(text) == 0
                for text in set(self._grid.take(columns=[position]).down(0).texts)
            )
        ]

    def require(self, *columns: str) -> None:
        for column in columns:
            self._position(column)

    def columns_except(self, columns: Sequence[str]) -> list[str]:
        others = {"", *map(_plain, columns)}
        return [name for name in self._grid.names or () if not _spellings(name) & others]

    def place(self, row: int, column: str) -> str:
        return f"{self.path}: {self._grid.place(row, self._position(column))}"

    def texts(self, column: str) -> list[str]:
        """A column with no empty cell."""
        block = self._grid.take(columns=[self._position(column)])
        block.refuse(~block.filled(), "is empty")
        return block.down(0).texts

    def labels(self, column: str) -> list[str]:
        """A column of names in which 1 and 1.0 are the same, and empty where it has none."""
        if not self.has(column):
            return [""] * self.height
        return list(map(label, self._grid.take(columns=[self._position(column)]).down(0).texts))

    def numbers(
        self, column: str, rows: Ints | slice = ALL, *, gaps: bool = False, signed: bool = False
    ) -> Floats:
        """A column, or some rows of it. With `gaps`, a cell that is empty or says NA is NaN."""
        block = self._grid.take(columns=[self._position(column)]).take(rows)
        values = read_numbers(block, self._decimal, gaps=gaps)
        if not signed:
            block.refuse(values < 0, "is negative")
        return values[:, 0]

    def number(self, row: int, column: str) -> float:
        value = self.optional(row, column)
        return float(self.numbers(column, np.array([row]))[0]) if value is None else value

    def optional(self, row: int, column: str, *, signed: bool = False) -> float | None:
        """None where the cell is empty or the column is absent."""
        if not self.has(column):
            return None
        if column not in self._columns:
            self._columns[column] = self.numbers(column, gaps=True, signed=signed)
        value = float(self._columns[column][row])
        return None if math.isnan(value) else value

    def _position(self, column: str) -> int:
        positions = self._positions.get(_plain(column), [])
        if len(positions) != 1:
            count = "more than one" if positions else "no"
            raise self._grid.error(f"has {count} column {column!r}")
        return positions[0]

    def _shown_decimal(self) -> str | None:
        """The mark that most numbers of the first rows prove, since one column may not tell."""
        votes = sum(
            (to_number(text, ".") is not None) - (to_number(text, ",") is not None)
            for text in set(self._grid.text[:50].ravel().tolist())
        )
        return None if not votes else "." if votes > 0 else ","


def label(text: str) -> str:
    """The name of a bus or area, with a whole number in its shortest form."""
    return text if (number := to_whole(text)) is None else str(number)


def _spellings(name: str) -> set[str]:
    """A header with and without its unit in brackets, unless that is a power other than MW."""
    if power_unit(name) not in ("", "MW"):
        return {_plain(name)}
    return {_plain(name), _plain(without_unit(name))}


@lru_cache(maxsize=4096)
def _plain(name: str) -> str:
    if (region := to_whole(name)) is not None:
        return str(region)
    return re.sub(r"[\s_()\[\]]", "", name).casefold()


def _any_shape(rows: int, columns: int) -> None:
    """The limit on a table's cells is the only one that applies."""
