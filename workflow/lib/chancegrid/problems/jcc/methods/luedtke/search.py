"""Branch and cut on the failures z."""

import heapq
import math
from itertools import count

import numpy as np

from chancegrid.domain.arrays import Floats
from chancegrid.domain.producer import JccSolution
from chancegrid.problems.jcc.methods.luedtke import tuning
from chancegrid.problems.jcc.methods.luedtke.feasibility import Directions
from chancegrid.problems.jcc.methods.luedtke.master import MasterPoint, ProfitMaster
from chancegrid.problems.jcc.recourse.plans import Planner
from chancegrid.solver.search import GAP_ROUNDING, Search


class BranchAndCut:
    def __init__(self, planner: Planner, search: Search[JccSolution]) -> None:
        self._planner, self._search, self._case = planner, search, planner.case
        self._directions = Directions(self._case)
        everyone = np.ones(self._case.scenarios, dtype=bool)
        self._master = ProfitMaster(
            planner, self._directions, everyone, self._case.allowed_failures
        )
        self._tried: set[bytes] = set()
        self._review = 0, math.inf  # the work at which to look again, and the gap left before

    def run(self) -> None:
        search, master, serial = self._search, self._master, count()
        # By −bound. A node lists the scenarios that are fixed, and whether each fails.
        waiting: list[tuple[float, int, dict[int, bool]]] = [(-math.inf, next(serial), {})]
        settled = -math.inf  # the highest bound of a node that was not split
        for node in count():
            if not waiting or search.done:
                return
            key, _, fixed = heapq.heappop(waiting)
            limits = np.repeat([[0.0], [1.0]], self._case.scenarios, axis=1)
            limits[:, list(fixed)] = list(fixed.values())
            master.program.set_bounds(master.fails, *limits)
            point = self._converge(master, tuning.NODE_ROUNDS if node else tuning.ROOT_ROUNDS)
            if point is None:
                return
            bound, doubt = min(-key, point.bound), np.minimum(point.fails, 1 - point.fails)
            whole = doubt.max() < 1e-6
            if bound > self._cutoff and (whole or node % tuning.NODES_PER_PLAN == 0):
                self._try(point.fails)
            if bound > self._cutoff and not whole:
                scenario = int((doubt * point.fails).argmax())
                for fails in (True, False):
                    heapq.heappush(waiting, (-bound, next(serial), fixed | {scenario: fails}))
            else:
                settled = max(settled, bound)
            search.prove(max(settled, -waiting[0][0]) if waiting else settled)
            if self._hopeless():
                return

    def _hopeless(self) -> bool:
        """Without a time limit: whether doubling the work has closed little of the gap left."""
        search, work = self._search, self._master.work
        if search.remaining < math.inf or work < self._review[0] or search.gap is None:
            return False
        before, left = self._review[1], search.gap - search.target_gap
        self._review = max(2 * work, tuning.LEAST_WORK), left
        return bool(left > (1 - tuning.LEAST_PROGRESS) * before)

    @property
    def _cutoff(self) -> float:
        assert self._search.objective is not None
        return self._search.objective + self._slack(self._search.objective)

    def _slack(self, profit: float) -> float:
        return (self._search.target_gap + GAP_ROUNDING / 2) * max(abs(profit), 1.0)

    def _converge(self, master: ProfitMaster, rounds: int) -> MasterPoint | None:
        bounds = []
        for _ in range(rounds):
            point = master.solve(self._search.remaining)
            if point is None or (master is self._master and point.bound <= self._cutoff):
                return point
            bounds.append(point.bound)
            tolerance = self._slack(point.bound) / 20
            if master is self._master and len(bounds) > 8 and bounds[-6] - bounds[-1] < tolerance:
                break
            if not master.separate(point, tolerance):
                break
        return point

    def _try(self, fails: Floats) -> None:
        """Give up the likeliest scenarios, and find the best promise for the others."""
        kept = np.ones(len(fails), dtype=bool)
        kept[np.argsort(-fails, kind="stable")[: self._case.allowed_failures]] = False
        if kept.tobytes() in self._tried:
            return
        self._tried.add(kept.tobytes())
        master = ProfitMaster(self._planner, self._directions, kept, 0)
        if point := self._converge(master, tuning.ROOT_ROUNDS):
            self._search.offer(self._planner.plan(point.promise))
        self._master.work += master.work
