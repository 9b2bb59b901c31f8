"""Best-first search over the nodes."""

import heapq
import math
from itertools import count

from chancegrid.domain.producer import JccSolution
from chancegrid.problems.jcc.methods.branch_and_price.branching import split
from chancegrid.problems.jcc.methods.branch_and_price.heuristic import rounded
from chancegrid.problems.jcc.methods.branch_and_price.relaxation import Relaxation
from chancegrid.problems.jcc.newsvendor import Newsvendor
from chancegrid.solver.search import Search


def solve(newsvendor: Newsvendor, search: Search[JccSolution], most_work: int) -> None:
    """Improve on the search's plan until it is done, or `most_work` is spent."""
    assert search.objective is not None
    relaxation, serial = Relaxation(newsvendor), count()
    waiting = [(-math.inf, next(serial), relaxation.root)]  # by −bound
    settled = -math.inf  # the highest bound of a node that was not split
    while waiting and not search.done and relaxation.work < most_work:
        key, _, node = heapq.heappop(waiting)
        bound, mixture = relaxation.solve(node, -key, search)
        children = []
        if mixture is not None:
            search.offer(rounded(newsvendor, mixture.marks))
            children = split(newsvendor.case, relaxation.levels, node, mixture)
        for child in children:
            heapq.heappush(waiting, (-bound, next(serial), child))
        if not children:
            settled = max(settled, bound)
        search.prove(max(settled, -waiting[0][0]) if waiting else settled)
