from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from tests.report.studies import AWKWARD, aggregate, evaluated, grid_study, wind_sample

from chancegrid.report.study import Study
from chancegrid.scenarios import stages


@pytest.fixture(scope="session")
def wind_study(tmp_path_factory):
    """Every model on one problem, a row that the talk has, and a calibrated plan."""
    folder = tmp_path_factory.mktemp("wind")
    grid = [{"model": model} for model in ("exact", "2a", "2b", "3a", "3b", "4a", "4b")]
    grid += [{"model": model, "scenarios": 250, "epsilon": 0.01} for model in ("exact", "2a")]
    grid += [{"scenarios": 250, "confidence": 0.9}]
    sample = wind_sample(folder / "own", grid, name=AWKWARD, talk="arma")

    noise = np.random.default_rng(3).normal(size=530)
    wind = 50 + np.convolve(noise, 0.8 ** np.arange(31), mode="valid")
    times = pd.date_range("2020-01-01", periods=len(wind), freq="h")
    pd.DataFrame({"time": times, "wind": wind}).to_csv(folder / "history.csv", index=False)
    fit, moments = folder / "fit.json", folder / "moments.json"
    stages.fit_history(folder / "history.csv", fit, series="wind", order=(1, 0))
    stages.sample_wind(
        fit,
        folder / "drawn.parquet",
        sampler="arma",
        scenarios=50,
        seed=1,
        name="a",
        moments=moments,
    )
    return Study(AWKWARD, "wind", "jcc", (replace(sample, fit=fit, moments=moments),))


@pytest.fixture(scope="session")
def uc_study(tmp_path_factory):
    """ε = 0, one looser setting, and its three kinds of variant, all evaluated."""
    folder = tmp_path_factory.mktemp("uc") / "grid"
    variants = ({}, {"limited": True}, {"no_nuclear": True}, {"exclude": (AWKWARD,)})
    grid = [{}, *({"epsilon": 0.5, **variant} for variant in variants)]
    return evaluated(
        grid_study(folder, grid, name=AWKWARD, talk="rts"),
        expected_cost=9000.0,
        shortfall_rate=0.15,
        unserved_energy=1.5,
        surplus_energy=0.0,
        non_nominal_rate=0.4,
        saving=0.0123,
        saving_interval=(0.01, 0.015),
    )


@pytest.fixture(scope="session")
def page(tmp_path_factory, wind_study, uc_study):
    """The page of both studies, with their tables and figures beside it."""
    folder = tmp_path_factory.mktemp("report")
    return aggregate([wind_study, uc_study], folder, config="name: </pre><script>")
