"""The master problem: the first stage, with cuts in place of most scenarios."""

import math
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from chancegrid.domain.arrays import Floats, Ints
from chancegrid.problems.uc.benders import tuning
from chancegrid.problems.uc.benders.base import point_columns
from chancegrid.problems.uc.benders.cuts.capacity import requirements
from chancegrid.problems.uc.benders.cuts.counts import Counts
from chancegrid.problems.uc.benders.cuts.feasibility import FeasibilityCut, feasibility_cuts
from chancegrid.problems.uc.benders.cuts.knapsack import Knapsack, States
from chancegrid.problems.uc.benders.cuts.mixed_integer_rounding import round_knapsack
from chancegrid.problems.uc.benders.cuts.optimality import Account, OptimalityCuts
from chancegrid.problems.uc.benders.cuts.pool import Pool
from chancegrid.problems.uc.benders.cuts.shortfall import Shortfall
from chancegrid.problems.uc.dispatch.block import Block, FirstStage
from chancegrid.problems.uc.dispatch.clock import Clock, solve_in_time
from chancegrid.problems.uc.dispatch.envelope import Envelope
from chancegrid.problems.uc.dispatch.fleet import Fleet
from chancegrid.problems.uc.dispatch.pricing import LACK, Priced
from chancegrid.solver.program import Program, Term, pick
from chancegrid.solver.run import Outcome

# Steepest-edge weights would be computed anew after each cut, and for each node of the tree.
_DEVEX = {"simplex_dual_edge_weight_strategy": 1}


@dataclass(eq=False)
class Lineage:
    """A row, and the cuts that were rounded from it."""

    knapsacks: list[Knapsack]
    relief: Ints = field(default_factory=lambda: np.arange(0))  # their continuous amount's columns


class BendersMaster:
    """It holds the explicit scenarios in full, with y relaxed. The `rest` are known by cuts."""

    def __init__(self, envelope: Envelope, program: Program, explicit: Ints) -> None:
        self.envelope, self.program = envelope, program
        fleet = self.fleet = envelope.fleet
        self.rest = np.setdiff1d(np.arange(fleet.case.system.scenarios), explicit)
        self.columns = point_columns(program, fleet)
        self._dispatch_cost = program.columns("dispatch_cost", ())
        self._explicit_usage = program.add_columns(None, ())
        self.shortfall = Shortfall(envelope, program, self.columns)
        account = Account(
            self.rest,
            cost=program.add_columns(None, (), lower=-math.inf),
            share=program.add_columns(None, (fleet.hours,)),
            shortfall=self.shortfall.expected,
        )
        self._add_explicit(explicit, account)
        self.classes = _classes(fleet)
        on = fleet.layout.planes(self.columns)[0]
        # They count each class's units, and have limits only in a branch of the tree.
        self.class_rows = program.add_rows(
            (len(self.classes), fleet.hours), [(self.classes[:, None], on.T[None])]
        )
        self.pool = Pool(program)
        self.optimality = OptimalityCuts(envelope, program, self.pool, account)
        self.counts = Counts(envelope, program, self.pool, self.columns)
        self._states = States(envelope)
        self._lineages = [Lineage([knapsack]) for knapsack in self._capacity_knapsacks()]
        for terms, need, scenario, hour in self.shortfall.capacity_rows():
            self._require(terms, need, scenario, np.array([hour]))

    @property
    def needs_prices(self) -> bool:
        """Whether the merit order alone can leave the cuts short of the true cost."""
        return self.fleet.coupled and bool(len(self.rest))

    def relax(self, clock: Clock) -> Outcome:
        """Solve the LP relaxation."""
        return solve_in_time(self.program, clock, relax=True, options=_DEVEX)

    def claimed(self, values: Floats) -> float:
        """The expected dispatch cost that a solution reckons with."""
        return float(values[self._dispatch_cost])

    def cut(self, values: Floats, tolerance: float, lasting: bool = False) -> float:
        """Add the hourly cuts that a solution breaks, and return how much cost it overlooked.

        Cuts at integer solutions must be `lasting`: the LP is far from them, but not the MIP.
        """
        if not len(self.rest):
            return 0.0
        return self.optimality.cut(values, self._budget(values), tolerance, lasting)

    def learn(
        self, priced: Priced, values: Floats, tolerance: float, lasting: bool = False
    ) -> float:
        """The same at the dispatch LP's prices, where the merit order's are not the true ones."""
        if self.fleet.plain or not len(self.rest) or priced.lacking.any():
            return 0.0
        return self.optimality.learn(priced, values, self._budget(values), tolerance, lasting)

    def rho(self, relaxed: Outcome) -> float:
        """The price of a y at which to dispatch the LP's solution."""
        return (
            self.optimality.rho if self.fleet.plain else abs(float(relaxed.duals[self._budget_row]))
        )

    def round(self, values: Floats) -> bool:
        """Add the rounding cuts that a solution breaks, and say whether there were any."""
        counts, before = self._states.at(pick(values, self.columns)), self.program.row_count
        for lineage in self._lineages:
            relieved = float(values[lineage.relief].sum())
            found = filter(None, (round_knapsack(k, counts, relieved) for k in lineage.knapsacks))
            for _, cut in sorted(found, key=lambda pair: -pair[0])[: tuning.CUTS_PER_ROW]:
                self._add_row(cut, lineage, far=1e-6)
                lineage.knapsacks.append(cut)
        return self.program.row_count > before

    def require(self, priced: Priced, values: Floats, point: Floats, clock: Clock) -> bool:
        """Add feasibility cuts for what a dispatch misses. True if some rule the solution out."""
        cuts = partial(feasibility_cuts, self.envelope, point, clock=clock)
        hard = self.fleet.case.shortfall_cost is None
        ruling = cuts(priced.lacking, energy=hard)
        for cut in ruling:
            self._require(cut.terms, cut.need, None, cut.hours)
        unowned = self.shortfall.overlooked(values, priced.short) if not hard else priced.short * 0
        soft = cuts(np.where(unowned > LACK, unowned, 0.0), energy=True)
        soft = [cut for cut in soft if self._is_broken(cut, values, point)]
        for cut in soft:
            self._require(cut.terms, cut.need, cut.scenario, cut.hours)
        return bool(ruling or (soft and self.shortfall.limited))

    def _is_broken(self, cut: FeasibilityCut, values: Floats, point: Floats) -> bool:
        """Whether the solution's shortfall, or its fraction of a lost scenario, is too little."""
        knapsack = self._states.knapsack(cut.terms, cut.need)
        held = (knapsack.weight * self._states.at(point)[knapsack.items]).sum()
        most = knapsack.need - self._states.least(knapsack)
        relieved = self.shortfall.relieved(values, cut.scenario, cut.hours, most)
        return bool(held + relieved < knapsack.need - 10 * LACK)

    def _require(self, terms: list[Term], need: float, scenario: int | None, hours: Ints) -> None:
        """Add a row over the positions of a point, which a scenario's shortfall may relieve."""
        knapsack = self._states.knapsack(terms, need)
        lineage = Lineage([knapsack])
        if scenario is not None:
            most = max(knapsack.need - self._states.least(knapsack), 0.0)
            relief, columns = self.shortfall.relief(scenario, hours, most)
            lineage = Lineage([replace(knapsack, relief=relief)], columns)
        self._add_row(lineage.knapsacks[0], lineage)
        self._lineages.append(lineage)

    def _add_row(self, knapsack: Knapsack, lineage: Lineage, far: float = math.inf) -> None:
        terms = [self._states.term(knapsack, self.columns), (knapsack.relief, lineage.relief)]
        self.pool.add(terms, knapsack.need, far=far)

    def _budget(self, values: Floats) -> float:
        """What the explicit scenarios leave to the rest."""
        return max(self.fleet.case.budget - float(values[self._explicit_usage]), 0.0)

    def _add_explicit(self, scenarios: Ints, rest: Account) -> None:
        """Add their dispatch, and the rows that total the cost and the budget (11)."""
        case, program = self.fleet.case, self.program
        cost: list[Term] = [(-1, self._dispatch_cost), (1, rest.cost)]
        usage: list[Term] = [(-1, self._explicit_usage)]
        for scenario in scenarios:
            probability = case.system.probability[scenario]
            block = Block(program, self.envelope, FirstStage(columns=self.columns), soft=False)
            block.load(scenario)
            self.shortfall.attach(scenario, block.balance)
            cost += [(probability * price, columns) for price, columns in block.cost]
            usage.append((probability, block.y))
        program.add_rows((), cost, upper=0)
        program.add_rows((), usage, upper=0)
        self._budget_row = program.add_rows(
            (), [(1, rest.share), (1, self._explicit_usage)], upper=case.budget
        )

    def _capacity_knapsacks(self) -> list[Knapsack]:
        knapsacks, positions = [], self.fleet.layout.positions
        for requirement in requirements(self.envelope):
            worst = requirement.need.max(axis=0)
            for t in np.flatnonzero(np.isfinite(worst)).tolist():
                row = requirement.in_hour(self.envelope, positions, t)
                knapsacks.append(self._states.knapsack(row, worst[t]))
        return knapsacks


def _classes(fleet: Fleet) -> Floats:
    """(C, K), 0 or 1: the groups of several kinds of about one size, and all quick or all not."""
    size, brief = (fleet.min_power + fleet.span)[:, 0], fleet.min_up[:, 0] <= tuning.SHORT_RUN
    left, classes = np.ones(len(size), dtype=bool), []
    for k in np.argsort(-size, kind="stable"):
        alike = left & (size >= tuning.ALIKE * size[k]) & (brief == brief[k]) & left[k]
        left &= ~alike
        classes += [alike] if alike.sum() > 1 else []
    return np.array(classes, dtype=float).reshape(-1, len(size))
