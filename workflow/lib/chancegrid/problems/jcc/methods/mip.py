"""Solve a model as one MIP: the textbook's, or the one on the counts."""

import math
from pathlib import Path

import numpy as np

from chancegrid.domain.arrays import Bools, Floats, Ints
from chancegrid.domain.errors import InputError
from chancegrid.domain.producer import JccCase, JccSolution
from chancegrid.problems.jcc.formulations.counts import allows
from chancegrid.problems.jcc.newsvendor import Newsvendor
from chancegrid.solver.program import ABSENT, Program, pick
from chancegrid.solver.run import Watch
from chancegrid.solver.search import Search


def solve(
    case: JccCase,
    search: Search[JccSolution],
    program: Program,
    *,
    start: JccSolution | None = None,
    node_limit: int | None = None,
) -> None:
    """`start` is for the MIP on the counts alone."""
    newsvendor, mark = Newsvendor(case), _mark_columns(case, program)

    def offer(values: Floats) -> None:
        # The promise is recomputed, since a big M magnifies the solver's tolerance.
        marks = pick(values, mark) > 0.5
        if allows(case, marks.sum(axis=1)):
            search.offer(newsvendor.plan(marks))

    outcome = program.solve(
        seconds=search.remaining,
        gap=search.target_gap,
        threads=search.threads,
        start=None if start is None else _binaries(case, program, start),
        watch=Watch(on_solution=offer, on_bound=search.prove, stop=lambda: search.closed),
        options={} if node_limit is None else {"mip_max_nodes": node_limit},
    )
    if outcome.values is not None:
        offer(outcome.values)
    search.prove(outcome.bound)


def confirm(case: JccCase, search: Search[JccSolution], model_file: Path) -> None:
    """Solve the exact model's file with the plan's marks fixed: it must give the same profit."""
    assert search.plan is not None
    # A plan resumed from the textbook method may mark only part of a failed scenario.
    whole = np.repeat(search.plan.marks.any(axis=1, keepdims=True), case.hours, axis=1)
    profit = search.offer(Newsvendor(case).plan(whole))
    program = Program.load(model_file)
    columns, marks = _binaries(case, program, search.plan)
    program.set_bounds(columns, marks, marks)
    outcome = program.solve(seconds=search.remaining, relax=True)
    agrees = math.isclose(outcome.bound, profit, rel_tol=1e-6, abs_tol=1e-4)
    if outcome.status != "time_limit" and not agrees:
        raise InputError(f"{model_file}: belongs to another case: it gives the plan another profit")


def _binaries(case: JccCase, program: Program, plan: JccSolution) -> tuple[Ints, Bools]:
    """The integer columns of the MIP on the counts, and their values in a plan."""
    mark, count = _mark_columns(case, program), program.columns("count", plan.marks.shape)
    counted = plan.marks.sum(axis=1, keepdims=True) == np.arange(1, case.hours + 1)
    columns = np.setdiff1d([mark, count], [ABSENT])
    return columns, np.isin(columns, np.append(mark[plan.marks], count[counted]))


def _mark_columns(case: JccCase, program: Program) -> Ints:
    """(N, T): the column that marks each cell."""
    mark = program.columns("mark", case.wind.shape)
    fails = program.columns("fails", (case.scenarios,))
    mark = np.where(mark == ABSENT, fails[:, None], mark)
    if (mark == ABSENT).any() or (program.columns("promise", (case.hours,)) == ABSENT).any():
        raise InputError("the model file belongs to another case: it lacks scenarios or hours")
    return mark
