"""DC power flow by Kron reduction: buses are eliminated one by one, the least connected first."""

import heapq
from functools import lru_cache

import numpy as np

from chancegrid.domain.arrays import Floats
from chancegrid.domain.errors import VerificationError
from chancegrid.domain.network import Network

_DENSE = 40  # neighbours from which a bus is left to one dense solve
_PIVOT = 0.1  # share of a bus's susceptances that must be left after negative ones cancel


class PowerFlow:
    """Angles from injections. One bus of each island has the angle 0, and takes up its excess."""

    def __init__(self, network: Network) -> None:
        joined: list[dict[int, float]] = [{} for _ in network.buses]
        for line in network.lines:
            if line.reactance is not None:
                a, b = network.index[line.source], network.index[line.target]
                joined[a][b] = joined[b][a] = joined[a].get(b, 0.0) + 1 / line.reactance
        self._steps: list[tuple[int, list[int], Floats, float]] = []
        left = set(range(len(joined)))
        queue = sorted((len(near), bus) for bus, near in enumerate(joined))
        while queue:
            degree, bus = heapq.heappop(queue)
            near, total = joined[bus], sum(joined[bus].values())
            sound = abs(total) > _PIVOT * sum(map(abs, near.values()))
            if bus in left and degree == len(near) < _DENSE and sound:
                left.remove(bus)
                self._steps.append((bus, list(near), np.array([*near.values()]) / total, total))
                for a in near:
                    del joined[a][bus]
                    for b in near.keys() - {a}:
                        joined[a][b] = joined[a].get(b, 0.0) + near[a] * near[b] / total
                    heapq.heappush(queue, (len(joined[a]), a))
        self._core = sorted(left - _one_of_each_island(joined, left))
        matrix = [[-joined[a].get(b, 0.0) for b in self._core] for a in self._core]
        self._matrix = np.diag([sum(joined[a].values()) for a in self._core]) + matrix

    def angles(self, injection: Floats) -> Floats:
        """From MW to angles, both (B, any number of cases)."""
        power, angle = injection.copy(), np.zeros_like(injection)
        for bus, near, share, _ in self._steps:
            power[near] += share[:, None] * power[bus]
        if self._core:
            try:
                angle[self._core] = np.linalg.solve(self._matrix, power[self._core])
            except np.linalg.LinAlgError:
                raise VerificationError("the reactances cancel, and settle no flow") from None
        for bus, near, share, total in reversed(self._steps):
            angle[bus] = power[bus] / total + share @ angle[near]
        return angle


@lru_cache(maxsize=2)
def power_flow(network: Network) -> PowerFlow:
    return PowerFlow(network)


def _one_of_each_island(joined: list[dict[int, float]], buses: set[int]) -> set[int]:
    chosen, seen = set(), set()
    for first in sorted(buses):
        if first not in seen:
            chosen.add(first)
            reached = {first}
            while reached:
                seen |= reached
                reached = {b for a in reached for b in joined[a]} - seen
    return chosen
