"""Each unit's answer to prices on the balance, the reserve and the budget (11)."""

import math
from dataclasses import dataclass

import numpy as np

from chancegrid.domain.arrays import Bools, Floats, Ints
from chancegrid.domain.timing import hours_held_off, startup_cost
from chancegrid.domain.units import ThermalUnit
from chancegrid.problems.uc.dispatch.envelope import Envelope
from chancegrid.problems.uc.lagrangian.schedules import FREE, OFF, ON, best_schedule
from chancegrid.problems.uc.lagrangian.spells import Limits


@dataclass(frozen=True, eq=False)
class Offers:
    """C schedules with their dispatch: the columns of Dantzig–Wolfe decomposition."""

    unit: Ints  # (C,)
    on: Bools  # (C, T)
    supply: Floats  # (C, 2T + 1): output, reserve, and −Σ y times a typical stretch; all in MW
    cost: Floats  # (C,)

    def take(self, which: Bools | Ints) -> "Offers":
        return Offers(*(part[which] for part in vars(self).values()))

    def __add__(self, other: "Offers") -> "Offers":
        pairs = zip(vars(self).values(), vars(other).values(), strict=True)
        return Offers(*(np.concatenate(pair) for pair in pairs))


class Subproblems:
    """`held`, (G, T), says where a unit is ON or OFF whatever the prices."""

    def __init__(self, envelope: Envelope) -> None:
        fleet = self.fleet = envelope.fleet
        held_off = np.arange(fleet.hours) < fleet.column(hours_held_off)
        self.held: Ints = np.where(envelope.held_on, ON, np.where(held_off, OFF, FREE))
        self.stretch = float(fleet.above.mean()) or 1.0  # MW; puts the price of y on their scale
        figures = [fleet.span, fleet.ramp_up, fleet.ramp_down, fleet.startup_limit]
        figures += [fleet.shutdown_limit, fleet.initial_power]
        self._running = fleet.column(lambda unit: unit.running_cost)
        self._units = [
            (Limits(*row), _bends(unit), unit.min_up, unit.initially_on, _starts(unit, fleet.hours))
            for unit, row in zip(fleet.units, np.hstack(figures).tolist(), strict=True)
        ]

    def answer(self, prices: Floats, held: Ints) -> Offers:
        """Each unit's cheapest offer at these prices, (2T + 1,). Its cost is ∞ if it has none."""
        fleet = self.fleet
        energy, reserve = prices[:-1].reshape(2, -1)
        surcharge = fleet.non_nominal_cost
        above, below = fleet.above * (energy - surcharge), fleet.below * (-energy - surcharge)
        gain = (np.maximum(above, below) - prices[-1] * self.stretch).clip(min=0)
        rows = energy, reserve, self._running - energy * fleet.min_power, -gain
        hourly = np.stack(np.broadcast_arrays(*rows), axis=1)
        found = [best_schedule(*unit, hourly[g], held[g]) for g, unit in enumerate(self._units)]
        value, on, power = (np.array(part) for part in zip(*found, strict=True))
        around = np.column_stack([fleet.initially_on > 0, on, on[:, -1]])
        y = on & around[:, :-2] & around[:, 2:] & (gain > 0)
        beyond = y * np.where(above > below, fleet.above, -fleet.below)
        output = fleet.min_power * on + power[:, 0] + beyond
        supply = np.column_stack([output, power[:, 1], -self.stretch * y.sum(axis=1)])
        return Offers(np.arange(len(on)), on, supply, value + supply @ prices)


def _bends(unit: ThermalUnit) -> Floats:
    """Where each segment begins, and by how much the marginal cost rises there."""
    begins = np.cumsum((0.0, *unit.segment_widths))[:-1]
    return np.column_stack([begins, np.diff((0.0, *unit.segment_costs))])


def _starts(unit: ThermalUnit, hours: int) -> Floats:
    def after(rest: int) -> float:
        return startup_cost(unit, rest) if rest >= unit.min_down else math.inf

    hour = np.arange(hours)
    within = np.array([after(rest) for rest in range(hours)])[(hour - hour[:, None]).clip(min=0)]
    before = [
        math.inf if unit.initially_on else after(unit.initial_hours + t) for t in range(hours)
    ]
    return np.vstack([within, before], dtype=float)
