"""Optimality-based bound tightening: confine x to where the master's LP is below the cutoff."""

import math

import numpy as np

from chancegrid.problems.model import tuning
from chancegrid.problems.model.cutoff import cutoff
from chancegrid.problems.model.master import Iterate
from chancegrid.problems.model.ranges import widened
from chancegrid.problems.model.relaxation import CutLoop

_ANY_SIMPLEX = {"simplex_strategy": 0}  # the primal one suits a new objective, the dual new cuts


def narrow(loop: CutLoop, point: Iterate) -> bool:
    """Work along the slopes whose M let the point save most. False if it leans on no M."""
    master, search, program = loop.master, loop.search, loop.master.program
    found = [pool.leaks(point.x, point.z) for pool in (master.optimality, master.feasibility)]
    slopes, leaks = map(np.concatenate, zip(*found, strict=True))
    if not len(slopes) or not loop.bound():
        return False
    slopes = slopes / np.abs(slopes).max(axis=1, keepdims=True)
    distinct, place = np.unique(slopes.round(6), axis=0, return_inverse=True)
    worst = distinct[np.argsort(-np.bincount(place, leaks), kind="stable")[: tuning.DIRECTIONS]]
    axes = np.vstack([np.diag(np.sign(slopes.max(axis=0))), np.diag(np.sign(slopes.min(axis=0)))])
    axes = np.unique(axes[axes.any(axis=1)], axis=0)

    costs, ends = program.costs(), (1 + tuning.NARROWING_TIME) * search.seconds
    master.limit_cost(cutoff(search))
    program.set_costs(np.arange(len(costs)), 0)
    for direction in [*worst, *axes]:
        program.set_costs(master.x, -direction)
        for _ in range(tuning.NARROWING_ROUNDS):
            outcome = program.solve(seconds=search.remaining, relax=True, options=_ANY_SIMPLEX)
            if outcome.status != "optimal":
                break
            far = master.point(outcome.solution)
            if not master.cut(far, tuning.NARROWING_PRECISION * loop.precision):
                break
        if outcome.status != "optimal":
            break
        loop.box.confine(direction[None], np.array([widened(direction @ far.x)]))
        if search.seconds > ends:
            break
    if search.done:  # HiGHS may still hold the program
        return False
    program.set_costs(np.arange(len(costs)), costs)
    master.limit_cost(math.inf)
    loop.box.shrink(axes)
    return True
