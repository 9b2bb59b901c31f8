"""The producer's problem, (5) or with a plant (1), and a plan for it."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Literal

import numpy as np

from chancegrid.domain.arrays import Bools, Floats, as_written
from chancegrid.domain.errors import InputError
from chancegrid.domain.periods import Periods
from chancegrid.domain.plant import Plant
from chancegrid.domain.units import Storage, ThermalUnit

Model = Literal["exact", "2a", "2b", "3a", "3b", "4a", "4b"]
LARGEST = 1e7  # of any MW or price: far above real ones, and within a solver's range


@dataclass(frozen=True, eq=False)
class JccCase:
    """N equally likely scenarios of T periods, under the chance constraint or a bound on it."""

    wind: Floats  # w, (N, T) MW
    revenue: Floats  # R, (T,) per MWh promised
    backup_cost: Floats  # B, (T,) per MWh
    capacity: float  # Δ, MW of backup
    epsilon: float
    model: Model = "exact"
    plant: Plant | None = None
    periods: Periods = Periods()  # noqa: RUF009 (it is frozen)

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
        if self.plant is not None:
            self._check_plant(self.plant)

    def _check_plant(self, plant: Plant) -> None:
        if self.model != "exact":
            raise InputError(f"model: the bound {self.model} is for a producer without a plant")
        if not (plant.storage or plant.units):
            raise InputError("plant: has neither storage nor a generator")
        for battery in plant.storage:
            if battery.cyclic:
                raise InputError(f"storage {battery.name!r}: in a plant it needs an initial level")
        for unit in plant.units:
            for name in ("min_power_series", "max_power_series", "fixed_status"):
                if (count := len(getattr(unit, name))) not in (0, self.hours):
                    raise InputError(
                        f"unit {unit.name!r}: {name} has {count} periods, "
                        f"but the wind has {self.hours}"
                    )

    @property
    def scenarios(self) -> int:
        return int(self.wind.shape[0])

    @property
    def hours(self) -> int:
        return int(self.wind.shape[1])

    @property
    def storage(self) -> tuple[Storage, ...]:
        return self.plant.storage if self.plant else ()

    @property
    def units(self) -> tuple[ThermalUnit, ...]:
        return self.plant.units if self.plant else ()

    @cached_property
    def period_revenue(self) -> Floats:
        """(T,): what one MW earns in a period."""
        return self.revenue * self.periods.hours

    @cached_property
    def period_backup_cost(self) -> Floats:
        """(T,): what one MW of backup costs in a period."""
        return self.backup_cost * self.periods.hours

    @property
    def firm_power(self) -> float:
        """MW: the most that backup, batteries and generators can add to the wind."""
        plant = sum(one.power for one in self.storage) + sum(one.max_power for one in self.units)
        return self.capacity + plant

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
        """(T,) MW: the firm power plus the (K+1)-th lowest wind. No model promises more."""
        rank = self.allowed_failures
        cap: Floats = self.firm_power + np.partition(self.wind, rank, axis=0)[rank]
        return cap


@dataclass(frozen=True, eq=False)
class JccSolution:
    """Without a plant, each cell that is not marked runs the least backup that is enough.

    With one, scenarios are marked whole, and the plan says how each of them runs the plant.
    """

    promise: Floats  # x, (T,) MW
    marks: Bools  # u, (N, T): the cells given up
    backup: Floats | None = None  # (N, T) MW
    charge: Floats | None = None  # (N, S, T) MW
    discharge: Floats | None = None  # (N, S, T) MW
    on: Bools | None = None  # (N, G, T)
    power: Floats | None = None  # (N, G, T) MW above each unit's minimum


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
