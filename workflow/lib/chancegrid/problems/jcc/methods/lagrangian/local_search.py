"""Improve a promise by seeded random moves, pricing each scenario exactly."""

import numpy as np

from chancegrid.domain.arrays import Bools, Floats
from chancegrid.domain.producer import JccSolution
from chancegrid.problems.jcc.methods.lagrangian import tuning
from chancegrid.problems.jcc.recourse.generator import SpellProgram
from chancegrid.problems.jcc.recourse.plans import Planner
from chancegrid.solver.search import Search


def improved(
    planner: Planner,
    promise: Floats,
    others: Floats,
    levels: list[Floats],
    search: Search[JccSolution],
) -> Floats:
    """A move copies a few periods from one of the `others` (n, T), or goes to nearby `levels`."""
    case, recourse, rng = planner.case, planner.recourse, np.random.default_rng(len(others))
    assert isinstance(recourse, SpellProgram)

    def extra_costs(promise: Floats, days: Bools) -> Floats:
        need = promise - case.wind[days]
        cost = recourse.dispatch(np.minimum(need, recourse.most))[0] - planner.released.cost[days]
        return np.where((need > recourse.most + 1e-9).any(axis=1), np.inf, cost)

    def profit(promise: Floats, costs: Floats) -> float:
        kept = np.sort(costs)[: case.scenarios - case.allowed_failures]
        return float(case.period_revenue @ promise - kept.sum() / case.scenarios)

    costs = extra_costs(promise, np.ones(case.scenarios, dtype=bool))
    best = profit(promise, costs)
    for _ in range(tuning.MOVES_PER_PERIOD * case.hours):
        if not search.remaining:
            break
        moved, first = promise.copy(), int(rng.integers(case.hours))
        window = range(first, min(first + int(rng.geometric(1 / tuning.WINDOW)), case.hours))
        if rng.random() < tuning.COPY_SHARE:
            moved[window] = others[rng.integers(len(others)), window]
        else:
            shift = rng.choice([-1, 1]) * case.firm_power * 10 ** rng.uniform(*tuning.SHIFTS)
            for t in window:
                index = np.searchsorted(levels[t], promise[t] + shift, side="right") - (shift < 0)
                moved[t] = levels[t][np.clip(index, 0, len(levels[t]) - 1)]
        changed = moved != promise
        days = (case.wind[:, changed] < np.maximum(moved, promise)[changed]).any(axis=1)
        tried = costs.copy()
        tried[days] = extra_costs(moved, days)
        if (value := profit(moved, tried)) > best:
            promise, costs, best = moved, tried, value
    return promise
