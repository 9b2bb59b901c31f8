"""Write a study's figures."""

from pathlib import Path

from _job import in_study_folder, running
from pydantic import TypeAdapter

from chancegrid.report.study import Study, write_figures

with running() as job:
    folder = Path(job.output[0]).parent.resolve()
    with in_study_folder(job):
        write_figures(TypeAdapter(Study).validate_python(job.params.study), folder)
