"""Between a commitment of single units and a point of the merged first stage."""

import numpy as np

from chancegrid.domain.arrays import Bools, Floats
from chancegrid.domain.timing import startup_cost
from chancegrid.domain.units import ThermalUnit
from chancegrid.problems.uc.dispatch.fleet import Fleet


def to_point(fleet: Fleet, commitment: Bools) -> Floats:
    """The point of a (G, T) commitment."""
    initially_on = [unit.initially_on for unit in fleet.case.system.units]
    before = np.column_stack([initially_on, commitment[:, :-1]])
    after = np.column_stack([commitment[:, 1:], commitment[:, -1]])
    start, stop = commitment & ~before, before & ~commitment
    eligible = commitment & before & after
    active = np.zeros_like(commitment)
    active[:, fleet.day_starts] = np.logical_or.reduceat(eligible, fleet.day_starts, axis=1)
    planes = np.array([commitment, start, stop, start & ~after, active], dtype=float)
    merged = np.stack([planes[:, group].sum(axis=1) for group in fleet.members], axis=1)
    return np.append(merged, 1.0)


def share_out(fleet: Fleet, point: Floats) -> Bools:
    """A (G, T) commitment with the starts and stops of a point whose `on` counts are integer."""
    on, start, stop, *_ = fleet.layout.planes(point)
    change = np.diff(on.round(), prepend=fleet.count * fleet.initially_on)
    swaps = np.floor(np.minimum(start, stop) + 1e-4)  # one unit starts as its twin stops
    starts, stops = (swaps + np.stack([change, -change]).clip(min=0)).astype(int)
    commitment = np.zeros((len(fleet.case.system.units), fleet.hours), dtype=bool)
    for k, (unit, group) in enumerate(zip(fleet.units, fleet.members, strict=True)):
        commitment[group] = _schedules(unit, len(group), starts[k].tolist(), stops[k].tolist())
    return commitment


def _schedules(unit: ThermalUnit, count: int, starts: list[int], stops: list[int]) -> Bools:
    """Schedules for identical units, (count, T), with the cheapest starts."""
    rested_since = _match_rests(unit, count, starts, stops)
    on = np.full(count, unit.initially_on)
    since = np.full(count, -unit.initial_hours)
    schedules = np.zeros((count, len(starts)), dtype=bool)
    for t, stopping in enumerate(stops):
        # The newest to start goes first: a one-hour run costs one hour's limits, not two.
        free = [
            g for g in np.argsort(-since, kind="stable") if on[g] and t - since[g] >= unit.min_up
        ]
        on[free[:stopping]], since[free[:stopping]] = False, t
        for stopped in rested_since[t]:
            g = np.flatnonzero(~on & (since == stopped))[0]
            on[g], since[g] = True, t
        schedules[:, t] = on
    return schedules


def _match_rests(
    unit: ThermalUnit, count: int, starts: list[int], stops: list[int]
) -> list[list[int]]:
    """For each hour, the hours in which the units that then start had stopped."""
    from scipy.optimize import linear_sum_assignment

    hours = np.arange(len(starts))
    begun = np.repeat(hours, stops).tolist()
    begun += [] if unit.initially_on else [-unit.initial_hours] * count
    ended = np.repeat(hours, starts).tolist()
    cost = [
        [startup_cost(unit, end - b) if end - b >= unit.min_down else np.inf for b in begun]
        for end in ended
    ]
    rests: list[list[int]] = [[] for _ in hours]
    if ended:
        for start, stop in zip(*linear_sum_assignment(cost), strict=True):
            rests[ended[start]].append(begun[stop])
    return rests
