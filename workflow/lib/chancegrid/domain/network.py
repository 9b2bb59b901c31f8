"""Buses, and the lines between them."""

import math
from dataclasses import dataclass
from functools import cached_property

from chancegrid.domain.arrays import Floats
from chancegrid.domain.checks import require, require_unique


@dataclass(frozen=True, eq=False)
class Bus:
    name: str
    load: Floats | None = None  # (N or 1, T), MW; the system scales all loads to its demand
    position: tuple[float, float] | None = None  # east and north, for the map


@dataclass(frozen=True)
class Line:
    """A branch under lossless DC power flow or, without a reactance, a controllable link."""

    name: str
    source: str  # the bus that a positive flow leaves
    target: str
    reactance: float | None
    limit: float = math.inf  # MW in either direction
    one_way: bool = False  # a link whose flow is never negative
    penalty: float | None = None  # per MWh past the limit; None keeps the limit hard

    def __post_init__(self) -> None:
        subject, reactance = f"line {self.name!r}", self.reactance
        require(self.source != self.target, subject, f"begins and ends at bus {self.source!r}")
        require(
            reactance is None or 0 < abs(reactance) < math.inf,
            subject,
            f"its reactance is {reactance or 0:g}; only a controllable link has none",
        )
        require(self.limit >= 0, subject, f"its limit is {self.limit:g}, but must be at least 0")
        require(not self.one_way or reactance is None, subject, "only a link can run one way")
        require(self.penalty is None or self.penalty >= 0, subject, "its penalty is negative")


@dataclass(frozen=True, eq=False)
class Network:
    """B buses and L lines. Each island balances alone."""

    buses: tuple[Bus, ...]
    lines: tuple[Line, ...] = ()

    def __post_init__(self) -> None:
        require(self.buses, "network", "has no buses")
        require_unique("bus", (bus.name for bus in self.buses))
        require_unique("line", (line.name for line in self.lines))
        for line in self.lines:
            for end in (line.source, line.target):
                require(end in self.index, f"line {line.name!r}", f"there is no bus {end!r}")

    @cached_property
    def index(self) -> dict[str, int]:
        """The position of each bus, by name."""
        return {bus.name: b for b, bus in enumerate(self.buses)}
