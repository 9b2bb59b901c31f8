"""From a long table's rows to a matrix."""

import numpy as np

from chancegrid.arrays import Ints
from chancegrid.inputs.tables.grid import Grid, first_repeat, quote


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
