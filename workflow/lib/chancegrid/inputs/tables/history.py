"""Wind histories."""

import datetime
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from chancegrid.arrays import Floats
from chancegrid.errors import InputError
from chancegrid.inputs.options import HistoryOptions


@dataclass(frozen=True, eq=False)
class History:
    """H consecutive hours, on a clock that never changes. A gap is NaN."""

    path: Path
    start: datetime.datetime
    wind: Floats  # (H,), MW
    forecast: Floats | None  # (H,), MW
    notes: tuple[str, ...] = ()  # what was done to make it so

    @property
    def peak(self) -> float:
        return float(np.nanmax(self.wind))

    def required_forecast(self) -> Floats:
        assert self.forecast is not None
        return self.forecast

    def forecast_from(self, date: datetime.date, hours: int) -> Floats:
        first = (
            datetime.datetime.combine(date, datetime.time()) - self.start
        ) // datetime.timedelta(hours=1)
        return self.required_forecast()[first : first + hours]


def read_history(path: Path, options: HistoryOptions) -> History:
    import pandas as pd

    table = (
        pd.read_parquet(path)
        if path.suffix == ".parquet"
        else pd.read_csv(path, parse_dates=["time"])
    )
    table = table.set_index("time").resample("h").mean()
    forecast = table["forecast"].to_numpy() if "forecast" in table else None
    return History(path, table.index[0].to_pydatetime(), table["wind"].to_numpy(), forecast)
