"""The samplers' scores on days that they were not fitted to (Gneiting and Raftery, 2007)."""

import datetime
from contextlib import suppress
from dataclasses import replace

import numpy as np

from chancegrid.domain.arrays import Floats
from chancegrid.domain.errors import InputError
from chancegrid.domain.history import History
from chancegrid.scenarios.outlook import Outlook, day_ahead
from chancegrid.scenarios.records import (
    FOR_A_DAY,
    Fan,
    Fit,
    Sampler,
    SamplerScore,
    Scores,
    Series,
    versions_of,
)
from chancegrid.scenarios.samplers import check, draw
from chancegrid.scenarios.streams import stream

SAMPLERS: tuple[Sampler, ...] = ("copula", "forecast", "past-days", "arma", "gaussian")
SCENARIOS = 200  # a day; the energy score compares every pair
BLOCKS = 4  # of days, before each of which all samplers are fitted anew; an ARMA fit is slow
LEVELS = (0.01, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.99)


def score(history: History, first: datetime.date | None, last: datetime.date | None) -> Scores:
    """Score hourly scenarios on the measured days of a span, by default the history's last 3/4."""
    history = replace(history.on(history.timeline.at(60)), farms={})
    dates = _days(history, first, last)
    rows: dict[Sampler, list[Floats]] = {sampler: [] for sampler in SAMPLERS}
    notes, fans = [], []
    for block in np.array_split(np.array(dates), min(BLOCKS, len(dates))):
        fits: dict[Series, Fit] = {}
        undated: dict[tuple[Sampler, int], Floats] = {}  # these draw alike for every day
        for date in block:
            outlook = day_ahead(history, date, gate=block[0])
            measured = history.wind[outlook.target]
            for sampler in list(rows):
                key = sampler, len(measured)
                try:
                    if sampler in FOR_A_DAY or key not in undated:
                        rng = stream(0, str(date))
                        undated[key] = draw(outlook, sampler, SCENARIOS, rng, fits)[0]
                except InputError as error:
                    notes.append(f"the sampler {sampler} could not be scored: {error}")
                    del rows[sampler]
                    continue
                rows[sampler].append(_scores(undated[key], measured))
                if sampler == "copula":
                    fans.append(_fan(date, outlook, undated[key], measured))
    means = {sampler: np.mean(found, axis=0).tolist() for sampler, found in rows.items()}
    return Scores(
        days=len(dates),
        first_day=dates[0],
        last_day=dates[-1],
        levels=LEVELS,
        samplers={
            sampler: SamplerScore(energy=energy, variogram=variogram, below=below)
            for sampler, (energy, variogram, *below) in means.items()
        },
        fan=max(fans, key=lambda fan: np.ptp(fan.forecast)),
        notes=tuple(notes),
        versions=versions_of("numpy", "scipy", "scoringrules", "statsmodels"),
    )


def _days(
    history: History, first: datetime.date | None, last: datetime.date | None
) -> list[datetime.date]:
    every, found = history.timeline.days(), []
    for date in every[0 if first else len(every) // 4 :]:
        if (first or date) <= date <= (last or date):
            with suppress(InputError):
                outlook = day_ahead(history, date)
                check(outlook, "copula")
                found += [date] * bool(np.isfinite(history.wind[outlook.target]).all())
    if not found:
        raise InputError(
            f"{history.path}: the samplers cannot be scored, as no day has its measurements, its "
            "forecast and a week of both before it"
        )
    return found


def _scores(wind: Floats, measured: Floats) -> Floats:
    """The energy and variogram scores, then the share of hours below each quantile."""
    import scoringrules

    energy = scoringrules.es_ensemble(measured, wind, estimator="fair", backend="numpy")
    variogram = scoringrules.vs_ensemble(measured, wind, p=0.5, backend="numpy")
    # An hour that ties with scenarios, as a calm does, is spread evenly over their ranks.
    under, tied = (wind < measured).sum(axis=0), (wind == measured).sum(axis=0)
    below = (np.array(LEVELS)[:, None] * (len(wind) + 1) - under) / (tied + 1)
    return np.array([energy, variogram, *below.clip(0, 1).mean(axis=1)])


def _fan(date: datetime.date, outlook: Outlook, wind: Floats, measured: Floats) -> Fan:
    return Fan(
        date=date,
        forecast=outlook.known.required_forecast()[outlook.target].tolist(),
        measured=measured.tolist(),
        quantiles=np.quantile(wind, LEVELS, axis=0).tolist(),
    )
