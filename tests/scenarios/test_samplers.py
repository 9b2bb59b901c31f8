import datetime
import os
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.signal import lfilter
from scipy.special import ndtri
from statsmodels.tsa.arima_process import arma_acf

from chancegrid.domain.errors import InputError
from chancegrid.inputs.tables.scenarios import read_scenarios
from chancegrid.options.tables import TableOptions
from chancegrid.scenarios.arma import standard_paths
from chancegrid.scenarios.marginal import to_wind
from chancegrid.scenarios.records import Fit, Moments
from chancegrid.scenarios.stages import fit_history, history_forecast, sample_forecast, sample_wind
from chancegrid.scenarios.streams import stream

QUANTILES = ndtri((np.arange(200_000) + 0.5) / 200_000)[:, None]


def write_history(path, hours):
    """Wind with a daily cycle and ARMA(1,1) noise; errors that are AR(1) about 2 MW; a gap."""
    rng = np.random.default_rng(1)
    time = pd.date_range("2024-01-01 05:00", periods=hours, freq="h")
    wind = 100 + time.hour + 5 * lfilter([1, 0.4], [1, -0.8], rng.standard_normal(hours))
    error = 2 + 3 * lfilter([1], [1, -0.6], rng.standard_normal(hours))
    frame = pd.DataFrame({"time": time, "wind": wind, "forecast": wind - error})
    frame.drop(range(30, 40)).to_parquet(path, index=False)
    return path


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("fits")
    history = write_history(folder / "history.parquet", 4000)
    fit_history(history, folder / "wind.json", series="wind", order=(1, 1))
    fit_history(history, folder / "error.json", series="forecast_error", order=(1, 0))
    return folder


def draw(folder, sample=sample_wind, fit="wind.json", **changes):
    settings = {"scenarios": 50, "seed": 1, "name": "a", "moments": folder / "moments.json"}
    if sample is sample_wind:
        settings["sampler"] = "arma"
    sample(folder / fit, folder / "out.parquet", **settings | changes)
    return read_scenarios(folder / "out.parquet", TableOptions()).values


def test_the_fit_finds_the_process(folder):
    wind, error = Fit.read(folder / "wind.json"), Fit.read(folder / "error.json")
    assert (*wind.ar, *wind.ma, *error.ar) == pytest.approx((0.8, 0.4, 0.6), abs=0.04)
    assert wind.mean == pytest.approx(100 + np.arange(24), abs=3)
    assert (error.mean[0], error.std[0]) == pytest.approx((2, 3 / 0.8), abs=0.3)
    assert wind.observed_hours == 3990
    assert "10 of 4,000 hours" in wind.notes[0]
    assert wind.converged
    assert wind.autocorrelation[:3] == pytest.approx(wind.model_autocorrelation[:3], abs=0.03)
    assert np.abs(wind.residual_autocorrelation).max() < 2 * wind.white_noise_band
    assert wind.ljung_box_p > 0.01


@pytest.mark.parametrize(("order", "fits"), [((0, 0), False), ((0, 1), False), ((4, 2), True)])
def test_any_order_and_diagnostics_that_show_a_poor_one(folder, order, fits):
    out = folder / "order.json"
    fit = fit_history(folder / "history.parquet", out, series="wind", order=order)
    assert (len(fit.ar), len(fit.ma)) == order
    assert (fit.ljung_box_p > 0.001) == fits
    assert draw(folder, fit="order.json").shape == (50, 24)


@pytest.mark.parametrize(
    ("ar", "ma"),
    [((), ()), ((0.99,), ()), ((), (0.5, -0.3)), ((1.5, -0.6), (-0.2, 0.1)), ((0.5,), (-0.5,))],
)
def test_paths_are_stationary_from_the_first_hour(ar, ma):
    paths = standard_paths(ar, ma, 100_000, 6, stream(1, "a"))
    lags = arma_acf([1, *(-a for a in ar)], [1, *ma], 6)
    expected = lags[np.abs(np.subtract.outer(range(6), range(6)))]
    assert np.cov(paths.T) == pytest.approx(expected, abs=0.02)


@settings(max_examples=25)
@given(st.floats(0.02, 0.98), st.floats(0, 0.98), st.booleans(), st.sampled_from([0.01, 1, 3000]))
def test_moments_hold_after_clipping(share, spread, capped, size):
    mean, std = share * size, spread * size * np.sqrt(share * (1 - share))
    peak = size if capped else np.inf
    wind = to_wind(QUANTILES, np.array([mean]), np.array([std]), peak)
    assert 0 <= wind.min() <= wind.max() <= peak
    assert (wind.mean(), wind.std()) == pytest.approx((mean, std), rel=2e-3, abs=1e-9)


@pytest.mark.parametrize(("sampler", "correlated"), [("arma", True), ("gaussian", False)])
def test_both_samplers_have_the_moments(folder, sampler, correlated):
    mean, std = [39.2, 9.7, 14.2, 0, 5], [9.8, 12, 10.3, 0, 0]
    wind = draw(folder, sampler=sampler, scenarios=100_000, hours=5, mean=mean, std=std)
    assert wind.min() == 0
    assert wind.mean(axis=0) == pytest.approx(mean, abs=0.15)
    assert wind.std(axis=0) == pytest.approx(std, abs=0.15)
    moments = Moments.read(folder / "moments.json")
    assert moments.std == pytest.approx(wind.std(axis=0), abs=1e-5)
    assert moments.next_hour_correlation == pytest.approx(0.85 * correlated, abs=0.05)

    fit = Fit.read(folder / "wind.json")
    own = draw(folder, sampler=sampler, scenarios=20_000, hours=30)
    assert own.mean(axis=0) == pytest.approx(fit.mean + fit.mean[:6], abs=0.4)
    assert own.std(axis=0) == pytest.approx(fit.std + fit.std[:6], abs=0.3)


def test_forecast_plus_errors(folder):
    fit = Fit.read(folder / "error.json")
    wind = draw(
        folder,
        sample_forecast,
        "error.json",
        forecast=[0, 50, 50, 99],
        capacity=100,
        scenarios=20_000,
    )
    assert (wind.min(), wind.max()) == (0, 100)
    assert (wind[:, 1].mean(), wind[:, 1].std()) == pytest.approx(
        (50 + fit.mean[0], fit.std[0]), abs=0.1
    )
    assert np.corrcoef(wind[:, 1], wind[:, 2])[0, 1] == pytest.approx(fit.ar[0], abs=0.02)
    history = folder / "history.parquet"
    expected = pd.read_parquet(history).set_index("time").forecast["2024-01-05"]
    assert history_forecast(history, datetime.date(2024, 1, 5), 24).tolist() == expected.tolist()


@pytest.mark.parametrize(
    "how",
    [
        {"sampler": "arma"},
        {"sampler": "gaussian"},
        {"sample": sample_forecast, "fit": "error.json", "forecast": [50] * 24, "capacity": None},
    ],
)
def test_streams(folder, how):
    sample = draw(folder, scenarios=500, **how)
    assert np.array_equal(draw(folder, scenarios=250, **how), sample[:250])
    for change in ({"seed": 2}, {"name": "b"}, {"evaluation": True}):
        other = draw(folder, scenarios=500, **how, **change)
        assert abs(np.corrcoef(sample[:, 0], other[:, 0])[0, 1]) < 0.15


def test_same_bytes_with_any_number_of_threads(tmp_path):
    write_history(tmp_path / "h.parquet", 12_000)  # long enough for BLAS to split a dot product
    code = """
from pathlib import Path
from chancegrid.scenarios.stages import fit_history
from chancegrid.scenarios.stages import sample_wind
fit_history(Path("h.parquet"), Path("fit"), series="wind", order=(1, 1))
sample_wind(Path("fit"), Path("out"), sampler="arma", scenarios=999, seed=1, name="a")
"""
    runs = []
    for threads in "12":
        env = os.environ | {"OMP_NUM_THREADS": threads, "OPENBLAS_NUM_THREADS": threads}
        subprocess.run([sys.executable, "-c", code], cwd=tmp_path, env=env, check=True)
        runs.append([(tmp_path / name).read_bytes() for name in ("fit", "out")])
    assert runs[0] == runs[1]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"hours": 1, "mean": [0], "std": [3]}, "hour 1: wind that is never negative"),
        ({"mean": [5], "std": [3]}, "each of 24 hours"),
        ({"scenarios": 10**9}, "past the limit"),
        ({"fit": "error.json"}, "is a fit to forecast_error"),
    ],
)
def test_refused_samples(folder, changes, message):
    with pytest.raises(InputError, match=message):
        draw(folder, **changes)


@pytest.mark.parametrize(
    ("wind", "series", "order", "message"),
    [
        (np.arange(30), "wind", (2, 2), "30 usable hours"),
        (np.ones(100), "wind", (2, 2), "nothing to fit"),
        (np.arange(100), "forecast_error", (2, 2), "has no forecast"),
        (np.arange(100), "wind", (800, 0), "lags on 100 hours are past the limit"),
    ],
)
def test_refused_histories(tmp_path, wind, series, order, message):
    time = pd.date_range("2024", periods=len(wind), freq="h")
    pd.DataFrame({"time": time, "wind": wind}).to_csv(tmp_path / "h.csv")
    with pytest.raises(InputError, match=message):
        fit_history(tmp_path / "h.csv", tmp_path / "fit.json", series=series, order=order)
