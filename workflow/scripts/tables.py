"""Write a study's tables."""

from pathlib import Path

from _job import in_study_folder, running

from chancegrid.report.study import study_from
from chancegrid.report.tables.write import write_tables

with running() as job:
    folder = Path(job.output[0]).parent.resolve()
    with in_study_folder(job):
        write_tables(study_from(job.params.study), folder)
