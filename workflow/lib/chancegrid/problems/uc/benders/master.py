"""The master problem: the first stage, with cuts in place of most scenarios."""

import math

import numpy as np

from chancegrid.domain.arrays import Floats, Ints
from chancegrid.problems.uc.benders import tuning
from chancegrid.problems.uc.benders.base import point_columns
from chancegrid.problems.uc.benders.cuts.capacity import requirements
from chancegrid.problems.uc.benders.cuts.counts import Counts
from chancegrid.problems.uc.benders.cuts.knapsack import Knapsack, States
from chancegrid.problems.uc.benders.cuts.mixed_integer_rounding import round_knapsack
from chancegrid.problems.uc.benders.cuts.optimality import Account, OptimalityCuts
from chancegrid.problems.uc.benders.cuts.pool import Pool
from chancegrid.problems.uc.dispatch.block import Block, FirstStage
from chancegrid.problems.uc.dispatch.envelope import Envelope
from chancegrid.solver.program import Program, Term, pick


class BendersMaster:
    """It holds the explicit scenarios in full, with y relaxed. The `rest` are known by cuts."""

    def __init__(self, envelope: Envelope, program: Program, explicit: Ints) -> None:
        self.envelope, self.program = envelope, program
        fleet = self.fleet = envelope.fleet
        self.rest = np.setdiff1d(np.arange(fleet.case.system.scenarios), explicit)
        self.columns = point_columns(program, fleet)
        self._dispatch_cost = program.columns("dispatch_cost", ())
        self._explicit_usage = program.add_columns(None, ())
        account = Account(
            self.rest,
            cost=program.add_columns(None, (), lower=-math.inf),
            share=program.add_columns(None, (fleet.hours,)),
        )
        self._add_explicit(explicit, account)
        self.pool = Pool(program)
        self.optimality = OptimalityCuts(envelope, program, self.pool, account)
        self.counts = Counts(envelope, program, self.pool, self.columns)
        self._states = States(envelope)
        self._lineages = [[knapsack] for knapsack in self._capacity_knapsacks()]

    def claimed(self, values: Floats) -> float:
        """The expected dispatch cost that a solution reckons with."""
        return float(values[self._dispatch_cost])

    def cut(self, values: Floats, tolerance: float, lasting: bool = False) -> float:
        """Add the hourly cuts that a solution breaks, and return how much cost it overlooked.

        Cuts at integer solutions must be `lasting`: the LP is far from them, but not the MIP.
        """
        if not len(self.rest):
            return 0.0
        budget = max(self.fleet.case.budget - float(values[self._explicit_usage]), 0.0)
        return self.optimality.cut(values, budget, tolerance, lasting)

    def round(self, values: Floats) -> bool:
        """Add the rounding cuts that a solution breaks, and say whether there were any."""
        counts, before = self._states.at(pick(values, self.columns)), self.program.row_count
        for lineage in self._lineages:
            found = filter(None, (round_knapsack(knapsack, counts) for knapsack in lineage))
            for _, cut in sorted(found, key=lambda pair: -pair[0])[: tuning.CUTS_PER_ROW]:
                self.pool.add([self._states.term(cut, self.columns)], cut.need, far=1e-6)
                lineage.append(cut)
        return self.program.row_count > before

    def require(self, terms: list[Term], need: float) -> None:
        """Add a row, over the positions of a point, that every feasible commitment meets."""
        knapsack = self._states.knapsack(terms, need)
        self.pool.add([self._states.term(knapsack, self.columns)], knapsack.need)
        self._lineages.append([knapsack])

    def _add_explicit(self, scenarios: Ints, rest: Account) -> None:
        """Add their dispatch, and the rows that total the cost and the budget (11)."""
        case, program = self.fleet.case, self.program
        cost: list[Term] = [(-1, self._dispatch_cost), (1, rest.cost)]
        usage: list[Term] = [(-1, self._explicit_usage)]
        for scenario in scenarios:
            probability = case.system.probability[scenario]
            block = Block(program, self.envelope, FirstStage(columns=self.columns), soft=False)
            block.load(scenario)
            cost += [(probability * price, columns) for price, columns in block.cost]
            usage.append((probability, block.y))
        program.add_rows((), cost, upper=0)
        program.add_rows((), usage, upper=0)
        program.add_rows((), [(1, rest.share), (1, self._explicit_usage)], upper=case.budget)

    def _capacity_knapsacks(self) -> list[Knapsack]:
        knapsacks, positions = [], self.fleet.layout.positions
        for requirement in requirements(self.envelope):
            worst = requirement.need.max(axis=0)
            for t in np.flatnonzero(np.isfinite(worst)).tolist():
                row = requirement.in_hour(self.envelope, positions, t)
                knapsacks.append(self._states.knapsack(row, worst[t]))
        return knapsacks
