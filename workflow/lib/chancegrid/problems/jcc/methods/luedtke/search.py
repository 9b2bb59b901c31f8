"""Branch and cut on the failures z: best first, with pseudocosts, and dives for plans."""

import heapq
import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import count

import numpy as np

from chancegrid.domain.arrays import Floats, Ints
from chancegrid.domain.producer import JccSolution
from chancegrid.problems.jcc.methods.luedtke import tuning
from chancegrid.problems.jcc.methods.luedtke.master import WHOLE, MasterPoint, ProfitMaster
from chancegrid.problems.jcc.methods.patience import Patience
from chancegrid.problems.jcc.recourse.plans import Planner
from chancegrid.solver.search import GAP_ROUNDING, Search


@dataclass(frozen=True, eq=False)
class Subtree:
    bound: float
    fixed: dict[int, int]  # z, by scenario
    scenarios: Ints  # those whose z is fractional in its relaxation
    fails: Floats  # their z


class BranchAndCut:
    def __init__(self, planner: Planner, search: Search[JccSolution]) -> None:
        self._planner, self._search, self._case = planner, search, planner.case
        self._master, self._rng = ProfitMaster(planner), np.random.default_rng(0)
        self._latest = np.zeros(self._case.scenarios)  # z in the last relaxation
        self._gap = search.target_gap
        # For fixing each z at 0 and at 1: the bound lost per unit, summed, and how often.
        self._lost, self._seen = np.zeros((2, 2, self._case.scenarios))

    def run(self) -> None:
        search, master = self._search, self._master
        self._branch(Patience(search, tuning.LEAST_WORK).exhausted)
        # A gap leaves room for a better plan. Where the search was short, it looks closer.
        end = tuning.POLISH_WORK * tuning.POLISH_GAP / max(self._gap, tuning.POLISH_GAP)
        if search.closed and master.work < end / 2 and self._gap > tuning.POLISHED_GAP:
            self._gap = tuning.POLISHED_GAP
            self._branch(lambda work: work > end or not search.remaining)

    def _branch(self, exhausted: Callable[[int], bool]) -> None:
        search, serial = self._search, count()
        root = self._relax({}, math.inf, self._best, root=True)
        search.prove(root.bound)
        if len(root.scenarios):
            ranked = np.argsort(-self._latest, kind="stable").tolist()
            self._relax(
                dict.fromkeys(ranked[: self._case.allowed_failures], 1), root.bound, self._best
            )
        waiting = [(-root.bound, next(serial), root)]
        settled = -math.inf  # the highest bound of a node that was not split
        dive_at = futile = 0  # each dive in a row that finds nothing lengthens the pause
        stack: list[Subtree] = []  # nodes near the last one, whose cuts and basis the master holds
        level = math.inf
        while (waiting or stack) and not exhausted(self._master.work):
            if not stack:
                stack.append(heapq.heappop(waiting)[2])
                level = stack[0].bound - tuning.DEPTH * (root.bound - stack[0].bound)
            parent = stack.pop()
            if not len(parent.scenarios) or parent.bound <= self._cutoff:
                settled = max(settled, parent.bound)
            elif parent.bound < level:
                heapq.heappush(waiting, (-parent.bound, next(serial), parent))
            else:
                stack += self._children(parent, diving=False)
            unsettled = [*stack, *(entry[2] for entry in waiting[:1])]
            search.prove(max([settled, *(node.bound for node in unsettled)]))
            if self._master.work >= dive_at and not exhausted(self._master.work):
                before, best = self._master.work, self._best
                self._dive()
                futile = 0 if self._best > best else futile + 1
                dive_at = self._master.work + futile * (self._master.work - before)

    def _children(self, parent: Subtree, *, diving: bool) -> list[Subtree]:
        usual = (self._lost.sum(axis=1) + 1e-9) / (self._seen.sum(axis=1) + 1)
        lost, seen = self._lost[:, parent.scenarios], self._seen[:, parent.scenarios]
        distance = np.array([parent.fails, 1 - parent.fails])
        best = int(((lost + usual[:, None]) / (seen + 1) * distance).prod(axis=0).argmax())
        scenario, children = int(parent.scenarios[best]), []
        cutoff = self._best if diving else self._cutoff
        for z in (0, 1):
            children.append(self._relax(parent.fixed | {scenario: z}, parent.bound, cutoff))
            if math.isfinite(loss := parent.bound - children[z].bound) and not diving:
                self._lost[z, scenario] += loss / distance[z, best]
                self._seen[z, scenario] += 1
        return children

    def _dive(self) -> None:
        """Choose a few of the best plan's failures anew, always following the better child."""
        assert self._search.plan is not None
        failed = np.flatnonzero(self._search.plan.marks[:, 0])
        # Those that the last node doubts are the likeliest to be freed.
        doubt = self._rng.random(len(failed)) / 2 - self._latest[failed]
        freed = min(tuning.FREED, len(failed) // 2 + 1 + int(self._rng.integers(2)))
        stay = failed[np.argsort(-doubt, kind="stable")[freed:]].tolist()
        node = self._relax(dict.fromkeys(stay, 1), math.inf, self._best)
        while len(node.scenarios) and node.bound > self._best and self._search.remaining:
            node = max(self._children(node, diving=True), key=lambda child: child.bound)

    def _relax(
        self, fixed: dict[int, int], bound: float, cutoff: float, *, root: bool = False
    ) -> Subtree:
        """Lower `bound` by cuts. A point with whole z is cut until it is a plan, and offered."""
        master, bounds, point = self._master, [], None
        diving = cutoff < self._cutoff and not root
        master.fix(fixed)
        for round in range(tuning.MOST_ROUNDS):
            if not (point := master.solve(self._search.remaining)) or point.bound <= cutoff:
                return Subtree(min(bound, point.bound) if point else bound, fixed, *_NONE)
            bounds.append(bound := min(bound, point.bound))
            if root and round % tuning.LEVEL_ROUNDS == 2:  # in case the time runs out
                self._search.offer(self._planner.plan(point.promise))
                self._search.prove(bound)
            tolerance, whole = self._slack(bound) * tuning.TOLERANCE, not len(_fractional(point))
            earlier = bounds[-1 - tuning.LEVEL_ROUNDS] if round >= tuning.LEVEL_ROUNDS else math.inf
            if not whole and (earlier - bound < tolerance if root else round >= tuning.NODE_ROUNDS):
                break
            if whole and diving and earlier - bound < tolerance:  # only its plan is wanted
                break
            new = root or whole or (not round and self._rng.random() < tuning.THOROUGH_SHARE)
            if not master.separate(point, tolerance, new=new):
                break
        assert point is not None
        self._latest = point.fails
        if not len(scenarios := _fractional(point)):
            self._search.offer(self._planner.plan(point.promise))
        return Subtree(bound, fixed, scenarios, point.fails[scenarios])

    @property
    def _best(self) -> float:
        assert self._search.objective is not None
        return self._search.objective + tuning.TOLERANCE * self._slack(self._search.objective)

    @property
    def _cutoff(self) -> float:
        assert self._search.objective is not None
        return self._search.objective + self._slack(self._search.objective)

    def _slack(self, profit: float) -> float:
        return (self._gap + GAP_ROUNDING / 2) * max(abs(profit), 1.0)


_NONE = np.zeros(0, dtype=np.int64), np.zeros(0)


def _fractional(point: MasterPoint) -> Ints:
    return np.flatnonzero((point.fails > WHOLE) & (point.fails < 1 - WHOLE))
