"""The MIP on the counts: each model's optimum without a variable per pair of hours."""

import numpy as np

from chancegrid.domain.arrays import Floats, Ints
from chancegrid.domain.producer import JccCase
from chancegrid.problems.jcc.formulations import counts
from chancegrid.problems.jcc.newsvendor import Newsvendor
from chancegrid.solver.program import ABSENT, Program, Term


def build(case: JccCase) -> Program:
    """Blocks: `promise`, and either `fails` per scenario or `mark` per cell."""
    newsvendor = Newsvendor(case)
    program = Program(maximise=True)
    promise = program.add_columns(
        "promise",
        (case.hours,),
        lower=newsvendor.low,
        upper=newsvendor.high,
        cost=case.period_revenue,
    )
    # The backup that the lowest promise needs is paid for up front, and refunded by a mark.
    refund = newsvendor.backup_costs(newsvendor.low)
    program.set_constant(-float(refund.sum()))
    if counts.is_exact(case):
        fails = program.add_columns(
            "fails", (case.scenarios,), upper=1, cost=refund.sum(axis=1), integer=True
        )
        program.add_rows((), [(1, fails)], upper=case.allowed_failures)
        mark = np.broadcast_to(fails[:, None], refund.shape)
    else:
        mark = program.add_columns("mark", refund.shape, upper=1, cost=refund, integer=True)
        _add_counts(program, case, mark)
    _add_backup(program, newsvendor, promise, mark)
    depth = case.allowed_failures
    reach = np.minimum(newsvendor.ascending[: depth + 1] + case.capacity, newsvendor.high)
    add_mixing(program, promise, reach, mark[newsvendor.order[:depth], newsvendor.index])
    return program


def _add_backup(program: Program, newsvendor: Newsvendor, promise: Ints, mark: Ints) -> None:
    """The backup beyond what the lowest promise needs."""
    paid_up_to = np.maximum(newsvendor.case.wind, newsvendor.low)
    short = paid_up_to < newsvendor.high
    backup = program.add_columns("backup", short.shape, cost=-newsvendor.price, where=short)
    terms: list[Term] = [(1, promise), (-1, backup), (paid_up_to - newsvendor.high, mark)]
    program.add_rows(short.shape, terms, upper=paid_up_to, where=short)


def add_mixing(program: Program, promise: Ints, reach: Floats, marks: Ints) -> None:
    """A promise passes the ascending limits (K + 1, T) only over a run of their marks (K, T)."""
    needed = reach[:-1] < reach[-1]
    passes = program.add_columns("passes", needed.shape, upper=1, where=needed)
    program.add_rows(needed.shape, [(1, passes), (-1, marks)], upper=0, where=needed)
    later = passes[1:]
    program.add_rows(later.shape, [(1, later), (-1, passes[:-1])], upper=0, where=later != ABSENT)
    steps = np.diff(reach, axis=0)
    program.add_rows(promise.shape, [(1, promise), (-steps.T, passes.T)], upper=reach[0])


def _add_counts(program: Program, case: JccCase, mark: Ints) -> None:
    """One binary per scenario and count k ≥ 1, and the model's constraint on them."""
    if case.model == "2a":
        program.add_rows((), [(1, mark)], upper=case.allowed_failures)
        return
    k = np.arange(1, case.hours + 1)
    count = program.add_columns("count", mark.shape, upper=1, integer=True)
    program.add_rows((case.scenarios,), [(1, count)], upper=1)
    program.add_rows((case.scenarios,), [(k, count), (-1, mark)], lower=0, upper=0)
    if not counts.is_quadratic(case):
        row = counts.linear_row(case)
        program.add_rows((), [(row.weight[1:], count)], upper=row.limit)
        return
    total, squares = program.add_columns("total", ()), program.add_columns("squares", ())
    program.add_rows((), [(k, count), (-1, total)], lower=0, upper=0)
    program.add_rows((), [(k * k, count), (-1, squares)], lower=0, upper=0)
    n = np.arange(counts.secant_count(case))
    terms: list[Term] = [(2.0 * n + 1, total), (-counts.secant_budget(case), squares)]
    program.add_rows(n.shape, terms, upper=n * (n + 1))
