"""The wind producer's prices."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from chancegrid.domain import limits
from chancegrid.domain.arrays import Bools, Floats
from chancegrid.inputs.tables.files.load import load
from chancegrid.inputs.tables.shapes.layout import find_table, refuse_unnamed
from chancegrid.inputs.tables.shapes.pivot import row_hours, rows_by_cell
from chancegrid.inputs.tables.shapes.price_columns import (
    names_both,
    price_columns,
    quantity,
    turned,
)
from chancegrid.inputs.tables.values import names
from chancegrid.inputs.tables.values.grid import Grid, first_repeat
from chancegrid.inputs.tables.values.numbers import read_numbers
from chancegrid.options.tables import TableOptions


@dataclass(frozen=True, eq=False)
class Prices:
    revenue: Floats  # R, (T,), per MWh
    backup_cost: Floats  # B, (T,), per MWh
    warnings: tuple[str, ...] = ()


def read_prices(path: Path, options: TableOptions) -> Prices:
    """A table with the columns hour, revenue and backup_cost, or with such rows, or long."""

    def check_shape(rows: int, _: int) -> None:
        if rows > 3 * limits.MAX_HOURS:
            limits.check_hours(rows, path)

    grid = load(path, options, check_shape, prices=True)
    table = turned(grid) or find_table(grid, names_both)
    refuse_unnamed(table)
    values = _read_long(table, options)
    if values is None:
        values = _read_columns(table, options)
    limits.check_hours(values.shape[1], path)
    return Prices(values[0].copy(), values[1].copy(), tuple(table.notes))


def _read_columns(table: Grid, options: TableOptions) -> Floats:
    """(2, T): revenue and backup cost."""
    hour, revenue, cost = price_columns(table)
    values = _numbers(table.take(columns=[revenue, cost]), np.array([False, True]), options)
    if hour is None:
        return values.T
    hours = row_hours(table, hour, np.zeros(table.height, dtype=np.int64), options.dates)
    if repeat := first_repeat(hours):
        raise table.cell_error(repeat[0], hour, f"is a duplicate of row {table.rows[repeat[1]]}")
    return values[np.argsort(hours)].T


def _read_long(table: Grid, options: TableOptions) -> Floats | None:
    """(2, T), if the three columns are the hour, the name of a price, and its value."""
    item = next((c for c in (0, 1) if table.width == 3 and names_both(table.sample(c))), None)
    if item is None:
        return None
    items, codes = table.distinct(item)
    sides = [quantity(text) for text in items.texts]
    if None in sides:
        raise items.error(sides.index(None), "is neither revenue nor backup_cost")
    side = np.array(sides)[codes]
    hour = row_hours(table, 1 - item, side, options.dates)
    rows = rows_by_cell(table.take(columns=[item, 1 - item]), "price", side, hour)
    values: Floats = _numbers(table.take(columns=[2]), (side == 1)[:, None], options)[rows, 0]
    return values


def _numbers(block: Grid, is_cost: Bools, options: TableOptions) -> Floats:
    for column, name in enumerate(block.names or ()):
        if (unit := names.power_unit(name)).startswith(("k", "G")):
            raise block.error(f"{block.heading(column)} is per {unit}, but prices must be per MWh")
    values = read_numbers(block, options.decimal)
    block.refuse((values < 0) & is_cost, "is negative, which backup cannot cost")
    return values
