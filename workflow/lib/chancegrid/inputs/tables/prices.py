"""The wind producer's prices."""

import re
from pathlib import Path

import numpy as np

from chancegrid.domain import limits
from chancegrid.domain.arrays import Bools, Floats
from chancegrid.domain.history import Prices
from chancegrid.domain.timeline import DAY
from chancegrid.inputs.tables.files.load import load
from chancegrid.inputs.tables.shapes.dated import dated_table, is_dated_header, place_rows
from chancegrid.inputs.tables.shapes.pivot import row_periods, rows_by_cell
from chancegrid.inputs.tables.shapes.price_columns import (
    has_prices,
    hour_column,
    names_both,
    price_columns,
    quantity,
    turned,
)
from chancegrid.inputs.tables.shapes.selection import refuse_mixed
from chancegrid.inputs.tables.shapes.times import read_times
from chancegrid.inputs.tables.values import names
from chancegrid.inputs.tables.values.grid import Grid, first_repeat
from chancegrid.inputs.tables.values.hours import Axis
from chancegrid.inputs.tables.values.numbers import read_numbers
from chancegrid.inputs.tables.values.stamps import Stamps
from chancegrid.options.tables import TableOptions

_PER_OTHER = re.compile(r"(?:/|\bper )\s?([kg]wh)", re.I)


def read_prices(path: Path, options: TableOptions) -> Prices:
    """A table with a row for each period or time, or with a column for each, or long."""
    grid = load(path, options, lambda rows, _: limits.check_history_rows(rows, path), prices=True)
    table = dated_table(turned(grid) or grid, _is_header, lambda t: has_prices(t, options), options)
    if found := _read_long(table, options):
        values, axis = found
    elif times := read_times(table, options, horizon=True):
        values, axis = _read_dated(table, times, options)
    else:
        values, axis = _read_numbered(table, options)
    cost = values[1].copy() if len(values) > 1 and not np.isnan(values[1]).all() else None
    notes, facts = tuple(table.notes), {**table.facts, "Unit": "per MWh"}
    return Prices(values[0].copy(), cost, axis.timeline, axis.periods, path, notes, facts)


def _is_header(row: list[str]) -> bool:
    return names_both(row) or is_dated_header(row)


def _read_dated(
    table: Grid, times: tuple[Stamps, list[int]], options: TableOptions
) -> tuple[Floats, Axis]:
    """(1 or 2, T): the revenue, and the backup cost if there is one. A gap is NaN."""
    columns = price_columns(table, times[1], options)
    values = _numbers(table.take(columns=columns), np.arange(len(columns)) == 1, options, gaps=True)
    if np.isnan(values[:, 0]).all():
        raise table.error(f"{table.heading(columns[0])} has no values")
    placed = place_rows(table, times, columns, ~np.isnan(values[:, 0]), options)
    line = placed.timeline
    if placed.doubled.any() and line.count * line.step <= DAY:
        cause = "comes twice, as when clocks go back; give the clock's zone as --timezone"
        raise table.cell_error(int(placed.doubled.argmax()), times[1][-1], cause)
    values[placed.doubled] = np.nan
    for column, some in zip(columns, values.T, strict=True):
        placed.note_gaps(table, column, some)
    series = np.array([placed.series(some) for some in values.T])
    return series, Axis(placed.periods, line.periods if line.count > 1 else None, line)


def _read_numbered(table: Grid, options: TableOptions) -> tuple[Floats, Axis]:
    hour = hour_column(table)
    columns = price_columns(table, [] if hour is None else [hour], options)
    values = _numbers(table.take(columns=columns), np.arange(len(columns)) == 1, options)
    limits.check_hours(table.height, table.source)
    if hour is None or hour in columns:
        if table.names:
            table.note("has no column of hours, so the rows were taken in order")
        return values.T, Axis(np.arange(table.height))
    axis = row_periods(table, hour, np.zeros(table.height, dtype=np.int64), options)
    if repeat := first_repeat(axis.index):
        refuse_mixed(table, axis.index, [hour, *columns])
        raise table.cell_error(repeat[0], hour, f"is a duplicate of row {table.rows[repeat[1]]}")
    return values[np.argsort(axis.index)].T, axis


def _read_long(table: Grid, options: TableOptions) -> tuple[Floats, Axis] | None:
    """(2, T), if the three columns are the hour, the name of a price, and its value."""
    item = next((c for c in (0, 1) if table.width == 3 and names_both(table.sample(c))), None)
    if item is None:
        return None
    items, codes = table.distinct(item)
    sides = [quantity(text) for text in items.texts]
    if None in sides:
        raise items.error(sides.index(None), "is neither revenue nor backup_cost")
    side = np.array(sides)[codes]
    axis = row_periods(table, 1 - item, side, options)
    rows = rows_by_cell(table.take(columns=[item, 1 - item]), "price", side, axis.index)
    return _numbers(table.take(columns=[2]), (side == 1)[:, None], options)[rows, 0], axis


def _numbers(block: Grid, is_cost: Bools, options: TableOptions, *, gaps: bool = False) -> Floats:
    above = _PER_OTHER.search(";".join(block.above))
    for column, name in enumerate(block.names or ()):
        unit = names.power_unit(name) or names.power_unit(above[1] if above else "")
        if unit and not unit.startswith("M"):
            raise block.error(f"{block.heading(column)} is per {unit}, but prices must be per MWh")
    block.facts.update(
        zip(("Revenue", "Backup cost"), map(block.heading, range(block.width)), strict=False)
    )
    values = read_numbers(block, options.decimal, gaps=gaps)
    block.refuse((values < 0) & is_cost, "is negative, which backup cannot cost")
    return values
