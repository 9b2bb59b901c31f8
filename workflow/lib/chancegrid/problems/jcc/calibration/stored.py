"""A calibrated plan's part of a result: how it is made, and how it is checked."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from chancegrid.domain.errors import VerificationError
from chancegrid.domain.producer import JccCase, JccSolution
from chancegrid.problems.jcc.calibration.holdout import calibrate
from chancegrid.problems.jcc.calibration.records import Calibration, FirstSolve
from chancegrid.problems.jcc.outcome import true_plan, true_profit
from chancegrid.problems.jcc.promises import riskless_promise
from chancegrid.problems.jcc.recourse.plans import Planner
from chancegrid.problems.jcc.stored import plan_fields, stored_plan
from chancegrid.problems.jcc.verify import calibration as verify_calibration
from chancegrid.problems.jcc.verify.promise import verify
from chancegrid.solver.search import Search


def calibrated_plan(
    case: JccCase, fit: JccCase, search: Search[JccSolution], confidence: float
) -> tuple[JccSolution, dict[str, Any]]:
    """The verified plan that follows the `search` on `fit`, and the fields that it changes."""
    assert search.plan is not None and search.objective is not None
    found = calibrate(case, fit, search.plan.promise, confidence)
    plan, riskless = true_plan(case, found.promise), riskless_promise(case)
    assert riskless is not None  # the path ends at one
    uncalibrated = true_profit(case, search.plan.promise)
    record = Calibration(
        fit_scenarios=fit.scenarios,
        holdout_scenarios=case.scenarios - fit.scenarios,
        allowed_failures=found.allowed_failures,
        step=found.step,
        uncalibrated_profit=uncalibrated,
        riskless_profit=true_profit(case, riskless),
        profit_cost=uncalibrated - true_profit(case, plan.promise),
        first_solve=FirstSolve(
            status=search.status,
            objective=search.objective,
            bound=search.bound,
            gap=search.gap,
            **plan_fields(search.plan),
        ),
        path=found.path.tolist(),
    )
    objective = verify_calibrated(case, plan, record, confidence)
    fields = {"status": "calibrated", "objective": objective, "bound": None, "gap": None}
    return plan, {**fields, "calibration": record}


def verify_calibrated(
    case: JccCase, plan: JccSolution, record: Calibration, confidence: float
) -> float:
    """Check the first solve, the path, the step and the plan, and return the plan's true profit."""
    fitted, holdout = record.fit_scenarios, record.holdout_scenarios
    if holdout < 0 or fitted + holdout != case.scenarios:
        raise VerificationError(f"the calibration's split is not of {case.scenarios} scenarios")
    fit = replace(case, wind=case.wind[:fitted])
    first = stored_plan(fit, record.first_solve.promise, record.first_solve.failures)
    if first.promise.shape != (case.hours,):
        raise VerificationError(f"the first solve's promise is not of {case.hours} hours")
    # A plant's first dispatch is not stored, so it is found again, to a solver's tolerance.
    profit = verify(fit, Planner(fit).plan(first.promise) if case.plant else first)
    close = 1e-6 if case.plant else 1e-9
    if not math.isclose(profit, record.first_solve.objective, rel_tol=close, abs_tol=close):
        raise VerificationError("the first solve's `objective` is not its plan's profit")
    if {len(promise) for promise in record.path} != {case.hours}:
        raise VerificationError(f"the calibration path is not of {case.hours} hours")
    path = np.array(record.path)
    verify_calibration.verify_path(case, path, first.promise)
    if case.plant:
        windless = replace(case, wind=0 * case.wind[:1], epsilon=0.0)
        verify_calibration.verify_riskless(windless, true_plan(windless, path[-1]))
    marks = plan.marks if case.plant else None
    promise = verify_calibration.verify_step(
        case, fitted, confidence, path, record.step, record.allowed_failures, marks
    )
    return verify_calibration.verify_outcome(case, plan, promise)
