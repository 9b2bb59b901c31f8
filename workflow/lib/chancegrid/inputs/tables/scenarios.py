"""Scenario tables, of wind or of demand."""

from pathlib import Path

import numpy as np

from chancegrid.domain import limits
from chancegrid.domain.arrays import Floats
from chancegrid.domain.scenarios import ScenarioSet
from chancegrid.inputs.tables.files.load import load
from chancegrid.inputs.tables.shapes.header import is_header, settle_header
from chancegrid.inputs.tables.shapes.layout import find_table
from chancegrid.inputs.tables.shapes.long import long_columns, read_long
from chancegrid.inputs.tables.shapes.wide import read_wide
from chancegrid.options.tables import TableOptions

_LONG_COLUMNS = range(3, 13)  # a table with more or fewer is taken to be wide before it is read
_SPARE_ROWS = 200  # for titles, header and totals


def read_scenarios(
    path: Path, options: TableOptions, *, scenarios: int | None = None, hours: int | None = None
) -> ScenarioSet:
    """The first `scenarios` and the first `hours` of a wide or long table."""

    def check_shape(rows: int, columns: int) -> None:
        if columns not in _LONG_COLUMNS and rows > limits.MAX_SCENARIOS + _SPARE_ROWS:
            limits.check_scenarios(rows, path)

    grid = load(path, options, check_shape)
    table = grid if grid.names else settle_header(find_table(grid, is_header), options.header)
    columns = long_columns(table, options)
    values, probability = (
        read_long(table, columns, options) if columns else read_wide(table, options)
    )
    for asked, given, what in zip(
        (scenarios, hours), values.shape, ("scenarios", "hours"), strict=True
    ):
        if asked is not None and asked > given:
            raise table.error(f"{asked:,} {what} were asked for, but it has only {given:,}")
    return ScenarioSet(
        np.ascontiguousarray(values[:scenarios, :hours]),
        None if probability is None else _unequal(probability[:scenarios]),
        tuple(table.notes),
    )


def _unequal(probability: Floats) -> Floats | None:
    if np.allclose(probability, probability[0], rtol=1e-9, atol=0):
        return None
    return probability / float(probability.sum())
