"""Our fast methods, and our textbook model or extensive form on HiGHS, as the commands run them."""

from pathlib import Path

import numba  # noqa: F401  (like every library, before the clock starts)

from bench.instances import request_of
from bench.records import Task
from bench.trial import Trial
from chancegrid.options.solver import SolverSettings
from chancegrid.runner import solve as runner
from chancegrid.solver.search import Progress


def run(task: Task, trial: Trial) -> None:
    solve(task, trial, trial.scratch / "result.json")


def solve(task: Task, trial: Trial, out: Path, threads: int = 1) -> str:
    """Returns the status."""

    def report(progress: Progress) -> None:
        trial.report(progress.objective, progress.bound)

    model_file = None
    if task.contender == "highs":  # built first, so that its solve is timed apart
        write_model(task, trial, model_file := trial.scratch / "model.mps")
        trial.report(build_seconds=trial.seconds)
    settings = SolverSettings(gap=task.gap, time_limit=trial.remaining, threads=threads)
    result = runner.solve(
        request_of(task, trial.data), settings, out, model_file=model_file, on_progress=report
    )
    if result.status == "infeasible":
        raise RuntimeError(f"found infeasible: {result.message}")
    trial.report(result.objective, result.bound)
    return result.status


def write_model(task: Task, trial: Trial, path: Path) -> None:
    runner.build(request_of(task, trial.data), path)
