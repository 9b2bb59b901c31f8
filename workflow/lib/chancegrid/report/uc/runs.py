"""A unit-commitment study, read from its files."""

from chancegrid.problems.uc.records import UcEvaluation, UcResult
from chancegrid.report.runs import Run, read_runs
from chancegrid.report.study import Study

UcRun = Run[UcResult, UcEvaluation]


def uc_runs(study: Study) -> list[UcRun]:
    """By sample, then by size, variant, ε, β and γ."""

    def order(run: UcRun) -> tuple[object, ...]:
        asked = run.result.parameters
        variant = (asked.exclude, asked.no_nuclear, asked.limited)
        return asked.scenarios, asked.hours, *variant, asked.epsilon, asked.beta, asked.gamma

    return [
        run
        for sample in study.samples
        for run in sorted(read_runs(sample, UcResult, UcEvaluation), key=order)
    ]
