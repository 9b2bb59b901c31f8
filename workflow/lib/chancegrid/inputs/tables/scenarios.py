"""Scenario tables, of wind or of demand."""

from collections.abc import Collection
from dataclasses import replace
from pathlib import Path

import numpy as np

from chancegrid.domain import limits
from chancegrid.domain.arrays import Floats
from chancegrid.domain.scenarios import ScenarioSet
from chancegrid.inputs.tables.files.load import load
from chancegrid.inputs.tables.shapes.header import is_header, settle_header
from chancegrid.inputs.tables.shapes.layout import find_table
from chancegrid.inputs.tables.shapes.long import long_columns, read_long
from chancegrid.inputs.tables.shapes.selection import rows_where
from chancegrid.inputs.tables.shapes.wide import read_wide
from chancegrid.inputs.tables.values.stamps import UnclearDateError
from chancegrid.options.tables import TableOptions

_LONG_COLUMNS = range(3, 13)  # a table with more or fewer is taken to be wide before it is read
_SPARE_ROWS = 200  # for titles, header and totals


def read_scenarios(
    path: Path,
    options: TableOptions,
    *,
    scenarios: int | None = None,
    hours: int | None = None,
    plants: Collection[str] | None = (),
    demand: bool = False,
    minutes: float | None = None,
    dated: bool = False,
) -> ScenarioSet:
    """The first `scenarios` and the first `hours` periods of a wide, long or turned table.

    Value columns that are named after `plants` are kept apart; with None, any among which none is
    clearly the value. `minutes` is the length of numbered periods, over which energy is spread.
    Unless `dated`, a table whose one date could be read in two ways counts as having none.
    """

    def check_shape(rows: int, columns: int) -> None:
        if columns not in _LONG_COLUMNS and rows > limits.MAX_SCENARIOS + _SPARE_ROWS:
            limits.check_scenarios(rows, path)

    def read(options: TableOptions) -> ScenarioSet:
        if columns := long_columns(table, options, plants):
            return read_long(table, columns, options, minutes or 60)
        return read_wide(table, options, minutes or 60)

    if demand:  # these describe the wind
        unit = None if options.unit == "per-unit" else options.unit
        options = options.model_copy(update={"wind_column": (), "nameplate": None, "unit": unit})
    grid = load(path, options, check_shape)
    table = grid if grid.names else settle_header(find_table(grid, is_header), options.header)
    table = rows_where(table, options.where)
    try:
        found = read(options)
    except UnclearDateError:
        if dated:
            raise
        found = replace(read(options.model_copy(update={"dates": "day-first"})), timeline=None)
    for asked, given, what in zip(
        (scenarios, hours), found.values.shape, ("scenarios", "hours"), strict=True
    ):
        if asked is not None and asked > given:
            raise table.error(f"{asked:,} {what} were asked for, but it has only {given:,}")
    return ScenarioSet(
        np.ascontiguousarray(found.values[:scenarios, :hours]),
        None if found.probability is None else _unequal(found.probability[:scenarios]),
        tuple(table.notes),
        {name: part[:scenarios, :hours] for name, part in found.parts.items()},
        found.periods,
        found.timeline and found.timeline.take(slice(hours)),
        table.facts,
    )


def _unequal(probability: Floats) -> Floats | None:
    if np.allclose(probability, probability[0], rtol=1e-9, atol=0):
        return None
    return probability / float(probability.sum())
