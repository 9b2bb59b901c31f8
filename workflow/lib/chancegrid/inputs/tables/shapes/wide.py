"""Scenario tables with a row for each scenario and a column for each hour."""

from collections import Counter
from dataclasses import replace

import numpy as np

from chancegrid.domain import limits
from chancegrid.domain.scenarios import ScenarioSet
from chancegrid.inputs.tables.shapes.labels import has_labels, note_left_out, refuse_duplicates
from chancegrid.inputs.tables.shapes.layout import refuse_unnamed
from chancegrid.inputs.tables.shapes.pivot import in_order
from chancegrid.inputs.tables.shapes.turned import read_turned
from chancegrid.inputs.tables.values import names
from chancegrid.inputs.tables.values.cells import is_missing, is_number, mostly_numbers
from chancegrid.inputs.tables.values.grid import Grid
from chancegrid.inputs.tables.values.hours import Axis, label_periods, style
from chancegrid.inputs.tables.values.power import read_power
from chancegrid.inputs.tables.values.probabilities import check_sum, read_probabilities
from chancegrid.options.tables import TableOptions

_NOT_HOURS = names.SCENARIO | names.LABEL | names.DATE | names.PROBABILITY


def read_wide(table: Grid, options: TableOptions, minutes: float) -> ScenarioSet:
    """With the scenarios in the file's order."""
    table = _align_header(table)
    refuse_unnamed(table)
    if (turned := read_turned(table, options, minutes)) is not None:
        return turned
    counted = _counted_columns(table)
    if options.labels and counted[:1] == [0] and is_number(table.across().texts[0]):
        counted = counted[1:]  # a header that merely numbers all the columns
    hours = counted or _other_columns(table, options.labels)
    limits.check_sample(table.height, len(hours), table.source)
    block = table.take(columns=hours)
    axis = label_periods(block.across(), options) if counted else Axis(np.arange(len(hours)))
    table.facts["Layout"] = f"wide: periods from {block.heading(0)} to {block.heading(-1)}"
    order = in_order(block.across(), axis)
    values = read_power(block, options, axis.hours(minutes))
    if options.wind_column:
        table.note("has a column for each period, so --wind-column does not apply to it")
    if (np.diff(order) < 0).any():
        values = values[:, order]

    weight = names.column_named(table, "probability", names.PROBABILITY)
    rest = sorted(set(range(table.width)) - {*hours, weight})
    label = next((c for c in rest if names.key_of(table, c) in names.SCENARIO), None)
    if label is None and rest and names.key_of(table, rest[0]) in names.LABEL | names.DATE | {""}:
        label = rest[0] if len(rest) == 1 or not names.key_of(table, rest[0]) else None
    if label is not None:
        refuse_duplicates(table, label)
    note_left_out(table, [c for c in rest if c != label and (c or mostly_numbers(table.sample(c)))])
    probability = None
    if weight is not None:
        probability = read_probabilities(table, weight, options.decimal)
        check_sum(probability, table, weight)
    return ScenarioSet(values, probability, periods=axis.periods, timeline=axis.timeline)


def _align_header(table: Grid) -> Grid:
    """R leaves the labels' cell out of the header, which is then one cell short."""
    header = table.names
    if header and not header[-1] and style(header[0]) and table.take(columns=[-1]).filled().all():
        labels = table.down(0).texts
        if not mostly_numbers(labels[:50]) or labels == [str(n + 1) for n in range(len(labels))]:
            return replace(table, names=("", *header[:-1]))
    return table


def _counted_columns(table: Grid) -> list[int]:
    """The columns whose names count hours."""
    header = table.names or ()
    styles = {c: style(n) for c, n in enumerate(header) if names.key_of(table, c) not in _NOT_HOURS}
    common = Counter(filter(None, styles.values())).most_common(1)
    if not common:
        return []
    hours = [c for c, found in styles.items() if found == common[0][0]]
    # Numbers below a name in another style, or below none, are kept: to be refused, not lost.
    odd = [
        c
        for c, found in styles.items()
        if found != common[0][0] and (found or (0 < c < hours[-1] and is_missing(header[c])))
    ]
    return sorted(hours + [c for c in odd if mostly_numbers(table.sample(c))])


def _other_columns(table: Grid, labels: bool | None) -> list[int]:
    """The hours of a table whose header, if it has one, does not count them."""
    columns = [
        c for c in range(table.width) if names.key_of(table, c) not in _NOT_HOURS | names.SUMMARY
    ]
    if columns[:1] == [0] and table.width > 1 and has_labels(table, labels):
        columns = columns[1:]
    while len(columns) > 1 and not any(map(str.isdigit, "".join(table.sample(columns[-1]) or "0"))):
        columns.pop()
    if not columns:
        raise table.error("has no columns of hours")
    if table.names and len(columns) > 1:
        table.note("the header does not number the hours, so they were taken in the file's order")
    return columns
