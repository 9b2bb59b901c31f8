from dataclasses import replace
from functools import partial

import numpy as np
import pytest
from hypothesis import assume, given, settings
from scipy import stats
from tests.uc.cases import cases, make_system, make_unit

from chancegrid.domain.commitment import UcCase
from chancegrid.domain.errors import InputError
from chancegrid.problems.uc.evaluation import evaluate, paired_saving
from chancegrid.problems.uc.formulation.solve import solve
from chancegrid.problems.uc.verify import verify
from chancegrid.solver.search import Search

ON = np.ones((1, 2), dtype=bool)


def test_figures_worked_out_by_hand():
    """The budget is one y. It goes to the 57 MW hour, where it serves 5 MW rather than 2."""
    system = make_system([make_unit()], [[30, 30], [30, 57], [52, 30], [30, 6]])
    found = evaluate(UcCase(system, epsilon=0.125, shortfall_cost=1000.0), ON)
    assert found.scenario_costs == pytest.approx([600, 1000 + 5 * 22 + 2000, 3000, 4400])
    assert found.expected_cost == pytest.approx(found.scenario_costs.mean())
    assert (found.shortfall_rate, found.non_nominal_rate) == (0.75, 0.125)
    assert (found.unserved_energy, found.surplus_energy) == pytest.approx((1.0, 1.0))


@settings(max_examples=80)
@given(cases())
def test_the_best_commitment_costs_its_optimum(case):
    """Exactly so without y; with y, sharing out the budget is a heuristic."""
    case = replace(case, shortfall_cost=500.0)
    search = Search(partial(verify, case), maximise=False, gap=0)
    solve(case, search)
    assume(search.plan is not None)
    found = evaluate(case, search.plan.commitment)
    nominal = evaluate(replace(case, epsilon=0.0), search.plan.commitment)
    assert search.objective - 1e-3 <= found.expected_cost <= nominal.expected_cost + 1e-3
    if not case.budget:
        assert found.expected_cost == pytest.approx(search.objective, abs=1e-3)


def test_a_reserve_out_of_reach_is_named():
    system = make_system([make_unit()], [30, 30], reserve=[0, 45])
    with pytest.raises(InputError, match="lacks 5 MW of reserve in hour 2 of scenario 1"):
        evaluate(UcCase(system, shortfall_cost=1000.0), ON)


def test_the_saving_has_students_paired_interval():
    baseline, costs = np.full(6, 100.0), np.array([97.0, 99, 98, 101, 96, 97])
    saving, interval = paired_saving(costs, baseline, np.full(6, 1 / 6))
    expected = stats.ttest_rel(baseline, costs).confidence_interval()
    assert saving == pytest.approx(0.02)
    assert interval == pytest.approx((expected.low / 100, expected.high / 100))
    assert paired_saving(costs[:1], baseline[:1], np.ones(1)) == (pytest.approx(0.03), None)


def test_the_savings_interval_covers_the_truth():
    rng, covered = np.random.default_rng(1), 0
    for _ in range(400):
        baseline = rng.normal(100, 15, 50)
        costs = 0.9 * baseline + rng.normal(5, 2, 50)
        low, high = paired_saving(costs, baseline, np.full(50, 0.02))[1]
        covered += low <= 0.05 <= high
    assert 365 <= covered <= 395


@pytest.mark.parametrize("first", [3, 4, 5, 6, 7, 8, 9, 10, 11, 12])
def test_rounding_y_is_not_reported_as_a_shortfall(first):
    """Limited: stretches of 5, 4, 3 and 3 MW cover two peaks of 15 MW in all, if well split."""
    units = [
        make_unit(f"G{g}", max_power=size, startup_limit=size, shutdown_limit=size,
                  segment_widths=(size - 10,), segment_costs=(10.0 + g,), running_cost=1e7)
        for g, size in enumerate([50.0, 40.0, 30.0, 30.0])
    ]  # fmt: skip
    system = make_system(units, [[150 + first, 165 - first]] * 3)
    case = UcCase(system, epsilon=0.9, limited=True, shortfall_cost=1e4)
    assert evaluate(case, np.ones((4, 2), dtype=bool)).shortfall_rate == 0
