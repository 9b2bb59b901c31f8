"""The network as limits on weighted sums of the buses' injections.

A line's weights are its shift factors. An island beyond the first must also balance by itself,
which is a limit of 0 with a weight of 1 on each of its buses. Few lines ever bind, so a limit
enters a program only in the hours in which some dispatch has broken it.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from chancegrid.domain.arrays import Bools, Floats, Ints
from chancegrid.domain.system import System
from chancegrid.problems.uc.dispatch.tuning import LINES_PER_ROUND, OVERLOAD


@dataclass(frozen=True, eq=False)
class Congestion:
    """The limits that bind in one scenario, with their duals."""

    limit: Ints
    hour: Ints
    dual: Floats


class Transmission:
    """The limits count the lines first, and then the islands. One bus has none."""

    def __init__(self, system: System) -> None:
        network, self._hours = system.network, system.hours
        self._index = network.index if network else {}
        self.buses = max(len(self._index), 1)
        lines = network.lines if network else ()
        self.links = [line for line in lines if line.reactance is None]
        self._matrices: Any = None
        islands = 1
        if network:
            from chancegrid.problems.uc.shift_factors import ShiftFactors

            self._matrices = ShiftFactors(network)
            islands = self._matrices.islands
        self._lines = len(lines)
        self.rating = np.array([line.limit for line in lines] + [0.0] * (islands - 1))  # MW
        penalties = [math.inf if line.penalty is None else line.penalty for line in lines]
        self.penalty = system.periods.hours * np.array(penalties + [math.inf] * (islands - 1))
        self.weights = cache(self._weights)
        # By limit, the hours (T,) in which a new program starts with it.
        self.watched: dict[int, Bools] = {
            limit: np.ones(self._hours, dtype=bool) for limit in range(len(lines), len(self.rating))
        }

    def at(self, buses: Iterable[str | None]) -> Ints:
        """The positions of buses. Without a network everything stands at bus 0."""
        return np.array([self._index.get(str(bus), 0) for bus in buses], dtype=np.int64)

    def broken(self, injection: Floats, known: dict[int, Ints]) -> dict[int, Bools]:
        """The worst overloads of each hour, by line, except where a program has `known` rows."""
        excess = np.abs(self._matrices.flows(injection)) - self.rating[: self._lines, None]
        for limit, rows in known.items():
            excess[limit : limit + 1, rows >= 0] = 0
        if not (excess > OVERLOAD).any():
            return {}
        worst = np.sort(excess, axis=0)[-min(LINES_PER_ROUND, self._lines)]
        chosen = (excess > OVERLOAD) & (excess >= worst)
        return {line: chosen[line] for line in np.flatnonzero(chosen.any(axis=1)).tolist()}

    def watch(self, limits: dict[int, Bools]) -> None:
        for limit, hours in limits.items():
            self.watched[limit] = hours | self.watched.get(limit, False)

    def nodal(self, price: Floats, congestion: Congestion | None) -> Floats:
        """(B, T): each bus's price, from the system's (T,) and the duals of the limits."""
        prices = np.tile(price, (self.buses, 1))
        for limit in np.unique(congestion.limit).tolist() if congestion else ():
            assert congestion
            own = congestion.limit == limit
            prices[:, congestion.hour[own]] += np.outer(self.weights(limit), congestion.dual[own])
        return prices

    def _weights(self, limit: int) -> Floats:
        """(B,)"""
        if limit >= self._lines:
            return np.array(self._matrices.island == limit - self._lines + 1, dtype=float)
        factors: Floats = self._matrices.rows(np.array([limit]))[0]
        return np.where(np.abs(factors) > 1e-12, factors, 0.0)
