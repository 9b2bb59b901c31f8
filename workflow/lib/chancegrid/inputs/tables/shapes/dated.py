"""Tables with a row for each time: from their rows to series on a timeline."""

import datetime
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from chancegrid.domain import limits
from chancegrid.domain.arrays import Bools, Floats, Ints
from chancegrid.domain.timeline import EPOCH, HOUR, Timeline
from chancegrid.inputs.tables.shapes.layout import HeaderTest, find_tables, refuse_unnamed
from chancegrid.inputs.tables.shapes.selection import refuse_mixed, rows_where
from chancegrid.inputs.tables.shapes.times import is_time_name, stated_ends
from chancegrid.inputs.tables.values.cells import is_word
from chancegrid.inputs.tables.values.clock import STEPS, Starts, own_lengths, starts_of, usual_step
from chancegrid.inputs.tables.values.grid import Grid, first_repeat
from chancegrid.inputs.tables.values.stamps import Stamps, spell
from chancegrid.inputs.tables.values.zones import standard_offset, zone_called
from chancegrid.options.tables import TableOptions

_CHANGE_MONTHS = (3, 4, 9, 10, 11)
_STEADY = "a clock that never changes is a --timezone such as UTC, or Etc/GMT-1 for UTC+1"
_REMEDY = "with --timezone, each hour keeps its own place"


@dataclass(frozen=True, eq=False)
class Placement:
    """Which rows fall in which periods: pairs of a row and a period, P in all."""

    timeline: Timeline
    rows: Ints  # (P,)
    periods: Ints  # (P,)
    lengths: Ints  # (R,) seconds that each row stands for
    doubled: Bools  # (R,) whether its hour comes twice, on a clock of unknown zone

    def series(self, values: Floats) -> Floats:
        """(T,) means of the (R,) values in each period, NaN where there is none."""
        known = ~np.isnan(values[self.rows])
        counts = np.bincount(self.periods[known], minlength=self.timeline.count)
        sums = np.bincount(self.periods[known], values[self.rows[known]], len(counts))
        return sums / np.where(counts, counts, np.nan)

    def note_gaps(self, table: Grid, column: int, values: Floats) -> None:
        line, known = self.timeline, ~np.isnan(values[self.rows])
        covered = np.bincount(self.periods[known], self.lengths[self.rows[known]], line.count)
        what, heading = "hour" if line.step == HOUR else "period", table.heading(column)
        if len(gaps := np.flatnonzero(covered == 0)):
            table.note(
                f"{heading}: {len(gaps):,} of {line.count:,} {what}s have no value and were left "
                f"as gaps, the first at {spell(line.local[gaps[0]].astype(np.int64))}"
            )
        if partial := int(((covered > 0) & (covered <= line.step - self.lengths.min())).sum()):
            table.note(f"{heading}: {partial:,} {what}(s) are the mean of only some steps")


def is_dated_header(row: list[str]) -> bool:
    cells = [cell for cell in row if cell]
    return len(cells) > 1 and all(map(is_word, cells)) and any(map(is_time_name, cells))


def dated_table(
    grid: Grid, is_header: HeaderTest, wanted: Callable[[Grid], bool], options: TableOptions
) -> Grid:
    """The chosen rows of the file's table. Of several tables, the one that is `wanted`."""
    tables = find_tables(grid, is_header)
    if len(tables) > 1:
        rows = ", ".join(str(table.rows[0]) for table in tables)
        if len(tables := list(filter(wanted, tables))) != 1:
            raise grid.error(f"has several tables, from rows {rows}; name a column of only one")
        grid.note(f"has tables from rows {rows}; the one from row {tables[0].rows[0]} was read")
    table = tables[0]
    # Every line has the cell, and its decimal points show that no comma has cut a number in two.
    if table.names and not table.names[-1] and table.even and "." in "".join(table.sample(-1)):
        table.note(f"{table.heading(-1)} has no name, and was left out")
        table = table.take(columns=slice(-1))
    refuse_unnamed(table)
    return rows_where(table, options.where)


def place_rows(
    table: Grid,
    times: tuple[Stamps, list[int]],
    used: list[int],
    filled: Bools,
    options: TableOptions,
    *,
    hourly: bool = False,
) -> Placement:
    """On the table's finest step and own clock; or with `hourly`, in hours of standard time.

    `used` are the columns of values, and `filled` the (R,) rows that have any.
    """
    stamps, columns = times
    lengths = _lengths(table, stamps, columns, options)
    starts = _starts(table, stamps, lengths, filled, options)
    refuse_mixed(table, starts.seconds, [*columns, *used])
    if starts.skipped.any():
        never = (starts.skipped & filled)[:, None]
        cause = f"never showed on a clock in {starts.zone}, which skipped that hour; {_STEADY}"
        table.take(columns=columns[:1]).refuse(never, cause)
    rows, starts = np.flatnonzero(~starts.skipped), starts.take(~starts.skipped)
    doubled = np.zeros(table.height, dtype=bool)
    if starts.offsets is None:
        doubled = _note_clock_changes(table, starts.seconds)
    if repeat := first_repeat(starts.seconds[~doubled[rows]]):
        row, earlier = rows[~doubled[rows]][list(repeat)]
        cause = f"is a duplicate of the time in row {table.rows[earlier]}"
        raise table.cell_error(row, columns[0], cause)
    if hourly:
        starts, step, phase = _on_standard_time(table, starts), HOUR, 0
    else:
        step = int(np.gcd.reduce(lengths))
        phase = _phase(starts.seconds, step)
    slack = 0 if hourly else step // 20
    number = (starts.seconds - phase + slack) // step
    spans = np.maximum(lengths[rows] // step, 1)
    first, count = int(number.min()), int((number + spans).max() - number.min())
    limits.check_history_hours(count * step // HOUR, table.source)
    limits.check_history_rows(max(count, int(spans.sum())), table.source)
    if not hourly and spans.max() > 1:
        table.note(
            f"its step changes, so longer periods' values repeat every {step / 60:g} minutes"
        )
    elif not hourly and ((starts.seconds - phase) % step).any():
        table.note(f"some times are off the step of {step / 60:g} minutes, and were moved onto it")
    within = np.arange(spans.sum()) - np.repeat(np.cumsum(spans) - spans, spans)
    periods = np.repeat(number - first, spans) + within
    line = starts.timeline(first * step + phase, step, count)
    return Placement(line, np.repeat(rows, spans), periods, lengths, doubled)


def _lengths(table: Grid, stamps: Stamps, columns: list[int], options: TableOptions) -> Ints:
    seconds = stamps.wall
    if not np.isnan(stamps.offset).any():
        seconds = seconds - stamps.offset.astype(np.int64)
    if (step := usual_step(seconds)) > HOUR:
        raise table.error(f"its rows are {step / HOUR:g} hours apart, but every hour is needed")
    lengths = own_lengths(-seconds if stamps.ending else seconds, step)
    uneven = (np.diff(np.unique(seconds)) != step).any() and not stamps.ending
    if uneven and (ends := stated_ends(table, columns, options.dates)) is not None:
        return np.where(np.isin(ends - stamps.wall, STEPS), ends - stamps.wall, lengths)
    return lengths


def _starts(
    table: Grid, stamps: Stamps, lengths: Ints, filled: Bools, options: TableOptions
) -> Starts:
    timezone = zone_called(options.timezone)
    starts = starts_of(stamps, lengths, timezone)
    if stamps.zone and (starts.skipped & filled).any():
        ahead = datetime.timedelta(seconds=standard_offset(stamps.zone, int(stamps.wall.max())))
        zone = datetime.timezone(ahead)
        table.note(f"has values in the hour that {stamps.zone} skips, so its clock is {zone}")
        return starts_of(replace(stamps, zone=zone), lengths, timezone)
    return starts


def _phase(seconds: Ints, step: int) -> int:
    """Seconds by which most periods start after a round time."""
    rounded = (seconds + 30) // 60 * 60 if step % 60 == 0 else seconds
    return int(np.bincount(rounded % step).argmax())


def _on_standard_time(table: Grid, starts: Starts) -> Starts:
    if starts.offsets is None:
        return starts
    standard = int(starts.offsets.min())
    if starts.zone:
        standard = standard_offset(starts.zone, int(starts.seconds.max()))
    if (starts.offsets != standard).any():
        table.note(f"times were put on standard time, UTC{standard / HOUR:+g}, all year")
    return replace(starts, seconds=starts.seconds + standard, offsets=None)


def _could_change(hour: int) -> bool:
    """Clocks change in a weekend's night, in spring or autumn."""
    moment = EPOCH + datetime.timedelta(hours=int(hour))
    into_week = 24 * moment.weekday() + moment.hour
    return 6 * 24 - 1 <= into_week <= 6 * 24 + 3 and moment.month in _CHANGE_MONTHS


def _note_clock_changes(table: Grid, wall: Ints) -> Bools:
    """(R,) the rows of hours that come twice."""
    times, counts = np.unique(wall, return_counts=True)
    twice = np.setdiff1d(times[counts == 2] // HOUR, times[counts > 2] // HOUR)
    doubled = list(filter(_could_change, twice))
    for hour in doubled:
        table.note(
            f"the hour from {spell(hour * HOUR)} comes twice, as when clocks go back; {_REMEDY}"
        )
    hours = np.unique(wall // HOUR)
    for hour in filter(_could_change, hours[:-1][np.diff(hours) == 2] + 1):
        table.note(
            f"the hour from {spell(hour * HOUR)} is missing, as when clocks go forward, and was "
            f"left as a gap; {_REMEDY}"
        )
    return np.isin(wall // HOUR, doubled)
