"""A study's results, evaluations and sampler records, read from their files."""

from dataclasses import dataclass
from typing import Generic, TypeVar

from chancegrid.domain.errors import InputError
from chancegrid.report.study import CaseFiles, Sample, Study
from chancegrid.results.records import Evaluation, Result
from chancegrid.runner.stored import read_evaluation, read_result
from chancegrid.scenarios.records import Fit, Moments

R = TypeVar("R", bound=Result)
E = TypeVar("E", bound=Evaluation)


@dataclass(frozen=True, eq=False)
class Run(Generic[R, E]):
    sample: Sample
    files: CaseFiles
    result: R
    evaluation: E | None

    @property
    def objective(self) -> float | None:
        """The plan's objective, if the plan passed the verifier."""
        return self.result.objective if self.result.verified else None

    @property
    def trouble(self) -> str | None:
        """How the solve fell short, if it did."""
        if self.result.status == "infeasible":
            return "infeasible"
        if self.objective is None:
            return "no plan found"
        status: str = self.result.status
        if first := getattr(getattr(self.result, "calibration", None), "first_solve", None):
            status = first.status
        return {
            "time_limit": "time limit, short of its gap",
            "stalled": "stalled, short of its gap",
        }.get(status)


def read_fits(study: Study) -> list[Fit]:
    """Each fit once, though several samples draw on it."""
    paths = dict.fromkeys(sample.fit for sample in study.samples if sample.fit)
    return [Fit.read(path) for path in paths]


def read_moments(study: Study) -> list[tuple[str, Moments]]:
    """With each sample's name."""
    return [(s.name, Moments.read(s.moments)) for s in study.samples if s.moments]


def read_runs(sample: Sample, result_type: type[R], evaluation_type: type[E]) -> list[Run[R, E]]:
    runs: list[Run[R, E]] = []
    for files in sample.cases:
        result = read_result(files.result)
        evaluation = read_evaluation(files.evaluation) if files.evaluation else None
        if not isinstance(result, result_type):
            raise InputError(f"{files.result}: a {result.problem} result, in another kind of study")
        if not (evaluation is None or isinstance(evaluation, evaluation_type)):
            raise InputError(f"{files.evaluation}: not an evaluation of a {result.problem} plan")
        runs.append(Run(sample, files, result, evaluation))
    return runs
