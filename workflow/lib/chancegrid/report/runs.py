"""A study's results, evaluations and sampler records, read from their files."""

from dataclasses import dataclass
from typing import Generic, TypeVar

from chancegrid.domain.errors import InputError
from chancegrid.report.study import CaseFiles, Sample, Study
from chancegrid.results.evaluation import JccEvaluation, UcEvaluation
from chancegrid.results.solution import JccResult, UcResult
from chancegrid.results.store import read_evaluation, read_result
from chancegrid.scenarios.records import Fit, Moments

R = TypeVar("R", JccResult, UcResult)
E = TypeVar("E", JccEvaluation, UcEvaluation)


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
        if isinstance(self.result, JccResult) and self.result.calibration:
            status = self.result.calibration.first_solve.status
        return {
            "time_limit": "time limit, short of its gap",
            "stalled": "stalled, short of its gap",
        }.get(status)


JccRun = Run[JccResult, JccEvaluation]
UcRun = Run[UcResult, UcEvaluation]


def jcc_runs(study: Study) -> list[JccRun]:
    """By sample, then by N, ε and model, with the calibrated plans after the others."""

    def order(run: JccRun) -> tuple[object, ...]:
        asked = run.result.parameters
        model = (asked.confidence or 0, asked.model != "exact", asked.model, asked.method)
        return asked.scenarios, asked.epsilon, *model

    return [
        run
        for sample in study.samples
        for run in sorted(_read(sample, JccResult, JccEvaluation), key=order)
    ]


def uc_runs(study: Study) -> list[UcRun]:
    """By sample, then by size, variant, ε, β and γ."""

    def order(run: UcRun) -> tuple[object, ...]:
        asked = run.result.parameters
        variant = (asked.exclude, asked.no_nuclear, asked.limited)
        return asked.scenarios, asked.hours, *variant, asked.epsilon, asked.beta, asked.gamma

    return [
        run
        for sample in study.samples
        for run in sorted(_read(sample, UcResult, UcEvaluation), key=order)
    ]


def read_fits(study: Study) -> list[Fit]:
    """Each fit once, though several samples draw on it."""
    paths = dict.fromkeys(sample.fit for sample in study.samples if sample.fit)
    return [Fit.read(path) for path in paths]


def read_moments(study: Study) -> list[tuple[str, Moments]]:
    """With each sample's name."""
    return [(s.name, Moments.read(s.moments)) for s in study.samples if s.moments]


def _read(sample: Sample, result_type: type[R], evaluation_type: type[E]) -> list[Run[R, E]]:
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
