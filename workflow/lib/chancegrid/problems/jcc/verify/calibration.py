"""The independent check of a calibrated plan: it repeats the order statistic by counting."""

import math

import numpy as np

from chancegrid.domain.arrays import Bools, Floats
from chancegrid.domain.errors import VerificationError
from chancegrid.domain.producer import JccCase, JccSolution
from chancegrid.problems.jcc.verify.plant import verify_plant
from chancegrid.problems.jcc.verify.promise import TOLERANCE


def verify_path(case: JccCase, path: Floats, first_promise: Floats) -> None:
    """Check that the path (L, T) leads from the first solve's promise down to a riskless one."""
    if not np.array_equal(path[0], first_promise):
        raise VerificationError("the calibration path does not start at the first solve's promise")
    if (np.diff(path, axis=0) > 0).any():
        raise VerificationError("a promise rises along the calibration path")
    if (path[-1] < 0).any() or (path[-1] > case.firm_power).any():
        raise VerificationError("the calibration path does not end at a riskless promise")


def verify_riskless(windless: JccCase, plan: JccSolution) -> None:
    """Check that a plant keeps the path's last promise on a day without any wind."""
    if plan.marks.any():
        raise VerificationError("the calibration path does not end at a riskless promise")
    verify_plant(windless, plan)


def verify_step(
    case: JccCase,
    fitted: int,
    confidence: float,
    path: Floats,
    step: float,
    allowed: int,
    marks: Bools | None = None,
) -> Floats:
    """Check that `step` is the least that passes the scenarios after the first `fitted`.

    Returns the promise there. With a plant, the `marks` of a verified dispatch say which fail. The
    guarantee does not need the step to be the least, and no dispatch could show that.
    """
    holdout = case.wind[fitted:]
    prescribed = _prescribed_failures(len(holdout), case.epsilon, confidence)
    if allowed != max(prescribed, 0):
        raise VerificationError(
            f"the calibration allows {allowed} failures, where the binomial distribution "
            f"prescribes {max(prescribed, 0)}"
        )
    last = len(path) - 1
    if step > last or (prescribed < 0 and step != last):
        raise VerificationError(f"the calibration step {step:g} should be the path's end, {last}")
    promise = _along(path, step)
    short = _failed(case.wind, promise, case.capacity + TOLERANCE) if marks is None else marks
    if (failed := int(short[fitted:].any(axis=1).sum())) > allowed:
        raise VerificationError(
            f"{failed} holdout scenarios fail at the calibration step, and {allowed} may"
        )
    if prescribed >= 0 and step > 0 and marks is None:
        earlier = _along(path, max(step - TOLERANCE, 0.0))
        if _failed(holdout, earlier, case.capacity - TOLERANCE).any(axis=1).sum() <= allowed:
            raise VerificationError("the calibration step is past the order statistic")
    return promise


def verify_outcome(case: JccCase, plan: JccSolution, promise: Floats) -> float:
    """Check that the plan is `promise` with its true failures, and return its true profit."""
    if plan.promise.shape != promise.shape or (abs(plan.promise - promise) > TOLERANCE).any():
        raise VerificationError("the promise is not the calibration path's at its step")
    if case.plant:
        return verify_plant(case, plan)
    failed = _failed(case.wind, plan.promise, case.capacity + TOLERANCE)
    for scenario, hour in np.argwhere(failed != plan.marks):
        raise VerificationError(
            f"scenario {scenario + 1}, hour {hour + 1}: `failures` is not what the promise gives"
        )
    backup = np.minimum(np.maximum(plan.promise - case.wind, 0.0), case.capacity)
    hourly = case.revenue * plan.promise - case.backup_cost * backup.mean(axis=0)
    return float(case.periods.hours * hourly.sum())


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
