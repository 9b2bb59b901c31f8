"""A network's matrices: its islands, and the shift factors of the lines that are asked for."""

from collections.abc import Iterable

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import splu

from chancegrid.domain.arrays import Floats, Ints
from chancegrid.domain.errors import InputError
from chancegrid.domain.network import Network


class ShiftFactors:
    """Lines count as in the network. Links join no islands, and their flows are injections.

    The first bus of each island is its reference, so flows hold once each island balances.
    """

    def __init__(self, network: Network) -> None:
        lines, self._index = network.lines, network.index
        self.source = self.buses(line.source for line in lines)  # (L,)
        self.target = self.buses(line.target for line in lines)
        self.limit: Floats = np.array([line.limit for line in lines], dtype=float)
        susceptance = np.array([1 / line.reactance if line.reactance else 0.0 for line in lines])
        self.links: Ints = np.flatnonzero(susceptance == 0)  # (K,), in the order of `link_flow`

        ends = np.tile(np.arange(len(lines)), 2), np.append(self.source, self.target)
        signs = np.repeat([1.0, -1.0], len(lines))
        incidence = sparse.csr_array((signs, ends), shape=(len(lines), len(network.buses)))
        branches = abs(incidence[np.flatnonzero(susceptance)])
        self.islands, self.island = connected_components(branches.T @ branches)  # a count; (B,)
        self.free = np.ones(len(network.buses), dtype=bool)  # (B,): all but the references
        self.free[np.unique(self.island, return_index=True)[1]] = False
        incidence = incidence[:, np.flatnonzero(self.free)]
        self._flow = sparse.csr_array(incidence.multiply(susceptance[:, None]))  # MW per angle
        try:
            self._factors = splu(sparse.csc_array(incidence.T @ self._flow))
        except RuntimeError:
            raise InputError("the network's reactances cancel, and settle no flow") from None

    def buses(self, names: Iterable[str | None]) -> Ints:
        """The positions of the buses of these names."""
        return np.array([self._index[str(name)] for name in names], dtype=np.int64)

    def rows(self, lines: Ints) -> Floats:
        """(len(lines), B): the MW on each of these lines for one MW injected at each bus."""
        factors = np.zeros((len(lines), len(self.free)))
        factors[:, self.free] = self._factors.solve(self._flow[lines].toarray().T).T
        return factors

    def flows(self, injection: Floats) -> Floats:
        """(L, T), MW from (B, T), with no matrix of lines by buses. They are 0 on links."""
        flows: Floats = self._flow @ self._factors.solve(injection[self.free])
        return flows
