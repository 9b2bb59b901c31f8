"""A promise on scenarios that it has not seen."""

from dataclasses import dataclass

import numpy as np

from chancegrid.domain.arrays import Floats
from chancegrid.domain.producer import JccCase
from chancegrid.problems.jcc.outcome import deliver


@dataclass(frozen=True, eq=False)
class PromisePerformance:
    failure_rate: float  # share of scenarios that fail in some hour
    failure_interval: tuple[float, float]  # exact (Clopper–Pearson), 95%
    expected_profit: float
    hourly_failure_rate: Floats  # (T,)


def evaluate(case: JccCase, promise: Floats, *, foresight: bool = True) -> PromisePerformance:
    """Try the promise (T,) on the case's scenarios."""
    from scipy.special import betaincinv

    delivery = deliver(case, promise, foresight=foresight)
    failed = delivery.failures
    total, count = case.scenarios, int(failed.any(axis=1).sum())
    low = betaincinv(count, total - count + 1, 0.025) if count else 0.0
    high = betaincinv(count + 1, total - count, 0.975) if count < total else 1.0
    interval = float(low), float(high)
    return PromisePerformance(
        count / total, interval, float(delivery.profit.mean()), failed.mean(axis=0)
    )


def shared_scenarios(fitted: JccCase, case: JccCase) -> int:
    """How many scenarios of `case` are also in `fitted`."""
    seen = {wind.tobytes() for wind in fitted.wind}
    alike = np.isin(case.wind[:, 0], fitted.wind[:, 0])
    return sum(wind.tobytes() in seen for wind in case.wind[alike])
