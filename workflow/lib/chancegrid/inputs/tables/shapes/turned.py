"""Scenario tables with a row for each hour and a column for each scenario."""

import numpy as np

from chancegrid.domain import limits
from chancegrid.domain.scenarios import ScenarioSet
from chancegrid.inputs.tables.shapes.labels import note_left_out
from chancegrid.inputs.tables.shapes.pivot import in_order, row_periods
from chancegrid.inputs.tables.shapes.selection import asked_columns, refuse_mixed
from chancegrid.inputs.tables.values import names
from chancegrid.inputs.tables.values.cells import mostly_numbers
from chancegrid.inputs.tables.values.grid import Grid
from chancegrid.inputs.tables.values.hours import CLOCK, COUNT, STAMP, style
from chancegrid.inputs.tables.values.power import read_power
from chancegrid.options.tables import TableOptions


def read_turned(table: Grid, options: TableOptions, minutes: float) -> ScenarioSet | None:
    """None if the table is not turned."""
    if (hour := _hour_column(table)) is not None:
        return _read_by_hour(table, hour, options, minutes)
    if table.names and all(map(_is_scenario, table.names)):
        limits.check_hours(table.height, table.source)
        table.note("its header names scenarios, so its rows were read as hours")
        return ScenarioSet(read_power(table, options, minutes / 60).T)
    return None


def names_scenarios(table: Grid) -> bool:
    """Whether the header names a column of scenarios, several scenarios, or several hours."""
    counted = sum(_is_scenario(name) or _is_hour(name) for name in (table.names or ())[:50])
    return counted > 1 or bool(names.columns_named(table, names.SCENARIO - {"w", "run"}))


def _is_hour(label: str) -> bool:
    """Whether a label can be nothing but an hour."""
    found = style(label) or ""
    return found == CLOCK or (found.replace(COUNT, "") in names.HOUR | names.TIME)


def _is_scenario(label: str) -> bool:
    """s1 or Scenario 1. Not w1, which may be the wind in hour 1."""
    return (style(label) or "").replace(COUNT, "") in names.SCENARIO - {"w"}


def _hour_column(table: Grid) -> int | None:
    """The column that names the hours, if the table is turned."""
    header = table.names or ()
    if any(_is_hour(name) or style(name) == STAMP for name in header[:50]) or table.width < 2:
        return None
    named = names.columns_named(table, names.HOUR) or names.columns_named(table, names.TIME)
    if named:
        # 'Hour' above s1, s2, … names the header's numbers, not the column below it.
        first = table.cell(0, named[0])
        above_labels = style(first) not in (COUNT, STAMP) and not _is_hour(first)
        return None if above_labels and COUNT in map(style, header) else named[0]
    if names.key_of(table, 0) in names.SCENARIO:
        return None
    cells = table.sample(0)
    timed = (
        all(style(cell) == STAMP for cell in cells) and len({c[-8:] for c in cells if ":" in c}) > 1
    )
    of_scenarios = header and _is_scenario(header[-1])
    unnamed = not style(header[0] if header else "")
    return 0 if cells and unnamed and (timed or of_scenarios or all(map(_is_hour, cells))) else None


def _read_by_hour(table: Grid, hour: int, options: TableOptions, minutes: float) -> ScenarioSet:
    limits.check_hours(table.height, table.source)
    axis = row_periods(table, hour, np.zeros(table.height, dtype=np.int64), options)
    asked = asked_columns(table, options.wind_column, "--wind-column")
    columns = asked or _scenario_columns(table, hour)
    refuse_mixed(table, axis.index, [hour, *columns])
    table.facts["Layout"] = f"turned: a row for each period of {table.headings(columns)}"
    order = in_order(table.down(hour), axis)
    values = read_power(table.take(columns=columns), options, axis.hours(minutes))[order].T
    values = values.sum(axis=0, keepdims=True) if asked else values
    return ScenarioSet(values, periods=axis.periods, timeline=axis.timeline)


def _scenario_columns(table: Grid, hour: int) -> list[int]:
    skipped = (
        names.LABEL | names.DATE | names.TIME | names.SUMMARY | ({""} if table.names else set())
    )
    rest = [c for c in range(table.width) if c != hour]
    scenarios = [c for c in rest if names.key_of(table, c) not in skipped]
    scenarios = [c for c in scenarios if _is_counted(table, c) or mostly_numbers(table.sample(c))]
    if sum(_is_counted(table, c) for c in scenarios) > 1:
        scenarios = [c for c in scenarios if _is_counted(table, c)]
    if not scenarios:
        raise table.error(f"has hours in {table.heading(hour)}, but no column of numbers")
    if len(scenarios) > 1:
        table.note(
            f"{table.heading(hour)} holds hours, so {len(scenarios)} columns were read as scenarios"
        )
    note_left_out(table, sorted(set(rest) - set(scenarios)))
    return scenarios


def _is_counted(table: Grid, column: int) -> bool:
    return table.names is not None and style(table.names[column]) is not None
