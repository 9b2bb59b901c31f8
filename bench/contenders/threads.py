"""Solve and evaluate on two threads, then on one."""

from dataclasses import replace

from bench.contenders.ours import solve
from bench.instances import request_of, unseen_wind
from bench.records import Task
from bench.trial import Trial
from chancegrid import evaluate
from chancegrid.options.solver import SolverSettings
from chancegrid.runner import solve as runner


def run(task: Task, trial: Trial) -> None:
    _load_libraries(task, trial)
    for threads in (task.cores, 1):
        result, started = trial.scratch / f"result-{threads}.json", trial.seconds
        if solve(task, trial, result, threads) != "optimal":
            return
        solved = trial.seconds
        evaluation = evaluate(result, unseen_wind(task, trial.data), threads=threads)
        if evaluation.message:
            raise RuntimeError(evaluation.message)
        times = {"solving": solved - started, "evaluating": trial.seconds - solved}
        trial.report(**{f"{work}_on_{threads}": seconds for work, seconds in times.items()})


def _load_libraries(task: Task, trial: Trial) -> None:
    """Solve two scenarios, so that neither timed run bears what is loaded on first use."""
    request = request_of(task, trial.data)
    small = replace(request, options=request.options.model_copy(update={"scenarios": 2}))
    runner.solve(small, SolverSettings(gap=task.gap, time_limit=trial.remaining))
