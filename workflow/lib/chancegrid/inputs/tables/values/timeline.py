"""When each row of a history was, from one column or from several."""

import numpy as np

from chancegrid.domain.arrays import Ints
from chancegrid.inputs.tables.values import names
from chancegrid.inputs.tables.values.cells import is_number, to_whole
from chancegrid.inputs.tables.values.dates import split_stamp
from chancegrid.inputs.tables.values.grid import Grid, Labels
from chancegrid.inputs.tables.values.stamps import DAY, HOUR, Stamps, read_stamps, to_stamp

TIME_WORDS = names.TIME | names.DATE | names.HOUR | {"year", "month", "minute", "mtu"}
_ASIDE = {"issue", "issued", "created", "updated", "run"}  # when a row was made, not what it is for


def read_timeline(table: Grid, dates: str | None) -> tuple[Stamps, list[int]]:
    """Each row's time, and the columns that it came from."""
    parts = [names.columns_named(table, frozenset({part})) for part in ("year", "month", "day")]
    dated = _dated_columns(table)
    if dated:
        used = dated[:1]
        labels, codes = table.distinct(used[0])
    elif all(parts):
        used = [found[0] for found in parts]
        labels, codes = _joined_dates(table, used)
    else:
        raise table.error(
            f"has no column of dates and times; row {table.rows[0]} begins {table.row(0)[:4]}"
        )
    stamps = read_stamps(labels, dates).take(codes)
    if stamps.clock.any() or (clock := _clock_column(table, used)) is None:
        return stamps, used
    seconds = _times_of_day(table, clock, stamps.days)
    used.append(clock)
    if (minute := names.column_named(table, "minute", frozenset({"minute"}))) is not None:
        seconds = seconds + 60 * _counts(table, minute)
        used.append(minute)
    return Stamps(stamps.days, seconds, stamps.offset), used


def is_time_name(name: str) -> bool:
    found = names.words(name)
    return bool(TIME_WORDS & {*found, names.key(name)}) and not {"ahead", "real"} & set(found)


def _dated_columns(table: Grid) -> list[int]:
    """The columns of dates, those with times first. A number is one only under such a name."""
    found = []
    for column in range(min(table.width, 50)):
        cells = table.sample(column)
        named = is_time_name(table.names[column]) if table.names else column == 0
        stamps = [to_stamp(cell) for cell in cells if named or not is_number(cell)]
        dated = [stamp for stamp in stamps if stamp and stamp.date]
        if dated and 2 * len(dated) >= len(cells):
            aside = bool(table.names and _ASIDE & set(names.words(table.names[column])))
            found.append((aside, not any(stamp.clock for stamp in dated), column))
    return [column for *_, column in sorted(found)]


def _joined_dates(table: Grid, columns: list[int]) -> tuple[Labels, Ints]:
    parts = np.column_stack([_counts(table, column) for column in columns])
    days, first, codes = np.unique(parts, axis=0, return_index=True, return_inverse=True)
    texts = ["-".join(map(str, day)) for day in days]
    return Labels(table, texts, lambda i: table.place(first[i], columns[-1])), codes


def _clock_column(table: Grid, used: list[int]) -> int | None:
    for column in sorted(set(range(min(table.width, 50))) - set(used)):
        first = split_stamp(next(iter(table.sample(column)), ""))
        found = set(names.words(table.names[column])) if table.names else set()
        counted = bool(found & (names.HOUR | names.TIME)) and is_time_name(" ".join(found))
        if (first and not first.date) or (counted and not first):
            return column
    return None


def _times_of_day(table: Grid, column: int, days: Ints) -> Ints:
    labels, codes = table.distinct(column)
    if is_number(labels.texts[0]):
        return _periods(table, column, days)
    stamps = [split_stamp(text) for text in labels.texts]
    for index, stamp in enumerate(stamps):
        if stamp is None or stamp.clock is None or stamp.clock > DAY:
            raise labels.error(index, "is not a time of day" if labels.texts[index] else "is empty")
    return np.array([stamp.clock for stamp in stamps if stamp])[codes]


def _periods(table: Grid, column: int, days: Ints) -> Ints:
    """The start of numbered hours, or of numbered parts of a day such as its 96 quarter hours."""
    counts = _counts(table, column)
    if counts.max() >= 2300 and (counts % 100 < 60).all():  # 0130 for 01:30
        return counts // 100 * HOUR + counts % 100 * 60
    first = min(int(counts.min()), 1)
    counts = counts - first
    most = int(counts.max()) + 1
    per_hour = next((n for n in (1, 2, 4, 6, 12, 60) if most in (24 * n, 25 * n)), None)
    if per_hour is None and most > 24:
        row = int(counts.argmax())
        raise table.cell_error(row, column, "is not the last hour or period of a day")
    per_hour = per_hour or 1
    if first:
        table.note(f"{table.heading(column)} counts from 1, so 1 was taken to begin at midnight")
    seconds = counts * (HOUR // per_hour)
    if most == 25 * per_hour:  # the periods of a day when the clocks go back, put on the clock
        seconds[np.isin(days, days[seconds >= DAY]) & (seconds >= 3 * HOUR)] -= HOUR
    return seconds


def _counts(table: Grid, column: int) -> Ints:
    labels, codes = table.distinct(column)
    counts = [to_whole(text) for text in labels.texts]
    if None in counts:
        index = counts.index(None)
        raise labels.error(index, "is not a whole number" if labels.texts[index] else "is empty")
    return np.array(counts)[codes]
