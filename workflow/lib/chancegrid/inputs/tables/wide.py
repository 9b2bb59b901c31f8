"""Scenario tables with a row for each scenario, or turned: with a row for each hour."""

from collections import Counter
from dataclasses import replace

import numpy as np

from chancegrid.arrays import Floats
from chancegrid.inputs import limits
from chancegrid.inputs.options import TableOptions
from chancegrid.inputs.tables import names
from chancegrid.inputs.tables.cells import is_missing, mostly_numbers
from chancegrid.inputs.tables.grid import Grid
from chancegrid.inputs.tables.hours import CLOCK, COUNT, STAMP, hour_order, style
from chancegrid.inputs.tables.labels import has_labels, refuse_duplicates
from chancegrid.inputs.tables.layout import refuse_unnamed
from chancegrid.inputs.tables.numbers import read_power
from chancegrid.inputs.tables.probabilities import check_sum, read_probabilities

_NOT_HOURS = names.SCENARIO | names.LABEL | names.DATE | names.PROBABILITY
_SUMMARIES = frozenset({"total", "sum", "mean", "average", "avg"})


def read_wide(table: Grid, options: TableOptions) -> tuple[Floats, Floats | None]:
    """(N, T) MW and (N,) probabilities, with the scenarios in the file's order."""
    table = _align_header(table)
    refuse_unnamed(table)
    if (hour := _hour_column(table)) is not None:
        return _read_turned(table, hour, options), None
    counted = _counted_columns(table)
    hours = counted or _other_columns(table, options.labels)
    limits.check_sample(table.height, len(hours), table.source)
    block = table.take(columns=hours)
    order = hour_order(block.across(), options.dates) if counted else np.arange(len(hours))
    values = read_power(block, options.decimal)[:, order]

    weight = names.column_named(table, "probability", names.PROBABILITY)
    rest = sorted(set(range(table.width)) - {*hours, weight})
    label = next((c for c in rest if _key(table, c) in names.SCENARIO), None)
    if label is None and rest and _key(table, rest[0]) in names.LABEL | names.DATE | {""}:
        label = rest[0] if len(rest) == 1 or not _key(table, rest[0]) else None
    if label is not None:
        refuse_duplicates(table, label)
    _note_left_out(
        table, [c for c in rest if c != label and (c or mostly_numbers(table.sample(c)))]
    )
    if weight is None:
        return values, None
    probability = read_probabilities(table, weight, options.decimal)
    check_sum(probability, table, weight)
    return values, probability


def _key(table: Grid, column: int) -> str:
    return names.key(table.names[column]) if table.names else ""


def _note_left_out(table: Grid, columns: list[int]) -> None:
    if columns:
        table.note(f"left out: {', '.join(table.heading(c) for c in columns[:6])}")


def _is_hour(label: str) -> bool:
    """Whether a label can be nothing but an hour."""
    found = style(label) or ""
    return found == CLOCK or (found.replace(COUNT, "") in names.HOUR | names.TIME)


def _align_header(table: Grid) -> Grid:
    """R leaves the labels' cell out of the header, which is then one cell short."""
    header = table.names
    if header and not header[-1] and style(header[0]) and table.take(columns=[-1]).filled().all():
        labels = table.down(0).texts
        if not mostly_numbers(labels[:50]) or labels == [str(n + 1) for n in range(len(labels))]:
            return replace(table, names=("", *header[:-1]))
    return table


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
    if _key(table, 0) in names.SCENARIO:
        return None
    cells = table.sample(0)
    timed = (
        all(style(cell) == STAMP for cell in cells) and len({c[-8:] for c in cells if ":" in c}) > 1
    )
    of_scenarios = header and (style(header[-1]) or "").replace(COUNT, "") in names.SCENARIO - {"w"}
    unnamed = not style(header[0] if header else "")
    return 0 if cells and unnamed and (timed or of_scenarios or all(map(_is_hour, cells))) else None


def _read_turned(table: Grid, hour: int, options: TableOptions) -> Floats:
    limits.check_hours(table.height, table.source)
    order = hour_order(table.down(hour), options.dates)
    skipped = names.LABEL | names.DATE | names.TIME | _SUMMARIES | ({""} if table.names else set())
    rest = [c for c in range(table.width) if c != hour]
    scenarios = [c for c in rest if _key(table, c) not in skipped]
    scenarios = [c for c in scenarios if _is_counted(table, c) or mostly_numbers(table.sample(c))]
    if sum(_is_counted(table, c) for c in scenarios) > 1:
        scenarios = [c for c in scenarios if _is_counted(table, c)]
    if not scenarios:
        raise table.error(f"has hours in {table.heading(hour)}, but no column of numbers")
    if len(scenarios) > 1:
        table.note(
            f"{table.heading(hour)} holds hours, so {len(scenarios)} columns were read as scenarios"
        )
    _note_left_out(table, sorted(set(rest) - set(scenarios)))
    return read_power(table.take(columns=scenarios), options.decimal)[order].T


def _is_counted(table: Grid, column: int) -> bool:
    return table.names is not None and style(table.names[column]) is not None


def _counted_columns(table: Grid) -> list[int]:
    """The columns whose names count hours."""
    header = table.names or ()
    styles = {c: style(n) for c, n in enumerate(header) if _key(table, c) not in _NOT_HOURS}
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
    columns = [c for c in range(table.width) if _key(table, c) not in _NOT_HOURS | _SUMMARIES]
    if columns[:1] == [0] and table.width > 1 and has_labels(table, labels):
        columns = columns[1:]
    while len(columns) > 1 and not any(map(str.isdigit, "".join(table.sample(columns[-1]) or "0"))):
        columns.pop()
    if not columns:
        raise table.error("has no columns of hours")
    if table.names and len(columns) > 1:
        table.note("the header does not number the hours, so they were taken in the file's order")
    return columns
