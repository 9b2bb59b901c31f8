"""A backtest study's jobs: one backtest per history and ε, and the samplers' scores per history."""

from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import Any

from chancegrid.bidding.options import BacktestFiles, BacktestOptions, DailySettings
from chancegrid.config.backtests import BacktestStudy
from chancegrid.config.fields import Solver
from chancegrid.pipeline import paths
from chancegrid.pipeline.names import study_key
from chancegrid.report.study import CaseFiles, Sample, Study


@dataclass(frozen=True)
class BacktestJob:
    name: str  # of its study
    study: BacktestStudy
    history: str
    epsilon: float
    solver: DailySettings

    @property
    def history_key(self) -> str:
        return f"{study_key(self.name)}/{study_key(self.history)}"

    @property
    def key(self) -> str:
        return f"{self.history_key}_eps{self.epsilon!r}"

    @property
    def files(self) -> dict[str, str | Path]:
        given = {role: getattr(self.study, role) for role in BacktestFiles.model_fields}
        own = {role: paths.own(file) for role, file in given.items() if isinstance(file, str)}
        return {"history": paths.history(self.history), **own}

    def params(self) -> dict[str, Any]:
        asked = self.study.model_dump(
            mode="json", include=set(BacktestOptions.model_fields), by_alias=False
        )
        return {
            "options": asked | {"epsilon": self.epsilon},
            "solver": self.solver.model_dump(exclude={"threads"}),
            "reading": self.study.reading.model_dump(mode="json", exclude_defaults=True),
            "cache": self.study.cache,
        }

    def score_params(self) -> dict[str, Any]:
        every = self.params()
        return {"reading": every["reading"], **{k: every["options"][k] for k in ("from_", "to")}}


def backtest_jobs(name: str, study: BacktestStudy, top: Solver) -> list[BacktestJob]:
    given = top.model_dump(exclude_unset=True) | study.solver.model_dump(exclude_unset=True)
    pairs = dict.fromkeys(product(study.history, study.epsilon))
    return [BacktestJob(name, study, *pair, DailySettings(**given)) for pair in pairs]


def described(jobs: list[BacktestJob]) -> Study:
    """Each history is a sample, and the samplers' scores are the evaluation of its cases."""
    name, study = jobs[0].name, jobs[0].study

    def files(job: BacktestJob) -> CaseFiles:
        scores = Path(paths.SCORES.format(case=job.history_key)) if study.scores else None
        return CaseFiles(job.key, {}, Path(paths.BACKTEST.format(case=job.key)), scores)

    samples = (
        Sample(history, study_key(history), tuple(files(j) for j in jobs if j.history == history))
        for history in dict.fromkeys(study.history)
    )
    return Study(name, study_key(name), study.problem, tuple(samples))
