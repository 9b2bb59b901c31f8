"""The features beyond one bus: optima, prices, flows and the words for an infeasible case."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import assume, given, settings
from tests.uc.brute_force import optimum
from tests.uc.cases import make_system, make_unit, random_case
from tests.uc.grids import grids, random_network, triangle
from tests.uc.test_extensive import solved

from chancegrid.domain.commitment import UcCase
from chancegrid.domain.errors import InputError
from chancegrid.domain.network import Bus, Line, Network
from chancegrid.domain.periods import Periods
from chancegrid.domain.units import Storage
from chancegrid.problems.uc.evaluation import evaluate
from chancegrid.problems.uc.features import features
from chancegrid.problems.uc.formulation import fixed
from chancegrid.problems.uc.prices import prices
from chancegrid.problems.uc.shift_factors import ShiftFactors
from chancegrid.problems.uc.verify.power_flow import PowerFlow


@pytest.fixture(autouse=True, scope="module")
def evaluated_by_the_extensive_form():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("chancegrid.problems.uc.evaluation.FAST_DISPATCH", frozenset())
        yield


@settings(max_examples=50)
@given(grids(units=2, hours=2))
def test_agrees_with_brute_force(case):
    search, expected = solved(case), optimum(case)
    if expected is None:
        assert search.status == "infeasible"
    else:
        assert (search.objective, search.bound) == pytest.approx((expected, expected), abs=1e-2)


@settings(max_examples=15)
@given(grids(units=3, hours=4))
def test_the_optimal_commitment_evaluates_to_its_cost(case):
    case = replace(case, shortfall_cost=300.0, loss_of_load=None)
    search = solved(case)
    assume(search.plan is not None)
    found = evaluate(case, search.plan.commitment)
    assert found.expected_cost == pytest.approx(search.objective, rel=2e-4)


def test_scenarios_are_dispatched_in_batches_and_come_back_in_order(monkeypatch):
    """One cell may be non-nominal in a batch of two, and 210 MW needs it."""
    monkeypatch.setattr(fixed, "BATCH_VARIABLES", 70)
    demand = [[60], [210], [30], [20], [45]]
    system = triangle(demand, limit=1e3, probability=[1, 2, 1, 1, 2])
    system = replace(system, periods=Periods(30))
    found = evaluate(UcCase(system, epsilon=0.25, shortfall_cost=1e3), np.ones((2, 1), dtype=bool))
    assert found.scenario_costs == pytest.approx([300, 2500 + 55, 150, 100, 225])


def paid(*costs):
    curve = {"segment_widths": (20.0, 20.0), "segment_costs": costs}
    return make_unit("paid", must_run=True, **curve)


@pytest.mark.parametrize(
    ("costs", "demand", "cost"),
    [
        ((-10.0, -10.0), 55, 100 - 400 - 11 * 5),  # above Pmax, and not below Pmin as well
        ((-10.0, -10.0), 30, 100 - 200),  # no output is sold as if it were above Pmax
        ((-50.0, 10.0), 20, 100 - 500),  # none is made only to be taken back below Pmin
        ((-10.0, -10.0), 9.5, 100 - 11 * 0.5),
    ],
)
def test_negative_costs_earn_no_money_that_does_not_exist(costs, demand, cost):
    case = UcCase(make_system([paid(*costs)], [demand, 10]), epsilon=0.5)
    assert features(case) == {"negative costs"}
    assert solved(case).objective == pytest.approx(cost + 100)


def test_a_case_of_the_first_release_has_no_features():
    assert not any(features(random_case(seed)) for seed in range(50))


def test_an_outage_overrules_must_run_until_the_unit_may_start_again():
    held = make_unit("held", must_run=True, min_down=2, fixed_status=(None, False, None, None))
    spare = make_unit("spare", running_cost=1.0)
    plan = solved(UcCase(make_system([held, spare], [30] * 4))).plan
    assert plan.commitment[0].tolist() == [1, 0, 0, 1]


@pytest.mark.parametrize("minutes", [60, 15])
def test_prices_behind_a_full_line(minutes):
    """One more MW at c takes two more from b and one less from a."""
    system = replace(triangle([[60], [30]], probability=[1, 3]), periods=Periods(minutes))
    case = UcCase(system)
    assert prices(case, solved(case).plan)[..., 0] == pytest.approx(
        np.array([[10, 40, 70], [10, 10, 10]])
    )


def test_prices_keep_y_and_the_lost_scenarios_as_they_are():
    system = make_system([make_unit(must_run=True)], [[25, 52], [45, 58]])
    case = UcCase(system, epsilon=0.5, shortfall_cost=15.0)
    plan = solved(replace(case, shortfall_cost=500.0)).plan
    dear = replace(case, shortfall_cost=500.0)
    for find in (prices, fixed.balance_duals):
        assert find(dear, plan)[:, 0] == pytest.approx(np.array([[10, 22], [20, 500]]))
    case = replace(case, system=make_system(system.units, [[40], [45]]), loss_of_load=0.5)
    assert prices(case, solved(case).plan).ravel() == pytest.approx([20, 15])


def test_both_power_flows_agree_with_a_dense_one():
    """The networks have islands, parallel lines, links, and here and there a series capacitor."""
    for seed in range(20):
        rng = np.random.default_rng(seed)
        network = random_network(rng, 2 + 6 * seed, (1, 1), 100.0)
        lines = [
            replace(line, reactance=-line.reactance) if line.reactance and i % 9 == 8 else line
            for i, line in enumerate(network.lines)
        ]
        network = replace(network, lines=tuple(lines))
        shift = ShiftFactors(network)
        ends = np.eye(len(network.buses))[shift.source] - np.eye(len(network.buses))[shift.target]
        weighted = ends * [[1 / line.reactance if line.reactance else 0] for line in lines]
        injection = ends.T @ (weighted @ rng.normal(size=(len(network.buses), 3)))
        flows = weighted @ np.linalg.pinv(ends.T @ weighted, rcond=1e-11) @ injection
        assert weighted @ PowerFlow(network).angles(injection) == pytest.approx(flows, abs=1e-7)
        assert shift.flows(injection) == pytest.approx(flows, abs=1e-7)
        some = np.arange(len(lines))[::2]
        assert shift.rows(some) @ injection == pytest.approx(flows[some], abs=1e-7)


def test_a_densely_meshed_core_is_solved_whole():
    names = [str(b) for b in range(45)]
    lines = [Line(f"{a}-{b}", a, b, 1.0) for a in names for b in names if a < b]
    injection = np.zeros((45, 1))
    injection[[3, 7], 0] = 45, -45
    angles = PowerFlow(Network(tuple(map(Bus, names)), tuple(lines))).angles(injection)
    assert angles - angles[0] == pytest.approx(injection / 45)


def test_reactances_that_cancel_are_refused():
    lines = Line("coil", "a", "b", 0.1), Line("capacitor", "a", "b", -0.1)
    with pytest.raises(InputError, match="reactances cancel"):
        ShiftFactors(Network((Bus("a"), Bus("b")), lines))


def cut_off(system):
    return replace(system, network=replace(system.network, lines=system.network.lines[:1]))


ONE_UNIT = make_system([make_unit()], [[30, 30], [30, 60], [55, 30]])


@pytest.mark.parametrize(
    ("case", "reason"),
    [
        (
            UcCase(triangle([[60, 60], [60, 95]])),
            "hour 2 of scenario 2 lacks 5 MW at bus 'c', with line 'ac' at the limit",
        ),
        (UcCase(cut_off(triangle([7]))), "lacks 7 MW at bus 'c', with no line at its limit"),
        (
            UcCase(ONE_UNIT, shortfall_cost=99.0, loss_of_load=0.5),
            "hour 2 of scenario 2 lacks 10 MW; 0.6667 of the probability falls short, and 0.5 may",
        ),
        (
            UcCase(replace(ONE_UNIT, storage=(Storage("cell", 5, 40, 0, 11),))),
            "storage 'cell' cannot get from 0 MWh to its final level of 11 MWh",
        ),
        (
            UcCase(ONE_UNIT.with_unit("unit", min_up=12, fixed_status=(None, False))),
            "unit 'unit' has a status in hour 2 that its initial state bars",
        ),
        (
            UcCase(
                ONE_UNIT.with_unit("unit", must_run=True, ramp_up=5.0, min_power_series=(10, 40))
            ),
            "unit 'unit' cannot follow its limits",
        ),
    ],
)
def test_an_infeasible_case_says_where(case, reason):
    assert reason in solved(case).infeasible


def test_a_commitment_that_lacks_reserve_names_the_scenario():
    system = triangle([[20], [20], [20]], reserve=np.array([[0], [0], [205]]))
    with pytest.raises(InputError, match="hour 1 of scenario 3 lacks 5 MW of reserve"):
        evaluate(UcCase(system, shortfall_cost=50.0), np.ones((2, 1), dtype=bool))
