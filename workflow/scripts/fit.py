"""Fit an ARMA process to a history."""

from pathlib import Path

from _job import running

from chancegrid.options.tables import TableOptions
from chancegrid.scenarios.stages import fit_history

with running() as job:
    model = job.params.model
    fit = fit_history(
        Path(job.input.history),
        Path(job.output.fit),
        series=model["series"],
        order=model["order"],
        reading=TableOptions(**model["reading"]),
    )
    print(*fit.notes, sep="\n")
