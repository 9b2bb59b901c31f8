"""Copy RTS-GMLC's tables out of their package, and write its wind history."""

from pathlib import Path

from _job import running

from chancegrid.inputs.datasets.rts import copy_tables, write_wind_history

with running() as job:
    copy_tables(Path(job.output.folder))
    print(*write_wind_history(Path(job.output.folder), Path(job.output.history)), sep="\n")
