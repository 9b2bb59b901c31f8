"""The master LP, over the promise x, the failures z and the mean cost of recourse."""

from dataclasses import dataclass

import numpy as np

from chancegrid.domain.arrays import Bools, Floats, Ints
from chancegrid.problems.jcc.methods.luedtke.costs import CostCut, cost_cut
from chancegrid.problems.jcc.methods.luedtke.feasibility import Directions, MixingSets
from chancegrid.problems.jcc.methods.luedtke.tuning import IDLE_ROUNDS
from chancegrid.problems.jcc.recourse.plans import Planner
from chancegrid.solver.program import Program, Term

OPTIONS = {"presolve": "off"}


@dataclass(frozen=True, eq=False)
class MasterPoint:
    promise: Floats  # (T,)
    fails: Floats  # (n,)
    cost: float  # of the scenarios that are kept, summed
    bound: float


class ProfitMaster:
    """Of the scenarios that are `open`, exactly `failures` fail. All the others fail too."""

    def __init__(
        self, planner: Planner, directions: Directions, open: Bools, failures: int
    ) -> None:
        case = self._case = planner.case
        self._recourse, self._directions = planner.recourse, directions
        self._wind, self._failures = case.wind[open], failures
        self._mixing = MixingSets(directions, self._wind, failures)
        self.box = np.array([0 * case.cap, np.where(case.revenue > 0, case.cap, 0.0)])
        program = self.program = Program(maximise=True)
        floor, n = planner.released.cost, case.scenarios
        self.promise = program.add_columns(
            "promise", (case.hours,), upper=self.box[1], cost=case.period_revenue
        )
        self.fails = program.add_columns(
            "fails", (len(self._wind),), upper=min(failures, 1), cost=-floor[open] / n
        )
        self._cost = program.add_columns("cost", (), lower=-np.inf, cost=-1.0)
        program.set_constant(-floor[~open].sum() / n)
        program.add_rows((), [(1, self.fails)], lower=failures, upper=failures)
        terms: list[Term] = [(1, self._cost), (floor[open] / n, self.fails)]
        program.add_rows((), terms, lower=floor[open].sum() / n)
        # For each later row: the cut that it is part of, and how long that has been idle.
        self._cut: Ints = np.zeros(0, dtype=np.int64)
        self._idle: Ints = np.zeros(0, dtype=np.int64)
        self._spare_columns: dict[int, Ints] = {}
        self._serial = self.work = 0

    def solve(self, seconds: float) -> MasterPoint | None:
        """None if the time runs out."""
        outcome = self.program.solve(seconds=seconds, relax=True, options=OPTIONS)
        if outcome.values is None:
            return None
        self.work += self.program.row_count
        used = np.isin(self._cut, self._cut[abs(outcome.duals[2:]) > 1e-12])
        self._idle = np.where(used, 0, self._idle + 1)
        return self.point(outcome.values, outcome.bound)

    def point(self, values: Floats, bound: float) -> MasterPoint:
        cost = float(values[self._cost]) * self._case.scenarios
        promise = np.clip(values[self.promise], *self.box)
        return MasterPoint(promise, values[self.fails].clip(0, 1), cost, bound)

    def separate(self, point: MasterPoint, tolerance: float) -> bool:
        """Add the cuts that the point breaks, the cost's by more than `tolerance`, if any."""
        case, wind, (promise, fails) = self._case, self._wind, (point.promise, point.fails)
        self.work += wind.size // 10
        done = self._recourse(np.broadcast_to(promise, wind.shape), wind)
        if (short := done.failed & (fails < 1 - 1e-6)).any():
            self._directions.extend(promise, wind[short], 1 - fails[short])
        rows, limits = self._mixing.violated(promise, fails)
        cut, tolerance = None, tolerance * case.scenarios
        if done.cost @ (1 - fails) > point.cost + tolerance:
            water = np.where(
                done.failed[:, None, None], self._capped(done.water_value), done.water_value
            )
            cut = cost_cut(case, wind, self._failures, water, promise, self.box)
            cut = cut if cut.at(promise, fails) > point.cost + tolerance else None
        if cut is None and not len(limits):
            return False
        self._drop_idle()
        if len(limits):
            columns = np.append(self.promise, self.fails)
            self.program.add_rows(limits.shape, [(rows, columns[None])], upper=limits)
            self._record(np.arange(len(limits)))
        if cut is not None:
            self._add_cost_cut(cut)
        return True

    def _capped(self, water: Floats) -> Floats:
        """On a day that falls short, the penalty inflates the water values past any real cost."""
        case = self._case
        price = case.backup_cost.max() * bool(case.capacity)
        most = [[(price + one.charge_cost) / one.charge_efficiency] for one in case.storage]
        return np.minimum(water, most)

    def _add_cost_cut(self, cut: CostCut) -> None:
        program, n = self.program, self._case.scenarios
        free = [serial for serial in self._spare_columns if serial not in self._cut]
        periods = (
            self._spare_columns.pop(free[0])
            if free
            else program.add_columns(None, self.promise.shape, lower=-np.inf)
        )
        self._spare_columns[self._serial] = periods
        terms: list[Term] = [(1, self._cost), (cut.kept / n, self.fails), (-1, periods)]
        program.add_rows((), terms, lower=cut.kept.sum() / n)
        order = np.argsort(cut.slope, axis=0)
        slope, intercept = (np.take_along_axis(a, order, 0) for a in (cut.slope, cut.intercept))
        distinct = np.diff(slope, axis=0, prepend=-np.inf) > 1e-9 * n
        terms = [(1, periods), (-slope / n, self.promise)]
        program.add_rows(slope.shape, terms, lower=intercept / n, where=distinct)
        self._record(np.zeros(1 + distinct.sum(), dtype=np.int64))

    def _record(self, cuts: Ints) -> None:
        self._cut = np.append(self._cut, self._serial + cuts)
        self._idle = np.append(self._idle, 0 * cuts)
        self._serial = int(self._cut[-1]) + 1

    def _drop_idle(self) -> None:
        if (idle := self._idle >= IDLE_ROUNDS).any():
            self.program.delete_rows(2 + np.flatnonzero(idle))
            self._cut, self._idle = self._cut[~idle], self._idle[~idle]
