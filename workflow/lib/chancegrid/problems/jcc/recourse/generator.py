"""One generator with no backup, on all days, by dynamic programming over its spells.

Within a spell, the cheapest output is the lowest one that covers the need and keeps the ramps.
"""

import numba
import numpy as np

from chancegrid.domain.arrays import Bools, Floats
from chancegrid.domain.producer import JccCase
from chancegrid.domain.timing import per_period
from chancegrid.problems.jcc.recourse.operation import Operation
from chancegrid.problems.jcc.recourse.spells import Spells, cheapest, spells_of

ROUNDING = 1e-9  # MW


class SpellProgram:
    def __init__(self, case: JccCase) -> None:
        unit = per_period(case.units[0], case.periods)
        self._case, self._spells = case, spells_of(case)
        self._limits = np.array(
            [unit.min_power, unit.ramp_up, unit.ramp_down, unit.running_cost], float
        )
        # Each row is a corner of the cost curve: its MW above the minimum, and its rise in slope.
        corners = np.cumsum([0.0, *unit.segment_widths])[:-1]
        self._curve = np.column_stack([corners, np.diff([0.0, *unit.segment_costs])])
        spells, t = self._spells, np.arange(case.hours)
        on = (spells.begin[:, None] <= t) & (t < spells.end[:, None])
        on &= np.isfinite(spells.first_start)[spells.begin, None] | unit.initially_on
        # A unit that is on may get higher by a stop and a start than by its ramp.
        self._restarting = ((spells.highest + unit.min_power) * on).max(axis=0, initial=0.0)
        on &= ((spells.begin == 0) | (not unit.initially_on))[:, None]
        self.most = ((spells.highest + unit.min_power) * on).max(axis=0, initial=0.0)  # (T,) MW

    def __call__(self, promise: Floats, wind: Floats) -> Operation:
        done, need = Operation.idle(self._case, len(wind)), promise - wind
        done.missing[:] = (need - self.most).clip(min=0)
        days = np.flatnonzero(
            done.missing.any(axis=1) & (need <= self._restarting + ROUNDING).all(axis=1)
        )
        done.missing[days[np.isfinite(self.dispatch(need[days])[0])]] = 0.0
        done.cost[:], done.on[:, 0], done.power[:, 0] = self.dispatch(need - done.missing)
        done.stranded[:] = np.isinf(done.cost)
        done.cost[done.stranded] = 0.0
        return done

    def dispatch(self, need: Floats) -> tuple[Floats, Bools, Floats]:
        """The cost (n,), `on` and `power`, for a need (n, T) that is nowhere above Pmax."""
        cost, on, power = np.zeros(len(need)), np.zeros(need.shape, bool), np.zeros(need.shape)
        need = np.ascontiguousarray(need, dtype=float)
        _dispatch(self._spells, self._limits, self._curve, need, need > ROUNDING, cost, on, power)
        return cost, on, power


@numba.njit(cache=True)  # type: ignore[untyped-decorator]
def _dispatch(
    spells: Spells,
    limits: Floats,
    curve: Floats,
    need: Floats,
    needed: Bools,
    cost: Floats,
    on: Bools,
    power: Floats,
) -> None:
    hours, least, up, down = need.shape[1], limits[0], limits[1], limits[2]
    costs, chosen = np.empty(len(spells.begin)), np.empty(hours + 2, dtype=np.int64)
    path, paid = np.zeros(hours), np.zeros(hours)
    for day in range(len(need)):
        begin, end, total = -1, 0, 0.0
        for i in range(len(costs)):
            if spells.begin[i] != begin:
                begin, end, total = spells.begin[i], spells.begin[i], 0.0
            while end < spells.end[i]:  # one period more, which may raise earlier ones
                level = max(need[day, end] - least, spells.lowest[i, end])
                level = max(level, path[end - 1] - down) if end > begin else level
                t, paid[end], path[end] = end, 0.0, -1.0
                while t >= begin and level > path[t]:
                    price = limits[3]
                    for k in range(len(curve)):
                        price += curve[k, 1] * max(level - curve[k, 0], 0.0)
                    total += price - paid[t]
                    path[t], paid[t], t, level = level, price, t - 1, level - up
                end += 1
            # The ramps hold and no need is above the maximum, so only the two ends are checked.
            starts = end == begin or path[begin] <= spells.highest[i, begin] + ROUNDING
            stops = end == begin or path[end - 1] <= spells.highest[i, end - 1] + ROUNDING
            costs[i] = total if starts and stops else np.inf
        cost[day] = cheapest(spells, costs, needed[day], chosen)
        for i in chosen:
            if i < 0:
                break
            level = 0.0
            for t in range(spells.begin[i], spells.end[i]):
                level = max(level - down, need[day, t] - least, spells.lowest[i, t])
                on[day, t], power[day, t] = True, level
            for t in range(spells.end[i] - 2, spells.begin[i] - 1, -1):
                power[day, t] = max(power[day, t], power[day, t + 1] - up)
