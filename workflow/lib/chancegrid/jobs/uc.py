"""Unit commitment from files to files."""

from functools import partial
from pathlib import Path
from types import ModuleType

from chancegrid.domain.commitment import UcSolution
from chancegrid.jobs.runner import OnProgress, Runner
from chancegrid.jobs.uc_case import UcJob, load
from chancegrid.jobs.uc_plan import plan_fields, reopen, to_dispatch, verify
from chancegrid.options.solver import SolverSettings
from chancegrid.problems.uc import verify as verifier
from chancegrid.results.solution import UcResult
from chancegrid.results.uc_dispatch import to_columns
from chancegrid.solver.program import Program

__all__ = ["UcJob", "build", "load", "reopen", "solve", "verify"]


def build(job: UcJob, out: Path) -> None:
    """Write the model file: the fast method's master problem, or the extensive form."""
    _method(job).build(load(job)).write(out)


def solve(
    job: UcJob,
    settings: SolverSettings,
    out: Path,
    *,
    model_file: Path | None = None,
    on_progress: OnProgress | None = None,
) -> UcResult:
    """Solve and store the result, also where there is no plan. `model_file` is from `build`."""
    case, method = load(job), _method(job)
    system = case.system
    sizes = {"scenarios": system.scenarios, "hours": system.hours}
    runner = Runner(
        out,
        job.parameters.model_copy(update=sizes),
        settings,
        inputs=job.inputs,
        reading=job.reading,
        warnings=system.warnings,
    )
    search = runner.search(
        partial(method.solve, case, program=Program.load(model_file) if model_file else None),
        partial(verifier.verify, case),
        UcSolution,
        maximise=False,
        on_progress=on_progress,
    )
    columns = {} if search.plan is None else to_columns(to_dispatch(system, search.plan))
    return runner.store(UcResult, search, columns, **plan_fields(system, search.plan))


def _method(job: UcJob) -> ModuleType:
    """The module with the method's `build` and `solve`. Both load Pyomo, which takes a while."""
    if job.parameters.method == "extensive":
        from chancegrid.problems.uc.formulation import solve as extensive

        return extensive
    from chancegrid.problems.uc.benders import solve as fast

    return fast
