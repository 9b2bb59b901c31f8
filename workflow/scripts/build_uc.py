"""Write a unit-commitment case's model file."""

from pathlib import Path

from _case import case_arguments
from _job import running

from chancegrid.jobs.uc import UcJob, build
from chancegrid.results.parameters import UcParameters

with running() as job:
    build(UcJob(**case_arguments(job, UcParameters)), Path(job.output.model))
