"""One generator's day as a shortest path over its spells on.

If the unit is initially on, a spell that begins at 0 goes on from before, and may be empty.
"""

from typing import NamedTuple

import numba
import numpy as np

from chancegrid.domain.arrays import Bools, Floats, Ints
from chancegrid.domain.producer import JccCase
from chancegrid.domain.timing import hours_held_on, startup_cost


class Spells(NamedTuple):
    """The I spells that the unit's timing and ramps allow, ordered by their first period."""

    begin: Ints  # (I,)
    end: Ints  # (I,), the first period off
    lowest: Floats  # (I, T) MW above the minimum, which only an initial output raises above 0
    highest: Floats  # (I, T) MW above the minimum
    first_start: Floats  # (T,): the cost of beginning the day's first spell; infinite if it cannot
    restart: Floats  # (T + 1,): the cost of a start after so many periods off
    may_rest: bool  # all day


def spells_of(case: JccCase) -> Spells:
    (unit,), hours, t = case.units, case.hours, np.arange(case.hours)
    begin, end = np.triu_indices(hours + 1)
    continues = (begin == 0) & unit.initially_on
    allowed = (end > begin) & ((end - begin >= unit.min_up) | (end == hours))
    allowed = np.where(continues, end >= min(hours_held_on(unit), hours), allowed)
    allowed &= (end - begin == hours) | (not unit.must_run)
    on = (begin[:, None] <= t) & (t < end[:, None])
    initial = unit.initial_power if unit.initial_ramp else np.inf
    first = np.where(continues, initial + unit.ramp_up, unit.startup_limit)[:, None]
    last = np.where(end < hours, unit.shutdown_limit, np.inf)[:, None]
    rising = first + unit.ramp_up * (t - begin[:, None])
    falling = last + unit.ramp_down * (end[:, None] - 1 - t)
    highest = (np.minimum(rising, falling).clip(max=unit.max_power) - unit.min_power) * on
    lowest = (unit.initial_power - unit.min_power - unit.ramp_down * (t + 1)).clip(min=0)
    lowest = lowest * (on & continues[:, None] & unit.initial_ramp)
    allowed &= (lowest <= highest + 1e-9).all(axis=1)

    rests = range(hours + unit.initial_hours + 1)
    costs = np.array([startup_cost(unit, r) if r >= unit.min_down else np.inf for r in rests])
    first_start = np.where(t, np.inf, 0.0) if unit.initially_on else costs[t + unit.initial_hours]
    return Spells(
        begin[allowed], end[allowed], lowest[allowed], highest[allowed],
        first_start, costs[: hours + 1], not (unit.initially_on or unit.must_run),
    )  # fmt: skip


@numba.njit(cache=True)  # type: ignore[untyped-decorator]
def cheapest(spells: Spells, costs: Floats, needed: Bools, chosen: Ints) -> float:
    """The least cost of a day that is on wherever it is `needed` (T,), given `costs` (I,).

    The day's spells are written to `chosen`, and a −1 after them.
    """
    hours = len(needed)
    ending, via = np.full(hours + 1, np.inf), np.full(hours + 1, -1)
    came_from = np.full(hours + 1, -1)  # the end of the spell before one that begins here
    begin, entry, idle_since = -1, 0.0, 0  # nothing is needed from idle_since up to begin
    for i in range(len(costs)):
        if spells.begin[i] != begin:
            for t in range(max(begin, 0), spells.begin[i]):
                idle_since = t + 1 if needed[t] else idle_since
            begin = spells.begin[i]
            entry = spells.first_start[begin] if idle_since == 0 else np.inf
            for end in range(idle_since, begin):
                if ending[end] + spells.restart[begin - end] < entry:
                    entry, came_from[begin] = ending[end] + spells.restart[begin - end], end
        if entry + costs[i] < ending[spells.end[i]]:
            ending[spells.end[i]], via[spells.end[i]] = entry + costs[i], i
    best, last = 0.0 if spells.may_rest and not needed.any() else np.inf, -1
    for end in range(hours, -1, -1):
        if ending[end] < best:
            best, last = ending[end], end
        if end and needed[end - 1]:
            break
    count = 0
    while last >= 0:
        chosen[count], count = via[last], count + 1
        last = came_from[spells.begin[via[last]]]
    chosen[count] = -1
    return best
