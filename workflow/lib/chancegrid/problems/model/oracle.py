"""Solve the scenarios at the master's x: learn cuts from them, and offer the plan if it is one."""

from contextlib import suppress

import numpy as np

from chancegrid.domain.arrays import Floats, Ints
from chancegrid.domain.errors import VerificationError
from chancegrid.problems.model.master import Iterate, Master
from chancegrid.problems.model.recourse import FEASIBLE, Recourse, Tangents
from chancegrid.problems.model.stages import TwoStage
from chancegrid.solver.search import Search


class Oracle:
    def __init__(self, model: TwoStage, master: Master, search: Search[Floats]) -> None:
        self._model, self._master, self._search = model, master, search
        every, hard = np.arange(len(model.chance)), np.flatnonzero(~model.chance)
        self._held = [Recourse(model, every, search, priced) for priced in (False, True)]
        self._failed = [Recourse(model, hard, search, priced) for priced in (False, True)]
        rows, count = model.rows, len(model.cost)
        self._failure_needs_x = bool(rows.having(rows.column < model.first)[hard].any())
        self._base = np.zeros((count, model.first + 1))  # below the cost of each failed scenario
        self._failed_y = np.zeros((count, len(model.names) - model.first))
        self._started = False
        self._last = (b"", b"")
        self.given_up = np.empty(0, dtype=int)  # the K scenarios that the last x would best give up
        # A chance row without recourse is its own cut.
        alone = np.flatnonzero(
            model.chance & ~rows.varying & ~rows.having(rows.column >= model.first)
        )
        slopes = rows.weighted(np.eye(len(every))[alone], np.zeros(len(alone), int), model.first)
        master.mixing.add(-slopes, -rows.lower[:, alone].T)

    def visit(self, point: Iterate) -> bool:
        """Learn from a point. False if there was nothing to learn, as it was the last one too."""
        model, master, x = self._model, self._master, point.x
        if self._last == (key := (x.round(10).tobytes(), (point.z > 0).tobytes())):
            return False
        self._last = key
        misses = held = self._held[0].at(x, model.scenarios)
        self._learn_feasibility(misses)
        saving = np.zeros(len(model.cost))
        if model.has_recourse_cost:
            held = self._held[1].at(x, model.scenarios, _with_margin(misses.value))
            if not self._started:
                self._fail(x, model.scenarios)
            saving = held.value - self._base @ np.append(x, 1)
        must_fail = misses.value > FEASIBLE
        given_up = np.lexsort((-saving, -misses.value * must_fail))[: model.budget]
        if not self._started and not model.has_recourse_cost:
            self._fail(x, model.scenarios)
        elif self._started and self._failure_needs_x:
            self._fail(x, np.union1d(given_up, np.flatnonzero(point.z)))
        self._started = True
        if model.has_recourse_cost:
            base = self._base if model.budget else held.plane
            master.optimality.add(model.scenarios, base, held.plane - base)
        if must_fail.sum() <= model.budget:
            y = held.y.copy()
            fails = given_up[must_fail[given_up] | (saving[given_up] > 0)]
            y[fails] = self._failed_y[fails]
            offer(model, self._search, np.hstack([np.tile(x, (len(y), 1)), y]))
        self.given_up = given_up
        return True

    def _fail(self, x: Floats, scenarios: Ints) -> None:
        """Solve scenarios without their chance rows."""
        if not self._model.budget:
            return
        found = misses = self._failed[0].at(x, scenarios)
        broken = misses.value > FEASIBLE
        planes = misses.plane[broken]
        self._master.feasibility.add(scenarios[broken], planes, np.zeros_like(planes))
        if self._model.has_recourse_cost:
            found = self._failed[1].at(x, scenarios, _with_margin(misses.value))
            self._base[scenarios] = found.plane
            self._master.optimality.add(scenarios, found.plane, np.zeros_like(found.plane))
        self._failed_y[scenarios] = found.y

    def _learn_feasibility(self, misses: Tangents) -> None:
        rows, broken = self._model.rows, misses.value > FEASIBLE
        own = broken & misses.duals[:, rows.varying].any(axis=1)
        planes = misses.plane[own]
        base = np.zeros_like(planes) if self._model.budget else planes
        self._master.feasibility.add(np.flatnonzero(own), base, planes - base)

        common = np.flatnonzero(broken & ~own)
        common = common[np.unique(misses.duals[common].round(9), axis=0, return_index=True)[1]]
        duals, planes = misses.duals[common], misses.plane[common]
        # Each ray's value in each scenario, less a constant; −∞ where one of its rows is absent.
        weights = np.hstack([duals.clip(min=0), duals.clip(max=0)])
        limits = np.hstack([rows.lower, rows.upper])
        weights *= np.isfinite(limits[common])
        value = weights @ np.nan_to_num(limits, posinf=0, neginf=0).T
        value[np.abs(weights) @ np.isinf(limits).T > 0] = -np.inf
        shift = value - value[np.arange(len(common)), common][:, None]
        self._master.mixing.add(planes[:, :-1], -planes[:, -1:] - shift)


def offer(model: TwoStage, search: Search[Floats], plan: Floats) -> bool:
    """Offer a plan, (scenario, column), with its integers rounded. False if it is infeasible."""
    plan = np.where(model.integer, plan.round(), plan).clip(model.lower, model.upper) + 0.0
    feasible = False
    with suppress(VerificationError):
        model.objective(plan)
        feasible = True
    if feasible:
        search.offer(plan)
    return feasible


def _with_margin(misses: Floats) -> Floats:
    return np.where(misses > 0, misses * (1 + 1e-9) + 1e-9, 0.0)
