"""Errors that depend on the forecast, tied across periods and farms by a Gaussian copula.

After Pinson and others, Wind Energy 12 (2009).
"""

import numpy as np
from scipy.special import ndtr

from chancegrid.domain.arrays import Floats
from chancegrid.domain.errors import InputError
from chancegrid.scenarios import tuning
from chancegrid.scenarios.conditional import marginals
from chancegrid.scenarios.outlook import Outlook


def copula(outlook: Outlook, scenarios: int, rng: np.random.Generator) -> Floats:
    """(F, N, T) MW."""
    fitted = [marginals(outlook, farm) for farm in outlook.farms]
    scores = np.array([one.normal_scores for one in fitted])
    levels = ndtr(correlated_normals(outlook, scores, scenarios, rng))
    given = _from_quantile_forecasts(outlook, levels[0])
    drawn = given or [one.quantiles(level) for one, level in zip(fitted, levels, strict=True)]
    return _kept_in_range(np.array(drawn), outlook)


def additive(outlook: Outlook, scenarios: int, rng: np.random.Generator) -> Floats:
    """(F, N, T) MW: the `forecast` sampler for several farms, with their errors' covariance."""
    forecast = np.array([outlook.forecast(farm) for farm in outlook.farms])
    errors = np.array([farm.wind for farm in outlook.farms]) - forecast
    mean, std = (f(errors, axis=1, keepdims=True) for f in (np.nanmean, np.nanstd))
    scores = np.nan_to_num((errors - mean) / np.maximum(std, 1e-9))
    normals = correlated_normals(outlook, scores, scenarios, rng)
    wind = (forecast[:, outlook.target] + mean)[:, None] + std[:, None] * normals
    return _kept_in_range(wind, outlook)


def correlated_normals(
    outlook: Outlook, scores: Floats, scenarios: int, rng: np.random.Generator
) -> Floats:
    """(F, N, T) standard normals, correlated as the (F, H) scores are at that time of day."""
    line, values = outlook.known.timeline, len(scores) * outlook.timeline.count
    if values > tuning.MOST_VALUES:
        raise InputError(
            f"{outlook.known.path}: a scenario of {values:,} values (farms × periods) is past "
            f"this sampler's limit of {tuning.MOST_VALUES:,}"
        )
    any_time = np.arange(0, line.count, line.periods.covering(tuning.PRIOR_STRIDE_HOURS))
    own, prior = (
        outlook.windows(scores, starts).reshape(-1, values)
        for starts in (outlook.same_time_of_day(), any_time)
    )
    share = tuning.PRIOR_DAYS / max(int(prior.any(axis=1).sum()), 1)
    covariance = own.T @ own + share * prior.T @ prior + 1e-6 * np.eye(values)
    root = np.linalg.cholesky(covariance) / np.sqrt(np.diag(covariance))[:, None]
    normals: Floats = rng.standard_normal((scenarios, values)) @ root.T
    return normals.reshape(scenarios, len(scores), -1).transpose(1, 0, 2)


def _from_quantile_forecasts(outlook: Outlook, levels: Floats) -> list[Floats]:
    """The (N, T) MW by the file's own quantiles, if it has them for every period to draw."""
    known = outlook.known
    table = np.array([series[outlook.target] for series in known.quantiles.values()])
    if known.farms or len(table) < 2 or np.isnan(table).any():
        return []
    ends = np.zeros(len(table.T)), np.maximum(table.max(axis=0), outlook.ceiling(outlook.farms[0]))
    table = np.vstack([ends[0], np.sort(table, axis=0), ends[1]])
    knots = [0, *known.quantiles, 1]
    pairs = zip(levels.T, table.T, strict=True)
    return [np.column_stack([np.interp(level, knots, values) for level, values in pairs])]


def _kept_in_range(wind: Floats, outlook: Outlook) -> Floats:
    ceilings = np.array([outlook.ceiling(farm) for farm in outlook.farms])
    return np.clip(wind, 0, ceilings[:, None, None])
