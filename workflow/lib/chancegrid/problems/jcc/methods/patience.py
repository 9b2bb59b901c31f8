"""When a search tree that has no time limit gives up."""

import math

from chancegrid.domain.producer import JccSolution
from chancegrid.problems.jcc.methods.tuning import LEAST_PROGRESS
from chancegrid.solver.search import Search


class Patience:
    """It ends once doubling the work has closed little of the gap left, or at the most effort."""

    def __init__(self, search: Search[JccSolution], least_work: float) -> None:
        self._search, self._least_work = search, least_work
        self._review, self._left = 0.0, math.inf

    def exhausted(self, work: float) -> bool:
        search = self._search
        if search.remaining < math.inf or search.gap is None:
            return search.done
        if work >= search.effort * self._least_work:
            return True
        if work < self._review:
            return search.done
        before, self._left = self._left, search.gap - search.target_gap
        self._review = max(2 * work, self._least_work)
        return search.done or self._left > (1 - LEAST_PROGRESS) * before
