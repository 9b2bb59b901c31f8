"""The fast method of each model."""

from pathlib import Path

from chancegrid.domain.producer import JccCase, JccSolution
from chancegrid.problems.jcc.formulations import compact
from chancegrid.problems.jcc.formulations.counts import is_exact
from chancegrid.problems.jcc.methods import bonferroni, mip, sathe
from chancegrid.problems.jcc.methods.branch_and_price import search as tree
from chancegrid.problems.jcc.newsvendor import Newsvendor
from chancegrid.solver.program import Program
from chancegrid.solver.search import Search

# Limits on effort, in counts rather than seconds, so that a solve gives the same answer twice.
SMALL_CELLS = 150  # the MIP on the counts runs to its end on a case this small
SMALL_TREE_WORK = 50_000
TREE_WORK = 5_000_000
MIP_WORK = 10**9  # on a larger case it gets this many nodes ÷ cells², if that is any
MIP_BINARIES = 3_000  # and only if it has no more binaries than this


def solve(problem: JccCase, search: Search[JccSolution], model_file: Path | None = None) -> None:
    """Offer plans and prove bounds. `model_file` holds the MIP on the counts, if it is built."""
    hours = Newsvendor(problem)
    if problem.model in ("2a", "2b") and not is_exact(problem):
        best = bonferroni.best_single_marks if problem.model == "2a" else bonferroni.all_marks
        search.prove(search.offer(hours.plan(best(hours))))
        return
    search.offer(hours.unmarked_plan())
    small = problem.wind.size <= SMALL_CELLS
    if problem.model == "3b":
        sathe.solve(hours, search)
    if not search.done:
        tree.solve(hours, search, SMALL_TREE_WORK if small else TREE_WORK)
    binaries = problem.scenarios if is_exact(problem) else 2 * problem.wind.size
    nodes = MIP_WORK // problem.wind.size**2
    if not search.done and nodes and binaries <= MIP_BINARIES:
        program = Program.load(model_file) if model_file else compact.build(problem)
        mip.solve(problem, search, program, start=search.plan, node_limit=None if small else nodes)
    elif model_file and problem.model == "exact":
        mip.confirm(problem, search, model_file)
