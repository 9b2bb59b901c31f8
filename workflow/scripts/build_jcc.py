"""Write a wind-producer case's model file."""

from pathlib import Path

from _case import case_arguments
from _job import running

from chancegrid.jobs.jcc import JccJob, build
from chancegrid.results.parameters import JccOptions

with running() as job:
    build(JccJob(**case_arguments(job, JccOptions)), Path(job.output.model))
