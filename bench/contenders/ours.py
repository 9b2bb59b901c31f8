"""Our fast methods, and our textbook model or extensive form on HiGHS, as the commands run them."""

from pathlib import Path

from bench.instances import jcc_job, uc_job
from bench.records import Task
from bench.trial import Trial
from chancegrid.jobs import jcc, uc
from chancegrid.options.solver import SolverSettings
from chancegrid.results.solution import Result
from chancegrid.solver.search import Progress


def run(task: Task, trial: Trial) -> None:
    solve(task, trial, trial.scratch / "result.json")


def solve(task: Task, trial: Trial, out: Path) -> None:
    def report(progress: Progress) -> None:
        trial.report(progress.objective, progress.bound)

    settings = SolverSettings(gap=task.gap, time_limit=trial.remaining, threads=1)
    result: Result
    if task.maximise:
        result = jcc.solve(jcc_job(task, trial.data), settings, out, on_progress=report)
    else:
        result = uc.solve(uc_job(task, trial.data), settings, out, on_progress=report)
    if result.status == "infeasible":
        raise RuntimeError(f"found infeasible: {result.message}")
    trial.report(result.objective, result.bound)


def write_model(task: Task, trial: Trial, path: Path) -> None:
    if task.maximise:
        jcc.build(jcc_job(task, trial.data), path)
    else:
        uc.build(uc_job(task, trial.data), path)
