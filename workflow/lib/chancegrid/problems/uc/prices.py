"""Prices: the duals of the balance, with the commitment and the y fixed."""

from dataclasses import replace

import numpy as np

from chancegrid.domain.arrays import Floats
from chancegrid.domain.commitment import UcCase, UcSolution
from chancegrid.domain.errors import InputError, SolverError
from chancegrid.problems.uc.dispatch.block import Block, FirstStage
from chancegrid.problems.uc.dispatch.commitment import to_point
from chancegrid.problems.uc.dispatch.envelope import Envelope
from chancegrid.problems.uc.dispatch.fleet import Fleet
from chancegrid.problems.uc.features import FAST_DISPATCH, features
from chancegrid.solver.program import Program
from chancegrid.solver.search import Search


def with_prices(case: UcCase, plan: UcSolution, search: Search[UcSolution]) -> UcSolution:
    """The plan with its prices, or as it is and with a warning if HiGHS finds none."""
    if case.confidence is not None:  # any scenario may fall short in such a plan
        case = replace(case, loss_of_load=None, confidence=None)
    try:
        return replace(plan, prices=prices(case, plan, search.seconds + search.remaining))
    except (SolverError, InputError) as error:
        search.warn(f"the result has no prices: {error}")
        return plan


def prices(case: UcCase, plan: UcSolution, seconds: float = np.inf) -> Floats:
    """(N, B or 1, T), per MWh. A scenario's prices are not weighted by its probability.

    No LP is waited for longer than `seconds`.
    """
    if plan.prices.size:
        return plan.prices
    if features(case) <= FAST_DISPATCH and (found := _by_scenario(case, plan, seconds)) is not None:
        return found
    from chancegrid.problems.uc.formulation.fixed import balance_duals  # Pyomo loads slowly

    return balance_duals(case, plan, seconds)


def _by_scenario(case: UcCase, plan: UcSolution, seconds: float) -> Floats | None:
    """From the fast dispatch's LP, which takes each scenario from the last one's basis."""
    envelope, program = Envelope(Fleet.single(case)), Program()
    stage = FirstStage(point=to_point(envelope.fleet, plan.commitment))
    block = Block(program, envelope, stage, soft=False)
    for cost, columns in block.cost:
        program.set_costs(columns, cost)
    balance, length = block.balance, case.system.periods.hours
    shortfall = np.append(balance.unserved, balance.surplus)
    program.set_costs(shortfall, length * (case.shortfall_cost or 0.0))
    duals = []
    for s, marked in enumerate(plan.non_nominal):
        program.set_bounds(shortfall, 0, np.inf)
        block.load(s)
        if case.loss_of_load is not None and not plan.lost[s]:
            program.set_bounds(shortfall, 0, 0)
        program.set_bounds(block.y, marked, marked)
        outcome = program.solve(seconds=seconds, relax=True)
        while outcome.values is not None and balance.enforce(outcome.values):
            outcome = program.solve(seconds=seconds, relax=True)
        if outcome.status == "time_limit":
            raise SolverError(f"HiGHS ran out of time in scenario {s + 1}")
        if outcome.values is None:
            return None
        duals.append(balance.prices(outcome.duals) / length)
    return np.array(duals)
