"""What a job asks of a cluster. Each further attempt doubles it."""

import math
from collections.abc import Iterable
from pathlib import Path

from chancegrid.pipeline.cases import StudyCase
from chancegrid.pipeline.draws import Draw

BASE_MB = 1000  # Python, the libraries and a small case
START_MINUTES = 5  # to start, read, verify and write
UNLIMITED_MINUTES = 240  # for a solve with no time limit
_SAMPLE_KB = 0.1  # per scenario-hour
_BYTES_PER_CELL = 5  # in a table of unknown length


def small_mb(wildcards: object, attempt: int) -> int:
    """To fit, tabulate or draw."""
    return _grown(2 * BASE_MB, attempt)


def small_minutes(wildcards: object, attempt: int) -> int:
    return _grown(2 * START_MINUTES, attempt)


def backtest_minutes(wildcards: object, attempt: int) -> int:
    """A further attempt goes on from the days that are done."""
    return _grown(12 * START_MINUTES, attempt)


def draw_mb(draw: Draw, attempt: int) -> int:
    return _grown(BASE_MB + draw.scenarios * draw.hours * _SAMPLE_KB / 1000, attempt)


def case_mb(case: StudyCase, attempt: int) -> int:
    """To build or solve a case."""
    cells = _cells(case, case.parameters.scenarios, case.files.values())
    rate = case.kind.appetite.solve_kb[case.parameters.method]
    return _grown(BASE_MB + cells * rate / 1000, attempt)


def solve_minutes(case: StudyCase, attempt: int) -> int:
    """The time limit and a quarter more, since the solver may overrun it."""
    limit = case.solver.time_limit
    return _grown(START_MINUTES + (limit * 1.25 / 60 if limit else UNLIMITED_MINUTES), attempt)


def build_minutes(case: StudyCase, attempt: int) -> int:
    """Building takes about a minute per GB."""
    return _grown(START_MINUTES + case_mb(case, 1) / 1000, attempt)


def trial_mb(case: StudyCase, attempt: int) -> int:
    rate = case.kind.appetite.trial_kb
    return _grown(BASE_MB + _trial_cells(case) * rate / 1000, attempt)


def trial_minutes(case: StudyCase, attempt: int) -> int:
    return _grown(START_MINUTES + _trial_cells(case) * case.kind.appetite.trial_minutes, attempt)


def _trial_cells(case: StudyCase) -> float:
    assert case.trial
    drawn = case.trial.draw.scenarios if case.trial.draw else None
    return _cells(case, drawn, [case.trial.scenarios])


def _cells(case: StudyCase, scenarios: int | None, files: Iterable[str | Path]) -> float:
    """Scenario-hours, or a guess from the size of the files where the config does not tell."""
    usual = getattr(case.parameters, "hours", None) or case.kind.appetite.usual_hours
    hours = case.draw.hours if case.draw else usual
    if scenarios:
        return scenarios * hours
    return sum(
        len(list(path.iterdir())) * hours
        if path.is_dir()
        else path.stat().st_size / _BYTES_PER_CELL
        for path in map(Path, files)
        if path.exists()
    )


def _grown(amount: float, attempt: int) -> int:
    return math.ceil(amount) << (attempt - 1)
