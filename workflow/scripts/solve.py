"""Solve a case from its model file, and log the progress and the outcome."""

from pathlib import Path

from _case import request_of
from _job import running

from chancegrid.options.solver import SolverSettings
from chancegrid.runner.solve import solve
from chancegrid.solver.run import exit_if_solver_runs
from chancegrid.solver.search import Progress


def log(now: Progress) -> None:
    print(f"{now.seconds:.1f} s: plan {now.objective}, bound {now.bound}", flush=True)


with running() as job:
    settings = SolverSettings(**job.params.solver, threads=job.threads)
    out, model_file = Path(job.output.result), Path(job.input.model)
    result = solve(request_of(job), settings, out, model_file=model_file, on_progress=log)
    print(*(f"warning: {warning}" for warning in result.warnings), sep="\n")
    print(f"{result.status}: {result.message or result.objective}")
exit_if_solver_runs(0)
