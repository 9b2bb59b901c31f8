"""Solve by the fast method, then time the plan's evaluation on unseen scenarios."""

from bench.contenders.ours import solve
from bench.instances import unseen_wind
from bench.records import Task
from bench.trial import Trial
from chancegrid import evaluate


def run(task: Task, trial: Trial) -> None:
    result, out = trial.scratch / "result.json", trial.scratch / "evaluation.json"
    solve(task, trial, result)
    started = trial.seconds
    scenarios = unseen_wind(task, trial.data)
    evaluation = evaluate(result, scenarios, out=out)
    if evaluation.message:
        raise RuntimeError(evaluation.message)
    trial.report(evaluation_seconds=trial.seconds - started)
