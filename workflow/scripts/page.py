"""Write the page that sums up all studies."""

from pathlib import Path

from _job import in_study_folder, running
from pydantic import TypeAdapter

from chancegrid.report.study import Study, write_page

with running() as job:
    studies = TypeAdapter(list[Study]).validate_python(job.params.studies)
    page = Path(job.output.page).resolve()
    with in_study_folder(job):
        write_page(studies, page.with_name("figures"), job.params.config["text"], page)
