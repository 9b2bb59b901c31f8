"""One farm's distribution of power in each period, given the forecast around that period.

A ridge regression turns the forecast into an expectation. A period's distribution is then that of
the measurements which followed similar expectations, so it keeps their skew and their calms.
"""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from chancegrid.domain.arrays import Floats
from chancegrid.domain.history import Farm
from chancegrid.domain.timeline import DAY, HOUR, Timeline
from chancegrid.scenarios import tuning
from chancegrid.scenarios.outlook import Outlook


@dataclass(frozen=True, eq=False)
class Marginals:
    """The M periods with both a measurement and a forecast, by rising expectation."""

    measured: Floats  # (M,), MW
    expected: Floats  # (M,), MW
    weight: Floats  # (M,)
    target: Floats  # (T,), MW expected in the periods to draw
    bandwidth: float
    normal_scores: Floats  # (H,), each measurement's rank among its like; 0 where there is none

    def quantiles(self, levels: Floats) -> Floats:
        """(N, T) MW at the (N, T) levels."""
        place, wanted = self._place(self.expected), self._place(self.target)
        columns = []
        for expected, centre, level in zip(self.target, wanted, levels.T, strict=True):
            distance = ((place - centre) / self.bandwidth) ** 2
            near = np.flatnonzero(distance < distance.min() + 9)  # three standard deviations
            wind = _moved(self.measured[near], self.expected[near], expected)
            order = wind.argsort()
            mass = (self.weight[near] * np.exp((distance.min() - distance[near]) / 2))[order]
            mass = mass.cumsum()
            columns.append(wind[order[np.searchsorted(mass, level * mass[-1])]])
        return np.column_stack(columns)

    def _place(self, expected: Floats) -> Floats:
        """Half rank and half size, so that the kernel is narrow where there are many."""
        rank = np.searchsorted(self.expected, expected) / len(self.expected)
        return (rank + np.minimum(expected / max(self.expected[-1], 1e-9), 1)) / 2


def marginals(outlook: Outlook, farm: Farm) -> Marginals:
    line, forecast = outlook.known.timeline, outlook.forecast(farm)
    size, hours = outlook.ceiling(farm) or 1.0, line.periods.hours
    paired = np.flatnonzero(np.isfinite(farm.wind + forecast))
    days_off = abs(paired - outlook.target.start) * line.step / DAY
    weight = tuning.BASE_WEIGHT + 0.5 ** (days_off / tuning.HALF_LIFE_DAYS)

    features = _features(forecast / size, line)
    past, error = features[paired], (farm.wind - forecast)[paired]
    weighted = past.T * (hours * weight / weight.mean())
    ridge = np.diag([1e-9] + [tuning.RIDGE] * (features.shape[1] - 1))
    expected = forecast + features @ np.linalg.solve(weighted @ past + ridge, weighted @ error)

    order = expected[paired].argsort(kind="stable")
    paired, scores = paired[order], np.zeros(line.count)
    for group in np.array_split(paired, tuning.RANK_GROUPS):
        wind = _moved(farm.wind[group], expected[group], expected[group].mean())
        ranks = sum(np.searchsorted(np.sort(wind), wind, side) for side in ("left", "right"))
        scores[group] = ndtri(ranks / (2 * len(group)))
    bandwidth = tuning.BANDWIDTH * (len(paired) * hours / tuning.BANDWIDTH_HOURS) ** -0.2
    return Marginals(
        farm.wind[paired],
        expected[paired],
        weight[order],
        expected[outlook.target],
        bandwidth,
        scores,
    )


def _moved(wind: Floats, was: Floats, expected: float) -> Floats:
    """Measurements as if `expected` had been expected. Low ones move in proportion: calms stay."""
    moved: Floats = wind + (expected - was) * np.minimum(1, wind / np.maximum(was, 1e-9))
    return moved


def _features(forecast: Floats, line: Timeline) -> Floats:
    """(H, K), from the forecast as a share of full power.

    A period looks ahead only to the end of its own day, as the last hours of a bid must.
    """
    day, second = np.divmod(line.local.astype(np.int64), DAY)
    known = np.isfinite(forecast)
    values = np.where(known, forecast, 0.0)
    means = []
    for hours in tuning.MEMORY_HOURS:
        fading = np.exp(-np.arange(0, 4 * hours, line.periods.hours) / hours)
        total, mass = (np.convolve(x, fading)[: line.count] for x in (values, known))
        means.append(total / np.maximum(mass, 1e-9))
        total, mass = np.zeros((2, line.count))
        last = np.searchsorted(day, day, "right") - 1
        for lead, share in enumerate(fading):
            later = np.minimum(np.arange(line.count) + lead, last)
            total += share * values[later]
            mass += share * known[later]
        means.append(total / np.maximum(mass, 1e-9))
    angle = 2 * np.pi * second / (24 * HOUR)
    cycle = tuning.DAILY_CYCLE * np.array([np.sin(angle), np.cos(angle)])
    root = np.sqrt((means[0] + means[1]) / 2)
    return np.column_stack([np.ones(line.count), values, root, *(np.array(means) - values), *cycle])
