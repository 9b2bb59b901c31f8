"""The two methods behind one pair of functions."""

from functools import partial
from pathlib import Path

from chancegrid.domain.limits import check_model
from chancegrid.domain.producer import JccCase, JccSolution
from chancegrid.problems.interface import Method
from chancegrid.problems.jcc.formulations import compact
from chancegrid.problems.jcc.methods import fast, mip
from chancegrid.problems.jcc.newsvendor import Newsvendor
from chancegrid.solver.program import Program
from chancegrid.solver.search import Search


def build(problem: JccCase, method: str) -> Program:
    """What the model file holds: the textbook model, or for `fast` the MIP on the counts."""
    if method == "fast":
        return compact.build(problem)
    pairs = 0 if problem.model in ("exact", "2a") else problem.hours * (problem.hours - 1) // 2
    check_model(problem.scenarios * (2 * problem.hours + pairs), method)
    from chancegrid.problems.jcc.formulations import textbook

    return textbook.build(problem)


def solve(
    problem: JccCase, search: Search[JccSolution], model_file: Path | None = None, *, method: str
) -> None:
    """Run the method. It always leaves a plan, since marking nothing is feasible."""
    if method == "fast":
        fast.solve(problem, search, model_file)
    else:
        mip.solve(
            problem, search, Program.load(model_file) if model_file else build(problem, method)
        )
        search.offer(Newsvendor(problem).unmarked_plan())


METHODS: list[Method[JccCase, JccSolution]] = [
    Method(name, (), partial(build, method=name), partial(solve, method=name))
    for name in ("fast", "textbook")
]
