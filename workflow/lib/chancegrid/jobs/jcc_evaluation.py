"""A stored promise, tried on other scenarios."""

import time
from dataclasses import replace
from pathlib import Path
from typing import Any

from chancegrid.domain.arrays import Floats
from chancegrid.domain.errors import InputError
from chancegrid.domain.producer import JccCase
from chancegrid.jobs.audit import stored_inputs
from chancegrid.jobs.destination import check_destination
from chancegrid.jobs.jcc_audit import reopen
from chancegrid.jobs.jcc_inputs import check_horizon, read_wind
from chancegrid.jobs.provenance import sources, versions
from chancegrid.options.tables import TableOptions
from chancegrid.problems.jcc import evaluation
from chancegrid.problems.jcc.outcome import riskless_promise, true_profit
from chancegrid.results.dispatch import dispatch_path
from chancegrid.results.evaluation import JccEvaluation
from chancegrid.results.solution import JccResult
from chancegrid.results.store import read_result, write


def evaluate(
    result_path: Path,
    scenarios: Path,
    out: Path,
    *,
    skip: int = 0,
    reading: TableOptions | None = None,
) -> JccEvaluation:
    """Try a result's promise on `scenarios`, less their first `skip`, and write what it does."""
    result = read_result(result_path)
    if not isinstance(result, JccResult):
        raise InputError(f"{result_path}: is a commitment, not a wind producer's result")
    files = stored_inputs(result, result_path, "wind", "prices")
    check_destination(out, [result_path, dispatch_path(result_path), scenarios, *files.values()])
    fitted, plan = reopen(result, result_path)
    inputs = sources({"result": result_path, "scenarios": scenarios}, out)
    # The options of the solve are for its own table, and could misread another.
    own = inputs["scenarios"].sha256 == result.inputs["wind"].sha256
    wind, warnings = read_wind(scenarios, reading or (result.reading if own else TableOptions()))
    check_horizon(wind, scenarios, len(plan.promise), result_path)

    started = time.monotonic()
    fields: dict[str, Any] = {"message": f"{scenarios}: no scenario is left after the first {skip}"}
    if len(wind := wind[skip:]):
        problem = replace(fitted, wind=wind)
        fields = _figures(fitted, problem, plan.promise)
        if seen := evaluation.shared_scenarios(fitted, problem):
            advice = f"--skip {fitted.scenarios} leaves them out" if own else "use fresh ones"
            warnings += (
                f"{seen} of the {len(wind)} scenarios are among those that the plan was fitted "
                f"to, so the figures flatter it; {advice}",
            )
    record = JccEvaluation(
        scenarios=len(wind),
        skip=skip,
        seconds=round(time.monotonic() - started, 3),
        warnings=warnings,
        inputs=inputs,
        versions=versions(),
        **fields,
    )
    write(record, out)
    return record


def _figures(fitted: JccCase, problem: JccCase, promise: Floats) -> dict[str, Any]:
    performance = evaluation.evaluate(problem, promise)
    return {
        "failure_rate": performance.failure_rate,
        "failure_interval": performance.failure_interval,
        "expected_profit": performance.expected_profit,
        "riskless_profit": true_profit(problem, riskless_promise(fitted)),
        "hourly_failure_rate": performance.hourly_failure_rate.tolist(),
    }
