"""A plant's fast methods and recourses, against the textbook model and brute force."""

from dataclasses import replace

import numpy as np
import pytest
from tests.jcc.cases import new_search, solved
from tests.jcc.plants import BATTERY, ENGINE, brute_force, random_plant, textbook_optimum

from chancegrid.domain.periods import Periods
from chancegrid.domain.plant import Plant
from chancegrid.domain.producer import JccCase
from chancegrid.problems.jcc.methods import extensive, tuning
from chancegrid.problems.jcc.methods.lagrangian import search as lagrangian
from chancegrid.problems.jcc.methods.lagrangian import tuning as lagrangian_tuning
from chancegrid.problems.jcc.methods.patience import Patience
from chancegrid.problems.jcc.outcome import deliver
from chancegrid.problems.jcc.promises import hindsight_promise, riskless_promise
from chancegrid.problems.jcc.recourse.choice import recourse_for
from chancegrid.problems.jcc.recourse.general import DayProgram
from chancegrid.problems.jcc.recourse.plans import Planner


def day(wind, plant, capacity=0.0):
    hours = len(wind)
    wind = np.array([wind], dtype=float)
    return JccCase(wind, np.full(hours, 20.0), np.full(hours, 50.0), capacity, 0.0, plant=plant)


@pytest.mark.parametrize(("batteries", "generators"), [(1, 0), (2, 0), (0, 1)])
def test_each_recourse_agrees_with_the_textbook_model_of_a_day(batteries, generators):
    for seed in range(8):
        case = random_plant(seed, batteries, generators, scenarios=4)
        shares = np.random.default_rng(seed).uniform(0, 0.9, case.hours)
        promise = np.broadcast_to(case.cap * shares, case.wind.shape)
        quick, plain = recourse_for(case)(promise, case.wind), DayProgram(case)(promise, case.wind)
        assert quick.stranded.tolist() == plain.stranded.tolist()
        runs = ~plain.stranded
        assert quick.cost[runs] == pytest.approx(plain.cost[runs], abs=1e-3)
        assert quick.missing[runs].sum(1) == pytest.approx(plain.missing[runs].sum(1), abs=1e-5)


@pytest.mark.parametrize(("batteries", "seeds"), [(1, 10), (2, 3)])
def test_branch_and_cut_alone_proves_the_optimum(monkeypatch, batteries, seeds):
    monkeypatch.setattr(tuning, "SMALL_PLANT_VARIABLES", 0)
    for seed in range(seeds):
        case = random_plant(seed, batteries, 0)
        search, optimum = solved(case, gap=1e-5), textbook_optimum(case)
        assert search.status == "optimal"
        assert search.objective - 1e-5 <= optimum <= search.bound + 1e-5


def test_the_lagrangian_alone_encloses_the_optimum_closely(monkeypatch):
    monkeypatch.setattr(lagrangian_tuning, "MOVES_PER_PERIOD", 20)
    monkeypatch.setattr(lagrangian_tuning, "ROOT_STEPS", 400)
    monkeypatch.setattr(lagrangian_tuning, "NODE_STEPS", 60)
    monkeypatch.setattr(Patience, "exhausted", lambda self, nodes: nodes >= 5)
    gaps = []
    for seed in range(8):
        case = random_plant(seed, 0, 1, scenarios=5, hours=4)
        search, optimum = new_search(case), textbook_optimum(case)
        planner = Planner(case)
        search.offer(planner.plan(0 * case.cap))
        lagrangian.solve(planner, search)
        assert search.objective - 1e-5 <= optimum <= search.bound + 1e-5
        gaps.append(search.gap)
    assert np.median(gaps) < 0.01


def test_a_mixed_plant_starts_from_the_plans_of_its_parts(monkeypatch):
    monkeypatch.setattr(tuning, "TINY_PLANT_VARIABLES", 0)
    monkeypatch.setattr(extensive, "solve", lambda *_: None)
    case = random_plant(1, 1, 1, scenarios=3, hours=3)
    assert 0.8 <= solved(case).objective / textbook_optimum(case) <= 1 + 1e-9


@pytest.mark.parametrize(("batteries", "generators"), [(1, 0), (1, 1), (0, 2)])
@pytest.mark.parametrize("method", ["fast", "textbook"])
def test_both_methods_match_brute_force(batteries, generators, method):
    case = replace(random_plant(1, batteries, generators, scenarios=3, hours=3), epsilon=0.34)
    search = solved(case, method, gap=1e-6)
    assert search.status == "optimal"
    assert search.objective == pytest.approx(brute_force(case), rel=1e-5)


@pytest.mark.parametrize("method", ["fast", "textbook"])
def test_a_model_file_gives_the_same_optimum(tmp_path, method):
    case = replace(random_plant(2, 1, 1, scenarios=3, hours=3), epsilon=0.34)
    (extensive.tightened if method == "fast" else extensive.textbook)(case).write(
        tmp_path / "m.mps"
    )
    search = solved(case, method, model_file=tmp_path / "m.mps")
    assert search.objective == pytest.approx(textbook_optimum(case))


@pytest.mark.parametrize("plant", [None, Plant((BATTERY,))])
def test_quarter_hours_that_repeat_each_hour_earn_what_the_hours_do(plant):
    hourly = replace(random_plant(3, 1, 0), plant=plant, periods=Periods(), capacity=2.0)
    arrays = {n: getattr(hourly, n).repeat(4, axis=-1) for n in ("wind", "revenue", "backup_cost")}
    quarters = replace(hourly, **arrays, periods=Periods(15))
    assert solved(quarters, gap=1e-6).objective == pytest.approx(solved(hourly).objective, rel=1e-5)


def test_a_battery_that_cannot_be_filled_makes_the_case_infeasible():
    case = day([1, 0], Plant((replace(BATTERY, final=6),)))
    assert "scenario 1" in solved(case).infeasible
    assert riskless_promise(case) is None


def test_the_riskless_promise_needs_no_wind_and_hindsight_uses_all_of_it():
    case = day([5, 7], Plant((replace(BATTERY, final=1),)))
    assert riskless_promise(case).sum() == pytest.approx(2)
    assert hindsight_promise(case, np.array([1.0, 3.0])).sum() == pytest.approx(6)


@pytest.mark.parametrize(
    ("case", "promise", "missing", "cost"),
    [
        # Foresight runs the backup from the start, and saves the battery for the peak.
        (day([0, 0], Plant((replace(BATTERY, final=0),)), 2.0), [2, 5], [0, 2], 100),
        # It starts the engine an hour early, since that cannot give more than 4 MW at once.
        (day([9, 0], Plant(units=(ENGINE,))), [9, 7], [0, 3], 10 + 60 + 2 * 30),
    ],
)
def test_the_present_period_rule_fails_where_only_foresight_helps(case, promise, missing, cost):
    promise = np.array(promise, dtype=float)
    assert not deliver(case, promise).failures.any()
    blind = deliver(case, promise, foresight=False)
    assert (blind.missing[0].tolist(), blind.cost[0]) == (missing, cost)


def test_the_present_period_rule_never_beats_foresight_and_matches_it_for_a_lone_battery():
    for seed in range(12):
        case = random_plant(seed, 1 + seed % 2, 0, scenarios=30)
        blind, seeing = (
            deliver(case, 0.6 * case.cap, foresight=sees).failures.any(axis=1)
            for sees in (False, True)
        )
        assert (blind >= seeing).all()
        assert seed % 2 or case.capacity or (blind == seeing).all()


def test_a_rounding_error_is_shaved_off_the_promise_and_uses_up_no_failure():
    plant = Plant((replace(BATTERY, power=1, final=0, discharge_cost=10),))
    case = replace(day([0, 0], plant), wind=np.array([[0.0, 9], [0.2, 2.1]]), epsilon=0.5)
    plan = Planner(case).plan(np.array([1 + 1e-5, 3]))
    assert plan.promise == pytest.approx([1, 3], abs=1e-9)
    assert plan.marks[:, 0].tolist() == [False, True]


def test_a_generator_may_stop_and_start_to_get_past_its_ramp():
    limits = {"min_power": 10.0, "max_power": 100.0, "ramp_up": 5.0, "ramp_down": 5.0}
    limits |= {"startup_limit": 100.0, "shutdown_limit": 100.0, "min_up": 1, "min_down": 1}
    costs = {"segment_widths": (90.0,), "segment_costs": (20.0,)}
    start = {"initially_on": True, "initial_hours": 5, "initial_power": 10.0}
    case = day([0, 0, 0], Plant(units=(replace(ENGINE, **limits, **costs, **start),)))
    promise = np.array([[0, 0, 100.0]])
    quick, plain = recourse_for(case)(promise, case.wind), DayProgram(case)(promise, case.wind)
    assert not quick.missing.any()
    assert quick.cost == pytest.approx(plain.cost)
