"""A unit's best dispatch over a spell on, at given prices, by dynamic programming.

As in Frangioni and Gentile (Operations Research 54, 2006), the least cost up to an hour is a convex
function of that hour's output. Here it is piecewise linear: an array of n points, x above y.
"""

import math
from typing import NamedTuple

from chancegrid.domain.arrays import Floats
from chancegrid.problems.uc.dispatch.compiled import compiled


class Limits(NamedTuple):
    """One unit's figures, in MW above Pmin."""

    span: float
    ramp_up: float
    ramp_down: float
    startup: float
    shutdown: float
    initial: float


@compiled
def _bend(f: Floats, n: int, at: float, slope: float) -> int:
    """Add slope × (x − at)⁺."""
    i = n
    while i and f[0, i - 1] > at:
        i -= 1
    if 0 < i < n and f[0, i - 1] < at:
        for j in range(n, i, -1):
            f[0, j], f[1, j] = f[0, j - 1], f[1, j - 1]
        share = (at - f[0, i - 1]) / (f[0, i] - f[0, i - 1])
        f[0, i], f[1, i] = at, f[1, i - 1] + share * (f[1, i] - f[1, i - 1])
        n += 1
    for j in range(i, n):
        f[1, j] += slope * (f[0, j] - at)
    return n


@compiled
def lowest(f: Floats, n: int) -> int:
    best = 0
    for i in range(1, n):
        best = i if f[1, i] < f[1, best] else best
    return best


@compiled
def advance(
    f: Floats,
    n: int,
    out: Floats,
    curve: Floats,
    ramps: tuple[float, float],
    cap: float,
    prices: tuple[float, float],
) -> tuple[int, float]:
    """Write the next hour's function to `out`, which may be `f`. `curve` has the cost's bends.

    Returns its number of points, 0 if the cap is out of reach, and the last hour's output that is
    best where the ramps allow it. Output and reserve together earn up to the cap or the ramp.
    """
    (up, down), (energy, reserve) = ramps, prices
    for i in range(n):
        out[0, i], out[1, i] = f[0, i], f[1, i] - reserve * (f[0, i] + up)
    if reserve:
        n = _bend(out, n, cap - up, reserve)
    best = lowest(out, n)
    before = out[0, best]
    for i in range(n, best, -1):
        out[0, i], out[1, i] = out[0, i - 1] + up, out[1, i - 1]
    for i in range(best + 1):
        out[0, i] -= down
    if out[0, 0] > cap + 1e-6:
        return 0, math.nan
    n = _bend(out, _bend(out, n + 1, 0.0, 0.0), cap, 0.0)
    kept = 0
    for i in range(n):
        x = out[0, i]
        if x >= 0 and (not kept or out[0, kept - 1] < x <= cap):
            out[0, kept], out[1, kept] = x, out[1, i] + (reserve - energy) * x
            kept += 1
    for k in range(len(curve)):
        kept = _bend(out, kept, curve[k, 0], curve[k, 1])
    return kept, before
