"""The Lagrangian method against enumeration and the extensive form."""

from dataclasses import replace
from functools import partial

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from tests.uc.cases import make_system, random_case, random_unit
from tests.uc.test_fast import run

from chancegrid.domain.commitment import UcCase
from chancegrid.problems.uc.dispatch.envelope import Envelope
from chancegrid.problems.uc.dispatch.fleet import Fleet
from chancegrid.problems.uc.formulation.model import build_model
from chancegrid.problems.uc.lagrangian.solve import relax_and_dive
from chancegrid.problems.uc.lagrangian.subproblems import Subproblems
from chancegrid.problems.uc.methods import solve_extensive
from chancegrid.solver.from_pyomo import compile_model
from chancegrid.solver.program import ABSENT


@settings(max_examples=60)
@given(st.integers(0, 2**32 - 1))
def test_a_units_answer_is_the_optimum_of_its_own_mip(seed):
    rng, hours = np.random.default_rng(seed), 8
    unit = random_unit(rng, "unit")
    case = UcCase(make_system([unit], [1] * hours, reserve=1), epsilon=1.0, beta=0.2)
    case = replace(case, epsilon=0.0) if case.gains_by_overlap(unit) else case
    energy = rng.normal(25, 45, hours)
    reserve = rng.uniform(0, 30, hours) * (rng.random(hours) < 0.5)
    subproblems, rho = Subproblems(Envelope(Fleet.single(case))), 30.0
    prices = np.concatenate([energy, reserve, [rho / subproblems.stretch]])
    offer = subproblems.answer(prices, subproblems.held)

    model = build_model(case)
    model.balance.deactivate()
    model.reserve_requirement.deactivate()
    program = compile_model(model)
    columns = partial(program.columns, shape=(1, 1, hours))
    costs, on = np.append(program.costs(), 0), program.columns("on", (1, hours))
    paid = {"power": energy, "above": energy, "below": -energy, "reserve": reserve}
    for name, price in (paid | {"non_nominal": -rho}).items():
        program.set_costs(columns(name), costs[columns(name)] - price)
    program.set_costs(on, costs[on] - energy * unit.min_power)
    best = program.solve(options={"presolve": "off"})
    assert (offer.cost - offer.supply @ prices)[0] == pytest.approx(best.objective, abs=1e-3)

    # The offer is a real dispatch: with its output and reserve required, the MIP is no dearer.
    assert ABSENT not in on
    program.set_bounds(on, offer.on, offer.on)
    output = [
        (1, columns("power")[0, 0]),
        (1, columns("above")[0, 0]),
        (-1, columns("below")[0, 0]),
    ]
    given_output = offer.supply[0, :hours] - unit.min_power * offer.on[0]
    program.add_rows((hours,), output, lower=given_output - 1e-7, upper=given_output + 1e-7)
    program.set_bounds(columns("reserve"), offer.supply[0, hours:-1] - 1e-7, np.inf)
    assert program.solve(options={"presolve": "off"}).objective == pytest.approx(
        best.objective, abs=1e-2
    )


@pytest.mark.parametrize("seed", range(4, 10))
def test_its_bound_and_plan_enclose_the_optimum_closely(seed):
    case = replace(random_case(seed, units=8, hours=6, scenarios=1), limited=False)
    case = replace(case, shortfall_cost=case.shortfall_cost or 200.0)
    found, best = run(relax_and_dive, case, 1e-4), run(solve_extensive, case).objective
    relaxation = compile_model(build_model(case)).solve(relax=True).bound
    assert relaxation - 1e-4 * abs(relaxation) <= found.bound <= best + 1e-4
    assert best - 1e-4 <= found.objective <= best + 0.2 * abs(best)
