"""From a commitment to a plan: share out the budget, then make each scenario's y whole."""

import math
from dataclasses import dataclass

import numpy as np

from chancegrid.arrays import Bools, Floats
from chancegrid.solver.program import pick
from chancegrid.uc.fast.budget import Spending
from chancegrid.uc.fast.commitment import to_point
from chancegrid.uc.fast.effort import Clock
from chancegrid.uc.fast.envelope import Envelope
from chancegrid.uc.fast.whole import NOISE, WholeProgram
from chancegrid.uc.plan import Plan

_PER_UNIT = ("power", "above", "below", "reserve")
_PER_HOUR = ("renewable", "unserved", "surplus")


@dataclass(frozen=True, eq=False)
class Dispatched:
    plan: Plan
    cost: Floats  # (N,), of the dispatch alone
    lacking: Floats  # (N, T), MW; the plan is feasible only if there is none
    overdrawn: bool  # whether it took more y than the budget holds


def dispatch(
    envelope: Envelope, commitment: Bools, spending: Spending, clock: Clock, tolerance: float
) -> Dispatched:
    """Dispatch single units. A scenario whose rounding loses over `tolerance` gets a MIP."""
    fleet = envelope.fleet
    case, point = fleet.case, to_point(fleet, commitment)
    probability, count = case.system.probability, case.system.scenarios
    program = WholeProgram(envelope, point, clock)
    wanted, rho = spending.usage, spending.clearing.rho

    cubes = {name: np.zeros((count, *commitment.shape)) for name in _PER_UNIT}
    totals = {name: np.zeros((count, fleet.hours)) for name in _PER_HOUR}
    cost, used = np.zeros((2, count))
    lacking = np.zeros((count, fleet.hours))
    credit = max(case.budget - float(probability @ wanted), 0.0)
    # What a scenario leaves passes to the next. A debt at the end goes round once more.
    for turn in range(2 * count):
        s = turn % count
        if turn >= count and credit > -1e-9:
            break
        credit += probability[s] * (wanted[s] if turn < count else used[s])
        allowed = math.floor(credit / probability[s] + 1e-7) if probability[s] else math.inf
        values = program.whole(s, max(allowed, 0), rho, tolerance)
        block = program.block
        cubes["power"][s] = fleet.by_kind(pick(values, block.segment))
        for name in ("above", "below", "reserve"):
            cubes[name][s] = pick(values, getattr(block, name))
        for name in _PER_HOUR:
            totals[name][s] = pick(values, getattr(block, name))
        cost[s] = program.hourly_cost(values).sum()
        used[s], lacking[s] = program.marked(values).sum(), program.lacking(values)
        credit -= probability[s] * used[s]

    for array in (*cubes.values(), *totals.values()):
        array[array < NOISE] = 0
    if case.shortfall_cost is None:
        totals["unserved"][:] = totals["surplus"][:] = 0
    marked = (cubes["above"] > 0) | (cubes["below"] > 0)
    plan = Plan(commitment=commitment, non_nominal=marked, **cubes, **totals)
    return Dispatched(plan, cost, lacking, overdrawn=credit < -1e-9)
