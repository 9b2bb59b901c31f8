"""The ARMA fit to a history's wind or to its forecast errors."""

import datetime
import warnings
from typing import Any

import numpy as np
from scipy.stats import chi2
from statsmodels.tsa.arima.model import ARIMA
from statsmodels.tsa.arima_process import arma_acf
from threadpoolctl import threadpool_limits

from chancegrid.domain import limits
from chancegrid.domain.arrays import Floats, Ints
from chancegrid.domain.errors import InputError
from chancegrid.domain.history import History
from chancegrid.scenarios.records import Fit, Series, versions_of

_LAGS = 48
_MIN_HOURS = 72
_HOURS_PER_PARAMETER = 10


def fit(history: History, series: Series, order: tuple[int, int]) -> Fit:
    """Fit ARMA(p, q) by exact maximum likelihood. Gaps stay gaps: nothing is interpolated."""
    limits.check_order(order, len(history.wind), history.path)
    values = _values(history, series, order)
    hour = (history.start.hour + np.arange(len(values))) % 24
    mean, std = _daily_moments(values, hour, series, history)
    standard = (values - mean[hour]) / np.where(std > 0, std, np.nan)[hour]
    observed = int(np.isfinite(standard).sum())
    with threadpool_limits(1):
        result = _maximise_likelihood(standard, order, history)
        model = arma_acf(result.polynomial_ar, result.polynomial_ma, _LAGS + 1)[1:]
    innovations = np.where(np.isnan(standard), np.nan, result.standardized_forecasts_error[0])
    residual, pairs = _autocorrelation(innovations)
    freedom = np.count_nonzero(pairs) - sum(order)
    converged = bool(result.mle_retvals["converged"])
    doubts = () if converged else (f"the ARMA{order} fit did not converge; try a lower order",)
    return Fit(
        series=series,
        ar=result.arparams.tolist(),
        ma=result.maparams.tolist(),
        innovation_std=np.sqrt(result.params[-1]),
        mean=mean.tolist(),
        std=std.tolist(),
        peak=history.peak,
        first_hour=history.start,
        last_hour=history.start + datetime.timedelta(hours=len(values) - 1),
        observed_hours=int(np.isfinite(values).sum()),
        aic=result.aic,
        converged=converged,
        autocorrelation=_autocorrelation(standard)[0].tolist(),
        model_autocorrelation=model.tolist(),
        residual_autocorrelation=residual.tolist(),
        white_noise_band=1.96 / np.sqrt(observed),
        ljung_box_p=chi2.sf((pairs * residual**2).sum(), freedom) if freedom > 0 else None,
        notes=history.notes + doubts,
        versions=versions_of("numpy", "scipy", "statsmodels"),
    )


def _values(history: History, series: Series, order: tuple[int, int]) -> Floats:
    """(H,) MW, NaN in gaps."""
    values = history.wind if series == "wind" else history.wind - history.required_forecast()
    observed = int(np.isfinite(values).sum())
    needed = max(_MIN_HOURS, _HOURS_PER_PARAMETER * (sum(order) + 1))
    if observed < needed:
        raise InputError(
            f"{history.path}: has {observed} usable hours, but an ARMA{order} fit needs {needed}"
        )
    return values


def _daily_moments(
    values: Floats, hour: Ints, series: Series, history: History
) -> tuple[Floats, Floats]:
    """(24,) means and standard deviations: by hour of the day for wind, overall for errors."""
    known = np.isfinite(values)
    groups = [values[known & (hour == h) if series == "wind" else known] for h in range(24)]
    for h, group in enumerate(groups):
        if len(group) < 2:
            raise InputError(
                f"{history.path}: has {len(group)} values for {h:02}:00, "
                "but every hour of the day needs at least 2"
            )
    std = np.array([group.std() if np.ptp(group) > 1e-9 else 0.0 for group in groups])
    if not std.any():
        what = "wind is the same every day" if series == "wind" else "forecast error never varies"
        raise InputError(f"{history.path}: the {what}, so there is nothing to fit")
    return np.array([group.mean() for group in groups]), std


def _maximise_likelihood(standard: Floats, order: tuple[int, int], history: History) -> Any:
    model = ARIMA(standard, order=(order[0], 0, order[1]), trend="n")
    try:
        with warnings.catch_warnings():
            # They concern starting values, and convergence, which the record states.
            warnings.simplefilter("ignore")
            result = model.fit(method_kwargs={"maxiter": 500}, cov_type="none")
    except np.linalg.LinAlgError:
        result = None
    if result is None or not np.isfinite(result.aic) or (np.abs(result.arroots) <= 1).any():
        raise InputError(f"{history.path}: no stationary ARMA{order} fits it; try a lower order")
    return result


def _autocorrelation(values: Floats) -> tuple[Floats, Floats]:
    """At lags 1 to _LAGS, over the pairs of hours that are both observed; and how many are."""
    centred = values - np.nanmean(values)
    products = [centred[lag:] * centred[:-lag] for lag in range(1, _LAGS + 1)]
    pairs = np.array([np.isfinite(product).sum() for product in products], dtype=float)
    sums = np.array([np.nansum(product) for product in products])
    return sums / np.maximum(pairs, 1) / np.nanmean(centred**2), pairs
