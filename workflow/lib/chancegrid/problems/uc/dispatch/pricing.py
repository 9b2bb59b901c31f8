"""The true dispatch LP at a point, scenario by scenario, and what its duals say."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import chain
from typing import Any

import numpy as np

from chancegrid.domain.arrays import Floats, Ints
from chancegrid.problems.uc.dispatch.block import Block, FirstStage
from chancegrid.problems.uc.dispatch.budget import Clearing, Spending, spend
from chancegrid.problems.uc.dispatch.clock import Clock, in_batches, solve_in_time
from chancegrid.problems.uc.dispatch.envelope import Envelope
from chancegrid.problems.uc.dispatch.merit import MeritOrder
from chancegrid.problems.uc.dispatch.multipliers import Multipliers
from chancegrid.solver.program import Program, pick
from chancegrid.solver.run import Outcome

LACK = 1e-6  # MW below which nothing is lacking


@dataclass(frozen=True, eq=False)
class Priced(Clearing):
    """A clearing with ramps, reserve and Limited."""

    lacking: Floats  # (n, T), MW by which a hard balance or the reserve is missed
    short: Floats  # (n, T), MW unserved or surplus, at a price or not


class ScenarioProgram:
    """One LP that takes each scenario in turn, starting from the last one's basis."""

    def __init__(self, envelope: Envelope, point: Floats, clock: Clock) -> None:
        self.fleet, self.clock = envelope.fleet, clock
        self.program = Program()
        self.block = Block(self.program, envelope, FirstStage(point=point), soft=True)
        for cost, columns in self.block.cost:
            self.program.set_costs(columns, cost)

    def solve(self) -> Outcome:
        while True:
            outcome = solve_in_time(self.program, self.clock, relax=True)
            if not self.block.balance.enforce(outcome.solution):
                return outcome

    def hourly_cost(self, values: Floats) -> Floats:
        parts = [price * pick(values, columns) for price, columns in self.block.cost]
        cost: Floats = np.vstack(parts).sum(axis=0)
        return cost

    def lacking(self, values: Floats) -> Floats:
        """MW missing in each hour."""
        block = self.block
        missing = pick(values, block.reserve_lacking)
        if block.balance.hard:
            missing += block.balance.short(values)
        return np.where(missing > LACK, missing, 0.0)

    def clear(self, rho: float, scenarios: Ints) -> Priced:
        block, count = self.block, len(scenarios)
        self.program.set_costs(block.y, rho)
        multipliers = Multipliers.zero(count, self.fleet)
        congestion = []
        price, lacking, short = np.zeros((3, count, self.fleet.hours))
        cost, usage = np.zeros((2, count))
        for i, scenario in enumerate(scenarios):
            block.load(scenario)
            outcome = self.solve()
            values, duals = outcome.solution, outcome.duals
            cost[i] = outcome.bound - rho * pick(values, block.y).sum()
            usage[i] = self.needed(values).sum()
            price[i], lacking[i] = duals[block.balance.rows], self.lacking(values)
            short[i] = block.balance.short(values)
            congestion.append(block.balance.congestion(duals))
            multipliers.stored[i] = duals[block.balance.level_rows]
            multipliers.rise[i] = -pick(duals, block.rise_rows).clip(max=0)
            multipliers.fall[i] = -pick(duals, block.fall_rows).clip(max=0)
            multipliers.daily[i] = -pick(duals, block.daily_rows).clip(max=0)
            multipliers.reserve[i] = pick(duals, block.reserve_rows).clip(min=0)
        short[short <= LACK] = 0
        return Priced(
            rho, price, cost, usage, multipliers, lacking, short, congestion=tuple(congestion)
        )

    def needed(self, values: Floats) -> Floats:
        """The least y that allows this dispatch, (K, T)."""
        above = pick(values, self.block.above) / np.maximum(self.fleet.above, LACK)
        below = pick(values, self.block.below) / np.maximum(self.fleet.below, LACK)
        return np.maximum(above, below)


def clear_all(envelope: Envelope, point: Floats, clock: Clock, rho: float) -> Priced:
    """Every scenario's LP when a y costs `rho`."""
    parts = in_batches(
        partial(ScenarioProgram, envelope, point, clock),
        lambda program, scenarios: program.clear(rho, scenarios),
        envelope.fleet.case.system.scenarios,
        clock,
    )

    def joined(records: Sequence[object], name: str) -> Any:
        values = [getattr(record, name) for record in records]
        if isinstance(values[0], Multipliers):
            return Multipliers(*(joined(values, part) for part in vars(values[0])))
        if isinstance(values[0], tuple):
            return tuple(chain(*values))
        return np.concatenate(values) if np.ndim(values[0]) else values[0]

    return Priced(**{name: joined(parts, name) for name in vars(parts[0])})


def price(
    envelope: Envelope, point: Floats, ceiling: float, clock: Clock, tolerance: float
) -> Spending:
    """The expected dispatch cost with y relaxed, and each scenario's share of the budget.

    The clearing is `Priced` unless the merit order is exact. ρ is at most `ceiling`.
    """
    fleet = envelope.fleet
    case, everyone = fleet.case, np.arange(fleet.case.system.scenarios)
    merit = MeritOrder(envelope, point, everyone, Multipliers.zero(1, fleet))
    probability = case.system.probability
    share = partial(spend, probability=probability, budget=case.budget, ceiling=ceiling)
    rough = share(merit.clear, guess=0.0, tolerance=tolerance / 100)
    if not fleet.coupled:
        return rough
    clear = partial(clear_all, envelope, point, clock)
    return share(clear, guess=0.0 if fleet.limited else rough.clearing.rho, tolerance=tolerance)
