"""Draw wind scenarios, from a fit or from a history."""

import datetime
from pathlib import Path

from _job import optional_path, running

from chancegrid.inputs.datasets.rts import wind_capacity, wind_forecast
from chancegrid.inputs.tables.history import read_history
from chancegrid.options.tables import TableOptions
from chancegrid.scenarios.stages import history_forecast, sample_forecast, sample_wind

with running() as job:
    fit, out = optional_path(job.input, "fit"), Path(job.output.scenarios)
    stream = job.params.draw["stream"] | {"moments": Path(job.output.moments)}
    shape = job.params.draw["shape"]
    if fit is None:
        from chancegrid.scenarios.of_a_day import rts_history, sample_day

        date, reading = datetime.date.fromisoformat(shape.pop("date")), shape.pop("reading")
        if rts := optional_path(job.input, "rts"):
            farms = [Path(file) for role, file in job.input.items() if role.startswith("farm_")]
            history = rts_history(rts, farms, date, shape["hours"])
        else:
            history = read_history(Path(job.input.history), TableOptions(**reading), own_step=True)
        sample_day(history, out, date=date, **shape, **stream)
    elif shape["sampler"] != "forecast":
        sample_wind(fit, out, **shape, **stream)
    else:
        date, capacity = datetime.date.fromisoformat(shape["date"]), shape["capacity"]
        if rts := optional_path(job.input, "rts"):
            forecast = wind_forecast(rts, date, shape["hours"])
            capacity = capacity or wind_capacity(rts)
        else:
            reading = TableOptions(**shape["reading"])
            forecast = history_forecast(Path(job.input.history), date, shape["hours"], reading)
        sample_forecast(fit, out, forecast=forecast, capacity=capacity, **stream)
