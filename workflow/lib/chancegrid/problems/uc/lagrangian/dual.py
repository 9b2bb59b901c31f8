"""Maximise the Lagrangian dual by column generation, with the prices kept in a moving box."""

import logging
from dataclasses import dataclass

import numpy as np

from chancegrid.domain.arrays import Bools, Floats, Ints
from chancegrid.problems.uc.dispatch.clock import Clock, solve_in_time
from chancegrid.problems.uc.lagrangian import tuning
from chancegrid.problems.uc.lagrangian.schedules import OFF, ON
from chancegrid.problems.uc.lagrangian.subproblems import Offers, Subproblems
from chancegrid.solver.program import Program

_log = logging.getLogger(__name__)


@dataclass(frozen=True, eq=False)
class MixedOffers:
    """The restricted master's solution: for each unit, a convex combination of its offers."""

    offers: Offers
    weight: Floats  # (C,), above 0
    prices: Floats  # its duals
    promised: float  # by how much the dual would rise there, if no other offers existed
    missed: float  # MW by which the rows are missed because the box holds the prices back


class Dual:
    """`value` is the dual function at `prices`: a lower bound for the schedules that are `held`."""

    def __init__(self, subproblems: Subproblems, clock: Clock) -> None:
        self._subproblems, self._clock = subproblems, clock
        fleet = subproblems.fleet
        case, system, hours = fleet.case, fleet.case.system, fleet.hours
        budget = -case.budget * subproblems.stretch
        self._need = np.concatenate([system.demand[0], system.reserve[0], [budget]])
        self._renewable = system.renewable_min[0], system.renewable_max[0]
        priced = np.concatenate([np.ones(hours), system.reserve[0] > 0, [fleet.flexible]])
        self._highest = fleet.shortfall_cost * priced
        self._lowest = -self._highest * (np.arange(len(priced)) < hours)
        self.held = subproblems.held
        self.prices = _first_prices(subproblems).clip(self._lowest, self._highest)
        self._box = tuning.FIRST_BOX * (np.abs(self.prices).max() or fleet.dearest_cost)
        self._pool = subproblems.answer(self.prices, self.held)
        self.value = self._value(self.prices, self._pool)

    def hold(self, held: Ints) -> None:
        """Allow only the schedules that agree with `held` from now on."""
        pool, self.held = self._pool, held
        agrees = (held[pool.unit] != np.where(pool.on, OFF, ON)).all(axis=1)
        offers = self._subproblems.answer(self.prices, held)
        self._pool, self.value = pool.take(agrees) + offers, self._value(self.prices, offers)

    def step(self, tolerance: float) -> MixedOffers:
        """Solve the master, ask the units at its prices, and move there if the dual is higher."""
        mixture = self._master()
        offers = self._subproblems.answer(mixture.prices, self.held)
        known = self._pool.take(self._cheapest(mixture.prices))
        saving = known.cost - offers.cost - (known.supply - offers.supply) @ mixture.prices
        self._pool += offers.take(saving > tolerance * 1e-5)
        rise = self._value(mixture.prices, offers) - self.value
        _log.debug("dual %.1f, rise %.1f, %.1f MW missed", self.value, rise, mixture.missed)
        if rise > 0:
            self.prices, self.value = mixture.prices, self.value + rise
        if mixture.missed and (rise > mixture.promised / 2 or mixture.promised < tolerance):
            self._box *= tuning.WIDER
        elif rise < -mixture.promised and mixture.promised > tolerance:
            self._box *= tuning.NARROWER
        return mixture

    def _value(self, prices: Floats, offers: Offers) -> float:
        energy = prices[: len(self._renewable[0])]
        earned = np.maximum(*(energy * limit for limit in self._renewable)).sum()
        return float(prices @ (self._need - offers.supply.sum(axis=0)) + offers.cost.sum() - earned)

    def _cheapest(self, prices: Floats) -> Ints:
        """Each unit's best offer in the pool."""
        pool = self._pool
        order = np.lexsort((pool.cost - pool.supply @ prices, pool.unit))
        return order[np.unique(pool.unit[order], return_index=True)[1]]

    def _master(self) -> MixedOffers:
        """Written as changes from the best offers at the present prices, the LP is sparse."""
        pool, prices, hours = self._pool, self.prices, len(self._renewable[0])
        base = pool.take(self._cheapest(prices))
        change = pool.supply - base.supply[pool.unit]
        change[(np.abs(change) < 1e-7) | (self._highest == 0)] = 0
        loss = pool.cost - base.cost[pool.unit] - change @ prices
        # No prices in the box make any other offer a unit's best.
        near: Bools = loss < self._box * np.abs(change).sum(axis=1) - 1e-9
        others, program = pool.take(near), Program()
        taken = np.where(prices[:hours] > 0, *self._renewable[::-1])
        need = self._need - base.supply.sum(axis=0)
        need[:hours] -= taken
        rows = program.add_rows(need.shape, [(0, np.array(0))], lower=need, upper=need)
        column, row = np.nonzero(change[near])
        chosen = program.add_sparse_columns(column, row, change[near][column, row], loss[near])
        program.set_bounds(chosen, 0, 1)
        units, group = np.unique(others.unit, return_inverse=True)
        ones = np.ones(len(units))
        program.add_sparse_rows(group, chosen, np.ones(len(group)), -np.inf * ones, ones)

        def one_each(sign: float, cost: Floats) -> Ints:
            at = rows[: len(cost)]
            return program.add_sparse_columns(at, at, np.full(len(cost), sign), cost)

        program.set_bounds(one_each(1, -prices[:hours]), *(x - taken for x in self._renewable))
        room = np.array([self._highest - prices, prices - self._lowest])
        slack = np.array(
            [one_each(s, r.clip(max=self._box)) for s, r in zip((1, -1), room, strict=True)]
        )
        outcome = solve_in_time(program, self._clock, options={"presolve": "off"})
        weight = outcome.solution[chosen]
        weight = np.append(1 - np.bincount(others.unit, weight, len(base.unit)), weight)
        missed = outcome.solution[slack][room > self._box]
        return MixedOffers(
            (base + others).take(weight > 1e-6),
            weight[weight > 1e-6],
            (prices + outcome.duals[rows]).clip(self._lowest, self._highest),
            outcome.bound,
            float(missed[missed > 1e-6].sum()),
        )


def _first_prices(subproblems: Subproblems) -> Floats:
    """Energy at the full-load cost of the last unit that is needed; all else free."""
    fleet = subproblems.fleet
    system = fleet.case.system
    size = fleet.column(lambda unit: unit.max_power)[:, 0]
    full = fleet.column(lambda u: u.running_cost + np.dot(u.segment_widths, u.segment_costs))
    average = full[:, 0] / np.maximum(size, 1e-9)
    order = np.argsort(average, kind="stable")
    load = system.demand[0] - system.renewable_max[0]
    energy = np.interp(load, size[order].cumsum(), average[order]) * (load > 0)
    return np.append(energy, np.zeros(fleet.hours + 1))
