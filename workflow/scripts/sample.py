"""Draw wind scenarios from a fit."""

import datetime
from pathlib import Path

from _job import optional_path, running

from chancegrid.inputs.datasets.rts import wind_capacity, wind_forecast
from chancegrid.options.tables import HistoryOptions
from chancegrid.scenarios.stages import history_forecast, sample_forecast, sample_wind

with running() as job:
    fit, out = Path(job.input.fit), Path(job.output.scenarios)
    stream = job.params.draw["stream"] | {"moments": Path(job.output.moments)}
    shape = job.params.draw["shape"]
    if shape["sampler"] != "forecast":
        sample_wind(fit, out, **shape, **stream)
    else:
        date, capacity = datetime.date.fromisoformat(shape["date"]), shape["capacity"]
        if rts := optional_path(job.input, "rts"):
            forecast = wind_forecast(rts, date, shape["hours"])
            capacity = capacity or wind_capacity(rts)
        else:
            reading = HistoryOptions(**shape["reading"])
            forecast = history_forecast(Path(job.input.history), date, shape["hours"], reading)
        sample_forecast(fit, out, forecast=forecast, capacity=capacity, **stream)
