"""From a long table's rows to a matrix."""

import numpy as np

from chancegrid.domain.arrays import Ints
from chancegrid.inputs.tables.values import names
from chancegrid.inputs.tables.values.cells import to_whole
from chancegrid.inputs.tables.values.dates import split_stamp
from chancegrid.inputs.tables.values.grid import Grid, Labels, first_repeat, quote
from chancegrid.inputs.tables.values.hours import check_steps, hour_numbers
from chancegrid.inputs.tables.values.stamps import DAY, HOUR, read_stamps


def row_hours(table: Grid, column: int, series: Ints, dates: str | None) -> Ints:
    """(R,) each row's hour from 0. With a column of dates, a series may run over several days."""
    labels, codes = table.distinct(column)
    clock = [_time_of_day(text) for text in labels.texts]
    dated = [c for c in names.columns_named(table, names.DATE) if c != column]
    if dated and None not in clock and (days := _days(table, dated[0], dates)) is not None:
        first = np.full(series.max() + 1, days.max())
        np.minimum.at(first, series, days)
        if (days != first[series]).any():
            seconds: Ints = (days - first[series]) * DAY + np.array(clock)[codes]
            distinct, rows = np.unique(seconds, return_index=True)
            texts = [f"{table.cell(r, dated[0])} {table.cell(r, column)}" for r in rows]
            check_steps(Labels(table, texts, lambda i: table.place(rows[i], column)), distinct)
            seconds -= distinct[0]
            return seconds // HOUR
    return hour_numbers(labels, dates)[codes]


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
