"""Branch and bound on the promise, with the Lagrangian dual as each node's bound."""

import heapq
import math
from dataclasses import replace
from itertools import count

import numpy as np

from chancegrid.domain.arrays import Floats, Ints
from chancegrid.domain.producer import JccSolution
from chancegrid.problems.jcc.methods.lagrangian import tuning
from chancegrid.problems.jcc.methods.lagrangian.dual import DualFunction
from chancegrid.problems.jcc.methods.lagrangian.local_search import improved
from chancegrid.problems.jcc.methods.lagrangian.subgradient import Descent, descend
from chancegrid.problems.jcc.methods.patience import Patience
from chancegrid.problems.jcc.recourse.plans import Planner
from chancegrid.solver.search import Search


def solve(planner: Planner, search: Search[JccSolution]) -> None:
    dual, serial = DualFunction(planner.case, planner.released.cost), count()
    patience = Patience(search, tuning.LEAST_NODES)
    # By −bound, each with its ranges of levels and its parent's multipliers.
    waiting: list[tuple[float, int, Ints, Floats | None]]
    waiting, settled = [(-math.inf, next(serial), dual.whole_range, None)], -math.inf
    for node in count():
        if not waiting or patience.exhausted(node):
            return
        key, _, ranges, start = heapq.heappop(waiting)
        descent = descend(dual, start, ranges, search)
        bound, children = min(-key, descent.bound), _split(planner, dual, ranges, descent)
        start = descent.multipliers.astype(np.float32)
        for child in children:
            heapq.heappush(waiting, (-bound, next(serial), child, start))
        settled = settled if children else max(settled, bound)
        search.prove(max(settled, -waiting[0][0]) if waiting else settled)
        if not node or (node % tuning.NODES_PER_PLAN == 0 and not search.done):
            _plan(planner, dual, descent, search)


def _split(planner: Planner, dual: DualFunction, ranges: Ints, descent: Descent) -> list[Ints]:
    """Cut the range of the period whose mixture of promises is widest, in revenue, at its mean."""
    mean = descent.promises.mean(axis=0)
    spread = abs(descent.promises - mean).mean(axis=0) * planner.case.revenue
    spread[ranges[1] - ranges[0] < 2] = 0
    if spread[t := int(spread.argmax())] < 1e-9:
        return []
    middle = np.searchsorted(dual.sweeps[t].levels, mean[t])
    lower, upper = ranges.copy(), ranges.copy()
    # The halves share a level, or the promises between two levels would be lost.
    lower[1, t] = upper[0, t] = np.clip(middle, ranges[0, t] + 1, ranges[1, t] - 1)
    return [lower, upper]


def _plan(
    planner: Planner, dual: DualFunction, descent: Descent, search: Search[JccSolution]
) -> None:
    """Give up the likeliest scenarios. With none left to choose, the relaxation is nearly exact."""
    case = planner.case
    kept = np.sort(np.argsort(-descent.fails, kind="stable")[case.allowed_failures :])
    revenue = case.revenue * case.scenarios / len(kept)
    rest = replace(case, wind=case.wind[kept], revenue=revenue, epsilon=0.0)
    fixed = DualFunction(rest, planner.released.cost[kept])
    promises = descend(fixed, descent.multipliers[..., kept], fixed.whole_range, search).promises
    promise = np.quantile(promises, 0.5, axis=0, method="lower")
    if not case.capacity:
        assert search.plan is not None
        others = np.vstack([promises, descent.promises, *[search.plan.promise] * len(promises)])
        levels = [sweep.levels for sweep in dual.sweeps]
        promise = improved(planner, promise, others, levels, search)
    search.offer(planner.plan(promise))
