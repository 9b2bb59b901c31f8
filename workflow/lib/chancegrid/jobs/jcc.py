"""The wind producer, from files to files."""

from functools import partial
from pathlib import Path

from chancegrid.domain.producer import JccCase, JccSolution
from chancegrid.jobs.destination import check_destination
from chancegrid.jobs.jcc_audit import reopen, verify
from chancegrid.jobs.jcc_calibration import calibrated_plan
from chancegrid.jobs.jcc_inputs import JccJob, load
from chancegrid.jobs.jcc_plans import dispatch_columns, plan_fields
from chancegrid.jobs.runner import OnProgress, Runner
from chancegrid.options.solver import SolverSettings
from chancegrid.problems.jcc.calibration.holdout import fit_part
from chancegrid.problems.jcc.methods import choice as methods
from chancegrid.problems.jcc.verify.promise import verify as verify_plan
from chancegrid.results.solution import JccResult

__all__ = ["JccJob", "build", "load", "reopen", "solve", "verify"]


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
        JccSolution,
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


def _solved_part(problem: JccCase, job: JccJob) -> JccCase:
    confidence = job.parameters.confidence
    return problem if confidence is None else fit_part(problem, confidence)
