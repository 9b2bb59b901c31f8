"""A system in the making: what every reader collects, and the checks that all of it passes."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, Literal, TypeVar

import numpy as np

from chancegrid.domain import limits
from chancegrid.domain.arrays import Floats
from chancegrid.domain.checks import require, within
from chancegrid.domain.errors import InputError
from chancegrid.domain.network import Bus, Line, Network
from chancegrid.domain.periods import Periods
from chancegrid.domain.system import System
from chancegrid.domain.units import Renewable, Storage, ThermalUnit
from chancegrid.inputs.cases.base import CaseRequest
from chancegrid.inputs.records.fleet import StatedUnit, build_fleet
from chancegrid.inputs.records.notes import Notes

Series = Floats | Sequence[float] | float  # MW: one value, T values, or N rows of them
Member = TypeVar("Member", ThermalUnit, Renewable, Storage)

PENALTIES = "balance and reserve are hard, but for --shortfall-cost; these are not used"
_LEFT_OUT = {
    "network": "the network is left out, so all buses count as one; --network takes it in",
    "storage": "storage is left out; --storage takes it in",
}


class Draft:
    """`default` says whether the network and the storage are read if the user does not say."""

    def __init__(
        self,
        request: CaseRequest,
        horizon: int,
        periods: Periods,
        *,
        default: bool = True,
        source: Path | None = None,
    ) -> None:
        self.request, self.horizon, self.periods, self.default = request, horizon, periods, default
        self.notes = Notes(source or request.path)
        limits.check_hours(horizon, request.path)
        self.units: list[StatedUnit] = []
        self.renewables: list[Renewable] = []
        self.storage: list[Storage] = []
        self.buses: dict[str, tuple[float, float] | None] = {}  # with their positions
        self.lines: list[Line] = []
        self.loads: dict[str, Floats] = {}  # by bus
        self._cells = 0

    def wanted(self, part: Literal["network", "storage"]) -> bool:
        asked: bool | None = getattr(self.request, part)
        return self.default if asked is None else asked

    def takes(self, part: Literal["network", "storage"], present: object, *names: str) -> bool:
        """Whether to read a part of the case. One that is present and not wanted is noted."""
        if present and not self.wanted(part):
            self.notes.add(_LEFT_OUT[part], *names)
        return bool(present) and self.wanted(part)

    def rows(self, values: Series) -> Floats:
        """(N or 1, T). Rows that are all alike are kept once."""
        rows = np.atleast_2d(np.asarray(values, dtype=float))
        if (rows == rows[0]).all():
            rows = rows[:1]
        self._cells += len(rows) * self.horizon
        limits.check_cells(self._cells, f"{self.request.path}, all series together")
        return np.broadcast_to(rows, (len(rows), self.horizon)).copy()

    def steady(
        self, values: Series, key: str, name: str, pick: Literal["mean", "min", "max"] = "mean"
    ) -> float:
        """One number for a field that the file may vary by period, and the model may not."""
        series = np.atleast_1d(np.asarray(values, dtype=float))
        if (series == series[0]).all():
            return float(series[0])
        taken = {"mean": "mean", "min": "lowest value", "max": "highest value"}[pick]
        self.notes.add(f"{key} cannot vary by period, so its {taken} was taken", name)
        return float(getattr(series, pick)())

    def add_load(self, bus: str, load: Series) -> None:
        self.loads[bus] = self.loads.get(bus, 0.0) + self.rows(load)

    def add_plant(
        self, name: str, place: str, low: Series, high: Series, bus: str | None, cost: float = 0.0
    ) -> None:
        """A plant with no commitment. `place` is where the file states it."""
        plant = Renewable(
            name, self.rows(low), self.rows(high), 0.0 if self.request.format_1 else cost, bus
        )
        check_range(plant.minimum, plant.maximum, place)
        self.renewables.append(plant)

    def add_line(self, name: str, source: str, target: str, *more: Any, **named: Any) -> None:
        """Takes the arguments of `Line`."""
        with within(self.notes.source):
            self.lines.append(Line(name, source, target, *more, **named))

    def add_storage(self, name: str, charge: float, discharge: float, **named: Any) -> None:
        """Takes the MW in each direction, and the other arguments of `Storage`."""
        if charge != discharge:
            note = "storage has one power for charge and discharge, so the smaller was taken"
            self.notes.add(note, name)
        if 0 <= named["initial"] < named.get("minimum", 0):
            self.notes.add("an initial level below the minimum was raised to it", name)
            named["initial"] = named["minimum"]
        with within(self.notes.source):
            self.storage.append(Storage(name, min(charge, discharge), **named))

    def system(
        self,
        demand: Series | None = None,
        reserve: Series = 0.0,
        probability: Sequence[float] | Floats = (1.0,),
        warnings: Iterable[str] = (),
    ) -> System:
        """The system. Its demand is the sum of the loads, unless it is given."""
        source, shape = self.notes.source, (len(probability), self.horizon)
        if not self.units:
            raise InputError(f"{source}: has no thermal units")
        limits.check_network(len(self.buses), len(self.lines), source)
        stated = list(map(_in_format_1, self.units)) if self.request.format_1 else self.units
        units = build_fleet(stated, self.periods, self.horizon, self.notes)
        total = sum(self.loads.values(), np.zeros(shape)) if demand is None else self.rows(demand)
        with within(source):
            if total.min() < 0:
                hour = int(total.min(axis=0).argmin()) + 1
                raise InputError(f"the demand of hour {hour} is negative: {total.min():.10g} MW")
            system = System(
                units=units,
                demand=np.broadcast_to(total, shape).copy(),
                reserve=np.broadcast_to(self.rows(reserve), shape).copy(),
                probability=np.array(probability),
                renewables=tuple(self.renewables),
                storage=tuple(self.storage),
                network=self._network(),
                periods=self.periods,
                warnings=(*warnings, *self.notes.warnings()),
            )
        single = len(self.buses) == 1 and self.request.network is None
        return on_one_bus(system) if single or not system.network else system

    def _network(self) -> Network | None:
        if not self.buses or not self.wanted("network"):
            return None
        for bus in self.loads:
            require(bus in self.buses, "a load", f"there is no bus {bus!r}")
        if len(self.buses) > 1 and not self.lines:
            self.notes.add("there are no lines, so each bus balances alone")
        buses = (Bus(name, self.loads.get(name), at) for name, at in self.buses.items())
        return Network(tuple(buses), tuple(self.lines))


def _in_format_1(unit: StatedUnit) -> StatedUnit:
    hours = unit.initial_hours // 1
    return replace(
        unit, initial_hours=hours, ramps_when_switching=False, fixed_status=(), holds_reserve=True
    )


def on_one_bus(system: System) -> System:
    """The system without its network."""

    def unplaced(members: tuple[Member, ...]) -> tuple[Member, ...]:
        return tuple(one if one.bus is None else replace(one, bus=None) for one in members)

    return replace(
        system,
        units=unplaced(system.units),
        renewables=unplaced(system.renewables),
        storage=unplaced(system.storage),
        network=None,
    )


def check_range(low: Floats, high: Floats, place: str) -> None:
    """Refuse an hour in which more must be taken than is available."""
    low, high = np.broadcast_arrays(low, high)
    if (low > high).any():
        cell = int((low > high).argmax())
        raise InputError(
            f"{place}, hour {cell % low.shape[-1] + 1}: the minimum ({low.flat[cell]:.10g} MW) is "
            f"above the maximum ({high.flat[cell]:.10g} MW)"
        )
