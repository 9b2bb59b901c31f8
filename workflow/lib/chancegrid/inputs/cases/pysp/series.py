"""The hourly series of a scenario's data."""

import itertools
from typing import NamedTuple

import numpy as np

from chancegrid.domain import limits
from chancegrid.domain.arrays import Floats
from chancegrid.domain.errors import InputError
from chancegrid.domain.periods import Periods
from chancegrid.inputs.cases.draft import check_range
from chancegrid.inputs.cases.pysp.data import Data
from chancegrid.inputs.cases.pysp.names import PERIOD_LENGTHS
from chancegrid.inputs.cases.pysp.syntax import DEFAULT, Key


class ScenarioSeries(NamedTuple):
    """Each array is (T,), in MW."""

    loads: dict[str, Floats]  # by bus
    minima: dict[str, Floats]  # by plant
    maxima: dict[str, Floats]
    reserve: Floats


def period_length(data: Data) -> Periods:
    """Each of its three names may say an hour, as it does by default. Other lengths must agree."""
    stated = {
        name: round(data.number(name, default=60 / minutes) * minutes, 1)
        for name, minutes in PERIOD_LENGTHS.items()
    }
    lengths = set(stated.values()) - {60} or {60.0}
    if len(lengths) > 1 or not 1 <= min(lengths) <= 1440:
        name = next(name for name, minutes in stated.items() if minutes != 60)
        found = " and ".join(f"{minutes:g}" for minutes in sorted(lengths))
        raise InputError(f"{data.place(name)}: periods cannot last {found} minutes")
    return Periods(lengths.pop())


def horizon(data: Data) -> int:
    """The number of periods."""
    periods = data.number("NumTimePeriods")
    if periods < 1 or not periods.is_integer():
        raise InputError(f"{data.place('NumTimePeriods')}: {periods:g} is not a count of hours")
    limits.check_hours(int(periods), data.path)
    return int(periods)


def read_series(data: Data) -> ScenarioSeries:
    """Demand and renewable maxima must be complete. Minima and reserve are 0 where not given."""
    hours = horizon(data)
    loads = _loads(data, hours)
    plants = _owners(data, "MaxNondispatchablePower", "MinNondispatchablePower")
    plants += [
        (plant,)
        for name in ("NondispatchableGenerators", "NondispatchableGeneratorsAtBus")
        for key in data.keys(name)
        for plant in data.words(name, *key)
    ]
    least, most = {}, {}
    for plant in dict.fromkeys(plants):
        low = _row(data, "MinNondispatchablePower", plant, hours, default=0.0)
        high = _row(data, "MaxNondispatchablePower", plant, hours)
        check_range(low, high, data.place("MinNondispatchablePower", *plant))
        least[plant[0]], most[plant[0]] = low, high
    for name in ("MinNondispatchablePower", "MaxNondispatchablePower", "ReserveRequirement"):
        _check_hours(data, name, hours)
    reserve = _row(data, "ReserveRequirement", (), hours, default=0.0)
    factor = data.number("ReserveFactor", default=0.0, signed=True)
    if factor > 0:
        reserve = factor * np.sum(list(loads.values()), axis=0)
    return ScenarioSeries(loads, least, most, reserve)


def outages(data: Data) -> set[tuple[str, int]]:
    """The units and periods, from 0, of GeneratorForcedOutage."""
    name, hours = "GeneratorForcedOutage", horizon(data)
    _check_hours(data, name, hours)
    units = data.words("ThermalGenerators")
    for key in data.keys(name):
        if key[0] not in units:
            raise InputError(f"{data.place(name, *key)}: is not one of the ThermalGenerators")
    cells = itertools.product(units, range(hours)) if data.entries[name] else ()
    return {(unit, t) for unit, t in cells if data.flag(name, unit, str(t + 1))}


def _loads(data: Data, hours: int) -> dict[str, Floats]:
    _check_hours(data, "Demand", hours)
    buses = _owners(data, "Demand")
    if DEFAULT in data.entries["Demand"]:
        buses = list(dict.fromkeys([*buses, *((bus,) for bus in data.words("Buses"))]))
    if not buses:
        raise InputError(f"{data.place('Demand')}: is missing")
    limits.check_cells(len(buses) * hours, f"{data.path}, buses × periods")
    loads = {bus[0]: _row(data, "Demand", bus, hours, signed=True) for bus in buses}
    total = np.sum(list(loads.values()), axis=0)
    if total.min() < 0:
        cause = f"the total of hour {total.argmin() + 1} is negative: {total.min():.10g} MW"
        raise InputError(f"{data.place('Demand')}: {cause}")
    return loads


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
