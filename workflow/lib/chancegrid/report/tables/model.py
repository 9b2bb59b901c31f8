"""A table's headings and rows, apart from any file format."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Generic, TypeVar

from chancegrid.report.tables.styles import Style, Value

Row = TypeVar("Row")


@dataclass(frozen=True)
class Heading:
    key: str  # in CSV
    title: str
    style: Style
    group: str = ""  # a heading above several columns


@dataclass(frozen=True)
class Column(Generic[Row]):
    heading: Heading
    value: Callable[[Row], Value]
    strong: Callable[[Row], bool] | None = None


@dataclass(frozen=True)
class TableLine:
    values: tuple[Value, ...]
    strong: frozenset[int]  # the columns set in bold
    flagged: bool  # its solve fell short
    opens_block: bool  # a rule goes above it


@dataclass(frozen=True)
class Table:
    title: str
    headings: tuple[Heading, ...]
    lines: tuple[TableLine, ...]
    notes: tuple[str, ...]

    @property
    def shown(self) -> list[int]:
        """The columns that a person sees: those that have any value."""
        return [
            index
            for index in range(len(self.headings))
            if any(line.values[index] is not None for line in self.lines)
        ]

    @property
    def groups(self) -> list[tuple[str, int]]:
        """Each heading above the shown columns, with how many it spans. Empty if there is none."""
        names = [self.headings[index].group for index in self.shown]
        return [(name, len(list(run))) for name, run in groupby(names)] if any(names) else []

    def text(self, line: TableLine, index: int) -> str:
        return self.headings[index].style.show(line.values[index])


class Builder(Generic[Row]):
    """Collects columns, each a function of a row."""

    def __init__(self, rows: Sequence[Row]) -> None:
        self._rows = rows
        self._columns: list[Column[Row]] = []
        self.group = ""  # above the columns that are added from now on
        self.prefix = ""  # before their keys

    def add(
        self,
        key: str,
        title: str,
        style: Style,
        value: Callable[[Row], Value],
        strong: Callable[[Row], bool] | None = None,
    ) -> None:
        self._columns.append(
            Column(Heading(self.prefix + key, title, style, self.group), value, strong)
        )

    def add_field(
        self, field: str, title: str, style: Style, record: Callable[[Row], object | None]
    ) -> None:
        """A column named after a field of each row's `record`, and empty where a row has none."""

        def value(row: Row) -> Value:
            found = record(row)
            return None if found is None else getattr(found, field)

        self.add(field, title, style, value)

    def table(
        self,
        title: str,
        notes: Sequence[str],
        flagged: Callable[[Row], object] = lambda _: False,
        block: Callable[[Row], object] = lambda _: None,
    ) -> Table:
        """Rows with the same `block` stand together."""
        lines = [
            TableLine(
                tuple(column.value(row) for column in self._columns),
                frozenset(i for i, c in enumerate(self._columns) if c.strong and c.strong(row)),
                bool(flagged(row)),
                position > 0 and block(row) != block(self._rows[position - 1]),
            )
            for position, row in enumerate(self._rows)
        ]
        return Table(title, tuple(c.heading for c in self._columns), tuple(lines), tuple(notes))
