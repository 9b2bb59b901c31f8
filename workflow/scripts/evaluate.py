"""Try a plan on scenarios that it has not seen."""

from pathlib import Path

from _job import running

from chancegrid.options.tables import TableOptions
from chancegrid.problems.interface import Trial
from chancegrid.problems.registry import problem_named
from chancegrid.runner.evaluate import evaluate
from chancegrid.runner.stored import read_result

with running() as job:
    result, asked = read_result(Path(job.input.result)), job.params.trial
    problem = problem_named(result.problem)
    roles = ["scenarios", *problem.trial_files.model_fields]
    trial = Trial(
        files={role: Path(job.input[role]) for role in roles if job.input.get(role)},
        skip=asked["skip"],
        options=problem.trial_options(**asked["options"]),
        reading=TableOptions(**asked["reading"]),
        threads=job.threads,
    )
    evaluate(result, trial, Path(job.output.evaluation))
