"""A case joined with the user's tables of wind and demand."""

import difflib
from dataclasses import replace
from pathlib import Path

import numpy as np

from chancegrid.domain import limits
from chancegrid.domain.arrays import Floats
from chancegrid.domain.checks import within
from chancegrid.domain.errors import InputError
from chancegrid.domain.scenarios import ScenarioSet
from chancegrid.domain.system import System
from chancegrid.domain.units import Renewable
from chancegrid.inputs.cases.selection import first, renormalised
from chancegrid.inputs.records.notes import some

Source = tuple[Path, ScenarioSet]

_COLUMNS_SHOWN = 12


def combine(
    system: System, path: Path, wind: Source | None, demand: Source | None, scenarios: int | None
) -> System:
    """Add the wind and replace the demand. Whatever has one scenario holds for all of them."""
    tables = [source for source in (wind, demand) if source]
    unequal = np.ptp(system.probability) > 0
    sources = [
        (path, ScenarioSet(system.demand, system.probability if unequal else None)),
        *tables,
    ]
    for source, table in tables:
        if table.values.shape[1] != system.hours:
            raise InputError(
                f"{source}: has {table.values.shape[1]} hours, but {path} has {system.hours}; "
                "--hours takes the same first hours of both"
            )
        if table.periods and table.periods != system.periods:
            raise InputError(
                f"{source}: its periods last {table.periods.minutes:g} minutes, "
                f"but those of {path} last {system.periods.minutes:g}"
            )
    varying = [source for source in sources if len(source[1].values) > 1] or sources[-1:]
    count = _count(varying, scenarios)
    limits.check_sample(count, system.hours, varying[0][0])

    probability = _probability(varying, count)
    system = system.subset(np.arange(count) % system.scenarios, probability)
    notes = (text for _, table in tables for text in table.warnings)
    system = replace(system, probability=probability, warnings=(*system.warnings, *notes))
    if demand:
        system = _with_demand(system, demand)
    return _with_wind(system, wind) if wind else system


def names_plants(wind: Source, system: System) -> bool:
    """Whether a column of the table is named after a renewable plant."""
    return bool(_named(wind, [plant.name for plant in system.renewables], "renewable plant"))


def _named(source: Source, names: list[str], kind: str) -> dict[str, Floats]:
    """The table's columns by the case's names. All must match, or none.

    Several may be in any letter case. A single one may not, since it is often just "wind".
    """
    path, parts = source[0], source[1].parts
    spelled = {name.casefold(): name for name in names if len(parts) > 1}
    spelled |= {name: name for name in names}
    found = {column: spelled.get(column) or spelled.get(column.casefold()) for column in parts}
    named = {name: parts[column] for column, name in found.items() if name}
    for column, name in found.items():
        if named and not name:
            similar = ", ".join(map(repr, difflib.get_close_matches(column, names, cutoff=0)))
            raise InputError(
                f"{path}: the case has no {kind} {column!r}; the closest names are {similar}"
            )
    if named and len(named) < len(parts):
        raise InputError(f"{path}: two of its columns name the same {kind}")
    return named


def _with_wind(system: System, wind: Source) -> System:
    path, table = wind
    names = [plant.name for plant in system.renewables]
    if named := _named(wind, names, "renewable plant"):
        plants = (
            _available(plant, named[plant.name][: system.scenarios])
            if plant.name in named
            else plant
            for plant in system.renewables
        )
        return replace(system, renewables=tuple(plants))
    buses = system.network.buses if system.network else ()
    if len(buses) > 1:
        farms = [name for name in names if "wind" in name.casefold()] or names
        raise InputError(
            f"{path}: total wind cannot be placed on a network. Give a long table with the "
            "columns scenario, hour and one for each plant that it sets: "
            + (some(farms, _COLUMNS_SHOWN) or "the case has no renewable plant yet")
        )
    name = "wind"
    while name in names:
        name += "+"
    nothing = np.zeros((1, system.hours))
    added = Renewable(
        name, nothing, table.values[: system.scenarios], 0.0, buses[0].name if buses else None
    )
    return replace(system, renewables=(*system.renewables, added))


def _available(plant: Renewable, power: Floats) -> Renewable:
    """No more must be taken from a plant than it has."""
    least = np.minimum(plant.minimum, power) if plant.minimum.any() else plant.minimum
    return replace(plant, minimum=least, maximum=power)


def _with_demand(system: System, demand: Source) -> System:
    """A total is shared as the case's own demand is. Columns named after buses set their loads."""
    count, network = system.scenarios, system.network
    shape = system.demand.shape
    named = _named(demand, list(network.index), "bus") if network else {}
    if not network or not named:
        total = np.broadcast_to(demand[1].values[:count], shape).copy()
        with within(demand[0]):
            return replace(system, demand=total)
    buses = tuple(
        replace(bus, load=named[bus.name][:count]) if bus.name in named else bus
        for bus in network.buses
    )
    total = sum((bus.load for bus in buses if bus.load is not None), np.zeros(shape))
    return replace(system, demand=total, network=replace(network, buses=buses))


def _count(varying: list[Source], scenarios: int | None) -> int:
    counts = [first(scenarios, len(table.values), "scenarios", path) for path, table in varying]
    for (path, _), count in zip(varying, counts, strict=True):
        if count != counts[0]:
            raise InputError(
                f"{path}: has {count} scenarios, but {varying[0][0]} has {counts[0]}; "
                "--scenarios takes the same first scenarios of both"
            )
    return counts[0]


def _probability(varying: list[Source], count: int) -> Floats:
    """The probabilities, on which all files that state any must agree."""
    stated = [
        (path, renormalised(table.probability[:count], path))
        for path, table in varying
        if table.probability is not None
    ]
    if not stated:
        return np.full(count, 1 / count)
    origin, probability = stated[0]
    for path, other in stated[1:]:
        if not np.allclose(other, probability, rtol=0, atol=1e-6):
            row = int(np.abs(other - probability).argmax())
            raise InputError(
                f"{path}: scenario {row + 1} has probability {other[row]:.6g}, "
                f"but {probability[row]:.6g} in {origin}"
            )
    return probability
