"""The independent check of a calibrated plan: it repeats the order statistic by counting."""

import math

import numpy as np

from chancegrid.domain.arrays import Bools, Floats
from chancegrid.domain.errors import VerificationError
from chancegrid.domain.producer import JccCase, JccSolution
from chancegrid.problems.jcc.verify.promise import TOLERANCE


def verify_path(problem: JccCase, path: Floats, first_promise: Floats) -> None:
    """Check that the path (L, T) leads from the first solve's promise down to a riskless one."""
    if not np.array_equal(path[0], first_promise):
        raise VerificationError("the calibration path does not start at the first solve's promise")
    if (np.diff(path, axis=0) > 0).any():
        raise VerificationError("a promise rises along the calibration path")
    if (path[-1] < 0).any() or (path[-1] > problem.capacity).any():
        raise VerificationError("the calibration path does not end at a riskless promise")


def verify_step(
    problem: JccCase, fitted: int, confidence: float, path: Floats, step: float, allowed: int
) -> Floats:
    """Check that `step` is the least that passes the scenarios after the first `fitted`.

    Returns the promise there.
    """
    holdout = problem.wind[fitted:]
    prescribed = _prescribed_failures(len(holdout), problem.epsilon, confidence)
    if allowed != max(prescribed, 0):
        raise VerificationError(
            f"the calibration allows {allowed} failures, where the binomial distribution "
            f"prescribes {max(prescribed, 0)}"
        )
    last = len(path) - 1
    if step > last or (prescribed < 0 and step != last):
        raise VerificationError(f"the calibration step {step:g} should be the path's end, {last}")
    promise = _along(path, step)
    failed = int(_failed(holdout, promise, problem.capacity + TOLERANCE).any(axis=1).sum())
    if failed > allowed:
        raise VerificationError(
            f"{failed} holdout scenarios fail at the calibration step, and {allowed} may"
        )
    if prescribed >= 0 and step > 0:
        earlier = _along(path, max(step - TOLERANCE, 0.0))
        if _failed(holdout, earlier, problem.capacity - TOLERANCE).any(axis=1).sum() <= allowed:
            raise VerificationError("the calibration step is past the order statistic")
    return promise


def verify_outcome(problem: JccCase, plan: JccSolution, promise: Floats) -> float:
    """Check that the plan is `promise` with its true failures, and return its true profit."""
    if plan.promise.shape != promise.shape or (abs(plan.promise - promise) > TOLERANCE).any():
        raise VerificationError("the promise is not the calibration path's at its step")
    failed = _failed(problem.wind, plan.promise, problem.capacity + TOLERANCE)
    for scenario, hour in np.argwhere(failed != plan.marks):
        raise VerificationError(
            f"scenario {scenario + 1}, hour {hour + 1}: `failures` is not what the promise gives"
        )
    backup = np.minimum(np.maximum(plan.promise - problem.wind, 0.0), problem.capacity)
    return float((problem.revenue * plan.promise - problem.backup_cost * backup.mean(axis=0)).sum())


def _along(path: Floats, step: float) -> Floats:
    share = step % 1
    promise: Floats = (1 - share) * path[math.floor(step)] + share * path[math.ceil(step)]
    return promise


def _failed(wind: Floats, promise: Floats, backup: float) -> Bools:
    return wind < promise - backup


def _prescribed_failures(count: int, epsilon: float, confidence: float) -> int:
    """The largest r with P(Binomial(count, ε) ≤ r) ≤ 1 − confidence; −1 if there is none."""
    if epsilon == 0 or count == 0:
        return -1
    r = np.arange(count - 1)
    log_ratios = np.log((count - r) / (r + 1) * epsilon / (1 - epsilon))
    masses = np.exp(count * math.log1p(-epsilon) + np.append(0.0, np.cumsum(log_ratios)))
    return int((np.cumsum(masses) <= (1 - confidence) * (1 + 1e-12)).sum()) - 1
