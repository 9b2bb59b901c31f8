"""The MIP on the counts: each model's optimum without a variable per pair of hours."""

import numpy as np

from chancegrid.domain.arrays import Ints
from chancegrid.domain.producer import JccCase
from chancegrid.problems.jcc.formulations import counts
from chancegrid.problems.jcc.newsvendor import Newsvendor
from chancegrid.solver.program import ABSENT, Program, Term


def build(problem: JccCase) -> Program:
    """Blocks: `promise`, and either `fails` per scenario or `mark` per cell."""
    hours = Newsvendor(problem)
    program = Program(maximise=True)
    promise = program.add_columns(
        "promise", (problem.hours,), lower=hours.low, upper=hours.high, cost=problem.revenue
    )
    # The backup that the lowest promise needs is paid for up front, and refunded by a mark.
    refund = hours.backup_costs(hours.low)
    program.set_constant(-float(refund.sum()))
    if counts.is_exact(problem):
        fails = program.add_columns(
            "fails", (problem.scenarios,), upper=1, cost=refund.sum(axis=1), integer=True
        )
        program.add_rows((), [(1, fails)], upper=problem.allowed_failures)
        mark = np.broadcast_to(fails[:, None], refund.shape)
    else:
        mark = program.add_columns("mark", refund.shape, upper=1, cost=refund, integer=True)
        _add_counts(program, problem, mark)
    _add_backup(program, hours, promise, mark)
    _add_chain(program, hours, promise, mark)
    return program


def _add_backup(program: Program, hours: Newsvendor, promise: Ints, mark: Ints) -> None:
    """The backup beyond what the lowest promise needs."""
    paid_up_to = np.maximum(hours.problem.wind, hours.low)
    short = paid_up_to < hours.high
    backup = program.add_columns("backup", short.shape, cost=-hours.price, where=short)
    terms: list[Term] = [(1, promise), (-1, backup), (paid_up_to - hours.high, mark)]
    program.add_rows(short.shape, terms, upper=paid_up_to, where=short)


def _add_chain(program: Program, hours: Newsvendor, promise: Ints, mark: Ints) -> None:
    """The limit Δ, as the mixing inequality: a promise passes w + Δ only over a run of marks."""
    depth = hours.problem.allowed_failures
    reach = np.minimum(hours.ascending[: depth + 1] + hours.problem.capacity, hours.high)
    needed = reach[:-1] < hours.high
    passes = program.add_columns("passes", needed.shape, upper=1, where=needed)
    lowest = mark[hours.order[:depth], hours.index]
    program.add_rows(needed.shape, [(1, passes), (-1, lowest)], upper=0, where=needed)
    later = passes[1:]
    program.add_rows(later.shape, [(1, later), (-1, passes[:-1])], upper=0, where=later != ABSENT)
    steps = np.diff(reach, axis=0)
    program.add_rows(promise.shape, [(1, promise), (-steps.T, passes.T)], upper=reach[0])


def _add_counts(program: Program, problem: JccCase, mark: Ints) -> None:
    """One binary per scenario and count k ≥ 1, and the model's constraint on them."""
    if problem.model == "2a":
        program.add_rows((), [(1, mark)], upper=problem.allowed_failures)
        return
    k = np.arange(1, problem.hours + 1)
    count = program.add_columns("count", mark.shape, upper=1, integer=True)
    program.add_rows((problem.scenarios,), [(1, count)], upper=1)
    program.add_rows((problem.scenarios,), [(k, count), (-1, mark)], lower=0, upper=0)
    if not counts.is_quadratic(problem):
        row = counts.linear_row(problem)
        program.add_rows((), [(row.weight[1:], count)], upper=row.limit)
        return
    total, squares = program.add_columns("total", ()), program.add_columns("squares", ())
    program.add_rows((), [(k, count), (-1, total)], lower=0, upper=0)
    program.add_rows((), [(k * k, count), (-1, squares)], lower=0, upper=0)
    n = np.arange(counts.secant_count(problem))
    terms: list[Term] = [(2.0 * n + 1, total), (-counts.secant_budget(problem), squares)]
    program.add_rows(n.shape, terms, upper=n * (n + 1))
