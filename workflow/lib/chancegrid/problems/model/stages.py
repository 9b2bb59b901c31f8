"""The talk's model (1) as matrices. It minimises, and its columns are x and then y."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from chancegrid.domain.arrays import Bools, Floats, Ints
from chancegrid.domain.errors import VerificationError
from chancegrid.solver.program import Program

SLACK = 9e-7  # how far a plan may miss a limit: just inside what the verifier allows


@dataclass(frozen=True, eq=False)
class Rows:
    """lower ≤ A v ≤ upper in each scenario. The matrices share one pattern."""

    names: list[str]
    row: Ints  # (entry,)
    column: Ints  # (entry,)
    value: Floats  # (scenario, entry)
    lower: Floats  # (scenario, row)
    upper: Floats  # (scenario, row)

    def take(self, rows: Ints, signs: Floats | None = None) -> "Rows":
        """These rows, which may repeat, each times its sign."""
        signs = np.ones(len(rows)) if signs is None else signs
        row, entry = _one_hot(self.row, len(self.names)).T.tocsr()[rows].nonzero()
        return Rows(
            [self.names[index] for index in rows],
            row,
            self.column[entry],
            self.value[:, entry] * signs[row],
            np.where(signs > 0, self.lower[:, rows], -self.upper[:, rows]),
            np.where(signs > 0, self.upper[:, rows], -self.lower[:, rows]),
        )

    def having(self, entries: Bools) -> Bools:
        """The rows that hold any of these entries."""
        return np.bincount(self.row[entries], minlength=len(self.names)) > 0

    @cached_property
    def varying(self) -> Bools:
        """The rows whose coefficients differ between scenarios."""
        return self.having((self.value != self.value[0]).any(axis=0))

    def times(self, values: Floats, scenarios: Ints) -> Floats:
        """A v, (scenario, row). Columns beyond those of `values` count as 0."""
        entry = np.flatnonzero(self.column < values.shape[-1])
        terms = self.value[np.ix_(scenarios, entry)] * values[..., self.column[entry]]
        return np.asarray(terms @ _one_hot(self.row[entry], len(self.names)))

    def weighted(self, duals: Floats, scenarios: Ints, columns: int) -> Floats:
        """πᵀA over the first columns, (scenario, column)."""
        entry = np.flatnonzero(self.column < columns)
        terms = self.value[np.ix_(scenarios, entry)] * duals[:, self.row[entry]]
        return np.asarray(terms @ _one_hot(self.column[entry], columns))

    def add_to(
        self,
        program: Program,
        scenarios: Ints,
        columns: Ints,
        release: tuple[Ints, Floats] | None = None,
    ) -> Ints:
        """Add each scenario's rows on its `columns`, leaving out those that are negative.

        `release` is one more column for each scenario, and its coefficient in each row.
        """
        rows = np.arange(len(scenarios) * len(self.names)).reshape(len(scenarios), len(self.names))
        parts = [(rows[:, self.row], columns[:, self.column], self.value[scenarios])]
        if release:
            parts.append((rows, release[0][:, None], release[1]))
        flat = [[array.ravel() for array in np.broadcast_arrays(*part)] for part in parts]
        row, column, value = map(np.concatenate, zip(*flat, strict=True))
        kept = (column >= 0) & (value != 0)
        limits = self.lower[scenarios].ravel(), self.upper[scenarios].ravel()
        added = program.add_sparse_rows(row[kept], column[kept], value[kept], *limits)
        return added.reshape(rows.shape)

    def broken(self, values: Floats) -> Bools:
        """(scenario, row), for values of (scenario, column)."""
        level = self.times(values, np.arange(len(values)))
        return (level < self.lower[: len(level)] - SLACK) | (
            level > self.upper[: len(level)] + SLACK
        )


@dataclass(frozen=True, eq=False)
class TwoStage:
    names: list[str]  # (column,)
    first: int  # how many of the columns are x
    budget: int  # K, the scenarios that may fail
    cost: Floats  # (scenario, column)
    constant: float
    lower: Floats  # (column,); bounds of y that differ between scenarios are among the rows
    upper: Floats
    integer: Bools
    shared: Rows  # on x alone, and the same in all scenarios, so given for one
    rows: Rows  # those that hold x, and the chance rows, have a lower limit only
    chance: Bools  # (row,)

    @property
    def scenarios(self) -> Ints:
        return np.arange(len(self.cost))

    @property
    def has_recourse_cost(self) -> bool:
        return bool(self.cost[:, self.first :].any())

    def add_first_stage(self, program: Program, lower: Floats, upper: Floats) -> tuple[Ints, Ints]:
        """Add x within a range, and z, which is 1 where a scenario may fail. Return both."""
        cost, integer = self.cost[:, : self.first].mean(axis=0), self.integer[: self.first]
        x = program.add_columns(
            None, cost.shape, lower=lower, upper=upper, cost=cost, integer=integer
        )
        z = program.add_columns(None, self.scenarios.shape, upper=min(self.budget, 1), integer=True)
        program.set_constant(self.constant)
        self.shared.add_to(program, self.scenarios[:1], x[None])
        program.add_rows((), [(1, z)], upper=self.budget)
        return x, z

    def add_recourse(self, program: Program, cost: Floats, integer: bool = False) -> Ints:
        """Add y for as many scenarios as `cost` has, and return its (scenario, column)."""
        y = slice(self.first, None)
        return program.add_columns(
            None,
            cost.shape,
            lower=self.lower[y],
            upper=self.upper[y],
            cost=cost,
            integer=self.integer[y] & integer,
        )

    def objective(self, plan: Floats) -> float:
        """The cost of a plan, (scenario, column), which must be feasible."""
        broken = self.rows.broken(plan)
        if (
            broken[:, ~self.chance].any()
            or broken.any(axis=1).sum() > self.budget
            or self.shared.broken(plan[:1]).any()
            or ((plan < self.lower - SLACK) | (plan > self.upper + SLACK)).any()
            or (plan[:, self.integer] % 1).any()
        ):
            raise VerificationError("the plan breaks a constraint")
        return float((self.cost * plan).sum(axis=1).mean()) + self.constant


def _one_hot(indices: Ints, width: int) -> sparse.csr_array:
    count = len(indices)
    return sparse.csr_array((np.ones(count), indices, np.arange(count + 1)), (count, width))
