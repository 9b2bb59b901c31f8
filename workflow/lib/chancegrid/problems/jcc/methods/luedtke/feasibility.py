"""Feasibility cuts α·x ≤ β + α·w. One that is found for one scenario holds for all of them."""

from dataclasses import replace

import numpy as np

from chancegrid.domain.arrays import Floats, Ints
from chancegrid.domain.plant import Plant
from chancegrid.domain.producer import JccCase
from chancegrid.problems.jcc.methods.luedtke.duality import lines, stock_cost
from chancegrid.problems.jcc.methods.luedtke.tuning import NEW_DIRECTIONS
from chancegrid.problems.jcc.recourse.choice import recourse_for
from chancegrid.problems.jcc.recourse.operation import COVERED


class Directions:
    """The pairs (α, β) found so far. The first are the limits on each period's power."""

    def __init__(self, case: JccCase) -> None:
        storage = tuple(replace(one, charge_cost=0, discharge_cost=0) for one in case.storage)
        self._free = replace(case, plant=Plant(storage), backup_cost=0 * case.backup_cost)
        self._recourse = recourse_for(self._free)
        self.alpha, self.beta = np.eye(case.hours), np.full(case.hours, case.firm_power)
        self._known: set[bytes] = set()

    def extend(self, promise: Floats, wind: Floats, weight: Floats) -> None:
        """Add the directions in which these days fall short most, each by its `weight`."""
        case, need = self._free, promise - wind
        # No period can lack more than this promise, so the limit on what is missing never binds.
        ample = np.full(wind.shape, need.max(initial=0) + 2 * case.firm_power)
        water = self._recourse(ample, ample - need).water_value.clip(min=0).round(12)
        # A stretch from full batteries to empty ones makes a cut of its own.
        valued = water.any(axis=1)
        stretch = np.cumsum(valued & ~np.pad(valued, ((0, 0), (1, 0)))[:, :-1], axis=1) * valued
        day, number = np.nonzero(stretch.max(axis=1)[:, None] > np.arange(case.hours))
        water = water[day] * (stretch[day] == number[:, None] + 1)[:, None]
        slopes, intercepts = lines(case, water)
        best = (intercepts + slopes * need[day]).argmax(axis=0)[None]
        alpha, rest = (np.take_along_axis(a, best, axis=0)[0] for a in (slopes, intercepts))
        beta = -stock_cost(case, water) - rest.sum(axis=1)
        scale = np.maximum(alpha.max(axis=1), 1e-9)
        alpha, beta = alpha / scale[:, None], beta / scale
        excess = (alpha * need[day]).sum(axis=1) - beta
        new: list[int] = []
        for i in _varied(alpha, (excess > COVERED) * excess * weight[day]).tolist():
            key = np.append(alpha[i], beta[i]).round(9).tobytes()
            if len(new) < NEW_DIRECTIONS and key not in self._known:
                self._known.add(key)
                new.append(i)
        self.alpha, self.beta = np.vstack([self.alpha, alpha[new]]), np.append(self.beta, beta[new])


class MixingSets:
    """For each direction, the K + 1 scenarios with the lowest right sides."""

    def __init__(self, directions: Directions, wind: Floats, failures: int) -> None:
        self._directions, self._wind, self._depth = directions, wind, failures + 1
        self._side = np.zeros((0, self._depth))
        self._scenario = np.zeros((0, self._depth), dtype=np.int64)

    def violated(self, promise: Floats, fails: Floats) -> tuple[Floats, Floats]:
        """The deepest mixing inequalities that are broken, as rows over (x, z) and their limits.

        α·x may pass the j-th lowest side only if the first j scenarios all fail.
        """
        alpha, beta, known = self._directions.alpha, self._directions.beta, len(self._side)
        sides = beta[known:, None] + alpha[known:] @ self._wind.T
        lowest = np.argsort(sides, axis=1, kind="stable")[:, : self._depth]
        self._side = np.vstack([self._side, np.take_along_axis(sides, lowest, axis=1)])
        self._scenario = np.vstack([self._scenario, lowest])

        z, steps = fails[self._scenario[:, :-1]], np.diff(self._side, axis=1)
        least = np.minimum.accumulate(z, axis=1)
        excess = alpha @ promise - self._side[:, 0] - (steps * least).sum(axis=1)
        chosen = _varied(alpha, (excess > COVERED / 2) * excess)[:NEW_DIRECTIONS]
        rows = np.zeros((len(chosen), len(fails)))
        for row, d in zip(rows, chosen, strict=True):
            # Ties keep their own steps, or failing one scenario would escape the whole cut.
            falls = z[d] <= least[d] + 1e-12
            holder = np.maximum.accumulate(np.arange(len(falls)) * falls)
            np.subtract.at(row, self._scenario[d, holder], steps[d])
        return np.hstack([alpha[chosen], rows]), self._side[chosen, 0]


def _varied(alpha: Floats, excess: Floats) -> Ints:
    """The broken directions: the deepest that ends in each period, then the second, and so on.

    By depth alone, near copies from one part of the day would crowd out all the others.
    """
    broken = np.flatnonzero(excess > 0)
    depth = excess[broken] / np.linalg.norm(alpha[broken], axis=1).clip(min=1.0)
    last = (alpha[broken, ::-1] > 0).argmax(axis=1)
    order = np.lexsort((-depth, last))
    rank = np.arange(len(order)) - np.searchsorted(last[order], last[order])
    varied: Ints = broken[order][np.lexsort((-depth[order], rank))]
    return varied
