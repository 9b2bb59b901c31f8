"""A producer's study, read from its files."""

from pathlib import Path

from chancegrid.problems.jcc.records import JccEvaluation, JccResult
from chancegrid.report.runs import Run, read_runs
from chancegrid.report.study import Study

JccRun = Run[JccResult, JccEvaluation]


def plant_name(run: JccRun) -> str:
    """The name of its plant's file; empty if it has none."""
    plant = run.result.inputs.get("plant")
    return Path(plant.path).stem if plant else ""


def jcc_runs(study: Study) -> list[JccRun]:
    """By sample, then by N, ε, plant and model, with the calibrated plans after the others."""

    plants = {"": 0}  # in the order of the config

    def order(run: JccRun) -> tuple[object, ...]:
        asked = run.result.parameters
        model = (asked.confidence or 0, asked.model != "exact", asked.model, asked.method)
        return (
            asked.scenarios,
            asked.epsilon,
            plants.setdefault(plant_name(run), len(plants)),
            *model,
        )

    return [
        run
        for sample in study.samples
        for run in sorted(read_runs(sample, JccResult, JccEvaluation), key=order)
    ]
