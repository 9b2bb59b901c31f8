"""The independent check of a plan. It reads the problem's data and uses no model's code."""

import math
from fractions import Fraction

import numpy as np

from chancegrid.domain.arrays import Bools, Floats, as_written
from chancegrid.domain.errors import VerificationError
from chancegrid.domain.producer import JccCase, JccSolution

TOLERANCE = 1e-6  # MW


def verify(problem: JccCase, plan: JccSolution) -> float:
    """Check every constraint of the problem's model and return the plan's profit."""
    _check_promise(problem, plan)
    epsilon = as_written(problem.epsilon)
    rank = math.floor(epsilon * len(problem.wind))
    cap = problem.capacity + np.sort(problem.wind, axis=0)[rank]
    for hour in np.flatnonzero(plan.promise > cap + TOLERANCE):
        raise VerificationError(
            f"hour {hour + 1}: the promise {plan.promise[hour]:g} MW is above the cap "
            f"{cap[hour]:g} MW"
        )
    backup = np.where(plan.marks, 0.0, np.maximum(plan.promise - problem.wind, 0.0))
    for scenario, hour in np.argwhere(backup > problem.capacity + TOLERANCE):
        raise VerificationError(
            f"scenario {scenario + 1}, hour {hour + 1} is not marked as failed, yet needs "
            f"{backup[scenario, hour]:g} MW of backup where there is {problem.capacity:g} MW (5c)"
        )
    risk = _risk(problem.model, plan.marks)
    if risk > epsilon:
        raise VerificationError(
            f"the marked cells break the {problem.model} chance constraint: "
            f"{float(risk):.6g} is above ε = {problem.epsilon:g}"
        )
    return _profit(problem, plan.promise, backup)


def _check_promise(problem: JccCase, plan: JccSolution) -> None:
    if plan.promise.shape != problem.revenue.shape or plan.marks.shape != problem.wind.shape:
        raise VerificationError("the plan does not have the scenarios and hours of the problem")
    for hour in np.flatnonzero(~(np.isfinite(plan.promise) & (plan.promise >= -TOLERANCE))):
        raise VerificationError(
            f"hour {hour + 1}: the promise {plan.promise[hour]:g} MW is not a number ≥ 0 (5d)"
        )


def _profit(problem: JccCase, promise: Floats, backup: Floats) -> float:
    return float(problem.revenue @ promise - problem.backup_cost @ backup.mean(axis=0))


def _risk(model: str, marks: Bools) -> Fraction:
    """What the model holds to at most ε, from S1 and S2 in exact arithmetic."""
    scenarios, hours = len(marks), len(marks.T)
    counts = marks.sum(axis=1)
    s1 = Fraction(int(counts.sum()), scenarios)
    s2 = Fraction(int((counts * (counts - 1) // 2).sum()), scenarios)
    if s1 == 0:
        return s1
    if model == "4b":
        # 2ε S2 ≥ α_n S1 + β_n for every n, solved for ε. The highest secant is the nearest one.
        n = min(int(counts.sum()), scenarios - 1)
        secant = Fraction(2 * n + 1, scenarios) * s1 - Fraction(n * (n + 1), scenarios**2)
        return secant / (s1 + 2 * s2)
    return {
        "exact": Fraction(int(np.count_nonzero(counts)), scenarios),
        "2a": s1,
        "2b": s1 - s2,
        "3a": s1 - 2 * s2 / hours,
        "3b": (s1 + 2 * s2) / hours**2,
        "4a": s1**2 / (s1 + 2 * s2),
    }[model]
