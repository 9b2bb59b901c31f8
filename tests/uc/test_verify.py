"""One feasible plan, worked out by hand, and a fault in each family of constraints."""

import re
from dataclasses import MISSING, fields, replace

import numpy as np
import pytest
from tests.uc.cases import make_system, make_unit

from chancegrid.domain.commitment import UcCase, UcSolution
from chancegrid.domain.errors import VerificationError
from chancegrid.problems.uc.verify import verify

BASE = make_unit("base", initial_power=30.0, initial_hours=2)
PEAK = make_unit(
    "peak",
    initially_on=False,
    initial_power=0.0,
    initial_hours=2,
    startup_lags=(1, 3, 4),
    startup_costs=(5.0, 70.0, 9.0),
)
DEMAND = [[35, 55, 85, 70, 35], [35, 55, 78, 70, 34]]


def example(base=None, peak=None, series=None, **options):
    """Two scenarios of five hours. `peak` runs in hours 2 to 4."""
    units = [replace(BASE, **(base or {})), replace(PEAK, **(peak or {}))]
    series = {"demand": DEMAND, "must_take": 2, "available": 5, "reserve": 3, **(series or {})}
    case = UcCase(make_system(units, **series), **{"epsilon": 0.15, **options})
    cells = np.zeros((2, 2, 5))
    plan = UcSolution(
        commitment=np.array([[1, 1, 1, 1, 1], [0, 1, 1, 1, 0]], dtype=bool),
        power=cells + np.array([[20, 25, 40, 35, 20], [0, 5, 15, 10, 0]]),
        above=cells.copy(),
        below=cells.copy(),
        non_nominal=cells.astype(bool),
        reserve=cells + np.array([[3, 0, 0, 0, 3], [0, 3, 3, 3, 0]]),
        renewable=np.full((2, 5), 5.0),
        unserved=np.zeros((2, 5)),
        surplus=np.zeros((2, 5)),
    )
    plan.above[0, 0, 2], plan.below[1, 0, 4], plan.renewable[1, 2] = 5, 1, 3
    plan.non_nominal[0, 0, 2] = plan.non_nominal[1, 0, 4] = True
    return case, plan


COST = 8 * 100 + 70 + (200 + 300 + 600 + 500 + 200) + (50 + 150 + 100) + 22 * (5 + 1) / 2


def refused(case, plan, message):
    with pytest.raises(VerificationError, match=re.escape(message)):
        verify(case, plan)


def test_the_objective():
    assert verify(*example()) == pytest.approx(COST)
    assert verify(*example(gamma=0.5)) == pytest.approx(COST + 8 * 3)
    assert verify(*example(series={"probability": [3, 1]})) == pytest.approx(COST + 22)


@pytest.mark.parametrize(("hours_off", "cost"), [(1, 5), (2, 70), (3, 9), (50, 9)])
def test_a_start_pays_by_the_hours_off_before_the_horizon_too(hours_off, cost):
    assert verify(*example(peak={"initial_hours": hours_off})) == pytest.approx(COST - 70 + cost)


def test_a_start_before_the_first_lag_pays_the_hottest():
    assert verify(*example(peak={"startup_lags": (4, 5, 6)})) == pytest.approx(COST - 70 + 5)


def test_priced_shortfall():
    case, plan = example(shortfall_cost=100.0)
    plan.renewable[0, 0], plan.unserved[0, 0] = 2, 3
    plan.renewable[1, 2], plan.surplus[1, 2] = 4, 1
    assert verify(case, plan) == pytest.approx(COST + 100 * (3 + 1) / 2)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"peak": {"min_up": 4}}, "(7b) a stop within the minimum up time: unit 'peak', hour 5"),
        (
            {"peak": {"min_down": 4}},
            "(7c) a start within the minimum down time: unit 'peak', hour 2",
        ),
        ({"peak": {"must_run": True}}, "a must-run unit is off: unit 'peak', hour 1"),
        (
            {"peak": {"initially_on": True, "initial_power": 10.0, "min_up": 3}},
            "minimum up time: unit 'peak', hour 1",
        ),
        (
            {"peak": {"initially_on": True, "initial_power": 41.0, "shutdown_limit": 40.0}},
            "initial output above the shut-down limit: unit 'peak', hour 1",
        ),
        (
            {"base": {"max_power_series": (49.0,) * 5}},
            "(8a) the output limit is broken by 1 MW: unit 'base'",
        ),
        ({"peak": {"startup_limit": 17.0}}, "(8b) the start-up limit is broken by 1 MW"),
        ({"peak": {"shutdown_limit": 22.0}}, "(8c) the shut-down limit is broken by 1 MW"),
        ({"peak": {"ramp_up": 12.0}}, "(8d) the ramp-up limit is broken by 1 MW: unit 'peak'"),
        ({"base": {"ramp_up": 22.0, "initial_power": 10.0}}, "'base', scenario 1, hour 1"),
        ({"base": {"ramp_down": 14.0}}, "(8e) the ramp-down limit is broken by 1 MW"),
        ({"base": {"ramp_down": 19.0, "initial_power": 50.0}}, "'base', scenario 1, hour 1"),
        ({"beta": 0.08}, "above Pmax is broken by 1 MW: unit 'base', scenario 1, hour 3"),
        ({"epsilon": 0.099}, "count of non-nominal cells is 2, and ε allows 1"),
        ({"excluded": frozenset({"base"})}, "an excluded unit is non-nominal: unit 'base'"),
        ({"series": {"reserve": 4}}, "the reserve requirement is broken by 1 MW: scenario 1"),
        ({"series": {"available": 4}}, "(12c) the renewable maximum"),
        ({"series": {"must_take": 4}}, "renewable minimum is broken by 1 MW: scenario 2, hour 3"),
    ],
)
def test_a_tighter_case_refuses_the_plan(changes, message):
    refused(*example(**changes), message)


def test_limits_that_are_just_met_pass():
    peak = {"min_up": 3, "min_down": 3, "startup_limit": 18, "shutdown_limit": 23, "ramp_up": 13}
    case, plan = example({"ramp_up": 15, "ramp_down": 15}, peak, epsilon=0.1, limited=True)
    assert verify(case, plan) == pytest.approx(COST)


@pytest.mark.parametrize(
    ("name", "cell", "value", "message"),
    [
        ("power", (1, 1, 0), 1, "(8a) the output limit is broken by 1 MW: unit 'peak', scenario 2"),
        ("reserve", (0, 1, 4), 1, "(8a)"),
        ("reserve", (0, 0, 2), 1, "(8a)"),
        ("non_nominal", (0, 1, 0), True, "(9a) non-nominal while off"),
        ("non_nominal", (0, 1, 1), True, "(9b)"),
        ("non_nominal", (1, 1, 3), True, "(9c) non-nominal in the hour before a stop"),
        ("non_nominal", (0, 0, 2), False, "(9d)"),
        ("non_nominal", (1, 0, 4), False, "(9e)"),
        ("below", (1, 0, 4), 1.5, "(9e) the limit on power below Pmin is broken by 0.5 MW"),
        (
            "power",
            (1, 0, 3),
            35.0001,
            "(10) the balance is broken by 0.0001 MW: scenario 2, hour 4",
        ),
        ("power", (1, 0, 3), 34, "(10) the balance"),
        ("unserved", (0, 0), 1, "(10) the ban on unserved energy"),
        ("surplus", (0, 0), 1, "(10) the ban on surplus energy"),
        *(
            (name, (0, 1, 0), -1, f"(12) {name} ≥ 0")
            for name in ("power", "above", "below", "reserve")
        ),
        *((name, (0, 0), -1, f"(12) {name} ≥ 0") for name in ("unserved", "surplus")),
    ],
)
def test_a_corrupted_plan_is_refused(name, cell, value, message):
    case, plan = example()
    getattr(plan, name)[cell] = value
    refused(case, plan, message)


def test_limited():
    case, plan = example(limited=True)
    plan.non_nominal[1, 0, 0] = True
    refused(case, plan, "in a day: unit 'base', scenario 2, day 1")


def test_the_weighted_budget():
    """ε·G·T is 1.5. A third cell fits in the unlikely scenario, and not in the likely one."""
    case, plan = example(series={"probability": [3, 1]})
    plan.non_nominal[1, 0, 0] = True
    verify(case, plan)
    plan.non_nominal[:, 0, 0] = True, False
    refused(case, plan, "the weighted count of non-nominal cells is 1.75, and ε allows 1.5")


@pytest.mark.parametrize(
    "name", [f.name for f in fields(UcSolution) if f.default_factory is MISSING]
)
def test_wrong_shapes_and_values_that_are_no_numbers(name):
    case, plan = example()
    values = getattr(plan, name).astype(float)
    refused(case, replace(plan, **{name: values[:1]}), f"{name} has the shape")
    for value in (np.nan, np.inf):
        values.flat[-1] = value
        refused(case, replace(plan, **{name: values}), f"{name} is not a finite number")


@pytest.mark.parametrize("name", ["commitment", "non_nominal"])
def test_fractions(name):
    case, plan = example()
    refused(case, replace(plan, **{name: getattr(plan, name) * 0.5}), f"{name} is not 0 or 1")
