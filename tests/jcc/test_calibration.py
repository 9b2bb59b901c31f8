"""Calibrated plans keep their promise, and most of the profit."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import binom, binomtest, norm
from tests.jcc.cases import day_problem, random_problem, solved

from chancegrid.domain.errors import InputError
from chancegrid.domain.producer import JccCase
from chancegrid.problems.jcc.calibration.holdout import calibrate, fit_part
from chancegrid.problems.jcc.evaluation import evaluate
from chancegrid.problems.jcc.outcome import true_profit
from chancegrid.problems.jcc.promises import riskless_promise
from chancegrid.problems.jcc.verify import calibration as verify_calibration


def calibrated(problem, confidence=0.95):
    fit = fit_part(problem, confidence)
    first = solved(fit, gap=1e-3).plan.promise
    found = calibrate(problem, fit, first, confidence)
    verify_calibration.verify_path(problem, found.path, first)
    checked = verify_calibration.verify_step(
        problem, fit.scenarios, confidence, found.path, found.step, found.allowed_failures
    )
    assert found.promise == pytest.approx(checked)
    return first, found


def test_the_true_failure_rate_is_at_most_epsilon_with_the_stated_confidence():
    mean, epsilon, confidence, trials = np.array([40.0, 50.0, 45.0]), 0.1, 0.8, 200
    rates = []
    for seed in range(trials):
        wind = np.random.default_rng(seed).normal(mean, 6, (80, 3))
        problem = JccCase(wind, np.array([60.0, 55.0, 70.0]), np.full(3, 50.0), 5.0, epsilon)
        first, found = calibrated(problem, confidence)
        rates.append([1 - norm.sf(x - 5, mean, 6).prod() for x in (first, found.promise)])
    uncalibrated, covered = (np.array(rates) <= epsilon).sum(axis=0)
    assert covered >= binom.ppf(0.01, trials, confidence)
    assert covered < trials  # it is not needlessly cautious
    assert uncalibrated < trials / 2


def kept_share(problems, fresh):
    """Of the gain over the riskless plan, on fresh scenarios."""
    kept = gained = 0.0
    for problem in problems:
        riskless = true_profit(fresh, riskless_promise(problem))
        kept += true_profit(fresh, calibrated(problem)[1].promise) - riskless
        gained += true_profit(fresh, solved(problem, gap=1e-3).plan.promise) - riskless
    return kept / gained


@pytest.mark.parametrize("epsilon", [0.01, 0.03])
def test_most_of_the_gain_is_kept(epsilon):
    problems = [day_problem(seed, 2000, epsilon) for seed in range(4)]
    assert kept_share(problems, day_problem(99, 20_000, epsilon)) >= 0.7


@pytest.mark.parametrize("epsilon", [0.01, 0.03])
def test_most_of_the_gain_is_kept_on_real_wind(reference_problem, epsilon):
    whole = reference_problem(7200, epsilon, "exact")
    *parts, fresh = (replace(whole, wind=wind) for wind in np.split(whole.wind, [2000, 4000]))
    assert kept_share(parts, fresh) >= 0.7


@pytest.mark.parametrize("seed", range(25))
def test_ties_and_odd_prices_calibrate(seed):
    problem = random_problem(seed, "exact", scenarios=60, hours=3)
    _, found = calibrated(problem, 0.9)
    assert (found.promise >= 0).all()


def test_too_few_scenarios_are_refused_with_the_number_needed():
    with pytest.raises(InputError, match=r"at least 300 scenarios \(299 to check"):
        fit_part(day_problem(0, 299, 0.01), 0.95)
    assert calibrated(day_problem(0, 300, 0.01))[1].allowed_failures == 0


def test_epsilon_zero_gives_the_riskless_plan():
    problem = day_problem(0, 50, 0.0)
    assert np.array_equal(calibrated(problem)[1].promise, riskless_promise(problem))


@pytest.mark.parametrize(("promise", "failed"), [(2.0, 0), (5.5, 4), (20.0, 10)])
def test_evaluation_counts_failures_and_runs_the_backup_as_far_as_it_goes(promise, failed):
    wind = np.column_stack([np.arange(10.0), np.full(10, 9.0)])
    problem = JccCase(wind, np.array([3.0, 1.0]), np.array([5.0, 5.0]), 2.0, 0.1)
    performance = evaluate(problem, np.array([promise, 1.0]))
    backup = sum(min(max(promise - w, 0), 2) for w in range(10)) / 10
    assert performance.expected_profit == pytest.approx(3 * promise + 1 - 5 * backup)
    assert performance.failure_rate == failed / 10
    assert performance.hourly_failure_rate.tolist() == [failed / 10, 0]
    assert performance.failure_interval == pytest.approx(binomtest(failed, 10).proportion_ci())
