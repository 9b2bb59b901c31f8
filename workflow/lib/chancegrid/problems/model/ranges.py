"""Proven limits, by LP over each scenario alone: the range of x, and the M of each chance row."""

import math
from collections.abc import Iterator

import numpy as np

from chancegrid.domain.arrays import Floats, Ints
from chancegrid.problems.model import tuning
from chancegrid.problems.model.cutoff import prove
from chancegrid.problems.model.recourse import Undecided, batches
from chancegrid.problems.model.stages import TwoStage
from chancegrid.solver.program import Program, Term
from chancegrid.solver.search import Search

ENDLESS = 1e11  # an LP is stopped here, and what reaches it counts as having no limit
MARGIN = 1e-7  # a limit from an LP is widened by this share, for the solver's tolerance


class Box:
    """The range of x. It holds every plan that is still of interest, and only narrows."""

    def __init__(self, model: TwoStage, search: Search[Floats]) -> None:
        self._model, self._search = model, search
        self.limits = np.array([model.lower, model.upper])[:, : model.first]  # (side, x)
        self._tried = np.zeros(self.limits.shape, dtype=bool)
        self.narrow(*self.limits)
        self._faces = Program(maximise=True)  # the range, less what `confine` has cut off
        self._x = self._faces.add_columns(None, (model.first,))
        model.shared.add_to(self._faces, model.scenarios[:1], self._x[None])

    def confine(self, slopes: Floats, limits: Floats) -> None:
        """Learn that slopes[i]·x ≤ limits[i]."""
        self._faces.add_rows(limits.shape, [(slopes, self._x[None])], upper=limits)

    def reach(self, slopes: Floats) -> Floats:
        """The most of slopes[i]·x, by LP. Each must be finite at its `corner`."""
        self._faces.set_bounds(self._x, *self.limits)
        distinct, place = np.unique(slopes, axis=0, return_inverse=True)
        reach = np.full(len(distinct), math.inf)
        for index, line in enumerate(distinct):
            self._faces.set_costs(self._x, line)
            outcome = self._faces.solve(seconds=self._search.remaining)
            if outcome.status != "optimal":
                break
            reach[index] = widened(outcome.bound)
        return reach[place]

    def narrow(self, lower: Floats, upper: Floats) -> None:
        integer = self._model.integer[: self._model.first]
        lower = np.where(integer, np.ceil(lower - 1e-6), lower)
        upper = np.where(integer, np.floor(upper + 1e-6), upper)
        self.limits = np.array([self.limits[0].clip(min=lower), self.limits[1].clip(max=upper)])

    def shrink(self, axes: Floats) -> None:
        """Move sides in to their `reach`. Each axis is 1 or −1 for one x, and 0 for the others."""
        limits, (row, column) = self.limits.copy(), np.nonzero(axes)
        limits[(axes[row, column] > 0) * 1, column] = axes[row, column] * self.reach(axes)
        self.narrow(*limits)

    def corner(self, slopes: Floats) -> Floats:
        """The x at which each row of slopes is greatest; 0 where the slope is."""
        return np.where(slopes > 0, self.limits[1], np.where(slopes < 0, self.limits[0], 0.0))

    def limit(self, slopes: Floats) -> None:
        """Narrow the sides towards which any of the slopes rise, each only once.

        Of any K + 1 scenarios one holds, so x_j is at most the (K + 1)-th least of the greatest
        values that single scenarios allow it.
        """
        model, budget = self._model, self._model.budget
        wanted = np.array([(slopes < 0).any(axis=0), (slopes > 0).any(axis=0)]) & ~self._tried
        if not wanted.any():
            return
        self._tried |= wanted
        side, column = np.nonzero(wanted)
        sign, scenarios = 2.0 * side - 1, model.scenarios[: tuning.SAMPLE * (budget + 1)]
        goals = [(column[[k]], np.full((len(model.cost), 1), sign[k])) for k in range(len(side))]
        reach = self.greatest(goals, scenarios, np.arange(len(model.chance)))
        if np.isneginf(reach).all(axis=1).sum() > budget:
            prove(self._search, math.inf)
            raise Undecided
        found = self.limits.copy()
        found[side, column] = sign * np.sort(reach, axis=0)[budget]
        self.narrow(*found)

    def greatest(self, goals: list[tuple[Ints, Floats]], scenarios: Ints, rows: Ints) -> Floats:
        """The most of each goal, (scenario, goal), under these rows and with integers relaxed.

        A goal is some columns and their (scenario, column) coefficients. The answer is −∞ where a
        scenario has no solution, and +∞ where there is no limit.
        """
        size = len(self._model.names) + len(rows)
        parts = [scenarios[part] for part in batches(len(scenarios), size)]
        reach = np.vstack([one for part in parts for one in self._greatest(goals, part, rows)])
        return np.where(
            reach < ENDLESS / 2, reach + MARGIN * np.abs(reach).clip(1, ENDLESS), np.inf
        )

    def _greatest(
        self, goals: list[tuple[Ints, Floats]], scenarios: Ints, rows: Ints
    ) -> Iterator[Floats]:
        model, program, count = self._model, Program(maximise=True), len(scenarios)
        x = program.add_columns(
            None, (count, model.first), lower=self.limits[0], upper=self.limits[1]
        )
        y = model.add_recourse(program, np.zeros((count, len(model.names) - model.first)))
        columns = np.hstack([x, y])
        model.shared.add_to(program, np.zeros(count, dtype=int), x)
        model.rows.take(rows).add_to(program, scenarios, columns)
        level = program.add_columns(None, (count,), lower=-math.inf, upper=ENDLESS, cost=1)
        reach = np.empty((count, len(goals)))
        for index, (goal, weights) in enumerate(goals):
            terms: list[Term] = [(weights[scenarios], columns[:, goal]), (-1, level)]
            added = program.add_rows((count,), terms, lower=0)
            outcome = program.solve(seconds=self._search.remaining)
            if outcome.status == "infeasible":
                if count == 1:
                    yield np.full((1, len(goals)), -math.inf)
                for half in np.array_split(scenarios, 2) if count > 1 else ():
                    yield from self._greatest(goals, half, rows)
                return
            if outcome.status != "optimal":
                raise Undecided
            reach[:, index] = outcome.solution[level]
            program.delete_rows(added)
        yield reach


def widened(limit: float) -> float:
    return limit + MARGIN * max(abs(limit), 1)
