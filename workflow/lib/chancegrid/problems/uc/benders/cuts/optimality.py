"""The master's estimate of the dispatch cost of the scenarios that are not explicit in it.

These are Benders optimality cuts, one for each hour. The cuts of a set share their multipliers on
the ramps and on Limited, and the first set has none. The estimate is the largest of the sets' sums.
A cut holds for any prices. They come from the merit order, and where that is not the whole of an
hour's dispatch, as on a network, also from the dispatch LP.
"""

import math
from collections import deque
from dataclasses import dataclass, replace

import numpy as np

from chancegrid.domain.arrays import Floats, Ints
from chancegrid.problems.uc.benders import tuning
from chancegrid.problems.uc.benders.base import point_columns
from chancegrid.problems.uc.benders.cuts.hourly import hourly_cut
from chancegrid.problems.uc.benders.cuts.pool import Pool
from chancegrid.problems.uc.dispatch.budget import Clearing, spend
from chancegrid.problems.uc.dispatch.envelope import Envelope
from chancegrid.problems.uc.dispatch.forms import Form
from chancegrid.problems.uc.dispatch.merit import MeritOrder
from chancegrid.problems.uc.dispatch.multipliers import Multipliers
from chancegrid.solver.program import Program, Term, pick
from chancegrid.solver.run import Outcome


@dataclass(eq=False)
class CutSet:
    multipliers: Multipliers  # of the scenarios that are not explicit
    rents: list[tuple[Floats, Form]]  # what those pay for, in expectation
    theta: Ints  # θ, (T,)
    rho: float


@dataclass(frozen=True, eq=False)
class Account:
    """The master's columns for these scenarios."""

    scenarios: Ints
    cost: Ints  # (), their expected dispatch cost
    share: Ints  # b, (T,), their expected Σ y
    shortfall: Ints  # (T,), their expected MW unserved or surplus


class OptimalityCuts:
    def __init__(self, envelope: Envelope, program: Program, pool: Pool, account: Account) -> None:
        self._envelope, self._program, self._pool, self._account = envelope, program, pool, account
        fleet = self._fleet = envelope.fleet
        self._columns = point_columns(program, fleet)
        self._probability = fleet.case.system.probability[account.scenarios]
        self._rounds, self._tolerance = 0, 0.0
        self._all: list[CutSet] = []
        self._recent: deque[Clearing] = deque(maxlen=tuning.RECENT_PRICES)
        first = self._open(Multipliers.zero(1, fleet), 0.0)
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
        self._rounds, self._tolerance = self._rounds + 1, tolerance
        point, overlooked = pick(values, self._columns), 0.0
        ceiling = self.ceiling if self._rounds > tuning.FREE_ROUNDS else 0.0
        for cut_set in self._all:
            clear = self._merit(cut_set, point).clear
            guess = min(cut_set.rho, ceiling)
            spending = spend(clear, self._probability, budget, guess, ceiling, tolerance / 100)
            cut_set.rho = spending.clearing.rho
            missed = spending.cost - float(values[self._account.cost])
            if missed > tolerance / 10:
                reached = self._add(cut_set, spending.clearing, lasting, values, tolerance)
                reached -= cut_set.rho * budget + float(values[self._account.cost])
                missed = missed if self._fleet.plain else min(missed, reached)
            overlooked = max(overlooked, missed)
        return overlooked if self._rounds > tuning.FREE_ROUNDS else math.inf

    def learn(
        self, priced: Clearing, values: Floats, budget: float, tolerance: float, lasting: bool
    ) -> float:
        """The same at the prices of the dispatch LP, under each set's own multipliers."""
        self._recent.append(priced.of(self._account.scenarios))
        # The first set takes stored energy for free, so it is of little use beside another.
        sets = self._all[bool(self._fleet.resources.power.size and len(self._all) > 1) :]
        reached = [
            self._add(one, _under(one, self._recent[-1]), lasting, values, tolerance)
            for one in sets
        ]
        return max(reached) - priced.rho * budget - float(values[self._account.cost])

    def start(self, multipliers: Multipliers, rho: float, point: Floats) -> None:
        """Start a set of cuts with its cuts at a point."""
        self._start(multipliers.of(self._account.scenarios), rho, point)

    def _start(self, multipliers: Multipliers, rho: float, point: Floats) -> None:
        if len(self._account.scenarios):
            cut_set = self._open(multipliers, rho)
            self._add(cut_set, self._merit(cut_set, point).clear(rho))
            for clearing in self._recent:
                self._add(
                    cut_set, _under(cut_set, clearing), lasting=False, tolerance=self._tolerance
                )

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
        self._start(multipliers, rho, pick(relaxed.solution, self._columns))

    def _open(self, multipliers: Multipliers, rho: float) -> CutSet:
        """A set of cuts with its row: cost ≥ Σ θ − what the multipliers pay for."""
        theta = self._program.add_columns(None, (self._fleet.hours,), lower=-math.inf)
        rents = [
            ((self._probability[:, None, None] * price).sum(axis=0), form)
            for price, form in multipliers.rents(self._envelope)
        ]
        cut_set = CutSet(multipliers, rents, theta, rho)
        terms: list[Term] = [(1, self._account.cost), (-1, theta)]
        terms += [form.term(self._columns, price) for price, form in cut_set.rents]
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
    ) -> float:
        """Add the cuts at these prices: all of them, or those that `values` break.

        Returns their sum there, a bound on the cost if every y is also charged ρ.
        """
        account, hourly = self._account, tolerance / self._fleet.hours
        cut = hourly_cut(self._envelope, account.scenarios, self._probability, clearing)
        terms: list[Term] = [(1, cut_set.theta), (clearing.rho, account.share)]
        terms.append((-cut.premium, account.shortfall))
        broken, total = np.ones(self._fleet.hours, dtype=bool), -math.inf
        if values is not None:
            point = pick(values, self._columns)
            counted = sum(np.multiply(weight, pick(values, columns)) for weight, columns in terms)
            broken = (bound := cut.at(point)) - counted > hourly / 10
            total = bound.sum() - sum((rent * form.at(point)).sum() for rent, form in cut_set.rents)
        far = math.inf if lasting else 50 * hourly
        terms += cut.terms(self._columns)
        self._pool.add(terms, cut.constant, far=far, owner=cut_set, where=broken)
        return total


def _under(cut_set: CutSet, clearing: Clearing) -> Clearing:
    """A clearing's prices with a set's multipliers. The reserve's price belongs to the hour."""
    reserve = clearing.multipliers.reserve
    return replace(clearing, multipliers=replace(cut_set.multipliers, reserve=reserve))
