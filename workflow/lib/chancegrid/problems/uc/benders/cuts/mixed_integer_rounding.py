"""Mixed-integer rounding of the capacity rows.

Most of the master's LP gap is the fraction of a large unit that just covers an hour's worst
scenario. Rounding those rows, and then the cuts again, closes it without any branching.
"""

import numpy as np

from chancegrid.domain.arrays import Floats, Ints
from chancegrid.problems.uc.benders import tuning
from chancegrid.problems.uc.benders.cuts.knapsack import Knapsack

INTEGRAL = 1e-4  # a count this near an integer is one
MIN_PART = 0.01  # a need this little above a multiple of the divisor gives an unsafe cut


def round_knapsack(
    knapsack: Knapsack, counts: Floats, relieved: float = 0.0
) -> tuple[float, Knapsack] | None:
    """The deepest cut found that the counts (all items, 5) break, with its depth.

    `relieved` is the value of the knapsack's continuous amount.
    """
    weight, counts = knapsack.weight, counts[knapsack.items]
    fractional = np.abs(counts - counts.round()).max(axis=1) > INTEGRAL
    present = counts > INTEGRAL
    spread = np.where(present, weight, -np.inf).max(axis=1)
    spread -= np.where(present, weight, np.inf).min(axis=1)
    relief = knapsack.relief * relieved
    slack = (weight * counts).sum() + relief - knapsack.need
    if slack >= 0.3 * spread[fractional].max(initial=0) or not spread.any():
        return None

    # Each item's weights are counted from one of its states; at first the most common one.
    origin = counts.argmax(axis=1)
    mixed = np.flatnonzero(spread > 0)
    mixed = mixed[np.argsort(-spread[mixed] * (1 + fractional[mixed]), kind="stable")]
    sizes = np.abs(weight - _at(weight, origin))[present]
    sizes = np.unique(sizes[sizes > 1e-6 * spread.max()])[::-1][: tuning.SIZES]
    divisors = np.concatenate([sizes, sizes / 2, sizes / 3])[:, None, None]
    size = counts.sum(axis=1).round()

    def deepest(origin: Ints) -> tuple[float, float]:
        shifted = weight - _at(weight, origin)
        need = (knapsack.need - size @ _at(weight, origin)[:, 0]) / divisors
        rounded = _rounded(shifted[mixed] / divisors, need) * present[mixed]
        violation = np.ceil(need[:, 0, 0]) - (rounded * counts[mixed]).sum(axis=(1, 2))
        violation -= (relief / divisors / np.maximum(need % 1, MIN_PART))[:, 0, 0]
        depth = violation / (np.sqrt((rounded**2).sum(axis=(1, 2))) + 1e-9)
        depth[need[:, 0, 0] % 1 < MIN_PART] = -np.inf
        return float(depth.max()), float(divisors[depth.argmax(), 0, 0])

    depth, divisor = deepest(origin)
    for item in mixed[: tuning.COMPLEMENTS]:
        for state in np.flatnonzero(present[item] & (np.arange(5) != origin[item])):
            other = origin.copy()
            other[item] = state
            if (found := deepest(other))[0] > depth:
                (depth, divisor), origin = found, other
    if depth < tuning.LEAST_DEPTH:
        return None
    need = (knapsack.need - size @ _at(weight, origin)) / divisor
    rounded = _rounded((weight - _at(weight, origin)) / divisor, need).round(10)
    relief = knapsack.relief / divisor / (need[0] % 1)
    return depth, Knapsack(knapsack.items, rounded, float(np.ceil(need[0])), relief)


def _at(weight: Floats, state: Ints) -> Floats:
    return np.take_along_axis(weight, state[:, None], axis=1)


def _rounded(weight: Floats, need: Floats) -> Floats:
    """Σ weight·x ≥ need, for integer x ≥ 0, implies Σ rounded·x ≥ ⌈need⌉."""
    part = np.maximum(need % 1, MIN_PART)
    rounded: Floats = np.floor(weight) + np.minimum(weight % 1 / part, 1)
    return rounded
