"""What a cell, one scenario in one period, can do about each need, the promise less the wind.

Under any multipliers, a cell's least cost is concave between a few needs, the `corners`. So the
chord between a segment's two ends lies below it, and each end is the best of a few options.
"""

from itertools import product
from typing import NamedTuple

import numpy as np

from chancegrid.domain.arrays import Floats, Ints
from chancegrid.domain.producer import JccCase
from chancegrid.domain.timing import per_period

ON, START, STOP, POWER, BACKUP, COST = range(6)  # STOP: it is off in the next period


class Cells(NamedTuple):
    corners: Floats  # (B,) MW, ascending from 0. Segment b ends at corner b.
    options: Floats  # (J, 6), in the columns above. POWER counts from the minimum.
    first: Ints  # (2B + 1,): where the options of each segment's left and right end begin


def cells_of(case: JccCase) -> Cells:
    unit, capacity = per_period(case.units[0], case.periods), case.capacity
    bends = np.cumsum([0.0, *unit.segment_widths])
    curve = unit.running_cost + np.cumsum(
        [0.0, *np.multiply(unit.segment_widths, unit.segment_costs)]
    )
    # Each status, with the outputs above the minimum at which its cost can bend.
    statuses = {(0, 0, 0): np.zeros(1)}
    for start, stop in product((0, 1), repeat=2):
        limits = [unit.max_power, *[unit.startup_limit] * start, *[unit.shutdown_limit] * stop]
        if not (start and stop and unit.min_up > 1):
            statuses[1, start, stop] = np.unique(bends.clip(max=min(limits) - unit.min_power))
    supplies = [status[ON] * unit.min_power + powers for status, powers in statuses.items()]
    corners = np.unique(np.add.outer(np.concatenate(supplies), [0.0, capacity]))

    def options(need: float, reach: float) -> list[tuple[float, ...]]:
        found = set()
        for (status, powers), supply in zip(statuses.items(), supplies, strict=True):
            if supply[-1] + capacity < reach:
                continue
            lacking = need - supply[0]
            for power in np.clip([*powers, lacking, lacking - capacity], 0, powers[-1]):
                if (backup := max(lacking - power, 0.0)) <= capacity + 1e-9:
                    found.add((*status, power, backup, status[ON] * np.interp(power, bends, curve)))
        return sorted(found)

    ends = [
        options(corners[max(b + side - 1, 0)], corners[b])
        for b, side in product(range(len(corners)), (0, 1))
    ]
    return Cells(corners, np.concatenate(ends), np.cumsum([0, *map(len, ends)]))
