"""What a sampler may know of a history, and the periods that it is to draw."""

import datetime
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from chancegrid.domain.arrays import Floats, Ints
from chancegrid.domain.errors import InputError
from chancegrid.domain.history import Farm, History
from chancegrid.domain.timeline import DAY, HOUR, Timeline

GATE = 12 * HOUR  # a bid is made this long before its day begins, on the local clock


@dataclass(frozen=True, eq=False)
class Outlook:
    """A sampler sees nothing else, so what is not in here cannot reach a scenario."""

    known: History
    target: slice  # of its periods

    @property
    def timeline(self) -> Timeline:
        return self.known.timeline.take(self.target)

    @property
    def farms(self) -> list[Farm]:
        """The series to draw jointly: the farms, or else the history as one."""
        return list(self.known.farms.values()) or [Farm(self.known.wind, self.known.forecast)]

    def forecast(self, farm: Farm) -> Floats:
        """(H,) MW, with no gap in the target."""
        forecast = replace(self.known, forecast=farm.forecast).required_forecast()
        for period in np.flatnonzero(np.isnan(forecast[self.target])):
            raise InputError(
                f"{self.known.path}: has no forecast for {self.timeline.label(int(period))}"
            )
        return forecast

    def ceiling(self, farm: Farm) -> float:
        """The MW that no scenario passes: the nameplate, or else the most seen so far."""
        if self.known.nameplate and not self.known.farms:
            return self.known.nameplate
        seen = (series for series in (farm.wind, farm.forecast) if series is not None)
        return max(float(np.nan_to_num(series).max()) for series in seen)

    def same_time_of_day(self) -> Ints:
        """The periods that start at the target's time of day."""
        clock = self.known.timeline.local.astype(np.int64) % DAY
        return np.flatnonzero(clock == clock[self.target.start])

    def windows(self, series: Floats, starts: Ints) -> Floats:
        """(starts, F, T) from (F, H): the runs as long as the target that fit in the history."""
        length = self.target.stop - self.target.start
        periods = starts[starts + length <= series.shape[1], None] + np.arange(length)
        return series[:, periods].transpose(1, 0, 2)


def day_ahead(history: History, date: datetime.date, gate: datetime.date | None = None) -> Outlook:
    """Forecasts up to the end of the day, and measurements from before noon of the day before.

    With `gate`, the measurements are those known to the bid for that earlier day.
    """
    line = history.timeline
    target = _from_midnight(history, date, None)
    late = line.local[: target.stop] + line.step > np.datetime64(gate or date, "s") - GATE
    known = history.take(slice(target.stop))
    return Outlook(_measured(known, lambda wind: np.where(late, np.nan, wind)), target)


def held_out(history: History, date: datetime.date, hours: int) -> Outlook:
    """For a study of a past day: all of the history but the wind of the hours that are drawn."""
    target = _from_midnight(history, date, history.timeline.periods.covering(hours))
    drawn = np.zeros(history.timeline.count, dtype=bool)
    drawn[target] = True
    return Outlook(_measured(history, lambda wind: np.where(drawn, np.nan, wind)), target)


def _from_midnight(history: History, date: datetime.date, periods: int | None) -> slice:
    line = history.timeline
    day, midnight = line.day(date), np.datetime64(date, "s")
    stop = day.start + periods if periods else day.stop
    if (
        day.stop == 0
        or line.local[0] > midnight
        or stop > line.count
        or (not periods and line.local[-1] + line.step < midnight + DAY)
    ):
        span = f"{periods} periods from {date}" if periods else f"all of {date}"
        raise InputError(
            f"{history.path}: does not cover {span}; it runs {line.span()}. A day to come needs "
            "its rows too, with the forecast and an empty measurement"
        )
    return slice(day.start, stop)


def _measured(history: History, hide: Callable[[Floats], Floats]) -> History:
    farms = {name: Farm(hide(f.wind), f.forecast) for name, f in history.farms.items()}
    return replace(history, wind=hide(history.wind), farms=farms)
