"""What a promise really does: backup runs as far as it goes, and no scenario is given up."""

from dataclasses import dataclass

import numpy as np

from chancegrid.arrays import Bools, Floats
from chancegrid.jcc.hours import Hours
from chancegrid.jcc.problem import Problem

COVERED = 1e-6  # MW that may be missing from a promise that counts as kept


@dataclass(frozen=True, eq=False)
class Performance:
    failure_rate: float  # share of scenarios that fail in some hour
    failure_interval: tuple[float, float]  # exact (Clopper–Pearson), 95%
    expected_profit: float
    hourly_failure_rate: Floats  # (T,)


def evaluate(problem: Problem, promise: Floats) -> Performance:
    """Try the promise (T,) on the problem's scenarios."""
    from scipy.special import betaincinv

    failed = failures(problem, promise)
    total, count = problem.scenarios, int(failed.any(axis=1).sum())
    low = betaincinv(count, total - count + 1, 0.025) if count else 0.0
    high = betaincinv(count + 1, total - count, 0.975) if count < total else 1.0
    interval = float(low), float(high)
    return Performance(count / total, interval, true_profit(problem, promise), failed.mean(axis=0))


def failures(problem: Problem, promise: Floats) -> Bools:
    """(N, T): the cells where wind and full backup fall short."""
    return problem.wind < promise - problem.capacity - COVERED


def full_backup(problem: Problem, promise: Floats) -> Floats:
    """(N, T) MW."""
    backup: Floats = np.clip(promise - problem.wind, 0.0, problem.capacity)
    return backup


def true_profit(problem: Problem, promise: Floats) -> float:
    cost = problem.backup_cost @ full_backup(problem, promise).mean(axis=0)
    return float(problem.revenue @ promise - cost)


def riskless_promise(problem: Problem) -> Floats:
    """(T,) MW: the best promise that backup alone can keep, x ≤ Δ."""
    promise: Floats = np.minimum(Hours(problem).low, problem.capacity)
    return promise


def shared_scenarios(fitted: Problem, problem: Problem) -> int:
    """How many scenarios of `problem` are also in `fitted`."""
    seen = {wind.tobytes() for wind in fitted.wind}
    alike = np.isin(problem.wind[:, 0], fitted.wind[:, 0])
    return sum(wind.tobytes() in seen for wind in problem.wind[alike])
