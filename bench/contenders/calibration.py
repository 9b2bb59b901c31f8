"""What a plan gains over the riskless one on unseen scenarios, with and without calibration."""

from dataclasses import replace
from pathlib import Path

from bench.contenders.ours import solve
from bench.instances import jcc_job, unseen_wind
from bench.records import Task
from bench.trial import Trial
from chancegrid.jobs import jcc, jcc_evaluation
from chancegrid.options.solver import SolverSettings

CONFIDENCE = 0.95


def run(task: Task, trial: Trial) -> None:
    plain, calibrated = trial.scratch / "plain.json", trial.scratch / "calibrated.json"
    job = jcc_job(task, trial.data)
    job = replace(job, parameters=job.parameters.model_copy(update={"confidence": CONFIDENCE}))
    jcc.solve(job, SolverSettings(gap=task.gap, time_limit=trial.remaining / 2), calibrated)
    solve(task, trial, plain)
    unseen = unseen_wind(task, trial.data)
    trial.report(gain=_gain(plain, unseen), calibrated_gain=_gain(calibrated, unseen))


def _gain(result: Path, unseen: Path) -> float:
    evaluation = jcc_evaluation.evaluate(result, unseen, result.with_suffix(".evaluation.json"))
    if evaluation.expected_profit is None or evaluation.riskless_profit is None:
        raise RuntimeError(evaluation.message)
    return evaluation.expected_profit - evaluation.riskless_profit
