"""The optima of the Bonferroni bounds (2a) and (2b), which need no solver."""

import numpy as np

from chancegrid.domain.arrays import Bools
from chancegrid.problems.jcc.newsvendor import Newsvendor


def best_single_marks(newsvendor: Newsvendor) -> Bools:
    """(2a): share K marks among the hours by dynamic programming. Each takes its lowest winds."""
    case, budget = newsvendor.case, newsvendor.case.allowed_failures
    taken = np.arange(budget + 1)
    promises = np.array([newsvendor.promise_without_lowest(count) for count in range(budget + 1)])
    best = np.zeros(budget + 1)  # profit of the hours so far, with at most this many marks
    choices = np.zeros((case.hours, budget + 1), dtype=np.int64)
    for hour, promise in enumerate(promises.T):
        wind = newsvendor.ascending[:-1, hour]
        sums = np.append(0.0, np.cumsum(wind))
        short = np.maximum(np.searchsorted(wind, promise), taken)
        backup = (short - taken) * promise - (sums[short] - sums[taken])
        profit = case.period_revenue[hour] * promise - newsvendor.price[hour] * backup
        before, best = best, best + profit[0]
        for count in range(1, budget + 1):
            candidate = before[:-count] + profit[count]
            choices[hour, count:][candidate > best[count:]] = count
            np.maximum(best[count:], candidate, out=best[count:])
    marks = np.zeros(case.wind.shape, dtype=bool)
    for hour in reversed(range(case.hours)):
        count = int(choices[hour, budget])
        marks[newsvendor.order[:count, hour], hour] = True
        budget -= count
    return marks


def all_marks(newsvendor: Newsvendor) -> Bools:
    """(2b) for T ≥ 3: a scenario marked whole adds T(3 − T)/2 ≤ 0 to S1 − S2, so it is free."""
    return np.ones(newsvendor.case.wind.shape, dtype=bool)
