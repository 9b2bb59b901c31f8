"""The hourly series of a scenario's data."""

from typing import NamedTuple

import numpy as np

from chancegrid.domain import limits
from chancegrid.domain.arrays import Floats
from chancegrid.domain.errors import InputError
from chancegrid.inputs.cases.pysp.data import Data
from chancegrid.inputs.cases.pysp.names import PERIOD_LENGTHS
from chancegrid.inputs.cases.pysp.syntax import DEFAULT, Key
from chancegrid.inputs.cases.renewables import check_range


class Series(NamedTuple):
    """Each is (T,), in MW, summed over buses or plants."""

    demand: Floats
    renewable_min: Floats
    renewable_max: Floats
    reserve: Floats


def horizon(data: Data) -> int:
    """The number of hours."""
    for name, one_hour in PERIOD_LENGTHS.items():
        if (length := data.number(name, default=one_hour)) != one_hour:
            raise InputError(f"{data.place(name)}: is {length:g}, but periods must be one hour")
    periods = data.number("NumTimePeriods")
    if periods < 1 or not periods.is_integer():
        raise InputError(f"{data.place('NumTimePeriods')}: {periods:g} is not a count of hours")
    limits.check_hours(int(periods), data.path)
    return int(periods)


def read_series(data: Data) -> Series:
    """Demand and renewable maxima must be complete. Minima and reserve are 0 where not given."""
    hours = horizon(data)
    demand = _demand(data, hours)
    plants = _owners(data, "MaxNondispatchablePower", "MinNondispatchablePower")
    plants += [
        (plant,)
        for name in ("NondispatchableGenerators", "NondispatchableGeneratorsAtBus")
        for key in data.keys(name)
        for plant in data.words(name, *key)
    ]
    least, most = np.zeros(hours), np.zeros(hours)
    for plant in dict.fromkeys(plants):
        low = _row(data, "MinNondispatchablePower", plant, hours, default=0.0)
        high = _row(data, "MaxNondispatchablePower", plant, hours)
        check_range(low, high, data.place("MinNondispatchablePower", *plant))
        least += low
        most += high
    for name in ("MinNondispatchablePower", "MaxNondispatchablePower", "ReserveRequirement"):
        _check_hours(data, name, hours)
    reserve = _row(data, "ReserveRequirement", (), hours, default=0.0)
    factor = data.number("ReserveFactor", default=0.0, signed=True)
    return Series(demand, least, most, factor * demand if factor > 0 else reserve)


def _demand(data: Data, hours: int) -> Floats:
    _check_hours(data, "Demand", hours)
    buses = _owners(data, "Demand")
    if DEFAULT in data.entries["Demand"]:
        buses = list(dict.fromkeys([*buses, *((bus,) for bus in data.words("Buses"))]))
    if not buses:
        raise InputError(f"{data.place('Demand')}: is missing")
    total: Floats = np.sum([_row(data, "Demand", bus, hours, signed=True) for bus in buses], axis=0)
    if total.min() < 0:
        cause = f"the total of hour {total.argmin() + 1} is negative: {total.min():.10g} MW"
        raise InputError(f"{data.place('Demand')}: {cause}")
    return total


def _owners(data: Data, *names: str) -> list[Key]:
    """The buses or plants that have values."""
    return sorted({key[:-1] for name in names for key in data.keys(name)})


def _row(
    data: Data,
    name: str,
    owner: Key,
    hours: int,
    default: float | None = None,
    signed: bool = False,
) -> Floats:
    keys = ((*owner, str(hour)) for hour in range(1, hours + 1))
    return np.array([data.number(name, *key, default=default, signed=signed) for key in keys])


def _check_hours(data: Data, name: str, hours: int) -> None:
    allowed = {str(hour) for hour in range(1, hours + 1)}
    for key in data.keys(name):
        if not key or key[-1] not in allowed:
            cause = f"its last index must be an hour from 1 to NumTimePeriods, {hours}"
            raise InputError(f"{data.place(name, *key)}: {cause}")
