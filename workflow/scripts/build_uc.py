"""Write a unit-commitment case's model file."""

from pathlib import Path

from _case import case_arguments
from _job import running

from chancegrid.jobs.uc import UcJob, build
from chancegrid.results.parameters import UcOptions

with running() as job:
    build(UcJob(**case_arguments(job, UcOptions)), Path(job.output.model))
