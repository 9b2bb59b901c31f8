"""Scenario tables with one row for each scenario and hour."""

import re
from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np

from chancegrid.domain import limits
from chancegrid.domain.arrays import Ints
from chancegrid.domain.scenarios import ScenarioSet
from chancegrid.inputs.tables.shapes.layout import refuse_unnamed
from chancegrid.inputs.tables.shapes.pivot import row_periods, rows_by_cell
from chancegrid.inputs.tables.shapes.selection import asked_columns, refuse_mixed
from chancegrid.inputs.tables.values import names
from chancegrid.inputs.tables.values.cells import is_number, mostly_numbers, to_whole
from chancegrid.inputs.tables.values.dates import split_stamp
from chancegrid.inputs.tables.values.grid import Grid, Labels
from chancegrid.inputs.tables.values.hours import CLOCK, STAMP, style
from chancegrid.inputs.tables.values.power import read_power
from chancegrid.inputs.tables.values.probabilities import check_sum, read_probabilities
from chancegrid.inputs.tables.values.stamps import read_stamps
from chancegrid.options.tables import TableOptions


@dataclass(frozen=True)
class LongColumns:
    scenario: int
    hour: int
    values: list[int]  # to be summed
    probability: int | None = None


def long_columns(
    table: Grid, options: TableOptions, plants: Collection[str] | None
) -> LongColumns | None:
    """Which column holds what, or None if the table is not long."""
    header = table.names or ()
    named = names.columns_named(table, names.SCENARIO)
    counted = (
        sum(style(name) is not None and name not in (plants or ()) for name in header[:50]) > 1
    )
    if counted and not (
        named and (names.columns_named(table, names.HOUR) or _repeats(table, named[0]))
    ):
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
    return LongColumns(scenario, hour, _value_columns(table, rest, options, plants), probability)


def read_long(
    table: Grid, columns: LongColumns, options: TableOptions, minutes: float
) -> ScenarioSet:
    """With the scenarios in the natural order of their names."""
    refuse_unnamed(table)
    scenarios, scenario = table.distinct(columns.scenario)
    limits.check_scenarios(len(scenarios.texts), table.source)
    scenario = _natural_ranks(scenarios, options.dates)[scenario]
    axis = row_periods(table, columns.hour, scenario, options)
    count = int(axis.index.max()) + 1
    limits.check_hours(count, table.source)
    used = [columns.scenario, columns.hour, *columns.values]
    if table.height > len(scenarios.texts) * count:
        refuse_mixed(table, scenario * count + axis.index, used)
    rows = rows_by_cell(table.take(columns=used[:2]), "scenario", scenario, axis.index)
    block = table.take(columns=columns.values)
    table.facts["Layout"] = f"long: scenario, period and power are {table.headings(used)}"
    parts = [part[rows] for part in read_power(block, options, axis.hours(minutes)).T]
    found = ScenarioSet(
        sum(parts[1:], parts[0]),
        parts=dict(zip(block.names or (), parts, strict=False)),
        periods=axis.periods,
        timeline=axis.timeline,
    )
    if columns.probability is None:
        return found
    each = read_probabilities(table, columns.probability, options.decimal)
    probability = each[rows[:, 0]]
    table.take(columns=[columns.probability]).refuse(
        (each != probability[scenario])[:, None], "differs from the scenario's first probability"
    )
    check_sum(probability, table, columns.probability)
    return replace(found, probability=probability)


def _repeats(table: Grid, scenario: int) -> bool:
    """Whether each scenario has several rows, with times to tell them apart."""
    timed = bool(names.columns_named(table, names.TIME))
    return timed and 2 * len(table.distinct(scenario)[0].texts) <= table.height


def _value_columns(
    table: Grid, rest: list[int], options: TableOptions, plants: Collection[str] | None
) -> list[int]:
    header = table.names or ()
    rest = [c for c in rest if header[c] and names.key(header[c]) not in names.LABEL | names.DATE]
    numeric = [c for c in rest if mostly_numbers(table.sample(c))]
    named = [c for c in rest if names.VALUE & set(names.words(header[c]))]
    if options.wind_column:
        found = asked_columns(table, options.wind_column, "--wind-column")
    elif found := [c for c in rest if header[c] in (plants or ())]:
        if strangers := [c for c in numeric if c not in found]:
            raise table.error(
                f"{table.heading(found[0])} is named after a part of the case, but "
                f"{table.headings(strangers)} is not; rename or remove it"
            )
    elif not (found := named or numeric or rest):
        raise table.error("has columns for scenario and hour, but none for the value")
    elif plants is None and len(found) > 1:
        found = numeric or found
    else:
        remedy = "name one, or several to sum, with --wind-column"
        names.only(table, found, "value", remedy + ", or name them as the case does" * bool(plants))
    for name in {header[c] for c in found} if len(found) > 1 else ():
        names.only(table, [c for c in found if header[c] == name], f"value of {name!r}")
    if others := [c for c in rest if c not in found]:
        table.note(f"the values are {table.headings(found)}; left out: {table.headings(others)}")
    return found


def _by_content(table: Grid, options: TableOptions) -> LongColumns | None:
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
    return LongColumns(int(swapped), int(not swapped), [2])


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
