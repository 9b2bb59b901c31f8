"""When each of a run of periods starts, and how values pass from one such run to another."""

import datetime
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from chancegrid.domain.arrays import Floats, Ints
from chancegrid.domain.periods import Periods

HOUR, DAY = 3600, 86400  # seconds
EPOCH = datetime.datetime(1970, 1, 1)
_QUARTER = 900  # clocks change only at whole quarter-hours of UTC


@dataclass(frozen=True, eq=False)
class Timeline:
    """T periods of equal length, one after the other."""

    first: int  # seconds since 1970: in UTC if there are offsets, else on a clock of unknown zone
    step: int  # seconds
    count: int
    offsets: Ints | None = None  # (T,) seconds by which the local clock is ahead of UTC
    zone: str | None = None  # the name of that clock, if it has one

    @classmethod
    def starting(cls, start: datetime.datetime, count: int, minutes: float = 60) -> "Timeline":
        """From `start` on, in its zone if it has one."""
        first = round(start.replace(tzinfo=start.tzinfo or datetime.UTC).timestamp())
        line = cls(first, round(60 * minutes), count)
        return line.shown_in(start.tzinfo) if start.tzinfo else line

    @property
    def periods(self) -> Periods:
        return Periods(self.step // 60 if self.step % 60 == 0 else self.step / 60)

    @property
    def seconds(self) -> Ints:
        """(T,) the start of each period, counted like `first`."""
        return self.first + self.step * np.arange(self.count)

    @cached_property
    def local(self) -> NDArray[np.datetime64]:
        """(T,) what the local clock shows at the start of each period."""
        return (self.seconds + (0 if self.offsets is None else self.offsets)).astype("M8[s]")

    def shown_in(self, zone: datetime.tzinfo) -> "Timeline":
        """These times, which are in UTC, with the clock of a zone."""
        return replace(self, offsets=utc_offsets(self.seconds, zone), zone=str(zone))

    def labels(self) -> list[str]:
        """Each start in ISO 8601, with its offset where that is known."""
        texts: list[str] = np.datetime_as_string(self.local).tolist()
        if self.offsets is None:
            return texts
        return [
            f"{text}{'-' if ahead < 0 else '+'}{abs(ahead) // HOUR:02}:{abs(ahead) // 60 % 60:02}"
            for text, ahead in zip(texts, self.offsets.tolist(), strict=True)
        ]

    def label(self, period: int) -> str:
        return self.take(slice(period, period + 1 or None)).labels()[0]

    def span(self) -> str:
        return f"from {self.label(0)} to {self.label(-1)}"

    def take(self, part: slice) -> "Timeline":
        kept = range(self.count)[part]
        offsets = None if self.offsets is None else self.offsets[part]
        first = self.first + kept.start * self.step
        return replace(self, first=first, count=len(kept), offsets=offsets)

    def day(self, date: datetime.date) -> slice:
        """The periods that start on a local day: 23 to 25 hours, or fewer at either end."""
        midnight = np.datetime64(date, "s")
        found = np.flatnonzero((self.local >= midnight) & (self.local < midnight + DAY))
        return slice(int(found[0]), int(found[-1]) + 1) if len(found) else slice(0, 0)

    def days(self) -> list[datetime.date]:
        """The local days that are covered from midnight to midnight."""
        ends = self.local[0] - self.step, self.local[-1] + self.step
        days = np.setdiff1d(self.local.astype("M8[D]"), np.array(ends).astype("M8[D]"))
        return list(days.tolist())

    def at(self, minutes: float) -> "Timeline":
        """The same span in periods of another length, which start at round local times."""
        step = round(60 * minutes)
        if step == self.step:
            return self
        first = self.first - int(self.local[0].astype(np.int64)) % step
        count = -((first - self.first - self.count * self.step) // step)
        line = Timeline(first, step, count, zone=self.zone)
        own = ((line.seconds - self.first) // self.step).clip(0)
        return line if self.offsets is None else replace(line, offsets=self.offsets[own])

    def carry(self, values: Floats, onto: "Timeline") -> Floats:
        """(T, …) values as their means over other periods; NaN where any part is unknown.

        If only one of the two knows its zone, both are taken to show the same local clock.
        """
        starts = onto.seconds
        if self.offsets is None:
            starts = onto.local.astype(np.int64)
        elif onto.offsets is None:
            shown = np.maximum.accumulate(self.local.astype(np.int64))
            starts = starts - self.offsets[(np.searchsorted(shown, starts, "right") - 1).clip(0)]
        starts = starts - self.first
        unknown = np.full((1, *values.shape[1:]), np.nan)
        padded = np.concatenate([unknown, values, unknown]).T
        mean = np.zeros((*padded.shape[:-1], onto.count))
        for later in range(onto.step // self.step + 2):
            own = starts // self.step + later
            end = np.minimum((own + 1) * self.step, starts + onto.step)
            share = (end - np.maximum(own * self.step, starts)) / onto.step
            mean += np.where(share > 0, share * padded[..., own.clip(-1, self.count) + 1], 0)
        return mean.T


def utc_offsets(seconds: Ints, zone: datetime.tzinfo) -> Ints:
    """Seconds by which a zone's clock is ahead, at times in UTC."""

    def ahead(times: Ints) -> Ints:
        epoch = EPOCH.replace(tzinfo=datetime.UTC)
        moments = (epoch + datetime.timedelta(seconds=time) for time in times.tolist())
        found = (moment.astimezone(zone).utcoffset() or datetime.timedelta() for moment in moments)
        return np.array([offset.total_seconds() for offset in found], dtype=np.int64)

    days, day = np.unique(seconds // DAY * DAY, return_inverse=True)
    offsets = ahead(days)[day]
    changing = offsets != ahead(days + DAY)[day]
    quarters, quarter = np.unique(seconds[changing] // _QUARTER * _QUARTER, return_inverse=True)
    offsets[changing] = ahead(quarters)[quarter]
    return offsets
