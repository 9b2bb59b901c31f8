"""The verifier catches a fault in each part of a plant's plan."""

from dataclasses import replace

import numpy as np
import pytest
from tests.jcc.plants import BATTERY, ENGINE

from chancegrid.domain.errors import InputError, VerificationError
from chancegrid.domain.periods import Periods
from chancegrid.domain.plant import Plant
from chancegrid.domain.producer import JccCase, JccSolution
from chancegrid.problems.jcc.verify.promise import verify

PLANT = Plant((replace(BATTERY, charge_cost=1),), (ENGINE,))
WIND = np.array([[7.0, 0.0], [0.0, 0.0]])
CASE = JccCase(WIND, np.array([10.0, 20.0]), np.full(2, 40.0), 1.0, 0.5, plant=PLANT)


def first(*values):
    """One member's values in the first scenario. It is idle in the second, which fails."""
    return np.array([[values], [[0, 0]]], dtype=float)


PLAN = JccSolution(
    promise=np.array([5.0, 6.0]),
    marks=np.array([[False, False], [True, True]]),
    backup=first(0, 1)[:, 0],
    charge=first(2, 0),
    discharge=first(0, 2),
    on=first(0, 1) > 0,
    power=first(0, 1),
)


def test_the_profit_pays_for_backup_storage_starts_and_fuel():
    assert verify(CASE, PLAN) == 170 - (40 + 2 + 10 + 60 + 30) / 2
    halves = replace(CASE, periods=Periods(30))
    assert verify(halves, PLAN) == 85 - (20 + 1 + 10 + 30 + 15) / 2


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"promise": np.array([5.0, 6.1])}, "the promise is broken.*scenario 1, hour 2"),
        ({"marks": np.zeros((2, 2), dtype=bool)}, "the promise is broken.*scenario 2"),
        ({"marks": np.ones((2, 2), dtype=bool)}, "chance constraint"),
        ({"backup": first(0, 1.5)[:, 0]}, "backup's capacity"),
        ({"backup": first(-1, 1)[:, 0]}, "backup ≥ 0"),
        ({"charge": np.array([[[2.0, 0]], [[1, 0]]])}, "buying power.*scenario 2"),
        ({"charge": first(1, 0)}, "final level"),
        ({"charge": np.zeros((2, 2, 2))}, "charge has the shape"),
        ({"discharge": np.zeros((2, 1, 3))}, "discharge has the shape"),
        ({"on": first(0, 0.5)}, "on is not 0 or 1"),
        ({"power": first(0, 3)}, "start-up limit"),
        ({"power": None}, "does not say how the plant runs"),
    ],
)
def test_a_corrupt_plan_is_caught(change, message):
    with pytest.raises(VerificationError, match=message):
        verify(CASE, replace(PLAN, **change))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"model": "2a"}, "without a plant"),
        ({"plant": Plant()}, "neither storage nor a generator"),
        ({"plant": Plant((replace(BATTERY, cyclic=True),))}, "initial level"),
        ({"plant": Plant(units=(replace(ENGINE, fixed_status=(None,)),))}, "has 1 periods"),
    ],
)
def test_a_bad_plant_is_refused(change, message):
    with pytest.raises(InputError, match=message):
        replace(CASE, **change)
