"""Feasibility cuts that hold for all scenarios at once, with no big M.

Where scenarios differ only in their right sides, a cut α·x ≤ h_s of one scenario holds for every
other with its own h. All but K must hold, so α·x ≤ h_(K+1), the (K + 1)-th least, and the K lesser
ones give mixing inequalities in z (Luedtke, Mathematical Programming 146, 2014).
"""

import math

import numpy as np
from scipy import sparse

from chancegrid.domain.arrays import Floats, Ints
from chancegrid.problems.model import tuning
from chancegrid.problems.model.ranges import Box
from chancegrid.problems.model.recourse import Undecided
from chancegrid.problems.model.stages import TwoStage
from chancegrid.solver.program import SMALLEST, Program

VIOLATED = 1e-9  # as a share of the right side
NOISE = 1e-13  # as a share of the largest slope: a rounding error of the duals


class Mixing:
    def __init__(self, model: TwoStage, box: Box) -> None:
        self._box, self._budget = box, model.budget
        self._known: dict[bytes, int] = {}
        self._sides = np.empty((0, len(model.cost)))  # h, (direction, scenario)
        self._slopes = np.empty((0, model.first))  # α
        self._order = np.empty((0, model.budget + 1), dtype=int)  # the scenarios of least h
        self.used: set[int] = set()  # the directions whose cuts have bound the master

    def add(self, slopes: Floats, sides: Floats) -> None:
        """Learn that slopes[d]·x ≤ sides[d, s] wherever scenario s holds."""
        scale = np.abs(slopes).max(axis=1, initial=0, keepdims=True)
        scale[scale == 0] = 1
        slopes, sides = self._without_tiny(slopes / scale, sides / scale)
        keys = [line.tobytes() for line in slopes.round(12) + 0.0]
        places = np.array([self._known.setdefault(key, len(self._known)) for key in keys], int)
        more = ((0, len(self._known) - len(self._slopes)), (0, 0))
        self._slopes, self._order = np.pad(self._slopes, more), np.pad(self._order, more)
        self._sides = np.pad(self._sides, more, constant_values=math.inf)
        self._slopes[places] = slopes
        for place, line in zip(places, sides, strict=True):
            np.minimum(self._sides[place], line, out=self._sides[place])
        places = np.unique(places)
        order = np.argsort(self._sides[places], axis=1, kind="stable")
        self._order[places] = order[:, : self._budget + 1]

    def _without_tiny(self, slopes: Floats, sides: Floats) -> tuple[Floats, Floats]:
        """Move the terms that HiGHS would drop to the right side, at their worst over the box."""
        tiny = np.where((np.abs(slopes) <= SMALLEST) & (np.abs(slopes) > NOISE), slopes, 0.0)
        least = (tiny * self._box.corner(-tiny)).sum(axis=1, keepdims=True)
        if np.isinf(least).any():
            raise Undecided
        return slopes - tiny, sides - least

    def _levels(self) -> Floats:
        """The K + 1 least right sides of each direction, none beyond the reach of x."""
        reach = (self._slopes * self._box.corner(self._slopes)).sum(axis=1, keepdims=True)
        levels: Floats = np.take_along_axis(self._sides, self._order, axis=1).clip(max=reach)
        if np.isinf(levels).any():
            raise Undecided
        return levels

    def quantiles(self, directions: Ints) -> tuple[Floats, Floats]:
        """α and h_(K+1) of these directions."""
        return self._slopes[directions], self._levels()[directions, -1]

    def violated(self, x: Floats, z: Floats) -> tuple[sparse.csr_array, Floats, Ints]:
        """The deepest star inequalities as rows ≥ a limit over (x, z), and their directions."""
        levels, order = self._levels(), self._order[:, :-1]
        steps, failing = np.diff(levels, axis=1), np.minimum.accumulate(z[order], axis=1)
        excess = self._slopes @ x - levels[:, 0] - (steps * failing).sum(axis=1)
        chosen = np.flatnonzero(excess > VIOLATED * np.abs(levels[:, 0]).clip(min=1))
        chosen = chosen[np.argsort(-excess[chosen], kind="stable")[: tuning.STAR_CUTS]]
        # Each step goes to the scenario that fails least among those up to it.
        places = np.where(z[order[chosen]] == failing[chosen], np.arange(self._budget), 0)
        columns = np.take_along_axis(order[chosen], np.maximum.accumulate(places, axis=1), axis=1)
        rows = np.repeat(np.arange(len(chosen)), self._budget)
        stars = sparse.csr_array(
            (steps[chosen].ravel(), (rows, columns.ravel())), (len(chosen), len(z))
        )
        matrix = sparse.hstack([sparse.csr_array(-self._slopes[chosen]), stars], format="csr")
        return matrix, -levels[chosen, 0], chosen

    def add_chains(self, program: Program, x: Ints, z: Ints) -> None:
        """Add all the star inequalities of the used directions, in extended form.

        `deep[d, i]` is 1 only if the i + 1 scenarios of least h all fail.
        """
        used = np.array(sorted(self.used), dtype=int)
        levels, order = self._levels()[used], self._order[used, :-1]
        steps, needed = np.diff(levels, axis=1), levels[:, :-1] < levels[:, -1:]
        deep = program.add_columns(None, steps.shape, upper=1, where=needed, integer=True)
        terms = [(self._slopes[used], x[None]), (-steps, deep)]
        program.add_rows(used.shape, terms, upper=levels[:, 0])
        program.add_rows(deep.shape, [(1, deep), (-1, z[order])], upper=0, where=needed)
        later = [(1, deep[:, 1:]), (-1, deep[:, :-1])]
        program.add_rows(deep[:, 1:].shape, later, upper=0, where=needed[:, 1:])
