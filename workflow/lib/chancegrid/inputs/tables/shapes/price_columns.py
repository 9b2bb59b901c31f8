"""Where a prices table keeps the hour, the revenue and the backup cost."""

from dataclasses import replace

import numpy as np

from chancegrid.inputs.tables.shapes.header import counts_up
from chancegrid.inputs.tables.values import names
from chancegrid.inputs.tables.values.grid import Grid
from chancegrid.inputs.tables.values.hours import CLOCK, STAMP, style

# Each quantity's own name comes first, and wins over the looser ones.
_REVENUE = (
    frozenset({"revenue", "revenues"}),
    frozenset({"r", "rt", "price", "sellingprice", "marketprice"}),
)
_BACKUP_COST = (
    frozenset({"backupcost", "backupcosts"}),
    frozenset({"b", "bt", "backup", "backupprice", "cost"}),
)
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


def price_columns(table: Grid) -> tuple[int | None, int, int]:
    """Those of the hour, the revenue and the backup cost."""
    if table.names is None:
        return _unnamed_columns(table)
    revenue = names.column_named(table, "revenue", *_REVENUE)
    cost = names.column_named(table, "backup cost", *_BACKUP_COST)
    if revenue is None or cost is None:
        raise table.error(
            f"has no column {'revenue' if revenue is None else 'backup_cost'}; it needs "
            f"{_COLUMNS}, and has {', '.join(map(repr, table.names[:8]))}"
        )
    hour = names.column_named(table, "hour", names.HOUR, names.TIME)
    if hour is None:
        others = [c for c in range(table.width) if c not in (revenue, cost)]
        hour = next((c for c in others if _holds_hours(table, c)), None)
    if hour is None:
        table.note("has no column of hours, so the rows were taken in order")
    return hour, revenue, cost


def _unnamed_columns(table: Grid) -> tuple[int | None, int, int]:
    if table.width == 3:
        table.note(f"has no header, so its columns were read as {_COLUMNS}")
        return 0, 1, 2
    if table.width == 2 and not _holds_hours(table, 0):
        table.note("has no header, so its columns were read as revenue and backup_cost")
        return None, 0, 1
    raise table.error(f"has no header and {table.width} column(s), but needs {_COLUMNS}")


def _holds_hours(table: Grid, column: int) -> bool:
    texts = table.down(column).texts
    if len(set(texts)) < len(texts):
        return False
    timed = all(style(text) in (CLOCK, STAMP, "t#", "h#") for text in texts)
    return timed or counts_up(sorted(texts, key=lambda text: (len(text), text)))
