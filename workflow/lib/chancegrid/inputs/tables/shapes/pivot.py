"""From a long table's rows to a matrix."""

from dataclasses import replace

import numpy as np

from chancegrid.domain.arrays import Ints
from chancegrid.domain.timeline import DAY, HOUR
from chancegrid.inputs.tables.shapes.times import read_times
from chancegrid.inputs.tables.values import names
from chancegrid.inputs.tables.values.cells import to_whole
from chancegrid.inputs.tables.values.dates import split_stamp
from chancegrid.inputs.tables.values.grid import Grid, Labels, first_repeat, quote
from chancegrid.inputs.tables.values.hours import (
    STAMP,
    Axis,
    dated_periods,
    even_periods,
    label_periods,
    style,
)
from chancegrid.inputs.tables.values.stamps import read_stamps
from chancegrid.options.tables import TableOptions


def row_periods(table: Grid, column: int, series: Ints, options: TableOptions) -> Axis:
    """Each row's period. With a column of days, a series may run over several of them."""
    labels, codes = table.distinct(column)
    dated = [c for c in names.columns_named(table, names.DATE) if c != column][:1]
    stamped = style(labels.texts[0]) == STAMP
    days = _days(table, dated[0], options.dates) if dated and not stamped else None
    first = None if days is None else _first_days(days, series)
    if stamped or first is None or not np.ptp(first):
        clock = table.take(columns=[column] if stamped or days is None else [*dated, column])
        if times := read_times(clock, options, horizon=True):
            return dated_periods(labels, codes, times[0], options, series)
    times_of_day = [_time_of_day(text) for text in labels.texts]
    if (
        days is not None
        and first is not None
        and None not in times_of_day
        and (days != first).any()
    ):
        seconds = (days - first) * DAY + np.array(times_of_day)[codes]
        _, rows, codes = np.unique(seconds, return_index=True, return_inverse=True)
        texts = [f"{table.cell(r, dated[0])} {table.cell(r, column)}" for r in rows]
        labels = Labels(table, texts, lambda i: table.place(rows[i], column))
        return even_periods(labels, codes, seconds)
    axis = label_periods(labels, options)
    return replace(axis, index=axis.index[codes])


def in_order(labels: Labels, axis: Axis) -> Ints:
    """The indices of the labels in order of time. Each period must be there once."""
    if repeat := first_repeat(axis.index):
        unzoned = axis.timeline and axis.timeline.offsets is None
        hint = "; if the clock changed, give --timezone" if unzoned else ""
        cause = f"is a duplicate of the hour at {labels.place(repeat[1])}{hint}"
        raise labels.error(repeat[0], cause)
    return np.argsort(axis.index)


def rows_by_cell(keys: Grid, what: str, series: Ints, hour: Ints) -> Ints:
    """(N, T): the one row that holds each series and hour.

    `keys` has the two columns from which the (R,) numbers `series` and `hour` came.
    """
    count, horizon = int(series.max()) + 1, int(hour.max()) + 1
    cell = series * horizon + hour

    def spell(series_row: int, hour_row: int) -> str:
        return f"{what} {quote(keys.cell(series_row, 0))}, hour {quote(keys.cell(hour_row, 1))}"

    if repeat := first_repeat(cell):
        row, earlier = repeat
        raise keys.error(
            f"row {keys.rows[row]} is a duplicate of row {keys.rows[earlier]}: {spell(row, row)}"
        )
    rows = np.argsort(cell)
    if len(cell) < count * horizon:
        s, t = divmod(int((cell[rows] == np.arange(len(cell))).sum()), horizon)
        missing = spell(int((series == s).argmax()), int((hour == t).argmax()))
        raise keys.error(f"the row for {missing} is missing, though another {what} has that hour")
    return rows.reshape(count, horizon)


def _first_days(days: Ints, series: Ints) -> Ints:
    """(R,) the day on which each row's series begins."""
    first = np.full(series.max() + 1, days.max())
    np.minimum.at(first, series, days)
    return first[series]


def _time_of_day(text: str) -> int | None:
    if (count := to_whole(text)) is not None:
        return count * HOUR if count <= 24 else None
    stamp = split_stamp(text)
    return stamp.clock if stamp and not stamp.date else None


def _days(table: Grid, column: int, dates: str | None) -> Ints | None:
    """(R,) days, if the column has dates or numbers them."""
    labels, codes = table.distinct(column)
    counts = [to_whole(text) for text in labels.texts]
    if all(count is not None and count < 1_000_000 for count in counts):
        return np.array(counts)[codes]
    if not any(map(split_stamp, labels.texts)):
        return None
    return read_stamps(labels, dates, relative=True).days[codes]
