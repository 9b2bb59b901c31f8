"""A column of scenario probabilities."""

from dataclasses import replace

import numpy as np

from chancegrid.domain.arrays import Floats
from chancegrid.inputs.tables.values.grid import Grid
from chancegrid.inputs.tables.values.numbers import read_numbers

_ROUNDING = 1.001e-3  # lets 0.333 three times pass


def read_probabilities(table: Grid, column: int, decimal: str | None) -> Floats:
    """(R,), one for each row. 25% is 0.25."""
    block = table.take(columns=[column])
    percent = np.strings.endswith(block.text, "%") | ("%" in block.heading(0))
    bare = replace(block, text=np.strings.rstrip(block.text, "% \u00a0\u202f"))
    values = read_numbers(bare, decimal) / np.where(percent, 100, 1)
    block.refuse((values <= 0) | (values > 1), "is not a probability above 0 and at most 1")
    return values[:, 0]


def check_sum(probability: Floats, table: Grid, column: int) -> None:
    """Refuse (N,) probabilities that miss 1 by more than rounding explains."""
    total = float(probability.sum())
    rounded = any((probability == round(1 / len(probability), d)).all() for d in range(3, 10))
    if abs(total - 1) > (0.05 if rounded else _ROUNDING):
        raise table.error(f"{table.heading(column)}: the probabilities sum to {total:.6g}, not 1")
    if abs(total - 1) > 1e-9:
        table.note(f"the probabilities sum to {total:.9g} and were scaled to 1")
