"""The wind producer, from files to files."""

import time
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from chancegrid.errors import InputError, VerificationError
from chancegrid.inputs.options import TableOptions
from chancegrid.jcc import evaluation, methods
from chancegrid.jcc.calibration import fit_part
from chancegrid.jcc.problem import Plan, Problem
from chancegrid.jcc.verify import verify as verify_plan
from chancegrid.jobs.audit import check_claims, stored_dispatch, stored_inputs
from chancegrid.jobs.destination import check_destination
from chancegrid.jobs.jcc_calibration import calibrated_plan, verify_calibrated
from chancegrid.jobs.jcc_inputs import JccJob, check_horizon, load, read_wind
from chancegrid.jobs.jcc_plans import dispatch_columns, plan_fields, stored_plan
from chancegrid.jobs.provenance import sources, versions
from chancegrid.jobs.runner import OnProgress, Runner
from chancegrid.results.dispatch import dispatch_path
from chancegrid.results.evaluation import JccEvaluation
from chancegrid.results.parameters import SolverSettings
from chancegrid.results.solution import JccResult
from chancegrid.results.store import read_result, write

__all__ = ["JccJob", "build", "evaluate", "load", "reopen", "solve", "verify"]


def build(job: JccJob, out: Path) -> None:
    """Write the model file: the textbook model or the MIP on the counts, by the method."""
    problem, _ = load(job)
    check_destination(out, [job.wind, job.prices])
    methods.build(_solved_part(problem, job), job.parameters.method).write(out)


def solve(
    job: JccJob,
    settings: SolverSettings,
    out: Path,
    *,
    model_file: Path | None = None,
    on_progress: OnProgress | None = None,
) -> JccResult:
    """Solve, and write the verified result with its dispatch."""
    problem, warnings = load(job)
    part, confidence = _solved_part(problem, job), job.parameters.confidence
    runner = Runner(
        out,
        job.parameters.model_copy(update={"scenarios": problem.scenarios}),
        settings,
        inputs={"wind": job.wind, "prices": job.prices},
        reading=job.reading,
        warnings=warnings,
    )
    search = runner.search(
        partial(methods.solve, part, method=job.parameters.method, model_file=model_file),
        partial(verify_plan, part),
        Plan,
        maximise=True,
        on_progress=on_progress,
    )
    assert search.plan is not None  # marking nothing is always feasible
    plan, fields = (
        (search.plan, {})
        if confidence is None
        else calibrated_plan(problem, part, search, confidence)
    )
    columns = dispatch_columns(problem, plan, calibrated=confidence is not None)
    return runner.store(JccResult, search, columns, **plan_fields(plan), **fields)


def reopen(result: JccResult, path: Path) -> tuple[Problem, Plan]:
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
        raise InputError(f"{result_path}: not a result of the wind producer")
    files = stored_inputs(result, result_path, "wind", "prices")
    check_destination(out, [result_path, dispatch_path(result_path), scenarios, *files.values()])
    verify(result, result_path)
    fitted, plan = reopen(result, result_path)
    wind, warnings = read_wind(scenarios, reading or TableOptions())
    check_horizon(wind, scenarios, fitted.hours, result_path)
    if not 0 <= skip < len(wind):
        raise InputError(f"{scenarios}: has {len(wind)} scenarios, so {skip} cannot be skipped")
    started = time.monotonic()
    problem = replace(fitted, wind=wind[skip:])
    performance = evaluation.evaluate(problem, plan.promise)
    if seen := evaluation.shared_scenarios(fitted, problem):
        warnings += (
            f"{seen} of the {problem.scenarios} scenarios are among those that the plan was "
            "fitted to, so the figures flatter it; skip them or use fresh ones",
        )
    record = JccEvaluation(
        scenarios=problem.scenarios,
        failure_rate=performance.failure_rate,
        failure_interval=performance.failure_interval,
        expected_profit=performance.expected_profit,
        riskless_profit=evaluation.true_profit(problem, evaluation.riskless_promise(fitted)),
        hourly_failure_rate=performance.hourly_failure_rate.tolist(),
        seconds=round(time.monotonic() - started, 3),
        warnings=warnings,
        inputs=sources({"result": result_path, "scenarios": scenarios}, out),
        versions=versions(),
    )
    write(record, out)
    return record


def _solved_part(problem: Problem, job: JccJob) -> Problem:
    confidence = job.parameters.confidence
    return problem if confidence is None else fit_part(problem, confidence)
