"""Write the page that sums up all studies, and log its findings."""

from pathlib import Path

from _job import in_study_folder, running

from chancegrid.report.page.write import write_page
from chancegrid.report.study import study_from

with running() as job:
    studies, page = list(map(study_from, job.params.studies)), Path(job.output.page).resolve()
    with in_study_folder(job):
        chapters = write_page(studies, page.with_name("figures"), job.params.config["text"], page)
    for chapter in chapters:
        print(chapter.study.name, *(f"- {sentence}" for sentence in chapter.findings), sep="\n")
