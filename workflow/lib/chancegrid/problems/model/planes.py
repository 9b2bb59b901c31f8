"""Benders cuts of single scenarios, switched off by z.

Each says θ_s ≥ base(x) + (1 − z_s)·extra(x), or 0 ≥ the same if it is a feasibility cut. The base
holds even where the scenario fails. Each product (1 − z_s)·x_j is replaced by the better of its
two McCormick planes over the range of x, so a cut grows stronger as that range narrows.
"""

import numpy as np
from scipy import sparse

from chancegrid.domain.arrays import Bools, Floats, Ints
from chancegrid.problems.model.ranges import Box
from chancegrid.problems.model.recourse import FEASIBLE, Undecided


class Planes:
    def __init__(self, box: Box, *, priced: bool) -> None:
        self._box, self._priced = box, priced
        self._scenario = np.empty(0, dtype=int)
        self._base = self._extra = np.empty((0, box.limits.shape[1] + 1))  # slopes, then constant
        self._reach = np.empty(0)  # no x of interest takes an extra's slopes·x above this
        self._tight = np.empty(0, dtype=int)
        self._known: set[bytes] = set()

    @property
    def slopes(self) -> Floats:
        """Those of the extras, whose rising sides of the range set the M."""
        return self._extra[:, :-1]

    def add(self, scenarios: Ints, base: Floats, extra: Floats) -> None:
        extra = np.where(np.abs(extra) > 1e-11 * np.abs(base).clip(min=1), extra, 0.0)
        self._box.limit(extra[:, :-1])
        if np.isinf(self._box.corner(extra[:, :-1])).any():
            raise Undecided
        fresh = np.ones(len(scenarios), dtype=bool)
        for index, line in enumerate(np.column_stack([scenarios, base, extra]).round(8) + 0.0):
            fresh[index] = (key := line.tobytes()) not in self._known
            self._known.add(key)
        self._scenario = np.append(self._scenario, scenarios[fresh])
        self._base = np.vstack([self._base, base[fresh]])
        self._extra = np.vstack([self._extra, extra[fresh]])
        self._reach = np.append(self._reach, np.full(fresh.sum(), np.inf))

    def leaks(self, x: Floats, z: Floats) -> tuple[Floats, Floats]:
        """The slopes of each partly failed scenario's best cut, and what its M lets it save."""
        cuts = self._best(x, (z > 0) & (z < 1))
        slopes = self.slopes[cuts]
        reach = (slopes * self._box.corner(slopes)).sum(axis=1).clip(max=self._reach[cuts])
        return slopes, z[self._scenario[cuts]] * (reach - slopes @ x)

    def tighten(self, x: Floats, z: Floats, *, anew: bool) -> bool:
        """Take the M of the partly failed scenarios' cuts from an LP. False if all had one."""
        if anew:
            self._tight = np.empty(0, dtype=int)
        cuts = np.setdiff1d(self._best(x, (z > 0) & (z < 1)), self._tight)
        self._reach[cuts] = self._box.reach(self.slopes[cuts]).clip(max=self._reach[cuts])
        self._tight = np.append(self._tight, cuts)
        return len(cuts) > 0

    def _best(self, x: Floats, scenarios: Bools) -> Ints:
        """The highest cut at x of each of these scenarios, were it to hold."""
        cuts = np.flatnonzero(scenarios[self._scenario] & self.slopes.any(axis=1))
        return self._highest(cuts, (self._base[cuts] + self._extra[cuts]) @ np.append(x, 1))

    def _highest(self, cuts: Ints, heights: Floats) -> Ints:
        cuts = cuts[np.argsort(-heights, kind="stable")]
        return cuts[np.unique(self._scenario[cuts], return_index=True)[1]]

    def violated(
        self, x: Floats, z: Floats, theta: Floats, least: float = FEASIBLE
    ) -> tuple[sparse.csr_array, Floats, float]:
        """Each scenario's deepest cut as a row ≥ a limit over (x, z, θ), and their mean depth."""
        scenario, slopes = self._scenario, self.slopes
        fails = z[scenario, None]
        far, near = slopes * self._box.corner(slopes), slopes * self._box.corner(-slopes)
        keeps_x = np.isinf(near) | (fails == 0)
        near[keeps_x] = 0
        keeps_x |= slopes * x - fails * far >= (1 - fails) * near
        product = np.where(keeps_x, slopes * x - fails * far, (1 - fails) * near).sum(axis=1)
        reach = far.sum(axis=1).clip(max=self._reach)
        at_once = slopes @ x - fails[:, 0] * reach >= product
        keeps_x[at_once] = True
        on_x = self._base[:, :-1] + slopes * keeps_x
        on_z = (
            np.where(at_once, reach, np.where(keeps_x, far, near).sum(axis=1)) + self._extra[:, -1]
        )
        limit = self._base[:, -1] + self._extra[:, -1] + np.where(keeps_x, 0, near).sum(axis=1)
        depth = on_x @ x + limit - on_z * z[scenario] - (theta[scenario] if self._priced else 0)
        chosen = self._highest(np.flatnonzero(depth > least), depth[depth > least])
        place = (np.arange(len(chosen)), scenario[chosen])
        parts = [
            sparse.csr_array(-on_x[chosen]),
            sparse.csr_array((on_z[chosen], place), (len(chosen), len(z))),
            sparse.csr_array(
                (np.full(len(chosen), self._priced * 1.0), place), (len(chosen), len(z))
            ),
        ]
        return (
            sparse.hstack(parts, format="csr"),
            limit[chosen],
            float(depth[chosen].sum() / len(z)),
        )
