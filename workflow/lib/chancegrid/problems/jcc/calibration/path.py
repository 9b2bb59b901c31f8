"""The path along which calibration lowers a promise: give up the least profit per risk removed.

Any path that never rises keeps the guarantee. A good one keeps more of the profit.
"""

import numpy as np

from chancegrid.domain.arrays import Floats
from chancegrid.domain.producer import JccCase
from chancegrid.problems.jcc.newsvendor import Newsvendor

CANDIDATES = 40  # promises tried in each hour
RISK_PRICES = np.geomspace(0.03, 300, 33)  # of a certain failure, in units of the day's turnover
SMOOTHING = 0.5  # the kernel's scale, in standard deviations × N^(−1/5)


def calibration_path(case: JccCase, promise: Floats) -> Floats:
    """(L, T) MW, from `promise` to a riskless one, as the price of a failure rises.

    The failures that matter are too rare to count, so each wind is blurred by a logistic kernel.
    """
    floor = np.minimum(promise, Newsvendor(case).riskless)
    width = SMOOTHING * case.wind.std(axis=0) * case.scenarios**-0.2 + 1e-9
    turnover = float(abs(case.period_revenue) @ promise)
    path, current = [promise], promise.copy()
    holds = np.array(
        [_log_holds(case, t, current[t : t + 1], width[t])[0] for t in range(len(width))]
    )
    total = holds.sum(axis=0)
    for price in RISK_PRICES * turnover:
        for hour in np.flatnonzero(current > floor).tolist():
            tried = np.linspace(floor[hour], current[hour], CANDIDATES)
            own, others = _log_holds(case, hour, tried, width[hour]), total - holds[hour]
            kept = np.exp(own) @ np.exp(others) / case.scenarios
            best = (_profits(case, hour, tried) + price * kept).argmax()
            current[hour], holds[hour], total = tried[best], own[best], others + own[best]
        if (current < path[-1]).any():
            path.append(current.copy())
    return np.array([*path, floor])


def _log_holds(case: JccCase, hour: int, promises: Floats, width: float) -> Floats:
    """(promises, N): the log of the chance that a blurred wind keeps each promise."""
    need = promises[:, None] - case.capacity
    logs = -np.logaddexp(0, np.minimum((need - case.wind[:, hour]) / width, 30))
    return np.where(need > 0, logs, 0.0)


def _profits(case: JccCase, hour: int, promises: Floats) -> Floats:
    backup = np.clip(promises[:, None] - case.wind[:, hour], 0, case.capacity).mean(axis=1)
    profits: Floats = case.period_revenue[hour] * promises - case.period_backup_cost[hour] * backup
    return profits
