"""The fast method of each model."""

from pathlib import Path

from chancegrid.domain.producer import JccCase, JccSolution
from chancegrid.problems.jcc.formulations import compact
from chancegrid.problems.jcc.formulations.counts import is_exact
from chancegrid.problems.jcc.methods import bonferroni, mip, sathe, tuning
from chancegrid.problems.jcc.methods.branch_and_price import search as branch_and_price
from chancegrid.problems.jcc.newsvendor import Newsvendor
from chancegrid.solver.program import Program
from chancegrid.solver.search import Search


def solve(case: JccCase, search: Search[JccSolution], model_file: Path | None = None) -> None:
    """Offer plans and prove bounds. `model_file` holds the MIP on the counts, if it is built."""
    newsvendor = Newsvendor(case)
    if case.model in ("2a", "2b") and not is_exact(case):
        best = bonferroni.best_single_marks if case.model == "2a" else bonferroni.all_marks
        search.prove(search.offer(newsvendor.plan(best(newsvendor))))
        return
    search.offer(newsvendor.unmarked_plan())
    small = case.wind.size <= tuning.SMALL_CELLS
    if case.model == "3b":
        sathe.solve(newsvendor, search)
    if not search.done:
        work = tuning.SMALL_BRANCH_AND_PRICE_WORK if small else tuning.BRANCH_AND_PRICE_WORK
        branch_and_price.solve(newsvendor, search, work)
    binaries = case.scenarios if is_exact(case) else 2 * case.wind.size
    nodes = tuning.MIP_WORK // case.wind.size**2
    if not search.done and nodes and binaries <= tuning.MIP_BINARIES:
        program = Program.load(model_file) if model_file else compact.build(case)
        mip.solve(case, search, program, start=search.plan, node_limit=None if small else nodes)
    elif model_file and case.model == "exact":
        mip.confirm(case, search, model_file)
