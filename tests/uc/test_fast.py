"""The fast method against the extensive form and brute force."""

import re
import time
from dataclasses import replace
from functools import partial

import pytest
from hypothesis import given, settings
from tests.uc.brute_force import optimum
from tests.uc.cases import cases, make_system, make_unit, random_case

from chancegrid.domain import limits
from chancegrid.domain.commitment import UcCase
from chancegrid.domain.errors import InputError
from chancegrid.problems.uc.benders import solve as fast
from chancegrid.problems.uc.benders import tuning
from chancegrid.problems.uc.benders.relaxation import NoCommitment
from chancegrid.problems.uc.dispatch import tuning as dispatch_tuning
from chancegrid.problems.uc.dispatch.fixed import dispatch_fixed
from chancegrid.problems.uc.formulation import solve as extensive
from chancegrid.problems.uc.methods import solve_extensive, solve_fast
from chancegrid.problems.uc.verify import verify
from chancegrid.solver.program import Program
from chancegrid.solver.search import Search


@pytest.fixture(autouse=True)
def _no_case_is_small(monkeypatch):
    """Or these cases would go to the extensive form before most remedies are tried."""
    monkeypatch.setattr(tuning, "SMALL_CELLS", 0)


def run(method, case, gap=0.0, time_limit=None, **arguments):
    search = Search(partial(verify, case), maximise=False, gap=gap, time_limit=time_limit)
    method(case, search, **arguments)
    return search


def close(value):
    return None if value is None else pytest.approx(value, rel=1e-6, abs=1e-4)


@settings(max_examples=20)
@given(cases(units=2, hours=3))
def test_agrees_with_brute_force(case):
    found, expected = run(solve_fast, case), optimum(case)
    assert found.status == ("infeasible" if expected is None else "optimal")
    assert found.objective == close(expected)


@settings(max_examples=40)
@given(cases())
def test_agrees_with_the_extensive_form(case):
    """Without the last resort, which alone can close the gap that integer y leave."""
    reference, found = run(extensive.solve, case), run(fast.solve, case, gap=1e-4)
    assert not found.warnings
    if reference.plan is None:
        assert found.plan is None
        assert found.status == "infeasible" or case.budget
        return
    slack = 1e-6 * max(abs(reference.objective), 1)
    assert found.bound - slack <= reference.objective <= found.objective + slack
    assert found.gap < 0.05 if case.budget and case.beta else found.status == "optimal"


@settings(max_examples=15)
@given(cases(hours=8, scenarios=4))
def test_the_decomposition_needs_no_last_resort_without_y(case):
    case = replace(case, epsilon=0.0)
    expected = run(extensive.solve, case).objective
    if expected is None:
        with pytest.raises(NoCommitment):
            run(fast.decompose, case)
    else:
        found = run(fast.decompose, case, gap=1e-5)
        assert found.status == "optimal"
        assert found.bound <= expected + 1e-6 * max(abs(expected), 1)


@pytest.mark.parametrize(
    ("demand", "cost"), [([40, 40, 110, 80, 90, 90], 4740), ([30, 100, 70, 100, 50, 40], 4200)]
)
def test_identical_units_come_apart_where_their_summed_ramps_promise_too_much(demand, cost):
    twins = [make_unit(name, ramp_up=12.0, ramp_down=12.0) for name in "abc"]
    case = UcCase(make_system(twins, demand), shortfall_cost=500.0)

    def after_a_bound(case, search):
        search.prove(0.0)
        fast.decompose(case, search)

    found = run(after_a_bound, case, 1e-6)
    assert found.status == "optimal"
    assert found.objective == close(cost) == run(extensive.solve, case).objective


@pytest.mark.parametrize("seed", range(8))
def test_a_tree_that_cuts_and_prices_at_every_node_keeps_its_bound(monkeypatch, seed):
    for name, value in {"CUT_INTERVAL": 1, "PRICING_INTERVAL": 1, "CUT_SETS": 2}.items():
        monkeypatch.setattr(tuning, name, value)
    case = replace(random_case(seed, units=6, hours=6, scenarios=4), shortfall_cost=300.0)
    best, found = run(extensive.solve, case).objective, run(fast.solve, case, gap=1e-5)
    assert not found.warnings
    assert found.bound - 1e-6 * abs(best) <= best <= found.objective + 1e-6 * abs(best)


@pytest.mark.parametrize("seed", range(2))
def test_limited_is_counted_by_the_day(seed):
    case = random_case(seed, units=3, hours=28, scenarios=2)
    case = replace(case, epsilon=0.2, beta=0.2, limited=True, shortfall_cost=500.0)
    reference, found = run(extensive.solve, case, 1e-3), run(solve_fast, case, 1e-3)
    assert found.status == "optimal"
    assert found.bound <= reference.objective + 1e-4
    assert reference.bound <= found.objective + 1e-4


@pytest.mark.parametrize("price", [1e4, 1e6, 1e9])
@pytest.mark.parametrize("seed", range(5))
def test_a_huge_shortfall_cost_is_safe(seed, price):
    case = replace(random_case(seed), shortfall_cost=price)
    reference, found = run(extensive.solve, case, 1e-5), run(solve_fast, case, 1e-5)
    assert found.status == reference.status
    assert found.objective == pytest.approx(reference.objective, rel=2e-5)


@pytest.mark.parametrize("suffix", [".mps", ".lp"])
@pytest.mark.parametrize("seed", range(4))
def test_the_master_is_taken_from_its_file(tmp_path, monkeypatch, seed, suffix):
    case = replace(random_case(seed), epsilon=0.0, shortfall_cost=200.0)
    units = [replace(unit, ramp_up=1e3, ramp_down=1e3) for unit in case.system.units]
    case = replace(case, system=replace(case.system, units=tuple(units)))
    first, second = tmp_path / f"first{suffix}", tmp_path / f"second{suffix}"
    fast.build(case).write(first)
    fast.build(case).write(second)
    assert first.read_bytes() == second.read_bytes()
    monkeypatch.delattr(fast, "build_base")
    found = run(fast.decompose, case, program=Program.load(first))
    assert found.objective == close(run(extensive.solve, case).objective)


def test_a_small_case_goes_to_the_extensive_form_after_one_turn(monkeypatch):
    monkeypatch.undo()
    monkeypatch.delattr(fast.Candidates, "search_all")
    case = random_case(1081, scenarios=5)  # only whole y close its gap
    found = run(solve_fast, case)
    assert (found.status, found.objective) == ("optimal", close(-2603.296))


def test_a_budget_that_only_fractions_of_y_would_keep_is_not_trusted():
    """Each peak needs 0.2 of a y. Four of them fit a budget of 2 as fractions, but not whole."""
    peaker = make_unit("peaker", initially_on=False, initial_power=0.0, running_cost=5000.0)
    case = UcCase(
        make_system([make_unit(), peaker], [51, 30, 51, 30, 51, 30, 51, 30]), epsilon=0.125
    )
    found = run(fast.decompose, case, gap=1e-3)
    assert (found.status, found.plan.commitment[1].sum()) == ("optimal", 2)


@pytest.mark.parametrize(
    ("unit", "series", "reason"),
    [
        ({}, {"demand": [[20, 30], [20, 57]]}, "hour 2 of scenario 2 lacks 7 MW"),
        ({}, {"demand": [20, 20], "must_take": [0, 14]}, "hour 2 of scenario 1 has 4 MW too much"),
        ({"ramp_up": 5.0}, {"demand": [[12, 15], [12, 20]]}, "of scenario 2 .* 3 MW"),
        (
            {},
            {"demand": [[20, 20]] * 3, "reserve": [[1, 1], [1, 1], [1, 43]]},
            "hour 2 of scenario 3 lacks 3 MW of reserve",
        ),
    ],
)
def test_an_infeasible_case_says_where(unit, series, reason):
    found = run(solve_fast, UcCase(make_system([make_unit(must_run=True, **unit)], **series)))
    assert (found.status, found.bound) == ("infeasible", None)
    assert re.search(reason, found.infeasible)


def test_a_remedy_that_fails_is_a_warning(monkeypatch):
    def refused(master, *_, **__):
        master.program.solve(options={"no_such_option": True})

    monkeypatch.setattr(fast, "add_cuts", refused)
    found = run(solve_fast, replace(random_case(0), shortfall_cost=200.0))
    assert found.status == "optimal"
    assert len(found.warnings) == 1
    assert re.match("Benders decomposition ended early.*no_such_option", found.warnings[0])


def test_out_of_time_keeps_the_plan_that_it_began_with():
    case = replace(random_case(0), shortfall_cost=200.0)
    plan = run(solve_fast, case).plan
    search = Search(partial(verify, case), maximise=False, time_limit=1e-9)
    search.offer(plan)
    solve_fast(case, search)
    assert (search.status, search.plan) == ("time_limit", plan)


def test_the_time_limit_holds_while_a_model_is_built(monkeypatch):
    def endless(_):
        while True:
            time.sleep(0.01)

    monkeypatch.setattr(extensive, "build", endless)
    monkeypatch.setattr(fast, "build_base", endless)
    for method in (solve_extensive, fast.solve):
        assert run(method, random_case(0), time_limit=0.1).status == "time_limit"


def test_threads_change_no_answer(monkeypatch):
    monkeypatch.setattr(dispatch_tuning, "BATCH", 3)
    case = random_case(3, units=4, hours=6, scenarios=12)
    case = replace(case, epsilon=0.1, beta=0.2, shortfall_cost=200.0, excluded=frozenset())
    commitment = run(fast.solve, case, gap=0.5).plan.commitment
    one, three = (dispatch_fixed(case, commitment, threads)[0] for threads in (1, 3))
    assert one.non_nominal.any()
    assert verify(case, one) == verify(case, three)
    assert all((vars(one)[name] == values).all() for name, values in vars(three).items())


def test_a_master_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNIT_HOURS", 3)
    with pytest.raises(InputError, match="1 different units over 4 hours"):
        fast.build(UcCase(make_system([make_unit("a"), make_unit("b")], [30] * 4)))
