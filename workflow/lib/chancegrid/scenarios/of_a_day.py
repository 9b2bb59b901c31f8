"""The workflow's sample of one day, from samplers that learn from the history itself."""

import datetime
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from chancegrid.domain.history import Farm, History
from chancegrid.inputs.datasets.rts import farm_forecasts
from chancegrid.inputs.tables.history import read_history
from chancegrid.options.tables import TableOptions
from chancegrid.scenarios.outlook import held_out
from chancegrid.scenarios.records import FROM_A_FORECAST, Sampler
from chancegrid.scenarios.samplers import draw
from chancegrid.scenarios.store import long, moments_of, wide, write_columns
from chancegrid.scenarios.streams import stream


def sample_day(
    history: History,
    out: Path,
    *,
    sampler: Sampler,
    date: datetime.date,
    hours: int,
    capacity: float | None,
    by_farm: bool,
    scenarios: int,
    seed: int,
    name: str,
    evaluation: bool,
    moments: Path,
) -> None:
    """Hourly scenarios from the midnight that begins `date`, whose own wind is held out."""
    hourly = history.on(history.timeline.at(60))
    farms = hourly.farms if by_farm else {}
    outlook = held_out(
        replace(hourly, farms=farms, nameplate=capacity or hourly.nameplate), date, hours
    )
    wind = draw(outlook, sampler, scenarios, stream(seed, name, evaluation))
    total = wind.sum(axis=0)
    write_columns(long(dict(zip(farms, wind, strict=True))) if farms else wide(total), out)
    known = outlook.known
    if sampler in FROM_A_FORECAST:
        forecast = known.required_forecast()
        target = forecast[outlook.target], np.full(hours, np.nanstd(known.wind - forecast))
    else:
        target = np.full(hours, np.nanmean(known.wind)), np.full(hours, np.nanstd(known.wind))
    moments_of(total, sampler, *target).model_copy(update={"notes": known.notes}).write(moments)


def rts_history(folder: Path, files: Sequence[Path], date: datetime.date, hours: int) -> History:
    """RTS-GMLC's farms, each from the file of its name, with the forecast of the hours to draw.

    The files lack the days that repeat earlier ones, and the folder has their forecast.
    """
    read = {file.stem: read_history(file, TableOptions(), own_step=True) for file in files}
    line, wanted = read[files[0].stem].timeline, farm_forecasts(folder, date, hours)
    first, farms = line.day(date).start, {}
    for name, history in read.items():
        forecast = history.required_forecast().copy()
        forecast[first : first + hours] = wanted[name]
        farms[name] = Farm(history.wind, forecast)
    wind, forecast = np.array([(farm.wind, farm.forecast) for farm in farms.values()]).sum(axis=0)
    return History(line, wind, forecast, farms=farms, path=folder)
