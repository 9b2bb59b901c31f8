"""A case joined with the user's tables of wind and demand."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from chancegrid.domain import limits
from chancegrid.domain.arrays import Floats
from chancegrid.domain.errors import InputError
from chancegrid.domain.scenarios import ScenarioSet
from chancegrid.domain.system import System
from chancegrid.domain.units import Renewable
from chancegrid.inputs.cases.selection import first, renormalised

Source = tuple[Path, ScenarioSet]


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
    varying = [source for source in sources if len(source[1].values) > 1] or sources[-1:]
    count = _count(varying, scenarios)
    limits.check_sample(count, system.hours, varying[0][0])

    def rows(values: Floats) -> Floats:
        return np.broadcast_to(values[:count], (count, system.hours)).copy()

    available = rows(system.renewable_max)
    if wind:
        available += wind[1].values[:count]
    return replace(
        system,
        demand=rows(demand[1].values if demand else system.demand),
        renewables=(Renewable("renewables", rows(system.renewable_min), available),),
        reserve=rows(system.reserve),
        probability=_probability(varying, count),
        warnings=(*system.warnings, *(text for _, table in tables for text in table.warnings)),
    )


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
