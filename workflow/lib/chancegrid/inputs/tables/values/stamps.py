"""A column of dates and times, with one order of day and month for all of them."""

import datetime
import re
from dataclasses import dataclass, replace

import numpy as np

from chancegrid.domain.arrays import Floats, Ints
from chancegrid.domain.errors import InputError
from chancegrid.domain.timeline import DAY, EPOCH
from chancegrid.inputs.tables.values.cells import to_number
from chancegrid.inputs.tables.values.dates import Date, Stamp, split_stamp
from chancegrid.inputs.tables.values.grid import Labels

_SERIAL_OF_EPOCH = 25569  # spreadsheets count days from the end of 1899


class UnclearDateError(InputError):
    """The only date of a table may have the day or the month first."""


@dataclass(frozen=True, eq=False)
class Stamps:
    days: Ints  # since 1970
    clock: Ints  # seconds since midnight, 0 if no time is given
    offset: Floats  # seconds ahead of UTC, NaN if none is given
    zone: datetime.tzinfo | None = None  # that the table states
    ending: bool = False  # whether each time is the end of its period

    @property
    def wall(self) -> Ints:
        """Seconds since 1970, on the file's own clock."""
        return self.days * DAY + self.clock

    def take(self, index: Ints) -> "Stamps":
        return replace(
            self, days=self.days[index], clock=self.clock[index], offset=self.offset[index]
        )


def to_stamp(text: str) -> Stamp | None:
    """Also 2024013123, a spreadsheet's serial number, and Unix time."""
    if re.fullmatch(r"(19[7-9]|20\d)\d(0[1-9]|1[0-2])[0-3]\d([0-2]\d)?", text):
        return split_stamp(f"{text[:8]} {text[8:] or 0}")
    if stamp := split_stamp(text):
        return stamp
    number = to_number(text, ".") or to_number(text, ",") or 0
    if _SERIAL_OF_EPOCH <= number < 80_000:
        seconds, offset = round((number - _SERIAL_OF_EPOCH) * 1440) * 60, None
    elif 3e8 <= number < 4e9 or 3e11 <= number < 4e12:
        seconds, offset = round(number if number < 4e9 else number / 1000), 0
    else:
        return None
    day = EPOCH + datetime.timedelta(seconds=seconds)
    return Stamp(Date(day.year, day.month, day.day, "known"), seconds % DAY, offset)


def read_stamps(
    labels: Labels, dates: str | None, *, relative: bool = False, mixed: bool = False
) -> Stamps:
    """Each label as a date.

    With `relative`, only the time between them matters. With `mixed`, some may lack an offset.
    """
    stamps, written = [], []
    for index, text in enumerate(labels.texts):
        stamp = to_stamp(text)
        if stamp is None or stamp.date is None:
            raise labels.error(index, "is not a date" if text else "is empty")
        stamps.append(stamp)
        written.append(stamp.date)
    days = _days(labels, written, dates, relative)
    offset = np.array([stamp.offset for stamp in stamps], dtype=float)
    if not mixed and np.isnan(offset).any() and not np.isnan(offset).all():
        cause = "has no UTC offset, though others have; --timezone gives its zone"
        raise labels.error(int(np.isnan(offset).argmax()), cause)
    clock = np.array([stamp.clock or 0 for stamp in stamps])
    return Stamps(np.array([days[date] for date in written]), clock, offset)


def spell(seconds: int) -> str:
    return f"{EPOCH + datetime.timedelta(seconds=int(seconds)):%Y-%m-%d %H:%M}"


def _days(
    labels: Labels, written: list[Date], dates: str | None, relative: bool
) -> dict[Date, int]:
    distinct = list(dict.fromkeys(written))
    readings = {
        order: {date: day for date in distinct if (day := _day(date, order)) is not None}
        for order in ([dates] if dates else ["day-first", "month-first"])
    }
    most = max(map(len, readings.values()))
    (order, days), *other = [item for item in readings.items() if len(item[1]) == most]
    if wrong := [date for date in distinct if date not in days]:
        how = "" if wrong[0].order == "known" else f" when read {order}"
        raise labels.error(written.index(wrong[0]), f"is not a date in the calendar{how}")
    unclear = [d for d in distinct if other and d.order == "open" and days[d] != other[0][1][d]]
    if not unclear or (relative and len(distinct) == 1):
        return days
    for order, days in readings.items():
        if len(days) > 1 and max(days.values()) - min(days.values()) < len(days):
            labels.grid.note(
                f"dates were read {order}, which makes them consecutive; --dates overrules that"
            )
            return days
    error = labels.error(
        written.index(unclear[0]),
        "may have the day or the month first; say which with --dates day-first or month-first",
    )
    raise UnclearDateError(str(error)) if len(distinct) == 1 else error


def _day(date: Date, order: str) -> int | None:
    swapped = date.order != "known" and order == "day-first"
    month, day = (date.second, date.first) if swapped else (date.first, date.second)
    try:
        return (
            (datetime.datetime(date.year, month, day) - EPOCH).days
            if 1800 < date.year < 3000
            else None
        )
    except ValueError:
        return None
