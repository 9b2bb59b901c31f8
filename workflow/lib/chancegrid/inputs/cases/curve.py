"""From the points of a cost curve to convex segments between Pmin and Pmax."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from chancegrid.domain.errors import InputError

Point = tuple[float, float]  # MW, and the cost of an hour at that output

_END_TOLERANCE = 1e-4  # of Pmax: how far short of a limit a curve may end
_FLOAT_ERROR = 1e-9  # of the largest cost
# Costs rounded to the cent can lie this far above a straight line. The share keeps the allowance
# from swallowing a real dent where costs are small numbers.
_CENT, _CENT_SHARE = 0.01, 1e-3


def convex_curve(
    points: Sequence[Point], low: float, high: float, place: str
) -> tuple[list[Point], bool]:
    """The corners from `low` to `high` MW, and whether a dent left by rounding was removed."""
    given = _between(_rising(points, place), low, high, place)
    hull: list[Point] = []
    for point in given:
        while len(hull) > 1 and slope(hull[-2], hull[-1]) >= slope(hull[-1], point):
            hull.pop()
        hull.append(point)
    if len(hull) == len(given):
        return hull, False
    power, cost = np.array(given).T
    dent = (cost - np.interp(power, *np.array(hull).T)).max()
    scale = np.abs(cost).max()
    if dent > max(min(_CENT, _CENT_SHARE * scale), _FLOAT_ERROR * scale):
        slopes = [slope(a, b) for a, b in pairwise(given)]
        at = int(np.diff(slopes).argmin())
        raise InputError(
            f"{place}: the cost curve is not convex: at {power[at + 1]:.10g} MW the marginal "
            f"cost falls from {slopes[at]:.10g} to {slopes[at + 1]:.10g} per MWh"
        )
    return hull, bool(dent > _FLOAT_ERROR * scale)


def slope(left: Point, right: Point) -> float:
    """The marginal cost between two points, per MWh."""
    return (right[1] - left[1]) / (right[0] - left[0])


def _rising(points: Sequence[Point], place: str) -> list[Point]:
    ordered = sorted(set(points))
    if not ordered:
        raise InputError(f"{place}: the cost curve has no points")
    for (power, cost), (next_power, next_cost) in pairwise(ordered):
        if power == next_power:
            raise InputError(
                f"{place}: the cost curve has two costs at {power:.10g} MW: "
                f"{cost:.10g} and {next_cost:.10g}"
            )
    return ordered


def _between(points: list[Point], low: float, high: float, place: str) -> list[Point]:
    """The part of the curve that the unit can use."""
    power, cost = zip(*points, strict=True)
    slack = _END_TOLERANCE * high
    if power[0] > low + slack or power[-1] < high - slack:
        raise InputError(
            f"{place}: the cost curve runs from {power[0]:.10g} to {power[-1]:.10g} MW, which "
            f"does not cover Pmin to Pmax, {low:.10g} to {high:.10g} MW"
        )
    margin = _FLOAT_ERROR * high
    inner = [point for point in points[1:-1] if low + margin < point[0] < high - margin]
    first, last = ((end, float(np.interp(end, power, cost))) for end in (low, high))
    return [first, *inner, last] if high > low else [first]
