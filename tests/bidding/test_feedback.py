"""The bound on failures, against weather that does its worst."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from tests.bidding.conftest import PRICES, SMALL, frame
from tests.scenarios.weather import day, history

import chancegrid
from chancegrid.bidding.feedback import CREDIT, LAG, SLACK, Feedback


def failures(epsilon, storms):
    """Each storm fails the day's bid, unless that is riskless."""
    feedback, failed = Feedback(epsilon), []
    for storm in storms:
        if len(failed) >= LAG:
            feedback = feedback.after(failed[-LAG])
        assert feedback.risk is None or 0 <= feedback.risk <= epsilon
        failed.append(storm and feedback.risk is not None)
    return np.array([0, *failed]).cumsum()


@settings(derandomize=True, max_examples=60, deadline=None)
@given(
    st.sampled_from([0, 0.01, 0.1, 0.5, 0.9]),
    st.lists(st.tuples(st.booleans(), st.integers(1, 60)), max_size=6),
)
def test_no_weather_passes_the_bound_from_the_start_or_in_any_stretch(epsilon, spells):
    failed = failures(epsilon, [storm for storm, days in spells for _ in range(days)])
    excess = failed - epsilon * np.arange(len(failed))
    assert excess.max() < SLACK
    assert (excess - np.minimum.accumulate(excess)).max() < SLACK + CREDIT


def test_bids_take_risks_again_after_days_that_held():
    assert failures(0.1, [True] * 1000)[-1] == pytest.approx(100, abs=SLACK)


def test_a_history_built_to_defeat_the_sampler():
    """Steady wind as forecast, until each day has a calm hour that no earlier day had."""
    past = history(41)
    past.forecast[:], past.wind[:] = 80, 80
    for number in range(20, 41):
        past.wind[24 * number + number - 20] = 0
    asked = SMALL | {"epsilon": 0.1, "sampler": "past-days", "from_": day(20)}
    found = chancegrid.backtest(frame(past), PRICES, **asked)
    daily = found.to_dataframe()
    assert (daily["failed"] == daily["risk"].notna()).all()  # every bid that could fail did
    assert 2 <= len(found.failed_days) < 0.1 * found.days + SLACK
    assert all(max(found.promises[date]) <= 5 + 1e-6 for date in daily.index[~daily["failed"]])
