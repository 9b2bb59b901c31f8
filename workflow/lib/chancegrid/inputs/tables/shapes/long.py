"""Scenario tables with one row for each scenario and hour."""

import re
from dataclasses import dataclass

import numpy as np

from chancegrid.domain import limits
from chancegrid.domain.arrays import Floats, Ints
from chancegrid.inputs.tables.shapes.layout import refuse_unnamed
from chancegrid.inputs.tables.shapes.pivot import row_hours, rows_by_cell
from chancegrid.inputs.tables.values import names
from chancegrid.inputs.tables.values.cells import is_number, mostly_numbers, to_whole
from chancegrid.inputs.tables.values.dates import split_stamp
from chancegrid.inputs.tables.values.grid import Grid, Labels
from chancegrid.inputs.tables.values.hours import CLOCK, STAMP, style
from chancegrid.inputs.tables.values.numbers import read_power
from chancegrid.inputs.tables.values.probabilities import check_sum, read_probabilities
from chancegrid.inputs.tables.values.stamps import read_stamps
from chancegrid.options.tables import TableOptions


@dataclass(frozen=True)
class Columns:
    scenario: int
    hour: int
    value: int
    probability: int | None = None


def long_columns(table: Grid, options: TableOptions) -> Columns | None:
    """Which column holds what, or None if the table is not long."""
    header = table.names or ()
    named = names.columns_named(table, names.SCENARIO)
    counted = sum(style(name) is not None for name in header[:50]) > 1
    if counted and not (named and names.columns_named(table, names.HOUR)):
        return None
    hours = names.columns_named(table, names.HOUR) or names.columns_named(table, names.TIME)
    if not hours:
        return _by_content(table, options)
    hour = names.only(table, hours, "hour")
    scenario = names.only(table, named, "scenario") if named else None
    if scenario is None:
        if len(table.distinct(hour)[0].texts) == table.height:
            return None
        scenario = names.column_named(table, "scenario", names.DATE, names.LABEL)
    if scenario is None:
        return _by_content(table, options)
    probability = names.column_named(table, "probability", names.PROBABILITY)
    rest = [c for c in range(table.width) if c not in (scenario, hour, probability)]
    if not rest and probability is not None and names.key(header[probability]) == "p":
        rest, probability = [probability], None
    return Columns(scenario, hour, _value_column(table, rest), probability)


def read_long(table: Grid, columns: Columns, options: TableOptions) -> tuple[Floats, Floats | None]:
    """(N, T) MW and (N,) probabilities, with the scenarios in the natural order of their names."""
    refuse_unnamed(table)
    scenarios, scenario = table.distinct(columns.scenario)
    limits.check_scenarios(len(scenarios.texts), table.source)
    scenario = _natural_ranks(scenarios, options.dates)[scenario]
    hour = row_hours(table, columns.hour, scenario, options.dates)
    limits.check_hours(int(hour.max()) + 1, table.source)
    keys = table.take(columns=[columns.scenario, columns.hour])
    rows = rows_by_cell(keys, "scenario", scenario, hour)
    values = read_power(table.take(columns=[columns.value]), options.decimal)[rows, 0]
    if columns.probability is None:
        return values, None
    each = read_probabilities(table, columns.probability, options.decimal)
    probability = each[rows[:, 0]]
    table.take(columns=[columns.probability]).refuse(
        (each != probability[scenario])[:, None], "differs from the scenario's first probability"
    )
    check_sum(probability, table, columns.probability)
    return values, probability


def _value_column(table: Grid, rest: list[int]) -> int:
    header = table.names or ()
    rest = [c for c in rest if header[c] and names.key(header[c]) not in names.LABEL | names.DATE]
    named = [c for c in rest if names.VALUE & set(names.words(header[c]))]
    found = named or [c for c in rest if mostly_numbers(table.sample(c))] or rest
    if not found:
        raise table.error("has columns for scenario and hour, but none for the value")
    value = names.only(table, found, "value")
    if others := [table.heading(c) for c in rest if c != value]:
        table.note(f"the values are {table.heading(value)}; left out: {', '.join(others[:6])}")
    return value


def _by_content(table: Grid, options: TableOptions) -> Columns | None:
    """Three columns are long if the first two pair every scenario with every hour, or nearly."""
    if table.width != 3 or options.labels is False:
        return None
    (first, a), (second, b) = table.distinct(0), table.distinct(1)
    pairs = len(np.unique(a * len(second.texts) + b))
    full = len(first.texts) * len(second.texts)
    if len(first.texts) == table.height or 4 * pairs < 3 * max(full, table.height):
        return None
    timed = [style(labels.texts[0]) in (CLOCK, STAMP, "t#", "h#") for labels in (first, second)]
    swapped = not timed[1] and (timed[0] or not is_number(second.texts[0]))
    scenarios, hours = (second, first) if swapped else (first, second)
    for labels in (scenarios, hours):
        if all(map(is_number, labels.texts)) and not _counts_up(labels):
            return None
    if len(hours.texts) < 2:
        return None
    order = "hour, scenario" if swapped else "scenario, hour"
    table.note(f"its columns were read as {order} and value; --no-labels reads them as 3 hours")
    return Columns(int(swapped), int(not swapped), 2)


def _counts_up(labels: Labels) -> bool:
    counts = {to_whole(text) for text in labels.texts}
    return counts in (set(range(len(counts))), set(range(1, len(counts) + 1)))


def _natural_ranks(labels: Labels, dates: str | None) -> Ints:
    """s2 comes before s10, and dates in the order of the calendar."""
    if "" in labels.texts:
        raise labels.error(labels.texts.index(""), "is empty")
    keys: list[tuple[int | str, ...]]
    if all((stamp := split_stamp(text)) and stamp.date for text in labels.texts):
        keys = [(second,) for second in read_stamps(labels, dates, relative=True).wall.tolist()]
    else:
        texts = (text if (whole := to_whole(text)) is None else str(whole) for text in labels.texts)
        parts = (re.split(r"(\d{1,30})", text) for text in texts)
        keys = [tuple(int(p) if i % 2 else p for i, p in enumerate(part)) for part in parts]
    rank = {key: i for i, key in enumerate(sorted(set(keys)))}
    return np.array([rank[key] for key in keys])
