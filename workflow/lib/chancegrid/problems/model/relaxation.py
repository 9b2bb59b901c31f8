"""The master's LP, cut until its solution stands."""

import math

import numpy as np

from chancegrid.domain.arrays import Floats
from chancegrid.problems.model import tuning
from chancegrid.problems.model.cutoff import prove
from chancegrid.problems.model.master import Iterate, Master
from chancegrid.problems.model.oracle import Oracle
from chancegrid.problems.model.ranges import ENDLESS, Box
from chancegrid.problems.model.recourse import Undecided, optimum
from chancegrid.problems.model.stages import TwoStage
from chancegrid.solver.search import Search


class CutLoop:
    """Any step may raise Undecided; what was proven stays true. None means no point is left."""

    def __init__(self, model: TwoStage, search: Search[Floats]) -> None:
        self.model, self.search = model, search
        self.box = Box(model, search)
        self.master = Master(model, self.box)
        self.oracle = Oracle(model, self.master, search)
        self.level = 0.0  # the master's last value

    @property
    def precision(self) -> float:
        """A cost that is too small to cut for."""
        return tuning.PRECISION * self.search.target_gap * max(abs(self.level), 1)

    def start(self) -> Iterate | None:
        """Cut the LP from scratch. Until the cuts limit x, a fence far out does."""
        master = self.master
        anywhere = master.copy()
        anywhere.set_bounds(master.theta, 0, 0)
        anywhere.set_costs(master.x, 0)
        point = master.point(optimum(anywhere, self.search).solution)
        self.oracle.visit(point)
        master.add_cost_cuts(master.program, point.x)
        sizes = np.abs(np.append(self.model.rows.lower, self.box.limits))
        fence = min(1e4 * sizes[np.isfinite(sizes)].max(initial=100), ENDLESS)
        master.program.set_bounds(master.x, *self.box.limits.clip(-fence, fence))
        if (fenced := self.converge()) and np.abs(fenced.x).max(initial=0) > fence / 2:
            raise Undecided
        return self.bound()

    def bound(self) -> Iterate | None:
        """Cut the LP over the whole range of x, and prove its value."""
        self.master.program.set_bounds(self.master.x, *self.box.limits)
        point = self.converge()
        prove(self.search, self.level if point else math.inf)
        return point

    def strengthen(self) -> Iterate | None:
        """The same, once each M that the LP leans on is as small as is known."""
        point, anew = self.bound(), True
        while point and not self.search.done and self.master.tighten(point, anew=anew):
            level, point, anew = self.level, self.bound(), False
            if self.level < level + self.precision:
                break
        return point

    def converge(
        self, *, visit: bool = True, integer: bool = False, drop: bool = True
    ) -> Iterate | None:
        """Cut within the present bounds: by known cuts first, and then by a `visit`."""
        master, search, last, dropped_at = self.master, self.search, None, -math.inf
        levels, visited_at = [-math.inf] * tuning.TAIL_ROUNDS, -math.inf
        while True:
            outcome = master.program.solve(
                seconds=search.remaining, relax=not integer, gap=search.target_gap / 10
            )
            if outcome.status == "infeasible":
                return None
            if outcome.status != "optimal" or outcome.objective is None:
                raise Undecided
            values, self.level = outcome.solution, outcome.objective
            point = master.point(values)
            stuck = last is not None and np.array_equal(values, last)  # in the solver's tolerance
            last = values
            levels.append(self.level)
            rise = self.level - levels[-1 - tuning.TAIL_ROUNDS]
            tailing = rise < self.precision and (point.z % 1).any()  # only a plan must be exact
            if drop and not integer and self.level > dropped_at + self.precision + 1e-9:
                master.drop_slack_cuts(values)  # only after a rise, so that it cannot go round
                dropped_at = self.level
            if not (stuck or tailing) and master.cut(point, self.precision):
                continue
            if tailing and self.level < visited_at + self.precision:
                return point
            learnt, visited_at = visit and self.oracle.visit(point), self.level
            if not (learnt and master.cut(point, self.precision)):
                return point
