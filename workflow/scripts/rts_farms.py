"""Write the history of each of RTS-GMLC's wind farms."""

from pathlib import Path

from _job import running

from chancegrid.inputs.datasets.rts import write_wind_history

with running() as job:
    for out in map(Path, job.output):
        print(*write_wind_history(Path(job.input.folder), out, farm=out.stem), sep="\n")
