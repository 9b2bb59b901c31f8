"""The verifier catches a fault in each family of constraints."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from tests.jcc.cases import MODELS, meets_the_slides

from chancegrid.domain.errors import InputError, VerificationError
from chancegrid.domain.producer import JccCase, JccSolution
from chancegrid.problems.jcc.formulations.counts import allows
from chancegrid.problems.jcc.verify.promise import verify

WIND = np.array([[1.0, 9.0], [4.0, 2.0], [6.0, 7.0], [8.0, 8.0]])
PROBLEM = JccCase(WIND, np.array([10.0, 20.0]), np.array([40.0, 8.0]), 2.0, 0.25)
MARKS = np.array([[True, False], [False, False], [False, False], [False, False]])
PLAN = JccSolution(np.array([6.0, 4.0]), MARKS)


def test_the_profit_leaves_out_the_backup_of_marked_cells():
    assert verify(PROBLEM, PLAN) == 10 * 6 + 20 * 4 - (40 * 2 + 8 * 2) / 4


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"promise": np.array([6.0, -0.1])}, r"hour 2.*\(5d\)"),
        ({"promise": np.array([np.nan, 4.0])}, r"hour 1.*\(5d\)"),
        ({"promise": np.array([6.1, 4.0])}, "hour 1.*above the cap"),
        ({"promise": np.array([6.0, 4.1])}, r"scenario 2, hour 2.*\(5c\)"),
        ({"promise": np.array([np.inf, 4.0])}, r"hour 1.*\(5d\)"),
        ({"marks": MARKS[:3]}, "scenarios and hours"),
        ({"promise": np.array([6.0])}, "scenarios and hours"),
        ({"marks": np.zeros((4, 2), dtype=bool)}, r"scenario 1, hour 1.*\(5c\)"),
        ({"marks": MARKS | MARKS[::-1]}, "exact chance constraint"),
    ],
)
def test_a_corrupt_plan_is_caught(change, message):
    with pytest.raises(VerificationError, match=message):
        verify(PROBLEM, replace(PLAN, **change))


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("epsilon", [0, 0.3, 1 / 3, 0.5, 0.75])
def test_each_bound_is_held_to_its_own_constraint(model, epsilon):
    problem = JccCase(np.ones((3, 4)), np.ones(4), np.ones(4), 1.0, epsilon, model)
    for counts in map(np.array, product(range(5), repeat=3)):
        marks = np.arange(4) < counts[:, None]
        feasible = meets_the_slides(model, marks, epsilon)
        assert allows(problem, counts) == feasible
        if feasible:
            assert verify(problem, JccSolution(np.ones(4), marks)) == 4
        else:
            with pytest.raises(VerificationError, match=f"{model} chance constraint"):
                verify(problem, JccSolution(np.ones(4), marks))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"wind": -WIND}, "wind, scenario 1, hour 1: -1.0 is negative"),
        ({"wind": WIND[0]}, "one row per scenario"),
        ({"revenue": np.array([1.0, np.nan])}, "revenue, hour 2: nan is not a finite"),
        ({"backup_cost": np.ones(3)}, "backup_cost: has 3 hours, but the wind has 2"),
        ({"capacity": -1.0}, "capacity: -1.0 is negative"),
        ({"capacity": 1e30}, "capacity: 1e.30 is past the limit"),
        ({"epsilon": 1.0}, r"outside \[0, 1\)"),
    ],
)
def test_a_bad_problem_is_refused(change, message):
    with pytest.raises(InputError, match=message):
        replace(PROBLEM, **change)
