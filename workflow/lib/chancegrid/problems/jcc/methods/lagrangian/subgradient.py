"""Lower the dual function by subgradient steps with momentum."""

from dataclasses import dataclass

import numpy as np

from chancegrid.domain.arrays import Floats, Ints
from chancegrid.domain.producer import JccSolution
from chancegrid.problems.jcc.methods.lagrangian import tuning
from chancegrid.problems.jcc.methods.lagrangian.dual import LIMITS, DualFunction
from chancegrid.solver.search import Search


@dataclass(frozen=True, eq=False)
class Descent:
    bound: float
    multipliers: Floats  # (7, T, N)
    promises: Floats  # (steps, T) MW: those of the last steps, which the relaxation mixes
    fails: Floats  # (N,): how often the periods gave up each scenario in those steps


def descend(
    dual: DualFunction, start: Floats | None, ranges: Ints, search: Search[JccSolution]
) -> Descent:
    """From `start`, or else from nothing. It leaves half of any time left for finding a plan."""
    steps, first = (
        (tuning.ROOT_STEPS, tuning.ROOT_LENGTH)
        if start is None
        else (tuning.NODE_STEPS, tuning.NODE_LENGTH)
    )
    multipliers = np.zeros(dual.shape) if start is None else start.astype(float)
    direction, total = np.zeros((2, *dual.shape))
    deadline = search.remaining / 2
    promises, fails, size = [], np.zeros(dual.shape[-1]), np.inf
    for step, length in enumerate(dual.scale * np.geomspace(first, tuning.LAST_LENGTH, steps)):
        point = dual.at(multipliers, ranges, tuning.ROUGH * size)
        size = min(size, abs(point.bound))
        if (late := not search.remaining or search.remaining < deadline) or step >= (
            1 - tuning.AVERAGED
        ) * steps:
            promises.append(point.promise)
            total += multipliers
            fails += point.fails
        if late:
            break
        direction *= tuning.MOMENTUM
        direction += point.disagreement
        multipliers += (1 - tuning.MOMENTUM) * length * direction
        np.maximum(multipliers[LIMITS], 0, out=multipliers[LIMITS])
    total /= len(promises)
    bound = dual.at(total, ranges, tuning.FINE * size).bound
    return Descent(bound, total, np.array(promises), fails / len(promises))
