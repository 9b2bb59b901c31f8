"""A unit's cheapest schedule at given prices: a shortest path through its spells on and off."""

import math

import numpy as np

from chancegrid.domain.arrays import Bools, Floats, Ints
from chancegrid.problems.uc.dispatch.compiled import compiled
from chancegrid.problems.uc.lagrangian.spells import Limits, advance, lowest

FREE, ON, OFF = 0, 1, -1  # what a unit may do in an hour


@compiled
def best_schedule(
    limits: Limits,
    curve: Floats,
    min_up: int,
    initially_on: bool,
    starts: Floats,
    hourly: Floats,
    held: Ints,
) -> tuple[float, Bools, Floats]:
    """The least cost, the hours on, and the output above Pmin and the reserve, (2, T).

    `starts[k, h]` is the cost of a start in hour h by a unit that is off from hour k, or for k = T
    since before the horizon. The rows of `hourly` are the prices of energy and of reserve, the cost
    of being on, and what is added to it unless the unit has just started or stops next.
    """
    hours = len(held)
    # Each hour adds at most this many points to a function.
    points = (len(curve) + 4) * (hours + 1)
    f, ending = np.empty((2, points)), np.empty((2, points))
    off = np.full(hours + 1, math.inf)  # the least cost with a spell that ends before that hour
    began, rested = np.full(hours + 1, -1), np.full(hours, hours)
    if initially_on and held[0] != ON:
        off[0] = 0.0
    preferred = np.zeros(hours)
    free_from = 0  # no hour from here to the present one is held on
    for h in range(-1 if initially_on else 0, hours):  # −1: the spell that goes on from before
        cost = 0.0
        if h >= 0:
            cost = starts[hours, h] if free_from == 0 else math.inf
            for k in range(free_from, h):
                if off[k] + starts[k, h] < cost:
                    cost, rested[h] = off[k] + starts[k, h], k
            free_from = h + 1 if held[h] == ON else free_from
        if cost == math.inf:
            continue
        n = _begin(f, limits, h)
        for t in range(max(h, 0), hours):
            if held[t] == OFF:
                break
            cost += hourly[2, t]
            prices = hourly[0, t], hourly[1, t]
            if t + 1 < hours and held[t + 1] != ON and (h < 0 or t + 1 - h >= min_up):
                ramps, cap = _reach(limits, t == h, True)
                m = advance(f, n, ending, curve, ramps, cap, prices)[0]
                if m and cost + ending[1, lowest(ending, m)] < off[t + 1]:
                    off[t + 1], began[t + 1] = cost + ending[1, lowest(ending, m)], h
            cost += hourly[3, t] if t > h else 0.0
            ramps, cap = _reach(limits, t == h, False)
            n = advance(f, n, f, curve, ramps, cap, prices)[0]
            if t + 1 == hours and cost + f[1, lowest(f, n)] < off[hours]:
                off[hours], began[hours] = cost + f[1, lowest(f, n)], h

    end = hours
    for k in range(free_from, hours):
        end = k if off[k] < off[end] else end
    least, on, power = off[end], np.zeros(hours, np.bool_), np.zeros((2, hours))
    if not initially_on and free_from == 0 and least >= 0:
        return 0.0, on, power
    while end and least < math.inf:
        h = began[end]
        n = _begin(f, limits, h)
        for t in range(max(h, 0), end):
            ramps, power[1, t] = _reach(limits, t == h, t + 1 == end and end < hours)
            prices = hourly[0, t], hourly[1, t]
            n, preferred[t] = advance(f, n, f, curve, ramps, power[1, t], prices)
        output = f[0, lowest(f, n)]
        for t in range(end - 1, max(h, 0) - 1, -1):
            up, down = _reach(limits, t == h, False)[0]
            before = min(max(preferred[t], output - up), output + down)
            on[t], power[0, t] = True, output
            power[1, t], output = min(power[1, t], before + up) - output, before
        end = 0 if h < 0 or rested[h] == hours else rested[h]
    return least, on, power


@compiled
def _begin(f: Floats, limits: Limits, start: int) -> int:
    f[0, 0], f[1, 0] = limits.initial if start < 0 else 0.0, 0.0
    return 1


@compiled
def _reach(limits: Limits, starts: bool, stops: bool) -> tuple[tuple[float, float], float]:
    """The ramps into an hour, and its cap on output plus reserve."""
    cap = min(limits.startup if starts else limits.span, limits.shutdown if stops else limits.span)
    return (limits.startup if starts else limits.ramp_up, limits.ramp_down), cap
