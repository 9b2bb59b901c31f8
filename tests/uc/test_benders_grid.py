"""Benders decomposition on networks, storage and lost load, with no fall-back."""

from dataclasses import replace
from functools import partial

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from tests.uc.cases import make_system, make_unit
from tests.uc.grids import random_grid

from chancegrid.domain.commitment import UcCase
from chancegrid.domain.units import Storage
from chancegrid.problems.uc.benders.relaxation import NoCommitment
from chancegrid.problems.uc.benders.solve import decompose
from chancegrid.problems.uc.calibration import calibrate
from chancegrid.problems.uc.features import FAST_DISPATCH, features
from chancegrid.problems.uc.formulation import solve as extensive
from chancegrid.problems.uc.verify import verify
from chancegrid.solver.search import Search


def supported_grid(seed, **sizes):
    case = random_grid(seed, **sizes)
    system, network = case.system, case.system.network
    units = [replace(unit, min_power_series=(), holds_reserve=True) for unit in system.units]
    kept = {unit.name for unit in units if unit.max_power_series or case.gains_by_overlap(unit)}
    if network:
        lines = [
            line if line.reactance else replace(line, penalty=None, limit=min(line.limit, 99.0))
            for line in network.lines
        ]
        network = replace(network, lines=tuple(lines))
    system = replace(system, units=tuple(units), network=network)
    case = replace(case, system=system, excluded=case.excluded | kept)
    assert features(case) <= FAST_DISPATCH
    return case


def run(method, case, gap):
    search = Search(partial(verify, case), maximise=False, gap=gap)
    method(case, search)
    return search


def check(case):
    """The bound is always valid. Without y, it also closes."""
    optimum = run(extensive.solve, case, 0.0).objective
    if optimum is None and not case.budget:
        with pytest.raises(NoCommitment):
            run(decompose, case, 1e-4)
    elif optimum is not None:
        found = run(decompose, case, 1e-4)
        assert found.warnings == []
        assert found.bound <= optimum + 1e-6 * max(abs(optimum), 1)
        assert found.status == "optimal" or case.budget


@settings(max_examples=30)
@given(st.integers(0, 2**32 - 1), st.sampled_from([1, 2, 5]))
def test_agrees_with_the_extensive_form(seed, scenarios):
    check(supported_grid(seed, scenarios=scenarios))


@pytest.mark.parametrize("seed", range(8))
def test_a_limit_on_lost_load(seed):
    case = supported_grid(seed, scenarios=6)
    demand = case.system.demand * np.random.default_rng(seed).uniform(0.9, 1.3, (6, 1))
    system = replace(case.system, demand=demand)
    check(replace(case, system=system, epsilon=0.0, shortfall_cost=90.0, loss_of_load=0.35))


@pytest.mark.parametrize(
    ("costs", "intake", "optimum"),
    [((-50.0, -50.0), 0, 100 - 50 * 40 + 10 * 40), ((50.0, 50.0), -200, 100 + 10 * 200)],
)
def test_a_cheap_shortfall_may_exceed_the_demand(costs, intake, optimum):
    unit = make_unit(segment_costs=costs, must_run=True)
    system = make_system([unit], [[10], [10]], must_take=intake, available=intake)
    found = run(decompose, UcCase(system, shortfall_cost=10.0), 1e-6)
    assert (found.status, found.objective) == ("optimal", pytest.approx(optimum))


@pytest.mark.parametrize(("final", "feasible"), [(40, True), (99, False)])
def test_a_stretch_that_starves_a_battery_does_not_make_the_case_infeasible(final, feasible):
    unit = make_unit(initially_on=False, initial_power=0.0, min_down=20)
    system = make_system([unit], np.full((40, 2), 5), available=np.tile([[30], [50]], (20, 2)))
    system = replace(system, storage=(Storage("battery", 50, 100, 0, final),))
    case = UcCase(system, shortfall_cost=1000.0, loss_of_load=0.2, confidence=0.9)
    found = run(partial(calibrate, solve=extensive.solve), case, 1e-3)
    assert (found.plan is not None, found.status == "infeasible") == (feasible, not feasible)
