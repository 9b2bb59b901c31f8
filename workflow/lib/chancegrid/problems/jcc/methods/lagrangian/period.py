"""One period's subproblem: the best promise, when the K cells that cost most are given up.

The cost of all cells is swept over every promise at which one of them passes a corner. What the K
dearest refund is costly to find, but never falls as the promise rises, so bisection bounds it.
The loops are written out, since Numba takes many seconds to compile an assignment to a slice.
"""

from typing import NamedTuple

import numba
import numpy as np

from chancegrid.domain.arrays import Floats, Ints
from chancegrid.problems.jcc.methods.lagrangian.cells import BACKUP, COST, Cells


class Sweep(NamedTuple):
    """One period's cells by ascending wind, and the promises that are worth trying."""

    scenario: Ints  # (N,)
    passes: Floats  # (B, N): the promise above which a cell is past each corner
    levels: Floats  # (L,) MW, ascending
    events: Ints  # entries of `passes`, flat, by ascending promise


def sweep_of(wind: Floats, corners: Floats, highest: float) -> Sweep:
    scenario = np.argsort(wind, kind="stable")
    passes = corners[:, None] + wind[scenario]
    levels = np.unique(np.append(passes, [0.0, highest]).clip(max=highest))
    return Sweep(scenario, passes, levels, np.argsort(passes, axis=None, kind="stable"))


@numba.njit(cache=True)  # type: ignore[untyped-decorator]
def solve_period(
    cells: Cells,
    sweep: Sweep,
    prices: Floats,
    revenue: float,
    backup_cost: float,
    failures: int,
    span: Ints,
    tolerance: float,
    features: Floats,
) -> tuple[float, int]:
    """A bound on revenue × promise less the cells' costs, and a level within `tolerance` of it.

    `prices` (5, N) are of on, start, stop, power and failure; the cells' are put in the zeros
    `features`.
    `span` has the lowest level allowed, the highest, and a guess.
    """
    ends, choice = _ends(cells, sweep.scenario, prices, backup_cost)
    (count, n), levels = sweep.passes.shape, sweep.levels
    base, slope = np.empty((count + 1, n)), np.zeros((count + 1, n))  # cost = base + slope × level
    dearest = ends[-1].max() + 1.0  # at most K cells are out of reach, and they must fail
    for i in range(n):
        base[0, i], base[count, i] = ends[1, i], dearest
    for b in range(1, count):
        width = cells.corners[b] - cells.corners[b - 1]
        for i in range(n):
            slope[b, i] = (ends[2 * b + 1, i] - ends[2 * b, i]) / width
            base[b, i] = ends[2 * b, i] - slope[b, i] * sweep.passes[b - 1, i]

    gross, event, constant, rate = np.empty(span[1] + 1), 0, base[0].sum(), 0.0
    passes, bases, slopes = sweep.passes.ravel(), base.ravel(), slope.ravel()
    for i in range(len(gross)):
        while event < len(passes) and passes[sweep.events[event]] < levels[i]:
            at, event = sweep.events[event], event + 1
            constant, rate = (
                constant + bases[at + n] - bases[at],
                rate + slopes[at + n] - slopes[at],
            )
        gross[i] = (revenue - rate) * levels[i] - constant

    costs, value, best, level = np.empty(n), np.empty(len(gross)), -np.inf, span[0]
    threshold = np.full(len(gross), -np.inf)
    for i in span:
        _costs(sweep, base, slope, levels[i], costs)
        refund, threshold[i] = _dearest(costs, failures, threshold[span[0]])
        value[i] = gross[i] + refund
        if value[i] > best:
            best, level = value[i], i
    bound, waiting = best, [(span[0], span[2]), (span[2], span[1])]
    while waiting:
        left, right = waiting.pop()
        refund, first, last = value[right] - gross[right], right, left
        for i in range(left + 1, right):
            most = min(gross[i] + refund, value[left] + revenue * (levels[i] - levels[left]))
            if most > best + tolerance:
                first, last = min(first, i), i
            else:
                bound = max(bound, most)
        if first <= last and first < right:
            i = (first + last) // 2
            _costs(sweep, base, slope, levels[i], costs)
            refund, threshold[i] = _dearest(costs, failures, threshold[left])
            value[i] = gross[i] + refund
            if value[i] > best:
                best, level = value[i], i
            waiting.append((left, i))
            waiting.append((i, right))

    _costs(sweep, base, slope, levels[level], costs)
    _report(cells, sweep, choice, levels[level], costs, threshold[level], failures, features)
    return max(bound, best) - prices[4].sum(), level


@numba.njit(cache=True)  # type: ignore[untyped-decorator]
def _ends(
    cells: Cells, order: Ints, by_scenario: Floats, backup_cost: float
) -> tuple[Floats, Ints]:
    """(2B, N): the cost at each end of each segment, beyond that of failing, and its option."""
    shape, prices = (len(cells.first) - 1, len(order)), np.empty(by_scenario.shape)
    for k in range(len(prices)):
        for i in range(len(order)):
            prices[k, i] = by_scenario[k, order[i]]
    ends, choice = np.full(shape, np.inf), np.zeros(shape, dtype=np.int64)
    for end in range(shape[0]):
        least, chosen = ends[end], choice[end]
        for j in range(cells.first[end], cells.first[end + 1]):
            on, start, stop, power = cells.options[j, :4]
            own = cells.options[j, COST] + backup_cost * cells.options[j, BACKUP]
            for i in range(shape[1]):
                cost = own - prices[4, i] + on * prices[0, i] + start * prices[1, i]
                cost += stop * prices[2, i] + power * prices[3, i]
                chosen[i] = j if cost < least[i] else chosen[i]
                least[i] = cost if cost < least[i] else least[i]
    return ends, choice


@numba.njit(cache=True)  # type: ignore[untyped-decorator]
def _costs(sweep: Sweep, base: Floats, slope: Floats, level: float, costs: Floats) -> None:
    last = len(costs)
    for b in range(len(base)):
        first = last if b < len(sweep.passes) else 0
        while first and sweep.passes[b, first - 1] >= level:
            first -= 1
        part, bases, slopes = costs[first:last], base[b, first:last], slope[b, first:last]
        for i in range(len(part)):
            part[i] = bases[i] + slopes[i] * level
        last = first


@numba.njit(cache=True)  # type: ignore[untyped-decorator]
def _dearest(costs: Floats, count: int, at_least: float) -> tuple[float, float]:
    """The sum of the `count` highest costs, and their lowest, known to be `at_least` this."""
    if count == 0:
        return 0.0, np.inf
    heap = np.full(count, at_least)  # its lowest entry comes first
    for cost in costs:
        if cost > heap[0]:
            parent, child = 0, 1
            while child < count:
                child += child + 1 < count and heap[child + 1] < heap[child]
                if heap[child] >= cost:
                    break
                heap[parent], parent, child = heap[child], child, 2 * child + 1
            heap[parent] = cost
    return heap.sum(), heap[0]


@numba.njit(cache=True)  # type: ignore[untyped-decorator]
def _report(
    cells: Cells,
    sweep: Sweep,
    choice: Ints,
    level: float,
    costs: Floats,
    threshold: float,
    failures: int,
    features: Floats,
) -> None:
    ties, b, corners = failures, len(cells.corners) - 1, cells.corners
    for cost in costs:
        ties -= cost > threshold
    for i, scenario in enumerate(sweep.scenario):
        if costs[i] > threshold or (costs[i] == threshold and ties > 0):
            features[4, scenario], ties = 1.0, ties - (costs[i] == threshold)
            continue
        while b and sweep.passes[b - 1, i] >= level:
            b -= 1
        share = (level - sweep.passes[b - 1, i]) / (corners[b] - corners[b - 1]) if b else 1.0
        left, right = choice[2 * b, i], choice[2 * b + 1, i]
        for k in range(4):
            mixed = (1 - share) * cells.options[left, k] + share * cells.options[right, k]
            features[k, scenario] = mixed
