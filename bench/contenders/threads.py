"""Solve and evaluate on two threads, then on one. The two go first, and so bear what loads late."""

import scipy.stats  # noqa: F401  (like every library, before the clock starts)

from bench.contenders.ours import solve
from bench.instances import unseen_wind
from bench.records import Task
from bench.trial import Trial
from chancegrid import evaluate


def run(task: Task, trial: Trial) -> None:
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
