"""What a promise really does: the plant runs as far as it goes, and no scenario is given up."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from chancegrid.domain.arrays import Bools, Floats
from chancegrid.domain.errors import InputError
from chancegrid.domain.producer import JccCase, JccSolution
from chancegrid.problems.jcc.recourse import myopic
from chancegrid.problems.jcc.recourse.choice import recourse_for
from chancegrid.problems.jcc.recourse.operation import Operation, why_stranded

CELLS_AT_ONCE = 20_000  # small enough for a cache, and for one linear program


@dataclass(frozen=True, eq=False)
class Delivery:
    """A promise on each of a case's N days."""

    failures: Bools  # (N, T)
    missing: Floats  # (N, T) MWh
    cost: Floats  # (N,), of recourse
    profit: Floats  # (N,): the whole promise's revenue, less that cost


def operations(case: JccCase, promise: Floats, *, foresight: bool = True) -> Iterator[Operation]:
    """The case's days, some at a time. Without `foresight`, only the present period is known."""
    recourse = recourse_for(case) if foresight else partial(myopic.operate, case)
    step = max(CELLS_AT_ONCE // case.hours, 1)
    for first in range(0, case.scenarios, step):
        wind = case.wind[first : first + step]
        yield recourse(np.broadcast_to(promise, wind.shape), wind)


def deliver(case: JccCase, promise: Floats, *, foresight: bool = True) -> Delivery:
    """The least energy goes missing, at the least cost."""
    parts = [
        (o.failures, o.missing, o.cost) for o in operations(case, promise, foresight=foresight)
    ]
    failures, missing, cost = (np.concatenate(arrays) for arrays in zip(*parts, strict=True))
    revenue = case.period_revenue @ promise
    return Delivery(failures, case.periods.hours * missing * failures, cost, revenue - cost)


def true_plan(case: JccCase, promise: Floats) -> JccSolution:
    """The promise with its true failures marked: cells, or with a plant whole scenarios."""
    if case.plant is None:
        return JccSolution(promise, deliver(case, promise).failures)
    done = Operation.joined(list(operations(case, promise)))
    if done.stranded.any():
        raise InputError(why_stranded(done))
    return done.solution(promise, np.repeat(done.failed[:, None], case.hours, axis=1))


def true_profit(case: JccCase, promise: Floats) -> float:
    return float(deliver(case, promise).profit.mean())
