"""The master's estimate of the dispatch cost of the scenarios that are not explicit in it.

These are Benders optimality cuts, one for each hour. The cuts of a set share their multipliers on
the ramps and on Limited, and the first set has none. The estimate is the largest of the sets' sums.
"""

import math
from dataclasses import dataclass

import numpy as np

from chancegrid.domain.arrays import Floats, Ints
from chancegrid.problems.uc.benders import tuning
from chancegrid.problems.uc.benders.base import point_columns
from chancegrid.problems.uc.benders.cuts.hourly import hourly_cut
from chancegrid.problems.uc.benders.cuts.pool import Pool
from chancegrid.problems.uc.dispatch.budget import Clearing, spend
from chancegrid.problems.uc.dispatch.envelope import Envelope
from chancegrid.problems.uc.dispatch.merit import MeritOrder
from chancegrid.problems.uc.dispatch.multipliers import Multipliers
from chancegrid.solver.program import Program, Term, pick
from chancegrid.solver.run import Outcome


@dataclass(eq=False)
class CutSet:
    multipliers: Multipliers
    theta: Ints  # θ, (T,)
    rho: float


@dataclass(frozen=True, eq=False)
class Account:
    """The master's columns for these scenarios."""

    scenarios: Ints
    cost: Ints  # (), their expected dispatch cost
    share: Ints  # b, (T,), their expected Σ y


class OptimalityCuts:
    def __init__(self, envelope: Envelope, program: Program, pool: Pool, account: Account) -> None:
        self._envelope, self._program, self._pool, self._account = envelope, program, pool, account
        fleet = self._fleet = envelope.fleet
        self._columns = point_columns(program, fleet)
        self._probability = fleet.case.system.probability[account.scenarios]
        self._rounds = 0
        self._all: list[CutSet] = []
        first = self._open(Multipliers.zero(1, len(fleet.units), fleet.hours), 0.0)
        free = np.zeros((len(account.scenarios), fleet.hours))
        self._add(first, Clearing(0.0, free, free[:, 0], free[:, 0], first.multipliers))

    def __len__(self) -> int:
        return len(self._all)

    @property
    def rho(self) -> float:
        return self._all[-1].rho

    @property
    def ceiling(self) -> float:
        """The most that ρ may be next. It rises by steps, since a huge ρ makes a useless cut."""
        usual = self._fleet.dearest_cost * float(self._fleet.above.max())
        return min(4 * max(usual, self.rho), self._fleet.dearest_y)

    def cut(self, values: Floats, budget: float, tolerance: float, lasting: bool) -> float:
        """Add the hourly cuts that a solution breaks, and return how much cost it overlooked."""
        self._rounds += 1
        point, overlooked = pick(values, self._columns), 0.0
        ceiling = self.ceiling if self._rounds > tuning.FREE_ROUNDS else 0.0
        for cut_set in self._all:
            clear = self._merit(cut_set, point).clear
            guess = min(cut_set.rho, ceiling)
            spending = spend(clear, self._probability, budget, guess, ceiling, tolerance / 100)
            cut_set.rho = spending.clearing.rho
            missed = spending.cost - float(values[self._account.cost])
            overlooked = max(overlooked, missed)
            if missed > tolerance / 10:
                self._add(cut_set, spending.clearing, lasting, values, tolerance)
        return overlooked if self._rounds > tuning.FREE_ROUNDS else math.inf

    def start(self, multipliers: Multipliers, rho: float, point: Floats) -> None:
        """Start a set of cuts with its cuts at a point."""
        if len(self._account.scenarios):
            cut_set = self._open(multipliers, rho)
            self._add(cut_set, self._merit(cut_set, point).clear(rho))

    def merge(self, relaxed: Outcome) -> None:
        """Replace all sets but the first by the average of all under the LP's duals.

        The Lagrangian is concave in its multipliers, so the LP loses nothing by it.
        """
        duals = relaxed.duals[[self._pool.first_row(cut_set) for cut_set in self._all]]
        weights = duals.clip(min=1e-9) / duals.clip(min=1e-9).sum()
        multipliers = Multipliers.mix([cut_set.multipliers for cut_set in self._all], weights)
        rho = float(weights @ [cut_set.rho for cut_set in self._all])
        while len(self._all) > 1:
            self._pool.drop_owned(self._all.pop())
        self.start(multipliers, rho, pick(relaxed.solution, self._columns))

    def _open(self, multipliers: Multipliers, rho: float) -> CutSet:
        """A set of cuts with its row: cost ≥ Σ θ − what the multipliers pay for."""
        theta = self._program.add_columns(None, (self._fleet.hours,), lower=-math.inf)
        cut_set = CutSet(multipliers, theta, rho)
        terms: list[Term] = [(1, self._account.cost), (-1, theta)]
        for price, form in multipliers.of(self._account.scenarios).rents(self._envelope):
            weighted = (self._probability[:, None, None] * price).sum(axis=0)
            terms.append(form.term(self._columns, weighted))
        self._pool.add(terms, 0.0, owner=cut_set)
        self._all.append(cut_set)
        return cut_set

    def _merit(self, cut_set: CutSet, point: Floats) -> MeritOrder:
        return MeritOrder(self._envelope, point, self._account.scenarios, cut_set.multipliers)

    def _add(
        self,
        cut_set: CutSet,
        clearing: Clearing,
        lasting: bool = True,
        values: Floats | None = None,
        tolerance: float = 0.0,
    ) -> None:
        """Add the cuts at these prices: all of them, or those that `values` break."""
        share, hourly = self._account.share, tolerance / self._fleet.hours
        cut = hourly_cut(self._envelope, self._account.scenarios, self._probability, clearing)
        broken = np.ones(self._fleet.hours, dtype=bool)
        if values is not None:
            counted = values[cut_set.theta] + cut_set.rho * values[share]
            broken = cut.at(pick(values, self._columns)) - counted > hourly / 10
        terms = [(1, cut_set.theta), (cut_set.rho, share), *cut.terms(self._columns)]
        far = math.inf if lasting else 50 * hourly
        self._pool.add(terms, cut.constant, far=far, owner=cut_set, where=broken)
