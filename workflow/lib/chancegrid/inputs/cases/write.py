"""A saved system: every field of a `System` as JSON, so that it is read back exactly.

The keys are the names of the domain's fields, and so those names are part of a stored format.
"""

import json
import math
from dataclasses import fields, is_dataclass, replace
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import AfterValidator

from chancegrid.domain import limits
from chancegrid.domain.arrays import Floats
from chancegrid.domain.checks import within
from chancegrid.domain.network import Bus, Line, Network
from chancegrid.domain.periods import Periods
from chancegrid.domain.system import System
from chancegrid.domain.units import Renewable, Storage, ThermalUnit
from chancegrid.inputs.cases.base import CaseRequest, Format
from chancegrid.inputs.cases.draft import Draft, on_one_bus
from chancegrid.inputs.records.schema import Number, validated
from chancegrid.options.base import Record

_KEY = "chancegrid_system"  # its value is the version of the format


def case_text(system: System) -> str:
    """The JSON from which `read_system` gives the same system."""
    return json.dumps({_KEY: 1} | _plain(system)) + "\n"


def _plain(value: Any) -> Any:
    if is_dataclass(value):
        items = {field.name: _plain(getattr(value, field.name)) for field in fields(value)}
        return {name: item for name, item in items.items() if (name, item) != ("limit", math.inf)}
    if isinstance(value, tuple | list):
        return [_plain(item) for item in value]
    return value.tolist() if isinstance(value, np.ndarray | np.generic) else value


def _array(values: list[Any]) -> Floats:
    return np.array(values, dtype=float)


Rows = Annotated[list[list[float]], AfterValidator(_array)]


class SavedPlant(Record):
    name: str
    minimum: Rows
    maximum: Rows
    cost: Number = 0.0
    bus: str | None = None


class SavedBus(Record):
    name: str
    load: Rows | None = None
    position: tuple[float, float] | None = None


class SavedNetwork(Record):
    buses: list[SavedBus]
    lines: tuple[Line, ...] = ()


class SavedSystem(Record):
    chancegrid_system: Literal[1]
    units: tuple[ThermalUnit, ...]
    demand: Rows
    reserve: Rows
    probability: Annotated[list[float], AfterValidator(_array)]
    renewables: tuple[SavedPlant, ...] = ()
    storage: tuple[Storage, ...] = ()
    network: SavedNetwork | None = None
    periods: Periods
    warnings: tuple[str, ...] = ()


def _read(request: CaseRequest) -> System:
    with within(request.path):
        saved = validated(SavedSystem, request.document[0], request.path)
        given = {name: value for name, value in saved if name != _KEY}
        given["renewables"] = tuple(Renewable(**dict(plant)) for plant in saved.renewables)
        if saved.network:
            buses = tuple(Bus(**dict(bus)) for bus in saved.network.buses)
            limits.check_network(len(buses), len(saved.network.lines), request.path)
            given["network"] = Network(buses, saved.network.lines)
        system = System(**given)
    limits.check_units(len(system.units), request.path)
    draft = Draft(request, system.hours, system.periods)
    if system.network and not draft.takes("network", True):
        system = on_one_bus(system)
    storage = system.storage if draft.takes("storage", system.storage) else ()
    return replace(system, storage=storage, warnings=system.warnings + draft.notes.warnings())


FORMAT = Format(
    "a saved system", "a system saved beside a result", lambda request: request.has_key(_KEY), _read
)
