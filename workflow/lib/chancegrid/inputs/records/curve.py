"""From the points of a cost curve to convex segments between Pmin and Pmax."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from chancegrid.domain.errors import InputError

Point = tuple[float, float]  # MW, and the cost of an hour at that output

_END_TOLERANCE = 1e-4  # of Pmax: a curve that ends this near a limit is taken to reach it
_FLOAT_ERROR = 1e-9  # of the largest cost
_ROUNDING = 1e-3  # of the largest cost: the dent that heat rates given to three digits can leave


def convex_curve(
    points: Sequence[Point], low: float, high: float, place: str
) -> tuple[list[Point], list[str]]:
    """The corners from `low` to `high` MW, and the repairs that were needed."""
    stated = _rising(points, place)
    covering = _continued(stated, low, high, place)
    notes = [] if covering == stated else ["a cost curve's end segment was continued to the limit"]
    given = _between(covering, low, high)
    hull: list[Point] = []
    for point in given:
        while len(hull) > 1 and slope(hull[-2], hull[-1]) >= slope(hull[-1], point):
            hull.pop()
        hull.append(point)
    if len(hull) == len(given):
        return hull, notes
    power, cost = np.array(given).T
    dent = (cost - np.interp(power, *np.array(hull).T)).max()
    scale = np.abs(cost).max()
    if dent > _ROUNDING * scale:
        slopes = [slope(a, b) for a, b in pairwise(given)]
        at = int(np.diff(slopes).argmin())
        raise InputError(
            f"{place}: the cost curve is not convex: at {power[at + 1]:.10g} MW the marginal "
            f"cost falls from {slopes[at]:.10g} to {slopes[at + 1]:.10g} per MWh"
        )
    if dent > _FLOAT_ERROR * scale:
        notes.append("a cost curve that misses convexity by 0.1% or less was straightened")
    return hull, notes


def chords(coefficients: Sequence[float], low: float, high: float, pieces: int) -> list[Point]:
    """Equally spaced points of a polynomial, whose constant term comes first."""
    power = np.linspace(low, high, pieces + 1)
    return list(zip(power.tolist(), np.polyval(coefficients[::-1], power).tolist(), strict=True))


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


def _continued(points: list[Point], low: float, high: float, place: str) -> list[Point]:
    """The curve with its first and last segment drawn on to Pmin and Pmax, as Egret does."""
    slack = _END_TOLERANCE * high
    starts_late, ends_early = points[0][0] > low + slack, points[-1][0] < high - slack
    if len(points) == 1 and (starts_late or ends_early):
        raise InputError(
            f"{place}: the cost curve has one point, at {points[0][0]:.10g} MW, which does not "
            f"cover Pmin to Pmax, {low:.10g} to {high:.10g} MW"
        )

    def along(left: Point, right: Point, power: float) -> Point:
        return power, left[1] + slope(left, right) * (power - left[0])

    if starts_late:
        points = [along(points[0], points[1], low), *points[1:]]
    return [*points[:-1], along(points[-2], points[-1], high)] if ends_early else points


def _between(points: list[Point], low: float, high: float) -> list[Point]:
    """The part of the curve that the unit can use."""
    power, cost = zip(*points, strict=True)
    margin = _FLOAT_ERROR * high
    inner = [point for point in points[1:-1] if low + margin < point[0] < high - margin]
    first, last = (
        point if point[0] == end else (end, float(np.interp(end, power, cost)))
        for point, end in ((points[0], low), (points[-1], high))
    )
    return [first, *inner, last] if high > low else [first]
