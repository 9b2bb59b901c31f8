"""Plans from the master's LP."""

import math

import numpy as np

from chancegrid.domain.arrays import Ints
from chancegrid.problems.model import tuning
from chancegrid.problems.model.master import Iterate
from chancegrid.problems.model.relaxation import CutLoop


def dive(loop: CutLoop, point: Iterate) -> None:
    """Give up the scenarios that the LP fails most, a few at a time."""
    master = loop.master
    while len(fractional := np.flatnonzero(point.z % 1)):
        count = math.ceil(tuning.DIVE_SHARE * point.z[fractional].sum())
        chosen = fractional[np.argsort(-point.z[fractional], kind="stable")[:count]]
        master.program.set_bounds(np.append(master.z[chosen], master.z[point.z == 1]), 1, 1)
        if not (deeper := loop.converge(visit=False)):
            break
        point = deeper
    polish(loop, np.argsort(-point.z, kind="stable")[: loop.model.budget], drop=True)


def polish(loop: CutLoop, given_up: Ints, *, drop: bool) -> None:
    """Find the best x without these scenarios, then the best scenarios for it, and so on."""
    master, model, level = loop.master, loop.model, math.inf
    integer = bool(model.integer[: model.first].any())
    while not loop.search.done:
        fails = np.isin(model.scenarios, given_up)
        master.program.set_bounds(master.z, fails, fails)
        if not loop.converge(drop=drop) or (integer and not loop.converge(integer=True)):
            break
        given_up = loop.oracle.given_up
        if loop.level > level - loop.precision - 1e-9 or fails[given_up].all():
            break
        level = loop.level
    master.program.set_bounds(master.z, 0, min(model.budget, 1))
