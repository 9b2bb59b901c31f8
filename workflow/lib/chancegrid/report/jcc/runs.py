"""A producer's study, read from its files."""

from chancegrid.problems.jcc.records import JccEvaluation, JccResult
from chancegrid.report.runs import Run, read_runs
from chancegrid.report.study import Study

JccRun = Run[JccResult, JccEvaluation]


def jcc_runs(study: Study) -> list[JccRun]:
    """By sample, then by N, ε and model, with the calibrated plans after the others."""

    def order(run: JccRun) -> tuple[object, ...]:
        asked = run.result.parameters
        model = (asked.confidence or 0, asked.model != "exact", asked.model, asked.method)
        return asked.scenarios, asked.epsilon, *model

    return [
        run
        for sample in study.samples
        for run in sorted(read_runs(sample, JccResult, JccEvaluation), key=order)
    ]
