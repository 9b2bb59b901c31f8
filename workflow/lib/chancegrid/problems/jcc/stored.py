"""The wind producer's plans in their stored forms."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from chancegrid.domain.arrays import Bools
from chancegrid.domain.errors import VerificationError
from chancegrid.domain.producer import JccCase, JccSolution
from chancegrid.problems.jcc.outcome import full_backup


def plan_fields(plan: JccSolution) -> dict[str, Any]:
    """`promise` and `failures`."""
    return {"promise": plan.promise.tolist(), "failures": (np.argwhere(plan.marks) + 1).tolist()}


def stored_plan(
    problem: JccCase, promise: Sequence[float] | None, failures: Sequence[tuple[int, int]] | None
) -> JccSolution:
    """The reverse of `plan_fields`."""
    if promise is None or failures is None:
        raise VerificationError(
            "`promise` or `failures` is null, but this problem always has a plan"
        )
    marks: Bools = np.zeros(problem.wind.shape, dtype=bool)
    for scenario, hour in failures:
        if not (1 <= scenario <= problem.scenarios and 1 <= hour <= problem.hours):
            raise VerificationError(f"`failures` has [{scenario}, {hour}], which is no cell")
        marks[scenario - 1, hour - 1] = True
    return JccSolution(np.array(promise, dtype=float), marks)


def dispatch_columns(problem: JccCase, plan: JccSolution, *, calibrated: bool) -> dict[str, Any]:
    """One row per cell. A marked cell runs no backup, but a true failure runs it all."""
    backup = full_backup(problem, plan.promise)
    if not calibrated:
        backup[plan.marks] = 0.0
    scenario, hour = np.indices(backup.shape, dtype=np.int32) + 1
    return {
        "scenario": scenario.ravel(),
        "hour": hour.ravel(),
        "promise": np.tile(plan.promise, problem.scenarios),
        "wind": problem.wind.ravel(),
        "backup": backup.ravel(),
        "marked": plan.marks.ravel(),
    }
