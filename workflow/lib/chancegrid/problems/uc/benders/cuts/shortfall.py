"""What the master knows of unserved and surplus energy, where the case allows them.

A row that a hard balance would make hard is then relieved by the scenario's shortfall, or under a
limit on the loss of load by its binary z. So such rows can still be rounded. The shortfall is paid
for in every hourly cut, at what it costs beyond the prices of that cut.
"""

from collections.abc import Iterator

import numpy as np

from chancegrid.domain.arrays import Bools, Floats, Ints
from chancegrid.domain.commitment import UcSolution
from chancegrid.problems.uc.benders.cuts.capacity import Requirement, balance_requirements
from chancegrid.problems.uc.dispatch.balance import Balance
from chancegrid.problems.uc.dispatch.envelope import Envelope
from chancegrid.solver.program import ABSENT, Program, Term, pick

CapacityRow = tuple[list[Term], float, int | None, int]  # terms, need, scenario (None: all), hour


class Shortfall:
    def __init__(self, envelope: Envelope, program: Program, columns: Ints) -> None:
        self._envelope, self._program, self._columns = envelope, program, columns
        case = self._case = envelope.fleet.case
        self._priced, self.limited = case.shortfall_cost is not None, case.loss_of_load is not None
        self._probability, hourly = case.system.probability, (case.system.hours,)
        self.expected = program.add_columns(None, hourly, where=self._priced)  # MW, (T,)
        self._expected_rows = program.add_rows(
            hourly, [(1, self.expected)], lower=0, where=self._priced
        )
        self._cells = np.full(case.system.demand.shape, ABSENT)  # MW, for those that have a column
        self.lost = program.add_columns(
            None, self._probability.shape, upper=1, integer=True, where=self.limited
        )
        if self.limited:
            count = len(self._probability)
            allowed = count * (case.loss_budget + 1e-9)
            program.add_rows((), [(count * self._probability, self.lost)], upper=allowed)
            for requirement in balance_requirements(envelope):
                self._add_mixing(requirement)

    def attach(self, scenario: int, balance: Balance) -> None:
        """An explicit scenario has its true shortfall, and pays for it by itself."""
        if not self._priced:
            return
        program, system = self._program, self._case.system
        cells = self._cells[scenario] = program.add_columns(None, (system.hours,))
        terms: list[Term] = [(-1, cells), (1, balance.unserved.T), (1, balance.surplus.T)]
        program.add_rows(cells.shape, terms, lower=0, upper=0)
        if self.limited:
            units = (1 + self._case.beta) * sum(unit.max_power for unit in system.units)
            most = units + sum(one.power for one in system.storage) + system.renewable_max[scenario]
            most += np.abs(system.bus_demand(scenario)).sum(axis=0)
            program.add_rows(cells.shape, [(1, cells), (-most, self.lost[[scenario]])], upper=0)

    def capacity_rows(self) -> Iterator[CapacityRow]:
        """Each hour's row for its worst scenario, or for the worst that cannot be given up."""
        positions = self._envelope.fleet.layout.positions
        for requirement in balance_requirements(self._envelope) if self._priced else ():
            order, depth = self._ranking(requirement)
            for t, scenario in enumerate(order[depth, np.arange(len(depth))].tolist()):
                if np.isfinite(need := requirement.need[scenario, t]):
                    terms = requirement.in_hour(self._envelope, positions, t)
                    yield terms, need, None if self.limited else scenario, t

    def relief(self, scenario: int, hours: Ints, most: float) -> tuple[float, Ints]:
        """The term by which a scenario's row over these hours, missed by `most` at most, yields."""
        if self.limited:
            return most, self.lost[[scenario]]
        new = hours[self._cells[scenario, hours] == ABSENT]
        weights, free = np.full(len(new), -self._probability[scenario]), np.zeros(len(new))
        self._cells[scenario, new] = self._program.add_sparse_columns(
            np.arange(len(new)), self._expected_rows[new], weights, free
        )
        return 1.0, self._cells[scenario, hours]

    def overlooked(self, values: Floats, short: Floats) -> Floats:
        """(N, T): the MW of a dispatch's shortfall that the master's solution does not own to."""
        if self.limited:
            return np.where(values[self.lost, None] < 0.5, short, 0.0)
        return (short - self._owned(values)).clip(min=0)

    def relieved(self, values: Floats, scenario: int, hours: Ints, most: float) -> float:
        """The value of that `relief` in a solution."""
        if self.limited:
            return most * float(values[self.lost[scenario]])
        return float(self._owned(values)[scenario, hours].sum())

    def firm(self, values: Floats, short: Floats) -> Bools | None:
        """(N,): the scenarios to serve in full. Those that the master gives up are lost first."""
        if not self.limited:
            return None
        energy = short.sum(axis=1)
        order = np.lexsort((-energy, -(values[self.lost].round() * (energy > 0))))
        firm = np.ones(len(energy), dtype=bool)
        firm[order] = self._probability[order].cumsum() > self._case.loss_budget + 1e-10
        return firm

    def start(self, plan: UcSolution) -> tuple[Ints, Floats]:
        return self.lost, np.resize(plan.lost, self.lost.shape).astype(float)

    def _owned(self, values: Floats) -> Floats:
        """(N, T), MW. Some columns may be newer than the solution."""
        return pick(values, np.where(self._cells < len(values), self._cells, ABSENT))

    def _ranking(self, requirement: Requirement) -> tuple[Ints, Ints]:
        """The scenarios by falling need, (N, T), and how many of the first may be lost, (T,)."""
        order = np.argsort(-requirement.need, axis=0, kind="stable")
        allowed = self._case.loss_budget + 1e-9 if self.limited else -1
        return order, (self._probability[order][:-1].cumsum(axis=0) <= allowed).sum(axis=0)

    def _add_mixing(self, requirement: Requirement) -> None:
        """Capacity falls below a scenario's need only if that one and all worse ones are lost."""
        program, (order, depth) = self._program, self._ranking(requirement)
        order = order[: depth.max() + 1]
        needs = np.take_along_axis(requirement.need, order, axis=0)
        where = np.isfinite(needs[depth, np.arange(len(depth))])
        passable = (np.arange(len(order) - 1)[:, None] < depth) & where
        passed = program.add_columns(None, passable.shape, upper=1, where=passable)
        program.add_rows(
            passed.shape, [(1, passed), (-1, self.lost[order[:-1]])], upper=0, where=passable
        )
        later = passed[1:]
        program.add_rows(later.shape, [(1, later), (-1, passed[:-1])], upper=0, where=passable[1:])
        steps = -np.diff(np.where(np.isfinite(needs), needs, 0), axis=0)
        terms = [*requirement.terms(self._envelope, self._columns), (steps.T, passed.T)]
        program.add_rows(where.shape, terms, lower=needs[0], where=where)
