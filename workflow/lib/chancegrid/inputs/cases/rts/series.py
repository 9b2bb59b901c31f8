"""Tables of Year, Month, Day, Period and one column of MW per plant or region."""

import datetime
from collections.abc import Iterable, Sequence
from pathlib import Path

import numpy as np

from chancegrid.domain.arrays import Floats, Ints
from chancegrid.domain.errors import InputError
from chancegrid.inputs.cases.rts.layout import ALL_REGIONS, Pointer
from chancegrid.inputs.cases.rts.table import NamedTable
from chancegrid.options.tables import TableOptions

_CLOCK = ("Year", "Month", "Day", "Period")


class SeriesFile:
    """One table, whose periods are an hour or an equal part of one."""

    def __init__(self, path: Path, options: TableOptions, per_day: int = 24) -> None:
        self.table = NamedTable(path, options, "Period")
        days, periods = self._days(), self._whole("Period", 86_400)
        per_day = max(per_day, int(periods.max()))
        if per_day % 24:
            cause = f"a day of {per_day} periods does not divide into 24 hours"
            raise InputError(f"{self.table.place(int(periods.argmax()), 'Period')}: {cause}")
        self.per_hour = per_day // 24
        self.first: datetime.date = datetime.date.fromordinal(days.min())
        self.last: datetime.date = datetime.date.fromordinal(days.max())
        steps = days * per_day + periods - 1
        self._rows = np.argsort(steps, kind="stable")
        self._steps = steps[self._rows]
        if len(repeats := np.flatnonzero(np.diff(self._steps) == 0)):
            row = int(self._rows[repeats[0] + 1])
            when = f"period {periods[row]} of {datetime.date.fromordinal(days[row])}"
            raise InputError(f"{self.table.place(row, 'Period')}: {when} is listed twice")

    def hours_from(self, date: datetime.date) -> int:
        """How many hours lie between the midnight that begins `date` and the table's end."""
        if not self.first <= date <= self.last:
            cause = f"has no data for {date}; it runs from {self.first} to {self.last}"
            raise InputError(f"{self.table.path}: {cause}")
        return (int(self._steps[-1]) + 1) // self.per_hour - date.toordinal() * 24

    def hourly(self, names: Sequence[str], date: datetime.date, hours: int) -> Floats:
        """(plants or regions, T): the mean MW of each hour."""
        if (given := self.hours_from(date)) < hours:
            cause = f"{hours} hours from {date} were asked for, but it has {given}"
            raise InputError(f"{self.table.path}: {cause}")
        per_day = 24 * self.per_hour
        wanted = date.toordinal() * per_day + np.arange(hours * self.per_hour)
        found = np.searchsorted(self._steps, wanted)
        if len(gaps := wanted[self._steps[found] != wanted]):
            day, period = divmod(int(gaps[0]), per_day)
            cause = f"period {period + 1} of {datetime.date.fromordinal(day)} is missing"
            raise InputError(f"{self.table.path}: {cause}")
        values = np.array([self.table.numbers(name, self._rows[found]) for name in names])
        means: Floats = values.reshape(len(names), hours, self.per_hour).mean(axis=2)
        return means

    def _days(self) -> Ints:
        """The ordinal of each row's date."""
        stamps = self._whole("Year", 9999) * 10_000 + self._whole("Month", 12) * 100
        dates, rows, of_row = np.unique(
            stamps + self._whole("Day", 31), return_index=True, return_inverse=True
        )
        ordinals = []
        for stamp, row in zip(dates.tolist(), rows.tolist(), strict=True):
            year, month, day = stamp // 10_000, stamp // 100 % 100, stamp % 100
            try:
                ordinals.append(datetime.date(year, month, day).toordinal())
            except ValueError:
                cause = f"{year}-{month:02}-{day:02} is not a date"
                raise InputError(f"{self.table.place(row, 'Day')}: {cause}") from None
        return np.array(ordinals, dtype=np.int64)[of_row]

    def _whole(self, column: str, largest: int) -> Ints:
        values = self.table.numbers(column)
        if len(wrong := np.flatnonzero((values % 1 != 0) | (values < 1) | (values > largest))):
            cause = f"{values[wrong[0]]:g} is not a whole number from 1 to {largest}"
            raise InputError(f"{self.table.place(int(wrong[0]), column)}: {cause}")
        return values.astype(np.int64)


class SeriesFiles:
    """The tables that pointers name, each read once."""

    def __init__(
        self, pointers: Iterable[Pointer], options: TableOptions, per_day: int = 24
    ) -> None:
        paths = dict.fromkeys(pointer.path for pointer in pointers)
        self.files = {path: SeriesFile(path, options, per_day) for path in paths}

    def each(
        self, pointers: Sequence[Pointer], date: datetime.date, hours: int
    ) -> dict[str, Floats]:
        """(T,) MW for each plant or region."""
        series: dict[str, Floats] = {}
        for path, file in self.files.items():
            names = [pointer.name for pointer in pointers if pointer.path == path]
            if names == [ALL_REGIONS]:
                names = file.table.columns_except(_CLOCK)
            if names:
                series.update(zip(names, file.hourly(names, date, hours), strict=True))
        return series

    def total(self, pointers: Sequence[Pointer], date: datetime.date, hours: int) -> Floats:
        """(T,) MW, summed over the pointers and rounded to 0.01."""
        total = np.zeros(hours)
        for path in self.files:
            if series := self.each([p for p in pointers if p.path == path], date, hours):
                total += np.sum(list(series.values()), axis=0)
        return total.round(2)
