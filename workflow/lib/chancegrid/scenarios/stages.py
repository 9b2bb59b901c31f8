"""The samplers from file to file, as the workflow calls them."""

import datetime
from collections.abc import Sequence
from pathlib import Path
from typing import Literal

import numpy as np

from chancegrid.domain import limits
from chancegrid.domain.arrays import Floats
from chancegrid.domain.errors import InputError
from chancegrid.inputs.tables.history import read_history
from chancegrid.options.tables import TableOptions
from chancegrid.scenarios.arma import standard_paths
from chancegrid.scenarios.marginal import to_wind
from chancegrid.scenarios.records import Fit, Series
from chancegrid.scenarios.store import moments_of, write_scenarios
from chancegrid.scenarios.streams import stream

_DETECT = TableOptions()


def fit_history(
    history: Path,
    out: Path,
    *,
    series: Series,
    order: tuple[int, int] = (2, 2),
    reading: TableOptions = _DETECT,
) -> Fit:
    """Fit ARMA(p, q) to a history and store the fit, from which any number of samples follow."""
    from chancegrid.scenarios.fit import fit

    p, q = order
    fitted = fit(read_history(history, reading), series, (p, q))
    fitted.write(out)
    return fitted


def sample_wind(
    fit: Path,
    out: Path,
    *,
    sampler: Literal["arma", "gaussian"],
    scenarios: int,
    seed: int,
    name: str,
    hours: int = 24,
    evaluation: bool = False,
    mean: Sequence[float] | None = None,
    std: Sequence[float] | None = None,
    moments: Path | None = None,
) -> None:
    """Wind with the given hourly moments in MW, or else the history's own from midnight.

    The two samplers have the same distribution in each hour, and differ only in correlation.
    """
    limits.check_sample(scenarios, hours, name)
    fitted = _read_fit(fit, "wind")
    if mean is None and std is None:
        peak = fitted.peak
        target = np.resize(fitted.mean, hours), np.resize(fitted.std, hours)
    else:
        peak = np.inf
        target = _given_moments(mean, std, hours, name)
    ar, ma = (fitted.ar, fitted.ma) if sampler == "arma" else ((), ())
    paths = standard_paths(ar, ma, scenarios, hours, stream(seed, name, evaluation))
    wind = to_wind(paths, *target, peak)
    write_scenarios(wind, out)
    if moments:
        moments_of(wind, sampler, *target, fitted).write(moments)


def sample_forecast(
    fit: Path,
    out: Path,
    *,
    forecast: Sequence[float] | Floats,
    capacity: float | None,
    scenarios: int,
    seed: int,
    name: str,
    evaluation: bool = False,
    moments: Path | None = None,
) -> None:
    """A (T,) forecast plus ARMA errors, kept between 0 and `capacity` (else the history's peak)."""
    hours = len(forecast)
    limits.check_sample(scenarios, hours, name)
    fitted = _read_fit(fit, "forecast_error")
    expected, std = np.array(forecast, dtype=float), np.resize(fitted.std, hours)
    paths = standard_paths(fitted.ar, fitted.ma, scenarios, hours, stream(seed, name, evaluation))
    wind = expected + np.resize(fitted.mean, hours) + std * paths
    wind.clip(0, fitted.peak if capacity is None else capacity, out=wind)
    write_scenarios(wind, out)
    if moments:
        moments_of(wind, "forecast", expected, std, fitted).write(moments)


def history_forecast(
    history: Path, date: datetime.date, hours: int, reading: TableOptions = _DETECT
) -> Floats:
    """(T,) MW: what a history forecasts from the midnight that begins `date`."""
    return read_history(history, reading).forecast_from(date, hours)


def _read_fit(path: Path, series: Series) -> Fit:
    fitted = Fit.read(path)
    if fitted.series != series:
        raise InputError(f"{path}: is a fit to {fitted.series}, but this sampler needs {series}")
    return fitted


def _given_moments(
    mean: Sequence[float] | None, std: Sequence[float] | None, hours: int, name: str
) -> tuple[Floats, Floats]:
    if mean is None or std is None or not len(mean) == len(std) == hours:
        raise InputError(f"{name}: mean and std must both have one value for each of {hours} hours")
    for hour, (m, s) in enumerate(zip(mean, std, strict=True), start=1):
        if not (0 <= m < np.inf and 0 <= s <= 1000 * m):
            raise InputError(
                f"{name}: hour {hour}: wind that is never negative cannot be drawn "
                f"with mean {m:g} and standard deviation {s:g}"
            )
    return np.array(mean, dtype=float), np.array(std, dtype=float)
