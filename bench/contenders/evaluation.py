"""Solve by the fast method, then time the plan's evaluation on unseen scenarios."""

import scipy.stats  # noqa: F401  (like every library, before the clock starts)

from bench.contenders.ours import solve
from bench.instances import unseen_wind
from bench.records import Task
from bench.trial import Trial
from chancegrid.jobs import jcc_evaluation, uc_evaluation


def run(task: Task, trial: Trial) -> None:
    result, out = trial.scratch / "result.json", trial.scratch / "evaluation.json"
    solve(task, trial, result)
    started = trial.seconds
    scenarios = unseen_wind(task, trial.data)
    evaluate = jcc_evaluation.evaluate if task.maximise else uc_evaluation.evaluate
    evaluation = evaluate(result, scenarios, out)
    if evaluation.message:
        raise RuntimeError(evaluation.message)
    trial.report(evaluation_seconds=trial.seconds - started)
