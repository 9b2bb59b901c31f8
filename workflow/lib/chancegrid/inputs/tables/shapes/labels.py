"""The column that names the scenarios of a wide table."""

import numpy as np

from chancegrid.inputs.tables.shapes.header import NO_ACCIDENT
from chancegrid.inputs.tables.values.cells import mostly_numbers, to_whole
from chancegrid.inputs.tables.values.grid import Grid, first_repeat


def has_labels(table: Grid, labels: bool | None) -> bool:
    """Whether the first column names the scenarios, where no header tells."""
    if labels is not None:
        return labels
    if not mostly_numbers(table.sample(0)) or (table.names and not table.names[0]):
        return True
    counts = []
    for row in range(table.height):
        if (count := to_whole(table.cell(row, 0))) is None:
            return False
        counts.append(count)
    many = len(counts) >= NO_ACCIDENT
    consecutive = bool((np.diff(np.sort(counts)) == 1).all())
    found = f"{table.heading(0)} counts up like scenario numbers"
    if consecutive and many:
        table.note(f"{found} and was read as such; --no-labels reads it as the first hour")
        return True
    rising = bool((np.diff(counts) > 0).all())
    if rising and (many or (consecutive and counts[0] <= 1 <= counts[-1])):
        raise table.error(f"{found}, but may be an hour; say which with --labels or --no-labels")
    return False


def refuse_duplicates(table: Grid, column: int) -> None:
    filled = table.take(columns=[column])
    if not (known := filled.filled()[:, 0]).all():
        filled = filled.take(known)
    if repeat := first_repeat(filled.distinct(0)[1]):
        raise filled.cell_error(repeat[0], 0, f"is a duplicate of row {filled.rows[repeat[1]]}")


def note_left_out(table: Grid, columns: list[int]) -> None:
    if columns:
        table.note(f"left out: {', '.join(table.heading(c) for c in columns[:6])}")
