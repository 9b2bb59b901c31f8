"""Solve a model as one MIP: the textbook's, or the one on the counts."""

import numpy as np

from chancegrid.arrays import Floats, Ints
from chancegrid.errors import InputError
from chancegrid.jcc.counts import allows
from chancegrid.jcc.hours import Hours
from chancegrid.jcc.problem import Plan, Problem
from chancegrid.solver.program import ABSENT, Program, pick
from chancegrid.solver.run import Watch
from chancegrid.solver.search import Search


def solve(
    problem: Problem, search: Search[Plan], program: Program, *, node_limit: int | None = None
) -> None:
    """Start from the search's plan, if it has one."""
    hours, mark = Hours(problem), mark_columns(problem, program)

    def offer(values: Floats) -> None:
        # The promise is recomputed, since a big M magnifies the solver's tolerance.
        marks = pick(values, mark) > 0.5
        if allows(problem, marks.sum(axis=1)):
            search.offer(hours.plan(marks))

    start = None
    if search.plan is not None:
        columns, first = np.unique(mark, return_index=True)
        start = columns, search.plan.marks.ravel()[first]
    outcome = program.solve(
        seconds=search.remaining,
        gap=search.target_gap,
        threads=search.threads,
        start=start,
        watch=Watch(on_solution=offer, on_bound=search.prove, stop=lambda: search.closed),
        options={} if node_limit is None else {"mip_max_nodes": node_limit},
    )
    if outcome.values is not None:
        offer(outcome.values)
    search.prove(outcome.bound)


def mark_columns(problem: Problem, program: Program) -> Ints:
    """(N, T): the column that marks each cell."""
    mark = program.columns("mark", problem.wind.shape)
    fails = program.columns("fails", (problem.scenarios,))
    mark = np.where(mark == ABSENT, fails[:, None], mark)
    if (mark == ABSENT).any() or (program.columns("promise", (problem.hours,)) == ABSENT).any():
        raise InputError("the model file belongs to another case: it lacks scenarios or hours")
    return mark
