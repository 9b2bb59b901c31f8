"""Integer counts of y for the scenario-hours that cannot do without them.

The master treats y as fractional. Where the budget (11) goes almost wholly on keeping scenarios
feasible, that lets it choose commitments that no integer y can serve. For any size λ, n units
give at most λ·n + Σ (stretch − λ)⁺ past their limits, and the best λ makes this exact.
"""

import numpy as np

from chancegrid.domain.arrays import Floats, Ints
from chancegrid.problems.uc.benders import tuning
from chancegrid.problems.uc.benders.cuts.capacity import Requirement, requirements
from chancegrid.problems.uc.benders.cuts.pool import Pool
from chancegrid.problems.uc.dispatch.envelope import Envelope
from chancegrid.solver.program import Program, Term


class Counts:
    def __init__(self, envelope: Envelope, program: Program, pool: Pool, columns: Ints) -> None:
        self._envelope, self._program, self._pool, self._columns = envelope, program, pool, columns
        self._requirements = [one for one in requirements(envelope) if one.stretch.any()]
        self._case = envelope.fleet.case
        self._column = np.full(self._case.system.demand.shape, -1)  # n, for cells that have one

    def needed(self, point: Floats) -> Floats:
        """The fewest y that each scenario and hour needs, (N, T); below 0 if it has MW to spare."""
        eligible = self._envelope.eligible.at(point)
        fewest = np.full(self._column.shape, -np.inf)
        for one in self._requirements:
            nominal = sum((weight * form.at(point)).sum(axis=0) for weight, form in one.nominal)
            for size in _sizes(one):
                larger = ((one.stretch - size).clip(min=0) * eligible).sum(axis=0)
                fewest = np.maximum(fewest, (one.need - nominal - larger) / size)
        integer: Floats = np.ceil(fewest - 1e-6)
        return integer

    def overdraws(self, point: Floats) -> bool:
        usage = self._case.system.probability @ self.needed(point).clip(min=0).sum(axis=1)
        return bool(usage > self._case.budget + 1e-9)

    def enforce(self, point: Floats) -> None:
        """If the point overdraws the budget, count the cells that need a y or nearly do."""
        if not self.overdraws(point):
            return
        needed = self.needed(point)
        cells = np.argwhere((needed > -3) & (self._column < 0))
        # Cells of one hour with the same needs share a count.
        needs = np.column_stack([cells[:, 1], *(r.need[*cells.T] for r in self._requirements)])
        _, first, group = np.unique(needs, axis=0, return_index=True, return_inverse=True)
        for g in np.argsort(-needed[*cells[first].T], kind="stable")[: tuning.COUNTED_CELLS]:
            self._column[*cells[group == g].T] = self._add_cell(*cells[first[g]])
        weight = self._case.system.probability[:, None]
        self._pool.add([(-weight, self._column)], -self._case.budget)

    def start(self, point: Floats) -> tuple[Ints, Floats]:
        """The counts' columns, and their values at a point."""
        columns, first = np.unique(self._column, return_index=True)
        return columns, self.needed(point).clip(min=0).ravel()[first]

    def _add_cell(self, scenario: int, hour: int) -> Ints:
        units = len(self._case.system.units)
        count = self._program.add_columns(None, (), upper=units, integer=True)
        for one in self._requirements:
            for size in _sizes(one) if np.isfinite(one.need[scenario, hour]) else ():
                larger = Requirement(one.nominal, (one.stretch - size).clip(min=0), one.need)
                terms: list[Term] = larger.in_hour(self._envelope, self._columns, hour)
                self._pool.add([*terms, (size, count)], one.need[scenario, hour])
        return count


def _sizes(requirement: Requirement) -> Floats:
    sizes = np.unique(requirement.stretch[requirement.stretch > 0])
    spread: Ints = np.unique(np.linspace(0, len(sizes) - 1, tuning.SIZES).round().astype(int))
    return sizes[spread]
