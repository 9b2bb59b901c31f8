"""What a scenario has beside its thermal units: renewables, storage and links, as arrays."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from chancegrid.domain.arrays import Floats, Ints
from chancegrid.domain.system import System
from chancegrid.problems.uc.dispatch.transmission import Transmission


class Resources:
    """R pools of renewable plants that share a bus and a cost, S batteries and K links.

    Figures are columns, so they broadcast over the hours. Costs are for a MW and a period.
    """

    def __init__(self, system: System, grid: Transmission) -> None:
        self._system, length = system, system.periods.hours
        pools = defaultdict(list)
        for r, bus in enumerate(grid.at(plant.bus for plant in system.renewables).tolist()):
            pools[bus, system.renewables[r].cost].append(r)
        self._pools = dict(pools) or {(0, 0.0): []}
        self.pool_bus: Ints = np.array([bus for bus, _ in self._pools])
        self.pool_cost = length * np.array([[cost] for _, cost in self._pools])
        self._low, self._high = self._totals("minimum"), self._totals("maximum")

        storage = system.storage
        self.storage_bus = grid.at(one.bus for one in storage)
        self.power = _column(storage, lambda one: one.power)
        self.charge_cost = length * _column(storage, lambda one: one.charge_cost)
        self.discharge_cost = length * _column(storage, lambda one: one.discharge_cost)
        self.gain = length * _column(storage, lambda one: one.charge_efficiency)  # MWh per MW
        self.drain = length / _column(storage, lambda one: one.discharge_efficiency)
        self.cyclic = _column(storage, lambda one: one.cyclic) > 0
        first, last = np.eye(system.hours)[[0, -1]] if storage else np.zeros((2, system.hours))
        self.initial = _column(storage, lambda one: one.initial) * ~self.cyclic * first  # (S, T)
        final = _column(storage, lambda one: one.final) * ~self.cyclic * last
        self.lowest = np.maximum(_column(storage, lambda one: one.minimum), final)
        self.highest = _column(storage, lambda one: one.energy)

        links = grid.links
        self.source = grid.at(link.source for link in links)
        self.target = grid.at(link.target for link in links)
        self.rating = _column(links, lambda link: link.limit)
        self.reverse_rating = _column(links, lambda link: 0 if link.one_way else link.limit)

    def available(self, scenario: int) -> tuple[Floats, Floats]:
        """The least and the most MW of each pool, (R, T)."""
        low, high = ([s[scenario % len(s)] for s in side] for side in (self._low, self._high))
        return np.array(low), np.array(high)

    def by_plant(self, scenario: int, output: Floats) -> Floats:
        """Share each pool's output, (R, T), among its plants by what they can add."""
        low, high = self.available(scenario)
        share = np.divide(output - low, high - low, out=np.zeros_like(low), where=high > low)
        plants = np.zeros((len(self._system.renewables), self._system.hours))
        for part, members in zip(share.clip(0, 1), self._pools.values(), strict=True):
            for r in members:
                plant = self._system.renewables[r]
                least, most = (s[scenario % len(s)] for s in (plant.minimum, plant.maximum))
                plants[r] = least + part * (most - least)
        return plants

    @property
    def least_cost(self) -> float:
        """They never cost less than this: 0, unless some costs are negative."""
        most = np.array([[series.max(axis=0).sum()] for series in self._high])
        cycling = np.minimum(self.charge_cost, self.discharge_cost).clip(max=0) * self.power
        return float((self.pool_cost.clip(max=0) * most).sum() + self._system.hours * cycling.sum())

    def value(self, scenario: int, price: Floats, stored: Floats) -> Floats:
        """(T,): the least that they cost, less what they earn at the buses' prices, (B, T).

        `stored`, (S, T), are multipliers on the batteries' balances of energy.
        """
        low, high = self.available(scenario)
        value = _least(self.pool_cost - price[self.pool_bus], low, high)
        spread = price[self.source] - price[self.target]
        value += _least(spread, -self.reverse_rating, self.rating)
        charging = self.charge_cost + price[self.storage_bus] + stored * self.gain
        discharging = self.discharge_cost - price[self.storage_bus] - stored * self.drain
        value += _least(np.minimum(charging, discharging), np.zeros(()), self.power)
        following = np.roll(stored, -1, axis=1)
        following[:, -1:] *= self.cyclic
        value += _least(following - stored, self.lowest, self.highest)
        value += (stored * self.initial).sum(axis=0)
        return value

    def _totals(self, limit: str) -> list[Floats]:
        plants, none = self._system.renewables, np.zeros((1, self._system.hours))
        return [sum((getattr(plants[r], limit) for r in own), none) for own in self._pools.values()]


def _column(members: Sequence[Any], figure: Callable[[Any], float]) -> Floats:
    return np.array([figure(member) for member in members], dtype=float).reshape(-1, 1)


def _least(cost: Floats, low: Floats, high: Floats) -> Floats:
    """(T,): the sum of min cost·x over low ≤ x ≤ high."""
    least: Floats = (cost * np.where(cost < 0, high, low)).sum(axis=0)
    return least
