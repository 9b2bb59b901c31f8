"""What a table is a table of, where the user does not say."""

from pathlib import Path
from typing import Literal

from chancegrid.inputs.tables.files.load import load
from chancegrid.inputs.tables.shapes.dated import is_dated_header
from chancegrid.inputs.tables.shapes.header import is_header
from chancegrid.inputs.tables.shapes.history_columns import has_wind
from chancegrid.inputs.tables.shapes.layout import find_tables
from chancegrid.inputs.tables.shapes.price_columns import has_prices, names_both
from chancegrid.inputs.tables.shapes.times import is_dated
from chancegrid.inputs.tables.shapes.turned import names_scenarios
from chancegrid.options.tables import TableOptions


def kind_of(path: Path, options: TableOptions) -> Literal["history", "prices", "scenarios"]:
    """By the columns that the options name, and else by the table's header."""
    if options.price_column:
        return "prices"
    grid = load(path, options, lambda *_: None)
    table = find_tables(grid, lambda row: is_header(row) or is_dated_header(row))[0]
    if names_scenarios(table):
        return "scenarios"
    priced = has_prices(table, options) or names_both(table.sample(0))
    if is_dated(table) and (has_wind(table, options) or not priced):
        return "history"
    return "prices" if priced else "scenarios"
