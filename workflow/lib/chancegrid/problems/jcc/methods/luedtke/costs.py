"""Optimality cuts on the mean cost of recourse, with no big M.

Let c be each cell's cost g at the present promise. A scenario that is kept pays its c, which is
linear in z, and then g(x_t) − c. Whichever K scenarios fail, the latter sum to at least the N − K
smallest of them. That is a function of x_t alone, and lines below it make the cut linear.
"""

from dataclasses import dataclass, replace

import numpy as np

from chancegrid.domain.arrays import Bools, Floats
from chancegrid.domain.producer import JccCase
from chancegrid.problems.jcc.methods.luedtke.duality import lines, stock_cost
from chancegrid.problems.jcc.methods.luedtke.tuning import OFFSETS


@dataclass(frozen=True, eq=False)
class CostCut:
    """Σ cost of the scenarios kept ≥ kept · (1 − z) + Σ_t max_j (intercept + slope x_t)."""

    kept: Floats  # (n,)
    slope: Floats  # (J, T), ≥ 0 and ascending
    intercept: Floats  # (J, T)
    further: float  # the most that each failure beyond those allowed for would take off it

    def at(self, promise: Floats, fails: Floats) -> float:
        periods = (self.intercept + self.slope * promise).max(axis=0)
        return float(self.kept @ (1 - fails) + periods.sum())


def cost_cut(
    case: JccCase, wind: Floats, failures: int, water: Floats, promise: Floats, top: Floats
) -> CostCut:
    """The cut that is deepest at `promise`, and holds for every promise from 0 up to `top`."""
    slopes, intercepts = (np.ascontiguousarray(a.swapaxes(1, 2)) for a in lines(case, water))
    intercepts -= slopes * wind.T
    shares = np.array([*(-share for share in reversed(OFFSETS)), 0, *OFFSETS])[:, None]
    grid = np.clip(promise + shares * top, 0, top)  # (P, T)
    present = (intercepts + slopes * grid[len(OFFSETS), :, None]).max(axis=0)  # c, (T, n)
    total, rate, refund = np.zeros((3, *grid.shape))
    for p, level in enumerate(grid):
        values = intercepts + slopes * level[:, None]
        highest = values.max(axis=0)
        rate[p] = (slopes * (values == highest)).max(axis=0).sum(axis=1)
        highest -= present
        total[p] = highest.sum(axis=1)
        if failures:
            refund[p] = np.partition(highest, -failures, axis=1)[:, -failures:].sum(axis=1)
    # The last level is the top, where the next refund is highest.
    further = float(np.partition(highest, -failures - 1, axis=1)[:, -failures - 1].sum())

    # Both are convex: the total lies above its tangents, and the refund below its chords.
    width, turn = np.diff(grid, axis=0), np.diff(rate, axis=0)
    slack = rate[1:] * width - np.diff(total, axis=0)
    meet = np.clip(slack / np.maximum(turn, 1e-300), 0, width, where=turn > 0, out=0 * width)
    refund_rate = np.diff(refund, axis=0) / np.maximum(width, 1e-300)
    corners = (total - refund)[:-1] + (rate[:-1] - refund_rate) * meet
    x, y = np.vstack([grid, grid[:-1] + meet]), np.vstack([total - refund, corners])
    chords = np.diff(total - refund, axis=0) / np.maximum(width, 1e-300)
    chords = np.where(width > 1e-6, chords, rate[1:])
    slope = np.vstack([_hull_slope(x, y, promise), chords[2:-1:4]])
    # Slopes that are a hair apart become one.
    grain = 1e-7 * (abs(slope).max() or 1.0)
    slope = np.sort(np.round(slope.clip(min=0) / grain) * grain, axis=0)
    intercept = (y - slope[:, None] * x).min(axis=1)
    return CostCut(stock_cost(case, water) + present.sum(axis=0), slope, intercept, further)


def lifted(cut: CostCut, others: Bools, floor: Floats) -> CostCut:
    """A cut on the `others` (n,), made as if the rest all failed, extended to where they do not.

    Each of the rest that is kept pays at least its `floor`, and lets one more of the others fail.
    """
    kept = floor - cut.further
    kept[others] = cut.kept
    return replace(cut, kept=kept)


def _hull_slope(x: Floats, y: Floats, at: Floats) -> Floats:
    """(T,): the slope of the lower convex hull of each period's points (P, T) at a promise."""
    left, right = x[:, None], x[None]
    # At a point itself every chord from it is equally low, so look just beside it.
    at = np.where(at + 1e-4 < x.max(axis=0), at + 1e-4, at - 1e-4)
    spans = (left <= at) & (at <= right) & (right - left > 1e-6)
    slope = np.divide(y[None] - y[:, None], right - left, out=np.zeros(spans.shape), where=spans)
    height = np.where(spans, y[:, None] + slope * (at - left), np.inf).reshape(-1, len(at))
    lowest: Floats = slope.reshape(height.shape)[height.argmin(axis=0), np.arange(len(at))]
    return lowest
