"""What the samplers store as JSON: a history's fit, and a sample's moments."""

import datetime
from importlib import metadata
from pathlib import Path
from typing import Literal, Self

from pydantic import BaseModel, ConfigDict, ValidationError

from chancegrid.domain.errors import InputError
from chancegrid.files import write_text
from chancegrid.inputs.text import read_text
from chancegrid.options.base import Record

Series = Literal["wind", "forecast_error"]
Sampler = Literal["arma", "gaussian", "forecast", "copula", "past-days"]
SAMPLER_NAMES = {
    "copula": "Copula",
    "forecast": "Forecast plus error",
    "past-days": "Past days",
    "arma": "ARMA",
    "gaussian": "Gaussian",
}
FROM_A_FORECAST = ("forecast", "copula")
FOR_A_DAY = (*FROM_A_FORECAST, "past-days")  # these need a date


def series_of(sampler: Sampler) -> Series:
    """What an ARMA sampler's process is fitted to."""
    return "forecast_error" if sampler == "forecast" else "wind"


def versions_of(*packages: str) -> dict[str, str]:
    return {package: metadata.version(package) for package in packages}


class _Stored(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)

    format_version: Literal[1] = 1

    @classmethod
    def read(cls, path: Path) -> Self:
        try:
            return cls.model_validate_json(read_text(path))
        except ValidationError as error:
            first = error.errors()[0]
            place = "".join(f"{part}: " for part in first["loc"])
            raise InputError(
                f"{path}: not a stored {cls.__name__}: {place}{first['msg']}"
            ) from None

    def write(self, path: Path) -> None:
        write_text(path, self.model_dump_json(indent=2) + "\n")


class Fit(_Stored):
    """z_t = Σ ar_i z_{t−i} + e_t + Σ ma_j e_{t−j}, for z = (series − mean) / std."""

    series: Series
    ar: tuple[float, ...]  # p coefficients
    ma: tuple[float, ...]  # q coefficients
    innovation_std: float  # of e
    mean: tuple[float, ...]  # (24,), MW by hour of the day; all equal for forecast errors
    std: tuple[float, ...]  # (24,), MW; likewise
    peak: float  # MW, the most wind or forecast in the history
    first_hour: datetime.datetime
    last_hour: datetime.datetime
    observed_hours: int
    aic: float
    converged: bool
    autocorrelation: tuple[float, ...]  # of z at lags 1, 2, … hours
    model_autocorrelation: tuple[float, ...]  # of the fitted process at the same lags
    residual_autocorrelation: tuple[float, ...]  # at the same lags
    white_noise_band: float  # 95% of white noise's autocorrelations lie within ± this
    ljung_box_p: float | None  # small if the residuals are still correlated
    notes: tuple[str, ...]  # what was done to the history, and doubts about the fit
    versions: dict[str, str] = {}  # of the packages that made the fit, statsmodels among them


class Moments(_Stored):
    """A sample's hourly moments, beside those it was drawn to have."""

    sampler: Sampler
    scenarios: int
    target_mean: tuple[float, ...]  # (T,), MW; for the forecast sampler, the forecast
    target_std: tuple[float, ...]  # (T,), MW; for the forecast sampler, the errors' before clipping
    mean: tuple[float, ...]  # (T,), MW
    std: tuple[float, ...]  # (T,), MW
    zero_share: float  # of all values
    next_hour_correlation: float | None  # mean over hours; None where it is not defined
    notes: tuple[str, ...] = ()  # what the history's reader assumed, and doubts about the fit
    versions: dict[str, str] = {}  # of the packages that made the fit and the sample


class SamplerScore(Record):
    """Means over the days. A lower score is better."""

    energy: float  # MW
    variogram: float  # of order 1/2
    below: tuple[float, ...]  # by level: the share of measured hours below that quantile


class Fan(Record):
    """The copula's scenarios for the scored day whose forecast varies most."""

    date: datetime.date
    forecast: tuple[float, ...]  # (T,), MW
    measured: tuple[float, ...]  # (T,), MW
    quantiles: tuple[tuple[float, ...], ...]  # (levels, T), MW


class Scores(_Stored):
    """How well each sampler foretold days that it was not fitted to."""

    days: int
    first_day: datetime.date
    last_day: datetime.date
    levels: tuple[float, ...]
    samplers: dict[Sampler, SamplerScore]
    fan: Fan
    notes: tuple[str, ...]
    versions: dict[str, str]
