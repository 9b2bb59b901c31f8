"""The hourly series of a scenario's data."""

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
    least = _rows(data, "MinNondispatchablePower", plants, hours, default=0.0)
    most = _rows(data, "MaxNondispatchablePower", plants, hours)
    for plant in least:
        check_range(least[plant], most[plant], data.place("MinNondispatchablePower", plant))
    reserve = _rows(data, "ReserveRequirement", [()], hours, default=0.0)[""]
    factor = data.number("ReserveFactor", default=0.0, signed=True)
    if factor > 0:
        reserve = factor * np.sum(list(loads.values()), axis=0)
    return ScenarioSeries(loads, least, most, reserve)


def outages(data: Data) -> set[tuple[str, int]]:
    """The units and periods, from 0, of GeneratorForcedOutage."""
    name, hours = "GeneratorForcedOutage", horizon(data)
    _check_hours(data, name, hours)
    units = set(data.words("ThermalGenerators"))
    for key in data.keys(name):
        if key[0] not in units:
            raise InputError(f"{data.place(name, *key)}: is not one of the ThermalGenerators")
    if data.flag(name, *DEFAULT):
        raise InputError(f"{data.place(name, *DEFAULT)}: its default must be 0")
    return {(key[0], int(key[1]) - 1) for key in data.keys(name) if data.flag(name, *key)}


def _loads(data: Data, hours: int) -> dict[str, Floats]:
    buses = _owners(data, "Demand")
    if DEFAULT in data.entries["Demand"]:
        buses = list(dict.fromkeys([*buses, *((bus,) for bus in data.words("Buses"))]))
    if not buses:
        raise InputError(f"{data.place('Demand')}: is missing")
    loads = _rows(data, "Demand", buses, hours, signed=True)
    total = np.sum(list(loads.values()), axis=0)
    if total.min() < 0:
        cause = f"the total of hour {total.argmin() + 1} is negative: {total.min():.10g} MW"
        raise InputError(f"{data.place('Demand')}: {cause}")
    return loads


def _owners(data: Data, *names: str) -> list[Key]:
    """The buses or plants that have values."""
    return sorted({key[:-1] for name in names for key in data.keys(name)})


def _rows(
    data: Data,
    name: str,
    owners: list[Key],
    hours: int,
    default: float | None = None,
    signed: bool = False,
) -> dict[str, Floats]:
    """(T,) for each bus or plant. The file's own default comes before the one given here."""
    _check_hours(data, name, hours)
    limits.check_cells(len(owners) * hours, f"{data.path}, {name}")
    rows = {owner: np.full(hours, np.nan) for owner in owners}
    for key in data.keys(name):
        rows[key[:-1]][int(key[-1]) - 1] = data.number(name, *key, signed=signed)
    for owner, row in rows.items():
        if (gaps := np.isnan(row)).any():
            hour = str(gaps.argmax() + 1)
            row[gaps] = data.number(name, *owner, hour, default=default, signed=signed)
    return {"".join(owner): row for owner, row in rows.items()}


def _check_hours(data: Data, name: str, hours: int) -> None:
    allowed = {str(hour) for hour in range(1, hours + 1)}
    for key in data.keys(name):
        if not key or key[-1] not in allowed:
            cause = f"its last index must be an hour from 1 to NumTimePeriods, {hours}"
            raise InputError(f"{data.place(name, *key)}: {cause}")
