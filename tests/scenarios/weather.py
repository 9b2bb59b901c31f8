"""Made-up histories whose errors grow with the forecast and persist for hours."""

import datetime

import numpy as np
from scipy.signal import lfilter
from scipy.special import ndtr

from chancegrid.domain.history import Farm, History
from chancegrid.domain.timeline import Timeline

START = datetime.datetime(2023, 3, 1)


def day(number):
    return START.date() + datetime.timedelta(number)


def persistent(rng, count, memory):
    return lfilter([np.sqrt(1 - memory**2)], [1, -memory], rng.standard_normal(count))


def history(days, seed=0, minutes=60, start=START):
    rng, count = np.random.default_rng(seed), days * 24 * 60 // minutes
    forecast = 100 * ndtr(persistent(rng, count, 0.95)) ** 2
    wind = np.clip(forecast * (0.9 + 0.3 * persistent(rng, count, 0.8)), 0, 100)
    return History(Timeline.starting(start, count, minutes), wind.round(3), forecast.round(3))


def two_farms(days, correlation):
    """With one forecast, and errors that are so correlated."""
    rng, base = np.random.default_rng(1), history(days)
    first, own = (persistent(rng, 24 * days, 0.8) for _ in range(2))
    errors = {"north": first, "south": correlation * first + np.sqrt(1 - correlation**2) * own}
    forecast = 30 + base.forecast / 2
    farms = {name: Farm((forecast + 6 * e).clip(0), forecast) for name, e in errors.items()}
    return History(base.timeline, sum(f.wind for f in farms.values()), 2 * forecast, farms=farms)
