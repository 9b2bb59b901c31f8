"""The scenarios' linear programs at a given x: how far from feasible each is, and its cost."""

import math
from dataclasses import dataclass

import numpy as np

from chancegrid.domain.arrays import Floats, Ints
from chancegrid.problems.model import tuning
from chancegrid.problems.model.stages import Rows, TwoStage
from chancegrid.solver.program import ABSENT, Program
from chancegrid.solver.run import Outcome
from chancegrid.solver.search import Search

FEASIBLE = 5e-7  # a scenario that misses its rows by less holds
ZERO = 1e-10  # a smaller dual is rounding


class Undecided(Exception):
    """The time is up, or a step met a program without an optimum."""


@dataclass(frozen=True, eq=False)
class Tangents:
    """A convex function of x in some scenarios: its value here, and a plane below it."""

    value: Floats  # (scenario,)
    plane: Floats  # (scenario, x + 1): the slopes, then the constant
    duals: Floats  # (scenario, row)
    y: Floats  # (scenario, column)


class Recourse:
    """Solves many scenarios as one block-diagonal LP, each batch from its last basis.

    Without `priced` it finds the least τ by which the rows that hold x, and the chance rows, must
    all be eased. Its duals are then the extreme rays that give feasibility cuts.
    """

    def __init__(self, model: TwoStage, rows: Ints, search: Search[Floats], priced: bool) -> None:
        self.rows: Rows = model.rows.take(rows)
        self._model, self._search, self._priced = model, search, priced
        self._elastic = model.chance[rows] | self.rows.having(self.rows.column < model.first)
        self._batches: dict[bytes, tuple[Program, Ints, Ints]] = {}

    def at(self, x: Floats, scenarios: Ints, eased: Floats | None = None) -> Tangents:
        """`eased` is each scenario's τ, without which a priced LP may have no solution."""
        model, rows, elastic = self._model, self.rows, self._elastic
        eased = np.zeros(len(scenarios)) if eased is None else eased
        lower = (rows.lower[scenarios] - rows.times(x, scenarios) - eased[:, None])[:, elastic]
        duals = np.zeros((len(scenarios), len(elastic)))
        found = np.zeros((len(scenarios), len(model.names) - model.first + 1))  # y, then τ
        for part in batches(len(scenarios), found.shape[1] + len(elastic)):
            program, columns, added = self._batch(
                scenarios[part], len(scenarios) == len(model.cost)
            )
            program.set_row_limits(added[:, elastic], lower[part], math.inf)
            outcome = optimum(program, self._search)
            found[part], duals[part] = outcome.solution[columns], outcome.duals[added]
        y, duals = found[:, :-1], np.where(np.abs(duals) > ZERO, duals, 0.0)
        value = (model.cost[scenarios, model.first :] * y).sum(1) if self._priced else found[:, -1]
        slope = -rows.weighted(duals, scenarios, model.first)
        constant = value + eased * duals[:, elastic].sum(axis=1) - slope @ x
        return Tangents(value, np.column_stack([slope, constant]), duals, y)

    def _batch(self, scenarios: Ints, keep: bool) -> tuple[Program, Ints, Ints]:
        if (key := scenarios.tobytes()) in self._batches:
            return self._batches[key]
        model, program = self._model, Program()
        y = model.add_recourse(program, model.cost[scenarios, model.first :] * self._priced)
        ease = program.add_columns(
            None, scenarios.shape, upper=0 if self._priced else math.inf, cost=not self._priced
        )
        columns = np.hstack([np.full((len(scenarios), model.first), ABSENT), y])
        added = self.rows.add_to(program, scenarios, columns, (ease, self._elastic.astype(float)))
        batch = program, np.column_stack([y, ease]), added
        if keep:
            self._batches[key] = batch
        return batch


def batches(count: int, size: int) -> list[slice]:
    """Split `count` scenarios with `size` columns and rows each."""
    step = max(tuning.BATCH_COLUMNS // max(size, 1), 1)
    return [slice(start, start + step) for start in range(0, count, step)]


def optimum(program: Program, search: Search[Floats]) -> Outcome:
    outcome = program.solve(seconds=search.remaining, relax=True, options={"presolve": "off"})
    if outcome.status != "optimal":
        raise Undecided
    return outcome
