"""Every sampler behind one function, from an outlook to scenarios."""

import numpy as np
from threadpoolctl import threadpool_limits

from chancegrid.domain import limits
from chancegrid.domain.arrays import Floats
from chancegrid.domain.errors import InputError
from chancegrid.domain.timeline import DAY, HOUR
from chancegrid.scenarios import tuning
from chancegrid.scenarios.outlook import Outlook
from chancegrid.scenarios.records import FROM_A_FORECAST, Fit, Sampler, Series, series_of


def draw(
    outlook: Outlook,
    sampler: Sampler,
    scenarios: int,
    rng: np.random.Generator,
    fits: dict[Series, Fit] | None = None,
) -> Floats:
    """(F, N, T) MW, to the watt. `fits` keeps ARMA fits for outlooks with the same measurements."""
    from chancegrid.scenarios import copula

    check(outlook, sampler)
    limits.check_sample(scenarios, outlook.timeline.count, outlook.known.path)
    with threadpool_limits(1):
        if sampler == "past-days":
            wind = _past_days(outlook, scenarios, rng)
        elif sampler == "copula":
            wind = copula.copula(outlook, scenarios, rng)
        elif sampler == "forecast" and outlook.known.farms:
            wind = copula.additive(outlook, scenarios, rng)
        else:
            wind = _from_arma(outlook, sampler, scenarios, rng, {} if fits is None else fits)[None]
    return wind.round(6)


def check(outlook: Outlook, sampler: Sampler) -> None:
    """Refuse an outlook that lacks the forecast or the measurements that the sampler needs."""
    line, paired = outlook.known.timeline, sampler in FROM_A_FORECAST
    for farm in outlook.farms:
        series = farm.wind + outlook.forecast(farm) if paired else farm.wind
        days = np.count_nonzero(np.isfinite(series)) * line.step / DAY
        if days < tuning.LEAST_DAYS:
            raise InputError(
                f"{outlook.known.path}: has {days:.1f} days of measurements"
                f"{' with a forecast' if paired else ''} to learn from for "
                f"{outlook.timeline.label(0)[:10]}, and {tuning.LEAST_DAYS} are needed"
            )


def _past_days(outlook: Outlook, scenarios: int, rng: np.random.Generator) -> Floats:
    """Measured days with no gap, in random order. None comes twice before all have come once."""
    wind = np.array([farm.wind for farm in outlook.farms])
    days = outlook.windows(wind, outlook.same_time_of_day())
    days = days[np.isfinite(days).all(axis=(1, 2))]
    if not len(days):
        raise InputError(f"{outlook.known.path}: every past day has a gap, so none can be taken")
    rounds = [rng.permutation(len(days)) for _ in range(0, scenarios, len(days))]
    return days[np.concatenate(rounds)[:scenarios]].transpose(1, 0, 2)


def _from_arma(
    outlook: Outlook,
    sampler: Sampler,
    scenarios: int,
    rng: np.random.Generator,
    fits: dict[Series, Fit],
) -> Floats:
    from chancegrid.scenarios.arma import standard_paths
    from chancegrid.scenarios.fit import fit
    from chancegrid.scenarios.marginal import to_wind

    known, series = outlook.known, series_of(sampler)
    if known.timeline.step != HOUR or known.farms:
        raise InputError(
            f"{known.path}: the sampler {sampler} draws whole hours of one series; "
            "ask for periods of 60 minutes and the farms' total, or take the sampler copula"
        )
    if series not in fits:
        fits[series] = fit(known, series, (2, 2))
    fitted = fits[series]
    hour = (known.start.hour + np.arange(known.timeline.count)[outlook.target]) % 24
    mean, std = np.array(fitted.mean)[hour], np.array(fitted.std)[hour]
    ar, ma = ((), ()) if sampler == "gaussian" else (fitted.ar, fitted.ma)
    paths = standard_paths(ar, ma, scenarios, len(hour), rng)
    ceiling = outlook.ceiling(outlook.farms[0])
    if sampler != "forecast":
        return to_wind(paths, mean, std, ceiling)
    wind: Floats = known.required_forecast()[outlook.target] + mean + std * paths
    return wind.clip(0, ceiling)
