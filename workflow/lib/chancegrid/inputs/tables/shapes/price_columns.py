"""Where a prices table keeps the hour, the revenue and the backup cost."""

import re
from dataclasses import replace

import numpy as np

from chancegrid.inputs.tables.shapes.header import counts_up
from chancegrid.inputs.tables.shapes.selection import asked_columns, columns_called
from chancegrid.inputs.tables.shapes.times import is_time_name
from chancegrid.inputs.tables.values import names
from chancegrid.inputs.tables.values.cells import is_number, mostly_numbers
from chancegrid.inputs.tables.values.grid import Grid
from chancegrid.inputs.tables.values.hours import CLOCK, STAMP, style
from chancegrid.options.tables import TableOptions

# Each quantity's own name comes first, and wins over the looser ones.
_REVENUE = (
    frozenset({"revenue", "revenues"}),
    frozenset({"r", "rt", "price", "sellingprice", "marketprice"}),
)
_BACKUP_COST = (
    frozenset({"backupcost", "backupcosts"}),
    frozenset({"b", "bt", "backup", "backupprice", "cost"}),
)
_PRICE = re.compile(
    r"price|revenue|lb?mp|preis|prix|precio|prezzo|spot|[$€£]|(/|per ) ?[km]wh", re.I
)
_POWER = re.compile(r"wind|power|load|demand|generation|forecast|speed", re.I)
_FLAG = "name it with --price-column"
_COLUMNS = "hour, revenue and backup_cost"


def quantity(name: str) -> int | None:
    """0 for a name of the revenue, 1 for one of the backup cost."""
    sides = enumerate((_REVENUE, _BACKUP_COST))
    return next((i for i, (own, loose) in sides if names.key(name) in own | loose), None)


def names_both(row: list[str]) -> bool:
    return {0, 1} <= set(map(quantity, row))


def turned(grid: Grid) -> Grid | None:
    """A table with a column for each hour, as one with a row for each."""
    first = grid.take(slice(100)).down(0).texts
    if not names_both(first) or names_both(list(grid.names or ())):
        return None
    if any(names_both(grid.row(r)) for r in range(len(first))):
        return None
    quantities = [r for r, name in enumerate(first) if quantity(name) is not None]
    if len({names.key(first[r]) for r in quantities}) < len(quantities):
        return None
    start = quantities[0]
    hours = (grid.row(start - 1) if start and not grid.names else grid.names or ())[1:]
    part = grid.take(slice(start, len(first)), slice(1, None))
    text, stored, header = part.text.T, part.stored.T, tuple(first[start:])
    if hours and all(map(style, hours)):
        text = np.column_stack([text, np.array(hours, dtype=text.dtype)])
        stored = np.column_stack([stored, np.full(len(hours), np.nan)])
        header += ("hour",)
    lines = np.append(part.rows, grid.rows[max(start - 1, 0)])[: len(header)]
    return replace(
        grid, text=text, stored=stored, rows=part.columns, columns=lines, names=header, turned=True
    )


def has_prices(table: Grid, options: TableOptions) -> bool:
    if options.price_column:
        return bool(columns_called(table, options.price_column))
    named = [c for c, name in enumerate(table.names or ()) if _PRICE.search(name)]
    return any(any(map(is_number, table.sample(c))) for c in named[:50])


def hour_column(table: Grid) -> int | None:
    """Of a table that is not dated."""
    if table.names is None:
        return 0 if table.width == 3 or _holds_hours(table, 0) else None
    if (hour := names.column_named(table, "hour", names.HOUR, names.TIME)) is not None:
        return hour
    others = [c for c, name in enumerate(table.names) if quantity(name) is None]
    return next((c for c in others if table.width > 1 and _holds_hours(table, c)), None)


def price_columns(table: Grid, time: list[int], options: TableOptions) -> list[int]:
    """The revenue's column, and then the backup cost's if there is one."""
    asked = asked_columns(table, list(filter(None, [options.price_column])), "--price-column")
    rest = [c for c in range(table.width) if c not in time]
    if (header := table.names) is None:
        if asked or len(rest) == 2:
            order = _COLUMNS if time else "revenue and backup_cost"
            table.note(
                "has no header" + ("" if asked else f", so its columns were read as {order}")
            )
            return asked or rest
        raise table.error(
            f"has no header and {table.width} column(s), but needs {_COLUMNS}, "
            "or the revenue's number as --price-column"
        )
    cost = names.column_named(table, "backup cost", *_BACKUP_COST)
    costs = [] if cost is None or cost in asked else [cost]
    own = names.columns_named(table, _REVENUE[0])
    found = asked or own or (names.columns_named(table, _REVENUE[1]) if costs else [])
    if not found:
        filled = [c for c in rest if c != cost and any(map(is_number, table.sample(c)))]
        numeric = [c for c in filled if mostly_numbers(table.sample(c))]
        found = [c for c in numeric if _PRICE.search(header[c]) or quantity(header[c]) == 0]
        if not found:
            found = [c for c in numeric if not is_time_name(header[c])]
            if len(found) == 1 and (
                _POWER.search(header[found[0]]) or names.power_unit(header[found[0]])
            ):
                found = []
        if not found:
            raise table.error(f"has no column revenue among {table.headings()}; {_FLAG}")
        if len(found) == 1:
            table.note(f"the revenue is {table.heading(found[0])}")
    return [names.only(table, found, "revenue", _FLAG), *costs]


def _holds_hours(table: Grid, column: int) -> bool:
    texts = table.down(column).texts
    if len(set(texts)) < len(texts):
        return False
    timed = all(style(text) in (CLOCK, STAMP, "t#", "h#") for text in texts)
    return timed or counts_up(sorted(texts, key=lambda text: (len(text), text)))
