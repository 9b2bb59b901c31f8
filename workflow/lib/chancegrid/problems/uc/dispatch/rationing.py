"""From a commitment to a plan: share out the budget, then make each scenario's y integer."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from chancegrid.domain.arrays import Bools, Floats, Ints
from chancegrid.domain.commitment import UcSolution, net_out
from chancegrid.problems.uc.dispatch import tuning
from chancegrid.problems.uc.dispatch.budget import Spending
from chancegrid.problems.uc.dispatch.clock import Clock, in_batches
from chancegrid.problems.uc.dispatch.commitment import to_point
from chancegrid.problems.uc.dispatch.envelope import Envelope
from chancegrid.problems.uc.dispatch.integer import NOISE, IntegerProgram
from chancegrid.solver.program import pick

_PER_UNIT = ("power", "above", "below", "reserve")
# Per turn: whether a scenario may overdraw for a fine, and the y held back for rounding up.
TURNS = ((True, 0), (True, 4), (True, 16), (False, 0), (False, math.inf))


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
    envelope: Envelope, commitment: Bools, spending: Spending | None, clock: Clock, tolerance: float
) -> Dispatched:
    """Dispatch single units, with more work on a scenario whose rounding loses over `tolerance`.

    `spending` shares out the budget. It is not needed where no unit can be non-nominal.
    """
    fleet = envelope.fleet
    case, point = fleet.case, to_point(fleet, commitment)
    count = case.system.scenarios
    cubes = {name: np.zeros((count, *commitment.shape)) for name in _PER_UNIT}
    totals: dict[str, Any] = {}
    cost, prices = np.zeros(count), np.zeros((count, fleet.grid.buses, fleet.hours))

    def serve(program: IntegerProgram, s: int, allowed: float, fine: float, held: float) -> float:
        outcome = program.integer(s, allowed, fine, tolerance)
        block, values = program.block, outcome.solution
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
                totals.setdefault(name, np.zeros((count, *output.shape)))  # once among threads
            totals[name][s] = output
        cost[s] = program.hourly_cost(values).sum()
        prices[s] = block.balance.prices(outcome.duals) / case.system.periods.hours
        return used

    rho, held = (spending.clearing.rho, spending.usage.copy()) if spending else (0, np.zeros(count))
    rho = max(rho, 1e-3 * fleet.dearest_cost * float(fleet.above.max()))
    probability = case.system.probability
    spare = case.budget - float(probability @ held)

    def ration(program: IntegerProgram, scenarios: Ints) -> None:
        credit = spare * probability[scenarios].sum()
        _ration(partial(serve, program), scenarios, held, credit, rho, probability, False)

    new = partial(IntegerProgram, envelope, point, clock)
    in_batches(new, ration, count, clock)
    if (credit := case.budget - float(probability @ held)) < -1e-9:
        _ration(partial(serve, new()), np.arange(count), held, credit, rho, probability, True)
    cubes["above"], cubes["below"] = net_out(cubes["above"], cubes["below"])
    for array in (*cubes.values(), *totals.values()):
        array[np.abs(array) < NOISE] = 0
    if case.loss_of_load is not None:
        totals["lost"] = (totals["unserved"] + totals["surplus"]).any(axis=1)
    marked = (cubes["above"] > 0) | (cubes["below"] > 0)
    plan = UcSolution(commitment=commitment, non_nominal=marked, **cubes, **totals)
    if not fleet.discount and fleet.firm is None:  # or they are for other shortfall costs
        plan = replace(plan, prices=prices)
    return Dispatched(plan, cost, overdrawn=bool(probability @ held > case.budget + 1e-9))


def _ration(
    serve: Callable[[int, float, float, float], float],
    scenarios: Ints,
    held: Floats,
    credit: float,
    rho: float,
    probability: Floats,
    again: bool,
) -> None:
    """Serve each scenario with the y that it has `held` for it, and note there what it took.

    What a scenario leaves or overdraws passes to the next, and the fine follows the debt. Served
    `again` while a debt remains, a scenario keeps its new dispatch if that takes fewer y.
    """
    fine = tuning.LEAST_FINE
    for lenient, margin in TURNS if again else TURNS[:1]:
        for s, weight in zip(scenarios, probability[scenarios], strict=True):
            if again and (credit > -1e-9 or not held[s] or not weight):
                continue
            credit += weight * held[s]
            share = credit / weight + (1e-7 if again else 0.5) if weight else math.inf
            allowed = float(np.floor(max(share - margin, 0)))
            price = fine * rho if rho and lenient else math.inf
            held[s] = serve(s, allowed, price, held[s] if again else math.inf)
            credit -= weight * held[s]
            owing = credit < (-1e-9 if again else -2 * weight)
            step = tuning.FINE_STEP if owing else 1 / tuning.FINE_STEP
            fine = min(max(fine * step, tuning.LEAST_FINE), 1e9)
