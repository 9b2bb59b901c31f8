"""A stored result of the wind producer, checked against its inputs again."""

from pathlib import Path

import numpy as np

from chancegrid.domain.errors import VerificationError
from chancegrid.domain.producer import JccCase, JccSolution
from chancegrid.jobs.audit import check_claims, stored_dispatch, stored_inputs
from chancegrid.jobs.jcc_calibration import verify_calibrated
from chancegrid.jobs.jcc_inputs import JccJob, load
from chancegrid.jobs.jcc_plans import dispatch_columns, stored_plan
from chancegrid.problems.jcc.verify.promise import verify as verify_plan
from chancegrid.results.solution import JccResult


def reopen(result: JccResult, path: Path) -> tuple[JccCase, JccSolution]:
    """The problem and the plan of the result at `path`, from its unchanged inputs."""
    files = stored_inputs(result, path, "wind", "prices")
    problem, _ = load(JccJob(files["wind"], files["prices"], result.parameters, result.reading))
    return problem, stored_plan(problem, result.promise, result.failures)


def verify(result: JccResult, path: Path) -> None:
    """Check the result at `path` against its inputs again. Raises VerificationError."""
    problem, plan = reopen(result, path)
    record, confidence = result.calibration, result.parameters.confidence
    if len({record is None, confidence is None, result.status != "calibrated"}) > 1:
        raise VerificationError(f"{path}: `status`, `confidence` and `calibration` do not agree")
    if record is None or confidence is None:
        objective = verify_plan(problem, plan)
    else:
        objective = verify_calibrated(problem, plan, record, confidence)
    check_claims(result, path, objective, maximise=True)
    table = stored_dispatch(result, path)
    for name, column in dispatch_columns(problem, plan, calibrated=record is not None).items():
        if name not in table.column_names or not np.array_equal(table[name].to_numpy(), column):
            raise VerificationError(f"{path}: the dispatch's `{name}` does not match the plan")
