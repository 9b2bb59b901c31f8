"""Mixed-integer rounding of the capacity rows.

Most of the master's LP gap is the fraction of a large unit that just covers an hour's worst
scenario. Rounding those rows, and then the cuts again, closes it without any branching.
"""

import numpy as np

from chancegrid.domain.arrays import Floats
from chancegrid.problems.uc.benders import tuning
from chancegrid.problems.uc.benders.cuts.knapsack import Knapsack

MIN_PART = 0.01  # a need this little above a multiple of the divisor gives an unsafe cut


def round_knapsack(
    knapsack: Knapsack, counts: Floats, relieved: float = 0.0
) -> tuple[float, Knapsack] | None:
    """The deepest cut found that the counts (all items, 5) break, with its depth.

    `relieved` is the value of the knapsack's continuous amount.
    """
    from chancegrid.problems.uc.benders.cuts.deepest import deepest  # Numba takes a while to load

    weight, counts = knapsack.weight, counts[knapsack.items]
    effort = tuning.SIZES, tuning.COMPLEMENTS
    given = float(knapsack.need), float(knapsack.relief * relieved)
    depth, divisor, origin = deepest(weight, counts, *given, MIN_PART, *effort)
    if depth < tuning.LEAST_DEPTH:
        return None
    # Each item's weights are counted from its state `origin`. Any such choice gives a valid cut.
    base = weight[np.arange(len(weight)), origin]
    need = float(knapsack.need - counts.sum(axis=1).round() @ base) / divisor
    if need % 1 < MIN_PART:
        return None
    rounded = _rounded((weight - base[:, None]) / divisor, need % 1).round(10)
    relief = knapsack.relief / divisor / (need % 1)
    return depth, Knapsack(knapsack.items, rounded, float(np.ceil(need)), relief)


def _rounded(weight: Floats, part: float) -> Floats:
    """Σ weight·x ≥ need, for integer x ≥ 0, implies Σ rounded·x ≥ ⌈need⌉. `part` is need mod 1."""
    rounded: Floats = np.floor(weight) + np.minimum(weight % 1 / part, 1)
    return rounded
