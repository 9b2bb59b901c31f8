"""Try a promise on scenarios it has not seen."""

from pathlib import Path

from _job import running

from chancegrid.jobs.jcc_evaluation import evaluate
from chancegrid.options.tables import TableOptions

with running() as job:
    files = job.input.result, job.input.scenarios, job.output.evaluation
    result, scenarios, out = map(Path, files)
    trial = job.params.trial
    evaluate(result, scenarios, out, skip=trial["skip"], reading=TableOptions(**trial["reading"]))
