"""Score the samplers on days of a history that they were not fitted to."""

import datetime
from pathlib import Path

from _job import running

from chancegrid.bidding.sample import write_scores
from chancegrid.options.tables import TableOptions

with running() as job:
    asked = job.params.job
    first, last = (
        asked[end] and datetime.date.fromisoformat(asked[end]) for end in ("from_", "to")
    )
    reading = TableOptions(**asked["reading"])
    write_scores(Path(job.input.history), reading, first, last, Path(job.output.scores))
