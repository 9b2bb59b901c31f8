"""`solve_model` against brute force and against the big-M model."""

import math
from itertools import combinations

import numpy as np
import pyomo.environ as pyo
import pytest
from bench.suites.model import INSTANCES, big_m_model

from chancegrid.api.model import solve_model
from chancegrid.solver.program import ABSENT

FEATURES = (
    *("cost", "costs vary", "technology varies", "matrix varies", "bounds vary", "hard link"),
    *("integer x", "integer y", "maximise", "equation", "row without y", "row comes and goes"),
)


def random_model(seed, count):
    """Three x and three y, with a random choice of the features above."""
    rng, three = np.random.default_rng(seed), range(3)
    has = {name for name in FEATURES if rng.random() < (0.7 if name == "cost" else 0.3)}

    def drawn(low, high, shape, varies):
        values = rng.uniform(low, high, (count if varies in has else 1, *shape)).round(2)
        return np.broadcast_to(values, (count, *shape)).tolist()

    first = rng.uniform(-0.3, 2, 3).round(2)
    second, top = drawn(-0.5, 4, (3,), "costs vary"), drawn(1, 4, (3,), "bounds vary")
    on_x = drawn(-0.4, 1.2, (3, 3), "technology varies")
    on_y = drawn(-0.3, 1, (3, 3), "matrix varies")
    demand = rng.uniform(0, 12, (count, 4)).round(1).tolist()

    def build(s):
        m = pyo.ConcreteModel()
        m.x = pyo.Var(
            three, bounds=(0, 15), domain=pyo.Integers if "integer x" in has else pyo.Reals
        )
        m.y = pyo.Var(three, bounds=lambda _, j: (0, top[s][j]))
        m.y[0].domain = pyo.Integers if "integer y" in has else pyo.Reals
        m.room = pyo.Constraint(expr=sum(m.x.values()) <= 30)
        m.pool = pyo.Constraint(expr=(0.5, m.y[0] + m.y[1], 4))
        if "hard link" in has:
            m.link = pyo.Constraint(expr=m.y[2] + 0.5 * m.x[0] >= demand[s][3] / 3)
        m.cover = pyo.Constraint(range(5))
        for i in three:
            supply = sum(
                (on_x[s][i][j] + (i == j)) * m.x[j] + on_y[s][i][j] * m.y[j] for j in three
            )
            if i or s % 3 or "row comes and goes" not in has:
                m.cover[i] = supply >= demand[s][i]
        if "equation" in has:
            m.cover[3] = m.y[1] - m.y[2] + 0.2 * m.x[1] == demand[s][3] / 8
        if "row without y" in has:
            m.cover[4] = m.x[2] <= 3 + demand[s][3]
        cost = (
            5
            + s
            + sum(first[j] * m.x[j] + second[s][j] * m.y[j] * int("cost" in has) for j in three)
        )
        sense = -1 if "maximise" in has else 1
        m.goal = pyo.Objective(expr=sense * cost, sense=sense)
        return m

    return (build, list(range(count))), has


def brute_force(instance, budget):
    """The best objective over every choice of failed scenarios; None if there is no plan."""
    program, found = big_m_model(instance, budget), []
    fails = program.columns("fails", (len(instance[1]),))
    assert ABSENT not in fails
    for chosen in combinations(instance[1], budget):
        marks = np.isin(instance[1], chosen)
        program.set_bounds(fails, marks, marks)
        found.append(program.solve().objective)
    return (max if program.maximise else min)((v for v in found if v is not None), default=None)


def check(result, best, gap, has):
    assert not result.warnings or best is None  # so the extensive form did not stand in
    if best is None:
        assert (result.status, result.objective, result.first_stage) == ("infeasible", None, {})
        return
    sign, rounding = -1 if "maximise" in has else 1, 1e-5 * max(abs(best), 1)
    assert result.status == "optimal"
    assert result.gap <= gap + 1e-6
    assert sign * result.bound - rounding <= sign * best <= sign * result.objective + rounding


@pytest.mark.parametrize("seed", range(15))
def test_against_brute_force(seed):
    instance, has = random_model(seed, 6)
    epsilon = (0, 0.2, 0.34)[seed % 3]
    result = solve_model(*instance, ["x"], ["cover"], epsilon, gap=0)
    check(result, brute_force(instance, math.floor(6 * epsilon)), 0, has)


@pytest.mark.parametrize("seed", range(100, 105))
def test_a_wide_gap_still_has_a_true_bound(seed):
    instance, has = random_model(seed, 20)
    result = solve_model(*instance, ["x"], ["cover"], 0.25, gap=0.02)
    check(result, big_m_model(instance, 5).solve().objective, 0.02, has)


@pytest.mark.parametrize("name", INSTANCES)
def test_the_benchmarks_models_against_big_m(name):
    instance = INSTANCES[name](10, 0)
    result = solve_model(*instance, ["x"], ["cover"], 0.2, gap=1e-5)
    check(result, big_m_model(instance, 2).solve().objective, 1e-5, set())
    assert len(result.failed_scenarios) == 2
