"""A study's backtests and scores, read from their files."""

from typing import Any

from chancegrid.bidding.records import read_backtest
from chancegrid.report.runs import Run
from chancegrid.report.study import Study
from chancegrid.report.wording import exact_percent
from chancegrid.scenarios.records import Scores

BacktestRun = Run[Any, Any]  # its result is a Backtest


def backtests(study: Study) -> list[BacktestRun]:
    found = ((sample, files) for sample in study.samples for files in sample.cases)
    return [
        BacktestRun(sample, files, read_backtest(files.result), None) for sample, files in found
    ]


def scores(study: Study) -> list[tuple[str, Scores]]:
    """With each history's name."""
    paths = ((sample.name, sample.cases[0].evaluation) for sample in study.samples)
    return [(name, Scores.read(path)) for name, path in paths if path]


def scored_days(run: BacktestRun) -> dict[str, dict[str, Any]]:
    return {date: day for date, day in run.result.daily.items() if day["failed"] is not None}


def title(run: BacktestRun) -> str:
    return f"{run.sample.name}, ε = {exact_percent(run.result.parameters.epsilon)}"
