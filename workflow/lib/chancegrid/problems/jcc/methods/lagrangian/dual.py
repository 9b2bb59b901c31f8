"""The Lagrangian dual function, and its subgradient.

The multipliers (7, T, N) price, for each cell, the two sides' disagreement on whether the unit is
on, starts and stops and on whether the scenario fails; and the period's output where it passes what
the scenario's spells allow: its highest value, its rise and its fall.
"""

from dataclasses import dataclass

import numba
import numpy as np

from chancegrid.domain.arrays import Floats, Ints
from chancegrid.domain.producer import JccCase
from chancegrid.problems.jcc.methods.lagrangian.cells import cells_of
from chancegrid.problems.jcc.methods.lagrangian.period import solve_period, sweep_of
from chancegrid.problems.jcc.recourse.spells import Spells, cheapest, spells_of

FAILS = 6
LIMITS = slice(3, 6)  # these multipliers are ≥ 0


@dataclass(frozen=True, eq=False)
class DualPoint:
    bound: float  # on the profit
    disagreement: Floats  # (7, T, N): a step along it lowers the bound
    promise: Floats  # (T,) MW
    fails: Floats  # (N,): the share of the periods that give up each scenario


class DualFunction:
    def __init__(self, case: JccCase, released: Floats) -> None:
        """`released` (N,) is what each scenario costs if it fails."""
        self._case, self._released = case, released
        self._cells, spells, (unit,) = cells_of(case), spells_of(case), case.units
        t, begin, end = np.arange(case.hours), spells.begin[:, None], spells.end[:, None]
        on, highest = (begin <= t) & (t < end), spells.highest
        before = np.pad(highest, ((0, 0), (1, 0)))[:, :-1]
        rise = np.where(t == begin, highest, highest.clip(max=unit.ramp_up))
        fall = np.where(t == end, before, before.clip(max=unit.ramp_down)) - spells.lowest * (
            t == 0
        )
        start = on & (t == begin) & ((begin > 0) | (not unit.initially_on))
        stop = on & (t == end - 1) & (end < case.hours)
        # MW count in units of a ramp, so that all multipliers are sums of money of a like size.
        span = unit.max_power - unit.min_power
        self._unit = min(max(unit.ramp_up, unit.ramp_down, span / 4), span) or 1.0
        limits = [mw / self._unit for mw in (highest, rise, fall)]
        self._spells, self._features = spells, np.hstack([on, start, stop, *limits])
        most = (highest + unit.min_power * on).max(axis=0, initial=0.0) + case.capacity
        cap = np.where(case.revenue > 0, case.cap - case.firm_power + most + 1e-9, 0.0)
        self.sweeps = [
            sweep_of(wind, self._cells.corners, top)
            for wind, top in zip(case.wind.T, np.minimum(cap, case.cap), strict=True)
        ]
        self.shape = FAILS + 1, case.hours, case.scenarios  # of the multipliers
        full = abs(unit.running_cost) + np.dot(unit.segment_widths, unit.segment_costs)
        self.scale = case.periods.hours * max(full, abs(case.revenue).mean() * unit.max_power)
        self._guess = np.zeros(case.hours, dtype=np.int64)

    @property
    def whole_range(self) -> Ints:
        """(2, T): each period's lowest and highest level."""
        return np.array([[0, len(sweep.levels) - 1] for sweep in self.sweeps]).T

    def at(self, multipliers: Floats, ranges: Ints, tolerance: float) -> DualPoint:
        """The bound is valid at any `tolerance`, and at most that much above the function."""
        case, (_, hours, n) = self._case, multipliers.shape
        cap, rise, fall = multipliers[LIMITS]
        power = cap + rise - fall
        power[:-1] -= (rise - fall)[1:]
        prices = np.stack([*multipliers[:3], power / self._unit, multipliers[FAILS]], axis=1)
        chosen, total = np.zeros(prices.shape), 0.0
        spans = np.column_stack([*ranges, np.clip(self._guess, *ranges)])
        for t, sweep in enumerate(self.sweeps):
            value, self._guess[t] = solve_period(
                self._cells, sweep, prices[t], n * case.period_revenue[t],
                case.period_backup_cost[t], case.allowed_failures, spans[t],
                tolerance * n / hours, chosen[t],
            )  # fmt: skip
            total += value
        on, start, stop, power, fails = chosen.swapaxes(0, 1)
        power = power / self._unit
        rise = np.diff(power, axis=0, prepend=0.0)
        disagreement = np.array([on, start, stop, power, rise, -rise, fails])
        costs = -multipliers[:FAILS].reshape(-1, n).T @ self._features.T
        failing = self._released - multipliers[FAILS].sum(axis=0)
        total -= _scenarios(
            self._spells, self._features, costs, failing, disagreement.reshape(-1, n)
        )
        promise = [sweep.levels[i] for sweep, i in zip(self.sweeps, self._guess, strict=True)]
        return DualPoint(total / n, disagreement, np.array(promise), fails.mean(axis=0))


@numba.njit(cache=True)  # type: ignore[untyped-decorator]
def _scenarios(
    spells: Spells, features: Floats, costs: Floats, failing: Floats, disagreement: Floats
) -> float:
    """The sum of each scenario's least cost. What it chooses is taken from the disagreement."""
    hours, total = len(spells.first_start), 0.0
    needed, chosen = np.zeros(hours, dtype=np.bool_), np.empty(hours + 2, dtype=np.int64)
    for day in range(len(costs)):
        running = cheapest(spells, costs[day], needed, chosen)
        total += min(running, failing[day])
        if failing[day] < running:
            for t in range(hours):
                disagreement[FAILS * hours + t, day] -= 1.0
            continue
        for i in chosen:
            if i < 0:
                break
            for k in range(FAILS):
                for t in range(spells.begin[i], min(spells.end[i] + 1, hours)):
                    disagreement[k * hours + t, day] -= features[i, k * hours + t]
    return total
