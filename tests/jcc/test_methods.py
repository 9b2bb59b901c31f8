"""The fast methods against brute force, the MIP on the counts and the textbook model."""

from dataclasses import replace
from itertools import combinations_with_replacement, product

import numpy as np
import pyomo.environ as pyo
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from tests.jcc.cases import MODELS, brute_force, day_problem, new_search, random_problem, solved

from chancegrid.domain.errors import InputError
from chancegrid.domain.producer import JccCase
from chancegrid.problems.jcc.formulations import compact, textbook
from chancegrid.problems.jcc.formulations.counts import allows, most_scenarios
from chancegrid.problems.jcc.methods import choice as methods
from chancegrid.problems.jcc.methods import mip, sathe, tuning
from chancegrid.problems.jcc.methods.branch_and_price import search as tree
from chancegrid.problems.jcc.newsvendor import Newsvendor
from chancegrid.solver.program import Program

seeds = st.integers(0, 10**6)
tiny_shapes = st.sampled_from([(3, 3), (5, 2), (2, 4), (4, 2), (7, 1), (1, 3)])


def closes_at(search, optimum):
    assert search.status == "optimal"
    assert search.objective == pytest.approx(optimum, rel=1e-6, abs=1e-5)


def on_the_counts(problem):
    search = new_search(problem)
    mip.solve(problem, search, compact.build(problem))
    return search


@pytest.mark.parametrize("model", MODELS)
@settings(max_examples=12)
@given(seeds, tiny_shapes)
def test_every_method_finds_the_brute_force_optimum(model, seed, shape):
    problem = random_problem(seed, model, scenarios=shape[0], hours=shape[1])
    optimum = brute_force(problem)
    closes_at(solved(problem), optimum)
    closes_at(on_the_counts(problem), optimum)
    closes_at(solved(problem, "textbook"), optimum)


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("seed", range(3))
def test_fast_and_textbook_agree(model, seed):
    problem = random_problem(seed, model, scenarios=7, hours=3)
    closes_at(solved(problem), solved(problem, "textbook").objective)


@pytest.mark.parametrize("model", ["exact", "3b", "4a", "4b"])
@settings(max_examples=8)
@given(seeds, st.sampled_from([0.0, 0.01]))
def test_the_algorithms_alone_prove_only_true_bounds(model, seed, gap):
    problem = random_problem(seed, model, scenarios=7, hours=4)
    hours, search = Newsvendor(problem), new_search(problem, gap)
    search.offer(hours.unmarked_plan())
    if model == "3b":
        sathe.solve(hours, search)
    tree.solve(hours, search, 15_000)
    assert search.bound >= on_the_counts(problem).objective - 1e-6


@settings(max_examples=8)
@given(seeds)
def test_the_bounds_are_ordered(seed):
    problem = random_problem(seed, "exact", scenarios=6, hours=3)
    value = {model: solved(replace(problem, model=model)).objective for model in MODELS}
    assert value["3a"] == pytest.approx(value["exact"])
    pairs = [("2a", "3a"), ("exact", "4a"), ("4a", "4b"), ("exact", "3b"), ("exact", "2b")]
    for lower, upper in pairs:
        assert value[lower] <= value[upper] + 1e-3


def test_4b_is_looser_than_4a_when_epsilon_t_is_above_one():
    problem = replace(random_problem(1, "4a", scenarios=4, hours=6), epsilon=0.5, capacity=8.0)
    assert solved(replace(problem, model="4b")).objective > solved(problem).objective + 1


def test_the_number_of_failures_is_exact():
    wind = np.arange(100.0)[:, None]
    problem = JccCase(wind, np.array([1.0]), np.array([5.0]), 0.0, 0.29)
    assert solved(problem).plan.promise == [29.0]


@pytest.mark.parametrize("model", ["exact", "3b", "4a", "4b"])
def test_a_whole_day_closes_without_the_mip_and_the_same_way_twice(model):
    first, second = (solved(day_problem(0, 250, 0.03, model), gap=1e-3) for _ in range(2))
    assert first.status == "optimal"
    assert first.bound == second.bound
    assert np.array_equal(first.plan.marks, second.plan.marks)


def test_a_large_case_stalls_once_its_work_is_spent(monkeypatch):
    monkeypatch.setattr(tuning, "BRANCH_AND_PRICE_WORK", 10_000)
    search = solved(day_problem(0, 250, 0.03, "4a"))
    assert search.status == "stalled"
    assert 0 < search.gap < 0.01


@pytest.mark.parametrize("method", ["fast", "textbook"])
def test_a_plan_is_left_when_there_is_no_time(method):
    search = solved(day_problem(0, 20, 0.1), method, time_limit=1e-9)
    assert search.status == "time_limit"
    assert search.plan is not None


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize(
    ("method", "suffix"), [("fast", ".mps"), ("fast", ".lp"), ("textbook", ".mps")]
)
def test_a_model_file_has_the_optimum(tmp_path, model, method, suffix):
    problem = replace(random_problem(2, model, scenarios=5, hours=3), epsilon=0.4)
    path = tmp_path / f"model{suffix}"
    methods.build(problem, method).write(path)
    optimum = Program.load(path).solve().objective
    closes_at(solved(problem, model_file=path if method == "fast" else None), optimum)


def test_the_textbook_method_solves_its_model_file(tmp_path):
    problem, path = day_problem(0, 10, 0.1), tmp_path / "model.mps"
    methods.build(problem, "textbook").write(path)
    closes_at(solved(problem, "textbook", model_file=path), solved(problem).objective)


@pytest.mark.parametrize("model", ["exact", "3b", "4a", "4b"])
def test_a_hundred_cells_close_to_a_gap_of_zero(model):
    problem = day_problem(0, 20, 0.15)
    hours = slice(8, 13)
    prices = problem.revenue[hours], problem.backup_cost[hours]
    assert solved(JccCase(problem.wind[:, hours], *prices, 10.0, 0.15, model)).status == "optimal"


def test_no_feasible_counts_pass_the_limit_on_scenarios():
    for model, epsilon in product(["4a", "4b"], [0.1, 0.2, 0.25, 0.3, 0.4]):
        problem = JccCase(np.ones((6, 6)), np.ones(6), np.ones(6), 1.0, epsilon, model)
        limits = [most_scenarios(problem, marks) for marks in range(1, 7)]
        for counts in map(np.array, combinations_with_replacement(range(7), 6)):
            if allows(problem, counts):
                assert ((counts[:, None] >= np.arange(1, 7)).sum(axis=0) <= limits).all()


def test_the_model_file_closes_the_gap_that_the_algorithm_leaves(tmp_path, monkeypatch):
    problem = replace(random_problem(2, "4a", scenarios=5, hours=3), epsilon=0.4)
    optimum, path = solved(problem).objective, tmp_path / "model.mps"
    monkeypatch.setattr(tuning, "SMALL_BRANCH_AND_PRICE_WORK", 0)
    with pytest.raises(InputError, match=r"model\.mps"):
        solved(problem, model_file=path)
    compact.build(problem).write(path)
    closes_at(solved(problem, model_file=path), optimum)


@pytest.mark.parametrize("other", [day_problem(1, 30, 0.1), day_problem(0, 20, 0.1)])
def test_the_model_file_of_another_case_is_refused(tmp_path, other):
    compact.build(other).write(tmp_path / "model.mps")
    with pytest.raises(InputError, match="another case"):
        solved(day_problem(0, 30, 0.1), model_file=tmp_path / "model.mps")


def test_a_textbook_model_past_the_limit_is_refused():
    with pytest.raises(InputError, match="use the fast method"):
        methods.build(day_problem(0, 20_000, 0.01, "4a"), "textbook")


def test_the_quadratic_form_of_4a_is_s1_squared():
    problem = replace(random_problem(0, "4a", scenarios=4, hours=3), epsilon=0.5)
    model = textbook.pyomo_model(problem, quadratic=True)
    model.singles.value, model.pairs.value = 4, 3
    assert pyo.value(model.chance.body) == 4**2 - 2 * (4 + 2 * 3)
