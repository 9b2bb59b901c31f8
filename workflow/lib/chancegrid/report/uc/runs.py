"""A unit-commitment study, read from its files."""

from chancegrid.problems.uc.records import UcEvaluation, UcResult
from chancegrid.report.runs import Run, read_runs
from chancegrid.report.study import Study

UcRun = Run[UcResult, UcEvaluation]


def uc_runs(study: Study) -> list[UcRun]:
    """By sample, then by size, limit on the loss of load, variant, ε, β and γ."""

    def order(run: UcRun) -> tuple[object, ...]:
        asked = run.result.parameters
        variant = (asked.exclude, asked.no_nuclear, asked.limited)
        limit = (asked.confidence or 0, -1 if asked.loss_of_load is None else -asked.loss_of_load)
        size = (asked.scenarios, asked.hours, *limit)
        return *size, *variant, asked.epsilon, asked.beta, asked.gamma

    return [
        run
        for sample in study.samples
        for run in sorted(read_runs(sample, UcResult, UcEvaluation), key=order)
    ]
