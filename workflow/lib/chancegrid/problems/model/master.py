"""The master problem over x, z and each scenario's cost θ, with the cuts that it holds for now."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from chancegrid.domain.arrays import Floats, Ints
from chancegrid.problems.model import tuning
from chancegrid.problems.model.mixing import Mixing
from chancegrid.problems.model.planes import Planes
from chancegrid.problems.model.ranges import Box
from chancegrid.problems.model.stages import TwoStage
from chancegrid.solver.program import Program

NO_DIRECTION = -1


@dataclass(frozen=True, eq=False)
class Iterate:
    x: Floats
    z: Floats
    theta: Floats


class Master:
    def __init__(self, model: TwoStage, box: Box) -> None:
        self._model, self._box = model, box
        self.mixing = Mixing(model, box)
        self.feasibility, self.optimality = Planes(box, priced=False), Planes(box, priced=True)
        first, count = model.first, len(model.cost)
        self.x, self.z, self.theta = np.split(np.arange(first + 2 * count), [first, first + count])
        self._cuts = sparse.csr_array((0, first + 2 * count))
        self._limits, self._directions = np.empty(0), np.empty(0, dtype=int)
        self._idle = np.empty(0, dtype=int)  # the rounds for which each cut has been slack
        self.program = self.copy()

    def copy(self, *, chains: bool = False) -> Program:
        """A program of its own. With `chains`, they stand in for the star inequalities."""
        program, model = Program(), self._model
        model.add_first_stage(program, *self._box.limits)
        free = math.inf if model.has_recourse_cost else 0
        program.add_columns(None, self.z.shape, lower=-free, upper=free, cost=1 / len(self.z))
        costs = program.costs()
        self._cost_row = program.add_rows((), [(costs, np.arange(len(costs)))])
        kept = np.flatnonzero((self._directions == NO_DIRECTION) | (not chains))
        _add_rows(program, self._cuts[kept], self._limits[kept])
        if chains:
            self.add_chains(program)
        return program

    def add_chains(self, program: Program) -> None:
        """Add the directions that the master holds to a program that starts with x and z."""
        self.mixing.used |= set(self._directions.tolist()) - {NO_DIRECTION}
        self.mixing.add_chains(program, self.x, self.z)

    @property
    def size(self) -> int:
        return len(self._limits)

    def limit_cost(self, cost: float) -> None:
        self.program.set_row_limits(self._cost_row, -math.inf, cost - self._model.constant)

    def tighten(self, point: Iterate, *, anew: bool) -> bool:
        """Lessen the M that the point leans on. With `anew`, also those lessened before."""
        if anew:
            self._box.confine(*self.mixing.quantiles(np.setdiff1d(self._directions, NO_DIRECTION)))
        pools = self.optimality, self.feasibility
        return sum(pool.tighten(point.x, point.z, anew=anew) for pool in pools) > 0

    def point(self, values: Floats) -> Iterate:
        z = values[self.z].clip(0, 1)
        z = np.where(np.abs(z - z.round()) < 1e-9, z.round(), z)
        return Iterate(values[self.x], z, values[self.theta])

    def cut(self, point: Iterate, precision: float) -> bool:
        """Add known cuts that the point breaks, unless they only add `precision` to its cost."""
        x, z, theta = point.x, point.z, point.theta
        count = len(self._limits)
        self._add(*self.mixing.violated(x, z))
        self._add(*self.feasibility.violated(x, z, theta)[:2])
        matrix, limits, depth = self.optimality.violated(x, z, theta, max(precision / 2, 1e-6))
        if depth > precision:
            self._add(matrix, limits)
        return len(self._limits) > count

    def add_cost_cuts(self, program: Program, x: Floats) -> None:
        """Add each scenario's best optimality cuts at x, for when it holds and when it fails."""
        ones = np.ones(len(self.z))
        for z in (0 * ones, ones):
            matrix, limits, _ = self.optimality.violated(x, z, -1e12 * ones)
            if program is self.program:
                self._add(matrix, limits)
            else:
                _add_rows(program, matrix, limits)

    def drop_slack_cuts(self, values: Floats) -> None:
        slack = self._cuts @ values - self._limits > 1e-7 * np.abs(self._limits).clip(min=1)
        self._idle = np.where(slack, np.pad(self._idle, (0, len(slack) - len(self._idle))) + 1, 0)
        slack = self._idle > tuning.IDLE_ROUNDS
        self._idle = self._idle[~slack]
        self.program.delete_rows(self.program.row_count - len(slack) + np.flatnonzero(slack))
        self._cuts = self._cuts[np.flatnonzero(~slack)]
        self._limits, self._directions = self._limits[~slack], self._directions[~slack]

    def _add(
        self, matrix: sparse.csr_array, limits: Floats, directions: Ints | None = None
    ) -> None:
        if len(limits):
            matrix.resize((len(limits), self._cuts.shape[1]))
            _add_rows(self.program, matrix, limits)
            self._cuts = sparse.vstack([self._cuts, matrix], format="csr")
            self._limits = np.append(self._limits, limits)
            directions = np.full(len(limits), NO_DIRECTION) if directions is None else directions
            self._directions = np.append(self._directions, directions)


def _add_rows(program: Program, matrix: sparse.csr_array, limits: Floats) -> None:
    entries = matrix.tocoo()
    endless = np.full(len(limits), math.inf)
    program.add_sparse_rows(entries.row, entries.col, entries.data, limits, endless)
