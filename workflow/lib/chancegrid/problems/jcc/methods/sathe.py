"""The fast method for the upper bound (3b), q ≤ εNT²: one price on each scenario's marks.

The constraint is convex in the counts, so a price τ per scenario loses nothing to a price per cell.
Subgradient steps lower the Lagrangian bound, and each step's promise seeds a plan.
"""

import numpy as np

from chancegrid.domain.arrays import Bools, Floats, Ints
from chancegrid.domain.producer import JccSolution
from chancegrid.problems.jcc.formulations.counts import linear_row
from chancegrid.problems.jcc.methods import tuning
from chancegrid.problems.jcc.methods.branch_and_price.levels import Levels, excess
from chancegrid.problems.jcc.newsvendor import Newsvendor
from chancegrid.solver.search import Search


def solve(newsvendor: Newsvendor, search: Search[JccSolution]) -> None:
    levels, limit = Levels(newsvendor), linear_row(newsvendor.case).limit
    plan = _alternate(newsvendor, newsvendor.high, limit)
    search.offer(plan)
    prices = _prices_of(newsvendor, plan)
    direction, length, idle, best = np.zeros_like(prices), 1.0, 0, np.inf
    for step in range(tuning.MOST_STEPS):
        profit, promise, used = _hours_choose(newsvendor, levels, prices)
        earnings, supplied = _scenarios_choose(prices, newsvendor.case.hours, limit)
        bound = profit + earnings
        search.prove(bound)
        if step % tuning.STEPS_PER_PLAN == 0 and not search.done:
            search.offer(_alternate(newsvendor, promise, limit))
        direction = used - supplied + tuning.MOMENTUM * direction
        if search.done or search.objective is None or not direction.any():
            return
        best, idle = (bound, 0) if bound < best else (best, idle + 1)
        if idle == tuning.PATIENCE:
            length, idle = length * 0.7, 0
        if length < tuning.SHORTEST_STEP:
            return
        move = length * (bound - search.objective) / (direction @ direction)
        prices = np.maximum(prices + move * direction, 0.0)


def _hours_choose(
    newsvendor: Newsvendor, levels: Levels, prices: Floats
) -> tuple[float, Floats, Ints]:
    """When marks cost `prices` (N,): the best profit, its promise, and the marks per scenario."""
    case = newsvendor.case
    heights = np.full(case.wind.shape, np.inf)  # a mark is cheaper than backup above these
    np.divide(prices[:, None], newsvendor.price, out=heights, where=newsvendor.price > 0)
    heights = case.wind + np.minimum(heights, case.capacity)
    premium = (
        prices[levels.critical_scenario] - case.capacity * newsvendor.price[levels.critical_hour]
    )
    profits = levels.profit - levels.charges(premium.clip(min=0))
    total, promise = 0.0, np.empty(case.hours)
    for hour, ascending in enumerate(np.sort(heights.T)):
        own = profits[levels.start[hour] : levels.start[hour + 1]]
        own = own + newsvendor.price[hour] * excess(levels.by_hour[hour], ascending)
        total, promise[hour] = total + own.max(), levels.by_hour[hour][own.argmax()]
    return total, promise, (heights < promise).sum(axis=1)


def _scenarios_choose(prices: Floats, hours: int, limit: float) -> tuple[float, Floats]:
    """The most that marks can earn at `prices` if the last may be split, and the counts (N,)."""
    weights = np.broadcast_to(2.0 * np.arange(hours) + 1, (len(prices), hours))
    counts = _knapsack(prices[:, None] / weights, weights, limit).sum(axis=1)
    return float(prices @ counts), counts


def _knapsack(ratios: Floats, weights: Floats, limit: float) -> Floats:
    """The share of each item in a fractional knapsack. The k-th mark adds 2k − 1 to q."""
    order = np.argsort(-ratios, axis=None, kind="stable")
    ranked = weights.ravel()[order]
    shares = np.empty(len(order))
    shares[order] = np.clip((limit - ranked.cumsum()) / ranked + 1, 0, 1)
    return shares.reshape(ratios.shape)


def _best_marks(newsvendor: Newsvendor, promise: Floats, limit: float) -> Bools:
    """The marks needed always fit: there are at most K in an hour, so q ≤ KT²."""
    worth = newsvendor.worth(promise)
    order = np.argsort(-worth, axis=1, kind="stable")
    weights = np.broadcast_to(2.0 * newsvendor.index + 1, worth.shape)
    taken = _knapsack(np.take_along_axis(worth, order, axis=1) / weights, weights, limit) == 1
    marks: Bools = np.empty_like(taken)
    np.put_along_axis(marks, order, taken, axis=1)
    return marks


def _alternate(newsvendor: Newsvendor, promise: Floats, limit: float) -> JccSolution:
    """The best marks for the promise, then the best promise for the marks, a few times."""
    for _ in range(3):
        plan = newsvendor.plan(_best_marks(newsvendor, promise, limit))
        promise = plan.promise
    return plan


def _prices_of(newsvendor: Newsvendor, plan: JccSolution) -> Floats:
    """(N,): first prices, from the worth of each scenario's best mark that the plan forgoes."""
    forgone = np.where(plan.marks, 0.0, newsvendor.backup_costs(plan.promise)).max(axis=1)
    counts = plan.marks.sum(axis=1)
    prices: Floats = np.maximum(forgone, 2 * counts * (forgone / (2 * counts + 1)).max())
    return prices
