"""Simulated annealing over one scenario's y, with each hour dispatched by its merit order."""

import math
from typing import NamedTuple

import numpy as np

from chancegrid.domain.arrays import Bools, Floats, Ints
from chancegrid.problems.uc.dispatch.compiled import compiled


class Curves(NamedTuple):
    """Each hour's nominal supply curve of B blocks, and the C cells that may get a y.

    The cells are sorted by hour, then by price.
    """

    supply: Floats  # (T, B + 1), MW up to each block
    cost: Floats  # (T, B + 1), of those MW
    level: Floats  # (T,), MW needed
    first: Ints  # (T + 1,), each hour's first cell
    hour: Ints  # (C,)
    group: Ints  # (C,), the cells of a group share one y
    cell: Ints  # (groups, T), the inverse of those two; −1 where there is no cell
    price: Floats  # (C,), per MW past a limit
    stretch: Floats  # (C,), MW that a y adds; negative if it takes power away
    worth: Floats  # (C,), the level of supply from which that pays


class Terms(NamedTuple):
    """What a choice of y costs beside the dispatch."""

    allowed: float  # the y that are free of charge
    rho: float  # what one of them is worth, to guide the search
    fine: float  # for each further one
    shortfall: float  # per MW
    mild_shortfall: float  # its price at first, which lets the search cross infeasible choices


@compiled
def _hour(curves: Curves, y: Bools, t: int) -> tuple[float, float]:
    """An hour's cost, and the MW by which it misses the balance."""
    level, cost = curves.level[t], 0.0
    for c in range(curves.first[t], curves.first[t + 1]):
        if y[c]:
            stretch = curves.stretch[c]
            used = min(max(level - curves.worth[c], min(stretch, 0.0)), max(stretch, 0.0))
            level -= used
            cost += curves.price[c] * abs(used)
    low, high = 0, curves.supply.shape[1] - 1
    served = min(max(level, 0.0), curves.supply[t, high])
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if curves.supply[t, middle] < served else (low, middle)
    share = (served - curves.supply[t, low]) / (
        curves.supply[t, high] - curves.supply[t, low] + 1e-12
    )
    cost += curves.cost[t, low] + share * (curves.cost[t, high] - curves.cost[t, low])
    return cost, abs(level - served)


@compiled
def anneal(
    curves: Curves, terms: Terms, y: Bools, steps: int, heat: float
) -> tuple[Bools, float, float]:
    """The best y, (C,), found from this start; its cost with fines; and the MW that it lacks."""
    hours, cells, count = len(curves.level), len(y), 0
    holder = np.full(len(curves.cell), -1)  # per group: the cell that has its y
    for c in range(cells):
        if y[c]:
            holder[curves.group[c]] = c
            count += 1
    cost, lack = np.zeros(hours), np.zeros(hours)
    total, lacking = 0.0, 0.0
    for t in range(hours):
        cost[t], lack[t] = _hour(curves, y, t)
        total, lacking = total + cost[t], lacking + lack[t]
    best, best_cost, best_lack = y.copy(), math.inf, 0.0
    flips, trial = np.zeros(4, np.int64), np.zeros((4, 2))
    temperature, penalty, state = heat, terms.mild_shortfall, 1
    cooling = 0.01 ** (1 / max(steps, 1))
    hardening = (terms.shortfall / penalty if penalty else 1.0) ** (1 / max(steps, 1))

    for step in range(steps + 1):
        fined = terms.fine * max(count - terms.allowed, 0)
        if total + terms.shortfall * lacking + fined < best_cost - 1e-9:
            best_cost, best_lack = total + terms.shortfall * lacking + fined, lacking
            for c in range(cells):
                best[c] = y[c]
        if step == steps:
            break
        temperature, penalty = temperature * cooling, penalty * hardening
        # Flip a cell. If it gains a y, that may come from its group, or from another cell.
        state = state * 48271 % 2147483647  # a generator of its own, so that runs repeat
        c = flips[0] = state % cells
        size = 1
        if not y[c]:
            old = holder[curves.group[c]]
            if old >= 0:
                flips[1], size = old, 2
            state = state * 48271 % 2147483647
            t = curves.hour[c]
            low, high = (0, cells) if state % 4 == 1 else (curves.first[t], curves.first[t + 1])
            for _ in range(6 if state % 4 else 0):
                state = state * 48271 % 2147483647
                other = low + state % (high - low)
                if y[other] and other != old:
                    flips[size] = other
                    size += 1
                    if old >= 0 and curves.cell[curves.group[other], curves.hour[old]] >= 0:
                        flips[size] = curves.cell[curves.group[other], curves.hour[old]]
                        size += flips[size] != other
                    break
        counted = count
        for i in range(size):
            y[flips[i]] = not y[flips[i]]
            counted += 1 if y[flips[i]] else -1
        dearer, shorter = 0.0, 0.0
        for i in range(size):
            t, seen = curves.hour[flips[i]], -1
            for j in range(i):
                seen = j if curves.hour[flips[j]] == t else seen
            if seen < 0:
                trial[i, 0], trial[i, 1] = _hour(curves, y, t)
                dearer, shorter = dearer + trial[i, 0] - cost[t], shorter + trial[i, 1] - lack[t]
            else:
                trial[i, 0], trial[i, 1] = trial[seen, 0], trial[seen, 1]
        change = dearer + penalty * shorter + terms.fine * max(counted - terms.allowed, 0) - fined
        if 5 * step < 4 * steps:  # at the end, what is left of the allowance is used up
            change += terms.rho * (min(counted, terms.allowed) - min(count, terms.allowed))
        state = state * 48271 % 2147483647
        accepted = change <= 0 or change < -temperature * math.log(state / 2147483647)
        for i in range(size):
            c = flips[i]
            if not accepted:
                y[c] = not y[c]
                continue
            cost[curves.hour[c]], lack[curves.hour[c]] = trial[i, 0], trial[i, 1]
            if y[c] or holder[curves.group[c]] == c:
                holder[curves.group[c]] = c if y[c] else -1
        if accepted:
            total, lacking, count = total + dearer, lacking + shorter, counted
    return best, best_cost, best_lack
