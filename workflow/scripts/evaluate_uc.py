"""Try a commitment on scenarios it has not seen."""

from pathlib import Path

from _job import optional_path, running

from chancegrid.jobs.uc_evaluation import evaluate
from chancegrid.options.tables import TableOptions

with running() as job:
    evaluate(
        Path(job.input.result),
        Path(job.input.scenarios),
        Path(job.output.evaluation),
        demand=optional_path(job.input, "demand"),
        baseline=optional_path(job.input, "baseline"),
        skip=job.params.trial["skip"],
        shortfall_cost=job.params.trial["shortfall_cost"],
        reading=TableOptions(**job.params.trial["reading"]),
    )
