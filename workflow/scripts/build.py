"""Write a case's model file."""

from pathlib import Path

from _case import request_of
from _job import running

from chancegrid.runner.solve import build

with running() as job:
    build(request_of(job), Path(job.output.model))
