"""A table's cells, whatever the file format, each knowing its place in the file."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from chancegrid.domain.arrays import Bools, Floats, Ints
from chancegrid.domain.errors import InputError

TEXT = np.dtypes.StringDType()
Texts = np.ndarray[Any, Any]  # of TEXT
Index = slice | Sequence[int] | Ints | Bools
ShapeCheck = Callable[[int, int], None]  # refuses too many (rows, columns) before they are read
ALL = slice(None)
_LISTED = 16  # columns in one message


@dataclass(frozen=True, eq=False)
class Grid:
    """R rows and C columns. A cell is text, or a number that its file stores as one."""

    source: str  # the file, and the sheet if any
    text: Texts  # (R, C), stripped; "" where the cell is empty or stored
    stored: Floats  # (R, C), NaN where the cell is empty or text
    rows: Ints  # (R,), as the file counts them, from 1
    columns: Ints  # (C,), likewise
    names: tuple[str, ...] | None = None  # the header, once it is known
    separator: str | None = None  # of a text file
    even: bool = False  # whether the first lines of a text file all have as many separators
    above: tuple[str, ...] = ()  # the lines of text above the table
    turned: bool = False  # whether these rows are the file's columns
    notes: list[str] = field(default_factory=list)  # one list for all the parts of a table
    facts: dict[str, str] = field(default_factory=dict)  # what was taken for what; likewise

    @property
    def height(self) -> int:
        return len(self.rows)

    @property
    def width(self) -> int:
        return len(self.columns)

    def take(self, rows: Index = ALL, columns: Index = ALL) -> "Grid":
        kept = np.arange(self.width)[columns]
        if len(kept) and (np.diff(kept) == 1).all():
            columns = slice(kept[0], kept[-1] + 1)  # a view, not a copy
        return replace(
            self,
            text=self.text[rows][:, columns],
            stored=self.stored[rows][:, columns],
            rows=self.rows[rows],
            columns=self.columns[kept],
            names=self.names and tuple(self.names[c] for c in kept),
        )

    def filled(self) -> Bools:
        filled: Bools = (self.text != "") | ~np.isnan(self.stored)
        return filled

    def cell(self, row: int, column: int) -> str:
        number = self.stored[row, column]
        return str(self.text[row, column]) if np.isnan(number) else f"{number:.15g}"

    def row(self, row: int) -> list[str]:
        return [self.cell(row, column) for column in range(self.width)]

    def sample(self, column: int) -> list[str]:
        """Up to 200 filled cells from all over a column, to tell what it holds."""
        filled = np.flatnonzero(self.take(columns=[column]).filled())
        return [self.cell(row, column) for row in filled[:: len(filled) // 200 + 1]]

    def distinct(self, column: int) -> tuple["Labels", Ints]:
        """A column's different cells as they first appear, and each row's index among them."""
        numbers = self.stored[:, column]
        stored = ~np.isnan(numbers)
        if stored.all():
            _, first, group = np.unique(numbers, return_index=True, return_inverse=True)
            texts = [f"{number:.15g}" for number in numbers[np.sort(first)].tolist()]
            codes = np.argsort(np.argsort(first))[group]
        else:
            cells = self.down(column).texts if stored.any() else self.text[:, column].tolist()
            texts = list(dict.fromkeys(cells))
            code = {text: index for index, text in enumerate(texts)}
            codes = np.fromiter(map(code.__getitem__, cells), np.int64, len(cells))
        return Labels(self, texts, lambda i: self.place(int(np.argmax(codes == i)), column)), codes

    def down(self, column: int) -> "Labels":
        texts = [self.cell(row, column) for row in range(self.height)]
        return Labels(self, texts, lambda row: self.place(row, column))

    def across(self) -> "Labels":
        return Labels(self, list(self.names or ()), lambda c: f"header, column {self.columns[c]}")

    def heading(self, column: int) -> str:
        name = self.names[column] if self.names else ""
        line = f"{'row' if self.turned else 'column'} {self.columns[column]}"
        return f"{line} ({shorten(name)})" if name else line

    def headings(self, columns: Sequence[int] | None = None, joint: str = ", ") -> str:
        columns = range(self.width) if columns is None else columns
        more = f" and {len(columns) - _LISTED:,} more" if len(columns) > _LISTED else ""
        return joint.join(map(self.heading, columns[:_LISTED])) + more

    def place(self, row: int, column: int) -> str:
        return f"{'column' if self.turned else 'row'} {self.rows[row]}, {self.heading(column)}"

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.source}: {cause}")

    def cell_error(self, row: int, column: int, cause: str) -> InputError:
        return self.error(f"{self.place(row, column)}: {quote(self.cell(row, column))} {cause}")

    def refuse(self, faulty: Bools, cause: str) -> None:
        """Raise at the first of the (R, C) faulty cells, if there is one."""
        if count := int(faulty.sum()):
            row, column = divmod(int(faulty.argmax()), self.width)
            others = f" (the first of {count:,} such cells)" if count > 1 else ""
            raise self.cell_error(row, column, cause + others)

    def note(self, what: str) -> None:
        if (note := f"{self.source}: {what}") not in self.notes:
            self.notes.append(note)


@dataclass(frozen=True, eq=False)
class Labels:
    """Cells that name something, such as hours, from a column or from the header."""

    grid: Grid
    texts: list[str]
    place: Callable[[int], str]

    def error(self, index: int, cause: str) -> InputError:
        return self.grid.error(f"{self.place(index)}: {quote(self.texts[index])} {cause}")


def new_grid(source: str, text: Texts, stored: Floats | None = None, **fields: Any) -> Grid:
    """A whole file's cells, numbered from its first row and column unless `rows` is given."""
    fields.setdefault("rows", np.arange(1, len(text) + 1))
    stored = np.broadcast_to(np.nan, text.shape) if stored is None else stored
    return Grid(source, text, stored, columns=np.arange(1, text.shape[1] + 1), **fields)


def first_repeat(keys: Ints) -> tuple[int, int] | None:
    """The first index whose key came before, and the index where it did."""
    _, first, group = np.unique(keys, return_index=True, return_inverse=True)
    repeats = np.flatnonzero(first[group] != np.arange(len(keys)))
    return (int(repeats[0]), int(first[group[repeats[0]]])) if len(repeats) else None


def shorten(text: str) -> str:
    return " ".join(text.split()) if len(text) <= 60 else " ".join(text[:57].split()) + "…"


def quote(text: str) -> str:
    return repr(shorten(text)) if text else "the cell"
