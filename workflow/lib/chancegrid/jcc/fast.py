"""The fast method of each model."""

import numpy as np

from chancegrid.jcc import bonferroni, compact, mip
from chancegrid.jcc.counts import is_exact
from chancegrid.jcc.hours import Hours
from chancegrid.jcc.problem import Plan, Problem
from chancegrid.solver.program import Program
from chancegrid.solver.search import Search


def solve(problem: Problem, search: Search[Plan], program: Program | None = None) -> None:
    """Offer plans and prove bounds. `program` is the MIP on the counts, if it is already built."""
    hours = Hours(problem)
    if problem.model in ("2a", "2b") and not is_exact(problem):
        best = bonferroni.best_single_marks if problem.model == "2a" else bonferroni.all_marks
        search.prove(search.offer(hours.plan(best(hours))))
        return
    search.offer(hours.plan(np.zeros(problem.wind.shape, dtype=bool)))
    mip.solve(problem, search, program or compact.build(problem), node_limit=1)
