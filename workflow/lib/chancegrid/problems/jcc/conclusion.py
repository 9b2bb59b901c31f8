"""From a finished search to a result's fields, and from those back to a verified promise."""

from typing import Any

import numpy as np

from chancegrid.domain.errors import VerificationError
from chancegrid.domain.producer import JccCase, JccSolution
from chancegrid.problems.jcc.calibration.stored import calibrated_plan, verify_calibrated
from chancegrid.problems.jcc.records import JccResult
from chancegrid.problems.jcc.stored import dispatch_columns, plan_fields, stored_plan, with_dispatch
from chancegrid.problems.jcc.verify.promise import verify
from chancegrid.solver.search import Search


def conclude(
    case: JccCase, solved: JccCase, confidence: float | None, search: Search[JccSolution]
) -> tuple[dict[str, Any], dict[str, Any]]:
    if search.plan is None:
        return {"promise": None, "failures": None}, {}
    plan, fields = (
        (search.plan, {})
        if confidence is None
        else calibrated_plan(case, solved, search, confidence)
    )
    columns = dispatch_columns(case, plan, calibrated=confidence is not None)
    return plan_fields(plan) | fields, columns


def reopen(case: JccCase, result: JccResult, table: Any) -> tuple[JccSolution | None, float | None]:
    if case.plant and result.promise is None and result.failures is None:
        return None, None
    plan = stored_plan(case, result.promise, result.failures)
    if case.plant:
        plan = with_dispatch(case, plan, table)
    record, confidence = result.calibration, result.parameters.confidence
    if len({record is None, confidence is None, result.status != "calibrated"}) > 1:
        raise VerificationError("`status`, `confidence` and `calibration` do not agree")
    if record is None or confidence is None:
        objective = verify(case, plan)
    else:
        objective = verify_calibrated(case, plan, record, confidence)
    for name, column in dispatch_columns(case, plan, calibrated=record is not None).items():
        stored = table[name].to_numpy() if name in table.column_names else np.zeros(0)
        if stored.shape != column.shape or not np.allclose(stored, column, rtol=1e-12, atol=1e-12):
            raise VerificationError(f"the dispatch's `{name}` does not match the plan")
    return plan, objective
