"""The search for the divisor and the complements that give a knapsack's deepest rounding cut."""

import math

import numpy as np

from chancegrid.domain.arrays import Floats, Ints
from chancegrid.problems.uc.dispatch.compiled import compiled

INTEGRAL = 1e-4  # a count this near an integer is one
TIGHT = 0.3  # slack, as a share of a fractional item's weight, from which no cut is looked for


@compiled
def deepest(
    weight: Floats,
    counts: Floats,
    need: float,
    relief: float,
    least_part: float,
    sizes: int,
    complements: int,
) -> tuple[float, float, Ints]:
    """The depth, the divisor, and the state from which each item's weights are counted.

    `weight` and `counts` are (items, states), and `relief` is what the continuous amount gives.
    """
    origin = np.zeros(len(weight), dtype=np.int64)  # at first each item's most common state
    rank, slack, widest, widest_fraction = np.zeros(len(weight)), relief - need, 0.0, 0.0
    for i in range(len(weight)):
        low, high, fractional = math.inf, -math.inf, False
        for state in range(weight.shape[1]):
            count = counts[i, state]
            slack += weight[i, state] * count
            fractional |= abs(count - np.rint(count)) > INTEGRAL
            if count > counts[i, origin[i]]:
                origin[i] = state
            if count > INTEGRAL:
                low, high = min(low, weight[i, state]), max(high, weight[i, state])
        spread = max(high - low, 0.0)
        rank[i], widest = spread * (1 + fractional), max(widest, spread)
        widest_fraction = max(widest_fraction, spread * fractional)
    if slack >= TIGHT * widest_fraction or not widest:
        return -math.inf, 1.0, origin

    divisors = _divisors(weight, counts, origin, 1e-6 * widest, sizes)
    depth, divisor = _best(weight, counts, origin, need, relief, least_part, divisors)
    for _ in range(complements):
        item = rank.argmax()
        if not rank[item]:
            break
        rank[item], first = 0.0, origin[item]
        for state in range(weight.shape[1]):
            if state != first and counts[item, state] > INTEGRAL:
                kept, origin[item] = origin[item], state
                found = _best(weight, counts, origin, need, relief, least_part, divisors)
                if found[0] > depth:
                    depth, divisor = found
                else:
                    origin[item] = kept
    return depth, divisor, origin


@compiled
def _divisors(weight: Floats, counts: Floats, origin: Ints, least: float, sizes: int) -> Floats:
    """That many of the largest steps to a state in use, then their halves and their thirds."""
    found, above = np.zeros(3 * sizes), math.inf
    for k in range(sizes):
        size = 0.0
        for i in range(len(weight)):
            for state in range(weight.shape[1]):
                step = abs(weight[i, state] - weight[i, origin[i]])
                if counts[i, state] > INTEGRAL and least < step < above:
                    size = max(size, step)
        if not size:
            break
        above = size
        for parts in range(3):
            found[parts * sizes + k] = size / (parts + 1)
    return found


@compiled
def _best(
    weight: Floats,
    counts: Floats,
    origin: Ints,
    need: float,
    relief: float,
    least_part: float,
    divisors: Floats,
) -> tuple[float, float]:
    """The greatest depth, violation over length, and its divisor. Those of 0 are skipped."""
    steps, used, terms = np.empty(weight.size), np.empty(weight.size), 0
    for i in range(len(weight)):
        need -= np.rint(counts[i].sum()) * weight[i, origin[i]]
        for state in range(weight.shape[1]):
            step = weight[i, state] - weight[i, origin[i]]
            if step and counts[i, state] > INTEGRAL:
                steps[terms], used[terms] = step, counts[i, state]
                terms += 1
    best = -math.inf, 1.0
    for divisor in divisors:
        part = need / divisor - np.floor(need / divisor) if divisor else 0.0
        if part < least_part:
            continue
        violation, length = np.ceil(need / divisor) - relief / divisor / part, 0.0
        for term in range(terms):
            whole = np.floor(steps[term] / divisor)
            rounded = whole + min((steps[term] / divisor - whole) / part, 1.0)
            violation -= rounded * used[term]
            length += rounded**2
        depth = violation / (math.sqrt(length) + 1e-9)
        if depth > best[0]:
            best = depth, divisor
    return best
