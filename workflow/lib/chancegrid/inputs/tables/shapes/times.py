"""When each row of a table was, from one column, from several, or from its title."""

import datetime
import re
from dataclasses import replace

import numpy as np

from chancegrid.domain.arrays import Ints
from chancegrid.domain.errors import InputError
from chancegrid.domain.timeline import DAY, HOUR, utc_offsets
from chancegrid.inputs.tables.values import names
from chancegrid.inputs.tables.values.cells import is_number, to_whole
from chancegrid.inputs.tables.values.dates import ZONES, dates_in, split_stamp
from chancegrid.inputs.tables.values.grid import Grid, Labels
from chancegrid.inputs.tables.values.stamps import Stamps, read_stamps, to_stamp
from chancegrid.inputs.tables.values.zones import wall_offsets, zone_above, zone_called, zone_in
from chancegrid.options.tables import TableOptions

_TIME_WORDS = names.TIME | names.DATE | names.HOUR | {"year", "month", "minute", "mtu"}
# When a row was made, not what it is for.
_ASIDE = re.compile(r"\b(issued?|created|updated?|run|evaluated|generated|publi\w+|exported)\b")
_END = re.compile(r"\b(end|ending|he|bis|ende)\b|endtime|intervalend|hourending")
_PARTS = re.compile(r"settlement|quarter|half")  # of a day, where periods are numbered
_HOUR_RANGE = re.compile(r"(\d\d?)\s*[-–]\s*\d\d?")
_HOUR_ENDING = re.compile(r"HE ?(\d\d?)")
_DOTTED = re.compile(r"\d\d\.[0-5]\d")
_SEARCHED = 50  # columns


def read_times(
    table: Grid, options: TableOptions, *, zoned: bool = True, horizon: bool = False
) -> tuple[Stamps, list[int]] | None:
    """Each row's time and the columns that it came from, or None if the table is not dated.

    Unless `zoned`, the zones that the table states beside its times are ignored. With `horizon`,
    the hours may as well count on from one date, and the table is not dated where they seem to.
    """
    if (found := _dates(table, zoned)) is None:
        return None
    labels, codes, used = found
    if horizon and used and _is_aside(table, used[0], labels):
        return None
    zone = _stated_zone(table, used[0]) if zoned and used else None
    stamps = read_stamps(labels, options.dates, mixed=bool(zone or options.timezone)).take(codes)
    numbered = False
    if not stamps.clock.any() and (clock := _clock_column(table, used)) is not None:
        zone = zone or (_stated_zone(table, clock) if zoned else None)
        known = zone or zone_called(options.timezone)
        if horizon and _counts_on(table, clock, stamps.days, not used, bool(known)):
            return None
        numbered = ":" not in table.cell(0, clock)
        seconds = _times_of_day(table, clock, stamps.days, known)
        within, parts = _within_hours(table, clock)
        stamps, used = replace(stamps, clock=seconds + within), [*used, clock, *parts]
    elif not used or (horizon and not stamps.clock.any() and ":" not in labels.texts[0]):
        return None
    if labels.grid.above and not found[2]:
        table.note(f"its hours were taken to be those of {labels.texts[0]}, as written above them")
    said = " ".join(_said(table, column) for column in used)
    ending = bool((_END.search(said) and not numbered) or (stamps.clock == DAY).any())
    if ending:
        table.note("each time was taken as the end of its period")
    table.facts["Time"] = table.headings(used) + (f", in {zone}" if zone else "")
    stamps = replace(stamps, zone=zone, ending=ending)
    return (_with_zone_column(table, stamps) if zoned else stamps), used


def stated_ends(table: Grid, used: list[int], dates: str | None) -> Ints | None:
    """(R,) seconds since 1970 on the table's clock, if a column of ends stands beside starts."""
    ends = [c for c in _dated_columns(table, True) if _END.search(_said(table, c))]
    if not ends or ends[0] in used or not table.take(columns=ends[:1]).filled().all():
        return None
    labels, codes = table.distinct(ends[0])
    return read_stamps(labels, dates, mixed=True).wall[codes]


def is_dated(table: Grid) -> bool:
    return _dates(table, True) is not None


def is_time_name(name: str) -> bool:
    found = names.words(name)
    return bool(_TIME_WORDS & {*found, names.key(name)}) and not {"ahead", "real"} & set(found)


def _said(table: Grid, column: int) -> str:
    return " ".join(names.words(table.names[column])) if table.names else ""


def _is_aside(table: Grid, column: int, dates: Labels) -> bool:
    """Whether a column tells when the table was made, by its name or by one time in every row."""
    stamp = to_stamp(dates.texts[0])
    constant = len(dates.texts) == 1 < table.height and stamp is not None and stamp.clock
    return bool(constant or _ASIDE.search(_said(table, column)))


def _dates(table: Grid, zoned: bool) -> tuple[Labels, Ints, list[int]] | None:
    """The different dates, each row's index among them, and the columns that hold them."""
    if dated := _dated_columns(table, zoned):
        return *table.distinct(dated[0]), dated[:1]
    parts = [names.columns_named(table, frozenset({part})) for part in ("year", "month", "day")]
    if all(parts):
        used = [found[0] for found in parts]
        numbers = np.column_stack([_counts(table, column) for column in used])
        days, first, codes = np.unique(numbers, axis=0, return_index=True, return_inverse=True)
        texts = ["-".join(map(str, day)) for day in days]
        return Labels(table, texts, lambda i: table.place(first[i], used[-1])), codes, used
    titles = [line for line in table.above if not _ASIDE.search(line.lower())]
    if len(texts := list({date for line in titles for date in dates_in(line)})) != 1:
        return None
    title = Labels(table, texts, lambda _: "above the header")
    try:
        read_stamps(title, None, relative=True)
    except InputError:  # it only looks like a date, as a version number may
        return None
    return title, np.zeros(table.height, dtype=np.int64), []


def _dated_columns(table: Grid, zoned: bool) -> list[int]:
    """The columns of dates, the best first: with times, of starts, and on a steady clock."""
    found = []
    for column in range(min(table.width, _SEARCHED)):
        cells = table.sample(column)
        named = is_time_name(table.names[column]) if table.names else column == 0
        stamps = [to_stamp(cell) for cell in cells if named or not is_number(cell)]
        dated = [stamp for stamp in stamps if stamp and stamp.date]
        if dated and 2 * len(dated) >= len(cells):
            said = _said(table, column)
            rank = [bool(_ASIDE.search(said)), not any(stamp.clock for stamp in dated)]
            if zoned:
                steady = isinstance(_stated_zone(table, column), datetime.timezone)
                rank += [bool(_END.search(said)), dated[0].offset is None and not steady]
            found.append((rank, column))
    return [column for _, column in sorted(found)]


def _stated_zone(table: Grid, column: int) -> datetime.tzinfo | None:
    """In the column's name, in the text above, or in brackets after each of its spans."""
    name = table.names[column] if table.names else ""
    after = {cell.rpartition("(")[2] if "(" in cell else "" for cell in table.sample(column)}
    label = after.pop() if len(after) == 1 else ""
    return zone_in(name) or zone_above(table.above, name) or zone_in(label)


def _with_zone_column(table: Grid, stamps: Stamps) -> Stamps:
    """With the offsets that a column gives by such names as EST and EDT."""
    for column in names.columns_named(table, frozenset({"timezone", "tz"}))[:1]:
        labels, codes = table.distinct(column)
        hours = np.array([ZONES.get(text.lower()) for text in labels.texts], dtype=float)
        if np.isnan(stamps.offset).all() and not np.isnan(hours).any():
            return replace(stamps, offset=HOUR * hours[codes])
        if len(labels.texts) == 1:
            return replace(stamps, zone=stamps.zone or zone_in(labels.texts[0]))
    return stamps


def _clock_column(table: Grid, used: list[int]) -> int | None:
    for column in sorted(set(range(min(table.width, _SEARCHED))) - set(used)):
        cell = next(iter(table.sample(column)), "")
        first, said = split_stamp(cell), _said(table, column)
        named = (names.HOUR | names.TIME) & {*said.split(), names.key_of(table, column)}
        counted = named and is_time_name(said) and not first and not _ASIDE.search(said)
        if (first and not first.date) or counted:
            return column
    return None


def _counts_on(table: Grid, column: int, days: Ints, titled: bool, zoned: bool) -> bool:
    """Whether the labels are not times of the rows' dates, but run past the end of a day."""
    labels, codes = table.distinct(column)
    if len(np.unique(days * len(labels.texts) + codes)) > len(labels.texts):
        return False
    counts = [to_whole(text) or 0 for text in labels.texts]
    if is_number(labels.texts[0]):
        said = _said(table, column)
        parts = _PARTS.search(said) or (max(counts) > 72 and not titled and "hour" not in said)
        long_day = len(counts) in (25, 50, 100) and not zoned  # which only a zone can place
        return long_day or (max(counts) > 25 and not parts)
    clocks = [_time_of_day(text) for text in labels.texts]
    if None in clocks:
        return True
    steps = np.diff(np.array(clocks))
    return bool(np.ptp(days) == 0 and (steps < 0).any() and np.ptp(steps % DAY) == 0 < steps.max())


def _time_of_day(text: str) -> int | None:
    if span := _HOUR_RANGE.fullmatch(text):
        text = f"{span[1]}:00"
    elif (ending := _HOUR_ENDING.fullmatch(text)) and 1 <= int(ending[1]) <= 24:
        text = f"{int(ending[1]) - 1}:00"
    stamp = split_stamp(text.replace(".", ":") if _DOTTED.fullmatch(text) else text)
    return stamp.clock if stamp and stamp.clock is not None and stamp.clock <= DAY else None


def _times_of_day(table: Grid, column: int, days: Ints, zone: datetime.tzinfo | None) -> Ints:
    labels, codes = table.distinct(column)
    dotted = all(map(_DOTTED.fullmatch, labels.texts)) and None in map(to_whole, labels.texts)
    if is_number(labels.texts[0]) and not (dotted or "00.00" in labels.texts):
        return _periods(table, column, days, zone)
    clocks = [_time_of_day(text) for text in labels.texts]
    if None in clocks:
        index = clocks.index(None)
        raise labels.error(index, "is not a time of day" if labels.texts[index] else "is empty")
    return np.array(clocks)[codes]


def _periods(table: Grid, column: int, days: Ints, zone: datetime.tzinfo | None) -> Ints:
    """The start of numbered hours, or of numbered parts of a day such as its 96 quarter-hours."""
    counts = _counts(table, column)
    if 2300 <= counts.max() <= 2400 and (counts % 100 < 60).all():  # 0130 for 01:30
        return counts // 100 * HOUR + counts % 100 * 60
    first = min(int(counts.min()), 1)
    counts = counts - first
    most = int(counts.max()) + 1
    per_hour = next((n for n in (1, 2, 4, 6, 12, 60) if most in (23 * n, 24 * n, 25 * n)), 1)
    if most > 25 * per_hour:
        row = int(counts.argmax())
        raise table.cell_error(row, column, "is not the last hour or period of a day")
    if first:
        table.note(f"{table.heading(column)} counts from 1, so 1 was taken to begin at midnight")
    step = HOUR // per_hour
    seconds = counts * step
    if zone is None:  # the periods of a day when the clocks go back, put on the clock
        seconds[np.isin(days, days[seconds >= DAY]) & (seconds >= 3 * HOUR)] -= HOUR
        return seconds
    # On a day whose periods are numbered right through a clock change, they count elapsed time.
    dates, day = np.unique(days, return_inverse=True)
    dawn, dusk = (wall_offsets((dates + later) * DAY, zone)[0] for later in (0, 1))
    last = np.zeros(len(dates), dtype=np.int64)
    np.maximum.at(last, day, seconds + step)
    shift = utc_offsets(days * DAY + seconds - dawn[day], zone) - dawn[day]
    seconds = seconds + np.where((last == DAY + dawn - dusk)[day], shift, 0)
    table.take(columns=[column]).refuse(
        (seconds >= DAY)[:, None], f"is past that day's end in {zone}"
    )
    return seconds


def _within_hours(table: Grid, hour: int) -> tuple[Ints | int, list[int]]:
    """Seconds past the hour, from a column of minutes or of the hour's numbered intervals."""
    if (minute := names.column_named(table, "minute", frozenset({"minute"}))) is not None:
        return 60 * _counts(table, minute).clip(max=DAY), [minute]
    for column in range(min(table.width, _SEARCHED)):
        if column != hour and _said(table, column).endswith("interval"):
            found = {to_whole(text) for text in table.distinct(column)[0].texts}
            if len(found) in (2, 4, 6, 12) and found == set(range(1, len(found) + 1)):
                return (_counts(table, column) - 1) * (HOUR // len(found)), [column]
    return 0, []


def _counts(table: Grid, column: int) -> Ints:
    labels, codes = table.distinct(column)
    counts = [to_whole(text) for text in labels.texts]
    if None in counts:
        index = counts.index(None)
        raise labels.error(index, "is not a whole number" if labels.texts[index] else "is empty")
    return np.array(counts)[codes]
