"""The methods leave out plans that would gain less than the gap, and their bounds allow for it."""

import math

from chancegrid.domain.arrays import Floats
from chancegrid.solver.search import Search


def cutoff(search: Search[Floats]) -> float:
    """Only plans that cost less are still sought: without one, the gap is closed."""
    best = search.objective
    return math.inf if best is None else best - 0.999 * search.target_gap * max(abs(best), 1)


def prove(search: Search[Floats], bound: float) -> None:
    """Record a bound on the plans that are still sought: infinite if there are none."""
    if bound == math.inf and search.plan is None:
        search.prove_infeasible(
            "no first stage keeps the chance constraints in enough scenarios "
            "and the other constraints in all of them"
        )
    elif search.infeasible is None:
        search.prove(min(bound, cutoff(search)))
