"""A power system, whatever format it came from."""

import difflib
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np

from chancegrid.domain.arrays import Floats, Ints
from chancegrid.domain.checks import require, require_series, require_unique
from chancegrid.domain.errors import InputError
from chancegrid.domain.network import Network
from chancegrid.domain.periods import Periods
from chancegrid.domain.units import Renewable, Storage, ThermalUnit


@dataclass(frozen=True, eq=False)
class System:
    """G thermal units and N scenarios of T periods. Without a network all stand at one bus."""

    units: tuple[ThermalUnit, ...]
    demand: Floats  # D, (N, T), MW
    reserve: Floats  # (N, T), MW of spinning reserve required
    probability: Floats  # (N,), sums to 1
    renewables: tuple[Renewable, ...] = ()
    storage: tuple[Storage, ...] = ()
    network: Network | None = None
    periods: Periods = field(default_factory=Periods)
    warnings: tuple[str, ...] = ()  # what the files hold that the model lacks, and what was assumed

    def __post_init__(self) -> None:
        require(self.units, "case", "has no thermal units")
        require(np.ndim(self.demand) == 2, "demand", "needs the shape (scenarios, periods)")
        same = np.shape(self.reserve) == np.shape(self.demand)
        require(same, "reserve", f"needs the shape of the demand, {np.shape(self.demand)}")
        weights = self.probability
        require(
            np.shape(weights) == (self.scenarios,) and weights.min() >= 0,
            "probability",
            f"needs a number of at least 0 for each of {self.scenarios} scenarios",
        )
        require(abs(weights.sum() - 1) < 1e-9, "probability", "must sum to 1")
        self._check_series()
        for kind, members in self._members.items():
            require_unique(kind, (member.name for member in members))
            for member in members if self.network else ():
                known = self.network is not None and member.bus in self.network.index
                cause = "has no bus" if member.bus is None else f"there is no bus {member.bus!r}"
                require(known, f"{kind} {member.name!r}", cause)

    @property
    def scenarios(self) -> int:
        return int(self.demand.shape[0])

    @property
    def hours(self) -> int:
        """T, the number of periods. Results call a period an hour, whatever its length."""
        return int(self.demand.shape[1])

    @cached_property
    def renewable_min(self) -> Floats:
        """(N, T), MW that must be taken from all renewable plants together."""
        return self._total(plant.minimum for plant in self.renewables)

    @cached_property
    def renewable_max(self) -> Floats:
        """(N, T), MW available from all of them."""
        return self._total(plant.maximum for plant in self.renewables)

    def bus_demand(self, scenario: int) -> Floats:
        """(B, T), MW: the buses' loads in a scenario, scaled to add up to its demand."""
        if self.network is None:
            return self.demand[[scenario]]
        loads = np.zeros((len(self.network.buses), self.hours))
        for b, bus in enumerate(self.network.buses):
            if bus.load is not None:
                loads[b] = bus.load[scenario % len(bus.load)]
        total = loads.sum(axis=0)
        scale = np.divide(self.demand[scenario], total, out=np.ones(self.hours), where=total != 0)
        demand: Floats = loads * scale
        return demand

    def unit(self, name: str) -> ThermalUnit:
        """The thermal unit of that name."""
        units = {unit.name: unit for unit in self.units}
        if name not in units:
            similar = ", ".join(map(repr, difflib.get_close_matches(name, units, cutoff=0)))
            raise InputError(f"there is no thermal unit {name!r}; the closest names are {similar}")
        return units[name]

    def with_unit(self, name: str, /, **changes: Any) -> "System":
        """A copy in which one unit is `changed`."""
        new = self.unit(name).changed(**changes)
        return replace(self, units=tuple(new if u.name == name else u for u in self.units))

    def subset(self, scenarios: Ints | slice, probability: Floats | None = None) -> "System":
        """Those scenarios alone. Their probabilities, or the ones given, are scaled to sum to 1."""
        weights = self.probability[scenarios] if probability is None else probability
        return self._with_series(
            lambda values: values if len(values) == 1 else values[scenarios],
            demand=self.demand[scenarios],
            reserve=self.reserve[scenarios],
            probability=weights / weights.sum(),
        )

    def first_periods(self, count: int) -> "System":
        """The first periods alone. Storage must then end as it had to after the last."""
        if count == self.hours:
            return self
        return self._with_series(
            lambda values: values[:, :count].copy(),
            demand=self.demand[:, :count].copy(),
            reserve=self.reserve[:, :count].copy(),
            units=tuple(unit.first_periods(count) for unit in self.units),
        )

    def _with_series(self, change: Callable[[Floats], Floats], **fields: Any) -> "System":
        """A copy with these fields, and with each plant's and each bus's series changed."""
        network = self.network and replace(
            self.network,
            buses=tuple(
                bus if bus.load is None else replace(bus, load=change(bus.load))
                for bus in self.network.buses
            ),
        )
        renewables = tuple(
            replace(plant, minimum=change(plant.minimum), maximum=change(plant.maximum))
            for plant in self.renewables
        )
        return replace(self, renewables=renewables, network=network, **fields)

    @property
    def _members(self) -> dict[str, tuple[ThermalUnit | Renewable | Storage, ...]]:
        return {"unit": self.units, "renewable plant": self.renewables, "storage": self.storage}

    def _total(self, series: Iterable[Floats]) -> Floats:
        return sum(series, np.zeros(self.demand.shape))

    def _check_series(self) -> None:
        shape = self.scenarios, self.hours
        require_series("demand", self.demand, *shape)
        require_series("reserve", self.reserve, *shape)
        for unit in self.units:
            for name in ("min_power_series", "max_power_series", "fixed_status"):
                if len(getattr(unit, name)) not in (0, shape[1]):
                    raise InputError(
                        f"unit {unit.name!r}: {name} needs {shape[1]} periods, or none"
                    )
        for plant in self.renewables:
            subject = f"renewable plant {plant.name!r}"
            require_series(subject, plant.minimum, *shape)
            require_series(subject, plant.maximum, *shape)
            require((plant.minimum <= plant.maximum).all(), subject, "its minimum is too high")
        if self.network is not None:
            loads = {bus.name: bus.load for bus in self.network.buses if bus.load is not None}
            for name, load in loads.items():
                require_series(f"the load of bus {name!r}", load, *shape)
            unplaced = (self._total(loads.values()) == 0) & (self.demand != 0)
            period = int(unplaced.any(axis=0).argmax()) + 1
            require(not unplaced.any(), "demand", f"no bus has any load in period {period}")
