"""From a commitment to a plan: share out the budget, then make each scenario's y integer."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from chancegrid.domain.arrays import Bools, Floats
from chancegrid.domain.commitment import UcCase, UcSolution
from chancegrid.problems.uc.dispatch import tuning
from chancegrid.problems.uc.dispatch.budget import Spending
from chancegrid.problems.uc.dispatch.clock import Clock
from chancegrid.problems.uc.dispatch.commitment import to_point
from chancegrid.problems.uc.dispatch.envelope import Envelope
from chancegrid.problems.uc.dispatch.integer import NOISE, IntegerProgram
from chancegrid.solver.program import pick

_PER_UNIT = ("power", "above", "below", "reserve")
# Per turn: whether a scenario may overdraw for a fine, and the y held back for rounding up.
TURNS = ((True, 0), (True, 0), (True, 4), (True, 16), (False, 0), (False, math.inf))


class Lacking(Exception):
    """No dispatch with integer y was found that meets a scenario's hard balance and reserve."""

    def __init__(self, scenario: int, amounts: Floats) -> None:
        self.scenario, self.amounts = scenario, amounts  # MW, (T,)


@dataclass(frozen=True, eq=False)
class Dispatched:
    plan: UcSolution
    cost: Floats  # (N,), of the dispatch alone
    overdrawn: bool  # whether it took more y than the budget holds


def dispatch(
    envelope: Envelope, commitment: Bools, spending: Spending, clock: Clock, tolerance: float
) -> Dispatched:
    """Dispatch single units. A scenario whose rounding loses over `tolerance` gets a MIP."""
    fleet = envelope.fleet
    case, point = fleet.case, to_point(fleet, commitment)
    count = case.system.scenarios
    program = IntegerProgram(envelope, point, clock)
    block = program.block
    cubes = {name: np.zeros((count, *commitment.shape)) for name in _PER_UNIT}
    totals: dict[str, Any] = {}
    cost = np.zeros(count)

    def serve(s: int, allowed: float, fine: float, held: float) -> float:
        values = program.integer(s, allowed, fine, tolerance)
        used, lacking = float(program.marked(values).sum()), program.lacking(values)
        if lacking.any() and math.isinf(held):
            raise Lacking(s, lacking)
        if lacking.any() or used >= held:
            return held
        cubes["power"][s] = fleet.by_kind(pick(values, block.segment))
        for name in _PER_UNIT[1:]:
            cubes[name][s] = pick(values, getattr(block, name))
        for name, output in block.balance.outputs(s, values).items():
            if name not in totals:
                totals[name] = np.zeros((count, *output.shape))
            totals[name][s] = output
        cost[s] = program.hourly_cost(values).sum()
        return used

    rho = max(spending.clearing.rho, 1e-3 * fleet.dearest_cost * float(fleet.above.max()))
    within_budget = _ration(serve, spending.usage, rho, case)
    for array in (*cubes.values(), *totals.values()):
        array[np.abs(array) < NOISE] = 0
    if case.loss_of_load is not None:
        totals["lost"] = (totals["unserved"] + totals["surplus"]).any(axis=1)
    marked = (cubes["above"] > 0) | (cubes["below"] > 0)
    plan = UcSolution(commitment=commitment, non_nominal=marked, **cubes, **totals)
    return Dispatched(plan, cost, overdrawn=not within_budget)


def _ration(
    serve: Callable[[int, float, float, float], float], wanted: Floats, rho: float, case: UcCase
) -> bool:
    """Serve each scenario with its share of y, and say whether the budget holds in the end.

    What a scenario leaves or overdraws passes to the next, and the fine follows the debt. While
    a debt remains, the scenarios are served again, and keep the new dispatch if it takes fewer y.
    """
    probability, held = case.system.probability, wanted.copy()
    credit, fine = case.budget - float(probability @ held), tuning.LEAST_FINE
    for turn, (lenient, margin) in enumerate(TURNS):
        for s, weight in enumerate(probability):
            if turn and (credit > -1e-9 or not held[s] or not weight):
                continue
            credit += weight * held[s]
            share = credit / weight + (1e-7 if turn else 0.5) if weight else math.inf
            allowed = float(np.floor(max(share - margin, 0)))
            price = fine * rho if rho and lenient else math.inf
            held[s] = serve(s, allowed, price, held[s] if turn else math.inf)
            credit -= weight * held[s]
            owing = credit < (-1e-9 if turn else -2 * weight)
            fine = (
                min(fine * tuning.FINE_STEP, 1e9)
                if owing
                else max(fine / tuning.FINE_STEP, tuning.LEAST_FINE)
            )
    return bool(credit > -1e-9)
