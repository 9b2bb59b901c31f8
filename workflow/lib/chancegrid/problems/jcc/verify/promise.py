"""The independent check of a plan. It reads the case's data and uses no model's code."""

import math
from fractions import Fraction

import numpy as np

from chancegrid.domain.arrays import Bools, Floats, as_written
from chancegrid.domain.errors import VerificationError
from chancegrid.domain.producer import JccCase, JccSolution
from chancegrid.problems.jcc.verify.plant import verify_plant

TOLERANCE = 1e-6  # MW


def verify(case: JccCase, plan: JccSolution) -> float:
    """Check every constraint of the case's model and return the plan's profit."""
    _check_promise(case, plan)
    epsilon, risk = as_written(case.epsilon), _risk(case.model, plan.marks)
    profit = verify_plant(case, plan) if case.plant else _verify_backup(case, plan)
    if risk > epsilon:
        raise VerificationError(
            f"the marked cells break the {case.model} chance constraint: "
            f"{float(risk):.6g} is above ε = {case.epsilon:g}"
        )
    return profit


def _verify_backup(case: JccCase, plan: JccSolution) -> float:
    rank = math.floor(as_written(case.epsilon) * len(case.wind))
    cap = case.capacity + np.sort(case.wind, axis=0)[rank]
    for hour in np.flatnonzero(plan.promise > cap + TOLERANCE):
        raise VerificationError(
            f"hour {hour + 1}: the promise {plan.promise[hour]:g} MW is above the cap "
            f"{cap[hour]:g} MW"
        )
    backup = np.where(plan.marks, 0.0, np.maximum(plan.promise - case.wind, 0.0))
    for scenario, hour in np.argwhere(backup > case.capacity + TOLERANCE):
        raise VerificationError(
            f"scenario {scenario + 1}, hour {hour + 1} is not marked as failed, yet needs "
            f"{backup[scenario, hour]:g} MW of backup where there is {case.capacity:g} MW (5c)"
        )
    return _profit(case, plan.promise, backup)


def _check_promise(case: JccCase, plan: JccSolution) -> None:
    if plan.promise.shape != case.revenue.shape or plan.marks.shape != case.wind.shape:
        raise VerificationError("the plan does not have the scenarios and hours of the problem")
    for hour in np.flatnonzero(~(np.isfinite(plan.promise) & (plan.promise >= -TOLERANCE))):
        raise VerificationError(
            f"hour {hour + 1}: the promise {plan.promise[hour]:g} MW is not a number ≥ 0 (5d)"
        )


def _profit(case: JccCase, promise: Floats, backup: Floats) -> float:
    hourly = case.revenue @ promise - case.backup_cost @ backup.mean(axis=0)
    return float(case.periods.hours * hourly)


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
