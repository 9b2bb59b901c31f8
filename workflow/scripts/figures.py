"""Write a study's figures."""

from pathlib import Path

from _job import in_study_folder, running

from chancegrid.report.figures.write import write_figures
from chancegrid.report.study import study_from

with running() as job:
    folder = Path(job.output[0]).parent.resolve()
    with in_study_folder(job):
        write_figures(study_from(job.params.study), folder)
