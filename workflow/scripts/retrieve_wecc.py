"""Download WECC240++, or copy it from a local folder, and check it."""

from pathlib import Path

from _job import running

from chancegrid.inputs.datasets.wecc import URL, retrieve

with running() as job:
    folder = Path(job.output.folder)
    local = Path(job.params.local).expanduser() if job.params.local else None
    retrieve(folder, local=local, url=job.params.url or URL, cache=folder.with_name(".downloads"))
