"""What a plan gains over the riskless one on unseen scenarios, with and without calibration."""

from dataclasses import replace
from pathlib import Path

from bench.contenders.ours import solve
from bench.instances import request_of, unseen_wind
from bench.records import Task
from bench.trial import Trial
from chancegrid import evaluate
from chancegrid.options.solver import SolverSettings
from chancegrid.runner import solve as runner

CONFIDENCE = 0.95


def run(task: Task, trial: Trial) -> None:
    plain, calibrated = trial.scratch / "plain.json", trial.scratch / "calibrated.json"
    asked = request_of(task, trial.data)
    asked = replace(asked, options=asked.options.model_copy(update={"confidence": CONFIDENCE}))
    runner.solve(asked, SolverSettings(gap=task.gap, time_limit=trial.remaining / 2), calibrated)
    solve(task, trial, plain)
    unseen = unseen_wind(task, trial.data)
    trial.report(gain=_gain(plain, unseen), calibrated_gain=_gain(calibrated, unseen))


def _gain(result: Path, unseen: Path) -> float:
    evaluation = evaluate(result, unseen)
    if evaluation.expected_profit is None or evaluation.riskless_profit is None:
        raise RuntimeError(evaluation.message)
    return float(evaluation.expected_profit - evaluation.riskless_profit)
