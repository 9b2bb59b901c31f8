"""A calibrated plan's part of a result: how it is made, and how it is checked."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from chancegrid.domain.errors import VerificationError
from chancegrid.domain.producer import JccCase, JccSolution
from chancegrid.problems.jcc.calibration.holdout import calibrate
from chancegrid.problems.jcc.calibration.records import Calibration, FirstSolve
from chancegrid.problems.jcc.outcome import failures, riskless_promise, true_profit
from chancegrid.problems.jcc.stored import plan_fields, stored_plan
from chancegrid.problems.jcc.verify import calibration as verify_calibration
from chancegrid.problems.jcc.verify.promise import verify
from chancegrid.solver.search import Search


def calibrated_plan(
    problem: JccCase, fit: JccCase, search: Search[JccSolution], confidence: float
) -> tuple[JccSolution, dict[str, Any]]:
    """The verified plan that follows the `search` on `fit`, and the fields that it changes."""
    assert search.plan is not None and search.objective is not None
    found = calibrate(problem, fit, search.plan.promise, confidence)
    plan = JccSolution(found.promise, failures(problem, found.promise))
    uncalibrated = true_profit(problem, search.plan.promise)
    record = Calibration(
        fit_scenarios=fit.scenarios,
        holdout_scenarios=problem.scenarios - fit.scenarios,
        allowed_failures=found.allowed_failures,
        step=found.step,
        uncalibrated_profit=uncalibrated,
        riskless_profit=true_profit(problem, riskless_promise(problem)),
        profit_cost=uncalibrated - true_profit(problem, plan.promise),
        first_solve=FirstSolve(
            status=search.status,
            objective=search.objective,
            bound=search.bound,
            gap=search.gap,
            **plan_fields(search.plan),
        ),
        path=found.path.tolist(),
    )
    objective = verify_calibrated(problem, plan, record, confidence)
    fields = {"status": "calibrated", "objective": objective, "bound": None, "gap": None}
    return plan, {**fields, "calibration": record}


def verify_calibrated(
    problem: JccCase, plan: JccSolution, record: Calibration, confidence: float
) -> float:
    """Check the first solve, the path, the step and the plan, and return the plan's true profit."""
    fitted, holdout = record.fit_scenarios, record.holdout_scenarios
    if holdout < 0 or fitted + holdout != problem.scenarios:
        raise VerificationError(f"the calibration's split is not of {problem.scenarios} scenarios")
    fit = replace(problem, wind=problem.wind[:fitted])
    first = stored_plan(fit, record.first_solve.promise, record.first_solve.failures)
    if not math.isclose(verify(fit, first), record.first_solve.objective, abs_tol=1e-9):
        raise VerificationError("the first solve's `objective` is not its plan's profit")
    if {len(promise) for promise in record.path} != {problem.hours}:
        raise VerificationError(f"the calibration path is not of {problem.hours} hours")
    path = np.array(record.path)
    verify_calibration.verify_path(problem, path, first.promise)
    promise = verify_calibration.verify_step(
        problem, fitted, confidence, path, record.step, record.allowed_failures
    )
    return verify_calibration.verify_outcome(problem, plan, promise)
