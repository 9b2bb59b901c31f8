"""Write a study's tables."""

from pathlib import Path

from _job import in_study_folder, running
from pydantic import TypeAdapter

from chancegrid.report.study import Study, write_tables

with running() as job:
    folder = Path(job.output[0]).parent.resolve()
    with in_study_folder(job):
        write_tables(TypeAdapter(Study).validate_python(job.params.study), folder)
