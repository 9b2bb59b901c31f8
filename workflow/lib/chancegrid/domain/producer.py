"""The wind producer's problem (5), and a plan for it."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Literal

import numpy as np

from chancegrid.domain.arrays import Bools, Floats, as_written
from chancegrid.domain.errors import InputError

Model = Literal["exact", "2a", "2b", "3a", "3b", "4a", "4b"]
LARGEST = 1e7  # of any MW or price: far above real ones, and within a solver's range


@dataclass(frozen=True, eq=False)
class JccCase:
    """N equally likely scenarios over T hours, under the chance constraint or one of its bounds."""

    wind: Floats  # w, (N, T) MW
    revenue: Floats  # R, (T,) per MWh promised
    backup_cost: Floats  # B, (T,) per MWh
    capacity: float  # Δ, MW of backup
    epsilon: float
    model: Model = "exact"

    def __post_init__(self) -> None:
        if self.wind.ndim != 2 or not self.wind.size:
            raise InputError("wind: needs one row per scenario and one column per hour")
        for name, values in (("revenue", self.revenue), ("backup_cost", self.backup_cost)):
            if values.shape != (self.hours,):
                raise InputError(f"{name}: has {values.size} hours, but the wind has {self.hours}")
        _require("wind", self.wind, least=0.0)
        _require("revenue", self.revenue, least=-math.inf)
        _require("backup_cost", self.backup_cost, least=0.0)
        _require("capacity", np.array(self.capacity), least=0.0)
        if not 0 <= self.epsilon < 1:
            raise InputError(f"epsilon: {self.epsilon} is outside [0, 1)")

    @property
    def scenarios(self) -> int:
        return int(self.wind.shape[0])

    @property
    def hours(self) -> int:
        return int(self.wind.shape[1])

    @cached_property
    def budget(self) -> Fraction:
        """εN, exactly."""
        return as_written(self.epsilon) * self.scenarios

    @property
    def allowed_failures(self) -> int:
        """K = ⌊εN⌋."""
        return math.floor(self.budget)

    @cached_property
    def cap(self) -> Floats:
        """(T,) MW: Δ plus the (K+1)-th lowest wind. No model promises more."""
        rank = self.allowed_failures
        cap: Floats = self.capacity + np.partition(self.wind, rank, axis=0)[rank]
        return cap


@dataclass(frozen=True, eq=False)
class JccSolution:
    """Every cell that is not marked runs the least backup that covers the promise."""

    promise: Floats  # x, (T,) MW
    marks: Bools  # u, (N, T): the cells given up


def _require(name: str, values: Floats, *, least: float) -> None:
    bad = ~(abs(values) <= LARGEST) | (values < least)
    if bad.any():
        index = tuple(np.argwhere(bad)[0])
        axes = ("scenario", "hour")[2 - len(index) :]
        place = "".join(f", {axis} {i + 1}" for axis, i in zip(axes, index, strict=True))
        cause = "negative" if values[index] < least else f"past the limit of {LARGEST:g}"
        if not np.isfinite(values[index]):
            cause = "not a finite number"
        raise InputError(f"{name}{place}: {values[index]} is {cause}")
