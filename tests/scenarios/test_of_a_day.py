"""The samplers that learn from a history for one day."""

import datetime
from dataclasses import replace
from zoneinfo import ZoneInfo

import numpy as np
import pytest
from tests.scenarios.weather import day, history, two_farms

from chancegrid.domain.errors import InputError
from chancegrid.scenarios.outlook import day_ahead, held_out
from chancegrid.scenarios.samplers import draw


def drawn(outlook, sampler="copula", scenarios=2000):
    return draw(outlook, sampler, scenarios, np.random.default_rng(0))


def with_forecast(past, values):
    return replace(past, forecast=np.r_[past.forecast[:-24], np.resize(values, 24)])


@pytest.mark.parametrize("forecast", [10.0, 60.0])
def test_the_errors_have_the_size_that_goes_with_the_forecast(forecast):
    wind = drawn(day_ahead(with_forecast(history(300), forecast), day(299)))[0][:, 12:]
    assert wind.mean() == pytest.approx(0.9 * forecast, rel=0.1)
    assert wind.std() == pytest.approx(0.3 * forecast, rel=0.2)
    assert np.corrcoef(wind.T)[0, [1, 4]] == pytest.approx([0.8, 0.8**4], abs=0.1)


@pytest.mark.parametrize("sampler", ["copula", "forecast"])
@pytest.mark.parametrize("correlation", [-0.5, 0.8])
def test_farms_err_together_as_they_did(sampler, correlation):
    north, south = drawn(held_out(two_farms(200, correlation), day(3), 48), sampler)
    assert north.shape == (2000, 48)
    found = np.mean([np.corrcoef(north[:, t], south[:, t])[0, 1] for t in range(48)])
    assert found == pytest.approx(correlation, abs=0.1)


def test_past_days_are_whole_measured_days_each_taken_once():
    past = history(12)
    past.wind[30] = np.nan
    wind = drawn(day_ahead(past, day(11)), "past-days", 9)[0]
    whole = np.delete(past.wind.reshape(12, 24)[:10], 1, axis=0)
    assert sorted(wind.tolist()) == sorted(whole.tolist())


@pytest.mark.parametrize("sampler", ["copula", "past-days"])
def test_a_larger_sample_begins_with_the_smaller(sampler):
    outlook = day_ahead(history(20), day(19))
    assert np.array_equal(drawn(outlook, sampler, 70)[:, :30], drawn(outlook, sampler, 30))


def test_quantile_forecasts_are_the_marginals():
    past = history(30)
    quantiles = {level: np.full(720, mw) for level, mw in {0.1: 20, 0.5: 30, 0.9: 70.0}.items()}
    wind = drawn(day_ahead(replace(past, quantiles=quantiles), day(29)), scenarios=20_000)
    assert np.quantile(wind, [0.1, 0.5, 0.9]) == pytest.approx([20, 30, 70], abs=1)


def test_a_study_does_not_see_the_hours_that_it_draws():
    past = history(20)
    changed = replace(past, wind=past.wind.copy())
    changed.wind[48:96] = 500
    assert np.array_equal(*(drawn(held_out(h, day(2), 48), scenarios=5) for h in (past, changed)))


@pytest.mark.parametrize("sampler", ["copula", "past-days"])
@pytest.mark.parametrize(("month", "date", "hours"), [(3, 26, 23), (10, 29, 25)])
def test_a_day_on_which_the_clock_changes(sampler, month, date, hours):
    start = datetime.datetime(2023, month, 10, tzinfo=ZoneInfo("Europe/Berlin"))
    outlook = day_ahead(history(21, minutes=15, start=start), datetime.date(2023, month, date))
    assert drawn(outlook, sampler, 3).shape == (1, 3, 4 * hours)


def test_a_farm_that_never_turned_gives_no_wind():
    past = history(10)
    still = replace(past, wind=np.zeros(240), forecast=np.zeros(240))
    assert not drawn(day_ahead(still, day(9)), scenarios=5).any()


@pytest.mark.parametrize(
    ("past", "number", "message"),
    [
        (history(10), 10, "does not cover all of 2023-03-11"),
        (history(10).take(slice(230)), 9, "does not cover all of 2023-03-10"),
        (history(10), 7, "has 6.5 days of measurements with a forecast"),
        (replace(history(10), forecast=None), 9, "has no forecast"),
        (with_forecast(history(10), [1, np.nan]), 9, "no forecast for 2023-03-10T01:00"),
    ],
)
def test_what_the_history_lacks_is_named(past, number, message):
    with pytest.raises(InputError, match=message):
        drawn(day_ahead(past, day(number)))
