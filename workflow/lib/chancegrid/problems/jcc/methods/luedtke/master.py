"""The master LP, over the promise x, the failures z and the mean cost of recourse."""

from dataclasses import dataclass

import numpy as np

from chancegrid.domain.arrays import Floats, Ints
from chancegrid.problems.jcc.methods.luedtke.costs import CostCut, cost_cut, lifted
from chancegrid.problems.jcc.methods.luedtke.duality import deflated
from chancegrid.problems.jcc.methods.luedtke.feasibility import Directions, MixingSets
from chancegrid.problems.jcc.methods.luedtke.tuning import IDLE_ROUNDS
from chancegrid.problems.jcc.recourse.plans import Planner
from chancegrid.solver.program import Option, Program, Term

WHOLE = 1e-6  # a z this near to 0 or 1 is not fractional
FIRST_CUT = 2  # the rows before it stay
# Each solve takes a few steps from the last basis, so exact edge weights are not worth computing.
OPTIONS: dict[str, Option] = {"presolve": "off", "simplex_dual_edge_weight_strategy": 1}


@dataclass(frozen=True, eq=False)
class MasterPoint:
    promise: Floats  # (T,)
    fails: Floats  # (N,)
    cost: float  # of the scenarios that are kept, summed
    bound: float


class ProfitMaster:
    """Exactly K scenarios fail, since giving up one more never costs anything."""

    def __init__(self, planner: Planner) -> None:
        case, floor = planner.case, planner.released.cost
        self._case, self._planner, self._directions = case, planner, Directions(case)
        n, failures = case.scenarios, case.allowed_failures
        self._mixing = MixingSets(self._directions, case.wind, failures)
        self._top = np.where(case.revenue > 0, case.cap, 0.0)
        program = self._program = Program(maximise=True)
        add = program.add_columns
        self._promise = add(None, (case.hours,), upper=self._top, cost=case.period_revenue)
        self._fails = add(None, (n,), upper=1, cost=-floor / n)
        self._cost = add(None, (), lower=-np.inf, cost=-1.0)
        program.add_rows((), [(1, self._fails)], lower=failures, upper=failures)
        program.add_rows((), [(1, self._cost), (floor / n, self._fails)], lower=floor.mean())
        # For each later row: the serial number of its cut, and for how long it has been idle.
        self._cut: Ints = np.zeros(0, dtype=np.int64)
        self._idle: Ints = np.zeros(0, dtype=np.int64)
        self._periods: dict[int, Ints] = {}  # each cost cut's columns, used again once it is gone
        self._serial = 0
        self.work = 0  # the sizes of what was solved, summed

    def fix(self, fails: dict[int, int]) -> None:
        """Fix the z of these scenarios, and free all the others."""
        limits = np.repeat([[0.0], [1.0]], self._case.scenarios, axis=1)
        limits[:, list(fails)] = list(fails.values())
        self._program.set_bounds(self._fails, *limits)

    def solve(self, seconds: float) -> MasterPoint | None:
        """None if the time runs out."""
        outcome = self._program.solve(seconds=seconds, options=OPTIONS)
        if outcome.status == "infeasible":  # too many z are fixed
            return MasterPoint(0 * self._top, np.zeros(self._case.scenarios), 0.0, -np.inf)
        if (values := outcome.values) is None:
            return None
        self.work += self._program.row_count
        used = abs(outcome.duals[FIRST_CUT:]) > 1e-12
        self._idle = np.where(used, 0, self._idle + 1)
        promise, fails = values[self._promise].clip(0, self._top), values[self._fails].clip(0, 1)
        cost = float(values[self._cost]) * self._case.scenarios
        return MasterPoint(promise, fails, cost, outcome.bound)

    def separate(self, point: MasterPoint, tolerance: float, *, new: bool) -> bool:
        """Add cuts that the point breaks, if any. Only `new` ones need the recourse solved."""
        cut = self._ask_recourse(point, tolerance * self._case.scenarios) if new else None
        rows, limits = self._mixing.violated(point.promise, point.fails)
        if cut is None and not len(limits):
            return False
        if (idle := self._idle >= IDLE_ROUNDS).any():
            self._program.delete_rows(FIRST_CUT + np.flatnonzero(idle))
            self._cut, self._idle = self._cut[~idle], self._idle[~idle]
        if len(limits):
            columns = np.append(self._promise, self._fails)
            self._program.add_rows(limits.shape, [(rows, columns[None])], upper=limits)
            self._record(np.arange(len(limits)))
        if cut is not None:
            self._add_cost_cut(cut)
        return True

    def _ask_recourse(self, point: MasterPoint, tolerance: float) -> CostCut | None:
        """Learn the directions in which scenarios fall short, and return a cut on the cost."""
        case, promise, fails = self._case, point.promise, point.fails
        self.work += case.wind.size // 10
        done, others = self._planner.operate(promise), fails < 1 - WHOLE
        if (short := done.failed & others).any():
            self._directions.extend(promise, case.wind[short], 1 - fails[short])
        if done.cost @ (1 - fails) <= point.cost + tolerance:
            return None
        if len(case.storage) > 1 and not short.any():
            # On the edge of what a day can keep, a linear program may return the penalty's duals.
            done = self._planner.operate((promise - 10 * WHOLE).clip(min=0))
        water = deflated(case, done.water_value, promise - case.wind)
        cut = cost_cut(case, case.wind, case.allowed_failures, water, promise, self._top)
        if cut.at(promise, fails) <= point.cost + tolerance and not others.all():
            left = case.allowed_failures - int((~others).sum())
            cut = cost_cut(case, case.wind[others], left, water[others], promise, self._top)
            cut = lifted(cut, others, self._planner.released.cost)
        return cut if cut.at(promise, fails) > point.cost + tolerance else None

    def _add_cost_cut(self, cut: CostCut) -> None:
        program, n = self._program, self._case.scenarios
        if gone := [serial for serial in self._periods if serial not in self._cut]:
            periods = self._periods.pop(gone[0])
        else:
            periods = program.add_columns(None, self._promise.shape, lower=-np.inf)
        self._periods[self._serial] = periods
        distinct = np.diff(cut.slope, axis=0, prepend=-1.0) > 0
        bends = distinct.sum(axis=0) > 1
        terms: list[Term] = [(1, self._cost), (cut.kept / n, self._fails), (-1.0 * bends, periods)]
        terms.append((-cut.slope[0] * ~bends / n, self._promise))
        program.add_rows((), terms, lower=(cut.kept.sum() + cut.intercept[0] @ ~bends) / n)
        terms, rows = [(1, periods), (-cut.slope / n, self._promise)], distinct & bends
        program.add_rows(rows.shape, terms, lower=cut.intercept / n, where=rows)
        self._record(np.zeros(1 + rows.sum(), dtype=np.int64))

    def _record(self, cuts: Ints) -> None:
        self._cut = np.append(self._cut, self._serial + cuts)
        self._idle = np.append(self._idle, 0 * cuts)
        self._serial = int(self._cut[-1]) + 1
