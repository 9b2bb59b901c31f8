"""The two methods behind one pair of functions."""

from pathlib import Path

import numpy as np

from chancegrid.inputs.limits import check_model
from chancegrid.jcc import compact, fast, mip
from chancegrid.jcc.hours import Hours
from chancegrid.jcc.problem import Plan, Problem
from chancegrid.solver.program import Program
from chancegrid.solver.search import Search


def build(problem: Problem, method: str) -> Program:
    """What the model file holds: the textbook model, or for `fast` the MIP on the counts."""
    if method == "fast":
        return compact.build(problem)
    pairs = 0 if problem.model in ("exact", "2a") else problem.hours * (problem.hours - 1) // 2
    check_model(problem.scenarios * (2 * problem.hours + pairs), method)
    from chancegrid.jcc import textbook

    return textbook.build(problem)


def solve(
    problem: Problem, search: Search[Plan], *, method: str, model_file: Path | None = None
) -> None:
    """Run the method. It always leaves a plan, since marking nothing is feasible."""
    program = None if model_file is None else Program.load(model_file)
    if method == "fast":
        fast.solve(problem, search, program)
    else:
        mip.solve(problem, search, program or build(problem, method))
        search.offer(Hours(problem).plan(np.zeros(problem.wind.shape, dtype=bool)))
