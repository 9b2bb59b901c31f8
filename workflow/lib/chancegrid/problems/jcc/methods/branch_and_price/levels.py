"""The promises worth trying: an optimal x is at an end of its range, or at some w or w + Δ."""

import numpy as np

from chancegrid.domain.arrays import Floats, Ints
from chancegrid.problems.jcc.newsvendor import Newsvendor


class Levels:
    """All hours' levels in one list of length L, by hour and then ascending.

    The *critical* cells, F of them, are those that some level leaves short even with full backup.
    They are listed in the same order.
    """

    def __init__(self, newsvendor: Newsvendor) -> None:
        case = newsvendor.case
        self.by_hour: list[Floats] = []  # MW
        profits, short, critical = [], [], []
        for t, wind in enumerate(newsvendor.ascending[:-1].T):
            low, high, reach = newsvendor.low[t], newsvendor.high[t], wind + case.capacity
            points = np.concatenate([[low, high], wind, reach])
            levels = np.unique(points[(points >= low) & (points <= high)])
            self.by_hour.append(levels)
            profits.append(
                case.period_revenue[t] * levels - newsvendor.price[t] * excess(levels, wind)
            )
            short.append(np.searchsorted(reach, levels))
            critical.append(newsvendor.order[: short[-1][-1], t])
        self.promise = np.concatenate(self.by_hour)  # (L,) MW
        self.profit = np.concatenate(profits)  # (L,), if every cell paid for all its shortfall
        self.short: Ints = np.concatenate(short)  # (L,) how many cells must be marked
        self.start, self.hour = _groups([len(levels) for levels in self.by_hour])
        self.critical_scenario: Ints = np.concatenate(critical)  # (F,)
        self.critical_start, self.critical_hour = _groups([len(cells) for cells in critical])
        self.critical_index: Ints = np.full(case.wind.shape, -1)  # (N, T); −1 if not critical
        cells = self.critical_scenario, self.critical_hour
        self.critical_index[cells] = np.arange(len(self.critical_hour))

    def charges(self, prices: Floats) -> Floats:
        """(L,): what the marks that each level needs cost, at `prices` (F,) per critical cell."""
        sums, first = np.append(0.0, np.cumsum(prices)), self.critical_start[self.hour]
        charges: Floats = sums[first + self.short] - sums[first]
        return charges


def excess(levels: Floats, ascending: Floats) -> Floats:
    """Σ (level − value)⁺ over the values, for each level."""
    below = np.searchsorted(ascending, levels)
    total: Floats = below * levels - np.append(0.0, np.cumsum(ascending))[below]
    return total


def _groups(sizes: list[int]) -> tuple[Ints, Ints]:
    """Where each group starts (with the end last), and each member's group."""
    return np.append(0, np.cumsum(sizes)), np.repeat(np.arange(len(sizes)), sizes)
