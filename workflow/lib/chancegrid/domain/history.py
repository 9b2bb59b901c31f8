"""A plant's measured and forecast power over time, and the prices at which it sells."""

import datetime
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from chancegrid.domain.arrays import Floats
from chancegrid.domain.checks import require
from chancegrid.domain.errors import InputError
from chancegrid.domain.periods import Periods
from chancegrid.domain.timeline import Timeline


@dataclass(frozen=True, eq=False)
class Farm:
    """One of the farms whose sum a history is."""

    wind: Floats  # (T,), MW
    forecast: Floats | None = None  # (T,), MW


@dataclass(frozen=True, eq=False)
class History:
    """T consecutive periods. A gap is NaN, as is the wind of a day that is only forecast."""

    timeline: Timeline
    wind: Floats  # (T,), MW
    forecast: Floats | None = None  # (T,), MW
    quantiles: dict[float, Floats] = field(default_factory=dict)  # level in (0, 1), rising → (T,)
    farms: dict[str, Farm] = field(default_factory=dict)  # empty unless there are several
    nameplate: float | None = None  # MW, if the user stated it
    path: Path = Path("history")  # names it in messages
    notes: tuple[str, ...] = ()  # what its reader assumed
    facts: dict[str, str] = field(default_factory=dict)  # which columns and units its reader took

    def __post_init__(self) -> None:
        farms = [series for farm in self.farms.values() for series in (farm.wind, farm.forecast)]
        _check(self.path, self.timeline.count, self.wind, self.forecast, *farms)
        _check(self.path, self.timeline.count, *self.quantiles.values())

    @property
    def start(self) -> datetime.datetime:
        """On the local clock."""
        start: datetime.datetime = self.timeline.local[0].item()
        return start

    @property
    def peak(self) -> float:
        """The most MW measured or forecast."""
        return max(float(np.nanmax(s)) for s in (self.wind, self.forecast) if s is not None)

    def take(self, part: slice) -> "History":
        return self._with(self.timeline.take(part), lambda series: series[part])

    def on(self, timeline: Timeline) -> "History":
        """The means over other periods. One with a gap in any part of it is a gap."""
        return self._with(timeline, lambda series: self.timeline.carry(series, timeline))

    def required_forecast(self) -> Floats:
        if self.forecast is None:
            raise InputError(
                f"{self.path}: has no forecast; if it has one, name it with --forecast-column "
                "(forecast_column in a config)"
            )
        return self.forecast

    def forecast_from(self, date: datetime.date, hours: int) -> Floats:
        """(hours,) MW, from the midnight that begins `date`."""
        wanted = Timeline.starting(datetime.datetime.combine(date, datetime.time()), hours)
        forecast = self.timeline.carry(self.required_forecast(), wanted)
        if np.isnan(forecast).any():
            missing = wanted.local[np.isnan(forecast)][0].item()
            raise InputError(
                f"{self.path}: has no forecast for {missing:%F %H:%M}, which {hours} hours from "
                f"{date} need; it runs {self.timeline.span()}"
            )
        return forecast

    def _with(self, timeline: Timeline, change: Callable[[Floats], Floats]) -> "History":
        def changed(series: Floats | None) -> Floats | None:
            return None if series is None else change(series)

        return replace(
            self,
            timeline=timeline,
            wind=change(self.wind),
            forecast=changed(self.forecast),
            quantiles={level: change(series) for level, series in self.quantiles.items()},
            farms={n: Farm(change(f.wind), changed(f.forecast)) for n, f in self.farms.items()},
        )


@dataclass(frozen=True, eq=False)
class Prices:
    """Prices per MWh for T consecutive periods. Only dated prices have gaps, which are NaN."""

    revenue: Floats  # R, (T,)
    backup_cost: Floats | None = None  # B, (T,)
    timeline: Timeline | None = None  # if they are dated
    periods: Periods | None = None  # where time stamps or times of day settle their length
    path: Path = Path("prices")  # names them in messages
    warnings: tuple[str, ...] = ()  # what their reader assumed
    facts: dict[str, str] = field(default_factory=dict)  # which columns and unthe the reader took

    def __post_init__(self) -> None:
        count = self.timeline.count if self.timeline else len(self.revenue)
        _check(self.path, count, self.revenue, self.backup_cost)

    def on(self, timeline: Timeline) -> "Prices":
        """The mean price of each of some other periods, paired by time; NaN where there is none."""
        if self.timeline is None:
            raise InputError(f"{self.path}: has no dates, so its prices cannot be paired by time")
        revenue, cost = self.timeline.carry(self.revenue, timeline), self.backup_cost
        cost = None if cost is None else self.timeline.carry(cost, timeline)
        periods = timeline.periods
        return replace(self, revenue=revenue, backup_cost=cost, timeline=timeline, periods=periods)


def _check(path: Path, count: int, *series: Floats | None) -> None:
    fit = all(values is None or values.shape == (count,) for values in series)
    require(fit, str(path), f"needs one value for each of its {count} periods")
