"""A history's times on one clock, in spite of clock changes."""

import datetime
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

import numpy as np

from chancegrid.domain.arrays import Ints
from chancegrid.inputs.tables.values import names
from chancegrid.inputs.tables.values.grid import Grid, first_repeat
from chancegrid.inputs.tables.values.stamps import DAY, EPOCH, HOUR, Stamps, spell

_CHANGE_MONTHS = (3, 4, 9, 10, 11)
_REMEDY = "with timezone set, the hours are put on standard time instead"


def steady_times(
    table: Grid, columns: list[int], stamps: Stamps, timezone: str | None
) -> tuple[Ints, int]:
    """When each row's period starts, in seconds since 1970; and the usual period, in seconds."""
    zone = _zone(table, timezone)
    step = _step(table, stamps.wall)
    wall = stamps.wall
    header = " ".join(table.names[c] for c in columns) if table.names else ""
    ending = {"end", "ending", "he"} & set(names.words(header)) and not _counted(table, columns)
    if ending or (stamps.clock == DAY).any():
        table.note("each time was taken as the end of its period")
        wall = wall - step
    if not np.isnan(stamps.offset).any():
        times = _standard(table, wall, stamps.offset.astype(np.int64), zone)
    elif zone:
        times = _standard(table, wall, _offsets(table, columns[0], wall, zone), zone)
    else:
        _refuse_duplicates(table, columns[0], wall, allowed=_doubled_hours(table, wall))
        _note_skipped_hours(table, wall)
        return wall, step
    _refuse_duplicates(table, columns[0], times, allowed=np.array([], dtype=np.int64))
    return times, step


def _counted(table: Grid, columns: list[int]) -> bool:
    """Whether hours are numbered, and so already put at their start."""
    cell = table.cell(0, columns[-1])
    return len(columns) > 1 and ":" not in cell


def _zone(table: Grid, name: str | None) -> ZoneInfo | None:
    try:
        return ZoneInfo(name) if name else None
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise table.error(f"timezone {name!r} is not a zone such as Europe/Berlin") from None


def _step(table: Grid, wall: Ints) -> int:
    steps, counts = np.unique(np.diff(np.unique(wall)), return_counts=True)
    step = int(steps[counts.argmax()]) if len(steps) else HOUR
    if step > 1.1 * HOUR:
        raise table.error(f"its rows are {step / HOUR:g} hours apart, but every hour is needed")
    return min(step, HOUR)


def _moment(seconds: int) -> datetime.datetime:
    return EPOCH + datetime.timedelta(seconds=int(seconds))


def _ahead(zone: ZoneInfo, moment: datetime.datetime) -> int:
    return int((zone.utcoffset(moment) or datetime.timedelta()).total_seconds())


def _offsets(table: Grid, column: int, wall: Ints, zone: ZoneInfo) -> Ints:
    """Seconds ahead of UTC. Of two rows with one time, the earlier is before the change."""
    halves, half = np.unique(wall // 1800, return_inverse=True)
    before, after = (
        np.array([_ahead(zone, _moment(h * 1800).replace(fold=fold)) for h in halves])[half]
        for fold in (0, 1)
    )
    table.take(columns=[column]).refuse(
        (before < after)[:, None], f"never showed on a clock in {zone.key}, which skipped that hour"
    )
    direction = 1 if wall[0] <= wall[-1] else -1
    first = np.zeros(len(wall), dtype=bool)
    first[np.unique(wall[::direction], return_index=True)[1]] = True
    return np.where(first[::direction], before, after)


def _standard(table: Grid, wall: Ints, offsets: Ints, zone: ZoneInfo | None) -> Ints:
    standard = int(offsets.min())
    if zone:
        last = _moment(wall.max())
        standard = min(_ahead(zone, datetime.datetime(last.year, month, 1)) for month in (1, 7))
    if (offsets != standard).any():
        table.note(f"times were put on standard time, UTC{standard / HOUR:+g}, all year")
    return wall - offsets + standard


def _could_change(hour: int) -> bool:
    """Clocks change in a weekend's night, in spring or autumn."""
    moment = _moment(hour * HOUR)
    night = (moment.weekday() == 6 and moment.hour <= 3) or (moment.weekday(), moment.hour) == (
        5,
        23,
    )
    return night and moment.month in _CHANGE_MONTHS


def _doubled_hours(table: Grid, wall: Ints) -> Ints:
    times, counts = np.unique(wall, return_counts=True)
    hours = np.setdiff1d(times[counts == 2] // HOUR, times[counts > 2] // HOUR)
    doubled = [hour for hour in hours if _could_change(hour)]
    for hour in doubled:
        table.note(
            f"the hour from {spell(hour * HOUR)} comes twice, as when clocks go back, and the two "
            f"were averaged; {_REMEDY}"
        )
    return np.array(doubled, dtype=np.int64)


def _note_skipped_hours(table: Grid, wall: Ints) -> None:
    hours = np.unique(wall // HOUR)
    for hour in filter(_could_change, hours[:-1][np.diff(hours) == 2] + 1):
        table.note(
            f"the hour from {spell(hour * HOUR)} is missing, as when clocks go forward, and was "
            f"left as a gap; {_REMEDY}"
        )


def _refuse_duplicates(table: Grid, column: int, times: Ints, allowed: Ints) -> None:
    rows = np.flatnonzero(~np.isin(times // HOUR, allowed))
    if repeat := first_repeat(times[rows]):
        row, earlier = rows[list(repeat)]
        raise table.cell_error(
            row,
            column,
            f"is a duplicate of the time in row {table.rows[earlier]}, {spell(times[row])}",
        )
